"""What a single column is: empty, constant, a date, an identifier, or a few whole values."""

import numpy as np
import pandas as pd

from lwfcore.data.cells import Bools, Floats, Ints
from lwfcore.data.dates import are_packed_dates
from lwfcore.data.encoded import Encoded, Extent
from lwfcore.data.identifiers import identifiers

FEW_VALUES = 7
_SAMPLE = 24
_MOST_STEPS = 100


def is_constant(low: Floats, high: Floats) -> Bools:
    """Whether columns vary by no more than the last bits of a float, as 0.3 and 0.1 + 0.2 do."""
    return ~(high - low > 4e-16 * np.maximum(np.abs(low), np.abs(high)))


def unusable(table: Encoded, extent: Extent) -> dict[int, str]:
    """The reason to leave out each column that is of no use by itself."""
    reasons = dict.fromkeys(identifiers(table, extent.gaps), "identifier")
    for position in np.flatnonzero((extent.low >= 19000101) & (extent.high <= 21001231)).tolist():
        if are_packed_dates(table.known(position)):
            reasons[position] = "date"
    reasons |= dict.fromkeys(table.dates, "date")
    reasons |= dict.fromkeys(np.flatnonzero(is_constant(extent.low, extent.high)).tolist(), "constant")
    return reasons | dict.fromkeys(np.flatnonzero(extent.gaps > len(table.values) / 2).tolist(), "mostly empty")


def few_levels(values: Floats) -> Ints:
    """For a column that repeats a few values that are whole, or would be in other units, how many; otherwise 0.

    >>> few_levels(np.array([[0, 0.1, 0.1], [1, 0.2, 2**0.5], [1, 0.4, 3.0]] * 2)).tolist()
    [2, 3, 0]
    """
    sample = np.sort(values[:: len(values) // _SAMPLE + 1], axis=0)
    few = np.zeros(values.shape[1], np.intp)
    for position in np.flatnonzero(np.count_nonzero(sample[1:] > sample[:-1], axis=0) < FEW_VALUES):
        column = values[:, position]
        known = column[~np.isnan(column)]
        levels = pd.unique(known)
        if 2 <= len(levels) <= min(FEW_VALUES, len(known) / 2) and _on_a_grid(levels):
            few[position] = len(levels)
    return few


def _on_a_grid(levels: Floats) -> bool:
    if (levels % 1 == 0).all() and np.abs(levels).max() < 2**53:
        return True
    steps = np.outer(np.arange(1, _MOST_STEPS + 1), (levels - levels.min()) / np.ptp(levels))
    return bool((np.abs(steps - np.rint(steps)) < 1e-5).all(axis=1).any())
