"""The votes of OPC and SPC: v votes for u -> w if adding w to S_uv makes u and v dependent."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.batches import slices
from lwfcore.learning.batches import CELLS, degrees_of, edges_of, in_parallel, threads_for
from lwfcore.learning.budget import Budget, TooManyRowsError
from lwfcore.learning.settings import Settings
from lwfcore.learning.skeleton import Search

Cast = tuple[Ints, Floats]
"""Rows (u, w, v) and their strengths. A strength of NaN marks an untestable query, which is no vote."""
VOTE_ROWS = 8
"""A vote, with what orienting makes of it, takes the memory of this many findings."""
CELL_SECONDS = 1.4e-8
"""A cell of a grid, even if it is not asked."""
ROW_SECONDS = 4e-8
"""What asking row by row adds to a query, for each member of its set."""


@dataclass(frozen=True, eq=False)
class Votes:
    """All the votes of a run. Nodes are the test's indices."""

    rows: Ints = field(default_factory=lambda: np.empty((0, 3), dtype=np.intp))
    """A row (u, w, v) for each vote of v for u -> w."""
    strength: Floats = field(default_factory=lambda: np.empty(0))
    unsure: frozenset[tuple[int, int]] = frozenset()
    """The (u, w) of which some witness is unsure."""
    untestable: int = 0
    depth: int | None = None
    """For CPC and MPC, the largest size of set that was tried."""
    stopped: str | None = None
    """Why the budget cut the votes short, as a sentence."""
    taken: bool = True
    """False if the budget allowed no votes at all."""


def gather(casts: Iterable[Cast], budget: Budget) -> Cast:
    """Join the pieces, as long as they fit in memory."""
    none = Votes()
    rows, strengths, room = [none.rows], [none.strength], budget.rows / VOTE_ROWS
    for some, strength in casts:
        rows.append(some)
        strengths.append(strength)
        if (room := room - len(some)) < 0:
            raise TooManyRowsError
    return np.concatenate(rows), np.concatenate(strengths)


def counted(cast: Cast) -> Votes:
    """Tell the votes from the untestable queries."""
    rows, strength = cast
    if (testable := ~np.isnan(strength)).all():
        return Votes(rows, strength)
    return Votes(rows[testable], strength[testable], untestable=len(rows) - int(testable.sum()))


def no_votes(reason: str) -> Votes:
    """What a run is left with when it can't afford the complex phase."""
    return Votes(
        taken=False,
        stopped=f"The result is partial: complexes were not looked for, since {reason}, so every edge is shown as a "
        "line. Raise the budget, lower alpha, or lower max_depth to leave more of the budget for this phase.",
    )


def votes_cost(test: IndependenceTest, search: Search) -> float:
    """The estimated seconds of a run's votes."""
    degrees, apart = degrees_of(search.adjacency), degrees_of(search.apart)
    cells, asked = int(degrees.sum()) * int(np.count_nonzero(apart)), int(degrees @ apart)
    cost = max(cells * CELL_SECONDS, asked * test.seconds_per_query(1))
    for removed in search.separations:
        size = removed.shape[1] - 1
        cost += int(degrees[removed[:, :2]].sum()) * (test.seconds_per_query(size) + size * ROW_SECONDS)
    return cost


def marginal_votes(test: IndependenceTest, apart: Bools, adjacency: Bools, settings: Settings) -> Cast:
    """The votes of the pairs that the empty set separates. They are the same under every ordering."""
    (tails, heads), cutoff = edges_of(adjacency), test.cutoff(settings.alpha, 1)
    witnesses = np.flatnonzero(degrees_of(apart))

    def answer(part: tuple[slice, slice]) -> Cast:
        v, u, w = witnesses[part[0]], tails[part[1]], heads[part[1]]
        where = apart[v].take(u, axis=1)
        evidence = test.evidence_along(v, np.empty((len(v), 0), dtype=np.intp), u, w, where)
        cells = np.flatnonzero(np.greater(where, evidence <= cutoff))
        witness, edge = np.divmod(cells, len(u))
        return np.column_stack([u[edge], w[edge], v[witness]]), test.strength(evidence.take(cells), 1)

    parts = product(slices(len(witnesses), CELLS // max(1, len(tails))), slices(len(tails), CELLS))
    seconds = len(tails) * len(witnesses) * test.seconds_per_query(1)
    return gather(in_parallel(answer, parts, seconds, threads_for(test, settings.threads)), Budget(settings.budget))


def separated_votes(
    test: IndependenceTest, separations: Iterable[Ints], adjacency: Bools, alpha: float
) -> Iterator[tuple[Cast, Ints]]:
    """The votes of pairs given as rows (u, v, *S_uv), with one array for each size of set.

    With each vote comes the number of the row that cast it, counting on through the arrays.
    """
    degrees = degrees_of(adjacency)
    neighbours, first = edges_of(adjacency)[1], np.cumsum(degrees) - degrees
    before = 0
    for separated in separations:
        size = separated.shape[1] - 1
        for part in slices(len(separated), CELLS // (2 * int(degrees.max(initial=1)))):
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
