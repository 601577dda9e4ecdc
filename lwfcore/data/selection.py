"""Narrow a table down to the rows and columns to use."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from lwfcore.data.cells import Bools, Floats, Ints
from lwfcore.data.coding import Encoded
from lwfcore.data.copies import relabelled_copies, rescaled_copies
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.moments import moments, pairwise_moments, tame
from lwfcore.data.notes import at_fault
from lwfcore.data.traits import few_valued, is_constant, unusable
from lwfcore.errors import DataError
from lwfcore.phrases import count, listing, shorten


@dataclass(eq=False)
class Survey:
    """What is known so far about the columns, each by its position in the table."""

    names: list[str]
    table: Encoded
    choices: dict[int, str]
    gaps: Ints
    reasons: dict[int, str]
    """Why a column is left out."""
    originals: dict[int, int] = field(default_factory=dict)
    """The column that a copy repeats."""
    late_constants: list[int] = field(default_factory=list)
    """The columns that are constant only once rows are dropped."""

    def gaps_by_name(self, positions: Sequence[int]) -> dict[str, int]:
        """The number of missing values in each of these columns that has any."""
        gaps = self.gaps.tolist()
        return {self.names[position]: gaps[position] for position in positions if gaps[position]}


@dataclass(frozen=True, eq=False)
class Selection:
    """The rows and columns still in. Apart from `positions`, a column is known by its index among them."""

    positions: list[int]
    by_name: list[int]
    values: Floats
    labels: dict[int, tuple[str, ...]]
    complete: bool
    correlation: Floats
    skewness: Floats
    few_values: Bools


def survey_columns(table: Encoded, names: list[str], choices: dict[int, str]) -> Survey:
    """Judge each column by itself, and apply the user's choices."""
    values = table.values
    low, high, gaps = values.min(axis=0), values.max(axis=0), np.zeros(len(names), np.intp)
    for position in np.flatnonzero(~(np.isfinite(low) & np.isfinite(high))).tolist():
        column = values[:, position]
        absent = ~np.isfinite(column)
        column[absent], gaps[position] = np.nan, absent.sum()
        low[position], high[position] = np.fmin.reduce(column), np.fmax.reduce(column)
    tame(values, low, high)
    reasons = unusable(table, names, gaps, low, high)
    for position, choice in choices.items():
        reasons.pop(position, None)
        if choice == "ignore":
            reasons[position] = "your choice"
        elif is_constant(low[position], high[position]):
            state = "empty" if gaps[position] == len(values) else "constant"
            raise DataError(f"{shorten(names[position])} is {state}, so it can't be tested; leave it out.")
    return Survey(names, table, choices, gaps, reasons)


def select(survey: Survey, drop_rows: bool) -> Selection:
    """Leave out columns until none is constant or a copy. Each one that goes may bring rows back."""
    while True:
        positions = [position for position in range(len(survey.names)) if position not in survey.reasons]
        _check_columns(survey, positions)
        has_gaps = bool(survey.gaps[positions].any())
        values = survey.table.values
        if has_gaps and drop_rows:
            values = _complete_rows(survey, positions)
            if _leave_out_constants(survey, positions, values):
                continue
        elif survey.reasons:
            values = values[:, positions]
        labels = {
            index: _renumber(values[:, index], survey.table.labels[position])
            for index, position in enumerate(positions)
            if position in survey.table.labels
        }
        complete = drop_rows or not has_gaps
        correlation, skewness = moments(values) if complete else pairwise_moments(values)
        few = few_valued(values)
        few[list(labels)] = False
        by_name = sorted(range(len(positions)), key=[survey.names[position] for position in positions].__getitem__)
        selection = Selection(positions, by_name, values, labels, complete, correlation, skewness, few)
        if not _leave_out_copies(survey, selection):
            return selection


def _check_columns(survey: Survey, positions: list[int]) -> None:
    if len(positions) < 2:
        gone = listing((f"{shorten(survey.names[at])} ({why})" for at, why in sorted(survey.reasons.items())), most=5)
        raise DataError(
            f"A graph needs at least 2 usable columns, and the table has {len(positions) or 'none'} after leaving out "
            f"{gone}; add columns, or set the type of one to take it back in."
        )


def _complete_rows(survey: Survey, positions: list[int]) -> Floats:
    values = survey.table.values
    keep = np.ones(len(values), bool)
    for position in positions:
        if survey.gaps[position]:
            keep &= ~np.isnan(values[:, position])
    if (rows := int(keep.sum())) < LEAST_ROWS:
        raise DataError(
            f"Missing values in {at_fault(survey.gaps_by_name(positions))} leave {count(rows, 'complete row')}, and "
            f"at least {LEAST_ROWS} rows are needed; leave out the worst columns, or drop rows test by test."
        )
    kept = np.empty((rows, len(positions)), order="F")
    for index, position in enumerate(positions):
        kept[:, index] = values[:, position][keep]
    return kept


def _leave_out_constants(survey: Survey, positions: list[int], values: Floats) -> bool:
    """Those with gaps go first, since the rows that they bring back may rescue the others."""
    low, high = values.min(axis=0), values.max(axis=0)
    tame(values, low, high)
    constant = [positions[index] for index in np.flatnonzero(is_constant(low, high))]
    for position in [position for position in constant if survey.gaps[position]] or constant:
        if position in survey.choices:
            raise DataError(
                f"{shorten(survey.names[position])} is constant in the complete rows, so it can't be tested; "
                "leave it out, or drop rows test by test."
            )
        survey.reasons[position] = "constant"
        survey.late_constants.append(position)
    return bool(constant)


def _renumber(codes: Floats, labels: Sequence[str]) -> tuple[str, ...]:
    """The labels that occur, with the gaps that the others leave in the codes closed in place."""
    known = ~np.isnan(codes)
    whole = codes[known].astype(np.intp)
    occurs = np.bincount(whole, minlength=len(labels)) > 0
    if not occurs.all():
        codes[known] = (np.cumsum(occurs) - 1)[whole]
    return tuple(labels[code] for code in np.flatnonzero(occurs).tolist())


def _leave_out_copies(survey: Survey, selection: Selection) -> bool:
    """Of columns that repeat one another, keep the one with the fewest gaps, and among those the first by name."""
    positions, values = selection.positions, selection.values
    order = sorted(selection.by_name, key=survey.gaps[positions].tolist().__getitem__)
    categorical = np.zeros(len(positions), bool)
    categorical[list(selection.labels)] = True

    def unchosen(copies: dict[int, int]) -> dict[int, int]:
        return {positions[a]: positions[b] for a, b in copies.items() if positions[a] not in survey.choices}

    copies = unchosen(rescaled_copies(values, selection.correlation, ~categorical, order)) or unchosen(
        relabelled_copies(values, categorical, categorical | selection.few_values, order)
    )
    survey.originals = {copy: copies.get(kept, kept) for copy, kept in survey.originals.items()} | copies
    survey.reasons |= dict.fromkeys(copies, "copy")
    return bool(copies)
