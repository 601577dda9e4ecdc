"""The last check on a table with labels: whether an edge is still there among rows that share the other labels.

The score adds up the effects of labels. Two columns that both depend on a combination of labels then seem to be
related, the more clearly the more rows there are. Within each combination, or stratum, they are not.
"""

from collections.abc import Callable, Iterator
from functools import cache
from math import inf
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from lwfcore.independence.base import Bools, Floats, IndependenceTest, Ints
from lwfcore.independence.batches import row_keys
from lwfcore.independence.contingency import level_codes
from lwfcore.independence.reading import is_ordinal
from lwfcore.independence.tails import chi_square_strength
from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.regression import Regressions
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.budget import Budget
from lwfcore.learning.likelihood.moments import Moments, read_rows

FLOOR = 0.5
"""Added to the variance of each count, so that one row in which two rare labels meet proves nothing."""
MOST_CELLS = 900
"""A pair with a larger table is not checked."""


class Dropped(NamedTuple):
    """An edge that the check took out. `strength` is -log p."""

    u: int
    v: int
    given: tuple[int, ...]
    strength: float


class Strata:
    """Tests within strata, on columns in the search's order. A column that `divides` has a few values."""

    def __init__(self, values: Floats, is_category: Bools, divides: Bools, budget: Budget) -> None:
        self._values, self._divides, self._budget = values, divides, budget
        self._codes = {at: level_codes(np.ascontiguousarray(values[:, at])) for at in np.flatnonzero(divides).tolist()}
        self._labelled = {at for at, (_, levels) in self._codes.items() if is_category[at] or levels == 2}
        self._gaps = np.isnan(values).any(axis=0)

    def strength(self, u: int, v: int, given: tuple[int, ...]) -> float:
        """-log p of u ⊥ v within the strata of `given`, less its numbers' linear effects. Infinite if it can't tell."""
        dividing = [at for at in given if self._divides[at]]
        widths = [self._codes[at][1] if at in self._labelled else 1 for at in (u, v)]
        if not (dividing or self._labelled & {u, v}) or widths[0] * widths[1] > MOST_CELLS:
            return inf
        size = widths[0] ** 2 + widths[1] ** 2 + len(given)
        self._budget.charge(5e-4 + len(self._values) * (1e-7 + 1e-8 * size) + 2e-10 * (widths[0] * widths[1]) ** 3)
        rows = ~np.isnan(self._values[:, [at for at in (u, v, *given) if self._gaps[at]]]).any(axis=1)
        codes = np.column_stack([np.zeros(len(rows), np.intp), *(self._codes[at][0] for at in dividing)])
        strata = np.unique(row_keys(codes[rows]), return_inverse=True)[1]
        numbers = self._values[:, [at for at in given if not self._divides[at]]][rows]
        if not len(strata) or strata.max() + 1 + numbers.shape[1] > len(strata) / 2:
            return inf  # most rows have a stratum to themselves
        return general_association(self._columns(u, rows), self._columns(v, rows), strata, numbers)

    def _columns(self, node: int, rows: Bools) -> Floats:
        if node not in self._labelled:
            return self._values[rows, node, None]
        codes, levels = self._codes[node]
        return np.eye(levels)[codes[rows]]


def strata_of(test: IndependenceTest, moments: Moments, budget: Budget) -> Strata | None:
    """The tests on a table's rows, unless there are no rows, or no column divides them."""
    if (dataset := test.dataset) is None:
        return None
    few = [each.kind == "categorical" or is_ordinal(each) or test.requested == "g-square" for each in dataset.variables]
    if not any(few):
        return None
    values, is_category, _ = read_rows(dataset, test.requested, [])
    order = test.places(moments.names)
    return Strata(values[:, order], is_category[order], np.array(few)[order], budget)


def general_association(u: Floats, v: Floats, strata: Ints, numbers: Floats) -> float:
    """-log p of the Cochran-Mantel-Haenszel test, for two sets of columns: a number, or a 0 and 1 for each label.

    Unlike G², it spends no degrees of freedom on the strata, so it has the power of the score that it checks.

    >>> strata, noise = np.arange(400) % 2, np.random.default_rng(0).normal(size=(2, 400, 1))
    >>> u, v = noise + 3 * strata[:, None]
    >>> [general_association(u, v, each, np.empty((400, 0))) > 5 for each in (strata, 0 * strata)]
    [False, True]
    """
    sizes = np.bincount(strata)
    within = csr_array((np.ones(len(strata)), (strata, np.arange(len(strata)))))
    u, v, numbers = (each - (within @ each / sizes[:, None])[strata] for each in (u, v, numbers))
    u, v = (_residuals(each, numbers) for each in (u, v))
    a, b = u.shape[1], v.shape[1]
    spreads = [np.hstack([within @ (each * column[:, None]) for column in each.T]) for each in (u, v)]
    variance = spreads[0].T @ (spreads[1] / np.maximum(sizes - 1, 1)[:, None])
    values, vectors = np.linalg.eigh(variance.reshape(a, a, b, b).transpose(0, 2, 1, 3).reshape(a * b, a * b))
    statistic = ((u.T @ v).ravel() @ vectors) ** 2 @ (1 / (values + FLOOR))
    if (df := (values / (values + FLOOR)).sum()) < 1e-6:
        return inf  # the strata determine one of the two
    return round(float(chi_square_strength(np.array([statistic]), np.array([max(df, 1)]))[0]), 6)


def _residuals(columns: Floats, numbers: Floats) -> Floats:
    """What the numbers leave of some centred columns. A single column is scaled, so that each row counts about 1."""
    spread = columns.std()
    if numbers.size:
        numbers = numbers / np.maximum(np.abs(numbers).max(axis=0), 1e-300)
        columns = columns - numbers @ np.linalg.lstsq(numbers, columns)[0]
    if columns.shape[1] > 1:
        return columns
    return columns / columns.std() if columns.std() > 1e-6 * spread else 0 * columns


def unsupported_edges(
    strata: Strata, edges: dict[int, tuple[int, int]], rules: Rules, regress: Regressions
) -> Iterator[Dropped]:
    """Take out the edges that don't pay their price, weakest first. `edges` has each node's parents and neighbours."""
    level = float(chi_square_strength(np.array([regress.price]), np.ones(1))[0])
    boundaries = {v: parents | neighbours for v, (parents, neighbours) in edges.items()}
    strength = cache(strata.strength)
    while failing := [test for test in _tests(boundaries, rules, regress, strength) if test.strength < level]:
        yield (weakest := min(failing, key=lambda test: (test.strength, test)))
        boundaries[weakest.u] &= ~(1 << weakest.v)
        boundaries[weakest.v] &= ~(1 << weakest.u)


def _tests(
    boundaries: dict[int, int], rules: Rules, regress: Regressions, strength: Callable[..., float]
) -> Iterator[Dropped]:
    """Each edge given its head's boundary, and given the nodes next to both ends, in case an arrow there is wrong.

    Those nodes may be effects of the two, and cancel a true edge. So they count only if the score still sees the edge.
    """
    adjacent = dict(boundaries)
    for v, boundary in boundaries.items():
        for u in members(boundary):
            adjacent[u] |= 1 << v
    for v, boundary in boundaries.items():
        for u in members(boundary & ~rules.required[v]):
            ends, sets, common = (min(u, v), max(u, v)), {boundary ^ 1 << u}, adjacent[u] & adjacent[v]
            if regress.get(v, common | 1 << u).score < regress.get(v, common).score:
                sets.add(common)
            for given in map(members, sets):
                yield Dropped(*ends, given, strength(*ends, given))
