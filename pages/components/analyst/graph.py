"""The learned graph."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from lwfcore.drawing.picture import Picture
from lwfcore.drawing.results import result_picture
from lwfcore.graph import Graph, Pair, pair
from pages.components import controls, state
from pages.components.analyst.edges import known_weak
from pages.components.analyst.settings import Analysis
from pages.components.explorer import explorer, is_large
from pages.components.text import say
from pages.components.widgets import Event, Panel, board

MOST_EDGES = 6000


def shows_chain_graph(analysis: Analysis) -> bool:
    """Whether the chain graph is on show, not the pattern. Until the user chooses, it is with knowledge or a score."""
    return state.kept(_choice_key(analysis), analysis.result.gives_chain_graph)


def shown(analysis: Analysis) -> tuple[Graph, Picture]:
    """The graph on show, and its picture."""
    weak = known_weak(analysis) or ()
    return result_picture(analysis.result, analysis.positions, chain_graph=shows_chain_graph(analysis), weak=weak)


def graph_bar(analysis: Analysis, *, choice: bool) -> None:
    """Pattern or chain graph, if there is a choice, and laying it out afresh."""
    exact = analysis.result.largest is not None
    choices = {False: "Pattern", True: "Chain graph" if exact else "Nearest chain graph"}
    change = partial(state.keep, _choice_key(analysis))
    if choice:
        controls.choice("Graph", choices, shows_chain_graph(analysis), change, key="table-graph")
    st.button("Tidy", on_click=analysis.source.positions.clear)


def graph_board(analysis: Analysis, picture: Picture) -> None:
    """The picture. A click on an edge opens its evidence."""

    def pick(event: Event) -> None:
        analysis.source.pair = tuple(event["edge"])
        controls.show_view("table-view", "summary")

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
    return f"chain-graph-{analysis.source.name}-{analysis.result.gives_chain_graph}"
