"""c-separation: which independences a chain graph states (Frydenberg 1990).

A pattern is answered for its class, whose members agree on everything here but ancestral sets.
"""

from itertools import combinations

from lwfcore.errors import GraphError
from lwfcore.graph.largest import member
from lwfcore.graph.model import ChainGraph, Graph, reach, trace_back
from lwfcore.graph.names import Names


def ancestral_set(graph: Graph, nodes: Names) -> frozenset[str]:
    """The smallest set that holds the nodes, and the parents and neighbours of each of its members.

    Args:
        graph: A chain graph.
        nodes: One name or several.

    Returns:
        The names in that set.

    Raises:
        CycleError: If the graph has a partially directed cycle. For a pattern, take `largest_chain_graph` first.
        GraphError: If a name is no node of the graph.
    """
    graph = member(graph, any_will_do=False)
    return frozenset(reach(graph.known(nodes), lambda node: graph.parents[node] | graph.neighbours[node]))


def moral_graph(graph: Graph) -> ChainGraph:
    """The skeleton, with a line added between any two parents of one chain component.

    Args:
        graph: A chain graph, or the pattern of one.

    Returns:
        A graph on the same nodes that has only lines.

    Raises:
        CycleError: If the graph is neither a chain graph nor the pattern of one.

    >>> moral_graph(ChainGraph(arrows=["ac", "bd"], lines=["cd"]))
    <ChainGraph a - b, a - c, b - d, c - d>
    """
    graph, lines = member(graph), list(graph.pairs)
    for component in graph.components:
        lines += combinations({parent for node in component for parent in graph.parents[node]}, 2)
    return ChainGraph(graph.nodes, lines=lines)


def open_path(graph: Graph, a: Names, b: Names, given: Names = ()) -> tuple[str, ...] | None:
    """A path that shows why S doesn't c-separate A from B.

    The path lies in the moral graph of the smallest ancestral set that holds A, B and S.

    Args:
        graph: A chain graph, or the pattern of one.
        a, b: The sets A and B, each as one name or several.
        given: The set S, which may be empty.

    Returns:
        The nodes of a shortest path from A to B that avoids S, or None if S blocks them all.

    Raises:
        CycleError: If the graph is neither a chain graph nor the pattern of one.
        GraphError: If a name is no node, A or B is empty, or two of the sets overlap.
    """
    starts, ends, blocked = graph.known(a), graph.known(b), graph.known(given)
    if not starts or not ends:
        raise GraphError("A and B each need at least one node.")
    if shared := (starts & ends) | (blocked & (starts | ends)):
        raise GraphError(f"{min(shared)} is in two of the sets A, B and S, which must not overlap.")
    moral = _ancestral_moral_graph(graph, starts | ends | blocked)
    came_from = reach(sorted(starts), lambda node: sorted(moral.neighbours[node] - blocked))
    return next((trace_back(came_from, node) for node in came_from if node in ends), None)


def c_separated(graph: Graph, a: Names, b: Names, given: Names = ()) -> bool:
    """Whether S separates A from B in the moral graph of the smallest ancestral set that holds all three.

    Args:
        graph: A chain graph, or the pattern of one.
        a, b: The sets A and B, each as one name or several.
        given: The set S, which may be empty.

    Returns:
        True if the graph states that A is independent of B given S. If not, `open_path` shows why.

    Raises:
        CycleError: If the graph is neither a chain graph nor the pattern of one.
        GraphError: If a name is no node, A or B is empty, or two of the sets overlap.

    >>> g = ChainGraph(arrows=["ac", "bd"], lines=["cd"])
    >>> c_separated(g, "a", "b"), c_separated(g, "a", "b", ["c"]), c_separated(g, "a", "d", ["b", "c"])
    (True, False, True)
    """
    return open_path(graph, a, b, given) is None


def minimal_separator(graph: Graph, a: Names, b: Names) -> frozenset[str]:
    """A set that c-separates A from B and has no smaller subset that does (the paper's Algorithm 4).

    Args:
        graph: A chain graph, or the pattern of one.
        a, b: The sets A and B, each as one name or several.

    Returns:
        The names in one such set. Another set with fewer members may separate them too.

    Raises:
        CycleError: If the graph is neither a chain graph nor the pattern of one.
        GraphError: If a name is no node, or no set separates A from B.

    >>> sorted(minimal_separator(ChainGraph(arrows=["ac", "bd"], lines=["cd"]), "a", "d"))
    ['b', 'c']
    """
    starts, ends = graph.known(a), graph.known(b)
    moral = _ancestral_moral_graph(graph, starts | ends)
    around = frozenset(other for node in starts for other in moral.neighbours[node]) - starts
    if touching := ends & (around | starts):
        raise GraphError(f"No set separates them: {min(touching)} is joined to the other side in the moral graph.")
    # The algorithm's search from A marks all of `around`, so only its search from B can shrink the set.
    return around.intersection(reach(ends, lambda node: () if node in around else moral.neighbours[node]))


def _ancestral_moral_graph(graph: Graph, nodes: frozenset[str]) -> ChainGraph:
    graph = member(graph)
    return moral_graph(graph.subgraph(ancestral_set(graph, nodes)))
