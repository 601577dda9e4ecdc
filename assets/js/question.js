// A question's answers, its marking, and the way on. The server judges; this keeps the focus where the next key is needed.

function mount(root, first, send) {
  const outbox = new Outbox(send);
  const [answers, onward] = [el("div", { class: "answers", role: "group", "aria-label": "Your answer" }), el("div")];
  const feedback = el("p", { class: "feedback", role: "status" });
  let [shown, acted] = [null, false];
  root.replaceChildren(answers, feedback, onward);

  // Each event names its question, so that a second press can't answer or skip the next one.
  const post = (event) => () => ((acted = true), outbox.post({ question: shown.id, ...event }));

  // A new question starts at its words, which also scrolls a phone back up.
  const toWords = () => {
    const words = document.querySelector(".st-key-words");
    words.tabIndex = -1;
    words.focus({ preventScroll: true });
    words.scrollIntoView({ block: "end" });
  };

  const update = (data) => {
    outbox.acknowledge(data.ack);
    const before = shown;
    if (JSON.stringify(before) === JSON.stringify((shown = data))) return;
    const focused = [...answers.children].indexOf(root.getRootNode().activeElement);
    const verdict = data.right === null ? null : data.right ? "right" : "wrong";
    answers.replaceChildren(...data.options.map((option) =>
      button(option, post({ answer: option }), { disabled: data.closed && "", class: option === data.chosen && verdict })));
    if (!data.options.length && !data.closed) answers.append(button("Check", post({ answer: null }), { class: "primary" }));
    feedback.className = `feedback ${verdict ?? ""}`;
    feedback.replaceChildren(...(verdict ? [el("b", {}, data.right ? "✓ Right. " : `✗ ${data.closed ? "Not quite" : "Not yet"}. `), data.text] : []));
    onward.replaceChildren(...(data.closed ? [button(data.onward, post({ onward: true }), { class: "primary" })] : []));
    if (before?.id !== data.id && (acted || data.takes_focus)) toWords();
    else if (acted && !outbox.waiting.length) (onward.firstChild ?? answers.children[focused])?.focus();
    else answers.children[focused]?.focus();
    acted &&= outbox.waiting.length > 0;
  };
  update(first);
  return update;
}
