"""What the lessons say, where tests/learning/test_paper.py doesn't already hold it."""

from lwfcore.classroom.editing import next_edge
from lwfcore.classroom.examples import example
from lwfcore.classroom.exercises import exercise
from lwfcore.classroom.lessons import LESSONS
from lwfcore.graph import c_separated, complexes, largest_chain_graph, pattern
from lwfcore.learning import learn_with


def test_separation():
    steps = LESSONS["separation"].steps
    graph = steps[0].scenario.graph
    assert [c_separated(graph, *step.sets.values()) for step in steps] == [True, False, False]
    assert not c_separated(graph, "a", "b", "f")
    assert c_separated(graph, "a", "d", ["b", "c"])


def test_equivalence():
    first, second, _ = (step.scenario for step in LESSONS["equivalence"].steps)
    clicked = [first := next_edge(first, "f", "c") for _ in range(3)]
    assert [scenario.graph.edge("f", "c") for scenario in clicked] == ["-", "<-", "->"]
    assert len({pattern(scenario.graph) for scenario in clicked}) == 1
    assert complexes(next_edge(first, "d", "e").graph) == [("c", "e", "d")]
    assert pattern(second.graph).partially_directed_cycle() == tuple("BDC")
    assert ("B", "C") in largest_chain_graph(second.graph).arrows
    assert not largest_chain_graph(next_edge(second, "A", "D").graph).arrows


def test_the_majority_rule_counts_two_sets_for_c_and_d():
    scenario = LESSONS["complexes"].steps[2].scenario
    (poll,) = learn_with(scenario.test(), scenario.settings()).trace.polls([("c", "d")])
    (ballot,) = [ballot for ballot in poll.ballots if ballot.w == "e"]
    assert (ballot.holding, ballot.breaking, ballot.outcome) == (1, 1, "unsure")
    assert scenario.complex_rule == example("example-2").complex_rule == "matched"


def test_each_of_thirty_students_gets_an_exercise_of_their_own():
    exercises = [exercise(seed) for seed in range(1, 31)]
    assert len({(scenario.graph, scenario.order) for scenario in exercises}) == 30
    assert all(complexes(scenario.graph) for scenario in exercises)
    assert exercise(7) == exercises[6]
