"""The tests of line 14 of Algorithm 2, for OPC and SPC: does adding w to S_uv make u and v dependent?"""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.independence.batches import slices
from lwfcore.learning.budget import Budget
from lwfcore.learning.pc_like.batched.subsets import CELLS, degrees_of, edges_of, in_parallel, threads_for
from lwfcore.learning.pc_like.records import Skeleton, VoteRows, gather
from lwfcore.learning.settings import Settings

CELL_SECONDS = 1.4e-8
"""A cell of a grid, even if it is not asked."""
ROW_SECONDS = 4e-8
"""What asking row by row adds to a query, for each member of its set."""


def votes_cost(test: IndependenceTest, skeleton: Skeleton) -> float:
    """The estimated seconds of a run's votes."""
    degrees, marginal = degrees_of(skeleton.adjacency), degrees_of(skeleton.marginal)
    cells, asked = int(degrees.sum()) * int(np.count_nonzero(marginal)), int(degrees @ marginal)
    cost = max(cells * CELL_SECONDS, asked * test.seconds_per_query(1))
    for removed in skeleton.separations:
        size = removed.shape[1] - 1
        cost += int(degrees[removed[:, :2]].sum()) * (test.seconds_per_query(size) + size * ROW_SECONDS)
    return cost


def marginal_votes(test: IndependenceTest, marginal: Bools, adjacency: Bools, settings: Settings) -> VoteRows:
    """The votes of the pairs that the empty set separates. They are the same under every ordering."""
    (tails, heads), cutoff = edges_of(adjacency), test.cutoff(settings.alpha, 1)
    witnesses = np.flatnonzero(degrees_of(marginal))

    def answer(part: tuple[slice, slice]) -> VoteRows:
        v, u, w = witnesses[part[0]], tails[part[1]], heads[part[1]]
        where = marginal[v].take(u, axis=1)  # lines 12 and 13 as one grid of witnesses v by edges (u, w)
        evidence = test.evidence_along(v, np.empty((len(v), 0), dtype=np.intp), u, w, where)
        cells = np.flatnonzero(np.greater(where, evidence <= cutoff))
        witness, edge = np.divmod(cells, len(u))
        return np.column_stack([u[edge], w[edge], v[witness]]), test.strength(evidence.take(cells), 1)

    parts = product(slices(len(witnesses), CELLS // max(1, len(tails))), slices(len(tails), CELLS))
    seconds = len(tails) * len(witnesses) * test.seconds_per_query(1)
    return gather(in_parallel(answer, parts, seconds, threads_for(test, settings.threads)), Budget(settings.budget))


def separated_votes(
    test: IndependenceTest, separations: Iterable[Ints], adjacency: Bools, alpha: float
) -> Iterator[tuple[VoteRows, Ints]]:
    """The votes of pairs given as rows (u, v, *S_uv), with one array for each size of set.

    With each vote comes the number of the row that cast it, counting on through the arrays.
    """
    degrees = degrees_of(adjacency)
    neighbours, first = edges_of(adjacency)[1], np.cumsum(degrees) - degrees
    before = 0
    for separated in separations:
        size = separated.shape[1] - 1
        for part in slices(len(separated), CELLS // (2 * int(degrees.max(initial=1)))):
            # Each pair is asked from both ends (line 12), and repeated for each w adjacent to that end (line 13).
            columns = np.concatenate([separated[part].T, separated[part].T[[1, 0, *range(2, size + 1)]]], axis=1)
            times = degrees[columns[0]]
            w = neighbours[np.repeat(first[columns[0]] - np.cumsum(times) + times, times) + np.arange(times.sum())]
            u, v, *given = np.repeat(columns, times, axis=1)
            where = np.logical_and.reduce([member != w for member in given])
            evidence = test.evidence(u, v, [*given, w], where)
            cast = np.flatnonzero(np.greater(where, evidence <= test.cutoff(alpha, size)))
            sources = np.searchsorted(np.cumsum(times), cast, "right") % (part.stop - part.start) + before + part.start
            yield (np.column_stack([u[cast], w[cast], v[cast]]), test.strength(evidence[cast], size)), sources
        before += len(separated)
