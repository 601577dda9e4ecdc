// The player's table. Only the rows in sight exist as elements, so thousands of tests cost nothing.

const ROW_HEIGHT = 28;

class Table {
  constructor(onpick) {
    Object.assign(this, { onpick, rows: [], current: -1, hideLater: false });
    this.head = el("div", { class: "row head", role: "row" });
    this.body = el("div", { class: "rows" });
    this.scroller = el("div", { class: "scroll", onscroll: () => this.paint() }, this.body);
    this.element = el("div", { class: "table", role: "table" }, this.head, this.scroller);
    new ResizeObserver(() => {
      this.height = this.scroller.clientHeight;
      this.point(this.current, this.hideLater);
    }).observe(this.scroller);
  }

  // A row is {index, cells, tone, wrong}, where index is its frame's number.
  setRows(columns, rows, empty) {
    Object.assign(this, { rows, empty });
    // The first column and the short ones always get their full width. If room runs out, the others are cut.
    const family = getComputedStyle(this.element).fontFamily || "sans-serif";
    const widths = columns.map((title, column) => {
      const longest = rows.reduce((most, { cells }) => (cells.length > 1 && cells[column].length > most.length ? cells[column] : most), "");
      const ems = Math.min(14, Math.max(widthInEms(longest, family), widthInEms(title, family) * 0.94) + 0.7);
      return `minmax(${ems <= 5.5 || column === 0 ? Math.ceil(ems * 15) : 48}px, ${ems.toFixed(1)}fr)`;
    });
    this.element.style.setProperty("--widths", widths.join(" ") || "1fr");
    this.head.replaceChildren(el("span"), ...columns.map((title) => el("span", { role: "columnheader", title }, title)));
    this.head.hidden = !columns.length;
    this.body.style.height = `${rows.length * ROW_HEIGHT}px`;
  }

  // Marks the row of a frame and scrolls to it. `hideLater` keeps that row's successors secret.
  point(current, hideLater) {
    Object.assign(this, { current, hideLater });
    const top = Math.max(0, this.rows.findLastIndex((row) => row.index <= current)) * ROW_HEIGHT;
    const [scrolled, margin] = [this.scroller.scrollTop, Math.min(2 * ROW_HEIGHT, (this.height ?? 0) / 4)];
    if (top < scrolled || top + ROW_HEIGHT + margin > scrolled + this.height) {
      this.scroller.scrollTop = Math.round((top - this.height / 2) / ROW_HEIGHT) * ROW_HEIGHT;
    }
    this.paint();
  }

  paint() {
    if (!this.rows.length) return this.body.replaceChildren(el("p", { class: "empty" }, this.empty));
    const first = Math.floor(this.scroller.scrollTop / ROW_HEIGHT);
    const inSight = this.rows.slice(first, first + Math.ceil((this.height ?? 0) / ROW_HEIGHT) + 1);
    const shown = this.hideLater ? inSight.filter((row) => row.index <= this.current) : inSight;
    const signature = [first, shown.length, this.current].join();
    if (this.painted?.rows === this.rows && this.painted.signature === signature) return;
    this.painted = { rows: this.rows, signature };
    this.body.replaceChildren(...shown.map((row, place) => this.rowElement(row, first + place)));
  }

  rowElement({ index, cells, tone, wrong }, place) {
    const state = index === this.current ? "current" : index > this.current ? "later" : "";
    return el("div", {
      class: `row ${state} ${cells.length === 1 ? "fold" : ""} ${tone ? "toned" : ""}`,
      role: "row",
      "aria-current": index === this.current ? "step" : null,
      style: `top: ${place * ROW_HEIGHT}px; --mark: ${colourOf(tone || "plain")}`,
      onclick: () => this.onpick(index),
    }, el("span", { class: "flag", title: wrong }, wrong && state !== "later" ? "⚠" : ""), ...cells.map((cell) => el("span", { role: "cell", title: cell }, cell)));
  }
}
