"""LCD's local skeletons: OPC within each clique of the junction tree.

Cliques are mostly small, so many are searched at once: side by side in one graph, each with its own copy of its nodes.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.memo import Relay
from lwfcore.learning.budget import Budget
from lwfcore.learning.lcd.tree import JunctionTree
from lwfcore.learning.pc_like.records import Skeleton
from lwfcore.learning.pc_like.skeleton import pair_matrix, run_levels, with_edges
from lwfcore.learning.settings import Settings

COPIES = 500
"""Cliques are searched together until they have about this many nodes in all."""
STOPPED = (
    "The result is partial: the budget did not allow a full search within each of LCD's cliques, so some edges may be "
    "spurious. Raise the budget, or lower alpha."
)


class CliqueSearch(NamedTuple):
    """The search of some cliques side by side. For each of its nodes: the variable that it copies, and its clique."""

    skeleton: Skeleton
    nodes: Ints
    cliques: Ints


class _Copies(Relay):
    """A test on copies of another's variables."""

    def __init__(self, test: IndependenceTest, originals: Ints) -> None:
        super().__init__(test, (test.names[node] for node in originals.tolist()))
        self.originals, self.threaded = originals, test.threaded

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return self.inner.evidence_of_rows(self.originals[u], self.originals[v], self.originals[given])

    def evidence(self, u: Ints, v: Ints, given: Sequence[Ints], where: Bools) -> Floats:
        return self.inner.evidence(self.originals[u], self.originals[v], [self.originals[s] for s in given], where)


def search_cliques(
    test: IndependenceTest, search: Skeleton, tree: JunctionTree, settings: Settings, required: Bools, budget: Budget
) -> tuple[list[CliqueSearch], Bools | None]:
    """Remove from the search each edge that some clique's own skeleton lacks.

    A pair that several cliques separate keeps the smallest set, and among those the first clique's. Returns the
    searches, and the edges that need no global test, or None if the budget left a clique unfinished.
    """
    searches: list[CliqueSearch] = []
    if len(tree.cliques) <= 1:  # the global tests are then the local ones
        return searches, required
    forbidden, certain, finished = pair_matrix(test, settings.knowledge.forbidden), np.zeros_like(required), True
    found: dict[int, list[Ints]] = {}
    none = np.empty((0, 0), dtype=bool)  # level 0 is done, and a clique's search never reads it
    for nodes, clique in _groups(tree.cliques):
        if not budget.spend(1e-8 * len(nodes) ** 2):
            finished = False
            break
        grid, within = np.ix_(nodes, nodes), clique[:, None] == clique
        local = Skeleton(np.arange(len(nodes)), False, budget, search.adjacency[grid] & within, none, required[grid])
        run_levels(_Copies(test, nodes), [local], settings)
        searches.append(CliqueSearch(local, nodes, clique))
        for removed in local.removals:
            found.setdefault(removed.shape[1], []).append(nodes[removed])
        finished = finished and not local.stopped and budget.spend(3e-6 * int(local.adjacency.sum()))
        for hubs, block in _exhausted(local.adjacency, forbidden[grid] & within) if finished else ():
            certain[nodes[hubs, None], nodes[block]] = True
    for width in sorted(found):
        rows = np.concatenate(found[width])
        rows = rows[search.adjacency[rows[:, 0], rows[:, 1]]]
        first = np.unique(rows[:, :2].min(axis=1) * len(required) + rows[:, :2].max(axis=1), return_index=True)[1]
        search.other_sets.append(rows[first])
        with_edges(search.adjacency, rows, False)
    for separator in tree.separators:
        certain[separator[:, None], separator] = False
    return searches, certain | certain.T if finished else None


def _exhausted(adjacency: Bools, untested: Bools) -> Iterator[tuple[Ints, Ints]]:
    """Each biconnected block of the local skeletons, and its hubs: the nodes adjacent to all the rest of it.

    If just one clique holds two nodes, then some set separates them only if a subset of that clique does, and such a
    subset needs no node outside their block. From a hub, the local search has tried them all. From other nodes it may
    have missed the one that separates, since a clique hides the variables outside it.
    """
    import networkx as nx  # slow to import

    edges = np.argwhere(np.triu(adjacency | untested)).tolist()
    for nodes in nx.biconnected_components(nx.from_edgelist(edges)):
        block = np.array(list(nodes))
        yield block[adjacency[block[:, None], block].sum(axis=1) == len(block) - 1], block


def _groups(cliques: Sequence[Ints]) -> Iterator[tuple[Ints, Ints]]:
    """The nodes of some cliques one after another, and for each its clique's number."""
    sizes = np.array([len(clique) for clique in cliques])
    for group in np.split(np.arange(len(sizes)), np.flatnonzero(np.diff(np.cumsum(sizes) // COPIES)) + 1):
        yield np.concatenate([cliques[number] for number in group.tolist()]), np.repeat(group, sizes[group])
