"""The frame that every page starts with: settings, the address, the navigation bar and errors."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import wraps
from typing import ParamSpec

import streamlit as st

from lwfcore.errors import OUT_OF_MEMORY, LwfError
from lwfcore.learning import ALGORITHMS
from lwfcore.phrases import sentence
from lwfcore.resources import read_asset
from pages.components import address, controls, patches, sessions, sharing, state
from pages.components.subject import Subject
from pages.components.text import line, say
from pages.components.turns import IN_PROCESS, Turn

Arguments = ParamSpec("Arguments")
PAGES = {
    "Home": "app.py",
    "Lessons": "pages/1_Lessons.py",
    "Build": "pages/2_Build.py",
    "Step through": "pages/3_Step_through.py",
    "Order dependence": "pages/4_Order_dependence.py",
    "Your data": "pages/5_Your_data.py",
    "Study": "pages/6_Study.py",
}
_HEADINGS = {
    "Lessons": "A course on chain graphs",
    "Build": "Build a chain graph",
    "Step through": "Follow an algorithm",
    "Order dependence": "Compare the orderings",
    "Your data": "Learn from your table",
    "Study": "The simulation study",
}
"""Home has a heading of its own."""
_STYLE = read_asset("css/page.css") + read_asset("css/screens.css")
_ICON = read_asset("icon.svg")

patches.apply()


@contextmanager
def page(title: str, read_address: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Set a page up. Bad input anywhere inside ends it with a message, and leaves the controls above usable.

    `read_address` takes in the page's own parameters, before the scenario is written to the address.
    """
    patches.hold_settings()
    st.set_page_config(f"{title} · LWF chain graphs", _ICON, "wide")
    st.html(f"<style>{_STYLE}{controls.algorithm_menu_style()}</style>")
    sessions.watch()
    address.follow_links(PAGES)
    read_address()
    sharing.follow_address()
    with st.container(key="nav", horizontal=True, vertical_alignment="center", gap="xsmall"):
        for name, path in PAGES.items():
            st.container(key="here" if name == title else None, width="content").page_link(path, label=name)
        with st.popover(title, key="pages"), st.container(key="all-pages"):  # in their place on a phone
            for name, path in PAGES.items():
                st.page_link(path, label=name)
        if title in _HEADINGS:
            st.html(f"<h1>{_HEADINGS[title]}</h1>")
        else:
            st.space("stretch")
        if title not in ("Lessons", "Your data"):  # which don't show the scenario
            sharing.menu()
    state.keep("problem-shown", shown := "problem" in st.session_state)
    with st.container(key="problem-box") if shown else st.empty():
        if problem := st.session_state.pop("problem", None):
            say(problem, "error")
    sharing.sample_warning(title)
    with working():
        yield


def part(body: Callable[Arguments, None]) -> Callable[Arguments, None]:
    """A part of a page that its own controls redraw alone, unless the frame has a message to show or to take away."""

    @st.fragment
    @wraps(body)
    def drawn(*arguments: Arguments.args, **options: Arguments.kwargs) -> None:
        if patches.is_fragment_run() and "problem" in st.session_state:
            st.rerun()
        with working():
            body(*arguments, **options)
        if patches.is_fragment_run() and state.kept("problem-shown", False):
            st.rerun()

    return drawn


@contextmanager
def working() -> Iterator[None]:
    """The body of a page or a fragment, which takes its turns with other users' work."""
    with Turn(IN_PROCESS, patches.interruption()).taken(), guarded():
        yield


@contextmanager
def guarded() -> Iterator[None]:
    """Show bad input as a message in place of the part of the page that it stopped."""
    try:
        yield
    except LwfError as error:
        say(str(error), "error")
    except MemoryError:
        say(OUT_OF_MEMORY, "error")


def subject_line(subject: Subject, algorithms: Sequence[str] = ("opc",)) -> None:
    """The line that says what the page is learning from, with the settings that these learners read."""
    plan, learners = subject.plan, [ALGORITHMS[name] for name in dict.fromkeys(algorithms)]
    parts = [subject.description]
    if not all(learner.scored for learner in learners):
        parts += [subject.test_name, f"α = {plan.alpha:g}"] * subject.has_data
        parts += ["votes count only in pairs (matched)"] * (
            plan.complex_rule == "matched" and any(each.voting for each in learners)
        )
        parts += [f"sets of up to {plan.max_depth}"] * (plan.max_depth is not None)
        parts += [controls.fdr_words(plan.fdr, algorithms)] * subject.has_data
    parts += [f"penalty = {plan.penalty:g}"] * (subject.has_data and any(learner.scored for learner in learners))
    line(" · ".join(["", *filter(None, [*parts, *(learner.summary for learner in learners)])]), lead=plan.title)


def runnable(subject: Subject, algorithms: Sequence[str]) -> list[str]:
    """Those of the learners that can run. Say why another can't, and offer data if that is what it lacks."""
    if unable := [name for name in algorithms if not subject.can_run(name)]:
        with controls.bar("needs-data"):
            learner = ALGORITHMS[unable[0]]
            if refusal := learner.refusal(len(subject.plan.nodes)):
                say(refusal, "info")
            else:
                say(
                    f"{sentence(learner.label)} needs data, which the oracle and scripted judgments don't have.", "info"
                )
                st.button("Use simulated data", type="primary", on_click=use_simulated_data)
    return [name for name in algorithms if name not in unable]


def use_simulated_data() -> None:
    """Give the scenario a Gaussian sample."""
    state.set_scenario(replace(state.scenario(), source="gaussian"))
