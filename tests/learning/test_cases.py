"""The 192 reference runs, whose skeletons agree with R's pcalg and whose largest graphs agree with R's lcd."""

import json

import pandas as pd
import pytest

import lwfcore
from tests.paths import DATA, shared_file


def load(name):
    if name == "sachs":
        return pd.read_csv(shared_file("real/sachs.tsv"), sep="\t"), shared_file("cases/sachs.json")
    return pd.read_csv(DATA / "cases" / f"{name}.csv"), DATA / "cases" / f"{name}.json"


@pytest.mark.parametrize("name", ["sim8", "sim12", "sim25", "sachs"])
def test_every_run_matches(name):
    frame, path = load(name)
    runs = json.loads(path.read_text())["runs"]
    assert len(runs) == 48
    assert sum("tests_per_level" in run for run in runs) == 8
    for run in runs:
        settings = {key: run[key] for key in ("order", "alpha", "algorithm", "complex_rule")}
        result = lwfcore.learn(frame, **settings)
        found = result.to_dict()
        for key in ("arrows", "lines", "ambiguous", "largest"):
            assert found[key] == run[key], (key, settings)
        if "tests_per_level" in run:
            assert list(result.tests_per_level) == run["tests_per_level"], settings
            expected = {frozenset((u, v)): set(given) for u, v, given in run["nonempty_sepsets"]}
            assert {frozenset(ends): set(s) for ends, s in result.separating_sets.items() if s} == expected, settings
