"""Test-wise deletion: each query uses the rows that are complete on u, v and S. G² does this by itself."""

from abc import abstractmethod
from collections.abc import Iterable
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.independence.base import Floats, IndependenceTest, Ints
from lwfcore.independence.batches import distinct, distinct_queries, groups, pieces
from lwfcore.independence.columns import named_table, pearson, rescaled, to_correlation
from lwfcore.independence.contingency import CACHE, level_codes
from lwfcore.independence.gaussian import LARGEST_R, FisherZ
from lwfcore.independence.mixed import Mixed, check_width, coded_widths, marked, partial_block, wilks_seconds
from lwfcore.independence.nonlinear import Nonlinear
from lwfcore.independence.ranks import Spearman, from_rho, mean_ranks, possible
from lwfcore.independence.tails import ChiSquareTest, normal_strength

QUERIES_A_MATRIX = 32


class Incomplete(IndependenceTest):
    """A table with gaps. Queries that meet none go to `_plain`, the ordinary test. `n` counts every row."""

    n: int
    _plain: IndependenceTest

    def __init__(self, table: Floats, names: tuple[str, ...]) -> None:
        super().__init__(names)
        self._present = np.ascontiguousarray(~np.isnan(table).T)
        self._has_gaps = np.count_nonzero(self._present, axis=1) < len(table)
        self.n, self.max_size = len(table), len(table) - LEAST_ROWS

    @abstractmethod
    def _seconds_with_gaps(self, size: int) -> float:
        """The cost of a query that meets a gap."""

    def seconds_per_query(self, size: int) -> float:
        share = 1 - float(1 - self._has_gaps.mean()) ** (size + 2)
        return 4e-7 + (1 - share) * self._plain.seconds_per_query(size) + share * self._seconds_with_gaps(size)

    def _without_gaps(self, table: Floats) -> Floats:
        """The table for the ordinary test, which is never asked about a column with gaps."""
        return np.where(self._has_gaps, 0.0, table)


class IncompleteZ(Incomplete):
    """Fisher's z, or with `ranks` Spearman's, on the complete rows of each query. The evidence is -log p.

    >>> rows = [[1, 2], [2, 1], [3, 4], [4, 3], [5, 6], [6, 5]]
    >>> gaps = IncompleteZ([*rows, [9, np.nan]], "ab").ask("a", "b")
    >>> round(gaps.p, 9) == round(FisherZ(np.corrcoef(rows, rowvar=False), 6, "ab").ask("a", "b").p, 9)
    True
    """

    statistic_name = "z"

    def __init__(self, values: ArrayLike, names: Iterable[str], *, ranks: bool = False) -> None:
        table, names = named_table(values, names, gaps=True)
        super().__init__(table, names)
        whole, self._ranks = self._without_gaps(table), ranks
        self._plain = Spearman(whole, names) if ranks else FisherZ(pearson(whole), self.n, names)
        self.name, self.spread = self._plain.name, self._plain.spread
        self._columns: np.ndarray  # one row a variable: each value's place among the distinct values, or the value
        if ranks:
            self._columns = np.stack([level_codes(np.ascontiguousarray(column))[0] for column in table.T])
        else:
            self._columns = np.ascontiguousarray(np.nan_to_num(rescaled(table)).T)

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return normal_strength(np.abs(self.statistics(u, v, given)))

    def statistics(self, u: Ints, v: Ints, given: Ints) -> Floats:
        z = np.full(len(u), np.nan)
        if given.shape[1] <= self.max_size:
            gaps = self._has_gaps[u] | self._has_gaps[v] | self._has_gaps[given].any(axis=1)
            z[~gaps] = self._plain.statistics(u[~gaps], v[~gaps], given[~gaps])
            queries, back = distinct_queries(u[gaps], v[gaps], given[gaps])
            parts = pieces(len(queries), queries.shape[1] ** 2, 64 * CACHE)
            z[gaps] = np.concatenate([np.empty(0), *(self._z(queries[part]) for part in parts)])[back]
        return z

    def _seconds_with_gaps(self, size: int) -> float:
        return 1e-6 + self.n * sqrt(size + 2) * (1.1e-8 if self._ranks else 3.5e-9)

    def _z(self, queries: Ints) -> Floats:
        """Queries on the same variables, in whatever roles, share their rows and one matrix."""
        size, width = queries.shape[1] - 2, queries.shape[1]
        sets, set_of = distinct(np.sort(queries, axis=1))
        matrices, rows = np.empty((len(sets), width, width)), np.empty(len(sets))
        for part in pieces(len(sets), width * self.n, CACHE):
            matrices[part], rows[part] = self._correlations(sets[part])
        axes = queries.argsort(axis=1).argsort(axis=1)
        r = partial_block(matrices[set_of[:, None, None], axes[:, :, None], axes[:, None, :]], size, 1)[:, 0, 0]
        spare = rows[set_of] - size - 3
        r = np.clip(possible(r) if self._ranks else r, -LARGEST_R, LARGEST_R)
        return np.sqrt(np.where(spare > 0, spare, np.nan)) * np.arctanh(r) / self.spread

    def _correlations(self, sets: Ints) -> tuple[Floats, Floats]:
        """Each set's correlation matrix on its complete rows, and the number of those rows."""
        weights = self._present[sets].all(axis=1, keepdims=True).astype(float)
        rows, x = weights.sum(axis=2, keepdims=True), self._columns[sets]
        if self._ranks:
            slots = x + self.n * np.arange(sets.size).reshape(*sets.shape, 1)
            counts = np.bincount(slots.ravel(), np.broadcast_to(weights, x.shape).ravel(), minlength=x.size)
            x = mean_ranks(counts.reshape(x.shape).astype(float, copy=False)).take(slots) - (rows + 1) / 2
        else:
            x -= self._columns[sets, weights.argmax(axis=2)][:, :, None]  # a constant becomes exactly 0
            x -= x @ weights.transpose(0, 2, 1) / np.maximum(rows, 1)
        x *= weights
        matrices = to_correlation(x @ x.transpose(0, 2, 1))
        return from_rho(matrices) if self._ranks else matrices, rows.ravel()


