from itertools import combinations

import numpy as np
import pytest

from lwfcore import LwfError, learn, random_chain_graph, sample_gaussian
from lwfcore.graph import c_separated, measures
from lwfcore.simulation import STRENGTHS, gaussian_model


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("strength", STRENGTHS)
@pytest.mark.parametrize("seed", range(10))
def test_a_partial_correlation_is_zero_just_where_the_graph_has_a_c_separation(seed, strength):
    graph = random_chain_graph(6, 2.5, blocks=1 + seed % 4, seed=seed)
    covariance = gaussian_model(graph, strength, seed=seed).covariance()
    for u, v in combinations(graph.nodes, 2):
        rest = [node for node in graph.nodes if node not in (u, v)]
        for given in (given for size in range(5) for given in combinations(rest, size)):
            precision = np.linalg.inv(covariance.loc[[u, v, *given], [u, v, *given]])
            partial = abs(precision[0, 1]) / np.sqrt(precision[0, 0] * precision[1, 1])
            assert (partial < 1e-12) == c_separated(graph, u, v, given), (u, v, given, partial)


def test_samples_have_the_exact_covariance():
    graph = random_chain_graph(6, 3, blocks=3, seed=1)
    exact = gaussian_model(graph, seed=4).covariance()
    assert np.allclose(sample_gaussian(graph, 200_000, seed=4).cov(), exact, atol=0.015 * exact.max().max())


def test_the_paper_preset_draws_its_entries_as_specified():
    for block in gaussian_model(random_chain_graph(30, 4, blocks=5, seed=2), "paper").blocks:
        m = len(block.members)
        entries = np.abs([*block.b.ravel(), *block.k[np.triu_indices(m, 1)]])
        assert np.array_equal(block.k, block.k.T)
        assert np.array_equal(block.k.diagonal(), np.ones(m))
        assert ((entries == 0) | ((0.5 / m <= entries) & (entries <= 1.5 / m))).all()


@pytest.mark.slow
def test_the_teaching_preset_is_stronger():
    def found(strength):
        graphs = [random_chain_graph(10, 3, seed=seed) for seed in range(100)]
        return np.mean(
            [
                measures(learn(sample_gaussian(g, 500, strength, seed=len(g.pairs)), algorithm="spc").pattern, g).tpr
                for g in graphs
            ]
        )

    assert found("paper") == pytest.approx(0.73, abs=0.04)  # the figure for R's rnorm.cg recipe at this p and n
    assert found("strong") > 0.85


def test_the_teaching_preset_finds_nine_edges_in_ten_in_a_sparse_graph():
    graphs = [random_chain_graph(10, 2.5, blocks=2, seed=seed) for seed in range(15)]
    assert np.mean([measures(learn(sample_gaussian(g, 500), algorithm="spc").pattern, g).tpr for g in graphs]) > 0.9


def test_seeds_repeat_and_more_rows_extend_a_sample():
    graph = random_chain_graph(8, 2, seed=3)
    assert graph == random_chain_graph(8, 2, seed=3) != random_chain_graph(8, 2, seed=4)
    assert np.allclose(sample_gaussian(graph, 50, seed=1), sample_gaussian(graph, 80, seed=1).head(50))
    assert not np.allclose(sample_gaussian(graph, 50, seed=1), sample_gaussian(graph, 50, seed=2))


def test_random_graphs_have_the_degree_and_blocks_asked_for():
    graph = random_chain_graph(400, 3, blocks=7, seed=0)
    block = {name: index * 7 // 400 for index, name in enumerate(graph.nodes)}
    assert 2 * len(graph.pairs) / 400 == pytest.approx(3, abs=0.3)
    assert all(block[u] == block[v] for u, v in graph.lines)
    assert all(block[u] < block[w] for u, w in graph.arrows)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 1), "p must be a whole number from 1 up"),
        ((5.0, 2), "not 5.0"),
        ((5, "2"), "degree N"),
        ((5, 2, 2.5), "not 2.5"),
        ((5, 9), "from 0 to 4"),
        ((5, 2, 6), "blocks"),
    ],
)
def test_impossible_graphs_are_refused(arguments, message):
    with pytest.raises(LwfError, match=message):
        random_chain_graph(*arguments)


def test_a_number_of_rows_that_is_not_whole_is_refused():
    with pytest.raises(LwfError, match="number of rows must be a whole number"):
        sample_gaussian(random_chain_graph(3, 1), 1e3)
