"""Text that holds durations."""

import numpy as np

from lwfcore.data.cells.durations import seconds_of_text
from lwfcore.data.edits import Recode
from lwfcore.data.proposals import Guess, Proposals
from lwfcore.data.remedies import leave_out
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import quoted


def propose(table: WorkingTable) -> Proposals:
    """Read them as seconds."""
    edits, unread = {}, {}
    for name in table.convertible():
        if (seconds := seconds_of_text(name, table.labels[name])) is not None:
            edits[name] = Recode(table.by_label(name, seconds))
            unread[name] = table.labels[name].filter(np.isnan(seconds)).to_pylist()

    def describe(names: list[str]) -> str:
        words = f"The durations in {table.name_list(names)} were read as seconds, taking 1:30 for a minute and a half"
        cells = quoted(unread[name] for name in names)
        return f"{words}; {cells} counted as missing" if cells else words

    yield Guess("duration", edits, describe, alternatives=lambda names: [leave_out(table, names)])
