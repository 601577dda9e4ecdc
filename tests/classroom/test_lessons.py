"""What the lessons say, where tests/learning/test_paper.py doesn't already hold it."""

import re
from dataclasses import replace
from itertools import combinations, permutations

import pytest

from lwfcore.analysis.order import census
from lwfcore.classroom.editing import next_edge, set_edge
from lwfcore.classroom.examples import example, published_matrix
from lwfcore.classroom.glossary import MEANINGS, explained, first_uses
from lwfcore.classroom.goals import Attempt, reached
from lwfcore.classroom.lessons import LESSONS
from lwfcore.classroom.sampling import arrow_counts, one_test, repeats
from lwfcore.graph import ancestral_set, c_separated, complexes, largest_chain_graph, pattern
from lwfcore.independence import FisherZ
from lwfcore.io.text import parse_edges
from lwfcore.learning import learn_with
from tests.sessions import Session

STEPS = {(key, part): step for key, lesson in LESSONS.items() for part, step in enumerate(lesson.steps, 1)}


def run(scenario, **changes):
    scenario = replace(scenario, **changes)
    return learn_with(scenario.test(), scenario.settings(), scenario.order)


def test_each_term_is_defined_where_it_is_first_used():
    defined = set()
    for step in STEPS.values():
        bold = " ; ".join(re.findall(r"\*\*(.+?)\*\*", step.text, re.DOTALL))
        defined |= set(first_uses(f"Its **{bold}".replace("; parents", "; Its **parents")))
        used = first_uses(" ".join([step.title, step.text, step.task, step.hint, step.why, *step.options]))
        assert set(used) <= defined, step.title
    assert defined == set(MEANINGS)


def test_a_term_is_explained_once_and_its_words_stay():
    text = explained("A chain graph, the largest chain graph, and a chain graph.")
    assert re.findall(">(.*?)</span>", text) == ["chain graph", "largest chain graph"]


@pytest.mark.parametrize("step", STEPS.values(), ids=lambda step: step.title)
def test_every_task_is_checked_and_not_done_already(step):
    if step.goal:
        assert not reached(step, Attempt(step.scenario, tuple(step.given)))
    else:
        assert step.options.count(step.answer) == 1 < len(step.options)


def test_the_story():
    graph = example("flu").graph
    assert c_separated(graph, "my jab", "my day off", "my flu")
    assert not c_separated(graph, "my jab", "my day off")
    assert not c_separated(graph, "my jab", "my flu", "my day off")
    assert not c_separated(graph, "my jab", "your flu")
    assert c_separated(parse_edges(STEPS["story", 3].beside["edges"]), "my jab", "your flu")


def test_separation():
    first, second, third = LESSONS["separation"].steps
    graph = first.scenario.graph
    assert ancestral_set(graph, ["my jab", "my flu"]) == {"my jab", "your jab", "my flu", "your flu"}

    def solutions(step):
        others = sorted(set(graph.nodes) - set(step.ends))
        sets = (s for size in range(5) for s in combinations(others, size))
        return [s for s in sets if reached(step, Attempt(step.scenario, s))]

    assert solutions(second) == [("my day off",), ("your day off",), ("my day off", "your day off")]
    assert solutions(third) == [("my flu", "your jab")]


def test_equivalence():
    first, second = (step.scenario for step in LESSONS["equivalence"].steps)
    changed = [set_edge(first, *edge).graph for edge in (("f", "c", "-"), ("a", "f", "->"), ("b", "a", "->"))]
    assert [pattern(graph) == pattern(first.graph) for graph in changed] == [True, True, False]
    assert ("b", "a", "f") in complexes(changed[2])
    assert pattern(second.graph).partially_directed_cycle() == tuple("BDC")
    assert ("B", "C") in largest_chain_graph(second.graph).arrows
    assert not largest_chain_graph(next_edge(second, "A", "D").graph).arrows


@pytest.mark.slow
def test_perfect_tests_and_votes():
    result = run(STEPS["perfect", 1].scenario)
    assert result.separating_set("a", "d") == ("b", "c")
    assert len(census(STEPS["perfect", 2].scenario.test(), ["opc"]).outcomes("opc")) == 1
    (ballot,) = [each for poll in result.trace.polls([("d", "a")]) for each in poll.ballots if each.w == "f"]
    assert (ballot.outcome, ballot.checks[0].answer.independent, result.pattern.edge("d", "f")) == (
        "no vote",
        True,
        "-",
    )
    verdicts = run(STEPS["arrows", 2].scenario).trace.arrow_verdicts
    assert "B and D are adjacent" in next(each.reason for each in verdicts if (each.u, each.w) == ("B", "C"))


