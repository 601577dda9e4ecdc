"""Recognise dates and times, and turn them into numbers."""

import re
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from lwfcore.data.cells.arrays import Floats

_MONTH = (
    r"(?:jan(?:uary?|uari|vier)?|feb(?:ruary?|ruari|rero)?|m[aä]r(?:ch|z|s|zo)?|apr(?:ile?)?|ma[yi]o?|jun(?:e|io?)?"
    r"|jul(?:y|io?)?|aug(?:ust(?:us|i)?)?|sept?(?:i?emb(?:er|re))?|o[ck]t(?:[ou]b(?:er|re))?|nov(?:i?emb(?:er|re))?"
    r"|de[cz](?:emb(?:er|re))?)\.?"
)
_TIME = (
    r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:z|(?:utc|gmt)(?:[-+]\d\d?(?::\d\d)?)?|[-+]\d\d:?\d\d)?"
)
_DAY = "|".join(
    [
        r"\d{4}[-/.]\d\d?[-/.]\d\d?",
        r"\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)",
        r"(?:19|20)\d\d(?:[-/](?:0[1-9]|1[0-2])|[- ]?q[1-4])",
        r"\d\d?/(?:19|20)\d\d",
        r"\d{4}年\d\d?月(?:\d\d?日)?",
        rf"\d{{4}}[- ]?{_MONTH}",
        rf"(?:\d\d?(?:st|nd|rd|th|\.)?[- /]?)?{_MONTH}[- /,]*(?:\d{{4}}|\d\d)",
        rf"{_MONTH}[- /]\d\d?(?:st|nd|rd|th)?,?[- /]\d{{4}}",
        rf"\d\d?[- ]{_MONTH}",
    ]
)
_DATE = re.compile(rf"(?:[a-z]{{3,9}},? )?(?:{_DAY})(?:[t, ]+{_TIME})?|{_TIME}", re.IGNORECASE)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)[-/.]\d\d")
_SECONDS_A_DAY = 86_400
FIRST_PACKED, LAST_PACKED = 1900_01_01, 2100_12_31


def are_dates(labels: Sequence[str]) -> bool:
    """Whether a column's distinct labels are dates or times, but for a few.

    >>> are_dates(["2024-01-31", "31.01.2024 10:30", "Jan 31, 2024"]), are_dates(["may", "june"])
    (True, False)
    """
    sample = labels[:: len(labels) // 100 + 1]
    return sum(len(label) < 60 and bool(_DATE.fullmatch(label)) for label in sample) > 0.8 * len(sample)


def are_packed_dates(values: Floats) -> bool:
    """Whether numbers are all dates such as 20240131."""
    if not FIRST_PACKED <= values.min() <= values.max() <= LAST_PACKED:
        return False
    month, day = values // 100 % 100, values % 100
    return bool(((values % 1 == 0) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)).all())


def days(stamps: pd.Series) -> Floats:
    """Time stamps as days since 1970."""
    moments = stamps.dt.tz_localize(None) if stamps.dt.tz is None else stamps.dt.tz_convert(None)
    return np.asarray((moments.to_numpy() - np.datetime64(0, "s")) / np.timedelta64(_SECONDS_A_DAY, "s"))


def day_comes_first(labels: Sequence[str]) -> tuple[bool, bool]:
    """Whether dates such as 01/02/2024 have their day first, and whether that is only a guess."""
    parts = [match.groups() for label in labels if (match := _YEAR_LAST.match(label))]
    first, second = (any(int(part[position]) > 12 for part in parts) for position in (0, 2))
    has_points = any(part[1] == "." for part in parts)
    return first or (has_points and not second), bool(parts) and first == second


def days_of_text(labels: Sequence[str], day_first: bool) -> Floats:
    """Dates in text as days since 1970, NaN where unreadable."""
    text = pd.Series(labels, dtype=object).str.replace(r"[年月]", "-", regex=True).str.rstrip("日-")
    text = text.str.replace(r"^(?=\d\d?:)", "1970-01-01 ", regex=True)
    with warnings.catch_warnings(action="ignore"):  # pandas warns whenever it infers a format
        stamps = pd.to_datetime(text, errors="coerce", dayfirst=day_first, utc=True)
        result = days(stamps)
        if (odd := np.isnan(result)).any():
            result[odd] = days(pd.to_datetime(text[odd], errors="coerce", dayfirst=day_first, utc=True, format="mixed"))
    return result
