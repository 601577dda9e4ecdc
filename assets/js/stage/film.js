// The player's present step as a slide for the stage.

import { Stage, isPlain } from "./stage.js";

/** @import { Canvas } from "../plain.js" */
/** @import { Edge } from "../course/pack.js" */
/** @import { Panel, Slide, Table } from "./stage.js" */
/**
 * What is read here of a Track, in ../track.js.
 * @typedef {object} Track
 * @property {{ title: string }} film
 * @property {HTMLElement} sentence
 * @property {HTMLElement} caption
 * @property {Canvas} canvas
 * @property {{ canvas: Canvas } | false} closeUp
 * @property {boolean} [ended]
 * @property {Edge[] | null} truePattern
 * @property {{ columns: string[], current: number, rows: { index: number, cells: string[], tone?: string }[] }} table
 */

const EARLIER_ROWS = 2;

/** A stage that shows what the player does. */
export class FilmStage extends Stage {
  /**
   * @param {Track[]} tracks
   * @param {string} count
   */
  follow(tracks, count) {
    if (this.isOpen) this.show(tracks.length === 1 ? slideOf(tracks[0]) : lockstepSlide(tracks), count);
  }

  /** @param {KeyboardEvent} event */
  static isOpenedBy(event) {
    return isPlain(event, "p");
  }
}

/**
 * @param {Track} track
 * @returns {Slide}
 */
function slideOf(track) {
  const [title, words] = [`${track.film.title} · ${track.caption.textContent}`, track.sentence.textContent ?? ""];
  if (!track.ended || !track.truePattern) return { title, words, panels: [panelOf(track, "", "")], table: track.ended ? null : rowsOf(track) };
  const truth = { title: "The truth", note: "", picture: { nodes: track.canvas.nodes, edges: track.truePattern, nodeMarks: {} } };
  return { title, words, panels: [panelOf(track, "The result", ""), truth], table: null };
}

/**
 * @param {Track[]} tracks
 * @returns {Slide}
 */
function lockstepSlide(tracks) {
  const panels = tracks.map((track) => panelOf(track, track.film.title, track.sentence.textContent ?? ""));
  return { title: tracks[0].caption.textContent ?? "", words: "", panels, table: null };
}

/**
 * @param {Track} track
 * @param {string} title
 * @param {string} note
 * @returns {Panel}
 */
function panelOf({ canvas, closeUp }, title, note) {
  const { nodes, edges, nodeMarks, planned } = closeUp && !closeUp.canvas.element.hidden ? closeUp.canvas : canvas;
  return { title, note, picture: { nodes, edges, nodeMarks, planned } };
}

/**
 * The present row, after the last few that changed something. Without one, the table stays and keeps the graph in its place.
 * @param {Track} track
 * @returns {Table}
 */
function rowsOf({ table: { columns, rows, current } }) {
  const whole = rows.filter(({ cells }) => cells.length === columns.length);
  const present = whole.filter(({ index }) => index === current);
  const earlier = whole.filter(({ index, tone }) => index < current && tone).slice(-EARLIER_ROWS);
  return present.length ? { columns, rows: [...earlier, ...present].map(({ cells }) => cells) } : { columns: [], rows: [] };
}
