// A bar with a stretch for each level and phase, and a tick at each change. Click or drag to go anywhere.

const MOST_TICKS = 150;

class Scrubber {
  constructor(onseek) {
    this.stretches = [];
    const seek = ({ clientX }) => {
      const stretch = this.stretches.findLast(({ element }) => element.getBoundingClientRect().left <= clientX) ?? this.stretches[0];
      const { left, width } = stretch.element.getBoundingClientRect();
      onseek(stretch.first + clamp(Math.floor(((clientX - left) / width) * stretch.count), 0, stretch.count - 1));
    };
    this.element = el("div", {
      class: "scrubber", role: "slider", tabindex: 0, "aria-label": "Step", "aria-valuemin": 1,
      onpointerdown: (event) => (this.element.setPointerCapture(event.pointerId), seek(event)),
      onpointermove: (event) => this.element.hasPointerCapture(event.pointerId) && seek(event),
    });
  }

  // Widths follow the square root of the number of steps, so that short phases stay wide enough to hit.
  setSteps(steps, withTicks) {
    const sections = Map.groupBy(steps.map((step, place) => ({ ...step, place })), (step) => step.section.key);
    this.stretches = [...sections.values()].map((group) => {
      const [{ section, place: first }, count] = [group[0], group.length];
      const changes = withTicks ? group.filter((step) => step.eventful) : [];
      const ticks = changes.length > MOST_TICKS ? [] : changes.map(({ place }) => el("i", { style: `left: ${(100 * (place - first + 0.5)) / count}%` }));
      const level = section.key.startsWith("level");
      const label = el("span", { class: level ? "level" : "phase" }, level && el("span", {}, "Level "), section.short);
      const element = el("div", { class: "stretch", title: section.title, style: `flex-grow: ${Math.sqrt(count)}` }, ...ticks, label);
      return { element, first, count, title: section.title };
    });
    this.element.replaceChildren(...this.stretches.map(({ element }) => element));
    this.element.classList.toggle("many", sections.size > 12);
    this.element.setAttribute("aria-valuemax", steps.length);
  }

  point(position) {
    for (const { element, first, count, title } of this.stretches) {
      element.style.setProperty("--done", `${100 * clamp((position + 1 - first) / count, 0, 1)}%`);
      element.classList.toggle("current", first <= position && position < first + count);
      if (first <= position) this.element.setAttribute("aria-valuetext", `Step ${position + 1}: ${title}`);
    }
    this.element.setAttribute("aria-valuenow", position + 1);
  }
}
