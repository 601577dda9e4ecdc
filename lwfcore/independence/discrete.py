"""The G² test on categories."""

from collections.abc import Iterable
from math import log, prod, sqrt

import numpy as np
from numpy.typing import ArrayLike

from lwfcore.errors import DataError
from lwfcore.graph.names import Name
from lwfcore.independence.base import Floats, Ints
from lwfcore.independence.batches import distinct, distinct_queries, groups, pieces, row_keys
from lwfcore.independence.columns import named_table
from lwfcore.independence.contingency import BIT_CELLS, CACHE, Categories
from lwfcore.independence.mixed import Mixed
from lwfcore.independence.tails import ChiSquareTest
from lwfcore.phrases import shorten

MOST_LEVELS = 50_000
CELLS_A_ROW, SPARE_CELLS = 3, 4096
"""A table is counted in full if it has at most 3n + 4096 cells. Of a larger one, only the cells that occur are."""
TABLE_ROOM = 1 << 18


class GSquare(ChiSquareTest):
    """G² summed over the strata of S that occur; each adds (rows seen - 1)(columns seen - 1) degrees of freedom.

    With F(T) the sum of c log c over the counts c of T's table, G² = 2 [F(S, u, v) + F(S) - F(S, u) - F(S, v)]. The
    terms are looked up as fixed-point integers, so no order of columns or labels changes even the last digit.

    Args:
        values: A table of numbers. Each distinct number in a column is a category. A query uses the rows that have no
            NaN in u, v or S.
        names: The variables, one for each column. By default, a DataFrame's labels.

    Attributes:
        levels: How many categories each variable has.

    Raises:
        DataError: If the names are missing or don't fit the table, a value is infinite or no number, or a column has
            over 50,000 categories.

    >>> test = GSquare([[0, 0]] * 30 + [[0, 1]] * 10 + [[1, 0]] * 10 + [[1, 1]] * 30, names="ab")
    >>> answer = test.ask("a", "b")
    >>> answer.independent, round(answer.statistic, 2)
    (False, 20.93)
    """

    name = "g-square"
    statistic_name = "G²"
    n: int

    def __init__(self, values: ArrayLike, names: Iterable[Name] | None = None) -> None:
        table, names = named_table(values, names, gaps=True)
        super().__init__(names)
        self._data = data = Categories(table)
        self.n, self.levels = data.n, data.levels[data.place]
        if self.levels.max() > MOST_LEVELS:
            name = shorten(self.names[self.levels.argmax()])
            raise DataError(f"{name} has more than the {MOST_LEVELS:,} categories that G² can take; leave it out.")
        counts = np.arange(self.n + 1.0)
        terms = counts * np.log(np.maximum(counts, 1))
        self._unit = 2.0 ** (int(terms[-1]).bit_length() - 61)
        self._terms = np.rint(terms / self._unit).astype(np.int64)
        self._most_cells = CELLS_A_ROW * self.n + SPARE_CELLS

    def chi_square(self, u: Ints, v: Ints, given: Ints) -> tuple[Floats, Floats]:
        place = self._data.place
        queries, back = distinct_queries(place[u], place[v], place[given])
        small = np.log(self._data.levels)[queries].sum(axis=1) <= log(self._most_cells)
        results = np.empty((2, len(queries)), dtype=np.int64)
        results[:, small] = self._from_tables(queries[small])
        results[:, ~small] = self._from_rows(queries[~small])
        return 2 * self._unit * np.maximum(results[0, back], 0), results[1, back].astype(float)

    def coded(self) -> tuple[Floats, Ints]:
        codes = np.where(self._data.present, self._data.codes, np.nan)[self._data.place].T
        return Mixed(codes, self.names, self.names).coded()

    def seconds_per_query(self, size: int) -> float:
        cells = float(self.levels.mean()) ** min(size + 2, 50)
        if cells > self._most_cells:
            return 2e-5 + 1.7e-8 * self.n
        counting = 3.3e-9 * self.n * min(1, cells / BIT_CELLS)
        sharing = sqrt(size + 2)  # a skeleton's table serves several queries, and a vote's often just one
        return 1.5e-6 + 6e-9 * cells + counting / sharing

    def _from_tables(self, queries: Ints) -> Ints:
        """G² / 2 and df from full tables. Queries on the same variables, in whatever roles, share one table."""
        results = np.empty((2, len(queries)), dtype=np.int64)
        members = np.sort(queries, axis=1)
        axes = (members[:, None, :] < queries[:, -2:, None]).sum(axis=2)
        levels = self._data.levels[members]
        for alike in groups(levels):
            shape = levels[alike[0]].tolist()
            sets, table_of = distinct(members[alike])
            order = np.argsort(table_of)
            alike, table_of = alike[order], table_of[order]
            for part in pieces(len(sets), prod(shape), TABLE_ROOM):
                asked = slice(*np.searchsorted(table_of, [part.start, part.stop]))
                tables, places = self._data.tables(sets[part]), alike[asked]
                results[:, places] = self._read(tables, shape, table_of[asked] - part.start, axes[places])
        return results

    def _read(self, tables: Ints, shape: list[int], table_of: Ints, axes: Ints) -> Ints:
        """Answer queries from tables of shape (cells, m), given each query's table and the axes of its u and v."""
        results = np.empty((2, len(axes)), dtype=np.int64)
        joint = self._terms[tables].sum(axis=0)
        margins = {}
        for axis in np.unique(axes).tolist():
            margin = tables.reshape(prod(shape[:axis]), shape[axis], -1).sum(axis=1).reshape(-1, tables.shape[1])
            margins[axis] = margin, self._terms[margin].sum(axis=0)
        for same in groups(axes):
            (i, j), which = axes[same[0]].tolist(), table_of[same]
            before, between = prod(shape[:i]), prod(shape[i + 1 : j])
            (all_with_u, of_u), (all_with_v, of_v) = margins[j], margins[i]
            with_u = all_with_u.take(which, axis=1).reshape(before, shape[i], -1)
            with_v = all_with_v.take(which, axis=1).reshape(before * between, shape[j], -1)
            strata = with_u.sum(axis=1).reshape(-1, len(same))
            results[0, same] = joint[which] - of_u[which] - of_v[which] + self._terms[strata].sum(axis=0)
            free_u, free_v = ((side > 0).sum(axis=1).reshape(strata.shape) - 1 for side in (with_u, with_v))
            results[1, same] = (np.maximum(free_u, 0) * free_v).sum(axis=0)
        return results

    def _from_rows(self, queries: Ints) -> Ints:
        """G² / 2 and df from the cells that occur. Queries with the same S and the same rows share their strata."""
        data, results = self._data, np.zeros((2, len(queries)), dtype=np.int64)
        given, pairs = queries[:, :-2], queries[:, -2:]
        with_gaps = (pairs + 1) * data.has_gaps[pairs]
        for same in groups(np.column_stack([given, with_gaps])):
            first = queries[same[0]]
            rows, stratum, sizes = _strata(data, first[:-2], first[data.has_gaps[first]])
            if len(rows):
                for part in pieces(len(same), len(rows), 16 * TABLE_ROOM):
                    results[:, same[part]] = self._in_strata(queries[same[part], -2:], rows, stratum, sizes)
        return results

    def _in_strata(self, pairs: Ints, rows: Ints, stratum: Ints, sizes: Ints) -> Ints:
        variables, ends = np.unique(pairs, return_inverse=True)
        base = int(self._data.levels[variables].max())
        codes = self._data.codes[variables].take(rows, axis=1)
        cells = codes + (stratum * base).astype(np.uint32 if len(sizes) * base**2 < 1 << 32 else np.uint64)
        margins, new_cell = self._runs(cells.copy())
        free = np.add.reduceat(new_cell, np.cumsum(sizes) - sizes, axis=1, dtype=np.int32) - 1
        results = np.empty((2, len(pairs)), dtype=np.int64)
        for part in pieces(len(pairs), len(rows), CACHE):
            u, v = ends[part].T
            results[0, part] = self._runs(cells[u] * base + codes[v])[0] - margins[u] - margins[v]
            results[1, part] = np.einsum("qs,qs->q", free[u], free[v], dtype=np.int64)
        results[0] += self._terms[sizes].sum()
        return results

    def _runs(self, cells: Ints) -> tuple[Ints, Ints]:
        """Sort each row of cell numbers in place; give its sum of c log c, and where each run of one cell starts."""
        cells.sort(axis=1)
        starts = np.ones(cells.size + 1, dtype=bool)
        new_cell = starts[:-1].reshape(cells.shape)
        np.not_equal(cells[:, 1:], cells[:, :-1], out=new_cell[:, 1:])
        places = np.flatnonzero(starts)
        row_starts = np.searchsorted(places, np.arange(len(cells)) * cells.shape[1])
        return np.add.reduceat(self._terms.take(places[1:] - places[:-1]), row_starts), new_cell.view(np.uint8)


def _strata(data: Categories, given: Ints, needed: Ints) -> tuple[Ints, Ints, Ints]:
    """The rows that have every needed variable, sorted by stratum; each one's stratum; and the strata's sizes.

    A stratum of one row adds nothing to G² or to its degrees of freedom, and is left out.
    """
    keys = row_keys(data.codes[given].T)
    rows = np.flatnonzero(data.present[needed].all(axis=0))
    rows = rows[np.argsort(keys[rows])]
    sizes = np.diff(np.flatnonzero(np.diff(keys[rows], prepend=-1, append=-1)))
    shared = sizes > 1
    return rows[np.repeat(shared, sizes)], np.repeat(np.arange(shared.sum()), sizes[shared]), sizes[shared]
