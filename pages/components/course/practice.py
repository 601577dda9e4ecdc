"""Practice: a numbered exercise, one question at a time, and the answers to hand in."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from lwfcore.classroom.exercises import exercise, warning
from lwfcore.classroom.practice import questions
from lwfcore.classroom.practice.answers import Answers
from lwfcore.classroom.practice.question import Answer, Question
from lwfcore.classroom.reasons import Figure
from lwfcore.errors import FormatError
from lwfcore.phrases import count
from lwfcore.scenario import MOST_SEED
from pages.components import controls, sharing, state
from pages.components.course import layout
from pages.components.subject import Subject
from pages.components.text import say, table
from pages.components.widgets import Event, Panel, below, board, ordering

_HOW = {
    "choice": "Choose one. Your first answer counts.",
    "set": "Click or tap nodes to put them in the set, then press Check.",
    "order": "Drag the names (on a keyboard, ← and → move one). Then press Check.",
}
_PAIRS = "OPC takes the pairs (u, v) by u's place in the ordering, then by v's. It tries only the sets within ad(u)."


def follow_address() -> None:
    """Start the exercise that the address names, unless we wrote it there."""
    if (asked := st.query_params.get("exercise")) not in (None, state.kept("exercise-address", None)):
        state.attempt(lambda: _start(sharing.whole_number("exercise", str(asked))))


def in_progress() -> bool:
    """Whether Step through shows an exercise in place of the player. Opening a graph or a step ends it."""
    number = state.kept("practising", None)
    elsewhere = "step" in st.query_params and "exercise" not in st.query_params
    if number is not None and (elsewhere or state.scenario().title != f"Exercise {number}"):
        state.keep("practising", number := None)
    state.keep("exercise-address", None if number is None else str(number))
    for name in ("exercise", "question") if number is None else ("step",):
        st.query_params.pop(name, None)
    return number is not None


def menu() -> None:
    """The way in."""
    with controls.menu("Practice"):
        st.caption("Twelve questions on a small graph. Each number has its own.")
        seed = controls.remembered(st.number_input, "Your number", 1, key="exercise", min_value=0, max_value=MOST_SEED)
        st.button("Start the exercise", type="primary", on_click=lambda: _start_afresh(state.kept("exercise", seed)))


def show() -> None:
    """The question that the address names, or the marks after the last."""
    number = state.kept("practising", 0)
    layout.remember([f"exercise-{number}"])
    answers, asked = _answers(number), questions(number)
    places = {str(place + 1): place for place in range(len(asked) + 1)}
    _go(number, place := places.get(st.query_params.get("question", ""), state.kept(f"question-{number}", 0)))
    signs = {True: " ✓", False: " ✗", None: ""}
    labels = {n: f"{n + 1}{signs[mark]}" for n, mark in enumerate(answers.marks)} | {len(asked): "Hand in"}
    if words := warning():
        say(words, "warning")
    with controls.bar("practice"):
        controls.choice("Question", labels, place, partial(_go, number), key="question-choice")
        st.space("stretch")
        layout.glossary()
        menu()
        st.button("Play this graph", on_click=state.keep, args=("practising", None))
    if place < len(asked):
        _question(answers, place)
    else:
        _hand_in(answers)


def _start(number: int) -> None:
    state.set_scenario(exercise(number))
    state.keep("practising", number)
    state.keep("exercise", min(number, MOST_SEED))


def _start_afresh(number: int) -> None:
    _start(number)
    _go(number, state.kept(f"question-{number}", 0))
    controls.close_menus()


def _start_again(answers: Answers) -> None:
    _save(replace(Answers.blank(answers.exercise), student=answers.student, attempt=answers.attempt + 1))
    _go(answers.exercise, 0)


def _go(number: int, place: int) -> None:
    state.keep(f"question-{number}", place)
    controls.link("exercise", str(number))
    controls.link("question", str(place + 1))


def _answers(number: int) -> Answers:
    with suppress(KeyError, FormatError):
        if (saved := Answers.from_json(layout.answers()[f"exercise-{number}"])).exercise == number:
            return saved
    return Answers.blank(number)


def _save(answers: Answers) -> None:
    layout.answers()[f"exercise-{answers.exercise}"] = answers.to_json()


def _question(answers: Answers, place: int) -> None:
    number, asked = answers.exercise, questions(answers.exercise)
    question, given, slot = asked[place], answers.given[place], f"practice-{number}-{answers.attempt}-{place}"
    feedback = None if given is None else question.judge(given)

    def answer(option: str | None) -> None:
        _save(_answers(number).with_answer(place, option or _draft(slot, question)))

    words, stage, task = layout.areas()
    with words:
        setting = "\n".join([*question.setting[:1], *(f"- {line}" for line in question.setting[1:])])
        lines = f"Exercise {number} · {question.topic}", *[_PAIRS] * bool(setting), setting
        layout.prose("\n\n".join(lines), f"Question {place + 1} of {len(asked)}")
    with stage:
        _figures(slot, question, feedback.figures if feedback else None)
    with task:
        layout.prose(f"**{question.prompt}**" + f"\n\n{_HOW[question.kind]}" * (given is None))
        if question.kind == "order" and given is None:
            ordering(Subject.of(slot, state.kept(slot, exercise(number).with_order(0, question.options))), 0, label="")
        elif question.kind != "choice":
            say(question.spell(_draft(slot, question) if given is None else given), lead="Your answer:")
        text = feedback.text if feedback else ""
        if feedback and not feedback.right:
            lead = "The answer is" if question.kind == "choice" else "One right answer is"
            text = f"{text} {lead} “{question.spell(question.solution)}”."
        onward = "Next question" if place + 1 < len(asked) else "See your marks", partial(_go, number, place + 1)
        options, right = question.options if question.kind == "choice" else (), feedback.right if feedback else None
        closed = given is not None
        layout.ask(slot, options, answer, onward, chosen=given, right=right, text=text, closed=closed, takes_focus=True)


def _draft(slot: str, question: Question) -> Answer:
    """The set or the ordering as it stands."""
    if question.kind == "set":
        return state.kept(f"{slot}-set", list[str]())
    return list(plan.order if (plan := state.kept(slot, None)) else question.options)


def _figures(slot: str, question: Question, reasons: tuple[Figure, ...] | None) -> None:
    """The question's pictures, or those of its feedback. While a set is being chosen, its nodes can be clicked."""
    choosing = question.kind == "set" and reasons is None
    chosen = _draft(slot, question) if choosing else []

    def toggle(event: Event) -> None:
        if event["node"] in question.options:
            state.keep(f"{slot}-set", sorted({event["node"]} ^ set(_draft(slot, question))))

    panels = [
        Panel(replace(p, nodes=tuple(replace(n, mark="given") if n.name in chosen else n for n in p.nodes)), title)
        for title, p in reasons or question.figures
    ]
    clicks = "node" if choosing else None
    board(panels, key="figures", height=below(150), columns=len(panels), clicks=clicks, on_click=toggle)


def _hand_in(answers: Answers) -> None:
    number, marks, topics = answers.exercise, answers.marks, dict[str, list[bool | None]]()
    for question, mark in zip(questions(number), marks, strict=True):
        topics.setdefault(question.topic, []).append(mark)
    words, _, task = layout.areas()
    with words:
        layout.prose("", f"Exercise {number}: {marks.count(True)} of {len(marks)} right")
        table(("Topic", "Right", "Of"), ((topic, own.count(True), len(own)) for topic, own in topics.items()))
        if left := marks.count(None):
            say(f"You have not answered {count(left, 'question')}.", "warning")
    with task, st.container():

        def named(name: str) -> None:
            _save(replace(_answers(number), student=" ".join(name.split())))

        controls.bound(st.text_input, "Your name, then Enter", answers.student, named, key="student", max_chars=100)
        file, ready = f"answers-{number}.json", {"type": "primary", "disabled": not answers.student}
        controls.download("Download your answers", answers.to_json, file, "application/json", key="answers", **ready)
        st.button("Start again", on_click=_start_again, args=(answers,))
        say(f"This is attempt {answers.attempt}. The file says which attempt it is.", "quiet")
