"""Views of a chain graph by itself: what it says about independence, and its equivalence class."""

from functools import partial

import streamlit as st

from lwfcore.classroom.reasons import separation, with_complexes
from lwfcore.drawing.slides import Panel
from lwfcore.errors import GraphError
from lwfcore.graph import complexes, largest_chain_graph, minimal_separator, pattern
from lwfcore.phrases import braces, listing
from lwfcore.scenario import Scenario
from pages.components import controls, state
from pages.components.text import say
from pages.components.widgets import Event, board

Sets = dict[str, list[str]]
MOST_EDGES_TO_LIST = 300


def separation_view(scenario: Scenario, start: Sets, *, key: str, height: str) -> None:
    """Choose A, B and S, and see the ancestral set, its moral graph and the verdict."""
    a, b, given = (sets := _choose_sets(scenario, start, key)).values()
    if not a or not b:
        say("Choose at least one node for A and one for B.", "info")
        return

    def toggle(event: Event) -> None:
        if event["node"] not in a + b:
            now = state.kept(key, sets)
            state.keep(key, now | {"S": sorted({event["node"]} ^ set(now["S"]))})

    found = separation(scenario.graph, scenario.positions, a, b, given)
    say(found.reason, "good" if found.separated else "warning", lead=found.claim)
    panels = [Panel(picture, title) for title, picture in found.figures]
    board(panels, key=f"{key}-board", height=height, columns=len(panels), clicks="node", on_click=toggle)
    try:
        minimal = f"A minimal separator is {braces(sorted(minimal_separator(scenario.graph, a, b)))}."
    except GraphError:
        minimal = "No set separates them."
    say(f"{minimal} Click a node to condition on it.", "quiet")


def equivalence_view(scenario: Scenario, *, key: str, height: str) -> None:
    """A graph's pattern and largest chain graph."""
    graph, found = scenario.graph, pattern(scenario.graph)
    shown = {"Its pattern": found, "Largest chain graph": largest_chain_graph(graph) or graph}
    panels = [Panel(with_complexes(each, scenario.positions), title) for title, each in shown.items()]
    board(panels, key=f"{key}-board", height=height, columns=len(panels))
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
