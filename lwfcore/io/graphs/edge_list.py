"""The edge list: typed edges, saved as a file."""

from lwfcore.graph import Graph
from lwfcore.io.text import format_edges


def to_edge_list(graph: Graph) -> str:
    """The edges as they are typed, after a comment that keeps odd names from passing for another format.

    >>> to_edge_list(Graph(arrows=[("a", "b")])).splitlines()
    ['# One edge a line; a name alone is a node with no edge.', 'a -> b']
    """
    return f"# One edge a line; a name alone is a node with no edge.\n{format_edges(graph)}\n"
