// Words as elements. They go in as text nodes, so a lecturer's text and names stay text.

/** @import { Block, Run } from "./pack.js" */
import { el } from "../plain.js";

const FORMULA = /(\{[^{}]{1,20}\}|\(\S{1,8}, \S{1,8}\)|[^\s{]{1,12}(?: [→←–⊥|] [^\s{]{1,12}){1,3})/u;

/**
 * Text in which a short formula, such as a → b or {a, b}, stays on one line.
 * @param {string} text
 */
export function unbroken(text) {
  return text.split(FORMULA).map((piece, place) => (place % 2 && piece.length < 24 ? el("span", { class: "formula" }, piece) : piece));
}

/**
 * @param {Block[]} blocks
 * @param {Record<string, string>} glossary
 */
export function prose(blocks, glossary) {
  /** @type {HTMLElement[]} */
  const elements = [];
  for (const { item, runs } of blocks) {
    const content = inline(runs, glossary);
    if (item && elements.at(-1)?.localName !== "ul") elements.push(el("ul"));
    if (item) elements[elements.length - 1].append(el("li", {}, ...content));
    else elements.push(el("p", {}, ...content));
  }
  return elements;
}

/**
 * A term's meaning shows on a hover or a tap. The glossary under Contents has the same, for the keyboard.
 * @param {Run[]} runs
 * @param {Record<string, string>} glossary
 */
function inline(runs, glossary) {
  return runs.flatMap(([text, style, term]) => {
    const isSign = /^ [→←–] $/u.test(text); // between two names in italics
    /** @type {(string | HTMLElement)[]} */
    let content = isSign ? [el("span", { class: "formula" }, text)] : unbroken(text);
    if (style.includes("i")) content = [el("i", {}, ...content)];
    if (style.includes("b")) content = [el("b", {}, ...content)];
    if (!term) return content;
    return [el("span", { class: "term", "data-meaning": glossary[term], onclick: toggleMeaning }, ...content)];
  });
}

/** @param {MouseEvent} event */
function toggleMeaning(event) {
  const term = /** @type {HTMLElement} */ (event.currentTarget);
  if (!term.classList.toggle("open")) return;
  const close = (/** @type {Event} */ next) => {
    if (!next.composedPath().includes(term)) term.classList.remove("open");
  };
  addEventListener("pointerdown", close, { once: true, capture: true });
}
