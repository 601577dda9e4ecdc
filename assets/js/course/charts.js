// The panels that are not graphs.

/** @import { BarsPanel, HistogramPanel, ScatterPanel, TablePanel } from "./pack.js" */
import { el, svg } from "../plain.js";

export class ScatterView {
  dots = svg("path", { class: "dots" }); // one path, since hundreds of moving circles are too slow for a phone
  line = svg("path", { class: "fit", d: "M-100 0H100" });
  plot = svg("svg", { viewBox: "-104 -104 208 208", role: "img" },
    svg("path", { class: "axes", d: "M-100 0H100M0 -100V100" }), this.dots, this.line);
  across = el("span", { class: "across" });
  up = el("span", { class: "up" });
  element = el("div", { class: "scatter" }, this.up, el("div", { class: "plot" }, this.plot), this.across);

  /** @param {ScatterPanel} panel */
  show({ title, note, axes, points, slope }) {
    [this.across.textContent, this.up.textContent] = axes;
    this.plot.setAttribute("aria-label", `${title}: ${axes[1]} against ${axes[0]} in ${points.length} rows, ${note}`);
    this.dots.setAttribute("d", points.map(([x, y]) => `M${x} ${-y}h0`).join(""));
    this.line.style.transform = `rotate(${-Math.atan(slope)}rad)`;
  }
}

export class HistogramView {
  right = svg("path", { class: "right" });
  wrong = svg("path", { class: "wrong" });
  bins = svg("svg", { preserveAspectRatio: "none", role: "img" }, this.wrong, this.right);
  error = el("span");
  element = el("div", { class: "histogram" },
    el("div", { class: "bins" }, this.bins),
    el("div", { class: "ticks" }, el("span", {}, "−1"), el("span", {}, "0"), el("span", {}, "1")),
    el("div", { class: "key" }, "Residuals' correlation", el("i", { class: "right" }), "right", el("i", { class: "wrong" }), this.error));

  /**
   * The wrong answers stand on the right ones, as hollow bars.
   * @param {HistogramPanel} panel
   */
  show({ title, note, right, wrong, error }) {
    const tallest = Math.max(...right.map((count, bin) => count + wrong[bin]));
    const bar = (/** @type {number} */ bin, /** @type {number} */ base, /** @type {number} */ count) => (count ? `M${bin + 0.1} ${-base}h0.8v${-count}h-0.8z` : "");
    this.bins.setAttribute("viewBox", `0 ${-1.02 * tallest} ${right.length} ${1.02 * tallest}`);
    this.right.setAttribute("d", right.map((count, bin) => bar(bin, 0, count)).join(""));
    this.wrong.setAttribute("d", wrong.map((count, bin) => bar(bin, right[bin], count)).join(""));
    this.bins.setAttribute("aria-label", `A histogram over the samples. ${note}. ${title}`);
    this.error.textContent = error;
  }
}

export class BarsView {
  element = el("div", { class: "bars" });

  /** @param {BarsPanel} panel */
  show({ bars }) {
    this.element.replaceChildren(...bars.map(([label, percentage, note]) => el("div", {},
      el("div", { class: "label" }, label, el("b", {}, `${percentage}%`)),
      el("div", { class: "track" }, el("i", { style: `width: ${percentage}%` })),
      el("small", {}, note))));
  }
}

export class TableView {
  element = el("table");

  /** @param {TablePanel} panel */
  show({ title, head, rows, room }) {
    const cells = (/** @type {string[]} */ row) => row.map((cell) => el("td", { class: /^[\d,.%–]+$/u.test(cell) && "number" }, cell));
    const filled = rows.map((row, place) => el("tr", { class: room > 0 && place === rows.length - 1 && "current" }, ...cells(row)));
    const blank = () => el("tr", { "aria-hidden": "true" }, el("td", { colspan: head.length }, "\u00a0"));
    this.element.setAttribute("aria-label", title);
    this.element.classList.toggle("growing", room > 0);
    this.element.replaceChildren(
      el("thead", {}, el("tr", {}, ...head.map((name) => el("th", { scope: "col" }, name)))),
      el("tbody", {}, ...filled, ...Array.from({ length: Math.max(0, room - rows.length) }, blank)));
  }
}
