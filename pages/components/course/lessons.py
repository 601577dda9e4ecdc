"""Going through the lessons: where the student is, the part's words, and its checked task."""

from functools import partial

import streamlit as st

from lwfcore.classroom.goals import reached
from lwfcore.classroom.lessons import LESSONS, MOVED, Step
from lwfcore.scenario import Scenario
from pages.components import controls, state
from pages.components.course import layout, stages
from pages.components.frame import PAGES, guarded, part
from pages.components.subject import Subject
from pages.components.text import say

Place = tuple[str, int]
"""A lesson's key, and the number of one of its steps, from 0."""
PLACES = [(key, number) for key, lesson in LESSONS.items() for number in range(len(lesson.steps))]
REACHED, MISSED = "reached", "missed"


@part
def show() -> None:
    """The part that the address names, or else the last one visited."""
    place = _asked_for() or state.kept("lesson", PLACES[0])
    _go(place)
    layout.remember(list(map(_name, PLACES)))
    answers = layout.answers()
    _contents(place, {each for each in PLACES if _right(_step(each), answers.get(_name(each)))})
    step = _step(place)
    subject = stages.subject_of(_name(place), step)
    if isinstance(subject.plan, Scenario) and subject.plan.warning:
        say(subject.plan.warning, "warning")
    words, stage, task = layout.areas()
    with words:
        layout.prose(step.text, step.title)
        if step.view != "graph":
            with st.container(key="task-ahead"):
                layout.prose(f"**Try it, below.** {step.task}")
    with stage, guarded():
        stages.stage(step, subject)
    with task:
        _task(place, subject, answers)


def _asked_for() -> Place | None:
    asked = st.query_params.get("lesson", ""), st.query_params.get("part", "1")
    key, number = MOVED.get(asked, asked)
    parts = [place for place in PLACES if place[0] == key]
    return next((place for place in parts if str(place[1] + 1) == number), parts[0] if parts else None)


def _go(place: Place) -> None:
    state.keep("lesson", place)
    controls.link("lesson", place[0])
    controls.link("part", str(place[1] + 1))


def _contents(place: Place, done: set[Place]) -> None:
    """The lessons and this one's parts, with a tick on each that is done."""
    key, here = place[0], PLACES.index(place)
    titles = {
        name: f"{index}. {lesson.title}" + " ✓" * done.issuperset(each for each in PLACES if each[0] == name)
        for index, (name, lesson) in enumerate(LESSONS.items(), 1)
    }
    parts = {n: f"{n + 1}{' ✓' * ((name, n) in done)}" for name, n in PLACES if name == key}
    with controls.bar("lessons"):
        options = {"options": list(titles), "format_func": titles.get, "width": 320, "filter_mode": None}
        ticks = "".join(title[-1] for title in titles.values())  # a box keeps its old text until its key changes
        controls.bound(st.selectbox, "Lesson", key, lambda name: _go((name, 0)), key=f"lesson-{ticks}", **options)
        controls.choice("Part", parts, place[1], lambda n: _go((key, n)), key=f"part-{key}", label_visibility="visible")
        st.space("stretch")
        layout.glossary()
        _elsewhere(place)
        st.button("Previous", key="lesson-previous", disabled=here == 0, on_click=_go, args=(PLACES[here - 1],))
        st.button("Next", disabled=here == len(PLACES) - 1, on_click=_go, args=(PLACES[(here + 1) % len(PLACES)],))


def _elsewhere(place: Place) -> None:
    """Ways to start a part afresh, and to take its scenario further."""
    name, step = _name(place), _step(place)
    plan = state.kept(name, step.scenario)

    def reset() -> None:
        stages.reset(name, step)
        layout.answers()[name] = ""

    st.button("Reset", on_click=reset)
    if isinstance(plan, Scenario) and st.button("Open in Build", key="lesson-build"):
        state.set_scenario(plan)
        st.switch_page(PAGES["Build"])


def _task(place: Place, subject: Subject, answers: dict[str, str]) -> None:
    name, step, later = _name(place), _step(place), PLACES[PLACES.index(place) + 1 :]

    def answer(option: str | None) -> None:
        answers[name] = option or (REACHED if reached(step, stages.attempt(subject.slot, step)) else MISSED)

    if state.kept("course-ended", False):
        state.keep("course-ended", False)
        st.switch_page(PAGES["Step through"], query_params={"exercise": str(state.kept("exercise", 1))})
    onward = ("Next part", partial(_go, later[0])) if later else ("On to Practice", _end)
    right = _right(step, given := answers.get(name))
    layout.prose(f"**Try it.** {step.task}")
    text = step.why if right else step.hint
    layout.ask(name, step.options, answer, onward, chosen=given, right=right, text=text, closed=bool(right))


def _end() -> None:
    state.keep("course-ended", True)  # a callback can't change the page


def _right(step: Step, given: str | None) -> bool | None:
    return given == (step.answer or REACHED) if given else None


def _step(place: Place) -> Step:
    return LESSONS[place[0]].steps[place[1]]


def _name(place: Place) -> str:
    return f"lesson-{place[0]}-{place[1] + 1}"
