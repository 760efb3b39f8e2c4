// What survives a reload. Answers are kept for this tab alone, and the browser's history holds only
// which question was on show, so going back loses nothing and starting again leaves nothing behind.

/** @import { Request, State } from "./api.js" */

/**
 * `request` gave the latest turn. It is sent again on a reload, since it may hold an answer that
 * the program has replied to and then forgotten. `state` is what came of it.
 * @typedef {{ request: Request, state: State }} Kept
 */

/** @typedef {{ fact?: string, topics?: boolean }} Place With neither, the end. */

/** @param {string} program */
const keyOf = (program) => `ys ${location.pathname} ${program}`;

/**
 * @param {string} program
 * @returns {Kept}
 */
export function recall(program) {
  const blank = { request: {}, state: {} };
  try {
    return JSON.parse(sessionStorage.getItem(keyOf(program)) ?? "null") ?? blank;
  } catch {
    return blank;
  }
}

/**
 * Returns false if the browser will keep nothing.
 * @param {string} program
 * @param {Kept} kept
 */
export function keep(program, kept) {
  try {
    sessionStorage.setItem(keyOf(program), JSON.stringify(kept));
    return true;
  } catch {
    return false;
  }
}

/** @returns {Place} */
export function place() {
  return history.state ?? {};
}

/**
 * @param {Place} next
 * @param {boolean} isStep Whether Back should return to the present place.
 */
export function moveTo(next, isStep) {
  const isSame = JSON.stringify(next) === JSON.stringify(history.state);
  if (isStep && !isSame) history.pushState(next, "");
  else history.replaceState(next, "");
}
