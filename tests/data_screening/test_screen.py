"""What screening leaves out, keeps and says, on frames made here."""

import datetime
from decimal import Decimal
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwfcore.data import screen
from lwfcore.errors import DataError, LwfError, SettingError

MESSY = Path(__file__).parents[1] / "data" / "messy"
CLEAN = pd.read_csv(MESSY / "clean.csv")
NAMES = ("rain", "sun", "crop", "price")
N = len(CLEAN)


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape or N)


def reasons(data):
    return {column.name: column.reason for column in data.columns if not column.used}


def said(data):
    return " ".join(data.notes)


def test_a_clean_frame_passes_unchanged_with_its_correlations():
    data = screen(CLEAN)
    assert (data.names, data.notes, data.dependent_sets) == (NAMES, (), ())
    np.testing.assert_array_equal(data.values, CLEAN)
    np.testing.assert_allclose(data.correlation, CLEAN.corr(), atol=1e-14)


def test_the_frame_is_neither_changed_nor_shared():
    frame = pd.DataFrame(np.r_[noise(20, 3) * 1e200, [[np.inf, 1, 2]]])
    before = frame.copy()
    data = screen(frame, missing="test-wise")
    pd.testing.assert_frame_equal(frame, before)
    assert not np.shares_memory(data.values, frame.to_numpy())


def test_correlations_of_a_table_taken_in_blocks():
    values = noise(45_000, 50) + 1e6
    np.testing.assert_allclose(screen(pd.DataFrame(values)).correlation, np.corrcoef(values.T), atol=1e-9)


@pytest.mark.parametrize(("scale", "offset"), [(1e-200, 0), (1e200, 0), (1e307, 0), (1, 1e9), (-1e-3, 273.15)])
def test_units_and_offset_change_nothing(scale, offset):
    frame = CLEAN.assign(
        total=CLEAN.rain + CLEAN.price,
        twice=2 * CLEAN.sun,
        row=np.arange(N) / 16,
        grade=np.digitize(noise(), [-1, 0, 1]),
        wage=np.exp(noise(seed=1) * 1.2) / 10,
        year=7,
    )
    plain, moved = screen(frame), screen(frame * scale + offset)
    assert reasons(plain) == {"twice": "copy", "row": "identifier", "year": "constant"}
    assert (moved.columns, moved.notes, moved.dependent_sets) == (plain.columns, plain.notes, plain.dependent_sets)
    np.testing.assert_allclose(moved.correlation, plain.correlation, atol=1e-6)
    assert np.isfinite(np.cov(moved.values.T)).all()


def test_the_column_order_changes_nothing():
    frame = CLEAN[["rain", "price"]].assign(total=CLEAN.rain + CLEAN.price, mm=CLEAN.rain * 10, k=1)
    frame.loc[3, "price"] = np.nan
    results = [screen(frame[list(order)]) for order in permutations(frame)]
    assert len({(frozenset(data.columns), data.notes, data.dependent_sets) for data in results}) == 1
    assert results[0].dependent_sets == (("mm", "price", "total"),)


@pytest.mark.parametrize(
    ("extra", "reason"),
    [
        (np.full(N, "x"), "constant"),
        (np.resize([0.3, 0.1 + 0.2], N), "constant"),
        (np.arange(N)[::-1], "identifier"),
        (np.random.default_rng(1).permutation(N) + 1, "identifier"),
        ([f"2024/03/04 {9 + i // 60}:{i % 60:02}:00 AM GMT+1" for i in range(N)], "date"),
        (np.delete(np.arange(1000, 1000 + N + 9), np.arange(9) * 11), "identifier"),
        ([f"person {i % 190}" for i in range(N)], "identifier"),
        (pd.date_range("2024-01-01", periods=N, tz="UTC"), "date"),
        (pd.period_range("2024-01", periods=N, freq="M"), "date"),
        (pd.date_range("2024-01-01", periods=N).strftime("%d/%m/%Y"), "date"),
        (pd.date_range("2024-01-01", periods=N).strftime("%Y%m%d").astype(int), "date"),
        (np.resize([datetime.date(2024, 1, 5), datetime.date(2024, 2, 7)], N), "date"),
        (np.resize(["09:30", "14:45:10", "18:00"], N), "date"),
        (np.where(np.arange(N) < 99, noise(), np.nan), "mostly empty"),
        ([None] * N, "mostly empty"),
        (-CLEAN.sun, "copy"),
        (CLEAN.sun * 1.8 + 32, "copy"),
        ((CLEAN.sun / 25.4).round(2), "copy"),
        (CLEAN.sun.round(1), "copy"),
        ([float(f"{value * 7.3:.3g}") for value in CLEAN.sun], "copy"),
        (CLEAN.sun.astype("float32"), "copy"),
        (CLEAN.sun.mask(CLEAN.index < 30), "copy"),
    ],
)
@pytest.mark.parametrize("missing", ["drop-rows", "test-wise"])
def test_what_is_left_out(extra, reason, missing):
    data = screen(CLEAN.assign(zeta=extra), missing=missing)
    assert reasons(data) == {"zeta": reason}
    assert len(data.notes) == 1
    assert "zeta was left out" in said(data)
    np.testing.assert_array_equal(data.values, CLEAN)


