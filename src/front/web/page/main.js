// Ties the page together: each action sends the whole consultation and shows what comes back.

/** @import { Program, Question, Request, Turn } from "./api.js" */
/** @import { Place } from "./memory.js" */
import * as api from "./api.js";
import { button, byId, element, fill, focusOn } from "./dom.js";
import * as memory from "./memory.js";
import { questionView } from "./question.js";
import { timelineView } from "./timeline.js";
import { brokenView, endView, newsView, papersView, recordViews, topicsView } from "./views.js";

const WATCH_MILLISECONDS = 700;

/** @type {Program} */
let program = { title: "Consultation", watched: false, version: 0, errors: [] };
/** @type {Turn | null} How far the answers go, whichever question is on show. */
let latest = null;
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * Runs actions one at a time, so that none works from a state that another is replacing.
 * A fault is shown, and gives null.
 * @template Result
 * @param {() => Promise<Result>} action
 * @returns {Promise<Result | null>}
 */
function attempt(action) {
  const run = async () => {
    fill(byId("trouble"));
    document.body.setAttribute("aria-busy", "true");
    try {
      return await action();
    } catch (error) {
      const isFault = error instanceof api.Fault;
      if (!isFault) console.error(error);
      fill(byId("trouble"), element("div", { class: "warning" },
        element("p", {}, isFault ? error.message : "Something went wrong. Your answers are safe in this tab."),
        !latest && button("Try again", "link", () => attempt(resume))));
      scrollTo(0, 0);
      return null;
    } finally {
      document.body.removeAttribute("aria-busy");
    }
  };
  const result = queue.then(run);
  queue = result;
  return result;
}

/**
 * Makes the turn that a request gives the latest, unless its answer is refused.
 * @param {Request} request
 */
async function consult(request) {
  const turn = await api.consult(request);
  if (turn.refusal) return turn;
  const { clock, seed } = turn.state;
  if (!memory.keep(program.title, { request: { ...request, clock, seed }, state: turn.state })) {
    turn.notices.push("This browser is not keeping your answers, so save them before you reload.");
  }
  latest = turn;
  return turn;
}

/**
 * Goes on to wherever a request leads. Returns the refusal of its answer, if there is one.
 * @param {Request} request
 * @param {string[]} notices
 */
async function advance(request, notices = []) {
  const known = new Set(latest ? conclusionsOf(latest) : []);
  const turn = await consult(request);
  if (turn.refusal) return turn.refusal;
  turn.notices.unshift(...notices);
  await show(placeOf(turn), true);
  const news = turn.question ? conclusionsOf(turn).filter((text) => !known.has(text)) : [];
  announce(news.length > 3 ? `${news.length} new conclusions.` : news.map((text) => `Concluded: ${text}`).join(" "));
  return null;
}

/** @param {Turn} turn */
function conclusionsOf({ reasons }) {
  return reasons.conclusions.map((index) => reasons.steps[index].text);
}

/**
 * @param {Turn} turn
 * @returns {Place}
 */
function placeOf(turn) {
  return turn.status === "choosing" ? { topics: true } : { fact: turn.question?.fact };
}

/** Takes up the kept consultation, with the program as it now is. */
async function resume() {
  program = await api.describe();
  if (program.errors.length > 0) {
    latest = null;
    fill(byId("record"));
    return present(null, brokenView(program.errors));
  }
  const { request, state } = memory.recall(program.title);
  const withoutGoal = { ...state, goal: null, namesakes: 0 };
  for (const candidate of [request, state, withoutGoal]) {
    try {
      const turn = await consult(candidate);
      if (turn.refusal) continue;
      if (candidate === withoutGoal) turn.notices.push("The topic that you chose is no longer offered.");
      return await show(memory.place(), false);
    } catch (error) {
      // The program has changed since the request was made.
      if (!(error instanceof api.Fault && ["not-asked", "no-goal"].includes(error.code))) throw error;
    }
  }
}

/**
 * Shows a place, or if the answers no longer pass through it, the latest.
 * @param {Place} place
 * @param {boolean} isStep
 */
