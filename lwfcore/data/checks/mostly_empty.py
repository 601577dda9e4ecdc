"""Columns that lack over half of their values, so that dropping the rows with gaps would leave few."""

from lwfcore.data.edits import LeaveOut
from lwfcore.data.proposals import Guess, Proposals
from lwfcore.data.remedies import as_tick_boxes, take_back
from lwfcore.data.table import AS_WRITTEN, WorkingTable
from lwfcore.data.wording import was_left_out


def propose(table: WorkingTable) -> Proposals:
    """Leave them out. Being empty says nothing about a column's worth, so this is doubtful unless it is explained."""
    names = [name for name in table.where(table.mostly_empty()) if not _is_wanted(table, name)]
    is_explained = any(finding.kind in ("repeating-forms", "long-table") for finding in table.findings)
    measures = [name for name in names if len(table.labels.get(name, ())) <= len(table.known(name)) / 2]
    yield Guess(
        "mostly-empty",
        dict.fromkeys(names, LeaveOut("mostly empty")),
        lambda some: was_left_out(table, some, "it is mostly empty", "they are mostly empty"),
        lambda some: take_back(table, some),
        () if is_explained else measures,
        alternatives=lambda some: as_tick_boxes(table, some),
    )


def _is_wanted(table: WorkingTable, name: str) -> bool:
    """To take a column as written says how to read its cells, and not that its gaps are worth the rows."""
    return name in table.options.columns or table.choices.get(name) not in (None, AS_WRITTEN)
