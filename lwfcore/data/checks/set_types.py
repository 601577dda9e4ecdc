"""Columns that still aren't of the type that the user set."""

import numpy as np

from lwfcore.data.cells.dates import day_comes_first, days_of_text
from lwfcore.data.cells.numbers import read_numbers
from lwfcore.data.checks.numbers import convert
from lwfcore.data.edits import Recode
from lwfcore.data.findings import Finding
from lwfcore.data.names import quote
from lwfcore.data.proposals import Change, Guess, Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import quoted
from lwfcore.errors import DataError


def propose(table: WorkingTable) -> Proposals:
    """Numbers become labels. Text becomes days, whatever numbers it holds, or 0 and 1."""
    parsed = {}
    for name, choice in sorted(table.choices.items()):
        if choice == "categorical" and name not in table.labels:
            yield Change({name: Recode.as_labels(table, name)})
        elif choice in ("numeric", "ordinal") and name in table.labels:
            if table.holds_dates(name):
                yield _as_days(table, name)
                continue
            numbers = read_numbers(table.cells(name))
            if len(np.unique(numbers.values[~np.isnan(numbers.values)])) > 1:
                parsed[name] = numbers
            else:
                yield _as_zero_and_one(table, name, choice)
    yield from convert(table, parsed)


def _as_days(table: WorkingTable, name: str) -> Change | Guess:
    labels = table.labels[name].to_pylist()
    day_first, is_a_guess = day_comes_first(labels)
    days = days_of_text(labels, day_first)
    doubts = []
    if is_a_guess:
        doubts.append(
            f"The dates in {table.brief(name)} could have the day or the month first, and were read with the "
            f"{'day' if day_first else 'month'} first; write them like 2024-01-31 to be sure"
        )
    if unread := table.labels[name].filter(np.isnan(days)).to_pylist():
        doubts.append(f"Among the dates in {table.brief(name)}, {quoted([unread])} counted as missing")
    edits = {name: Recode(table.by_label(name, days))}
    return Guess("dates", edits, lambda _: ". ".join(doubts)) if doubts else Change(edits)


def _as_zero_and_one(table: WorkingTable, name: str, choice: str) -> Change:
    labels, column = table.labels[name].to_pylist(), table.brief(name)
    if len(labels) > 2 and choice == "ordinal":
        raise DataError(
            f"The order of the answers in {column}, such as {quote(labels[-1])}, is not known; "
            "give its levels from lowest to highest."
        )
    if len(labels) > 2:
        raise DataError(
            f"{column} can't be numeric, as it holds text such as {quote(labels[-1])}; "
            "make it categorical or leave it out."
        )
    if len(labels) < 2:
        return Change({name: Recode(table.column(name))})
    words = f"In {column}, {quote(labels[0])} counts as 0 and {quote(labels[1])} as 1."
    return Change({name: Recode(table.column(name), answers=labels)}, Finding(words, "two-labels", [name]))
