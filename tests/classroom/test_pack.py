"""Every state of a pack is what the library computes. States are read back from what their controls show."""

import re
from dataclasses import replace
from itertools import permutations, product
from statistics import NormalDist

import numpy as np
import pytest

from lwfcore import FisherZ, sample_gaussian, sensitivity
from lwfcore.analysis.order import census
from lwfcore.classroom.course.exercise_pack import exercise_pack
from lwfcore.classroom.course.lesson_files import built_in
from lwfcore.classroom.course.pack import part_screen
from lwfcore.classroom.examples import example, published_matrix
from lwfcore.classroom.practice import numbered, on_own_graph
from lwfcore.classroom.practice.orderings import Puzzle
from lwfcore.classroom.sampling import arrow_counts
from lwfcore.graph import ancestral_set, c_separated, largest_chain_graph, measures, moral_graph, pair, pattern
from lwfcore.learning import ALGORITHMS, learn_with
from tests.packs import by_hand, graph_of, pack_in, panels_of, scene_of

PARTS = [(key, place, part) for key, lesson in built_in().items() for place, part in enumerate(lesson.parts)]
QUICK = {"graph", "ancestral", "moral", "separation", "equivalence", "compare", "checks", "bars"}
LABELS = {learner.label: name for name, learner in ALGORITHMS.items()}


def values_of(dial):
    names = dial.get("names")
    if dial["kind"] == "set":
        return [[name for bit, name in enumerate(names) if number >> bit & 1] for number in range(2 ** len(names))]
    if dial["kind"] == "order":
        return [[*filter(None, [dial["first"]]), *order] for order in permutations(names)]
    return dial.get("options") or range(dial["count"])


def states_of(stage):
    """For each state, what its controls show, by their labels."""
    labels = [dial["label"] for dial in stage["dials"]]
    states = [dict(zip(labels, values, strict=True)) for values in product(*map(values_of, stage["dials"]))]
    assert len(states) == len(stage["states"])
    return states


def plan_at(part, shown):
    readers = {
        "Algorithm": lambda label: {"algorithm": LABELS[label]},
        "Rule": lambda rule: {"complex_rule": rule},
        "Ordering": lambda label: {"played": int(label[-1]) - 1},
        "Your ordering": lambda order: {"orders": (part.plan.orders[0], tuple(order)), "played": 1},
        "Rows, n": lambda n: {"n": int(n)},
        "α": lambda alpha: {"alpha": float(alpha)},
    }
    changes = {name: new for label in shown.keys() & readers for name, new in readers[label](shown[label]).items()}
    return replace(part.plan, **changes) if changes else part.plan


def answer(part, plan, order):
    result = learn_with(plan.test(), plan.settings(), order)
    return result.skeleton if part.skeletons else result.pattern


def check_graph(part, plan, shown, stage, state):
    assert graph_of(panels_of(stage, state, 0)[0]) == plan.graph


def check_moral(part, plan, shown, stage, state):
    assert graph_of(panels_of(stage, state)[0]) == moral_graph(plan.graph)


def check_separation(part, plan, shown, stage, state):
    given, (_, moral) = shown["The set"], panels_of(stage, state)
    kept = plan.graph.subgraph(ancestral_set(plan.graph, [*part.ends, *given]))
    assert graph_of(moral).pairs == moral_graph(kept).pairs
    assert {node["name"] for node in moral["nodes"] if node["mark"] == "given"} == set(given)
    assert (" separates " in scene_of(stage, state)["lead"]) == c_separated(plan.graph, *part.ends, given)


def check_equivalence(part, plan, shown, stage, state):
    graph, *others = map(graph_of, panels_of(stage, state))
    assert not graph.has_cycle and graph.pairs == plan.graph.pairs
    assert others == [pattern(graph), largest_chain_graph(pattern(graph))][: len(others)]
    edges = panels_of(stage, state)[0]["edges"]
    for clicked, target in enumerate(stage["dials"][0]["moves"][state]):
        moved = zip(edges, panels_of(stage, target)[0]["edges"], strict=True)
        assert {place for place, (before, after) in enumerate(moved) if before[:3] != after[:3]} <= {clicked}


def check_steps(part, plan, shown, stage, state):
    result = learn_with(plan.test(), plan.settings(), plan.order)
    working, truth, *table = panels_of(stage, state)
    assert (graph_of(working).pairs, graph_of(truth)) == (result.pattern.pairs, plan.graph)
    if "pattern" in part.phases:
        assert graph_of(working) == result.pattern
    if table and part.phases == ("votes",):
        last = [ballot for poll in result.trace.polls() for ballot in poll.ballots if ballot.outcome != "no vote"][-4:]
        assert [row[:2] for row in table[0]["rows"]] == [[f"({each.u}, {each.v})", each.w] for each in last]
    elif table:
        rows = [(f"({row.u}, {row.v})", "Yes" if row.removed else "No") for row in result.trace.paper_table(3)]
        assert [(row[0], row[-1]) for row in table[0]["rows"]] == rows


def check_compare(part, plan, shown, stage, state):
    assert list(map(graph_of, panels_of(stage, state))) == [answer(part, plan, order) for order in plan.orders]


def check_census(part, plan, shown, stage, state):
    found = census(plan.test(), [plan.algorithm], plan.settings())
    outcomes = found.outcomes(plan.algorithm, skeletons=part.skeletons)
    drawn = {(panel["title"], graph_of(panel)) for panel in panels_of(stage, state) if "true" not in panel["title"]}
    assert drawn == {(f"{outcome.count} of {found.done} orderings", outcome.graph) for outcome in outcomes}


