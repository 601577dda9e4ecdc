"""Fisher's z, the oracle, scripted judgments and the remembering test."""

from itertools import combinations
from math import exp

import numpy as np
import pytest

from lwfcore import ChainGraph, FisherZ, Judgment, LwfError, Oracle, Scripted, random_chain_graph, sample_gaussian
from lwfcore.graph import c_separated
from lwfcore.independence.memo import Remembering
from tests import literal

FRAME = sample_gaussian(random_chain_graph(7, 3, seed=0), 80)


def queries(names, largest=5):
    for u, v in combinations(names, 2):
        rest = [name for name in names if name not in (u, v)]
        yield from ((u, v, given) for size in range(largest + 1) for given in combinations(rest, size))


def test_fisher_z_agrees_with_inverting_each_matrix():
    test, ask = FisherZ(FRAME.cov(), len(FRAME), FRAME.columns), literal.fisher_z(FRAME, 0.05)
    asked = list(queries(test.names))
    for query, answer in zip(asked, test.ask_all(asked, 0.05), strict=True):
        independent, strength = ask(*query)
        assert answer.independent == independent
        assert (answer.strength, answer.p) == pytest.approx((strength, exp(-strength)))


def test_strengths_stay_ordered_where_p_underflows():
    weak, strong = (FisherZ([[1, r], [r, 1]], 10_000, "ab").ask("a", "b") for r in (0.8, 1.0))
    assert weak.p == strong.p == 0
    assert 700 < weak.strength < strong.strength < np.inf


def test_too_few_rows_and_a_singular_matrix_are_untestable():
    assert FisherZ(np.eye(4), 5, "abcd").ask("a", "b", "c").independent is True
    assert FisherZ(np.eye(4), 5, "abcd").ask("a", "b", "cd").independent is None
    frame = FRAME.assign(total=FRAME["x1"] + FRAME["x2"])
    test = FisherZ(frame.corr(), len(frame), frame.columns)
    assert test.ask("x3", "x4", ["x1", "x2", "total"]).independent is None
    assert test.ask("x1", "x4", ["x2", "total"]).independent is None


@pytest.mark.parametrize("seed", range(6))
def test_the_batched_oracle_is_c_separation(seed):
    graph = random_chain_graph(7, 2.5, blocks=1 + seed, seed=seed)
    asked = list(queries(graph.nodes, 3))
    assert [a.independent for a in Oracle(graph).ask_all(asked, 0.05)] == [c_separated(graph, *q) for q in asked]


def test_a_script_overrules_its_fallback():
    oracle = Oracle(ChainGraph(arrows=["ac", "bc"]))
    test = Scripted("abc", [Judgment("b", "a", (), False), Judgment("a", "c", ("b",))], oracle)
    assert [test.ask(*q).independent for q in ("ab", ("c", "a", "b"), "bc")] == [False, True, False]
    assert Scripted("abc", [], oracle).ask("a", "b").independent is True


@pytest.mark.parametrize(
    ("judgments", "message"),
    [
        ([Judgment("a", "z")], "names z"),
        ([Judgment("a", "b", ("a",))], "twice"),
        ([Judgment("a", "b"), Judgment("b", "a", (), False)], "both true and false"),
    ],
)
def test_a_bad_script_is_refused(judgments, message):
    with pytest.raises(LwfError, match=message):
        Scripted("abc", judgments)


@pytest.mark.parametrize(("p", "size"), [(7, 0), (7, 2), (300, 8)])
def test_remembering_asks_once_however_a_query_is_arranged(p, size):
    rng = np.random.default_rng(0)
    inner = FisherZ(np.corrcoef(rng.normal(size=(p, 50))), 50, map(str, range(p)))
    rows = np.array([rng.permutation(p)[: size + 2] for _ in range(300)])
    test, expected = Remembering(inner), inner.evidence_of_rows(rows[:, 0], rows[:, 1], rows[:, 2:])
    assert np.allclose(test.evidence_of_rows(rows[:100, 0], rows[:100, 1], rows[:100, 2:]), expected[:100])
    assert np.allclose(test.evidence_of_rows(rows[:, 1], rows[:, 0], rows[:, :1:-1]), expected)
    assert np.allclose(test.evidence_of_rows(rows[:, 0], rows[:, 1], rows[:, 2:]), expected)
    assert test.computed == len({(frozenset(row[:2]), frozenset(row[2:])) for row in rows.tolist()})


@pytest.mark.parametrize(
    ("matrix", "n", "message"),
    [
        ([[1, 0], [0.5, 1]], 50, "not symmetric at a and b"),
        ([[1, np.nan], [0.5, 1]], 50, "not symmetric at a and b"),
        ([[1], [0.5, 1]], 50, "both triangles"),
        (np.eye(2), np.nan, "n is nan"),
        (np.eye(2), "50", "n is '50'"),
    ],
)
def test_a_triangle_or_an_n_that_is_no_number_is_refused(matrix, n, message):
    with pytest.raises(LwfError, match=message):
        FisherZ(matrix, n, "ab")


def test_a_set_of_one_may_be_given_as_its_name():
    oracle = Oracle(ChainGraph(lines=[("a", "ab"), ("ab", "b")]))
    assert oracle.ask("a", "b", "ab").independent
