"""Answering all the tests that a level of the skeleton phase may need, before any edge goes.

A level's start holds every set that OPC or SPC can try in it, under any ordering. So the tests are asked here, in bulk,
and only the loop in `skeleton.remove_edges` is sequential.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import comb, inf
from typing import Self

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.batches import slices
from lwfcore.learning.budget import Budget, TooManyRowsError
from lwfcore.learning.pc_like.batched.subsets import (
    CELLS,
    Subsets,
    count_subsets,
    degrees_of,
    in_parallel,
    subsets,
    threads_for,
)
from lwfcore.learning.settings import Settings

WAVE = 1_000_000
"""About the most queries whose results are all kept at once. Within `LEAST_KEPT_ROWS`, any budget allows them."""


@dataclass(frozen=True)
class Independences:
    """The queries of a level that did not come out dependent. Those of one ordered pair are in lexicographic order."""

    queries: Ints
    """One row (u, v, *S) for each."""
    untestable: Ints
    """0 for an independence, and otherwise how many untestable queries of that pair the row stands for."""

    @property
    def separates(self) -> Bools:
        """Which rows are independences."""
        return self.untestable == 0

    def select(self, rows: Ints) -> Self:
        """Some of the rows."""
        return type(self)(self.queries.take(rows, axis=0), self.untestable.take(rows))

    def in_turn(self, order: Ints) -> Self:
        """The rows by ordered pair, as line 4 of Algorithm 2 selects the pairs under an ordering."""
        rank = np.argsort(order)
        return self.select(np.argsort(rank[self.queries[:, 0]] * len(order) + rank[self.queries[:, 1]], kind="stable"))

    def pairs(self) -> Iterator[tuple[int, int, int, int]]:
        """Each ordered pair u, v in turn, with the start and the end of its rows."""
        u, v = self.queries[:, 0], self.queries[:, 1]
        new = np.ones(len(u) + 1, dtype=bool)
        new[1:-1] = (u[1:] != u[:-1]) | (v[1:] != v[:-1])
        bounds = new.nonzero()[0]
        return zip(u[bounds[:-1]].data, v[bounds[:-1]].data, bounds.data, bounds[1:].data, strict=False)

    def members(self) -> list[memoryview]:
        """For the first member of S, the second and so on: that member in each row."""
        return [column.data for column in self.queries.T[2:]]

    def untestable_on(self, adjacency: Bools) -> int:
        """How many untestable queries are on these edges."""
        return int(self.untestable[adjacency[self.queries[:, 0], self.queries[:, 1]]].sum())

    def as_seen_by(self, adjacency: Bools, order: Ints) -> Self:
        """What a scan of a subgraph under another ordering would have found, with no test asked again."""
        u, *others = self.queries.T.astype(np.intp)
        kept = self.select(np.flatnonzero(adjacency.take(u * len(order) + others).all(axis=0)))
        ranks = np.sort(np.argsort(order)[kept.queries[:, 2:]], axis=1)
        kept.queries[:, 2:] = order[ranks]
        return kept.select(np.lexsort(ranks.T[::-1]))


def level_batches(
    test: IndependenceTest,
    adjacency: Bools,
    order: Ints,
    size: int,
    stable: bool,
    settings: Settings,
    shared: Independences | None,
) -> Iterator[Independences]:
    """A level's tests for one run, in its order. OPC takes a large level in waves of nodes: each wave is scanned only
    once the caller has taken the last one's edges out of `adjacency`, so that what was lost is not tested.
    """
    if shared is not None:
        yield shared.as_seen_by(adjacency, order).in_turn(order)
        return
    for owners in [order] if stable else _waves(order, degrees_of(adjacency), size):
        yield scan(test, adjacency, order, size, settings, first_only=stable, owners=owners).in_turn(order)


def without(batches: Iterable[Independences], edges: Bools | None) -> Iterator[Independences]:
    """The batches, less their tests of some edges."""
    for batch in batches:
        yield batch if edges is None else batch.select(np.flatnonzero(~edges[batch.queries[:, 0], batch.queries[:, 1]]))


def shared_scan(test: IndependenceTest, graphs: Sequence[Bools], size: int, settings: Settings) -> Independences | None:
    """One scan of every edge that any of several runs still has, unless separate scans would be cheaper."""
    if len(graphs) == 1:
        return None
    union = np.logical_or.reduce(graphs)
    degrees, one = degrees_of(union), scan_cost(test, degrees_of(graphs[0]), size)
    if count_queries(degrees, size) > WAVE or scan_cost(test, degrees, size) > len(graphs) * one:
        return None
    return scan(test, union, np.arange(len(union)), size, settings)


def first_separating_sets(
    test: IndependenceTest, adjacency: Bools, order: Ints, size: int, settings: Settings
) -> dict[tuple[int, int], tuple[int, ...]]:
    """For each ordered pair, the first subset of ad(u) of one size that separates it, if any does."""
    found = scan(test, adjacency, order, size, replace(settings, budget=inf), first_only=True)
    return {(u, v): tuple(given) for u, v, *given in np.flip(found.queries[found.separates], axis=0).tolist()}


def count_queries(degrees: Ints, size: int) -> int:
    """How many tests a level has, if no edge goes in it."""
    return count_subsets(degrees, size, lambda degree: degree - size)


def scan_cost(test: IndependenceTest, degrees: Ints, size: int) -> float:
    """The estimated seconds of a scan of nodes with these degrees."""
    queries = count_subsets(degrees, size, lambda degree: degree if degree > size else 0)
    return min(queries, 10**200) * test.seconds_per_query(size)


def scan_pairs(test: IndependenceTest, candidates: Bools, alpha: float) -> tuple[Bools, int]:
    """Level 0: which candidate pairs are marginally independent, and how many are untestable."""
    p, cutoff = len(candidates), test.cutoff(alpha, 0)
    nodes, independent, untestable = np.arange(p), np.zeros((p, p), dtype=bool), 0
    for part in slices(p, CELLS // max(1, p)):
        u, v = nodes[part, None], nodes[part.start :]
        where = candidates[part, part.start :] & (u < v)
        evidence = test.evidence(u, v, (), where)
        independent[part, part.start :] = (evidence <= cutoff) & where
        untestable += int(np.count_nonzero(np.isnan(evidence) & where))
    return independent | independent.T, untestable


def scan(
    test: IndependenceTest,
    adjacency: Bools,
    order: Ints,
    size: int,
    settings: Settings,
    *,
    first_only: bool = False,
    owners: Ints | None = None,
) -> Independences:
    """Test u against v given each subset of ad(u) \\ {v} of one size, for every edge of the owners (or of all nodes).

    With `first_only`, a pair's later separating sets may be left out: SPC never reads them. So few rows are then left
    that they always fit in memory, whatever the order.
    """
    cutoff = test.cutoff(settings.alpha, size)
    index_type = np.int16 if len(order) < 1 << 15 else np.int32

    def answer(batch: Subsets) -> Independences:
        where = batch.proper()  # a grid of (u, v, S) stands for the loops of lines 3 to 5
        evidence = test.evidence(batch.owners[:, None, None], batch.neighbours[:, :, None], batch.members(), where)
        visit, pick, untestable = (_first_of_each_pair if first_only else _all_of_each_pair)(evidence, where, cutoff)
        owner, place = np.divmod(visit, where.shape[1])
        queries = np.empty((len(visit), size + 2), dtype=index_type)
        queries[:, 0], queries[:, 1] = batch.owners[owner], batch.neighbours[owner, place]
        queries[:, 2:] = batch.neighbours[owner[:, None], batch.picks[pick]]
        return Independences(queries, untestable.astype(np.min_scalar_type(where.shape[2] if first_only else 1)))

    owners = order if owners is None else owners
    seconds = scan_cost(test, degrees_of(adjacency[owners]), size)
    parts = [Independences(np.empty((0, size + 2), index_type), np.empty(0, np.uint8))]
    room = inf if first_only else Budget(settings.budget).rows
    for part in in_parallel(
        answer, subsets(adjacency, owners, order, size), seconds, threads_for(test, settings.threads)
    ):
        parts.append(part)
        if (room := room - len(part.queries)) < 0:
            raise TooManyRowsError
    return Independences(np.concatenate([f.queries for f in parts]), np.concatenate([f.untestable for f in parts]))


def _waves(order: Ints, degrees: Ints, size: int) -> list[Ints]:
    each = np.array([min(comb(degree, size) * degree, WAVE) for degree in range(degrees.max() + 1)])
    return np.split(order, np.flatnonzero(np.diff(np.cumsum(each[degrees[order]]) // WAVE)) + 1)


def _all_of_each_pair(evidence: Floats, where: Bools, cutoff: float) -> tuple[Ints, Ints, Ints]:
    """For each query of a grid that is not dependent: its ordered pair, its subset, and whether it is untestable."""
    cells = np.flatnonzero(np.greater(where, evidence > cutoff))
    pair, subset = np.divmod(cells, where.shape[2])
    return pair, subset, np.isnan(evidence.take(cells)).view(np.uint8)


def _first_of_each_pair(evidence: Floats, where: Bools, cutoff: float) -> tuple[Ints, Ints, Ints]:
    """At most one row for each ordered pair: its first separating set, or else all its untestable queries."""
    sets = where.shape[2]
    separating = ((evidence <= cutoff) & where).reshape(-1, sets)
    pick = separating.argmax(axis=1)
    separated, untestable = separating[np.arange(len(pick)), pick], np.zeros(len(pick), dtype=np.intp)
    if (unanswered := np.isnan(evidence) & where).any():
        untestable = np.where(separated, 0, unanswered.sum(axis=2).ravel())
    visit = np.flatnonzero(separated | (untestable > 0))
    return visit, pick[visit], untestable[visit]
