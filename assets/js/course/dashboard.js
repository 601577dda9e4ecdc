// The course on the Lessons page. The server hears from it only when it needs another exercise or another page.

/** @import { Exercise, Home, Pack } from "./pack.js" */
import { Outbox } from "../plain.js";
import { BrowserAddress, BrowserProgress } from "./browser.js";
import { Course } from "./course.js";

/** @typedef {{ pack: Pack, exercises: Exercise[], ack: number }} Data */

/**
 * Returns the function that takes each later version of the data.
 * @param {HTMLElement} root
 * @param {Data} first
 * @param {(events: object[]) => void} send
 */
export function mount(root, first, send) {
  const outbox = new Outbox(send);
  /** @type {Map<string, (exercise: Exercise) => void>} */
  const awaited = new Map();
  let { exercises } = first;
  /** @type {Home} */
  const home = {
    progress: new BrowserProgress(),
    address: new BrowserAddress(),
    load: async (name) => exercises.find((each) => each.name === name) ?? new Promise((resolve) => {
      awaited.set(name, resolve);
      outbox.post({ load: name });
    }),
    openInBuild: (what) => outbox.post({ build: what }),
    forLecturers: () => outbox.post({ lecturers: true }),
  };
  const course = new Course(root, first.pack, home);
  listen(root, course);
  return (/** @type {Data} */ data) => {
    outbox.acknowledge(data.ack);
    exercises = data.exercises;
    for (const exercise of exercises) awaited.get(exercise.name)?.(exercise);
    course.update(data.pack);
  };
}

/**
 * The window outlives the page, and its address changes before the course has left it.
 * @param {HTMLElement} root
 * @param {Course} course
 */
function listen(root, course) {
  const { pathname } = location;
  const listening = new AbortController();
  const isHere = () => {
    if (!root.isConnected) listening.abort();
    return root.isConnected && location.pathname === pathname && new URLSearchParams(location.search).get("view") !== "lecturers";
  };
  const { signal } = listening;
  for (const type of ["popstate", "lwf-address"]) addEventListener(type, () => isHere() && course.follow(), { signal });
  addEventListener("keydown", (event) => isHere() && course.press(event), { signal });
}
