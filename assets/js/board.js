// Pictures in a grid, with one legend. A panel, a node or an edge can be picked, by pointer or by key, and sent to the server.

const CHOSEN = ["given", "picked"];

function panelOf(panel, index, { clicks, panels }, outbox) {
  const { nodes, edges, blocks } = panel.picture;
  const places = ({ picture }) => String(picture.nodes.map(({ name, x, y }) => [name, x, y]));
  const planned = panels.filter((other) => places(other) === places(panel)).flatMap(({ picture }) => picture.edges);
  const canvas = new Canvas({ clickable: clicks === "edge", title: panel.title, blocks, planned, margin: blocks ? 22 : undefined });
  const pick = ({ node, edge }) => {
    if (clicks === "panel") outbox.post({ panel: index });
    if (clicks === "node" && node !== undefined) outbox.post({ panel: index, node: nodes[node].name });
    if (clicks === "edge" && edge) outbox.post({ panel: index, edge: edge.map((end) => nodes[end].name) });
  };
  const walkable = clicks === "node" || (clicks === "edge" && edges.length > 0);
  const cursor = walkable ? new Cursor(canvas, { kinds: [clicks], pick, chosen: (mark) => CHOSEN.includes(mark) }) : null;
  canvas.setNodes(nodes);
  canvas.show(edges);
  if (clicks === "panel") {
    const onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      pick({});
    };
    fill(canvas.svg, { role: "button", tabindex: 0, onkeydown }, []);
  }
  const onclick = (event) => event.target.closest(".zoomer") || pick(canvas.targetOf(event));
  const element = el("figure", { class: "panel", onclick },
    Boolean(panel.title) && el("figcaption", {}, el("b", { title: panel.title }, panel.title), el("span", { title: panel.note }, panel.note)),
    canvas.element, walkable && el("div", { class: "keys", "aria-hidden": "true" }, CURSOR_KEYS));
  return { element, canvas, cursor };
}

function mount(root, first, send) {
  const outbox = new Outbox(send);
  let shown = null;
  let panels = [];
  const update = (data) => {
    outbox.acknowledge(data.ack);
    if (shown === (shown = JSON.stringify([data.panels, data.columns, data.clicks]))) return;
    const marks = new Set(data.panels.flatMap(({ picture }) => picture.marks));
    if (data.panels.some(({ picture }) => picture.nodes.some((node) => node.mark === "given"))) marks.add("given");
    const remarks = new Set(data.panels.flatMap(({ picture }) => picture.remarks));
    const legend = [...legendOf(marks), ...[...remarks].map((words) => el("span", {}, words))];
    const rows = `${data.panels[0].heading ? "auto " : ""}minmax(0, 1fr)`;
    const bulkOf = ({ nodes }) => nodes.reduce((sum, { name }) => sum + (name.length > 4 ? 2 : 1), 0); // a word needs more room than a letter
    const bulk = Math.max(...data.panels.map(({ picture }) => bulkOf(picture)));
    const focused = panels.findIndex(({ canvas }) => canvas.svg.matches(":focus"));
    const before = panels;
    panels = data.panels.map((panel, index) => panelOf(panel, index, data, outbox));
    panels.forEach(({ cursor }, index) => cursor && before[index]?.cursor && (cursor.at = before[index].cursor.at));
    root.replaceChildren(
      el("div", { class: "panels", "data-clicks": data.clicks, "data-stacked": data.stacked, style: `--columns: ${data.columns}; --rows: ${rows}; --bulk: ${bulk}` },
        ...data.panels.flatMap(({ heading }, index) => [
          Boolean(heading) && el("div", { class: "heading" }, el("b", {}, heading[0]), " ", heading[1]),
          panels[index].element,
        ])),
      el("div", { class: "legend", hidden: legend.length || data.clicks ? null : "" }, ...legend));
    panels[focused]?.canvas.svg.focus({ preventScroll: true });
  };
  update(first);
  return update;
}
