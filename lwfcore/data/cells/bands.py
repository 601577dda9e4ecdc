"""Put in order labels that each hold a quantity, such as 18-24 or 3 months."""

import re
from collections.abc import Sequence

_FIRST_NUMBER = re.compile(r"(<|under|less than|below|up to)?\D*?((?<!\w)-?\d[\d,]*(?:\.\d+)?|\d+)", re.IGNORECASE)
_DAY = 86_400
_SIZES = {
    "s|secs?|seconds?": 1,
    "mins?|minutes?": 60,
    "h|hrs?|hours?": 3_600,
    "d|days?": _DAY,
    "w|wks?|weeks?": 7 * _DAY,
    "mos?|mths?|months?": 30.4375 * _DAY,
    "y|yrs?|years?": 365.25 * _DAY,
    "[µμu]g|mcg": 1e-6,
    "mg|ml|mm": 1e-3,
    "cl|cm": 1e-2,
    "g|grams?|l|lit(?:re|er)s?|met(?:re|er)s?": 1,
    "kg|km|k|kb|thousand": 1e3,
    "mb|million": 1e6,
    "gb|bn|billion": 1e9,
    "tb": 1e12,
}
"""Each unit in terms of the others of its kind. The labels of one column are of one kind."""
_MULTIPLIERS = frozenset({"k", "thousand", "million", "bn", "billion"})


def band_places(labels: Sequence[str]) -> list[float] | None:
    """The places of labels that each hold another quantity, or None if two tie or one has none.

    >>> band_places(["25-34", "under 18", "18-24", "35+"]), band_places(["1 year", "3-6 months", "2 weeks"])
    ([2, 0, 1, 3], [2, 1, 0])
    """
    found = [match for label in labels if (match := _FIRST_NUMBER.match(label[:80]))]
    sizes = _sizes([_unit_after(match) for match in found])
    keys = [(float(match[2].replace(",", "")) * size, not match[1]) for match, size in zip(found, sizes, strict=True)]
    place: dict[tuple[float, bool], float] = {key: rank for rank, key in enumerate(sorted(keys))}
    return [place[key] for key in keys] if len(place) == len(labels) else None


def _unit_after(number: re.Match[str]) -> str:
    """The unit of a label's first number. In '3-6 months' it stands after the second, and in '500-1k' it doesn't."""
    rest = number.string[number.end() :].casefold()
    unit = re.match(r" ?([^\W\d]+)", rest)
    if unit and unit[1] not in ("to", "or", "and"):
        return unit[1]
    end = re.match(r"\D*?(\d[\d,.]*)? ?\+? ?(?:or more |or less )?([^\W\d]+)\b(?![^\d]*\d)", rest)
    falls = end and end[1] and float(re.sub(r"\..*|,", "", end[1])) < float(number[2].replace(",", ""))
    return end[2] if end and not falls else ""


def _sizes(units: Sequence[str]) -> list[float]:
    """A unit that only some labels spell out is meant for all, unless it is a multiplier."""
    sizes = [_size(unit, units) for unit in units]
    spelled = {size for unit, size in zip(units, sizes, strict=True) if unit and size != 1}
    return [1] * len(sizes) if len(spelled) == 1 and "" in units and _MULTIPLIERS.isdisjoint(units) else sizes


def _size(unit: str, units: Sequence[str]) -> float:
    if unit == "m":  # months, minutes, millions or metres, by the company that it keeps
        meanings = {"y|yrs?|years?|w|wks?": "months", "h|hrs?|hours?|s": "minutes", "k|bn": "million"}
        beside = (meaning for pattern, meaning in meanings.items() if any(re.fullmatch(pattern, u) for u in units))
        unit = next(beside, "metres")
    return next((size for pattern, size in _SIZES.items() if re.fullmatch(pattern, unit)), 1)
