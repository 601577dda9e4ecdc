// "Predict first": asks before a decision is shown, marks the answer, and keeps the score.

class Quiz {
  // `answers` maps a frame's number to the option that was chosen.
  constructor(frames, answers, onanswer) {
    Object.assign(this, { onanswer, answers, asked: frames.filter((frame) => frame.question), on: false, options: null });
  }

  // Whether the player must stop and ask before it shows this frame.
  waitsAt(frame) {
    return this.on && Boolean(frame.question) && !(frame.index in this.answers);
  }

  // Turns a track's sentence into the question, or adds the marking to it once it is answered.
  dress(sentence, frame) {
    const { question } = frame;
    this.options = null;
    if (this.waitsAt(frame)) {
      const choose = (choice) => () => ((this.answers[frame.index] = choice), this.onanswer());
      // The focus goes to the group and not to its first button, or a second Enter would answer unseen.
      this.options = el("span", { class: "options", role: "group", tabindex: -1, "aria-label": "Answers: press Tab, or an answer's number" },
        ...question.options.map((option, choice) => button(option, choose(choice), { "aria-keyshortcuts": choice + 1, title: `Key ${choice + 1}` })));
      sentence.replaceChildren(el("span", {}, el("b", {}, `Question ${this.asked.indexOf(frame) + 1} of ${this.asked.length}. `), question.prompt), this.options);
    } else if (this.on && question) {
      const right = this.answers[frame.index] === question.answer;
      sentence.prepend(el("b", { class: right ? "right" : "mistaken" }, right ? "✓ Right. " : "✗ Not quite. "));
      if (!frame.wrong) sentence.append(" ", el("span", { class: "why" }, question.why));
    }
  }

  get answered() {
    return this.asked.filter((frame) => frame.index in this.answers);
  }

  score() {
    const right = this.answered.filter((frame) => this.answers[frame.index] === frame.question.answer).length;
    if (!this.on) return "";
    return this.answered.length ? `${right} of ${this.answered.length} right` : `${this.asked.length} question${this.asked.length === 1 ? "" : "s"}`;
  }
}
