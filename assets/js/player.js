// The player: one film with its pseudocode and adjacency sets, or two films in lockstep. Stepping never asks the server.

const SPEEDS = { "½×": 2400, "1×": 1200, "3×": 400, "10×": 120, "30×": 40 }; // milliseconds a step
const ICONS = {
  back: "M10.5 2.5 12 4 8 8l4 4-1.5 1.5L5 8z", forward: "M5.5 2.5 4 4l4 4-4 4 1.5 1.5L11 8z",
  play: "M4 2v12l10-6z", pause: "M3.5 2.5h3v11h-3zM9.5 2.5h3v11h-3z",
};

function icon(name) {
  return svg("svg", { width: 16, height: 16, viewBox: "0 0 16 16" }, svg("path", { d: ICONS[name], fill: "currentColor" }));
}

// The steps of a view. Two films go section by section together, and the one with fewer steps waits for the other.
function stepsOf(tracks, view) {
  const sections = [...tracks[0].film.sections];
  for (const [place, section] of (tracks[1]?.film.sections ?? []).entries()) {
    const placeOf = ({ key }) => sections.findIndex((other) => other.key === key);
    if (placeOf(section) < 0) sections.splice(placeOf(tracks[1].film.sections[place - 1]) + 1, 0, section);
  }
  let at = tracks.map(() => 0);
  return sections.flatMap((section) => {
    const lists = tracks.map(({ film }) => film.sections.find(({ key }) => key === section.key)?.frames.filter((frame) => frame.views & view) ?? []);
    return Array.from({ length: Math.max(...lists.map((list) => list.length)) }, (_, step) => {
      at = lists.map((list, which) => list[step]?.index ?? at[which]);
      return { section, at, eventful: lists.some((list) => list[step]?.changes || list[step]?.tone) };
    });
  });
}

class Player {
  // `post` sends an event to the server, where there is one.
  constructor(root, data, previous, post) {
    this.tracks = data.films.map((film, which) => new Track(film, data, (index) => this.pick(which, index)));
    Object.assign(this, { root, single: this.tracks.length === 1, position: 0, timer: null, place: new Place(root, data) });
    const [start, saved] = [data.start ?? {}, this.place.saved];
    this.quiz = new Quiz(this.tracks[0].frames, { ...saved.answers }, () => (this.go(this.position), this.next.focus()));
    this.scrubber = new Scrubber((position) => this.seek(position));
    this.views = switcher("Table", { [VIEWS.folded]: "Every test", [VIEWS.paper]: "Paper's table" }, (view) => this.setView(Number(view)));
    this.close = previous?.close ?? true;
    this.framing = switcher("Picture", { true: "Close-up", false: "Whole graph" }, (close) => ((this.close = close === "true"), this.go(this.position)));
    this.framing.element.hidden = !this.tracks[0].closeUp;
    this.legend = el("div", { class: "legend" });
    this.folder = button("", () => this.setView(this.view === VIEWS.folded ? VIEWS.unfolded : VIEWS.folded));
    this.saving = !data.address ? [] : savingRows(this.tracks.length, (run, form) =>
      post({ run, form, film: data.id, frame: this.at[run], step: this.position + 1, asking: this.waitsAt(this.position) }));
    this.presenter = new FilmStage(root, (by, everyStep) => this.stepOnStage(by, everyStep));
    this.presenter.dialog.addEventListener("close", () => this.go(this.position));
    this.element = el("div", { class: "player" }, this.single ? this.singleStage(data) : this.lockstepStage(), this.controls());
    root.replaceChildren(this.element);
    const scored = data.films.every((film) => film.scored); // a search has no tests to list, and no answers to predict
    for (const each of [this.views.element, this.predictor, this.sets]) if (each) each.hidden = scored;
    if (previous) this.speed.value = previous.speed.value;
    this.quiz.on = this.single && !scored && (previous?.quiz.on ?? saved.predict ?? start.predict ?? false);
    this.view = VIEWS[start.view] ?? VIEWS.folded;
    this.steps = this.stepsIn(this.view);
    this.home = this.steps[this.positionOf(start.section, start.offset)].at;
    if (start.frame !== undefined && this.locate([start.frame])) this.home = this.at;
    this.steps = this.stepsIn((this.view = previous?.view ?? (Object.values(VIEWS).includes(saved.view) ? saved.view : this.view)));
    this.open(data, previous);
    this.setPredicting(this.quiz.on);
    if (this.reader && previous?.python?.hidden === false) this.setReading(true);
  }

