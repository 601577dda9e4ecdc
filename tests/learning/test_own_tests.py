"""Arrays, integer names, plain functions and random tests, as a notebook user brings them."""

import json
import pickle
from collections import Counter
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import lwfcore
from lwfcore.analysis.evidence import edge_evidence
from lwfcore.analysis.order import census, compare, explain
from lwfcore.learning import PC_ALGORITHMS
from lwfcore.player import film
from tests.player.test_film import check_it_plays_to_the_result

TRUTH = lwfcore.random_chain_graph(7, 2.5, seed=4)
FRAME = lwfcore.sample_gaussian(TRUTH, 150, seed=4)
FISHER = lwfcore.FisherZ(FRAME.corr(), len(FRAME), FRAME.columns)
BY_TESTS = [*PC_ALGORITHMS, "lcd"]


def fisher_p(u, v, given):
    return FISHER.ask(u, v, given).p


class Coin(lwfcore.IndependenceTest):
    """Never the same answer twice."""

    rng = np.random.default_rng(0)

    def evidence_of_rows(self, u, v, given):
        return -np.log(self.rng.random(len(u)) / 14)


@pytest.mark.parametrize("algorithm", BY_TESTS)
def test_a_function_gives_what_the_same_test_gives_and_shows_its_p_values(algorithm):
    result = lwfcore.learn(fisher_p, names=FRAME.columns, algorithm=algorithm)
    assert result.pattern == lwfcore.learn(FRAME, algorithm=algorithm).pattern
    test = next(result.trace.skeleton_tests())
    run = film(result)
    assert f"p = {fisher_p(test.u, test.v, ()):.2g}" in run.frames[run.find(test)].sentence
    assert all(len(f.row) in (0, 1, len(s.columns)) for s in run.sections for f in s.frames)
    assert "(p " in edge_evidence(result, *min(result.pattern.pairs)).sentence


def test_a_census_asks_a_function_each_query_once():
    asked = Counter()

    def counted(u, v, given):
        asked[frozenset((u, v)), frozenset(given)] += 1
        return fisher_p(u, v, given)

    found = census(counted, BY_TESTS, names=list(FRAME), orderings=12)
    assert found.patterns == census(FRAME, BY_TESTS, orderings=12).patterns
    assert set(asked.values()) == {1}


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("algorithm", BY_TESTS)
def test_the_trace_of_a_random_test_is_what_the_run_decided(algorithm):
    for _ in range(5):
        result = lwfcore.learn(test := Coin("abcdefg"), algorithm=algorithm)
        assert result.test is test
        check_it_plays_to_the_result(result, film(result))
        assert all(t.answer.independent == (t.answer.p >= 0.05) for t in result.trace.skeleton_tests())
        for ballot in (ballot for poll in result.trace.polls() for ballot in poll.ballots):
            total = ballot.holding + ballot.breaking
            assert (ballot.outcome == "vote") == (
                total > 0 and 100 * ballot.holding <= result.settings.thresholds[0] * total
            )
        assert list(result.trace) == list(pickle.loads(pickle.dumps(result)).trace)


@pytest.mark.slow_after(4)
@pytest.mark.parametrize("algorithm", BY_TESTS)
@pytest.mark.parametrize("rule", ["paper", "matched"])
def test_two_runs_of_a_random_test_are_explained_without_an_error(algorithm, rule):
    for _ in range(6):
        runs = [lwfcore.learn(Coin("abcdef"), algorithm=algorithm, complex_rule=rule) for _ in range(2)]
        assert all(explain(*runs, *ends).facts for ends in compare(*runs).pairs)


def test_p_of_zero_and_none():
    result = lwfcore.learn(lambda u, v, given: None if given else 0.0, order=list("abc"), algorithm="opc")
    assert film(result).frames[2].sentence == "Test a ⊥ b: p = 0 < 0.05, so a – b stays."
    assert (len(result.pattern.lines), result.untestable) == (3, 6)
    assert "untestable" in result.warnings[0]


