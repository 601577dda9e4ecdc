"""Tables that invite a wrong guess: each sample in data/uploads, and another of its kind in other words.

A sample's control holds the same data in a clean form.
"""

import shlex

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from lwfcore import Graph, fit, learn, load
from lwfcore.cli import main
from lwfcore.errors import DataError
from lwfcore.io.exports import export
from tests.paths import DATA

N = 300


def sample(number, control=False):
    (path,) = (path for path in (DATA / "uploads").glob(f"{number:02}-*") if ("control" in path.name) == control)
    return path


def learned(path, **options):
    return learn(load(path, **options), algorithm="block-search")


def remedied(path, kind):
    """The result after the first remedy of a warning."""
    (warning,) = (each for each in learned(path).warnings if each.kind == kind)
    return learned(path, **warning.remedies[0].arguments)


def skeleton(result):
    return {" ".join(sorted(pair)) for pair in result.pattern.pairs}


def column(result, name):
    data = result.test.dataset
    return data.values[:, data.names.index(name)]


def labels(result, name):
    return next(each.labels for each in result.test.dataset.variables if each.name == name)


@pytest.fixture
def noise():
    rng = np.random.default_rng(22)
    return lambda: rng.normal(size=N).round(3)


@pytest.fixture
def saved(tmp_path):
    def save(**columns):
        pd.DataFrame(columns).to_csv(tmp_path / "table.csv", index=False)
        return tmp_path / "table.csv"

    return save


@pytest.mark.parametrize("number", [2, 3, 9, 15])
def test_as_the_control(number):
    result, control = learned(sample(number)), learned(sample(number, control=True))
    assert (result.pattern, result.n, result.warnings) == (control.pattern, control.n, ())


@pytest.mark.parametrize(("name", "warns"), [("temperature", False), ("Jahr", False), ("setting", True)])
def test_an_evenly_spaced_cause_stays(saved, noise, name, warns):
    steps = 20 + 0.5 * np.arange(N)
    result = learned(saved(**{name: steps}, growth=steps / 30 + noise(), rot=steps / 30 + noise()))
    assert skeleton(result) == {" ".join(sorted([name, other])) for other in ("growth", "rot")}
    assert [each.kind for each in result.warnings] == ["possible-counter"] * warns


def test_a_counter_that_predicts_nothing_goes_with_only_a_note(saved, noise):
    result = learned(saved(setting=np.arange(N), growth=noise(), rot=noise()))
    assert (result.nodes, result.warnings) == (("growth", "rot"), ())


@pytest.mark.slow_after(4)
@pytest.mark.parametrize("cell", ["<5", "20+", ".a", "１２", "Don't know", "see note"])
@pytest.mark.parametrize("other", ["labels", "numbers"])
def test_one_odd_cell_does_not_make_the_first_row_the_header(saved, noise, cell, other):
    visits = [cell, *(10 + 2 * noise()[1:]).round().astype(int)]
    others = [np.where(noise() > 0, "Ja", "Nein") if other == "labels" else noise() for _ in range(2)]
    result = learned(saved(owns=others[0], rents=others[1], visits=visits), missing="em")
    assert (result.nodes, len(column(result, "owns"))) == (("owns", "rents", "visits"), N)


@pytest.mark.parametrize("options", [{}, {"columns": {"gene": "categorical"}}])
def test_genotypes_keep_their_case(options):
    result = learned(sample(16), **options)
    assert (labels(result, "gene"), skeleton(result)) == (("AA", "Aa", "aa"), {"enzyme gene"})


def test_a_rare_code_in_another_case_stays_apart_if_its_rows_differ(saved, noise):
    grade = np.resize(["B", "C"], N)
    grade[:7] = "b"
    path = saved(grade=grade, strength=noise() + 4 * (grade == "b"), age=noise())
    assert labels(learned(path), "grade") == ("B", "C", "b")
    assert labels(remedied(path, "possible-spellings"), "grade") == ("B", "C")


def test_a_top_price_of_99_stays_with_a_warning():
    result = learned(sample(17))
    assert (result.n, skeleton(result), result.warnings[0].kind) == (600, {"months price"}, "possible-code")


