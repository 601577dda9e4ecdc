"""The sentences that say what screening left out, and what it found."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from lwfcore.data.dataset import Column
from lwfcore.data.names import name_list
from lwfcore.phrases import count, listing, shorten

_WHY = {
    "constant": ("it is constant", "they are constant"),
    "identifier": ("it looks like an identifier or a row counter", "they look like identifiers or row counters"),
    "date": ("it holds dates or times", "they hold dates or times"),
    "mostly empty": ("it is mostly empty", "they are mostly empty"),
    "your choice": ("you chose so", "you chose so"),
    "late": ("it is constant in the complete rows", "they are constant in the complete rows"),
}
_MOST_NOTES = 4
_DECIMAL = re.compile(r"-?\d+\.[\d.]+")


def left_out_notes(columns: Sequence[Column], originals: Mapping[str, str], late: Sequence[str]) -> list[str]:
    """One note for each reason. `originals` says what each copy repeats; `late` are constant once rows are dropped."""
    groups = defaultdict(list)
    for column in columns:
        if not column.used:
            groups["late" if column.name in late else column.reason].append(column.name)
    notes = [
        f"{name_list(names)} {'were' if len(names) > 1 else 'was'} left out because {why[len(names) > 1]}."
        for reason, why in _WHY.items()
        if (names := groups[reason])
    ]
    pairs = [(shorten(copy, 60), shorten(kept, 60)) for copy, kept in sorted(originals.items())]
    if len(pairs) > _MOST_NOTES:
        shown = listing(f"{copy} (of {kept})" for copy, kept in pairs)
        return [*notes, f"{count(len(pairs), 'column')} were left out because each is a copy of another: {shown}."]
    how = "up to units, rounding or labels"
    return notes + [f"{copy} was left out because it is a copy of {kept}, {how}." for copy, kept in pairs]


def header_notes(names: Sequence[str]) -> list[str]:
    """A warning when the names are a first row of data, as a reader that expects a header leaves them."""
    if all(map(_DECIMAL.fullmatch, names)):
        return ["The column names are all decimal numbers; if they are a row of data, read the file with no header."]
    return []


def at_fault(gaps: Mapping[str, int]) -> str:
    """The columns that have missing values, worst first, each with its count."""
    worst = sorted(gaps, key=lambda name: (-gaps[name], name))
    return listing(f"{shorten(name, 60)} ({gaps[name]:,})" for name in worst)


def missing_notes(gaps: Mapping[str, int], rows: int, rows_used: int) -> list[str]:
    """What was done about missing values."""
    if not (faults := at_fault(gaps)):
        return []
    if rows_used == rows:
        return [f"Values are missing in {faults}; each test uses the rows that are complete for its own columns."]
    dropped = rows - rows_used
    advice = "; leave out the worst columns or drop rows test by test to keep more" if dropped > rows / 4 else ""
    verb = "was" if dropped == 1 else "were"
    return [f"{count(dropped, 'row')} of {rows:,} {verb} dropped for missing values in {faults}{advice}."]


def dependence_notes(sets: Sequence[Sequence[str]]) -> list[str]:
    """A warning for each set of columns that determine one another."""
    notes = [
        f"{name_list(names)} determine one another, which makes the edges around them unreliable; leave one out."
        for names in sets[:_MOST_NOTES]
    ]
    if len(sets) > _MOST_NOTES:
        notes.append(f"The same holds for at least {count(len(sets) - _MOST_NOTES, 'more set')} of columns.")
    return notes


def power_note(rows: int, columns: int) -> str:
    """A warning for a table with few rows."""
    return (
        f"With only {count(rows, 'row')} for {count(columns, 'column')} the tests have little power, "
        "so a missing edge is weak evidence of independence."
    )
