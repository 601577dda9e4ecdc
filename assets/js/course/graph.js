// A graph that stays on screen from one state to the next, so that only what changes fades.

/** @import { GraphNode, GraphPanel } from "./pack.js" */
/** @import { Target } from "../plain.js" */
import { Canvas, Cursor } from "../plain.js";
import { fadeIn, fadeOut } from "./motion.js";

/** @typedef {{ kind: "node" | "edge", pick: (target: Target) => void }} Picker */

export class GraphView {
  /**
   * @param {GraphNode[][]} layouts
   * @param {Picker | null} picker
   * @param {boolean} takesKeys Of the graphs that can be picked from, only one is a stop for the Tab key.
   */
  constructor(layouts, picker, takesKeys) {
    this.layouts = layouts;
    this.canvas = new Canvas({ clickable: picker?.kind === "edge" });
    this.element = this.canvas.element;
    this.placed = "";
    if (!picker) return;
    this.element.dataset.picks = picker.kind;
    this.element.addEventListener("click", (event) => picker.pick(this.canvas.targetOf(event)));
    if (takesKeys) new Cursor(this.canvas, { kinds: [picker.kind], pick: picker.pick, chosen: (mark) => mark === "given" });
  }

  /** @param {GraphPanel} panel */
  show(panel) {
    const { canvas } = this;
    const nodes = this.layouts[panel.nodes];
    const placed = JSON.stringify(nodes.map(({ name, x, y }) => [name, x, y]));
    const isNew = placed !== this.placed;
    this.placed = placed;
    canvas.title = panel.title;
    if (isNew) canvas.setNodes(nodes);
    const before = this.drawn();
    canvas.show(panel.edges, nodes.map(({ mark }) => mark));
    if (isNew) return;
    const after = this.drawn();
    for (const element of before) if (!after.includes(element)) fadeOut(element, canvas.layers.plain);
    for (const element of after) if (!before.includes(element)) fadeIn(element);
  }

  /** The edges and their badges. */
  drawn() {
    return [...this.canvas.drawn.values()].flatMap(({ element, badge }) => (badge ? [element, badge.element] : [element]));
  }
}
