"""Markov blankets under the LWF reading: a node's neighbours in the moral graph."""

from lwfcore.graph.largest import largest_chain_graph
from lwfcore.graph.model import Graph


def markov_blanket(graph: Graph, node: str) -> frozenset[str]:
    """The smallest set given which a node is independent of all others.

    It holds the node's parents, children and neighbours, and the other parents of its children's chain components.
    A pattern is answered for its class, or read as it is drawn if no chain graph has it.

    Args:
        graph: A chain graph or a pattern.
        node: The node whose blanket is wanted.

    Returns:
        The names in the blanket. The node itself is not among them.

    Raises:
        GraphError: If the graph has no such node.

    >>> sorted(markov_blanket(Graph(arrows=["ac", "bd"], lines=["cd"]), "a"))
    ['b', 'c']
    >>> sorted(markov_blanket(Graph(arrows=["ab", "bc", "ca", "dc"]), "b"))
    ['a', 'c', 'd']
    """
    (node,) = graph.known([node])
    return graph.adjacent[node].union(*(parents for parents in parent_sets(graph) if node in parents)) - {node}


def parent_sets(graph: Graph) -> list[frozenset[str]]:
    """The parents of each chain component that has several: the sets that moralising makes complete."""
    graph = (graph.has_cycle and largest_chain_graph(graph)) or graph
    sets = (frozenset(u for w in component for u in graph.parents[w]) for component in graph.components)
    return [parents for parents in sets if len(parents) > 1]
