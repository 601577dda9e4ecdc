"""Find the block of numbers that could be a matrix, with the names above and beside it and any stated n."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from lwfcore.data.cells.numerals import is_number
from lwfcore.data.cells.text import DASHES
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.profile import Row, filled, is_word

_SLACK = 30
"""How many more rows than columns a matrix may have, with its titles and footnotes."""
_GLANCE = 12
_STATED_N = re.compile(
    r"(?:\b(?:n|obs|observations|sample size)\s*[=:]\s*|^(?:n|sample size) (?=[0-9,]+$))"
    r"([0-9]{1,3}(?:[, ][0-9]{3}){1,3}|[0-9]{1,12})\b",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Block:
    """A run of rows of numbers."""

    body: Grid
    columns: list[int]
    """The positions of the columns of numbers."""
    header: Row
    labels: Row
    n: int | None
    has_other_text: bool
    """Whether there is a column of text besides the labels."""

    @property
    def is_named_twice(self) -> bool:
        """Whether the rows mostly have the names of the columns."""
        shared = _shared(self.labels, self.header)
        return len(shared) > max(1, len(self.labels) / 2) and not all(map(is_number, shared))


def find_block(grid: Grid, header: bool | None) -> Block | None:
    """The longest run of rows of numbers, or None if the grid is far too long for a matrix or has no such run."""
    if len(grid) > int(grid.widths.max()) + _SLACK:
        return None
    glances = [_glance(grid, index) for index in range(len(grid))]
    stated = _stated_sizes(glances)
    start, end = _longest_run(glances, stated)
    strays = [row for row in glances[:start] + glances[end:] if len(row) > 2 and any(map(_is_entry, row))]
    if end - start < 2 or len(strays) > 2 + len(stated):
        return None
    body = grid.only(slice(start, end))
    above = [row for index in range(start) if index not in stated and len(filled(row := grid.row(index))) > 1]
    top = [*(above[-1] if above and header is not False else []), *[""] * int(body.widths.max())]
    columns, texts = _columns(body, filled(top))
    beside = max(texts, key=lambda j: len(_shared(texts[j], top)), default=None)
    is_aligned = all(top[j] for j in columns)
    names = filled([cell for j, cell in enumerate(top) if not (is_aligned and j in texts)])
    labels = [] if beside is None else texts[beside]
    return Block(body, columns, names, labels, next(iter(stated.values()), None), len(texts) > 1)


def _shared(labels: Row, names: Row) -> set[str]:
    return {label.casefold() for label in filled(labels)} & {name.casefold() for name in names}


def _glance(grid: Grid, index: int) -> Row:
    """The first few cells of a row that aren't empty."""
    cells = grid.cells.slice(int(grid.starts[index]), int(grid.widths[index]))
    return list(cells.filter(pc.not_equal(cells, ""))[:_GLANCE].to_pylist())


def _is_entry(cell: str) -> bool:
    return cell in DASHES or is_number(cell.rstrip("*"))


def _stated_sizes(rows: list[Row]) -> dict[int, int]:
    """The rows that give n: as 'n = 88', or as a number alone on the first line, where Tetrad has it."""
    found = {index: match[1] for index, row in enumerate(rows) if (match := _STATED_N.search(" ".join(row)))}
    if len(rows) > 2 and re.fullmatch(r"[0-9]{1,12}", " ".join(rows[0])):
        starts_a_triangle = len(rows[1]) == 2 and _is_entry(rows[1][0])
        found |= {} if starts_a_triangle else {0: rows[0][0]}
    return {index: int(re.sub("[, ]", "", text)) for index, text in found.items()}


def _longest_run(rows: list[Row], stated: dict[int, int]) -> tuple[int, int]:
    numeric = [index not in stated and 2 * sum(map(_is_entry, row)) >= len(row) for index, row in enumerate(rows)]
    edges = np.flatnonzero(np.diff(np.r_[False, numeric, False])).reshape(-1, 2)
    if not len(edges):
        return 0, 0
    start, end = edges[np.diff(edges).argmax()].tolist()
    first = rows[start]
    counting = [[str(number) for number in range(origin, origin + len(first))] for origin in (0, 1)]
    return start + (len(first) > 1 and first in counting), end  # 0, 1, 2 are names


def _columns(body: Grid, names: Row) -> tuple[list[int], dict[int, Row]]:
    """The positions of the columns of numbers, and the cells of the columns of text."""
    numeric: list[int] = []
    texts: dict[int, Row] = {}
    for j in range(int(body.widths.max())):
        cells = body.column(j)[0]
        seen = cells.filter(pc.not_equal(cells, ""))[:_GLANCE].to_pylist()
        is_text = 2 * sum(is_word(cell.rstrip("*")) for cell in seen) > len(seen)
        if is_text or (not numeric and not texts and cells.to_pylist() == names):
            texts[j] = cells.to_pylist()
        elif seen:
            numeric.append(j)
    return numeric, texts
