"""The values that the user says mean "missing"."""

from collections.abc import Iterable

import numpy as np

from lwfcore.data.cells.codes import listed_codes
from lwfcore.data.cells.text import as_number
from lwfcore.data.edits import Blank
from lwfcore.data.findings import Finding
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import quoted


def propose(table: WorkingTable) -> Proposals:
    """Make the declared codes missing."""
    yield from blank_declared(table, table.in_use())


def blank_declared(table: WorkingTable, names: Iterable[str]) -> Proposals:
    """The same for some columns, such as those that have only now been read as numbers."""
    if not table.options.missing_codes:
        return
    blanks = {name: blank for name in sorted(names) if (blank := _blank(table, name)).codes}
    if blanks:
        cells = quoted(blank.codes for blank in blanks.values())
        words = f"As you declared, {cells} counted as missing in {table.name_list(blanks)}."
        yield Change(blanks, Finding(words, "declared-code", blanks))


def _blank(table: WorkingTable, name: str) -> Blank:
    codes = table.options.codes_of(name)
    if name in table.labels:
        return Blank.of_labels(table, name, listed_codes(table.labels[name], codes))
    column = table.column(name)
    numbers = {code: number for code in codes if (number := as_number(code)) is not None and number in column}
    return Blank(np.isin(column, list(numbers.values())), list(numbers))
