"""Showing a lesson: its steps, their words, and the view that each puts beside them."""

import re
from functools import partial
from typing import cast

import streamlit as st

from lwfcore.classroom.editing import next_edge
from lwfcore.classroom.lessons import LESSONS, Lesson, Step
from lwfcore.learning import ALGORITHMS
from lwfcore.scenario import Scenario
from pages.components import controls, state
from pages.components.frame import PAGES, subject_line
from pages.components.lab.census import counts, gallery, small_census
from pages.components.lab.side_by_side import grid, why
from pages.components.player import play
from pages.components.structure import equivalence_view, separation_view
from pages.components.subject import Subject
from pages.components.text import line
from pages.components.widgets import below, ordering


def choose_step() -> tuple[Lesson, int]:
    """The lesson and the number of its step (from 0), which the address follows as `lesson` and `part`."""
    key, number = state.kept("lesson", (next(iter(LESSONS)), 0))
    if (asked := st.query_params.get("lesson")) in LESSONS:
        parts = [str(part + 1) for part in range(len(LESSONS[asked].steps))]
        key, number = asked, parts.index(part) if (part := st.query_params.get("part")) in parts else 0
    _go(key, number)
    with controls.bar("lessons"):
        titles = {
            name: f"{index}. {each.title}".replace(".", "\\.") for index, (name, each) in enumerate(LESSONS.items(), 1)
        }
        controls.choice("Lesson", titles, key, partial(_go, number=0), key="lesson-choice")
        st.space("stretch")
        places = [(name, part) for name, each in LESSONS.items() for part in range(len(each.steps))]
        here = places.index((key, number))
        st.text(f"Part {number + 1} of {len(LESSONS[key].steps)}")
        st.button("Previous", disabled=here == 0, on_click=_go, args=places[here - 1])
        st.button(
            "Next",
            type="primary",
            disabled=here == len(places) - 1,
            on_click=_go,
            args=places[(here + 1) % len(places)],
        )
    return LESSONS[key], number


def lesson_subject(lesson: Lesson, number: int) -> Subject:
    """The step's own scenario, so that trying things leaves the user's work on the other pages alone."""
    slot = f"lesson-{lesson.key}-{number}"
    return Subject.of(slot, state.kept(slot, lesson.steps[number].scenario))


def step_text(lesson: Lesson, number: int, subject: Subject) -> None:
    """The step's words, and ways to start it afresh or take its scenario further."""
    step = lesson.steps[number]
    with st.container(key="pane-lesson"), st.container(key="lesson-text"):
        st.markdown(f"### {step.title}\n{_unbroken(step.text)}")
        st.info(f"**Try it.** {_unbroken(step.task)}")
    with controls.bar("lesson-links"):
        if st.button("Open it in Build", help="Take this graph and its settings to the other pages."):
            state.set_scenario(cast(Scenario, subject.plan))
            st.switch_page(PAGES["Build"])
        if subject.plan != step.scenario:
            st.button("Reset", on_click=state.keep, args=(subject.slot, step.scenario))


def stage(step: Step, subject: Subject) -> None:
    """The view that a step asks for, under the controls that it offers."""
    plan, key = cast(Scenario, subject.plan), subject.slot
    if step.view in ("separation", "equivalence"):
        line("", lead=plan.title)
    else:
        subject_line(subject)
    if step.controls:
        _controls(step, subject)
    above = 185 if step.controls else 140
    if step.view == "separation":
        separation_view(plan, step.sets, key=f"{key}-sets", height=below(265), with_graph=True)
    elif step.view == "equivalence":
        equivalence_view(plan, key=key, height=below(215), on_edge=partial(_turn_edge, subject))
    elif step.view in ("player", "lockstep"):
        runs = [(plan.algorithm, which) for which in ((0, 1) if step.view == "lockstep" else (plan.played,))]
        play(subject, runs, key=f"{key}-player", height=below(above), start=step.start)
    elif step.view == "compare":
        grid(subject, [plan.algorithm], step.skeletons, below(above + 190))
        why(subject, [plan.algorithm])
    else:
        left, right = st.columns([1, 2], gap="medium")
        with left:
            counts(small_census(subject), step.algorithms)
        with right:
            gallery(subject, small_census(subject), plan.algorithm, step.skeletons, below(above + 35), loads=False)


def _unbroken(text: str) -> str:
    """Keep a formula such as a → b on one line."""
    return re.sub(" ([→←–⊥|]) ", "\u00a0\\1\u2060\u00a0", text)


def _go(key: str, number: int) -> None:
    state.keep("lesson", (key, number))
    controls.link("lesson", key)
    controls.link("part", str(number + 1))


def _controls(step: Step, subject: Subject) -> None:
    plan = subject.plan
    with controls.bar("lesson-controls"):
        if "algorithm" in step.controls:
            labels = {name: ALGORITHMS[name].label for name in step.algorithms}
            controls.choice(
                "Algorithm", labels, plan.algorithm, lambda name: subject.change(algorithm=name), key="lesson-algorithm"
            )
        if "rule" in step.controls:
            controls.complex_rule(plan.complex_rule, lambda rule: subject.change(complex_rule=rule), key="lesson-rule")
        for which in (0, 1):
            if f"order {which + 1}" in step.controls:
                with st.container():
                    ordering(subject, which)


def _turn_edge(subject: Subject, u: str, v: str) -> None:
    subject.revise(lambda plan: next_edge(cast(Scenario, plan), u, v))