  // The frame that each film is at.
  get at() {
    return this.steps[this.position].at;
  }

  // Opens at a link's step; or in the section that the last film of this graph was in; or at the kept place; or at home.
  open({ asked, start }, previous) {
    if (this.place.isFresh(asked?.at) && this.locate(asked.at)) return;
    const kept = Array.isArray(this.place.saved.at) && this.locate(this.place.saved.at);
    if (asked && kept) return;
    const sameGraph = previous && String(previous.tracks[0].film.nodes) === String(this.tracks[0].film.nodes);
    const key = sameGraph && !this.quiz.on && !start?.section && previous.steps[previous.position].section.key;
    if (key && !(kept && this.steps[this.position].section.key === key)) this.position = this.positionOf(key);
    else if (!kept) this.locate(this.home);
  }

  positionOf(key, offset = 0) {
    return clamp(Math.max(0, this.steps.findIndex((step) => step.section.key === key)) + offset, 0, this.steps.length - 1);
  }

  stepsIn(view) {
    return stepsOf(this.tracks, view | (this.quiz.on ? ASKED : 0));
  }

  // Moves to the step with these frames, in another view if this one lacks it. A film with no frame given may be anywhere.
  locate(frames) {
    for (const view of new Set([this.view, VIEWS.folded, VIEWS.unfolded, VIEWS.paper])) {
      const steps = view === this.view ? this.steps : this.stepsIn(view);
      const position = steps.findIndex(({ at }) => at.every((index, which) => index === (frames[which] ?? index)));
      if (position >= 0) return Boolean(Object.assign(this, { view, steps, position }));
    }
    return false;
  }

  jump(frames) {
    const { view } = this;
    if (!this.locate(frames)) return;
    if (view !== this.view) this.setView(this.view);
    this.seek(this.position);
  }

  singleStage({ truth }) {
    const [track] = this.tracks;
    this.code = el("div", { class: "code" }, ...track.film.pseudocode.map(([key, indent, text]) =>
      el("div", { "data-line": key, style: `padding-left: ${6 + 11 * indent}px` }, text)));
    this.python = el("div", { class: "python", hidden: "", role: "group", tabindex: 0, "aria-label": "Python" }, el("p", {}, "The numbers are the lines of the paper's Algorithm 2."),
      ...track.film.python.map(([key, number, text]) => el("div", { "data-line": key || null }, el("i", {}, number), el("span", {}, text))));
    this.reader = track.film.python.length > 0 && button("Python", () => this.setReading(this.python.hidden), { title: "The algorithm in Python, in place of the table" });
    this.sets = el("div", { class: "adjacency" });
    if (truth) {
      this.truth = new Canvas();
      this.truth.setNodes(truth.nodes);
      this.truth.show(truth.edges);
    }
    this.asides = switcher("Beside the table", { code: "Pseudocode", ...(truth && { truth: "True graph" }) }, (which) => this.setAside(which));
    return el("div", { class: "stage single" }, track.sentence,
      el("div", { class: "pane drawing" }, track.graphs, this.legend),
      el("div", { class: "pane steps" }, el("div", { class: "bar" }, track.caption, this.folder), track.listing, this.python),
      el("div", { class: "pane aside", role: "group", tabindex: 0, "aria-label": "Pseudocode and neighbours" }, this.code, this.truth?.element, this.sets));
  }

  lockstepStage() {
    return el("div", { class: "stage lockstep" }, ...this.tracks.map((track) => el("div", { class: "pane" },
      el("div", { class: "bar" }, el("b", { title: track.film.title }, track.film.title), track.caption),
      track.graphs, track.sentence, track.listing)));
  }

  controls() {
    const named = (name, label, onclick) => button(icon(name), onclick, { "aria-label": label, title: label, class: name });
    this.player = named("play", "Play", () => this.setPlaying(!this.timer));
    this.speed = el("select", { "aria-label": "Speed", onchange: () => this.setPlaying(Boolean(this.timer)) },
      ...Object.entries(SPEEDS).map(([label, delay]) => el("option", { value: delay, selected: label === "1×" ? "" : null }, label)));
    this.next = button("", () => this.nextChange(1), { title: "Shift + →" });
    this.predictor = button("Predict first", () => (this.setPredicting(!this.quiz.on), this.quiz.options?.focus()), { title: "Stop before each decision, and ask" });
    this.counter = el("span", { class: "counter" });
    this.again = button("Start again", () => ((this.quiz.answers = {}), this.seek(0), this.next.focus()), { title: "Clear the answers" });
    const rows = [["Rows", this.views.element], ["Picture", this.framing.element], ["Beside the table", this.asides?.element, this.reader],
      ["Play", this.speed, this.single && this.predictor, button("Back to the start", () => this.seek(0))], ...this.saving];
    return el("div", { class: "controls" }, this.scrubber.element, el("div", { class: "bars" },
      el("div", { class: "bar moves" }, named("back", "Back", () => this.seek(this.position - 1)),
        this.player, named("forward", "Forward", () => this.forward()), this.next),
      el("div", { class: "bar choices" }, this.counter, this.again, el("span", { class: "spacer" }, !this.single && this.legend),
        menuOf("More", rows), button("Present", () => this.present(), { class: "present", title: "P" }))));
  }

