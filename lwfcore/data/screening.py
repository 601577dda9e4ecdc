"""Choose the columns and rows of a table that a test can use, and say why the others are left out."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from lwfcore.data import notes
from lwfcore.data.checks import check_choice
from lwfcore.data.coding import encode
from lwfcore.data.dataset import LEAST_ROWS, Column, Dataset, Kind
from lwfcore.data.dependence import SPARE_ROWS, dependent_sets
from lwfcore.data.findings import Finding
from lwfcore.data.moments import moments
from lwfcore.data.names import name_list, quote, unique_names
from lwfcore.data.options import Screening
from lwfcore.data.selection import Selection, Survey, select, survey_columns
from lwfcore.errors import DataError, SettingError
from lwfcore.phrases import count, shorten

CHOICES = ("numeric", "categorical", "ignore")
MISSING_RULES = ("drop-rows", "test-wise")
MOST_COLUMNS = 5_000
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

    `columns` overrules screening by name: "numeric" and "categorical" set the kind and keep the column in, and
    "ignore" leaves it out. `missing` is "drop-rows", or "test-wise" to keep the gaps as NaN.

    >>> frame = pd.DataFrame({"id": [1, 2, 3, 4, 5], "x": [0.3, 1.2, 0.1, 2.5, 0.9], "y": list("abbab"), "z": 7})
    >>> data = screen(frame)
    >>> data.names, [column.reason for column in data.columns]
    (('x', 'y'), ['identifier', '', '', 'constant'])
    >>> screen(frame, columns={"id": "numeric"}).names
    ('id', 'x', 'y')
    """
    _check(frame, missing)
    Screening(**options)
    names, renamed = unique_names(frame.columns.tolist())
    choices = _choices(names, {} if columns is None else columns)
    with np.errstate(over="ignore", under="ignore"):  # a long double may not fit a float, and is then missing
        survey = survey_columns(encode(frame, names, choices), names, choices)
        _refuse_a_matrix(survey)
        selection = select(survey, drop_rows=missing == "drop-rows")
        sets = _dependent_sets(survey, selection)
    report = _report(survey, selection)
    n, p = selection.values.shape
    originals = {names[copy]: names[kept] for copy, kept in survey.originals.items()}
    said = [
        *renamed,
        *notes.header_notes(names),
        *survey.table.notes,
        *notes.left_out_notes(report, originals, [names[position] for position in survey.late_constants]),
        *notes.missing_notes(survey.gaps_by_name(selection.positions), len(frame), n),
    ]
    few_rows = [notes.power_note(n, p)] if n < max(p + SPARE_ROWS, _FEW_ROWS) else []
    warnings = [Finding(note, warns=True) for note in (*notes.dependence_notes(sets), *few_rows)]
    correlation = selection.correlation
    given = {"columns": {names[position]: choice for position, choice in choices.items()}, "missing": missing}
    return Dataset(
        selection.values, report, (*said, *warnings), sets, correlation if selection.complete else None, given
    )


def check_columns(width: int) -> None:
    """Refuse a table that is too wide."""
    if width > MOST_COLUMNS:
        raise DataError(f"The table has {width:,} columns and the limit is {MOST_COLUMNS:,}; keep only those you need.")


def _check(frame: pd.DataFrame, missing: str) -> None:
    if not isinstance(frame, pd.DataFrame):
        raise DataError(f"The data must be a pandas DataFrame, not {type(frame).__name__}.")
    check_choice("rule for missing values", missing, MISSING_RULES)
    rows, width = frame.shape
    check_columns(width)
    if width < 2:
        raise DataError(f"The table has {count(width, 'column')}, and a graph needs at least 2.")
    if rows < LEAST_ROWS:
        if frame.index.equals(frame.columns) and frame.index.dtype.kind != "i":
            raise DataError(_A_MATRIX)
        raise DataError(f"The table has {count(rows, 'row')} of data, and at least {LEAST_ROWS} rows are needed.")


def _choices(names: list[str], columns: Mapping[str, str]) -> dict[int, str]:
    if not isinstance(columns, Mapping):
        raise SettingError("The column choices must map each name to numeric, categorical or ignore.")
    place = {name: position for position, name in enumerate(names)} if columns else {}
    for name, choice in columns.items():
        if str(name) not in place:
            raise SettingError(f"There is no column {quote(str(name))}; the columns are {name_list(names)}.")
        check_choice(f"choice for {shorten(str(name))}", choice, CHOICES)
    return {place[str(name)]: choice for name, choice in columns.items()}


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
    gaps, few = survey.gaps.tolist(), selection.few_values.tolist()
    skewed = ((np.abs(selection.skewness) > HEAVY_SKEW) & ~selection.few_values).tolist()
    report = {}
    for index, position in enumerate(selection.positions):
        name = survey.names[position]
        if index in selection.labels:
            report[position] = Column(name, "categorical", missing=gaps[position], labels=selection.labels[index])
        else:
            report[position] = Column(name, "numeric", True, "", gaps[position], few[index], skewed[index])
    for position, reason in survey.reasons.items():
        kind: Kind = "categorical" if position in survey.table.labels else "numeric"
        report[position] = Column(survey.names[position], kind, False, reason, gaps[position])
    return tuple(report[position] for position in range(len(report)))
