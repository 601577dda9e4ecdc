"""Values that stand for "missing": those that the user declares, and those such as 99 and 'Refused' that are found."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.cells import Bools, Floats, as_number, flags, label_of
from lwfcore.data.encoded import Encoded, Extent

_REFUSAL = (
    r"\.[a-z]|(i |i'd |i would )?(prefer|rather|choose) not (to )?(say|answer|respond|disclose|state)|refus(ed|al)"
    r"|(declined?|refused?) to (say|answer|state)|no (answer|response)|not (answered|stated|asked)"
)
_NO_OPINION = (
    r"(i )?(don'?t|do not) know|dk|not sure|unsure|no opinion|can'?t (say|choose)|not applicable"
    r"|(doesn'?t|does not) apply|skipped|declined|missing|unknown"
)
_LONG = [float(digit * width) for width in range(2, 10) for digit in "789"]
_LONG += [10.0**width - less for width in range(2, 10) for less in (2, 3)] + [99.9, 999.9, 9999.9, 99.99, 999.99]
_HIGH = frozenset([7.0, 8.0, 9.0, *_LONG])
_LOW = frozenset([*map(float, range(-9, 0)), *(-code for code in _LONG)])
_SCALE = 11
"""The most values of a rating scale."""
_SHARED = 3
"""A 9 after a gap is doubtful in one column, and a code once so many columns have it."""


def worded_codes(labels: pa.Array, ordered: bool) -> Bools:
    """Which labels are a refusal to answer. Among `ordered` answers, "don't know" has no place either.

    >>> worded_codes(pa.array([".a", "Prefer not to say", "Don't know", "No"]), ordered=False).tolist()
    [True, True, False, False]
    """
    words = f"{_REFUSAL}|{_NO_OPINION}" if ordered else _REFUSAL
    pattern = rf"^\(?({words})( / ({words}|n/?a))?[.)]?$".replace(" ", "[ _]*").replace("'", "['’]")
    return flags(pc.match_substring_regex(labels, pattern, ignore_case=True))


def is_code(label: str) -> bool:
    """Whether a value that has no place on a scale is a usual code for "missing"."""
    number = as_number(label)
    return number in _LOW or (number in _HIGH and len(label) > 1) or bool(worded_codes(pa.array([label]), True)[0])


def declared_codes(labels: pa.Array, codes: Sequence[str]) -> Bools:
    """Which labels are among the user's codes, in any case."""
    texts = [*codes, *(f"{code}.0" for code in codes)]
    return flags(pc.is_in(pc.utf8_lower(labels), value_set=pc.utf8_lower(pa.array(texts, labels.type))))


def blank_numbers(table: Encoded, position: int, codes: Sequence[str], kind: str) -> None:
    """Turn these values of a column of numbers into gaps."""
    column = table.values[:, position]
    for code in codes:
        if (number := as_number(code)) is not None and (found := column == number).any():
            column[found] = np.nan
            table.see(kind, position, [code])


def find_codes(table: Encoded, extent: Extent) -> bool:
    """Blank the numbers that are surely codes, and record those that may be. Says whether any was blanked."""
    found = []
    for position, (low, high) in enumerate(zip(extent.low.tolist(), extent.high.tolist(), strict=True)):
        if (
            (low in _LOW or high in _HIGH)
            and _is_open(table, position)
            and _has_a_gap(table.values[:, position], low, high)
        ):
            levels, counts = np.unique(table.known(position), return_counts=True)
            found += [(position, *each) for each in _outlying_codes(levels, counts)]
    shared = Counter(max(codes) for _, codes, _ in found if 0 < max(codes) < 10)
    blanked = False
    for position, codes, sure in found:
        labels = [label_of(code) for code in codes]
        if (sure or shared[max(codes)] >= _SHARED) and position not in table.choices:
            blank_numbers(table, position, labels, "missing-code")
            blanked = True
        else:
            table.see("possible-code", position, labels)
    return blanked


def _is_open(table: Encoded, position: int) -> bool:
    is_number = not any(position in each for each in (table.labels, table.answers, table.dates, table.reasons))
    return is_number and table.options.finds_codes(table.names[position])


def _has_a_gap(column: Floats, low: float, high: float) -> bool:
    """A cheap first check: whether a code at either end may be set apart from the values next to it."""
    if high in _HIGH and high > 7 and (high < 10 or not (column == high - 3).any()):
        return True
    return low in _LOW and not (
        low > -10 and (column == max(low, -4)).any() and (column == -1).any() and (column == 0).any()
    )


def _outlying_codes(levels: Floats, counts: np.ndarray) -> list[tuple[list[float], bool]]:
    """The codes at either end of a column's sorted values, each lot with whether the evidence is strong."""
    start = next((at for at, level in enumerate(levels) if level not in _LOW), len(levels))
    end = len(levels) - next((at for at, level in enumerate(levels[::-1]) if level not in _HIGH), len(levels))
    for cut in range(start, 0, -1):  # a scale may itself end in -1 or 9, so try the longest lot first
        rest = slice(cut, max(end, cut + 2))
        if (sure := _judge(levels[:cut], counts[:cut].sum(), levels[rest], counts[rest])) is not None:
            return [(levels[:cut].tolist(), sure), *_high_codes(levels[cut:], counts[cut:], max(end - cut, 2))]
    return _high_codes(levels, counts, max(end, 2))


def _high_codes(levels: Floats, counts: np.ndarray, end: int) -> list[tuple[list[float], bool]]:
    for cut in range(end, len(levels)):
        if (sure := _judge(levels[cut:], counts[cut:].sum(), levels[:cut], counts[:cut])) is not None:
            return [(levels[cut:].tolist(), sure)]
    return []


def _judge(codes: Floats, times: int, rest: Floats, counts: np.ndarray) -> bool | None:
    """True if values beyond the rest are surely codes, False if they may be, and None if they are a tail of it."""
    if len(rest) < 2:
        return None
    below = codes[0] < rest[0]
    code, edge = (codes[-1], rest[0]) if below else (codes[0], rest[-1])
    gap, span = abs(code - edge), rest[-1] - rest[0]
    is_scale = len(rest) <= _SCALE and span == len(rest) - 1 and rest[0] in (0, 1)
    if below and code > -10:
        if edge < 0 and gap >= 4 and span == len(rest) - 1 < _SCALE and counts[0] >= 5:
            return True
        if edge < 0 or gap < 2 or -codes[0] == rest[-1]:  # one scale, from below 0 to above it
            return None
        return True if is_scale or (code <= -7 and times > 2) else False if times > 2 else None
    if abs(code) < 10:
        ends_sharply = counts[-1] >= max(5, counts.sum() / 20) and gap >= (2 if edge == 7 else 3)
        return False if is_scale and ends_sharply and codes[-1] >= 8 and 2 < times < counts.sum() / 2 else None
    mean = np.average(rest, weights=counts)
    deviation = np.sqrt(np.average((rest - mean) ** 2, weights=counts))
    trails_off = not below and not is_scale and edge - mean > 2.5 * (mean - rest[0]) and edge - mean > 2 * deviation
    often = times > len(codes) + 1
    if gap > 2 * span:
        if often or is_scale or (not trails_off and (below or code > 100)):
            return True
        return None if trails_off and code < 100 else False
    if below and edge >= 0 and often:
        return True
    spacing = np.diff(rest[:6] if below else rest[-6:]).mean()
    return False if often and gap > max(span / 10, 5 * spacing) else None
