from collections import Counter
from dataclasses import replace

import pytest

from lwfcore import FisherZ, Graph, LwfError, learn, random_chain_graph, sample_gaussian
from lwfcore.analysis.order import GOALS, census, census_steps, compare, find_example, sweep_alpha, sweep_n
from lwfcore.classroom.examples import example
from lwfcore.learning import PC_ALGORITHMS, Settings, learn_with
from lwfcore.scenario import Scenario

FRAME = sample_gaussian(random_chain_graph(15, 4, seed=2), 50, seed=2)


def test_example_1():
    found = census(example("example-1").test())
    assert (found.done, found.sampled) == (120, False)
    assert [(o.count, ("a", "e") in o.graph.pairs) for o in found.outcomes("opc", skeletons=True)] == [
        (80, True),
        (40, False),
    ]
    assert [(o.count, ("a", "e") in o.graph.pairs) for o in found.outcomes("spc", skeletons=True)] == [(120, False)]
    assert found.unstable_edges("opc") == [("a", "e")]
    assert (found.edge_table("opc").iloc[0] != "").sum() == 80


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(("rule", "counts"), [("paper", [(120, 4)]), ("matched", [(90, 2), (30, 4)])])
def test_example_2(rule, counts):
    found = census(example("example-2").test(), PC_ALGORITHMS, Settings(complex_rule=rule))
    assert [(outcome.count, len(outcome.graph.arrows)) for outcome in found.outcomes("opc")] == counts
    assert found.table().loc["stable MPC"].tolist() == found.table().loc["stable CPC"].tolist() == [1, 1]


@pytest.mark.slow
def test_a_sample_is_seeded_says_so_and_equals_separate_runs():
    algorithms = (*PC_ALGORITHMS, "lcd")
    found = census(FRAME, algorithms, Settings(alpha=0.2), orderings=14, seed=3)
    assert found.sampled
    assert len(set(found.orders)) == 14
    assert found.orders == census(FRAME, orderings=14, seed=3).orders != census(FRAME, orderings=14, seed=4).orders
    for algorithm in algorithms:
        alone = (learn(FRAME, algorithm=algorithm, alpha=0.2, order=order).pattern for order in found.orders)
        assert found.patterns[algorithm] == tuple(alone)
    assert (found.table() > 1).loc[["OPC", "SPC", "stable MPC"]].to_numpy().tolist() == [[1, 1], [0, 1], [0, 0]]


def test_each_test_is_computed_once_for_all_orderings():
    asked = Counter()

    class Counting(FisherZ):
        def evidence(self, *_):
            raise AssertionError("A census must ask through its memory.")

        def evidence_of_rows(self, u, v, given):
            asked.update((frozenset((a, b)), frozenset(s)) for a, b, s in zip(u, v, given.tolist(), strict=True))
            return super().evidence_of_rows(u, v, given)

    steps = list(census_steps(Counting(FRAME.corr(), len(FRAME), FRAME.columns), PC_ALGORITHMS, orderings=25))
    assert [step.done for step in steps] == [10, 25]
    assert len(asked) > 1000
    assert set(asked.values()) == {1}


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("goal", GOALS)
def test_a_found_example_shows_what_was_asked_for(goal, seed):
    scenario = find_example(goal, seed=seed).found
    comparison = compare(*(learn_with(scenario.test(), scenario.settings(), order) for order in scenario.orders))
    assert len(scenario.nodes) == 6
    if goal == "skeleton":
        assert scenario.algorithm == "opc"
        assert comparison.edges
    else:
        assert scenario.algorithm == "spc"
        assert comparison.arrows
        assert not comparison.edges


def test_the_search_is_bounded_and_says_when_it_finds_none():
    hunt = find_example("skeleton", base=Scenario.of(Graph(lines=["ab"])), tries=5)
    assert (hunt.done, hunt.total, hunt.found) == (5, 5, None)


def test_in_the_high_dimensional_case_the_effect_is_large():
    scenario = example("high-dimensional")
    assert scenario.n < 100 <= len(scenario.nodes)
    *_, sweep = sweep_alpha(scenario.test(), truth=scenario.graph, alphas=(0.05,), orderings=10)
    opc, spc = sweep.rows
    assert opc["unstable edges"] >= 10
    assert spc["unstable edges"] == 0 < spc["unstable pairs"]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: census(FRAME, orderings=2.5), "whole number"),
        (lambda: census(FRAME, "opc", orderings=2).outcomes("cpc"), "must be one of opc, not 'cpc'"),
        (lambda: find_example(tries=-1), "tries"),
    ],
)
def test_bad_requests_are_refused(ask, message):
    with pytest.raises(LwfError, match=message):
        ask()


def test_more_rows_make_fewer_errors():
    scenario = replace(example("high-dimensional"), alpha=0.005)
    steps = list(sweep_n(scenario, ["spc"], sizes=(25, 2000), orderings=2))
    frame = steps[-1].to_frame().set_index("n")
    assert [(step.done, step.total) for step in steps] == [(1, 2), (2, 2)]
    assert frame.loc[2000, "SHD"] < frame.loc[25, "SHD"] / 2
    assert frame.loc[2000, "TPR"] > 0.85
