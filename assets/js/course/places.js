// Where a student can be, and how an address names it.

/** @import { Lesson, Pack, Part } from "./pack.js" */

/** @typedef {{ kind: "part", lesson: Lesson, part: Part }} PartPlace */
/** @typedef {{ kind: "question", name: string, number: number | null }} QuestionPlace From 0, or null for the first that is open. */
/** @typedef {PartPlace | QuestionPlace | { kind: "practice" }} Place */

export const PLACE_NAMES = ["lesson", "part", "exercise", "question", "view"];

/**
 * @param {Pack} pack
 * @returns {PartPlace[]}
 */
export function partsOf({ lessons }) {
  return lessons.flatMap((lesson) => lesson.parts.map((part) => ({ kind: "part", lesson, part })));
}

/**
 * Where Practice begins: at the exercise itself, if there is nothing to choose.
 * @param {Pack} pack
 * @returns {Place}
 */
export function practiceOf({ offered, anyNumber }) {
  return offered.length === 1 && !anyNumber ? { kind: "question", name: offered[0].name, number: null } : { kind: "practice" };
}

/**
 * The place that an address names. One that the course lacks leads to its start, with a sentence that says so.
 * @param {Pack} pack
 * @param {URLSearchParams} asked
 * @returns {[Place, problem: string]}
 */
export function placeAt(pack, asked) {
  const [name, key] = [asked.get("exercise"), asked.get("lesson")];
  const parts = partsOf(pack);
  const start = parts[0] ?? practiceOf(pack);
  if (name !== null) {
    const number = /^[1-9]\d*$/.test(asked.get("question") ?? "") ? Number(asked.get("question")) - 1 : null;
    const problem = refusal(pack, plainNumber(name));
    return [problem ? practiceOf(pack) : { kind: "question", name: plainNumber(name), number }, problem];
  }
  if (asked.get("view") === "practice") return [practiceOf(pack), ""];
  if (key === null) return [start, ""];
  const [movedKey, id] = pack.moved[`${key} ${asked.get("part")}`] ?? [key, asked.get("part")];
  const own = parts.filter(({ lesson }) => lesson.key === movedKey);
  if (!own.length) return [start, `This course has no lesson “${movedKey.slice(0, 30)}”, so here is its start.`];
  return [own.find(({ part }) => part.id === id) ?? own[0], ""];
}

/**
 * @param {Place} place
 * @returns {Record<string, string>}
 */
export function addressOf(place) {
  if (place.kind === "part") return { lesson: place.lesson.key, part: place.part.id };
  if (place.kind === "practice") return { view: "practice" };
  return place.number === null ? { exercise: place.name } : { exercise: place.name, question: String(place.number + 1) };
}

/**
 * An exercise's name, without spaces or leading zeros.
 * @param {string} name
 */
export function plainNumber(name) {
  return name.trim().replace(/^0+(?=\d)/, "");
}

/**
 * Why an exercise can't be opened, or "".
 * @param {Pack} pack
 * @param {string} name
 */
export function refusal({ offered, anyNumber }, name) {
  if (offered.some((offer) => offer.name === name)) return "";
  if (name.startsWith("own-")) return "That exercise is on a graph that isn't here. Ask your lecturer for the link again.";
  if (!/^\d{1,10}$/.test(name)) return "An exercise's number is a whole number, of up to ten digits.";
  return anyNumber ? "" : `This course has no exercise ${name}.`;
}
