"""What a single column is: empty, constant, a date, an identifier, or a few whole values."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from lwfcore.data.cells import Bools, Floats, Ints
from lwfcore.data.coding import Encoded
from lwfcore.data.dates import are_packed_dates

FEW_VALUES = 7
_SAMPLE = 24
_MOST_STEPS = 100
_NAMES_AN_ID = re.compile(
    r"(?i:(?:.*[\W_])?(?:id|nr|key|index)|id[\W_].*|no\.?|#|row|obs|case|subject|unnamed: 0)|.*[a-z](?:Id|ID)"
)


def is_constant(low: Floats, high: Floats) -> Bools:
    """Whether columns vary by no more than the last bits of a float, as 0.3 and 0.1 + 0.2 do."""
    return ~(high - low > 4e-16 * np.maximum(np.abs(low), np.abs(high)))


def unusable(table: Encoded, names: Sequence[str], gaps: Ints, low: Floats, high: Floats) -> dict[int, str]:
    """The reason to leave out each column that is of no use by itself."""
    values = table.values
    reasons = dict.fromkeys(_identifiers(table, names, gaps), "identifier")
    for position in np.flatnonzero((low >= 19000101) & (high <= 21001231)).tolist():
        if are_packed_dates(_known(values[:, position])):
            reasons[position] = "date"
    reasons |= dict.fromkeys(table.dates, "date")
    reasons |= dict.fromkeys(np.flatnonzero(is_constant(low, high)).tolist(), "constant")
    return reasons | dict.fromkeys(np.flatnonzero(gaps > len(values) / 2).tolist(), "mostly empty")


def few_valued(values: Floats) -> Bools:
    """Which columns repeat a few values that are whole, or would be in other units.

    >>> few_valued(np.array([[0, 0.1, 0.1], [1, 0.2, 2**0.5], [1, 0.4, 3.0]] * 2)).tolist()
    [True, True, False]
    """
    sample = np.sort(values[:: len(values) // _SAMPLE + 1], axis=0)
    few = np.count_nonzero(sample[1:] > sample[:-1], axis=0) < FEW_VALUES
    for position in np.flatnonzero(few):
        known = _known(values[:, position])
        levels = pd.unique(known)
        few[position] = 2 <= len(levels) <= min(FEW_VALUES, len(known) / 2) and _on_a_grid(levels)
    return np.asarray(few)


def _on_a_grid(levels: Floats) -> bool:
    if (levels % 1 == 0).all() and np.abs(levels).max() < 2**53:
        return True
    steps = np.outer(np.arange(1, _MOST_STEPS + 1), (levels - levels.min()) / np.ptp(levels))
    return bool((np.abs(steps - np.rint(steps)) < 1e-5).all(axis=1).any())


def _identifiers(table: Encoded, names: Sequence[str], gaps: Ints) -> list[int]:
    values = table.values
    steps = np.diff(values[:12], axis=0)
    ordered = np.asarray(~((steps >= 0).any(axis=0) & (steps <= 0).any(axis=0)))
    whole = ~(values[:3] != np.rint(values[:3])).all(axis=0)
    found = []
    for position in np.flatnonzero(ordered | whole).tolist():
        if position in table.labels:
            levels, rows = len(table.labels[position]), len(values) - gaps[position]
            is_identifier = levels == rows or levels > max(rows / 2, 12)
        else:
            is_identifier = (ordered[position] and _counts_rows(_known(values[:, position]))) or (
                bool(_NAMES_AN_ID.fullmatch(names[position][-60:])) and _distinct_and_whole(_known(values[:, position]))
            )
        if is_identifier:
            found.append(position)
    return found


def _counts_rows(column: Floats) -> bool:
    """Whether it moves one way in equal steps, with gaps where rows were taken out. A sorted measurement doesn't."""
    if len(column) < 3:
        return False
    steps = np.diff(column) * np.sign(column[-1] - column[0])
    step = steps.min()
    if step <= 1e-12 * steps.max():
        return False
    multiples = steps / step
    single = np.abs(multiples - 1) < 1e-4
    on_grid = (np.abs(multiples - np.rint(multiples)) < 1e-4 * multiples).all()
    return bool(single.all() or (len(column) >= 20 and on_grid and single.mean() >= 0.7))


def _distinct_and_whole(column: Floats) -> bool:
    return bool((column % 1 == 0).all()) and len(pd.unique(column)) == len(column)


def _known(column: Floats) -> Floats:
    return column[~np.isnan(column)]
