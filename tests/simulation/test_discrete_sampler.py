from itertools import combinations

import numpy as np
import pytest
from scipy.stats import chisquare

from lwfcore.errors import CycleError, SettingError
from lwfcore.graph import ChainGraph, Graph, c_separated
from lwfcore.simulation import discrete_model, potts, random_chain_graph, sample_discrete

COMPLEX = ChainGraph("abcd", arrows=["ac", "bd"], lines=["cd"])
WHEEL = ChainGraph("abcdef", arrows=["ac", "be", "af"], lines=["cd", "de", "ef", "fc"])


def departure(joint, u, v, given):
    """The greatest |p(u, v, S) p(S) / (p(u, S) p(v, S)) - 1|, which is 0 just under independence."""
    table = joint.sum(axis=tuple(set(range(joint.ndim)) - {u, v, *given}), keepdims=True)
    with_u, with_v = table.sum(axis=v, keepdims=True), table.sum(axis=u, keepdims=True)
    return np.abs(table * with_u.sum(axis=u, keepdims=True) / (with_u * with_v) - 1).max()


@pytest.mark.slow_after(10)
@pytest.mark.parametrize(("strength", "levels"), [("strong", 2), ("strong", 3), ("paper", 2)])
@pytest.mark.parametrize("graph", [COMPLEX, WHEEL, *(random_chain_graph(6, 2.5, 2 + s % 3, seed=s) for s in range(8))])
def test_independence_holds_just_where_the_graph_has_a_c_separation(graph, strength, levels):
    joint, nodes = discrete_model(graph, strength, levels=levels, seed=1).joint(), graph.nodes
    assert joint.sum() == pytest.approx(1)
    for u, v in combinations(range(len(nodes)), 2):
        for size in range(len(nodes) - 1):
            for given in combinations(set(range(len(nodes))) - {u, v}, size):
                separated = c_separated(graph, nodes[u], nodes[v], [nodes[place] for place in given])
                assert (departure(joint, u, v, given) < 1e-12) == separated


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("levels", [2, 3])
@pytest.mark.parametrize("exact", [True, False])
def test_samples_follow_the_exact_joint(monkeypatch, exact, levels):
    if not exact:
        monkeypatch.setattr(potts, "EXACT_CELLS", levels)
    model, n = discrete_model(WHEEL, levels=levels, seed=2), 100_000 if exact else 15_000
    assert (model.blocks[-1].component.cliques is not None) == exact
    frame = model.sample(n, np.random.default_rng(0))
    codes = [np.searchsorted(model.labels, frame[name].to_numpy(str)) for name in WHEEL.nodes]
    counts = np.bincount(np.ravel_multi_index(codes, (levels,) * 6), minlength=levels**6)
    assert chisquare(counts, n * model.joint().ravel()).pvalue > 0.01


@pytest.mark.parametrize(("degree", "blocks", "levels"), [(3, 5, 2), (5, 1, 2), (2, 10, 5)])
def test_no_column_of_a_large_graph_is_near_constant(degree, blocks, levels):
    graph = random_chain_graph(100, degree, blocks, seed=0)
    frame = sample_discrete(graph, 1000, levels=levels)
    assert tuple(frame.columns) == graph.nodes
    shares = np.array([frame[name].value_counts(normalize=True).to_numpy() for name in frame])
    assert shares == pytest.approx(np.full((100, levels), 1 / levels), abs=0.07)


def test_a_larger_sample_extends_a_smaller_one_and_the_seed_matters():
    small, large = sample_discrete(WHEEL, 30, seed=4), sample_discrete(WHEEL, 700, seed=4)
    assert small.equals(large.head(30))
    assert not small.equals(sample_discrete(WHEEL, 30, seed=5))
    assert set(small["a"]) == {"no", "yes"}


def test_the_paper_setting_is_the_weaker():
    strong, paper = (discrete_model(WHEEL, strength).joint() for strength in ("strong", "paper"))
    assert departure(strong, 2, 3, ()) > 2 * departure(paper, 2, 3, ())


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"n": 0}, "rows"),
        ({"n": 2.5}, "rows"),
        ({"levels": 1}, "levels"),
        ({"levels": 27}, "levels"),
        ({"strength": "weak"}, "strength"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_settings_are_refused(settings, cause):
    with pytest.raises(SettingError, match=cause):
        sample_discrete(COMPLEX, **{"n": 10, **settings})


def test_a_cycle_and_a_huge_joint_table_are_refused():
    with pytest.raises(CycleError):
        sample_discrete(Graph("abc", ["ab"], ["bc", "ac"]), 10)
    with pytest.raises(SettingError, match="joint table"):
        discrete_model(random_chain_graph(30, 2)).joint()
