"""The one reader that the page and the command share."""

from dataclasses import replace

import pyarrow as pa

from lwfcore.data.names import quote
from lwfcore.errors import DataError
from lwfcore.io.tables import limits
from lwfcore.io.tables.decoding import to_utf8
from lwfcore.io.tables.delimited import split_text
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.matrix import read_matrix
from lwfcore.io.tables.rows import read_rows
from lwfcore.io.tables.table import ReadOptions, Table
from lwfcore.io.tables.workbook import is_workbook, split_sheet
from lwfcore.phrases import count


def read_table(content: bytes, filename: str = "", options: ReadOptions | None = None) -> Table:
    """Read a file's bytes, in memory. The format follows from the bytes; the name only serves in messages.

    >>> table = read_table("Prices\\nsize;price\\n1,5;1.200,50 €\\n2,25;n/a\\n3;7 €\\n".encode())
    >>> table.frame.to_dict("list")
    {'size': [1.5, 2.25, 3.0], 'price': [1200.5, nan, 7.0]}
    >>> table.detected.separator, table.detected.decimal, table.notes
    (';', ',', ('Skipped line 1 above the data (“Prices”).',))
    """
    if not isinstance(content, bytes | bytearray | memoryview):
        raise DataError(f"A file's content must be bytes, not {type(content).__name__}.")
    limits.check_file(len(content))
    if not content:
        raise DataError(f"{quote(filename) if filename else 'The file'} is empty; choose a file that holds data.")
    table = _read(bytes(content), options or ReadOptions())
    pa.default_memory_pool().release_unused()  # the cells as text, which Arrow would otherwise hold on to
    return table


def _read(content: bytes, options: ReadOptions) -> Table:
    grid, used, sheets, notes = _split(content, options)
    matrix = None if options.layout == "rows" else read_matrix(grid, used)
    table = matrix or read_rows(grid, used)
    return replace(table, notes=(*notes, *table.notes), sheets=sheets)


def _split(content: bytes, options: ReadOptions) -> tuple[Grid, ReadOptions, tuple[str, ...], list[str]]:
    """The cells, the options with what it took to get them, the names of the sheets, and notes."""
    if not is_workbook(content):
        text, encoding, notes = to_utf8(content, options.encoding)
        grid, separator = split_text(text, options.separator)
        return grid, replace(options, encoding=encoding, separator=separator, sheet=None), (), notes
    grid, sheet, sheets = split_sheet(content, options.sheet)
    notes = []
    if options.sheet is None and len(sheets) > 1:
        notes.append(f"Of the {count(len(sheets), 'sheet')}, {quote(sheet)} was read; set the sheet to read another.")
    return grid, replace(options, encoding=None, separator=None, sheet=sheet), sheets, notes
