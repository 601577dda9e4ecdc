// The control for each kind of dial. A set and an edge are picked in the graph, so theirs only report or reset.

/** @import { Dial, EdgesDial, ListDial, SetDial } from "./pack.js" */
import { button, el, switcher } from "../plain.js";
import { namesOf } from "./dials.js";
import { Ordering } from "./ordering.js";

/** @typedef {{ element: HTMLElement, set: (value: number) => void }} Control */
/** @typedef {(value: number) => void} Change */

/**
 * @param {Dial} dial
 * @param {Change} onchange
 * @returns {Control}
 */
export function controlFor(dial, onchange) {
  if (dial.kind === "order") return new Ordering(dial, onchange);
  if (dial.kind === "set") return setReport(dial);
  if (dial.kind === "edges") return reset(dial, onchange);
  if (dial.kind === "slider") return slider(dial, onchange);
  return switcher(dial.label, dial.options, (value) => onchange(Number(value)));
}

/**
 * @param {ListDial} dial
 * @param {Change} onchange
 * @returns {Control}
 */
function slider({ label, options }, onchange) {
  const input = el("input", { type: "range", min: 0, max: options.length - 1, "aria-label": label });
  const shown = el("b");
  input.oninput = () => onchange(Number(input.value));
  return {
    element: el("div", { class: "dial slider" }, el("span", {}, `${label} = `, shown), input),
    set(value) {
      input.value = String(value);
      input.setAttribute("aria-valuetext", options[value]);
      shown.textContent = options[value];
    },
  };
}

/**
 * @param {SetDial} dial
 * @returns {Control}
 */
function setReport(dial) {
  const shown = el("b");
  return {
    element: el("div", { class: "dial" }, el("span", {}, "Your set: ", shown)),
    set: (value) => (shown.textContent = value ? `{${namesOf(dial, value).join(", ")}}` : "empty"),
  };
}

/**
 * @param {EdgesDial} dial
 * @param {Change} onchange
 * @returns {Control}
 */
function reset({ start }, onchange) {
  const element = button("Reset", () => onchange(start));
  return { element, set: (value) => element.setAttribute("aria-disabled", String(value === start)) };
}
