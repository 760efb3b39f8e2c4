// The duties that have arisen, each with its window drawn against one span of days.

/** @import { Day, Milestone, Turn } from "./api.js" */
import { element, list } from "./dom.js";

/** @param {Turn} turn */
export function timelineView({ timeline, today }) {
  if (timeline.length === 0) return null;
  const dates = timeline.flatMap(({ opens, deadline, acted }) => [opens, deadline, acted]);
  const times = [today, ...dates.flatMap((day) => (day ? [day.date] : []))].map(Date.parse);
  const first = times.reduce((one, other) => Math.min(one, other));
  const last = times.reduce((one, other) => Math.max(one, other));
  const place = (/** @type {string} */ date) => (100 * (Date.parse(date) - first)) / Math.max(last - first, 1);
  const rows = list("timeline", timeline, (duty) =>
    element("li", { class: duty.state },
      element("p", {}, duty.text, " ", element("span", { class: "tag" }, duty.state)),
      track(duty, today, place),
      element("p", { class: "hint" }, [labelled("From", duty.opens), labelled("Done on", duty.acted)].filter(Boolean).join(" "))));
  return element("section", { class: "card" },
    element("h2", { class: "eyebrow" }, "Timeline"),
    rows,
    element("p", { class: "hint for-screen", "aria-hidden": "true" }, "A bar is the time allowed, a dot the act, and the upright line today."));
}

/**
 * A picture of what the words beside it say.
 * @param {Milestone} duty
 * @param {string} today
 * @param {(date: string) => number} place
 */
function track({ opens, deadline, acted }, today, place) {
  const mark = (/** @type {string} */ style, /** @type {number} */ left) => {
    const made = element("span", { class: style });
    made.style.left = `${left}%`;
    return made;
  };
  const start = opens ? place(opens.date) : 0;
  const bar = mark("window", start);
  bar.style.width = `${Math.max((deadline ? place(deadline.date) : 100) - start, 0)}%`;
  return element("div", { class: "track for-screen", "aria-hidden": "true" },
    bar, mark("today", place(today)), acted && mark("act", place(acted.date)));
}

/**
 * @param {string} label
 * @param {Day | null} day
 */
function labelled(label, day) {
  return day && `${label} ${day.text}.`;
}
