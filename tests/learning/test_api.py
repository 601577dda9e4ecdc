import json

import numpy as np
import pandas as pd
import pytest

from lwfcore import FisherZ, Graph, LwfError, fit, learn, load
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
        ({"order": {"rain", "sun", "crop", "price"}}, "list of names"),
        ({"order": 5}, "list of names"),
        ({"order": ["rain", "rain", "crop", "price"]}, "rain more than once, and lacks sun"),
        ({"order": ["two\nlines"]}, "names two lines"),
        ({"majority": 50}, "low then high"),
        ({"majority": ("30", "60")}, "low then high"),
        ({"knowledge": {"blocks": []}}, "lwfcore.Knowledge"),
        ({"max_depth": True}, "max_depth"),
        ({"algorithm": np.array(["opc", "spc"])}, "must be one of"),
    ],
)
def test_a_bad_setting_is_refused_by_name(options, message):
    with pytest.raises(LwfError, match=message):
        learn(CLEAN, **options)


def test_other_data_is_refused():
    with pytest.raises(LwfError, match="not a list"):
        learn(CLEAN.to_numpy().tolist())


def test_an_order_may_name_a_column_that_is_left_out():
    result = learn(CLEAN.assign(year=2024), order=["year", "price", "crop", "sun", "rain"])
    assert result.order == ("price", "crop", "sun", "rain")


def test_an_order_may_name_a_renamed_column_that_is_left_out():
    twice = pd.concat([CLEAN, CLEAN["rain"]], axis=1)
    assert learn(twice, order=["rain_2", "price", "crop", "sun", "rain"]).order == ("price", "crop", "sun", "rain")


@pytest.mark.parametrize("labels", [pd.RangeIndex(4), pd.MultiIndex.from_product([["x", "y"], [1, 2]])])
def test_an_order_may_be_given_in_the_frames_own_labels(labels):
    result = learn(CLEAN.set_axis(labels, axis=1), order=reversed(labels))
    assert result.order == result.nodes[::-1]


@pytest.mark.parametrize("options", [{"columns": {"rain": "ignore"}}, {"missing": "test-wise"}])
def test_options_for_a_table_are_not_ignored_with_a_test(options):
    with pytest.raises(LwfError, match="give them to lwfcore"):
        learn(load(DATA / "messy" / "clean.csv"), **options)


@pytest.mark.parametrize("data", [CLEAN, load(DATA / "messy" / "clean.csv")], ids=["frame", "test"])
def test_a_misspelt_keyword_is_named_with_the_right_one(data):
    with pytest.raises(LwfError, match="no option alhpa; did you mean alpha"):
        learn(data, alhpa=0.01)
    with pytest.raises(LwfError, match="no option budjet; did you mean budget"):
        fit(Graph(lines=[("rain", "sun")]), data, budjet=1)


def test_fit_loses_no_row_to_gaps_in_a_column_that_the_graph_lacks(tmp_path):
    graph, gapped = Graph(arrows=[("rain", "crop"), ("sun", "crop")]), CLEAN.assign(price=CLEAN.price[80:])
    model = fit(graph, gapped)
    assert (model.n, model.bic) == (200, pytest.approx(fit(graph, CLEAN).bic))
    assert fit(graph, gapped.assign(sun=CLEAN.sun[3:])).notes == ("Missing values in sun cost 3 rows of 200.",)
    gapped.to_csv(tmp_path / "gaps.csv", index=False)
    assert fit(graph, load(tmp_path / "gaps.csv", missing="test-wise")).n == 200
    assert "Rows were dropped for gaps in price, which the graph lacks" in repr(fit(graph, load(tmp_path / "gaps.csv")))


def test_fit_takes_the_budget_that_it_asks_for():
    cycle = Graph(lines=[("rain", "sun"), ("sun", "price"), ("price", "crop"), ("crop", "rain")])
    with pytest.raises(LwfError, match="raise the budget"):
        fit(cycle, CLEAN, budget=1e-9)
    assert fit(cycle, CLEAN, budget=1).df == 2


def test_every_note_is_a_finding():
    assert [note.kind for note in learn(CLEAN).notes] == ["test"]


def test_load_names_what_it_cannot_use():
    with pytest.raises(LwfError, match="no option sep; the options are test, encoding, separator"):
        load(DATA / "messy" / "clean.csv", sep=",")
    with pytest.raises(LwfError, match="Can't open"):
        load("a\0b")


@pytest.mark.parametrize("size", [2, 3, 4])
def test_a_correlation_matrix_is_refused_with_the_way_to_give_it(size):
    with pytest.raises(LwfError, match=r"FisherZ\(matrix, n, names\)"):
        learn(CLEAN.iloc[:, :size].corr())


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