class IncompleteMixed(Incomplete, ChiSquareTest):
    """The mixed test on the complete rows of each query, with the levels that occur in those rows."""

    name, statistic_name = Mixed.name, Mixed.statistic_name
    _plain: ChiSquareTest
    _kind: type[Mixed | Nonlinear] = Mixed

    def __init__(self, values: ArrayLike, names: Iterable[str], categorical: Iterable[str] = ()) -> None:
        table, names = named_table(values, names, gaps=True)
        super().__init__(table, names)
        self._columns, self._is_category = np.ascontiguousarray(table.T), marked(names, categorical)
        self._widths = coded_widths(table, self._is_category)
        check_width(names, self._widths)
        self._plain = self._mixed(self._without_gaps(table), np.arange(len(names)))

    def chi_square(self, u: Ints, v: Ints, given: Ints) -> tuple[Floats, Floats]:
        queries, back = distinct_queries(u, v, given)
        results = np.zeros((2, len(queries)))
        gaps = np.sort((queries + 1) * self._has_gaps[queries], axis=1)
        for same in groups(gaps):
            asked = queries[same]
            if not gaps[same[0]].any():
                results[:, same] = self._plain.chi_square(asked[:, -2], asked[:, -1], asked[:, :-2])
            elif len(rows := np.flatnonzero(self._present[asked[0]].all(axis=0))):
                for part in pieces(len(same), 1, QUERIES_A_MATRIX):
                    variables, local = np.unique(asked[part], return_inverse=True)
                    test = self._mixed(self._columns[variables].take(rows, axis=1).T, variables)
                    results[:, same[part]] = test.chi_square(local[:, -2], local[:, -1], local[:, :-2])
        return results[0, back], results[1, back]

    def _seconds_with_gaps(self, size: int) -> float:
        # The fewer columns have gaps, the more queries share their rows and so one matrix.
        sharing = 1 / sqrt(max(float(self._has_gaps.mean()), 0.01))
        matrix = 7e-4 + 2e-8 * self.n * (size + 2) * float(self._widths.mean())
        return wilks_seconds(self._widths, size) + matrix / (size + 2) / sharing

    def _mixed(self, table: Floats, variables: Ints) -> ChiSquareTest:
        categorical = [self.names[place] for place in variables[self._is_category[variables]]]
        return self._kind(table, [self.names[place] for place in variables], categorical)


class IncompleteNonlinear(IncompleteMixed):
    """The nonlinear test on the complete rows of each query, with their own ranks."""

    name, _kind = Nonlinear.name, Nonlinear

    def _seconds_with_gaps(self, size: int) -> float:
        return 8 * super()._seconds_with_gaps(size)
