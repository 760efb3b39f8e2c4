// One question, with its reasons for being asked and a preview of an answer.

/** @import { Preview, Question, Reply } from "./api.js" */
import { UNKNOWN, controlFor } from "./controls.js";
import { button, disclosure, element, fill, list, prose } from "./dom.js";
import { ruleView } from "./reasons.js";

/**
 * @typedef {object} Replies Each gives null if the server could not be asked.
 * @property {(reply: Reply) => Promise<string | null>} answer Gives the refusal, if there is one.
 * @property {(reply: Reply) => Promise<Preview | null>} preview
 * @property {(() => void) | null} cancel Set while an earlier answer is being changed.
 */

/**
 * @param {Question} question
 * @param {Replies} replies
 */
export function questionView(question, replies) {
  const control = controlFor(question);
  const complaint = element("p", { id: "complaint", class: "complaint", role: "alert" });
  const outlook = element("div", { class: "preview", role: "status" });

  /** @param {string} text */
  const complain = (text) => {
    complaint.textContent = text;
    control.field.setAttribute("aria-invalid", String(Boolean(text)));
    if (text) control.focus();
  };
  /** @param {Reply | null} reply */
  const send = async (reply) => complain(reply ? (await replies.answer(reply)) ?? "" : control.whenEmpty);
  const preview = async () => {
    const reply = control.read();
    if (!reply) return complain(control.whenEmpty);
    const result = await replies.preview(reply);
    if (!result || JSON.stringify(reply) !== JSON.stringify(control.read())) return;
    complain(result.refusal ?? "");
    fill(outlook, !result.refusal && previewView(result, Boolean(replies.cancel)));
  };

  const guidance = [
    question.note && element("p", { class: "note" }, question.note),
    question.explanation && prose(question.explanation),
    question.info && prose(question.info, "hint"),
    earlierView(question, control.offersUnknown),
  ].filter(Boolean);
  const form = element("form", { class: "card", novalidate: "" },
    heading(`${replies.cancel ? "Changing answer" : "Question"} ${question.number}`, question.text),
    guidance.length > 0 && element("div", { id: "guidance", class: "view" }, ...guidance),
    control.view,
    complaint,
    element("div", { class: "actions" },
      element("button", { type: "submit", class: "primary" }, "Continue"),
      !control.offersUnknown && button(UNKNOWN, "", () => send({ value: null })),
      replies.cancel && button("Cancel", "quiet", replies.cancel)),
    element("div", { class: "help" },
      disclosure("Why is this asked?", () => whyView(question)),
      button("What would this answer mean?", "link", preview),
      outlook));

  const described = ["guidance", "example", "unit", "complaint"].filter((id) => form.querySelector(`#${id}`));
  control.field.setAttribute("aria-labelledby", "lead");
  control.field.setAttribute("aria-describedby", described.join(" "));
  form.addEventListener("input", () => {
    complain("");
    fill(outlook);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(control.read());
  });
  return form;
}

/**
 * The top of a card. Its title is where reading starts.
 * @param {string} eyebrow
 * @param {string} title
 */
export function heading(eyebrow, title) {
  return element("div", { class: "heading" },
    element("p", { class: "eyebrow" }, eyebrow),
    element("h2", { id: "lead" }, title));
}

/**
 * What the control cannot show of the earlier answer.
 * @param {Question} question
 * @param {boolean} offersUnknown
 */
function earlierView({ earlier, choices }, offersUnknown) {
  if (earlier?.objection) {
    const advice = choices.length > 0 ? "" : ` ${earlier.objection}`;
    return element("p", { class: "note" }, `Your earlier answer, “${earlier.text}”, no longer fits.${advice}`);
  }
  const wasUnknown = earlier?.value === null && !offersUnknown;
  return wasUnknown && element("p", { class: "hint" }, `Your earlier answer was “${UNKNOWN}”.`);
}

/** @param {Question} question */
function whyView({ why, rule }) {
  const purposes = why.length > 0 ? why : ["The rules ask for this directly."];
  return element("div", { class: "unfolded" },
    ...purposes.map((purpose, level) =>
      element("p", {}, level > 0 ? purpose.replace(/^This will/, "That in turn will") : purpose)),
    rule && ruleView(rule));
}

/**
 * @param {Preview} preview
 * @param {boolean} isChange If so, the next question may have been answered already.
 */
function previewView({ conclusions, next, status }, isChange) {
  if (status === "failed") {
    return element("p", { class: "note" }, "With this answer, the rules would stop with an error.");
  }
  const lead = conclusions.length > 0 ? "With this answer, it would follow that:" : "Nothing would be concluded straight away.";
  return element("div", { class: "note prose" },
    element("p", {}, lead),
    conclusions.length > 0 && list("", conclusions, (text) => element("li", {}, text)),
    !isChange && element("p", {}, next ? `The next question would be: ${next}` : "No more would be needed for a result."));
}
