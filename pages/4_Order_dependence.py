"""The order-dependence lab."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.components import controls, subject
from pages.components.frame import page, runnable, subject_line
from pages.components.lab.census import census_view
from pages.components.lab.example_search import example_search_view, found_notice
from pages.components.lab.side_by_side import layer_controls, lockstep, side_by_side
from pages.components.lab.sweeps import sweeps_view
from pages.components.widgets import below, ordering

VIEWS = {
    "compare": ("Side by side", "two orderings, and why their answers differ"),
    "lockstep": ("Lockstep", "two runs played together, test by test"),
    "census": ("Census", "how many answers all the orderings give"),
    "find": ("Find an example", "a sample on which the ordering matters"),
    "sweeps": ("Sweeps", "how it all changes with α and n"),
}


def compare_with(which: int, algorithm: str) -> None:
    first, second = shown.plan.compared
    shown.change(compared=(first, algorithm) if which else (algorithm, second))


with page("Order dependence"):
    shown = subject.current()
    subject_line(shown, shown.plan.compared)
    with (bar := controls.bar("lab")):
        view = controls.view_menu(VIEWS, key="lab-view")
        for which, (label, width) in enumerate((("Compare", 250), ("with", 218))):
            change = partial(compare_with, which)
            controls.algorithm(label, shown.plan.compared[which], change, key=f"compared-{which}", width=width)
        settings = controls.plan_settings(shown, shown.plan.compared)
        st.space("stretch")
    found_notice(shown)
    if view == "find":
        example_search_view(shown)
    elif view == "sweeps":
        sweeps_view(shown)
    elif able := runnable(shown, shown.plan.compared):
        running = replace(shown, plan=replace(shown.plan, compared=(able[0], able[-1])))
        if view == "census":
            census_view(running)
        else:
            for which, column in enumerate(st.columns(2)):
                with column:
                    ordering(running, which)
            if view == "compare":
                with settings:
                    layers = layer_controls(running)
                side_by_side(running, layers, bar)
            else:
                lockstep(running, below(225))
