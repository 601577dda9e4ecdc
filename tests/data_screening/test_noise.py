"""Warnings that a statistician would want, and those that would only be noise."""

import re
from itertools import product

import numpy as np
import pandas as pd
import pytest

from lwfcore import learn
from lwfcore.data import screen
from lwfcore.io.exports import export

N = 400
ASKED = "Thinking about your most recent stay with us, how would you rate the {} overall?"


@pytest.fixture
def rng():
    return np.random.default_rng(7)


def warned(frame):
    return [(note.kind, *note.columns) for note in screen(frame).notes if note.warns]


@pytest.mark.parametrize(("name", "is_counts"), [("yield", False), ("height_cm", False), ("people", True)])
def test_the_results_of_a_crossed_experiment_are_no_counts(rng, name, is_counts):
    frame = pd.DataFrame(product("ABC", ["wet", "dry"], ["sun", "shade", "glass"]), columns=["kind", "soil", "light"])
    frame[name] = rng.choice(np.arange(3, 90), len(frame), replace=False)
    assert (("weights", name) in warned(frame)) == is_counts


@pytest.mark.parametrize(
    ("name", "is_a_code"),
    [("month", False), ("dose_mg", False), ("rooms", False), ("tumour_stage", False), ("site", True), ("origin", True)],
)
def test_a_quantity_is_not_suspected_of_being_a_code(rng, name, is_a_code):
    level = rng.integers(1, 6, N)
    frame = pd.DataFrame({name: level, "sales": np.array([0, 0, 3, 0, 3, 0])[level] + rng.normal(size=N)})
    assert warned(frame) == [("category-codes", name)] * is_a_code


def test_a_survey_weight_is_warned_of_and_a_body_weight_is_not(rng):
    answers = pd.DataFrame(rng.integers(1, 6, (N, 4))).add_prefix("q")
    assert warned(answers.assign(weight=rng.gamma(9, 1 / 9, N))) == [("sampling-weights", "weight")]
    assert warned(answers.assign(weight=rng.gamma(9, 200, N))) == [("sampling-weights", "weight")]
    assert warned(answers.assign(weight=rng.normal(75, 12, N))) == []


def test_untestable_queries_name_the_likely_columns(rng):
    frame = pd.DataFrame(rng.normal(size=(N, 3)), columns=["food", "rent", "age"]).eval("total = food + rent")
    (note,) = (note for note in learn(frame.eval("debt = total + age")).notes if note.kind == "untestable")
    assert {"food", "rent", "total"} <= set(note.columns)
    assert "food, rent and total determine one another" in note


@pytest.mark.parametrize("algorithm", ["spc", "stable-mpc", "block-search"])
def test_partial_is_said_once(rng, algorithm):
    frame = pd.DataFrame(rng.normal(size=(N, 40)) + rng.normal(size=(N, 1)))
    result = learn(frame, algorithm=algorithm, budget=0.002)
    assert " ".join(result.notes).count("partial") == 1


def test_long_questions_keep_the_part_that_differs(rng):
    frame = pd.DataFrame({ASKED.format(thing): rng.normal(size=N) for thing in ("breakfast", "pool", "staff", "spa")})
    frame.iloc[0, :2] = np.nan
    result = learn(frame)
    assert "breakfast" in result.notes[0] and "pool" in result.notes[0]
    drawn = " ".join(re.findall(r">([^<]*)</(?:text|tspan)>", export("svg", result).decode()))
    assert all(thing in drawn for thing in ("breakfast", "pool", "staff", "spa"))
