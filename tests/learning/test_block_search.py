"""Block search keeps its promises, and finds the best graph where that can be checked."""

import json
from functools import cache
from itertools import combinations, product
from math import inf, log

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import lwfcore
from lwfcore import ChainGraph, FisherZ, Knowledge, fit
from lwfcore.analysis.order import census
from lwfcore.data import screen
from lwfcore.errors import CycleError, KnowledgeError
from lwfcore.graph import largest_chain_graph, markov_equivalent, measures, pattern
from lwfcore.player import film
from lwfcore.simulation import gaussian_model
from tests.player.test_film import graphs_after_each_section


def search(data, **options):
    return lwfcore.learn(data, algorithm="block-search", **options)


def sample(seed, p=10, n=400, degree=3):
    truth = lwfcore.random_chain_graph(p, degree, 3, seed=seed)
    return truth, lwfcore.sample_gaussian(truth, n, seed=seed)


def score_of(graph, data, price):
    """From `fit`, which shares nothing with the search's sums but the fit of one component."""
    model, empty = fit(graph, data), fit(ChainGraph(graph.nodes), data)
    n, width = model.n, dict.fromkeys(graph.nodes, 1)
    if isinstance(data, pd.DataFrame):
        width |= {each.name: len(each.labels) - 1 for each in screen(data).variables if each.kind == "categorical"}
    sizes = [(width[u], width[v]) for u, v in graph.pairs]
    prices = [chi2.isf(chi2.sf(price, 1), a * b) * (n - 2.5) / (n - 1.5 - (a + b) / 2) for a, b in sizes if a * b > 1]
    return model.bic - log(n) * (empty.df - model.df) + sum(prices) + price * sizes.count((1, 1))


@cache
def classes():
    """The largest graph of each of the 200 classes on 4 nodes."""
    found, pairs = {}, list(combinations("abcd", 2))
    for kinds in product(range(4), repeat=6):
        arrows = [ends[:: 1 if kind == 1 else -1] for ends, kind in zip(pairs, kinds, strict=True) if kind in (1, 2)]
        try:
            graph = ChainGraph("abcd", arrows, [ends for ends, kind in zip(pairs, kinds, strict=True) if kind == 3])
        except CycleError:
            continue
        found.setdefault(pattern(graph), graph)
    assert len(found) == 200
    return [largest_chain_graph(graph) for graph in found.values()]


def exact_test(graph, seed, n):
    return FisherZ(gaussian_model(graph, seed=seed).covariance(), n, graph.nodes)


@pytest.mark.slow
def test_with_exact_covariances_it_finds_each_of_the_200_classes():
    assert [g for seed, g in enumerate(classes()) if search(exact_test(g, seed, 100_000)).largest != g] == []


@pytest.mark.slow
def test_with_so_few_rows_that_the_truth_is_not_the_best_class_it_misses_the_best_once_and_barely():
    gaps = []
    for seed in range(12):
        result = search(test := exact_test(classes()[-1 - 7 * seed], seed, [15, 30, 60][seed % 3]))
        gaps.append(round(result.score - min(score_of(graph, test, result.price) for graph in classes()), 2))
    assert gaps == [0.03] + [0] * 11  # c -> a - b <- d, whose ends don't both choose the line


def tables(seed):
    truth, frame = sample(seed)
    cut = frame.apply(lambda column: pd.qcut(column, 5, labels=False))
    labels = lwfcore.sample_discrete(truth, 1500, levels=3, seed=seed)
    mixed = frame.assign(
        x1=pd.qcut(frame.x1, 4, labels=list("dbca")).astype(str), x2=frame.x2 > 0, x3=np.exp(2 * frame.x3)
    )
    return truth, {"numbers": frame, "items": cut, "categories": labels, "mixed": mixed}


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("kind", ["numbers", "items", "categories", "mixed"])
@pytest.mark.parametrize("seed", range(3))
def test_the_score_is_its_graph_s_and_neither_order_nor_names_nor_threads_matter(kind, seed):
    truth, frames = tables(seed)
    frame, rng = frames[kind], np.random.default_rng(seed)
    result = search(frame)
    assert isinstance(result.h_star, ChainGraph) and markov_equivalent(result.largest, result.h_star)
    assert result.largest == largest_chain_graph(result.pattern)
    assert result.score == pytest.approx(score_of(result.largest, frame, result.price), abs=0.02)
    assert len(result.pattern.pairs & truth.pairs) > 0.6 * len(truth.pairs)
    names = dict(zip(frame, (f"v{number}" for number in rng.permutation(10)), strict=True))
    other = search(frame[rng.permutation(list(frame))].rename(columns=names), threads=3, order=list(names.values()))
    assert other.h_star == ChainGraph(
        names.values(), *([(names[u], names[v]) for u, v in e] for e in (result.h_star.arrows, result.h_star.lines))
    )


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(6))
def test_the_score_stays_true_on_dense_collinear_data(seed):
    rng = np.random.default_rng(seed)
    rows = rng.normal(size=(300, 3)) @ rng.normal(size=(3, 11)) + 0.1 * rng.normal(size=(300, 11))
    result = search(rows, test="fisher-z")
    assert result.score == pytest.approx(score_of(result.h_star, rows, result.price), abs=0.5)


