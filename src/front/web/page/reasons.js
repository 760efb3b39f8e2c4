// Conclusions as a tree. A step's reasons are made only when it is unfolded, so depth costs nothing.

/** @import { Reasons, Rule } from "./api.js" */
import { disclosure, element, list } from "./dom.js";

/** Steps below this depth are not indented further. */
const DEEPEST_INDENT = 7;

/**
 * @param {Reasons} reasons
 * @param {number[]} steps
 * @param {boolean} isOpen Whether these steps start unfolded.
 * @param {number} depth
 * @returns {HTMLUListElement}
 */
export function stepsView(reasons, steps, isOpen = false, depth = 0) {
  return list("steps", steps, (index) => {
    const step = reasons.steps[index];
    if (step.rule === null) {
      const tag = element("span", { class: "tag" }, "Your answer");
      return element("li", { class: "leaf" }, step.text, " ", tag);
    }
    const rule = reasons.rules[step.rule];
    const hasReasons = step.reasons.length > 0;
    const how = () => element("div", { class: "unfolded" },
      hasReasons && element("p", { class: "because" }, "because"),
      hasReasons && stepsView(reasons, step.reasons, false, depth + 1),
      ruleView(rule));
    return element("li", depth < DEEPEST_INDENT ? {} : { class: "deep" }, disclosure(step.text, how, isOpen));
  });
}

/** @param {Rule} rule */
export function ruleView({ name, source }) {
  const label = name.startsWith("the rule at ") ? `See ${name}` : `See the rule: ${name}`;
  const view = disclosure(label, () => element("pre", {}, source));
  view.className = "rule";
  return view;
}
