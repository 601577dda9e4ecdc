"""The cells of a file as text, before anything is known about headers or types."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from lwfcore.checkpoints import checkpoint
from lwfcore.data.cells.arrays import Bools, flags
from lwfcore.data.dataset import MOST_COLUMNS, check_columns
from lwfcore.errors import DataError
from lwfcore.io.tables import limits
from lwfcore.phrases import listing

Positions = NDArray[np.signedinteger]
FileRow = tuple[int, Sequence[str], Sequence[bool]]
"""A row's line, its cells, and for a workbook which of those were stored as numbers."""
_BATCH_CELLS = 100_000


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of trimmed cells, none of them blank. All cells lie in one array, so no Python object is kept for each."""

    cells: pa.Array
    """Ends with an empty cell, which stands for those that a row lacks."""
    exact: Bools | None
    starts: Positions
    widths: Positions
    """How many cells each row has, up to its last one that isn't empty."""
    written: Positions
    """How many cells each row has in the file, empty ones included."""
    lines: Positions
    place: str
    """What the user calls a row's number: 'line' or 'row'."""
    names: list[str] | None = None
    """The header, if it is known already and the rows start below it."""

    def __len__(self) -> int:
        return len(self.starts)

    def row(self, index: int) -> list[str]:
        """The cells of a row, up to its last one that isn't empty."""
        return list(self.cells.slice(int(self.starts[index]), int(self.widths[index])).to_pylist())

    def column(self, index: int) -> tuple[pa.Array, Bools | None]:
        """The cells of a column, and which were stored as numbers."""
        return self.take(np.where(self.widths > index, self.starts + np.int32(index), len(self.cells) - 1))

    def take(self, positions: Positions) -> tuple[pa.Array, Bools | None]:
        """The cells at these positions, and which were stored as numbers."""
        return self.cells.take(positions), None if self.exact is None else self.exact[positions]

    def only(self, rows: slice | Bools | Positions) -> "Grid":
        """Some of the rows."""
        starts, widths, written, lines = (part[rows] for part in (self.starts, self.widths, self.written, self.lines))
        return replace(self, starts=starts, widths=widths, written=written, lines=lines)

    def cut_to(self, width: int) -> "Grid":
        """Without the cells beyond a width."""
        return replace(self, widths=np.minimum(self.widths, width))

    def where(self, rows: Iterable[int]) -> str:
        """Rows as the user would find them, such as 'lines 3 and 7'."""
        numbers = self.lines[list(rows)]
        return f"{self.place}{'s' * (len(numbers) > 1)} {listing(map(str, numbers), most=5)}"


def build_grid(file_rows: Iterable[FileRow], place: str) -> Grid:
    """Gather rows, checking the limits as they come."""
    cells, exact, total = [], [], 0
    shapes: list[tuple[Positions, ...]] = []
    for rows, lines, stored in _batches(file_rows):
        checkpoint()
        written = np.fromiter(map(len, rows), np.int32, len(rows))
        part = pc.utf8_trim_whitespace(pa.array(list(chain.from_iterable(rows)), pa.string()))
        ends = np.cumsum(written, dtype=np.int32)
        last_filled = np.maximum.accumulate(np.r_[True, flags(pc.not_equal(part, ""))] * np.arange(len(part) + 1))
        widths = last_filled[ends] - (ends - written)
        keep = widths > 0
        if (widest := int(widths.max(initial=0))) > MOST_COLUMNS + 1:  # row names may come on top
            check_columns(widest)
        narrow = (np.minimum(sizes[keep], 2**15 - 1).astype(np.int16) for sizes in (widths, written))
        shapes.append(((ends - written + total)[keep], *narrow, np.asarray(lines, np.int32)[keep]))
        cells.append(part)
        exact += [np.array(stored, bool)] if stored else []
        total += len(part)
        limits.check_cells(total)
    if not any(len(shape[0]) for shape in shapes):
        raise DataError("The table is empty; choose a file or a sheet that holds data.")
    starts, widths, written, numbers = (np.concatenate(parts) for parts in zip(*shapes, strict=True))
    limits.check_cells(len(starts) * int(widths.max()))
    flat = pa.concat_arrays([*cells, pa.array([""])])
    return Grid(flat, np.concatenate([*exact, [True]]) if exact else None, starts, widths, written, numbers, place)


def _batches(file_rows: Iterable[FileRow]) -> Iterator[tuple[list[Sequence[str]], list[int], list[bool]]]:
    rows, lines, stored, size = [], [], list[bool](), 0
    for line, row, numbers in file_rows:
        rows.append(row)
        lines.append(line)
        stored += numbers
        if (size := size + len(row) + 20) > _BATCH_CELLS:
            yield rows, lines, stored
            rows, lines, stored, size = [], [], [], 0
    yield rows, lines, stored
