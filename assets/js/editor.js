// Drawing a chain graph. Each edit goes to the server, which checks it and sends back the graph as it then is.

const HINTS = {
  mouse: {
    idle: "Click two nodes to join them. Drag a node to move it. Double-click to add or rename one.",
    node: "Click another node to draw the edge, or press Esc.",
    edge: "Change this edge with the buttons above.",
  },
  touch: {
    idle: "Tap two nodes to join them, or an edge to change it. Drag a node to move it.",
    node: "Tap another node to draw the edge, or use Rename or Delete. Tap this one again to let go.",
    edge: "Change this edge with the buttons above.",
  },
  keys: {
    idle: "Arrow keys go to a node or an edge, and Enter picks it. Shift + arrows move a node.",
    node: "Pick another node to draw the edge. F2 renames, Delete deletes, and Esc lets go.",
    edge: "Delete deletes this edge. Shift + Tab goes to the buttons that change it.",
  },
};
const NUDGES = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] };

class Editor {
  constructor(root, send) {
    Object.assign(this, { outbox: new Outbox(send), picture: { nodes: [], edges: [] }, selected: {}, kind: "->" });
    this.canvas = new Canvas({ margin: 44, clickable: true });
    this.hand = matchMedia("(pointer: coarse)").matches ? "touch" : "mouse";
    this.cursor = new Cursor(this.canvas, { kinds: ["node", "edge"], pick: (target) => this.pick(target), chosen: (mark) => mark === "test", keys: HINTS.keys.idle });
    this.band = svg("path", { class: "band", "aria-hidden": "true" });
    this.canvas.svg.prepend(this.band);
    this.kinds = switcher("New edges", { "->": "→ Arrow", "-": "– Line" }, (kind) => this.chooseKind(kind));
    this.buttons = {
      reverse: button("Reverse", () => this.reverse(), { class: "contextual" }),
      rename: button("Rename", () => this.rename(this.selected.node), { class: "contextual" }),
      remove: button("Delete", () => this.remove(), { class: "contextual" }),
      undo: button("Undo", () => this.post({ op: "undo" }), { class: "contextual" }),
    };
    this.status = el("div", { class: "status", role: "status" });
    const { reverse, rename, remove, undo } = this.buttons;
    root.replaceChildren(
      el("div", { class: "tools" }, button("Add node", () => this.add(this.freeSpot())), this.kinds.element, reverse, rename, remove,
        el("span", { class: "spacer" }), undo, button("Tidy", () => this.post({ op: "tidy" }))),
      this.canvas.element, this.status);
    fill(this.canvas.svg, {
      onpointerdown: (event) => this.down(event),
      onpointermove: (event) => this.move(event),
      onpointerup: () => this.up(),
      onpointercancel: () => (this.held?.dragged ? this.up() : (this.held = this.pressing = null)),
      ontouchstart: (event) => this.held && event.preventDefault(), // a finger drags a node, and elsewhere scrolls the page
      onkeydown: (event) => this.press(event),
      onkeyup: (event) => (this.useHand("keys"), event.shiftKey || this.endNudge()),
      onblur: () => this.endNudge(),
      onpointerleave: () => this.band.removeAttribute("d"),
      ondblclick: (event) => this.doubleClick(event),
    }, []);
  }

  update(data) {
    this.outbox.acknowledge(data.ack);
    this.deferred = this.held && data; // it is shown once the pointer lets go
    if (this.outbox.waiting.length || this.held || this.nudged !== undefined) return;
    const spots = ({ nodes }) => new Set(nodes.map(({ x, y }) => `${x} ${y}`));
    const [before, after] = [spots(this.picture), spots(data.picture)];
    const smallEdit = [...before].filter((spot) => after.has(spot)).length >= Math.max(before.size, after.size) - 1;
    const names = ({ nodes }) => JSON.stringify(nodes.map((node) => node.name));
    // A reply that only adds nodes, or refuses an edit, keeps the selection, which may be the first end of an edge that is being drawn.
    const older = { nodes: data.picture.nodes.slice(0, this.picture.nodes.length) };
    if (names(older) !== names(this.picture) || (data.refusal && this.selected.edge)) this.selected = {};
    Object.assign(this, { picture: data.picture, refusal: data.refusal });
    this.buttons.undo.style.visibility = data.undoable ? "" : "hidden";
    this.canvas.setNodes(this.picture.nodes, smallEdit);
    this.select(this.selected);
  }

