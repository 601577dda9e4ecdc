"""The sheets of an xlsx, .xls or .ods workbook, and the cells of one."""

import datetime
import io
import zipfile
from collections.abc import Callable, Iterator
from typing import Any

from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import quote
from lwfcore.errors import DataError, SettingError
from lwfcore.io.tables import limits
from lwfcore.io.tables.formats import WORKBOOKS, format_of, parsing
from lwfcore.io.tables.grid import FileRow, Grid, build_grid
from lwfcore.io.tables.markup import Cell, Marks, ods_marks, xlsx_marks
from lwfcore.io.tables.table import ReadOptions
from lwfcore.phrases import count, listing


def sheet_names(content: bytes) -> tuple[str, ...]:
    """The names of a workbook's sheets.

    Args:
        content: The file's bytes.

    Returns:
        The names, in order. There are none for a file that is no workbook.

    Raises:
        DataError: If the workbook is damaged, too large or has a password, or the file is of a refused kind like a PDF.

    >>> sheet_names(b"a,b")
    ()
    """
    if (kind := format_of(content)) not in WORKBOOKS:
        return ()
    with parsing(kind):
        return tuple(_open(content, kind)[0])


def split_sheet(content: bytes, kind: str, options: ReadOptions) -> tuple[Grid, str, tuple[str, ...], list[Finding]]:
    """The cells of the chosen sheet, or of the first that holds a table; its name; the names of all; and notes."""
    with parsing(kind):
        visible, load = _open(content, kind)
        if not visible:
            raise DataError("The workbook has no sheet of cells; add one that holds the table.")
        if options.sheet is not None and options.sheet not in visible:
            raise SettingError(
                f"There is no sheet {quote(options.sheet)}; the workbook has {listing(map(quote, visible))}."
            )
        best: Any = None
        for name in visible if options.sheet is None else [options.sheet]:
            sheet, marks = load(name)
            filled = [len(row) - row.count("") for row in sheet.to_python(nrows=50)]
            promise = sum(cells > 1 for cells in filled) > 2, visible[name], any(filled)  # no cover or hidden list
            best = best if best and best[0] >= promise else (promise, sheet, marks)
            if all(promise):
                break
        _, sheet, marks = best
        if marks.unsaved and sheet.height < 2:
            raise DataError(_unsaved(marks))
        notes: list[Finding] = [Finding(_unsaved(marks), "unsaved-formulas", warns=True)] if marks.unsaved else []
        if options.sheet is None and len(visible) > 1:
            sheets = count(len(visible), "sheet")
            notes.append(
                Finding(f"Of the {sheets}, {quote(sheet.name)} was read; set the sheet to read another.", "sheet")
            )
        grid = build_grid(_filled_rows(sheet, [] if options.keep_blanks else marks.merged), "row")
        return grid, sheet.name, tuple(visible), notes + _merged_notes(marks, options)


def _open(content: bytes, kind: str) -> tuple[dict[str, bool], Callable[[str], tuple[Any, Marks]]]:
    """Whether each sheet is visible, by name, and a function that unpacks one."""
    import python_calamine as calamine

    limits.check_file(len(content))
    archive = None if kind == "xls" else zipfile.ZipFile(io.BytesIO(content := _unpacked(content)))
    if archive is None and "EncryptedPackage".encode("utf-16-le") in content:
        raise DataError("The workbook has a password; save it without one.")
    ods = ods_marks(archive) if archive and "content.xml" in archive.namelist() else []
    book = calamine.load_workbook(io.BytesIO(content))

    def load(name: str) -> tuple[Any, Marks]:
        if ods:  # calamine refuses to give the merged ranges of these, so they are among the marks already
            return book.get_sheet_by_name(name, load_merged_cells=False), ods[book.sheet_names.index(name)]
        marks = xlsx_marks(archive, name) if archive else Marks()
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
        marks.merged += sheet.merged_cell_ranges
        return sheet, marks

    sheets = (sheet for sheet in book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet)
    return {sheet.name: sheet.visible == calamine.SheetVisibleEnum.Visible for sheet in sheets}, load


def _unpacked(content: bytes) -> bytes:
    """The archive without compression. No part gets more than the size that it declares, so the sum is a true bound."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    names, parts = archive.namelist(), archive.infolist()
    limits.check_unpacked(sum(part.file_size for part in parts))
    manifests = (archive.open(name).read(limits.MB) for name in names if name == "META-INF/manifest.xml")
    if any(part.flag_bits & 1 for part in parts) or any(b"encryption-data" in xml for xml in manifests):
        raise DataError("The file has a password; save it without one.")
    is_a_workbook = "content.xml" in names or any(name.lower().endswith("workbook.xml") for name in names)
    if not is_a_workbook or any(part.compress_type > zipfile.ZIP_DEFLATED for part in parts):
        raise DataError("The file is an archive but no xlsx or .ods workbook; unpack it, or save it as xlsx or CSV.")
    with zipfile.ZipFile(plain := io.BytesIO(), "w") as copy:
        for part in parts:
            with archive.open(part) as file:
                copy.writestr(part.filename, file.read(part.file_size))
    return plain.getvalue()


def _filled_rows(sheet: Any, merged: list[tuple[Cell, Cell]]) -> Iterator[FileRow]:
    """A cell that is merged down gives its value to each of its rows, unless the row holds nothing else."""
    starting: dict[int, dict[int, int]] = {}
    left = sheet.start[1] if sheet.start else 0  # calamine leaves out the margin on the left, but not that on top
    for (first, column), (last, _) in merged:
        if 0 <= column - left < sheet.width:
            starting.setdefault(first, {})[column - left] = last
    running: dict[int, tuple[int, object]] = {}
    for index, row in enumerate(sheet.iter_rows()):
        if row.count("") < len(row):
            running |= {column: (last, row[column]) for column, last in starting.get(index, {}).items()}
            for column, (last, value) in running.items():
                row[column] = value if index <= last else row[column]
            yield index + 1, list(map(_text, row)), [not (value and isinstance(value, str)) for value in row]


def _text(value: object) -> str:
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _address(cell: Cell) -> str:
    letters, rest = "", cell[1] + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(65 + letter) + letters
    return f"{letters}{cell[0] + 1}"


def _unsaved(marks: Marks) -> str:
    return (
        f"Formulas that have no saved value count as missing ({listing(map(_address, marks.unsaved), 3)}); "
        "open the workbook in a spreadsheet and save it again, which works them out."
    )


def _merged_notes(marks: Marks, options: ReadOptions) -> list[Finding]:
    down, across = (
        listing((f"{_address(a)}:{_address(b)}" for a, b in sorted(marks.merged) if b[axis] > a[axis]), 3)
        for axis in (0, 1)
    )
    notes: list[Finding] = []
    if down and not options.keep_blanks:
        said = f"Cells that are merged down ({down}) gave their value to each of their rows; it can stay in the first."
        notes.append(Finding(said, "merged-cells", (), [Remedy("Fill only the first row", {"keep_blanks": True})]))
    if across:
        notes.append(Finding(f"Cells that are merged across ({across}) count in their first column.", "merged-cells"))
    return notes
