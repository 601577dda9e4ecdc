"""Wilks' test for numbers and categories together."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.errors import DataError
from lwfcore.graph.names import Name, Names, one_or_more
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.batches import distinct_queries, groups, pieces
from lwfcore.independence.columns import centred, named_table, to_correlation
from lwfcore.independence.contingency import level_codes
from lwfcore.independence.gaussian import LARGEST_R, SINGULAR
from lwfcore.independence.tails import ChiSquareTest
from lwfcore.phrases import listing, shorten

MOST_CODED = 5000
"""The most coded columns: their matrix then takes 200 MB."""
SPARSE_WIDTH = 16
"""With this many coded columns to a variable, a sparse product is the quicker way to that matrix."""
ROOM = 1 << 18
TWO_TRIES = 2 * np.log(2)
"""Taking this from a χ² about doubles its p, which is Bonferroni's price for the greater of two."""


class Wilks(ChiSquareTest):
    """Wilks' test on the correlations of coded columns, of which each variable has a block.

    The blocks lie in the order of the names, so that rounding ignores the order of the table's columns.
    """

    statistic_name = "χ²"
    n: int
    _correlation: Floats

    def __init__(self, names: tuple[str, ...], n: int, widths: Ints) -> None:
        super().__init__(names)
        self._place, self._widths, self._starts = np.argsort(by_name(names)), widths, np.cumsum(widths) - widths
        check_width(self.names, widths[self._place])
        self._tested = widths
        """How many of a block's columns stand for it as u or v. In S, all do."""
        self._leading = widths
        """How many of those are its own values, not curves. Two curves are not tested against each other."""
        self.n, self.max_size = n, n - LEAST_ROWS

    def chi_square(self, u: Ints, v: Ints, given: Ints) -> tuple[Floats, Floats]:
        queries, back = distinct_queries(self._place[u], self._place[v], self._place[given])
        widths = np.column_stack([self._widths[queries[:, :-2]], self._tested[queries[:, -2:]]])
        shapes = np.column_stack([widths[:, :-2].sum(axis=1), widths[:, -2:], self._leading[queries[:, -2:]]])
        statistic, df = np.full(len(queries), np.nan), np.zeros(len(queries))
        for alike in groups(shapes):
            s, a, b, own_a, own_b = shapes[alike[0]].tolist()
            if self.n - s - a - b - 1 > 0:
                df[alike] = max(own_a * b, a * own_b)
                for part in pieces(len(alike), (s + a + b) ** 2, ROOM):
                    cells = self._cells(queries[alike[part]], widths[alike[part]])
                    blocks = partial_block(self._correlation.take(cells), s, a)
                    if own_a == a or own_b == b:
                        statistic[alike[part]] = self._statistic(blocks, cells, s)
                    else:  # each one's values against the other's curves, and the greater counts
                        sides = (self._statistic(side, cells, s) for side in (blocks[:, :own_a], blocks[:, :, :own_b]))
                        statistic[alike[part]] = np.maximum(np.maximum(*sides) - TWO_TRIES, 0)
        return statistic[back], np.where(np.isnan(statistic), 0.0, df)[back]

    def seconds_per_query(self, size: int) -> float:
        return wilks_seconds(self._widths, size)

    def _statistic(self, blocks: Floats, cells: Ints, s: int) -> Floats:
        return (self.n - 1 - s - (sum(blocks.shape[1:]) + 1) / 2) * np.abs(_log_wilks(blocks))

    def _cells(self, queries: Ints, widths: Ints) -> Ints:
        """Where the correlations of each query's coded columns are in the flat matrix, in the order S, u, v."""
        shift = self._starts[queries.ravel()] - (np.cumsum(widths) - widths.ravel())
        columns = (np.repeat(shift, widths.ravel()) + np.arange(widths.sum())).reshape(len(queries), -1)
        return columns[:, :, None] * len(self._correlation) + columns[:, None, :]


class Mixed(Wilks):
    """Wilks' likelihood-ratio test that u's block of columns is uncorrelated with v's, given the columns of S.

    A number is one column, and a category one column for each level that occurs but the first. With a, b and s columns
    for u, v and S, Bartlett's statistic -(n - 1 - s - (a + b + 1) / 2) log Λ has ab degrees of freedom. Λ is the
    product of 1 - r² over the partial canonical correlations r, each clamped as in Fisher's z.

    Args:
        values: A table of numbers, with no gaps. A category is given as a number for each of its levels.
        names: The variables, one for each column. By default, a DataFrame's labels.
        categorical: The names of the columns that hold categories.

    Raises:
        DataError: If the names are missing or don't fit the table, a value is no finite number, or the coded table
            would have over 5,000 columns.

    >>> rows = [[group, (group == 1) + noise] for group in range(3) for noise in (-0.2, -0.1, 0, 0.1, 0.2)]
    >>> Mixed(rows, names=["group", "x"], categorical=["group"]).ask("group", "x").independent
    False
    """

    name = "mixed"

    def __init__(self, values: ArrayLike, names: Iterable[Name] | None = None, categorical: Names = ()) -> None:
        table, names = named_table(values, names, gaps=False)
        order = by_name(names)
        entries, columns, widths = _code(table[:, order], marked(names, categorical)[order])
        super().__init__(names, len(table), widths)
        self._correlation = _coded_correlation(entries, columns + self._starts.astype(np.int32), int(widths.sum()))

    def coded(self) -> tuple[Floats, Ints]:
        columns = np.concatenate([self._starts[at] + np.arange(self._widths[at]) for at in self._place])
        return self._correlation[np.ix_(columns, columns)], self._widths[self._place]


def by_name(names: tuple[str, ...]) -> list[int]:
    """The places of the names, in their sorted order."""
    return sorted(range(len(names)), key=names.__getitem__)