  present() {
    this.setPlaying(false);
    this.presenter.open();
    this.go(this.position);
  }

  // A clicker has two keys, so they go to the next step that matters: a change, a lost test, or the start of a phase.
  stepOnStage(by, everyStep) {
    const matters = (position) => this.steps[position].eventful || this.steps[position].section !== this.steps[position - 1]?.section;
    let position = this.position + by;
    while (!everyStep && this.steps[position] && !matters(position)) position += by;
    this.go(position);
  }

  setAside(which) {
    this.asides.set(which);
    this.code.hidden = which !== "code";
    if (this.truth) this.truth.element.hidden = which !== "truth";
  }

  setReading(on) {
    this.reader.setAttribute("aria-pressed", on);
    this.python.hidden = !on;
    if (on) this.setAside("code");
    this.go(this.position);
  }

  setPredicting(on) {
    this.quiz.on = on;
    this.predictor.setAttribute("aria-pressed", on);
    this.element.classList.toggle("predicting", on);
    this.next.textContent = on ? "Next question" : "Next change";
    if (this.single) this.setAside(on && this.truth ? "truth" : "code");
    this.setView(this.view);
  }

  setView(view) {
    const { at } = this;
    this.steps = this.stepsIn((this.view = view));
    this.views.set(view === VIEWS.paper ? view : VIEWS.folded);
    this.folder.textContent = view === VIEWS.folded ? "Unfold" : "Fold";
    this.scrubber.setSteps(this.steps, !this.quiz.on);
    this.go(this.steps.findLastIndex((step) => step.at.every((index, which) => index <= at[which])));
  }

  setPlaying(on) {
    clearInterval(this.timer);
    this.timer = on ? setInterval(() => this.tick(), Number(this.speed.value)) : null;
    this.player.replaceChildren(icon(on ? "pause" : "play"));
    fill(this.player, { "aria-label": on ? "Pause" : "Play", title: on ? "Pause" : "Play" }, []);
    if (on && this.position === this.steps.length - 1) this.go(0);
  }

  tick() {
    if (!this.waitsAt(this.position)) this.go(this.position + 1);
    if (!this.root.isConnected || this.waitsAt(this.position) || this.position === this.steps.length - 1) this.setPlaying(false);
    this.quiz.options?.focus();
  }

  waitsAt(position) {
    return !this.presenter.isOpen && this.quiz.waitsAt(this.tracks[0].frames[this.steps[position].at[0]]);
  }

  forward() {
    if (!this.waitsAt(this.position)) this.seek(this.position + 1);
  }

  nextChange(direction) {
    const stops = (position) => (this.quiz.on ? this.waitsAt(position) : this.steps[position].eventful);
    if (direction > 0 && this.waitsAt(this.position)) return this.quiz.options.focus();
    let position = this.position + direction;
    while (this.steps[position] && !stops(position)) position += direction;
    this.seek(position);
  }

  pick(which, index) {
    const { ended, sentence } = this.tracks[which];
    this.jump(this.tracks.map((_, each) => (each === which ? index : null)));
    if (!ended) return;
    if (!this.quiz.options) this.scrubber.element.focus({ preventScroll: true }); // the link that had the focus is gone
    sentence.scrollIntoView({ block: "nearest" });
  }

  seek(position) {
    if (this.timer) this.setPlaying(false);
    const asked = this.quiz.options?.matches(":focus-within");
    this.go(position);
    if (!this.scrubber.element.matches(":focus") && !this.root.querySelector(".scroll:focus")) (this.quiz.options ?? (asked ? this.next : null))?.focus();
  }

