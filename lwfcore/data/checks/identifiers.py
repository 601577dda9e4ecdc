"""Columns that say which row, or whose, it is."""

import re

import numpy as np
import pandas as pd

from lwfcore.data.edits import LeaveOut
from lwfcore.data.meanings import PERSON, names_a_group, names_a_row, names_an_id, names_an_owner
from lwfcore.data.proposals import Guess, Proposals
from lwfcore.data.remedies import take_back
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import was_left_out

_MANY = 12
_LARGEST_GROUP = 20
"""A household or a litter that takes more values than this is numbered by them, and not sized."""


def propose(table: WorkingTable) -> Proposals:
    """Leave out text that differs in most rows, and whole numbers whose name and values both say what they are."""
    may_be_whole = ~(table.extent.low % 1 > 0)
    open_columns = table.where(may_be_whole & ~table.constant() & ~table.mostly_empty())
    names = [name for name in open_columns if (name in table.labels or _is_named(name)) and _identifies(table, name)]
    yield Guess(
        "identifier",
        dict.fromkeys(names, LeaveOut("identifier")),
        lambda some: describe_identifiers(table, some),
        lambda some: take_back(table, some),
    )


def describe_identifiers(table: WorkingTable, names: list[str]) -> str:
    """That these were left out as identifiers."""
    one, several = "it looks like an identifier or a row counter", "they look like identifiers or row counters"
    return was_left_out(table, names, one, several)


def _is_named(name: str) -> bool:
    return names_an_id(name) or names_a_group(name)


def _identifies(table: WorkingTable, name: str) -> bool:
    if name in table.choices or name in table.answers or name == table.options.weights or table.holds_dates(name):
        return False
    if name not in table.labels:
        return (names_a_row(name) and is_distinct_and_whole(table, name)) or subjects_in(table, name) > 0
    if table.options.weights is not None and not names_an_id(name):
        return False  # a frequency table may have one row for each label
    labels, rows = len(table.labels[name]), len(table.values) - table.gaps(name)
    is_varied = labels > max(rows / 2, _MANY) and name not in table.categoricals and name not in table.warned_of()
    return labels == rows or is_varied or subjects_in(table, name) > 0


def is_distinct_and_whole(table: WorkingTable, name: str) -> bool:
    """Whether a column holds whole numbers that never repeat."""
    column = table.known(name)
    return not (column % 1).any() and len(pd.unique(column)) == len(column)


def subjects_in(table: WorkingTable, name: str) -> int:
    """How many subjects a column tells apart, if its name and its values both say that it does; otherwise 0."""
    column = table.known(name)
    if table.is_declared(name) or not (names_an_owner(name) or names_a_group(name)) or (column % 1).any():
        return 0
    values, counts = np.unique(column, return_counts=True)
    if not len(values) or (name not in table.labels and _counts_within_groups(values, counts)):
        return 0
    if not names_an_owner(name):
        most_sizes = _MANY if name in table.labels or values[0] > _LARGEST_GROUP else _LARGEST_GROUP
        is_identifier = len(values) > most_sizes and int(counts.max()) < len(column) / 6
    else:
        is_identifier = len(values) > _MANY or len(values) == len(column) or _are_few_people(table, name, counts)
    return len(values) if is_identifier else 0


def _counts_within_groups(values: np.ndarray, counts: np.ndarray) -> bool:
    """Whether it starts at 1 and each value is rarer than the last, as birth order is."""
    return bool(values[0] == 1 and (np.diff(counts) <= 0).all() and counts[0] > 3 * np.median(counts))


def _are_few_people(table: WorkingTable, name: str, counts: np.ndarray) -> bool:
    labels = table.labels[name].to_pylist() if name in table.labels else []
    are_numbered = all(re.search(r"\d", label) for label in labels)
    are_balanced = counts.max() <= 3 * counts.min()
    return bool(len(counts) >= 5 and are_numbered and are_balanced and re.match(PERSON, name, re.IGNORECASE))
