"""Fisher's z on partial correlations."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf, sqrt, tanh
from numbers import Real
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.errors import DataError
from lwfcore.graph.names import Name
from lwfcore.independence.base import Bools, Floats, IndependenceTest, Ints
from lwfcore.independence.columns import find_names
from lwfcore.independence.tails import normal_strength
from lwfcore.phrases import shorten

LARGEST_R = 1 - 1e-7
ASYMMETRY = 1e-6
SINGULAR = 1e-10
"""A variable with less than this share of its variance left counts as determined by the conditioning set."""


class FisherZ(IndependenceTest):
    """z = sqrt(n - |S| - 3) atanh(r), two-sided, where r is the partial correlation of u and v given S.

    The evidence is |r|, so that a whole batch is decided by one threshold and needs no p-values.

    Args:
        matrix: A correlation or covariance matrix. A DataFrame is read by its labels.
        n: The number of rows that the matrix came from, at least 4.
        names: The variables. By default, a DataFrame's labels.

    Attributes:
        correlation: The correlation matrix, in the order of `names`.

    Raises:
        DataError: If n is too small, the names are missing or don't fit the matrix, the matrix is not square and
            symmetric, or a variable has no variance.

    >>> test = FisherZ([[1, 0.5, 0.25], [0.5, 1, 0.5], [0.25, 0.5, 1]], n=100, names="abc")
    >>> test.ask("a", "c").independent, test.ask("a", "c", ["b"]).independent
    (False, True)
    """

    name = "fisher-z"
    statistic_name = "z"
    threaded = True
    n: int

    def __init__(self, matrix: ArrayLike, n: int, names: Iterable[Name] | None = None) -> None:
        covariance, names = _named_matrix(matrix, names)
        super().__init__(names)
        if not (isinstance(n, Real) and LEAST_ROWS <= n < inf):
            raise DataError(f"Fisher's z needs at least {LEAST_ROWS} rows, and n is {shorten(repr(n))}.")
        scale = 1 / np.sqrt(covariance.diagonal())
        self.correlation: Floats = np.ascontiguousarray(covariance * scale)
        self.correlation *= scale[:, None]
        _check_symmetric(self.correlation, self.names)
        self.n, self.max_size = int(n), n - LEAST_ROWS

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return self._magnitude(u, v, list(given.T))

    def evidence(self, u: Ints, v: Ints, given: Sequence[Ints], where: Bools) -> Floats:
        return self._magnitude(u, v, given)

    def evidence_along(self, v: Ints, given: Ints, u: Ints, w: Ints, where: Bools) -> Floats:
        if given.shape[1] >= self.max_size or len(u) < len(self.names):
            return super().evidence_along(v, given, u, w, where)
        r = _correlations_along(self.correlation, v, given, u, w)
        np.abs(r, out=r)
        if (impossible := (r > 1) & where).any():  # an indefinite matrix, on which a subclass may have its own rule
            row, edge = np.nonzero(impossible)
            r[impossible] = self.evidence_of_rows(u[edge], v[row], np.column_stack([given[row], w[edge]]))
        return r

    def cutoff(self, alpha: float, size: int) -> float:
        r = tanh(-NormalDist().inv_cdf(alpha / 2) / self._root(size)) if 0 < alpha / 2 < 1 else 1.0
        return r if r < LARGEST_R else np.inf  # r is clamped, so no r exceeds such a threshold

    def strength(self, evidence: Floats, size: int) -> Floats:
        return normal_strength(self._z(evidence, size))

    def statistics(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return self._z(self._r(u, v, list(given.T)), given.shape[1])

    def coded(self) -> tuple[Floats, Ints]:
        return self.correlation, np.ones(len(self.names), dtype=np.intp)

    def seconds_per_query(self, size: int) -> float:
        return 1e-9 * (8 + 5 * size + size**2)

    def seconds_per_batch(self, size: int) -> float:
        return 2e-6 * (size + 3) ** 2 + 4e-7 * size**3

    def _r(self, u: Ints, v: Ints, given: Sequence[Ints]) -> Floats:
        return partial_correlation(self.correlation, u, v, given)

    def _magnitude(self, u: Ints, v: Ints, given: Sequence[Ints]) -> Floats:
        r = self._r(u, v, given)
        return np.abs(r, out=r) if len(given) <= self.max_size else np.full_like(r, np.nan)

    def _root(self, size: int) -> float:
        return sqrt(max(self.n - size - 3, 1)) / self.spread

    def _z(self, r: Floats, size: int) -> Floats:
        return self._root(size) * np.arctanh(np.maximum(np.minimum(r, LARGEST_R), -LARGEST_R))


def partial_correlation(correlation: Floats, u: Ints, v: Ints, given: Sequence[Ints]) -> Floats:
    """The correlation of u and v given S, for index arrays that broadcast together; NaN where S makes it singular.

    This is a Cholesky factorisation written out entry by entry, with an array in place of each number. Entries that
    involve only S and u stay as small as those arrays, so their work is shared by every v. For |S| <= 1 it comes down
    to the usual closed forms.
    """
    if not given:
        return _entries(correlation, u, v)
    factor = _Factor(correlation, given)
    (on_u, left_u), (on_v, left_v) = factor.project(u), factor.project(v)
    r = _minus_products(_entries(correlation, u, v), on_u, on_v)
    r /= _deviation(left_u)
    r /= _deviation(left_v)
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


def _named_matrix(matrix: Any, wanted: Iterable[Name] | None) -> tuple[Floats, tuple[str, ...]]:
    """A checked matrix with a row and a column for each name in turn, and the names."""
    if isinstance(matrix, pd.DataFrame) and matrix.shape[0] == matrix.shape[1]:
        rows, columns = matrix.axes
        if set(rows) != set(columns):  # an axis that is merely numbered takes the other's labels
            rows = columns if isinstance(rows, pd.RangeIndex) else rows
            columns = rows if isinstance(columns, pd.RangeIndex) else columns
        places, names = find_names(columns, wanted)
        matrix = matrix.iloc[find_names(rows, map(str, columns))[0]].iloc[places, places]
    else:
        names = find_names(getattr(matrix, "columns", None), wanted)[1]
    try:
        covariance = np.asarray(matrix, dtype=float)
    except (TypeError, ValueError):
        raise DataError("The matrix must be a full square of numbers; fill in both triangles.") from None
    if covariance.shape != (len(names), len(names)):
        raise DataError(f"The matrix needs one row and one column for each of the {len(names)} names.")
    if not (varies := covariance.diagonal() > 0).all():
        raise DataError(f"{shorten(str(names[int(varies.argmin())]))} has no variance, so it can't be tested.")
    return covariance, names


def _check_symmetric(correlation: Floats, names: Sequence[str]) -> None:
    """A product from each side clears nearly every matrix, in far less time than reading its transpose takes."""
    probe = np.sqrt(np.arange(2, len(names) + 2))
    if (np.abs(correlation @ probe - probe @ correlation) < ASYMMETRY).all():
        return
    uneven = ~np.isclose(correlation, correlation.T, rtol=0, atol=ASYMMETRY, equal_nan=True)
    if uneven.any():
        u, v = (shorten(str(names[place])) for place in divmod(int(uneven.argmax()), len(names)))
        raise DataError(f"The matrix is not symmetric at {u} and {v}; give both triangles the same values.")


class _Factor:
    """The Cholesky factor of the correlations among S."""

    def __init__(self, correlation: Floats, given: Iterable[Ints]) -> None:
        self.correlation = correlation
        self.rows: list[tuple[Ints, list[Floats], Floats | None]] = []
        for member in given:
            if self.rows:
                loadings, left = self.project(member)
                self.rows.append((member, loadings, 1 / _deviation(left)))
            else:
                self.rows.append((member, [], None))

    def project(self, x: Ints) -> tuple[list[Floats], Floats]:
        """x's loading on each member of S, and the variance that it has left."""
        loadings: list[Floats] = []
        for member, earlier, scale in self.rows:
            loadings.append(_minus_products(_entries(self.correlation, member, x), earlier, loadings))
            if scale is not None:
                loadings[-1] *= scale
        return loadings, _minus_products(np.ones(()), loadings, loadings)


