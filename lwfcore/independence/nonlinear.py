"""A test that sees curves: Wilks' test on polynomials of each number's ranks."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from lwfcore.errors import DataError
from lwfcore.graph.names import Name, Names
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.batches import pieces
from lwfcore.independence.columns import centred, named_table, to_correlation
from lwfcore.independence.mixed import MOST_CODED, Wilks, by_name, coded_widths, marked, one_hot
from lwfcore.independence.ranks import normal_scores, ranks, scored
from lwfcore.independence.tails import ChiSquareTest

TESTED = 3
"""As u or v, a number is its values and two curves: a U and an S."""
MOST_COLUMNS = 9
MOST_CELLS = 1 << 27
"""Of the coded table, which is held in single precision: 500 MB."""


class Nonlinear(ChiSquareTest):
    """Does a curve in v predict u, or one in u predict v, beyond a sum of curves in the members of S?

    It is the mixed test on a basis for each number, with three changes that keep its error rate.

    - S gets more curves than u and v, the more so the more rows there are.
    - u's curves are not tested against v's. Even among normal variables, u² and v² share the products of S's members,
      which no sum of curves takes out.
    - Effects that add up in the values don't in their normal scores, and the reverse. So both are tried, and the
      weaker evidence counts.

    Args:
        values: A table of numbers, with no gaps. A category is given as a number for each of its levels.
        names: The variables, one for each column. By default, a DataFrame's labels.
        categorical: The names of the columns that hold categories.

    Raises:
        DataError: If the names are missing or don't fit the table, a value is no finite number, or the table would be
            too large with its curves and categories as columns.

    >>> rows = [[x, x * x + x % 3] for x in range(-20, 21)]
    >>> Nonlinear(rows, names="xy").ask("x", "y").independent
    False
    """

    name, statistic_name = "nonlinear", Wilks.statistic_name
    n: int

    def __init__(self, values: ArrayLike, names: Iterable[Name] | None = None, categorical: Names = ()) -> None:
        table, names = named_table(values, names, gaps=False)
        super().__init__(names)
        is_category = marked(names, categorical)
        scores = scored(table, np.flatnonzero(~is_category), normal_scores)
        self._values, self._scores = (_Curves(each, names, is_category) for each in (table, scores))
        self.n, self.max_size = self._values.n, self._values.max_size

    def chi_square(self, u: Ints, v: Ints, given: Ints) -> tuple[Floats, Floats]:
        (first, df), (second, other_df) = (test.chi_square(u, v, given) for test in (self._values, self._scores))
        return np.fmin(first, second), np.maximum(df, other_df)

    def seconds_per_query(self, size: int) -> float:
        return 2 * self._values.seconds_per_query(size)


class _Curves(Wilks):
    """Wilks' test on the basis of each number, as it is."""

    def __init__(self, table: Floats, names: tuple[str, ...], is_category: Bools) -> None:
        order, n = by_name(names), len(table)
        most = int(np.clip(round(n ** (1 / 3)), TESTED, MOST_COLUMNS))
        width = int(np.where(is_category, coded_widths(table, is_category), most).sum())
        if width > MOST_CODED or width * n > MOST_CELLS:
            raise DataError(
                f"The nonlinear test would need {width:,} columns of {n:,} rows for this table's curves and "
                "categories, which is too many; leave out some columns, or use the auto test."
            )
        blocks = [
            (centred(one_hot(table[:, at])) if is_category[at] else basis(table[:, at], most)).astype(np.float32)
            for at in order
        ]
        widths = np.array([block.shape[1] for block in blocks])
        super().__init__(names, n, widths)
        self._tested = np.where(is_category[order], widths, np.minimum(widths, TESTED))
        self._leading = np.where(is_category[order], widths, 1)
        products = np.zeros((widths.sum(), widths.sum()))
        for part in pieces(n, len(products), 1 << 22):
            coded = np.hstack([block[part] for block in blocks], dtype=float)
            products += coded.T @ coded
        self._correlation = to_correlation(products)


def basis(column: Floats, most: int) -> Floats:
    """Up to `most` uncorrelated columns: the values, and then curves. A column of k values gives at most k - 1."""
    x, of_ranks = centred(column[:, None])[:, 0], legendre(column, 6)
    # Powers of the values follow a curve into the tails, where the ranks flatten out.
    return orthonormal([x, *of_ranks[2:4], x * x, x * x * x, of_ranks[1], *of_ranks[4:]], most)


def legendre(column: Floats, degree: int) -> Floats:
    """A row for each of Legendre's polynomials from degree 0, at the column's ranks. They are bounded by 1."""
    return np.asarray(np.polynomial.legendre.legvander((2 * ranks(column) - 1) / len(column) - 1, degree), float).T


def orthonormal(candidates: Iterable[Floats], most: int) -> Floats:
    """What each candidate adds to those before it, as columns of mean 0 and variance 1. Of constants, one of zeros."""
    kept: list[Floats] = []
    for candidate in candidates:
        rest = candidate - candidate.mean()
        whole = rest @ rest
        for earlier in kept:
            rest -= earlier * (earlier @ rest / len(rest))
        if rest @ rest > 1e-8 * whole > 1e-24 * (candidate @ candidate):
            kept.append(rest / rest.std())
        if len(kept) == most:
            break
    return np.column_stack(kept or [np.zeros(len(rest))])
