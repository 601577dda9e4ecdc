"""Repeated measures: several rows for each subject, which the tests would take to be independent."""

import numpy as np
import pandas as pd

from lwfcore.data.cells.arrays import Floats, Ints
from lwfcore.data.checks.identifiers import subjects_in
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.edits import CombineRows, LeaveOut
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.moments import is_constant
from lwfcore.data.names import quote
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import was_left_out
from lwfcore.errors import DataError
from lwfcore.phrases import count, listing

_WAYS = {"mean": "One mean for each {}", "centre": "Take out the mean of each {}"}
_ADVICE = {"mean": "use one mean for each", "centre": "take each one's mean out"}
_WHY = {
    "same within subjects": ("it doesn't vary within a subject", "they don't vary within a subject"),
    "varies within subjects": ("its categories have no mean", "their categories have no mean"),
}
_LEAST_ROWS_EACH = 1.2
_ENOUGH_ROWS = 5_000


def propose(table: WorkingTable) -> Proposals:
    """Make the rows independent as the user asks. Otherwise, warn of each identifier with several rows to a value."""
    if table.options.subject is not None:
        yield from _combine(table, table.options.subject, table.options.repeats)
    elif "weights" not in table.left_out.values():
        identifiers = {name for name, reason in table.left_out.items() if reason == "identifier"}
        for name in sorted(identifiers - table.warned_of()):
            subjects = subjects_in(table, name)
            if subjects and len(table.known(name)) >= _LEAST_ROWS_EACH * subjects:
                yield _warning(table, name, subjects)


def _warning(table: WorkingTable, name: str, subjects: int) -> Finding:
    ways = _workable_ways(table, name)
    words = (
        f"{table.brief(name)} has {count(subjects, 'value')} in {count(len(table.known(name)), 'row')}, so the rows "
        "are not independent, and edges may be false"
    )
    if ways:
        words += "; " + ", or ".join(_ADVICE[way] for way in ways)
    return Finding(f"{words}.", "repeated-measures", [name], [_remedy(table, name, way) for way in ways], warns=True)


def _workable_ways(table: WorkingTable, name: str) -> list[str]:
    """Those that leave enough rows, and two columns that vary. The first subjects are enough to judge by."""
    owners = table.known(name)
    subjects = len(pd.unique(owners))
    rows = table.column(name) <= np.sort(owners)[:_ENOUGH_ROWS][-1]
    others = [other for other in table.in_use() if other != name and not table.mostly_empty()[table.position[other]]]
    if len(others) < 2:
        return []
    groups = pd.DataFrame({other: table.column(other)[rows] for other in others}).groupby(table.column(name)[rows])
    within, means = (groups.max() > groups.min()).any(), groups.mean()
    between = ~is_constant(means.min().to_numpy(), means.max().to_numpy())
    have_a_mean = np.array([len(table.labels.get(other, ())) <= 2 for other in others])
    enough = {
        "mean": subjects >= LEAST_ROWS and (between & (have_a_mean | ~within)).sum() >= 2,
        "centre": len(owners) - subjects >= LEAST_ROWS and (within & have_a_mean).sum() >= 2,
    }
    return [way for way in _WAYS if enough[way]]


def _combine(table: WorkingTable, name: str, way: str) -> Proposals:
    """Replace the rows by independent ones: the subjects' means, or the differences within each subject."""
    owned = np.isfinite(table.column(name))
    subjects = pd.factorize(table.column(name)[owned], sort=True)[0]
    frame = pd.DataFrame(table.values[owned], columns=table.names)
    groups = frame.groupby(subjects)
    rows = groups.ngroups if way == "mean" else len(frame) - groups.ngroups
    if rows < LEAST_ROWS:
        raise DataError(
            f"{table.brief(name)} has {count(groups.ngroups, 'subject')} in {count(len(frame), 'row')}, which leaves "
            f"{count(rows, 'row')} with repeats set to {way}, and at least {LEAST_ROWS} are needed."
        )
    varies = (groups.max() > groups.min()).any()
    others = sorted(other for other in table.in_use() if other != name)
    averaged = [other for other in others if varies[other] and len(table.labels.get(other, ())) <= 2]
    lost = {
        "same within subjects": [other for other in others if not varies[other] and way == "centre"],
        "varies within subjects": [other for other in others if varies[other] and other not in averaged],
    }
    if way == "mean":
        values = np.where(varies, groups.mean(), groups.first())
    else:
        values = _contrasts(frame - groups.transform("first"), subjects)
    yield Change({name: CombineRows(values, averaged)}, _combined(table, name, rows, averaged))
    for reason, names in lost.items():
        if names:
            finding = Finding(f"{was_left_out(table, names, *_WHY[reason])}.", reason.replace(" ", "-"), names)
            yield Change(dict.fromkeys(names, LeaveOut(reason)), finding)


def _combined(table: WorkingTable, name: str, rows: int, averaged: list[str]) -> Finding:
    way, before = table.options.repeats, count(len(table.known(name)), "row")
    if way == "mean":
        words = f"Each {table.brief(name)} counts once, by its means, so {before} became {rows:,}"
    else:
        words = f"The mean of each {table.brief(name)} was taken out, which leaves {rows:,} independent differences"
        words += f" from {before}"
    if unowned := table.gaps(name):
        words += f"; it is missing in {count(unowned, 'more row')}, which were dropped"
    ones = [
        f"{quote(table.labels[other][1].as_py())} in {table.brief(other)}"
        for other in averaged
        if other in table.labels
    ]
    if ones:
        words += f". Of two labels, these count as 1: {listing(ones)}"
    others = [_remedy(table, name, other) for other in _workable_ways(table, name) if other != way]
    return Finding(f"{words}.", "repeats", [name], others)


def _contrasts(frame: pd.DataFrame, subjects: Ints) -> Floats:
    """Helmert's contrasts: each row less the mean of its subject's earlier ones, scaled to one variance.

    They have the sums of products of the centred rows, in one row fewer a subject, so the tests get the right degrees
    of freedom. Every other subject's sign is turned, or a trend that all share would be lost with the columns' means.
    """
    known, filled = frame.notna().astype(float), frame.fillna(0)
    earlier = known.groupby(subjects).cumsum() - known
    mean = (filled.groupby(subjects).cumsum() - filled) / earlier.where(earlier > 0)
    contrasts = ((frame - mean) * np.sqrt(earlier / (earlier + 1))).to_numpy() * (1 - subjects % 2 * 2)[:, None]
    return np.asarray(contrasts[pd.Series(subjects).duplicated().to_numpy()])


def _remedy(table: WorkingTable, name: str, way: str) -> Remedy:
    return Remedy(_WAYS[way].format(table.brief(name)), {"subject": name, "repeats": way})
