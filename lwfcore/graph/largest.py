"""From a pattern to the largest chain graph: the member of its equivalence class with the most lines."""

from collections import deque

from lwfcore.graph.equivalence import complex_arrows, complexes_of_arrow
from lwfcore.graph.model import ChainGraph, Graph, Pair


def largest_chain_graph(graph: Graph) -> ChainGraph | None:
    """The largest chain graph with a given pattern, or None if no chain graph has that pattern.

    A `ChainGraph` stands for its own pattern.

    >>> largest_chain_graph(Graph(arrows=["AD", "BD"], lines=["BC", "DC"]))
    <ChainGraph A -> D, B -> C, B -> D, C - D>
    """
    if not graph.arrows:
        largest = ChainGraph(graph.nodes)
        largest.lines = graph.lines  # shared, since a partial result on wide data may have millions
        return largest
    member = graph if isinstance(graph, ChainGraph) else _member(graph)
    return None if member is None else _merge_components(member)


def chain_graph_with_pattern(target: Graph) -> ChainGraph | None:
    """Some chain graph whose pattern is `target`, or None if there is none."""
    member = _member(target)
    return None if member is None else ChainGraph.of(member)


def _member(target: Graph) -> Graph | None:
    """Peeling leaves no arrow within a terminal set or out of it, so what it gives needs no check for cycles."""
    arrows, stuck = peel(target)
    if stuck:
        return None
    member = Graph(target.nodes, arrows, _lines(target, arrows))
    return member if complex_arrows(member) == target.arrows else None


def peel(target: Graph) -> tuple[set[Pair], frozenset[str]]:
    """Set terminal sets of nodes aside one after another, orienting every edge into each.

    Returns the arrows, and the nodes that were left when no terminal set could be found (none on success).
    """
    left, arrows = set(target.nodes), set[Pair]()
    while left and (terminal := _terminal_set(target, left)):
        left -= terminal
        arrows.update((x, w) for w in terminal for x in target.adjacent[w] if x in left)
    return arrows, frozenset(left)


def _terminal_set(target: Graph, left: set[str]) -> set[str]:
    """The nodes left that can come last: orienting the edges into them reverses no arrow and makes no new complex."""
    terminal = {node for node in left if left.isdisjoint(target.children[node])}

    def tails(node: str) -> list[str]:
        return [other for other in target.adjacent[node] if other in left and other not in terminal]

    def inside(node: str) -> frozenset[str]:
        return target.neighbours[node] & terminal

    def makes_complex(w: str) -> bool:
        entering = (x for x in target.neighbours[w] if x in left and x not in terminal)
        return any(any(complexes_of_arrow(target, x, w, tails, inside)) for x in entering)

    size = -1
    while size != len(terminal):
        size = len(terminal)
        queue = deque(sorted(node for node in terminal if target.neighbours[node]))
        while queue:
            w = queue.popleft()
            if w in terminal and makes_complex(w):
                terminal.remove(w)
                queue.extend(sorted(inside(w)))
    return terminal


def _merge_components(graph: Graph) -> ChainGraph:
    """Merge pairs of components while that keeps the pattern (Studený's feasible merging)."""
    arrows, component_of = set(graph.arrows), dict(graph.component_of)
    members = {index: set(component) for index, component in enumerate(graph.components)}
    parents = {node: set(tails) for node, tails in graph.parents.items()}

    def upper_to_merge(lower: int) -> int | None:
        above = set[str]().union(*(parents[node] for node in members[lower]))
        for upper in sorted({component_of[node] for node in above}):
            meeting = above & members[upper]
            if all(meeting - {k} <= graph.adjacent[k] and above - meeting <= parents[k] for k in meeting):
                return upper
        return None

    size = -1
    while size != len(members):
        size = len(members)
        for lower in list(members):
            if (upper := upper_to_merge(lower)) is not None:
                for node in members[lower]:
                    arrows -= {(tail, node) for tail in parents[node] & members[upper]}
                    parents[node] -= members[upper]
                    component_of[node] = upper
                members[upper] |= members.pop(lower)
    return ChainGraph(graph.nodes, arrows, _lines(graph, arrows))


def _lines(graph: Graph, arrows: set[Pair]) -> list[Pair]:
    return [(u, w) for u, w in graph.pairs if (u, w) not in arrows and (w, u) not in arrows]
