// One film on screen: its sentence, graph and table, kept in step by applying or undoing each frame's changes.

const VIEWS = { paper: 1, folded: 2, unfolded: 4 }; // as in lwfcore/player/frames.py
const ASKED = 8; // in "predict first", a frame with a question is a step of every view

class Track {
  constructor(film, { nodes, truePattern }, onpick) {
    Object.assign(this, { film, nodes, truePattern, onpick });
    this.frames = film.sections.flatMap((section) => section.frames.map((frame) => Object.assign(frame, { section })));
    this.frames.forEach((frame, index) => Object.assign(frame, { index, views: frame.views | (frame.question ? ASKED : 0) }));
    const complete = () => nodes.flatMap((_, v) => Array.from({ length: v }, (_, u) => [u, v, 0, "plain"]));
    this.edges = new Map((film.start ?? complete()).map((edge) => [keyOf(edge[0], edge[1]), edge]));
    this.rehearse();
    this.canvas = new Canvas({ planned: film.start || nodes.length > MOST_WHOLE ? [] : complete() });
    this.canvas.setNodes(nodes);
    this.closeUp = nodes.length > MOST_WHOLE && new CloseUp(nodes);
    this.graphs = el("div", { class: "graphs" }, el("figure", {}, el("figcaption", {}, "The result"), this.canvas.element, this.closeUp.element, this.closeUp.note));
    this.table = new Table(film.title, onpick);
    this.listing = el("div", { class: "listing", "data-title": film.title }, this.table.element);
    this.sentence = el("div", { class: "sentence", "aria-live": "polite" });
    this.caption = el("b");
  }

  // Plays the film once, to note what each change replaces and which edges each section starts with.
  rehearse() {
    this.applied = -1;
    for (const frame of this.frames) {
      frame.section.edgesAtStart ??= [...this.edges.values()];
      frame.undo = (frame.changes ?? []).map(([u, v]) => this.edges.get(keyOf(u, v)) ?? [u, v, 0, "removed"]);
      this.advanceTo(frame.index);
    }
  }

  advanceTo(index) {
    const apply = (edge) => (edge[3] === "removed" ? this.edges.delete(keyOf(edge[0], edge[1])) : this.edges.set(keyOf(edge[0], edge[1]), edge));
    while (this.applied < index) this.frames[++this.applied].changes?.forEach(apply);
    while (this.applied > index) this.frames[this.applied--].undo.forEach(apply);
  }

  // With `asking`, the frame's pair and set are shown, but nothing that gives its outcome away.
  show(index, view, { asking = false, hideLater = false, close = false } = {}) {
    const frame = this.frames[index];
    this.advanceTo(asking ? index - 1 : index);
    const edges = new Map(this.edges);
    const light = (edge) => edges.set(keyOf(edge[0], edge[1]), edge);
    const focus = frame.pair && (frame.lit?.[0] ?? frame.pair);
    const tested = focus && this.edges.get(keyOf(focus[0], focus[1]));
    if (tested) light(tested.with(3, "test"));
    if (!asking && (frame.pair || frame.row)) frame.changes?.forEach(light);
    if (!asking) frame.lit?.forEach(light);
    const marked = (nodes, mark) => (nodes ?? []).map((node) => [node, mark]);
    this.nodeMarks = Object.fromEntries([...marked(frame.given, "given"), ...marked(frame.moved, "moved"), ...marked(frame.pair, "test")]);
    const subject = CloseUp.subjectOf(asking ? { pair: frame.pair, given: frame.given, lit: focus && [focus] } : frame);
    this.draw([...edges.values()], !close ? [] : subject.length ? subject : this.nextPair(frame), !subject.length);
    this.sentence.replaceChildren(el("span", {}, frame.sentence));
    if (frame.wrong) this.sentence.append(" ", el("span", { class: "wrong" }, `⚠ A wrong judgment. ${frame.wrong}`));
    this.setEnded(frame.section);
    this.listRows(frame.section.key === "start" ? this.film.sections[1] : frame.section, view);
    this.table.point(asking ? index - 1 : index, hideLater);
  }

  // Until the skeleton is found, a large graph is too tangled to read whole. So a step with no pair shows the next one.
  nextPair({ index, section }) {
    const early = this.closeUp && (section.key === "start" || section.paper_columns.length > 0 || section.key.startsWith("level"));
    return (early && this.frames.find((frame) => frame.index > index && frame.pair)?.pair) || [];
  }

