import base64
import json
import zlib
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lwfcore import Graph, Judgment, LwfError, random_chain_graph
from lwfcore.classroom.examples import EXAMPLES, example
from lwfcore.io.scenarios import from_json, from_link, to_json, to_link
from lwfcore.learning import learn_with
from lwfcore.scenario import Scenario
from tests.odd_graphs import ODD_GRAPH, SEEDED, texts
from tests.paths import DATA

SAVED = DATA / "formats" / "scenario-v1.json"
LATEST = DATA / "formats" / "scenario-v3.json"
FIELDS = json.loads(LATEST.read_text(encoding="utf-8"))
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | texts | st.sampled_from("abcde"), st.lists, max_leaves=6
)


def packed(content):
    return base64.urlsafe_b64encode(zlib.compress(content)).decode()


@pytest.mark.parametrize(
    "scenario",
    [
        *map(example, EXAMPLES),
        Scenario.of(Graph("a"), seed=np.int64(3)),
        Scenario.of(ODD_GRAPH.skeleton(), max_depth=1),
    ],
)
def test_a_scenario_survives_a_file_and_a_link(scenario):
    assert from_json(to_json(scenario)) == from_link(to_link(scenario)) == scenario
    assert from_json(to_json(scenario).encode("utf-16")) == scenario


def test_a_file_and_a_link_of_format_1_open_whole():
    scenario = from_json(SAVED.read_bytes())
    assert scenario == from_link((DATA / "formats" / "link-v1.txt").read_text().strip())
    migrated = json.loads(SAVED.read_text(encoding="utf-8")) | {"format_version": 3, "penalty": 1, "fdr": None}
    assert json.loads(to_json(scenario)) == migrated | {"streams": [FIELDS["streams"][0], np.__version__]}
    assert scenario.judgments == (Judgment("c", "d", (), False), Judgment("c", "d", ("e",), True))


def test_a_file_and_a_link_of_format_2_open_whole():
    scenario = from_json(saved := (DATA / "formats" / "scenario-v2.json").read_bytes())
    assert scenario == from_link((DATA / "formats" / "link-v2.txt").read_text().strip())
    assert json.loads(to_json(scenario)).items() >= (json.loads(saved) | {"format_version": 3}).items()
    assert (scenario.settings().algorithm, scenario.settings().penalty) == ("block-search", 2.5)
    assert (scenario.fdr, scenario.warning) == (None, "")


def test_a_file_and_a_link_of_format_3_open_whole():
    scenario = from_json(LATEST.read_bytes())
    assert scenario == from_link((DATA / "formats" / "link-v3.txt").read_text().strip())
    assert json.loads(to_json(scenario)) == FIELDS | {"streams": [FIELDS["streams"][0], np.__version__]}
    assert (scenario.settings().fdr, scenario.warning) == (0.1, "")


@pytest.mark.parametrize(
    ("source", "strength", "p"),
    [("gaussian", "strong", 0.23090023), ("gaussian", "paper", 0.00061308878), ("discrete", "strong", 0.51919839)],
)
def test_a_saved_seed_keeps_giving_the_same_sample(source, strength, p):
    scenario = replace(from_json(SAVED.read_bytes()), source=source, strength=strength)
    assert scenario.test().ask("a", "e", ["c"]).p == pytest.approx(p, rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format_version": 4}, "newer release"),
        ({"fdr": 5}, "fdr is a share between 0 and 1"),
        ({"streams": "1c6c4e7e"}, "'streams' is missing or has the wrong form"),
        ({"penalty": None}, "'penalty' is missing or has the wrong form"),
        ({"penalty": 0}, "penalty must be above 0"),
        ({"format": "other"}, "isn't a saved scenario"),
        ({"n": 10**9}, "n must be a whole number from 4"),
        ({"alpha": "0.05"}, "'alpha' is missing or has the wrong form"),
        ({"lines": [["a", "d"]], "arrows": [["a", "b"], ["b", "d"]]}, "partially directed cycle"),
        ({"orders": [["a"], ["a"]]}, "must list every variable"),
        ({"positions": []}, "one position"),
        ({"nodes": list(map(str, range(999)))}, "over the limit"),
        ({"title": "\ud800"}, "damaged"),
    ],
)
def test_a_damaged_file_is_refused_with_the_cause(changes, message):
    with pytest.raises(LwfError, match=message):
        from_json(json.dumps(FIELDS | changes))


@pytest.mark.parametrize(
    ("link", "message"),
    [
        (to_link(example("example-1"))[:-9], "cut short"),
        ("é!", "damaged"),
        ("A" * 9000, "too long"),
        (packed(b" " * 5_000_000), "too large"),
        (packed(b"[" * 100_000), "damaged"),
    ],
    ids=range(5),
)
def test_a_damaged_or_oversized_link_is_refused_with_the_cause(link, message):
    with pytest.raises(LwfError, match=message):
        from_link(link)


def test_a_scenario_too_large_for_a_link_still_saves():
    graph = random_chain_graph(200, 19)
    scenario = Scenario.of(graph, dict.fromkeys(graph.nodes, (0, 0)))
    with pytest.raises(LwfError, match="save it as a file"):
        to_link(scenario)
    assert from_json(to_json(scenario)) == scenario


@SEEDED
@given(texts)
def test_arbitrary_text_is_no_scenario(text):
    for read in (from_json, from_link, lambda text: from_link(packed(text.encode()))):
        with pytest.raises(LwfError, match=r"^This (file|link) "):
            read(text)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("key", FIELDS)
@SEEDED
@given(value=VALUES)
def test_any_value_in_any_field_gives_a_scenario_that_runs_or_a_message(key, value):
    try:
        scenario = from_json(json.dumps(FIELDS | {"algorithm": "stable-mpc", key: value}))
    except LwfError as error:
        assert str(error).startswith("This file ")
    else:
        assert isinstance(learn_with(scenario.test(), scenario.settings(), scenario.order).pattern, Graph)