  post(event) {
    this.outbox.post({ ...event, saw: Boolean(this.refusal) });
    this.refusal = "";
  }

  name(index) {
    return this.picture.nodes[index].name;
  }

  selectedEdge() {
    const ends = this.selected.edge;
    return ends && this.picture.edges.find(([u, v]) => keyOf(u, v) === keyOf(...ends));
  }

  select(target) {
    this.selected = target;
    const [edge, onNode] = [this.selectedEdge(), target.node !== undefined];
    this.band.removeAttribute("d");
    this.canvas.show(this.picture.edges.map((each) => (each === edge ? each.with(3, "test") : each)), onNode ? { [target.node]: "test" } : {});
    this.kinds.set(edge ? (edge[2] ? "->" : "-") : this.kind);
    // Those that don't apply keep their room, or the picture would move between two taps.
    const offer = (control, on) => (control.style.visibility = on ? "" : "hidden");
    offer(this.buttons.reverse, edge?.[2]);
    offer(this.buttons.rename, onNode);
    offer(this.buttons.remove, edge || onNode);
    this.hint();
  }

  useHand(hand) {
    if (this.hand !== (this.hand = hand)) this.hint();
  }

  hint() {
    this.status.textContent = this.refusal || HINTS[this.hand][this.selectedEdge() ? "edge" : this.selected.node === undefined ? "idle" : "node"];
    this.status.classList.toggle("refused", Boolean(this.refusal));
  }

  // A second node is joined to the first.
  pick(target) {
    const from = this.selected.node;
    if (this.refusal) this.post({ op: "dismiss" });
    if (from === undefined || target.node === undefined) return this.select(target);
    if (from !== target.node) this.setEdge(from, target.node, this.kind);
    this.select({});
  }

  setEdge(u, v, kind) {
    this.post({ op: "edge", u: this.name(u), v: this.name(v), kind });
  }

  chooseKind(kind) {
    const edge = this.selectedEdge();
    if (edge) return this.setEdge(edge[0], edge[1], kind);
    this.kind = kind;
    this.select(this.selected);
  }

  reverse() {
    const [u, v] = this.selectedEdge();
    this.setEdge(v, u, "->");
  }

  remove() {
    const edge = this.selectedEdge();
    if (edge) this.setEdge(edge[0], edge[1], null);
    else if (this.selected.node !== undefined) this.post({ op: "delete", name: this.name(this.selected.node) });
    this.select({});
  }

  add(point) {
    this.post({ op: "add", ...this.inGraph(point) });
  }

  rename(index) {
    const { x, y } = this.canvas.boxes[index];
    const { scrollLeft, scrollTop } = this.canvas.scroller;
    const name = this.name(index);
    const style = `left: ${clamp(x - scrollLeft, 70, this.canvas.element.clientWidth - 70)}px; top: ${y - scrollTop}px`;
    const input = el("input", { class: "rename", value: name, style, "aria-label": "New name", spellcheck: "false" });
    input.onblur = () => {
      input.onblur = null;
      input.remove();
      if (input.value === name) return;
      this.post({ op: "rename", name, to: input.value });
      // Edits that are made before the reply must already use the new name, unless it is sure to be refused.
      const [names, to] = [this.picture.nodes.map((node) => node.name), input.value.trim().replace(/\s+/g, " ")];
      if (to && !names.includes(to) && names.includes(name)) this.picture.nodes[names.indexOf(name)].name = to;
    };
    input.onkeydown = (event) => {
      event.stopPropagation();
      if (event.key === "Escape") input.value = name;
      if (event.key === "Enter" || event.key === "Escape") this.canvas.svg.focus();
    };
    this.select({});
    this.canvas.element.append(input);
    input.focus();
    input.select();
  }

