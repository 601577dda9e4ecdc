"""Views of a chain graph by itself: what it says about independence, and its equivalence class."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import streamlit as st

from lwfcore.drawing.picture import draw
from lwfcore.errors import GraphError
from lwfcore.graph import (
    Graph,
    ancestral_set,
    complexes,
    largest_chain_graph,
    minimal_separator,
    moral_graph,
    open_path,
    pair,
    pattern,
)
from lwfcore.phrases import braces, listing
from lwfcore.scenario import Scenario
from pages.components import controls, state
from pages.components.text import say
from pages.components.widgets import Panel, board

Sets = dict[str, list[str]]
MOST_EDGES_TO_LIST = 300


def separation_view(scenario: Scenario, start: Sets, *, key: str, height: str, with_graph: bool = False) -> None:
    """Choose A, B and S, and see the ancestral set, its moral graph and the verdict."""
    graph, positions = scenario.graph, scenario.positions
    a, b, given = _choose_sets(scenario, start, key).values()
    if not a or not b:
        say("Choose at least one node for A and one for B.", "info")
        return
    kept, path = ancestral_set(graph, a + b + given), open_path(graph, a, b, given)
    moral = moral_graph(graph.subgraph(kept))
    nodes = (
        dict.fromkeys(set(graph.nodes) - kept, "faint") | dict.fromkeys(given, "given") | dict.fromkeys(a + b, "test")
    )
    aside = {ends: "faint" for ends in graph.pairs if not kept.issuperset(ends)}
    marks = dict.fromkeys(moral.pairs - graph.pairs, "moral")
    marks |= {pair(u, v): "path" if graph.edge(u, v) else "moral-path" for u, v in pairwise(path or ())}
    whole = Graph(graph.nodes, lines=moral.lines)
    panels = [
        *([Panel(draw(graph, positions), "The chain graph")] if with_graph else []),
        Panel(draw(graph, positions, aside, node_marks=nodes), "The ancestral set"),
        Panel(draw(whole, positions, marks, node_marks=nodes), "Its moral graph"),
    ]
    board(panels, key=f"{key}-board", height=height, columns=len(panels))
    try:
        minimal = f"A minimal separator is {braces(sorted(minimal_separator(graph, a, b)))}."
    except GraphError:
        minimal = "No set separates them."
    claim = f"{braces(given)} {'does not separate' if path else 'separates'} {braces(a)} from {braces(b)}:"
    reason = f"the path {' – '.join(path)} is open." if path else "no path gets round it."
    say(f"{reason} {minimal}", "warning" if path else "good", lead=claim)


def equivalence_view(
    scenario: Scenario, *, key: str, height: str, on_edge: Callable[[str, str], None] | None = None
) -> None:
    """A graph's pattern and largest chain graph. With `on_edge`, the graph itself is shown too, with edges to click."""
    graph, positions, found = scenario.graph, scenario.positions, pattern(scenario.graph)
    largest = largest_chain_graph(graph) or graph
    in_complex = {pair(*arrow): "complex" for arrow in found.arrows}
    panels = [
        *([Panel(draw(graph, positions, in_complex), "The chain graph")] if on_edge else []),
        Panel(draw(found, positions, in_complex), "Its pattern"),
        Panel(draw(largest, positions, in_complex), "Largest chain graph"),
    ]
    board(
        panels,
        key=f"{key}-board",
        height=height,
        columns=len(panels),
        clicks=on_edge and "edge",
        on_click=on_edge and (lambda event: on_edge(*event["edge"])),
    )
    say(listing(map(braces, graph.chain), most=12) + ".", lead="Chain components (joined by lines):")
    if len(graph.pairs) > MOST_EDGES_TO_LIST:
        say(f"{len(found.arrows):,} arrows are in one.", lead="Complexes:")
    else:
        say((listing(map(graph.spell, complexes(graph)), most=6) or "none") + ".", lead="Complexes:")


def _choose_sets(scenario: Scenario, start: Sets, key: str) -> Sets:
    """Three lists of nodes. A node that is put in one leaves the others."""
    sets = {name: [node for node in nodes if node in scenario.nodes] for name, nodes in state.kept(key, start).items()}

    def change(name: str, nodes: list[str]) -> None:
        others = {each: [node for node in old if node not in nodes] for each, old in sets.items()}
        state.keep(key, others | {name: nodes})

    for column, (name, nodes) in zip(st.columns(3), sets.items(), strict=True):
        with column:
            options = {"options": scenario.nodes, "placeholder": "∅", "select_all": False}
            controls.bound(st.multiselect, name, nodes, partial(change, name), key=f"{key}-{name}", **options)
    return sets