@pytest.mark.parametrize(
    "extra",
    [
        np.sort(noise()),
        np.sort(np.random.default_rng(1).choice(10**5, N, replace=False)),
        CLEAN.sun + 0.02 * noise(),
        CLEAN.sun > 0,
        np.exp(CLEAN.sun),
        np.resize(["may", "june", "july"], N),
        np.resize(["none", "mild", "-", "+"], N),
        pd.to_timedelta(noise(), unit="h"),
    ],
)
def test_real_measurements_stay(extra):
    data = screen(CLEAN.assign(zeta=extra))
    assert (data.values.shape, data.notes) == ((N, 5), ())


def test_shuffled_whole_numbers_are_an_identifier_only_by_name():
    numbers = np.random.default_rng(1).choice(10**6, N, replace=False)
    frame = CLEAN.assign(patientId=numbers, paid=numbers[::-1], site_id=numbers % 3)
    assert reasons(screen(frame)) == {"patientId": "identifier"}


def test_one_wild_row_makes_no_copies_and_no_sets():
    frame = CLEAN.copy()
    frame.loc[7] = 1e9
    data = screen(frame)
    assert (data.names, data.dependent_sets) == (NAMES, ())


def test_two_answers_that_nearly_always_agree_both_stay():
    answer = np.random.default_rng(0).integers(1, 6, 2000)
    other = answer + ((np.arange(2000) < 5) & (answer < 5))
    assert screen(pd.DataFrame({"a": answer, "b": other})).names == ("a", "b")


def test_relabelled_categories_are_copies():
    level = np.digitize(noise(), [-0.5, 0.5])
    frame = CLEAN.assign(
        word=np.array(["low", "mid", "high"])[level], code=(level + 1) % 3, letter=np.array(list("cab"))[level]
    )
    assert reasons(screen(frame)) == {"word": "copy", "letter": "copy"}


def test_many_copies_share_one_note():
    data = screen(CLEAN.assign(**{f"x{k:02}": CLEAN.rain * k for k in range(2, 30)}))
    assert data.names == NAMES
    assert len(data.notes) == 1
    assert data.notes[0].startswith("28 columns were left out because each is a copy of another: x02 (of rain)")


def test_constant_once_rows_are_dropped():
    frame = CLEAN.assign(flag=CLEAN.index < 3, sun=CLEAN.sun.mask(CLEAN.index < 3))
    data = screen(frame)
    assert (reasons(data), len(data.values)) == ({"flag": "constant"}, N - 3)
    assert "flag was left out because it is constant in the complete rows" in said(data)
    assert not reasons(screen(frame, missing="test-wise"))
    with pytest.raises(DataError, match="flag is constant in the complete rows"):
        screen(frame, columns={"flag": "categorical"})


def test_missing_values_by_either_rule():
    frame = CLEAN.assign(kind=["rare", *np.resize(["b", "a", "a", None], N - 1)])
    frame.loc[0, "rain"] = -np.inf
    dropped, kept = screen(frame), screen(frame, missing="test-wise")
    assert dropped.notes == (
        "50 rows of 200 were dropped for missing values in kind (49) and rain (1); "
        "use every row through an EM estimate, or drop rows test by test.",
    )
    assert (dropped.columns[4].labels, dropped.values[:3, 4].tolist()) == (("a", "b"), [1, 0, 0])
    assert np.isnan(kept.values).sum(axis=0).tolist() == [1, 0, 0, 0, 49]
    assert kept.correlation is None


def test_no_complete_rows_names_the_columns_and_the_way_out():
    frame = CLEAN.assign(rain=CLEAN.rain.mask(CLEAN.index < 100), sun=CLEAN.sun.mask(CLEAN.index >= 100))
    with pytest.raises(DataError, match=r"rain \(100\) and sun \(100\) leave 0 complete rows.*test by test"):
        screen(frame)
    assert screen(frame, missing="test-wise").names == NAMES


