// The player's menu of rarer controls. To save a step, the server draws it, and the file comes back in the player's data.

import { button, el } from "../plain.js";

/** @typedef {[heading: string, ...controls: (HTMLElement | false | undefined)[]]} Row */

const FORMS = { png: "PNG", svg: "SVG", tex: "TikZ" };

/**
 * A button that opens rows of controls, and closes when one of their buttons is pressed.
 * @param {string} label
 * @param {Row[]} rows
 */
export function menuOf(label, rows) {
  const setOpen = (/** @type {boolean} */ isOpen) => {
    opener.setAttribute("aria-expanded", String(isOpen));
    menu.hidden = !isOpen;
  };
  const close = () => {
    if (menu.hidden) return; // the button has sent the focus elsewhere
    setOpen(false);
    opener.focus();
  };
  const opener = button(label, () => setOpen(Boolean(menu.hidden)), { "aria-expanded": "false" });
  const groups = rows.map(([heading, ...controls]) => el("div", { role: "group", "aria-label": heading }, el("span", {}, heading), ...controls));
  const menu = el("div", { class: "menu", hidden: "", tabindex: -1, onclick: ({ target }) => target.closest("button") && close() }, ...groups);
  const element = el("div", { class: "options-menu", onkeydown: ({ key }) => key === "Escape" && close() }, opener, menu);
  element.addEventListener("focusout", ({ relatedTarget }) => {
    if (!(relatedTarget instanceof Node && element.contains(relatedTarget))) setOpen(false);
  });
  return element;
}

/**
 * @param {number} count  How many runs are being played.
 * @param {(run: number, form: string) => void} save
 * @returns {Row[]}
 */
export function savingRows(count, save) {
  const headings = count > 1 ? ["Save the first run's step", "Save the second run's step"] : ["Save this step"];
  return headings.map((heading, run) => [heading, ...Object.entries(FORMS).map(([form, label]) => button(label, () => save(run, form)))]);
}

/** @param {{ name: string, base64: string }} file */
export function download({ name, base64 }) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes]));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
