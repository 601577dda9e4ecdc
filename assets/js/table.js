// The player's table. Only the rows in sight exist as elements, so thousands of tests cost nothing.

const ASKING = ["S", "w"]; // with the first, the columns that say what a step asks. A row that lies ahead shows no others.

class Table {
  constructor(title, onpick) {
    Object.assign(this, { onpick, rows: [], current: -1, hideLater: false, rowHeight: 28 });
    this.head = el("div", { class: "row head", role: "row" });
    this.body = el("div", { class: "rows", role: "presentation" });
    this.scroller = el("div", { class: "scroll", role: "rowgroup", tabindex: 0, onscroll: () => this.paint(), onkeydown: (event) => this.press(event) }, this.body);
    this.element = el("div", { class: "table", role: "table", "aria-label": `The steps of ${title}. The up and down arrows go from row to row.` }, this.head, this.scroller);
    new ResizeObserver(() => {
      this.height = this.scroller.clientHeight;
      this.rowHeight = parseFloat(getComputedStyle(this.element).getPropertyValue("--row")) || this.rowHeight;
      this.point(this.current, this.hideLater);
    }).observe(this.scroller);
  }

  press(event) {
    if (!["ArrowDown", "ArrowUp"].includes(event.key)) return;
    event.preventDefault();
    const row = event.key === "ArrowUp" ? this.rows.findLast(({ index }) => index < this.current) : !this.hideLater && this.rows.find(({ index }) => index > this.current);
    if (row) this.onpick(row.index);
  }

  // A row is {index, cells, tone, wrong}, where index is its frame's number.
  setRows(columns, rows, empty) {
    Object.assign(this, { columns, rows, empty });
    // The first column, the verdict and the short ones get their full width. If room runs out, the others are cut.
    const family = getComputedStyle(this.element).fontFamily || "sans-serif";
    const widths = columns.map((title, column) => {
      const longest = rows.reduce((most, { cells }) => (cells.length > 1 && cells[column].length > most.length ? cells[column] : most), "");
      const ems = Math.min(14, Math.max(widthInEms(longest, family), widthInEms(title, family) * 0.94) + 0.7);
      const needed = (Math.max(widthInEms(longest, family), ...title.split(" ").map((word) => widthInEms(word, family) * 0.94)) + 0.5).toFixed(1);
      const least = column === columns.length - 1 ? `min(${needed}em, 45%)` : column === 0 ? `min(${needed}em, 28%)` : needed <= 4.5 ? `min(${needed}em, 15%)` : "9%";
      return `minmax(${least}, ${ems.toFixed(1)}fr)`;
    });
    this.element.style.setProperty("--widths", widths.join(" ") || "1fr");
    this.head.replaceChildren(el("span", { "aria-hidden": "true" }), ...columns.map((title) => el("span", { role: "columnheader", title }, title)));
    this.head.hidden = !columns.length;
    this.body.style.height = `calc(${rows.length} * var(--row))`;
  }

  // Marks the row of a frame and scrolls to it. `hideLater` keeps that row's successors secret.
  point(current, hideLater) {
    Object.assign(this, { current, hideLater });
    const top = Math.max(0, this.rows.findLastIndex((row) => row.index <= current)) * this.rowHeight;
    const [scrolled, margin] = [this.scroller.scrollTop, Math.min(2 * this.rowHeight, (this.height ?? 0) / 4)];
    if (top < scrolled || top + this.rowHeight + margin > scrolled + this.height) {
      this.scroller.scrollTop = Math.round((top - this.height / 2) / this.rowHeight) * this.rowHeight;
    }
    this.paint();
  }

  paint() {
    if (!this.rows.length) this.painted = null;
    if (!this.rows.length) return this.body.replaceChildren(el("p", { class: "empty", role: "row" }, el("span", { role: "cell" }, this.empty)));
    const first = Math.floor(this.scroller.scrollTop / this.rowHeight);
    const inSight = this.rows.slice(first, first + Math.ceil((this.height ?? 0) / this.rowHeight) + 1);
    const shown = this.hideLater ? inSight.filter((row) => row.index <= this.current) : inSight;
    const signature = [first, shown.length, this.current].join();
    if (this.painted?.rows === this.rows && this.painted.signature === signature) return;
    this.painted = { rows: this.rows, signature };
    this.body.replaceChildren(...shown.map((row, place) => this.rowElement(row, first + place)));
  }

  rowElement({ index, cells, tone, wrong }, place) {
    const state = index === this.current ? "current" : index > this.current ? "later" : "";
    const asks = (column) => cells.length > 1 && (column === 0 || ASKING.includes(this.columns[column]));
    const shown = state === "later" ? cells.map((cell, column) => (asks(column) ? cell : cells.length > 1 ? "" : "…")) : cells;
    return el("div", {
      class: `row ${state} ${cells.length === 1 ? "fold" : ""} ${tone && state !== "later" ? "toned" : ""}`,
      role: "row",
      "aria-current": index === this.current ? "step" : null,
      style: `top: calc(${place} * var(--row)); --mark: ${colourOf(tone || "plain")}`,
      onclick: () => this.onpick(index),
    }, el("span", { class: "flag", "aria-hidden": "true", title: state === "later" ? null : wrong }, wrong && state !== "later" ? "⚠" : ""), ...shown.map((cell) => el("span", { role: "cell", title: cell }, cell)));
  }
}
