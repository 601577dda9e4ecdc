"""Rows that resemble their neighbours, as those of a time series do. Tests then take too much for evidence."""

from math import sqrt

import numpy as np
import pandas as pd

from lwfcore.data.cells.arrays import Bools, Floats
from lwfcore.data.edits import ReplaceRows
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.options import Option
from lwfcore.data.proposals import Proposals
from lwfcore.data.relations import clipped_scores, features_of
from lwfcore.data.remedies import replace_rows
from lwfcore.data.selection import Selection
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import count

OPTIONS = (
    Option("serial", "switch", "the rows follow one another in time, so use only what is new in each"),
    Option("only_sorted", "switch", "the rows are independent, and resemble their neighbours only by being sorted"),
)
LEAST_ROWS = 30
_LEAST_RESEMBLANCE = 0.25
_MOST_ROWS, _MOST_COLUMNS, _MOST_DIRECTIONS = 20_000, 200, 50
_ROWS_A_COLUMN = 10
_FEW_VALUES = 12
_STEPS_TRIED = 16
_WIDEST_STEP = 10
"""Beside numbers, which need no thinning, a wider step would lose more than it mends."""


def propose(table: WorkingTable) -> Proposals:
    """Make the rows independent on request. Whether to warn is for the learner to find, since it takes a graph."""
    if not table.settings["serial"]:
        return
    selection = table.selection
    if len(selection.values) < LEAST_ROWS:
        yield Finding(f"With under {LEAST_ROWS} rows, the rows were not taken as a time series.", "not-serial")
        return
    edit = independent_rows(selection)
    done = []
    if edit.numbers:
        done.append(f"Of {table.name_list(edit.numbers, 4)}, only what the row before doesn't predict is used")
    if (kept := int(edit.rows.sum())) < len(edit.rows) - 1:
        done.append(f"Some values last for several rows, so just {count(kept, 'row')} are used, evenly spaced")
    elif lasting := _resembling(selection, _in_runs(selection), lag=1):
        done.append(f"{table.name_list(lasting, 4)} change too seldom to mend, so edges among them may be false")
    if not done:
        yield Finding("No column's values carry over from row to row, so the rows were used as they are.", "not-serial")
        return
    words = ". ".join([*done, "The graph is of what happens within one step, and leaves out effects that take longer."])
    undo = Remedy("Use the rows as they are", {"serial": False})
    yield from replace_rows(table, edit, Finding(words, "serial", sorted(edit.numbers), [undo]))


def serial_columns(selection: Selection) -> list[str]:
    """The columns in which rows resemble the row before, unless that harms no test."""
    return _resembling(selection, selection.by_name, lag=1)


