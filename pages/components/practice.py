"""A numbered exercise, different for each student."""

import streamlit as st

from lwfcore.classroom.exercises import exercise
from lwfcore.scenario import MOST_SEED
from pages.components import controls, sharing, state


def follow_address() -> None:
    """Start the exercise that the address names."""
    if "exercise" in st.query_params:
        state.attempt(lambda: _start(sharing.whole_number("exercise", st.query_params.pop("exercise"))))


def in_progress() -> bool:
    """Whether Step through shows an exercise in place of the player."""
    return False


def menu() -> None:
    """The way in."""
    with controls.menu("Practice"):
        seed = controls.remembered(st.number_input, "Your number", 1, key="exercise", min_value=0, max_value=MOST_SEED)
        st.button("Start the exercise", type="primary", on_click=lambda: _start(state.kept("exercise", seed)))


def show() -> None:
    """The exercise."""


def _start(seed: int) -> None:
    state.set_scenario(exercise(seed))
    controls.close_menus()
