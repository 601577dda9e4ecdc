from dataclasses import replace

import numpy as np
import pytest

from lwfcore.data import Column, Dataset
from lwfcore.errors import DataError, SettingError
from lwfcore.independence import TESTS, choose_test

KINDS = {
    "height": (Column("height", "numeric"), None),
    "weight": (Column("weight", "numeric"), None),
    "income": (Column("income", "numeric", skewed=True), None),
    "month": (Column("month", "numeric"), 12),
    "rating": (Column("rating", "numeric", few_values=True), 4),
    "smoker": (Column("smoker", "categorical"), 2),
    "ward": (Column("ward", "categorical"), 3),
}


def dataset(names, n=400):
    rng = np.random.default_rng(0)
    columns, levels = zip(*(KINDS[name] for name in names.split()), strict=True)
    values = np.column_stack([rng.integers(k, size=n) if k else rng.normal(size=n) for k in levels]).astype(float)
    return Dataset(values, (Column("id", "categorical", False, "identifier"), *columns), notes=("id was left out.",))


@pytest.mark.parametrize(
    ("names", "expected", "words"),
    [
        ("height weight", "fisher-z", "Fisher's z"),
        ("height rating", "fisher-z", "Fisher's z"),
        ("ward smoker rating", "g-square", "G²"),
        ("height smoker", "mixed", "categories (smoker)"),
        ("ward month smoker", "mixed", "categories (smoker and ward)"),
    ],
)
def test_auto_says_which_test_it_took(names, expected, words):
    test = choose_test(dataset(names))
    assert (test.name, test.n, test.names) == (expected, 400, tuple(names.split()))
    assert len(test.notes) == 2
    assert test.notes[0] == "id was left out."
    assert words in test.notes[1]
    assert choose_test(dataset(names), expected).notes == test.notes[:1]


@pytest.mark.parametrize(
    ("names", "test", "message"),
    [
        ("height weight rating", "g-square", "height and weight hold continuous numbers; use the fisher-z test"),
        ("height ward", "g-square", "height holds continuous numbers; use the mixed test"),
        ("height ward smoker", "fisher-z", "but ward holds more than two categories; use the mixed test"),
        ("ward smoker", "spearman", "but ward holds more than two categories; use the g-square test"),
    ],
)
def test_an_unsuitable_test_is_refused_naming_the_columns_and_the_test_to_use(names, test, message):
    with pytest.raises(DataError, match=message):
        choose_test(dataset(names), test)


@pytest.mark.parametrize("test", ["pearson", "", None, 3, "two\nlines"])
def test_an_unknown_test_is_refused(test):
    with pytest.raises(SettingError, match=r"^There is no test named .*g-square, mixed and nonlinear\.$"):
        choose_test(dataset("height weight"), test)


def test_g_square_takes_numbers_as_categories_only_if_they_repeat():
    assert "each value of month as a category" in choose_test(dataset("month smoker"), "g-square").notes[1]
    with pytest.raises(DataError, match="continuous"):
        choose_test(dataset("height smoker", n=12), "g-square")


def test_ranks_are_suggested_for_skewed_columns_but_never_a_test_that_would_be_refused():
    assert "income is heavily skewed" in choose_test(dataset("income height")).notes[-1]
    assert "spearman" in choose_test(dataset("income smoker")).notes[-1]
    assert "their ranks" in choose_test(dataset("income ward")).notes[-1]
    assert choose_test(dataset("income height"), "spearman").notes == ("id was left out.",)


def test_sparse_tables_get_a_warning():
    assert "24 cells for 119 rows" in choose_test(dataset("ward smoker rating", n=119), "g-square").notes[-1]
    assert "sparse" not in choose_test(dataset("ward smoker rating", n=120)).notes[-1]


def test_a_known_correlation_is_used_in_place_of_the_rows():
    known = replace(dataset("height weight"), correlation=np.array([[1, 0.5], [0.5, 1]]))
    assert choose_test(known).ask("height", "weight").statistic == pytest.approx(397**0.5 * np.arctanh(0.5))


@pytest.mark.parametrize("name", TESTS[1:])
def test_a_resample_with_a_constant_column_is_untestable_there_only(name):
    data = dataset("rating smoker month")
    for place, constant in enumerate(data.names):
        values = data.values.copy()
        values[:, place] = 0.1
        test = choose_test(replace(data, values=values), name)
        u, v = (other for other in data.names if other != constant)
        assert test.ask(u, constant).independent is None
        assert test.ask(constant, v, [u]).independent is None
        assert test.ask(u, v).p == pytest.approx(choose_test(data, name).ask(u, v).p)


@pytest.mark.parametrize("name", ["g-square", "mixed"])
def test_a_resample_that_lost_a_level_is_tested_on_the_levels_left(name):
    data = dataset("ward smoker")
    rows = data.values[data.values[:, 0] > 0]
    lost, recoded = (choose_test(replace(data, values=x), name).ask("ward", "smoker") for x in (rows, rows - [1, 0]))
    assert lost == recoded
    assert lost.independent is not None


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("name", TESTS)
def test_grids_empty_batches_and_costs(name, gaps):
    data = dataset("rating smoker month")
    if gaps:
        data.values[::7, 0] = np.nan
    test = choose_test(data, name)
    grid = test.evidence(np.array([[0]]), np.array([[0, 1, 2]]), [np.array([[2]])], np.array([[False, True, False]]))
    assert test.strength(grid, 1)[0, 1] == pytest.approx(test.ask("rating", "smoker", ["month"]).strength)
    nothing = np.empty(0, dtype=int)
    assert test.evidence_of_rows(nothing, nothing, np.empty((0, 2), dtype=int)).shape == (0,)
    assert all(0 < test.seconds_per_query(size) < np.inf for size in (0, 1, 5, 2000))
