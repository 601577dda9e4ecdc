"""The learned graph, and the summary beside it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from lwfcore.analysis.evidence import edge_evidence
from lwfcore.drawing.picture import Picture
from lwfcore.drawing.results import result_picture
from lwfcore.graph import Graph, Obstacle, Pair, obstacles, pair
from lwfcore.phrases import count, listing
from pages.components import controls, state
from pages.components.analyst.settings import Analysis
from pages.components.text import bullets, say
from pages.components.widgets import Event, Panel, board

MOST_EDGES = 6000
_ASSUMPTIONS = (
    "Assumed: independent rows, independences that are just those of some chain graph, and a test that suits the data. "
    "An arrow is causal only if no common cause is missing."
)


def shows_chain_graph(analysis: Analysis) -> bool:
    """Whether the chain graph is on show, not the pattern. Until the user chooses, it is if there is knowledge."""
    return state.kept(_choice_key(analysis), bool(analysis.result.settings.knowledge))


def shown(analysis: Analysis) -> tuple[Graph, Picture]:
    """The graph on show, and its picture."""
    return result_picture(analysis.result, analysis.positions, chain_graph=shows_chain_graph(analysis))


def graph_bar(analysis: Analysis) -> None:
    """Pattern or chain graph, and laying it out afresh."""
    exact = analysis.result.largest is not None
    choices = {False: "Pattern", True: "Chain graph" if exact else "Nearest chain graph"}
    change = partial(state.keep, _choice_key(analysis))
    controls.choice("Graph", choices, shows_chain_graph(analysis), change, key="table-graph")
    st.button("Tidy", on_click=analysis.source.positions.clear)


def graph_board(analysis: Analysis, picture: Picture, height: str) -> None:
    """The picture. A click on an edge opens its evidence."""

    def pick(event: Event) -> None:
        analysis.source.pair = tuple(event["edge"])
        controls.show_view("table-view", "summary")

    if len(picture.edges) > MOST_EDGES:
        say(f"{len(picture.edges):,} edges are too many to draw. Export them, or lower α.", "info")
    else:
        board([Panel(picture)], key="learned", height=height, clicks="edge", on_click=pick)


def remarked(picture: Picture, marks: Mapping[Pair, str]) -> Picture:
    """A picture with some of its edges marked otherwise."""
    edges = (replace(edge, mark=marks.get(pair(edge.u, edge.v), edge.mark)) for edge in picture.edges)
    return replace(picture, edges=tuple(edges))


def summary(analysis: Analysis) -> Picture:
    """Evidence for a pair, warnings and notes. Returns the picture, with what they speak of marked."""
    result, (_, picture) = analysis.result, shown(analysis)
    for note in result.partial_notes:
        say(f"{note} The settings are under More.", "warning")
    chosen = _evidence(analysis)
    _dependent_sets(analysis)
    marks = _consistency(analysis)
    if result.conflicts and not shows_chain_graph(analysis):
        say("At an edge marked !, some tests point one way and some the other; the strongest decided.", "quiet")
    bullets(note for note in result.notes if note not in result.partial_notes)
    say(_ASSUMPTIONS, "quiet")
    return remarked(picture, marks | ({chosen: "test"} if chosen else {}))


def _choice_key(analysis: Analysis) -> str:
    return f"chain-graph-{analysis.source.name}-{bool(analysis.result.settings.knowledge)}"


def _evidence(analysis: Analysis) -> Pair | None:
    source, nodes = analysis.source, analysis.result.nodes
    ends = [name if name in nodes else None for name in source.pair]

    def change(which: int, name: str | None) -> None:
        source.pair = (name, ends[1]) if which == 0 else (ends[0], name)

    with controls.bar("pair"):
        for which, label in enumerate(("Click an edge, or pick", "and")):
            options = {"options": nodes, "placeholder": "a variable", "width": 180 if which else 290}
            controls.bound(st.selectbox, label, ends[which], partial(change, which), key=f"end-{which}", **options)
    u, v = ends
    if u is None or v is None or u == v:
        return None
    say(
        source.cache.get("evidence", (analysis.key, u, v), lambda: edge_evidence(analysis.result, u, v)).sentence,
        "info",
    )
    return pair(u, v)


def _dependent_sets(analysis: Analysis) -> None:
    source, dataset = analysis.source, analysis.source.prepared().dataset
    for number, names in enumerate(dataset.dependent_sets[:3] if dataset else ()):
        say(f"{listing(names)} determine one another, which hides edges.", "warning")
        options = {"options": names, "placeholder": "Leave one out", "label_visibility": "collapsed"}
        leave_out = partial(_leave_out, source.columns)
        controls.bound(st.selectbox, "Leave one out", None, leave_out, key=f"leave-out-{number}", **options)


def _leave_out(columns: dict[str, str], name: str | None) -> None:
    if name is not None:
        columns[name] = "ignore"


def _consistency(analysis: Analysis) -> dict[Pair, str]:
    """Say whether any chain graph has the pattern. If none does, mark a place where it fails."""
    result = analysis.result
    if shows_chain_graph(analysis):
        changed = len(result.nearest.changed)
        nearest = (
            f"This is the nearest chain graph that was found. At {count(changed, 'edge')} (Δ), an arrow is turned, "
            "or has joined or left a complex."
        )
        say(
            nearest if changed else "This chain graph has exactly the learned pattern.",
            "warning" if changed else "good",
        )
        return {}
    if result.largest is not None:
        say(
            "Data shows a direction only within a complex, such as u → w ← v. A pattern draws other edges as lines.",
            "quiet",
        )
        return {}
    found: tuple[Obstacle, ...] = analysis.source.cache.get(
        "obstacles", analysis.key, lambda: obstacles(result.pattern)
    )
    warning, place = st.container(), 0
    if len(found) > 1:
        with controls.bar("obstacles"):
            st.text("Show where it fails:")
            place = controls.kept_choice("Place", {place: str(place + 1) for place in range(len(found))}, "obstacle")
    with warning:
        say(found[place].sentence, "warning", lead="No chain graph has this pattern, as is common on real data.")
    return dict.fromkeys(found[place].pairs, "obstacle")
