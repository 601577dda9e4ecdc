// A list whose rows can be picked: the lab's differences, the links of a cascade, or the rows of a heat map.
// It is one tab stop, with ↑ and ↓ inside. A row is {text, note, tone, strip, id}; a strip is runs of [kind, length].

function stripOf(runs) {
  return el("span", { class: "strip", "aria-hidden": "true" }, ...runs.map(([kind, length]) => el("i", { class: kind, style: `flex-grow: ${length}` })));
}

// Keeps an edge, a short set, or "order 1", on one line.
function unbroken(text) {
  return text.replace(/\{[^{}]{1,14}\}/g, (set) => set.replaceAll(" ", "\u00a0")).replace(/ ([→←–⊥]) /g, "\u00a0$1\u00a0").replace(/order (\d)/g, "order\u00a0$1");
}

function mount(root, first, send) {
  const outbox = new Outbox(send);
  const [list, key] = [el("ol", { onkeydown: walk }), el("div", { class: "legend" })];
  let shown = null;
  const head = el("div", { class: "columns" });
  root.replaceChildren(head, list, key);
  const rows = () => [...list.querySelectorAll("button")];

  function walk(event) {
    const from = rows().indexOf(event.target);
    const to = { ArrowUp: from - 1, ArrowDown: from + 1, Home: 0, End: rows().length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    rows()[to]?.focus();
  }

  const mark = (chosen) => rows().forEach((row, index) => {
    row.tabIndex = index === (chosen ?? 0) ? 0 : -1;
    if (chosen !== null) row.setAttribute("aria-current", index === chosen);
  });

  const rowOf = ({ text, note, tone, strip, id }, index, data) => {
    const parts = [el("span", { class: "text" }, unbroken(text)), strip && stripOf(strip), note && el("small", {}, note)];
    const pick = () => (data.chosen !== null && mark(index), outbox.post({ row: id }));
    return el("li", { class: tone }, data.hint && id !== null ? el("button", { type: "button", class: "row", title: data.hint, onclick: pick }, ...parts) : el("div", { class: "row" }, ...parts));
  };

  const update = (data) => {
    outbox.acknowledge(data.ack);
    head.replaceChildren(...data.columns.map((title) => el("span", {}, title)));
    if (shown !== (shown = JSON.stringify([data.rows, data.hint]))) {
      const focused = rows().findIndex((row) => row.matches(":focus"));
      fill(list, { class: data.look, "aria-label": data.label }, []);
      list.replaceChildren(...data.rows.map((row, index) => rowOf(row, index, data)));
      key.replaceChildren(...Object.entries(data.legend).map(([kind, words]) => el("span", {}, stripOf([[kind, 1]]), words)));
      rows()[focused]?.focus();
    }
    if (outbox.waiting.length) return;
    mark(data.chosen);
    const row = rows()[data.chosen];
    if (row && (row.offsetTop < list.scrollTop || row.offsetTop + row.offsetHeight > list.scrollTop + list.clientHeight)) list.scrollTop = row.offsetTop - 30;
  };
  update(first);
  return update;
}
