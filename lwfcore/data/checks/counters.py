"""Numbers that run in equal steps, one to a row. They may number the rows, or be years or doses."""

from collections.abc import Mapping

import numpy as np

from lwfcore.data.cells.arrays import Bools, Floats
from lwfcore.data.cells.dates import are_packed_dates
from lwfcore.data.checks.frequency_table import names_a_count
from lwfcore.data.checks.identifiers import describe_identifiers, is_distinct_and_whole
from lwfcore.data.edits import LeaveOut
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.meanings import names_a_quantity, names_an_id
from lwfcore.data.proposals import Guess, Proposals
from lwfcore.data.remedies import leave_out, take_back
from lwfcore.data.table import WorkingTable

_HEAD = 24
_ENOUGH_ROWS = 20
_MOST_COUNTERS = 2
"""More columns of this kind are ranks."""


def propose(table: WorkingTable) -> Proposals:
    """Leave one out unless it is named as a quantity. If another column is related to it, keep it and warn."""
    if table.options.weights is not None and len(table.values) <= 5:
        return
    names = [name for name in table.where(_may_count(table)) if _is_open(table, name) and _counts_rows(table, name)]
    doubtful = [name for name in names if not _is_named_as_one(table, name)]
    if len(doubtful) > _MOST_COUNTERS:
        names = [name for name in names if name not in doubtful]
    yield Guess(
        "identifier",
        dict.fromkeys(names, LeaveOut("identifier")),
        lambda some: describe_identifiers(table, some),
        lambda some: take_back(table, some),
        doubtful,
        instead=lambda related: _kept(table, related),
    )


def _is_named_as_one(table: WorkingTable, name: str) -> bool:
    """A first column that alone has no name holds row names, as pandas and R write them."""
    return names_an_id(name) or (name == "column_1" and "column_2" not in table.position)


def _may_count(table: WorkingTable) -> Bools:
    """A cheap first look at all the columns: their first values differ, and are whole or lie on an even grid."""
    low, high, gaps = table.extent
    head = np.sort(table.values[:_HEAD], axis=0)
    with np.errstate(invalid="ignore", divide="ignore"):
        steps = (head - low) / (high - low) * (len(table.values) - gaps - 1)
    is_even = ~(np.abs(steps - np.rint(steps)) > 1e-2).any(axis=0) | ~(head % 1 > 0).any(axis=0)
    return np.asarray(is_even & ~(head[1:] == head[:-1]).any(axis=0) & ~table.constant() & ~table.mostly_empty())


def _is_open(table: WorkingTable, name: str) -> bool:
    is_free = table.holds_numbers(name) and name not in table.choices and name != table.options.weights
    return is_free and not names_a_quantity(name) and not names_a_count(name)


def _counts_rows(table: WorkingTable, name: str) -> bool:
    column = np.sort(table.known(name))
    if name in ("X", "X.1") and len(column) >= _ENOUGH_ROWS and is_distinct_and_whole(table, name):
        return bool(column[0] >= 0 and column[-1] <= 4 * len(column))  # R's row names, of the rows that were kept
    return _is_evenly_spaced(column) and not are_packed_dates(column)


def _is_evenly_spaced(column: Floats) -> bool:
    """Whether sorted values rise in equal steps, with gaps where rows were taken out. A measurement's don't."""
    steps = np.diff(column)
    if len(steps) < 2 or steps.min() <= 1e-12 * steps.max():
        return False
    multiples = steps / steps.min()
    single = np.abs(multiples - 1) < 1e-4
    on_grid = (np.abs(multiples - np.rint(multiples)) < 1e-4 * multiples).all()
    return bool(single.all() or (len(column) >= _ENOUGH_ROWS and on_grid and single.mean() >= 0.7))


def _kept(table: WorkingTable, related: Mapping[str, str]) -> Finding:
    names = list(related)
    sentences = [
        f"{table.brief(name)} runs in equal steps like a row counter, but is related to {table.brief(other)}, so it "
        "was kept."
        for name, other in related.items()
    ]
    words = f"{' '.join(sentences)} Leave out a column that only numbers the rows."
    keep = Remedy(f"Keep {table.name_list(names, 2)}", {"columns": dict.fromkeys(names, "numeric")})
    return Finding(words, "possible-counter", names, [leave_out(table, names), keep], warns=True)