def test_so_does_a_top_fare_of_999(saved, noise):
    fare = np.resize([49, 49, 89, 89, 129, 129, 199, 199, 199, 199, 49, 999], N)
    result = learned(saved(fare=fare, comfort=np.log(fare) + noise(), age=noise()))
    assert (result.n, skeleton(result), result.warnings[0].kind) == (N, {"comfort fare"}, "possible-code")


def test_99_in_the_items_of_the_same_people_is_missing(saved, noise):
    items = {f"q{i}": np.where(np.arange(N) < 6, 99, (3 + noise()).round().clip(1, 5)) for i in range(5)}
    result = learned(saved(**items))
    assert (result.n, result.warnings) == (N - 6, ())


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["10.3k", "577", "1.2k", "86"], [10_300, 577, 1200, 86]),
        (["$1.5bn", "$900m", "$12m", "$2bn"], [1.5e9, 9e8, 1.2e7, 2e9]),
        (["273 K", "280 K", "291 K", "300 K"], [273, 280, 291, 300]),
    ],
)
def test_multipliers_are_applied_and_a_unit_is_none(saved, noise, cells, values):
    assert column(learned(saved(size=np.resize(cells, N), age=noise())), "size")[:4].tolist() == values


def test_flags_are_taken_off_and_a_colon_is_missing():
    result, control = learned(sample(6), missing="em"), learned(sample(6, control=True))
    gaps = pd.read_csv(sample(6), dtype=str)[list(result.nodes)].map(lambda cell: cell.startswith(":"))
    np.testing.assert_array_equal(result.test.dataset.values, np.where(gaps, np.nan, control.test.dataset.values))
    assert learned(sample(6)).pattern == result.pattern == control.pattern


@pytest.mark.parametrize("flags", [["", "*", "**", "†"], ["", " (p)", " [r]"]])
def test_footnote_marks_are_taken_off(saved, noise, flags):
    rate = noise() / 10
    cells = [f"{value:.4f}{flag}" for value, flag in zip(rate, np.resize(flags, N), strict=True)]
    np.testing.assert_allclose(column(learned(saved(rate=cells, age=noise())), "rate"), rate)


def test_bands_with_units_are_in_order_of_length(capsys):
    assert main(["learn", str(sample(18)), "--ordinal", "in_post"]) == 0
    said = "".join(capsys.readouterr())
    assert "“3 months” < “6 months” < “1 year” < “5 years”" in said
    assert "in_post - skill" in said


@pytest.mark.parametrize(
    "bands", [("30 minutes", "2 hours", "1 day", "3 weeks"), ("under 6 months", "6-12 months", "1-2 years", "3+ years")]
)
def test_other_bands_too(saved, noise, bands):
    assert labels(learned(saved(wait=np.resize(bands, N), age=noise()), columns={"wait": "ordinal"}), "wait") == bands


def test_a_helpful_treatment_is_positive_and_the_picture_says_for_which_label():
    result = learned(sample(20))
    assert fit(result.nearest.graph, result.test).effect("treated", "recovery").size > 0.5
    assert ">treated = Treated</text>" in export("svg", result).decode()


def test_labels_keep_the_order_of_a_stata_file(tmp_path, noise):
    smokes = (noise() > 0).astype(int)
    frame = pd.DataFrame({"smokes": smokes, "cough": smokes + noise()})
    pyreadstat.write_dta(frame, tmp_path / "t.dta", variable_value_labels={"smokes": {0: "Never", 1: "Daily"}})
    model = fit(Graph(arrows=[("smokes", "cough")]), load(tmp_path / "t.dta"))
    assert model.effect("smokes", "cough").size > 0
    assert model.to_frame()["coding"].tolist() == ["“Daily” counts as 1 in smokes"]


def test_labelled_items_keep_their_order():
    assert skeleton(learned(sample(19))) == {"calm rested", "cheerful rested", "active cheerful", "active interested"}


