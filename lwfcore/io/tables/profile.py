"""What a row of data looks like in one file, so that titles, headers and footers stand out."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import dropwhile
from statistics import median

import numpy as np
import pyarrow as pa

from lwfcore.checkpoints import cached_property, checkpoint
from lwfcore.data.cells.codes import worded_codes
from lwfcore.data.cells.dates import are_dates
from lwfcore.data.cells.limits import are_limits
from lwfcore.data.cells.numerals import is_number
from lwfcore.data.cells.text import MISSING_IN_NUMBERS, MISSING_IN_TEXT

Row = list[str]
_SEEN_COLUMNS = 60
_SEEN_ROWS = 60
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–—%‰$€£¥]|°.*|\S{1,5}/\S{1,5}|[kcmµμn]?(?:m[23²³]?|g|s|l|L|W|V|Pa|J|Hz|mol)"
    r"|h|hrs?|hours|min|sec|days|years|yrs?|t|ha|ppm|kWh|USD|EUR|GBP|lbs?|in|ft|units?|deg ?[CF]?"
)


def filled(row: Row) -> Row:
    """The cells that aren't empty."""
    return [cell for cell in row if cell]


def is_word(cell: str) -> bool:
    """Whether a cell is neither a number nor missing."""
    return cell.lower() not in MISSING_IN_NUMBERS and not is_number(cell)


def _stand_for_numbers(cells: Row) -> bool:
    """Whether every cell is such as <5, 20+ or 'Refused'."""
    texts = pa.array(cells, pa.string())
    are_open_ended = np.array([cell.endswith("+") and is_number(cell[:-1]) for cell in cells], dtype=bool)
    return bool((are_open_ended | are_limits(texts) | worded_codes(texts, ordered=True)).all())


def is_comment(row: Row) -> bool:
    """Whether a row starts like a comment or a code fence."""
    return row[0].startswith(("#", "```", "//")) and row[0] not in MISSING_IN_TEXT


def is_units(row: Row) -> bool:
    """Whether most of a row's cells are units of measurement."""
    cells = [cell for cell in row if cell in ("-", "–", "—") or cell.lower() not in MISSING_IN_NUMBERS]
    return sum(bool(_UNIT.fullmatch(cell)) for cell in cells) > len(cells) / 2


