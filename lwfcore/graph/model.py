"""Graphs with arrows and lines, and chain graphs among them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import heappop, heappush
from importlib import import_module
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Self, TypeVar

from lwfcore.checkpoints import cached_property
from lwfcore.errors import CycleError, GraphError
from lwfcore.graph.names import Edges, Name, Names, Pair, as_name, one_or_more, read_edges, read_names
from lwfcore.phrases import count, shorten

if TYPE_CHECKING:  # slow to import, so the methods that need them import them
    import networkx as nx
    import pandas as pd

Node = TypeVar("Node")
LONGEST_REPR, SHORTENED_REPR = 30, 8
"""A graph with more edges and lone nodes than the first shows only as many as the second."""


def pair(u: str, v: str) -> Pair:
    """The one way to write a pair that has no direction.

    Args:
        u, v: The names of two nodes, as text.

    Returns:
        The two names in sorted order.
    """
    return (u, v) if u <= v else (v, u)


class Graph:
    """An immutable graph with at most one edge, an arrow or a line, between two nodes.

    Patterns and H* are of this type, since they may hold partially directed cycles. Equality ignores the nodes' order.
    A whole number stands for its digits, and the edge "ab" for ("a", "b").

    Args:
        nodes: The nodes, in the order to keep. Those that only an edge names are added after them.
        arrows: Pairs (u, v), each for the arrow u -> v.
        lines: Pairs (u, v), each for the line u - v.

    Attributes:
        nodes: The names, as a tuple.
        arrows: A frozenset of pairs (tail, head).
        lines: A frozenset of pairs, each in sorted order.

    Raises:
        GraphError: If a name or an edge is malformed, an edge joins a node to itself, or a pair is joined in two ways.

    >>> g = Graph(arrows=[("a", "b")], lines=[("c", "b")])
    >>> g.nodes, g.edge("b", "a"), g.edge("b", "c"), g.edge("a", "c")
    (('a', 'b', 'c'), '<-', '-', None)
    """

    def __init__(self, nodes: Iterable[Name] = (), arrows: Edges = (), lines: Edges = ()) -> None:
        listed = read_names(nodes, GraphError)
        directed, undirected = read_edges(listed, GraphError, arrows=arrows, lines=lines)
        self.nodes = tuple(dict.fromkeys(chain(listed, *directed, *undirected)))
        self.arrows = frozenset(directed)
        self.lines = frozenset([ends if ends[0] < ends[1] else ends[::-1] for ends in undirected])
        for u, w in directed + undirected:
            if u == w:
                raise GraphError(f"An edge can't join {shorten(u)} to itself.")
        for u, w in directed:
            if (w, u) in self.arrows or ((u, w) if u < w else (w, u)) in self.lines:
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

    @cached_property
    def has_cycle(self) -> bool:
        """Whether there is a partially directed cycle, so that this is no chain graph."""
        return bool(self.arrows) and len(self._chain) < len(self.components)

    @cached_property
    def _chain(self) -> tuple[tuple[str, ...], ...]:
        """The components, each after all that hold its parents. Those on or after a cycle are never reached."""
        waiting = [sum(len(self.parents[node]) for node in component) for component in self.components]
        ready, order = [index for index, arrows in enumerate(waiting) if not arrows], []
        while ready:
            order.append(self.components[heappop(ready)])
            for index in (self.component_of[child] for node in order[-1] for child in self.children[node]):
                waiting[index] -= 1
                if not waiting[index]:
                    heappush(ready, index)
        return tuple(order)

    def edge(self, u: Name, v: Name) -> str | None:
        """The edge as read from u to v: '->', '<-', '-', or None."""
        u, v = as_name(u), as_name(v)
        if (u, v) in self.arrows:
            return "->"
        if (v, u) in self.arrows:
            return "<-"
        return "-" if pair(u, v) in self.lines else None

    def spell(self, path: Sequence[Name]) -> str:
        """A path, given as its nodes in order, as a person writes it: 'a → b – c ← d'."""
        signs = {"->": " → ", "<-": " ← "}
        steps = (signs.get(self.edge(u, v) or "", " – ") + as_name(v) for u, v in pairwise(path))
        return as_name(path[0]) + "".join(steps)

    def skeleton(self) -> "ChainGraph":
        """The graph with every arrow turned into a line."""
        return ChainGraph(self.nodes, lines=self.pairs)

    def subgraph(self, nodes: Names) -> Self:
        """The given nodes, and the edges among them. A name that is no node raises `GraphError`."""
        kept = self.known(nodes)
        return type(self)(
            (node for node in self.nodes if node in kept),
            filter(kept.issuperset, self.arrows),
            filter(kept.issuperset, self.lines),
        )

    def known(self, nodes: Names) -> frozenset[str]:
        """One name or several as a set. A name that is no node raises `GraphError`."""
        names = frozenset(one_or_more(nodes))
        if unknown := names.difference(self.nodes):
            raise GraphError(f"The graph has no node named {shorten(min(map(str, unknown)))}.")
        return names

    def partially_directed_cycle(self) -> tuple[str, ...] | None:
        """The nodes of a cycle that follows at least one arrow and goes against none, or None if there is none."""
        if not self.has_cycle:
            return None
        import networkx as nx

        onward = {node: sorted(self.children[node] | self.neighbours[node]) for node in self.nodes}
        strong = nx.strongly_connected_components(nx.DiGraph(onward))
        part = {node: index for index, nodes in enumerate(strong) for node in nodes}
        u, w = min((u, w) for u, w in self.arrows if part[u] == part[w])
        return (u, *trace_back(reach([w], onward.__getitem__), u)[:-1])

    def to_dict(self) -> dict[str, list[list[str]]]:
        """The edges as sorted lists, ready for JSON."""
        return {"arrows": sorted(map(list, self.arrows)), "lines": sorted(map(list, self.lines))}

    def to_frame(self) -> "pd.DataFrame":
        """The edges, sorted, in the columns `u`, `edge` ('->' or '-') and `v`."""
        import pandas as pd

        rows = [(u, self.edge(u, v), v) for u, v in sorted(self.arrows | self.lines)]
        return pd.DataFrame(rows, columns=["u", "edge", "v"], dtype="str")

    def adjacency_matrix(self) -> "pd.DataFrame":
        """As in R's lcd: 1 in row u and column v if u -> v or u - v, and otherwise 0."""
        import pandas as pd

        rows = [[int(v in self.children[u] or v in self.neighbours[u]) for v in self.nodes] for u in self.nodes]
        return pd.DataFrame(rows, index=self.nodes, columns=self.nodes)

    def to_networkx(self) -> "nx.DiGraph":
        """A directed graph in which a line is a pair of opposite edges."""
        import networkx as nx

        graph = nx.DiGraph()
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from(sorted(self.arrows), kind="arrow")
        graph.add_edges_from(sorted([*self.lines, *((w, u) for u, w in self.lines)]), kind="line")
        return graph

    @classmethod
    def from_networkx(cls, graph: "nx.Graph") -> Self:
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
        items = edges + [node for node in self.nodes if not self.adjacent[node]]
        if len(items) > LONGEST_REPR:
            counts = count(len(self.nodes), "node"), count(len(self.arrows), "arrow"), count(len(self.lines), "line")
            items[SHORTENED_REPR:] = [f"… ({', '.join(counts)})"]
        return f"<{type(self).__name__} {', '.join(items)}>"

    def _repr_html_(self) -> str:
        return import_module("lwfcore.notebook").graph_html(self)


