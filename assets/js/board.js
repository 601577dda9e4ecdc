// Pictures in a grid, with one legend. A click on a panel, a node or an edge can be sent to the server.

function panelOf(panel, index, data, outbox) {
  const canvas = new Canvas({ clickable: data.clicks === "edge" });
  const { nodes, edges } = panel.picture;
  canvas.setNodes(nodes);
  canvas.show(edges);
  const onclick = (event) => {
    if (event.target.closest(".zoomer")) return;
    const { node, edge } = canvas.targetOf(event);
    if (data.clicks === "panel") outbox.post({ panel: index });
    if (data.clicks === "node" && node !== undefined) outbox.post({ panel: index, node: nodes[node].name });
    if (data.clicks === "edge" && edge) outbox.post({ panel: index, edge: edge.map((end) => nodes[end].name) });
  };
  const pressable = data.clicks === "panel";
  const onkeydown = (event) => pressable && event.key === "Enter" && outbox.post({ panel: index });
  return el("figure", { class: "panel", onclick, onkeydown, tabindex: pressable ? 0 : null, role: pressable ? "button" : null },
    Boolean(panel.title) && el("figcaption", {}, el("b", { title: panel.title }, panel.title), el("span", { title: panel.note }, panel.note)),
    canvas.element);
}

function mount(root, first, send) {
  const outbox = new Outbox(send);
  let shown = null;
  const update = (data) => {
    outbox.acknowledge(data.ack);
    if (shown === (shown = JSON.stringify([data.panels, data.columns]))) return;
    const marks = new Set(data.panels.flatMap(({ picture }) => picture.marks));
    if (data.panels.some(({ picture }) => picture.nodes.some((node) => node.mark === "given"))) marks.add("given");
    const legend = legendOf(marks);
    const rows = `${data.panels[0].heading ? "auto " : ""}minmax(0, 1fr)`;
    root.replaceChildren(
      el("div", { class: "panels", "data-clicks": data.clicks, "data-stacked": data.stacked, style: `--columns: ${data.columns}; grid-auto-rows: ${rows}` },
        ...data.panels.flatMap((panel, index) => [
          Boolean(panel.heading) && el("div", { class: "heading" }, el("b", {}, panel.heading[0]), " ", panel.heading[1]),
          panelOf(panel, index, data, outbox),
        ])),
      el("div", { class: "legend", hidden: legend.length || data.clicks ? null : "" }, ...legend));
  };
  update(first);
  return update;
}
