"""Find the table among a file's rows: what is title, header, units, data and footer."""

import re
from collections import Counter
from statistics import median

import numpy as np
import pyarrow.compute as pc

from lwfcore.data.names import quote
from lwfcore.errors import DataError
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.profile import Profile, Row, filled, is_comment, is_units, is_word, profile_of
from lwfcore.phrases import count

_TOP = 200
_MOST_HEADER_ROWS = 4
_SUMMARY = re.compile(
    r"(?:grand |sub)?(?:totals?|totale|totaal|sum|summe|suma|gesamt|mean|average|avg|median|sd|std|st\.? ?dev|min|max"
    r"|count|итого|合计|合計)\b[ :.]*(?:\(.*\))?",
    re.IGNORECASE,
)


def split_header(grid: Grid, header: bool | None) -> tuple[Row, Grid, list[str]]:
    """The header, which is empty if there is none; the rows of data; and a note on whatever else was skipped."""
    top = [grid.row(index) for index in range(min(len(grid), _TOP))]
    profile = profile_of(top)
    if grid.names is not None:
        end = _end_of_data(grid, 0, profile)
        return grid.names, grid.only(slice(end)), _skipped(grid, list(range(end, len(grid))), "below")
    first = next((index for index in range(len(top)) if not _is_title(grid, top, index, profile)), 0)
    at = None if header is False else _find_header(grid, top, first, profile)
    if at is None and header:
        at = first
    if at is None:
        why = ", as the first row looks like data; if it holds the names, set that there is a header"
        names, start, notes = [], first, [f"The columns were named by their position{why * (header is None)}."]
    else:
        names, start, notes = _names(top, at, profile), _end_of_header(top, at, profile), []
        if header is None and profile.numbers(names):
            notes.append(f"The numbers on {grid.where([at])} were read as names; if they are data, set no header.")
    end = _end_of_data(grid, start, profile)
    if end == start:
        raise DataError("The table has a header but no rows of data; choose a file or a sheet that holds data.")
    notes += _skipped(grid, [index for index in range(start) if index != at], "above")
    notes += _skipped(grid, list(range(end, len(grid))), "below")
    body = grid.only(slice(start, end))
    return [] if at is None else _aligned(names, int(grid.written[at]), body), body, notes


def first_past_titles(grid: Grid) -> int:
    """The row where a header of several rows starts. Group names may be few, but a title is one cell or a comment."""
    rows = (grid.row(index) for index in range(min(len(grid), _TOP)))
    return next((index for index, row in enumerate(rows) if len(filled(row)) > 1 and not is_comment(row)), 0)


def _aligned(header: Row, written: int, body: Grid) -> Row:
    """The header, with a blank put first if it is one short because the rows start with their names."""
    is_short = body.place == "line" and written == len(header) and np.mean(body.widths == len(header) + 1) > 0.5
    if not (header and header[0] and is_short):
        return header
    if pc.count_distinct(body.column(0)[0]).as_py() > 0.9 * len(body):
        return ["", *header]
    raise DataError(
        f"The header has {count(len(header), 'name')} but the rows have {len(header) + 1} cells, and the first is "
        "no row name; add the missing name, set the separator, or quote the cells that contain it."
    )


def _is_title(grid: Grid, top: list[Row], index: int, profile: Profile) -> bool:
    """A comment, a sparse row, or one that is too narrow to be a header."""
    row = top[index]
    if is_comment(row) and sum(map(is_comment, profile.rows)) < 2:  # else the data start so, as in #1 or #ff0
        return len(row) < profile.width or not profile.is_data(row)
    if profile.is_sparse(row):
        return is_word(filled(row)[0]) or (len(filled(row)) == 1 and grid.written[index] < profile.width)
    return grid.written[index] < profile.width - 1 and not profile.is_data(row)


def _find_header(grid: Grid, top: list[Row], first: int, profile: Profile) -> int | None:
    """The best of the rows between the titles and the data."""
    full = (index for index in range(first, len(top)) if not profile.is_sparse(top[index]))
    data = next((index for index in full if profile.is_data(top[index])), min(first + 2, len(top)))
    if profile.numeric:
        named = [index for index in range(first, data) if profile.may_be_names(top[index])]
        worded = [index for index in named if profile.words(top[index]) or profile.numbers(top[index])]
        best = max(worded or named[:1], key=lambda index: (_merit(top[index], profile), index), default=None)
    else:  # rows of rare labels are data, so the first wins unless it repeats itself or stands apart
        rows = range(first, min(data, first + _MOST_HEADER_ROWS))
        best = max(rows, key=lambda index: _merit_among_text(grid, index, profile), default=None)
    return best if best is not None or not first else _title_as_header(grid, top, first - 1, profile)


