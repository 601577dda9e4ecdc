// Keeps the analysis, never the data, in this tab's storage. After a reload it hands it back to the new session.

import { Outbox } from "../plain.js";

const STORE = "lwfcore-analysis-1";

/** @typedef {{ session: string, text: string, ack: number }} Data */

/**
 * @param {HTMLElement} _
 * @param {Data} first
 * @param {(events: object[]) => void} send
 */
export function mount(_, first, send) {
  const outbox = new Outbox(send);
  const kept = read();
  if (typeof kept?.text === "string" && kept.session !== first.session && kept.text !== first.text) outbox.post({ text: kept.text });
  const update = (/** @type {Data} */ { session, text, ack }) => {
    outbox.acknowledge(ack);
    if (outbox.waiting.length) return; // or the new session's example would overwrite it
    try {
      sessionStorage.setItem(STORE, JSON.stringify({ session, text }));
    } catch {
      // Storage is blocked or full, and Save analysis is the only way to keep the work.
    }
  };
  update(first);
  return update;
}

function read() {
  try {
    return JSON.parse(sessionStorage.getItem(STORE) ?? "null");
  } catch {
    return null;
  }
}
