"""Tests on EM's estimate of the correlations. Each query is discounted by what the gaps leave unknown about it."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.independence.base import Bools, Floats, IndependenceTest, Ints
from lwfcore.independence.batches import pieces
from lwfcore.independence.columns import named_table
from lwfcore.independence.em import DRAWS, estimate
from lwfcore.independence.gaussian import LARGEST_R, FisherZ, partial_correlation
from lwfcore.independence.mixed import Mixed, Wilks, by_name, marked, partial_block
from lwfcore.independence.ranks import Spearman, from_rho, possible, ranks, scored
from lwfcore.independence.tails import normal_strength


class EstimatedZ(IndependenceTest):
    """Fisher's z, or with `ranked` Spearman's, from every row of a table with gaps. The evidence is -log p."""

    statistic_name = "z"
    n: int

    def __init__(self, values: ArrayLike, names: Iterable[str], *, ranked: bool = False) -> None:
        table, names = named_table(values, names, gaps=True)
        super().__init__(names)
        found = estimate(scored(table, range(len(names)), ranks) if ranked else table, np.zeros(len(names), dtype=bool))
        self._matrices = [from_rho(matrix) if ranked else matrix for matrix in (found.correlation, *found.draws)]
        self.name, self.spread = (Spearman.name, Spearman.spread) if ranked else (FisherZ.name, 1.0)
        self.n, self.max_size, self._met = len(table), len(table) - LEAST_ROWS, _met(table)

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return normal_strength(np.abs(self.statistics(u, v, given)))

    def evidence(self, u: Ints, v: Ints, given: Sequence[Ints], where: Bools) -> Floats:
        return normal_strength(np.abs(self._z(u, v, given)))

    def statistics(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return self._z(u, v, list(given.T))

    def seconds_per_query(self, size: int) -> float:
        return (DRAWS + 1) * 1e-9 * (16 + 5 * size + size**2)

    def seconds_per_batch(self, size: int) -> float:
        return (DRAWS + 1) * (2e-6 * (size + 3) ** 2 + 4e-7 * size**3)

    def _z(self, u: Ints, v: Ints, given: Sequence[Ints]) -> Floats:
        each = (partial_correlation(matrix, u, v, given) for matrix in self._matrices)
        r = np.clip(possible(next(each)), -LARGEST_R, LARGEST_R)
        scatter = sum((drawn - r) ** 2 for drawn in each) / DRAWS / (1 - r * r) ** 2
        rows = (self.n - len(given) - 3) / self.spread**2 if len(given) <= self.max_size else np.nan
        z = np.sign(r) * np.sqrt(_discounted(rows * np.arctanh(r) ** 2, rows * scatter, 1))
        return np.where(self._met[u, v], z, np.nan)


class EstimatedMixed(Wilks):
    """The mixed test from every row of a table with gaps."""

    name = Mixed.name

    def __init__(self, values: ArrayLike, names: Iterable[str], categorical: Iterable[str] = ()) -> None:
        table, names = named_table(values, names, gaps=True)
        order = by_name(names)
        self._correlation, self._draws, widths, n = estimate(table[:, order], marked(names, categorical)[order])
        super().__init__(names, n, widths)
        self._met = _met(table)

    def chi_square(self, u: Ints, v: Ints, given: Ints) -> tuple[Floats, Floats]:
        statistic, df = super().chi_square(u, v, given)
        return statistic, df * self._met[u, v]

    def seconds_per_query(self, size: int) -> float:
        return DRAWS / 2 * super().seconds_per_query(size)

    def seconds_per_batch(self, size: int) -> float:
        return DRAWS / 2 * super().seconds_per_batch(size)

    def _statistic(self, blocks: Floats, cells: Ints, s: int) -> Floats:
        _, a, b = blocks.shape
        scatter = sum((partial_block(draw.take(cells), s, a) - blocks) ** 2 for draw in self._draws) / DRAWS
        return _discounted(super()._statistic(blocks, cells, s), (self.n - s - 3) * np.mean(scatter, (1, 2)), a * b)


def _discounted(statistic: Floats, added: Floats, df: int) -> Floats:
    """A χ² statistic that took the table for complete, given the variance that the gaps add, as a share of its own.

    So the query rests on n / (1 + added) rows. `added` is itself estimated from a few draws, which gives the statistic
    the longer tail of an F; the logarithm takes that back to a χ² (Wallace 1959).
    """
    doubt = np.maximum((added / (1 + added)) ** 2 / (DRAWS * df), 1e-30)
    return np.log1p(doubt * statistic / (1 + added)) / doubt


def _met(table: Floats) -> Bools:
    """The pairs that enough rows have both of. Of any other, an estimate would be a mere guess."""
    shared = np.zeros((table.shape[1], table.shape[1]))
    for part in pieces(len(table), table.shape[1], 1 << 22):
        present = (~np.isnan(table[part])).astype(np.float32)
        shared += present.T @ present
    return shared >= LEAST_ROWS
