// A graph as SVG. An edge is [u, v, directed, mark, label], with nodes by number, and in a fitted model also
// [sign, width, hollow head]. `show` redraws only what changed.

const MOST_ROUTING = 200000; // edges times nodes, past which edges are left straight
const MOST_PARTING = 60; // edges, past which those at one node no longer keep apart
const MOST_LISTED = 20; // edges, past which a canvas's accessible name only counts them
const UNDER = ["plain", "faint", "absent"]; // the marks that are drawn under the others
const SQUARE = ["given", "moved"]; // the marks that are for nodes alone, and give them corners
const MOST_PLACING = 200; // badges, past which they no longer dodge one another

function colourOf(mark) {
  return `light-dark(${MARKS[mark].light}, ${MARKS[mark].dark})`;
}

function keyOf(u, v) {
  return u < v ? `${u} ${v}` : `${v} ${u}`;
}

class Canvas {
  // Canvases with the same `planned` edges bend each of them the same way, whichever of them they show.
  constructor({ margin = 8, clickable = false, title = "", blocks = [], planned = [] } = {}) {
    Object.assign(this, { margin, clickable, title, blocks, planned, nodes: [], boxes: [], edges: [], nodeMarks: {}, zoom: 1, view: null });
    this.drawn = new Map();
    this.bends = new Map();
    this.layers = { blocks: svg("g", { class: "blocks", "aria-hidden": "true" }), plain: svg("g"), marked: svg("g"), badges: svg("g"), nodes: svg("g") };
    this.svg = svg("svg", { role: "img", "aria-label": title || "A graph" }, ...Object.values(this.layers));
    this.scroller = el("div", { class: "scroller" }, this.svg);
    const zoomBy = (factor) => () => this.setZoom(clamp(this.zoom * factor, 1, 16));
    this.zoomer = el("div", { class: "zoomer", hidden: "" },
      button("+", zoomBy(2), { "aria-label": "Zoom in" }), button("−", zoomBy(0.5), { "aria-label": "Zoom out" }));
    this.element = el("div", { class: "canvas" }, this.scroller, this.zoomer);
    new ResizeObserver(() => this.layOut()).observe(this.element);
  }

  // With `keepView`, the scale stays as it is while every node still fits, so that nothing jumps during editing.
  setNodes(nodes, keepView = false) {
    this.nodes = nodes.map((node) => ({ ...node, lines: linesOf(node.label ?? node.name) }));
    this.edges = [];
    this.zoomer.hidden = nodes.length <= 30;
    this.layOut(keepView);
  }

