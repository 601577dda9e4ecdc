"""Graphs with arrows and lines, and chain graphs among them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from numbers import Integral
from typing import Any, Self, TypeVar

import networkx as nx

from lwfcore.errors import CycleError, GraphError
from lwfcore.phrases import shorten

Pair = tuple[str, str]
Node = TypeVar("Node")


def as_name(label: Any) -> str:
    """A whole number, such as an array's column, stands for its digits. Anything else is left for the caller to check.

    >>> as_name(3), as_name("x")
    ('3', 'x')
    """
    return str(label) if type(label) is not str and isinstance(label, Integral) and type(label) is not bool else label


def pair(u: str, v: str) -> Pair:
    """The one way to write a pair that has no direction."""
    return (u, v) if u <= v else (v, u)


class Graph:
    """An immutable graph with at most one edge, an arrow or a line, between two nodes.

    Patterns and H* are of this type, since they may hold partially directed cycles. Equality ignores the nodes' order.

    >>> g = Graph(arrows=[("a", "b")], lines=[("c", "b")])
    >>> g.nodes, g.edge("b", "a"), g.edge("b", "c"), g.edge("a", "c")
    (('a', 'b', 'c'), '<-', '-', None)
    """

    def __init__(
        self, nodes: Iterable[str] = (), arrows: Iterable[Sequence[str]] = (), lines: Iterable[Sequence[str]] = ()
    ) -> None:
        try:
            directed, undirected = [(u, w) for u, w in arrows], [(u, w) for u, w in lines]
            self.nodes = tuple(dict.fromkeys([*nodes, *(node for edge in directed + undirected for node in edge)]))
        except (TypeError, ValueError):
            raise GraphError("A graph takes a list of names, and lists of pairs such as [('a', 'b')].") from None
        for node in self.nodes:
            if not isinstance(node, str) or not node:
                raise GraphError(f"A node's name must be text that isn't empty, not {shorten(repr(node))}.")
        self.arrows = frozenset(directed)
        self.lines = frozenset(pair(u, w) for u, w in undirected)
        for u, w in directed + undirected:
            if u == w:
                raise GraphError(f"An edge can't join {shorten(u)} to itself.")
        for u, w in directed:
            if (w, u) in self.arrows or pair(u, w) in self.lines:
                raise GraphError(f"{shorten(u)} and {shorten(w)} are joined twice, in different ways; keep one edge.")

    @cached_property
    def parents(self) -> Mapping[str, frozenset[str]]:
        """For each node, the tails of the arrows into it."""
        return self._index((w, u) for u, w in self.arrows)

    @cached_property
    def children(self) -> Mapping[str, frozenset[str]]:
        """For each node, the heads of the arrows out of it."""
        return self._index(self.arrows)

    @cached_property
    def neighbours(self) -> Mapping[str, frozenset[str]]:
        """For each node, those joined to it by a line."""
        return self._index(self.lines, both_ways=True)

    @cached_property
    def adjacent(self) -> Mapping[str, frozenset[str]]:
        """For each node, those joined to it by any edge: the paper's ad(u)."""
        return self._index([*self.arrows, *self.lines], both_ways=True)

    @cached_property
    def pairs(self) -> frozenset[Pair]:
        """The adjacent pairs, whatever their edge."""
        return self.lines | {pair(u, w) for u, w in self.arrows}

    @cached_property
    def components(self) -> tuple[tuple[str, ...], ...]:
        """The sets of nodes that lines connect. In a chain graph these are the chain components."""
        members: dict[str, list[str]] = {}
        first: dict[str, str] = {}
        for node in self.nodes:
            if node not in first:
                first.update(dict.fromkeys(reach([node], self.neighbours.__getitem__), node))
            members.setdefault(first[node], []).append(node)
        return tuple(tuple(component) for component in members.values())

    @cached_property
    def component_of(self) -> Mapping[str, int]:
        """For each node, its place in `components`."""
        return {node: index for index, component in enumerate(self.components) for node in component}

    def edge(self, u: str, v: str) -> str | None:
        """The edge as read from u to v: '->', '<-', '-', or None."""
        if (u, v) in self.arrows:
            return "->"
        if (v, u) in self.arrows:
            return "<-"
        return "-" if pair(u, v) in self.lines else None

    def spell(self, path: Sequence[str]) -> str:
        """A path as a person writes it, such as 'a → b – c ← d'."""
        signs = {"->": " → ", "<-": " ← "}
        steps = (signs.get(self.edge(u, v) or "", " – ") + v for u, v in pairwise(path))
        return path[0] + "".join(steps)

    def skeleton(self) -> "ChainGraph":
        """The graph with every arrow turned into a line."""
        return ChainGraph(self.nodes, lines=self.pairs)

    def subgraph(self, nodes: Iterable[str]) -> Self:
        """The subgraph that the given nodes induce."""
        kept = self.known(nodes)
        return type(self)(
            (node for node in self.nodes if node in kept),
            filter(kept.issuperset, self.arrows),
            filter(kept.issuperset, self.lines),
        )

    def known(self, nodes: str | Iterable[str]) -> frozenset[str]:
        """One name or several as a set, after checking that each is a node."""
        names = frozenset([nodes] if isinstance(nodes, str) else nodes)
        if unknown := names.difference(self.nodes):
            raise GraphError(f"The graph has no node named {shorten(min(map(str, unknown)))}.")
        return names

    def partially_directed_cycle(self) -> tuple[str, ...] | None:
        """The nodes of a cycle that follows at least one arrow and goes against none, or None if there is none."""
        onward = {node: sorted(self.children[node] | self.neighbours[node]) for node in self.nodes}
        strong = nx.strongly_connected_components(nx.DiGraph(onward))
        part = {node: index for index, nodes in enumerate(strong) for node in nodes}
        for u, w in sorted(self.arrows):
            if part[u] == part[w]:
                return (u, *trace_back(reach([w], onward.__getitem__), u)[:-1])
        return None

    def to_dict(self) -> dict[str, list[list[str]]]:
        """The edges as sorted lists, ready for JSON."""
        return {"arrows": sorted(map(list, self.arrows)), "lines": sorted(map(list, self.lines))}

    def to_networkx(self) -> nx.DiGraph:
        """A directed graph in which a line is a pair of opposite edges."""
        graph = nx.DiGraph()
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from(sorted(self.arrows), kind="arrow")
        graph.add_edges_from(sorted([*self.lines, *((w, u) for u, w in self.lines)]), kind="line")
        return graph

    @classmethod
    def from_networkx(cls, graph: nx.Graph) -> Self:
        """The inverse of `to_networkx`. An undirected graph gives lines, and labels become text."""
        if len({str(node) for node in graph}) < len(graph):
            raise GraphError("Two nodes have the same name once their labels are written as text.")
        arrows = [(str(u), str(w)) for u, w in graph.edges() if not graph.has_edge(w, u)]
        lines = [(str(u), str(w)) for u, w in graph.edges() if graph.has_edge(w, u)]
        return cls(map(str, graph), arrows, lines)

    def _index(self, links: Iterable[Pair], *, both_ways: bool = False) -> dict[str, frozenset[str]]:
        found: dict[str, list[str]] = {node: [] for node in self.nodes}
        for key, value in links:
            found[key].append(value)
            if both_ways:
                found[value].append(key)
        return {node: frozenset(values) for node, values in found.items()}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Graph):
            return NotImplemented
        return self.arrows == other.arrows and self.lines == other.lines and set(self.nodes) == set(other.nodes)

    def __hash__(self) -> int:
        return hash((self.arrows, self.lines))

    def __repr__(self) -> str:
        edges = [f"{u} -> {w}" for u, w in sorted(self.arrows)] + [f"{u} - {w}" for u, w in sorted(self.lines)]
        alone = [node for node in self.nodes if not self.adjacent[node]]
        return f"<{type(self).__name__} {', '.join(edges + alone)}>"