def test_variables_that_the_data_cannot_tell_apart_go_by_name():
    matrix = pd.DataFrame(0.3 + 0.7 * np.eye(6), list("abcdef"), list("abcdef"))
    results = {search(FisherZ(matrix, 70, order)).h_star for order in ("abcdef", "fedcba", "cafebd")}
    assert len(results) == 1


@pytest.mark.slow
def test_it_makes_fewer_errors_than_the_default():
    errors = np.zeros(2)
    for seed in range(500, 508):
        truth, frame = sample(seed, 20, 1000)
        errors += [measures(result.pattern, truth).shd for result in (search(frame), lwfcore.learn(frame))]
    assert errors[0] < errors[1] / 2


def random_knowledge(rng, names):
    def pairs(most):
        return [tuple(rng.choice(names, 2, replace=False).tolist()) for _ in range(rng.integers(most + 1))]

    tiers = np.array_split(rng.permutation(names)[: rng.integers(len(names) + 1)], rng.integers(1, 4))
    rules = {f"{verb}_{what}": pairs(2) for verb in ("required", "forbidden") for what in ("edges", "arrows")}
    blocks = [tier.tolist() for tier in tiers]
    return Knowledge(blocks=blocks, required_lines=pairs(1), arrows_within_blocks=rng.random() < 0.5, **rules)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(8))
def test_it_obeys_any_knowledge(seed):
    rng, frame, tried = np.random.default_rng(seed), sample(seed, 8)[1], 0
    while tried < 6:
        try:
            known = random_knowledge(rng, list(frame))
        except KnowledgeError:
            continue
        tried += 1
        for budget in (20, 1e-4):
            result = search(frame, knowledge=known, budget=budget)
            for graph in (result.h_star, result.nearest.graph):
                assert known.violations(graph) == []
                assert markov_equivalent(graph, result.h_star)
            known.check_skeleton(result.h_star)
            assert result.score == pytest.approx(score_of(result.h_star, frame, result.price), abs=0.02)
        assert (result.support_frame()["without"] >= 0).all()


def test_known_blocks_give_the_true_arrows():
    truth = ChainGraph(arrows=["ab", "bc"], lines=["cd"])
    result = search(lwfcore.sample_gaussian(truth, 2000), knowledge=Knowledge(blocks=[["a"], ["b"], ["c", "d"]]))
    assert result.nearest.graph == truth
    assert result.support("a", "b")[1:] == (inf, inf, False)


@pytest.mark.slow
def test_a_higher_penalty_gives_a_sparser_graph():
    frame = sample(1, 12, 200)[1]
    sizes = [len(search(frame, penalty=penalty).pattern.pairs) for penalty in (0.2, 1, 4, 1000)]
    assert sizes == sorted(set(sizes), reverse=True) and sizes[-1] == 0
    for bad in (0, -1, "1", float("nan")):
        with pytest.raises(lwfcore.LwfError, match="penalty must be above 0"):
            search(frame, penalty=bad)


@pytest.mark.slow
def test_at_the_budget_it_gives_the_best_graph_so_far():
    frame = sample(2, 30)[1]
    results = [search(frame, budget=budget) for budget in (1e-4, 0.01, 0.1, 20)]
    assert [result.partial for result in results] == [True, True, True, False]
    scores = [round(result.score, 6) for result in results]
    assert scores == sorted(scores, reverse=True) and scores[0] > scores[1] > scores[3]
    assert "best chain graph found until then" in results[1].warnings[0]
    assert results[2].h_star == search(frame, budget=0.1).h_star


def test_without_data_it_says_so():
    graph = ChainGraph(arrows=["ab"])
    for test in (lwfcore.Oracle(graph), lwfcore.Scripted("ab", [])):
        with pytest.raises(lwfcore.LwfError, match=f"Block search needs data, which the {test.name} test doesn't"):
            search(test)


def test_a_total_beside_its_parts_gives_a_graph_and_a_note():
    frame = sample(3, 6)[1]
    result = search(frame.assign(total=frame.x1 + frame.x2 + frame.x3))
    parts = {"total", "x1", "x2", "x3"}
    assert not result.partial and any(result.pattern.adjacent[name] >= parts - {name} for name in parts)
    assert any("total" in warning for warning in result.warnings)
    assert np.isfinite(result.score)


