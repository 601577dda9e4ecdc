"""Recognise and read a correlation or covariance matrix: full or triangular, with or without names and n."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from lwfcore.data.cells import DASHES, Floats
from lwfcore.data.marks import settle
from lwfcore.data.names import quote, unique_names
from lwfcore.data.numerals import is_number
from lwfcore.data.parsing import read_numbers
from lwfcore.data.selection import LEAST_ROWS
from lwfcore.errors import DataError
from lwfcore.io.tables import limits
from lwfcore.io.tables.covariance import completed
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.table import ReadOptions
from lwfcore.phrases import count, shorten

_SLACK = 30
"""How many rows of titles and footnotes a matrix may come with."""
_N = re.compile(
    r"(?:\b(?:n|obs|observations|sample size)\s*[=:]\s*|^(?:n|sample size) )(\d{1,3}(?:,\d{3}){1,3}|\d{1,12})\b", re.I
)


@dataclass(frozen=True, eq=False)
class Matrix:
    """A full matrix, and what its file said besides."""

    frame: pd.DataFrame
    n: int | None
    has_header: bool
    decimal: str
    notes: list[str]


@dataclass(frozen=True, eq=False)
class _Block:
    """A run of rows of numbers, with the names above and beside it."""

    body: Grid
    first_column: int
    header: list[str]
    header_width: int
    labels: list[str]
    n: int | None

    @property
    def width(self) -> int:
        return int(self.body.widths.max()) - self.first_column

    @property
    def is_named_twice(self) -> bool:
        shared = {label.casefold() for label in self.labels} & {name.casefold() for name in self.header}
        return len(shared) > max(1, len(self.labels) / 2) and not all(map(is_number, shared))


def read_matrix(grid: Grid, options: ReadOptions, separator: str | None) -> Matrix | None:
    """The matrix in a grid; or None if it holds rows of data, unless the options say that it is a matrix."""
    block = _find_block(grid, options.header) if len(grid) <= int(grid.widths.max()) + _SLACK else None
    certain = options.layout == "matrix" or (block is not None and block.is_named_twice)
    if block is None or len(block.body) != block.width:
        if certain:
            rows, width = (len(block.body), block.width) if block else (len(grid), int(grid.widths.max()))
            raise DataError(
                f"A matrix must be a square of numbers, and this one has {count(rows, 'row')} and "
                f"{count(width, 'column')}; mend it, or set the layout to rows."
            )
        return None
    values, mark, notes, stray = _values(block, options.decimal, separator)
    if not (certain or _looks_like_a_matrix(values, block.n)):
        return None
    if stray:
        raise DataError(f"The matrix holds {stray}, which is no number; mend it, or set the layout to rows.")
    values, names = _named(block, values, notes)
    limits.check_columns(len(names))
    frame = pd.DataFrame(completed(values, names), index=names, columns=names, copy=False)
    return Matrix(frame, _sample_size(block.n, options.n, notes), bool(block.header), mark, notes)


def _glance(grid: Grid, index: int) -> list[str]:
    """The first few cells of a row that aren't empty."""
    cells = grid.cells.slice(int(grid.starts[index]), int(grid.widths[index]))
    return list(cells.filter(pc.not_equal(cells, ""))[:12].to_pylist())


def _is_entry(cell: str) -> bool:
    return cell in DASHES or is_number(cell.rstrip("*"))


def _find_block(grid: Grid, header: bool | None) -> _Block | None:
    rows = [_glance(grid, index) for index in range(len(grid))]
    stated = {index: match[1] for index, row in enumerate(rows) if (match := _N.search(" ".join(row)))}
    if (
        len(rows) > 2
        and re.fullmatch(r"\d{1,12}", " ".join(rows[0]))
        and (len(rows[1]) != 2 or not _is_entry(rows[1][0]))
    ):
        stated[0] = rows[0][0]
    numeric = [index not in stated and 2 * sum(map(_is_entry, row)) >= len(row) for index, row in enumerate(rows)]
    edges = np.flatnonzero(np.diff(np.r_[False, numeric, False])).reshape(-1, 2)
    if not len(edges):
        return None
    start, end = (int(edge) for edge in edges[np.diff(edges).argmax()])
    counting = [str(number) for number in range(13)]
    if end - start > 2 and rows[start] in (counting[: len(rows[start])], counting[1 : len(rows[start]) + 1]):
        start += len(rows[start]) > 1
    body = grid.only(slice(start, end))
    above = [row for index in range(start) if index not in stated and len(row := grid.row(index)) > 1]
    names = [cell for cell in above[-1] if cell] if above and header is not False else []
    first = next(j for j in range(int(body.widths.max())) if any(body.column(j)[0].to_pylist()))
    labels = body.column(first)[0].to_pylist()
    named = sum(bool(label) and not _is_entry(label) for label in labels) > len(labels) / 2 or labels == names
    n = int(next(iter(stated.values())).replace(",", "")) if stated else None
    return (
        _Block(body, first + named, names, len(above[-1]) if names else 0, labels if named else [], n)
        if len(body) > 1
        else None
    )


