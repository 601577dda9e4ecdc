import json

import numpy as np
import pandas as pd
import pytest

from lwfcore import FisherZ, Graph, LwfError, learn
from lwfcore.classroom.examples import published_matrix
from lwfcore.io.graphs import read_graph
from tests.paths import DATA

CLEAN = pd.read_csv(DATA / "messy" / "clean.csv")


def test_the_saved_result_of_format_1_is_still_what_learn_gives():
    saved = DATA / "formats" / "result-v1.json"
    result = learn(CLEAN)
    assert (
        json.loads(json.dumps(result.to_dict())).items()
        >= (json.loads(saved.read_text()) | {"notes": list(result.notes)}).items()
    )
    assert read_graph(saved.read_bytes()) == Graph(
        arrows=[("rain", "crop"), ("sun", "crop")], lines=[("crop", "price")]
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "pc"}, "must be one of opc, spc"),
        ({"alpha": 0}, "between 0 and 1"),
        ({"alpha": float("nan")}, "between 0 and 1"),
        ({"alpha": "0.05"}, "between 0 and 1"),
        ({"complex_rule": "mine"}, "paper, matched"),
        ({"test": "t"}, "fisher-z"),
        ({"max_depth": -1}, "max_depth"),
        ({"majority": (70, 30)}, "low then high"),
        ({"order": ["rain", "sun", "crop"]}, "lacks price"),
        ({"order": ["rain", "sun", "crop", "price", "snow"]}, "names snow"),
        ({"order": ["rain", "sun", "crop", "price", "sun"]}, "sun more than once"),
        ({"order": "rain,sun,crop,price"}, "list of names"),
    ],
)
def test_a_bad_setting_is_refused_by_name(options, message):
    with pytest.raises(LwfError, match=message):
        learn(CLEAN, **options)


def test_other_data_is_refused():
    with pytest.raises(LwfError, match="not a ndarray"):
        learn(CLEAN.to_numpy())


def test_an_order_may_name_a_column_that_is_left_out():
    result = learn(CLEAN.assign(year=2024), order=["year", "price", "crop", "sun", "rain"])
    assert result.order == ("price", "crop", "sun", "rain")


def test_units_and_offsets_change_nothing():
    assert learn(CLEAN * [1e-9, -1e12, 3, 1] + [0, 0, 1e8, -5]).pattern == learn(CLEAN).pattern


def test_an_untestable_query_keeps_the_edge_and_is_counted():
    test = FisherZ(np.full((3, 3), 0.999) + 0.001 * np.eye(3), 4, "abc")
    result = learn(test, algorithm="spc")
    assert len(result.pattern.pairs) == 3
    assert result.untestable == 6
    assert any(note.startswith("6 of the queries were untestable") for note in result.notes)


@pytest.mark.parametrize(
    ("key", "lines"),
    [
        (
            "marks",
            "mechanics-vectors mechanics-algebra vectors-algebra "
            "algebra-analysis algebra-statistics analysis-statistics",
        ),
        (
            "anxiety",
            "anxiety_state-anger_state anxiety_state-anxiety_trait anger_state-anger_trait anxiety_trait-anger_trait",
        ),
    ],
)
def test_the_published_matrices_give_the_published_graphs(key, lines):
    published = published_matrix(key)
    result = learn(FisherZ(published.matrix, published.n, published.matrix.columns))
    assert result.pattern == Graph(lines=[line.replace("_", " ").split("-") for line in lines.split()])
