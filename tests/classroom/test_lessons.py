"""What the lessons say, where tests/learning/test_paper.py doesn't already hold it."""

import re
from dataclasses import replace
from itertools import combinations, permutations

import pytest

from lwfcore.analysis.order import census
from lwfcore.classroom.course.dials import State
from lwfcore.classroom.course.goals import GOALS
from lwfcore.classroom.course.lesson_files import built_in
from lwfcore.classroom.course.markup import marked_up
from lwfcore.classroom.course.pack import part_screen
from lwfcore.classroom.editing import set_edge, turned
from lwfcore.classroom.examples import example, published_matrix
from lwfcore.classroom.glossary import MEANINGS
from lwfcore.classroom.sampling import arrow_counts, one_test, repeats
from lwfcore.graph import Graph, ancestral_set, c_separated, complexes, largest_chain_graph, moral_graph, pattern
from lwfcore.independence import FisherZ
from lwfcore.learning import learn_with, sensitivity
from tests.packs import graph_of, panels_of
from tests.paths import ROOT

PARTS = {(key, part.id): part for key, lesson in built_in().items() for part in lesson.parts}


def reached(part, state):
    return GOALS[part.goal].reached(part, state)


def ordered(part, order):
    return State(replace(part.plan.with_order(1, order), played=1))


def terms(*texts):
    """Each term that the texts use, and whether its first use is in bold."""
    runs = [run for block in marked_up("\n\n".join(texts)) for run in block["runs"]]
    return {term: "b" in style for _, style, term in reversed(runs) if term}


def run(scenario, **changes):
    scenario = replace(scenario, **changes)
    return learn_with(scenario.test(), scenario.settings(), scenario.order)


def test_each_term_is_defined_where_it_is_first_used():
    defined = set()
    for part in PARTS.values():
        defined |= {term for term, is_bold in terms(part.text, part.aside).items() if is_bold}
        assert set(terms(part.title, part.text, part.task, part.hint, part.why, *part.options)) <= defined, part.title
    assert defined == set(MEANINGS)


def test_a_term_is_explained_once_and_its_words_stay():
    (block,) = marked_up(text := "A chain graph, the largest chain graph, and a chain graph.")
    assert [words for words, _, term in block["runs"] if term] == ["chain graph", "largest chain graph"]
    assert "".join(words for words, _, _ in block["runs"]) == text


def test_the_paper_is_cited_only_in_asides():
    for part in PARTS.values():
        words = " ".join([part.title, part.text, part.task, part.hint, part.why])
        assert not re.search(r"[Tt]he paper|Theorem|Example \d|Tables? \d|Appendix", words), part.title
    assert [place for place, part in PARTS.items() if part.optional] == [("complexes", "2")]


def test_the_story():
    graph = example("flu").graph
    assert c_separated(graph, "my jab", "my day off", "my flu")
    assert not c_separated(graph, "my jab", "my day off")
    assert not c_separated(graph, "my jab", "my flu", "my day off")
    assert not c_separated(graph, "my jab", "your flu")
    assert c_separated(graph_of(*panels_of(part_screen(PARTS["story", "3"])["stage"], 0)[1:]), "my jab", "your flu")


def test_separation():
    first, _, second, third = built_in()["separation"].parts
    graph = first.plan.graph
    assert ancestral_set(graph, ["my jab", "my flu"]) == {"my jab", "your jab", "my flu", "your flu"}
    assert moral_graph(graph).pairs - graph.pairs == {("my jab", "your jab")}

    def solutions(step):
        others = sorted(set(graph.nodes) - set(step.ends))
        sets = (s for size in range(5) for s in combinations(others, size))
        return [s for s in sets if reached(step, State(step.plan, s))]

    assert solutions(second) == [("my day off",), ("your day off",), ("my day off", "your day off")]
    assert solutions(third) == [("my flu", "your jab")]


def test_equivalence():
    first, second = (step.plan for step in built_in()["equivalence"].parts)
    changed = [set_edge(first, *edge).graph for edge in (("f", "c", "-"), ("a", "f", "->"), ("b", "a", "->"))]
    assert [pattern(graph) == pattern(first.graph) for graph in changed] == [True, True, False]
    assert ("b", "a", "f") in complexes(changed[2])
    assert pattern(second.graph).partially_directed_cycle() == tuple("BDC")
    assert ("A", "D", "C") in complexes(Graph(arrows=["AD", "BD", "CD"], lines=["BC"]))
    assert Graph(arrows=["AD", "BD", "DC"], lines=["BC"]).has_cycle
    assert ("B", "C") in largest_chain_graph(second.graph).arrows
    assert not largest_chain_graph(turned(second.graph, "A", "D")).arrows


