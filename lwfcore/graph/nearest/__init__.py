"""The chain graph nearest to a pattern that may belong to none, under background knowledge."""

from dataclasses import dataclass

from lwfcore.graph.equivalence import as_pattern, pattern
from lwfcore.graph.knowledge import Knowledge
from lwfcore.graph.largest import ranked
from lwfcore.graph.merging import with_most_lines
from lwfcore.graph.model import ChainGraph, Graph, Pair
from lwfcore.graph.nearest.annealing import anneal
from lwfcore.graph.nearest.ranking import SearchSpace
from lwfcore.graph.scores import differing_pairs


@dataclass(frozen=True)
class Nearest:
    """A chain graph on a pattern's skeleton, and how it departs from that pattern.

    Attributes:
        graph: The chain graph.
        changed: The pairs at which the graph's pattern differs from the target.
        known: The edges that the knowledge requires or marks, and the arrows that would be lines without it.
    """

    graph: ChainGraph
    changed: tuple[Pair, ...]
    known: tuple[Pair, ...]


def nearest_chain_graph(target: Graph, knowledge: Knowledge | None = None) -> Nearest:
    """A chain graph on the same skeleton that obeys the knowledge, with a pattern as near to `target` as can be found.

    If any such graph has the pattern itself, nothing is changed. Otherwise a seeded local search gives the answer,
    which need not be the nearest of all, but never depends on the order of the nodes. No arrows of the graph can become
    lines without changing its pattern or disobeying, so without knowledge it is the largest of its class.

    Args:
        target: The pattern to come near. A `ChainGraph` stands for its own pattern.
        knowledge: What the chain graph must obey, if anything.

    Returns:
        A `Nearest`, with the chain graph and the pairs at which it departs from the target.

    Raises:
        KnowledgeError: If the knowledge names a node that the target lacks, or no chain graph on the skeleton obeys it.

    >>> found = nearest_chain_graph(Graph(lines=["ab", "bc"]), Knowledge(required_arrows=["ab"]))
    >>> found.graph, found.changed, found.known
    (<ChainGraph a -> b, b - c>, (), (('a', 'b'),))
    """
    target, knowledge = as_pattern(target), knowledge or Knowledge()
    knowledge.check_skeleton(target)
    space = SearchSpace(target, knowledge)
    graph = with_most_lines(ranked(target, dict(zip(space.names, anneal(space), strict=False))), knowledge)
    changed = tuple(differing_pairs(pattern(graph), target))
    return Nearest(graph, changed, known_pairs(graph, target, knowledge) if knowledge else ())


def known_pairs(graph: ChainGraph, target: Graph, knowledge: Knowledge) -> tuple[Pair, ...]:
    """The edges that the knowledge requires or marks, and the arrows that would be lines without it."""
    marked = {ends for ends in graph.pairs if len(knowledge.options(*ends)) == 1}
    overruled = {ends for ends in graph.pairs if target.edge(*ends) not in knowledge.options(*ends)}
    implied = differing_pairs(graph, with_most_lines(graph))
    return tuple(sorted(knowledge.required.union(marked, overruled, implied)))
