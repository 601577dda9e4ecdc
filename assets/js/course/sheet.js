// A student's answers to an exercise, and the file in which they are kept and handed in.

/** @import { Exercise, Screen, Sheet } from "./pack.js" */
import { namesOf, valueOf } from "./dials.js";

/**
 * @param {Exercise} exercise
 * @returns {Sheet}
 */
export function blankSheet(exercise) {
  return { answers: exercise.screens.map(() => null), student: "", attempt: 1 };
}

/**
 * Whether each answer is right, or null where there is none.
 * @param {Exercise} exercise
 * @param {Sheet} sheet
 */
export function marksOf({ screens }, { answers }) {
  return answers.map((answer, place) => (answer === null ? null : screens[place].task.verdicts[screens[place].task.marks[answer]].right));
}

/**
 * The text that `lwfcore mark` reads.
 * @param {Exercise} exercise
 * @param {Sheet} sheet
 */
export function toFile({ file, screens }, { answers, student, attempt }) {
  const spelt = answers.map((answer, place) => (answer === null ? null : spell(screens[place], answer)));
  const fields = Object.entries({ ...file, student: student.toWellFormed(), attempt, answers: spelt });
  return `{\n${fields.map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`).join(",\n")}\n}\n`;
}

/**
 * A blank sheet if the text is damaged, or answers other questions.
 * @param {Exercise} exercise
 * @param {unknown} text
 * @returns {Sheet}
 */
export function fromFile(exercise, text) {
  const fields = parsed(text);
  if (fields.questions !== exercise.file.questions || !Array.isArray(fields.answers)) return blankSheet(exercise);
  return {
    answers: exercise.screens.map((screen, place) => numberOf(screen, fields.answers[place])),
    student: typeof fields.student === "string" ? fields.student : "",
    attempt: Number.isInteger(fields.attempt) ? fields.attempt : 1,
  };
}

/**
 * The fields of a JSON object, or none if it is anything else.
 * @param {unknown} text
 * @returns {Record<string, any>}
 */
export function parsed(text) {
  try {
    return { ...JSON.parse(String(text)) };
  } catch {
    return {};
  }
}

/**
 * @param {Screen} screen
 * @param {number} answer
 */
function spell({ stage, task }, answer) {
  const [dial] = stage.dials;
  return dial?.kind === "set" || dial?.kind === "order" ? namesOf(dial, answer) : task.options[answer];
}

/**
 * @param {Screen} screen
 * @param {any} answer
 */
function numberOf({ stage, task }, answer) {
  const [dial] = stage.dials;
  if (dial?.kind === "set" || dial?.kind === "order") return Array.isArray(answer) ? valueOf(dial, answer) : null;
  return task.options.includes(answer) ? task.options.indexOf(answer) : null;
}
