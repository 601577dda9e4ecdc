"""From a screened table to the test that suits its columns."""

from collections.abc import Iterable
from math import prod

import numpy as np

from lwfcore.data.dataset import Dataset
from lwfcore.data.findings import Finding
from lwfcore.data.names import name_list
from lwfcore.errors import DataError, SettingError
from lwfcore.independence.base import IndependenceTest
from lwfcore.independence.columns import checked_table, pearson
from lwfcore.independence.contingency import level_codes
from lwfcore.independence.discrete import GSquare
from lwfcore.independence.gaussian import FisherZ
from lwfcore.independence.incomplete import IncompleteMixed, IncompleteZ
from lwfcore.independence.mixed import Mixed
from lwfcore.independence.ranks import Spearman
from lwfcore.phrases import count, listing, shorten

TESTS = ("auto", "fisher-z", "spearman", "g-square", "mixed")
MOST_VALUES = 30
"""On request, G² takes a column of numbers as categories if it has at most this many values, and they repeat."""
ROWS_A_CELL = 5
USUAL_SIZE = 2
"""Sparse tables are worth a warning if conditioning sets of up to this size give them."""
TEST_WISE = "Each test uses the rows that are complete on its own variables, so some tests rest on fewer than {rows}."


def choose_test(dataset: Dataset, test: str = "auto") -> IndependenceTest:
    """The named test on a table's columns, with the table's notes and its own.

    'auto' takes G² if every column holds categories or a few whole values, the mixed test if some hold categories, and
    otherwise Fisher's z. Where the table has gaps, each query uses the rows that are complete on its variables.

    >>> from lwfcore.data import Column
    >>> columns = Column("dose", "numeric"), Column("ward", "categorical")
    >>> choose_test(Dataset(np.array([[row / 7, row % 3] for row in range(30)]), columns)).name
    'mixed'
    """
    if not isinstance(test, str) or test not in TESTS:
        raise SettingError(f"There is no test named {shorten(str(test))!r}; the tests are {listing(TESTS)}.")
    suitable, reason = _suitable(dataset)
    name = suitable if test == "auto" else test
    _check_columns(dataset, name, suitable)
    may_have_gaps = dataset.correlation is None or any(column.missing for column in dataset.variables)
    gaps = may_have_gaps and bool(np.isnan(dataset.values).any())
    chosen = _build(dataset, name, gaps)
    notes = [reason] if test == "auto" else []
    if gaps:
        notes.append(TEST_WISE.format(rows=count(len(dataset.values), "row")))
    if isinstance(chosen, GSquare):
        if numbers := _continuous(dataset):
            notes.append(f"G² takes each value of {_names(numbers)} as a category, and ignores their order.")
        warnings = _sparse_tables(chosen)
    else:
        warnings = [] if name == "spearman" else _skewed_columns(dataset)
    warnings = [Finding(note, warns=True) for note in warnings]
    chosen.notes = (*dataset.notes, *notes, *warnings)
    chosen.screening = dataset.screening
    chosen.own_notes, chosen.dataset, chosen.requested = (*notes, *warnings), dataset, test
    return chosen


def _suitable(dataset: Dataset) -> tuple[str, str]:
    """The test that `auto` takes, and why."""
    if not _continuous(dataset):
        return "g-square", "The test is G², because every column holds categories or a few whole values."
    if categorical := _categorical(dataset):
        return "mixed", f"The test is the mixed test, because there are numbers and categories ({_names(categorical)})."
    return "fisher-z", "The test is Fisher's z, because every column holds numbers."


def _check_columns(dataset: Dataset, name: str, suitable: str) -> None:
    if name == "g-square":
        most = min(MOST_VALUES, len(dataset.values) // 2)
        if unfit := _with_more_values(dataset, _continuous(dataset), most):
            raise DataError(
                f"G² needs categories, but {_subject(unfit, 'holds', 'hold')} continuous numbers; "
                f"use the {suitable} test."
            )
    elif name != "mixed" and (unfit := _with_more_values(dataset, _categorical(dataset), 2)):
        raise DataError(
            f"The {name} test needs numbers, but {_subject(unfit, 'holds', 'hold')} more than two categories; "
            f"use the {suitable} test."
        )


def _build(dataset: Dataset, name: str, gaps: bool) -> IndependenceTest:
    values, names = dataset.values, dataset.names
    if name == "g-square":
        return GSquare(values, names)
    if name == "mixed":
        return (IncompleteMixed if gaps else Mixed)(values, names, _categorical(dataset))
    if gaps:
        return IncompleteZ(values, names, ranks=name == "spearman")
    if name == "spearman":
        return Spearman(values, names)
    matrix = pearson(checked_table(values, names)) if dataset.correlation is None else dataset.correlation
    return FisherZ(matrix, len(values), names)


def _skewed_columns(dataset: Dataset) -> list[str]:
    skewed = [column.name for column in dataset.variables if column.skewed and column.kind == "numeric"]
    if not skewed:
        return []
    if _with_more_values(dataset, _categorical(dataset), 2):
        advice = "consider replacing such values by their ranks or logarithms"
    else:
        advice = "consider the spearman test, which uses ranks"
    return [f"{_subject(skewed, 'is', 'are')} heavily skewed, which can mislead this test; {advice}."]


def _sparse_tables(test: GSquare) -> list[str]:
    widest = sorted(zip(test.levels.tolist(), test.names, strict=True), key=lambda item: (-item[0], item[1]))
    for size in range(min(USUAL_SIZE, len(widest) - 2) + 1):
        cells = prod(levels for levels, _ in widest[: size + 2])
        if cells * ROWS_A_CELL > test.n:
            return [
                f"G² tables are sparse: that of {_names(name for _, name in widest[: size + 2])} has "
                f"{count(cells, 'cell')} for {count(test.n, 'row')}, and with under {ROWS_A_CELL} rows a cell p-values "
                "are unreliable; merge rare categories or add rows."
            ]
    return []


def _categorical(dataset: Dataset) -> list[str]:
    return [column.name for column in dataset.variables if column.kind == "categorical"]


def _continuous(dataset: Dataset) -> list[str]:
    return [column.name for column in dataset.variables if column.kind == "numeric" and not column.few_values]


def _with_more_values(dataset: Dataset, names: list[str], most: int) -> list[str]:
    """Those of the named columns that have more than `most` distinct values."""
    place = {name: index for index, name in enumerate(dataset.names)}
    return [name for name in names if level_codes(dataset.values[:, place[name]])[1] > most]


def _names(names: Iterable[str]) -> str:
    return name_list(names, most=5)


def _subject(names: list[str], singular: str, plural: str) -> str:
    return f"{_names(names)} {singular if len(names) == 1 else plural}"