@pytest.mark.slow
def test_one_test_and_its_errors():
    first, second, third = LESSONS["test"].steps
    true, false = second.tests
    small, strict = replace(first.scenario, n=40), replace(first.scenario, n=150, alpha=0.005)
    assert [reached(first, Attempt(small, test=which)) for which in (0, 1)] == [False, True]
    assert reached(second, Attempt(strict))
    assert not reached(second, Attempt(replace(strict, n=40)))
    assert 0.02 < repeats(replace(strict, alpha=0.05), true).wrong.mean() < 0.09
    found = one_test(third.scenario, false)
    assert (found.answer.independent, found.true) == (True, False)
    lost = [third.scenario.graph.pairs - run(third.scenario, played=which).pattern.pairs for which in (0, 1)]
    assert lost == [set(), {("heat", "ice cream")}]
    assert reached(third, Attempt(third.scenario.with_order(1, ["ice cream", "sunburn", "heat", "beach"])))
    assert not reached(third, Attempt(third.scenario.with_order(1, third.scenario.orders[0])))


def test_order_and_the_skeleton():
    step = STEPS["skeleton", 2]
    for order in permutations("abcde"):
        expected = order[0] == "a" and order.index("e") < order.index("c")
        assert reached(step, Attempt(step.scenario.with_order(1, order))) == expected
    runs = [run(STEPS["skeleton", 3].scenario, algorithm=name) for name in ("spc", "opc")]
    assert [len(list(each.trace.skeleton_tests(3, removals_only=True))) for each in runs] == [2, 1]
    assert runs[0].pattern.pairs == step.scenario.graph.pairs - {("c", "e")}


def test_order_and_the_complexes():
    scenario = STEPS["complexes", 1].scenario
    first, second = (run(scenario, algorithm="spc", played=which).pattern for which in (0, 1))
    assert first.pairs == second.pairs
    assert first != second
    (only,) = census(scenario.test(), ["opc"], replace(scenario, complex_rule="paper").settings()).outcomes("opc")
    assert {("c", "e"), ("d", "e")} <= only.graph.arrows
    assert [scenario.settings(name).thresholds for name in ("stable-cpc", "stable-mpc")] == [(0, 100), (30, 60)]


@pytest.mark.slow
def test_the_real_survey_has_arrows_on_one_side_that_often_fail_to_come_back():
    data, plan = published_matrix("friends"), STEPS["real", 1].scenario
    arrows = learn_with(FisherZ(data.matrix.to_numpy(), data.n, plan.nodes), plan.settings()).pattern.arrows
    assert {head for _, head in arrows} == {"friend's ambition"}
    counts = arrow_counts(data, plan.settings())
    assert all(40 < counts[arrow] < 90 for arrow in arrows)


@pytest.mark.slow
def test_the_closing_table_bears_out_its_answer_and_no_other():
    (table,) = (
        each.proto.body
        for each in Session().open("Lessons", lesson="real", part="2").app.get("html")
        if "<table" in each.proto.body
    )
    rows = [re.findall("<td>(.*?)</td>", row) for row in table.split("<tr>")[2:]]
    tests, errors, answers = ({row[0]: int(row[column]) for row in rows} for column in (2, 3, 4))
    assert tests["IC"] == 15 * 2**4 > 2 * tests["OPC"]
    assert errors["IC"] < max(errors.values())
    assert answers["IC"] == answers["stable MPC"] == answers["ASP"] == 1 < answers["OPC"]


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    ("lesson", "titles"),
    {
        "separation": ["ancestral set", "Conditioning can connect", "Finding a separator"],
        "equivalence": ["Complexes and the pattern", "The largest chain graph", "From votes to the pattern"],
        "skeleton": ["Example 1", "Tables 1 and 2", "SPC freezes the sets", "Every ordering"],
        "complexes": ["Which set comes first", "Where we depart", "Let every set have a say", "The end of order"],
    }.items(),
)
def test_released_links_open_the_same_topic(lesson, titles):
    session = Session()
    for part, title in enumerate(titles, 1):
        assert title in session.open("Lessons", lesson=lesson, part=str(part)).app.markdown[0].value
