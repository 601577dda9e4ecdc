"""Rows that make a graph: each sample in data/uploads, and others of its kind. A control is the same data, clean."""

import shlex

import numpy as np
import pandas as pd
import pytest

from benchmarks.faulty import faulty_table
from lwfcore import ChainGraph, learn, load, sample_discrete, sample_gaussian
from lwfcore.cli import main
from lwfcore.data import screen
from tests.data_screening.test_uploads import sample

BOTH = pytest.mark.parametrize("algorithm", ["block-search", "stable-mpc"])
CHAIN = ChainGraph(arrows=["ab", "bc", "cd", "de"])


def warning_and_remedied(data, algorithm="block-search"):
    """A table's one warning, and the result after its first remedy."""

    def run(**options):
        if isinstance(data, pd.DataFrame):
            return learn(data, algorithm=algorithm, **options)
        return learn(load(data, **options), algorithm=algorithm)

    (warning,) = run().warnings
    return warning, run(**warning.remedies[0].arguments)


def kinds(data, **options):
    return {symptom.kind for symptom in learn(data, **options).symptoms}


@pytest.mark.slow_after(2)
@BOTH
@pytest.mark.parametrize(
    ("number", "kind", "named"),
    [
        (1, "serial-rows", "bed_use, fuel_cost, pollen, river_level and 2 more"),
        (12, "repeated-rows", "360 rows of 480"),
        (7, "wild-rows", "data rows 17, 34, 51, 68, 85 and 102"),
        (10, "possible-code", "0 in pressure and 0 in skinfold"),
    ],
)
def test_the_warning_names_the_cause_and_its_remedy_gives_the_control(number, kind, named, algorithm):
    warning, after = warning_and_remedied(sample(number), algorithm)
    control = learn(load(sample(number, control=True)), algorithm=algorithm)
    assert (warning.kind, named in warning) == (kind, True)
    assert after.pattern.pairs == control.pattern.pairs
    assert [each.kind for each in after.warnings] == [each.kind for each in control.warnings]


def test_five_wild_rows_are_named_and_left_out():
    wild, clean = (pd.read_csv(sample(21, control)) for control in (False, True))
    rows = np.flatnonzero((wild != clean).any(axis=1)) + 1
    warning, after = warning_and_remedied(sample(21))
    assert all(str(row) in warning for row in rows) and after.n == 500 - len(rows) == 495
    assert after.pattern.pairs == learn(clean, algorithm="block-search").pattern.pairs
    assert [each.kind for each in learn(wild).warnings] == ["wild-rows"]  # and not the skew that they feign


def test_a_height_in_centimetres_is_named_and_warns_only_the_learner_that_it_misleads():
    warning, after = warning_and_remedied(sample(13), "stable-mpc")
    assert "(data row 58): height is 165" in warning
    assert after.pattern == learn(load(sample(13, control=True))).pattern
    ranked = learn(load(sample(13)), algorithm="block-search")
    assert not ranked.warnings and any("height is 165" in note for note in ranked.notes)


def test_rows_are_counted_as_in_the_table_even_after_some_are_dropped_for_gaps():
    frame = sample_gaussian(CHAIN, 300, seed=1)
    frame.loc[:9, "e"] = np.nan
    frame.loc[199, ["a", "d"]] = 400
    warning, after = warning_and_remedied(frame, "stable-mpc")
    assert "data row 200" in warning and after.n == 289
    assert any(
        "data row 200" in note and note.remedies[0].arguments == {"drop_wild_rows": False} for note in after.notes
    )


def test_rows_that_are_wild_only_in_combination_are_found():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(500, 1)) + 0.1 * rng.normal(size=(500, 2)), columns=["left", "right"])
    frame["other"] = rng.normal(size=500)
    frame.loc[[4, 40], ["left", "right", "other"]] = [2, -2, 2]
    (symptom,) = learn(frame).symptoms
    assert "data rows 5 and 41" in symptom.seen


def test_a_long_tail_is_not_wild():
    assert not kinds(np.exp(sample_gaussian(CHAIN, 2000).apply(lambda column: column / column.std())))


@pytest.mark.slow_after(1)
@BOTH
def test_the_remedy_for_serial_rows_keeps_the_true_edges(algorithm):
    truth, frame = faulty_table("serial rows", 3)
    warning, after = warning_and_remedied(frame, algorithm)
    false_before = learn(frame, algorithm=algorithm).pattern.pairs - truth.pairs
    assert warning.kind == "serial-rows" and not after.warnings
    assert len(after.pattern.pairs - truth.pairs) <= len(false_before) / 2
    assert len(after.pattern.pairs & truth.pairs) > 0.8 * len(truth.pairs)


