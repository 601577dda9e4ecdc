"""From a screened table to the test that suits its columns."""

from collections.abc import Iterable, Mapping
from math import prod

import numpy as np

from lwfcore.data.dataset import Dataset
from lwfcore.data.findings import Finding, Remedy, as_findings
from lwfcore.data.names import name_list
from lwfcore.errors import DataError, SettingError
from lwfcore.independence.base import IndependenceTest
from lwfcore.independence.columns import checked_table, pearson
from lwfcore.independence.contingency import level_codes
from lwfcore.independence.discrete import GSquare
from lwfcore.independence.estimated import EstimatedMixed, EstimatedZ
from lwfcore.independence.gaussian import FisherZ
from lwfcore.independence.incomplete import IncompleteMixed, IncompleteNonlinear, IncompleteZ
from lwfcore.independence.mixed import MOST_CODED, Mixed, marked
from lwfcore.independence.nonlinear import Nonlinear
from lwfcore.independence.ranks import Spearman, normal_scores, scored
from lwfcore.independence.reading import em_note, has_gaps, is_ordinal, is_whole, skewed_counts, uses_em
from lwfcore.phrases import count, listing, shorten

TESTS = ("auto", "fisher-z", "spearman", "g-square", "mixed", "nonlinear")
MOST_VALUES = 30
"""On request, G² takes a column of numbers as categories if it has at most this many values, and they repeat."""
ROWS_A_CELL = 5
USUAL_SIZE = 2
"""G² is sparse if conditioning sets of up to this size give it too few rows a cell."""
TEST_WISE = "Each test uses the rows that are complete on its own variables, so some tests rest on fewer than {rows}."


def choose_test(dataset: Dataset, test: str = "auto") -> IndependenceTest:
    """The named test on a table's columns, with the table's notes and its own.

    'auto' takes G² if every column holds categories or ordinal answers and its tables are not sparse. Otherwise it
    takes ranks for ordinal answers and skewed counts, the mixed test for categories, and Fisher's z for other numbers.

    Args:
        dataset: The table, as `screen` returns it.
        test: 'auto', 'fisher-z', 'spearman', 'g-square', 'mixed' or 'nonlinear'.

    Returns:
        The test, ready for `learn`. Under 'auto', its `notes` say why it was chosen.

    Raises:
        SettingError: If there is no test of that name.
        DataError: If the test can't take the columns, as when G² is asked for on continuous numbers.

    >>> from lwfcore.data import Column
    >>> columns = Column("dose", "numeric"), Column("ward", "categorical")
    >>> choose_test(Dataset(np.array([[row / 7, row % 3] for row in range(30)]), columns)).name
    'mixed'
    """
    if not isinstance(test, str) or test not in TESTS:
        raise SettingError(f"There is no test named {shorten(str(test))!r}; the tests are {listing(TESTS)}.")
    suitable, reason = _suitable(dataset)
    name, notes = (suitable, [reason]) if test == "auto" else (test, [])
    _check_columns(dataset, name, suitable)
    chosen = _build(dataset, name, notes)
    if isinstance(chosen, GSquare):
        if numbers := _continuous(dataset):
            notes.append(f"G² takes each value of {_names(dataset, numbers)} as a category, and ignores their order.")
        notes += _sparse_tables(chosen, suitable)
    elif name in ("fisher-z", "mixed"):
        notes += _skewed_columns(dataset, _ranked(dataset) if name == "mixed" else [])
    chosen.own_notes = as_findings(notes, "test")
    chosen.notes, chosen.screening = (*dataset.notes, *chosen.own_notes), dataset.screening
    chosen.dataset, chosen.requested = dataset, test
    return chosen