@pytest.mark.slow
def test_more_columns_than_rows_says_how_much_is_chance():
    result = search(np.random.default_rng(0).normal(size=(30, 150)))
    expected = next(float(w.split("about ")[1].split()[0]) for w in result.warnings if "chance alone" in w)
    assert 0.5 < len(result.pattern.pairs) / expected < 2
    assert search(sample(0)[1]).warnings == ()


def test_gaps_and_impossible_matrices_are_noted():
    frame = sample(4)[1]
    frame.iloc[:7, 0] = np.nan
    result = search(frame, missing="test-wise")
    assert (result.n, result.pattern) == (393, search(frame).pattern)
    assert not any("Fisher" in note or "Each test" in note for note in result.notes)
    assert "nearest possible" in search(FisherZ([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]], 50, "abc")).notes[0]


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(4))
def test_the_player_ends_on_the_result_and_its_falls_add_up(seed):
    result = search(sample(seed, 12, 150, 4)[1])
    graphs = list(graphs_after_each_section(film(result)).values())
    assert graphs[-3:] == [result.h_star, result.pattern, result.largest]
    falls = [float(s.sentence.split("falls by ")[1][:-1].replace(",", "")) for p in result.trace.phases[1:] for s in p]
    first = score_of(graphs[1], result.test, result.price)
    assert first - sum(falls) == pytest.approx(result.score, abs=0.05 * len(falls) + 0.02)


@pytest.mark.slow
def test_a_census_has_one_answer_and_the_json_repeats_the_run():
    frame = tables(0)[1]["items"]
    assert census(frame, ["block-search"], orderings=80).table().loc["block search"].tolist() == [1, 1]
    saved = json.loads(json.dumps(search(frame, penalty=2).to_dict()))
    assert lwfcore.learn(frame, **{key: saved[key] for key in ("algorithm", "penalty", "test")}).to_dict() == saved


def test_the_default_points_here_when_its_pattern_fits_no_chain_graph():
    results = [lwfcore.learn(sample(seed, 12, 100, 4)[1]) for seed in range(8)]
    assert {result.largest is None for result in results} == {True, False}
    assert all(any("block-search" in note for note in r.notes) == (r.largest is None) for r in results)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(6))
def test_on_4_nodes_a_support_is_the_loss_of_a_real_graph_and_mostly_the_least(seed):
    truth = [graph for graph in classes() if len(graph.arrows) >= 2][seed * 11]
    result = search(test := exact_test(truth, seed, 500))
    scores = {graph: score_of(graph, test, result.price) - result.score for graph in classes()}
    for u, v in result.largest.pairs:
        possible = [loss for graph, loss in scores.items() if graph.edge(u, v) is None]
        support = result.support(u, v)
        assert min(abs(loss - support.without) for loss in possible) < 0.05
        assert support.without < min(possible) + result.price
        if result.largest.edge(u, v) != "-":
            for loss in (support.turned, support.line):
                assert loss > 0 and min(abs(each - loss) for each in scores.values()) < 0.05


def test_a_clear_complex_is_firmly_held_and_a_blurred_one_weakly():
    result = search(lwfcore.sample_gaussian(ChainGraph(arrows=["ac", "bc"]), 2000))
    support = result.support("c", "a")
    assert support.without > 100
    assert not support.weak
    assert (support.turned, support.line) == pytest.approx([result.price] * 2, abs=2)  # one more edge makes up for it
    blurred = FisherZ([[1, 0.16, 0.5], [0.16, 1, 0.6], [0.5, 0.6, 1]], 200, "abc")
    assert search(blurred).support("a", "c").weak
    with pytest.raises(lwfcore.LwfError, match="no edge between a and b"):
        result.support("a", "b")


@pytest.mark.slow
def test_a_support_does_not_depend_on_which_edges_were_asked_about_before():
    rng = np.random.default_rng(1)
    rows = rng.normal(size=(3000, 4)) @ rng.normal(size=(4, 9)) + rng.normal(size=(3000, 9))
    first, second = search(rows), search(rows)
    pairs = sorted(first.largest.pairs)
    assert [first.support(*ends) for ends in pairs] == [second.support(*ends) for ends in pairs[::-1]][::-1]


def test_a_budget_that_one_wide_category_outruns_at_once_still_says_partial():
    frame = sample(5, 6, 2000)[1].assign(town=np.random.default_rng(0).integers(400, size=2000))
    result = search(frame, columns={"town": "categorical"}, budget=0.06)
    assert result.partial