def _correlations_along(correlation: Floats, v: Ints, given: Ints, u: Ints, w: Ints) -> Floats:
    """`partial_correlation` for the grid of `evidence_along`. Only the step that adds w is taken once for each edge."""
    factor, nodes = _Factor(correlation, given.T[:, :, None]), np.arange(len(correlation))
    loadings, left = factor.project(nodes)
    left = left if loadings else np.ones((1, len(nodes)))
    own = np.arange(len(v))[:, None], v[:, None]
    with_v = _minus_products(correlation[v], [loading[own] for loading in loadings], loadings)
    scale = 1 / _deviation(left.copy())
    v_on = with_v * scale
    v_deviation = _deviation((left[own] if loadings else 1) - v_on * v_on)

    def at(ends: Ints, *arrays: Floats) -> Iterator[Floats]:
        return (array.take(ends, axis=1) for array in arrays)

    u_on_w = _minus_products(correlation[u, w], at(u, *loadings), at(w, *loadings)) * scale.take(w, axis=1)
    r = _minus_products(with_v.take(u, axis=1), [u_on_w], at(w, v_on))
    deviations = v_deviation.take(w, axis=1)
    deviations *= _deviation(_minus_products(left.take(u, axis=1), [u_on_w], [u_on_w]))
    r /= deviations
    return r


def _entries(correlation: Floats, rows: Ints, columns: Ints) -> Floats:
    p = len(correlation)
    if columns.ndim == 1 < rows.ndim and rows.shape[-1] == 1 and 4 * len(columns) > p:  # copying whole rows is quicker
        return correlation[rows[..., 0]].take(columns, axis=-1)
    return correlation.take(np.multiply(rows, p, dtype=np.intp) + columns)


def _deviation(variance: Floats) -> Floats:
    """The root of a variance, in place; NaN where none is left."""
    np.copyto(variance, np.nan, where=variance <= SINGULAR)
    return np.sqrt(variance, out=variance)


def _minus_products(start: Floats, left: Iterable[Floats], right: Iterable[Floats]) -> Floats:
    for a, b in zip(left, right, strict=True):
        product = a * b
        fits = start.ndim == 0 or start.shape == product.shape
        start = np.subtract(start, product, out=product if fits else None)
    return start
