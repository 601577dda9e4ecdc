import json
from collections import deque
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control

from lwfcore import FisherZ, Knowledge, LwfError, Oracle, learn, random_chain_graph, sample_discrete, sample_gaussian
from lwfcore.analysis.bootstrap import bootstrap
from lwfcore.analysis.evidence import edge_evidence
from lwfcore.analysis.order import cascade, census, compare, explain
from lwfcore.analysis.study import Design, run_study
from lwfcore.cli import main
from lwfcore.data import screen
from lwfcore.graph import pair, pattern
from lwfcore.io.graphs import read_graph
from lwfcore.learning import PC_ALGORITHMS, Settings, as_test, learn_all
from lwfcore.player import film
from tests.paths import DATA


def sample(seed, p=10, n=80, degree=3):
    graph = random_chain_graph(p, degree, seed=seed)
    return graph, FisherZ(sample_gaussian(graph, n, seed=seed).corr(), n, graph.nodes)


def shuffled(names, seed):
    return tuple(np.random.default_rng(seed).permutation(names).tolist())


def noise(seed, n, p):
    return pd.DataFrame(np.random.default_rng(seed).normal(size=(n, p))).add_prefix("x")


@pytest.mark.slow_after(8)
@pytest.mark.parametrize("algorithm", ["opc", "spc"])
@pytest.mark.parametrize("seed", range(12))
def test_it_is_benjamini_and_hochberg_on_each_pairs_largest_p_value(algorithm, seed):
    graph, test = sample(seed)
    test = test if seed % 4 else as_test(sample_discrete(graph, 300, seed=seed))
    options = {"algorithm": algorithm, "order": shuffled(test.names, seed), "alpha": 0.2}
    plain, result = learn(test, **options), learn(test, fdr=0.1, **options)
    largest = dict.fromkeys((pair(*ends) for ends in combinations(test.names, 2)), 0.0)
    for each in plain.trace.skeleton_tests():
        ends = pair(each.u, each.v)
        largest[ends] = max(largest[ends], each.answer.p or 0) if ends in plain.pattern.pairs else 1
    adjusted = dict(zip(largest, false_discovery_control(list(largest.values())), strict=True))
    assert result.pattern.pairs == {ends for ends, p in adjusted.items() if p <= 0.1}
    assert plain.pattern.pairs - result.pattern.pairs
    for ends in plain.pattern.pairs - result.pattern.pairs:
        assert test.ask(*ends, result.separating_set(*ends)).p == pytest.approx(largest[ends])
    for ends, given in result.separating_sets.items():  # each set separates at the level at which it then votes
        assert test.ask(*ends, given, alpha=result.vote_alpha).independent


@pytest.mark.slow
def test_few_edges_are_false():
    shares = {None: [], 0.05: []}
    for seed in range(40):
        graph, test = sample(seed, p=30, n=300, degree=1.5)
        for fdr, own in shares.items():
            found = learn(test, algorithm="spc", fdr=fdr).pattern.pairs
            own.append(len(found - graph.pairs) / len(found))
    assert np.mean(shares[0.05]) <= 0.05 < np.mean(shares[None])


def test_a_wide_table_of_noise_gives_next_to_no_edges():
    result = learn(noise(0, 44, 400), fdr=0.05)
    assert len(result.pattern.pairs) <= 1
    assert not any("chance alone" in note for note in result.notes)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(6))
def test_stable_variants_stay_order_independent_and_a_census_agrees_with_single_runs(seed):
    _, test = sample(seed)
    found = census(test, [*PC_ALGORITHMS, "lcd"], Settings(alpha=0.2, fdr=0.1), orderings=5)
    assert len(found.outcomes("spc", skeletons=True)) == 1
    assert len(found.outcomes("stable-cpc")) == len(found.outcomes("stable-mpc")) == 1
    for algorithm, patterns in found.patterns.items():
        options = {"algorithm": algorithm, "alpha": 0.2, "fdr": None if algorithm == "lcd" else 0.1}
        assert patterns == tuple(learn(test, order=order, **options).pattern for order in found.orders)


def test_required_and_untestable_edges_stay():
    known = Knowledge(required_edges=[("x0", "x1")], forbidden_edges=[("x2", "x3")])
    assert learn(noise(1, 50, 12), fdr=0.01, alpha=0.3, knowledge=known).pattern.pairs == {("x0", "x1")}
    result = learn(lambda u, v, given: None if {u, v} == {"a", "b"} else 0.04, names="abc", fdr=0.05)
    assert result.pattern.pairs == {("a", "b")}


def test_a_partial_skeleton_has_every_edge_of_the_finished_one():
    _, test = sample(3, p=20, n=2000, degree=8)
    cut, whole = (learn(test, algorithm="spc", fdr=0.05, budget=budget) for budget in (0.0005, 20))
    assert cut.partial and not whole.partial
    assert cut.pattern.pairs > whole.pattern.pairs
    assert "FDR" in [section.key for section in film(cut).sections]


