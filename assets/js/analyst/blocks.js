// Blocks in time order, as boxes in sequence. Drag a name to a box, or press some names and then a box's heading.

import { Outbox, button, el } from "../plain.js";

const MOST_SHOWN = 60; // names in a box; the search box finds the others
const SEARCH_FROM = 24;
const DRAG_FROM = 6; // pixels

/** @typedef {{ blocks: string[][], names: string[], ack: number }} Data */
/** @typedef {number | "first" | "last" | "none"} Target A block's number, a new block, or no block. */

class Blocks {
  /** @type {string[][]} */
  blocks = [];
  /** @type {string[]} */
  names = [];
  /** @type {Set<string>} */
  chosen = new Set();
  sequence = el("div", { class: "sequence" });
  rest = el("div");
  search = el("input", { type: "search", placeholder: "Find a name", "aria-label": "Find a name", oninput: () => this.draw() });

  /**
   * @param {HTMLElement} root
   * @param {Outbox} outbox
   */
  constructor(root, outbox) {
    this.root = root;
    this.outbox = outbox;
    root.replaceChildren(this.sequence, this.search, this.rest);
  }

  /** @param {Data} data */
  update({ blocks, names, ack }) {
    this.outbox.acknowledge(ack);
    const isSame = JSON.stringify([blocks, names]) === JSON.stringify([this.blocks, this.names]);
    if (this.outbox.waiting.length || isSame) return;
    Object.assign(this, { blocks, names });
    this.search.hidden = names.length < SEARCH_FROM;
    this.draw();
  }

  /** @param {string} [focus] The name that should have the focus afterwards. */
  draw(focus) {
    const placed = new Set(this.blocks.flat());
    const free = this.names.filter((name) => !placed.has(name));
    const boxes = this.blocks.map((names, number) => this.box(number, `Block ${number + 1}`, names));
    const ends = boxes.length ? [this.box("first", "Earlier", []), this.box("last", "Later", [])] : [this.box("last", "What came first", [])];
    this.sequence.replaceChildren(...ends.slice(0, -1), ...boxes, ...ends.slice(-1));
    const pool = this.box("none", "In no block", free);
    if (free.length && boxes.length) pool.append(button("All these come later", () => this.move(this.matching(free), "last"), { class: "all" }));
    this.rest.replaceChildren(pool);
    const chips = /** @type {NodeListOf<HTMLElement>} */ (this.root.querySelectorAll(".name"));
    [...chips].find((chip) => chip.textContent === focus)?.focus();
  }

  /** @param {string[]} names */
  matching(names) {
    return names.filter((name) => name.toLowerCase().includes(this.search.value.trim().toLowerCase()));
  }

  /**
   * @param {Target} target
   * @param {string} title
   * @param {string[]} names
   */
  box(target, title, names) {
    const listed = target === "none" || names.length > MOST_SHOWN ? this.matching(names) : names;
    const heading = button(title, () => this.move([...this.chosen], target), { class: "heading", "aria-description": "Puts the pressed names here" });
    const more = listed.length > MOST_SHOWN && el("span", {}, `and ${listed.length - MOST_SHOWN} more`);
    return el("div", { class: "box", role: "group", "aria-label": title, "data-target": String(target) },
      heading, ...listed.slice(0, MOST_SHOWN).map((name) => this.chip(name)), more);
  }

  /** @param {string} name */
  chip(name) {
    const chip = el("button", { type: "button", class: "name", "aria-pressed": String(this.chosen.has(name)) }, name);
    /** @type {PointerEvent | null} */
    let start = null;
    let isDragged = false;
    chip.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
    chip.addEventListener("pointerdown", (event) => {
      [start, isDragged] = [event, false];
      chip.setPointerCapture(event.pointerId);
    });
    chip.addEventListener("pointermove", (event) => {
      if (!start) return;
      const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
      isDragged ||= Math.hypot(dx, dy) > DRAG_FROM;
      if (!isDragged) return;
      chip.style.translate = `${dx}px ${dy}px`;
      this.light(this.boxAt(event));
    });
    chip.addEventListener("pointerup", (event) => {
      const target = isDragged ? this.boxAt(event)?.dataset.target : undefined;
      if (target) this.move([...new Set([...this.chosen, name])], /^\d/.test(target) ? Number(target) : /** @type {Target} */ (target));
    });
    chip.addEventListener("lostpointercapture", () => {
      [start, chip.style.translate] = [null, ""];
      this.light();
    });
    chip.addEventListener("click", (event) => {
      if (isDragged && event.detail > 0) return;
      if (!this.chosen.delete(name)) this.chosen.add(name);
      chip.setAttribute("aria-pressed", String(this.chosen.has(name)));
    });
    return chip;
  }

  boxes() {
    return /** @type {HTMLElement[]} */ ([...this.root.querySelectorAll(".box")]);
  }

  /** @param {PointerEvent} event */
  boxAt({ clientX, clientY }) {
    return this.boxes().find((box) => {
      const { left, right, top, bottom } = box.getBoundingClientRect();
      return clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
    });
  }

  /** @param {HTMLElement} [lit] */
  light(lit) {
    for (const box of this.boxes()) box.classList.toggle("lit", box === lit);
  }

  /**
   * @param {string[]} names
   * @param {Target} target
   */
  move(names, target) {
    if (!names.length) return;
    const moved = new Set(names);
    const blocks = this.blocks.map((block, number) => [...block.filter((name) => !moved.has(name)), ...(number === target ? names : [])]);
    this.blocks = [target === "first" ? names : [], ...blocks, target === "last" ? names : []].filter((block) => block.length);
    this.chosen.clear();
    this.draw(names[0]);
    this.outbox.post({ blocks: this.blocks });
  }
}

/**
 * @param {HTMLElement} root
 * @param {Data} first
 * @param {(events: object[]) => void} send
 */
export function mount(root, first, send) {
  const blocks = new Blocks(root, new Outbox(send));
  blocks.update(first);
  return (/** @type {Data} */ data) => blocks.update(data);
}
