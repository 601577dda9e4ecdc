"""Views of a chain graph by itself: what it says about independence, and its equivalence class."""

from lwfcore.classroom.course.dials import State
from lwfcore.classroom.course.lessons import Part
from lwfcore.classroom.course.scenes import Scene, graph_panel
from lwfcore.classroom.reasons import query_marks, separation, with_complexes
from lwfcore.drawing.picture import draw
from lwfcore.graph import Graph, complexes, largest_chain_graph, moral_graph, pattern
from lwfcore.phrases import listing


def plain(part: Part, state: State) -> list[Scene]:
    """The graph, and any other beside it."""
    scenario = state.scenario
    panels = [graph_panel(part.caption or scenario.title, draw(scenario.graph, scenario.positions))]
    if part.beside:
        panels.append(graph_panel(*part.beside))
    return [Scene(panels)]


def query(part: Part, state: State) -> list[Scene]:
    """The graph, with the nodes in question marked."""
    scenario = state.scenario
    picture = draw(scenario.graph, scenario.positions, node_marks=query_marks(part.ends, (), part.given))
    return [Scene([graph_panel("The chain graph", picture)])]


def ancestral(part: Part, state: State) -> Scene:
    """The ancestral set of those nodes."""
    scenario, (u, v) = state.scenario, part.ends
    return Scene([graph_panel(*separation(scenario.graph, scenario.positions, [u], [v], part.given).figures[0])])


def moralising(_: Part, state: State) -> list[Scene]:
    """The two steps from a chain graph to its moral graph."""
    graph, positions = state.scenario.graph, state.scenario.positions
    moral = moral_graph(graph)
    added = dict.fromkeys(sorted(moral.pairs - graph.pairs), "moral")
    joined = listing(f"{u} – {v}" for u, v in added)
    joining = f"That adds {joined}." if added else "They are all adjacent already."
    return [
        Scene([graph_panel("The chain graph", draw(graph, positions))], "Find each chain component, and its parents."),
        Scene([graph_panel("With the parents joined", draw(graph, positions, added))], "Join the parents.", joining),
        Scene([graph_panel("The moral graph", draw(moral, positions, added))], "Make every arrow a line."),
    ]


def separating(part: Part, state: State) -> list[Scene]:
    """The ancestral set of a pair and a set, its moral graph, and the verdict."""
    scenario, (u, v) = state.scenario, part.ends
    found = separation(scenario.graph, scenario.positions, [u], [v], state.given)
    return [Scene([graph_panel(*figure) for figure in found.figures], found.claim, found.reason)]


def with_pattern(_: Part, state: State) -> list[Scene]:
    """The graph and its pattern."""
    return [_equivalents(state, {})]


def with_largest(_: Part, state: State) -> list[Scene]:
    """The graph, its pattern and its largest chain graph."""
    graph = state.scenario.graph
    return [_equivalents(state, {"Largest chain graph": largest_chain_graph(graph) or graph})]


def _equivalents(state: State, more: dict[str, Graph]) -> Scene:
    graph, positions = state.scenario.graph, state.scenario.positions
    shown = {"The chain graph": graph, "Its pattern": pattern(graph)} | more
    panels = [graph_panel(title, with_complexes(each, positions)) for title, each in shown.items()]
    return Scene(panels, "Complexes:", f"{listing(map(graph.spell, complexes(graph))) or 'none'}.")
