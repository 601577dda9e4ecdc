"""The graph being built: on the canvas, and as a typed list that stays in step with it."""

from dataclasses import dataclass
from itertools import pairwise

import streamlit as st

from lwfcore.classroom import editing
from lwfcore.drawing.picture import Picture, draw
from lwfcore.drawing.widgets import picture_data
from lwfcore.errors import CycleError, LwfError
from lwfcore.graph import Graph
from lwfcore.io.text import format_edges, parse_edges
from lwfcore.phrases import count
from lwfcore.scenario import Scenario
from pages.components import controls, state
from pages.components.explorer import explorer, is_large
from pages.components.text import say
from pages.components.widgets import Event, mount


@dataclass(frozen=True)
class Refusal:
    """Why the last edit wasn't made, and the cycle that it would have closed."""

    scenario: Scenario
    message: str
    picture: Picture | None = None


@dataclass(frozen=True)
class Draft:
    """What the user typed, which stays as typed for as long as the graph is the one that it left."""

    graph: Graph
    text: str
    error: str = ""


def mode_switch() -> None:
    """For a large graph, the choice between exploring it and drawing on it."""
    if is_large(state.scenario().nodes):
        controls.choice("Mode", {False: "Explore", True: "Draw"}, _drawing(), _set_drawing, key="build-mode")


def graph_view(height: str) -> None:
    """The drawing surface, or for a large graph the explorer."""
    scenario = state.scenario()
    if is_large(scenario.nodes) and not _drawing():
        explorer(draw(scenario.graph, scenario.positions), key="explored-graph", height=height)
    else:
        _canvas(height)


def _drawing() -> bool:
    """Whether the user is drawing on this very graph. One that comes from elsewhere opens in the explorer."""
    return bool(state.kept("drawn-on", None) == state.scenario().graph)


def _set_drawing(on: bool) -> None:
    state.keep("drawn-on", state.scenario().graph if on else None)


def _canvas(height: str) -> None:
    scenario = state.scenario()
    refusal: Refusal | None = state.kept("refusal", None)
    refusal = refusal if refusal is not None and refusal.scenario == scenario else None
    data = {
        "picture": picture_data((refusal and refusal.picture) or draw(scenario.graph, scenario.positions)),
        "refusal": refusal.message if refusal else "",
        "undoable": bool(state.history()),
        "height": height,
    }
    mount("editor", data, key="editor", handle=_edit)


def edge_list() -> None:
    """The same graph as text."""
    graph = state.scenario().graph
    draft = state.kept("draft", Draft(Graph(), ""))
    draft = draft if draft.graph == graph else Draft(graph, format_edges(graph))
    controls.bound(st.text_area, "Edges", draft.text, _typed, key="edges", height=220 if draft.error else 380)
    if draft.error:
        say(draft.error, "error")
    say("a -> b is an arrow, and b - c a line. Put a name with a hyphen in quotes. Ctrl+Enter applies it.", "quiet")


def _typed(text: str) -> None:
    drawing = _drawing() and is_large(state.scenario().nodes)
    state.keep("refusal", None)
    try:
        _adopt(editing.with_graph(state.scenario(), parse_edges(text)))
    except LwfError as error:
        state.keep("draft", Draft(state.scenario().graph, text, str(error)))
    else:
        state.keep("draft", Draft(state.scenario().graph, text))
        _set_drawing(drawing)


def _edit(event: Event) -> None:
    scenario = state.scenario()
    unseen: Refusal | None = None if event.get("saw") else state.kept("refusal", None)
    state.keep("refusal", None)
    try:
        match event:
            case {"op": "add", "x": x, "y": y}:
                _adopt(editing.add_node(scenario, x, y))
            case {"op": "move", "name": name, "x": x, "y": y}:
                _adopt(editing.move_node(scenario, name, x, y))
            case {"op": "rename", "name": name, "to": to}:
                _adopt(editing.rename_node(scenario, name, to))
            case {"op": "delete", "name": name}:
                _adopt(editing.delete_node(scenario, name))
            case {"op": "edge", "u": u, "v": v, "kind": kind}:
                _adopt(editing.set_edge(scenario, u, v, kind))
            case {"op": "tidy"}:
                _adopt(editing.tidy(scenario))
            case {"op": "undo"}:
                state.undo()
    except CycleError as error:
        refused = editing.edited(scenario.graph, event["u"], event["v"], event["kind"])
        marks = dict.fromkeys(pairwise([*error.cycle, error.cycle[0]]), "cycle")
        state.keep("refusal", Refusal(scenario, f"Not drawn: {error}", draw(refused, scenario.positions, marks)))
    except LwfError as error:
        state.keep("refusal", Refusal(scenario, str(error)))
    else:
        if unseen is not None and unseen.scenario == scenario:  # this edit was made before that refusal could be shown
            state.keep("refusal", Refusal(state.scenario(), unseen.message))
    _set_drawing(True)


def _adopt(new: Scenario) -> None:
    if dropped := len(state.scenario().judgments) - len(new.judgments):
        st.toast(f"{count(dropped, 'judgment')} went with the deleted node. Undo brings all back.")
    state.set_scenario(new)
