// Progress in the browser's storage, and the place in its address. The dashboard and a site both work so.

/** @import { Address, Exercise, Lesson, Part, Progress, Sheet } from "./pack.js" */
import { PLACE_NAMES } from "./places.js";
import { fromFile, parsed, toFile } from "./sheet.js";

const STORE = "lwfcore-answers-1";
const DONE = "reached";

/** What the storage holds. It is read each time, since another tab may have written to it. */
class Store {
  /** @type {Record<string, string>} What could not be stored, and so lasts as long as the page. */
  unstored = {};

  /** @param {string} name */
  get(name) {
    return this.unstored[name] ?? this.all()[name];
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  set(name, value) {
    try {
      localStorage.setItem(STORE, JSON.stringify({ ...this.all(), [name]: value }));
      delete this.unstored[name];
    } catch {
      this.unstored[name] = value;
    }
  }

  all() {
    try {
      return parsed(localStorage.getItem(STORE));
    } catch {
      return {};
    }
  }
}

const store = new Store();

/** @implements {Progress} */
export class BrowserProgress {
  get problem() {
    return Object.keys(store.unstored).length ? "This browser keeps nothing for this page, so your answers go when you close it." : "";
  }

  /**
   * The right option's own text counts too, since the first release kept that.
   * @param {Lesson} lesson
   * @param {Part} part
   */
  isDone(lesson, part) {
    return [DONE, part.answer || DONE].includes(store.get(`lesson-${lesson.key}-${part.id}`));
  }

  /**
   * @param {Lesson} lesson
   * @param {Part} part
   */
  finish(lesson, part) {
    store.set(`lesson-${lesson.key}-${part.id}`, DONE);
  }

  /** @param {Exercise} exercise */
  sheetOf(exercise) {
    return fromFile(exercise, store.get(`exercise-${exercise.name}`));
  }

  /**
   * @param {Exercise} exercise
   * @param {Sheet} sheet
   */
  keep(exercise, sheet) {
    store.set(`exercise-${exercise.name}`, toFile(exercise, sheet));
  }
}

/** @implements {Address} */
export class BrowserAddress {
  /** An address that names no place leads to the last one visited. */
  read() {
    const asked = new URLSearchParams(location.search);
    return PLACE_NAMES.some((name) => asked.has(name)) ? asked : new URLSearchParams(String(store.get("place") ?? ""));
  }

  /**
   * @param {Record<string, string>} place
   * @param {boolean} isNewEntry
   */
  write(place, isNewEntry) {
    const url = new URL(location.href);
    for (const name of PLACE_NAMES) url.searchParams.delete(name);
    for (const [name, value] of Object.entries(place)) url.searchParams.set(name, value);
    store.set("place", String(new URLSearchParams(place)));
    if (url.href === location.href) return;
    try {
      // The browser's own method: in the dashboard, js/address.js has replaced the one on `history`.
      History.prototype[isNewEntry ? "pushState" : "replaceState"].call(history, history.state, "", url);
    } catch {
      // A browser refuses a page that writes too often. The course goes on, with an address that lags.
    }
  }
}
