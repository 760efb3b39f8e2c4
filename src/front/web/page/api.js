// Calls to the server. /openapi.json describes these shapes in full.

/**
 * @typedef {string | boolean | null | (string | boolean | null)[]} Value
 * @typedef {{ goal?: string | null, namesakes?: number, premises?: Record<string, Value>,
 *   about?: Record<string, object>, clock?: string, seed?: number }} State
 * @typedef {{ text: string } | { value: Value }} Reply
 * @typedef {State & { answer?: Reply & { fact: string }, revisit?: string }} Request
 * @typedef {{ name: string, source: string }} Rule
 * @typedef {{ text: string, value: Value }} Choice
 * @typedef {{ fact: string, number: number, type: string, list: boolean, text: string,
 *   unit: string | null, choices: Choice[], explanation: string | null, note: string | null, info: string | null,
 *   why: string[], rule: Rule | null, earlier: Choice & { objection: string | null } | null }} Question
 * @typedef {{ text: string, rule: number | null, reasons: number[] }} Step
 * @typedef {{ steps: Step[], rules: Rule[], outcomes: number[], conclusions: number[] }} Reasons
 * @typedef {{ title: string, kind: string, result: boolean, displayed: boolean,
 *   html: string | null, text: string | null, formats: string[] }} Paper
 * @typedef {{ date: string, text: string }} Day
 * @typedef {{ text: string, state: string, opens: Day | null, deadline: Day | null,
 *   acted: Day | null }} Milestone
 * @typedef {{ goal: string, namesakes: number, title: string }} Goal
 * @typedef {{ text: string, details: string }} Diagnostic
 * @typedef {{ status: string, state: State, title: string | null, today: string, goals: Goal[],
 *   refusal: string | null, failure: Diagnostic | null, notices: string[], messages: string[],
 *   question: Question | null, answers: { fact: string, text: string }[], unused: string[],
 *   reasons: Reasons, doubts: string[], timeline: Milestone[], documents: Paper[] }} Turn
 * @typedef {{ refusal: string | null, status: string, conclusions: string[],
 *   next: string | null }} Preview
 * @typedef {{ title: string, watched: boolean, version: number, errors: Diagnostic[] }} Program
 */

/** A request that was not served, in words for the person who made it. */
export class Fault extends Error {
  /**
   * @param {string} code
   * @param {string} text
   */
  constructor(code, text) {
    super(text);
    this.code = code;
  }
}

const UNREACHABLE = "The server could not be reached. Your answers are safe in this tab.";

/**
 * @param {string} operation
 * @param {object | Blob} [content]
 */
async function call(operation, content) {
  const body = content instanceof Blob ? content : JSON.stringify(content);
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body };
  const response = await fetch(`api/${operation}`, content ? post : {}).catch(() => null);
  if (response?.ok) return response;
  const reply = await response?.clone().json().catch(() => null);
  // Rules that fail still give a turn, so that an answer can be changed.
  if (response && reply?.status === "failed") return response;
  throw new Fault(reply?.error?.code ?? "unreachable", reply?.error?.text ?? UNREACHABLE);
}

/** @returns {Promise<Program>} */
export async function describe() {
  return (await call("program")).json();
}

/**
 * @param {Request} request
 * @returns {Promise<Turn>}
 */
export async function consult(request) {
  return (await call("consult", request)).json();
}

/**
 * @param {Request} request
 * @returns {Promise<Preview>}
 */
export async function preview(request) {
  return (await call("preview", request)).json();
}

/**
 * @param {Blob} file
 * @returns {Promise<{ state: State, notices: string[] }>}
 */
export async function load(file) {
  return (await call("load", file)).json();
}

/**
 * @param {"save" | "document"} operation
 * @param {object} request
 * @param {string} title
 * @param {string} extension
 */
export async function download(operation, request, title, extension) {
  const content = await (await call(operation, request)).blob();
  const suffix = extension && `.${extension}`;
  const stem = suffix && title.endsWith(suffix) ? title.slice(0, -suffix.length) : title;
  const words = stem.toLowerCase().slice(0, 48).match(/[\p{L}\p{N}]+/gu) ?? ["document"];
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = words.join("-") + suffix;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return link.download;
}