def _suitable(dataset: Dataset) -> tuple[str, str]:
    """The test that `auto` takes, and why."""
    if not _continuous(dataset):
        return _suitable_for_levels(dataset)
    categorical, counts = _categorical(dataset), _not_set_as_numbers(dataset, skewed_counts(dataset))
    plain = "mixed" if categorical else "fisher-z"
    all_whole = counts and all(is_whole(dataset, place) for place in range(len(dataset.names)))
    if all_whole and not _with_more_values(dataset, categorical, 2):
        they_hold = _subject(dataset, counts, "holds", "hold")
        why = f"The test is Spearman's, on ranks, because {they_hold} heavily skewed counts."
        as_numbers = {"test": plain, "columns": dict.fromkeys(counts, "numeric")}
        return "spearman", Finding(why, "test", sorted(counts), [Remedy("Use the counts as they are", as_numbers)])
    if categorical:
        which = _names(dataset, categorical)
        return plain, f"The test is the mixed test, because there are numbers and categories ({which})."
    return plain, "The test is Fisher's z, because every column holds numbers."


def _suitable_for_levels(dataset: Dataset) -> tuple[str, str]:
    """G², unless it is sparse and a test with fewer degrees of freedom can do better."""
    levels = {name: level_codes(column)[1] for name, column in zip(dataset.names, dataset.values.T, strict=True)}
    widths = sorted(max(1, levels[c.name] - 1) if c.kind == "categorical" else 1 for c in dataset.variables)
    sparse = _sparsest(levels, n := len(dataset.values))
    if not sparse or sum(widths[-2 - USUAL_SIZE :]) * ROWS_A_CELL > n or sum(widths) > MOST_CODED:
        return "g-square", "The test is G², because every column holds categories or a few whole values."
    items = sorted(column.name for column in dataset.variables if is_ordinal(column) and levels[column.name] > 2)
    if items and widths[-1] == 1:
        name, words = "spearman", f"Spearman's, on ranks, because {_subject(dataset, items, 'is', 'are')} ordinal and"
    else:
        name, words = "mixed", "the mixed test, which sees no interactions, because"
    undo = [] if max(levels.values()) > MOST_VALUES else [Remedy("Use G²", {"test": "g-square"})]
    return name, Finding(f"The test is {words} G² tables would be sparse: {sparse}.", "test", items, undo)


