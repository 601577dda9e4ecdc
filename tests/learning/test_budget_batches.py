"""The limits on a batch bound the memory, and change no result."""

import numpy as np
import pytest

import lwfcore
from lwfcore.independence import IndependenceTest
from lwfcore.independence.ranks import Spearman
from lwfcore.learning import PC_ALGORITHMS
from lwfcore.learning.pc_like import majority
from lwfcore.learning.pc_like.batched import all_sets, found_sets, scan, subsets


def outcome(test, algorithm, **options):
    result = lwfcore.learn(test, algorithm=algorithm, alpha=0.3, **options)
    cast = {vote: round(strength, 6) for vote, (strength, _) in result.trace.votes.items()}
    return result.to_dict(), result.separating_sets, result.untestable, cast


def table(seed, p, n):
    frame = lwfcore.sample_gaussian(lwfcore.random_chain_graph(p, 3, seed=seed), n, seed=seed)
    return frame.assign(total=frame.x1 + frame.x2)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(5))
def test_tiny_batches_waves_and_tallies_on_threads_change_nothing(seed, monkeypatch):
    frame = table(seed, 17 if seed == 0 else 8, 200)
    test = lwfcore.FisherZ(frame.corr(), len(frame), frame.columns)
    expected = [outcome(test, algorithm) for algorithm in ("opc", "spc", "stable-mpc")]
    for module in (subsets, scan, found_sets, all_sets):
        monkeypatch.setattr(module, "CELLS", 11)
    monkeypatch.setattr(subsets, "PADDING", 0)
    monkeypatch.setattr(subsets, "THREADED_SECONDS", 0)
    monkeypatch.setattr(scan, "WAVE", 20)
    monkeypatch.setattr(majority, "TALLY_CELLS", 10**6 if seed == 0 else 70)
    assert [outcome(test, algorithm, threads=3) for algorithm in ("opc", "spc", "stable-mpc")] == expected


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("seed", range(6))
def test_the_shortcuts_of_fishers_z_equal_asking_row_by_row(seed, monkeypatch):
    frame = table(seed, 9, [8, 12, 100][seed % 3])
    test = Spearman(frame, frame.columns) if seed % 2 else lwfcore.FisherZ(frame.corr(), len(frame), frame.columns)
    expected = [outcome(test, algorithm) for algorithm in PC_ALGORITHMS]
    for method in ("evidence", "evidence_along"):
        monkeypatch.setattr(type(test), method, getattr(IndependenceTest, method))
    assert [outcome(test, algorithm) for algorithm in PC_ALGORITHMS] == expected


def test_an_impossible_rank_correlation_stays_untestable_along_edges():
    test = Spearman(np.random.default_rng(0).normal(size=(30, 3)), "abc")
    test.correlation = np.array([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]])
    u, w, asked = np.array([1, 2, 1]), np.array([2, 1, 2]), np.ones((1, 3), dtype=bool)
    assert np.isnan(test.evidence_along(np.array([0]), np.empty((1, 0), dtype=int), u, w, asked)).all()
