"""The columns that REDCap adds to its forms."""

import numpy as np

from lwfcore.data.edits import LeaveOut
from lwfcore.data.proposals import Guess, Proposals
from lwfcore.data.remedies import take_back
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import was_left_out

FORM_COLUMNS = frozenset({"redcap_repeat_instrument", "redcap_repeat_instance", "redcap_event_name"})
_STATES = {"Incomplete", "Unverified", "Complete"}


def propose(table: WorkingTable) -> Proposals:
    """Leave out those that say which form a row is, and how far each form was filled in."""
    if FORM_COLUMNS.isdisjoint(table.names):
        return
    names = [name for name in table.in_use() if name in FORM_COLUMNS or _is_a_state(table, name)]
    why = "REDCap's own bookkeeping"
    yield Guess(
        "form-bookkeeping",
        {name: LeaveOut("bookkeeping") for name in names if name not in table.choices},
        lambda some: was_left_out(table, some, f"it is {why}", f"they are {why}"),
        lambda some: take_back(table, some),
    )


def _is_a_state(table: WorkingTable, name: str) -> bool:
    if not name.endswith("_complete"):
        return False
    if name in table.labels:
        return _STATES.issuperset(table.labels[name].to_pylist())
    return bool(np.isin(table.known(name), (0, 1, 2)).all())