  setZoom(zoom) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.scroller;
    const factor = zoom / this.zoom;
    this.zoom = zoom;
    this.scroller.classList.toggle("zoomed", zoom > 1);
    this.layOut();
    this.scroller.scrollTo((scrollLeft + clientWidth / 2) * factor - clientWidth / 2, (scrollTop + clientHeight / 2) * factor - clientHeight / 2);
  }

  layOut(keepView = false) {
    const [width, height] = [this.element.clientWidth * this.zoom, this.element.clientHeight * this.zoom];
    if (!width || !height || !this.nodes.length) return;
    const style = getComputedStyle(this.element);
    const family = style.fontFamily;
    this.scale = parseFloat(style.getPropertyValue("--px")) || 1;
    for (const node of this.nodes) {
      node.ems = Math.max(NODE_HEIGHT, ...node.lines.map((line) => widthInEms(line.trim(), family) + 0.9));
      node.tall = NODE_HEIGHT + LINE_HEIGHT * (node.lines.length - 1);
    }
    const boxesIn = ({ sx, sy, dx, dy, font }) =>
      this.nodes.map((n) => ({ x: n.x * sx + dx, y: n.y * sy + dy, w: (n.ems * font) / 2, h: (n.tall * font) / 2, r: (NODE_HEIGHT * font) / 2 }));
    const fits = (box) => box.x >= 0 && box.x <= width && box.y >= 0 && box.y <= height;
    if (!(keepView && this.view && boxesIn(this.view).every(fits))) this.view = fit(this.nodes, width, height, this.margin, this.scale);
    Object.assign(this, { width, height, boxes: boxesIn(this.view) });
    fill(this.svg, { width, height, "font-size": this.view.font }, []);
    this.layers.nodes.replaceChildren(...this.nodes.map((node, index) => this.nodeElement(node, index)));
    this.drawBlocks();
    for (const layer of ["plain", "marked", "badges"]) this.layers[layer].replaceChildren();
    this.drawn.clear();
    this.bends.clear();
    const planned = new Map(this.planned.map((edge) => [keyOf(edge[0], edge[1]), edge]).sort());
    if (planned.size <= MOST_PARTING) this.routeNew(planned);
    this.show(this.edges, this.nodeMarks);
  }

  // A numbered box round each block of nodes. All have one height.
  drawBlocks() {
    const span = (nodes, axis, half) => [-1, 1].map((side) => side * Math.max(...nodes.map((node) => side * this.boxes[node][axis] + this.boxes[node][half])));
    const [top, bottom] = span(this.blocks.flat(), "y", "h");
    this.layers.blocks.replaceChildren(...this.blocks.flatMap((nodes, number) => {
      const [left, right] = span(nodes, "x", "w");
      return [svg("rect", { x: left - 8, y: top - 20, width: right - left + 16, height: bottom - top + 28, rx: 4 }), svg("text", { x: left - 3, y: top - 6 }, number + 1)];
    }));
  }

  show(edges, nodeMarks = {}) {
    Object.assign(this, { edges, nodeMarks });
    if (!this.view || this.boxes.length !== this.nodes.length) return;
    const wanted = new Map(edges.map((edge) => [keyOf(edge[0], edge[1]), edge]));
    for (const [key, old] of this.drawn) {
      const edge = wanted.get(key);
      if (edge === old.edge || String(edge) === String(old.edge)) continue;
      old.element.remove();
      old.badge?.element.remove();
      this.drawn.delete(key);
    }
    this.routeNew(wanted);
    for (const [key, edge] of wanted) {
      if (this.drawn.has(key)) continue;
      const { element, badge } = this.drawEdge(edge, key);
      this.layers[UNDER.includes(edge[3]) ? "plain" : "marked"].append(element);
      if (badge) this.layers.badges.append(badge.element);
      this.drawn.set(key, { edge, element, badge });
    }
    this.svg.classList.toggle("crowded", edges.length > Math.max(40, 3 * this.nodes.length) || (this.view.font < 8 && this.layers.marked.children.length > 0));
    this.svg.setAttribute("aria-label", this.description());
    this.nodes.forEach((node, index) => this.markNode(index, nodeMarks[index] ?? node.mark ?? "plain"));
    this.onshow?.();
  }

  // Edges go round the nodes first, and then move apart, the curved ones first. One that has been drawn keeps its course.
  routeNew(wanted) {
    const { boxes, bends, width, height } = this;
    if (wanted.size * boxes.length > MOST_ROUTING) return;
    const all = [...wanted].map(([key, [u, v]]) => ({ key, a: boxes[Math.min(u, v)], b: boxes[Math.max(u, v)], bend: bends.get(key) }));
    const fresh = all.filter(({ bend }) => bend === undefined);
    for (const edge of fresh) edge.bend = route(edge.a, edge.b, boxes, width, height);
    for (const edge of fresh.sort((one, other) => Math.abs(other.bend) - Math.abs(one.bend))) {
      const others = all.length <= MOST_PARTING ? all.filter((other) => other !== edge) : [];
      if (crowding(edge, others)) edge.bend = route(edge.a, edge.b, boxes, width, height, others);
      bends.set(edge.key, edge.bend);
    }
  }

  nameOf([u, v, directed]) {
    return `${this.nodes[u].name} ${directed ? "→" : "–"} ${this.nodes[v].name}`;
  }

  description() {
    const counted = (items, noun) => `${items.length} ${noun}${items.length === 1 ? "" : "s"}`;
    const there = this.edges.filter((edge) => !["absent", "missing", "removed", "first"].includes(edge[3]));
    const listed = this.edges.length > MOST_LISTED ? [] : this.edges.map((edge) => this.nameOf(edge) + (MARKS[edge[3]].label && ` (${MARKS[edge[3]].label})`));
    return `${this.title && `${this.title}. `}A graph with ${counted(this.nodes, "node")} and ${counted(there, "edge")}${listed.length ? ": " : ""}${listed.join(", ")}`;
  }

  nodeElement(node, index) {
    const { x, y, w, h } = this.boxes[index];
    return svg("g", { class: "node", transform: `translate(${x} ${y})`, "data-node": index, "data-name": node.name },
      svg("title", {}, node.name), svg("rect", { x: -w, y: -h, width: 2 * w, height: 2 * h }),
      this.nodes.length <= 30 && svg("circle", { class: "reach", r: 22 }), // room for a finger
      ...node.lines.map((line, place) => svg("text", { y: `${(place - (node.lines.length - 1) / 2) * LINE_HEIGHT}em` }, line.trim())));
  }

  markNode(index, mark) {
    const element = this.layers.nodes.children[index];
    if (element.dataset.mark === mark) return;
    element.dataset.mark = mark;
    element.style.setProperty("--mark", colourOf(mark));
    element.children[1].setAttribute("rx", SQUARE.includes(mark) ? 2 : this.boxes[index].r);
  }

  drawEdge([u, v, directed, mark, label, sign, sized, weak], key) {
    const look = sign && mark === "plain" ? sign : mark; // as in Edge.look, in lwfcore/drawing/picture.py
    const { badge } = MARKS[look];
    const [width, dash] = [sized ?? MARKS[look].width, MARKS[sign && !MARKS[look].dash.length ? sign : look].dash];
    const scale = clamp(this.view.font / 17, 0.45, 1.1 * this.scale);
    const [low, high] = [this.boxes[Math.min(u, v)], this.boxes[Math.max(u, v)]];
    const shape = shapeOf(this.boxes[u], this.boxes[v], (this.bends.get(key) ?? 0) * (u < v ? 1 : -1), directed ? (11 + width * 1.5) * (sign ? Math.max(scale, Math.min(0.9, this.view.font / 12)) : scale) : 0);
    const text = [badge, label].filter(Boolean).join(" ");
    const name = this.nameOf([u, v, directed]);
    const shared = { style: `--mark: ${colourOf(look)}`, "data-edge": `${u} ${v}` };
    const element = svg("g", { class: "edge", "data-mark": mark, "data-name": name, "data-sign": sign || null, ...shared },
      this.clickable && svg("title", {}, name),
      this.clickable && svg("path", { class: "hit", d: shape.path }),
      svg("path", { class: "stroke", d: shape.path, "stroke-width": width * scale, "stroke-dasharray": dash.map((d) => d * scale).join(" ") || null }),
      Boolean(directed) && svg("path", { class: weak ? "head hollow" : "head", d: shape.head }));
    const size = Math.max(9, 13 * scale);
    // A fitted edge's figure would hide a short line between neighbours in a row, so it goes above.
    const short = sign && low.y === high.y && Math.abs(low.x - high.x) - low.w - high.w < size * (0.68 * text.length + 2.5);
    const spots = short ? [[(low.x + high.x + Math.sign(high.x - low.x) * (low.w - high.w)) / 2, low.y + (low.y < 3 * size ? 1.3 : -1.3) * size]] : shape.spots;
    const beside = (sign ? [-1.4, 1.4] : []).flatMap((down) => [0, 1, -1, 2, -2].map((across) => [spots[0][0] + across * size, spots[0][1] + down * size]));
    return { element, badge: text ? this.drawBadge(text, [...spots, ...beside], size, shared) : null };
  }

  // A badge takes the first place on its edge that no other badge has, and that no node hides if there is one.
  drawBadge(text, spots, size, attributes) {
    const [w, h] = [Math.max(0.7 * size, 0.34 * size * (text.length + 0.6)), 0.7 * size];
    const others = this.layers.badges.children.length < MOST_PLACING ? [...this.drawn.values()].flatMap(({ badge }) => badge ?? []) : [];
    const free = ([x, y]) => others.every((other) => Math.abs(other.x - x) > other.w + w || Math.abs(other.y - y) > 2 * h);
    const seen = ([x, y]) => this.boxes.every((box) => [h - w, 0, w - h].every((dx) => outside(box, x + dx, y) > h - 2));
    const [x, y] = spots.find((spot) => free(spot) && seen(spot)) ?? spots.find(free) ?? spots[0];
    const element = svg("g", { class: "badge", transform: `translate(${x} ${y})`, "font-size": size, ...attributes },
      svg("rect", { x: -w, y: -h, width: 2 * w, height: 2 * h, rx: h }), svg("text", {}, text));
    return { element, x, y, w };
  }

  // What a pointer event is on: {node}, {edge: [u, v]} or {}.
  targetOf(event) {
    const target = event.clientX !== undefined && event.target.matches(".hit") ? this.nearestHit(event) : event.target;
    const { node, edge } = target.closest("[data-node], [data-edge]")?.dataset ?? {};
    if (node !== undefined) return { node: Number(node) };
    return edge ? { edge: edge.split(" ").map(Number) } : {};
  }

  // The bands in which edges can be hit overlap, above all for a finger.
  nearestHit({ target, clientX, clientY }) {
    const { left, top } = this.svg.getBoundingClientRect();
    const away = (path) => {
      const points = Array.from({ length: Math.ceil(path.getTotalLength() / 3) + 1 }, (_, step) => path.getPointAtLength(3 * step));
      return Math.min(...points.map(({ x, y }) => Math.hypot(left + x - clientX, top + y - clientY)));
    };
    const hits = this.svg.getRootNode().elementsFromPoint(clientX, clientY).filter((each) => each.matches(".hit"));
    return hits.map((hit) => [away(hit), hit]).sort((a, b) => a[0] - b[0])[0]?.[1] ?? target;
  }
}

function legendOf(marks) {
  const sample = (mark) => {
    const { width, dash, badge, hollow } = MARKS[mark];
    if (SQUARE.includes(mark)) return svg("g", { class: "node", "data-mark": mark }, svg("rect", { x: 14, y: 2, width: 14, height: 14, rx: 1 }));
    return svg("g", { class: "edge" },
      svg("path", { class: "stroke", d: "M0 9H36", "stroke-width": mark === "size" ? width : Math.min(width, 4), "stroke-dasharray": dash.map((d) => d * 0.7).join(" ") || null }),
      hollow && svg("path", { class: "head hollow", d: "M35 9L22 14.5V3.5Z" }),
      Boolean(badge) && svg("g", { class: "badge", transform: "translate(18 9)", "font-size": 11 },
        svg("rect", { x: -7.5, y: -7.5, width: 15, height: 15, rx: 7.5 }), svg("text", {}, badge)));
  };
  return Object.keys(MARKS).filter((mark) => marks.has(mark) && MARKS[mark].label).map((mark) =>
    el("span", {}, svg("svg", { width: 36, height: 18, "aria-hidden": "true", style: `--mark: ${colourOf(mark)}` }, sample(mark)), MARKS[mark].label));
}
