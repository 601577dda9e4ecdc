"""What calamine doesn't tell of a zipped workbook, read from its XML before calamine unpacks a sheet.

calamine holds a sheet as one rectangle with a copy of the text in each cell, so a small file can ask for gigabytes.
"""

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from lwfcore.io.tables import limits

Cell = tuple[int, int]
"""A row and a column, from 0."""
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br="([A-Z]+)(\d+)"[^<>/]*>')
_XLSX_SHARED = re.compile(rb'\bt="s"[^<>]*>\s*<(?:\w+:)?v>(\d+)')
_XLSX_UNSAVED = re.compile(
    rb'\br="([A-Z]+)(\d+)"(?![^<>]*t="str")[^<>]*>\s*<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?\s*'
    rb"(?:<(?:\w+:)?v\s*(?:/>|></(?:\w+:)?v>)\s*)?</(?:\w+:)?c>"
)


@dataclass
class Marks:
    """A sheet's merged ranges, by their first and last cell, and its formulas that have no saved value."""

    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    unsaved: list[Cell] = field(default_factory=list)


def xlsx_marks(archive: ZipFile, sheet: str) -> Marks:
    """The marks of one sheet, if it is within the limits. calamine itself finds an xlsx's merged ranges."""
    targets = {link.get("Id"): link.get("Target", "") for link in fromstring(_part(archive, "workbook.xml.rels"))}
    entries = fromstring(_part(archive, "workbook.xml")).iterfind(".//{*}sheet")
    entry = next(entry for entry in entries if entry.get("name") == sheet)
    xml = _part(archive, next(targets[link] for key, link in entry.items() if key.endswith("}id")).lstrip("./"))
    last_rows = {cell[1]: cell[2] for cell in _XLSX_CELL.finditer(xml)}
    limits.check_cells(max(map(int, last_rows.values()), default=0) * (max(map(_column, last_rows), default=0) + 1))
    sizes = [len(text) for text in re.split(rb"<(?:\w+:)?si\b", _part(archive, "sharedStrings.xml"))[1:]]
    limits.check_unpacked(sum(sizes[int(use[1])] for use in _XLSX_SHARED.finditer(xml)))
    return Marks(unsaved=[(int(row) - 1, _column(letters)) for letters, row in _XLSX_UNSAVED.findall(xml)])


def _part(archive: ZipFile, ending: str) -> bytes:
    return next((archive.read(name) for name in archive.namelist() if name.lower().endswith(ending.lower())), b"")


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def ods_marks(archive: ZipFile) -> list[Marks]:
    """The marks of every sheet, if together they are within the limits, since calamine unpacks all at once."""
    sheets, cells, size = [], 0, 0
    for xml in re.split(rb"<table:table\s", archive.read("content.xml"))[1:]:
        marks, row, height, width = Marks(), 0, 0, 0
        for line in re.split(rb"<table:table-row\b", xml)[1:]:
            start, *parts = re.split(rb"<table:(?:covered-)?table-cell\b", line)
            rows, column = _times(start, b"rows-repeated"), 0
            for cell in parts:
                columns = _times(cell, b"columns-repeated")
                if b"-spanned=" in cell:
                    last = row + _times(cell, b"rows-spanned") - 1, column + _times(cell, b"columns-spanned") - 1
                    marks.merged.append(((row, column), last))
                if b"table:formula=" in cell and not re.search(rb'value="|<text:p', cell):
                    marks.unsaved.append((row, column))
                column += columns
                if b"value" in cell or b"table:formula=" in cell:
                    height, width, size = row + rows, max(width, column), size + len(cell) * rows * columns
            row += rows
        sheets.append(marks)
        limits.check_cells(cells := cells + height * width)
        limits.check_unpacked(size)
    return sheets


def _times(element: bytes, what: bytes) -> int:
    return int(found[1]) if (found := re.search(b"number-" + what + rb"=.(\d+)", element)) else 1
