"""Answering all the tests that a level of the skeleton phase may need, before any edge goes.

A level's start holds every set that OPC or SPC can try in it, under any ordering. So the tests are asked here, in bulk,
and only the bookkeeping in `settle.py` is sequential.
"""

from dataclasses import dataclass
from math import inf
from typing import Self

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.batches import slices
from lwfcore.learning.batches import CELLS, Subsets, count_subsets, degrees_of, in_parallel, subsets, threads_for
from lwfcore.learning.budget import Budget, TooManyRowsError
from lwfcore.learning.settings import Settings


@dataclass(frozen=True)
class Findings:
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
        """Some of the findings."""
        return type(self)(self.queries.take(rows, axis=0), self.untestable.take(rows))

    def as_seen_by(self, adjacency: Bools, order: Ints) -> Self:
        """What a scan of a subgraph under another ordering would have found, with no test asked again."""
        u, *others = self.queries.T.astype(np.intp)
        kept = self.select(np.flatnonzero(adjacency.take(u * len(order) + others).all(axis=0)))
        ranks = np.sort(np.argsort(order)[kept.queries[:, 2:]], axis=1)
        kept.queries[:, 2:] = order[ranks]
        return kept.select(np.lexsort(ranks.T[::-1]))


def scan_cost(test: IndependenceTest, degrees: Ints, size: int) -> float:
    """The estimated seconds of a scan of nodes with these degrees."""
    queries = count_subsets(degrees, size, lambda degree: degree if degree > size else 0)
    return min(queries, 10**200) * test.seconds_per_query(size)


def scan_pairs(test: IndependenceTest, candidates: Bools, alpha: float) -> tuple[Bools, int]:
    """Level 0: which candidate pairs are marginally independent, and how many are untestable."""
    p, cutoff = len(candidates), test.cutoff(alpha, 0)
    nodes, apart, untestable = np.arange(p), np.zeros((p, p), dtype=bool), 0
    for part in slices(p, CELLS // max(1, p)):
        u, v = nodes[part, None], nodes[part.start :]
        where = candidates[part, part.start :] & (u < v)
        evidence = test.evidence(u, v, (), where)
        apart[part, part.start :] = (evidence <= cutoff) & where
        untestable += int(np.count_nonzero(np.isnan(evidence) & where))
    return apart | apart.T, untestable


def scan(
    test: IndependenceTest,
    adjacency: Bools,
    order: Ints,
    size: int,
    settings: Settings,
    *,
    first_only: bool = False,
    owners: Ints | None = None,
) -> Findings:
    """Test u against v given each subset of ad(u) \\ {v} of one size, for every edge of the owners (or of all nodes).

    With `first_only`, a pair's later separating sets may be left out: SPC never reads them. So few rows are then left
    that they always fit in memory, whatever the order.
    """
    cutoff = test.cutoff(settings.alpha, size)
    index_type = np.int16 if len(order) < 1 << 15 else np.int32

    def answer(batch: Subsets) -> Findings:
        where = batch.proper()
        evidence = test.evidence(batch.owners[:, None, None], batch.neighbours[:, :, None], batch.members(), where)
        visit, pick, untestable = (_first_findings if first_only else _all_findings)(evidence, where, cutoff)
        owner, place = np.divmod(visit, where.shape[1])
        queries = np.empty((len(visit), size + 2), dtype=index_type)
        queries[:, 0], queries[:, 1] = batch.owners[owner], batch.neighbours[owner, place]
        queries[:, 2:] = batch.neighbours[owner[:, None], batch.picks[pick]]
        return Findings(queries, untestable.astype(np.min_scalar_type(where.shape[2] if first_only else 1)))

    owners = order if owners is None else owners
    seconds = scan_cost(test, degrees_of(adjacency[owners]), size)
    parts = [Findings(np.empty((0, size + 2), index_type), np.empty(0, np.uint8))]
    room = inf if first_only else Budget(settings.budget).rows
    for part in in_parallel(
        answer, subsets(adjacency, owners, order, size), seconds, threads_for(test, settings.threads)
    ):
        parts.append(part)
        if (room := room - len(part.queries)) < 0:
            raise TooManyRowsError
    return Findings(np.concatenate([f.queries for f in parts]), np.concatenate([f.untestable for f in parts]))


def _all_findings(evidence: Floats, where: Bools, cutoff: float) -> tuple[Ints, Ints, Ints]:
    """For each query of a grid that is not dependent: its ordered pair, its subset, and whether it is untestable."""
    cells = np.flatnonzero(np.greater(where, evidence > cutoff))
    return *np.divmod(cells, where.shape[2]), np.isnan(evidence.take(cells)).view(np.uint8)


def _first_findings(evidence: Floats, where: Bools, cutoff: float) -> tuple[Ints, Ints, Ints]:
    """At most one finding for each ordered pair: its first separating set, or else all its untestable queries."""
    sets = where.shape[2]
    separating = ((evidence <= cutoff) & where).reshape(-1, sets)
    pick = separating.argmax(axis=1)
    separated, untestable = separating[np.arange(len(pick)), pick], np.zeros(len(pick), dtype=np.intp)
    if (unanswered := np.isnan(evidence) & where).any():
        untestable = np.where(separated, 0, unanswered.sum(axis=2).ravel())
    visit = np.flatnonzero(separated | (untestable > 0))
    return visit, pick[visit], untestable[visit]
