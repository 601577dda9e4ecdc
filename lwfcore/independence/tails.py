"""The tails of the normal and chi-square distributions as -log p, which never underflows."""

from abc import abstractmethod

import numpy as np

from lwfcore.independence.base import Floats, IndependenceTest, Ints
from lwfcore.independence.batches import slices

SMALLEST_P = 1e-280
TERMS = 12
"""Where p is that small, this many terms of the continued fraction reach the last digit."""
RATIO = [
    (np.array(p), np.array(q))  # NumPy adds these sooner than it adds floats
    for p, q in (
        (1.2533141391325655, 1.0),
        (24.440781275773816, 20.298806852196485),
        (227.9593173091512, 197.08130640557914),
        (1294.8544334666633, 1170.0943699975348),
        (4797.5513866828815, 4566.394560128642),
        (11567.216146672383, 11743.53938414051),
        (16866.75386739125, 18642.07239449136),
        (11636.753522749288, 14584.507702518038),
    )
]
"""The coefficients of P and Q in `normal_strength`, from z⁷ down: a minimax fit, to 3e-14 of -log p for all z."""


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


def normal_strength(z: Floats) -> Floats:
    """-log Pr(|Z| >= z) for z >= 0, as z² / 2 + log(1 + z P(z) / Q(z)). SciPy takes longer to import than a small run.

    >>> np.exp(-normal_strength(np.array([0, 1.959964]))).round(6).tolist()
    [1.0, 0.05]
    """
    flat, strength = z.ravel(), np.empty(z.size)
    for part in slices(z.size, 8192):  # which stay in the cache
        x = flat[part]
        above, below = RATIO[0][0] * x + RATIO[1][0], x + RATIO[1][1]
        for p, q in RATIO[2:]:
            above *= x
            above += p
            below *= x
            below += q
        np.add(np.log1p(x * above / below), 0.5 * x * x, out=strength[part])
    return strength.reshape(z.shape)


def chi_square_strength(statistic: Floats, df: Floats) -> Floats:
    """-log P(χ² >= statistic), or NaN where there are no degrees of freedom.

    >>> chi_square_strength(np.array([3.0, 1e5, 3.0]), np.array([2.0, 2.0, 0.0])).round(6).tolist()
    [1.5, 50000.0, nan]
    """
    from scipy.special import chdtrc, gammaln  # slow to import

    # SciPy's releases disagree outside the domain, so it is asked only within: a statistic may round to below zero.
    p = np.where(df > 0, chdtrc(np.where(df > 0, df, 1), np.maximum(statistic, 0)), np.nan)
    strength = np.abs(np.log(np.maximum(p, SMALLEST_P)))
    if (far := p < SMALLEST_P).any():  # by Legendre's continued fraction for the incomplete gamma function Q(a, x)
        a, x, rest = df[far] / 2, statistic[far] / 2, np.zeros(far.sum())
        for k in range(TERMS, 0, -1):
            rest = k * (a - k) / (x - a + 2 * k + 1 + rest)
        strength[far] = x - a * np.log(x) + gammaln(a) + np.log(x - a + 1 + rest)
    return strength
