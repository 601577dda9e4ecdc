"""Phrases that several checks share."""

from collections.abc import Iterable, Sequence

import numpy as np

from lwfcore.data.cells.arrays import Bools, Ints
from lwfcore.data.names import quote
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import count, listing


def was_left_out(table: WorkingTable, names: Sequence[str], why_one: str, why_several: str = "") -> str:
    """That these columns were left out, and why, without a full stop."""
    if len(names) == 1:
        return f"{table.name_list(names)} was left out because {why_one}"
    return f"{table.name_list(names)} were left out because {why_several or why_one}"


def quoted(lots: Iterable[Iterable[str]]) -> str:
    """The first few of the distinct cells in some columns."""
    return listing(map(quote, sorted({cell for cells in lots for cell in cells})), most=4)


def rows_named(numbers: Ints | None, marked: Bools, most: int = 8) -> str:
    """Some rows by their numbers, which count the rows of data from 1.

    >>> rows_named(np.array([1, 2, 4]), np.array([False, True, True]))
    'data rows 2 and 4'
    """
    if numbers is None:
        return f"{count(int(marked.sum()), 'row')} of the combined table"
    found = np.unique(numbers[marked]).tolist()
    shown = listing([*map(str, found[:most]), *[""] * (len(found) - most)], most)
    return f"data {'row' if len(found) == 1 else 'rows'} {shown}"
