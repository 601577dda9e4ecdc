from itertools import combinations
from random import Random

import pytest

from lwfcore import ALGORITHMS, ChainGraph, Knowledge, Oracle, learn, random_chain_graph, sample_gaussian
from lwfcore.errors import KnowledgeError
from lwfcore.graph import nearest_chain_graph, pattern

TAKE_IT = [name for name in ALGORITHMS if name != "ckes"]  # which refuses knowledge


def size_for(algorithm):
    return 5 if algorithm == "asp" else 7


def knowledge_of(graph, rng):
    """Some true facts about a graph, of every kind."""

    def some(items, share=0.2):
        return [item for item in sorted(items) if rng.random() < share]

    cut = rng.randrange(len(graph.chain) + 1)
    halves = [[name for component in half for name in component] for half in (graph.chain[:cut], graph.chain[cut:])]
    pairs, fine = set(combinations(sorted(graph.nodes), 2)), rng.random() < 0.5
    return Knowledge(
        blocks=[some(block, 0.5) for block in (graph.chain if fine else halves)],
        arrows_within_blocks=not fine,
        required_edges=some(graph.pairs),
        required_arrows=some(graph.arrows),
        required_lines=some(graph.lines),
        forbidden_edges=some(pairs - graph.pairs),
        forbidden_arrows=some((pairs | {ends[::-1] for ends in pairs}) - graph.arrows),
    )


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("algorithm", [name for name in TAKE_IT if not ALGORITHMS[name].needs_data])
@pytest.mark.parametrize("rule", ["paper", "matched"])
def test_true_knowledge_and_the_oracle_give_the_true_pattern(algorithm, rule):
    for seed in range(12):
        truth, rng = random_chain_graph(size_for(algorithm), 2.5, seed=seed), Random(seed)
        knowledge, order = knowledge_of(truth, rng), rng.sample(truth.nodes, len(truth.nodes))
        result = learn(Oracle(truth), algorithm=algorithm, complex_rule=rule, knowledge=knowledge, order=order)
        assert result.pattern == pattern(truth), seed
        found = nearest_chain_graph(result.pattern, knowledge)
        assert found.changed == ()
        assert knowledge.violations(found.graph) == []


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", TAKE_IT)
def test_even_false_knowledge_is_obeyed(algorithm):
    for seed in range(5):
        data = sample_gaussian(random_chain_graph(size_for(algorithm), 2, seed=seed), 300, seed=seed)
        knowledge = knowledge_of(random_chain_graph(size_for(algorithm), 2, seed=100 + seed), Random(seed))
        result = learn(data, algorithm=algorithm, knowledge=knowledge)
        assert knowledge.violations(result.h_star) == []
        found = nearest_chain_graph(result.pattern, knowledge)
        assert knowledge.violations(found.graph) == []
        assert found.graph.pairs == result.pattern.pairs
        assert knowledge.required <= set(found.known) <= found.graph.pairs


@pytest.mark.parametrize("algorithm", [name for name in TAKE_IT if not ALGORITHMS[name].needs_data])
def test_no_edge_differs_from_no_arrow_this_way(algorithm):
    oracle = Oracle(ChainGraph(arrows=["ab", "cb"]))

    def edge(**known):
        return learn(oracle, algorithm=algorithm, knowledge=Knowledge(**known)).pattern.edge("a", "b")

    assert edge(forbidden_edges=["ab"]) is None
    assert edge(forbidden_arrows=["ab"]) == "-"
    assert edge(forbidden_arrows=["ba"]) == "->"
    assert edge(forbidden_arrows=["ab"], blocks=[["a"], ["b"]]) is None


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_unknown_names_are_refused(algorithm):
    with pytest.raises(KnowledgeError, match="names z"):
        learn(Oracle(ChainGraph(arrows=["ab"])), algorithm=algorithm, knowledge=Knowledge(required_edges=["az"]))
