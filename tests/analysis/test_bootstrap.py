import numpy as np
import pandas as pd
import pytest

from lwfcore import ChainGraph, Knowledge, learn, random_chain_graph, sample_gaussian
from lwfcore.analysis.bootstrap import bootstrap
from lwfcore.data import screen
from lwfcore.errors import LwfError
from lwfcore.learning import Settings
from lwfcore.simulation import sample_discrete

COLLIDER = ChainGraph(arrows=["ab", "cb"], lines=["de"])
TABLE = sample_gaussian(COLLIDER, 1000, seed=1)


def last(table, settings=None, missing="drop-rows", **options):
    *_, stability = bootstrap(screen(table, missing=missing), settings or Settings(), **{"workers": 1} | options)
    return stability


def test_shares_are_those_of_learning_from_each_resample():
    table = sample_gaussian(random_chain_graph(8, 3, seed=2), 80, seed=2)
    order, patterns = list(table)[::-1], []
    for number in range(8):
        rows = np.random.default_rng(np.random.SeedSequence(5, spawn_key=(number,))).integers(80, size=80)
        patterns.append(learn(table.iloc[rows], algorithm="opc", alpha=0.1, order=order).pattern)
    stability = last(table, Settings("opc", 0.1), order=order, resamples=8, seed=5)
    for u in table:
        for v in table:
            assert stability.edge(u, v) == np.mean([graph.edge(u, v) is not None for graph in patterns])
            assert stability.arrow(u, v) == np.mean([graph.edge(u, v) == "->" for graph in patterns])


def test_snapshots_grow_and_do_not_change():
    snapshots = list(bootstrap(screen(TABLE), Settings(), resamples=20, workers=1))
    assert [(each.done, each.total, each.edges["a", "b"]) for each in snapshots] == [(i, 20, i) for i in range(1, 21)]
    with pytest.raises(TypeError):
        snapshots[0].edges["a", "b"] = 0
    frame = snapshots[-1].to_frame()
    assert frame.loc[:2, ["u", "v", "edge"]].to_numpy().tolist() == [["a", "b", 1], ["b", "c", 1], ["d", "e", 1]]
    assert np.allclose(frame["u -> v"] + frame["v -> u"] + frame["line"], frame["edge"])
    assert snapshots[-1].arrow("c", "b") == frame.loc[1, "v -> u"] > 0.5
    assert snapshots[-1].notes == ()


@pytest.mark.parametrize("test", ["auto", "spearman", "g-square", "mixed"])
@pytest.mark.parametrize("missing", ["drop-rows", "test-wise"])
def test_every_test(test, missing):
    table = sample_discrete(COLLIDER, 600, seed=1)
    table.iloc[::17, 0] = None
    assert last(table, missing=missing, test=test, resamples=3).edge("d", "e") == 1


def test_a_column_that_comes_out_constant_gains_no_edges():
    table = TABLE.head(200).assign(rare=np.arange(200) == 5, kind=["x"] + ["y", "z"] * 99 + ["y"])
    knowledge = Knowledge(blocks=[["rare"], ["a"]], required_edges=[("rare", "d")])
    stability = last(table, Settings(alpha=0.001, knowledge=knowledge), resamples=20)
    assert 0 < stability.constant < 20
    assert "constant" in stability.notes[0]
    assert (stability.edge("rare", "a"), stability.edge("rare", "d")) == (0, 1)
    pair = last(table[["rare", "a"]], resamples=20)
    assert (pair.done, pair.constant) == (20, stability.constant)


def test_partial_runs_are_counted():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(2000, 20)) + rng.normal(size=(2000, 1))).add_prefix("v")
    stability = last(table, Settings(budget=0.001), resamples=2)
    assert stability.partial == 2
    assert "2 resamples" in stability.notes[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"resamples": 0}, "resamples"),
        ({"resamples": 2.5}, "resamples"),
        ({"seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
        ({"test": "t"}, "no test named"),
        ({"order": ["a"]}, "lacks"),
        ({"dataset": TABLE}, "screened table"),
        ({"settings": Settings(knowledge=Knowledge(blocks=[["z"]]))}, "names z"),
    ],
)
def test_bad_input_is_refused_before_any_work(options, words):
    with pytest.raises(LwfError, match=words):
        bootstrap(**{"dataset": screen(TABLE), "settings": Settings()} | options)


def test_unknown_names():
    with pytest.raises(LwfError, match="named z"):
        last(TABLE, resamples=1).edge("a", "z")
