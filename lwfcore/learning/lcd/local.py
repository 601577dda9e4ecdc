"""LCD's local skeletons: OPC within each clique of the junction tree.

Cliques are mostly small, so many are searched at once: side by side in one graph, each with its own copy of its nodes.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.learning.budget import Budget
from lwfcore.learning.settings import Settings
from lwfcore.learning.skeleton import Search, run_levels

COPIES = 500
"""Cliques are searched together until they have this many nodes in all."""
STOPPED = (
    "The result is partial: the budget did not allow a full search within each of LCD's cliques, so some edges may be "
    "spurious. Set max_depth to limit that search, or raise the budget, or lower alpha."
)


class _Copies(IndependenceTest):
    """A test on copies of another's variables."""

    def __init__(self, test: IndependenceTest, originals: Ints) -> None:
        super().__init__(test.names[node] for node in originals.tolist())
        self.test, self.originals, self.max_size = test, originals, test.max_size

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return self.test.evidence_of_rows(self.originals[u], self.originals[v], self.originals[given])

    def evidence(self, u: Ints, v: Ints, given: Sequence[Ints], where: Bools) -> Floats:
        return self.test.evidence(self.originals[u], self.originals[v], [self.originals[s] for s in given], where)

    def cutoff(self, alpha: float, size: int) -> float:
        return self.test.cutoff(alpha, size)

    def seconds_per_query(self, size: int) -> float:
        return self.test.seconds_per_query(size)

    def seconds_per_batch(self, size: int) -> float:
        return self.test.seconds_per_batch(size)


def search_cliques(
    test: IndependenceTest,
    search: Search,
    cliques: Sequence[Ints],
    settings: Settings,
    required: Bools | None,
    budget: Budget,
) -> bool:
    """Remove from the search each edge that some clique's own skeleton lacks, and say whether all were finished.

    A pair that several cliques separate keeps the smallest set, and among those the first clique's.
    """
    start, finished = search.adjacency.copy(), True
    found: dict[int, list[Ints]] = {}
    for group in _groups(cliques):
        nodes = np.concatenate(group)
        if not budget.spend(1e-8 * len(nodes) ** 2):
            finished = False
            break
        clique = np.repeat(np.arange(len(group)), [len(each) for each in group])
        adjacency = start.take(nodes, axis=0).take(nodes, axis=1) & (clique[:, None] == clique)
        local = Search(np.arange(len(nodes)), False, budget, adjacency, search.apart)
        run_levels(_Copies(test, nodes), [local], settings, None if required is None else required[nodes][:, nodes])
        finished &= local.stopped is None
        for removed in local.removals:
            found.setdefault(removed.shape[1], []).append(nodes[removed])
    for width in sorted(found):
        search.remove(_first_for_each_edge(np.concatenate(found[width]), search.adjacency))
    return finished


def _groups(cliques: Sequence[Ints]) -> Iterator[list[Ints]]:
    group: list[Ints] = []
    size = 0
    for clique in (clique for clique in cliques if len(clique) > 2):
        if group and size + len(clique) > COPIES:
            yield group
            group, size = [], 0
        group.append(clique)
        size += len(clique)
    if group:
        yield group


def _first_for_each_edge(rows: Ints, adjacency: Bools) -> Ints:
    rows = rows[adjacency[rows[:, 0], rows[:, 1]]]
    edge = rows[:, :2].min(axis=1) * len(adjacency) + rows[:, :2].max(axis=1)
    return rows[np.unique(edge, return_index=True)[1]]
