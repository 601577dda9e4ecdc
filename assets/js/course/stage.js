// A screen's panels, its sentence and its controls. A change only looks up the state's scenes and draws one.

/** @import { Panel, Scene, Stage } from "./pack.js" */
/** @import { Target } from "../plain.js" */
/** @import { Picker } from "./graph.js" */
import { button, el, legendOf } from "../plain.js";
import { BarsView, HistogramView, ScatterView, TableView } from "./charts.js";
import { controlFor } from "./controls.js";
import { stateOf } from "./dials.js";
import { GraphView } from "./graph.js";
import { unbroken } from "./words.js";

const CHARTS = { table: TableView, scatter: ScatterView, histogram: HistogramView, bars: BarsView };
const LONGEST_LETTERS = 3; // a longer name is a word, and on a phone its graph needs the whole width

/** @typedef {{ element: HTMLElement, show: (panel: any) => void }} View */
/** @typedef {{ kind: string, element: HTMLElement, caption: HTMLElement, view: View }} Slot */

/** @param {Scene} scene */
function sentenceOf({ lead, text }) {
  return [el("b", {}, ...unbroken(lead)), " ", ...unbroken(text)];
}

/**
 * An element that always has the room of its largest content, so that the controls under it stay under the finger.
 * @param {HTMLElement} element
 * @param {HTMLElement} largest
 */
function steady(element, largest) {
  largest.classList.add("room");
  return largest.textContent?.trim() ? el("div", { class: "steady" }, element, largest) : null;
}

