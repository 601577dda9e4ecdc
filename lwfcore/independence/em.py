"""Correlations from every row of a table with gaps, and how much the gaps leave them in doubt.

EM (Dempster, Laird and Rubin 1977) gives the estimate. Data augmentation (Tanner and Wong 1987) then fills the gaps at
random several times, and the scatter of those tables' correlations is the variance that the gaps add (Rubin 1987).
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.batches import groups, pieces
from lwfcore.independence.columns import rescaled, to_correlation
from lwfcore.independence.mixed import coded_widths, one_hot

DRAWS = 20
LEAST_STEPS, MOST_STEPS = 60, 400
"""Passes over the table. Half of them at most go to EM, and the rest to the draws."""
SECONDS = 20.0
"""The most work, by a fixed model of its cost."""
MOST_CODED = 1000
"""The draws then take 160 MB."""
SETTLED = 0.02
"""EM stops once no covariance moves by this many standard errors."""


class Estimate(NamedTuple):
    """The correlations of the coded columns; those of each filled table; and each variable's number of columns."""

    correlation: Floats
    draws: Floats
    widths: Ints
    n: int

    @property
    def effective_rows(self) -> int:
        """How many complete rows would tell as much about the column that is worst off, over all its correlations."""
        known = np.nan_to_num(self.correlation)
        scatter = sum(np.nan_to_num(draw - known) ** 2 for draw in self.draws) / len(self.draws)
        added = scatter / np.maximum(1 - known**2, 0.01) ** 2  # on the scale of Fisher's z
        return round(1 / (1 / self.n + added.sum(axis=1).max() / (len(known) - 1)))


def affordable_steps(table: Floats, is_category: Bools) -> int:
    """How many passes the work limit allows, or 0 if that is too few."""
    widths, gaps = coded_widths(table, is_category), np.isnan(table)
    if (width := int(widths.sum())) > MOST_CODED:
        return 0
    lacking = np.einsum("ij,j->i", gaps, widths.astype(float))
    example = np.unique(_patterns(gaps), return_index=True)[1]
    rows = np.count_nonzero(lacking) * (2e-7 + 2.5e-8 * width + 2e-10 * width**2) + 4e-9 * (lacking**2).sum()
    patterns = (1e-6 + 4e-8 * lacking[example] ** 2 + 2e-10 * lacking[example] ** 3).sum()
    steps = min(MOST_STEPS, int(SECONDS / (rows + patterns + 3e-10 * width**3)))
    return steps if steps >= LEAST_STEPS else 0


def estimate(table: Floats, is_category: Bools) -> Estimate:
    """The estimate for a table that has `affordable_steps`. It doesn't depend on the columns' order, names or units.

    >>> x = np.arange(40.0)
    >>> table = np.column_stack([x, np.where(x < 20, x + 4 * (-1) ** x, np.nan)])
    >>> print(np.corrcoef(table[:20].T)[0, 1].round(1), estimate(table, np.zeros(2, bool)).correlation[0, 1].round(1))
    0.8 0.9
    """
    blocks = [one_hot(x) if category else x[:, None] for x, category in zip(table.T, is_category, strict=True)]
    coded, steps = _standardised(np.hstack(blocks)), affordable_steps(table, is_category) or LEAST_STEPS
    # The random draws go by position, so the data alone must decide each column's place and sign.
    key = np.random.default_rng(0).normal(size=len(coded)) @ np.nan_to_num(coded)
    order, sign = np.argsort(np.abs(key), kind="stable"), np.where(key < 0, -1.0, 1.0)
    varies = np.count_nonzero(np.nan_to_num(coded), axis=0) > 0
    order = order[varies[order]]
    matrices = np.full((DRAWS + 1, len(key), len(key)), np.nan)  # a constant column stays NaN, and so untestable
    if len(order):
        for matrix, found in zip(matrices, _Model((coded * sign)[:, order]).covariances(steps), strict=True):
            matrix[np.ix_(order, order)] = to_correlation(found) * np.outer(sign[order], sign[order])
    matrices[:, np.arange(len(key)), np.arange(len(key))] = np.where(varies, 1, np.nan)
    return Estimate(matrices[0], matrices[1:], np.array([block.shape[1] for block in blocks]), len(table))


def _standardised(table: Floats) -> Floats:
    table, known = rescaled(table), np.maximum(1, np.count_nonzero(~np.isnan(table), axis=0))
    table -= np.nan_to_num(np.fmin.reduce(table, axis=0))  # a constant becomes exactly 0
    table -= np.nansum(table, axis=0) / known
    deviation = np.sqrt(np.nansum(table * table, axis=0) / known)
    return table / np.where(deviation > 0, deviation, 1)


