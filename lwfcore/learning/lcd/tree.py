"""Triangulating an undirected graph, and the junction tree of its cliques."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.bitsets import bitsets, members


@dataclass(frozen=True, eq=False)
class JunctionTree:
    """The cliques of a triangulated graph, each after its parent. A graph in several parts gives a forest."""

    cliques: list[Ints]
    """The nodes of each clique, in the run's order."""
    separators: list[Ints]
    """What each clique shares with its parent."""
    roots: list[int]
    """For each clique, the first clique of its tree."""
    home: list[int]
    """For each node, the first clique that holds it."""
    together: Bools
    """The pairs that share a clique: the triangulated graph."""

    def cut_between(self, u: int, v: int) -> int:
        """The place in `separators` of a set that separates two nodes which share no clique.

        The later of their homes is cut off from all earlier cliques by what it shares with its parent. Between two
        trees, the empty separator of a root will do.
        """
        earlier, later = sorted((self.home[u], self.home[v]))
        return later if self.roots[earlier] == self.roots[later] else self.roots[later]


def junction_tree(graph: Bools, order: Ints) -> JunctionTree:
    """Triangulate a graph, and join up its cliques. The order breaks ties.

    >>> square = np.array([[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]], dtype=bool)
    >>> tree = junction_tree(square, np.arange(4))
    >>> [clique.tolist() for clique in tree.cliques], tree.separators[tree.cut_between(0, 2)].tolist()
    ([[1, 2, 3], [0, 1, 3]], [1, 3])
    """
    p = len(order)
    cliques: list[int] = []
    separators: list[Ints] = []
    roots: list[int] = []
    home, together = np.zeros(p, dtype=np.intp), np.zeros((p, p), dtype=bool)
    for rank, later in reversed(list(_eliminate(bitsets(graph.take(order, axis=0).take(order, axis=1))))):
        node, shared = order[rank], _nodes(later, order)
        together[node, shared] = True
        home[node] = parent = int(home[shared].max(initial=0))
        if later and cliques[parent] == later:
            cliques[parent] |= 1 << rank
            continue
        home[node] = len(cliques)
        roots.append(roots[parent] if later else len(cliques))
        cliques.append(later | 1 << rank)
        separators.append(shared)
    listed = [_nodes(clique, order) for clique in cliques]
    return JunctionTree(listed, separators, roots, home.tolist(), together | together.T)


def _eliminate(beside: list[int]) -> Iterator[tuple[int, int]]:
    """Take out one node after another, each with the neighbours that it then has, and join those to one another.

    A node whose neighbours are already joined goes first, so a triangulated graph gains no edge. Otherwise it is the
    node with the fewest neighbours.
    """
    p = len(beside)

    def price(node: int) -> int:
        around = beside[node]
        joined = all(around & ~beside[other] == 1 << other for other in members(around))
        return 0 if joined else around.bit_count()

    prices = np.array([price(node) for node in range(p)])
    for _ in range(p):
        node = int(prices.argmin())
        prices[node], around = p, beside[node]
        yield node, around
        others = list(members(around))
        for other in others:
            beside[other] = (beside[other] | around) ^ (1 << other | 1 << node)
        for other in others:
            prices[other] = prices[other] and price(other)


def _nodes(ranks: int, order: Ints) -> Ints:
    packed = np.frombuffer(ranks.to_bytes(len(order) // 8 + 1, "little"), dtype=np.uint8)
    return order[np.flatnonzero(np.unpackbits(packed, bitorder="little"))]
