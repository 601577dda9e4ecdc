"""LCD as a whole: exact with the oracle, as good as R's lcd on samples, and obedient to every setting."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lwfcore
from lwfcore import ChainGraph, FisherZ, Judgment, Knowledge, Oracle, Scripted
from lwfcore.errors import SettingError
from lwfcore.graph import c_separated, measures, moral_graph, pattern
from lwfcore.learning import Settings, as_test, learn_all
from lwfcore.learning.lcd import local
from lwfcore.simulation import sample_discrete

METHODS = ["full-order", "iamb", "forward-bic"]
COMPLEX = ChainGraph(arrows=["ac", "bd", "de"], lines=["cd"])


def lcd(data, **options):
    return lwfcore.learn(data, algorithm="lcd", **options)


def sample(p, n, seed=0):
    return lwfcore.sample_gaussian(lwfcore.random_chain_graph(p, 3, seed=seed), n, seed=seed)


@pytest.mark.slow
@settings(derandomize=True, deadline=None, database=None, max_examples=120)
@given(st.data(), st.integers(1, 12), st.sampled_from(["auto", "iamb"]), st.sampled_from(["paper", "matched"]))
def test_the_oracle_gives_the_true_pattern_in_any_order(data, p, method, rule):
    degree = min(p - 1, data.draw(st.integers(1, 4)))
    graph = lwfcore.random_chain_graph(p, degree, seed=data.draw(st.integers(0, 10**6)))
    order = data.draw(st.permutations(graph.nodes))
    result = lcd(Oracle(graph), order=order, independence_graph=method, complex_rule=rule)
    assert result.pattern == pattern(graph)
    assert result.independence_graph == moral_graph(graph)
    assert len(result.separating_sets) + len(graph.pairs) == p * (p - 1) // 2
    for (u, v), found in result.separating_sets.items():
        assert c_separated(graph, u, v, found)
        assert result.separating_set(u, v) == result.separating_set(v, u) == found
    assert all(result.separating_set(u, v) is None for u, v in graph.pairs)


def test_an_edge_that_its_only_clique_fails_to_remove_goes_in_the_global_tests():
    # Within their clique only {b, c, d} separates a and e, and c is adjacent to neither; x and y lie outside it.
    graph = ChainGraph(arrows=["xa", "xb", "yd", "ye", "be", "da", "cb", "cd", "az", "bz", "cz", "dz", "ez"])
    result = lcd(Oracle(graph))
    assert [clique for clique in map(set, result.cliques) if {"a", "e"} <= clique] == [set("abcdez")]
    assert result.pattern == pattern(graph)
    assert {"x", "y"} & set(result.separating_set("a", "e"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "figures"),
    [
        (200, {0.05: (0.75, 0.91, 47.9), 0.005: (0.65, 0.94, 54.9)}),
        (2000, {0.05: (0.89, 0.91, 26.6), 0.005: (0.88, 0.96, 19.5)}),
    ],
)
def test_a_study_is_within_three_standard_errors_of_r_lcd_or_better(n, figures):
    graphs = [lwfcore.random_chain_graph(50, 3, seed=seed) for seed in range(100)]
    tests = [as_test(lwfcore.sample_gaussian(graph, n, "paper", seed=1000 + seed)) for seed, graph in enumerate(graphs)]
    for alpha, (tpr, tdr, shd) in figures.items():
        results = [lcd(test, alpha=alpha, independence_graph="full-order") for test in tests]
        mean = pd.DataFrame(measures(r.pattern, graph) for r, graph in zip(results, graphs, strict=True)).mean()
        assert mean.tpr >= tpr - 3 * 0.02
        assert mean.tdr >= tdr - 3 * 0.02
        assert mean.shd <= shd + 3 * 2


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("test", ["fisher-z", "spearman", "mixed", "g-square"])
def test_every_test_works_with_every_independence_graph(test, method):
    truth = ChainGraph(arrows=["ac", "bc", "cd"])
    frame = (sample_discrete if test == "g-square" else lwfcore.sample_gaussian)(truth, 5000, seed=1)
    result = lcd(frame, test=test, independence_graph=method, alpha=0.001)
    assert result.pattern == pattern(truth)
    assert json.loads(json.dumps(result.to_dict()))["independence_graph"] == method


@pytest.mark.parametrize(
    ("data", "method"),
    [
        (Oracle(COMPLEX), "full-order"),
        (sample(20, 60), "full-order"),
        (sample(20, 59), "forward-bic"),
        (sample_discrete(COMPLEX, 500), "iamb"),
    ],
)
def test_auto_says_which_graph_it_took(data, method):
    result = lcd(data)
    assert result.to_dict()["independence_graph"] == method
    assert f"({method}), because" in result.notes[-1]


def test_scripted_judgments_without_an_oracle_give_what_opc_gives():
    test = Scripted("abcde", [Judgment("a", "d", ("b", "c")), Judgment("b", "c")])
    result = lcd(test)
    assert result.cliques == (tuple("abcde"),)
    assert result.pattern == lwfcore.learn(test, algorithm="opc").pattern


@pytest.mark.parametrize("frame", [sample(12, 10), sample(11, 100).assign(total=lambda f: f.x1 + f.x2)])
def test_untestable_full_order_pairs_stay_joined_and_are_counted(frame):
    test = FisherZ(frame.corr(), len(frame), frame.columns)
    result = lcd(test, independence_graph="full-order")
    assert "66 pairs that could not be tested" in result.notes[-1]
    assert result.pattern == lwfcore.learn(test, algorithm="opc").pattern


@pytest.mark.parametrize("seed", range(12))
def test_true_knowledge_keeps_the_oracle_exact(seed):
    graph = lwfcore.random_chain_graph(9, 3, seed=seed)
    gaps = sorted(lcd(Oracle(graph)).separating_sets)
    known = Knowledge(required_edges=sorted(graph.pairs)[::3], forbidden_edges=gaps[::2])
    assert lcd(Oracle(graph), knowledge=known).pattern == pattern(graph)


def test_false_knowledge_is_obeyed():
    known = Knowledge(required_arrows=["ea"], forbidden_edges=["cd"], forbidden_arrows=["bd"])
    result = lcd(Oracle(COMPLEX), knowledge=known)
    assert known.violations(result.h_star) == []


@pytest.mark.parametrize("depth", [0, 1, 2])
def test_max_depth_bounds_the_sets_that_tests_find(depth):
    result = lcd(sample(25, 2000), max_depth=depth)
    shared = [
        found for (u, v), found in result.separating_sets.items() if any(u in c and v in c for c in result.cliques)
    ]
    assert max(map(len, shared)) == depth
    assert not result.partial


def test_it_runs_beside_other_algorithms_and_under_several_orders():
    test = as_test(sample(15, 200))
    orders, algorithms = [test.names, test.names[::-1]], ["spc", "lcd", "opc"]
    for algorithm, results in zip(algorithms, learn_all(test, algorithms, orders, Settings()), strict=True):
        for order, result in zip(orders, results, strict=True):
            assert result.to_dict() == lwfcore.learn(test, algorithm=algorithm, order=order).to_dict()
            assert result.order == order


@pytest.mark.parametrize("seed", range(4))
def test_grouping_the_cliques_changes_nothing(seed, monkeypatch):
    test, order = as_test(sample(30, 300, seed)), np.random.default_rng(seed).permutation(30)
    together = lcd(test, order=[test.names[place] for place in order])
    monkeypatch.setattr(local, "COPIES", 1)
    apart = lcd(test, order=together.order)
    assert (apart.to_dict(), apart.separating_sets) == (together.to_dict(), together.separating_sets)


def test_bad_requests_are_refused():
    with pytest.raises(SettingError, match="independence graph must be one of"):
        lcd(Oracle(COMPLEX), independence_graph="lasso")
    with pytest.raises(SettingError, match="BIC needs data"):
        lcd(Oracle(COMPLEX), independence_graph="forward-bic")