def test_sets_that_determine_one_another():
    parts = np.abs(noise(N, 3)) + 0.5
    shares = pd.DataFrame((100 * parts / parts.sum(axis=1, keepdims=True)).round(1), columns=["p", "q", "r"])
    dummies = pd.get_dummies(np.digitize(noise(seed=3), [-0.5, 0.5]), prefix="d")
    frame = pd.concat([CLEAN, shares, dummies], axis=1).assign(mean=CLEAN[["sun", "crop"]].mean(axis=1).round(2))
    expected = (("crop", "mean", "sun"), ("d_0", "d_1", "d_2"), ("p", "q", "r"))
    assert screen(frame).dependent_sets == expected
    frame.loc[0, "rain"] = np.nan
    assert screen(frame, missing="test-wise").dependent_sets == expected


def test_a_tight_but_noisy_relation_is_no_set():
    assert screen(CLEAN.assign(total=CLEAN.rain + CLEAN.price + 0.03 * noise())).dependent_sets == ()


@pytest.mark.parametrize(("n", "p"), [(5, 300), (12, 40), (40, 40), (42, 40), (30, 3000)])
def test_wide_tables_get_a_warning_and_no_claims(n, p):
    data = screen(pd.DataFrame(noise(n, p).round(2)))
    assert (len(data.names), data.dependent_sets) == (p, ())
    assert "little power" in said(data)


def test_few_values_and_skew():
    rng = np.random.default_rng(0)
    frame = CLEAN.assign(bit=rng.random(N) < 0.05, likert=rng.integers(1, 8, N), age=rng.integers(18, 80, N))
    data = screen(frame.astype(float).assign(wage=np.exp(1.5 * noise())))
    assert [column.name for column in data.columns if column.few_values] == ["bit", "likert"]
    assert [column.name for column in data.columns if column.skewed] == ["wage"]


def test_every_dtype():
    rng = np.random.default_rng(0)
    whole, flags = rng.integers(0, 50, (4, N)), rng.random((3, N)) < 0.5
    frame = pd.DataFrame(
        {
            "nullable": pd.array([None, *whole[0, 1:]], dtype="Int64"),
            "objects": pd.Series([Decimal("1.234"), *whole[1, 1:]], dtype=object),
            "text": [f"{value},5" for value in whole[2]],
            "arrow": pd.array(whole[3], dtype="int64[pyarrow]"),
            "sparse": pd.arrays.SparseArray(noise()),
            "bool": flags[0],
            "boolean": pd.array(flags[1], dtype="boolean"),
            "category": pd.Categorical(flags[2] * 5),
            "lists": [[value % 3] for value in whole[0]],
        }
    )
    data = screen(frame, missing="test-wise")
    assert [column.kind for column in data.variables] == ["numeric"] * 5 + ["categorical"] * 4
    np.testing.assert_array_equal(data.values[1:, :4].T, whole[:, 1:] + [[0], [0], [0.5], [0]])
    np.testing.assert_array_equal(data.values[0, :2], [np.nan, 1.234])
    np.testing.assert_array_equal(data.values[:, 5:8].T, flags)


def test_labels_of_any_kind():
    frame = pd.DataFrame(noise(N, 7), columns=[0, "0", "", None, ("a", 1), "0_2", 2.5])
    assert screen(frame).names == ("0", "0_2_", "column_3", "column_4", "a 1", "0_2", "2.5")


def test_spellings_of_a_label_merge_but_codes_do_not():
    data = screen(CLEAN.assign(a=np.resize(["yes", "Yes ", "no", "NO", "no"], N), g=np.resize(["AA", "Aa", "aa"], N)))
    assert [column.labels for column in data.columns[4:]] == [("Yes", "no"), ("AA", "Aa", "aa")]
    assert "“yes” as “Yes”" in said(data)


def test_overrules():
    frame = CLEAN.assign(
        id=range(N), twice=CLEAN.sun * 2, grade=np.resize([10, 2, 2, 33], N), sex=np.where(noise() > 0, "m", "f")
    )
    choices = {"rain": "ignore", "id": "numeric", "twice": "numeric", "grade": "categorical", "sex": "numeric"}
    data = screen(frame, columns=choices)
    assert reasons(data) == {"rain": "your choice"}
    assert (data.columns[6].labels, data.values[:4, 5].tolist()) == (("2", "10", "33"), [1, 0, 0, 2])
    assert data.dependent_sets == (("sun", "twice"),)
    assert "“f” counts as 0 and “m” as 1" in said(data)


