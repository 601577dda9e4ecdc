"""Find sets of columns that determine one another, such as a total and its parts."""

from collections.abc import Iterator, Sequence

import numpy as np

from lwfcore.data.cells.arrays import Floats
from lwfcore.data.moments import resolution, standard_scores

SPARE_ROWS = 5
"""With fewer rows than this beyond the number of columns, any columns nearly determine one another."""
_SUSPECT = 2e-3
_DETERMINED = 1e-6
_MOST_SUSPECTS = 50


def dependent_sets(values: Floats, correlation: Floats, order: Sequence[int]) -> list[list[int]]:
    """Sets among the columns in `order` in which one is a linear function of the rest, up to rounding."""
    if len(order) < 2 or len(values) < len(order) + SPARE_ROWS:
        return []
    matrix = correlation.take(order, axis=0).take(order, axis=1)
    try:
        if np.linalg.cholesky(matrix).diagonal().min() ** 2 > _SUSPECT:
            return []
    except np.linalg.LinAlgError:
        pass  # singular, so there is such a set to find
    may_be_rounded = len(values) >= 2 * len(order) + 20
    suspects = ([order[member] for member in members] for members in _suspects(matrix))
    return [members for members in suspects if _determined(values, members, may_be_rounded)]


def _suspects(matrix: Floats) -> Iterator[list[int]]:
    """Cholesky's factorisation, giving each column that has almost no variance left after those that explain it."""
    from scipy.linalg import solve_triangular

    factor, found = np.zeros_like(matrix), 0
    basis: list[int] = []
    for j in range(len(matrix)):
        size = len(basis)
        rest = matrix[j, j:] - factor[j:, :size] @ factor[j, :size]
        if rest[0] < _SUSPECT:
            weights = solve_triangular(factor[:, :size][basis], factor[j, :size], lower=True, trans="T")
            matter = np.abs(weights) > max(1e-6, 3 * abs(rest[0]) ** 0.5)
            yield [*np.array(basis)[matter].tolist(), j]
            if (found := found + 1) == _MOST_SUSPECTS:
                return
        if rest[0] > _DETERMINED:
            factor[j:, size] = rest / rest[0] ** 0.5
            basis.append(j)


def _determined(values: Floats, members: list[int], may_be_rounded: bool) -> bool:
    """Whether the last member follows from the others in the rows themselves, and not just through an outlier."""
    if len(members) < 2:
        return False
    step = max(len(values) * len(members) // 2_000_000, 1) if len(values) > 10 * len(members) else 1
    scores = np.column_stack([standard_scores(values[::step, member]) for member in members])
    parts, total = scores[:, :-1], scores[:, -1]
    weights = np.linalg.lstsq(parts.T @ parts, parts.T @ total)[0]
    left_over = float(np.var(total - parts @ weights))
    spread = resolution(total)[1]
    if left_over <= _DETERMINED * spread**2:
        return True
    steps = np.array([resolution(column)[0] for column in scores.T]) * [*weights, 1]
    fine = left_over < _SUSPECT * spread**2 and np.abs(steps).max() < 0.2
    return bool(may_be_rounded and fine and left_over <= 1.5 * (steps @ steps) / 12)
