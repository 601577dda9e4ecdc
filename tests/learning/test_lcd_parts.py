"""LCD's independence graphs and junction tree, against networkx and slow, plain versions."""

from itertools import combinations
from math import inf, log

import networkx as nx
import numpy as np
import pytest

import lwfcore
from lwfcore.learning import Settings, as_test
from lwfcore.learning.budget import Budget
from lwfcore.learning.lcd.blankets import iamb
from lwfcore.learning.lcd.forward import forward_bic
from lwfcore.learning.lcd.independence_graph import estimate_graph
from lwfcore.learning.lcd.tree import junction_tree


def sampled(seed, p=8, n=60):
    return as_test(lwfcore.sample_gaussian(lwfcore.random_chain_graph(p, 3, seed=seed), n, seed=seed))


def edges(matrix):
    return set(map(frozenset, np.argwhere(matrix).tolist()))


@pytest.mark.parametrize("seed", range(25))
def test_the_tree_holds_the_cliques_of_a_triangulation_and_its_separators_separate(seed):
    rng = np.random.default_rng(seed)
    p = int(rng.integers(1, 18))
    graph = nx.gnp_random_graph(p, rng.uniform(0.05, 0.5), seed=seed)
    tree = junction_tree(nx.to_numpy_array(graph, dtype=bool), rng.permutation(p))
    filled = nx.from_numpy_array(tree.together)
    assert nx.is_chordal(filled)
    assert all(filled.has_edge(*edge) for edge in graph.edges)
    assert sorted(sorted(clique.tolist()) for clique in tree.cliques) == sorted(map(sorted, nx.find_cliques(filled)))
    for u, v in nx.non_edges(filled):
        separator = tree.separators[tree.cut_between(u, v)].tolist()
        assert not nx.has_path(nx.restricted_view(filled, separator, []), u, v)
    assert (junction_tree(tree.together, rng.permutation(p)).together == tree.together).all()


@pytest.mark.parametrize("seed", range(4))
def test_full_order_equals_asking_each_pair(seed):
    test = sampled(seed)
    answers = {(u, v): test.ask(u, v, set(test.names) - {u, v}) for u, v in combinations(test.names, 2)}
    expected = {frozenset(map(test.index.get, ends)) for ends, answer in answers.items() if not answer.independent}
    assert edges(estimate_graph(test, Settings(independence_graph="full-order"), Budget(inf)).graph) == expected


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("seed", range(6))
def test_iamb_equals_one_node_at_a_time(seed):
    test, expected = sampled(seed), set()
    for u in test.names:
        blanket = set()
        while outside := [(test.ask(u, v, blanket).p, v) for v in set(test.names) - blanket - {u}]:
            if min(outside)[0] >= 0.05:
                break
            blanket.add(min(outside)[1])
        while blanket and (weakest := max((test.ask(u, v, blanket - {v}).p, v) for v in blanket))[0] >= 0.05:
            blanket.remove(weakest[1])
        expected |= {frozenset((test.index[u], test.index[v])) for v in blanket}
    assert edges(iamb(test, 0.05, Budget(inf))[0]) == expected


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(6))
def test_forward_selection_equals_scoring_every_triangulated_graph_one_edge_away(seed):
    test = sampled(seed)

    def log_det(nodes):
        return np.linalg.slogdet(test.correlation[np.ix_(nodes, nodes)])[1] if nodes else 0.0

    def bic(graph):
        tree = nx.junction_tree(graph)
        signs = {"clique": lambda _: 1, "sepset": lambda nodes: 1 - tree.degree(nodes)}
        fit = sum(signs[kind](nodes) * log_det(nodes) for nodes, kind in tree.nodes(data="type"))
        return test.n * fit + log(test.n) * len(graph.edges)

    graph = nx.empty_graph(len(test.names))
    while True:
        larger = [nx.compose(graph, nx.Graph([edge])) for edge in nx.non_edges(graph)]
        best = min([graph, *filter(nx.is_chordal, larger)], key=bic)
        if best is graph:
            break
        graph = best
    assert edges(forward_bic(test, Budget(inf))) == set(map(frozenset, graph.edges))
