"""No dead ends: at its extremes, every page gives a result or a clear message."""

import pytest

from lwfcore import Graph, random_chain_graph
from lwfcore.classroom import editing
from lwfcore.classroom.examples import example
from lwfcore.io.scenarios import to_link
from lwfcore.scenario import MOST_NODES, Scenario
from tests.odd_graphs import ODD_GRAPH

SMALL = random_chain_graph(5, 2, seed=1)
OURS = "block-search"
EXTREMES = {
    "one node": lambda: Scenario.of(Graph("a")),
    "one discrete node": lambda: Scenario.of(Graph("a"), source="discrete", compared=("lcd", "stable-mpc")),
    "no edges": lambda: Scenario.of(Graph("abcd"), source="oracle", algorithm="stable-mpc"),
    "complete": lambda: Scenario.of(random_chain_graph(5, 4), source="scripted", compared=("cpc", "cpc")),
    "least n": lambda: Scenario.of(SMALL, n=4, compared=("opc", "lcd")),
    "least discrete n": lambda: Scenario.of(SMALL, n=4, source="discrete", algorithm="cpc"),
    "alpha near 0": lambda: Scenario.of(SMALL, alpha=1e-300, complex_rule="matched"),
    "alpha near 1": lambda: Scenario.of(SMALL, alpha=1 - 1e-12, max_depth=0),
    "block search, one node": lambda: Scenario.of(Graph("a"), algorithm=OURS, compared=(OURS, OURS)),
    "block search, least n": lambda: Scenario.of(SMALL, n=4, source="discrete", algorithm=OURS, compared=("opc", OURS)),
    "block search, no data": lambda: Scenario.of(SMALL, source="oracle", algorithm=OURS, compared=(OURS, "lcd")),
    "renamed": lambda: editing.rename_node(example("example-1"), "e", "*e* <b>"),
    "deleted": lambda: editing.delete_node(example("example-2"), "e"),
    "odd names": lambda: Scenario.of(ODD_GRAPH.skeleton().subgraph(ODD_GRAPH.nodes[:5])),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", EXTREMES)
def test_every_view_shows_a_result(session, name):
    scenario = EXTREMES[name]()
    session.open("Home", s=to_link(scenario))
    views = [("Build", view) for view in ("data", "structure", "separation")] + [("Step through", "")]
    views += [("Order dependence", view) for view in ("compare", "lockstep", "census", "find", "sweeps")]
    for title, view in views:
        session.open(title, view=view).finish("census").finish("sweep")
        assert session.said("error") == "", (title, view)
        assert scenario.describe() in session.said()
    assert session.kept["scenario"] == scenario


@pytest.mark.slow
def test_the_largest_graph(session):
    session.open("Build").set("number_input", "p: variables", MOST_NODES).click("Generate at random")
    for title, view in (("Build", "structure"), ("Step through", ""), ("Order dependence", "compare")):
        assert "300 variables" in session.open(title, view=view).said()
        assert not session.said("error")
    assert "Level 0 is shown as one step" in session.open("Step through").said()


def test_untestable_queries_are_explained(session):
    constant = Scenario.of(Graph("abcd"), source="discrete", n=4)
    assert "untestable" in session.open("Order dependence", s=to_link(constant)).said("warning")


@pytest.mark.slow
def test_a_run_over_the_budget_says_so(session):
    dense = Scenario.of(random_chain_graph(40, 2), source="scripted", fallback="dependent")
    assert "The result is partial" in session.open("Step through", s=to_link(dense)).said()
    assert "The result is partial" in session.open("Order dependence").said("warning")


@pytest.mark.parametrize("alpha", [0.0, 1.0, -3.0])
def test_a_refused_alpha_changes_nothing(session, alpha):
    session.open("Step through", example="long-complex").set("number_input", "α", alpha)
    assert "alpha must lie between 0 and 1" in session.said("error")
    assert session.widget("number_input", "α").value == session.kept["scenario"].alpha == 0.05


def test_an_impossible_random_graph_changes_nothing(session):
    session.open("Build").set("number_input", "N: expected edges at a node", 50.0).click("Generate at random")
    assert "from 0 to 7" in session.said("error")
    assert session.kept["scenario"] == example("example-1")


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"s": "junk"}, "damaged"),
        ({"s": "A" * 20_000}, "too long"),
        ({"example": "<b>"}, "must be one of"),
        ({"exercise": "²"}, "whole number"),
        ({"step": "-1"}, "whole number"),
    ],
    ids=lambda value: next(iter(value)),
)
def test_a_bad_link_gets_a_message_and_leaves_the_work_alone(session, parameters, message):
    session.open("Build", example="appendix-a").open("Step through", **parameters)
    assert message in session.said("error")
    assert session.kept["scenario"] == example("appendix-a")


@pytest.mark.slow
def test_a_search_that_finds_nothing_says_so(session):
    session.open("Order dependence", view="find", s=to_link(Scenario.of(Graph(lines=["ab"]))))
    session.set("button_group", "Where", True).click("Find me an example").finish("hunt")
    assert "None of 300 samples of 500 rows" in session.said("info")
    session.click("Try smaller samples, down to n = 25").finish("hunt")
    assert "None of the 300 samples" in session.said("warning")


@pytest.mark.slow
def test_a_bad_study_is_refused_and_the_text_stays(session):
    session.open("Study").set("text_input", "n: rows, one or more", "200, lots")
    assert "Give n as numbers" in session.said("error")
    assert session.widget("text_input", "n: rows, one or more").value == "200, lots"
    assert "variables" in session.set("number_input", "p: variables", 1).said("error")
    assert session.kept["design"].p == 50
