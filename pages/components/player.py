"""The player, on a page."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from lwfcore.drawing.widgets import player_data, player_html
from lwfcore.io.traces import TraceTable, full_table, paper_table, write_table
from lwfcore.learning import ALGORITHMS, Result
from pages.components import controls
from pages.components.subject import Subject
from pages.components.widgets import mount

_FORMS = {"csv": ("CSV", "text/csv"), "md": ("Markdown", "text/markdown"), "tex": ("LaTeX", "application/x-tex")}
Run = tuple[str, int]
"""An algorithm, and which of the plan's two orderings."""


def run_title(subject: Subject, run: Run) -> str:
    """Such as 'OPC, order 1 (d, e, a, c, b)'."""
    order = subject.plan.orders[run[1]]
    listed = ", ".join(order)
    return f"{ALGORITHMS[run[0]].label}, order {run[1] + 1}" + (f" ({listed})" if len(listed) <= 40 else "")


def data_of(subject: Subject, runs: Sequence[Run]) -> dict[str, Any]:
    """The films of one run or two, as the player reads them. `id` tells the browser whether it has them already."""
    plan = subject.plan
    key = (*(subject.run_key(algorithm, plan.orders[which]) for algorithm, which in runs), tuple(runs), plan.places)

    def make() -> dict[str, Any]:
        films = [subject.film(algorithm, plan.orders[which]) for algorithm, which in runs]
        titles = [run_title(subject, run) for run in runs]
        return player_data(films, titles, plan.positions, subject.truth) | {"id": str(hash(key))}

    return subject.cache.get("player", key, make)


def play(
    subject: Subject, runs: Sequence[Run], *, key: str, height: str, start: Mapping[str, Any] | None = None
) -> None:
    """Show the player. `start` may name a `frame`, or a `section` and an `offset` into it; `view`; `predict`."""
    mount("player", data_of(subject, runs) | {"height": height, "start": start}, key=key)


def downloads(subject: Subject) -> None:
    """The run that is being played, as one HTML file and as tables."""
    plan = subject.plan
    run, result = (plan.algorithm, plan.played), subject.result(plan.algorithm, plan.order)
    title = f"{plan.title}: {run_title(subject, run)}"
    with st.popover("Download"):
        label = "The player, as one file that works offline"
        controls.download(label, lambda: player_html(data_of(subject, [run]), title), "run.html", "text/html")
        tables: list[tuple[str, str, Callable[[Result], TraceTable]]] = [("trace", "The whole trace", full_table)]
        if not result.settings.method.needs_data:
            tables.insert(0, ("table", "The paper's table", paper_table))
        for name, caption, table in tables:
            st.caption(caption)
            with st.container(horizontal=True):
                for form, (label, mime) in _FORMS.items():
                    controls.download(label, partial(_written, table, result, form), f"{name}.{form}", mime)


def _written(table: Callable[[Result], TraceTable], result: Result, form: str) -> str:
    return write_table(table(result), form)
