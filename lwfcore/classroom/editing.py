"""Edits to a scenario's graph. Each keeps the positions, orderings and judgments in step with the nodes."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from string import ascii_lowercase

from lwfcore.drawing.layout import layout
from lwfcore.drawing.picture import Positions
from lwfcore.errors import GraphError
from lwfcore.graph import ChainGraph, Graph, pair
from lwfcore.independence import Judgment
from lwfcore.scenario import Scenario, check_size, rounded

EDITED = "Your graph"


def with_graph(scenario: Scenario, graph: Graph, positions: Positions | None = None) -> Scenario:
    """The scenario on another graph. Old nodes keep their places, and new ones go to opposite ends of the orderings.

    A judgment that names a node which has gone is dropped. If the last one goes, simulated data takes their place.
    """
    check_size(graph)
    names = set(graph.nodes)
    graph = ChainGraph(_merged(scenario.nodes, graph.nodes), graph.arrows, graph.lines)
    first, second = _merged(scenario.orders[0], graph.nodes), _merged(scenario.orders[1][::-1], graph.nodes)[::-1]
    judgments = tuple(judgment for judgment in scenario.judgments if names.issuperset(judgment.names))
    unscripted = scenario.source == "scripted" and scenario.judgments and not judgments
    return replace(
        scenario,
        title=scenario.title if graph == scenario.graph else EDITED,
        graph=graph,
        nodes=graph.nodes,
        places=rounded(graph.nodes, positions or _placed(graph, scenario.positions)),
        orders=(first, second),
        judgments=judgments,
        source="gaussian" if unscripted else scenario.source,
    )


def add_node(scenario: Scenario, x: float, y: float) -> Scenario:
    """Add a node under the next free name."""
    graph, name = scenario.graph, _free_name(scenario.nodes)
    return with_graph(
        scenario, Graph([*graph.nodes, name], graph.arrows, graph.lines), {**scenario.positions, name: (x, y)}
    )


def move_node(scenario: Scenario, name: str, x: float, y: float) -> Scenario:
    """Put a node somewhere else."""
    scenario.graph.known(name)
    return replace(scenario, places=rounded(scenario.nodes, {**scenario.positions, name: (x, y)}))


def tidy(scenario: Scenario) -> Scenario:
    """Lay the graph out afresh."""
    return replace(scenario, places=rounded(scenario.nodes, layout(scenario.graph)))


def delete_node(scenario: Scenario, name: str) -> Scenario:
    """Delete a node with its edges."""
    if scenario.graph.known(name) == set(scenario.nodes):
        raise GraphError("A graph needs at least one node, so the last one stays.")
    return with_graph(scenario, scenario.graph.subgraph(set(scenario.nodes) - {name}))


def rename_node(scenario: Scenario, name: str, to: str) -> Scenario:
    """Rename a node everywhere: in the edges, the orderings and the judgments."""
    graph, to = scenario.graph, " ".join(to.split())
    if graph.known(name) != {to} and to in graph.nodes:
        raise GraphError(f"There is already a node named {to}; choose another name.")

    def new(names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(to if each == name else each for each in names)

    renamed = (new(judgment.names) for judgment in scenario.judgments)
    return replace(
        scenario,
        graph=ChainGraph(new(graph.nodes), map(new, graph.arrows), map(new, graph.lines)),
        nodes=new(graph.nodes),
        orders=(new(scenario.orders[0]), new(scenario.orders[1])),
        judgments=tuple(
            Judgment(u, v, tuple(given), old.independent)
            for (u, v, *given), old in zip(renamed, scenario.judgments, strict=True)
        ),
    )


def set_edge(scenario: Scenario, u: str, v: str, kind: str | None) -> Scenario:
    """Make the edge u -> v (kind '->'), u - v ('-') or none (None). A partially directed cycle is refused."""
    return with_graph(scenario, edited(scenario.graph, u, v, kind))


def turned(graph: Graph, u: str, v: str) -> ChainGraph:
    """Move an edge on through arrow, reverse arrow and line, passing over any that would close a cycle."""
    u, v = pair(u, v)
    forms = {"->": (u, v, "->"), "<-": (v, u, "->"), "-": (u, v, "-")}
    kinds = [*forms, *forms]
    place = kinds.index(graph.edge(u, v) or "-")
    others = (edited(graph, *forms[kind]) for kind in kinds[place + 1 : place + 3])
    return ChainGraph.of(next((other for other in others if not other.has_cycle), graph))


def edited(graph: Graph, u: str, v: str, kind: str | None) -> Graph:
    """The graph that `set_edge` would give, cycle or not."""
    graph.known((u, v))
    arrows, lines = graph.arrows - {(u, v), (v, u)}, graph.lines - {pair(u, v)}
    return Graph(graph.nodes, arrows | {(u, v)} if kind == "->" else arrows, lines | {(u, v)} if kind == "-" else lines)


def _merged(old: tuple[str, ...], new: tuple[str, ...]) -> tuple[str, ...]:
    kept = set(new)
    return tuple(dict.fromkeys([*(name for name in old if name in kept), *new]))


def _placed(graph: Graph, old: Mapping[str, tuple[float, float]]) -> Positions:
    """A node or two that were typed in go in a row below the rest. With more, the graph is laid out afresh."""
    positions = {name: old[name] for name in graph.nodes if name in old}
    fresh = [name for name in graph.nodes if name not in old]
    if len(fresh) > min(2, len(positions) // 2):
        return layout(graph)
    xs, ys = zip(*positions.values(), strict=True)
    return positions | {name: (min(xs) + 100 * index, max(ys) + 90) for index, name in enumerate(fresh)}


def _free_name(taken: tuple[str, ...]) -> str:
    letters = ascii_lowercase if all(len(name) == 1 for name in taken) else ""
    letters = letters.upper() if "".join(taken).isupper() else letters
    numbered = (f"x{number}" for number in count(1))
    return next(name for names in (letters, numbered) for name in names if name not in taken)
