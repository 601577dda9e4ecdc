"""Check that a square of numbers can be a correlation or covariance matrix."""

from collections.abc import Sequence

import numpy as np

from lwfcore.data.cells.arrays import Bools, Floats
from lwfcore.errors import DataError
from lwfcore.phrases import shorten

_TOLERANCE = 1e-6
"""On the scale of correlations."""


def completed(values: Floats, names: Sequence[str]) -> Floats:
    """The full matrix from one that may lack a triangle, or the ones on its diagonal.

    >>> completed(np.array([[4, np.nan], [1, 9]]), "ab").tolist()
    [[4.0, 1.0], [1.0, 9.0]]
    """

    def first(mask: Bools) -> tuple[int, int, str]:
        row, column = divmod(int(mask.argmax()), len(names))
        return row, column, f"{shorten(names[row])} and {shorten(names[column])}"

    full = np.where(np.isnan(values), values.T, values)
    if np.isnan(full.diagonal()).all() and not (np.abs(full) > 1).any():
        np.fill_diagonal(full, 1)
    if not (positive := full.diagonal() > 0).all():
        raise DataError(
            f"The matrix has no positive number on its diagonal for {shorten(names[int(positive.argmin())])}; "
            "give its variance or 1, or set the layout to rows."
        )
    if np.isnan(full).any():
        raise DataError(f"The matrix has no value for {first(np.isnan(full))[2]}; fill it in.")
    deviations = np.sqrt(full.diagonal())
    with np.errstate(over="ignore"):
        correlation = np.clip(full / deviations / deviations[:, None], -1e9, 1e9)
    if (uneven := np.abs(correlation - correlation.T) > _TOLERANCE).any():
        row, column, pair = first(uneven)
        raise DataError(
            f"The matrix is not symmetric, as it has both {full[row, column]:.8g} and {full[column, row]:.8g} for "
            f"{pair}; mend it, or set the layout to rows."
        )
    if (beyond := np.abs(correlation) > 1 + _TOLERANCE).any():
        raise DataError(
            f"The matrix is not positive semi-definite, as it makes the correlation of {first(beyond)[2]} "
            "larger than 1 in size; check that entry."
        )
    _check_definite(correlation)
    return np.where(np.tri(len(names), dtype=bool), full, full.T)


def _check_definite(correlation: Floats) -> None:
    np.fill_diagonal(correlation, 1 + _TOLERANCE)
    try:
        np.linalg.cholesky(correlation)
    except np.linalg.LinAlgError:
        raise DataError(
            "The matrix is not positive semi-definite, so no data can have it; check for a mistyped entry, "
            "too few decimals, or pairs computed from different rows."
        ) from None
