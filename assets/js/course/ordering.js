// An ordering as a row of names. A name is moved by dragging it, by ← and →, or by pressing it and then its new place.

/** @import { OrderDial } from "./pack.js" */
import { el } from "../plain.js";
import { namesOf, valueOf } from "./dials.js";
import { slide } from "./motion.js";

const HOW = "Drag it, or move it with the left and right arrow keys.";

export class Ordering {
  /** @type {HTMLElement | null} */
  dragged = null;
  /** @type {HTMLElement | null} */
  lifted = null;
  hasMoved = false;

  /**
   * @param {OrderDial} dial
   * @param {(value: number) => void} onchange
   */
  constructor(dial, onchange) {
    this.dial = dial;
    this.onchange = onchange;
    this.chips = new Map(dial.names.map((name) => [name, this.chip(name)]));
    const first = dial.first !== "" && el("span", { class: "chip fixed" }, dial.first);
    this.row = el("div", { class: "chips" }, first, ...this.chips.values());
    this.element = el("div", { class: "dial", role: "group", "aria-label": dial.label }, el("span", {}, dial.label), this.row);
    this.names = [...dial.names];
  }

  /** @param {string} name */
  chip(name) {
    const chip = el("button", { type: "button", class: "chip", "aria-description": HOW }, name);
    chip.onkeydown = (event) => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!by) return;
      event.preventDefault();
      this.move(name, this.names.indexOf(name) + by);
    };
    chip.onpointerdown = (event) => {
      [this.dragged, this.hasMoved] = [chip, false];
      chip.setPointerCapture(event.pointerId);
    };
    chip.addEventListener("pointermove", (event) => this.dragged === chip && this.dragOver(name, event));
    // Or the browser takes a quick drag for a fling, and spends the next tap on stopping it.
    chip.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    chip.onlostpointercapture = () => (this.dragged = null);
    chip.addEventListener("click", (event) => {
      const endsDrag = this.hasMoved && event.detail > 0;
      if (!endsDrag) this.press(name, chip);
    });
    return chip;
  }

  /**
   * A name takes the place of the one that the pointer is over, in the row of names that is nearest.
   * @param {string} name
   * @param {PointerEvent} event
   */
  dragOver(name, { clientX, clientY }) {
    const { left, top } = this.row.getBoundingClientRect();
    const [x, y, from] = [clientX - left, clientY - top, this.names.indexOf(name)];
    const chips = this.inOrder();
    const away = (/** @type {HTMLElement} */ chip) => Math.abs(chip.offsetTop + chip.offsetHeight / 2 - y);
    const nearest = Math.min(...chips.map(away));
    const to = chips.findIndex((chip, place) => {
      // A short name passes a long one only near the far end, or the two would change places again at once.
      const reach = Math.min(chip.offsetWidth, 1.5 * chips[from].offsetWidth);
      const start = place > from ? chip.offsetLeft + chip.offsetWidth - reach : chip.offsetLeft;
      return away(chip) === nearest && x >= start && x <= start + reach;
    });
    if (to < 0 || to === from) return;
    this.hasMoved = true;
    this.move(name, to);
  }

  /**
   * @param {string} name
   * @param {HTMLElement} chip
   */
  press(name, chip) {
    const { lifted } = this;
    this.lift(lifted ? null : chip);
    if (lifted) this.move(lifted.textContent ?? "", this.names.indexOf(name));
  }

  /** @param {HTMLElement | null} chip */
  lift(chip) {
    this.lifted?.removeAttribute("aria-pressed");
    this.lifted = chip;
    chip?.setAttribute("aria-pressed", "true");
  }

  /**
   * The others go round the name that moves, since an element that leaves the page loses the focus and the pointer.
   * @param {string} name
   * @param {number} to
   */
  move(name, to) {
    const from = this.names.indexOf(name);
    if (to < 0 || to >= this.names.length || to === from) return;
    const chips = this.inOrder();
    this.lift(null);
    slide(chips, () => (to > from ? chips[from].before(...chips.slice(from + 1, to + 1)) : chips[from].after(...chips.slice(to, from))));
    this.names = this.names.toSpliced(from, 1).toSpliced(to, 0, name);
    this.onchange(valueOf(this.dial, this.names) ?? 0);
  }

  inOrder() {
    return this.names.map((name) => /** @type {HTMLButtonElement} */ (this.chips.get(name)));
  }

  /** @param {number} value */
  set(value) {
    const names = namesOf(this.dial, value);
    if (names.every((name, place) => name === this.names[place])) return;
    this.names = names;
    this.row.append(...this.inOrder());
  }
}
