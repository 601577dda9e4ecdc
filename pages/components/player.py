"""The player, on a page."""

import re
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any
from uuid import uuid4

import streamlit as st

from lwfcore.drawing.explorer import MOST_WHOLE
from lwfcore.drawing.png import pdf_of, rendered
from lwfcore.drawing.slide_svg import slide_svg
from lwfcore.drawing.stills import changing_steps, step_figure, step_slide
from lwfcore.drawing.widgets import player_data, player_html
from lwfcore.io.traces import TraceTable, full_table, paper_table, write_table
from lwfcore.learning import ALGORITHMS, Result
from pages.components import controls, sharing, state
from pages.components.frame import guarded
from pages.components.subject import Subject
from pages.components.widgets import Event, mount

STEP_WIDTH = 1400
"""A saved step's PNG, in pixels."""
MOST_PAGES = 150
_FORMS = {"csv": ("CSV", "text/csv"), "md": ("Markdown", "text/markdown"), "tex": ("LaTeX", "application/x-tex")}
Run = tuple[str, int]
"""An algorithm, and which of the plan's two orderings."""


def run_title(subject: Subject, run: Run, most: int = 40) -> str:
    """Such as 'OPC, order 1 (d, e, a, c, b)'. The ordering is left out if it takes more than `most` letters."""
    title, listed = f"{ALGORITHMS[run[0]].label}, order {run[1] + 1}", ", ".join(subject.plan.orders[run[1]])
    return f"{title} ({listed})" if len(listed) <= most else title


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
    """Show the player. `start` may name a `frame`, or a `section` and an `offset` into it; `view`; `predict`.

    A `step` in the address comes first, then the place that the browser has kept for this key and film, then `start`.
    """

    def save(event: Event) -> None:
        (algorithm, which), form, number = runs[event["run"]], event["form"], event["frame"]
        film = subject.film(algorithm, subject.plan.orders[which])
        if event["film"] == data["id"]:
            is_png = form == "png"
            text = step_figure(film, number, subject.plan.positions, "svg" if is_png else form, asking=event["asking"])
            content = b64encode(rendered(text, STEP_WIDTH) if is_png else text.encode()).decode()
            name = f"step-{event['step']}-{_stem(subject, (algorithm, which))}.{form}"
            state.keep(f"{key}-file", {"id": event["id"], "name": name, "base64": content})

    data, asked, file = data_of(subject, runs), _asked_step(), state.kept(f"{key}-file", None)
    state.keep(f"{key}-file", None)
    # The player writes its step into the address again whenever the rest of the address has changed.
    page = {"key": key, "address": st.query_params.to_dict(), "asked": asked, "file": file}
    mount("player", data | page | {"height": height, "start": start}, key=key, handle=save)


def _asked_step() -> dict[str, Any] | None:
    """The frame of each run that the address names. From here on the browser keeps `step`, so the server drops it."""
    if "step" in st.query_params:
        with guarded():
            at = [sharing.whole_number("step", part) for part in st.query_params.pop("step").split("-", 1)]
            return {"at": at, "id": uuid4().hex}
    return None


def offline_download(subject: Subject, runs: Sequence[Run], label: str) -> None:
    """The player with one run or two, as one HTML file."""
    title = f"{subject.plan.title}: {' and '.join(run_title(subject, run) for run in runs)}"
    name = f"{'lockstep' if runs[1:] else 'run'}-{'-and-'.join(_stem(subject, run) for run in runs)}.html"
    start = {"start": {"view": "paper"}} if runs[1:] else {}

    def content() -> str:
        return player_html(data_of(subject, runs) | start, title)

    controls.download(label, content, name, "text/html", key="player")


def downloads(subject: Subject) -> None:
    """The run that is being played, as one HTML file, as PDF pages and as tables."""
    plan = subject.plan
    run, result = (plan.algorithm, plan.played), subject.result(plan.algorithm, plan.order)
    with sharing.shelf():
        offline_download(subject, [run], "The player, as one file that works offline")
        _pages_download(subject, run)
        tables: list[tuple[str, str, Callable[[Result], TraceTable]]] = [("trace", "The whole trace", full_table)]
        if result.trace.levels or result.settings.method.voting:
            tables.insert(0, ("table", "The paper's table", paper_table))
        for name, caption, table in tables:
            st.caption(caption)
            with st.container(horizontal=True):
                for form, (label, mime) in _FORMS.items():
                    file_name = f"{name}-{_stem(subject, run)}.{form}"
                    content = partial(_written, table, result, form)
                    controls.download(label, content, file_name, mime, key=f"{name}-{form}")


def _pages_download(subject: Subject, run: Run) -> None:
    """A page for each step that changes the graph."""
    film, positions = subject.film(run[0], subject.plan.orders[run[1]]), subject.plan.positions
    steps, title = changing_steps(film), run_title(subject, run)
    if len(steps) > MOST_PAGES or len(film.nodes) > MOST_WHOLE:
        st.caption(f"PDF pages are for runs with up to {MOST_WHOLE} variables and {MOST_PAGES} changes.")
        return

    def content() -> bytes:
        return pdf_of(slide_svg(step_slide(film, number, positions, title)) for number in steps)

    name = f"changes-{_stem(subject, run)}.pdf"
    controls.download(f"The run's changes, as {len(steps)} PDF pages", content, name, "application/pdf", key="pages")


def _stem(subject: Subject, run: Run) -> str:
    """A run in a file's name, such as 'opc-order-1-deacb'. The ordering is spelt out if its names are letters."""
    order = subject.plan.orders[run[1]]
    letters = "".join(order) if all(len(name) == 1 for name in order) else ""
    return re.sub(r"\W+", "-", f"{run[0]} order {run[1] + 1} {letters[:26]}").strip("-")


def _written(table: Callable[[Result], TraceTable], result: Result, form: str) -> str:
    return write_table(table(result), form, result)
