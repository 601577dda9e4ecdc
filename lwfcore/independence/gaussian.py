"""Fisher's z on partial correlations."""

from collections.abc import Iterable, Sequence
from math import log, sqrt, tanh

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri

from lwfcore.errors import DataError
from lwfcore.independence.base import Bools, Floats, IndependenceTest, Ints

LARGEST_R = 1 - 1e-7
SINGULAR = 1e-10
"""A variable with less than this share of its variance left counts as determined by the conditioning set."""
LEAST_ROWS = 4


class FisherZ(IndependenceTest):
    """z = sqrt(n - |S| - 3) atanh(r), two-sided, from a correlation or covariance matrix and its n.

    The evidence is |r|, so that a whole batch is decided by one threshold and needs no p-values.

    >>> test = FisherZ([[1, 0.5, 0.25], [0.5, 1, 0.5], [0.25, 0.5, 1]], n=100, names="abc")
    >>> test.ask("a", "c").independent, test.ask("a", "c", ["b"]).independent
    (False, True)
    """

    name = "fisher-z"
    statistic_name = "z"
    n: int

    def __init__(self, matrix: ArrayLike, n: int, names: Iterable[str]) -> None:
        super().__init__(names)
        covariance = np.asarray(matrix, dtype=float)
        if covariance.shape != (len(self.names), len(self.names)):
            raise DataError(f"The matrix needs one row and one column for each of the {len(self.names)} names.")
        if n < LEAST_ROWS:
            raise DataError(f"Fisher's z needs at least {LEAST_ROWS} rows, and there are {n}.")
        variance = covariance.diagonal()
        if not (variance > 0).all():
            raise DataError(f"{self.names[int(np.argmin(variance > 0))]} has no variance, so it can't be tested.")
        scale = 1 / np.sqrt(variance)
        self.correlation = np.ascontiguousarray(covariance * scale)
        self.correlation *= scale[:, None]
        self.n, self.max_size = int(n), n - LEAST_ROWS

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return self._magnitude(u, v, list(given.T))

    def evidence(self, u: Ints, v: Ints, given: Sequence[Ints], where: Bools) -> Floats:
        return self._magnitude(u, v, given)

    def cutoff(self, alpha: float, size: int) -> float:
        r = tanh(-ndtri(alpha / 2) / self._root(size))
        return r if r < LARGEST_R else np.inf  # r is clamped, so no r exceeds such a threshold

    def strength(self, evidence: Floats, size: int) -> Floats:
        return -log(2) - log_ndtr(-self._z(evidence, size))

    def statistics(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return self._z(partial_correlation(self.correlation, u, v, list(given.T)), given.shape[1])

    def seconds_per_query(self, size: int) -> float:
        return 1e-9 * (8 + 5 * size + size**2)

    def seconds_per_batch(self, size: int) -> float:
        return 2e-6 * (size + 3) ** 2 + 4e-7 * size**3

    def _magnitude(self, u: Ints, v: Ints, given: Sequence[Ints]) -> Floats:
        r = partial_correlation(self.correlation, u, v, given)
        return np.abs(r, out=r) if len(given) <= self.max_size else np.full_like(r, np.nan)

    def _root(self, size: int) -> float:
        return sqrt(max(self.n - size - 3, 1))

    def _z(self, r: Floats, size: int) -> Floats:
        return self._root(size) * np.arctanh(np.clip(r, -LARGEST_R, LARGEST_R))


def partial_correlation(correlation: Floats, u: Ints, v: Ints, given: Sequence[Ints]) -> Floats:
    """The correlation of u and v given S, for index arrays that broadcast together; NaN where S makes it singular.

    This is a Cholesky factorisation written out entry by entry, with an array in place of each number. Entries that
    involve only S and u stay as small as those arrays, so their work is shared by every v. For |S| <= 1 it comes down
    to the usual closed forms.
    """
    flat, p = correlation.ravel(), len(correlation)
    factor: list[tuple[Ints, list[Floats], Floats]] = []  # each member of S: offset, loadings, 1 / its own deviation

    def project(x: Ints) -> tuple[list[Floats], Floats]:
        loadings: list[Floats] = []
        variance: Floats = np.ones(())
        for offset, earlier, scale in factor:
            loading = _minus_products(flat.take(offset + x), earlier, loadings)
            loadings.append(loading * scale if earlier else loading)
            variance = variance - loadings[-1] * loadings[-1]
        return loadings, 1 / np.sqrt(np.where(variance > SINGULAR, variance, np.nan))

    for member in given:
        factor.append((np.multiply(member, p, dtype=np.intp), *project(member)))
    (on_u, scale_u), (on_v, scale_v) = project(u), project(v)
    r = _minus_products(flat.take(np.multiply(u, p, dtype=np.intp) + v), on_u, on_v)
    if given:
        r *= scale_u
        r *= scale_v
    return r


def correlations_given_the_rest(correlation: Floats) -> Floats:
    """The correlation of each pair given all other variables, from one inverse; all NaN if the matrix is singular.

    >>> correlations_given_the_rest(np.array([[1, 0.5, 0.25], [0.5, 1, 0.5], [0.25, 0.5, 1]]))[0, 1:].round(3) + 0
    array([0.447, 0.   ])
    """
    try:
        root = np.linalg.inv(np.linalg.cholesky(correlation))
    except np.linalg.LinAlgError:
        return np.full_like(correlation, np.nan)
    precision = root.T @ root
    if not precision.diagonal().max() < 1 / SINGULAR:
        return np.full_like(correlation, np.nan)
    scale = 1 / np.sqrt(precision.diagonal())
    precision *= scale
    precision *= -scale[:, None]
    return precision


def _minus_products(start: Floats, left: Sequence[Floats], right: Sequence[Floats]) -> Floats:
    for a, b in zip(left, right, strict=True):
        start = start - a * b
    return start
