// Changes are shown as movement, unless the student has asked for less of it.

const TIMING = { duration: 260, easing: "ease-out" };

export function isStill() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/** @param {Element} element */
export function fadeIn(element) {
  if (!isStill()) element.animate({ opacity: [0, 1] }, TIMING);
}

/**
 * Fade out a copy of what has just been taken from a picture. The copy has no name, and takes no clicks.
 * @param {Element} element
 * @param {Element} layer
 */
export function fadeOut(element, layer) {
  if (isStill()) return;
  const ghost = /** @type {Element} */ (element.cloneNode(true));
  for (const name of ["id", "role", "data-name", "data-edge", "aria-label", "aria-selected"]) ghost.removeAttribute(name);
  ghost.setAttribute("aria-hidden", "true");
  ghost.classList.add("ghost");
  layer.prepend(ghost);
  ghost.animate({ opacity: [1, 0] }, TIMING).onfinish = () => ghost.remove();
}

/**
 * Slide elements to where `rearrange` puts them.
 * @param {HTMLElement[]} elements
 * @param {() => void} rearrange
 */
export function slide(elements, rearrange) {
  const before = elements.map((element) => [element.offsetLeft, element.offsetTop]);
  rearrange();
  if (isStill()) return;
  elements.forEach((element, place) => {
    const [dx, dy] = [before[place][0] - element.offsetLeft, before[place][1] - element.offsetTop];
    if (dx || dy) element.animate({ translate: [`${dx}px ${dy}px`, "0 0"] }, TIMING);
  });
}
