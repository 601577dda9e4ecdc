// The course: which screen is shown, and the ways from one to the next.

/** @import { Exercise, Home, Pack, Screen } from "./pack.js" */
/** @import { PartPlace, Place, QuestionPlace } from "./places.js" */
/** @import { Rules } from "./task.js" */
import { button, el } from "../plain.js";
import { contentsDialog } from "./contents.js";
import { addressOf, partsOf, placeAt, practiceOf } from "./places.js";
import { chooser, markSheet } from "./practice.js";
import { marksOf } from "./sheet.js";
import { StageView } from "./stage.js";
import { TaskView } from "./task.js";
import { prose } from "./words.js";

const ONE_SCREEN = "(min-width: 1001px)"; // where nothing scrolls, so that Page Down is free for a clicker
const NOT_LOADED = "The exercise could not be loaded. If the course came as a zip file, unpack all of it first.";

export class Course {
  /** @type {Map<string, Exercise>} */
  exercises = new Map();
  /** @type {Place} */
  place = { kind: "practice" };
  /** @type {StageView | null} */
  stage = null;
  /** @type {(Place | undefined)[]} The places before and after this one. */
  neighbours = [];
  isWaiting = false;
  problem = "";
  whereabouts = el("span", { class: "whereabouts" });
  dots = el("span", { class: "progress", "aria-hidden": "true" });
  arrows = ["Previous", "Next"].map((label, side) => button(el("span", {}, label), () => this.goBy(side), { "aria-label": label, class: label.toLowerCase() }));
  notice = el("p", { class: "notice", role: "alert" });
  heading = el("h2", { tabindex: -1 });
  body = el("div", { class: "screen" });

  /**
   * @param {HTMLElement} root
   * @param {Pack} pack
   * @param {Home} home
   */
  constructor(root, pack, home) {
    this.root = root;
    this.pack = pack;
    this.home = home;
    const contents = button("Contents", () => this.openContents(), { "aria-haspopup": "dialog" });
    const bar = el("nav", { "aria-label": "Course" }, contents, el("div", { class: "middle" }, this.whereabouts, this.dots), ...this.arrows);
    root.classList.add("course");
    root.replaceChildren(bar, this.notice, this.body);
    this.follow();
  }

  /** Show what the address names. */
  follow() {
    const [place, problem] = placeAt(this.pack, this.home.address.read());
    const isSame = this.body.hasChildNodes() && !problem && JSON.stringify(addressOf(place)) === JSON.stringify(addressOf(this.place));
    if (!isSame) {
      [this.place, this.problem] = [place, problem];
      this.show();
    }
    this.home.address.write(addressOf(this.place), false);
  }

  /**
   * Take a fuller pack.
   * @param {Pack} pack
   */
  update(pack) {
    this.pack = pack;
    if (this.isWaiting && this.place.kind === "part") this.show();
  }

