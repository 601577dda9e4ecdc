"""Prepare columns of numbers for a test, whatever their units and offsets."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lwfcore.errors import DataError
from lwfcore.graph.names import Name, as_name
from lwfcore.independence.base import Floats
from lwfcore.phrases import shorten


def find_names(labels: pd.Index | None, names: Iterable[Name] | None) -> tuple[list[int] | slice, tuple[str, ...]]:
    """Where the names are among a DataFrame's labels, if there is one, and the names, which default to the labels.

    Names that are all labels pick their columns. Names that have nothing to do with the labels go by position.
    """
    if labels is None and names is None:
        raise DataError("Only a DataFrame names its own variables; give `names`.")
    own = () if labels is None else tuple(map(str, labels))
    wanted, place = own if names is None else tuple(map(as_name, names)), {name: i for i, name in enumerate(own)}
    unknown = [name for name in wanted if name not in place]
    if wanted == own or len(unknown) == len(wanted) or (unknown and isinstance(labels, pd.RangeIndex)):
        return slice(None), wanted
    if unknown or len(place) < len(own):
        fault = f"has only some of the names, and lacks {shorten(str(unknown[0]))}" if unknown else "repeats a label"
        raise DataError(f"The DataFrame {fault}; relabel it, or give its .to_numpy() to go by position.")
    return [place[name] for name in wanted], wanted


def named_table(values: Any, names: Iterable[Name] | None, *, gaps: bool) -> tuple[Floats, tuple[str, ...]]:
    """A checked table with a column for each name in turn, and the names."""
    is_frame = isinstance(values, pd.DataFrame)
    places, wanted = find_names(values.columns if is_frame else None, names)
    return checked_table(values.iloc[:, places] if is_frame else values, wanted, gaps=gaps), wanted


def checked_table(values: ArrayLike, names: Sequence[str], *, gaps: bool = True) -> Floats:
    """The values as an array with one column for each name, and with NaN only if `gaps` allows it."""
    try:
        table = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise DataError("A test needs a table of numbers; give each category a number first.") from None
    if table.ndim != 2 or table.shape[1] != len(names) or not table.size:
        raise DataError(f"A test needs a table with rows, and with one column for each of the {len(names)} names.")
    unusable = np.isinf(table) if gaps else ~np.isfinite(table)
    if unusable.any():
        name = shorten(names[int(unusable.any(axis=0).argmax())])
        raise DataError(f"{name} holds {'an' if gaps else 'a missing or'} infinite value; leave those rows out.")
    return table


def rescaled(table: Floats) -> Floats:
    """Each column times the power of 2 that brings it within ±1. That is exact, and no square then overflows."""
    largest = np.fmax(np.fmax.reduce(table, axis=0), -np.fmin.reduce(table, axis=0))
    return np.ldexp(table, -np.frexp(np.nan_to_num(largest))[1])


def centred(table: Floats) -> Floats:
    """Rescaled columns with mean 0. A constant column becomes exactly 0."""
    result = rescaled(table)
    result -= result[0].copy()
    result -= result.mean(axis=0)
    return result


def to_correlation(products: Floats) -> Floats:
    """Turn one or many matrices of centred cross-products into correlations, in place; NaN for a constant column."""
    squares = np.diagonal(products, axis1=-2, axis2=-1)
    scale = 1 / np.sqrt(np.where(squares > 0, squares, np.nan))
    products *= scale[..., None, :]
    products *= scale[..., :, None]
    return products


def pearson(table: Floats) -> Floats:
    """Pearson's correlations, with 1 on the diagonal. Those of a constant column are NaN, so it is untestable.

    >>> pearson(np.array([[1e300, 3, 7], [2e300, 2, 7], [3e300, 1, 7]])).round(9).tolist()
    [[1.0, -1.0, nan], [-1.0, 1.0, nan], [nan, nan, 1.0]]
    """
    deviations = centred(table)
    matrix = to_correlation(deviations.T @ deviations)
    np.fill_diagonal(matrix, 1)
    return matrix
