"""Whether the numbers at the ends of a column are codes for a missing value, or only its tails."""

from enum import Enum

import numpy as np

from lwfcore.data.cells.arrays import Floats, Ints
from lwfcore.data.cells.codes import HIGH_CODES, LOW_CODES

_SCALE = 11
"""The most values of a rating scale."""


class Evidence(Enum):
    """How much speaks for a code."""

    NEAR = "set apart, but close enough to be a value"
    FAR = "far from the rest, and that is all"
    SURE = "beside a rating scale, below a floor of zero, or beyond all reach of a measurement"


def has_a_gap(column: Floats, low: float, high: float) -> bool:
    """A cheap first check: whether a code at either end may be set apart from the values next to it."""
    if high in HIGH_CODES and high > 7 and (high < 10 or high - 3 not in column):
        return True
    runs_through_zero = low > -10 and all(value in column for value in (max(low, -4), -1, 0))
    return low in LOW_CODES and not runs_through_zero


def zero_stands_apart(column: Floats) -> bool:
    """Whether several zeros lie well below a measurement that comes nowhere near zero, as a blood pressure doesn't.

    >>> zero_stands_apart(np.array([0, 0, 0, *range(60, 90)])), zero_stands_apart(np.array([0, 0, 0, *range(2, 32)]))
    (True, False)
    """
    if not 3 <= np.count_nonzero(column == 0) <= len(column) / 2 or (column == 1).any():
        return False
    rest = column[column > 0]
    if len(levels := np.unique(rest)) <= _SCALE:
        return False
    low, median = np.quantile(rest, [0.16, 0.5])
    return bool(median > 2.5 * (median - low) and levels[0] > max((median - low) / 2, 3 * np.diff(levels[:6]).mean()))


def outlying_codes(levels: Floats, counts: Ints) -> list[tuple[list[float], Evidence]]:
    """The codes at either end of a column's sorted values, each lot with its evidence.

    >>> for values in ([1, 2, 3, 99], [9, 19, 29, 99], [20, 45, 70, 99]):
    ...     print([(codes, why.name) for codes, why in outlying_codes(np.array(values, float), np.full(4, 50))])
    [([99.0], 'SURE')]
    [([99.0], 'FAR')]
    []
    """
    start = next((at for at, level in enumerate(levels) if level not in LOW_CODES), len(levels))
    end = len(levels) - next((at for at, level in enumerate(levels[::-1]) if level not in HIGH_CODES), len(levels))
    for cut in range(start, 0, -1):  # a scale may itself end in -1 or 9, so try the longest lot first
        rest = slice(cut, max(end, cut + 2))
        if evidence := _evidence(levels[:cut], int(counts[:cut].sum()), levels[rest], counts[rest]):
            return [(levels[:cut].tolist(), evidence), *_high_codes(levels[cut:], counts[cut:], max(end - cut, 2))]
    return _high_codes(levels, counts, max(end, 2))


def _high_codes(levels: Floats, counts: Ints, end: int) -> list[tuple[list[float], Evidence]]:
    for cut in range(end, len(levels)):
        if evidence := _evidence(levels[cut:], int(counts[cut:].sum()), levels[:cut], counts[:cut]):
            return [(levels[cut:].tolist(), evidence)]
    return []


def _evidence(codes: Floats, times: int, rest: Floats, counts: Ints) -> Evidence | None:
    """That values beyond the rest, which occur so many `times`, are codes; None if they are a tail of it."""
    if len(rest) < 2:
        return None
    if codes[0] < rest[0] and codes[-1] > -10:
        return _small_negative(codes, times, rest, counts)
    if codes[0] > rest[0] and codes[0] < 10:
        gap = codes[0] - rest[-1]
        ends_sharply = counts[-1] >= max(5, counts.sum() / 20) and gap >= (2 if rest[-1] == 7 else 3)
        is_set_apart = _is_scale(rest) and ends_sharply and codes[-1] >= 8 and 2 < times < counts.sum() / 2
        return Evidence.NEAR if is_set_apart else None
    return _long_code(codes, times, rest, counts)


def _is_consecutive(values: Floats) -> bool:
    return bool(len(values) <= _SCALE and values[-1] - values[0] == len(values) - 1)


def _is_scale(values: Floats) -> bool:
    return _is_consecutive(values) and values[0] in (0, 1)


def _small_negative(codes: Floats, times: int, rest: Floats, counts: Ints) -> Evidence | None:
    gap = rest[0] - codes[-1]
    if rest[0] < 0:
        return Evidence.SURE if gap >= 4 and _is_consecutive(rest) and counts[0] >= 5 else None
    if gap < 2 or -codes[0] == rest[-1]:  # one scale, from below 0 to above it
        return None
    if _is_scale(rest) or (codes[-1] <= -7 and times > 2):
        return Evidence.SURE
    return Evidence.NEAR if times > 2 else None


def _long_code(codes: Floats, times: int, rest: Floats, counts: Ints) -> Evidence | None:
    below = codes[0] < rest[0]
    code, edge = (codes[-1], rest[0]) if below else (codes[0], rest[-1])
    gap, span = abs(code - edge), rest[-1] - rest[0]
    repeats = times > len(codes) + 1
    if below and edge >= 0 and (repeats or gap > 2 * span):
        return Evidence.SURE
    if gap <= 2 * span:
        spacing = np.diff(rest[:6] if below else rest[-6:]).mean()
        return Evidence.NEAR if repeats and gap > max(span / 10, 5 * spacing) else None
    if _is_scale(rest) or (repeats and _is_consecutive(rest)):
        return Evidence.SURE
    trails_off = not below and _trails_off(rest, counts)
    if repeats or (not trails_off and (below or code > 100)):
        return Evidence.SURE if len(rest) > _SCALE and gap > 5 * span else Evidence.FAR
    return None if trails_off and code < 100 else Evidence.NEAR


def _trails_off(values: Floats, counts: Ints) -> bool:
    """Whether they have a long upper tail, as counts do."""
    mean = np.average(values, weights=counts)
    deviation = np.sqrt(np.average((values - mean) ** 2, weights=counts))
    return bool(values[-1] - mean > max(2.5 * (mean - values[0]), 2 * deviation))
