// "Predict first": asks before a decision is shown, marks the answer, and keeps the score.

class Quiz {
  constructor(onanswer) {
    Object.assign(this, { onanswer, answers: new Map(), on: false });
  }

  // Whether the player must stop and ask before it shows this frame.
  waitsAt(frame) {
    return this.on && Boolean(frame.question) && !this.answers.has(frame);
  }

  // Turns a track's sentence into the question, or adds the marking to it once it is answered.
  dress(sentence, frame) {
    const { question } = frame;
    if (this.waitsAt(frame)) {
      const choose = (choice) => () => (this.answers.set(frame, choice), this.onanswer());
      sentence.replaceChildren(el("span", {}, question.prompt),
        el("span", { class: "options" }, ...question.options.map((option, choice) => button(option, choose(choice)))));
    } else if (this.on && this.answers.has(frame)) {
      const right = this.answers.get(frame) === question.answer;
      sentence.prepend(el("b", { class: right ? "right" : "mistaken" }, right ? "✓ Right. " : "✗ Not quite. "));
      if (!frame.wrong) sentence.append(" ", el("span", { class: "why" }, question.why));
    }
  }

  score() {
    const right = [...this.answers].filter(([frame, choice]) => choice === frame.question.answer).length;
    return this.on && this.answers.size ? `${right} of ${this.answers.size} right` : "";
  }
}
