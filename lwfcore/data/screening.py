"""Choose the columns and rows of a table that a test can use, and say why the others are left out."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from lwfcore.data import notes
from lwfcore.data.categories import many_level_warnings, nominal_warnings
from lwfcore.data.coding import encode
from lwfcore.data.dataset import LEAST_ROWS, MOST_COLUMNS, Column, Dataset, Kind
from lwfcore.data.dependence import SPARE_ROWS, dependent_sets
from lwfcore.data.findings import warnings_among
from lwfcore.data.moments import moments
from lwfcore.data.names import unique_names
from lwfcore.data.options import Screening
from lwfcore.data.orientation import orientation_warnings, transposed
from lwfcore.data.repeats import repeat_warnings
from lwfcore.data.selection import Selection, Survey, select, survey_columns
from lwfcore.errors import DataError
from lwfcore.phrases import count

HEAVY_SKEW = 2.0
_FEW_ROWS = 20
_A_MATRIX = (
    "The table is a correlation or covariance matrix, not rows of data; read it as a matrix, or in Python learn from "
    "lwfcore.FisherZ(matrix, n, names)."
)


def screen(
    frame: pd.DataFrame, *, columns: Mapping[str, str] | None = None, missing: str = "drop-rows", **options: Any
) -> Dataset:
    """The usable part of any table, as numbers, with a report on every column.

    `columns` overrules screening by name: "numeric", "ordinal" and "categorical" set the kind and keep the column in,
    and "ignore" leaves it out. `missing` is "drop-rows", or "test-wise" or "em" to keep the gaps as NaN. `options` are
    the other fields of `Screening`.

    >>> frame = pd.DataFrame({"id": [1, 2, 3, 4, 5], "x": [0.3, 1.2, 0.1, 2.5, 0.9], "y": list("abbab"), "z": 7})
    >>> data = screen(frame)
    >>> data.names, [column.reason for column in data.columns]
    (('x', 'y'), ['identifier', '', '', 'constant'])
    >>> screen(frame, columns={"id": "numeric"}).names
    ('id', 'x', 'y')
    """
    if not isinstance(frame, pd.DataFrame):
        raise DataError(f"The data must be a pandas DataFrame, not {type(frame).__name__}.")
    given = Screening.checked(columns=columns, missing=missing, **options)
    frame, turned = transposed(frame) if given.transpose else (frame, [])
    _check_shape(frame, least_rows=LEAST_ROWS if given.weights is None else 2)
    names, renamed = unique_names(frame.columns.tolist())
    given.check_names(names)
    with np.errstate(over="ignore", under="ignore"):  # a long double may not fit a float, and is then missing
        survey = survey_columns(encode(frame, names, given))
        _refuse_a_matrix(survey)
        selection = select(survey, drop_rows=missing == "drop-rows")
        sets = _dependent_sets(survey, selection)
        report = _report(survey, selection)
        said = [*turned, *renamed, *_findings(survey, selection, report, sets, frame.index)]
    warnings = warnings_among(said)
    said = [*(note for note in said if note not in warnings), *warnings]
    correlation = selection.correlation if selection.complete else None
    return Dataset(selection.values, report, tuple(said), sets, correlation, given.recorded())


def _findings(
    survey: Survey, selection: Selection, report: Sequence[Column], sets: Sequence[Sequence[str]], index: pd.Index
) -> list[str]:
    table, names, options = survey.table, survey.names, survey.table.options
    (n, p), rows = selection.values.shape, len(table.values)
    used = [report[position] for position in selection.positions]
    originals = {names[copy]: names[kept] for copy, kept in survey.originals.items()}
    gone = [report[position] for position in survey.reasons.keys() - set(survey.late_constants)]
    return [
        *notes.header_notes(names),
        *orientation_warnings(table, index),
        *table.notes,
        *notes.reading_notes(table.seen, options.missing_codes, {column.name for column in used}),
        *notes.left_out_notes(gone, originals, _ways_back(survey)),
        *(repeat_warnings(table) if options.subject is None and "weights" not in survey.reasons.values() else ()),
        *notes.missing_notes(survey.gaps_by_name(selection.positions), rows, n, options.missing),
        *notes.late_constant_notes([names[position] for position in survey.late_constants]),
        *nominal_warnings(selection.values, used, {names[position] for position in table.declared}),
        *many_level_warnings(used, n, options.merge_rare),
        *notes.dependence_notes(sets, p, n < rows),
        *([notes.power_note(n, p)] if n < max(p + SPARE_ROWS, _FEW_ROWS) else ()),
    ]


def _ways_back(survey: Survey) -> dict[str, str]:
    """The choice that takes each column back in, where a test could then make something of it."""
    table, ways = survey.table, {}
    for position, reason in survey.reasons.items():
        labels = () if position in table.dates else table.labels.get(position, ())
        known = len(table.values) - survey.gaps[position]
        if reason in ("identifier", "date", "copy", "mostly empty", "constant") and known >= LEAST_ROWS:
            is_tick_box = len(labels) == 1 and survey.gaps[position] > 0
            if is_tick_box or not (survey.constant[position] or len(labels) > known / 2):
                order = "ordinal" if position in table.answers else "numeric"
                ways[survey.names[position]] = "categorical" if len(labels) else order
    return ways


def check_columns(width: int) -> None:
    """Refuse a table that is too wide."""
    if width > MOST_COLUMNS:
        raise DataError(f"The table has {width:,} columns and the limit is {MOST_COLUMNS:,}; keep only those you need.")


def _check_shape(frame: pd.DataFrame, least_rows: int) -> None:
    rows, width = frame.shape
    check_columns(width)
    if width < 2:
        raise DataError(f"The table has {count(width, 'column')}, and a graph needs at least 2.")
    if rows < least_rows:
        if frame.index.equals(frame.columns) and frame.index.dtype.kind != "i":
            raise DataError(_A_MATRIX)
        advice = "; if its rows are the variables, transpose it" if rows >= 2 and width > 3 * LEAST_ROWS else ""
        raise DataError(
            f"The table has {count(rows, 'row')} of data, and at least {LEAST_ROWS} rows are needed{advice}."
        )


def _refuse_a_matrix(survey: Survey) -> None:
    """Correlations taken for rows of data would give a graph that means nothing."""
    values, labels = survey.table.values, survey.table.labels
    if len(values) != len(survey.names) - len(labels):
        return
    numeric = [position for position in range(len(survey.names)) if position not in labels]
    if not np.allclose(values[0, numeric], values[:, numeric[0]], atol=0):
        return
    block = values[:, numeric]
    if np.allclose(block, block.T, atol=0) and (block.diagonal() > 0).all() and (block % 1).any():
        raise DataError(_A_MATRIX)


def _dependent_sets(survey: Survey, selection: Selection) -> tuple[tuple[str, ...], ...]:
    """Among numbers and two-level categories, since the codes of other categories don't add up to anything."""
    values, correlation = selection.values, selection.correlation
    order = [index for index in selection.by_name if len(selection.labels.get(index, ())) <= 2]
    if not selection.complete:
        values = values[~np.isnan(values).any(axis=1)]
        if len(values) < len(order) + SPARE_ROWS:
            return ()
        order = [index for index in order if np.ptp(values[:, index])]
        correlation = moments(values)[0]
    sets = dependent_sets(values, correlation, order)
    return tuple(sorted(tuple(sorted(survey.names[selection.positions[i]] for i in members)) for members in sets))


def _report(survey: Survey, selection: Selection) -> tuple[Column, ...]:
    gaps, few = survey.gaps.tolist(), selection.few_levels.tolist()
    skewed = ((np.abs(selection.skewness) > HEAVY_SKEW) & (selection.few_levels == 0)).tolist()
    report = {}
    for index, position in enumerate(selection.positions):
        name = survey.names[position]
        if index in selection.labels:
            report[position] = Column(name, "categorical", missing=gaps[position], labels=selection.labels[index])
        else:
            labels, choice = tuple(survey.table.answers.get(position, ())), survey.choices.get(position)
            ordinal = bool(labels) or choice == "ordinal" or few[index] > 2
            ordinal = ordinal and choice != "numeric"
            report[position] = Column(
                name, "numeric", True, "", gaps[position], few[index] > 0, skewed[index], labels, ordinal
            )
    for position, reason in survey.reasons.items():
        kind: Kind = "categorical" if position in survey.table.labels else "numeric"
        report[position] = Column(survey.names[position], kind, False, reason, gaps[position])
    return tuple(report[position] for position in range(len(report)))
