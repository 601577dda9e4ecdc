"""Find me an example."""

from functools import partial
from typing import NamedTuple, cast

import streamlit as st

from lwfcore.analysis.order import GOALS, Hunt, find_example_steps
from lwfcore.analysis.order.example_search import FEWEST_ROWS, ORDERINGS, TRIES
from lwfcore.classroom.editing import EDITED
from lwfcore.scenario import Scenario
from pages.components import controls, progress, state
from pages.components.subject import Subject
from pages.components.text import say

_GOALS = {
    "skeleton": "OPC loses a test because another edge went first, and so keeps an edge.",
    "complexes": "Another separating set comes first, and the votes change with it.",
}


class Search(NamedTuple):
    """What a search is for, in whose graph, and whether at that scenario's own n."""

    goal: str
    base: Scenario | None
    keep_n: bool


def example_search_view(subject: Subject) -> None:
    """Start a search, and load what it finds into the side-by-side view."""
    say(
        f"The search tries up to {TRIES} simulated samples, each under {ORDERINGS} orderings. The first hit "
        "takes the scenario's place, with a button that brings yours back."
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
        progress.watch("hunt", job, "samples", partial(_outcome, cast(Search, job.key)))


def search_own_graph(scenario: Scenario) -> None:
    """From a callback on another view: go to this one, and search the scenario's graph."""
    controls.show_view("lab-view", "find")
    _start("skeleton", scenario)


def found_notice(subject: Subject) -> None:
    """While a found example is on show, say what it changed, with a way back."""
    found, before, tries = state.kept("found", (None, None, 0))
    if found is None or before is None or subject.plan != found:
        st.empty()  # holds the place, so that what follows isn't rebuilt
        return
    with controls.bar("found"):
        say(_changes(before, found), "info", lead=f"Found at try {tries}.")
        st.button("Back to mine", on_click=state.set_scenario, args=(before,))


def _changes(before: Scenario, found: Scenario) -> str:
    if found.graph != before.graph:
        return f"This is a new graph, with a sample of {found.n:,} rows."
    if not before.simulated:
        return f"This is your graph with a Gaussian sample of {found.n:,} rows, and other orderings."
    size = f"{found.n:,} rows in place of {before.n:,}" if found.n != before.n else "the same size"
    return f"This is your graph with another sample, of {size}, and other orderings."


def _start(goal: str, base: Scenario | None, keep_n: bool = True) -> None:
    seed = state.kept("hunts", 0)
    state.keep("hunts", seed + 1)  # so that each click finds another example
    steps = partial(find_example_steps, goal, base=base, seed=seed, keep_n=keep_n)
    progress.start("hunt", Search(goal, base, keep_n), steps)


def _outcome(search: Search, hunt: Hunt) -> None:
    if hunt.found is not None:
        state.keep("found", (hunt.found, state.scenario(), hunt.done))
        state.set_scenario(hunt.found)
        state.keep("job-hunt", None)
        controls.show_view("lab-view", "compare")
        st.rerun()
    if hunt.done < hunt.total:
        return
    if search.base is not None and search.keep_n and search.base.n > FEWEST_ROWS:
        say(f"None of {hunt.total} samples of {search.base.n:,} rows showed it. Tests err more on fewer rows.", "info")
        if st.button(f"Try smaller samples, down to n = {FEWEST_ROWS}", type="primary"):
            _start(search.goal, search.base, keep_n=False)
            st.rerun()
    else:
        say(f"None of the {hunt.total} samples showed it. It takes a denser graph: add edges on Build.", "warning")
