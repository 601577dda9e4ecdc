// Progress, place and score in a learning management system, through SCORM 1.2.

/** @import { Exercise, Home, Lesson, Pack, Part, Progress, Sheet } from "./pack.js" */
import { partsOf } from "./places.js";
import { blankSheet, marksOf, parsed } from "./sheet.js";

/**
 * @typedef {object} Api
 * @property {(none: "") => unknown} LMSInitialize
 * @property {(none: "") => unknown} LMSFinish
 * @property {(none: "") => unknown} LMSCommit
 * @property {(name: string) => unknown} LMSGetValue
 * @property {(name: string, value: string) => unknown} LMSSetValue
 */

const VERSION = 1;
const UNSAVED = "Your last answer could not be saved. Check your connection; the next answer saves it too.";

/** The system's API, with a session begun; or null if there is none. */
export function connect() {
  const api = apiAbove(window) ?? apiAbove(window.top?.opener);
  return api && String(api.LMSInitialize("")) === "true" ? api : null;
}

/**
 * @param {any} frame
 * @returns {Api | null}
 */
function apiAbove(frame) {
  if (!frame) return null;
  try {
    if (frame.API) return frame.API;
  } catch {
    // It belongs to another site, but one above it may not.
  }
  return frame.parent === frame ? null : apiAbove(frame.parent);
}

/**
 * The home, and the pack as this student sees it: with the lecturer's own exercises, and one of the numbered ones.
 * @param {Api} api
 * @param {Pack} pack
 * @param {Home["load"]} load
 * @returns {Promise<[Home, Pack]>}
 */
export async function scormHome(api, pack, load) {
  const numbered = pack.offered.filter(({ own }) => !own);
  const dealt = numbered[hashOf(String(api.LMSGetValue("cmi.core.student_id"))) % numbered.length];
  const offered = pack.offered.filter((offer) => offer.own || offer === dealt);
  const progress = new ScormProgress(api, pack, await Promise.all(offered.map(({ name }) => load(name))));
  const address = {
    read: () => new URLSearchParams(String(api.LMSGetValue("cmi.core.lesson_location") ?? "")),
    write(/** @type {Record<string, string>} */ place) {
      api.LMSSetValue("cmi.core.lesson_location", String(new URLSearchParams(place)));
      setTimeout(() => api.LMSCommit("")); // which may wait for the server, so the screen is drawn first
    },
  };
  const finish = () => {
    api.LMSSetValue("cmi.core.session_time", new Date(performance.now()).toISOString().slice(11, 19));
    api.LMSFinish("");
  };
  addEventListener("pagehide", finish, { once: true });
  addEventListener("pageshow", (event) => event.persisted && location.reload()); // the session has ended, so begin another
  return [{ progress, address, load, score: () => progress.score() }, { ...pack, offered }];
}

/**
 * FNV-1a, so that a student always gets the same number.
 * @param {string} text
 */
function hashOf(text) {
  return [...text].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619), 2166136261) >>> 0;
}

/**
 * `suspend_data` has the ids of the parts done, by lesson, and the numbers of the answers, by the exercise's checksum.
 * lwfcore/classroom/course/site.py refuses a course for which that could pass 4,096 characters.
 * @implements {Progress}
 */
class ScormProgress {
  problem = "";

  /**
   * @param {Api} api
   * @param {Pack} pack
   * @param {Exercise[]} exercises
   */
  constructor(api, pack, exercises) {
    this.api = api;
    this.parts = partsOf(pack);
    this.exercises = exercises;
    const { done, answers } = parsed(api.LMSGetValue("cmi.suspend_data"));
    const listed = (/** @type {any} */ saved) => (Array.isArray(saved) ? saved : []);
    /** @type {Record<string, string[]>} */
    this.done = Object.fromEntries(pack.lessons.map(({ key, parts }) => [key, parts.map(({ id }) => id).filter((id) => listed(done?.[key]).includes(id))]));
    /** @type {Record<string, Sheet["answers"]>} */
    this.answers = Object.fromEntries(exercises.map(({ file, screens }) => {
      const saved = listed(answers?.[file.questions]);
      return [file.questions, screens.map(({ task }, place) => (Number.isInteger(saved[place]) && saved[place] in task.marks ? saved[place] : null))];
    }));
    api.LMSSetValue("cmi.core.exit", "suspend");
    if (api.LMSGetValue("cmi.core.lesson_status") === "not attempted") api.LMSSetValue("cmi.core.lesson_status", "incomplete");
  }

  /**
   * @param {Lesson} lesson
   * @param {Part} part
   */
  isDone(lesson, part) {
    return this.done[lesson.key].includes(part.id);
  }

  /**
   * @param {Lesson} lesson
   * @param {Part} part
   */
  finish(lesson, part) {
    if (!this.isDone(lesson, part)) this.done[lesson.key].push(part.id);
    this.save();
  }

  /** @param {Exercise} exercise */
  sheetOf(exercise) {
    return { ...blankSheet(exercise), answers: this.answers[exercise.file.questions] };
  }

  /**
   * @param {Exercise} exercise
   * @param {Sheet} sheet
   */
  keep(exercise, sheet) {
    this.answers[exercise.file.questions] = sheet.answers;
    this.save();
  }

  /** A point for each required part that is done, and for each question that was right first time. */
  score() {
    const parts = this.parts.filter(({ part }) => !part.optional).map(({ lesson, part }) => this.isDone(lesson, part) || null);
    const marks = [...parts, ...this.exercises.flatMap((exercise) => marksOf(exercise, this.sheetOf(exercise)))];
    return { points: marks.filter(Boolean).length, most: marks.length, isComplete: !marks.includes(null) };
  }

  save() {
    const { points, most, isComplete } = this.score();
    const values = {
      "cmi.suspend_data": JSON.stringify({ version: VERSION, done: this.done, answers: this.answers }),
      "cmi.core.score.min": "0",
      "cmi.core.score.max": "100",
      "cmi.core.score.raw": String(most ? Math.round((100 * points) / most) : 100),
      "cmi.core.lesson_status": isComplete ? "completed" : "incomplete",
    };
    const replies = [...Object.entries(values).map(([name, value]) => this.api.LMSSetValue(name, value)), this.api.LMSCommit("")];
    this.problem = replies.every((reply) => String(reply) === "true") ? "" : UNSAVED;
  }
}
