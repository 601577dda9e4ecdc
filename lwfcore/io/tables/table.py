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
    """How to read a file. Whatever is None is detected."""

    encoding: str | None = None
    separator: str | None = None
    """One character, or a name from SEPARATORS."""
    decimal: str | None = None
    """'.' or ','."""
    header: bool | None = None
    sheet: str | None = None
    layout: Literal["rows", "matrix"] | None = None
    n: int | None = None
    """The number of rows that a matrix was computed from."""
    header_rows: int | None = None
    """How many rows the header takes, below any titles."""
    keep_bookkeeping: bool = False
    """Keep the columns that Qualtrics or SurveyMonkey adds to the answers."""
    keep_previews: bool = False
    """Keep the responses that Qualtrics marks as previews, tests or spam."""
    keep_blanks: bool = False
    """Give the value of a cell that is merged down only to its first row."""
    keep_codes: bool = False
    """Read the codes of an SPSS or Stata file, and not their value labels."""
    keep_missing: bool = False
    """Keep the values that an SPSS file declares missing."""
    keep_titles: bool = False
    """Keep as data the rows above the data that aren't the header, and repeats of the header."""
    keep_footers: bool = False
    """Keep as data the rows below the data, such as totals and footnotes."""
    keep_ragged: bool = False
    """Keep the rows that have too many cells, without those that are left over."""
    keep_row_names: bool = False
    """Read a first column without a name as a column, and not as the index."""
    as_written: Sequence[str] = ()
    """The columns in which only an empty cell is missing, and only plain numbers are numbers."""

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
    """A file's contents, before screening."""

    frame: pd.DataFrame
    """Columns under unique names, NaN where missing. A matrix is full, with its names as the index too."""
    is_matrix: bool = False
    n: int | None = None
    """For a matrix, the number of rows behind it; None if neither the file nor the options gave it."""
    notes: tuple[Finding, ...] = ()
    sheets: tuple[str, ...] = ()
    detected: ReadOptions = field(default_factory=ReadOptions)
    """The options that were in fact used. Reading the file with them gives the same frame."""
    name: str = ""
    """The file's."""
    asked: ReadOptions = field(default_factory=ReadOptions)
    """The options as they were given."""