def _values(block: _Block, decimal: str | None, separator: str | None) -> tuple[Floats, str, list[str], str]:
    """The square of numbers, its decimal mark, notes, and its first cell that is no number."""
    body, size = block.body, len(block.body)
    columns = np.arange(block.first_column, block.first_column + size, dtype=np.int32)
    positions = np.where(columns < body.widths[:, None], body.starts[:, None] + columns, len(body.cells) - 1)
    cells, exact = body.take(positions.ravel())
    numbers = read_numbers(pc.utf8_rtrim(cells, "*"), exact)  # stars mark significance
    values, mark, notes = settle({"the matrix": numbers}, decimal, separator)
    stray = next((f"{quote(cells[at].as_py())} on {body.where([at // size])}" for at in numbers.strays.tolist()), "")
    return values["the matrix"].reshape(size, size), mark, notes, stray


def _looks_like_a_matrix(values: Floats, n: int | None) -> bool:
    """Rows of data are all but never triangular or symmetric, and have no diagonal of ones."""
    known = ~np.isnan(values)
    below = np.tri(len(values), dtype=bool)
    if np.array_equal(known, below) or np.array_equal(known, below.T) or (n is not None and known.any()):
        return True
    fractions = bool((values[known] != np.rint(values[known])).any())
    if (values.diagonal() == 1).all() and fractions and np.abs(values[known]).max() < 2:
        return True
    mirrored = (values == values.T) & ~np.eye(len(values), dtype=bool) & (values != 0)
    symmetric = np.array_equal(values, values.T, equal_nan=True) and known.any()
    nearly = fractions and len(values) > 2 and mirrored.sum() > 0.6 * (values.size - len(values))
    return bool(symmetric or nearly)


def _named(block: _Block, values: Floats, notes: list[str]) -> tuple[Floats, list[str]]:
    """The matrix with its rows in the order of its columns, and their names."""
    header, labels, size = block.header, block.labels, len(values)
    strictly_below = np.isnan(values[np.triu_indices(size, 1)]).all() and not (values.diagonal() == 1).all()
    has_corner = bool(labels) and int(block.body.widths.max()) == block.header_width
    if strictly_below and len(header) == size + 1 and header[1:] == (labels or header[1:]) and not has_corner:
        values = np.pad(values, ((1, 0), (0, 1)), constant_values=np.nan)
        labels, size = [], size + 1
    if labels and len(header) == size + 1:
        header = header[1:]
    if labels and (len(header) != size or all(map(is_number, header))):
        header = labels
    if header and len(header) != size:
        raise DataError(
            f"The matrix has {count(size, 'column')} but {count(len(header), 'name')}; "
            "give one name for each, quoting those that contain the separator."
        )
    rows, columns = ([name.casefold() for name in names] for names in (labels, header))
    if labels and rows != columns:
        if len(set(rows)) == size and set(rows) == set(columns):
            values = values[pd.Index(rows).get_indexer(columns)]
        else:
            row, column = next(pair for pair in zip(labels, header, strict=True) if pair[0] != pair[1])
            notes.append(f"The rows were named like the columns, so {quote(row)} was taken for {shorten(column)}.")
    names, renamed = unique_names([" ".join(name.split()) for name in header] or [""] * size)
    notes += renamed
    return values, names


def _sample_size(stated: int | None, given: int | None, notes: list[str]) -> int | None:
    if given is None and stated is not None and stated < LEAST_ROWS:
        raise DataError(
            f"The file gives n = {stated}, and at least {LEAST_ROWS} rows are needed; set n if it is wrong."
        )
    if given is not None and stated not in (None, given):
        notes.append(f"The file gives n = {stated:,}, but n = {given:,} was set and is used.")
    return stated if given is None else int(given)
