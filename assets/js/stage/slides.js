// A button that puts a story on the stage. If the server has yet to send the slides, the press asks for them.

import { Outbox, button } from "../plain.js";
import { Stage, isPlain } from "./stage.js";

/** @import { Slide } from "./stage.js" */
/** @typedef {{ label: string, slides: Slide[] | null, opensOnPageDown: boolean, ack: number }} Data */

/** @type {Slide} */
const WAITING = { title: "", words: "One moment…", panels: [], table: null };

/**
 * @param {HTMLElement} root
 * @param {Data} first
 * @param {(events: object[]) => void} send
 */
export function mount(root, first, send) {
  const outbox = new Outbox(send);
  let data = first;
  let position = 0;

  const stage = new Stage(root, (by) => {
    position = Math.max(0, Math.min(position + by, (data.slides?.length ?? 1) - 1));
    show();
  });

  function show() {
    const { slides } = data;
    if (!slides) return stage.show(WAITING, "");
    const planned = slides.flatMap(({ panels }) => panels.flatMap(({ picture }) => picture.edges));
    const slide = slides[position] ?? slides[0];
    const panels = slide.panels.map((panel) => ({ ...panel, picture: { ...panel.picture, planned } }));
    stage.show({ ...slide, panels }, `${position + 1} of ${slides.length}`);
  }

  function open() {
    position = 0;
    stage.canvases = [];
    stage.open();
    if (!data.slides) outbox.post({});
    show();
  }

  const opener = button(first.label, open, { class: "opener", title: first.opensOnPageDown ? "P or Page Down" : "P" });
  root.replaceChildren(opener);
  const listening = new AbortController();
  const press = (/** @type {KeyboardEvent} */ event) => {
    if (!root.isConnected) return listening.abort();
    if (!isPlain(event, "p") && !(data.opensOnPageDown && isPlain(event, "pagedown") && !canScroll())) return;
    event.preventDefault();
    open();
  };
  document.addEventListener("keydown", press, { signal: listening.signal });

  return (/** @type {Data} */ next) => {
    data = next;
    outbox.acknowledge(data.ack);
    if (stage.isOpen) show();
  };
}

/** Whether Page Down has its usual work to do. */
function canScroll() {
  const page = document.querySelector('[data-testid="stMain"]');
  return page !== null && page.scrollTop + page.clientHeight < page.scrollHeight - 1;
}