def independent_rows(selection: Selection) -> ReplaceRows:
    """Numbers become their residuals on the row before.

    That would make nonsense of labels, and of numbers that stand still for runs of rows, as a family's do. If those
    resemble their neighbours, the rows are thinned until they don't. Where no thinning would do, as under a trend, it
    is only the last resort.
    """
    names, n, in_runs = selection.names, len(selection.values), _in_runs(selection)
    numbers = [at for at in selection.by_name if at not in in_runs]
    widest = min(n // LEAST_ROWS, _WIDEST_STEP) if numbers else n // LEAST_ROWS
    steps = np.unique(np.geomspace(1, widest, _STEPS_TRIED).round().astype(int)).tolist()
    step = next((each for each in steps if not _resembling(selection, in_runs, each)), 1 if numbers else steps[-1])
    rows = np.arange(n) % step == 0
    if not numbers:
        return ReplaceRows(rows)
    rows[0] = False  # it has no row before it
    residuals = _residuals(selection.values[:, numbers]).T
    return ReplaceRows(rows, {names[at]: column for at, column in zip(numbers, residuals, strict=True)})


def _in_runs(selection: Selection) -> list[int]:
    stands_still = (selection.values[1:] == selection.values[:-1]).mean(axis=0) > 0.5
    return [at for at in selection.by_name if selection.names[at] in selection.labels or stands_still[at]]


def _residuals(values: Floats) -> Floats:
    """On all of the row before if there are rows enough, else on a column's own last value. Gaps stay gaps."""
    filled = pd.DataFrame(values).ffill().bfill().fillna(0).to_numpy()
    before = filled[:-1] - filled[:-1].mean(axis=0)
    before /= np.maximum(before.std(axis=0), 1e-300)
    now = filled[1:] - filled[1:].mean(axis=0)
    if len(values) >= _ROWS_A_COLUMN * values.shape[1]:
        left = now - before @ np.linalg.lstsq(before, now)[0]
    else:
        left = now - before * (before * now).mean(axis=0)
    left[:, left.std(axis=0) < 1e-7 * now.std(axis=0)] = 0  # a counter has nothing new
    return np.where(np.isnan(values), np.nan, np.vstack([left[:1], left]))


def _resembling(selection: Selection, columns: list[int], lag: int) -> list[str]:
    """A table that is only sorted resembles itself in one direction, or in its sort keys, and that harms no test."""
    values, columns = selection.values[:_MOST_ROWS], columns[:_MOST_COLUMNS]
    if len(values) < max(LEAST_ROWS, 2 * lag) or len(columns) < 2:
        return []
    is_category = [name in selection.labels for name in selection.names]
    parts = {at: clipped_scores(features_of(values[:, at], is_category[at])) for at in columns}
    if not _in_two_directions(np.hstack(list(parts.values())), lag):
        return []
    if keys := _sort_keys(values, columns):
        few = {at for at in keys if is_category[at] or len(pd.unique(values[:, at])) <= _FEW_VALUES}
        design = np.hstack([clipped_scores(features_of(values[:, at], at in few)) for at in keys])
        basis, sizes, _ = np.linalg.svd(design, full_matrices=False)
        basis = basis[:, sizes > 1e-8 * sizes.max()]
        parts = {at: part - basis @ (basis.T @ part) for at, part in parts.items() if at not in keys}
    bar = max(_LEAST_RESEMBLANCE / 2, 3 / sqrt(len(values)))
    lasting = [at for at, part in parts.items() if abs((part[lag:] * part[:-lag]).sum()) > bar * (part * part).sum()]
    if len(lasting) < 2 or not _in_two_directions(np.hstack(list(parts.values())), lag):
        return []
    return [selection.names[at] for at in lasting]


def _in_two_directions(scores: Floats, lag: int) -> bool:
    """Whether the second eigenvalue of the whitened, symmetrised covariance at this lag is beyond chance."""
    n = len(scores)
    sizes, axes = np.linalg.eigh(scores.T @ scores / n)
    kept = np.flatnonzero(sizes > 1e-8)[-min(_MOST_DIRECTIONS, n // 5) :]
    if len(kept) < 2:
        return False
    white = scores @ (axes[:, kept] / np.sqrt(sizes[kept]))
    lagged = white[lag:].T @ white[:-lag] / n
    second = np.sort(np.abs(np.linalg.eigvalsh(lagged + lagged.T)))[-2] / 2
    by_chance = (sqrt(2 * len(kept)) + 1.5) / sqrt(n)  # the edge of Wigner's semicircle, and a margin
    return bool(second > max(_LEAST_RESEMBLANCE, by_chance))


def _sort_keys(values: Floats, columns: list[int]) -> list[int]:
    """The columns by which the rows are sorted or grouped: the first overall, the next within its groups, and so on."""
    keys, together = list[int](), np.ones(len(values) - 1, bool)
    while found := [at for at in columns if at not in keys and _is_sorted(values[:, at], together)]:
        steps = {at: np.diff(values[:, at]) == 0 for at in found}
        keys.append(key := max(found, key=lambda at: (steps[at] & together).sum()))
        if not (together := together & steps[key]).any():
            break
    return keys


def _is_sorted(column: Floats, together: Bools) -> bool:
    """Within each group of rows that are `together`: it only rises, or only falls, or a few values have a run each."""
    steps = np.diff(column)[together]
    if (steps >= 0).all() or (steps <= 0).all():
        return True
    starts = np.append(True, ~together | (np.diff(column) != 0))
    if starts.sum() > len(column) / 2 or len(pd.unique(column)) > _FEW_VALUES:
        return False
    groups = np.append(0, np.cumsum(~together))
    return not pd.DataFrame({"group": groups[starts], "value": column[starts]}).duplicated().any()
