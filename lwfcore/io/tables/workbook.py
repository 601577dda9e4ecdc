"""The sheets of an xlsx workbook, and the cells of one."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from lwfcore.data.names import quote
from lwfcore.errors import DataError, LwfError, SettingError
from lwfcore.io.tables import limits
from lwfcore.io.tables.grid import FileRow, Grid, build_grid
from lwfcore.phrases import listing

_EXCEL_ROWS = 2**20


def is_workbook(content: bytes) -> bool:
    """Whether these bytes are a zip archive, as an xlsx is."""
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def sheet_names(content: bytes) -> tuple[str, ...]:
    """The names of a workbook's sheets, in order; none for a text file.

    >>> sheet_names(b"a,b")
    ()
    """
    if not is_workbook(content):
        return ()
    with _opened(content) as book:
        return tuple(sheet.title for sheet in book.worksheets)


def split_sheet(content: bytes, name: str | None) -> tuple[Grid, str, tuple[str, ...]]:
    """The cells of the named sheet, or of the first that holds a table; its name; and the names of all."""
    with _opened(content) as book:
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        if not sheets:
            raise DataError("The workbook has no sheet of cells; add one that holds the table.")
        if name is None:
            name = next(iter(sheets)) if len(sheets) == 1 else max(sheets, key=lambda title: _promise(sheets[title]))
        elif name not in sheets:
            raise SettingError(f"There is no sheet {quote(name)}; the workbook has {listing(map(quote, sheets))}.")
        return build_grid(_filled_rows(sheets[name]), "row"), name, tuple(sheets)


@contextmanager
def _opened(content: bytes) -> Iterator[Any]:
    import openpyxl

    limits.check_file(len(content))
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which don't matter here
            _check_archive(content)
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            yield book
            book.close()
    except LwfError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise DataError("The workbook is damaged; open it in a spreadsheet and save it again as xlsx.") from error


def _check_archive(content: bytes) -> None:
    """zipfile never unpacks more than the size that a part declares, so the sum is a true bound."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
    if not any(part.filename.startswith("xl/") and part.filename.endswith(".xml") for part in parts) or any(
        part.filename == "xl/workbook.bin" or part.compress_type > zipfile.ZIP_DEFLATED for part in parts
    ):
        raise DataError("The file is an archive but no xlsx workbook; unpack it, or save the table as xlsx or CSV.")
    if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
        raise DataError(
            f"The workbook unpacks to over the limit of {limits.MAX_UNPACKED_BYTES // limits.MB} MB; "
            "save the sheet as CSV."
        )


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # many programs write them wrongly
    return islice(sheet.iter_rows(values_only=True), _EXCEL_ROWS)


def _promise(sheet: Any) -> tuple[bool, bool, bool]:
    """How much the top of a sheet looks like a table, as opposed to a cover or a hidden list."""
    filled = [len(row) - row.count(None) for row in islice(_rows(sheet), 50)]
    return sum(cells > 1 for cells in filled) > 2, sheet.sheet_state == "visible", any(filled)


def _filled_rows(sheet: Any) -> Iterator[FileRow]:
    seen = 0
    for line, row in enumerate(_rows(sheet), 1):
        limits.check_cells(seen := seen + len(row))
        if row.count(None) < len(row):
            yield line, [_text(value) for value in row], [not isinstance(value, str) for value in row]


def _text(value: object) -> str:
    if isinstance(value, datetime.timedelta):
        return str(value.total_seconds())
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else str(value)
