"""Columns of one label or a blank, as a form saves a tick box."""

import numpy as np

from lwfcore.data.cells.text import bare
from lwfcore.data.edits import Recode
from lwfcore.data.findings import Finding
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.remedies import leave_out
from lwfcore.data.table import WorkingTable

_TICKS = frozenset({"1", "x", "y", "yes", "true", "on", "checked", "selected", "ticked", "✓", "✔", "☑", "√"})


def propose(table: WorkingTable) -> Proposals:
    """Make the blank a label too, so that nothing is lost."""
    rows, (low, high, gaps) = len(table.values), table.extent
    boxes, possible = {}, {}
    for name in table.where((low == high) & (gaps > 0)):
        blanks, value = table.gaps(name), low[table.position[name]]
        if name in table.answers or (name not in table.labels and value != 1):
            continue
        label = table.labels[name][int(value)].as_py() if name in table.labels else "1"
        if table.choices.get(name) == "categorical":
            boxes[name] = label
        elif _is_open(table, name) and min(blanks, rows - blanks) >= 3:
            is_named = len(bare(label)) > 2 and bare(label) in bare(name)
            if is_named or (label.casefold() in _TICKS and blanks >= rows / 10):
                boxes[name] = label
            elif blanks >= rows / 10 and rows - blanks >= rows / 50:
                possible[name] = label
    if len(boxes) + len(possible) > 1:  # the options of one question come together
        boxes = dict(sorted((boxes | possible).items()))
    if boxes:
        edits = {
            name: Recode(np.isfinite(table.column(name)).astype(float), labels=("(blank)", label))
            for name, label in boxes.items()
        }
        words = f"In {table.name_list(boxes)}, a label or a blank was read as ticked or not."
        yield Change(edits, Finding(words, "tick-box", boxes, [leave_out(table, list(boxes))]))


def _is_open(table: WorkingTable, name: str) -> bool:
    """A blank that was 'Refused' is no empty box."""
    return not (table.is_declared(name) or table.holds_dates(name) or table.blanked_codes.get(name))