def test_the_oracle_has_no_use_for_it_and_says_so():
    graph = random_chain_graph(8, 3, seed=2)
    result = learn(Oracle(graph), algorithm="opc", fdr=0.05)
    assert result.pattern == pattern(graph)
    assert "fdr played no part, since the oracle test gives no p-values." in result.notes


@pytest.mark.parametrize("fdr", [0, 1, 5, -0.1, "0.05", True, float("nan")])
def test_a_bad_rate_is_refused(fdr):
    with pytest.raises(LwfError, match="fdr is a share between 0 and 1"):
        learn(noise(0, 20, 3), fdr=fdr)


@pytest.mark.parametrize("algorithm", ["lcd", "block-search"])
def test_other_learners_refuse_it(algorithm):
    table, settings = noise(0, 20, 3), Settings(algorithm, fdr=0.05)
    for attempt in (
        lambda: learn(table, algorithm=algorithm, fdr=0.05),
        lambda: census(table, [algorithm], settings),
        lambda: bootstrap(screen(table), settings),
        lambda: Design(algorithms=(algorithm,), fdr=0.05),
    ):
        with pytest.raises(LwfError, match=f"fdr is for the PC-like algorithms .*, not for {algorithm}"):
            attempt()


def test_the_bootstrap_and_the_study_use_it():
    def edges(fdr):
        *_, last = bootstrap(screen(noise(2, 60, 15)), Settings(fdr=fdr), resamples=5, workers=1)
        return sum(last.edges.values())

    def false_rates(fdr):
        design = Design(p=20, degree=1, sizes=(200,), alphas=(0.05,), repetitions=3, fdr=fdr)
        return deque(run_study(design, workers=1), 1)[0].summary().set_index("algorithm")["FPR"]

    assert edges(0.05) < edges(None) / 2
    assert (false_rates(0.05) < false_rates(None)).to_dict() == {"opc": True, "spc": True, "lcd": False}


def test_the_command_states_it_and_its_json_opens(capsys):
    table = str(DATA / "messy" / "clean.csv")
    main(["learn", table, "--fdr", "0.05"])
    assert "alpha = 0.05, fdr = 0.05, n = 200" in capsys.readouterr().out
    main(["learn", table, "--fdr", "0.05", "--format", "json"])
    saved = capsys.readouterr().out
    assert json.loads(saved)["fdr"] == 0.05 and len(read_graph(saved.encode()).pairs) == 3
    assert "fdr" not in learn(pd.read_csv(table)).to_dict()
    main(["study", "--p", "6", "--repetitions", "1", "--fdr", "0.05", "--workers", "1"])
    assert "ran with fdr = 0.05" in capsys.readouterr().out


def test_the_film_tells_each_step_and_blames_the_rule_for_a_true_edge():
    p_values = {("a", "b"): 0.001, ("b", "c"): 0.03, ("c", "d"): 0.002}

    def test(u, v, given):
        return p_values.get(pair(u, v), 0.5) / (1 if given else 2)

    truth = read_graph(b"a - b\nb - c\nc - d")
    result = learn(test, names="abcd", algorithm="spc", fdr=0.05)
    played = film(result, truth)
    _, dropped, stays = next(section for section in played.sections if section.key == "FDR").frames
    assert dropped.sentence.startswith("b – c has rank 3, and its weakest test is given {")
    assert dropped.sentence.endswith("p = 0.03 ≥ 0.025, its threshold, so it is dropped.")
    assert stays.sentence.endswith(
        "p = 0.002 < 0.017, its threshold, so it stays, and with it the 1 edge of lower rank."
    )
    (error,) = (each for each in played.sections[-1].findings if each.mark == "missing")
    assert played.frames[error.frame] == dropped and dropped.wrong
    assert "the step-up rule of fdr = 0.05 drops it" in edge_evidence(result, "b", "c").sentence


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(8))
def test_every_difference_is_explained_by_steps_that_the_films_show(seed):
    graph, test = sample(seed, p=8, n=60)
    algorithms, orders = ["opc", "spc", "mpc", "lcd"], [shuffled(test.names, s) for s in range(2)]
    runs = [run for own in learn_all(test, algorithms, orders, Settings(alpha=0.2, fdr=0.2)) for run in own]
    films = {run: film(run, graph) for run in runs}
    for both in combinations(runs, 2):
        differences = compare(*both)
        for ends in (*differences.pairs, *differences.separating_sets):
            assert explain(*both, *ends).facts
            assert all(films[both[link.run]].find(link.record) for link in cascade(*both, *ends, truth=graph))
