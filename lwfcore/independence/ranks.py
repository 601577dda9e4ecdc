"""Fisher's z on rank correlations."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from lwfcore.graph.names import Name
from lwfcore.independence.base import Floats, Ints
from lwfcore.independence.columns import named_table, pearson
from lwfcore.independence.gaussian import FisherZ

ROUNDING = 1e-6


class Spearman(FisherZ):
    """Fisher's z on the matrix 2 sin(π rho / 6) of Spearman's correlations rho. Ties share their mean rank.

    z is divided by π / 3, by which that estimate's standard error under the null exceeds Pearson's.

    The matrix need not be positive definite. A query whose own part of it is not is untestable; the matrix is never
    repaired, since that would let unrelated columns change an answer.

    Args:
        values: A table of numbers, with no gaps.
        names: The variables, one for each column. By default, a DataFrame's labels.

    Raises:
        DataError: If the names are missing or don't fit the table, a value is no finite number, or there are under
            4 rows.

    >>> test = Spearman([[x, 10.0**x] for x in range(20)], names="ab")
    >>> test.correlation.round(9).tolist()
    [[1.0, 1.0], [1.0, 1.0]]
    """

    name = "spearman"
    spread = np.pi / 3

    def __init__(self, values: ArrayLike, names: Iterable[Name] | None = None) -> None:
        table, names = named_table(values, names, gaps=False)
        super().__init__(from_rho(pearson(scored(table, range(len(names)), ranks))), len(table), names)

    def _r(self, u: Ints, v: Ints, given: Sequence[Ints]) -> Floats:
        return possible(super()._r(u, v, given))


def mean_ranks(counts: Floats) -> Floats:
    """The mean rank of each value, from how often the values occur, in order along the last axis."""
    return np.cumsum(counts, axis=-1) - (counts - 1) / 2


def ranks(column: Floats) -> Floats:
    """Each value's rank, from 1. Ties share their mean rank."""
    _, codes, counts = np.unique(column, return_inverse=True, return_counts=True)
    return mean_ranks(counts.astype(float))[codes]


def scored(table: Floats, places: Iterable[int], score: Callable[[Floats], Floats]) -> Floats:
    """A copy of a table, with scores in place of the values of some columns. Gaps stay."""
    table = np.array(table, order="F")
    for place in places:
        known = ~np.isnan(table[:, place])
        table[known, place] = score(table[known, place])
    return table


def normal_scores(column: Floats) -> Floats:
    """Each value as the mean of a standard normal variable over the share of the column that has that value.

    >>> normal_scores(np.array([1.0, 1, 50, 50])).round(2).tolist()
    [-0.8, -0.8, 0.8, 0.8]
    """
    from scipy.special import ndtri  # slow to import

    _, codes, counts = np.unique(column, return_inverse=True, return_counts=True)
    density = np.exp(-0.5 * ndtri(np.append(0, np.cumsum(counts)) / len(column)) ** 2) / np.sqrt(2 * np.pi)
    return (-np.diff(density) * len(column) / counts)[codes]


def from_rho(rho: Floats) -> Floats:
    """The correlation of two normal variables whose rank correlation is rho."""
    return 2 * np.sin(np.pi / 6 * rho)


def possible(r: Floats) -> Floats:
    """Partial correlations, with NaN for those beyond ±1, which only an indefinite matrix gives."""
    return np.where(np.abs(r) <= 1 + ROUNDING, r, np.nan)