export class StageView {
  /** @type {Slot[]} */
  slots = [];
  step = 0;
  /** @type {number | null} The scene that explains an answer, which takes the state's place. */
  reason = null;
  isFrozen = false;
  /** Told when a dial has turned. */
  onturn = () => {};
  pictures = el("div", { class: "panels" });
  tables = el("div", { class: "tables" });
  legend = el("div", { class: "legend" });
  sentence = el("p", { class: "said sentence", role: "status" });
  counter = el("span", { class: "counter" });
  back = button("Back", () => this.stepBy(-1));
  onward = button("Next step", () => this.stepBy(1), { class: "primary" });

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
    this.values = stage.dials.map(({ start }) => start);
    this.controls = stage.dials.map((dial, place) => controlFor(dial, (value) => this.turn(place, value)));
    this.hasSteps = stage.states.some((scenes) => scenes.length > 1);
    const stepper = this.hasSteps && el("div", { class: "stepper" }, this.back, this.counter, this.onward);
    this.bar = el("fieldset", { class: "controls" }, ...this.controls.map(({ element }) => element), stepper);
    this.element = el("section", { class: "stage", "aria-label": "The picture" },
      this.pictures, this.steadyLegend(), this.tables, this.steadySentence(), this.bar);
    this.element.classList.toggle("wordy", stage.layouts.some((nodes) => nodes.some(({ name }) => name.length > LONGEST_LETTERS)));
    this.rewind();
  }

  steadyLegend() {
    const fullest = this.stage.scenes.map((scene) => this.marksOf(scene)).reduce((most, marks) => (marks.size > most.size ? marks : most));
    return steady(this.legend, el("div", { class: "legend" }, ...legendOf(fullest)));
  }

  steadySentence() {
    const length = (/** @type {Scene} */ { lead, text }) => lead.length + text.length;
    const longest = this.stage.scenes.reduce((most, scene) => (length(scene) > length(most) ? scene : most));
    return steady(this.sentence, el("p", { class: "said" }, ...sentenceOf(longest)));
  }

  get state() {
    return stateOf(this.stage.dials, this.values);
  }

  get scenes() {
    return this.stage.states[this.state];
  }

  /**
   * @param {number} place
   * @param {number} value
   */
  turn(place, value) {
    if (this.isFrozen) return;
    this.values[place] = value;
    this.rewind();
    this.onturn();
  }

  /** A run starts from its beginning. But someone who is trying orderings wants to see how each ends. */
  rewind() {
    this.step = this.stage.dials.some(({ kind }) => kind === "order") ? this.scenes.length - 1 : 0;
    this.draw();
  }

  /**
   * Returns whether there was a step to take.
   * @param {number} by
   */
  stepBy(by) {
    if (this.scenes[this.step + by] === undefined) return false;
    this.step += by;
    this.draw();
    return true;
  }

  /** @param {number | null} scene */
  explain(scene) {
    this.reason = scene;
    this.draw();
  }

  /**
   * Keep a question's dial at the answer that was given.
   * @param {number} answer
   */
  freeze(answer) {
    this.values = this.values.map(() => answer);
    this.isFrozen = this.bar.disabled = true;
    this.slots = []; // whose graphs could be picked from
  }

  draw() {
    const { stage, scenes, step } = this;
    const scene = stage.scenes[this.reason ?? scenes[step]];
    const panels = scene.panels.map((number) => stage.panels[number]);
    this.fill(panels);
    this.legend.replaceChildren(...legendOf(this.marksOf(scene)));
    this.sentence.replaceChildren(...sentenceOf(scene));
    this.sentence.dataset.tone = scene.tone;
    this.controls.forEach((control, place) => control.set(this.values[place]));
    this.counter.textContent = `${step} of ${scenes.length - 1}`;
    // Not `disabled`, which would drop the focus at the last step.
    this.back.setAttribute("aria-disabled", String(step === 0));
    this.onward.setAttribute("aria-disabled", String(step === scenes.length - 1));
  }

  /**
   * Keep each slot that can show its new panel. Pictures share a grid, and tables go under them.
   * A new slot is filled before it joins the page, or its graph would be laid out twice.
   * @param {Panel[]} panels
   */
  fill(panels) {
    const before = this.slots;
    this.slots = panels.map((panel, place) => (before[place]?.kind === panel.kind ? before[place] : this.slot(panel, place)));
    panels.forEach((panel, place) => {
      this.slots[place].caption.replaceChildren(el("b", {}, panel.title), " ", el("span", {}, panel.note));
      this.slots[place].view.show(panel);
    });
    if (before.length === panels.length && before.every((slot, place) => slot === this.slots[place])) return;
    const elements = (/** @type {boolean} */ tables) => this.slots.filter(({ kind }) => (kind === "table") === tables).map(({ element }) => element);
    this.pictures.replaceChildren(...elements(false));
    this.tables.replaceChildren(...elements(true));
    Object.assign(this.pictures.dataset, { count: this.pictures.children.length, kind: panels[0].kind });
  }

  /**
   * @param {Panel} panel
   * @param {number} place
   * @returns {Slot}
   */
  slot({ kind }, place) {
    const view = kind === "graph" ? new GraphView(this.stage.layouts, this.picker(place), place === 0) : new CHARTS[kind]();
    const caption = el("figcaption");
    return { kind, view, caption, element: el("figure", { class: "panel" }, caption, view.element) };
  }

  /**
   * Nodes can be picked in any graph, and edges in the first, whose edges are the ones that change.
   * @param {number} panel
   * @returns {Picker | null}
   */
  picker(panel) {
    const place = this.stage.dials.findIndex(({ kind }) => kind === "set" || kind === "edges");
    const dial = this.isFrozen ? undefined : this.stage.dials[place];
    const [nodes] = this.stage.layouts;
    if (dial?.kind === "set") {
      const pick = (/** @type {Target} */ { node }) => {
        const bit = node === undefined ? -1 : dial.names.indexOf(nodes[node].name);
        if (bit >= 0) this.turn(place, this.values[place] ^ (1 << bit));
      };
      return { kind: "node", pick };
    }
    if (dial?.kind !== "edges" || panel > 0) return null;
    const pick = (/** @type {Target} */ { edge }) => {
      const first = this.stage.panels[this.stage.scenes[this.scenes[0]].panels[0]];
      const number = edge && first.kind === "graph" ? first.edges.findIndex(([u, v]) => edge.includes(u) && edge.includes(v)) : -1;
      if (number >= 0) this.turn(place, dial.moves[this.values[place]][number]);
    };
    return { kind: "edge", pick };
  }

  /**
   * The legend's entries that a scene needs.
   * @param {Scene} scene
   */
  marksOf(scene) {
    const graphs = scene.panels.map((number) => this.stage.panels[number]).filter((panel) => panel.kind === "graph");
    const hasSet = graphs.some(({ nodes }) => this.stage.layouts[nodes].some(({ mark }) => mark === "given"));
    return new Set([...graphs.flatMap(({ marks }) => marks), ...(hasSet ? ["given"] : [])]);
  }
}
