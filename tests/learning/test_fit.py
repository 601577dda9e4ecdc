"""A fitted model has the published deviances, the true sizes, and the same fit as any equivalent graph."""

from itertools import combinations, permutations
from math import log

import numpy as np
import pandas as pd
import pytest

import lwfcore
from lwfcore import ChainGraph, FisherZ, fit
from lwfcore.classroom.examples import published_matrix
from lwfcore.errors import CycleError
from lwfcore.graph import largest_chain_graph, markov_equivalent, pattern
from lwfcore.simulation import gaussian_model


@pytest.mark.parametrize(("key", "edges", "deviance", "df"), [("marks", 6, 0.88, 4), ("anxiety", 4, 2.10, 2)])
def test_the_published_deviances(key, edges, deviance, df):
    published = published_matrix(key)
    test = FisherZ(published.matrix, published.n)
    graph = lwfcore.learn(test).largest
    model = fit(graph, test)
    assert (len(graph.lines), round(model.deviance, 2), model.df, model.fits_badly) == (edges, deviance, df, False)
    assert lwfcore.learn(test, algorithm="block-search").score <= model.bic + log(len(graph.nodes)) * edges + 0.01


def equivalents(graph):
    """Graphs of the same class that differ from it in one edge."""
    for u, v in (ends for ends in permutations(graph.nodes, 2) if graph.edge(*ends) == "-"):
        try:
            other = ChainGraph(graph.nodes, [*graph.arrows, (u, v)], graph.lines - {(u, v), (v, u)})
        except CycleError:
            continue
        if markov_equivalent(graph, other):
            yield other


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(15))
def test_equivalent_graphs_score_the_same_on_any_data(seed):
    graph = lwfcore.random_chain_graph(9, 2.5, seed=seed)
    other = lwfcore.random_chain_graph(9, 4, seed=seed + 100)
    data = (
        lwfcore.sample_discrete(other, 400, levels=3, seed=seed)
        if seed % 3 == 0
        else lwfcore.sample_gaussian(other, 200)
    )
    model, largest = fit(graph, data), largest_chain_graph(graph)
    for member in (largest, pattern(graph), *equivalents(largest)):
        found = fit(member, data)
        assert (found.bic, found.deviance, found.df) == pytest.approx((model.bic, model.deviance, model.df), abs=1e-3)
        assert found.worst[2] == pytest.approx(model.worst[2], abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_the_true_graph_fits_exact_covariances_with_the_true_regressions(seed):
    graph = lwfcore.random_chain_graph(10, 3, 3, seed=seed)
    test = FisherZ(gaussian_model(graph, seed=seed).covariance(), 1000, graph.nodes)
    model, matrix = fit(graph, test), pd.DataFrame(test.correlation, graph.nodes, graph.nodes)
    assert model.deviance < 1e-3 and model.worst[2] < 1e-4
    for (u, v), effect in model.effects.items():
        boundary = sorted(graph.parents[v] | graph.neighbours[v])
        slopes = np.linalg.solve(matrix.loc[boundary, boundary], matrix.loc[boundary, v])
        assert effect.coefficient == pytest.approx(slopes[boundary.index(u)], abs=1e-4)
        assert np.sign(effect.size) == np.sign(effect.coefficient) and abs(effect.size) < 1


def test_sizes_are_partial_correlations_and_categories_have_no_sign():
    rng = np.random.default_rng(0)
    x, group = rng.normal(size=3000), rng.choice(list("abc"), 3000)
    frame = pd.DataFrame(
        {"x": x, "y": rng.normal(size=3000) - x, "group": group, "z": (group == "b") + rng.normal(size=3000)}
    )
    table = fit(ChainGraph(arrows=[("x", "y"), ("group", "z")]), frame).to_frame().set_index("u")
    assert table.loc["x", "size"] == pytest.approx(frame.x.corr(frame.y), abs=1e-5)
    assert table.loc["group", "size"] == pytest.approx(
        frame.z.corr(frame.z.groupby(frame.group).transform("mean")), abs=1e-5
    )
    assert np.isnan(table.loc["group", "coefficient"])


def test_a_bad_fit_is_said_plainly_and_bic_prefers_the_truth():
    truth = ChainGraph(arrows=["ac", "bc"])
    frame = lwfcore.sample_gaussian(truth, 500)
    wrong, right = fit(ChainGraph(lines=["ac", "bc"]), frame), fit(truth, frame)
    assert wrong.verdict.startswith("The graph fits badly") and "correlation of a and b" in wrong.verdict
    assert right.verdict.startswith("The graph fits the correlations:")
    assert wrong.bic - right.bic == pytest.approx(wrong.deviance - right.deviance)
    assert "says nothing" in fit(ChainGraph(lines=list(combinations("abc", 2))), frame).verdict
    assert fit(ChainGraph(arrows=["ac"]), frame).df == 0  # on its own variables


@pytest.mark.slow
def test_true_graphs_are_seldom_rejected_even_with_few_rows():
    graphs = [lwfcore.random_chain_graph(30, 2, seed=seed) for seed in range(60)]
    rejected = [fit(g, lwfcore.sample_gaussian(g, 60, seed=seed)).p < 0.05 for seed, g in enumerate(graphs)]
    assert sum(rejected) <= 8


def test_what_cannot_be_fitted_is_named():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(6, 8)), columns=list("abcdefgh"))
    wide = fit(ChainGraph("abcdefgh", ["ab"]), frame)
    assert wide.deviance is None and "too few rows" in wide.verdict
    with pytest.raises(lwfcore.LwfError, match="node z, which is not among"):
        fit(ChainGraph(arrows=["az"]), frame)
    with pytest.raises(lwfcore.LwfError, match="needs data"):
        fit(graph := ChainGraph(arrows=["ab"]), lwfcore.Oracle(graph))
    with pytest.raises(lwfcore.LwfError, match="takes a graph"):
        fit(lwfcore.learn(frame), frame)