def _merit_among_text(grid: Grid, index: int, profile: Profile) -> tuple[bool, bool, bool]:
    cells = filled(grid.row(index))
    stands_apart = index + 1 < len(grid) and grid.lines[index + 1] > grid.lines[index] + 1
    is_spaced_out = index + 2 < len(grid) and grid.lines[index + 2] > grid.lines[index + 1] + 1
    full, varied = len(cells) >= max(2, profile.filled - 1), len(set(cells)) > len(cells) / 2
    return full, varied, bool(is_spaced_out or not stands_apart)


def _merit(row: Row, profile: Profile) -> tuple[bool, bool, bool, bool, float]:
    """Names fill the row, and are no units, no sentences, and not the same over and over."""
    cells = filled(row)
    full = max(2, profile.filled - 1) <= len(cells) and abs(len(row) - profile.width) <= max(1, profile.width / 2)
    brief = median(len(cell.split()) for cell in cells) < 4
    return full, not is_units(row), brief, len(set(cells)) > 1, min(len(cells), profile.filled)


def _title_as_header(grid: Grid, top: list[Row], index: int, profile: Profile) -> int | None:
    """With no header above the data, the last title may be one: behind a '#', or with gaps, or one that doesn't fit."""
    row = top[index]
    if is_comment(row):
        return index if len(row) > 1 and len(row) - grid.written[index + 1] in (0, row[0] == "#") else None
    if len(filled(row)) < 2 or not all(map(is_word, filled(row))):
        return None
    if grid.written[index] >= profile.width:
        return index
    if grid.lines[index + 1] == grid.lines[index] + 1:
        raise DataError(
            f"The header on {grid.where([index])} has {count(len(row), 'name')} but the rows have {profile.width} "
            "cells; set the separator, or quote the cells that contain it, such as decimal commas."
        )
    return None


def _names(top: list[Row], index: int, profile: Profile) -> Row:
    """The header's cells. Where names repeat under a row of group names, each gets its group's name first."""
    names = [" ".join(filter(None, map(str.strip, cell.splitlines()))) for cell in top[index]]
    if names[0] == "#" and len(names) > max(map(len, profile.rows)):
        del names[0]
    if all(re.fullmatch("'.+'", name) for name in names):
        names = [name[1:-1] for name in names]
    repeated = {name for name, times in Counter(filled(names)).items() if times > 1}
    groups = top[index - 1] if index and not is_comment(top[index - 1]) else []
    if not repeated or len(filled(groups)) < 2:
        return names
    group = ""
    for j, name in enumerate(names):
        group = " ".join(groups[j].split()) if any(groups[j : j + 1]) else group
        names[j] = f"{group} {name}".strip() if name in repeated else name
    return names


def _end_of_header(top: list[Row], header: int, profile: Profile) -> int:
    """Past any rows of units, descriptions or dashes."""
    start = header + 1
    while start < min(len(top) - 1, header + _MOST_HEADER_ROWS):
        row = top[start]
        ruled = all(re.fullmatch(r":?[-=–—]+:?", cell) for cell in filled(row))
        wordy = profile.words(row) > max(1, len(profile.numeric) / 2)
        units = is_units(row) and (profile.words(row) or all(cell[0] in "([" for cell in filled(row)))
        if profile.is_data(row) or not (ruled or wordy or units):
            break
        start += 1
    return start


def _end_of_data(grid: Grid, start: int, profile: Profile) -> int:
    """Before any footnotes, and rows such as 'Total'."""
    end = len(grid)
    while end > max(start + 1, len(grid) - _TOP) and _is_footer(grid, end - 1, profile):
        end -= 1
    return end


def _is_footer(grid: Grid, index: int, profile: Profile) -> bool:
    row = grid.row(index)
    label = filled(row)[0]
    if len(filled(row)) == 1 < profile.filled - 1 and re.fullmatch(r"\(.* rows?\b.*\)", label):
        return True  # a database's count of rows, which reads as a negative number with a unit
    if not is_word(label) or sum(label in other for other in profile.rows if other != row) > 1:
        return False
    if _SUMMARY.fullmatch(label) or profile.words(row) > len(profile.numbers(row)) + 1:
        return True
    narrow = profile.is_sparse(row) or grid.written[index] < profile.width
    return bool(narrow and (is_comment(row) or profile.words(row) or not profile.numbers(row)))


def _skipped(grid: Grid, rows: list[int], side: str) -> list[str]:
    rows = [index for index in rows if not grid.row(index)[0].startswith("```")]
    if not rows:
        return []
    example = quote(" ".join(filled(grid.row(rows[0]))))
    return [f"Skipped {grid.where(rows)} {side} the data ({example}{' and so on' * (len(rows) > 1)})."]