def _check_columns(dataset: Dataset, name: str, suitable: str) -> None:
    if name == "g-square":
        most = min(MOST_VALUES, len(dataset.values) // 2)
        if unfit := _with_more_values(dataset, _continuous(dataset), most):
            raise DataError(
                f"G² needs categories, but {_subject(dataset, unfit, 'holds', 'hold')} continuous numbers; "
                f"use the {suitable} test."
            )
    elif name in ("fisher-z", "spearman") and (unfit := _with_more_values(dataset, _categorical(dataset), 2)):
        raise DataError(
            f"The {name} test needs numbers, but {_subject(dataset, unfit, 'holds', 'hold')} more than two categories; "
            f"use the {suitable} test."
        )


def _build(dataset: Dataset, name: str, notes: list[str]) -> IndependenceTest:
    """The test, with notes on how it reads the columns and their gaps."""
    values, names, categorical, gaps = dataset.values, dataset.names, _categorical(dataset), has_gaps(dataset)
    if name == "mixed" and (ranked := _ranked(dataset)):
        values = scored(values, np.flatnonzero(marked(names, ranked)), normal_scores)
        undo = Remedy("Use them as they are", {"columns": dict.fromkeys(ranked, "numeric")})
        words = f"The mixed test uses these by their ranks, as normal scores: {_names(dataset, ranked)}."
        notes.append(Finding(words, "ranks", sorted(ranked), [undo]))
    if gaps and name not in ("g-square", "nonlinear") and uses_em(dataset, marked(names, categorical), notes):
        notes.append(em_note(dataset, "each test allows for what its gaps leave unknown"))
        if name == "mixed":
            return EstimatedMixed(values, names, categorical)
        return EstimatedZ(values, names, ranked=name == "spearman")
    if gaps:
        notes.append(TEST_WISE.format(rows=count(len(values), "row")))
    if name == "g-square":
        return GSquare(values, names)
    if name == "mixed":
        return (IncompleteMixed if gaps else Mixed)(values, names, categorical)
    if name == "nonlinear":
        return (IncompleteNonlinear if gaps else Nonlinear)(values, names, categorical)
    if gaps:
        return IncompleteZ(values, names, ranks=name == "spearman")
    if name == "spearman":
        return Spearman(values, names)
    matrix = pearson(checked_table(values, names)) if dataset.correlation is None else dataset.correlation
    return FisherZ(matrix, len(values), names)


def _ranked(dataset: Dataset) -> list[str]:
    """The columns that the mixed test ranks. Of two values, ranks would change nothing."""
    ordinal = [column.name for column in dataset.variables if is_ordinal(column)]
    return _not_set_as_numbers(dataset, _with_more_values(dataset, sorted({*ordinal, *skewed_counts(dataset)}), 2))


def _not_set_as_numbers(dataset: Dataset, names: list[str]) -> list[str]:
    return [name for name in names if dataset.screening.get("columns", {}).get(name) != "numeric"]


def _skewed_columns(dataset: Dataset, ranked: list[str]) -> list[str]:
    skewed = sorted(
        {column.name for column in dataset.variables if column.skewed and column.kind == "numeric"} - {*ranked}
    )
    if not skewed:
        return []
    if _with_more_values(dataset, _categorical(dataset), 2):
        name, advice = "nonlinear", "consider their ranks or logarithms, or the nonlinear test"
    else:
        name, advice = "spearman", "consider the spearman test, which uses ranks"
    words = f"{_subject(dataset, skewed, 'is', 'are')} heavily skewed, which can mislead this test; {advice}."
    return [Finding(words, "skewed", skewed, [Remedy(f"Use the {name} test", {"test": name})], warns=True)]


def _sparse_tables(test: GSquare, suitable: str) -> list[str]:
    levels = dict(zip(test.names, test.levels.tolist(), strict=True))
    if not (sparse := _sparsest(levels, test.n)):
        return []
    widest = sorted(name for name in _widest(levels) if levels[name] > 2)
    if suitable != "g-square":
        advice, remedies = f"use the {suitable} test", [Remedy(f"Use the {suitable} test", {"test": suitable})]
    else:
        advice, remedies = "merge rare categories or add rows", []
        if widest and len(levels) > 2:
            worst = _widest(levels)[0]
            remedies.append(Remedy(f"Leave {name_list([worst], among=levels)} out", {"columns": {worst: "ignore"}}))
    words = (
        f"G² tables are sparse: {sparse}, and with under {ROWS_A_CELL} rows a cell p-values are unreliable; {advice}."
    )
    return [Finding(words, "sparse", widest, remedies, warns=True)]


def _widest(levels: Mapping[str, int]) -> list[str]:
    return sorted(levels, key=lambda name: (-levels[name], name))[: USUAL_SIZE + 2]


def _sparsest(levels: Mapping[str, int], n: int) -> str:
    """The smallest of the usual tables that has too few rows a cell, in words, if there is one."""
    widest = _widest(levels)
    for size in range(2, len(widest) + 1):
        if (cells := prod(levels[name] for name in widest[:size])) * ROWS_A_CELL > n:
            return f"that of {name_list(widest[:size], among=levels)} has {count(cells, 'cell')} for {count(n, 'row')}"
    return ""


def _categorical(dataset: Dataset) -> list[str]:
    return [column.name for column in dataset.variables if column.kind == "categorical"]


def _continuous(dataset: Dataset) -> list[str]:
    return [column.name for column in dataset.variables if column.kind == "numeric" and not is_ordinal(column)]


def _with_more_values(dataset: Dataset, names: list[str], most: int) -> list[str]:
    """Those of the named columns that have more than `most` distinct values."""
    place = {name: index for index, name in enumerate(dataset.names)}
    return [name for name in names if level_codes(dataset.values[:, place[name]])[1] > most]


def _names(dataset: Dataset, names: Iterable[str]) -> str:
    return name_list(names, most=5, among=dataset.names)


def _subject(dataset: Dataset, names: list[str], singular: str, plural: str) -> str:
    return f"{_names(dataset, names)} {singular if len(names) == 1 else plural}"
