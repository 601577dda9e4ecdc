"""Missing values, and the rows that are dropped for them."""

import numpy as np

from lwfcore.data.cells.arrays import Bools
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.edits import KeepRows, LeaveOut
from lwfcore.data.findings import Finding
from lwfcore.data.moments import is_constant
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.remedies import EVERY_ROW, TEST_WISE
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import was_left_out
from lwfcore.errors import DataError
from lwfcore.phrases import count, listing


def propose(table: WorkingTable) -> Proposals:
    """Follow the user's rule. Losing over a tenth of the rows, or a column with them, is worth a warning."""
    if not (gapped := _gapped(table)):
        return
    if table.options.missing != "drop-rows":
        by_em = table.options.missing == "em"
        how = "no row was dropped" if by_em else "each test uses the rows that are complete for its own columns"
        yield Finding(f"Values are missing in {_at_fault(table, gapped)}; {how}.", "gaps", gapped)
        return
    lost = []
    while constants := _constants(table, rows := _complete_rows(table)):
        lost += constants
        yield Change(dict.fromkeys(constants, LeaveOut("constant")))
    if gapped := _gapped(table):
        yield Change({gapped[0]: KeepRows(rows)}, _dropped(table, gapped, int((~rows).sum())))
    if lost:
        why = "constant in the complete rows, though not in the others"
        words = f"{was_left_out(table, lost, f'it is {why}', f'they are {why}')}; use every row to keep such columns."
        yield Finding(words, "constant-in-complete-rows", sorted(lost), [EVERY_ROW, TEST_WISE], warns=True)


def _gapped(table: WorkingTable) -> list[str]:
    return table.where(table.extent.gaps > 0)


def _at_fault(table: WorkingTable, names: list[str]) -> str:
    """The columns, worst first, each with its number of gaps."""
    worst = sorted(names, key=table.gaps, reverse=True)
    return listing([*(f"{table.brief(name)} ({table.gaps(name):,})" for name in worst[:8]), *worst[8:]], most=8)


def _complete_rows(table: WorkingTable) -> Bools:
    keep = np.ones(len(table.values), bool)
    for name in _gapped(table):
        keep &= ~np.isnan(table.column(name))
    if (rows := int(keep.sum())) < LEAST_ROWS:
        raise DataError(
            f"Missing values in {_at_fault(table, _gapped(table))} leave {count(rows, 'complete row')}, and "
            f"at least {LEAST_ROWS} rows are needed; leave out the worst columns, or drop rows test by test."
        )
    return keep


def _constants(table: WorkingTable, rows: Bools) -> list[str]:
    """Of the columns that are constant in these rows, those with most gaps: their rows may rescue the others."""
    first = table.values[np.flatnonzero(rows)[:100]]
    suspects = {
        name: table.column(name)[rows] for name in table.where(is_constant(first.min(axis=0), first.max(axis=0)))
    }
    constant = [
        name for name, column in suspects.items() if is_constant(column.min(keepdims=True), column.max(keepdims=True))
    ]
    most = max(map(table.gaps, constant), default=0)
    worst = [name for name in constant if table.gaps(name) == most]
    for name in worst:
        if table.choices.get(name) in ("numeric", "ordinal", "categorical"):
            raise DataError(
                f"{table.brief(name)} is constant in the complete rows, so it can't be tested; "
                "leave it out, or drop rows test by test."
            )
    return worst


def _dropped(table: WorkingTable, gapped: list[str], dropped: int) -> Finding:
    rows, verb = len(table.values), "was" if dropped == 1 else "were"
    words = f"{count(dropped, 'row')} of {rows:,} {verb} dropped for missing values in {_at_fault(table, gapped)}"
    if dropped <= rows / 10:
        return Finding(f"{words}.", "gaps", gapped, [EVERY_ROW])
    words += "; use every row through an EM estimate, or drop rows test by test."
    return Finding(words, "dropped-rows", gapped, [EVERY_ROW, TEST_WISE], warns=True)
