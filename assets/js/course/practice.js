// The two screens around an exercise's questions: choosing it, and its marks.

/** @import { Exercise, Home, Offer, Pack } from "./pack.js" */
/** @import { Place } from "./places.js" */
import { button, el } from "../plain.js";
import { TableView } from "./charts.js";
import { plainNumber, refusal } from "./places.js";
import { blankSheet, marksOf, toFile } from "./sheet.js";

/** @typedef {(place: Place) => void} Go */

/**
 * @param {Pack} pack
 * @param {Go} go
 */
export function chooser(pack, go) {
  const open = (/** @type {string} */ name) => go({ kind: "question", name, number: null });
  const numbered = pack.offered.filter(({ own }) => !own);
  const listed = pack.offered.filter(({ own }) => own || (numbered.length === 1 && !pack.anyNumber));
  const takesNumber = pack.anyNumber || numbered.length > 1;
  return el("div", { class: "sheet" },
    el("p", {}, "An exercise asks up to twelve questions on one small graph, and marks each answer at once."),
    listed.length > 0 && el("div", { class: "answers" }, ...listed.map(({ name, title }) => button(title, () => open(name), { class: "primary" }))),
    takesNumber && numberForm(pack, numbered, open));
}

/**
 * @param {Pack} pack
 * @param {Offer[]} numbered
 * @param {(name: string) => void} open
 */
function numberForm(pack, numbered, open) {
  const box = el("input", { inputmode: "numeric", autocomplete: "off", size: 8, value: numbered[0]?.name ?? "1" });
  const problem = el("p", { class: "notice", role: "alert" });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    problem.textContent = refusal(pack, plainNumber(box.value));
    if (!problem.textContent) open(plainNumber(box.value));
  };
  const range = pack.anyNumber ? "" : ` This course has ${spans(numbered.map(({ name }) => Number(name)))}.`;
  return el("form", { onsubmit },
    el("p", {}, `Each number has its own graph. Use the one that your lecturer gave you, or any that you like.${range}`),
    el("div", { class: "row" }, el("label", {}, "Your number", box), el("button", { class: "primary" }, "Start the exercise")),
    problem);
}

/**
 * Such as "1–30, 45".
 * @param {number[]} numbers
 */
function spans(numbers) {
  const has = new Set(numbers);
  const sorted = numbers.toSorted((a, b) => a - b);
  const ends = sorted.filter((number) => !has.has(number + 1));
  return sorted.filter((number) => !has.has(number - 1)).map((start, place) => (start === ends[place] ? start : `${start}–${ends[place]}`)).join(", ");
}

/**
 * @param {Exercise} exercise
 * @param {Home} home
 * @param {Go} go
 */
export function markSheet(exercise, home, go) {
  const marks = marksOf(exercise, home.progress.sheetOf(exercise));
  const topics = [...new Set(exercise.screens.map(({ topic }) => topic ?? ""))];
  const rows = topics.map((topic) => {
    const own = marks.filter((_, place) => exercise.screens[place].topic === topic);
    return [topic, String(own.filter(Boolean).length), String(own.length)];
  });
  const table = new TableView();
  table.show({ kind: "table", title: "Marks by topic", note: "", head: ["Topic", "Right", "Of"], rows, room: 0 });
  const open = marks.filter((mark) => mark === null).length;
  const resume = () => go({ kind: "question", name: exercise.name, number: null });
  return el("div", { class: "sheet" },
    table.element,
    open > 0 && el("div", { class: "notice row" }, `You have not answered ${open} question${open === 1 ? "" : "s"}.`, button("Go on", resume)),
    home.score ? scoreLine(home) : handIn(exercise, home, resume));
}

/**
 * What a learning management system has been told.
 * @param {Home} home
 */
export function scoreLine({ score, progress }) {
  if (!score) return null;
  const { points, most } = score();
  const sent = progress.problem ? "" : " It is saved as you go, so there is nothing to hand in.";
  return el("p", {}, el("b", {}, `Your score is ${points} of ${most}:`), ` a point for each required part and each right answer.${sent}`);
}

/**
 * @param {Exercise} exercise
 * @param {Home} home
 * @param {() => void} resume
 */
function handIn(exercise, { progress }, resume) {
  const sheet = () => progress.sheetOf(exercise);
  const box = el("input", { value: sheet().student, maxlength: 100, autocomplete: "name", required: "" });
  box.oninput = () => {
    const student = box.value.trim().replace(/\s+/g, " ");
    box.setCustomValidity(student ? "" : "Type your name.");
    progress.keep(exercise, { ...sheet(), student });
  };
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const href = URL.createObjectURL(new Blob([toFile(exercise, sheet())], { type: "application/json" }));
    el("a", { href, download: `answers-${exercise.name}-${sheet().student.replace(/[^\p{L}\p{N}]+/gu, "-")}.json` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  const startAgain = () => {
    progress.keep(exercise, { ...sheet(), answers: blankSheet(exercise).answers, attempt: sheet().attempt + 1 });
    resume();
  };
  return el("form", { onsubmit },
    el("div", { class: "row" }, el("label", {}, "Your name", box), el("button", { class: "primary" }, "Download your answers")),
    el("p", { class: "aside" }, `Give that file to your lecturer. It says that this is attempt ${sheet().attempt}.`),
    el("details", {},
      el("summary", {}, "Try again"),
      el("div", { class: "row" }, "This clears your answers, so download them first if you need them.", button("Start again", startAgain))));
}
