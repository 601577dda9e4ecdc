"""Forward selection of a decomposable model by BIC, as in the paper's high-dimensional study."""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from math import log

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.tails import ChiSquareTest
from lwfcore.learning.batches import CELLS, slices
from lwfcore.learning.budget import Budget
from lwfcore.learning.lcd.bitsets import members

Offer = tuple[float, int, int, int]
"""An edge that would lower BIC: the change, its two ends, and how many neighbours they shared at the time."""
OFFER_SECONDS = 4e-6
"""Keeping and examining one offer."""
OFFER_ROWS = 10
"""An offer is a Python object, and takes the memory of this many rows of an array."""


def has_likelihood(test: IndependenceTest) -> bool:
    """Whether the test's statistic gives a likelihood ratio, which BIC needs."""
    return isinstance(test, ChiSquareTest) or (test.statistic_name == "z" and test.n is not None)


def forward_bic(test: IndependenceTest, budget: Budget) -> Bools | None:
    """From no edges, keep adding the one that lowers BIC most and leaves the graph triangulated.

    Such an edge changes the likelihood by just the test of its ends given the neighbours that they share, so after each
    step only the pairs that gained a shared neighbour are scored again. None if the budget runs out.
    """
    p = len(test.names)
    graph, beside, part = np.zeros((p, p), dtype=bool), [0] * p, np.arange(p)
    if (offers := _first_offers(test, budget)) is None:
        return None
    while offers:
        _, u, v, size = heappop(offers)
        shared = beside[u] & beside[v]
        if shared.bit_count() != size or not (_separates(beside, shared, u, v) if size else part[u] != part[v]):
            continue
        pairs = [(a, x) for a, b in ((u, v), (v, u)) for x in members(beside[b] & ~shared)]
        graph[u, v] = graph[v, u] = True
        beside[u] |= 1 << v
        beside[v] |= 1 << u
        if not size:
            part[part == part[u]] = part[v]
        for rows in _queries(beside, pairs):
            if not budget.spend(_cost(test, len(rows), rows.shape[1] - 2)):
                return None
            for offer in _offers(test, rows):
                heappush(offers, offer)
    return graph


def _first_offers(test: IndependenceTest, budget: Budget) -> list[Offer] | None:
    nodes = np.arange(len(test.names))
    offers: list[Offer] = []
    for part in slices(len(nodes), CELLS // max(1, len(nodes))):
        rows = np.argwhere(nodes[part, None] < nodes) + np.array([part.start, 0])
        offers += (new := _offers(test, rows))
        cost = len(rows) * (test.seconds_per_query(0) + 5e-8) + len(new) * OFFER_SECONDS
        if not budget.spend(cost) or len(offers) * OFFER_ROWS > budget.rows:
            return None
    heapify(offers)
    return offers


def _cost(test: IndependenceTest, queries: int, size: int) -> float:
    return test.seconds_per_batch(size) + queries * (test.seconds_per_query(size) + OFFER_SECONDS)


def _separates(beside: list[int], shared: int, u: int, v: int) -> bool:
    """Whether the shared neighbours block every path from u to v, so that the edge closes no chordless cycle.

    In a triangulated graph a shortest path around them runs beside them all, so only such nodes are searched.
    """
    unseen = ~(1 << u)
    for node in members(shared):
        unseen &= beside[node]
    waiting = [u]
    while waiting:
        reached = beside[waiting.pop()] & unseen
        unseen ^= reached
        waiting += members(reached)
    return bool(unseen >> v & 1)


def _queries(beside: list[int], pairs: list[tuple[int, int]]) -> Iterator[Ints]:
    """Rows (u, v, *shared neighbours), in one array for each size of set."""
    by_size: dict[int, list[tuple[int, ...]]] = {}
    for u, v in pairs:
        if _separates(beside, shared := beside[u] & beside[v], u, v):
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
    atanh_r = test.statistics(u, v, given) / np.sqrt(max(1, n - given.shape[1] - 3))
    change = log(n) - 2 * n * np.log(np.cosh(atanh_r))  # the gain is -n log(1 - r²)
    return change if given.shape[1] <= test.max_size else np.full(len(u), np.nan)
