"""Columns with one value, which can't be related to anything."""

from lwfcore.data.edits import LeaveOut
from lwfcore.data.findings import Finding
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.remedies import as_tick_boxes
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import was_left_out
from lwfcore.errors import DataError


def propose(table: WorkingTable) -> Proposals:
    """Leave them out, which loses nothing. Setting the type of one is an error."""
    if not (names := table.where(table.constant())):
        return
    for name in names:
        if table.choices.get(name) == table.options.columns.get(name, "") and "subject" not in table.choices.values():
            state = "empty" if table.gaps(name) == len(table.values) else "constant"
            raise DataError(f"{table.brief(name)} is {state}, so it can't be tested; leave it out.")
    words = f"{was_left_out(table, names, 'it is constant', 'they are constant')}."
    yield Change(
        dict.fromkeys(names, LeaveOut("constant")), Finding(words, "constant", names, as_tick_boxes(table, names))
    )