def check_test(part, plan, shown, stage, state):
    (test,) = (each for each in part.tests if str(each) == shown["Test"])
    says = plan.test().ask(test.u, test.v, test.given, alpha=plan.alpha).independent
    assert ("“independent”" in scene_of(stage, state)["lead"]) == says
    inverse = np.linalg.inv(plan.data()[list(test.names)].corr())
    partial = -inverse[0, 1] / np.sqrt(inverse[0, 0] * inverse[1, 1])
    points = np.array(panels_of(stage, state)[1]["points"])
    assert len(points) == plan.n and np.corrcoef(points.T)[0, 1] == pytest.approx(partial, abs=0.02)


def check_errors(part, plan, shown, stage, state):
    rows = sample_gaussian(plan.graph, 200 * plan.n, seed=plan.seed)
    for test, panel in zip(part.tests, panels_of(stage, state), strict=True):
        samples = rows[list(test.names)].to_numpy().reshape(200, plan.n, 3)
        centred = samples - samples.mean(axis=1, keepdims=True)
        inverse = np.linalg.inv(centred.transpose(0, 2, 1) @ centred)
        z = np.arctanh(inverse[:, 0, 1] / np.sqrt(inverse[:, 0, 0] * inverse[:, 1, 1])) * np.sqrt(plan.n - 4)
        says = np.abs(z) <= NormalDist().inv_cdf(1 - plan.alpha / 2)
        wrong = int((says != c_separated(plan.graph, test.u, test.v, test.given)).sum())
        assert (sum(panel["wrong"]), sum(panel["right"])) == (wrong, 200 - wrong)
        assert panel["title"].endswith(f": {wrong} of 200")


def surveyed(part, plan):
    data = published_matrix(part.matrix)
    return learn_with(FisherZ(data.matrix.to_numpy(), data.n, plan.nodes), plan.settings())


def check_real(part, plan, shown, stage, state):
    (panel,) = panels_of(stage, state)
    assert graph_of(panel) == surveyed(part, plan).pattern
    if arrows := graph_of(panel).arrows:
        counts = arrow_counts(published_matrix(part.matrix), plan.settings())
        assert sorted(edge[4] for edge in panel["edges"] if edge[2]) == sorted(f"{counts[each]}%" for each in arrows)


def check_checks(part, plan, shown, stage, state):
    found, (panel,) = sensitivity(surveyed(part, plan)), panels_of(stage, state, 1)
    doubted = {pair(plan.nodes[u], plan.nodes[v]) for u, v, _, mark, _ in panel["edges"] if mark == "doubtful"}
    assert doubted == found.doubtful_edges
    assert scene_of(stage, state)["text"].startswith(f"{len(found.firm_arrows)} of ")


def check_bars(part, plan, shown, stage, state):
    assert list(map(list, panels_of(stage, state)[0]["bars"])) == list(map(list, part.bars))


def check_learners(part, plan, shown, stage, state):
    for label, _, _, errors, _ in panels_of(stage, state)[0]["rows"]:
        learned = learn_with(plan.test(), plan.settings(LABELS[label]), plan.order).pattern
        assert int(errors) == measures(learned, plan.graph).shd


CHECKS = {name.removeprefix("check_"): check for name, check in dict(globals()).items() if name.startswith("check_")}
CHECKS |= {"ancestral": check_graph, "pattern": check_equivalence}


def case(key, place, part):
    return pytest.param(key, place, part, id=f"{key}-{part.id}", marks=() if part.view in QUICK else pytest.mark.slow)


@pytest.mark.parametrize(("key", "place", "part"), [case(*each) for each in PARTS])
def test_every_state_is_what_the_library_computes_and_no_goal_is_out_of_reach(key, place, part, request):
    is_quick = part.view in QUICK
    screen = part_screen(part) if is_quick else pack_in(request.getfixturevalue("site"))["screens"][key][place]
    stage, task = screen["stage"], screen["task"]
    for state, shown in enumerate(states_of(stage)):
        CHECKS[part.view](part, plan_at(part, shown), shown, stage, state)
    rights = [task["verdicts"][mark]["right"] for mark in task["marks"]]
    if part.goal:
        opening = np.ravel_multi_index(*zip(*((dial["start"], dial["count"]) for dial in stage["dials"]), strict=True))
        assert len(rights) == len(stage["states"]) and any(rights) and not rights[opening]
    else:
        assert rights == [option == part.answer for option in task["options"]]


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("source", ["appendix-a", 17, 3, "example-2"])
def test_every_answer_to_an_exercise_is_marked_as_by_hand(source):
    exercise = numbered(source) if isinstance(source, int) else on_own_graph(example(source))
    for question, screen in zip(exercise.questions, exercise_pack(exercise)["screens"], strict=True):
        task = screen["task"]
        answers = task["options"] or values_of(screen["stage"]["dials"][0])
        rights = [task["verdicts"][mark]["right"] for mark in task["marks"]]
        assert rights == [question.judge(each).right for each in answers]
        assert any(rights) and not all(rights)
        if question.kind == "order":
            edge, keeps = frozenset(re.search(r"(\w) – (\w)", question.prompt).groups()), "keeps" in question.prompt
            assert rights == [(edge in by_hand(question, order)) == keeps for order in answers]


@pytest.mark.slow
def test_orderings_that_share_a_run_get_the_words_of_their_own(monkeypatch):
    shared = numbered(17).questions[-1]
    orders = list(map(list, permutations(shared.options)))
    feedback = [shared.judge(order) for order in orders]
    monkeypatch.setattr(Puzzle, "like", lambda _, order: tuple(order))
    assert [shared.judge(order) for order in orders] == feedback
