"""Count the rows in each cell of many contingency tables at once."""

from math import prod

import numpy as np

from lwfcore.independence.base import Floats, Ints
from lwfcore.independence.batches import pieces

BIT_CELLS = 96
"""Up to this many cells, intersecting a set of rows for each cell beats reading the rows one by one."""
CACHE = 1 << 16
"""How many 8-byte numbers to work on at a time."""


def level_codes(column: Floats) -> tuple[Ints, int]:
    """Number the values that occur from 0, in order, and count them. A missing value gets the code 0.

    >>> codes, levels = level_codes(np.array([7.5, np.nan, -1, 7.5]))
    >>> codes.tolist(), levels
    ([1, 0, 0, 1], 2)
    """
    values = np.unique(column)
    values = values[~np.isnan(values)]
    codes = np.searchsorted(values, column)
    codes[codes == len(values)] = 0
    return codes.astype(np.min_scalar_type(len(values))), len(values)


class Categories:
    """Columns of categories, renumbered so that variables with fewer levels come first.

    A sorted set of variables then has sorted level counts, so a batch holds few shapes of table. A row that lacks one
    of a table's variables is in none of its cells.
    """

    def __init__(self, values: Floats) -> None:
        coded = [level_codes(np.ascontiguousarray(column)) for column in values.T]
        order = np.argsort([levels for _, levels in coded], kind="stable")
        self.n = len(values)
        self.place = np.argsort(order)
        """The new number of each column of `values`."""
        self.levels = np.array([max(1, coded[column][1]) for column in order])
        self.codes = np.stack([coded[column][0] for column in order])
        self.present = ~np.isnan(values).T[order]
        self.has_gaps = np.count_nonzero(self.present, axis=1) < self.n
        self._first_bits = np.cumsum(self.levels) - self.levels
        few = np.flatnonzero(self.levels <= BIT_CELLS // 2).tolist()
        self._bits = np.concatenate([np.empty((0, -(-self.n // 64)), np.uint64), *map(self._row_sets, few)])

    def tables(self, sets: Ints) -> Ints:
        """The tables of m sets of variables that have the same level counts, with shape (cells, m)."""
        shape = self.levels[sets[0]].tolist()
        cells = prod(shape)
        by_bits = cells <= BIT_CELLS and max(shape) <= BIT_CELLS // 2
        count, each = (self._intersect, cells * self._bits.shape[1]) if by_bits else (self._tally, self.n + cells)
        tables = np.empty((cells, len(sets)), dtype=np.intp)
        for part in pieces(len(sets), each, CACHE):
            tables[:, part] = count(sets[part], shape).T
        return tables

    def _row_sets(self, variable: int) -> Ints:
        """For each level, the rows that hold it, at one bit a row."""
        holds = np.zeros((self.levels[variable], -(-self.n // 64) * 64), dtype=bool)
        np.equal(self.codes[variable], np.arange(len(holds), dtype=np.uint8)[:, None], out=holds[:, : self.n])
        holds[0, : self.n] &= self.present[variable]
        return np.packbits(holds, axis=1).view(np.uint64)

    def _intersect(self, sets: Ints, shape: list[int]) -> Ints:
        first = self._first_bits[sets]
        cells, *others = (self._bits[first[:, [axis]] + np.arange(levels)] for axis, levels in enumerate(shape))
        for bits in others:
            cells = (cells[:, :, None] & bits[:, None]).reshape(len(sets), -1, bits.shape[2])
        return np.bitwise_count(cells).sum(axis=2, dtype=np.min_scalar_type(self.n))

    def _tally(self, sets: Ints, shape: list[int]) -> Ints:
        total = len(sets) * prod(shape)
        cell = np.empty((len(sets), self.n), dtype=np.min_scalar_type(total))
        cell[:] = np.arange(len(sets))[:, None]
        for variables, levels in zip(sets.T, shape, strict=True):
            cell *= levels
            cell += self.codes[variables]
        if self.has_gaps[sets].any():
            cell = cell[self.present[sets].all(axis=1)]
        return np.bincount(cell.ravel(), minlength=total).reshape(len(sets), -1)