  // A close-up of these nodes, or with none the whole graph.
  draw(edges, subject, isAhead) {
    const close = (this.canvas.element.hidden = Boolean(this.closeUp) && subject.length > 1);
    if (this.closeUp) this.closeUp.element.hidden = this.closeUp.note.hidden = !close;
    if (close) this.closeUp.show(subject, edges, this.nodeMarks, isAhead);
    else this.canvas.show(edges, this.nodeMarks);
  }

  // At the end, the true pattern stands beside the result, and the summary takes the table's place.
  setEnded(section) {
    const ended = section.key === "summary";
    if (ended === Boolean(this.ended)) return;
    this.ended = this.table.element.hidden = ended;
    this.summary ??= summaryOf(section, this.onpick);
    if (this.truePattern && !this.beside) {
      const canvas = new Canvas({ planned: this.canvas.planned });
      canvas.setNodes(this.nodes);
      canvas.show(this.truePattern);
      this.beside = el("figure", {}, el("figcaption", {}, "The truth"), canvas.element);
    }
    if (ended) this.listing.append(this.summary), this.graphs.append(this.beside ?? "");
    else this.summary.remove(), this.beside?.remove();
  }

  // The marks that a frame's section uses, for the legend.
  marksAt(index) {
    const { section } = this.frames[index];
    const edges = [...section.edgesAtStart, ...section.frames.flatMap((frame) => [...(frame.changes ?? []), ...(frame.lit ?? [])])];
    const skeleton = section.paper_columns.length ? ["test"] : [];
    return [...edges.map((edge) => edge[3]), ...skeleton, ...SQUARE.filter((mark) => section.frames.some((frame) => frame[mark]))];
  }

  listRows(section, view) {
    if (this.listed?.section === section && this.listed.view === view) return;
    this.listed = { section, view };
    const paper = view & VIEWS.paper && section.paper_columns.length > 0;
    const rows = section.frames.filter((frame) => (paper ? frame.paper_row : frame.row) && frame.views & view).map((frame) =>
      ({ index: frame.index, cells: paper ? frame.paper_row : frame.row, tone: frame.tone, wrong: frame.wrong }));
    const empty = paper ? "No set of this size separates any pair, so the paper's table has no rows here." : "This phase has no steps to list.";
    this.table.setRows(paper ? section.paper_columns : section.columns, rows, empty);
    this.caption.textContent = section.title;
  }

  // The adjacency sets in the run's order: live, and beside them the frozen ones that a stable algorithm reads.
  adjacencyRows(index) {
    const { section, pair = [], given = [] } = this.frames[index];
    const { nodes, brief, order, stable } = this.film;
    const setsOf = (edges) => {
      const sets = nodes.map(() => []);
      for (const [u, v] of edges) sets[u].push(v), sets[v].push(u);
      return sets;
    };
    const live = setsOf(this.edges.values());
    const frozen = stable && section.key.startsWith("level") ? (section.frozen ??= setsOf(section.edgesAtStart)) : null;
    const cell = (set, node) => {
      const members = set.toSorted((a, b) => a - b);
      if (node !== pair[0]) return el("span", {}, members.map((member) => brief[member]).join(", ") || "∅");
      return el("span", {}, ...members.flatMap((member, place) => [place ? ", " : "", el(given.includes(member) ? "mark" : "i", {}, brief[member])]));
    };
    const listed = nodes.length <= 9 ? order.map((name) => nodes.indexOf(name)) : pair;
    const style = `--name: ${0.62 * Math.max(0, ...listed.map((node) => brief[node].length))}em`;
    return [
      el("div", { class: "sets head", style }, el("span", {}, "u"), frozen && el("span", {}, "frozen ad(u)"), el("span", {}, frozen ? "live" : "ad(u), live")),
      ...listed.map((node) => el("div", { class: `sets ${node === pair[0] ? "current" : ""}`, style },
        el("b", { title: nodes[node] }, brief[node]), frozen && cell(frozen[node], node), cell(live[node], node))),
      ...(listed.length ? [] : [el("p", { class: "empty" }, "Shown for the pair under test.")]),
    ];
  }
}
