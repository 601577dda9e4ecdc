"""From rows of cells to a DataFrame with one row for each observation."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.checkpoints import checkpoint
from lwfcore.data.cells.arrays import Floats, among, flags
from lwfcore.data.cells.numbers import Numbers, as_numbers
from lwfcore.data.dataset import check_columns
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import unique_names
from lwfcore.errors import DataError
from lwfcore.io.tables.columns import as_text, read_columns
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.header import split_header
from lwfcore.io.tables.margins import KEEP_FOOTERS, KEEP_TITLES
from lwfcore.io.tables.table import ReadOptions, Table
from lwfcore.phrases import count

_MOST_DAMAGED = 0.1
_FEW_DAMAGED = 0.02


def read_rows(grid: Grid, options: ReadOptions) -> Table:
    """The table of observations in a grid."""
    header, body, margins, notes = split_header(grid, options)
    body = _whole_rows(body, header, options, notes)
    if margins:
        lines = np.r_[body.lines, grid.lines[margins]]
        body = grid.only(np.isin(grid.lines, lines)).cut_to(max(len(header), int(body.widths.max())))
    found = _read_cells(body, header)
    index = None if options.keep_row_names else _row_names(found, header, notes)
    if len(found) < 2:
        advice = "set the separator" if options.separator else "put each variable in a column of its own"
        raise DataError(f"Only one column was found, and a graph needs at least 2; {advice}.")
    check_columns(len(found))
    names, renamed = unique_names(header[j] if j < len(header) else "" for j in found)
    place = dict(zip(names, found, strict=True))
    columns, mark, findings = read_columns(body, place, {name: found[j] for name, j in place.items()}, options)
    notes += [*(renamed if header else ()), *findings]
    frame = pd.DataFrame(columns, index=index, copy=False)
    if not options.keep_footers and _ends_with_sums(column for column in columns.values() if column.dtype == float):
        words = f"Skipped {body.where([-1])}, which holds the sums of the rows above."
        notes.append(Finding(words, "footers", (), [KEEP_FOOTERS]))
        frame = frame.iloc[:-1]
    if options.n is not None:
        words = "The n that was set is only for a matrix, and this is a table of rows, so they were counted."
        notes.append(Finding(words, "sample-size"))
    used = replace(options, decimal=mark, header=bool(header), layout="rows", n=None)
    return Table(frame, notes=tuple(notes), detected=used)


def _whole_rows(body: Grid, header: list[str], options: ReadOptions, notes: list[Finding]) -> Grid:
    """Without rows whose cells can't be matched to the columns, and without repeats of the header."""
    if not options.keep_titles and (repeats := _repeats(body, header)):
        words = f"Skipped {body.where(repeats)}, where the header is repeated."
        notes.append(Finding(words, "titles", (), [KEEP_TITLES]))
        body = body.only(~np.isin(np.arange(len(body)), repeats))
    if options.separator is None or not len(body):
        return body
    usual = int(np.bincount(body.written[:100_000]).argmax())
    if options.separator == " " and header and usual != len(header):
        raise DataError(
            f"The header has {count(len(header), 'name')} but the rows have {count(usual, 'cell')}; "
            "quote the names and cells that contain spaces, or set the separator."
        )
    body = _without_ragged(body, max(usual, len(header)), options, notes)
    if (short := np.flatnonzero(body.written < (len(header) or usual))).size:
        words = f"There are too few cells on {body.where(short)}, so the last columns count as missing there."
        notes.append(Finding(words, "short-rows"))
    return body


def _without_ragged(body: Grid, width: int, options: ReadOptions, notes: list[Finding]) -> Grid:
    """A row with a cell too many has its values in the wrong columns. More than a few such rows are no slips."""
    shifted = (body.widths > width) | ((body.written < width) & (options.separator == " "))
    if not (ragged := np.flatnonzero(shifted)).size:
        return body
    where, columns = body.where(ragged), count(width, "column")
    if options.keep_ragged:
        words = f"The cells on {where} don't match the {columns}. They were read from the left, as far as they fit."
        notes.append(Finding(words, "ragged-rows-kept"))
        return body.cut_to(width)
    if len(ragged) > max(1, _MOST_DAMAGED * len(body)):
        raise DataError(
            f"The table has {columns}, but not on {where}; set the separator, or quote the cells that contain it."
        )
    keep = Remedy("Keep them, read from the left", {"keep_ragged": True})
    words = f"Skipped {where}, where the cells don't match the {columns}."
    notes.append(Finding(words, "ragged-rows", (), [keep], warns=len(ragged) > max(1, _FEW_DAMAGED * len(body))))
    return body.only(~shifted)


def _repeats(body: Grid, header: list[str]) -> list[int]:
    if not header or not (suspects := flags(pc.equal(body.column(len(header) - 1)[0], header[-1]))).any():
        return []
    rows = np.flatnonzero(suspects)
    repeats = [row for row in rows[:10_000].tolist() if body.row(row) == header]
    return repeats if len(repeats) == len(rows) < len(body) else []


def _read_cells(body: Grid, header: list[str]) -> dict[int, Numbers | pa.Array]:
    """Each column as numbers or as text, by position, apart from those with neither a name nor a cell."""
    found: dict[int, Numbers | pa.Array] = {}
    for j in range(max(len(header), int(body.widths.max()))):
        checkpoint()
        cells, exact = body.column(j)
        if any(header[j : j + 1]) or not among(cells, [""]).all():
            found[j] = as_numbers(cells, exact) or cells
    return found


def _row_names(found: dict[int, Numbers | pa.Array], header: list[str], notes: list[Finding]) -> pd.Index | None:
    """Take out a first column that has no name and tells the rows apart, as pandas and R write one."""
    j = min(found)
    if not header or any(header[j : j + 1]) or len(found) < 3:
        return None
    column = found[j]
    if isinstance(column, Numbers):
        if not (np.abs(column.values) < 2**53).all() or (column.values % 1).any():
            return None
        index = pd.Index(column.values.astype(np.int64))
    else:
        index = pd.Index(as_text(column))
    if not index.is_unique:
        return None
    del found[j]
    words = "The first column has no name and differs in every row, so it was read as the row names."
    notes.append(Finding(words, "row-names", (), [Remedy("Read it as a column", {"keep_row_names": True})]))
    return index


def _ends_with_sums(columns: Iterable[Floats]) -> bool:
    """Whether the last row is a total without a label. Small whole numbers could add up by chance, but not often."""
    telling = 0
    for column in columns:
        if np.isnan(column[-1]):
            continue
        with np.errstate(over="ignore", invalid="ignore"):
            total, size = np.nansum(column[:-1]), np.nansum(np.abs(column[:-1]))
            if not abs(column[-1] - total) <= 1e-4 * size < np.inf:
                return False
        telling += bool(np.count_nonzero(np.nan_to_num(column)) > 8 and column[-1] not in column[:-1])
    return telling > 1
