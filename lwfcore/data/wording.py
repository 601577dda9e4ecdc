"""Phrases that several checks share."""

from collections.abc import Iterable, Sequence

from lwfcore.data.names import quote
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import listing


def was_left_out(table: WorkingTable, names: Sequence[str], why_one: str, why_several: str = "") -> str:
    """That these columns were left out, and why, without a full stop."""
    if len(names) == 1:
        return f"{table.name_list(names)} was left out because {why_one}"
    return f"{table.name_list(names)} were left out because {why_several or why_one}"


def quoted(lots: Iterable[Iterable[str]]) -> str:
    """The first few of the distinct cells in some columns."""
    return listing(map(quote, sorted({cell for cells in lots for cell in cells})), most=4)
