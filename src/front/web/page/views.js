// All that is shown besides a question: topics, the result, documents and the record.

/** @import { Diagnostic, Goal, Paper, Turn } from "./api.js" */
import { radios } from "./controls.js";
import { button, disclosure, element, list, prose } from "./dom.js";
import { heading } from "./question.js";
import { stepsView } from "./reasons.js";

/** @type {Record<string, string>} */
const FORMAT_NAMES = { docx: "Word", html: "Web page", txt: "Text" };

/** With more outcomes than this, they start folded so that all can be seen at once. */
const MOST_UNFOLDED = 3;

/**
 * @param {Turn} turn
 * @param {(goal: Goal) => void} choose
 */
export function topicsView({ goals, state }, choose) {
  const isCurrent = (/** @type {Goal} */ goal) => goal.goal === state.goal && goal.namesakes === state.namesakes;
  const group = radios(goals.map((goal) => goal.title), goals.findIndex(isCurrent));
  group.view.setAttribute("aria-labelledby", "lead");
  const complaint = element("p", { class: "complaint", role: "alert" });
  const form = element("form", { class: "card" },
    heading("Topics", "What would you like to find out?"),
    group.view,
    complaint,
    element("div", { class: "actions" }, element("button", { type: "submit", class: "primary" }, "Continue")));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (group.chosen() >= 0) return choose(goals[group.chosen()]);
    complaint.textContent = "Please choose a topic.";
    group.focus();
  });
  return form;
}

/**
 * What is to be read before the question or result.
 * @param {string[]} notices
 * @param {string[]} messages
 */
export function newsView(notices, messages) {
  if (notices.length + messages.length === 0) return null;
  const view = element("div", { id: "news", class: "view" }, element("h2", { class: "unseen" }, "Please note"));
  for (const notice of notices) view.append(element("p", { class: "warning" }, notice));
  for (const message of messages) view.append(prose(message, "note"));
  return view;
}

/** @param {Turn} turn */
export function endView(turn) {
  if (turn.failure) {
    return element("section", { class: "card" },
      heading("No result", "The rules could not reach a result."),
      element("p", {}, "They stopped with an error. You can change an answer, or tell whoever runs this service."),
      disclosure("Details of the error", () => diagnosticView(/** @type {Diagnostic} */ (turn.failure))));
  }
  const report = turn.documents.find((paper) => paper.result && paper.kind === "report");
  if (!report || turn.reasons.outcomes.length === 0) {
    const isEmpty = turn.status === "finished" && (report || turn.documents.length + turn.messages.length === 0);
    const title = isEmpty ? "No conclusions have been reached." : "There are no more questions.";
    return element("section", { class: "card" }, heading("Finished", title), doubtsView(turn.doubts, "note"));
  }
  const { outcomes } = turn.reasons;
  const tree = stepsView(turn.reasons, outcomes, outcomes.length <= MOST_UNFOLDED);
  tree.classList.add("outcomes", "for-screen");
  const day = new Date(`${turn.today}T12:00:00`).toLocaleDateString("en-AU", { dateStyle: "long" });
  return element("section", { class: "card" },
    element("h2", { id: "lead", class: "eyebrow" }, "Result"),
    tree,
    doubtsView(turn.doubts, "note for-screen"),
    element("p", { class: "for-print verbatim" }, report.text),
    element("p", { class: "hint" }, `Worked out from your answers as at ${day}.`));
}

/**
 * @param {string[]} doubts
 * @param {string} classes
 */
function doubtsView(doubts, classes) {
  return doubts.length > 0 && element("div", { id: "doubts", class: `${classes} prose` },
    element("p", {}, "This could change because:"),
    list("", doubts, (text) => element("li", {}, text), doubts.length));
}

/**
 * @param {Paper[]} papers
 * @param {(index: number, format: string) => void} download
 */
export function papersView(papers, download) {
  if (papers.length === 0) return null;
  const rows = list("papers", [...papers.entries()], ([index, paper]) => {
    const isOnShow = paper.result && paper.kind === "report";
    const content = () => (paper.html ? prose(paper.html, "sheet") : element("p", { class: "sheet verbatim" }, paper.text));
    const formats = paper.formats.filter((format) => paper.kind === "file" || format in FORMAT_NAMES);
    const downloads = formats.map((format) =>
      button(FORMAT_NAMES[format] ?? "Download", "small", () => download(index, format), `download ${paper.title}`));
    return element("li", {},
      element("div", { class: "paper-head" },
        element("h3", {}, paper.title),
        element("div", { class: "actions" }, ...downloads)),
      paper.kind === "template" && element("p", { class: "hint" }, "Only DataLex can fill in this document."),
      !isOnShow && (paper.html || paper.text) && disclosure("Read it here", content, paper.displayed || paper.result));
  });
  return element("section", { class: "card" }, element("h2", { class: "eyebrow for-screen" }, "Documents to download"), rows);
}

/**
 * @param {Turn} turn
 * @param {string | undefined} changing The fact whose answer is being changed.
 * @param {(fact: string) => void} change
 */
export function recordViews({ answers, unused, reasons, question }, changing, change) {
  // All at once, since they are printed.
  const rows = list("answers", answers, ({ fact, text }) =>
    element("li", fact === changing ? { "aria-current": "step" } : {},
      element("span", {}, text),
      button("Change", "link", () => change(fact), text)), answers.length);
  const spare = unused.length === 1
    ? "One other answer is not in use. It is kept in case it is needed."
    : `${unused.length} other answers are not in use. They are kept in case they are needed.`;
  return [
    element("section", { id: "answers" },
      element("h2", { class: "eyebrow" }, "Your answers"),
      answers.length > 0 ? rows : element("p", { class: "hint" }, "Your answers will appear here. You can change any of them later."),
      unused.length > 0 && element("p", { class: "hint for-screen" }, spare)),
    reasons.conclusions.length > 0 && element("section", { id: "conclusions", class: "for-screen" },
      element("h2", { class: "eyebrow" }, question ? "Conclusions so far" : "All conclusions"),
      stepsView(reasons, reasons.conclusions)),
  ];
}

/** @param {Diagnostic[]} errors */
export function brokenView(errors) {
  return element("section", { class: "card" },
    heading("For the author", "The program has errors."),
    element("p", {}, "This page will carry on, with the same answers, once they are put right."),
    ...errors.map(diagnosticView));
}

/** @param {Diagnostic} diagnostic */
function diagnosticView({ text, details }) {
  return element("pre", {}, `${text}\n${details}`.trimEnd());
}
