// A small map of a large graph, without names: where its differences are, and which nodes are in close-up.

function mount(root, first) {
  const update = ({ points, edges, differences, near, label }) => {
    const reach = (axis) => [Math.min(...points.map((point) => point[axis])), Math.max(...points.map((point) => point[axis]))];
    const [[left, right], [top, bottom]] = [reach(0), reach(1)];
    const at = points.map(([x, y]) => [6 + (228 * (x - left)) / (right - left || 1), 6 + (128 * (y - top)) / (bottom - top || 1)]);
    const lines = (pairs, style) => svg("path", { d: pairs.map(([u, v]) => `M${at[u]}L${at[v]}`).join(""), style: `fill: none; ${style}` });
    const dots = (nodes, style) => lines(nodes.map((node) => [node, node]), `stroke-linecap: round; ${style}`);
    root.replaceChildren(svg("svg", { viewBox: "0 0 240 140", role: "img", "aria-label": label, style: "flex: 1; min-height: 0; border: 1px solid var(--rule); border-radius: 9px" },
      lines(edges, "stroke: var(--rule); stroke-width: 0.7"), dots([...at.keys()], "stroke: var(--quiet); stroke-width: 1.8"),
      lines(differences, `stroke: light-dark(${MARKS.differs.light}, ${MARKS.differs.dark}); stroke-width: 1.4`),
      dots(near, "stroke: var(--accent); stroke-width: 7")), el("div", { class: "legend" }, label));
  };
  update(first);
  return update;
}
