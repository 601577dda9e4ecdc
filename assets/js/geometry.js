// Where nodes and edges go on screen. Positions stretch to fill the box, while labels keep a readable size.

const LINE_LENGTH = 18;
const NODE_HEIGHT = 1.9; // in ems, for a label of one line
const LINE_HEIGHT = 1.15;
const BENDS = [0, 0.12, -0.12, 0.18, -0.18, 0.24, -0.24, 0.32, -0.32, 0.4, -0.4, 0.6, -0.6, 0.85, -0.85];
const LEAST_ANGLE = 0.4; // in radians, between a curved edge and any other at the same node
const ruler = document.createElement("canvas").getContext("2d");

// A name in up to four lines. One that is longer still loses its middle, since like names tend to differ at the end.
function linesOf(name) {
  const lines = name.replace(/\s+/g, " ").match(new RegExp(`.{1,${LINE_LENGTH}}(?:$|(?<=[ _.-])|(?= ))|.{${LINE_LENGTH}}`, "gu")) ?? [name];
  return lines.length <= 4 ? lines : [lines[0], lines[1], `${lines[2]}…`, [...name].slice(-LINE_LENGTH).join("")];
}

function widthInEms(text, family) {
  ruler.font = `600 20px ${family}`;
  return ruler.measureText(text).width / 20;
}

// The scale and offset that fit the nodes in a box, and the largest font at which none of them touch.
function fit(nodes, width, height, margin = 8, scale = 1) {
  const range = (axis) => [Math.min(...nodes.map((n) => n[axis])), Math.max(...nodes.map((n) => n[axis]))];
  const [[left, right], [top, bottom]] = [range("x"), range("y")];
  const overhang = (edge) => Math.max(...nodes.filter((n) => Math.abs(n.x - edge) <= (right - left) / 8).map((n) => n.ems));
  const [before, after] = [overhang(left) / 2, overhang(right) / 2];
  let view = { font: clamp(Math.min(width, height) / 14, 12 * scale, 21 * scale) };
  for (let round = 0; round < 3; round++) {
    const font = view.font;
    const across = Math.max(1, width - 2 * margin - (before + after) * font) / Math.max(1, right - left);
    const down = Math.max(1, height - 2 * margin - Math.max(...nodes.map((n) => n.tall)) * font) / Math.max(1, bottom - top);
    const [sx, sy] = [Math.min(across, down * 1.7, 2.2 * scale), Math.min(down, across * 1.5, 2 * scale)];
    const dx = (width - (left + right) * sx + (before - after) * font) / 2;
    view = { sx, sy, dx, dy: (height - (top + bottom) * sy) / 2 };
    view.font = clamp(roomyFont(nodes, sx, sy), nodes.length > 40 ? 5 : 8, font);
  }
  return view;
}

function roomyFont(nodes, sx, sy) {
  let font = Infinity;
  const gap = nodes.length > 40 ? 0.2 : 1;
  nodes.forEach((a, index) => {
    for (let other = 0; other < index; other++) {
      const b = nodes[other];
      const across = (Math.abs(a.x - b.x) * sx) / ((a.ems + b.ems) / 2 + gap);
      font = Math.min(font, Math.max(across, (Math.abs(a.y - b.y) * sy) / ((a.tall + b.tall) / 2 + gap)));
    }
  });
  return font;
}

// How far a point is outside a node's rounded box: {x, y, w, h, r}, with half its width and height, and its corners' radius.
function outside(box, x, y) {
  return Math.hypot(Math.max(0, Math.abs(x - box.x) - box.w + box.r), Math.max(0, Math.abs(y - box.y) - box.h + box.r)) - box.r;
}

function curveOf(a, b, bend) {
  const control = [(a.x + b.x) / 2 + (b.y - a.y) * bend, (a.y + b.y) / 2 - (b.x - a.x) * bend];
  const blend = (s, t, from, via, to) => (1 - s) * (1 - t) * from + (s + t - 2 * s * t) * via + s * t * to;
  return (s, t = s) => [blend(s, t, a.x, control[0], b.x), blend(s, t, a.y, control[1], b.y)];
}

// The direction in which an edge {a, b, bend} leaves one of its ends.
function headingAt(end, { a, b, bend }) {
  const [x, y] = curveOf(a, b, bend)(end === a ? 0.15 : 0.85);
  return Math.atan2(y - end.y, x - end.x);
}

// By how much an edge comes too close to those that share a node with it. Two straight ones never run together.
function crowding(edge, others) {
  let total = 0;
  for (const other of others) {
    const end = [edge.a, edge.b].find((box) => box === other.a || box === other.b);
    if (!end || !(edge.bend || other.bend)) continue;
    total += Math.max(0, LEAST_ANGLE - Math.acos(Math.cos(headingAt(end, edge) - headingAt(end, other))));
  }
  return total;
}

// The gentlest curve from a to b that clears the other nodes and edges and stays in the box, or else the one that hits least.
function route(a, b, boxes, width, height, others = []) {
  const reach = Math.hypot(b.x - a.x, b.y - a.y) / 2;
  const [mx, my] = [(a.x + b.x) / 2, (a.y + b.y) / 2];
  const near = boxes.filter((box) => box !== a && box !== b && outside(box, mx, my) < reach + 4);
  const samples = clamp(Math.ceil((2 * reach) / a.r), 8, 60);
  let best = { cost: Infinity };
  for (const bend of BENDS) {
    const curve = curveOf(a, b, bend);
    let cost = Math.abs(bend) * 6 + crowding({ a, b, bend }, others) * 12;
    for (let step = 1; step < samples && cost < best.cost; step++) {
      const [x, y] = curve(step / samples);
      for (const box of near) cost += Math.max(0, 0.6 * box.r - outside(box, x, y));
      if (x < 4 || y < 4 || x > width - 4 || y > height - 4) cost += 20;
    }
    if (cost < best.cost - 1e-6) best = { cost, bend }; // rounding must not choose between mirror images
  }
  return best.bend;
}

// An edge's path, cut at the nodes' borders, with its arrowhead and the places where its badge may go, best first.
function shapeOf(a, b, bend, headSize) {
  const curve = curveOf(a, b, bend);
  const leaving = (box, from, to, gap) => {
    for (let round = 0; round < 12; round++) {
      const middle = (from + to) / 2;
      if (outside(box, ...curve(middle)) < gap) from = middle;
      else to = middle;
    }
    return to;
  };
  const [start, tip] = [leaving(a, 0, 1, 0), leaving(b, 1, 0, headSize ? 1 : 0)];
  const [x, y] = curve(tip);
  const end = leaving({ x, y, w: 0, h: 0, r: 0 }, tip, start, headSize * 0.8);
  const point = (pair) => pair.map((value) => value.toFixed(1)).join(" ");
  const path = `M${point(curve(start))}Q${point(curve(start, end))} ${point(curve(end))}`;
  const shape = { path, head: "", spots: [0.45, 0.6, 0.32, 0.72, 0.2].map((t) => curve(start + (end - start) * t)) };
  if (!headSize) return shape;
  const [bx, by] = curve(end);
  const scale = headSize / (Math.hypot(x - bx, y - by) || 1);
  const [ux, uy] = [(x - bx) * scale, (y - by) * scale];
  const wing = (side) => point([x - ux + side * uy * 0.42, y - uy - side * ux * 0.42]);
  return { ...shape, head: `M${point([x, y])}L${wing(1)}L${wing(-1)}Z` };
}
