"""Repeated measures: several rows for each subject, which the tests would take to be independent."""

import numpy as np
import pandas as pd

from lwfcore.data.cells import Floats, Ints
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.encoded import Encoded
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.identifiers import subjects_in
from lwfcore.errors import DataError
from lwfcore.phrases import count, shorten

_WAYS = {"mean": "One mean for each {}", "centre": "Take out the mean of each {}"}
_LEAST_ROWS_EACH = 1.2


def repeat_warnings(table: Encoded) -> list[str]:
    """A warning for each identifier that was left out and has several rows to a value."""
    found: list[str] = []
    for position in sorted(table.reasons, key=table.names.__getitem__):
        subjects = table.reasons[position] == "identifier" and subjects_in(table, position)
        if subjects and (rows := len(table.known(position))) >= _LEAST_ROWS_EACH * subjects:
            name = table.names[position]
            can_centre = rows - subjects >= LEAST_ROWS and _varying(table, position) >= 2
            words = (
                f"{shorten(name)} has {count(subjects, 'value')} in {count(rows, 'row')}, so the rows are not "
                "independent, and edges may be false; use one mean for each"
            )
            words += ", or take each one's mean out." if can_centre else "."
            remedies = [_remedy(name, way) for way in _WAYS if can_centre or way == "mean"]
            found.append(Finding(words, "repeated-measures", [name], remedies, warns=True))
    return found


def _varying(table: Encoded, position: int) -> int:
    """How many columns in use have a mean and vary within subjects."""
    values = table.values
    order = np.argsort(values[:, position], kind="stable")[:5_000]
    steps = np.abs(np.diff(values[order], axis=0))
    varies = np.flatnonzero((steps[steps[:, position] == 0] > 0).any(axis=0)).tolist()
    return sum(other not in table.reasons and len(table.labels.get(other, ())) <= 2 for other in varies)


def combine_repeats(table: Encoded, position: int) -> None:
    """Replace the rows by independent ones: the subjects' means, or the differences within each subject."""
    name, way = table.names[position], table.options.repeats
    owned = ~np.isnan(table.values[:, position])
    subjects = pd.factorize(table.values[owned, position], sort=True)[0]
    frame = pd.DataFrame(table.values[owned])
    groups = frame.groupby(subjects)
    rows = groups.ngroups if way == "mean" else len(frame) - groups.ngroups
    if rows < LEAST_ROWS:
        raise DataError(
            f"{shorten(name)} has {count(groups.ngroups, 'subject')} in {count(len(frame), 'row')}, which leaves "
            f"{count(rows, 'row')} with repeats set to {way}, and at least {LEAST_ROWS} are needed."
        )
    can_centre = len(frame) - groups.ngroups >= LEAST_ROWS and _varying(table, position) >= 2
    others = ["centre"] * can_centre if way == "mean" else ["mean"] * (groups.ngroups >= LEAST_ROWS)
    varies = (groups.max() > groups.min()).any().to_numpy()
    if way == "mean":
        table.values = np.where(varies, groups.mean(), groups.first())
        words = f"Each {shorten(name)} counts once, by its means, so {count(len(frame), 'row')} became {rows:,}"
    else:
        table.values = _contrasts(frame - groups.transform("first"), subjects)
        words = (
            f"The mean of each {shorten(name)} was taken out, which leaves {rows:,} independent differences "
            f"from {count(len(frame), 'row')}"
        )
    for other in set(range(len(varies))) - table.reasons.keys():
        if not varies[other]:
            table.reasons |= {other: "same within subjects"} if way == "centre" else {}
        elif len(table.labels.get(other, ())) > 2:
            table.reasons[other] = "varies within subjects"
        else:  # a mean of ranks, or of two labels, is a number like any other
            table.labels.pop(other, None)
            table.answers.pop(other, None)
    words += "." if owned.all() else f"; it is missing in {count(int((~owned).sum()), 'more row')}, which were dropped."
    table.notes.append(Finding(words, "repeats", [name], [_remedy(name, other) for other in others]))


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


def _remedy(name: str, way: str) -> Remedy:
    return Remedy(_WAYS[way].format(shorten(name)), {"subject": name, "repeats": way})
