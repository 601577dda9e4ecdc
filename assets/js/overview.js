// All of a long ordering, in a dialog, where a name can be found, dragged or sent to a place, and the whole typed.

class Overview {
  // `chips` is the widget's own row, which moves in here while the dialog is open. `move` takes a name and a place.
  constructor({ chips, tools, move, submit, onclose }) {
    Object.assign(this, { chips, move, order: [], chosen: null });
    const onEnter = (action) => (event) => event.key === "Enter" && (event.preventDefault(), action());
    this.title = el("b");
    this.search = el("input", {
      type: "search", placeholder: "Find a name", "aria-label": "Find a name", spellcheck: "false",
      oninput: () => this.find(), onkeydown: onEnter(() => this.place.disabled || (this.place.focus(), this.place.select())),
    });
    this.place = el("input", { type: "number", min: 1, "aria-label": "Its place", onkeydown: onEnter(() => this.send()) });
    this.mover = button("Move", () => this.send());
    this.status = el("span", { class: "status", role: "status" });
    this.text = el("textarea", { rows: 5, spellcheck: "false", "aria-label": "All the names in order, split by commas", onkeydown: onEnter(() => submit(this.text.value)) });
    this.problem = el("p", { class: "problem", role: "alert" });
    this.typed = el("div", { class: "typed", hidden: "" }, this.text, button("Apply", () => submit(this.text.value)));
    this.typer = button("Type", () => this.setTyping(this.typed.hidden));
    this.sheet = el("div", { class: "sheet" });
    chips.addEventListener("focusin", ({ target }) => this.element.open && this.choose(target.textContent));
    this.element = el("dialog", {
      role: "dialog", onclose,
      onkeydown: (event) => event.stopPropagation(), // or Streamlit and the player would take keys for their own shortcuts
      onpointerdown: ({ target }) => target === this.element && this.element.close(),
    }, el("div", { class: "whole" },
      el("div", { class: "tools" }, this.title, ...tools, this.typer, button("Done", () => this.element.close())),
      el("div", { class: "tools" }, this.search, el("span", { class: "placing" }, this.status, this.place, this.mover)),
      this.typed, this.problem, this.sheet));
  }

  open() {
    this.sheet.append(this.chips);
    this.search.value = this.problem.textContent = "";
    this.element.showModal();
    this.choose(null);
    this.search.focus();
    this.setTyping(false);
  }

  setTyping(on) {
    const leaving = !on && this.typed.matches(":focus-within");
    this.typed.hidden = !on;
    this.typer.setAttribute("aria-pressed", on);
    if (on) this.text.focus(), this.text.select();
    if (leaving) this.typer.focus();
  }

  setOrder(order, label) {
    this.order = order;
    this.title.textContent = `${label || "The ordering"}: ${order.length} names`;
    this.element.setAttribute("aria-label", this.title.textContent);
    if (this.element.open) this.choose(this.chosen);
  }

  find() {
    const text = this.search.value.trim();
    this.choose(text ? this.order[bestMatch(this.order, text)] : null);
    this.reveal();
  }

  choose(name) {
    const [index, text] = [this.order.indexOf((this.chosen = name)), this.search.value.trim().toLowerCase()];
    for (const chip of this.chips.children) {
      chip.classList.toggle("chosen", chip.textContent === name);
      chip.classList.toggle("found", Boolean(text) && chip.textContent.toLowerCase().includes(text));
    }
    this.status.textContent = index >= 0 ? `${name} is at` : text ? "No name has that in it." : "Drag a name, or pick one and give its place:";
    Object.assign(this.place, { value: index < 0 ? "" : index + 1, max: this.order.length, disabled: (this.mover.disabled = index < 0) });
  }

  send() {
    if (!this.place.value || !this.place.reportValidity()) return this.place.focus();
    this.move(this.chosen, this.place.valueAsNumber - 1);
    this.reveal();
  }

  reveal() {
    this.chips.querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
  }
}
