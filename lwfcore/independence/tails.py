"""Tests whose statistic is referred to a chi-square distribution, with a tail that never underflows."""

from abc import abstractmethod

import numpy as np
from scipy.special import chdtrc, gammaln

from lwfcore.independence.base import Floats, IndependenceTest, Ints

SMALLEST_P = 1e-280
TERMS = 12
"""Where p is that small, this many terms of the continued fraction reach the last digit."""


class ChiSquareTest(IndependenceTest):
    """A test that gives each query a statistic and its degrees of freedom. The evidence is -log p."""

    @abstractmethod
    def chi_square(self, u: Ints, v: Ints, given: Ints) -> tuple[Floats, Floats]:
        """Each query's statistic and degrees of freedom. An untestable query has no degrees of freedom."""

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return chi_square_strength(*self.chi_square(u, v, given))

    def statistics(self, u: Ints, v: Ints, given: Ints) -> Floats:
        statistic, df = self.chi_square(u, v, given)
        return np.where(df > 0, statistic, np.nan)


def chi_square_strength(statistic: Floats, df: Floats) -> Floats:
    """-log P(χ² >= statistic), or NaN where there are no degrees of freedom.

    >>> chi_square_strength(np.array([3.0, 1e5, 3.0]), np.array([2.0, 2.0, 0.0])).round(6).tolist()
    [1.5, 50000.0, nan]
    """
    p = chdtrc(np.where(df > 0, df, np.nan), statistic)
    strength = np.abs(np.log(np.maximum(p, SMALLEST_P)))
    far = p < SMALLEST_P
    if far.any():
        strength[far] = _far_tail(df[far] / 2, statistic[far] / 2)
    return strength


def _far_tail(a: Floats, x: Floats) -> Floats:
    """-log Q(a, x) for x well above a, by Legendre's continued fraction for the incomplete gamma function."""
    rest = np.zeros_like(x)
    for k in range(TERMS, 0, -1):
        rest = k * (a - k) / (x - a + 2 * k + 1 + rest)
    return x - a * np.log(x) + gammaln(a) + np.log(x - a + 1 + rest)
