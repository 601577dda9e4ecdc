// The course as a page of its own: in a folder, on a static host, or in a learning management system.

/** @import { Exercise, Home, Pack } from "./pack.js" */
import { el } from "../plain.js";
import { BrowserAddress, BrowserProgress } from "./browser.js";
import { Course } from "./course.js";
import { connect, scormHome } from "./scorm.js";

/**
 * @param {HTMLElement} root
 * @param {Pack} pack
 */
export async function start(root, pack) {
  const isScorm = root.dataset.home === "scorm";
  const api = isScorm ? connect() : null;
  /** @type {Home} */
  let home = { progress: new BrowserProgress(), address: new BrowserAddress(), load };
  if (api) [home, pack] = await scormHome(api, pack, load);
  else if (isScorm) root.before(el("p", { class: "alone", role: "alert" }, "No learning management system answered, so your score is not being reported."));
  const course = new Course(root, pack, home);
  addEventListener("popstate", () => course.follow());
  addEventListener("keydown", (event) => course.press(event));
}

/**
 * An exercise is a script, since a page on a disk may not fetch data.
 * @param {string} name
 * @returns {Promise<Exercise>}
 */
function load(name) {
  return new Promise((resolve, reject) => {
    const take = (/** @type {Event} */ event) => {
      const { detail } = /** @type {CustomEvent<Exercise>} */ (event);
      if (detail.name === name) resolve(detail);
    };
    const finish = () => {
      removeEventListener("lwf-exercise", take);
      reject(new Error(`exercises/${name}.js is missing or damaged`)); // which does nothing if it has come
    };
    addEventListener("lwf-exercise", take);
    document.head.append(el("script", { src: `exercises/${name}.js`, onload: finish, onerror: finish }));
  });
}