def coded_widths(table: Floats, is_category: Bools) -> Ints:
    """How many coded columns each variable has."""
    widths = np.ones(table.shape[1], dtype=np.intp)
    for place in np.flatnonzero(is_category):
        widths[place] = max(1, level_codes(np.ascontiguousarray(table[:, place]))[1] - 1)
    return widths


def one_hot(column: Floats) -> Floats:
    """A column of 0 and 1 for each level but the first. A gap is a gap in all."""
    codes, levels = level_codes(np.ascontiguousarray(column))
    return np.where(np.isnan(column)[:, None], np.nan, codes[:, None] == np.arange(1, max(2, levels)))


def marked(names: tuple[str, ...], categorical: Names) -> Bools:
    """Which of the names are among the categorical ones. Text that is no name lists names of one character."""
    chosen = set(categorical if isinstance(categorical, str) and categorical not in names else one_or_more(categorical))
    if unknown := chosen.difference(names):
        raise DataError(f"{shorten(str(min(unknown, key=str)))} is listed as categorical, but no column has that name.")
    return np.array([name in chosen for name in names])


def check_width(names: tuple[str, ...], widths: Ints) -> None:
    """Refuse variables that need too many coded columns."""
    if widths.sum() > MOST_CODED:
        widest = sorted(zip(-widths, names, strict=True))[:3]
        raise DataError(
            f"The mixed test takes at most {MOST_CODED:,} columns once categories are coded, and this table needs "
            f"{widths.sum():,}; leave out or merge the categories of columns such as "
            f"{listing(shorten(name) for _, name in widest)}."
        )


def wilks_seconds(widths: Ints, size: int) -> float:
    """The cost of a query among variables with these numbers of coded columns."""
    mean, square, cube = (int((widths**power).sum()) / len(widths) for power in (1, 2, 3))
    k = size + 2
    squared = k * square + k * (k - 1) * mean**2
    cubed = k * cube + 3 * k * (k - 1) * square * mean + k * (k - 1) * (k - 2) * mean**3
    return 4e-7 + 1e-7 * k * mean + 8e-9 * squared + 5e-11 * cubed


def partial_block(matrices: Floats, s: int, a: int) -> Floats:
    """From correlations of s, a and b columns, those of the a with the b given the s, once each block is whitened.

    The result has shape (m, a, b), and holds NaN where the s columns with either block are singular. Its singular
    values are the partial canonical correlations; for a = b = 1 it is the partial correlation. Overwrites `matrices`.
    """
    on_others = _cholesky(matrices[:, :, : s + a])[:, s + a :]
    on_s, on_a = on_others[:, :, :s], on_others[:, :, s:]
    left = matrices[:, s + a :, s + a :] - on_s @ on_s.transpose(0, 2, 1)
    return _cholesky(np.concatenate([left, on_a.transpose(0, 2, 1)], axis=1))[:, left.shape[1] :]


def _cholesky(columns: Floats) -> Floats:
    """Turn the leading columns of many matrices into those of their Cholesky factors, on and below the diagonal.

    NumPy's own routine fails a whole batch for one singular matrix; this one gives that matrix NaN.
    """
    for j in range(columns.shape[2]):
        column = columns[:, j:, j] - np.einsum("mik,mk->mi", columns[:, j:, :j], columns[:, j, :j])
        pivot = column[:, :1]
        columns[:, j:, j] = column / np.sqrt(np.where(pivot > SINGULAR, pivot, np.nan))
    return columns


def _log_wilks(blocks: Floats) -> Floats:
    if blocks.shape[1] > blocks.shape[2]:
        blocks = blocks.transpose(0, 2, 1)
    products = blocks @ blocks.transpose(0, 2, 1)
    squares = products[:, 0].copy()
    if products.shape[1] > 1:
        regular = ~np.isnan(products).any(axis=(1, 2))
        squares[regular], squares[~regular] = np.linalg.eigvalsh(products[regular]), np.nan
    return np.log1p(-np.clip(squares, 0, LARGEST_R**2)).sum(axis=1)


def _code(table: Floats, is_category: Bools) -> tuple[Floats, Ints, Ints]:
    """The coded table in compact form: each cell's one entry, its column within its block, and the blocks' widths."""
    entries, columns = centred(table), np.zeros(table.shape, dtype=np.int32)
    widths = np.ones(table.shape[1], dtype=np.intp)
    for place in np.flatnonzero(is_category):
        codes, levels = level_codes(np.ascontiguousarray(table[:, place]))
        entries[:, place], columns[:, place], widths[place] = codes > 0, np.maximum(codes, 1) - 1, max(1, levels - 1)
    return entries, columns, widths


def _coded_correlation(entries: Floats, columns: Ints, width: int) -> Floats:
    """The correlations of the coded columns, which are never all spelled out at once."""
    n, p = entries.shape
    products = np.zeros((width, width))
    if width > SPARSE_WIDTH * p:
        from scipy.sparse import csr_array  # slow to import, and seldom needed

        sparse = csr_array((entries.ravel(), columns.ravel(), np.arange(0, n * p + 1, p)), shape=(n, width))
        for part in pieces(width, width, 16 * ROOM):
            products[part] = (sparse[:, part].T @ sparse).toarray()
    else:
        for part in pieces(n, width, 16 * ROOM):
            coded = np.zeros((len(entries[part]), width))
            np.put_along_axis(coded, columns[part], entries[part], axis=1)
            products += coded.T @ coded
    sums = np.bincount(columns.ravel(), entries.ravel(), minlength=width)
    for part in pieces(width, width, ROOM):
        products[part] -= np.outer(sums[part], sums) / n
    return to_correlation(products)