@pytest.mark.parametrize("form", [None, "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y %H:%M", "%b %d, %Y", "%b-%d-%Y"])
def test_dates_come_back_as_days(form):
    stamps = pd.date_range("1970-01-02", periods=N)
    data = screen(CLEAN.assign(day=stamps.strftime(form) if form else stamps), columns={"day": "numeric"})
    assert (data.values[:, 4].tolist(), data.notes) == (list(range(1, N + 1)), ())


def test_dates_that_could_be_read_two_ways_get_a_note():
    data = screen(CLEAN.assign(day=np.resize(["01/02/2024", "03/02/2024"], N)), columns={"day": "numeric"})
    assert "day or the month first" in said(data)


@pytest.mark.parametrize(
    ("frame", "options", "error", "message"),
    [
        (CLEAN.assign(k=1), {"columns": {"k": "numeric"}}, DataError, "k is constant"),
        (CLEAN.assign(k=np.nan), {"columns": {"k": "categorical"}}, DataError, "k is empty"),
        (CLEAN.assign(k=np.resize(list("abc"), N)), {"columns": {"k": "numeric"}}, DataError, "k can't be numeric"),
        (CLEAN, {"columns": {"snow": "ignore"}}, SettingError, "no column “snow”"),
        (CLEAN, {"columns": {"sun": "text"}}, SettingError, "one of numeric, categorical, ignore"),
        (CLEAN, {"missing": "impute"}, SettingError, "one of drop-rows, test-wise"),
        (CLEAN[["rain"]].assign(k=1), {}, DataError, r"has 1 after leaving out k \(constant\)"),
        (CLEAN[:3], {}, DataError, "at least 4 rows"),
        (CLEAN.cov(), {}, DataError, "covariance matrix"),
        (pd.DataFrame(), {}, DataError, "0 columns"),
        (pd.DataFrame(np.zeros((5, 5001))), {}, DataError, "limit is 5,000"),
        (CLEAN.to_numpy(), {}, DataError, "DataFrame"),
    ],
)
def test_refusals(frame, options, error, message):
    with pytest.raises(error, match=message):
        screen(frame, **options)


@pytest.mark.parametrize(
    ("name", "rows", "note"),
    [
        ("constant", 200, "year was left out"),
        ("rescaled-copy", 200, "rain_inches was left out"),
        ("identifiers", 200, "farm and id were left out"),
        ("missing", 192, "8 rows of 200"),
        ("stray-text", 199, "“see note” (index 40, column sun)"),
        ("empty-column", 200, "remark was left out"),
        ("no-header", 199, "no header"),
    ],
)
def test_frames_from_plain_read_csv(name, rows, note):
    data = screen(pd.read_csv(MESSY / f"{name}.csv"))
    assert data.values.shape == (rows, 4)
    assert note in said(data)


CELLS = [
    st.floats(),
    st.floats(-3, 3),
    st.integers(-2, 2) | st.none(),
    st.integers(),
    st.booleans(),
    st.text(max_size=3),
    st.sampled_from(["1,5", "1.234", "NA", "2024-01-31", "31/02/2024", "9:99", "a", "A", "$3"]),
    st.datetimes() | st.none(),
    st.timedeltas() | st.complex_numbers() | st.decimals(allow_nan=False) | st.binary(max_size=2),
]


@pytest.mark.slow
@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(st.data(), st.integers(4, 12), st.sampled_from(["drop-rows", "test-wise"]))
def test_any_frame_gives_a_dataset_or_one_sentence(draws, rows, missing):
    kinds = draws.draw(st.lists(st.sampled_from(CELLS), min_size=2, max_size=5))
    columns = [draws.draw(st.lists(kind, min_size=rows, max_size=rows)) for kind in kinds]
    frame = pd.DataFrame(dict(enumerate(columns)), dtype=object)
    frame = frame.infer_objects() if draws.draw(st.booleans()) else frame
    choices = draws.draw(st.dictionaries(st.sampled_from("01"), st.sampled_from(["numeric", "categorical"])))
    try:
        data = screen(frame, columns=choices, missing=missing)
    except LwfError as error:
        assert len(str(error).splitlines()) == 1
        return
    assert data.values.shape[1] == len(data.names) >= 2
    assert (np.nanmax(data.values, axis=0) > np.nanmin(data.values, axis=0)).all()
    assert not np.isinf(data.values).any()
    assert data.correlation is None or (np.abs(data.correlation) <= 1 + 1e-9).all()
