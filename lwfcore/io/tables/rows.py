"""From rows of cells to a DataFrame with one row for each observation."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.checkpoints import checkpoint
from lwfcore.data.cells import Floats, Ints, among, flags, missing_text
from lwfcore.data.censoring import are_limits
from lwfcore.data.codes import worded_codes
from lwfcore.data.decimals import choose_decimal_mark, stray_notes
from lwfcore.data.names import unique_names
from lwfcore.data.parsing import Numbers, as_numbers
from lwfcore.data.screening import check_columns
from lwfcore.errors import DataError
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.outline import split_header
from lwfcore.io.tables.table import ReadOptions, Table
from lwfcore.phrases import count

_MOST_DAMAGED = 0.1
_TEXT = pd.Series([""]).dtype
"""What pandas holds text in. Before pandas 3 that is object, and "str" would spell a missing value out as None."""


def read_rows(grid: Grid, options: ReadOptions) -> Table:
    """The table of observations in a grid."""
    header, body, notes = split_header(grid, options.header)
    body = _whole_rows(body, header, options.separator, notes)
    found = _read_columns(body, header)
    index = _row_names(found, header, notes)
    if len(found) < 2:
        advice = "set the separator" if options.separator else "put each variable in a column of its own"
        raise DataError(f"Only one column was found, and a graph needs at least 2; {advice}.")
    check_columns(len(found))
    labels = [header[j] if j < len(header) else "" for j in found]
    names, renamed = unique_names(labels)
    columns = dict(zip(names, found.values(), strict=True))
    numeric = {name: column for name, column in columns.items() if isinstance(column, Numbers)}
    values, mark, guesses = choose_decimal_mark(numeric, options.decimal, options.separator)
    place = dict(zip(names, found, strict=True))

    def describe(name: str, row: int) -> tuple[str, str]:
        return body.row(row)[place[name]], body.where([row])

    texts = {name: _as_text(column) for name, column in columns.items() if name not in numeric}
    for name, numbers in numeric.items():
        if len(numbers.strays):
            cells = body.column(place[name])[0]
            strays = cells.take(numbers.strays)
            if (telling := are_limits(strays) | worded_codes(strays, ordered=True)).any():
                texts[name] = _with_words(values[name], cells, numbers.strays[telling])
                numeric[name] = replace(numbers, strays=numbers.strays[~telling])
    notes += (renamed if header else []) + guesses + stray_notes(numeric, describe)
    data = {name: texts[name] if name in texts else values[name] for name in columns}
    frame = pd.DataFrame(data, index=index, copy=False)
    if _ends_with_sums(values):
        notes.append(f"Skipped {body.where([-1])}, which holds the sums of the rows above.")
        frame = frame.iloc[:-1]
    if options.n is not None:
        notes.append("The n that was set is only for a matrix, and this is a table of rows, so they were counted.")
    used = replace(options, decimal=mark, header=bool(header), layout="rows", n=None)
    return Table(frame, notes=tuple(notes), detected=used)


def _whole_rows(body: Grid, header: list[str], separator: str | None, notes: list[str]) -> Grid:
    """Without rows whose cells can't be matched to the columns, and without repeats of the header."""
    if repeats := _repeats(body, header):
        notes.append(f"Skipped {body.where(repeats)}, where the header is repeated.")
        body = body.only(~np.isin(np.arange(len(body)), repeats))
    if separator is None or not len(body):
        return body
    usual = int(np.bincount(body.written[:100_000]).argmax())
    if separator == " " and header and usual != len(header):
        raise DataError(
            f"The header has {count(len(header), 'name')} but the rows have {count(usual, 'cell')}; "
            "quote the names and cells that contain spaces, or set the separator."
        )
    width = max(usual, len(header))
    shifted = (body.widths > width) | ((body.written < width) & (separator == " "))
    if (damaged := np.flatnonzero(shifted)).size:
        if len(damaged) > max(1, _MOST_DAMAGED * len(body)):
            raise DataError(
                f"The table has {count(width, 'column')}, but not on {body.where(damaged)}; "
                "set the separator, or quote the cells that contain it."
            )
        notes.append(f"Skipped {body.where(damaged)}, where the cells don't match the {count(width, 'column')}.")
        body = body.only(~shifted)
    if (short := np.flatnonzero(body.written < (len(header) or usual))).size:
        notes.append(f"There are too few cells on {body.where(short)}, so the last columns count as missing there.")
    return body


def _repeats(body: Grid, header: list[str]) -> list[int]:
    if not header or not (suspects := flags(pc.equal(body.column(len(header) - 1)[0], header[-1]))).any():
        return []
    rows = np.flatnonzero(suspects)
    repeats = [int(row) for row in rows[:10_000] if body.row(row) == header]
    return repeats if len(repeats) == len(rows) < len(body) else []


def _read_columns(body: Grid, header: list[str]) -> dict[int, Numbers | pa.Array]:
    """Each column as numbers or as text, by position, apart from those with neither a name nor a cell."""
    found: dict[int, Numbers | pa.Array] = {}
    for j in range(max(len(header), int(body.widths.max()))):
        checkpoint()
        cells, exact = body.column(j)
        if any(header[j : j + 1]) or not among(cells, [""]).all():
            found[j] = as_numbers(cells, exact) or cells
    return found


def _row_names(found: dict[int, Numbers | pa.Array], header: list[str], notes: list[str]) -> pd.Index | None:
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
        index = pd.Index(_as_text(column))
    if not index.is_unique:
        return None
    del found[j]
    notes.append("The first column has no name and differs in every row, so it was read as the row names.")
    return index


def _as_text(cells: pa.Array) -> pd.api.extensions.ExtensionArray:
    return pd.array(pc.if_else(missing_text(cells), None, cells), dtype=_TEXT)


def _with_words(values: Floats, cells: pa.Array, rows: Ints) -> pd.api.extensions.ExtensionArray:
    """Numbers as text, among cells such as <0.6 and 'Refused' whose meaning is for screening to settle."""
    written = pa.array(values, from_pandas=True).cast(pa.string())
    written = pc.replace_substring_regex(written, r"^(-?\d+\.\d{3})$", r"\10")  # 1.2340 can't be taken for 1,234
    return pd.array(pc.if_else(np.isin(np.arange(len(values)), rows), cells, written), dtype=_TEXT)


def _ends_with_sums(values: Mapping[str, Floats]) -> bool:
    """Whether the last row is a total without a label. Small whole numbers could add up by chance, but not often."""
    telling = 0
    for column in values.values():
        if np.isnan(column[-1]):
            continue
        with np.errstate(over="ignore", invalid="ignore"):
            total, size = np.nansum(column[:-1]), np.nansum(np.abs(column[:-1]))
            if not abs(column[-1] - total) <= 1e-4 * size < np.inf:
                return False
        telling += bool(np.count_nonzero(np.nan_to_num(column)) > 8 and column[-1] not in column[:-1])
    return telling > 1
