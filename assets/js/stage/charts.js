// Buttons that save the page's Plotly chart as a picture for a slide: on white, whatever the page's theme.

import { button, el } from "../plain.js";

/** @typedef {{ name: string, title: string, key: string }} Data */

const INK = "#1c2430";
const SIZE = { width: 1280, height: 720 };

/**
 * @param {HTMLElement} root
 * @param {Data} first
 */
export function mount(root, first) {
  let data = first;
  const problem = el("span", { role: "status" });
  const save = (/** @type {string} */ format) => {
    // Streamlit's copy of Plotly names itself on the window, and a drawn chart keeps its figure on its element.
    const plotly = /** @type {any} */ (window).Plotly;
    const chart = /** @type {any} */ (document.querySelector(`.st-key-${data.key} .js-plotly-plot`));
    problem.textContent = plotly && chart?.data ? "" : "The chart is not drawn yet.";
    if (problem.textContent) return;
    const figure = { data: chart.data, layout: onWhite(chart.layout, data.title) };
    plotly.downloadImage(figure, { ...SIZE, format, scale: format === "png" ? 1.5 : 1, filename: data.name });
  };
  root.replaceChildren(el("div", { class: "formats" }, button("PNG", () => save("png")), button("SVG", () => save("svg")), problem));
  return (/** @type {Data} */ next) => (data = next);
}

/**
 * @param {any} layout
 * @param {string} title
 */
function onWhite(layout, title) {
  const axis = { gridcolor: "#e3e7ec", zerolinecolor: "#c5ccd6" };
  return {
    ...structuredClone(layout),
    template: { layout: { xaxis: axis, yaxis: axis } },
    paper_bgcolor: "#fff",
    plot_bgcolor: "#fff",
    font: { color: INK, size: 17, family: "Helvetica, Arial, sans-serif" },
    title: { text: title, font: { size: 19 }, x: 0.02, y: 0.975, yanchor: "top" },
    legend: { orientation: "h", yref: "container", y: 0.93, yanchor: "top", x: 0 },
    margin: { l: 30, r: 30, t: 130, b: 30 },
  };
}
