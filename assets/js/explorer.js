// A large graph, drawn by vis-network from pyvis's nodes and edges: whole, or narrowed to what is around one node.

const SCOPES = { neighbours: "Neighbours", blanket: "Markov blanket", whole: "Whole graph" };
const LEAST_FONT = 9; // pixels, under which a label is left out
const MOST_AT_FIRST = 10; // neighbours of the node that the explorer opens on
const FOLLOWED = ["picked", "obstacle"]; // the marks of what the page speaks of, to which the view moves
const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

class Explorer {
  // `view` is {name, scope}, and outlives the widget. `pick` gets an edge's ends, where edges can be picked.
  constructor(root, view, pick) {
    Object.assign(this, { root, view, pick });
    this.names = el("datalist", { id: "names" });
    this.search = el("input", {
      type: "search", list: "names", placeholder: "Find a variable", "aria-label": "Find a variable", spellcheck: "false",
      oninput: ({ inputType = "insertReplacementText" }) => inputType === "insertReplacementText" && this.graph.names.includes(this.search.value) && this.find(),
      onkeydown: (event) => event.key === "Enter" && this.find(),
    });
    this.scopes = switcher("Show", SCOPES, (scope) => this.goTo({ scope }));
    this.list = el("select", { "aria-label": "Evidence for an edge", onchange: () => this.pickEdge(this.list.value) });
    this.status = el("span", { class: "status", role: "status" });
    this.legend = el("div", { class: "legend" });
    this.surface = el("div", { class: "surface", role: "img", tabindex: 0, "aria-description": "Arrow keys pan, and + and − zoom.", onkeydown: (event) => this.press(event) });
    root.onkeydown = (event) => event.stopPropagation(); // or Streamlit would take letters such as R for its own shortcuts
    root.replaceChildren(
      el("div", { class: "tools" }, this.search, this.names, this.scopes.element),
      el("div", { class: "map" }, this.surface),
      el("div", { class: "tools" }, this.status, Boolean(pick) && this.list, el("div", { class: "switcher" },
        button("+", () => this.zoom(1.5), { "aria-label": "Zoom in" }), button("−", () => this.zoom(1 / 1.5), { "aria-label": "Zoom out" }), button("Fit", () => this.fit()))),
      this.legend);
    this.connect();
  }

  connect() {
    const scaling = { label: { drawThreshold: LEAST_FONT + 1 } }; // vis-network draws down to one less
    const network = (this.network = this.surface.network = new vis.Network(this.surface, {}, {
      autoResize: false, physics: false, layout: { improvedLayout: false }, interaction: { hover: true, selectConnectedEdges: false, hoverConnectedEdges: false },
      nodes: { scaling, chosen: false }, edges: { scaling, arrowStrikethrough: false },
    }));
    this.surface.firstChild.removeAttribute("tabindex");
    network.on("click", ({ nodes: [node], edges: [edge] }) => {
      network.unselectAll();
      if (node !== undefined) this.centreOn(node);
      else if (edge !== undefined) this.pickEdge(edge);
    });
    const hover = (title, cursor) => ([this.surface.title, this.surface.style.cursor] = [title, cursor]);
    network.on("hoverNode", ({ node }) => hover(this.graph.names[node], "pointer"));
    network.on("hoverEdge", ({ edge }) => this.pick && this.graph.edges[edge] && hover(this.nameOf(this.graph.edges[edge]), "pointer"));
    for (const event of ["blurNode", "blurEdge"]) network.on(event, () => hover("", ""));
    network.on("afterDrawing", (context) => this.flagCentre(context));
    new ResizeObserver(() => (this.root.isConnected ? this.resize() : network.destroy())).observe(this.surface);
    this.surface.ontransitionend = () => this.draw(); // its colour has changed, and so has the theme
  }

  setGraph(graph) {
    const followed = ({ edges }) => edges.filter(({ mark }) => FOLLOWED.includes(mark));
    const before = this.graph && new Set(followed(this.graph).map((edge) => this.nameOf(edge)));
    const samePlaces = this.graph && String(this.graph.nodes.map(({ x, y }) => [x, y])) === String(graph.nodes.map(({ x, y }) => [x, y]));
    this.graph = graph;
    this.edgesAt = graph.names.map(() => []);
    graph.edges.forEach((edge, id) => [edge.from, edge.to].forEach((end) => this.edgesAt[end].push(Object.assign(edge, { id }))));
    this.names.replaceChildren(...graph.names.map((value) => el("option", { value })));
    const [hub, merits] = this.hub();
    if (this.centre < 0 || (!this.view.chosen && merits[this.centre] < merits[hub] - 2)) {
      Object.assign(this.view, { name: graph.names[hub], scope: graph.edges.length ? "neighbours" : "whole", chosen: false });
    }
    const fresh = before ? followed(graph).filter((edge) => !before.has(this.nameOf(edge))) : [];
    const [wanted, shown] = [fresh.find(({ mark }) => mark === "picked") ?? fresh[0], this.members()];
    if (wanted && !(shown.has(wanted.from) && shown.has(wanted.to))) Object.assign(this.view, { name: graph.names[wanted.to], chosen: true });
    this.draw();
    if (!samePlaces || this.view.scope !== "whole") this.fit();
  }

