// What Contents opens: every part and question with its mark, the glossary, and the ways out of the course.

/** @import { Exercise, Home, Pack } from "./pack.js" */
/** @import { Place } from "./places.js" */
import { button, el } from "../plain.js";
import { practiceOf } from "./places.js";
import { scoreLine } from "./practice.js";
import { marksOf } from "./sheet.js";

/**
 * @typedef {object} Situation
 * @property {Pack} pack
 * @property {Home} home
 * @property {Place} place
 * @property {Exercise | undefined} exercise The one that is open.
 * @property {(place: Place) => void} go
 * @property {(() => void) | undefined} openInBuild
 */

/**
 * A dialog that removes itself when it is closed.
 * @param {Situation} situation
 */
export function contentsDialog({ pack, home, place, exercise, go, openInBuild }) {
  const dialog = el("dialog", { "aria-label": "Contents" });
  dialog.onclose = () => dialog.remove();
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  const action = (/** @type {string} */ label, /** @type {() => void} */ act, attributes = {}) => {
    const onclick = () => {
      dialog.close();
      act();
    };
    return button(label, onclick, attributes);
  };
  /** @type {(label: string, to: Place, isHere: boolean) => HTMLElement} */
  const link = (label, to, isHere) => el("li", {}, action(label, () => go(to), isHere ? { "aria-current": "step", autofocus: "" } : {}));

  const lessons = pack.lessons.map((lesson, number) => {
    const parts = lesson.parts.map((part, within) => {
      const label = `${number + 1}.${within + 1} ${part.title}${part.optional ? " (optional)" : ""}${home.progress.isDone(lesson, part) ? " ✓" : ""}`;
      return link(label, { kind: "part", lesson, part }, place.kind === "part" && place.part.id === part.id && place.lesson.key === lesson.key);
    });
    return el("section", {}, el("h3", {}, lesson.title), el("ul", {}, ...parts));
  });

  const questions = (/** @type {Exercise} */ open) => {
    const signs = marksOf(open, home.progress.sheetOf(open)).map((mark) => (mark === null ? "" : mark ? " ✓" : " ✗"));
    const labels = [...signs.map((sign, number) => `${number + 1}${sign}`), "Marks"];
    return el("ul", { class: "questions", "aria-label": open.title },
      ...labels.map((label, number) => link(label, { kind: "question", name: open.name, number }, place.kind === "question" && place.number === number)));
  };
  const hasPractice = pack.anyNumber || pack.offered.length > 0;
  const practice = hasPractice && el("section", {},
    el("h3", {}, "Practice"), el("ul", {}, link("Do an exercise", practiceOf(pack), place.kind === "practice")), exercise && questions(exercise));

  const terms = Object.entries(pack.glossary).sort(([a], [b]) => a.localeCompare(b));
  dialog.append(el("div", {},
    el("header", {},
      el("h2", {}, "Contents"),
      openInBuild && action("Open in Build", openInBuild),
      home.forLecturers && action("For lecturers", home.forLecturers),
      action("Close", () => {})),
    scoreLine(home),
    el("details", {}, el("summary", {}, "Glossary"), el("dl", {}, ...terms.flatMap(([term, meaning]) => [el("dt", {}, term), el("dd", {}, meaning)]))),
    el("div", { class: "lessons" }, ...lessons, practice)));
  return dialog;
}
