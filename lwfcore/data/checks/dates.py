"""Columns of dates or times, which say when a row is from."""

from lwfcore.data.cells.dates import FIRST_PACKED, LAST_PACKED, are_packed_dates
from lwfcore.data.edits import LeaveOut
from lwfcore.data.proposals import Guess, Proposals
from lwfcore.data.remedies import take_back
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import was_left_out


def propose(table: WorkingTable) -> Proposals:
    """Leave them out, whether they came as dates, as text, or as numbers like 20240131."""
    low, high, _ = table.extent
    packed = table.where((low >= FIRST_PACKED) & (high <= LAST_PACKED))
    found = {name for name in packed if are_packed_dates(table.known(name))}
    found |= {name for name in (*table.dates, *table.text_columns()) if table.holds_dates(name)}
    names = found.intersection(table.where(~table.constant() & ~table.mostly_empty())) - table.choices.keys()
    yield Guess(
        "date",
        dict.fromkeys(names, LeaveOut("date")),
        lambda some: was_left_out(table, some, "it holds dates or times", "they hold dates or times"),
        lambda some: take_back(table, some),
    )