  // The point of a grid that is farthest from every node, those still on their way included.
  freeSpot() {
    const { boxes, width, height, view } = this.canvas;
    const coming = this.outbox.waiting.filter(({ op }) => op === "add").map(({ x, y }) => ({ x: x * view.sx + view.dx, y: y * view.sy + view.dy }));
    const grid = Array.from({ length: 63 }, (_, n) => ({ x: (width * (1 + (n % 9))) / 10, y: (height * (1 + Math.floor(n / 9))) / 8 }));
    const room = (point) => Math.min(150, ...[...boxes, ...coming].map((box) => Math.hypot(box.x - point.x, box.y - point.y)));
    return grid.reduce((best, point) => (room(point) > room(best) ? point : best));
  }

  onScreen(event) {
    const { left, top } = this.canvas.svg.getBoundingClientRect();
    return { x: clamp(event.clientX - left, 20, this.canvas.width - 20), y: clamp(event.clientY - top, 20, this.canvas.height - 20) };
  }

  inGraph({ x, y }) {
    const { sx, sy, dx, dy } = this.canvas.view;
    return { x: Math.round((x - dx) / sx), y: Math.round((y - dy) / sy) };
  }

  down(event) {
    if (event.button !== 0) return;
    const target = this.canvas.targetOf(event);
    this.pressed = this.pressing = target;
    this.useHand(event.pointerType === "mouse" ? "mouse" : "touch");
    if (this.refusal) this.post({ op: "dismiss" });
    if (target.node === undefined) return; // it is picked on release, since a finger may be about to scroll
    this.held = { node: target.node, from: this.onScreen(event), dragged: false };
    this.canvas.svg.setPointerCapture(event.pointerId);
  }

  move(event) {
    const point = this.onScreen(event);
    if (!this.held) {
      const from = this.canvas.boxes[this.selected.node];
      if (from) this.band.setAttribute("d", `M${from.x} ${from.y}L${point.x} ${point.y}`);
    } else if ((this.held.dragged ||= Math.hypot(point.x - this.held.from.x, point.y - this.held.from.y) > (this.hand === "touch" ? 10 : 5))) {
      Object.assign(this.picture.nodes[this.held.node], this.inGraph(point));
      this.canvas.setNodes(this.picture.nodes, true);
      this.select({});
    }
  }

  up() {
    const { held, pressing } = this;
    this.held = this.pressing = null;
    if (held?.dragged) return this.postPlace(held.node);
    if (pressing) this.pick(pressing);
    if (held && this.deferred) this.update(this.deferred);
  }

  postPlace(index) {
    const { name, x, y } = this.picture.nodes[index];
    this.post({ op: "move", name, x, y });
  }

  nudge(index, [across, down]) {
    const { boxes, width, height } = this.canvas;
    const point = { x: clamp(boxes[index].x + across, 20, width - 20), y: clamp(boxes[index].y + down, 20, height - 20) };
    Object.assign(this.picture.nodes[index], this.inGraph(point));
    this.canvas.setNodes(this.picture.nodes, true);
    this.select(this.selected);
    this.nudged = index;
  }

  // A run of nudges is one move, to the server and to Undo. It ends when Shift is let go.
  endNudge() {
    if (this.nudged !== undefined) this.postPlace(this.nudged);
    this.nudged = undefined;
  }

  doubleClick(event) {
    if (this.pressed.node !== undefined) this.rename(this.pressed.node);
    else if (!this.pressed.edge) this.add(this.onScreen(event));
  }

  press(event) {
    const { node } = this.cursor.target;
    if (event.key in NUDGES && event.shiftKey) node === undefined || this.nudge(node, NUDGES[event.key]);
    else if (event.key === "F2" && node !== undefined) this.rename(node);
    else if (event.key === "Delete" || event.key === "Backspace") this.remove();
    else if (event.key === "Escape") this.select({});
    else if (event.key === "z" && (event.ctrlKey || event.metaKey)) this.post({ op: "undo" });
    else return;
    event.preventDefault();
  }
}

function mount(root, first, send) {
  const editor = new Editor(root, send);
  editor.update(first);
  return (data) => editor.update(data);
}
