// An ordering of the variables, set by dragging names. Its dialog can also shuffle, reverse or type it.

const MANY = 12; // names, from which on the row shows only the first, and a dialog shows them all

function mount(root, first, send) {
  const outbox = new Outbox(send);
  let data = first;
  let order = [];
  const label = el("b");
  const chips = el("div", { class: "chips", role: "list", "aria-description": "Left and Right move a name. Up and Down go to another." });
  const input = el("input", { type: "text", hidden: "", spellcheck: "false", "aria-label": "The names in order, split by commas" });

  const more = button("", () => showAll(), { class: "more", "aria-haspopup": "dialog" });
  const isLong = () => chips.classList.contains("many");

  // A few long names count as many if they would wrap in a bar, which would push a page that must fit off the screen.
  const arrange = () => {
    const setLong = (long) => {
      chips.classList.toggle("many", long);
      more.hidden = Boolean(first.answers || first.tools);
    };
    if (overview.element.open) return;
    setLong(order.length >= MANY && !first.answers);
    const inBar = innerWidth > 1000 && !first.answers && root.getRootNode().host?.closest('[class*="st-key-bar"]');
    for (const chip of chips.children) chip.hidden = false;
    if (inBar && root.offsetWidth && chips.lastChild?.offsetTop > chips.firstChild?.offsetTop) setLong(true);
    for (const [index, chip] of [...chips.children].entries()) chip.tabIndex = order.length >= MANY && isLong() && index ? -1 : 0;
    trim();
  };

  const draw = () => {
    const focused = chips.querySelector(":focus")?.textContent;
    chips.replaceChildren(...order.map((name, index) =>
      el("span", { class: "chip", role: "listitem", tabindex: index ? -1 : 0, onpointerdown: drag, onkeydown: (event) => nudge(event, index) }, name)));
    overview.setOrder(order, data.label);
    arrange();
    const chip = chips.children[order.indexOf(focused)];
    if (chip?.hidden) showAll(); // the keys have moved it off the row's end
    chip?.focus();
  };

  // The row keeps the names that fit whole, since a clipped x11 would read as x1.
  const trim = () => {
    const all = [...chips.children];
    for (const chip of all) chip.hidden = false;
    if (!isLong()) more.textContent = "Reorder";
    if (!isLong() || overview.element.open) return;
    more.textContent = `+${all.length} more`;
    const { right } = chips.getBoundingClientRect();
    const beyond = all.filter((chip) => chip.getBoundingClientRect().right > right + 0.5);
    for (const chip of beyond) chip.hidden = true;
    more.textContent = beyond.length && beyond.length < all.length ? `+${beyond.length} more` : `All ${all.length}`;
  };

  const showAll = () => {
    overview.text.value = data.text;
    root.append(overview.element);
    overview.open();
    trim();
  };

  const commit = (names) => {
    if (names.every((name, index) => name === order[index])) return;
    order = names;
    draw();
    outbox.post({ order });
  };

  // The dragged name keeps the pointer, so its neighbours are moved past it rather than it past them.
  function drag(down) {
    const chip = down.currentTarget;
    chip.setPointerCapture(down.pointerId);
    chip.classList.add("held");
    const origin = () => chips.getBoundingClientRect();
    const start = origin();
    // The places are those at the start, or names of unlike widths would swap back and forth under a still pointer.
    const places = [...chips.querySelectorAll(":not([hidden])")].map((each) => each.getBoundingClientRect());
    chip.onpointermove = ({ clientX, clientY }) => {
      const { top, bottom } = overview.sheet.getBoundingClientRect();
      if (overview.element.open) overview.sheet.scrollBy(0, clientY - clamp(clientY, top + 12, bottom - 12));
      const [x, y] = [clientX - origin().left + start.left, clientY - origin().top + start.top];
      const away = places.map((box) => Math.abs(x - clamp(x, box.left, box.right)) + 100 * Math.abs(y - clamp(y, box.top, box.bottom)));
      const to = away.indexOf(Math.min(...away));
      const place = () => [...chips.children].indexOf(chip);
      while (place() > to) chip.after(chip.previousSibling);
      while (place() < to) chip.before(chip.nextSibling);
    };
    chip.onlostpointercapture = () => {
      chip.onpointermove = chip.onlostpointercapture = null;
      chip.classList.remove("held");
      commit([...chips.children].map((each) => each.textContent));
    };
  }

  function nudge(event, index) {
    const to = index + ({ ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key] ?? 0);
    if (to === index) return;
    event.preventDefault();
    if (to < 0 || to >= order.length) return;
    if (event.key === "ArrowLeft" || event.key === "ArrowRight") commit(order.with(index, order[to]).with(to, order[index]));
    else chips.children[to].hidden && showAll(), chips.children[to].focus();
  }

  const shuffled = () => order.map((name) => [Math.random(), name]).sort((a, b) => a[0] - b[0]).map(([, name]) => name);
  const typing = (on) => {
    const leaving = !on && input.matches(":focus");
    [input.hidden, chips.hidden] = [!on, on];
    if (leaving) typer.focus();
    if (on) input.focus(), input.select();
  };
  const submit = () => (input.value === data.text ? typing(false) : outbox.post({ text: input.value }));
  input.onkeydown = (event) => {
    event.stopPropagation(); // or Streamlit would take letters such as R for its own shortcuts
    if (event.key === "Enter") submit();
    if (event.key === "Escape") typing(false);
  };
  root.classList.toggle("answers", Boolean(first.answers));
  const tools = () => [...(first.answers ? [] : [button("Shuffle", () => commit(shuffled()))]), button("Reverse", () => commit(order.toReversed()))];
  const typer = button("Type", () => (input.hidden ? typing(true) : submit()));
  const overview = new Overview({
    chips, tools: tools(),
    move: (name, place) => commit(order.filter((each) => each !== name).toSpliced(place, 0, name)),
    submit: (text) => (text === data.text ? overview.setTyping(false) : outbox.post({ text })),
    onclose: () => (label.after(chips), overview.element.remove(), draw(), more.focus()),
  });
  root.replaceChildren(label, chips, more, ...(first.answers ? [input, ...tools(), typer] : first.tools ? tools() : []));
  new ResizeObserver(() => requestAnimationFrame(arrange)).observe(root);
  document.fonts.ready.then(arrange);

  const update = (next) => {
    const news = next.ack !== data.ack || JSON.stringify(next.order) !== JSON.stringify(order);
    data = next;
    outbox.acknowledge(data.ack);
    label.textContent = data.label;
    chips.setAttribute("aria-label", data.label || "The ordering");
    if (data.refused) overview.problem.textContent = data.problem ?? "";
    if (!news || outbox.waiting.length || data.refused) return; // a refused text stays in its box, to be corrected
    input.value = overview.text.value = data.text;
    overview.problem.textContent = "";
    overview.setTyping(false);
    typing(false);
    if (JSON.stringify(order) === JSON.stringify(data.order)) return;
    order = data.order;
    draw();
  };
  update(first);
  return update;
}