  get centre() {
    return this.graph.names.indexOf(this.view.name);
  }

  // The node with the most edges that can all be read, and every node's merit by that measure.
  hub() {
    const merits = this.edgesAt.map(({ length }) => (length > MOST_AT_FIRST ? 1 / length : length));
    return [merits.indexOf(Math.max(...merits)), merits];
  }

  // The nodes on show. The blanket is that of `markov_blanket`, in lwfcore/graph/blankets.py.
  members() {
    const { centre, graph, view: { scope } } = this;
    if (scope === "whole") return new Set(graph.names.keys());
    const edges = this.edgesAt[centre].filter(({ mark }) => scope === "neighbours" || mark !== "missing");
    const side = ({ directed, to }) => (directed ? (to === centre ? -1 : 1) : 0); // parents first, and children last
    const joined = edges.toSorted((a, b) => side(a) - side(b)).flatMap(({ from, to }) => [from, to]);
    return new Set([centre, ...joined, ...(scope === "blanket" ? graph.parentSets.filter((set) => set.includes(centre)).flat() : [])]);
  }

  nameOf({ from, to, directed }) {
    return `${this.graph.names[from]} ${directed ? "→" : "–"} ${this.graph.names[to]}`;
  }

  find() {
    const text = this.search.value.trim();
    if (!text) return;
    const node = bestMatch(this.graph.names, text);
    if (node < 0) return this.status.replaceChildren(`No variable has “${text}” in its name.`);
    this.search.value = "";
    if (this.view.scope !== "whole") return this.centreOn(node);
    this.goTo({ name: this.graph.names[node] });
    this.network.focus(node, { scale: 1 });
  }

  centreOn(node) {
    this.goTo({ name: this.graph.names[node], ...(this.view.scope === "whole" && { scope: "neighbours" }) });
  }

  goTo(change) {
    Object.assign(this.view, change, { chosen: true });
    this.draw();
    this.fit();
  }

  pickEdge(id) {
    const edge = this.graph.edges[id];
    if (edge) this.pick?.([this.graph.names[edge.from], this.graph.names[edge.to]]);
  }

  resize() {
    this.network.setSize("100%", "100%");
    this.draw();
    this.fit();
  }

  draw() {
    const { centre, graph, network, surface, view } = this;
    const [members, whole, style] = [this.members(), view.scope === "whole", getComputedStyle(surface)];
    const edges = graph.edges.filter(({ from, to }) => members.has(from) && members.has(to));
    const joined = new Set(this.edgesAt[centre].flatMap(({ from, to }) => [from, to])).add(centre);
    const married = whole ? [] : [...members].filter((node) => !joined.has(node)).map((to) => ({ ...graph.moral, id: `moral ${to}`, from: centre, to }));
    this.describe(members, edges, married);
    if (!surface.clientWidth) return;
    const font = (whole ? 16 : 15 * (parseFloat(style.getPropertyValue("--px")) || 1)) - (surface.clientWidth < 500 ? 2 : 0);
    const around = !whole && arrangeAround([...members], graph.names, surface.clientWidth, surface.clientHeight, font, style.fontFamily);
    const paint = new Paint(style, font);
    const camera = { position: network.getViewPosition(), scale: network.getScale() };
    network.setData({
      nodes: [...members].map((node) => paint.node(graph.nodes[node], node === centre, around && around.boxes.get(node))),
      edges: [...edges, ...married].map((edge) => paint.edge(edge, around && around.bendOf(edge))),
    });
    network.moveTo(camera);
  }

  describe(members, edges, married) {
    const { centre, graph, view: { name, scope, chosen } } = this;
    const [others, total] = [members.size - 1, counted(graph.names.length, "variable")];
    const words = {
      neighbours: `${name} and its ${counted(others, "neighbour")}, out of ${total}. Press a node to go there.`,
      blanket: `${name} and its Markov blanket of ${others}: given these, the graph makes it independent of the rest.`,
      whole: `All ${total}. Zoom in for names, or press a node to narrow the view.`,
    }[scope];
    this.scopes.set(scope);
    this.status.replaceChildren(chosen || scope === "whole" ? words : `Narrowed to the well-connected ${words}`);
    const own = this.edgesAt[centre];
    const listed = scope === "whole" ? own : [...own, ...edges.filter((edge) => !own.includes(edge))];
    const told = (edge) => [this.nameOf(edge), ...edge.marks.filter((mark) => mark !== "size").map((mark) => MARKS[mark].label), edge.label].filter(Boolean).join(", ");
    this.surface.setAttribute("aria-label", `${words} ${listed.map(told).join("; ")}`);
    this.list.replaceChildren(el("option", { value: "" }, "Pick an edge"),
      ...listed.map((edge) => el("option", { value: edge.id, selected: edge.mark === "picked" ? "" : null }, this.nameOf(edge))));
    this.legend.replaceChildren(...legendOf(new Set([...edges, ...married].flatMap(({ marks }) => marks))),
      ...this.graph.remarks.map((words) => el("span", {}, words)));
  }

