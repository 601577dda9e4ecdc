"""The batched learner, and its trace, equal the literal transcription on seeded random inputs."""

from collections import Counter

import numpy as np
import pytest

import lwfcore
from lwfcore.learning import PC_ALGORITHMS, Settings, as_test, learn_all
from lwfcore.learning.pc_like import majority, textbook
from lwfcore.learning.pc_like.batched import found_sets, scan, subsets
from tests import literal


def random_case(seed):
    rng = np.random.default_rng(seed)
    p = int(rng.integers(4, 10))
    graph = lwfcore.random_chain_graph(p, rng.uniform(1, 3), seed=seed)
    frame = lwfcore.sample_gaussian(graph, int(rng.choice([15, 40, 300, 3000])), seed=seed)
    settings = {
        "alpha": float(rng.choice([0.01, 0.1, 0.5])),
        "complex_rule": str(rng.choice(["paper", "matched"])),
        "max_depth": [None, None, None, 0, 1, 2][rng.integers(6)],
    }
    return frame, rng.permutation(graph.nodes).tolist(), settings


def as_sets(result):
    return {
        "edges": set(map(frozenset, result.pattern.pairs)),
        "sepsets": {frozenset(ends): frozenset(given) for ends, given in result.separating_sets.items()},
        "tests": [(t.level, t.u, t.v, frozenset(t.given)) for t in result.trace.skeleton_tests()],
        "votes": set(result.trace.votes),
        "h_star": result.h_star.arrows,
        "arrows": result.pattern.arrows,
        "ambiguous": set(map(frozenset, result.ambiguous)),
        "conflicts": set(map(frozenset, result.conflicts)),
    }


def check(seed, **extra):
    frame, order, settings = random_case(seed)
    ask = literal.fisher_z(frame, settings["alpha"])
    for algorithm in PC_ALGORITHMS:
        expected = literal.learn(order, ask, algorithm, settings["complex_rule"], settings["max_depth"])
        result = lwfcore.learn(frame, algorithm=algorithm, order=order, **settings, **extra)
        assert as_sets(result) == expected, algorithm
        assert list(result.tests_per_level) == list(Counter(level for level, *_ in expected["tests"]).values())


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(30))
def test_learner_equals_the_transcription(seed):
    check(seed)


@pytest.mark.slow_after(10)
@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("algorithm", ["opc", "spc"])
def test_the_textbook_s_top_function_gives_the_learner_s_pattern(algorithm, seed):
    frame, order, settings = random_case(seed)
    expected = textbook.pc_like(order, literal.fisher_z(frame, settings["alpha"]), stable=algorithm == "spc")
    assert lwfcore.learn(frame, algorithm=algorithm, order=order, alpha=settings["alpha"]).pattern == expected


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(30, 38))
def test_neither_batch_size_nor_threads_change_anything(seed, monkeypatch):
    for module in (subsets, scan, found_sets):
        monkeypatch.setattr(module, "CELLS", 7)
    monkeypatch.setattr(majority, "TALLY_CELLS", 30)
    monkeypatch.setattr(subsets, "THREADED_SECONDS", 0)
    check(seed, threads=3)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(8))
def test_untestable_sets_are_treated_as_the_transcription_treats_them(seed):
    frame = lwfcore.sample_gaussian(lwfcore.random_chain_graph(7, 4, seed=seed), 5 + seed % 2, seed=seed)
    test = lwfcore.FisherZ(frame.corr(), len(frame), frame.columns)
    for algorithm in PC_ALGORITHMS:
        expected = literal.learn(list(frame), literal.fisher_z(frame, 0.8), algorithm)
        found = as_sets(lwfcore.learn(test, algorithm=algorithm, alpha=0.8))
        assert found | {"tests": None} == expected | {"tests": None}


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(10))
def test_runs_made_together_equal_runs_made_alone(seed):
    frame, _, settings = random_case(seed)
    rng = np.random.default_rng(seed)
    orders = [rng.permutation(frame.columns).tolist() for _ in range(5)]
    together = learn_all(as_test(frame), PC_ALGORITHMS, orders, Settings(**settings))
    for algorithm, results in zip(PC_ALGORITHMS, together, strict=True):
        for order, result in zip(orders, results, strict=True):
            assert as_sets(result) == as_sets(lwfcore.learn(frame, algorithm=algorithm, order=order, **settings))


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("seed", range(10))
def test_the_trace_justifies_each_removal_vote_and_arrow(seed):
    frame, order, settings = random_case(seed)
    for algorithm in PC_ALGORITHMS:
        result = lwfcore.learn(frame, algorithm=algorithm, order=order, **settings)
        trace, low = result.trace, result.settings.thresholds[0]
        removals = [t for t in trace.skeleton_tests() if t.answer.p >= settings["alpha"]]
        assert removals == list(trace.skeleton_tests(removals_only=True))
        assert {tuple(sorted((t.u, t.v))): t.given for t in removals} == result.separating_sets
        ballots = [ballot for poll in trace.polls() for ballot in poll.ballots]
        for ballot in ballots:
            total = ballot.holding + ballot.breaking
            assert (ballot.outcome == "vote") == (total > 0 and 100 * ballot.holding <= low * total)
        voted = {frozenset((b.u, b.w)) for b in ballots if b.outcome == "vote"}
        doubted = {frozenset((b.u, b.w)) for b in ballots if b.outcome == "unsure"}
        assert doubted - voted == set(map(frozenset, result.ambiguous))
        assert {(a.u, a.w) for a in trace.arrow_verdicts if a.complex} == result.pattern.arrows
        assert {(e.u, e.w) for e in trace.edge_verdicts if e.outcome in ("arrow", "conflict")} == result.h_star.arrows
