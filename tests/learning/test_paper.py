"""The paper's tables and figures, out of the real algorithm."""

from collections import Counter
from itertools import permutations

import pytest

from lwfcore import Graph, learn
from lwfcore.classroom.examples import example

FIGURE_1B = Graph(lines=["ab", "ac", "bc", "bd", "be", "cd", "de"])
FIGURE_1C = Graph(lines=[*FIGURE_1B.lines, "ae"])
FIGURE_2B = Graph(arrows=["ba", "ca", "ce", "de"], lines=["bd"])
FIGURE_2C = Graph(arrows=["ba", "ca"], lines=["bd", "ce", "de"])


def run(key, algorithm, order, rule="paper"):
    return learn(example(key).test(), algorithm=algorithm, order=order and list(order), complex_rule=rule)


def table(result, level):
    rows = result.trace.paper_table(level)
    return [(row.u + row.v, "".join(row.adjacency), "".join(row.given), row.within, row.removed) for row in rows]


def test_table_1():
    assert table(run("example-1", "opc", "deacb"), 3) == [
        ("ea", "abcd", "bcd", True, True),
        ("ec", "bcd", "abd", False, False),
        ("ce", "abde", "abd", True, True),
    ]


def test_table_2():
    assert table(run("example-1", "opc", "dceab"), 3) == [
        ("ce", "abde", "abd", True, True),
        ("ea", "abd", "bcd", False, False),
        ("ae", "bce", "bcd", False, False),
    ]


def test_example_1():
    assert example("example-1").orders == (tuple("deacb"), tuple("dceab"))
    assert run("example-1", "opc", "deacb").skeleton == FIGURE_1B
    assert run("example-1", "opc", "dceab").skeleton == FIGURE_1C


def test_the_full_trace_lists_only_tests_that_were_made():
    made = {(t.u, t.v, "".join(t.given)) for t in run("example-1", "opc", "dceab").trace.skeleton_tests(3)}
    assert ("c", "e", "abd") in made
    assert not made & {("e", "a", "bcd"), ("a", "e", "bcd")}


@pytest.mark.parametrize("order", ["deacb", "dceab"])
def test_example_3(order):
    result = run("example-3", "spc", order)
    assert result.skeleton == FIGURE_1B
    removed = [(t.level, {t.u, t.v}) for t in result.trace.skeleton_tests(removals_only=True)]
    assert sorted(removed, key=lambda r: sorted(r[1])) == [(2, {"a", "d"}), (3, {"a", "e"}), (3, {"c", "e"})]
    assert {t.adjacency for t in result.trace.skeleton_tests(3) if t.u == "e"} == {tuple("abcd")}


@pytest.mark.parametrize(
    ("algorithm", "expected"), [("opc", {FIGURE_1B: 40, FIGURE_1C: 80}), ("spc", {FIGURE_1B: 120})]
)
def test_example_1_in_all_120_orders(algorithm, expected):
    assert Counter(run("example-1", algorithm, order).skeleton for order in permutations("abcde")) == expected


def test_example_2():
    first, second = (run("example-2", "opc", order, "matched") for order in ("dcbae", "cdeab"))
    assert (first.separating_set("c", "d"), second.separating_set("c", "d")) == (("b",), ("e",))
    assert (first.pattern, second.pattern) == (FIGURE_2B, FIGURE_2C)


@pytest.mark.parametrize(
    ("rule", "expected"), [("paper", {FIGURE_2B: 120}), ("matched", {FIGURE_2B: 30, FIGURE_2C: 90})]
)
def test_example_2_in_all_120_orders(rule, expected):
    assert Counter(run("example-2", "opc", order, rule).pattern for order in permutations("abcde")) == expected


def test_read_literally_other_pairs_still_vote_in_example_2():
    assert {("c", "e", "b"), ("d", "e", "a")} <= run("example-2", "opc", "cdeab").trace.votes.keys()


@pytest.mark.parametrize("algorithm", ["stable-cpc", "stable-mpc"])
def test_the_stable_rules_end_the_dependence_in_example_2(algorithm):
    results = (run("example-2", algorithm, order) for order in permutations("abcde"))
    assert Counter((r.pattern, r.ambiguous) for r in results) == {
        (FIGURE_2C, (("b", "d"), ("c", "e"), ("d", "e"))): 120
    }


def test_appendix_a():
    result = run("appendix-a", "opc", None)
    assert result.skeleton == Graph(lines=["AD", "BD", "BC", "CD"])
    assert result.h_star == Graph(arrows=["AD", "BD", "BC"], lines=["CD"])
    assert result.pattern == Graph(arrows=["AD", "BD"], lines=["BC", "CD"])
    (dropped,) = [verdict for verdict in result.trace.arrow_verdicts if verdict.complex is None]
    assert (dropped.u, dropped.w) == ("B", "C")
    assert dropped.reason == "it is in no complex: B → C – D ← A is not one, since B and D are adjacent"