@pytest.mark.parametrize("answer", [True, np.False_, -0.1, 7, (1.2, 0.3), "0.3"])
def test_a_function_that_gives_no_p_value_is_refused(answer):
    with pytest.raises(lwfcore.LwfError, match="p-value from 0 to 1, and for a ⊥ b it gave"):
        lwfcore.learn(lambda u, v, given: answer, names="ab")


def test_an_array_is_a_table_whose_names_are_its_column_numbers():
    expected = lwfcore.learn(FRAME, algorithm="opc", order=list(FRAME)[::-1])
    assert (
        lwfcore.learn(FRAME.to_numpy(), names=list(FRAME), algorithm="opc", order=expected.order).pattern
        == expected.pattern
    )
    result = lwfcore.learn(FRAME.to_numpy(), algorithm="opc", order=np.arange(7)[::-1])
    for (u, a), (v, b) in combinations(enumerate(FRAME), 2):
        assert result.pattern.edge(u, v) == expected.pattern.edge(a, b)
        assert (result.separating_set(u, v) is None) == (expected.separating_set(a, b) is None)
        assert result.test.ask(u, v).p == pytest.approx(expected.test.ask(a, b).p)
        assert edge_evidence(result, u, v).adjacent == edge_evidence(expected, a, b).adjacent


def test_a_function_gets_integer_names_as_integers():
    names = list(FRAME)
    result = lwfcore.learn(lambda u, v, given: fisher_p(names[u], names[v], [names[s] for s in given]), names=range(7))
    assert result.pattern == lwfcore.learn(FRAME.to_numpy()).pattern


def test_integer_names_in_knowledge_and_columns():
    known = lwfcore.Knowledge(blocks=[[0, 1], [5]], required_arrows=[(0, 5)])
    result = lwfcore.learn(pd.DataFrame(FRAME.to_numpy()), knowledge=known, columns={6: "ignore"}, order=range(7))
    assert (result.nearest.graph.edge(0, 5), result.order) == ("->", tuple("012345"))


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (np.zeros(9), {}, "shape"),
        (np.zeros((9, 3)), {"names": "ab"}, "3 columns, and names lists 2"),
        (FRAME, {"names": "abcdefg"}, "names of its own"),
        (fisher_p, {}, "give names"),
        (fisher_p, {"names": "aab"}, "a name of its own"),
        (FRAME.corr().to_numpy(), {}, "correlation or covariance matrix"),
    ],
)
def test_bad_arrays_and_names_are_refused(data, options, cause):
    with pytest.raises(lwfcore.LwfError, match=cause):
        lwfcore.learn(data, **options)


@pytest.mark.parametrize("algorithm", ["opc", "mpc", "lcd"])
def test_a_run_can_be_repeated_from_its_json(algorithm):
    frame = lwfcore.sample_gaussian(lwfcore.random_chain_graph(12, 4, seed=2), 60, seed=2)
    known = lwfcore.Knowledge(blocks=[["x1"], ["x5", "x4"]], forbidden_edges=[("x2", "x3")], arrows_within_blocks=True)
    options = {"order": list(frame)[::-1], "majority": (45, 55), "knowledge": known, "columns": {"x7": "ignore"}}
    saved = json.loads(json.dumps(lwfcore.learn(frame, algorithm=algorithm, alpha=0.3, **options).to_dict()))
    keys = [
        "algorithm",
        "alpha",
        "complex_rule",
        "max_depth",
        "majority",
        "budget",
        "order",
        "test",
        "columns",
        "missing",
    ]
    again = lwfcore.learn(frame, knowledge=lwfcore.Knowledge(**saved["knowledge"]), **{key: saved[key] for key in keys})
    assert again.to_dict() | {"notes": None} == saved | {"notes": None}
    assert (saved["order"][0], saved["majority"]) == ("x12", [45, 55])


def test_the_text_form_is_short_and_says_partial_and_the_warnings():
    noise = np.random.default_rng(0).normal(size=(500, 41))
    text = repr(result := lwfcore.learn(noise[:, 1:] + noise[:, :1], budget=0.02))
    assert text.splitlines()[0].endswith("edges, partial>")
    assert all(f"Warning: {warning}" in text for warning in result.partial_notes)
    assert len(text) < 1500
    assert "Warning" not in repr(lwfcore.learn(FRAME))