async function show(place, isStep) {
  const turn = latest;
  if (!turn) return;
  const isAnswered = turn.answers.some(({ fact }) => fact === place.fact) && place.fact !== turn.question?.fact;
  const earlier = isAnswered ? await api.consult({ ...turn.state, revisit: place.fact }) : null;
  const change = (/** @type {string} */ fact) => attempt(() => show({ fact }, true));
  fill(byId("record"), ...recordViews(turn, earlier?.question?.fact, change));
  if (turn.status === "choosing" || (place.topics && turn.goals.length > 0)) {
    memory.moveTo({ topics: true }, isStep);
    const view = topicsView(turn, ({ goal, namesakes }) => attempt(() => advance({ ...turn.state, goal, namesakes })));
    present(null, newsView(turn.status === "choosing" ? turn.notices : [], []), view);
  } else if (earlier?.question) {
    memory.moveTo(place, isStep);
    const cancel = () => attempt(() => show(placeOf(turn), true));
    present(turn.title, newsView([], earlier.messages), ask(turn, earlier.question, cancel));
  } else {
    memory.moveTo(placeOf(turn), isStep);
    const main = turn.question ? ask(turn, turn.question, null) : endView(turn);
    const papers = papersView(turn.documents, (index, format) =>
      download("document", { ...turn.state, document: index, format }, turn.documents[index].title, format));
    present(turn.title, newsView(turn.notices, turn.messages), main, timelineView(turn), papers);
  }
}

/**
 * @param {Turn} turn
 * @param {Question} question
 * @param {(() => void) | null} cancel
 */
function ask(turn, question, cancel) {
  const { fact } = question;
  return questionView(question, {
    // A second press, made before the first was dealt with, finds that the page has moved on.
    answer: (reply) => attempt(async () => (turn === latest ? advance({ ...turn.state, answer: { fact, ...reply } }) : null)),
    preview: (reply) => attempt(() => api.preview({ ...turn.state, answer: { fact, ...reply } })),
    cancel,
  });
}

/**
 * @param {string | null} title
 * @param {(HTMLElement | null)[]} views
 */
function present(title, ...views) {
  document.title = byId("title").textContent = title ?? program.title;
  byId("topics").hidden = !latest?.goals.length;
  byId("save").toggleAttribute("disabled", !latest?.answers.length);
  fill(byId("stage"), ...views);
  scrollTo(0, 0);
  focusOn(document.getElementById("news") ?? byId("lead"));
}

/** @param {string} text */
function announce(text) {
  byId("announcer").textContent = text;
}

/** @param {Parameters<typeof api.download>} what */
function download(...what) {
  attempt(async () => announce(`Downloaded ${await api.download(...what)}.`));
}

async function watch() {
  const now = await api.describe().catch(() => program);
  if (now.version !== program.version) await attempt(resume);
  setTimeout(watch, WATCH_MILLISECONDS);
}

function connectTools() {
  const file = /** @type {HTMLInputElement} */ (byId("file"));
  const confirmation = /** @type {HTMLDialogElement} */ (byId("confirm"));
  /** @type {Record<string, () => void>} */
  const presses = {
    topics: () => attempt(() => show({ topics: true }, true)),
    save: () => download("save", latest?.state ?? {}, `${program.title} answers`, "json"),
    open: () => file.click(),
    print: () => print(),
    restart: () => confirmation.showModal(),
    keep: () => confirmation.close(),
    clear: () => {
      confirmation.close();
      attempt(() => {
        // Gone even if the server cannot be reached.
        memory.keep(program.title, { request: {}, state: {} });
        latest = null;
        fill(byId("stage"));
        fill(byId("record"));
        return advance({});
      });
    },
  };
  for (const [id, press] of Object.entries(presses)) byId(id).addEventListener("click", press);
  file.addEventListener("change", async () => {
    const chosen = file.files?.[0];
    if (!chosen) return;
    await attempt(async () => {
      const { state, notices } = await api.load(chosen);
      await advance(state, notices);
    });
    file.value = "";
  });
}

connectTools();
addEventListener("popstate", () => attempt(() => show(memory.place(), false)));
await attempt(resume);
if (program.watched) watch();
