// The end of a film: its errors, each with a link to the step that caused it, or else the result's edges.

function summaryOf({ findings, title }, onpick) {
  const item = ([mark, words, frame, cause]) => frame === null ? el("li", { class: "found" }, words) :
    el("li", { "data-error": mark, style: `--mark: ${colourOf(mark)}` }, el("i", { "aria-hidden": "true" }, MARKS[mark].badge),
      el("span", {}, el("b", {}, words), " ", cause),
      button("Show why", () => onpick(frame), { "aria-label": `Show why ${words}` }));
  return el("div", { class: "summary", role: "group", tabindex: 0, "aria-label": title },
    findings.length ? el("ul", {}, ...findings.map(item)) : el("p", { class: "empty" }, "No two variables are joined."));
}