class ChainGraph(Graph):
    """A graph with no partially directed cycle (Lauritzen and Wermuth 1989; Frydenberg 1990).

    Args:
        nodes, arrows, lines: As for `Graph`, whose attributes it has too.

    Raises:
        CycleError: If the edges form a partially directed cycle. The error's `cycle` lists the nodes on it.
        GraphError: If `Graph` would refuse the arguments.

    >>> ChainGraph(arrows=[("a", "b")], lines=[("b", "c"), ("c", "a")])
    Traceback (most recent call last):
    lwfcore.errors.CycleError: a → b – c – a is a partially directed cycle, which a chain graph can't have.
    """

    def __init__(self, nodes: Iterable[Name] = (), arrows: Edges = (), lines: Edges = ()) -> None:
        super().__init__(nodes, arrows, lines)
        if cycle := self.partially_directed_cycle():
            spelled = " ".join(self.spell([*cycle, cycle[0]]).split())
            raise CycleError(f"{spelled} is a partially directed cycle, which a chain graph can't have.", cycle)

    @classmethod
    def of(cls, graph: Graph) -> "ChainGraph":
        """The same graph as a `ChainGraph`. One with a partially directed cycle raises `CycleError`."""
        return graph if isinstance(graph, ChainGraph) else cls(graph.nodes, sorted(graph.arrows), sorted(graph.lines))

    @property
    def chain(self) -> tuple[tuple[str, ...], ...]:
        """The chain components, each after all that hold its parents."""
        return self._chain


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
