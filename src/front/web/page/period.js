// A period, entered as a list of date ranges. It is sent in the form that saved facts use.

/** @import { Question } from "./api.js" */
/** @import { Control } from "./controls.js" */
import { button, element } from "./dom.js";

/** @typedef {ReturnType<typeof rangeRow>} Row */

/**
 * @param {Question} question
 * @returns {Control}
 */
export function periodControl({ earlier }) {
  /** @type {Row[]} */
  const rows = [];
  const list = element("div", { class: "ranges" });
  const summary = element("p", { class: "hint", role: "status" });
  const adder = button("Add a range", "small", () => {
    add("", "").focus();
    changed();
  });
  const view = element("div", { class: "entry period", role: "group" },
    element("p", { class: "hint", id: "example" }, "Each range includes its first and last days. If there are none, remove every range."),
    list, summary, adder);

  const renumber = () => {
    rows.forEach((row, index) => row.name(`Range ${index + 1}`));
    summary.textContent = rows.length > 0 ? "" : "There are no ranges, so the answer is “nothing”.";
  };
  const changed = () => {
    renumber();
    view.dispatchEvent(new Event("input", { bubbles: true }));
  };
  /** @type {(first: string, last: string) => Row} */
  const add = (first, last) => {
    const row = rangeRow(first, last, () => {
      rows.splice(rows.indexOf(row), 1);
      row.view.remove();
      adder.focus();
      changed();
    });
    rows.push(row);
    list.append(row.view);
    return row;
  };

  const stored = typeof earlier?.value === "string" ? earlier.value : "";
  for (const range of stored === "nothing" ? [] : stored.split("; ")) {
    const [first, last = first] = range.split(" to ");
    add(first, last);
  }
  renumber();
  return {
    view,
    field: view,
    focus: () => (rows.find((row) => !row.read()) ?? rows[0] ?? adder).focus(),
    read: () => {
      const ranges = rows.map((row) => row.read());
      return ranges.every(Boolean) ? { value: ranges.join("; ") || "nothing" } : null;
    },
    whenEmpty: "Please give each range a first and a last day, with four-digit years, or remove it.",
    offersUnknown: false,
  };
}

/**
 * @param {string} first
 * @param {string} last
 * @param {() => void} remove
 */
function rangeRow(first, last, remove) {
  const ends = [end("First day", "No start", "past", first), end("Last day", "No end", "future", last)];
  const [legend, remover] = [element("legend"), button("Remove", "link", remove)];
  return {
    view: element("fieldset", { class: "range" }, legend, ...ends.map(({ view }) => view), remover),
    /** @param {string} name */
    name: (name) => {
      legend.textContent = name;
      remover.setAttribute("aria-label", `Remove: ${name}`);
    },
    focus: () => (ends.find(({ read }) => !read()) ?? ends[0]).focus(),
    read: () => (ends.every(({ read }) => read()) ? ends.map(({ read }) => read()).join(" to ") : ""),
  };
}

/**
 * An end is open only if its box is ticked, so that a date left out by mistake is never taken for one.
 * @param {string} label
 * @param {string} openLabel
 * @param {"past" | "future"} open
 * @param {string} value
 */
function end(label, openLabel, open, value) {
  const input = element("input", { type: "date", max: "9999-12-31" });
  const box = element("input", { type: "checkbox" });
  input.disabled = box.checked = value === open;
  if (!box.checked) input.value = value;
  box.addEventListener("change", () => {
    input.disabled = box.checked;
  });
  // Typing 25 for the year gives 0025, which nobody means.
  const date = () => (input.value.startsWith("00") && input.value !== value ? "" : input.value);
  return {
    view: element("div", { class: "end" },
      element("label", { class: "field" }, element("span", {}, label), input),
      element("label", { class: "open" }, box, openLabel)),
    focus: () => (box.checked ? box : input).focus(),
    read: () => (box.checked ? open : date()),
  };
}
