"""What goes into the reader, and what comes out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from lwfcore.arguments import check_whole
from lwfcore.data.checks import check_options
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.findings import Finding
from lwfcore.data.names import quote
from lwfcore.errors import SettingError

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
"""The separators that are detected, by name. A space stands for any run of spaces and tabs."""
MAX_N = 10**12
MAX_HEADER_ROWS = 100


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. Whatever is None is detected.

    Attributes:
        encoding: The text's encoding, such as 'utf-8'.
        separator: What lies between cells: one character, or a name from `SEPARATORS`.
        decimal: The decimal mark, '.' or ','.
        header: Whether the columns' names stand above the data.
        sheet: The name of the workbook's sheet to read.
        layout: 'rows' for a table of data, or 'matrix' for correlations or covariances.
        n: The number of rows that a matrix was computed from.
        header_rows: How many rows the header takes, below any titles.
        keep_bookkeeping: Keep the columns that Qualtrics or SurveyMonkey adds to the answers.
        keep_previews: Keep the responses that Qualtrics marks as previews, tests or spam.
        keep_blanks: Give the value of a cell that is merged down only to its first row.
        keep_codes: Read the codes of an SPSS or Stata file, and not their value labels.
        keep_missing: Keep the values that an SPSS file declares missing.
        keep_titles: Keep as data the rows above the data that aren't the header, and repeats of the header.
        keep_footers: Keep as data the rows below the data, such as totals and footnotes.
        keep_ragged: Keep the rows that have too many cells, without those that are left over.
        keep_row_names: Read a first column without a name as a column, and not as the index.
        as_written: The columns in which only an empty cell is missing, and only plain numbers are numbers.

    Raises:
        SettingError: If a value is of the wrong kind or outside its range, or `header_rows` is set for a matrix or a
            table without a header.
    """

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: bool | None = None
    sheet: str | None = None
    layout: Literal["rows", "matrix"] | None = None
    n: int | None = None
    header_rows: int | None = None
    keep_bookkeeping: bool = False
    keep_previews: bool = False
    keep_blanks: bool = False
    keep_codes: bool = False
    keep_missing: bool = False
    keep_titles: bool = False
    keep_footers: bool = False
    keep_ragged: bool = False
    keep_row_names: bool = False
    as_written: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name in ("encoding", "separator", "decimal", "sheet", "layout"):
            if not isinstance(getattr(self, name), str | None):
                raise SettingError(f"The {name} must be given as text.")
        if self.separator is not None:
            separator = (SEPARATORS | {"\\t": "\t"}).get(self.separator, self.separator)
            if len(separator) != 1 or separator in '"\r\n\0' or not (separator.isprintable() or separator.isascii()):
                raise SettingError(f"The separator must be one character, or one of {', '.join(SEPARATORS)}.")
            object.__setattr__(self, "separator", separator)
        if self.decimal not in (None, ".", ","):
            raise SettingError(f"The decimal mark must be a point or a comma, not {quote(str(self.decimal))}.")
        if not isinstance(self.header, bool | None):
            raise SettingError("Whether there is a header must be true or false.")
        if self.layout not in (None, "rows", "matrix"):
            raise SettingError(f"The layout must be rows or matrix, not {quote(str(self.layout))}.")
        if self.n is not None:
            check_whole("A matrix's n", self.n, LEAST_ROWS, MAX_N)
        if self.header_rows is not None:
            check_whole("The number of header rows", self.header_rows, 1, MAX_HEADER_ROWS)
            if self.header is False or self.layout == "matrix":
                raise SettingError("The number of header rows is only for a table of rows that has a header.")
        for name, value in vars(self).items():
            if name.startswith("keep_") and not isinstance(value, bool):
                raise SettingError(f"{name} must be true or false.")
        object.__setattr__(self, "as_written", tuple(check_options()["as_written"].checked(self.as_written)))


@dataclass(frozen=True, eq=False)
class Table:
    """A file's contents, before screening.

    Attributes:
        frame: Columns under unique names, NaN where missing. A matrix is full, with its names as the index too.
        is_matrix: Whether the frame is a correlation or covariance matrix, and not rows of data.
        n: For a matrix, the number of rows behind it; None if neither the file nor the options gave it.
        notes: What the reader left out or guessed.
        sheets: For a workbook, the names of all its sheets.
        detected: The options that were in fact used. Reading the file with them gives the same frame.
        name: The file's name.
        asked: The options as they were given.
    """

    frame: pd.DataFrame
    is_matrix: bool = False
    n: int | None = None
    notes: tuple[Finding, ...] = ()
    sheets: tuple[str, ...] = ()
    detected: ReadOptions = field(default_factory=ReadOptions)
    name: str = ""
    asked: ReadOptions = field(default_factory=ReadOptions)
