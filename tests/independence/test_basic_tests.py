"""Fisher's z, the oracle, scripted judgments and the remembering test."""

from itertools import combinations
from math import exp

import numpy as np
import pandas as pd
import pytest
from scipy.special import erf, log_ndtr

from lwfcore import ChainGraph, FisherZ, Judgment, LwfError, Oracle, Scripted, random_chain_graph, sample_gaussian
from lwfcore.graph import c_separated
from lwfcore.independence import GSquare, Mixed, Spearman
from lwfcore.independence.memo import Remembering
from lwfcore.independence.tails import normal_strength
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


def test_the_normal_tail_is_exact_and_ignores_the_batch():
    small, large = np.geomspace(1e-12, 1, 5000), np.geomspace(1, 1e9, 20_000)
    assert normal_strength(small) == pytest.approx(-np.log1p(-erf(small / 2**0.5)), rel=1e-13, abs=0)
    strength = normal_strength(large)
    assert strength == pytest.approx(-np.log(2) - log_ndtr(-large), rel=1e-13, abs=0)
    assert strength[::97].tolist() == [normal_strength(np.array([z]))[0] for z in large[::97]]
    assert np.array_equal(normal_strength(np.array([[0.0], [np.nan]])), [[0], [np.nan]], equal_nan=True)


@pytest.mark.parametrize(
    "matrix",
    [
        FRAME.corr(),
        FRAME.corr().iloc[::-1],
        FRAME.corr().iloc[:, ::-1],
        FRAME.corr().reset_index(drop=True),
        FRAME.corr().reset_index(drop=True).T,
    ],
)
@pytest.mark.parametrize("names", [None, FRAME.columns[::-1], ["x5", "x1", "x2"]])
def test_a_matrix_is_read_by_its_labels(matrix, names):
    test = FisherZ(matrix, 80, names)
    assert set(test.names) == set(FRAME) if names is None else test.names == tuple(names)
    assert test.correlation == pytest.approx(FRAME[list(test.names)].corr().to_numpy())


def test_names_that_are_no_labels_go_by_position_and_a_mixture_is_refused():
    matrix = FRAME.corr()
    for given, names in ((matrix, "abcdefg"), (matrix[::-1], "abcdefg"), (pd.DataFrame(matrix.values), range(1, 8))):
        assert FisherZ(given, 80, names).correlation == pytest.approx(matrix.to_numpy())
    with pytest.raises(LwfError, match="only some of the names, and lacks z"):
        FisherZ(matrix, 80, [*FRAME.columns[1:], "z"])
    with pytest.raises(LwfError, match="only some of the names, and lacks x1"):
        FisherZ(matrix.rename(index={"x1": "z"}), 80)
    with pytest.raises(LwfError, match="give `names`"):
        FisherZ(np.eye(2), 80)


@pytest.mark.parametrize("kind", [Spearman, GSquare, Mixed])
def test_a_table_is_read_by_its_labels(kind):
    frame = FRAME.round()
    expected = kind(frame.to_numpy(), frame.columns).ask("x1", "x2", ["x5"]).p
    for test in (kind(frame), kind(frame, frame.columns[::-1]), kind(frame, ["x5", "x2", "x1"])):
        assert test.ask("x1", "x2", ["x5"]).p == pytest.approx(expected)
    assert kind(pd.DataFrame(frame.to_numpy()), [4, 1, 0]).ask("0", "1", ["4"]).p == pytest.approx(expected)


def test_whole_numbers_and_single_names_in_scripts_and_categories():
    assert Judgment("a", "b", "x1").given == ("x1",)
    assert Judgment(1, np.int64(2), 0) == Judgment("1", "2", ["0"]) == Judgment("1", "2", ("0",))
    assert Scripted(range(3), [Judgment(1, 2, [0])]).ask("2", "1", ["0"]).independent
    table = FRAME.round().to_numpy()
    expected = Mixed(table, "0123456", ["0"]).ask("0", "1")
    assert Mixed(table, range(7), [0]).ask("0", "1") == Mixed(table, range(7), 0).ask("0", "1") == expected
