"""Ways to start a graph: from nothing, at random, or from a file."""

from dataclasses import replace
from typing import Any

import streamlit as st

from lwfcore.graph import Graph
from lwfcore.io.graphs import OpenedGraph, open_graph
from lwfcore.scenario import MOST_NODES, MOST_SEED, Scenario
from lwfcore.simulation import random_chain_graph
from pages.components import controls, state
from pages.components.building.source import own_sampling
from pages.components.graph_files import FORMATS, reading_notes

_RANDOM: dict[str, Any] = {"p": 8, "degree": 2.0, "blocks": 3, "seed": 1}


def starting_points() -> None:
    """The menu that starts a graph."""
    blank = Graph("abc"), {"a": (0, 0), "b": (200, 0), "c": (100, 140)}
    with controls.menu("New graph"):
        st.button("Start from three nodes", on_click=lambda: _start(Scenario.of(*blank)))
        left, right = st.container(width=520).columns(2, vertical_alignment="bottom")
        with left:
            _setting("p: variables", "p", min_value=1, max_value=MOST_NODES)
            _setting("k: blocks, with arrows between", "blocks", min_value=1, placeholder="random")
        with right:
            _setting("N: expected edges at a node", "degree", min_value=0.0, step=0.5, format="%g")
            _setting("Graph seed", "seed", min_value=0, max_value=MOST_SEED)
        st.button("Generate at random", on_click=state.attempt, args=(_generate,))
        label = f"Or open a file: {FORMATS}"
        with st.container(width=520):
            st.file_uploader(label, key="graph-file", on_change=state.attempt, args=(_open,), max_upload_size=5)


def file_notes() -> None:
    """How the file was read, for as long as its graph is the one on show."""
    opened: OpenedGraph | None = state.kept("opened-graph", None)
    if opened is not None and opened.notes and opened.graph == state.scenario().graph:
        reading_notes(opened, _show, key="opened")
    else:
        st.empty()  # holds the place, so that the editor below isn't rebuilt when the note goes


def _setting(label: str, name: str, **options: Any) -> None:
    controls.remembered(st.number_input, label, _RANDOM[name], key=f"random-{name}", **options)


def _generate() -> None:
    settings = {name: state.kept(f"random-{name}", default) for name, default in _RANDOM.items()}
    settings["blocks"] = settings["blocks"] and min(settings["blocks"], settings["p"])
    title = f"Random graph (N = {settings['degree']:g}, seed {settings['seed']})"
    _start(Scenario.of(random_chain_graph(**settings), title=title))


def _open() -> None:
    if (file := st.session_state["graph-file"]) is not None:
        _show(open_graph(file.getvalue(), file.name))


def _show(opened: OpenedGraph) -> None:
    _start(Scenario.of(opened.graph))
    state.keep("opened-graph", opened)


def _start(new: Scenario) -> None:
    """A new graph keeps α, and what the user has chosen under Data, but not the sample size of an example."""
    state.set_scenario(replace(new, alpha=state.scenario().alpha, **own_sampling()))
    controls.close_menus()