class ChainGraph(Graph):
    """A graph with no partially directed cycle (Lauritzen and Wermuth 1989; Frydenberg 1990).

    >>> ChainGraph(arrows=[("a", "b")], lines=[("b", "c"), ("c", "a")])
    Traceback (most recent call last):
    lwfcore.errors.CycleError: a → b – c – a is a partially directed cycle, which a chain graph can't have.
    """

    def __init__(
        self, nodes: Iterable[str] = (), arrows: Iterable[Sequence[str]] = (), lines: Iterable[Sequence[str]] = ()
    ) -> None:
        super().__init__(nodes, arrows, lines)
        if self.arrows and (cycle := self.partially_directed_cycle()):
            spelled = " ".join(self.spell([*cycle, cycle[0]]).split())
            raise CycleError(f"{spelled} is a partially directed cycle, which a chain graph can't have.", cycle)

    @classmethod
    def of(cls, graph: Graph) -> "ChainGraph":
        """The same graph, checked to be a chain graph."""
        return graph if isinstance(graph, ChainGraph) else cls(graph.nodes, sorted(graph.arrows), sorted(graph.lines))

    @cached_property
    def chain(self) -> tuple[tuple[str, ...], ...]:
        """The chain components, each after all that hold its parents."""
        order = nx.DiGraph()
        order.add_nodes_from(range(len(self.components)))
        order.add_edges_from((self.component_of[u], self.component_of[w]) for u, w in self.arrows)
        return tuple(self.components[index] for index in nx.lexicographical_topological_sort(order))


def reach(starts: Iterable[str], onward: Callable[[str], Iterable[str]]) -> dict[str, str | None]:
    """Breadth-first search: each node reached, with the node that it was reached from."""
    came_from: dict[str, str | None] = dict.fromkeys(starts)
    queue = list(came_from)
    for node in queue:
        for other in onward(node):
            if other not in came_from:
                came_from[other] = node
                queue.append(other)
    return came_from


def trace_back(came_from: Mapping[Node, Node | None], end: Node) -> tuple[Node, ...]:
    """The shortest path from a start of `reach` to `end`."""
    path = [end]
    while (previous := came_from[path[-1]]) is not None:
        path.append(previous)
    return tuple(reversed(path))
