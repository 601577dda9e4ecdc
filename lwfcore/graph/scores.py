"""How far a learned pattern is from the truth."""

from dataclasses import dataclass
from math import comb

from lwfcore.errors import GraphError
from lwfcore.graph.equivalence import as_pattern, pattern
from lwfcore.graph.model import Graph, Pair


@dataclass(frozen=True)
class Measures:
    """The paper's five measures. The first four compare skeletons; a rate of 0 / 0 takes its best value.

    Attributes:
        tpr: The share of true edges that were found.
        fpr: The share of true gaps that got an edge.
        tdr: The share of found edges that are true.
        acc: The share of all pairs that are right.
        shd: The number of pairs whose edge differs from that in the true graph's pattern.
    """

    tpr: float
    fpr: float
    tdr: float
    acc: float
    shd: int


def differing_pairs(first: Graph, second: Graph) -> list[Pair]:
    """The pairs whose edge differs in any way: in one graph only, or marked otherwise.

    Args:
        first, second: Two graphs on the same nodes. They are compared as drawn, not by their patterns.

    Returns:
        The pairs, in sorted order.

    Raises:
        GraphError: If only one of the graphs has some node.
    """
    if unshared := set(first.nodes) ^ set(second.nodes):
        raise GraphError(f"The graphs can't be compared: only one of them has {min(unshared)}.")
    return sorted((u, v) for u, v in first.pairs | second.pairs if first.edge(u, v) != second.edge(u, v))


def measures(learned: Graph, truth: Graph) -> Measures:
    """Score a learned pattern against the true graph's pattern.

    Args:
        learned: The learned pattern. A `ChainGraph` stands for its own pattern.
        truth: The true graph, on the same nodes.

    Returns:
        The five `Measures`.

    Raises:
        GraphError: If only one of the graphs has some node.

    >>> measures(Graph("abc", lines=["ab"]), Graph(arrows=["ab", "cb"]))
    Measures(tpr=0.5, fpr=0.0, tdr=1.0, acc=0.6666666666666666, shd=2)
    """
    shd = len(differing_pairs(as_pattern(learned), pattern(truth)))
    found, true, total = len(learned.pairs), len(truth.pairs), comb(len(truth.nodes), 2)
    right = len(learned.pairs & truth.pairs)
    return Measures(
        tpr=right / true if true else 1.0,
        fpr=(found - right) / (total - true) if total > true else 0.0,
        tdr=right / found if found else 1.0,
        acc=(total - found - true + 2 * right) / total if total else 1.0,
        shd=shd,
    )
