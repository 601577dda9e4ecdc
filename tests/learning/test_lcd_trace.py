"""LCD's trace plays to its result, and explains where two of its runs part."""

from collections import Counter

import numpy as np
import pytest

import lwfcore
from lwfcore.analysis.order import compare, explain
from lwfcore.learning.lcd import local
from lwfcore.player import film
from tests.analysis.test_explanation import records_of
from tests.player.test_film import check_it_plays_to_the_result, graphs_after_each_section


def sample(seed):
    return lwfcore.sample_gaussian(lwfcore.random_chain_graph(12, 4, seed=seed), 80, seed=seed)


@pytest.mark.slow_after(4)
@pytest.mark.parametrize("method", ["full-order", "iamb", "forward-bic"])
@pytest.mark.parametrize("seed", range(4))
def test_each_phase_ends_on_what_the_run_had_then(method, seed, monkeypatch):
    monkeypatch.setattr(local, "COPIES", [500, 9][seed % 2])
    result = lwfcore.learn(sample(seed), algorithm="lcd", independence_graph=method, alpha=0.2)
    check_it_plays_to_the_result(result, run := film(result))
    graphs = graphs_after_each_section(run)
    assert graphs["graph"] == result.independence_graph
    assert graphs["tree"].pairs == {(u, v) for clique in result.cliques for u in clique for v in clique if u < v}
    first = {}
    for test in result.trace.skeleton_tests():
        assert test.answer.independent == (test.answer.p >= 0.2)
        assert not test.clique or {test.u, test.v, *test.adjacency} <= set(test.clique)
        if test.answer.independent:
            first.setdefault((test.u, test.v) if test.u < test.v else (test.v, test.u), test.given)
    assert first == {ends: given for ends, given in result.separating_sets.items() if ends in graphs["tree"].pairs}
    assert sum(result.tests_per_level) == len(list(result.trace.skeleton_tests()))


@pytest.mark.parametrize("algorithm", ["lcd", "spc"])
def test_knowledge_is_played_too(algorithm):
    frame = sample(0)
    pairs = lwfcore.learn(frame, algorithm="lcd").pattern.pairs
    absent = next((u, v) for u in frame for v in frame if u < v and (u, v) not in pairs)
    known = lwfcore.Knowledge(forbidden_edges=sorted(pairs)[:2], required_edges=[absent])
    result = lwfcore.learn(frame, algorithm=algorithm, knowledge=known)
    check_it_plays_to_the_result(result, film(result))


@pytest.mark.slow
@pytest.mark.slow_after(1)
@pytest.mark.parametrize("other", ["lcd", "opc", "spc", "stable-mpc"])
def test_every_difference_from_lcd_is_explained_by_true_facts(other):
    kinds = Counter()
    for seed in range(12):
        frame, rng = sample(seed), np.random.default_rng(seed)
        runs = [
            lwfcore.learn(frame, algorithm=a, order=rng.permutation(list(frame)), alpha=0.2) for a in ("lcd", other)
        ]
        records, films = [records_of(run) | set(run.trace) for run in runs], [film(run) for run in runs]
        comparison = compare(*runs)
        for ends in comparison.pairs + comparison.separating_sets:
            *before, cause = facts = explain(*runs, *ends).facts
            for fact in (fact for fact in facts if fact.record is not None):
                assert fact.record in records[fact.run]
                assert films[fact.run].find(fact.record) is not None
            if "never tried" in cause.sentence:
                lost = before[-1].record
                assert "so " in cause.sentence  # it gives a reason
                made = runs[cause.run].trace.skeleton_tests(lost.level)
                assert not any((t.u, t.v, t.given) == (lost.u, lost.v, lost.given) for t in made)
            kinds["clique" in cause.sentence] += 1
    assert kinds[True] >= 3
