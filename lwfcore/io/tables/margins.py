"""The rows around the data: which are footers, and what to say of any that were skipped."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from lwfcore.data.cells.arrays import Floats
from lwfcore.data.cells.numbers import read_numbers
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import quote
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.profile import Profile, filled, is_comment, is_word

KEEP_TITLES = Remedy("Keep as rows of data", {"keep_titles": True})
KEEP_FOOTERS = Remedy("Keep as rows of data", {"keep_footers": True})
_MOST_FOOTERS = 200
_SUMMARY = re.compile(
    r"(?:grand |sub)?(totals?|totale|totaal|sum|summe|suma|gesamt|mean|average|avg|median|sd|std|st\.? ?dev|min|max"
    r"|count|итого|合计|合計)\b[ :.]*(?:\(.*\))?",
    re.IGNORECASE,
)
_ALSO_NAMES: dict[str, Callable[[Floats], float]] = {
    "max": np.max,
    "min": np.min,
    "sum": np.sum,
    "suma": np.sum,
    "sd": lambda values: np.std(values, ddof=1),
    "count": len,
}
"""Words for a summary that may as well name a person, a place or a code, each with its statistic."""


def end_of_data(grid: Grid, start: int, profile: Profile) -> int:
    """The row after the last of the data: before any footnotes, and rows such as 'Total'."""
    end = len(grid)
    while end > max(start + 1, len(grid) - _MOST_FOOTERS) and _is_footer(grid, start, end - 1, profile):
        end -= 1
    return end


def _is_footer(grid: Grid, start: int, index: int, profile: Profile) -> bool:
    row = grid.row(index)
    label = filled(row)[0]
    if len(filled(row)) == 1 < profile.filled - 1 and re.fullmatch(r"\(.* rows?\b.*\)", label):
        return True  # a database's count of rows, which reads as a negative number with a unit
    if not is_word(label) or sum(label in other for other in profile.rows if other != row) > 1:
        return False
    if summary := _SUMMARY.fullmatch(label):
        statistic = _ALSO_NAMES.get(summary[1].casefold())
        may_be_a_name = statistic and profile.numbers(row) and not profile.words(row)
        return not (statistic and may_be_a_name) or _summarises(grid, start, index, profile, statistic)
    if profile.is_data_with_words(row) and not profile.is_sparse(row):
        return False
    if profile.words(row) > len(profile.numbers(row)) + 1:
        return True
    narrow = profile.is_sparse(row) or grid.written[index] < profile.width
    return bool(narrow and (is_comment(row) or profile.words(row) or not profile.numbers(row)))


def _summarises(grid: Grid, start: int, index: int, profile: Profile, statistic: Callable[[Floats], float]) -> bool:
    """Whether most of a row's numbers are that statistic of the data, up to rounding. Other summaries are no data."""
    end = index
    while end > max(start, index - _MOST_FOOTERS) and _SUMMARY.fullmatch(filled(grid.row(end - 1))[0]):
        end -= 1
    rows = np.r_[start:end, index]
    matches = []
    for j in profile.numeric[:8]:
        values = read_numbers(*grid.only(rows).column(j)).values
        above, stated = values[:-1][np.isfinite(values[:-1])], values[-1]
        if len(above) > 1 and np.isfinite(stated):
            rounding = 0.5 / 10 ** len(re.sub(r"^[^.,]*|\D", "", grid.row(index)[j]))
            rounding += stated / len(above) if statistic is _ALSO_NAMES["sd"] else 0  # its divisor may be n
            matches.append(abs(statistic(above) - stated) <= rounding * 1.001)
    return sum(matches) > len(matches) / 2


def skipped(grid: Grid, rows: Sequence[int], side: str, profile: Profile) -> list[Finding]:
    """A finding on the rows 'above' or 'below' the data. It warns if one of them has values, and is no summary."""
    if not rows:
        return []
    example = quote(" ".join(filled(grid.row(rows[0]))))
    if len(rows) > 1:
        example += " and so on"
    words = f"Skipped {grid.where(rows)} {side} the data ({example})."
    if doubtful := [index for index in rows if _has_values(grid.row(index), profile)]:
        words += f" There are numbers on {grid.where(doubtful)}, which may be data."
    kind, remedy = ("titles", KEEP_TITLES) if side == "above" else ("footers", KEEP_FOOTERS)
    return [Finding(words, kind, (), [remedy], warns=bool(doubtful))]


def _has_values(row: list[str], profile: Profile) -> bool:
    numbers = [number for number in profile.numbers(row) if not re.fullmatch(r"(19|20)\d\d", number)]
    is_explained = is_comment(row) or _SUMMARY.fullmatch(filled(row)[0])
    return len(numbers) > max(1, len(profile.numeric) / 2) and not is_explained
