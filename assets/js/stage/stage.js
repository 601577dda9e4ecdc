// A full-screen stage for one slide at a time: a title, a sentence, pictures and a few rows. A clicker drives it.

import { Canvas, button, el, legendOf } from "../plain.js";

/** @import { Edge, GraphNode } from "../course/pack.js" */
/** @typedef {{ nodes: GraphNode[], edges: Edge[], nodeMarks?: Record<number, string>, planned?: Edge[] }} Picture */
/** @typedef {{ title: string, note: string, picture: Picture }} Panel */
/** @typedef {{ columns: string[], rows: string[][] }} Table */
/** @typedef {{ title: string, words: string, panels: Panel[], table: Table | null }} Slide */

/** @type {Record<string, number>} */
const MOVES = { PageDown: 1, ArrowRight: 1, ArrowDown: 1, " ": 1, PageUp: -1, ArrowLeft: -1, ArrowUp: -1, Home: -Infinity, End: Infinity };
const LEAST_PERCENT = 75; // of the stage's font, under which a table is too small for the back of a room
const CANVAS_FONT = 13; // the size of a node's name, in pixels, that the canvas's unit --px is made for

export class Stage {
  /**
   * @param {HTMLElement} root
   * @param {(by: number, withShift: boolean) => void} move  Asks for another slide, so many forwards.
   */
  constructor(root, move) {
    this.root = root;
    this.move = move;
    /** @type {{ places: string, canvas: Canvas }[]} */
    this.canvases = [];
    this.title = el("h2");
    this.words = el("p", { class: "words", "aria-live": "polite" });
    this.body = el("div", { class: "scenery" });
    this.legend = el("div", { class: "legend" });
    this.counter = el("span", { class: "count" });
    const steps = [button("‹", () => move(-1, false), { "aria-label": "Last slide" }), this.counter, button("›", () => move(1, false), { "aria-label": "Next slide" })];
    const foot = el("div", { class: "foot" }, this.legend, el("div", { class: "remote" }, ...steps, button("Close", () => this.dialog.close(), { title: "Esc" })));
    this.screen = el("div", { class: "screen", tabindex: -1, autofocus: "" }, this.title, this.words, this.body, foot);
    this.screen.addEventListener("fullscreenchange", () => document.fullscreenElement || this.dialog.close());
    /** @type {HTMLDialogElement} */
    this.dialog = el("dialog", { class: "presenting", "aria-label": "The stage", onkeydown: (event) => this.press(event), onclose: () => this.leave() }, this.screen);
    new ResizeObserver(() => this.fit()).observe(this.screen);
  }

  get isOpen() {
    return this.dialog.isConnected && this.dialog.open;
  }

  open() {
    this.root.append(this.dialog);
    this.dialog.showModal();
    this.screen.requestFullscreen?.().catch(() => {}); // where it is refused, the stage still fills the window
  }

  leave() {
    if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
    this.dialog.remove();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    event.stopPropagation(); // or the page behind would act on it too
    if (event.key === "Escape" || isPlain(event, "p")) {
      event.preventDefault();
      this.dialog.close();
    }
    const isForButton = event.key === " " && event.target instanceof HTMLButtonElement;
    if (!(event.key in MOVES) || isForButton || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.move(MOVES[event.key], event.shiftKey);
  }

  /**
   * @param {Slide} slide
   * @param {string} count  Such as "3 of 11".
   */
  show({ title, words, panels, table }, count) {
    this.title.textContent = title;
    this.words.replaceChildren(...unbroken(words));
    this.words.hidden = !words;
    this.counter.textContent = count;
    this.body.replaceChildren(...panels.map((panel, place) => this.figureOf(panel, place)), ...(table ? [tableOf(table)] : []));
    this.legend.replaceChildren(...legendOf(new Set(panels.flatMap(({ picture }) => marksOf(picture)))));
    this.fit();
  }

  /**
   * A place's canvas is kept for as long as its nodes stand still.
   * @param {Panel} panel
   * @param {number} place
   */
  figureOf({ title, note, picture }, place) {
    const places = JSON.stringify(picture.nodes.map(({ name, x, y }) => [name, x, y]));
    if (this.canvases[place]?.places !== places) {
      this.canvases[place] = { places, canvas: new Canvas({ planned: picture.planned }) };
      this.canvases[place].canvas.setNodes(picture.nodes);
    }
    const { canvas } = this.canvases[place];
    canvas.title = title;
    canvas.show(picture.edges, nodeMarksOf(picture));
    return el("figure", {}, Boolean(title) && el("figcaption", {}, title), canvas.element, Boolean(note) && el("p", { class: this.words.hidden ? "note" : "note brief" }, ...unbroken(note)));
  }

  /** Scales the pictures to the screen, and shrinks any text that overflows its box. */
  fit() {
    if (!this.isOpen) return;
    this.screen.style.setProperty("--px", `${parseFloat(getComputedStyle(this.screen).fontSize) / CANVAS_FONT}px`);
    const rows = this.screen.querySelector(".rows-that-matter");
    rows?.classList.remove("upright");
    if (rows && shrunk(rows) < LEAST_PERCENT) rows.classList.add("upright"); // which shows the present row alone
    this.screen.querySelectorAll("h2, .words, figcaption, .note, .upright").forEach(shrunk);
  }
}

/**
 * Shrinks a box's text until it fits.
 * @param {Element} box
 * @returns {number} Its size, in percent of the stage's font.
 */
function shrunk(box) {
  const { style } = /** @type {HTMLElement} */ (box);
  const overflows = () => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
  let percent = 95;
  style.fontSize = "";
  while (percent > 40 && overflows()) style.fontSize = `${(percent -= 5)}%`;
  return percent;
}

/**
 * Text in which no line ends inside an edge, such as a – e.
 * @param {string} text
 */
function unbroken(text) {
  return text.split(/(\S{1,12} [–→⊥] \S{1,12}(?!\S))/).map((part, place) => (place % 2 ? el("span", { class: "whole" }, part) : part));
}

/**
 * Whether a key was pressed by itself, and not in a box or a menu that needs it.
 * @param {KeyboardEvent} event
 * @param {string} key
 */
export function isPlain(event, key) {
  const [target] = event.composedPath();
  const isBusy = target instanceof Element && target.closest("input, textarea, select, [role=dialog], [role=listbox]");
  return event.key.toLowerCase() === key && !(isBusy || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey);
}

/** @param {Picture} picture */
function nodeMarksOf({ nodes, nodeMarks }) {
  return nodes.map((node, index) => (nodeMarks ? nodeMarks[index] : node.mark) ?? "plain");
}

/** @param {Picture} picture */
function marksOf(picture) {
  return [...picture.edges.map((edge) => edge[3]), ...nodeMarksOf(picture).filter((mark) => mark !== "test")];
}

/** @param {Table} table */
function tableOf({ columns, rows }) {
  const head = el("tr", {}, ...columns.map((title) => el("th", {}, title)));
  const body = rows.map((cells) => el("tr", {}, ...cells.map((cell) => el("td", {}, cell))));
  const table = el("table", {}, el("thead", {}, head), el("tbody", {}, ...body));
  const present = (rows.at(-1) ?? []).flatMap((cell, column) => (cell ? [el("dt", {}, columns[column]), el("dd", {}, cell)] : []));
  return el("div", { class: "rows-that-matter" }, table, el("dl", {}, ...present));
}
