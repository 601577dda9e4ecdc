"""From a pattern to the largest chain graph: the member of its equivalence class with the most lines."""

from collections import deque

from lwfcore.graph.equivalence import complex_arrows, complexes_of_arrow
from lwfcore.graph.merging import with_most_lines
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
    return None if member is None else with_most_lines(member)


def _member(target: Graph) -> Graph | None:
    """Some chain graph with the pattern. Terminal sets are set aside in turn, with every edge into each oriented.

    That leaves no arrow within a terminal set or out of it, so what it gives needs no check for cycles.
    """
    left, arrows = set(target.nodes), set[Pair]()
    while left:
        if not (terminal := _terminal_set(target, left)):
            return None
        left -= terminal
        arrows.update((x, w) for w in terminal for x in target.adjacent[w] if x in left)
    lines = [(u, w) for u, w in target.pairs if (u, w) not in arrows and (w, u) not in arrows]
    member = Graph(target.nodes, arrows, lines)
    return member if complex_arrows(member) == target.arrows else None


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
