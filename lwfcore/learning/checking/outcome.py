"""One variable's own part of a checked graph."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from lwfcore.errors import SettingError
from lwfcore.graph import Graph
from lwfcore.learning.checking.verdicts import Sensitivity
from lwfcore.phrases import shorten


@dataclass(frozen=True)
class Outcome:
    """How the other variables stand to one. An edge whose direction is open counts as leading both ways."""

    name: str
    direct: tuple[str, ...]
    """Its boundary: those with an edge to it, unless that is held or assumed to point away from it."""
    indirect: tuple[str, ...]
    """Those from which a longer path leads to it."""
    later: tuple[str, ...]
    """Those to which it leads, and from which no path leads back."""
    apart: tuple[str, ...]
    """The rest: no path leads from them to it, or from it to them."""

    @classmethod
    def of(cls, found: Sensitivity, name: str) -> Self:
        """The part of the graph that was checked."""
        graph = shown_graph(found)
        if name not in graph.nodes:
            raise SettingError(f"The outcome, {shorten(str(name))}, is not among the variables in use.")
        direct = boundary(graph, name)
        before = _reached(name, lambda node: boundary(graph, node))
        after = _reached(name, lambda node: graph.children[node] | graph.neighbours[node])
        groups = direct, before - direct, after - before, set(graph.nodes) - before - after
        return cls(name, *(tuple(node for node in graph.nodes if node in group and node != name) for group in groups))


def shown_graph(found: Sensitivity) -> Graph:
    """The graph as the opening picture has it: with arrows only where they are held or assumed."""
    arrows = found.firm_arrows | found.assumed_arrows
    return Graph(found.graph.nodes, arrows, [*found.graph.lines, *(found.graph.arrows - arrows)])


def boundary(graph: Graph, name: str) -> frozenset[str]:
    """A node's parents and neighbours."""
    return frozenset(graph.parents[name] | graph.neighbours[name])


def _reached(start: str, step: Callable[[str], frozenset[str]]) -> set[str]:
    seen, waiting = {start}, [start]
    while waiting:
        fresh = step(waiting.pop()) - seen
        seen |= fresh
        waiting += fresh
    return seen
