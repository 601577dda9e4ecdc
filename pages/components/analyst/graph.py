"""The learned graph."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from lwfcore.drawing.picture import Picture
from lwfcore.drawing.results import held_picture, result_picture
from lwfcore.drawing.slides import Panel
from lwfcore.graph import Graph, Pair, pair
from pages.components import controls, state
from pages.components.analyst import steps
from pages.components.analyst.settings import Analysis
from pages.components.analyst.verdicts import verdicts
from pages.components.explorer import explorer, is_large
from pages.components.text import say
from pages.components.widgets import Event, board

MOST_EDGES = 6000


def drawing(analysis: Analysis) -> str:
    """Which of the pictures is on show: 'held', 'pattern' or 'chain'."""
    return state.kept(_choice_key(analysis), "held")


def shows_chain_graph(analysis: Analysis) -> bool:
    """Whether a chain graph is on show, and not the pattern."""
    return drawing(analysis) != "pattern"


def shown(analysis: Analysis) -> tuple[Graph, Picture]:
    """The graph on show, and its picture."""
    result, found = analysis.result, verdicts(analysis)
    if drawing(analysis) == "held":
        return held_picture(result, analysis.positions, found)
    return result_picture(result, analysis.positions, chain_graph=shows_chain_graph(analysis), found=found)


def drawing_controls(analysis: Analysis) -> None:
    """What holds, or the learner's own pattern or chain graph; and laying it out afresh."""
    choices = {"held": "What holds", "pattern": "Pattern", "chain": "Chain graph"}
    if analysis.result.largest is None:
        choices["chain"] = "Nearest chain graph"
    change, menu = partial(state.keep, _choice_key(analysis)), {"options": choices, "format_func": choices.get}
    controls.bound(st.selectbox, "Show", drawing(analysis), change, key="table-graph", **menu)
    st.button("Tidy", on_click=analysis.source.positions.clear)


def graph_board(analysis: Analysis, picture: Picture) -> None:
    """The picture. A click on an edge opens its evidence."""

    def pick(event: Event) -> None:
        analysis.source.pair = tuple(event["edge"])
        steps.go("summary")

    if len(picture.edges) > MOST_EDGES:
        advice = "raise the penalty" if analysis.result.settings.method.scored else "lower α"
        say(f"{len(picture.edges):,} edges are too many to draw. Export them, or {advice}.", "info")
    elif is_large(picture.nodes):
        explorer(picture, key="explored-table", height=graph_height(), on_pick=pick)
    else:
        board([Panel(picture)], key="learned", height=graph_height(), clicks="edge", on_click=pick)


def graph_height(less: int = 0) -> str:
    """What the warnings and the graph's bar leave of the window: the container is `.st-key-work` in page.css."""
    return f"max(280px, 100cqh - {48 + less} * var(--px))"


def remarked(picture: Picture, marks: Mapping[Pair, str]) -> Picture:
    """A picture with some of its edges marked otherwise."""
    edges = (replace(edge, mark=marks.get(pair(edge.u, edge.v), edge.mark)) for edge in picture.edges)
    return replace(picture, edges=tuple(edges))


def _choice_key(analysis: Analysis) -> str:
    return f"drawing-{analysis.source.name}"
