"""A few rows that lie far from the rest, as subtotals, slips of the unit and faulty readings do."""

from typing import NamedTuple

import numpy as np

from lwfcore.checkpoints import checkpoint
from lwfcore.data.cells.arrays import Bools, Floats
from lwfcore.data.edits import ReplaceRows
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.options import Option
from lwfcore.data.proposals import Proposals
from lwfcore.data.remedies import replace_rows
from lwfcore.data.selection import Selection
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import rows_named

OPTIONS = (Option("drop_wild_rows", "switch", "leave out the few rows that lie far from the rest"),)
FAR = 6
"""In robust standard deviations from the median."""
_MOST_SHARE = 0.1
_LEAST_ROWS = 20
_QUANTILE, _NORMAL_QUANTILE = 0.85, 1.036
_LOPSIDED = 1.3
_MOST_JOINT_COLUMNS, _ROWS_A_COLUMN = 100, 10


class WildRows(NamedTuple):
    """Which rows are wild, the columns in which they are, and the row and column of the farthest single value."""

    rows: Bools
    columns: list[str]
    farthest: tuple[int, int] | None
    distances: Floats
    """How far each of those rows is, in robust standard deviations."""


def propose(table: WorkingTable) -> Proposals:
    """Leave them out on request. Whether to warn of them is for the learner to find, since it takes a graph."""
    if not table.settings["drop_wild_rows"]:
        return
    undo = [Remedy("Keep every row", {"drop_wild_rows": False})]
    if (wild := wild_rows(table.selection)) is None:
        yield Finding("No row lies far from the rest, so none was left out for that.", "no-wild-rows")
        return
    named = rows_named(table.numbers_of_rows_in_use(), wild.rows)
    words = f"Left out for lying far from the rest in {table.name_list(wild.columns, 4)}: {named}."
    yield from replace_rows(table, ReplaceRows(~wild.rows), Finding(words, "wild-rows-out", wild.columns, undo))


def wild_rows(selection: Selection) -> WildRows | None:
    """The rows with a far value, or a far combination of values. At most the wildest tenth count."""
    values, names = selection.values, selection.names
    measured = [at for at in selection.by_name if names[at] not in selection.labels and not selection.few_levels[at]]
    if len(values) < _LEAST_ROWS or not measured:
        return None
    worst, where = np.zeros(len(values)), np.zeros(len(values), np.intp)
    far_in = {}
    for at in measured:
        checkpoint()
        distance = distances(values[:, at])
        far_in[at] = np.flatnonzero(distance > FAR)
        where[distance > worst] = at
        np.maximum(worst, distance, out=worst)
    alone = worst > FAR
    farthest = (int(worst.argmax()), int(where[worst.argmax()])) if alone.any() else None
    if 2 <= len(measured) <= min(_MOST_JOINT_COLUMNS, len(values) / _ROWS_A_COLUMN):
        worst = np.where(alone, worst, np.minimum(_joint_distances(values[:, measured], ~alone), FAR + 1))
    if not (rows := worst > max(FAR, np.quantile(worst, 1 - _MOST_SHARE, method="higher"))).any():
        return None
    columns = {at for at, far in far_in.items() if rows[far].any()} or set(where[rows].tolist())
    return WildRows(rows, sorted(names[at] for at in columns), farthest, worst[rows])


def distances(column: Floats) -> Floats:
    """How many robust standard deviations each value is from the median, and 0 for a gap.

    Each side has its own spread, and a long upper tail must be far on a log scale too, so that skew alone is not wild.

    >>> distances(np.array([*range(20), 500.0])).round(0)[[0, 10, 20]].tolist()
    [1.0, 0.0, 73.0]
    """
    if not len(known := column[~np.isnan(column)]):
        return np.zeros(len(column))
    low, median, high = np.quantile(known, [1 - _QUANTILE, 0.5, _QUANTILE])
    if low == median == high:
        return np.zeros(len(column))
    side = np.where(column > median, high - median, median - low)
    found = np.abs(column - median) * _NORMAL_QUANTILE / np.maximum(side, (high - low) / 2)
    if high - median > _LOPSIDED * (median - low) and low >= 0:
        shift = 0 if median > 0 else known[known > 0].min()
        logs = np.log(np.maximum(column, median) + shift) - np.log(median + shift)
        on_log_scale = logs * _NORMAL_QUANTILE / np.log((high + shift) / (median + shift))
        found = np.where(column > median, np.minimum(found, on_log_scale), found)
    return np.asarray(np.nan_to_num(found))


def _joint_distances(values: Floats, usual: Bools) -> Floats:
    """The same for Mahalanobis distances from the usual rows, on the far side only."""
    basis = values[usual & ~np.isnan(values).any(axis=1)]
    if len(basis) < _ROWS_A_COLUMN * values.shape[1] or not (spread := basis.std(axis=0)).all():
        return np.zeros(len(values))
    sizes, axes = np.linalg.eigh(np.corrcoef(basis, rowvar=False))
    whiten = axes / np.sqrt(np.maximum(sizes, 1e-3)) / spread[:, None]  # rounding in a total is not wild
    lengths = np.linalg.norm((values - basis.mean(axis=0)) @ whiten, axis=1).round(9)
    return np.where(lengths > np.nanmedian(lengths), distances(lengths), 0)
