"""Find me an example."""

import streamlit as st

from lwfcore.analysis.order import GOALS, Hunt, find_example_steps
from lwfcore.analysis.order.example_search import ORDERINGS, TRIES
from lwfcore.classroom.editing import EDITED
from lwfcore.scenario import Scenario
from pages.components import controls, progress, state
from pages.components.subject import Subject
from pages.components.text import say

_GOALS = {
    "skeleton": "OPC loses a test because another edge went first, and so keeps an edge.",
    "complexes": "Another separating set comes first, and the votes change with it.",
}


def example_search_view(subject: Subject) -> None:
    """Start a search, and load what it finds into the side-by-side view."""
    say(
        f"The search tries up to {TRIES} simulated samples, each under {ORDERINGS} orderings. The first hit "
        "replaces the scenario; Undo, on Build, brings yours back."
    )
    places = {False: "In a small random graph"} | ({True: "In my graph"} if isinstance(subject.plan, Scenario) else {})
    drawn = subject.plan.title == EDITED and True in places
    own = controls.kept_choice("Where", dict(sorted(places.items(), reverse=drawn)), f"hunt-own-{drawn}")
    for column, (goal, how) in zip(st.columns(2), _GOALS.items(), strict=True):
        with column.container(border=True):
            st.markdown(f"### {GOALS[goal]}\n{how}")
            base = subject.plan if own and isinstance(subject.plan, Scenario) else None
            st.button("Find me an example", key=f"hunt-{goal}", type="primary", on_click=_start, args=(goal, base))
    if (job := progress.job_of("hunt")) is not None:
        progress.watch("hunt", job, "samples", _outcome)


def search_own_graph(scenario: Scenario) -> None:
    """From a callback on another view: go to this one, and search the scenario's graph."""
    controls.show_view("lab-view", "find")
    _start("skeleton", scenario)


def _start(goal: str, base: Scenario | None) -> None:
    seed = state.kept("hunts", 0)
    state.keep("hunts", seed + 1)  # so that each click finds another example
    progress.start("hunt", (goal, seed), lambda: find_example_steps(goal, base=base, seed=seed))


def _outcome(hunt: Hunt) -> None:
    if hunt.found is not None:
        state.set_scenario(hunt.found)
        state.keep("job-hunt", None)
        controls.show_view("lab-view", "compare")
        st.rerun()
    if hunt.done == hunt.total:
        say(f"None of the {hunt.total} samples showed it. It takes a denser graph: add edges on Build.", "warning")