@dataclass(frozen=True)
class Profile:
    """The usual row, judged from `rows`."""

    rows: list[Row]
    width: int
    filled: float
    numeric: list[int]
    """The positions of the numeric columns among the first few."""

    def words(self, row: Row) -> int:
        """How many of the numeric columns hold text in this row."""
        return len(self._words(row))

    def _words(self, row: Row) -> Row:
        return [row[j] for j in self.numeric if j < len(row) and is_word(row[j])]

    def numbers(self, row: Row) -> Row:
        """The numbers that this row has in the numeric columns."""
        return [row[j] for j in self.numeric if j < len(row) and is_number(row[j])]

    def is_sparse(self, row: Row) -> bool:
        """Whether it has at most half the usual number of cells."""
        cells = len(filled(row))
        return cells <= max(1, self.filled / 2) and cells < self.filled

    def is_data(self, row: Row) -> bool:
        """Whether it has numbers where they belong or, in a table of text, labels that come again."""
        if not self.numeric:
            cells = [(j, cell) for j, cell in enumerate(row[:_SEEN_COLUMNS]) if cell]
            return sum(self._recurs(row, j) or are_dates([cell]) for j, cell in cells) >= len(cells) / 2
        numbers, words = self.numbers(row), self.words(row)
        if words and (numbers or self._has_usual_text(row)) and _stand_for_numbers(self._words(row)):
            return not self._has_new_labels(row) and not self._is_numbered(row)
        if len(numbers) <= words:
            return False
        signs_of_names = (words > 0, self._has_new_labels(row), all(map(str.isdigit, numbers)) and not self._whole)
        return sum(signs_of_names) < 2 and not self._is_numbered(row)

    def is_data_with_words(self, row: Row) -> bool:
        """Whether it has words in place of some numbers, and something shows that it is data all the same."""
        words, numbers = self._words(row), self.numbers(row)
        if not words or is_units(row) or self._has_new_labels(row) or self._is_numbered(row):
            return False
        has_measurements = len(numbers) >= len(words) and (self._whole or not all(map(str.isdigit, numbers)))
        return has_measurements or self._has_usual_text(row) or _stand_for_numbers(words)

    def may_be_names(self, row: Row) -> bool:
        """For a row that is not data, whether it is more than data with its numbers missing."""
        if self.words(row) or self._has_new_labels(row):
            return True
        cells = [j for j, cell in enumerate(row[:_SEEN_COLUMNS]) if cell]
        unnamed = not any(j in self.numeric or self._recurs(row, j) for j in cells)
        return not self.is_sparse(row) and (unnamed or bool(self.numbers(row)))

    @cached_property
    def _whole(self) -> bool:
        """Whether the data are mostly whole numbers."""
        numbers = [number for row in self.rows[-_SEEN_ROWS:] for number in self.numbers(row)]
        return sum(map(str.isdigit, numbers)) > len(numbers) / 2

    def _recurs(self, row: Row, j: int) -> bool:
        return any(other[j : j + 1] == row[j : j + 1] for other in self.rows if other != row)

    def _has_usual_text(self, row: Row) -> bool:
        """Whether it has text where text belongs, all of which comes again, but for its digits."""
        columns = [j for j, cell in enumerate(row[:_SEEN_COLUMNS]) if cell and j not in self.numeric]
        shapes = ({_shape(other[j]) for other in self.rows if other != row and j < len(other)} for j in columns)
        return bool(columns) and all(_shape(row[j]) in seen for j, seen in zip(columns, shapes, strict=True))

    def _has_new_labels(self, row: Row) -> bool:
        """Whether every column of categories has a cell here that it never has again, as its name would be."""
        others = [other for other in self.rows if other != row]
        categories = [
            j
            for j in range(min(len(row), _SEEN_COLUMNS))
            if j not in self.numeric and len({tuple(other[j : j + 1]) for other in others}) < len(others) / 4
        ]
        return bool(categories) and all(is_word(row[j]) and not self._recurs(row, j) for j in categories)

    def _is_numbered(self, row: Row) -> bool:
        """Whether its numbers are names, such as years or 0, 1, 2: they rise evenly, and don't all occur below."""
        numbers = self.numbers(row)
        if len(numbers) < 2 or not all(re.fullmatch(r"[0-9]{1,6}(\.[0-9])?", number) for number in numbers):
            return False
        steps = np.diff(values := np.array(numbers, float))
        if steps[0] <= 0 or not np.allclose(steps, steps[0]) or all(other == row for other in self.rows):
            return False
        if all(self._recurs(row, j) for j in self.numeric):
            return False
        counts = steps[0] == 1 and (values[0] <= 1 or 1800 < values[0] < 2100)
        return len(numbers) > 4 or bool(counts and len(self.rows) > 5 and (len(numbers) > 3 or not self._whole))


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "9", cell)


def profile_of(top: list[Row]) -> Profile:
    """The profile of a file's first rows. The later ones count most, since titles come first."""
    rows = list(dropwhile(is_comment, top[1:])) or top[1:] or top
    widths = Counter(len(row) for row in reversed(rows[len(rows) // 4 :]))
    widths[1] //= 2  # titles and footnotes are one cell wide, but so is a row whose other cells are empty
    width = max(widths, key=lambda cells: (widths[cells], cells))
    rows = [row for row in rows if len(row) > width / 2]
    late = rows[len(rows) // 4 :][-_SEEN_ROWS:]
    numeric = []
    for j in range(min(max(map(len, late)), _SEEN_COLUMNS)):
        checkpoint()
        cells = [row[j] for row in late if j < len(row)]
        if sum(map(is_number, cells)) > sum(map(is_word, cells)):
            numeric.append(j)
    return Profile(rows, width, median(len(filled(row)) for row in late), numeric)
