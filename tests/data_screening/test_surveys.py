"""Tables as surveys, clinics and labs save them: the shared files, and each kind again in other words or codes."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lwfcore
from benchmarks.screening import false_alarms
from lwfcore.data import screen
from lwfcore.errors import DataError, SettingError

SURVEYS = Path(__file__).parents[1] / "data" / "surveys"
N = 200
RNG = np.random.default_rng(0)
BASE = pd.DataFrame(RNG.normal(size=(N, 2)).round(4), columns=["a", "b"])
ITEM = RNG.integers(0, 5, N)
SKIPS = np.arange(N) % 33 == 5
SHUFFLED = RNG.permutation(N)


def path_of(start):
    (path,) = SURVEYS.glob(f"{start}*.csv")
    return path


def run(start, **options):
    return lwfcore.learn(lwfcore.load(path_of(start), **options))


def edges(result):
    return {frozenset(edge) for edge in (*result.pattern.arrows, *result.pattern.lines)}


def found(source, kind):
    (note,) = [note for note in source.notes if getattr(note, "kind", "") == kind]
    return note


def warned(data):
    return [note.kind for note in data.notes if getattr(note, "warns", False)]


def column(data, name="x"):
    return data.variables[data.names.index(name)], data.values[:, data.names.index(name)]


@pytest.fixture
def both(tmp_path):
    """Screens a frame and a file of it. They must agree, also under each remedy and the recorded arguments."""

    def same(frame, options):
        data = screen(frame, **options)
        for other in (
            lwfcore.load(tmp_path / "table.csv", **options).dataset,
            screen(frame, **json.loads(json.dumps(data.screening, allow_nan=False))),
        ):
            assert other.columns == data.columns
            np.testing.assert_allclose(other.values, data.values)
        return data

    def check(frame, **options):
        frame.to_csv(tmp_path / "table.csv", index=False)
        data = same(frame, options)
        for note in data.notes:
            for remedy in getattr(note, "remedies", ()):
                assert note not in same(frame, remedy.merge(options)).notes
        return data

    return check


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("path", sorted(SURVEYS.glob("*.csv"))[3:], ids=lambda path: path.stem)
def test_a_file_and_its_frame_agree_and_every_remedy_works(path, both):
    frame = pd.read_csv(path, keep_default_na=False, na_values=[""])
    data = both(frame)
    turned = screen(frame[frame.columns[::-1]])
    assert (set(turned.columns), turned.notes) == (set(data.columns), data.notes)


def test_03_items_are_ordinal_as_numbers_as_words_and_as_categoricals():
    numbers, words = run("03a"), run("03b")
    ordered = lwfcore.learn(pd.read_csv(path_of("03a")).astype(pd.CategoricalDtype(range(1, 6), ordered=True)))
    assert edges(numbers) == edges(words) == edges(ordered)
    assert len(edges(words)) >= 12
    assert len(set().union(*edges(words))) == 8
    assert all(each.ordinal for result in (numbers, words, ordered) for each in result.test.dataset.columns)


@pytest.mark.slow_after(2)
@pytest.mark.parametrize(
    "scale",
    [
        ["NEVER", "rarely", "Sometimes", "very_often", "Always"],
        ["Very  dissatisfied", "Dissatisfied", "Neither satisfied nor dissatisfied", "Satisfied", "VerySatisfied"],
        ["Not at all important", "Slightly important", "Moderately important", "Very important", "Extremely important"],
        ["Poor", "Fair", "Good", "Very good", "Excellent"],
        ["None", "Mild", "Moderate", "Severe", "Very severe"],
        ["1 - Not at all", "2", "3", "4", "5 - Extremely"],
    ],
)
def test_other_scales(scale, both):
    answers = np.array(scale)[ITEM]
    answers = np.where(np.arange(N) < 5, np.char.swapcase(answers), answers)
    report, values = column(both(BASE.assign(x=np.where(SKIPS, "Don't know", answers))))
    assert (report.kind, report.ordinal, report.labels) == ("numeric", True, tuple(scale))
    np.testing.assert_array_equal(values, ITEM[~SKIPS])


@pytest.mark.parametrize("levels", [["nie", "selten", "oft", "meist", "immer"], [3, 1, 2, 50, 4], [1, 2, "3+", 0, "x"]])
def test_levels_by_hand(levels, both):
    frame = BASE.assign(x=[levels[at] for at in ITEM])
    for given in (levels, [str(level).upper() for level in levels], np.array(levels)):
        np.testing.assert_array_equal(column(both(frame, levels={"x": given}))[1], ITEM)
    with pytest.raises(DataError, match="not among its levels"):
        screen(frame, levels={"x": levels[1:]})


def test_the_ordinal_choice(both):
    bands = np.array(["under 18", "18-24", "25-34", "35-99", "100+"])
    data = both(BASE.assign(x=bands[ITEM], y=SHUFFLED % 11), columns={"x": "ordinal", "y": "ordinal"})
    assert (column(data)[0].labels, column(data, "y")[0].ordinal) == (tuple(bands), True)
    with pytest.raises(DataError, match="give its levels"):
        screen(BASE.assign(x=np.array(list("vwxyz"))[ITEM]), columns={"x": "ordinal"})


@pytest.mark.parametrize(("start", "code"), [("04a", "99"), ("04b", "-9"), ("04c", ".a"), ("04d", "Prefer not to say")])
def test_04_codes_make_no_clique(start, code):
    result, control = run(start), run("04-control")
    assert (result.n, result.pattern, result.warnings) == (control.n, control.pattern, ())
    assert code in found(result, "missing-code")


@pytest.mark.slow_after(3)
@pytest.mark.parametrize(
    ("rest", "codes"),
    [
        (ITEM + 1, [98, 99]),
        (ITEM + 1, [-1]),
        (ITEM, [-8, 999]),
        (ITEM - 2, [-99]),
        (ITEM - 2, [-9]),
        (SHUFFLED % 60 + 18, [999]),
        (SHUFFLED * 37.5, [-9]),
        (BASE.a**2, [-999]),
        (ITEM, ["Refused", "don’t know"]),
        (SHUFFLED + 0.125, [".b"]),
        (np.where(ITEM > 1, "yes", "no"), ["I'd rather not say"]),
    ],
)
def test_other_codes(rest, codes, both):
    cells = pd.Series(rest, dtype=object)
    cells[SKIPS] = np.resize(np.array(codes, dtype=object), SKIPS.sum())
    data = both(BASE.assign(x=cells.infer_objects()))
    assert (len(data.values), warned(data)) == (N - SKIPS.sum(), [])
    assert all(str(code) in found(data, "missing-code") for code in codes)


def test_a_single_code_is_found_above_a_row_of_sums(tmp_path):
    rows = np.random.default_rng(0).integers(10, 40, size=(30, 3))
    rows[3, 0] = -999
    pd.DataFrame([*rows, rows.sum(axis=0)], columns=list("abc")).to_csv(tmp_path / "t.csv", index=False)
    test = lwfcore.load(tmp_path / "t.csv")
    assert "sums of the rows above" in test.notes[0]
    assert (found(test, "missing-code").columns, test.n) == (("a",), 29)


@pytest.mark.parametrize(
    "values",
    [
        np.r_[np.random.default_rng(1).geometric(0.25, N - 1), 99],
        np.r_[np.random.default_rng(1).geometric(0.05, N - 2).clip(max=90), 99, 99],
        np.r_[np.random.default_rng(1).poisson(1.5, N - 1).clip(max=6), 9],
        np.r_[SHUFFLED[1:] * 4 + 100, 999],
        ITEM - 1,
        np.random.default_rng(2).normal(0, 3, N).round().clip(-9),
        np.array([-2, -1, 1, 2, 2])[ITEM],
        np.array([4, 4, 6, 8, 8])[ITEM],
        SHUFFLED % 100,
    ],
)
def test_tails_and_scales_are_no_codes(values):
    assert screen(BASE.assign(x=values)).notes == ()


def test_a_doubtful_code_warns_until_other_columns_share_it(both):
    items = {name: np.where(SKIPS, 9, np.roll(ITEM, at) + 1) for at, name in enumerate("xyz")}
    for frame in (BASE.assign(x=items["x"]), BASE.assign(x=np.where(SKIPS, 99, SHUFFLED % 60 + 18))):
        data = both(frame)
        assert (len(data.values), warned(data)) == (N, ["possible-code"])
    assert len(both(BASE.assign(**items)).values) == N - SKIPS.sum()


def test_declared_codes(both):
    frame = BASE.assign(
        x=np.where(SKIPS, 0, ITEM + 1), y=np.where(SHUFFLED < 9, "weiß nicht", (SHUFFLED % 4 + 1).astype(str))
    )
    data = both(frame, missing_codes={"*": ["Weiß nicht"], "x": [np.int64(0)]}, missing="em")
    assert [(each.kind, each.missing) for each in data.columns[2:]] == [("numeric", 6), ("numeric", 9)]
    assert run("04a", missing_codes={"*": []}).n == 200


def test_a_declared_type_is_not_second_guessed():
    labels = {
        "marks": ["NA", "-", "n/a", "Refused", "x"],
        "codes": [1, 2, 3, 4, 99],
        "scale": ["never", "rarely", "sometimes", "often", "always"],
        "days": [f"2024-01-0{day}" for day in range(1, 6)],
        "spelt": ["yes", "Yes", "YES", "no", "No"],
    }
    columns = {
        name: pd.Categorical(np.array(each)[np.roll(ITEM, at)]) for at, (name, each) in enumerate(labels.items())
    }
    data = screen(pd.DataFrame(columns).assign(site_id=pd.Categorical(SHUFFLED % 15)))
    assert (data.notes, [len(each.labels) for each in data.variables]) == ((), [5] * 5 + [15])
    assert {each.kind for each in data.columns} == {"categorical"}
    chosen = screen(BASE.assign(x=np.where(SKIPS, 99, ITEM)), columns={"x": "numeric"})
    assert (column(chosen)[1].max(), warned(chosen)) == (99, ["possible-code"])


def test_05_identifiers_are_left_out():
    assert edges(run("05a")) == {frozenset(("father", "child")), frozenset(("mother", "child"))}
    assert run("05b").test.names == ("dose", "level", "effect")


@pytest.mark.parametrize("name", ["participant", "Respondent", "PID", "X", "...1", "Subject No", "row.names"])
def test_other_identifiers(name, both):
    data = both(BASE.assign(**{name: SHUFFLED * 2 + 1}))
    assert (data.names, warned(data)) == (("a", "b"), [])


@pytest.mark.parametrize(
    ("name", "values"),
    [("X", SHUFFLED * 37), ("household", SHUFFLED % 14), ("patient", ITEM % 2), ("mass_index", SHUFFLED % 25)],
)
def test_measurements_with_such_names_stay(name, values):
    assert screen(BASE.assign(**{name: values})).notes == ()


def test_05c_repeated_measures_warn_with_both_remedies():
    result = run("05c")
    assert "subject_id" not in result.test.names
    mended = [run("05c", **remedy.arguments) for remedy in found(result, "repeated-measures").remedies]
    assert [each.n for each in mended] == [25, 225]
    assert all(len(edges(each)) <= 1 and not each.warnings for each in mended)


@pytest.mark.slow
def test_other_repeated_measures(both):
    who = np.arange(N) // 2
    frame = BASE.assign(Patient=[f"P{each}" for each in who], height=who**0.5, arm=np.array(list("uvw"))[who % 3])
    frame = frame.assign(ward=np.array(list("vwxyz"))[ITEM]).iloc[SHUFFLED]
    assert warned(both(frame)) == ["repeated-measures"]
    means = both(frame, subject="Patient")
    assert means.names == ("a", "b", "height", "arm")
    np.testing.assert_allclose(means.values[:, :2], frame.groupby("Patient")[["a", "b"]].mean())
    within = both(frame, subject="Patient", repeats="centre")
    centred = (BASE - BASE.groupby(who).transform("mean")).to_numpy()
    assert within.values.shape == (100, 2)
    np.testing.assert_allclose(within.values.T @ within.values, centred.T @ centred)


def test_06_codes_for_categories_are_offered_as_such(both):
    warning = found(run("06"), "category-codes")
    assert (warning.warns, warning.columns) == (True, ("region",))
    assert frozenset(("region", "income")) in edges(run("06", **warning.remedies[0].arguments))
    assert warned(both(BASE.assign(x=ITEM * 10, y=BASE.a + np.array([0, 3, -2, 3, 0])[ITEM]))) == ["category-codes"]
    assert warned(both(BASE.assign(x=ITEM * 10, y=BASE.a + ITEM**2))) == []


def test_07_a_frequency_table_is_its_rows(both):
    result, control = run("07-freq"), run("07-control")
    assert (result.n, result.pattern) == (control.n, control.pattern)
    table = pd.DataFrame({"sex": list("mmmfff"), "dose": [1, 2, 3] * 2, "n": [10, 0, 30, 40, 999, 60]})
    assert both(table).values.shape == (1139, 2)
    unsure = both(table.rename(columns={"n": "people"}).assign(people=[10, 0, 30, 45, 50, 60]))
    assert found(unsure, "weights").warns
    assert screen(BASE.assign(count=ITEM)).notes == ()
    assert len(both(BASE.assign(w=ITEM), weights="w").values) == ITEM.sum()


def test_08_tick_boxes(both):
    result = run("08")
    assert result.n == 200
    assert {frozenset(("age", "tea")), frozenset(("tea", "biscuits"))} <= edges(result)
    boxes = {"q1": np.where(ITEM < 1, "By bus", None), "q2": np.where(SHUFFLED < 150, 1, np.nan)}
    data = both(BASE.assign(**boxes))
    np.testing.assert_array_equal(data.values[:, 2:].T, [ITEM < 1, SHUFFLED < 150])
    assert both(BASE.assign(country=np.where(SKIPS, None, "UK"))).values.shape == (N, 2)


@pytest.mark.slow
def test_09_columns_are_judged_on_all_their_values(both):
    assert frozenset(("hours", "passed")) in edges(run("09a"))
    assert {"fever", "rash"} <= set(run("09b").test.names)
    smokes = np.where(ITEM > 1, "smoker", "other")
    data = both(BASE.assign(x=smokes, a_then=BASE.a.where(ITEM > 1)))
    assert (data.names, len(data.values)) == (("a", "b", "x"), N)
    alike = BASE.assign(x=smokes, y=np.where(SHUFFLED < 40, "other", smokes), a=BASE.a.mask(SHUFFLED < 40))
    assert both(alike).names == ("a", "b", "x", "y")
    assert "constant-in-complete-rows" in warned(both(BASE.assign(x=smokes, packs=(BASE.a**2).where(ITEM > 1))))


@pytest.mark.parametrize(("gaps", "kinds"), [(20, []), (21, ["dropped-rows"])])
def test_losing_over_a_tenth_of_the_rows_warns(gaps, kinds, both):
    frame = BASE.assign(a=BASE.a.mask(gaps > SHUFFLED))
    data = both(frame)
    assert (warned(data), data.notes[0].remedies[0].arguments) == (kinds, {"missing": "em"})
    every = screen(frame, missing="em")
    assert (np.isnan(every.values).sum(), every.screening, warned(every)) == (
        gaps,
        {"columns": {}, "missing": "em"},
        [],
    )


def test_10a_tickets(both):
    assert (run("10a").n, run("10a").test.names) == (200, ("fare", "age", "luggage"))
    serials = [f"{'A/5. ' * (each % 9 == 0)}{each * 7 + 1000}" for each in SHUFFLED.tolist()]
    assert both(BASE.assign(x=serials)).values.shape == (N, 2)


def test_10b_detection_limits(both, tmp_path):
    result = run("10b")
    crp = column(result.test.dataset, "crp")[1]
    assert (result.n, (crp == crp.min()).sum()) == (200, 45)
    assert "<0.6" in found(result, "detection-limit")
    cells = np.where(SHUFFLED < 120, "< 120", np.where(SHUFFLED > 190, "≥191", SHUFFLED.astype(str)))
    values = column(both(BASE.assign(x=cells)))[1]
    assert (values[SHUFFLED < 120] < 120).all()
    assert (values[SHUFFLED > 190] > 190).all()
    lines = [f"{'<1,000' if at < 30 else f'1,{at * 2 + 1:03}'};{at % 7}" for at in SHUFFLED]
    (tmp_path / "t.csv").write_text("\n".join(["x;y", *lines]))
    for mark, scale in ((",", 1), (".", 1000)):
        values = column(lwfcore.load(tmp_path / "t.csv", decimal=mark).dataset)[1] / scale
        assert 0.9 < values.min() < 1 < values.max() == 1.399


def test_10c_na_as_a_label(both):
    assert run("10c").n == run("10c", columns={"region": "categorical"}).n == 200
    frame = BASE.assign(x=np.array(["NA", "CA", "MG", "FE", "ZN"])[ITEM])
    assert "possible-label" in warned(both(frame))
    assert len(both(frame, columns={"x": "categorical"}).values) == N
    assert len(both(BASE.assign(x=np.array(["NA", "YES", "NO", "NO", "NO"])[ITEM])).values) == (ITEM > 0).sum()


@pytest.mark.parametrize("word", ["Market", "Decile", "Junction"])
def test_a_word_that_starts_like_a_month_is_no_date(word, both):
    assert both(BASE.assign(x=[f"{word} 0{each}" for each in ITEM])).notes == ()


@pytest.mark.slow
def test_11_variables_in_rows(both):
    result = run("11", **found(run("11"), "variables-in-rows").remedies[0].arguments)
    assert (result.n, result.test.names) == (40, tuple(f"GENE{at}" for at in range(12)))
    tall = BASE.assign(c=ITEM, d=SHUFFLED % 17)
    wide = tall.T.add_prefix("patient ")
    assert "variables-in-rows" in warned(both(wide.reset_index(names="what")))
    assert "variables-in-rows" in warned(screen(wide))
    np.testing.assert_array_equal(screen(wide, transpose=True).values, tall)
    with pytest.raises(DataError, match="transpose it"):
        screen(wide[:3])
    right = pd.read_csv(path_of("11"), index_col=0).T[:10].reset_index(names="sample")
    assert "variables-in-rows" not in warned(screen(right))


def test_13_many_levels(both):
    warning = found(lwfcore.load(path_of("13")), "many-levels")
    assert (warning.warns, warning.columns) == (True, ("dropoff", "pickup"))
    merged, without = (lwfcore.load(path_of("13"), **remedy.arguments).dataset for remedy in warning.remedies)
    assert (len(column(merged, "pickup")[0].labels), len(without.names)) == (12, 8)
    frame = BASE.assign(x=[f"job {each % 40 if each < 100 else each % 2}" for each in SHUFFLED])
    assert warned(both(frame)) == ["many-levels"]
    assert column(both(frame, merge_rare=["x"]))[0].labels == ("job 0", "job 1", "(38 others)")


def test_14b_a_duration_is_a_number():
    assert column(run("14b").test.dataset, "finish")[1][0] == 24 * 60 + 24


@pytest.mark.parametrize(
    "write",
    [
        lambda s: f"{s // 60}:{s % 60:02}",
        lambda s: f"{s // 3600}h {s // 60 % 60}m" if s >= 3600 else f"{s // 60}m",
        lambda s: f"PT{s // 60}M",
        lambda s: pd.Timedelta(seconds=s),
    ],
)
def test_other_durations(write, both):
    seconds = SHUFFLED % 90 * 60 + 60
    np.testing.assert_array_equal(column(both(BASE.assign(x=[write(int(each)) for each in seconds])))[1], seconds)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"weight": "x"}, SettingError, "no option weight"),
        ({"levels": ["x"]}, SettingError, "levels must map"),
        ({"levels": {"x": "abc"}}, SettingError, "must be a list"),
        ({"levels": {"x": {1, 2}}}, SettingError, "must be a list"),
        ({"levels": {"x": [1, 1.0]}}, SettingError, "each only once"),
        ({"missing_codes": {"x": 99}}, SettingError, "must be a list"),
        ({"missing_codes": {"x": [np.nan]}}, SettingError, "always missing"),
        ({"missing_codes": {"z": [9]}}, SettingError, "no column “z”"),
        ({"weights": "z"}, SettingError, "no column “z”"),
        ({"weights": "a"}, DataError, "whole number"),
        ({"weights": "big"}, DataError, "adds up to more"),
        ({"weights": "x", "subject": "a"}, SettingError, "together"),
        ({"subject": "big", "repeats": "centre"}, DataError, "leaves 0 rows"),
        ({"subject": "x", "repeats": "median"}, SettingError, "one of mean, centre"),
        ({"repeats": "centre"}, SettingError, "needs a subject"),
        ({"transpose": "yes"}, SettingError, "true or false"),
        ({"merge_rare": "x"}, SettingError, "must be a list"),
        ({"merge_rare": ["x"], "columns": {"x": "numeric"}}, SettingError, "for categories"),
    ],
)
def test_bad_options_get_one_sentence(options, error, message):
    with pytest.raises(error, match=message):
        screen(BASE.assign(x=ITEM, big=SHUFFLED * 10**9), **options)


@pytest.mark.slow
def test_clean_tables_raise_few_alarms_and_lose_nothing():
    warnings, cut = false_alarms(range(40))
    assert len(warnings) <= 2
    assert cut == []
