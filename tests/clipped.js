// For Tab.clipped: what is cut off, by an ancestor's overflow or by the window, here and in every shadow root.
// What can be scrolled to downwards is not cut off. Nothing may scroll sideways but Streamlit's data grids.
() => {
  const found = new Set();
  const parentOf = (node) => node.parentElement ?? node.getRootNode().host;
  const name = (element) => `${element.localName}.${[...element.classList].filter((each) => !/^(st-emotion|e\w{7,}$)/.test(each)).join(".")}`;
  const ruler = document.createElement("canvas").getContext("2d");

  // Text for screen readers alone is in a box of one pixel.
  const unseen = (element) => {
    for (let each = element; each; each = parentOf(each)) {
      const { overflowX, display } = getComputedStyle(each);
      const { width, height } = each.getBoundingClientRect();
      if (overflowX !== "visible" && display !== "contents" && width <= 1 && height <= 1) return true;
    }
    return false;
  };

  const cutter = (box, element) => {
    let scrolls = false;
    for (let each = element; each && each !== document.body; each = parentOf(each)) {
      const style = getComputedStyle(each);
      if (["contents", "inline"].includes(style.display) && each.localName !== "svg") continue;
      const frame = each.getBoundingClientRect();
      if (style.overflowX !== "visible" && (box.left < frame.left - 1.5 || box.right > frame.right + 1.5)) return name(each);
      scrolls ||= ["auto", "scroll"].includes(style.overflowY);
      const slack = box.height / 4; // a line's box is taller than its letters
      if (!scrolls && style.overflowY !== "visible" && (box.top < frame.top - slack || box.bottom > frame.bottom + slack)) return name(each);
      if (style.position === "fixed") break;
    }
    return box.left < -1 || box.right > innerWidth + 1 ? "the window" : null;
  };

  const check = (what, box, element) => {
    if (what === "Skip to main content") return; // Streamlit parks it off screen until it has the focus
    const by = box.width && cutter(box, element);
    if (by && !unseen(element)) found.add(`"${what.trim().slice(0, 50)}" is cut by ${by}`);
  };

  const visit = (element) => {
    const style = getComputedStyle(element);
    if (style.display === "none" || style.opacity === "0" || element.matches("style, script, title, defs, textarea, .stDataFrame, #js-plotly-tester")) return;
    if (style.visibility === "visible") {
      if (["auto", "scroll"].includes(style.overflowX) && element.scrollWidth > element.clientWidth + 1 && !unseen(element)) found.add(`${name(element)} scrolls sideways`);
      if (element.matches("button, a, input, select")) check(element.ariaLabel || element.textContent, element.getBoundingClientRect(), parentOf(element));
      if (element.matches("input[role=combobox], input[type=number]") && element.clientWidth > 1) {
        ruler.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
        const room = element.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
        if (ruler.measureText(element.value).width > room + 1.5) found.add(`"${element.value}" is cut by its box`);
      }
      for (const text of element.childNodes) {
        if (text.nodeType !== Node.TEXT_NODE || !text.data.trim()) continue;
        const range = document.createRange();
        range.selectNode(text);
        for (const box of range.getClientRects()) check(text.data, box, element);
      }
    }
    const children = element.matches("details:not([open])") ? element.querySelectorAll(":scope > summary") : element.children;
    [...children, ...(element.shadowRoot?.children ?? [])].forEach(visit);
  };
  visit(document.body);
  return [...found];
}
