// The control for each type of question. A new type is a new row in CONTROLS.

/** @import { Choice, Question, Reply } from "./api.js" */
import { element } from "./dom.js";
import { periodControl } from "./period.js";

/**
 * @typedef {object} Control
 * @property {HTMLElement} view
 * @property {HTMLElement} field What is labelled, described and marked as invalid.
 * @property {() => void} focus
 * @property {() => Reply | null} read Null until there is an answer.
 * @property {string} whenEmpty
 * @property {boolean} offersUnknown Whether "I don't know" is among its own options.
 */

export const UNKNOWN = "I don’t know";

const YES_OR_NO = [{ text: "Yes", value: true }, { text: "No", value: false }];

/** @type {Record<string, (question: Question) => Control>} */
const CONTROLS = {
  boolean: (question) => options(YES_OR_NO, question),
  choice: (question) => options(question.choices, question),
  // The unit of a date is its calendar, and a browser's picker knows only the Gregorian.
  date: (question) => (question.unit
    ? typed(question, { isWide: true })
    : picker("date", question, "Please give a day, a month and a four-digit year.")),
  period: (question) => (question.unit
    ? typed(question, { hint: "Write “to” between the ends of a range, and “;” between ranges.", isWide: true })
    : periodControl(question)),
  band: (question) => typed(question, { hint: "For example: 1 to 5; 10 to 20.", isWide: true }),
  time: (question) => picker("time", question, "Please give a whole time of day."),
  integer: (question) => typed(question, {}),
  number: (question) => typed(question, {}),
  money: (question) => typed({ ...question, unit: question.unit ?? "dollars" }, {}),
  gender: (question) => typed(question, { hint: "For example: female, male or non-binary." }),
  list: (question) => typed(question, { hint: "Write “;” between items, or “none” if there are none.", isWide: true }),
  string: (question) => typed(question, { isWide: true }),
};

/** @param {Question} question */
export function controlFor(question) {
  const isChoice = question.choices.length > 0 && question.type !== "boolean";
  const type = question.list ? "list" : question.type;
  return (CONTROLS[isChoice ? "choice" : type] ?? CONTROLS.string)(question);
}

/**
 * @param {Choice[]} choices
 * @param {Question} question
 */
function options(choices, question) {
  const all = [...choices, { text: UNKNOWN, value: null }];
  const chosen = all.findIndex((choice) => choice.value === question.earlier?.value);
  const group = radios(all.map((choice) => choice.text), chosen);
  return {
    view: group.view,
    field: group.view,
    focus: group.focus,
    read: () => (group.chosen() < 0 ? null : { value: all[group.chosen()].value }),
    whenEmpty: "Please choose an answer.",
    offersUnknown: true,
  };
}

/**
 * @param {string[]} labels
 * @param {number} chosen -1 for none.
 */
export function radios(labels, chosen) {
  const view = element("div", { class: "options", role: "radiogroup" });
  const inputs = labels.map((label, index) => {
    const input = element("input", { type: "radio", name: "answer" });
    input.checked = index === chosen;
    view.append(element("label", { class: "option" }, input, element("span", {}, label)));
    return input;
  });
  const current = () => inputs.findIndex((input) => input.checked);
  return { view, chosen: current, focus: () => inputs[Math.max(current(), 0)].focus() };
}

/**
 * The browser shows these in the reader's own style, and gives them in the form that saved facts
 * use, so no locale can swap a day and a month.
 * @param {"date" | "time"} type
 * @param {Question} question
 * @param {string} whenEmpty
 */
function picker(type, question, whenEmpty) {
  const input = element("input", type === "date" ? { type, max: "9999-12-31" } : { type });
  const earlier = question.earlier?.value;
  if (typeof earlier === "string") input.value = earlier.split(" ")[0].replace(/^(\d\d:\d\d):00$/, "$1");
  const value = () => input.value.replace(/^\d\d:\d\d$/, "$&:00");
  // Typing 25 for the year gives 0025, which nobody means.
  const isShortYear = () => type === "date" && input.value.startsWith("00");
  return entry(input, question, whenEmpty, () => (isShortYear() ? null : { value: value() }));
}

/**
 * @param {Question} question
 * @param {{ hint?: string, isWide?: boolean }} look
 */
function typed(question, { hint, isWide }) {
  const input = element("input", { type: "text", autocomplete: "off", spellcheck: "false" });
  input.classList.toggle("wide", Boolean(isWide));
  if (question.earlier && question.earlier.value !== null) input.value = question.earlier.text;
  const control = entry(input, question, "Please give an answer.", () => ({ text: input.value }));
  if (hint) control.view.prepend(element("p", { class: "hint", id: "example" }, hint));
  return control;
}

/**
 * @param {HTMLInputElement} input
 * @param {Question} question
 * @param {string} whenEmpty
 * @param {() => Reply | null} read
 * @returns {Control}
 */
function entry(input, { unit, earlier }, whenEmpty, read) {
  const shown = input.value;
  const label = unit && element("span", { class: "hint", id: "unit" }, `in ${unit}`);
  return {
    view: element("div", { class: "entry" }, element("div", { class: "field" }, input, label)),
    field: input,
    focus: () => input.focus(),
    read: () => {
      if (!input.value.trim()) return null;
      // What is shown may have been rounded, so an answer left alone keeps its exact value.
      return earlier && input.value === shown ? { value: earlier.value } : read();
    },
    whenEmpty,
    offersUnknown: false,
  };
}
