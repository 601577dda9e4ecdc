"""The budget: a run that it cuts short is marked, repeatable and says what to do, and a larger budget finishes."""

from itertools import product
from math import inf

import numpy as np
import pandas as pd
import pytest

import lwfcore
from lwfcore.errors import SettingError
from lwfcore.learning import ALGORITHMS, PC_ALGORITHMS, as_test, budget
from lwfcore.learning.pc_like import pattern as orientation


def one_factor(p, n=2000):
    rng = np.random.default_rng(0)
    return pd.DataFrame(rng.normal(size=(n, p)) + rng.normal(size=(n, 1))).add_prefix("x")


def sparse(p, seed=0):
    return lwfcore.sample_gaussian(lwfcore.random_chain_graph(p, 3, seed=seed), 500, seed=seed)


def stops(result):
    return " ".join(note for note in result.notes if note.startswith("The result is partial"))


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_partial_result_is_marked_and_repeatable_and_a_larger_budget_finishes(algorithm):
    test = as_test(one_factor({"ic": 7, "mblwf": 8, "asp": 5}.get(algorithm, 13)))
    cut = lwfcore.learn(test, algorithm=algorithm, budget=0.002)
    assert cut.partial and cut.to_dict()["partial"]
    assert "raise the budget" in stops(cut).lower()
    assert all(note in cut.warnings and note.remedies[0].arguments == {"budget": 0.02} for note in cut.partial_notes)
    assert cut.to_dict() == lwfcore.learn(test, algorithm=algorithm, budget=0.002, threads=3).to_dict()
    whole = lwfcore.learn(test, algorithm=algorithm)
    assert not whole.partial and not stops(whole)
    assert whole.to_dict() | {"budget": 1e300} == lwfcore.learn(test, algorithm=algorithm, budget=inf).to_dict()
    assert cut.start == "empty" or whole.pattern.pairs <= cut.pattern.pairs  # only a skeleton phase just removes edges


def test_the_advised_max_depth_gives_the_same_skeleton_and_no_warning():
    test = as_test(one_factor(40))
    cut = lwfcore.learn(test, algorithm="spc", budget=0.2)
    assert "Set max_depth to 2 " in stops(cut)
    accepted = lwfcore.learn(test, algorithm="spc", budget=0.2, max_depth=2)
    assert not accepted.partial
    assert accepted.pattern == cut.pattern


@pytest.mark.slow
@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", [*PC_ALGORITHMS, "lcd"])
def test_any_advised_max_depth_gives_the_graph_that_is_shown(algorithm):
    advised = 0
    for frame, seconds in product([sparse(25), one_factor(14, 300), one_factor(18)], np.geomspace(4e-3, 0.1, 12)):
        options = {"algorithm": algorithm, "alpha": 0.05, "budget": float(seconds)}
        cut = lwfcore.learn(frame, **options)
        remedies = [each for note in cut.partial_notes for each in note.remedies if "max_depth" in each.arguments]
        assert ("max_depth" in stops(cut)) == bool(remedies)
        for remedy in remedies:
            accepted, advised = lwfcore.learn(frame, **remedy.merge(options)), advised + 1
            assert (accepted.partial, accepted.pattern, accepted.ambiguous) == (False, cut.pattern, cut.ambiguous)
    assert bool(advised) == (algorithm in ("opc", "spc"))


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["paper", "matched"])
def test_stable_algorithms_ignore_the_order_wherever_the_budget_stops_them(rule, monkeypatch):
    monkeypatch.setattr(budget, "LEAST_KEPT_ROWS", 1)
    rng, seen = np.random.default_rng(0), set()
    for frame, seconds in product([sparse(25), one_factor(16, 300)], np.geomspace(1e-5, 0.1, 9)):
        options = {"alpha": 0.4, "budget": float(seconds), "complex_rule": rule}
        tables = [frame[rng.permutation(frame.columns)] for _ in range(3)]
        first, *others = (
            lwfcore.learn(table, **options).to_dict() | {"nodes": None, "order": None} for table in tables
        )
        assert others == [first, first]
        seen.update(first["notes"])
    for place in ("stopped before level", "complexes were not looked for", "the votes used separating sets"):
        assert any(place in note for note in seen)


def test_votes_that_would_not_fit_in_memory_leave_lines(monkeypatch):
    test = as_test(sparse(30))
    whole = lwfcore.learn(test, algorithm="spc")
    monkeypatch.setattr(budget, "LEAST_KEPT_ROWS", 1)
    monkeypatch.setattr(budget, "ROWS_PER_SECOND", 1)
    cut = lwfcore.learn(test, algorithm="spc")
    assert "would not fit in the memory" in stops(cut)
    assert whole.pattern.arrows and cut.pattern == whole.skeleton
    assert "its results would not fit" in stops(lwfcore.learn(test, algorithm="opc"))


@pytest.mark.parametrize("rule", ["paper", "matched"])
def test_a_search_for_complexes_that_outruns_the_budget_leaves_lines(rule, monkeypatch):
    oracle = lwfcore.Oracle(lwfcore.ChainGraph(arrows=["ac", "bd"], lines=["cd"]))
    monkeypatch.setattr(orientation, "STEP_SECONDS", 10)
    cut = lwfcore.learn(oracle, complex_rule=rule)
    assert "too many paths" in stops(cut)
    assert cut.pattern == oracle.graph.skeleton()
    assert list(cut.trace.polls()) == []
    assert lwfcore.learn(oracle, complex_rule=rule, budget=inf).pattern == oracle.graph


def test_a_run_that_cannot_test_each_pair_once_is_refused():
    with pytest.raises(SettingError, match="raise the budget or leave out some columns"):
        lwfcore.learn(sparse(30), budget=1e-9)


@pytest.mark.parametrize("method", ["iamb", "forward-bic"])
def test_lcd_without_the_budget_for_its_graph_searches_one_clique(method):
    test = as_test(sparse(30))
    cut = lwfcore.learn(test, algorithm="lcd", independence_graph=method, budget=2e-4)
    assert "as one clique" in stops(cut)
    assert cut.cliques == (test.names,)
    assert not lwfcore.learn(test, algorithm="lcd", independence_graph=method).partial


def test_lcd_without_the_budget_for_its_cliques_says_so():
    cut = lwfcore.learn(sparse(30), algorithm="lcd", budget=1e-3)
    assert "within each of LCD's cliques" in stops(cut)


def test_a_wide_dense_table_returns_its_skeleton():
    cut = lwfcore.learn(one_factor(300, 400), budget=0.1)
    assert "before level 1" in stops(cut) and "orienting so many edges" in stops(cut)
    assert len(cut.pattern.lines) == 300 * 299 // 2
    assert cut.largest == cut.pattern
