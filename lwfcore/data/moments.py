"""Correlations and skewness that don't depend on a column's units or offset, in memory that follows the table's."""

from collections.abc import Iterator

import numpy as np

from lwfcore.data.cells.arrays import Bools, Floats

_BLOCK_CELLS = 15_000
"""Few enough to stay in the cache, and to need no fresh pages of memory."""
_SAFE_SIZE = 1e100
_ENOUGH_ROWS = 4_000


def rescale_extremes(values: Floats, low: Floats, high: Floats) -> None:
    """Bring columns of an extreme size near 1, in place. A power of two changes none of their digits."""
    size = np.maximum(np.abs(low), np.abs(high))
    for position in np.flatnonzero((size > _SAFE_SIZE) | ((size < 1 / _SAFE_SIZE) & (size > 0))):
        exponent = -int(np.frexp(size[position])[1])
        values[:, position] = np.ldexp(values[:, position], exponent)
        low[position], high[position] = np.ldexp([low[position], high[position]], exponent)


def is_constant(low: Floats, high: Floats) -> Bools:
    """Whether columns vary by no more than the last bits of a float, as 0.3 and 0.1 + 0.2 do."""
    return ~(high - low > 4e-16 * np.maximum(np.abs(low), np.abs(high)))


def varies(values: Floats) -> Bools:
    """Which columns have two values or more, gaps aside."""
    return ~is_constant(np.fmin.reduce(values, axis=0), np.fmax.reduce(values, axis=0))


def moments(values: Floats) -> tuple[Floats, Floats]:
    """Pearson's matrix and each column's skewness, for columns that are complete and not constant.

    >>> correlation, skewness = moments(np.array([[1.0, 9], [2, 7], [3, 5]]) + 1e9)
    >>> correlation.round(12).tolist(), skewness.round(12).tolist()
    ([[1.0, -1.0], [-1.0, 1.0]], [0.0, 0.0])
    """
    origin = values[0]
    blocks = list(_blocks(values))
    shift = None if len(blocks) == 1 else sum((block - origin).sum(axis=0) for block in blocks) / len(values)
    products, cubes = None, np.zeros(values.shape[1])
    for block in blocks:
        centred = block - origin  # exact under a large offset, which a mean is not
        centred -= centred.mean(axis=0) if shift is None else shift
        part = centred.T @ centred
        products = part if products is None else np.add(products, part, out=products)
        cubes += np.einsum("ij,ij,ij->j", centred, centred, centred)
    assert products is not None
    scale = 1 / np.sqrt(np.maximum(products.diagonal(), 1e-300))
    products *= scale
    products *= scale[:, None]
    np.fill_diagonal(products, 1)
    return products, cubes * scale * scale * scale * len(values) ** 0.5


def pairwise_moments(values: Floats) -> tuple[Floats, Floats]:
    """Like `moments` for columns with gaps, each pair on the rows that it shares; in single precision, for memory."""
    p = values.shape[1]
    mean, scale, skewness = np.empty((3, p))
    for position, column in enumerate(values.T):
        known = column[~np.isnan(column)]
        known = known if len(known) else np.zeros(1)
        mean[position] = known.mean()
        centred = known - mean[position]
        scale[position] = 1 / max(centred.std(), 1e-150)
        centred *= scale[position]
        skewness[position] = (centred * centred * centred).mean()
    rows, sums, squares, products = (np.zeros((p, p), np.float32) for _ in range(4))
    for block in _blocks(values):
        present = (~np.isnan(block)).astype(np.float32)
        scores = np.nan_to_num((block - mean) * scale).astype(np.float32)
        rows += present.T @ present
        sums += scores.T @ present
        squares += (scores * scores).T @ present
        products += scores.T @ scores
    sums /= np.sqrt(np.maximum(rows, 1, out=rows), out=rows)
    products -= sums * sums.T
    squares -= sums * sums
    deviations = np.sqrt(np.maximum(squares, 1e-12, out=squares), out=squares)
    products /= deviations * deviations.T
    return products, skewness  # type: ignore[return-value]


def some_rows(values: Floats) -> Floats:
    """Enough rows to see a strong relation in, and always the same ones."""
    if len(values) <= _ENOUGH_ROWS:
        return values
    return values[np.sort(np.random.default_rng(0).choice(len(values), _ENOUGH_ROWS, replace=False))]


def standard_scores(column: Floats) -> Floats:
    """A complete column with mean 0 and, unless it is constant, variance 1."""
    centred = column - column[0]
    centred -= centred.mean()
    return centred / (centred.std() or 1)


def resolution(column: Floats) -> tuple[float, float]:
    """The step to which a column may have been rounded, and a measure of its spread that outliers don't move."""
    levels = np.unique(column)
    if len(levels) < 2:
        return 0.0, 0.0
    quarter = len(levels) // 4
    return float(np.diff(levels).min()), float(levels[-1 - quarter] - levels[quarter])


def _blocks(values: Floats) -> Iterator[Floats]:
    step = max(_BLOCK_CELLS // values.shape[1], min(4 * values.shape[1], 2_000))
    return (values[start : start + step] for start in range(0, len(values), step))
