// Building elements. Text always goes in as text nodes, never as HTML, so a user's names stay text.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== null && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child !== null && child !== undefined && child !== false));
  return element;
}

function el(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function button(label, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, label);
}

// A row of buttons of which one is pressed. `choices` maps each value to its label.
function switcher(label, choices, onchange) {
  const buttons = Object.entries(choices).map(([value, text]) => button(text, () => onchange(value), { value }));
  const element = el("div", { class: "switcher", role: "group", "aria-label": label }, ...buttons);
  const set = (chosen) => buttons.forEach((each) => each.setAttribute("aria-pressed", each.value === String(chosen)));
  return { element, set };
}

function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

// Sends a widget's events to the server. Quick events may share one message, so each is repeated until acknowledged.
class Outbox {
  constructor(send) {
    this.send = send;
    this.waiting = [];
    this.lastId = 0;
  }

  post(event) {
    this.lastId = Math.max(this.lastId + 1, Date.now());
    this.waiting.push({ ...event, id: this.lastId });
    this.send([...this.waiting]);
  }

  acknowledge(id) {
    this.waiting = this.waiting.filter((event) => event.id > (id ?? 0));
  }
}
