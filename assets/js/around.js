// A few nodes laid out afresh round the first of them, in pixels, so that their names can be read.

const MOST_ROUTED = 80; // nodes, past which edges are left straight

function arrangeAround([centre, ...others], names, width, height, font, family) {
  const letters = Math.max(8, Math.floor((width / 3 - 50) / (0.5 * font)));
  const boxOf = (node) => {
    const lines = wrapped(names[node], letters);
    const pad = lines.length > 1 || others.length > 16 ? 5 : 9;
    const [w, h] = [Math.max(11, ...lines.map((line) => (widthInEms(line, family) * font) / 2)) + 9, (lines.length * font) / 2 + pad];
    return { x: width / 2, y: height / 2, w, h, r: Math.min(h, 16), pad, lines };
  };
  const boxes = new Map([centre, ...others].map((node) => [node, boxOf(node)]));
  const [all, ring] = [[...boxes.values()], others.map((node) => boxes.get(node))];
  const [w, h] = ["w", "h"].map((half) => Math.max(...all.map((box) => box[half])) + 3);
  const places = ring.length <= 2 * Math.floor(height / (2 * h)) ? onArcs(ring.length, width / 2 - w - 14, height / 2 - h - 14, w) : onGrid(ring.length, 2 * w + 16, 2 * h + 16, width / height);
  ring.forEach((box, place) => ((box.x += places[place][0]), (box.y += places[place][1])));
  return { boxes, bendOf: ({ from, to }) => (all.length > MOST_ROUTED ? 0 : route(boxes.get(from), boxes.get(to), all, width, height)) };
}

// A name in lines of so many letters. One of over four lines loses its middle.
function wrapped(name, letters) {
  const lines = name.replace(/\s+/g, " ").match(new RegExp(`.{1,${letters}}(?:$|(?<=[ _.-])|(?= ))|.{${letters}}`, "gu")) ?? [name];
  return (lines.length <= 4 ? lines : [lines[0], lines[1], `${lines[2]}…`, [...name].slice(-letters).join("")]).map((line) => line.trim());
}

// Down an arc on the left, and then down one on the right. Each node has a row to itself, however wide its name.
function onArcs(count, across, down, halfWidth) {
  const arc = (side, length) => Array.from({ length }, (_, place) => {
    const y = length > 1 ? ((2 * place) / (length - 1) - 1) * Math.min(1, length / 4) : 0;
    const far = Math.min(across, 1.2 * down + 2 * halfWidth);
    return [side * Math.max(Math.min(far, 2 * halfWidth), far * Math.sqrt(1 - 0.7 * y * y)), y * down];
  });
  return [...arc(-1, Math.ceil(count / 2)), ...arc(1, Math.floor(count / 2))];
}

// The cells of a brick wall that are nearest to its middle, in a box of the given shape.
function onGrid(count, cellWidth, cellHeight, aspect) {
  const reach = Math.ceil(Math.sqrt((count * cellWidth) / cellHeight)) + 1;
  const steps = Array.from({ length: 2 * reach + 1 }, (_, step) => step - reach);
  const away = ([x, y]) => Math.max(Math.abs(x) + cellWidth / 2, (Math.abs(y) + cellHeight / 2) * aspect);
  const cells = steps.flatMap((row) => steps.map((column) => [(column + (row & 1) / 2) * cellWidth, row * cellHeight]));
  return cells.filter(([x, y]) => x || y).sort((a, b) => away(a) - away(b)).slice(0, count);
}
