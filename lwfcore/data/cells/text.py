"""Cells of text: which of them mark a missing value, and how a value is written as a label."""

import re

import numpy as np
import pyarrow as pa

from lwfcore.data.cells.arrays import Bools, among

DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
USUAL_MARKS = frozenset(
    {
        "",
        "NA",
        "na",
        "N/A",
        "n/a",
        "N.A.",
        "n.a.",
        "<NA>",
        "NaN",
        "nan",
        "NAN",
        "NaT",
        "NULL",
        "null",
        "\\N",
        "#N/A",
        "#NA",
    }
)
"""What programs write for a missing value. Taking any other mark for one is a guess."""
MISSING_IN_TEXT = (
    USUAL_MARKS
    | DASHES
    | {*("?", "*", ".", "..", "...", "…", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!")}
)
MISSING_IN_NUMBERS = frozenset(mark.lower() for mark in MISSING_IN_TEXT) | {
    *("none", "nil", "missing", "unknown", "nd", "n.d.", "n/d", "k.a.", "#nv", "#n/d", ":", "$-", "$ -"),
    *("inf", "+inf", "-inf", "infinity", "+infinity", "-infinity", "∞", "-∞", "-nan", "1.#inf", "-1.#ind", "1.#qnan"),
}
"""In lower case. 'none' or 'unknown' is missing among numbers, but a category like any other among words."""

_REGIONS = frozenset(
    {"EU", "EMEA", "APAC", "APJ", "LATAM", "MEA", "MENA", "ANZ", "ROW", "ASIA", "EUROPE", "AFRICA", "OCEANIA"}
)
_NO_CODES = frozenset({"YES", "NO", "TRUE", "FALSE", "MALE", "LOW", "HIGH", "POS", "NEG", "PASS", "FAIL"})


def missing_text(cells: pa.Array) -> Bools:
    """Which cells of a text column are missing. A dash beside '+' is a category, and so is a star beside '**'.

    >>> missing_text(pa.array(["none", "NA", "-"])).tolist(), missing_text(pa.array(["+", "-"])).tolist()
    ([False, True, True], [False, False])
    """
    marks = MISSING_IN_TEXT
    if among(cells, ["+", "++"]).any():
        marks -= DASHES
    if among(cells, ["**", "***"]).any():
        marks -= {"*"}
    if among(cells, ["NA"]).any() and na_as_label(cells.unique()):
        marks -= {"NA"}
    return among(cells, marks)


def na_as_label(distinct: pa.Array) -> str:
    """Whether NA is a label like a column's others: 'surely' among regions, 'perhaps' among codes, or else ''.

    >>> [na_as_label(pa.array(["NA", *others])) for others in (["EU", "APAC"], ["CA", "MG"], ["YES", "NO"])]
    ['surely', 'perhaps', '']
    """
    others = set(distinct[:300].to_pylist()) - MISSING_IN_TEXT
    if not others or len(distinct) > 300:
        return ""
    if len(others) <= 8 and not _REGIONS.isdisjoint(map(str.upper, others)):
        return "surely"
    are_codes = all(re.fullmatch("[A-Z]{2,5}", label) for label in others) and _NO_CODES.isdisjoint(others)
    return "perhaps" if are_codes and len(others) > 1 else ""


def bare(label: str) -> str:
    """A label's letters and digits, in lower case."""
    return "".join(filter(str.isalnum, label.casefold()))


def as_number(label: str) -> float | None:
    """The finite number that a label spells as a program would, if any."""
    try:
        number = float(label)
    except ValueError:
        return None
    return number if np.isfinite(number) else None


def label_of(value: object) -> str:
    """A value as a label, with no point in a whole number."""
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value).strip()
