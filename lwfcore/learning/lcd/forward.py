"""Forward selection of a decomposable model by BIC, as in the paper's high-dimensional study."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import repeat
from math import log

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.batches import slices
from lwfcore.independence.tails import ChiSquareTest
from lwfcore.learning.bitsets import members
from lwfcore.learning.budget import Budget
from lwfcore.learning.pc_like.batched.subsets import CELLS

Offer = tuple[float, int, int, int]
"""An edge that would lower BIC: the change, its two ends, and how many neighbours they shared at the time."""
OFFER_SECONDS = 5e-6
"""Making and keeping one offer."""
STEP_SECONDS = 8e-7
"""One step of the search for a path between its ends."""


def has_likelihood(test: IndependenceTest) -> bool:
    """Whether the test's statistic gives a likelihood ratio, which BIC needs."""
    return isinstance(test, ChiSquareTest) or (test.statistic_name == "z" and test.n is not None)


def forward_bic(test: IndependenceTest, budget: Budget) -> Bools:
    """From no edges, keep adding the one that lowers BIC most and leaves the graph triangulated.

    Such an edge changes the likelihood by just the test of its ends given the neighbours that they share, so after each
    step only the pairs that gained a shared neighbour are scored again.
    """
    p = len(test.names)
    graph, beside = np.zeros((p, p), dtype=bool), [0] * p
    offers = _first_offers(test, budget)
    while offers:
        _, u, v, size = heappop(offers)
        shared = beside[u] & beside[v]
        if shared.bit_count() != size or (size and not _separates(beside, u, v, budget)):
            continue
        pairs = [(a, x) for a, b in ((u, v), (v, u)) for x in members(beside[b] & ~shared)]
        graph[u, v] = graph[v, u] = True
        beside[u] |= 1 << v
        beside[v] |= 1 << u
        for rows in _queries(beside, [(a, x) for a, x in pairs if _separates(beside, a, x, budget)]):
            budget.charge(_cost(test, rows))
            for offer in _offers(test, rows):
                heappush(offers, offer)
    return graph


def _first_offers(test: IndependenceTest, budget: Budget) -> list[Offer]:
    """An edge whose ends share no neighbour joins two parts of the graph, so it is in the best spanning forest."""
    from scipy.sparse import coo_array, csgraph  # slow to import, and needed only here

    p = len(test.names)
    budget.charge(p * (p - 1) / 2 * (test.seconds_per_query(0) + 1e-7))
    u, v = np.triu_indices(p, 1)
    change = np.empty(len(u))
    for part in slices(len(u), CELLS):
        change[part] = _change_in_bic(test, u[part], v[part], np.empty((len(u[part]), 0), dtype=np.intp))
    lower = change < 0
    ends = u[lower].astype(np.int32), v[lower].astype(np.int32)
    forest = csgraph.minimum_spanning_tree(coo_array((change[lower], ends), shape=(p, p))).tocoo()
    return sorted(zip(forest.data.tolist(), forest.row.tolist(), forest.col.tolist(), repeat(0), strict=False))


def _cost(test: IndependenceTest, rows: Ints) -> float:
    size = rows.shape[1] - 2
    return test.seconds_per_batch(size) + len(rows) * test.seconds_per_query(size)


def _separates(beside: list[int], u: int, v: int, budget: Budget) -> bool:
    """Whether the shared neighbours block every path from u to v, so that the edge closes no chordless cycle.

    In a triangulated graph a shortest path around them runs beside them all, so only such nodes are searched.
    """
    unseen, reached = ~(1 << u), [u]
    for node in members(beside[u] & beside[v]):
        unseen &= beside[node]
    for node in reached:
        if (new := beside[node] & unseen) >> v & 1:
            break
        unseen ^= new
        reached += members(new)
    budget.charge(OFFER_SECONDS + STEP_SECONDS * len(reached))
    return not new >> v & 1


def _queries(beside: list[int], pairs: list[tuple[int, int]]) -> Iterator[Ints]:
    """Rows (u, v, *shared neighbours), in one array for each size of set."""
    by_size: dict[int, list[tuple[int, ...]]] = {}
    for u, v in pairs:
        shared = beside[u] & beside[v]
        by_size.setdefault(shared.bit_count(), []).append((u, v, *members(shared)))
    return map(np.array, by_size.values())


def _offers(test: IndependenceTest, rows: Ints) -> list[Offer]:
    change = _change_in_bic(test, rows[:, 0], rows[:, 1], rows[:, 2:])
    lower, size = change < 0, rows.shape[1] - 2
    return [(c, u, v, size) for c, (u, v) in zip(change[lower].tolist(), rows[lower, :2].tolist(), strict=True)]


def _change_in_bic(test: IndependenceTest, u: Ints, v: Ints, given: Ints) -> Floats:
    """log n for each new parameter, less twice the gain in log-likelihood. NaN for an untestable query."""
    n = test.n or 1
    if isinstance(test, ChiSquareTest):
        statistic, df = test.chi_square(u, v, given)
        return np.where(df > 0, df * log(n) - statistic, np.nan)
    atanh_r = test.statistics(u, v, given) * test.spread / np.sqrt(max(1, n - given.shape[1] - 3))
    change = log(n) - 2 * n * np.log(np.cosh(atanh_r))  # the gain is -n log(1 - r²)
    return change if given.shape[1] <= test.max_size else np.full(len(u), np.nan)