@pytest.mark.slow
def test_labels_that_last_are_thinned():
    rng = np.random.default_rng(2)
    spells = np.cumsum(rng.random((3000, 5)) < 0.04, axis=0)
    weather = np.take_along_axis(rng.choice(["dry", "wet", "fog"], (3000, 5)), spells, axis=0)
    frame = pd.DataFrame(weather, columns=list("abcde"))
    assert len(learn(frame, algorithm="block-search").pattern.pairs) > 5
    warning, after = warning_and_remedied(frame)
    assert warning.kind == "serial-rows" and len(after.pattern.pairs) <= 2


@pytest.mark.parametrize("keys", [["a"], ["group", "a"], ["group", "site", "e"]])
def test_a_table_that_is_only_sorted_is_not_serial(keys):
    frame = sample_gaussian(CHAIN, 600, seed=4)
    frame["group"] = pd.qcut(frame.b, 4, labels=list("qbxa")).astype(str)
    frame["site"] = np.where(frame.d > 0, "north", "south")
    assert not kinds(frame.sort_values(keys))


def test_a_false_alarm_of_serial_rows_can_be_dismissed():
    (warning,) = learn(load(sample(1))).warnings
    after = learn(load(sample(1), **warning.remedies[1].arguments))
    assert after.n == 365 and "serial-rows" not in {note.kind for note in after.notes}


def test_a_named_test_that_would_refuse_the_remedied_rows_is_set_back():
    items = faulty_table("serial rows", 3)[1].iloc[:, :6].apply(lambda column: pd.qcut(column, 6, labels=False))
    (warning,) = (each for each in learn(items, test="g-square").warnings if each.kind == "serial-rows")
    assert learn(items, **{"test": "g-square", **warning.remedies[0].arguments}).test.name == "fisher-z"


def test_some_rows_pasted_in_again_are_found_wherever_they_stand():
    frame = sample_gaussian(CHAIN, 200, seed=5).round(1)
    again = pd.concat([frame, frame[:60], frame[:20]]).sample(frac=1, random_state=0)
    assert kinds(again) == {"repeated-rows"} and len(screen(again, drop_repeats=True).values) == 200


def test_labels_repeat_by_chance_and_keep_those_repeats():
    frame = sample_discrete(CHAIN, 500, levels=2, seed=1)
    assert frame.duplicated().mean() > 0.9 and not kinds(frame)
    assert len(screen(pd.concat([frame] * 3), drop_repeats=True).values) == 500
    counted = frame.value_counts().mul(2).rename("Freq").reset_index()
    assert learn(counted).n == 1000 and not kinds(counted)


def test_a_symptom_that_leaves_the_graph_alone_is_only_a_note():
    frame = sample_gaussian(ChainGraph(arrows=["ab"]), 400)
    result = learn(pd.concat([frame] * 2))
    assert not result.warnings and "repeated-rows" in {note.kind for note in result.notes}


def test_a_column_that_the_remedy_makes_constant_is_left_out_with_a_note():
    frame = pd.read_csv(sample(7))
    frame["is_total"] = np.where(frame.tourists > 5000, "yes", "no")
    data = screen(frame, drop_wild_rows=True)
    assert "is_total" not in data.names and any(note.columns == ("is_total",) for note in data.notes)


def test_true_zeros_are_not_suspected_and_those_of_a_pulse_are():
    rng = np.random.default_rng(0)
    some = rng.random(400) < 0.2
    frame = pd.DataFrame({"spent": rng.lognormal(3, 1, 400) * ~some, "visits": rng.poisson(6, 400), "x": some + 0.0})
    assert not any(note.kind == "possible-code" for note in screen(frame).notes)
    (note,) = (note for note in screen(frame.assign(Puls=rng.normal(70, 9, 400).round() * ~some)).notes if note.warns)
    assert note.remedies[0].arguments == {"missing_codes": {"Puls": [0]}}


@pytest.mark.parametrize("number", [1, 7, 12])
def test_each_remedy_is_a_flag(number, capsys):
    main(["learn", str(sample(number))])
    flags = capsys.readouterr().out.split("# Warning: ")[1].splitlines()[1].rpartition(": ")[2]
    assert main(["learn", str(sample(number)), *shlex.split(flags)]) == 0
    assert "Warning" not in capsys.readouterr().out


def test_the_remedy_for_families_listed_together_keeps_what_the_parents_pass_on():
    rng = np.random.default_rng(0)
    father, mother, income = np.repeat(rng.normal(size=(3, 250)), 4, axis=1)
    frame = pd.DataFrame({"father": father, "mother": mother, "income": income})
    frame["height"] = 0.5 * father + 0.5 * mother + rng.normal(size=1000)
    assert kinds(frame) == {"serial-rows"}
    after = learn(frame, algorithm="block-search", serial=True)
    assert after.pattern.pairs == {("father", "height"), ("height", "mother")}