  // From afar, where no label is drawn, the chosen node still has its name.
  flagCentre(context) {
    const [scale, node] = [this.network.getScale(), this.graph && this.network.body.nodes[this.centre]];
    if (!node || node.options.font.size * scale >= LEAST_FONT) return;
    const { color, backgroundColor, fontFamily } = getComputedStyle(this.surface);
    context.save();
    context.translate(node.x, node.y - node.shape.height / 2);
    context.scale(1 / scale, 1 / scale);
    Object.assign(context, { font: `600 15px ${fontFamily}`, textAlign: "center", textBaseline: "bottom", lineWidth: 6, lineJoin: "round", strokeStyle: backgroundColor, fillStyle: color });
    context.strokeText(this.view.name, 0, -2);
    context.fillText(this.view.name, 0, -2);
    context.restore();
  }

  // vis-network's own `fit` leaves a tenth of the room empty, which would shrink labels that were laid out to fit.
  fit() {
    const { network, surface } = this;
    network.redraw();
    const boxes = network.body.nodeIndices.map((node) => network.getBoundingBox(node));
    if (!boxes.length || !surface.clientWidth || !surface.clientHeight) return;
    const [left, top] = ["left", "top"].map((side) => Math.min(...boxes.map((box) => box[side])));
    const [right, bottom] = ["right", "bottom"].map((side) => Math.max(...boxes.map((box) => box[side])));
    const [across, down] = [surface.clientWidth / (right - left), surface.clientHeight / (bottom - top)];
    const scale = Math.min(1, (this.view.scope === "whole" ? 0.95 : 1) * Math.min(across, down));
    network.moveTo({ position: { x: (left + right) / 2, y: (top + bottom) / 2 }, scale });
  }

  zoom(factor) {
    this.network.moveTo({ scale: clamp(this.network.getScale() * factor, 0.02, 4) });
  }

  press(event) {
    const [across, down] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [0, 0];
    const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
    if (event.ctrlKey || event.metaKey || !(across || down || factor)) return;
    event.preventDefault();
    if (factor) this.zoom(factor);
    else this.network.moveTo({ position: this.network.getViewPosition(), offset: { x: -60 * across, y: -60 * down } });
  }
}

// pyvis's nodes and edges, which are made for white paper, in the page's theme and font.
class Paint {
  constructor({ color, backgroundColor, outlineColor, fontFamily }, size) {
    Object.assign(this, { paper: backgroundColor, wash: outlineColor, font: { size, color, face: fontFamily } });
    this.dark = parseInt(backgroundColor.match(/\d+/)) < 128;
  }

  colour(light) {
    return this.dark ? (Object.values(MARKS).find((mark) => mark.light === light)?.dark ?? this.font.color) : light;
  }

  node({ title, ...node }, central, box) {
    const color = central ? { border: this.colour(MARKS.picked.light), background: this.dark ? "#173a52" : "#dcedf8" } : { border: this.colour(node.color.border), background: this.wash };
    const placed = box && { x: box.x, y: box.y, label: box.lines.join("\n"), shapeProperties: { ...node.shapeProperties, borderRadius: box.r } };
    const margin = box ? { top: box.pad, bottom: box.pad, left: 9, right: 9 } : { top: 11, bottom: 11, left: 8, right: 8 };
    return { ...node, color, margin, font: this.font, ...(central && { borderWidth: 3 }), ...placed };
  }

  edge(edge, bend) {
    const [light, { to }] = [edge.color.color, edge.arrows];
    const color = this.colour(light);
    const src = to.src?.replace(encodeURIComponent(light), encodeURIComponent(color)).replace("%23ffffff", encodeURIComponent(this.paper));
    return {
      ...edge, color: { color, highlight: color, hover: color }, arrows: { to: { ...to, scaleFactor: 0.8, ...(src && { src }) } },
      font: { ...this.font, size: this.font.size - 1, color: this.colour(edge.font.color), strokeWidth: 7, strokeColor: this.paper },
      smooth: { enabled: Boolean(bend), type: bend > 0 ? "curvedCW" : "curvedCCW", roundness: Math.abs(bend) },
    };
  }
}

function mount(root, first, send) {
  const outbox = new Outbox(send);
  let [data, shown, explorer] = [first, null, null];
  const update = (next) => {
    data = next;
    outbox.acknowledge(data.ack);
    if (!globalThis.vis || shown === (shown = data.graph.id)) return;
    const views = (globalThis.lwfExplorerViews ??= {});
    explorer ??= new Explorer(root, (views[data.key] ??= {}), data.picks && ((edge) => outbox.post({ edge })));
    explorer.setGraph(data.graph);
  };
  if (!globalThis.vis) addEventListener("lwf-vis-loaded", () => update(data), { once: true });
  update(first);
  return update;
}
