"""Recognise and read a correlation or covariance matrix: full or triangular, with or without names and n."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from lwfcore.data.cells.arrays import Floats
from lwfcore.data.cells.decimals import choose_decimal_mark
from lwfcore.data.cells.numbers import read_numbers
from lwfcore.data.cells.numerals import is_number
from lwfcore.data.conversions import decimal_findings, suffix_findings
from lwfcore.data.dataset import LEAST_ROWS, check_columns
from lwfcore.data.findings import Finding
from lwfcore.data.names import quote, unique_names
from lwfcore.errors import DataError
from lwfcore.io.tables.block import Block, find_block
from lwfcore.io.tables.covariance import completed
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.table import ReadOptions, Table
from lwfcore.phrases import count, shorten


def read_matrix(grid: Grid, options: ReadOptions) -> Table | None:
    """The matrix in a grid; or None if it holds rows of data, unless the options say that it is a matrix."""
    block = find_block(grid, options.header)
    certain = options.layout == "matrix" or (block is not None and block.is_named_twice)
    if block is None or len(block.body) != len(block.columns):
        if certain:
            rows, width = (len(block.body), len(block.columns)) if block else (len(grid), int(grid.widths.max()))
            raise DataError(
                f"A matrix must be a square of numbers, and this one has {count(rows, 'row')} and "
                f"{count(width, 'column')}; mend it, or set the layout to rows."
            )
        return None
    if block.has_other_text and not certain:
        return None
    values, mark, notes, stray = _values(block, options)
    if not (certain or _looks_like_a_matrix(values, block.n)):
        return None
    if stray:
        raise DataError(f"The matrix holds {stray}, which is no number; mend it, or set the layout to rows.")
    if block.has_other_text:
        notes.append(Finding("Columns of text beside the matrix were skipped.", "matrix"))
    values, names = _named(block, values, notes)
    check_columns(len(names))
    frame = pd.DataFrame(completed(values, names), index=names, columns=names, copy=False)
    n = _sample_size(block.n, options.n, notes)
    used = replace(options, decimal=mark, header=bool(block.header), layout="matrix", n=n)
    return Table(frame, True, n, tuple(notes), detected=used)


def _values(block: Block, options: ReadOptions) -> tuple[Floats, str, list[Finding], str]:
    """The square of numbers, its decimal mark, notes, and its first cell that is no number."""
    body, size = block.body, len(block.body)
    columns = np.array(block.columns, np.int32)
    positions = np.where(columns < body.widths[:, None], body.starts[:, None] + columns, len(body.cells) - 1)
    cells, exact = body.take(positions.ravel())
    numbers = read_numbers(pc.utf8_rtrim(cells, "*"), exact)  # stars mark significance
    whole = {"the matrix": numbers}
    read = choose_decimal_mark(whole, options.decimal, options.separator)
    findings = [*decimal_findings(whole, read, None), *suffix_findings(whole, ())]
    notes = [Finding(each, each.kind, (), each.remedies if each.kind == "decimal-mark" else ()) for each in findings]
    stray = next((f"{quote(cells[at].as_py())} on {body.where([at // size])}" for at in numbers.strays.tolist()), "")
    return read.values["the matrix"].reshape(size, size), read.mark, notes, stray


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


def _named(block: Block, values: Floats, notes: list[Finding]) -> tuple[Floats, list[str]]:
    """The matrix with its rows in the order of its columns, and their names."""
    header, labels, size = block.header, block.labels, len(values)
    strictly_below = np.isnan(values[np.triu_indices(size, 1)]).all() and not (values.diagonal() == 1).all()
    if strictly_below and len(header) == size + 1 and header[1:] == (labels or header[1:]):
        values = np.pad(values, ((1, 0), (0, 1)), constant_values=np.nan)
        labels, size = [], size + 1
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
            words = f"The matrix has other names on its rows, such as {quote(row)} for {shorten(column)}"
            notes.append(Finding(f"{words}; those of the columns were used.", "names"))
    names, renamed = unique_names([" ".join(name.split()) for name in header] or [""] * size)
    notes += renamed
    return values, names


def _sample_size(stated: int | None, given: int | None, notes: list[Finding]) -> int | None:
    if given is None and stated is not None and stated < LEAST_ROWS:
        raise DataError(
            f"The file gives n = {stated}, and at least {LEAST_ROWS} rows are needed; set n if it is wrong."
        )
    if given is not None and stated not in (None, given):
        notes.append(Finding(f"The file gives n = {stated:,}, but n = {given:,} was set and is used.", "sample-size"))
    return stated if given is None else int(given)
