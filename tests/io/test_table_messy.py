"""Reading and screening the tables that break other tools, and public data where it is at hand."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from lwfcore.data import screen
from lwfcore.errors import DataError
from lwfcore.io.tables import ReadOptions, read_table

MESSY = Path(__file__).parents[1] / "data" / "messy"
REAL = Path(__file__).parents[3] / "shared" / "real"
CLEAN = pd.read_csv(MESSY / "clean.csv")
NAMES = tuple(CLEAN)


def load(path, **options):
    table = read_table(path.read_bytes(), path.name)
    data = screen(table.frame, **options)
    return data, " ".join(table.notes + data.notes)


@pytest.mark.parametrize(
    ("file", "names", "note"),
    [
        ("constant.csv", NAMES, "year was left out because it is constant"),
        ("rescaled-copy.csv", NAMES, "rain_inches was left out because it is a copy of rain"),
        ("identifiers.csv", NAMES, "farm and id were left out because they look like identifiers"),
        ("empty-column.csv", NAMES, "remark was left out because it is mostly empty"),
        ("same-name.csv", ("rain", "rain_2", "crop", "price"), "the rain in column 2 is now rain_2"),
        ("no-header.csv", ("column_1", "column_2", "column_3", "column_4"), "named by their position"),
        ("r-write-table.txt", NAMES, "row names"),
    ],
)
def test_the_same_values_with_a_note(file, names, note):
    data, notes = load(MESSY / file)
    assert data.names == names
    assert note in notes
    np.testing.assert_array_equal(data.values, CLEAN)


def test_clean_and_odd_names_need_no_note():
    odd = ("=1+1", "<img src=x onerror=alert(1)> href", "a*b* -> $c$ :red[d]", 'größe, "02"; 雨')
    for file, names in [("clean.csv", NAMES), ("odd-names.csv", odd)]:
        data, notes = load(MESSY / file)
        assert (data.names, notes) == (names, "")
        np.testing.assert_array_equal(data.values, CLEAN)


def test_the_copy_that_stays_is_chosen_by_name():
    frame = read_table((MESSY / "rescaled-copy.csv").read_bytes()).frame
    assert screen(frame.iloc[:, ::-1]).names == NAMES[::-1]


def test_total():
    data, notes = load(MESSY / "total.csv")
    assert (len(data.names), data.dependent_sets) == (5, (("price", "rain", "total"),))
    assert "price, rain and total determine one another" in notes
    assert load(MESSY / "total.csv", columns={"total": "ignore"})[0].dependent_sets == ()


def test_identifiers_can_be_taken_back_in():
    data, _ = load(MESSY / "identifiers.csv", columns={"id": "numeric", "farm": "categorical"})
    assert data.names == (*NAMES, "id", "farm")


def test_missing():
    data, notes = load(MESSY / "missing.csv")
    assert len(data.values) == 192
    assert notes == (
        "In crop, price and rain, “*”, “?” and “inf” counted as missing. "
        "8 rows of 200 were dropped for missing values in crop (2), price (2), rain (2) and sun (2)."
    )


def test_stray_text():
    data, notes = load(MESSY / "stray-text.csv")
    np.testing.assert_array_equal(data.values, CLEAN.drop(index=40))
    assert "“see note” (line 42, column sun)" in notes


def test_categories():
    assert [column.labels for column in load(MESSY / "yes-no.csv")[0].columns] == [("no", "yes")] * 4
    assert [column.kind for column in load(MESSY / "mixed.csv")[0].columns] == ["numeric"] * 3 + ["categorical"]


def test_wide():
    data, notes = load(MESSY / "wide.csv")
    assert (data.values.shape, data.dependent_sets) == ((12, 40), ())
    assert "little power" in notes
    assert "determine" not in notes


def test_three_rows():
    with pytest.raises(DataError, match="has 3 rows of data, and at least 4 rows are needed"):
        load(MESSY / "three-rows.csv")


def test_correlation():
    content = (MESSY / "correlation.csv").read_bytes()
    table = read_table(content)
    assert (table.is_matrix, table.n) == (True, None)
    pd.testing.assert_frame_equal(table.frame, CLEAN.corr().round(4))
    assert read_table(content, options=ReadOptions(n=200)).n == 200


@pytest.mark.skipif(not REAL.is_dir(), reason="the public data is not beside the checkout")
class TestPublicData:
    @pytest.mark.parametrize("file", ["auto-mpg.tsv", "college-plans.tsv", "sachs.tsv"])
    def test_numeric_tables(self, file):
        data, notes = load(REAL / file)
        assert "origin (by its name)" in notes if file == "auto-mpg.tsv" else notes == ""
        np.testing.assert_allclose(data.values, pd.read_csv(REAL / file, sep="\t"), rtol=1e-15)
        assert all(column.few_values for column in data.columns) == (file == "college-plans.tsv")
        assert all(column.skewed for column in data.columns) == (file == "sachs.tsv")

    def test_hitters(self):
        data, notes = load(REAL / "hitters.tsv")
        assert data.values.shape == (263, 20)
        assert notes == (
            "In Salary, “*” counted as missing. 59 rows of 322 were dropped for missing values in Salary (59); "
            "use every row through an EM estimate, or drop rows test by test."
        )

    def test_cites(self):
        table = read_table((REAL / "cites.cov.txt").read_bytes())
        assert (table.n, table.frame.shape, table.frame.loc["ABILITY", "SEX"]) == (164, (7, 7), -0.1)