@pytest.mark.slow
def test_perfect_tests_and_votes():
    result = run(PARTS["perfect", "1"].plan)
    assert result.separating_set("a", "d") == ("b", "c")
    assert len(census(PARTS["perfect", "2"].plan.test(), ["opc"]).outcomes("opc")) == 1
    (ballot,) = [each for poll in result.trace.polls([("d", "a")]) for each in poll.ballots if each.w == "f"]
    assert (ballot.outcome, ballot.checks[0].answer.independent, result.pattern.edge("d", "f")) == (
        "no vote",
        True,
        "-",
    )
    verdicts = run(PARTS["arrows", "2"].plan).trace.arrow_verdicts
    assert "B and D are adjacent" in next(each.reason for each in verdicts if (each.u, each.w) == ("B", "C"))


@pytest.mark.slow
def test_one_test_and_its_errors():
    first, second, third = built_in()["test"].parts
    true, false = second.tests
    small, strict = replace(first.plan, n=40), replace(first.plan, n=150, alpha=0.005)
    assert [reached(first, State(small, test=which)) for which in (0, 1)] == [False, True]
    assert reached(second, State(strict))
    assert not reached(second, State(replace(strict, n=40)))
    assert 0.02 < repeats(replace(strict, alpha=0.05), true).wrong.mean() < 0.09
    reaching = [
        order
        for order in permutations(["heat", "beach", "sunburn"])
        if reached(third, ordered(third, ["ice cream", *order]))
    ]
    assert all(order.index("sunburn") < order.index("heat") for order in reaching) and len(reaching) == 3
    found = one_test(third.plan, false)
    assert (found.answer.independent, found.true) == (True, False)
    lost = [third.plan.graph.pairs - run(third.plan, played=which).pattern.pairs for which in (0, 1)]
    assert lost == [set(), {("heat", "ice cream")}]
    assert reached(third, ordered(third, ["ice cream", "sunburn", "heat", "beach"]))
    assert not reached(third, ordered(third, third.plan.orders[1]))


def test_order_and_the_skeleton():
    step = PARTS["skeleton", "ordering"]
    for order in permutations("bcde"):
        assert reached(step, ordered(step, ["a", *order])) == (order.index("e") < order.index("c"))
    runs = [run(PARTS["skeleton", "3"].plan, algorithm=name) for name in ("spc", "opc")]
    assert [len(list(each.trace.skeleton_tests(3, removals_only=True))) for each in runs] == [2, 1]
    assert runs[0].pattern.pairs == step.plan.graph.pairs - {("c", "e")}


def test_order_and_the_complexes():
    scenario = PARTS["complexes", "1"].plan
    first, second = (run(scenario, algorithm="spc", played=which).pattern for which in (0, 1))
    assert first.pairs == second.pairs
    assert first != second
    (only,) = census(scenario.test(), ["opc"], replace(scenario, complex_rule="paper").settings()).outcomes("opc")
    assert {("c", "e"), ("d", "e")} <= only.graph.arrows
    assert [scenario.settings(name).thresholds for name in ("stable-cpc", "stable-mpc")] == [(0, 100), (30, 60)]
    assert ("d", "e") in scenario.graph.arrows & set(run(PARTS["complexes", "ambiguous"].plan).ambiguous)


@pytest.mark.slow
def test_the_real_survey_has_arrows_on_one_side_that_often_fail_to_come_back():
    data, plan = published_matrix("friends"), PARTS["real", "1"].plan
    arrows = learn_with(FisherZ(data.matrix.to_numpy(), data.n, plan.nodes), plan.settings()).pattern.arrows
    assert {head for _, head in arrows} == {"friend's ambition"}
    counts = arrow_counts(data, plan.settings())
    assert all(40 < counts[arrow] < 75 for arrow in arrows)


def test_on_the_survey_some_edges_hold_and_no_arrow_does():
    data, plan = published_matrix("friends"), PARTS["real", "checks"].plan
    found = sensitivity(learn_with(FisherZ(data.matrix.to_numpy(), data.n, plan.nodes), plan.settings()))
    assert found.firm_edges and found.doubtful_edges and not found.firm_arrows


def test_the_track_record_is_that_of_the_docs():
    docs = (ROOT / "docs" / "sensitivity.md").read_text(encoding="utf-8")
    for _, percentage, note in PARTS["real", "record"].bars[:3]:
        right, total, *interval = map(int, re.findall(r"\b\d+\b(?!,)", note.replace("2,000", "")))
        assert round(100 * right / total) == percentage
        assert f"**{percentage}%**" in docs and f"{right} : {total - right}" in docs
        assert not interval or "{}% to {}%".format(*interval) in docs


@pytest.mark.slow
def test_the_closing_table_bears_out_its_answer_and_no_other():
    (table,) = panels_of(part_screen(PARTS["real", "2"])["stage"], 0)
    tests, errors, answers = ({row[0]: int(row[column]) for row in table["rows"]} for column in (2, 3, 4))
    assert tests["IC"] == 15 * 2**4 > 2 * tests["OPC"]
    assert errors["IC"] < max(errors.values())
    assert answers["IC"] == answers["stable MPC"] == answers["ASP"] == 1 < answers["OPC"]
