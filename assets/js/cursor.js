// The keyboard on a canvas: one tab stop, with a cursor that the arrow keys move over its nodes or edges.
// To a screen reader the canvas is a list box, and those nodes or edges are its options.

const CURSOR_KEYS = "Arrow keys or a first letter move, and Enter picks.";
let cursorsMade = 0;

class Cursor {
  // `kinds` holds "node", "edge" or both. `pick` gets what `Canvas.targetOf` gives, and `chosen` a node's or edge's mark.
  constructor(canvas, { kinds, pick, chosen, keys = CURSOR_KEYS }) {
    Object.assign(this, { canvas, kinds, pick, chosen, id: `cursor-${cursorsMade++}`, items: [], at: { place: 0 } });
    canvas.onshow = () => this.refresh();
    fill(canvas.svg, {
      role: "listbox", tabindex: 0, "aria-multiselectable": "true", "aria-description": keys,
      onkeydown: (event) => this.press(event),
      onpointerdown: (event) => this.follow(canvas.targetOf(event)),
    }, []);
    const { badges, nodes, plain, marked } = canvas.layers;
    const silent = [badges, ...(kinds.includes("node") ? [] : [nodes]), ...(kinds.includes("edge") ? [] : [plain, marked])];
    for (const layer of silent) layer.setAttribute("aria-hidden", "true");
  }

  // After a redraw the cursor is on the same node or edge, or else on what took its place.
  refresh() {
    const { layers, drawn, edges } = this.canvas;
    this.items = this.kinds.flatMap((kind) => (kind === "node" ? [...layers.nodes.children] : edges.map(([u, v]) => drawn.get(keyOf(u, v)).element)));
    for (const item of this.items) {
      const { name, mark } = item.dataset;
      fill(item, { role: "option", "aria-label": [name, MARKS[mark].label].filter(Boolean).join(", "), "aria-selected": String(this.chosen(mark)) }, []);
    }
    const same = this.items.findIndex((item) => this.nameOf(item) === this.at.name);
    this.goTo(same < 0 ? Math.min(this.at.place, this.items.length - 1) : same);
  }

  // An edge keeps this name when it is reversed.
  nameOf(item) {
    const { node, edge } = this.canvas.targetOf({ target: item });
    return JSON.stringify((edge ?? [node]).map((index) => this.canvas.nodes[index].name).sort());
  }

  get target() {
    return this.items.length ? this.canvas.targetOf({ target: this.items[this.at.place] }) : {};
  }

  follow({ node, edge }) {
    this.goTo(this.items.indexOf(edge ? this.canvas.drawn.get(keyOf(...edge)).element : this.canvas.layers.nodes.children[node]));
  }

  goTo(place) {
    const item = this.items[place];
    if (!item) return;
    this.current?.classList.remove("cursor");
    Object.assign(this, { current: item, at: { place, name: this.nameOf(item) } });
    item.classList.add("cursor");
    item.id = `${this.id}-${place}-${item.dataset.node ?? item.dataset.edge.replace(" ", "-")}`;
    this.canvas.svg.setAttribute("aria-activedescendant", item.id);
  }

  press(event) {
    const { key } = event;
    const [count, { place }] = [this.items.length, this.at];
    if (!count || event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && key.startsWith("Arrow"))) return;
    const to = { ArrowRight: place + 1, ArrowDown: place + 1, ArrowLeft: place - 1, ArrowUp: place - 1, Home: 0, End: -1 }[key];
    if (key === "Enter" || key === " ") event.repeat || this.pick(this.target);
    else if (to !== undefined) this.goTo((to + count) % count);
    else if (key.length === 1) this.seek(key.toLowerCase());
    else return;
    event.preventDefault();
    event.stopPropagation(); // or Streamlit would take letters such as R for its own shortcuts
    if (this.canvas.zoom > 1) this.current.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  seek(letter) {
    const onwards = [...this.items.slice(this.at.place + 1), ...this.items];
    this.goTo(this.items.indexOf(onwards.find((item) => item.dataset.name.toLowerCase().startsWith(letter))));
  }
}
