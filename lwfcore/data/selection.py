"""Narrow a table down to the rows and columns to use."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lwfcore.data.categories import merge_rare, read_tick_boxes
from lwfcore.data.cells import Bools, Floats, Ints
from lwfcore.data.codes import find_codes
from lwfcore.data.copies import relabelled_copies, rescaled_copies
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.encoded import Encoded
from lwfcore.data.moments import moments, pairwise_moments, some_rows, tame
from lwfcore.data.notes import at_fault
from lwfcore.data.repeats import combine_repeats
from lwfcore.data.traits import few_levels, is_constant, unusable
from lwfcore.data.weights import apply_weights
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
    constant: Bools
    """Which columns have one value or none, in the whole table."""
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
    few_levels: Ints


def survey_columns(table: Encoded) -> Survey:
    """Settle what the rows and the columns mean, judge each column by itself, and apply the user's choices."""
    names, choices, reasons, options = table.names, table.choices, table.reasons, table.options
    reasons |= {position: "your choice" for position, choice in choices.items() if choice == "ignore"}
    if options.subject is not None:
        reasons[names.index(options.subject)] = "subject"
    apply_weights(table)
    for position in map(names.index, sorted(options.merge_rare)):
        if position not in reasons:
            merge_rare(table, position)
    extent = table.measure()
    if read_tick_boxes(table, extent) | find_codes(table, extent):
        extent = table.measure()
    reasons |= {at: why for at, why in unusable(table, extent).items() if at not in reasons and at not in choices}
    if options.subject is not None:
        combine_repeats(table, names.index(options.subject))
        extent = table.measure()
    constant = is_constant(extent.low, extent.high)
    for position in np.flatnonzero(constant).tolist():
        if position not in reasons and names[position] in options.columns and options.subject is None:
            state = "empty" if extent.gaps[position] == len(table.values) else "constant"
            raise DataError(f"{shorten(names[position])} is {state}, so it can't be tested; leave it out.")
        reasons.setdefault(position, "constant")
    return Survey(names, table, choices, extent.gaps, reasons, constant)


def select(survey: Survey, drop_rows: bool) -> Selection:
    """Leave out copies, judged on all the rows; only then drop rows, and what has no variation left in the rest."""
    while True:
        positions = _in_use(survey)
        values = survey.table.values[:, positions] if survey.reasons else survey.table.values
        has_gaps = bool(survey.gaps[positions].any())
        labels = _labels(survey, positions, values)
        # Where rows will be dropped, these correlations only point to possible copies, which a sample does as well.
        basis = some_rows(values) if has_gaps and drop_rows else values
        selection = _selection(survey, positions, values, labels, (pairwise_moments if has_gaps else moments)(basis))
        if not _leave_out_copies(survey, selection):
            break
    if not (has_gaps and drop_rows):
        return replace(selection, complete=not has_gaps)
    while _leave_out_constants(survey, positions, values := _complete_rows(survey, positions)):
        positions = _in_use(survey)
    labels = _labels(survey, positions, values)
    return _selection(survey, positions, values, labels, moments(values))


def _labels(survey: Survey, positions: list[int], values: Floats) -> dict[int, tuple[str, ...]]:
    """The labels that occur in each categorical column. The table's own follow suit, if these are its values."""
    labels = survey.table.labels
    found = {
        at: _renumber(values[:, at], labels[position]) for at, position in enumerate(positions) if position in labels
    }
    if values is survey.table.values:
        labels |= found
    return found


def _selection(
    survey: Survey,
    positions: list[int],
    values: Floats,
    labels: dict[int, tuple[str, ...]],
    figures: tuple[Floats, Floats],
) -> Selection:
    few = few_levels(values)
    few[list(labels)] = 0
    by_name = sorted(range(len(positions)), key=[survey.names[position] for position in positions].__getitem__)
    return Selection(positions, by_name, values, labels, True, *figures, few)


def _in_use(survey: Survey) -> list[int]:
    positions = [position for position in range(len(survey.names)) if position not in survey.reasons]
    if len(positions) < 2:
        gone = listing((f"{shorten(survey.names[at])} ({why})" for at, why in sorted(survey.reasons.items())), most=5)
        raise DataError(
            f"A graph needs at least 2 usable columns, and the table has {len(positions) or 'none'} after leaving out "
            f"{gone}; add columns, or set the type of one to take it back in."
        )
    return positions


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
    """Those with the most gaps go first, since the rows that they bring back may rescue the others."""
    low, high = values.min(axis=0), values.max(axis=0)
    tame(values, low, high)
    constant = [positions[index] for index in np.flatnonzero(is_constant(low, high))]
    most = survey.gaps[constant].max(initial=0)
    for position in [position for position in constant if survey.gaps[position] == most]:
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
        relabelled_copies(values, categorical, categorical | (selection.few_levels > 0), order)
    )
    survey.originals = {copy: copies.get(kept, kept) for copy, kept in survey.originals.items()} | copies
    survey.reasons |= dict.fromkeys(copies, "copy")
    return bool(copies)
