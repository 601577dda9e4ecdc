// The player's close-up of a step in a large graph: the pair in the middle, and round it the set and the nearest neighbours.

const MOST_WHOLE = 20; // nodes, past which the player opens on close-ups; as in lwfcore/drawing/explorer.py
const MOST_CHANGED = 4; // edges, past which a step with no pair is about the whole graph
const CLOSE_FONT = 14;

class CloseUp {
  constructor(nodes) {
    this.nodes = nodes;
    this.canvas = new Canvas({ title: "A close-up of the step" });
    this.element = this.canvas.element;
    this.element.classList.add("close");
    this.note = el("span", { class: "beyond" });
    new ResizeObserver(() => this.step && this.show(...this.step)).observe(this.element);
  }

  // The nodes that a frame is about, with its pair first, or none if it is about the whole graph.
  static subjectOf({ pair, given = [], lit = [], changes = [] }) {
    const edges = [...lit, ...changes];
    const ends = edges.length > MOST_CHANGED && !pair ? [] : edges.flatMap(([u, v]) => [u, v]);
    return [...new Set([...(pair ?? []), ...ends, ...(pair ? given : [])])];
  }

  show(subject, edges, nodeMarks, isAhead) {
    this.step = [subject, edges, nodeMarks, isAhead];
    const [u, v] = subject;
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!width) return;
    const others = (end) => edges.flatMap(([a, b]) => (a === end ? b : b === end ? a : [])).filter((node) => !subject.includes(node)).sort((a, b) => a - b);
    const sides = [others(u), others(v)];
    const inTurn = new Set(Array.from({ length: Math.max(sides[0].length, sides[1].length) }, (_, place) => sides.flatMap((side) => side[place] ?? [])).flat());
    const { pair, seats } = this.seating([...subject, ...[...inTurn].slice(0, 12)], subject.length - 2, width, height);
    const places = new Map([[u, pair[0]], [v, pair[1]]]);
    const seat = (node, [x, y]) => {
      const away = seats.map((each) => Math.hypot(each[0] - x, each[1] - y));
      if (seats.length) places.set(node, seats.splice(away.indexOf(Math.min(...away)), 1)[0]);
    };
    for (const node of subject.slice(2)) seat(node, [0, nodeMarks[node] === "given" ? -height / 2 : height / 2]);
    for (const node of inTurn) seat(node, [(sides[1].includes(node) - sides[0].includes(node)) * width, 1]);
    this.draw(places, edges.filter(([a, b, , mark]) => mark !== "plain" || [a, b].some((end) => end === u || end === v)), nodeMarks);
    const beyond = inTurn.size + subject.length - places.size;
    const notes = [isAhead && "A close-up of the next pair", beyond && `${beyond} more neighbour${beyond > 1 ? "s" : ""} not shown`];
    this.note.textContent = notes.filter(Boolean).join("; ");
  }

  // A row above the pair and a row below, a column on each side if there is room, and more rows if the `needed` ones overflow.
  seating(nodes, needed, width, height) {
    const [family, font] = [getComputedStyle(this.element).fontFamily, CLOSE_FONT * (this.canvas.scale ?? 1)];
    const labels = nodes.map((node) => linesOf(this.nodes[node].name));
    const wide = font * (Math.max(1, ...labels.flat().map((line) => widthInEms(line.trim(), family))) + 2);
    const tall = font * (NODE_HEIGHT + 1 + LINE_HEIGHT * (Math.max(...labels.map(({ length }) => length)) - 1));
    const [right, bottom] = [Math.max(wide, width - wide) / 2, Math.max(tall, (height - tall) / 2)];
    const columns = clamp(Math.floor(width / wide), 2, Math.max(4, Math.ceil(needed / 2)));
    const sided = width >= 5.5 * wide;
    const reach = sided ? 0.7 * right : right;
    const layers = Math.max(1, Math.ceil((needed - (sided ? 2 : 0)) / (2 * columns)));
    const row = (y) => Array.from({ length: columns }, (_, column) => [reach * ((2 * column) / (columns - 1) - 1), y]);
    const rows = Array.from({ length: layers }, (_, layer) => (bottom * (layer + 1)) / layers).flatMap((y) => [...row(-y), ...row(y)]);
    const beside = !sided ? [] : (bottom >= 2 * tall ? [-0.35, 0.35] : [0]).flatMap((y) => [[-right, y * bottom], [right, y * bottom]]);
    const apart = Math.min(right, Math.max(0.33 * right, wide / 2 + 25));
    return { pair: [[-apart, 0], [apart, 0]], seats: [...rows, ...beside] };
  }

  draw(places, edges, nodeMarks) {
    const nodes = [...places.keys()];
    const shown = edges.filter(([a, b]) => places.has(a) && places.has(b));
    if (this.laid !== (this.laid = String([...places]))) this.canvas.setNodes([...places].map(([node, [x, y]]) => ({ name: this.nodes[node].name, x, y })));
    this.canvas.show(shown.map(([a, b, ...rest]) => [nodes.indexOf(a), nodes.indexOf(b), ...rest]), nodes.map((node) => nodeMarks[node]));
  }
}