def _patterns(gaps: Bools) -> np.ndarray:
    """One comparable value for each row's pattern of gaps."""
    packed = np.ascontiguousarray(np.packbits(gaps, axis=1))
    return packed.view(f"V{packed.shape[1]}")[:, 0]


class _Model:
    """A normal model of standardised columns. Complete rows are summed once, and the others visited at each step."""

    def __init__(self, table: Floats) -> None:
        gaps, (self.n, self.width) = np.isnan(table), table.shape
        lacking = gaps.sum(axis=1)
        whole = table[lacking == 0]
        self.sums, self.products = whole.sum(axis=0), whole.T @ whole
        self.prior = max(1.0, self.width**2 / self.n)
        """The gaps are filled as if there were this many more rows of unrelated columns, lest a wide table overfit."""
        self.batches = []  # of rows with equally many gaps: values, each pattern's columns, and each row's pattern
        for alike in groups(lacking[:, None]):
            if size := int(lacking[alike[0]]):
                for rows in (alike[part] for part in pieces(len(alike), size**2 + self.width, 1 << 20)):
                    _, example, pattern = np.unique(_patterns(gaps[rows]), return_index=True, return_inverse=True)
                    columns = np.nonzero(gaps[rows[example]])[1].reshape(-1, size)
                    self.batches.append((table[rows], columns, pattern))

    def covariances(self, steps: int) -> Iterator[Floats]:
        """EM's estimate, and then that of each filled table."""
        mean, covariance, taken, moved = np.zeros(self.width), np.eye(self.width), 0, np.inf
        while taken < min(steps // 2, steps - 2 * DRAWS) and moved > SETTLED / self.n**0.5:
            last, taken = covariance, taken + 1
            mean, covariance = self._fill(mean, self._precision(covariance))
            moved = np.abs(covariance - last).max()
        yield covariance.copy()
        # The chain forgets at the rate at which EM settles.
        rng, apart = np.random.default_rng(0), max(2, min(taken // 4, (steps - taken) // DRAWS))
        for _ in range(DRAWS):
            for _ in range(apart):
                root = self._drawn_root(covariance, rng)
                centre = mean + np.linalg.solve(root.T, rng.normal(size=self.width)) / self.n**0.5
                mean, covariance = self._fill(centre, root @ root.T, (rng, root))
            yield covariance.copy()

    def _precision(self, covariance: Floats) -> Floats:
        return np.linalg.inv((self.n * covariance + self.prior * np.eye(self.width)) / (self.n + self.prior))

    def _drawn_root(self, covariance: Floats, rng: np.random.Generator) -> Floats:
        """A root of a precision matrix from its Wishart posterior, by Bartlett's decomposition."""
        df = self.n + self.prior
        factor = np.tril(rng.normal(size=covariance.shape), -1)
        np.fill_diagonal(factor, np.sqrt(rng.chisquare(df - np.arange(self.width))))
        return np.linalg.cholesky(self._precision(covariance)) @ factor / df**0.5

    def _fill(
        self, mean: Floats, precision: Floats, noise: tuple[np.random.Generator, Floats] | None = None
    ) -> tuple[Floats, Floats]:
        """The mean and covariance with the gaps filled: in expectation, or with `noise` at random.

        With K the precision and d a row's deviations, 0 in its gaps m, those are Normal(-K[m, m]⁻¹ (Kd)[m], K[m, m]⁻¹).
        """
        sums, products = self.sums.copy(), self.products.copy()
        for values, columns, pattern in self.batches:
            cells, gaps = (
                (columns[:, :, None], columns[:, None, :]),
                (np.arange(len(values))[:, None], columns[pattern]),
            )
            variance, filled = np.linalg.inv(precision[cells]), values - mean
            filled[gaps] = 0
            pull = filled @ precision
            if noise is None:
                np.add.at(products, cells, variance * np.bincount(pattern)[:, None, None])
            else:
                pull += noise[0].standard_normal(pull.shape) @ noise[1].T
            filled[gaps] = -np.einsum("rij,rj->ri", variance[pattern], pull[gaps])
            filled += mean
            sums += filled.sum(axis=0)
            products += filled.T @ filled
        return sums / self.n, products / self.n - np.outer(sums, sums) / self.n**2
