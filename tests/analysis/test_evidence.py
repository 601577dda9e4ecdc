from itertools import combinations
from random import Random

import numpy as np
import pytest

from lwfcore import ChainGraph, FisherZ, Knowledge, Oracle, learn, random_chain_graph, sample_gaussian
from lwfcore.analysis import evidence
from lwfcore.analysis.evidence import edge_evidence
from lwfcore.errors import SettingError
from lwfcore.simulation import sample_discrete


def one_factor(p, n):
    return FisherZ(0.5 + 0.5 * np.eye(p), n, [f"v{i}" for i in range(p)])


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", ["opc", "spc"])
@pytest.mark.parametrize("seed", range(6))
def test_the_weakest_test_is_the_weakest_in_the_trace(algorithm, seed, monkeypatch):
    monkeypatch.setattr(evidence, "BATCH", 3)
    data = (sample_gaussian if seed else sample_discrete)(random_chain_graph(10, 4, seed=seed), 400, seed=seed)
    order = Random(seed).sample(list(data), 10)
    result = learn(data, algorithm=algorithm, order=order, alpha=0.2, max_depth=1 if seed == 5 else None)
    made = {}
    for step in result.trace.skeleton_tests():
        made.setdefault(frozenset((step.u, step.v)), {})[step.given] = step.answer
    for u, v in combinations(result.nodes, 2):
        found, answers = edge_evidence(result, u, v), made[frozenset((u, v))]
        assert found.adjacent == (result.pattern.edge(u, v) is not None) == (not found.answer.independent)
        assert found.answer.strength == pytest.approx(min(a.strength for a in answers.values() if a.p is not None))
        assert found.given in answers
        assert found.given == edge_evidence(result, v, u).given
        assert found.tests == (len(answers) if found.adjacent else 1)


def test_lcd_reads_the_final_adjacency_sets():
    result = learn(sample_gaussian(random_chain_graph(12, 3, seed=1), 500), algorithm="lcd")
    for u, v in combinations(result.nodes, 2):
        found = edge_evidence(result, u, v)
        if found.adjacent:
            sides = [sorted(result.pattern.adjacent[end] - {u, v}) for end in (u, v)]
            sets = {given for side in sides for size in range(len(side) + 1) for given in combinations(side, size)}
            assert found.tests == len(sets)
            assert found.answer.strength == pytest.approx(min(result.test.ask(u, v, s).strength for s in sets))
        else:
            assert found.given == result.separating_set(u, v)
            assert ("junction tree" in found.sentence) == (not found.answer.independent)


def test_sentences():
    matrix = [[1, 0.5, 0.3], [0.5, 1, 0.5], [0.3, 0.5, 1]]
    assert edge_evidence(learn(FisherZ(matrix, 100, "abc")), "a", "b").sentence == (
        "For the edge between a and b, the weakest of its 2 tests is that of a ⊥ b | {c} (p = 9.4e-06)."
    )
    assert "(p < 1" in edge_evidence(learn(FisherZ(matrix, 10**6, "abc")), "a", "b").sentence
    result = learn(Oracle(ChainGraph(arrows=["ab", "bc"])))
    assert "no set separates them in 2 tests" in edge_evidence(result, "a", "b").sentence
    assert edge_evidence(result, "a", "c").sentence.endswith("a ⊥ c | {b} finds them independent.")


def test_knowledge_says_so():
    result = learn(
        Oracle(ChainGraph(arrows=["ab", "bc"])), knowledge=Knowledge(required_edges=["ac"], forbidden_edges=["ab"])
    )
    for ends, adjacent in (("ca", True), ("ba", False)):
        found = edge_evidence(result, *ends)
        assert (found.adjacent, found.basis, found.given, found.tests) == (adjacent, "knowledge", None, 0)
        assert "knowledge" in found.sentence


def test_untestable_queries_say_so():
    copies = edge_evidence(learn(FisherZ(np.ones((3, 3)), 100, "abc")), "a", "b")
    assert (copies.tests, copies.untestable, copies.given) == (2, 1, ())
    few_rows = edge_evidence(learn(one_factor(5, 5), alpha=0.9), "v0", "v1")
    assert (few_rows.tests, few_rows.untestable) == (8, 4)
    assert "4 of the tests could not be answered" in few_rows.sentence
    nothing = edge_evidence(learn(FisherZ([[1, np.nan], [np.nan, 1]], 100, "ab")), "a", "b")
    assert (nothing.adjacent, nothing.basis, nothing.answer) == (True, "untestable", None)
    assert "stays only because its one test could not be answered" in nothing.sentence


def test_a_partial_run_says_so(monkeypatch):
    result = learn(one_factor(40, 10**6), algorithm="spc", budget=0.05)
    found = edge_evidence(result, "v0", "v1")
    assert "budget ended the search" in found.sentence
    assert len(found.given) == len(result.tests_per_level) - 1
    monkeypatch.setattr(evidence, "MOST_SECONDS", 1e-4)
    assert "too many to look through" in edge_evidence(result, "v0", "v1").sentence


@pytest.mark.parametrize(
    ("u", "v", "words"), [("v0", "z", "named z"), ("v0", "v0", "two different"), (1, [], "named 1")]
)
def test_bad_pairs(u, v, words):
    with pytest.raises(SettingError, match=words):
        edge_evidence(learn(one_factor(3, 100)), u, v)
