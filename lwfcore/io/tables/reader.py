"""The one reader that the page and the command share."""

from dataclasses import replace

import pyarrow as pa

from lwfcore.checkpoints import checkpoint
from lwfcore.data.names import quote
from lwfcore.errors import DataError
from lwfcore.io.tables import limits
from lwfcore.io.tables.decoding import to_utf8
from lwfcore.io.tables.delimited import split_text
from lwfcore.io.tables.formats import WORKBOOKS, format_of
from lwfcore.io.tables.matrix import read_matrix
from lwfcore.io.tables.rows import read_rows
from lwfcore.io.tables.surveys import drop_bookkeeping, take_header
from lwfcore.io.tables.table import ReadOptions, Table
from lwfcore.io.tables.typed import read_typed
from lwfcore.io.tables.workbook import split_sheet


def read_table(content: bytes, filename: str = "", options: ReadOptions | None = None) -> Table:
    """Read a table, or a correlation or covariance matrix, from a file's bytes.

    It reads delimited text such as CSV, workbooks (xlsx, xls and ods), and Parquet, SPSS, Stata and SAS files.

    Args:
        content: The file's bytes, from which the format is told.
        filename: The file's name, which only serves in messages.
        options: How to read it. By default, everything is detected.

    Returns:
        A `Table`. Its `frame` holds the data, and its `notes` say what was left out or guessed.

    Raises:
        DataError: If the content is not bytes, or is empty, damaged, too large or in a format that can't be read.
        SettingError: If an option doesn't fit the file, such as a sheet that the workbook lacks.

    >>> table = read_table("Prices\\nsize;price\\n1,5;1.200,50 €\\n2,25;n/a\\n3;7 €\\n".encode())
    >>> table.frame.to_dict("list")
    {'size': [1.5, 2.25, 3.0], 'price': [1200.5, nan, 7.0]}
    >>> table.detected.separator, table.detected.decimal, [note.kind for note in table.notes]
    (';', ',', ['titles', 'thousands', 'unit'])
    """
    if not isinstance(content, bytes | bytearray | memoryview):
        raise DataError(f"A file's content must be bytes, not {type(content).__name__}.")
    limits.check_file(len(content))
    if not content:
        raise DataError(f"{quote(filename) if filename else 'The file'} is empty; choose a file that holds data.")
    options = options or ReadOptions()
    table = replace(_read(bytes(content), options), name=filename, asked=options)
    pa.default_memory_pool().release_unused()  # the cells as text, which Arrow would otherwise hold on to
    return table


def _read(content: bytes, options: ReadOptions) -> Table:
    kind, sheets = format_of(content), tuple[str, ...]()
    if kind == "text":
        text, encoding, notes = to_utf8(content, options.encoding)
        grid, separator = split_text(text, options.separator)
        used = replace(options, encoding=encoding, separator=separator, sheet=None)
        del text
    elif kind in WORKBOOKS:
        grid, sheet, sheets, notes = split_sheet(content, kind, options)
        used = replace(options, encoding=None, separator=None, sheet=sheet)
    else:
        return drop_bookkeeping(read_typed(content, kind, options), None, options)
    checkpoint()
    grid, program, said = take_header(grid, used)
    matrix = None if options.layout == "rows" or grid.names is not None else read_matrix(grid, used)
    table = matrix or read_rows(grid, used)
    return drop_bookkeeping(replace(table, notes=(*notes, *said, *table.notes), sheets=sheets), program, options)
