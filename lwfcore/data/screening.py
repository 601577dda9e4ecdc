"""The runner: takes the checks in order, and applies what they propose under the rule for guesses."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from lwfcore.arguments import check_keywords
from lwfcore.data.checks import check_options, checks
from lwfcore.data.checks.matrix import A_MATRIX
from lwfcore.data.dataset import LEAST_ROWS, Dataset, check_columns
from lwfcore.data.encoding import encode
from lwfcore.data.findings import Finding, warnings_among
from lwfcore.data.names import check_known, unique_names
from lwfcore.data.options import Screening
from lwfcore.data.report import column_reports
from lwfcore.data.rule import carry_out, with_workable_remedies
from lwfcore.data.table import WorkingTable
from lwfcore.errors import DataError, LwfError
from lwfcore.phrases import count, listing

_SAFE_ROWS, _SAFE_COLUMNS = 20, 3
_MOST_ROWS_TO_TRY, _MOST_COLUMNS_TO_TRY = 2_000, 30


def screen(
    frame: pd.DataFrame, *, columns: Mapping[str, str] | None = None, missing: str = "drop-rows", **options: Any
) -> Dataset:
    """The usable part of any table, as numbers, with a report on every column.

    Args:
        frame: The table, with a column for each variable.
        columns: Overrules screening, by name. 'numeric', 'ordinal' and 'categorical' set the kind and keep the column
            in, and 'ignore' leaves it out.
        missing: 'drop-rows' leaves out the rows that have gaps. 'test-wise' and 'em' keep the gaps as NaN.
        **options: The other fields of `Screening`, whose help describes them, and these:
            as_written: Columns to take as they are written, with nothing guessed.
            drop_repeats: True leaves out copies of rows, beyond those that chance gives.
            drop_wild_rows: True leaves out the few rows that lie far from the rest.
            merge_case: Columns in which a rare label joins one that differs only in case.
            only_sorted: True says that the rows resemble their neighbours only because they are sorted.
            pivot: For a long table: its column of names, then that of values, then its keys.
            records: The column that says whose record a row is part of. Each record becomes one row.
            serial: True says that the rows follow one another in time, so only what is new in each is used.
            split: Columns with several answers in a cell. Each answer becomes a column.

    Returns:
        A `Dataset`. Its `notes` say what was left out or guessed.

    Raises:
        DataError: If the table is no DataFrame or can't be learned from, as with under 4 rows or 2 usable columns.
        SettingError: If an option is unknown, has a bad value, or names a column that the table lacks.

    >>> frame = pd.DataFrame({"id": [1, 2, 3, 4, 5], "x": [0.3, 1.2, 0.1, 2.5, 0.9], "y": list("abbab"), "z": 7})
    >>> data = screen(frame)
    >>> data.names, [column.reason for column in data.columns]
    (('x', 'y'), ['identifier', '', '', 'constant'])
    >>> screen(frame, columns={"id": "numeric"}).names
    ('id', 'x', 'y')
    """
    if not isinstance(frame, pd.DataFrame):
        raise DataError(f"The data must be a pandas DataFrame, not {type(frame).__name__}.")
    given = {"columns": columns, "missing": missing, **options}
    data = _screen(frame, given)
    rows, width = data.values.shape
    is_quick = len(frame) <= _MOST_ROWS_TO_TRY and len(data.columns) <= _MOST_COLUMNS_TO_TRY
    if (rows >= _SAFE_ROWS and width >= _SAFE_COLUMNS) or not is_quick:
        return data
    return replace(data, notes=tuple(_with_tried_remedies(frame, given, finding) for finding in data.notes))


def _with_tried_remedies(frame: pd.DataFrame, given: Mapping[str, Any], finding: Finding) -> Finding:
    """With few rows or columns to spare, a remedy may leave too few. Trying it is the sure way to know."""
    remedies = []
    for remedy in finding.remedies:
        with suppress(LwfError):
            _screen(frame, remedy.merge(given))
            remedies.append(remedy)
    return finding.with_remedies(remedies)


def _screen(frame: pd.DataFrame, given: Mapping[str, Any]) -> Dataset:
    shared, own = _checked(**given)
    with np.errstate(over="ignore", under="ignore"):  # a long double may not fit a float, and is then missing
        table = _start(frame, shared, own)
        _run_checks(table)
        selection, reports = table.selection, column_reports(table)
    findings = sorted((with_workable_remedies(table, each) for each in table.findings), key=lambda each: each.warns)
    correlation = selection.correlation if selection.complete else None
    recorded = shared.recorded() | {name: value for name, value in own.items() if value}
    numbers = table.numbers_of_rows_in_use()
    return Dataset(selection.values, reports, tuple(findings), selection.dependent_sets, correlation, recorded, numbers)


def screening_keywords() -> list[str]:
    """Every keyword of `screen`."""
    return [*Screening.__dataclass_fields__, *check_options()]


def _checked(**given: Any) -> tuple[Screening, dict[str, Any]]:
    """The keywords that checks share, and the value of each check's own."""
    check_keywords(given, screening_keywords())
    own = {name: option.checked(given.pop(name, None)) for name, option in check_options().items()}
    return Screening.checked(**given), own


def _start(frame: pd.DataFrame, shared: Screening, own: Mapping[str, Any]) -> WorkingTable:
    """The table in the shape that the user asked for. A choice may name a column that this reshaping used up."""
    findings: list[Finding] = []
    named: set[str] = set()
    rows = len(frame)
    for check in checks():
        if hasattr(check, "reshape") and (reshaped := check.reshape(frame, shared, own)):
            named.update(unique_names(frame.columns.tolist())[0])
            frame, finding = reshaped
            findings.append(finding)
    _check_shape(frame, least_rows=LEAST_ROWS if shared.weights is None else 2)
    names, renamed = unique_names(frame.columns.tolist())
    shared.check_names([*names, *named.difference(names)])
    for option in check_options().values():
        check_known(option.columns(own[option.name]), [*names, *named.difference(names)])
    check_known(filter(None, (shared.weights, shared.subject)), names)
    table = encode(frame, names, shared, own)
    table.row_numbers = np.arange(1, rows + 1) if len(frame) == rows and not shared.transpose else None
    table.findings += [*findings, *renamed]
    return table


def _run_checks(table: WorkingTable) -> None:
    try:
        for check in checks():
            for proposal in check.propose(table):
                carry_out(table, proposal)
    except DataError as error:  # if the table's shape is the cause, the warning on that is the way out
        for finding in warnings_among(table.findings):
            arguments = finding.remedies[0].arguments if finding.remedies else {}
            for name in sorted(arguments.keys() & check_options().keys() - {"as_written"}):
                columns = listing(map(table.brief, check_options()[name].columns(arguments[name])))
                raise DataError(f"{error} {finding} The option for that is {name}, with {columns}.") from None
        raise


def _check_shape(frame: pd.DataFrame, least_rows: int) -> None:
    rows, width = frame.shape
    check_columns(width)
    if width < 2:
        raise DataError(f"The table has {count(width, 'column')}, and a graph needs at least 2.")
    if rows < least_rows:
        if frame.index.equals(frame.columns) and frame.index.dtype.kind != "i":
            raise DataError(A_MATRIX)
        advice = "; if its rows are the variables, transpose it" if rows >= 2 and width > 3 * LEAST_ROWS else ""
        raise DataError(
            f"The table has {count(rows, 'row')} of data, and at least {LEAST_ROWS} rows are needed{advice}."
        )
