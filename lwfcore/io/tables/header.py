"""Find the header among a file's first rows, and with it where the data start."""

import re
from collections import Counter
from statistics import median
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from lwfcore.data.findings import Finding, Remedy
from lwfcore.errors import DataError
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.margins import end_of_data, skipped
from lwfcore.io.tables.profile import Profile, Row, filled, is_comment, is_units, is_word, profile_of
from lwfcore.io.tables.table import ReadOptions
from lwfcore.phrases import count

_TOP = 200
_MOST_HEADER_ROWS = 4


class Parts(NamedTuple):
    """A file's rows, sorted out."""

    header: Row
    """Empty if there is none."""
    body: Grid
    margins: list[int]
    """The titles and footers that the options keep as data."""
    findings: list[Finding]


def split_header(grid: Grid, options: ReadOptions) -> Parts:
    """The header, the rows of data, and findings on whatever else there is."""
    top = [grid.row(index) for index in range(min(len(grid), _TOP))]
    profile = profile_of(top)
    at, start, findings = (None, 0, []) if grid.names is not None else _start(grid, top, profile, options.header)
    end = end_of_data(grid, start, profile)
    if end == start:
        raise DataError("The table has a header but no rows of data; choose a file or a sheet that holds data.")
    margins = []
    for side, rows, keep in (
        ("above", range(start), options.keep_titles),
        ("below", range(end, len(grid)), options.keep_footers),
    ):
        others = [index for index in rows if index != at and not grid.row(index)[0].startswith("```")]
        if keep:
            margins += others
        else:
            findings += skipped(grid, others, side, profile)
    body = grid.only(slice(start, end))
    header = (grid.names or []) if at is None else _aligned(_names(top, at, profile), int(grid.written[at]), body)
    return Parts(header, body, margins, findings)


def _start(grid: Grid, top: list[Row], profile: Profile, header: bool | None) -> tuple[int | None, int, list[Finding]]:
    """The header's row, the first row of data, and a finding if it may be the other way."""
    first = next((index for index in range(len(top)) if not _is_title(grid, top, index, profile)), 0)
    if header is False:
        return None, first, [Finding("The columns were named by their position.", "no-header")]
    at = _find_header(grid, top, first, profile)
    if at is None and not header:
        words = (
            "The columns were named by their position, as the first row looks like data; if it holds the names, set "
            "that there is a header."
        )
        return None, first, [Finding(words, "no-header", (), [Remedy("Read the first row as names", {"header": True})])]
    at = first if at is None else at
    findings = []
    if header is None and profile.numbers(top[at]):
        words = f"The numbers on {grid.where([at])} were read as names; if they are data, set no header."
        findings.append(Finding(words, "header", (), [Remedy("Read them as data", {"header": False})]))
    return at, _end_of_header(top, at, profile), findings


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
    data = next((index for index in full if _starts_the_data(top, index, profile)), min(first + 2, len(top)))
    if profile.numeric:
        named = [index for index in range(first, data) if profile.may_be_names(top[index])]
        worded = [index for index in named if profile.words(top[index]) or profile.numbers(top[index])]
        best = max(worded or named[:1], key=lambda index: (_merit(top[index], profile), index), default=None)
    else:  # rows of rare labels are data, so the first wins unless it repeats itself or stands apart
        rows = range(first, min(data, first + _MOST_HEADER_ROWS))
        best = max(rows, key=lambda index: _merit_among_text(grid, index, profile), default=None)
    return best if best is not None or not first else _title_as_header(grid, top, first - 1, profile)


def _starts_the_data(top: list[Row], index: int, profile: Profile) -> bool:
    """Under a row that has a word for every column of numbers, a few words don't keep a row from being data."""
    if profile.is_data(top[index]):
        return True
    is_under_names = index > 0 and 0 < profile.words(top[index - 1]) == len(profile.numeric)
    return is_under_names and profile.is_data_with_words(top[index][: len(top[index - 1])])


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
        if _starts_the_data(top, start, profile) or not (ruled or wordy or units):
            break
        start += 1
    return start
