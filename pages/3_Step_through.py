"""Play a run, test by test."""

import streamlit as st

from lwfcore.learning import ALGORITHMS
from pages.components import controls, subject
from pages.components.course import forward_exercises
from pages.components.frame import page, runnable, subject_line
from pages.components.player import downloads, play
from pages.components.text import line
from pages.components.widgets import below, ordering


def show_run(shown: subject.Subject) -> None:
    plan = shown.plan
    notes = (*shown.result(plan.algorithm, plan.order).run_notes, *shown.film(plan.algorithm, plan.order).notes)
    play(shown, [(plan.algorithm, plan.played)], key="player", height=below(168 if notes else 138))
    if notes:
        line(" ".join([*notes, "Save and share has the whole trace."]))


def step_through() -> None:
    shown = subject.current()
    plan = shown.plan
    subject_line(shown, [plan.algorithm])
    with controls.bar("run"):
        controls.algorithm("Algorithm", plan.algorithm, lambda name: shown.change(algorithm=name), key="algorithm")
        if (learner := ALGORITHMS[plan.algorithm]).order_independent and not learner.voting:
            scores = "scores whole graphs in place of testing pairs, and " if learner.scored else ""
            line(f"It {scores}never reads the ordering.")
        else:
            with st.container(key="chips"):
                ordering(shown, plan.played)
            other = 1 - plan.played
            st.button(f"Play order {other + 1}", key="played", on_click=lambda: shown.change(played=other))
        controls.plan_settings(shown, [plan.algorithm])
        if shown.can_run(plan.algorithm):
            downloads(shown)
    if runnable(shown, [plan.algorithm]):
        show_run(shown)


with page("Step through", forward_exercises):
    step_through()
