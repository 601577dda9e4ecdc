"""The tests behind the votes of CPC and MPC: which subsets of ad(u) and of ad(v) separate u and v, and which of those
fail to once a neighbour w of u is added.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.batches import slices
from lwfcore.learning.pc_like.batched.subsets import CELLS, edges_of, neighbour_lists, picks_of, same_degree


@dataclass(frozen=True)
class Counts:
    """What one batch of sets showed."""

    pairs: Ints | tuple[slice, Ints]
    """The part of the (witness, u) table that `sets` is for."""
    sets: Ints
    """How many of the sets separate each pair."""
    untestable: int
    """How many of those tests were untestable."""
    failures: Ints
    """A cell of the flattened (witness, edge) table for each separating set that isn't seen to separate with w."""
    strength: Floats
    """The dependence in each of those tests; NaN if it is untestable."""


class SubsetTests:
    """Asks the tests for some consecutive witnesses v, and all edges (u, w)."""

    def __init__(self, test: IndependenceTest, adjacency: Bools, witnesses: slice, depth: int, alpha: float) -> None:
        self.test, self.adjacency, self.depth, self.alpha = test, adjacency, depth, alpha
        self.nodes = np.arange(len(adjacency))
        self.witnesses = self.nodes[witnesses]
        self.u, self.w = edges_of(adjacency)
        self.first_edge = np.searchsorted(self.u, self.nodes)
        self.non_adjacent = ~adjacency[witnesses] & (self.witnesses[:, None] != self.nodes)
        """Shape (witnesses, p): the pairs that are not adjacent."""

    def tasks(self) -> Iterator[Iterator[Counts]]:
        """All the work, in pieces that ask their tests as they are read, and can be read in any order."""
        owners, degrees, lists = neighbour_lists(self.adjacency, self.nodes, self.nodes, 1)
        for run, degree in same_degree(degrees):
            widest = comb(degree, min(degree // 2, self.depth + 1))
            for part in slices(run.stop, CELLS // (widest * len(self.witnesses)), run.start):
                for some in slices(len(self.witnesses), max(16, 16 * CELLS // widest)):
                    yield self._sets_of_u(owners[part], lists[part, :degree], some)
        owners, degrees, lists = neighbour_lists(self.adjacency, self.witnesses, self.nodes, 1)
        most = max(1, CELLS // max(len(self.u), len(self.nodes)))
        for size in range(1, min(self.depth, lists.shape[1]) + 1):
            for rows in _rebatched(_subset_rows(owners, degrees, lists, size), most):
                yield self._sets_of_v(rows[:, 0], rows[:, 1:])

    def _sets_of_u(self, u: Ints, neighbours: Ints, some: slice) -> Iterator[Counts]:
        """The subsets of ad(u), for nodes of one degree. Grids have the axes (u, S, v).

        S + w is a subset of ad(u) too, so each subset is tested once, and compared with those of one size less.
        """
        v, non_adjacent, degree = self.witnesses[some], self.non_adjacent[some].T[u, None, :], neighbours.shape[1]
        smaller = np.empty((len(u), 0, len(v)), dtype=bool)
        for size in range(min(degree, self.depth + 1) + 1):
            separating, counted = [], size <= self.depth
            for picks, _ in picks_of(degree, size, max(1, CELLS // (len(u) * len(v)))):
                were_separated = smaller.take(_ranks_without_each(picks, degree), axis=1)  # axes (u, S + w, w, v)
                where = (
                    np.broadcast_to(non_adjacent, (len(u), len(picks), len(v)))
                    if counted
                    else were_separated.any(axis=2)
                )
                given = [neighbours.take(column, axis=1)[:, :, None] for column in picks.T]
                evidence = self.test.evidence(u[:, None, None], v, given, np.asarray(where))
                independent = evidence <= self.test.cutoff(self.alpha, size)
                separating.append(independent & where & counted)
                cells = np.flatnonzero(np.greater(were_separated, independent[:, :, None, :]))
                owner, pick, added, witness = np.unravel_index(cells, were_separated.shape)
                failures = (some.start + witness) * len(self.u) + self.first_edge[u][owner] + picks[pick, added]
                untestable = int(np.count_nonzero(np.isnan(evidence) & where)) if counted else 0
                strength = self.test.strength(evidence[owner, pick, witness], size)
                yield Counts((some, u), separating[-1].sum(axis=1).T, untestable, failures, strength)
            smaller = np.concatenate(separating, axis=1)

    def _sets_of_v(self, v: Ints, given: Ints) -> Iterator[Counts]:
        """Sets (v, S) with S in ad(v), for each u that doesn't have S in ad(u) too. Grids have the axes (S, u or edge).

        A set that already holds w still separates.
        """
        size, witness = given.shape[1], v - self.witnesses[0]
        where = self.non_adjacent[witness] & ~self.adjacency[given].all(axis=1)
        evidence = self.test.evidence(v[:, None], self.nodes, list(given.T[:, :, None]), where)
        untestable = int(np.count_nonzero(np.isnan(evidence) & where))
        separating = (evidence <= self.test.cutoff(self.alpha, size)) & where
        outside = np.ones(where.shape, dtype=bool)
        outside[np.arange(len(v))[:, None], given] = False
        where = separating.take(self.u, axis=1) & outside.take(self.w, axis=1)
        evidence = self.test.evidence_along(v, given, self.u, self.w, where)
        cells = np.flatnonzero(np.greater(where, evidence <= self.test.cutoff(self.alpha, size + 1)))
        row, edge = np.divmod(cells, len(self.u))
        starts = np.flatnonzero(np.diff(v, prepend=-1))
        sets = np.add.reduceat(separating, starts, dtype=np.int64)
        strength = self.test.strength(evidence.take(cells), size + 1)
        yield Counts(witness[starts], sets, untestable, witness[row] * len(self.u) + edge, strength)


def _ranks_without_each(picks: Ints, degree: int) -> Ints:
    """For each subset and each of its members, the place of the rest among the subsets of one size less.

    >>> _ranks_without_each(np.array([[0, 1, 3]]), 4).tolist()  # 13, 03 and 01 among 01 02 03 12 13 23
    [[4, 2, 0]]
    """
    size = picks.shape[1]
    choose = np.array([[comb(degree - 1 - place, k) for k in range(size + 1)] for place in range(degree)])
    still_to_come = size - np.arange(size)  # the combinatorial number system: count the subsets that come after
    as_earlier, as_later = choose[picks, still_to_come - 1], choose[picks, still_to_come]
    after = np.cumsum(as_earlier, axis=1) - as_earlier + as_later.sum(axis=1, keepdims=True) - as_later.cumsum(axis=1)
    return comb(degree, max(0, size - 1)) - 1 - after


def _subset_rows(owners: Ints, degrees: Ints, lists: Ints, size: int) -> Iterator[Ints]:
    """Rows (v, *S) for each subset of one size of each owner's neighbours. Those of one owner are consecutive."""
    for run, degree in same_degree(degrees[degrees >= size]):
        for part in slices(run.stop, CELLS // (comb(degree, size) * size), run.start):
            for picks, _ in picks_of(degree, size, max(1, CELLS // size)):
                given = lists[part].take(picks, axis=1).reshape(-1, size)
                yield np.column_stack([np.repeat(owners[part], len(picks)), given])


def _rebatched(pieces: Iterator[Ints], most: int) -> Iterator[Ints]:
    """The same rows in batches of one length, but for the last."""
    held: list[Ints] = []
    for piece in pieces:
        rows = np.concatenate([*held, piece])
        whole = len(rows) - len(rows) % most
        yield from (rows[part] for part in slices(whole, most))
        held = [rows[whole:]]
    yield from (rows for rows in held if len(rows))
