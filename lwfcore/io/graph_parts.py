"""What typed edges and every graph file share: the limits, and the order in which edges are written."""

import re
from collections.abc import Iterable, Sequence

from lwfcore.errors import FormatError, GraphError
from lwfcore.graph import Graph, Pair
from lwfcore.phrases import count

MAX_CHARACTERS = 2_000_000
"""The longest typed text or edge list."""
MAX_NODES = 5_000
MAX_EDGES = 100_000


def check_size(nodes: int, edges: int = 0) -> None:
    """Refuse a graph that is past the limits."""
    for number, most, noun in ((nodes, MAX_NODES, "node"), (edges, MAX_EDGES, "edge")):
        if number > most:
            raise FormatError(f"The graph has more than {count(most, noun)}; use a smaller one.")


def checked_graph(nodes: Iterable[str], arrows: Sequence[Pair], lines: Sequence[Pair]) -> Graph:
    """The graph that was read, or one line on why it is none."""
    names = dict.fromkeys([*nodes, *(node for edge in (*arrows, *lines) for node in edge)])
    check_size(len(names), len(arrows) + len(lines))
    if "" in names:
        raise FormatError("A node has an empty name; give it one.")
    if any(re.search("[\ud800-\udfff]", name) for name in names):
        raise FormatError("A node's name holds a broken character; rename it.")
    try:
        return Graph(names, arrows, lines)
    except GraphError as error:
        raise FormatError(str(error)) from None


def ordered_edges(graph: Graph) -> list[tuple[str, str, bool]]:
    """Each edge as (u, v, is it the arrow u -> v), in the graph's node order."""
    place = {node: index for index, node in enumerate(graph.nodes)}
    edges = [(u, v, True) for u, v in graph.arrows]
    edges += [(u, v, False) if place[u] < place[v] else (v, u, False) for u, v in graph.lines]
    return sorted(edges, key=lambda edge: (place[edge[0]], place[edge[1]]))
