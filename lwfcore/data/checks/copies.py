"""Columns that repeat another: in other units, rounded, or under other labels."""

from collections import defaultdict
from collections.abc import Sequence
from math import log

import numpy as np
import pandas as pd

from lwfcore.data.cells.arrays import Bools, Floats, Ints
from lwfcore.data.edits import LeaveOut
from lwfcore.data.moments import pairwise_moments, resolution, some_rows, standard_scores
from lwfcore.data.proposals import Guess, Proposals
from lwfcore.data.remedies import take_back
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import count, listing

_CLOSE = 0.995
_EXACT = 1e-12
_FINELY_ROUNDED = 1e-5
"""The share of variance that rounding to three significant digits stays below."""
_LEAST_ROUNDED_LEVELS = 8
_HEAD = 500
_LEAST_SHARED = 20
_MOST_NOTES = 4


def propose(table: WorkingTable) -> Proposals:
    """Of such columns, keep the one with the fewest gaps, and among those the first by name. All rows are evidence."""
    originals = _originals(table)

    def describe(names: list[str]) -> str:
        if len(names) == 1:
            copy, kept = table.brief(names[0]), table.brief(originals[names[0]])
            return f"{copy} was left out because it is a copy of {kept}, up to units, rounding or labels"
        pairs = [f"{table.brief(name)} (of {table.brief(originals[name])})" for name in names[:8]]
        shown = listing([*pairs, *names[8:]], most=8)
        return f"{count(len(names), 'column')} were left out because each is a copy of another: {shown}"

    lots = [list(originals)] if len(originals) > _MOST_NOTES else [[name] for name in sorted(originals)]
    for names in lots:
        yield Guess("copy", dict.fromkeys(names, LeaveOut("copy")), describe, lambda some: take_back(table, some))


def _originals(table: WorkingTable) -> dict[str, str]:
    """Each copy that the user has made no choice about, with the column that it repeats."""
    selection = table.selection
    names, values = selection.names, selection.values
    order = sorted(
        selection.by_name, key=table.extent.gaps[[table.position[name] for name in names]].tolist().__getitem__
    )
    categorical = np.array([name in selection.labels for name in names])
    # Where rows will be dropped, correlations only point to possible copies, which a sample does as well.
    is_sampled = not selection.complete and table.options.missing == "drop-rows"
    correlation = pairwise_moments(some_rows(values))[0] if is_sampled else selection.correlation

    def unchosen(copies: dict[int, int]) -> dict[int, int]:
        return {copy: kept for copy, kept in copies.items() if names[copy] not in table.choices}

    rescaled = unchosen(_rescaled_copies(values, correlation, ~categorical, order))
    order = [index for index in order if index not in rescaled]
    relabelled = unchosen(_relabelled_copies(values, categorical, categorical | (selection.few_levels > 0), order))
    return {names[copy]: names[relabelled.get(kept, kept)] for copy, kept in (rescaled | relabelled).items()}


def _rescaled_copies(values: Floats, correlation: Floats, numeric: Bools, order: Sequence[int]) -> dict[int, int]:
    """Each numeric column that is a + b times another, up to rounding, with the first such column in `order`."""
    close = (correlation > _CLOSE) | (correlation < -_CLOSE)
    np.fill_diagonal(close, False)
    copies: dict[int, int] = {}
    if not close.any():
        return copies
    waiting = numeric.copy()
    for kept in order:
        if not waiting[kept]:
            continue
        waiting[kept] = False
        for other in _in_step(values, kept, np.flatnonzero(close[kept] & waiting), correlation[kept]).tolist():
            if _is_copy(values[:, kept], values[:, other], pairs=len(order) ** 2 / 2):
                copies[other], waiting[other] = kept, False
    return copies


def _relabelled_copies(values: Floats, categorical: Bools, discrete: Bools, order: Sequence[int]) -> dict[int, int]:
    """Each column that sorts the rows into the same groups as another, with the first such column in `order`.

    One of the two must be `discrete`. Other numeric columns take part only if some column is `categorical`.
    """
    copies: dict[int, int] = {}
    if not discrete.any():
        return copies
    alike: dict[bytes, list[int]] = defaultdict(list)
    order = order if categorical.any() else [position for position in order if discrete[position]]
    head = values[: 4 * _HEAD, order]
    head = head[~np.isnan(head).any(axis=1)][:_HEAD]
    for position, start in zip(order, head.T, strict=True):
        groups = pd.factorize(start)[0] if len(head) >= _LEAST_SHARED else pd.factorize(values[:_HEAD, position])[0]
        earlier = alike[groups.tobytes()]
        for kept in earlier[:20]:
            if (discrete[kept] or discrete[position]) and _same_groups(values[:, kept], values[:, position]):
                copies[position] = kept
                break
        else:
            earlier.append(position)
    return copies


def _shared(left: Floats, right: Floats) -> tuple[Floats, Floats]:
    """Two columns on the rows where both have a value; on none, if those are too small a part to judge by."""
    has_left, has_right = ~np.isnan(left), ~np.isnan(right)
    both = has_left & has_right
    both &= both.sum() >= min(_LEAST_SHARED, int(has_left.sum()), int(has_right.sum()))
    return left[both], right[both]


def _same_groups(left: Floats, right: Floats) -> bool:
    groups, others = (pd.factorize(column)[0] for column in _shared(left, right))
    return bool(0 < groups.max(initial=0) < len(groups) / 2) and np.array_equal(groups, others)


def _in_step(values: Floats, kept: int, others: Ints, correlation: Floats) -> Ints:
    """Those of `others` that keep the order of a few neighbouring values: a cheap first check of many columns."""
    if len(others) < 4:
        return others
    levels, rows = np.unique(values[:, kept], return_index=True)
    middle = max(len(levels) // 2 - 16, 0)
    rows = rows[~np.isnan(levels)][middle : middle + 32]
    block = values[np.ix_(rows, others)] * np.sign(correlation[others])
    return others[~(np.diff(block, axis=0) < -1e-4 * np.abs(block[-1] - block[0])).any(axis=0)]


def _is_copy(left: Floats, right: Floats, pairs: float) -> bool:
    """Rounding never reverses two values, and moves none by more than half a step. Noise does both."""
    left, right = _shared(left, right)
    if (rows := len(left)) < 4:
        return False
    x, y = standard_scores(left), standard_scores(right)
    r = float(x @ y) / rows
    y *= np.sign(r)
    residuals = y - abs(r) * x
    left_over = float(residuals @ residuals) / rows
    (step_x, _), (step_y, spread) = resolution(x), resolution(y)
    if abs(r) < _CLOSE or np.diff(y[np.lexsort((y, x))]).min() < -1e-6 * spread:
        return False
    if left_over < _EXACT:
        return True
    if (rows - 2) / 2 * log(left_over) + log(pairs) > log(1e-6):
        return False  # among so many pairs on so few rows, chance would do as well
    fine = min(len(np.unique(x)), len(np.unique(y))) >= _LEAST_ROUNDED_LEVELS
    return fine and (left_over < _FINELY_ROUNDED or bool(np.abs(residuals).max() <= 0.75 * (step_x + step_y)))
