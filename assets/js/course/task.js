// A task: its answers, or Check, and then its marking and the way on.

/** @import { Task } from "./pack.js" */
/** @import { StageView } from "./stage.js" */
import { button, el } from "../plain.js";
import { isStill } from "./motion.js";
import { prose } from "./words.js";

const DOUBLE_TAP = 400; // milliseconds in which nothing may move under the finger

/**
 * @typedef {object} Rules
 * @property {boolean} isOnce Whether the first answer stands, right or wrong.
 * @property {number | null} given The answer from an earlier visit.
 * @property {(answer: number, isRight: boolean) => void} onanswer
 * @property {[label: string, go: () => void]} onward
 */

export class TaskView {
  answers = el("div", { class: "answers", role: "group", "aria-label": "Your answer" });
  feedback = el("div", { class: "feedback", role: "status" });
  how = el("p", { class: "aside" });
  isClosed = false;

  /**
   * @param {Task} task
   * @param {StageView} stage
   * @param {Rules} rules
   * @param {Record<string, string>} glossary
   */
  constructor(task, stage, rules, glossary) {
    /** @type {Task} */
    this.task = task;
    this.stage = stage;
    this.rules = rules;
    this.glossary = glossary;
    this.onward = button(rules.onward[0], rules.onward[1], { class: "primary", hidden: "" });
    const options = task.options.map((option, number) => button(option, () => this.answer(number)));
    this.answers.append(...(options.length ? options : [button("Check", () => this.answer(stage.state), { class: "primary" })]));
    this.how.textContent = task.how ?? "";
    const prompt = el("div", { class: "prompt" }, ...prose(task.prompt, glossary));
    this.element = el("section", { class: "task", "aria-label": "The task" }, prompt, this.how, this.answers, this.feedback, this.onward);
    stage.onturn = () => {
      if (!this.isClosed && !options.length) this.feedback.replaceChildren(); // it was about another state
    };
    if (rules.given !== null) this.mark(rules.given);
  }

  /** @param {number} answer */
  answer(answer) {
    this.rules.onanswer(answer, this.mark(answer));
    if (this.isClosed) this.onward.focus({ preventScroll: true });
    const reveal = () => this.element.scrollIntoView({ block: "nearest", behavior: isStill() ? "instant" : "smooth" });
    setTimeout(reveal, DOUBLE_TAP);
  }

  /**
   * Returns whether the answer is right.
   * @param {number} answer
   * @returns {boolean}
   */
  mark(answer) {
    const { task, rules, stage } = this;
    const { right, text, scene } = task.verdicts[task.marks[answer]];
    const tone = right ? "right" : "wrong";
    const paragraphs = prose(text, this.glossary);
    const wrong = rules.isOnce ? "✗ Not quite. " : "✗ Not yet. ";
    paragraphs[0]?.prepend(el("b", { class: tone }, right ? "✓ Right. " : wrong));
    this.feedback.replaceChildren(...paragraphs);
    this.isClosed = right || rules.isOnce;
    if (this.isClosed) {
      // The options keep their places, so that a double tap can't land on the way on.
      const spent = task.options.map((option, number) => el("span", { class: number === answer && `chosen ${tone}` }, option));
      this.answers.replaceChildren(...spent);
      this.onward.hidden = false;
      this.how.style.visibility = "hidden";
    } else if (task.options.length) {
      this.answers.children[answer].classList.add("wrong");
    }
    if (rules.isOnce) stage.freeze(answer);
    if (scene !== null) stage.explain(scene);
    return right;
  }
}