  /** @param {Place} place */
  go(place) {
    [this.place, this.problem] = [place, ""];
    this.show();
    this.home.address.write(addressOf(this.place), true);
    this.heading.focus({ preventScroll: true });
    this.root.firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  /** @param {number} side 0 for the place before, and 1 for the one after. */
  goBy(side) {
    const place = this.neighbours[side];
    if (place) this.go(place);
  }

  /**
   * ← and → take a step. So does a presenter's clicker, which goes on to the next part after the last.
   * @param {KeyboardEvent} event
   */
  press(event) {
    const isPaging = event.key.startsWith("Page") && matchMedia(ONE_SCREEN).matches;
    const side = (isPaging ? ["PageUp", "PageDown"] : ["ArrowLeft", "ArrowRight"]).indexOf(event.key);
    const isTaken = event.composedPath().some((each) => each instanceof Element && each.matches(isPaging ? "dialog" : "input, dialog"));
    if (side < 0 || isTaken || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const hasStepped = this.stage?.stepBy(side ? 1 : -1);
    if (isPaging && !hasStepped) this.goBy(side);
    if (isPaging || hasStepped) event.preventDefault();
  }

  show() {
    const { place } = this;
    Object.assign(this, { stage: null, isWaiting: false, neighbours: [] });
    this.locate("Practice", []);
    if (place.kind === "part") this.showPart(place);
    else if (place.kind === "question") this.showQuestion(place);
    else this.showChooser();
    this.arrows.forEach((arrow, side) => (arrow.disabled = !this.neighbours[side]));
    this.notify();
  }

  notify() {
    this.notice.textContent = this.problem || this.home.progress.problem;
  }

  /**
   * Say where the student is, with a dot for each part or question.
   * @param {string} words
   * @param {(boolean | null)[]} marks
   * @param {number} [here]
   */
  locate(words, marks, here) {
    this.whereabouts.textContent = words;
    this.dots.replaceChildren(...marks.map((mark, place) => el("i", { "data-mark": String(mark), class: place === here && "here" })));
  }

  /** @param {PartPlace} place */
  showPart({ lesson, part }) {
    const { pack, home } = this;
    const parts = partsOf(pack);
    const at = parts.findIndex((other) => other.lesson.key === lesson.key && other.part.id === part.id);
    const [number, within] = [pack.lessons.findIndex(({ key }) => key === lesson.key) + 1, lesson.parts.indexOf(part)];
    const locate = () => this.locate(`${number}. ${lesson.title}`, lesson.parts.map((each) => home.progress.isDone(lesson, each) || null), within);
    const hasPractice = pack.anyNumber || pack.offered.length > 0;
    this.neighbours = [parts[at - 1], parts[at + 1] ?? (hasPractice ? practiceOf(pack) : undefined)];
    locate();
    const title = `${number}.${within + 1} ${part.title}${part.optional ? " (optional)" : ""}`;
    const screen = Object.hasOwn(pack.screens, lesson.key) ? pack.screens[lesson.key]?.[within] : undefined;
    if (!screen) return this.wait(title, "This lesson is being computed, which takes a few seconds after the server starts.");
    const onanswer = (/** @type {number} */ _, /** @type {boolean} */ isRight) => {
      if (isRight) home.progress.finish(lesson, part);
      locate();
      this.notify();
    };
    /** @type {Rules["onward"]} */
    let onward = [parts[at + 1] ? "Next part" : "On to Practice", () => this.goBy(1)];
    if (!this.neighbours[1]) onward = ["See what you have done", () => this.openContents()];
    // A part that is done is asked afresh, so that a lecturer's own answers don't show in class. Its dot stays filled.
    this.showScreen(title, screen, { isOnce: false, given: null, onanswer, onward });
  }

  /** @param {QuestionPlace} place */
  showQuestion(place) {
    const { name } = place;
    const { progress } = this.home;
    const exercise = this.exercises.get(name);
    if (!exercise) return this.fetch(place);
    const count = exercise.screens.length;
    const { answers } = progress.sheetOf(exercise);
    const number = Math.min(place.number ?? [...answers, null].indexOf(null), count);
    const marks = () => marksOf(exercise, progress.sheetOf(exercise));
    this.place = { ...place, number };
    this.neighbours = [number > 0 ? { ...place, number: number - 1 } : undefined, number < count ? { ...place, number: number + 1 } : undefined];
    this.locate(exercise.title, marks(), number);
    if (number === count) {
      const title = `${exercise.title}: ${marks().filter(Boolean).length} of ${count} right`;
      return this.showPlain(title, markSheet(exercise, this.home, (to) => this.go(to)));
    }
    const onanswer = (/** @type {number} */ answer) => {
      const sheet = progress.sheetOf(exercise);
      progress.keep(exercise, { ...sheet, answers: sheet.answers.with(number, sheet.answers[number] ?? answer) });
      this.locate(exercise.title, marks(), number);
      this.notify();
    };
    /** @type {Rules["onward"]} */
    const onward = [number + 1 < count ? "Next question" : "See your marks", () => this.goBy(1)];
    this.showScreen(`Question ${number + 1} of ${count}`, exercise.screens[number], { isOnce: true, given: answers[number], onanswer, onward });
  }

  /** @param {QuestionPlace} place */
  async fetch(place) {
    this.wait("Practice", "The exercise is on its way.");
    const exercise = await this.home.load(place.name).catch(() => null);
    if (exercise) this.exercises.set(place.name, exercise);
    if (this.place !== place) return; // the student has gone elsewhere meanwhile
    if (!exercise) [this.place, this.problem] = [{ kind: "practice" }, NOT_LOADED];
    const hadFocus = this.heading.matches(":focus");
    this.show();
    this.home.address.write(addressOf(this.place), false);
    if (hadFocus) this.heading.focus({ preventScroll: true });
  }

  showChooser() {
    this.neighbours = [partsOf(this.pack).at(-1)];
    this.showPlain("Practice", chooser(this.pack, (to) => this.go(to)));
  }

  /**
   * @param {string} title
   * @param {string} why
   */
  wait(title, why) {
    this.isWaiting = true;
    this.showPlain(title, el("p", { role: "status", class: "waiting" }, why));
  }

  /**
   * @param {string} title
   * @param {HTMLElement} content
   */
  showPlain(title, content) {
    this.heading.textContent = title;
    this.body.replaceChildren(el("div", { class: "plain" }, this.heading, content));
  }

  /**
   * @param {string} title
   * @param {Screen} screen
   * @param {Rules} rules
   */
  showScreen(title, screen, rules) {
    const { glossary } = this.pack;
    this.problem ||= screen.warning;
    this.heading.textContent = title;
    this.stage = new StageView(screen.stage);
    const words = el("div", { class: screen.topic ? "words question" : "words" }, this.heading, ...prose(screen.words, glossary));
    const task = new TaskView(screen.task, this.stage, rules, glossary);
    this.body.replaceChildren(words, this.stage.element, task.element, el("div", { class: "aside" }, ...prose(screen.aside, glossary)));
  }

  openContents() {
    const { pack, home, place, stage } = this;
    const exercise = place.kind === "question" ? this.exercises.get(place.name) : undefined;
    const hasGraph = place.kind === "part" ? place.part.hasGraph && stage !== null : exercise !== undefined;
    const what = { ...addressOf(place), state: stage?.state };
    const openInBuild = home.openInBuild && hasGraph ? () => home.openInBuild?.(what) : undefined;
    const dialog = contentsDialog({ pack, home, place, exercise, go: (to) => this.go(to), openInBuild });
    this.root.append(dialog);
    dialog.showModal();
  }
}
