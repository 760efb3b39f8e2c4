// Building elements. Text only ever goes in as text; `prose` is the one way in for HTML.

/** @typedef {Node | string | null | undefined | false} Child */

/** How many items of a long list are shown at a time. */
const PAGE = 200;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  fill(made, ...children);
  return made;
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/**
 * @param {string} text
 * @param {string} style
 * @param {() => void} press
 * @param {string} [subject] What it acts on, for those who cannot see what it is next to.
 */
export function button(text, style, press, subject) {
  const made = element("button", { type: "button", class: style }, text);
  if (subject) made.setAttribute("aria-label", `${text}: ${subject}`);
  made.addEventListener("click", press);
  return made;
}

/**
 * @param {string} html Markdown that the server has rendered and made safe.
 * @param {string} style
 */
export function prose(html, style = "") {
  const made = element("div", { class: `prose ${style}` });
  made.innerHTML = html;
  for (const styled of made.querySelectorAll("[data-style]")) {
    if (styled instanceof HTMLElement) styled.style.cssText = styled.dataset.style ?? "";
  }
  for (const link of made.querySelectorAll("a")) {
    link.target = "_blank";
    link.rel = "noopener noreferrer";
  }
  return made;
}

/**
 * A disclosure whose content is made when it is first opened.
 * @param {string} label
 * @param {() => Node} content
 * @param {boolean} isOpen
 */
export function disclosure(label, content, isOpen = false) {
  const made = element("details", {}, element("summary", {}, element("span", {}, label)));
  made.open = isOpen;
  if (isOpen) made.append(content());
  else made.addEventListener("toggle", () => made.append(content()), { once: true });
  return made;
}

/**
 * @template Item
 * @param {string} style
 * @param {Item[]} items
 * @param {(item: Item) => HTMLLIElement} show
 * @param {number} atOnce
 */
export function list(style, items, show, atOnce = PAGE) {
  const made = element("ul", { class: style, role: "list" });
  /** @param {number} from */
  const showFrom = (from) => {
    const rows = items.slice(from, from + atOnce).map(show);
    made.append(...rows);
    const rest = items.length - from - atOnce;
    if (rest > 0) {
      const more = element("li", {}, button(`Show more (${rest} left)`, "link", () => {
        more.remove();
        focusOn(showFrom(from + atOnce));
      }));
      made.append(more);
    }
    return rows[0];
  };
  showFrom(0);
  return made;
}

/**
 * Has reading and tabbing go on from here.
 * @param {HTMLElement | null | undefined} target
 */
export function focusOn(target) {
  target?.setAttribute("tabindex", "-1");
  target?.focus({ preventScroll: true });
}