  go(wanted) {
    const position = (this.position = clamp(wanted, 0, this.steps.length - 1));
    const { at, section } = this.steps[position];
    this.tracks.forEach((track, which) => track.show(at[which], this.view | (this.quiz.on ? ASKED : 0), { asking: this.waitsAt(position), hideLater: this.quiz.on, close: this.close }));
    this.framing.set(this.close);
    this.scrubber.point(position);
    this.keepPlace();
    this.element.classList.toggle("ended", section.key === "summary");
    this.again.hidden = !(this.quiz.on && this.quiz.answered.length);
    this.counter.textContent = [`Step ${position + 1} of ${this.steps.length}`, this.quiz.score()].filter(Boolean).join(" · ");
    if (this.legendFor !== section) this.legend.replaceChildren(...legendOf(new Set(this.tracks.flatMap((track, which) => track.marksAt(at[which])))));
    this.legendFor = section;
    this.presenter.follow(this.tracks, `${position + 1} of ${this.steps.length}`);
    if (!this.single) return;
    const [track, frame] = [this.tracks[0], this.tracks[0].frames[at[0]]];
    const line = this.waitsAt(position) ? "" : frame.line;
    this.quiz.dress(track.sentence, frame);
    for (const each of [...this.code.children, ...this.python.children]) each.classList.toggle("current", each.dataset.line === line);
    const current = !this.python.hidden && this.python.querySelector(".current");
    if (current) this.python.scrollTop = current.offsetTop - this.python.clientHeight / 2;
    this.sets.replaceChildren(...track.adjacencyRows(at[0]));
    this.truth?.show(this.truth.edges, track.nodeMarks);
    this.folder.hidden = this.view === VIEWS.paper || !(section.unfoldable ??= section.frames.some((f) => (f.views & ~ASKED) === VIEWS.unfolded));
  }

  keepPlace() {
    const { at, view, quiz } = this;
    this.place.keep({ at, view, predict: quiz.on, answers: quiz.answers }, String(at) === String(this.home) ? "" : at.join("-"));
  }

  press(event) {
    const target = event.composedPath()[0];
    const inside = this.root.contains(target);
    const busy = "input, textarea, select, [role=radiogroup], [role=tablist], [role=dialog], [role=listbox], [role=grid]";
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || target.closest?.(busy)) return;
    if (event.key === " " && !inside && target.closest?.("button, a, summary")) return;
    if (target.closest?.(".summary, .python, .aside") && /^(Page|Home| )/.test(event.key)) return; // these scroll
    if (FilmStage.isOpenedBy(event)) return event.preventDefault(), this.present();
    const answer = inside && this.quiz.options?.children[Number(event.key) - 1];
    const action = answer ? () => answer.click() : {
      ArrowRight: () => (event.shiftKey ? this.nextChange(1) : this.forward()),
      ArrowLeft: () => (event.shiftKey ? this.nextChange(-1) : this.seek(this.position - 1)),
      PageDown: () => this.forward(), // what a presenter's clicker sends
      PageUp: () => this.seek(this.position - 1),
      Home: () => this.seek(0),
      End: () => this.seek(Infinity),
      " ": target.closest?.("button, .options") ? null : () => this.setPlaying(!this.timer),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}

function mount(root, first, send) {
  const outbox = new Outbox(send);
  const post = (event) => outbox.post(event);
  const setHeight = ({ height }) => height && root.style.setProperty("--height", height);
  setHeight(first);
  let [shown, player] = [first, new Player(root, first, null, post)];
  let [clicked, returning] = [false, false];
  const listening = new AbortController();
  const listen = (type, handler) =>
    document.addEventListener(type, (event) => (root.isConnected ? handler(event) : listening.abort()), { signal: listening.signal, capture: type === "pointerdown" });
  listen("pointerdown", () => ([clicked, returning] = [true, false]));
  listen("keydown", (event) => (([clicked, returning] = [false, false]), player.press(event)));
  addEventListener("popstate", () => (returning = true), { signal: listening.signal });
  return (data) => {
    const before = shown;
    shown = data;
    setHeight(data);
    outbox.acknowledge(data.ack);
    if (data.file && data.file.id !== before.file?.id) download(data.file);
    player.place.pause();
    if (data.id === before.id) {
      if (data.asked && data.asked.id !== before.asked?.id && player.place.isFresh(data.asked.at)) player.jump(data.asked.at);
      return player.keepPlace();
    }
    player.setPlaying(false);
    player = new Player(root, data, returning ? null : player, post); // Back returns to a film as it was left
    // A control that was just clicked would otherwise keep the arrow keys.
    if (clicked && document.activeElement?.matches("button, [role=combobox]")) document.activeElement.blur();
  };
}
