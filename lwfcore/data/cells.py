"""Cells of text: which of them mark a missing value, and which spell the same label."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
MISSING_IN_TEXT = DASHES | {
    *("", "NA", "na", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "NaN", "nan", "NAN", "NaT", "NULL", "null", "\\N"),
    *("?", "*", ".", "..", "...", "…", "#N/A", "#NA", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"),
}
MISSING_IN_NUMBERS = frozenset(mark.lower() for mark in MISSING_IN_TEXT) | {
    *("none", "nil", "missing", "unknown", "nd", "n.d.", "n/d", "k.a.", "#nv", "#n/d", ":", "$-", "$ -"),
    *("inf", "+inf", "-inf", "infinity", "+infinity", "-infinity", "∞", "-∞", "-nan", "1.#inf", "-1.#ind", "1.#qnan"),
}
"""In lower case. 'none' or 'unknown' is missing among numbers, but a category like any other among words."""

_REGIONS = frozenset(
    {"EU", "EMEA", "APAC", "APJ", "LATAM", "MEA", "MENA", "ANZ", "ROW", "ASIA", "EUROPE", "AFRICA", "OCEANIA"}
)
_NO_CODES = frozenset({"YES", "NO", "TRUE", "FALSE", "MALE", "LOW", "HIGH", "POS", "NEG", "PASS", "FAIL"})
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\u200b\ufeff]")


def flags(mask: pa.Array) -> Bools:
    """An Arrow mask as a NumPy one."""
    return np.asarray(mask.to_numpy(zero_copy_only=False), dtype=bool)


def among(cells: pa.Array, texts: Iterable[str]) -> Bools:
    """Which cells are one of these texts."""
    return flags(pc.is_in(cells, value_set=pa.array(list(texts), cells.type)))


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


def usual_spellings(labels: Sequence[str], counts: Sequence[int]) -> dict[str, str]:
    """For each label that is only another spelling of a commoner one, that commoner one.

    Case alone tells labels apart when both are common and could be codes, such as the genotypes AA, Aa and aa.

    >>> usual_spellings(["yes", "Yes", "yes.", "AA", "Aa"], [50, 40, 1, 30, 30])
    {'Yes': 'yes', 'yes.': 'yes'}
    """
    groups: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for label, times in zip(labels, counts, strict=True):
        groups[_plain(label).casefold().removesuffix(".")].append((-times, label))
    changes = {}
    for key, group in groups.items():
        (most, usual), *others = sorted(group)
        is_word = (len(key) > 2 or key == "no") and all(_in_one_case(label) for _, label in group)
        for times, label in others:
            if is_word or -times <= -most / 20 or _plain(label) == _plain(usual):
                changes[label] = usual
    return changes


def _plain(label: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", _INVISIBLE.sub("", label)).split())


def _in_one_case(label: str) -> bool:
    return label in (label.lower(), label.upper(), label.title(), label.capitalize())
