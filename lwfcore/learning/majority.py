"""The votes of CPC and MPC, in which every set that separates u and v has a say, not just the first one found."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.learning.batches import Subsets, count_subsets, slices, subsets
from lwfcore.learning.budget import Budget, duration
from lwfcore.learning.settings import Settings
from lwfcore.learning.votes import Cast, Votes, gather, no_votes

TALLY_CELLS = 1 << 22
"""Witnesses are taken in groups, so that a tally has at most this many (edge, witness) cells."""


def majority_votes(test: IndependenceTest, adjacency: Bools, settings: Settings, budget: Budget) -> Votes:
    """Poll every witness v on every edge u - w, over the separating subsets of ad(u) and of ad(v).

    If the budget can't pay for sets of every size, the smaller ones are used and the votes say so.
    """
    degrees = adjacency.sum(axis=1)
    wanted = int(degrees.max(initial=0))
    wanted = wanted if settings.max_depth is None else min(wanted, settings.max_depth)
    if adjacency.sum() == len(adjacency) * (len(adjacency) - 1):  # a complete graph has no witnesses
        return Votes(depth=wanted)
    for size in range(wanted + 1):
        if not budget.spend(cost := _cost(test, degrees, size)):
            if size == 0:
                return no_votes(f"that would take {duration(cost)}")
            stopped = (
                f"The result is partial: the votes used separating sets of up to {size - 1} variables, since those of "
                f"{size} would take {duration(cost)}. Set max_depth to {size - 1} to accept that, or raise the budget."
            )
            return replace(_poll(test, adjacency, size - 1, settings, budget), stopped=stopped)
    return _poll(test, adjacency, wanted, settings, budget)


def _cost(test: IndependenceTest, degrees: Ints, size: int) -> float:
    p, edges = len(degrees), int(degrees.sum())
    queries = count_subsets(degrees, size, lambda degree: p * (degree + 2) + edges)
    return min(queries, 10**200) * (test.seconds_per_query(size + 1) + 5e-9)


def _poll(test: IndependenceTest, adjacency: Bools, depth: int, settings: Settings, budget: Budget) -> Votes:
    edges, p = np.argwhere(adjacency), len(adjacency)
    unsure, untestable = np.zeros(len(edges), dtype=bool), 0

    def casts() -> Iterator[Cast]:
        nonlocal untestable
        for witnesses in slices(p, TALLY_CELLS // len(edges)) if len(edges) else ():
            tally = _Tally(test, adjacency, edges, np.arange(p)[witnesses], settings.alpha)
            for size in range(depth + 1):
                tally.add_sets_of_u(size)
                tally.add_sets_of_v(size)
            cast, doubts = tally.verdicts(*settings.thresholds)
            unsure[doubts] = True
            untestable += tally.untestable
            yield cast

    rows, strength = gather(casts(), budget)
    return Votes(rows, strength, frozenset((u, w) for u, w in edges[unsure].tolist()), untestable, depth)


class _Tally:
    """For each edge (u, w) and each witness v: how many separating sets still separate once w is added, and how many
    don't. A set whose test with w is untestable counts for neither.
    """

    def __init__(self, test: IndependenceTest, adjacency: Bools, edges: Ints, witnesses: Ints, alpha: float) -> None:
        self.test, self.adjacency, self.edges, self.witnesses, self.alpha = test, adjacency, edges, witnesses, alpha
        self.nodes = np.arange(len(adjacency))
        self.apart = ~adjacency
        np.fill_diagonal(self.apart, False)
        self.first_edge = np.searchsorted(edges[:, 0], self.nodes)
        shape = len(edges), len(witnesses)
        self.holds, self.breaks = np.zeros(shape, np.int32), np.zeros(shape, np.int32)
        self.strongest = np.zeros(shape)
        self.untestable = 0

    def add_sets_of_u(self, size: int) -> None:
        """Count the subsets of ad(u). Grids have the axes (u, S, w, v)."""
        v = self.witnesses
        owners = np.flatnonzero(self.adjacency.any(axis=1))
        for batch in subsets(self.adjacency, owners, self.nodes, size, lambda degree: degree * len(v)):
            u, given = batch.owners[:, None, None], _members(batch)
            separating = self._separating(u, v, given, self.apart[u, v], len(batch.picks))
            w, outside = batch.neighbours[:, None, :, None], batch.outside.T[:, :, None]
            given = [member[..., None] for member in given]
            holds, breaks, strongest = self._add_w(u[..., None], v, given, w, separating[:, :, None, :], outside)
            cells = self.first_edge[batch.owners, None] + np.arange(w.shape[2])
            self._record(cells, holds, breaks, strongest)

    def add_sets_of_v(self, size: int) -> None:
        """Count the subsets of ad(v) that aren't also subsets of ad(u). Grids have the axes (v, S, edge)."""
        u, w = self.edges.T
        for batch in subsets(self.adjacency, self.witnesses, self.nodes, size, lambda _: len(u)) if size else ():
            v, given = batch.owners[:, None, None], _members(batch)
            shared = np.logical_and.reduce([self.adjacency[member[..., 0]] for member in given])
            separating = self._separating(v, self.nodes, given, self.apart[v[..., 0]] & ~shared, len(batch.picks))
            outside = np.logical_and.reduce([member != w for member in given])
            holds, breaks, strongest = self._add_w(v, u, given, w, separating.take(u, axis=2), outside)
            self._record((slice(None), batch.owners - self.witnesses[0]), holds.T, breaks.T, strongest.T)

    def verdicts(self, low: float, high: float) -> tuple[Cast, Bools]:
        """The votes, and for each edge whether some witness is unsure of it."""
        total, hundredfold = self.holds + self.breaks, 100.0 * self.holds
        witness = self.apart[self.edges[:, :1], self.witnesses]
        votes = (total > 0) & (hundredfold <= low * total)
        unsure = witness & ~votes & ((total == 0) | (hundredfold < high * total))
        edge, v = np.nonzero(votes)
        return (np.column_stack([self.edges[edge], self.witnesses[v]]), self.strongest[edge, v]), unsure.any(axis=1)

    def _separating(self, a: Ints, b: Ints, given: list[Ints], where: Bools, sets: int) -> Bools:
        where = np.broadcast_to(where, (len(a), sets, len(b)))
        evidence = self.test.evidence(a, b, given, where)
        self.untestable += int(np.count_nonzero(np.isnan(evidence) & where))
        return (evidence <= self.test.cutoff(self.alpha, len(given))) & where

    def _add_w(
        self, a: Ints, b: Ints, given: list[Ints], w: Ints, separating: Bools, outside: Bools
    ) -> tuple[Ints, Ints, Floats]:
        """Test again with w added, and sum over axis 1, the sets. A set that already holds w still separates."""
        where, size = separating & outside, len(given) + 1
        evidence = self.test.evidence(a, b, [*given, w], where)
        cells = np.flatnonzero(np.greater(where, evidence <= self.test.cutoff(self.alpha, size)))
        strength = self.test.strength(evidence.take(cells), size)
        testable = ~np.isnan(strength)
        self.untestable += len(cells) - int(np.count_nonzero(testable))
        shape = (len(where), *where.shape[2:])
        inner = where[0, 0].size
        cells = cells // (inner * where.shape[1]) * inner + cells % inner
        failing = np.bincount(cells, minlength=len(where) * inner).reshape(shape)
        breaks = failing if testable.all() else np.bincount(cells[testable], minlength=failing.size).reshape(shape)
        strongest = np.zeros(failing.size)
        np.maximum.at(strongest, cells[testable], strength[testable])
        return separating.sum(axis=1, dtype=np.int32) - failing, breaks, strongest.reshape(shape)

    def _record(self, cells: Ints | tuple[slice, Ints], holds: Ints, breaks: Ints, strongest: Floats) -> None:
        self.holds[cells] += holds
        self.breaks[cells] += breaks
        self.strongest[cells] = np.maximum(self.strongest[cells], strongest)


def _members(batch: Subsets) -> list[Ints]:
    """The members of each subset, with the shape (g, c, 1)."""
    return [member.swapaxes(1, 2) for member in batch.members()]
