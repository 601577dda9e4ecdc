"""The conservative and majority rules (CPC and MPC, in the paper's section 4).

In line 14 of Algorithm 2, every set that separates u and v then has a say, not just the first one found.
"""

from collections.abc import Iterator
from dataclasses import replace
from threading import Lock

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.independence.batches import slices
from lwfcore.learning.budget import Budget, duration
from lwfcore.learning.pc_like.batched.all_sets import Counts, SubsetTests
from lwfcore.learning.pc_like.batched.subsets import count_subsets, degrees_of, edges_of, in_parallel, threads_for
from lwfcore.learning.pc_like.records import VoteRows, Votes, gather, no_votes
from lwfcore.learning.settings import Settings

TALLY_CELLS = 1 << 21
"""Witnesses are taken in groups, so that a tally has at most this many cells."""


def majority_votes(test: IndependenceTest, adjacency: Bools, settings: Settings, budget: Budget) -> Votes:
    """Ask every witness v about every edge u - w, over the separating subsets of ad(u) and of ad(v).

    If the budget can't pay for sets of every size, the smaller ones are used and the votes say so.
    """
    degrees = degrees_of(adjacency)
    wanted = settings.depth(degrees.max(initial=0))
    if degrees.sum() == len(adjacency) * (len(adjacency) - 1):  # a complete graph has no witnesses
        return Votes(depth=wanted)
    for size in range(wanted + 1):
        if not budget.spend(cost := _cost(test, degrees, size)):
            if size == 0:
                return no_votes(f"that would take {duration(cost)}")
            stopped = (
                f"The result is partial: the votes used separating sets up to size {size - 1}, since those of "
                f"{size} would take {duration(cost)}. Raise the budget, or lower alpha."
            )
            return replace(_votes(test, adjacency, size - 1, settings, budget), stopped=stopped)
    return _votes(test, adjacency, wanted, settings, budget)


def _cost(test: IndependenceTest, degrees: Ints, size: int) -> float:
    """Each set is tested against every node, once as a subset of ad(u) and once of ad(v), and then along every edge."""
    sets, p, edges = min(count_subsets(degrees, size, lambda _: 1), 10**200), len(degrees), int(degrees.sum())
    return sets * (2 * p * test.seconds_per_query(size) + edges * test.seconds_per_query(size + 1))


def _votes(test: IndependenceTest, adjacency: Bools, depth: int, settings: Settings, budget: Budget) -> Votes:
    (u, w), degrees = edges_of(adjacency), degrees_of(adjacency)
    if not len(u):
        return Votes(depth=depth)
    unsure, untestable = np.zeros(len(u), dtype=bool), 0
    seconds = sum(_cost(test, degrees, size) for size in range(depth + 1))

    def pieces() -> Iterator[VoteRows]:
        nonlocal untestable
        for witnesses in slices(len(adjacency), TALLY_CELLS // max(len(u), len(adjacency))):
            tests = SubsetTests(test, adjacency, witnesses, depth, settings.alpha)
            tally = _Tally(tests)
            untestable += sum(in_parallel(tally.add, tests.tasks(), seconds, threads_for(test, settings.threads)))
            votes, doubts = tally.verdicts(*settings.thresholds)
            unsure[doubts] = True
            yield votes

    rows, strength = gather(pieces(), budget)
    return Votes(rows, strength, frozenset(zip(u[unsure].tolist(), w[unsure].tolist(), strict=True)), untestable, depth)


class _Tally:
    """For each witness v and each edge (u, w): how many separating sets still separate once w is added, and how many
    don't. A set whose test with w is untestable counts for neither.
    """

    def __init__(self, tests: SubsetTests) -> None:
        self.tests, self.lock = tests, Lock()
        self.sets = np.zeros(tests.non_adjacent.shape, dtype=np.int64)
        cells = len(tests.witnesses) * len(tests.u)
        self.breaks, self.unanswered = np.zeros(cells, dtype=np.int64), np.zeros(cells, dtype=np.int64)
        self.strongest = np.zeros(cells)

    def add(self, counts: Iterator[Counts]) -> int:
        """Enter some counts, from any thread, and return how many of their queries were untestable."""
        untestable = 0
        for count in counts:
            answered = ~np.isnan(count.strength)
            breaks, unanswered = count.failures[answered], count.failures[~answered]
            untestable += count.untestable + len(unanswered)
            with self.lock:
                self.sets[count.pairs] += count.sets
                np.add.at(self.unanswered, unanswered, 1)
                np.add.at(self.breaks, breaks, 1)
                np.maximum.at(self.strongest, breaks, count.strength[answered])
        return untestable

    def verdicts(self, low: float, high: float) -> tuple[VoteRows, Bools]:
        """The votes, and for each edge whether some witness is unsure of it."""
        u, w = self.tests.u, self.tests.w
        total = self.sets.take(u, axis=1).ravel() - self.unanswered
        hundredfold = 100.0 * (total - self.breaks)  # over the total, the share of sets that still separate
        votes = (total > 0) & (hundredfold <= low * total)
        unsure = (
            self.tests.non_adjacent.take(u, axis=1).ravel() & ~votes & ((total == 0) | (hundredfold < high * total))
        )
        v, edge = np.divmod(np.flatnonzero(votes), len(u))
        rows = np.column_stack([u[edge], w[edge], self.tests.witnesses[v]])
        return (rows, self.strongest[votes]), np.logical_or.reduce(unsure.reshape(-1, len(u)))