def test_so_do_those_of_a_stata_file(tmp_path, noise):
    scale = {1: "Never", 2: "Rarely", 3: "Sometimes", 4: "Often", 5: "Always"}
    frame = pd.DataFrame({name: (3 + noise()).round().clip(1, 5).astype(int) for name in ("walks", "cooks")})
    pyreadstat.write_dta(frame, tmp_path / "t.dta", variable_value_labels=dict.fromkeys(frame, scale))
    result = learned(tmp_path / "t.dta")
    assert all(each.ordinal for each in result.test.dataset.variables)
    np.testing.assert_array_equal(result.test.dataset.values, frame - 1)


def test_several_answers_become_a_column_each():
    result, control = remedied(sample(4), "several-answers"), learned(sample(4, control=True))
    for answer in ("Bicycle", "Bus", "Car", "On foot", "Train"):
        np.testing.assert_array_equal(column(result, answer), column(control, answer))
    assert (len(result.nodes), len(result.pattern.pairs), result.warnings) == (7, len(control.pattern.pairs), ())


@pytest.mark.parametrize("separator", [", ", "|"])
def test_so_they_do_with_another_separator(saved, noise, separator):
    pets = {name: noise() > 0 for name in ("cat", "dog", "fish", "horse")}
    cells = [separator.join(name for name in pets if pets[name][row]) for row in range(N)]
    result = remedied(saved(pets=cells, walks=2 * pets["dog"] + noise()), "several-answers")
    assert (result.n, result.nodes, skeleton(result)) == (N, (*pets, "walks"), {"dog walks"})


def test_a_long_table_is_pivoted():
    result, control = remedied(sample(8), "long-table"), learned(sample(8, control=True))
    assert (result.pattern, result.n, result.warnings) == (control.pattern, control.n, ())


def test_so_is_one_with_two_keys_and_a_column_of_units(saved, noise):
    nitrate = noise()
    wide = pd.DataFrame({"nitrate": nitrate, "algae": nitrate + noise(), "acidity": noise()})
    wide = wide.assign(station=[f"S{row // 4}" for row in range(N)], day=np.resize(["Mon", "Tue", "Wed", "Thu"], N))
    long = wide.melt(["station", "day"], var_name="Parameter", value_name="Result").sample(frac=1, random_state=0)
    long["Unit"] = long["Parameter"].map({"nitrate": "mg/l", "algae": "cells", "acidity": "pH"})
    result = remedied(saved(**long), "long-table")
    assert (result.n, skeleton(result)) == (N, {"algae nitrate"})


def test_repeating_forms_become_one_row_a_record():
    result = remedied(sample(5), "repeating-forms")
    assert (result.n, set(result.nodes), result.warnings) == (120, {"age", "sbp", "weight", "egfr", "potassium"}, ())
    assert skeleton(result) >= {"age sbp", "egfr sbp", "egfr potassium"}


def test_so_do_those_of_another_program(saved, noise):
    height = noise()
    once = pd.DataFrame({"patient_id": np.arange(N), "height": height, "iq": noise()})
    visits = [pd.DataFrame({"patient_id": np.arange(N), "lung": height + noise()}) for _ in range(3)]
    path = saved(**pd.concat([once, *visits], ignore_index=True))
    with pytest.raises(DataError, match=r"as repeating forms do.*The option for that is records, with patient_id"):
        load(path)  # only one column is left as it stands
    result = learned(path, records="patient_id")
    assert (result.n, skeleton(result)) == (N, {"height lung"})
    np.testing.assert_allclose(column(result, "lung"), np.mean([visit["lung"] for visit in visits], axis=0), atol=1e-12)


@pytest.mark.parametrize(("number", "flag"), [(4, "--split"), (5, "--records"), (8, "--pivot")])
def test_the_command_prints_a_flag_that_reshapes_the_table(number, flag, capsys):
    main(["learn", str(sample(number))])
    (line,) = (line for line in "".join(capsys.readouterr()).splitlines() if flag in line)
    assert main(["learn", str(sample(number)), *shlex.split(line[line.index(flag) :])]) == 0
    assert flag not in "".join(capsys.readouterr())
