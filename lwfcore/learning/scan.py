"""Answering all the tests that a level of the skeleton phase may need, before any edge goes.

A level's start holds every set that OPC or SPC can try in it, under any ordering. So the tests are asked here, in bulk,
and only the bookkeeping in `skeleton.py` is sequential.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.batches import CELLS, Subsets, count_subsets, in_parallel, slices, subsets
from lwfcore.learning.budget import Budget, TooManyRowsError
from lwfcore.learning.settings import Settings


@dataclass(frozen=True)
class Findings:
    """The queries of a level that did not come out dependent. Those of one ordered pair are in lexicographic order."""

    queries: Ints
    """One row (u, v, *S) for each."""
    separates: Bools
    """True for an independence, and False for an untestable query."""

    def select(self, rows: Ints | Bools) -> Self:
        """Some of the findings."""
        return type(self)(self.queries[rows], self.separates[rows])

    def as_seen_by(self, adjacency: Bools, order: Ints) -> Self:
        """What a scan of a subgraph under another ordering would have found, with no test asked again."""
        kept = self.select(np.flatnonzero(adjacency[self.queries[:, :1], self.queries[:, 1:]].all(axis=1)))
        ranks = np.sort(np.argsort(order)[kept.queries[:, 2:]], axis=1)
        kept.queries[:, 2:] = order[ranks]
        return kept.select(np.lexsort(ranks.T[::-1]))


def scan_cost(test: IndependenceTest, adjacency: Bools, size: int) -> float:
    """The estimated seconds of a scan."""
    queries = count_subsets(adjacency.sum(axis=1), size, lambda degree: degree if degree > size else 0)
    return min(queries, 10**200) * test.seconds_per_query(size)


def scan_pairs(test: IndependenceTest, candidates: Bools, alpha: float) -> tuple[Bools, int]:
    """Level 0: which candidate pairs are marginally independent, and how many are untestable."""
    p, cutoff = len(candidates), test.cutoff(alpha, 0)
    nodes, apart, untestable = np.arange(p), np.zeros((p, p), dtype=bool), 0
    for part in slices(p, CELLS // max(1, p)):
        u, v = nodes[part, None], nodes[None, part.start :]
        where = candidates[part, part.start :] & (u < v)
        evidence = test.evidence(u, v, (), where)
        apart[part, part.start :] = (evidence <= cutoff) & where
        untestable += int(np.count_nonzero(np.isnan(evidence) & where))
    return apart | apart.T, untestable


def scan(
    test: IndependenceTest, adjacency: Bools, order: Ints, size: int, settings: Settings, *, first_only: bool = False
) -> Findings:
    """Test u against v given each subset of ad(u) \\ {v} of one size, for every ordered adjacent pair.

    With `first_only`, a pair's later separating sets may be left out: SPC never reads them.
    """
    cutoff = test.cutoff(settings.alpha, size)
    index_type = np.int16 if len(order) < 1 << 15 else np.int32

    def answer(batch: Subsets) -> Findings:
        u, v = batch.owners[:, None, None], batch.neighbours[:, :, None]
        where = np.broadcast_to(batch.outside, (len(u), *batch.outside.shape))
        evidence = test.evidence(u, v, batch.members(), where)
        cells = np.flatnonzero(np.greater(where, evidence > cutoff))
        separates = ~np.isnan(evidence.take(cells))
        visit, pick = np.divmod(cells, where.shape[2])
        if first_only and len(cells):
            new = np.concatenate(([True], (visit[1:] != visit[:-1]) | ~separates[:-1]))
            visit, pick, separates = visit[new], pick[new], separates[new]
        owner = visit // where.shape[1]
        queries = np.empty((len(visit), size + 2), dtype=index_type)
        queries[:, 0], queries[:, 1] = batch.owners[owner], batch.neighbours.take(visit)
        queries[:, 2:] = batch.neighbours[owner[:, None], batch.picks[pick]]
        return Findings(queries, separates)

    owners = np.flatnonzero(adjacency.sum(axis=1) > size)
    batches = subsets(adjacency, owners, order, size)
    parts, room = [Findings(np.empty((0, size + 2), index_type), np.empty(0, bool))], Budget(settings.budget).rows
    for part in in_parallel(answer, batches, scan_cost(test, adjacency, size), settings.threads):
        parts.append(part)
        if (room := room - len(part.queries)) < 0:
            raise TooManyRowsError
    return Findings(np.concatenate([f.queries for f in parts]), np.concatenate([f.separates for f in parts]))
