"""The learners side by side, on one sample."""

from lwfcore.classroom.comparing import every_test, showing
from lwfcore.classroom.course.dials import State
from lwfcore.classroom.course.lessons import Part
from lwfcore.classroom.course.scenes import Scene, table_panel
from lwfcore.independence import FisherZ
from lwfcore.learning import ALGORITHMS
from lwfcore.scenario import Scenario
from lwfcore.simulation import random_chain_graph, sample_gaussian
from lwfcore.simulation.graphs import generator

ORDERINGS = 30
WIDER = 30
IDEAS = {
    "ic": "Test each pair given every set",
    "opc": "Test only sets of adjacent nodes",
    "stable-mpc": "Freeze those sets; let all vote",
    "lcd": "Split the nodes into small groups",
    "mblwf": "First narrow down each node's links",
    "ckes": "Add and remove edges one by one",
    "asp": "Fit one graph to all the tests",
    "block-search": "Rate how well whole graphs fit",
}


def side_by_side(part: Part, state: State) -> list[Scene]:
    """A row for each learner, and what becomes of the tests with more variables."""
    scenario, rng = state.scenario, generator(0)
    orders = [scenario.order, *(rng.permutation(scenario.nodes).tolist() for _ in range(ORDERINGS - 1))]
    test, rows = scenario.test(), list[tuple[object, ...]]()
    for name in part.algorithms:
        learner = ALGORITHMS[name]
        if refusal := learner.refusal(len(scenario.nodes)):
            rows.append((learner.label, refusal, "–", "–", "–"))
        else:
            found = showing(test, scenario.graph, scenario.settings(name), orders)
            rows.append((learner.label, IDEAS.get(name, learner.purpose), found.tests, found.errors, found.answers))
    title = f"{len(scenario.nodes)} variables, {scenario.n:,} rows, {ORDERINGS} orderings"
    table = table_panel(title, ("Learner", "Idea", "Tests", "Errors", "Answers"), rows)
    text = f"IC would ask {every_test(WIDER):,} tests. On a sample like this one, OPC asks {_wider(scenario):,}."
    return [Scene([table], f"With {WIDER} variables,", text)]


def _wider(scenario: Scenario) -> int:
    """OPC's tests on more variables, with as many rows, and as many edges at a node."""
    graph = random_chain_graph(WIDER, 2 * len(scenario.graph.pairs) / len(scenario.nodes), seed=scenario.seed)
    test = FisherZ(sample_gaussian(graph, scenario.n, seed=scenario.seed).corr(), scenario.n, graph.nodes)
    return showing(test, graph, scenario.settings("opc"), [graph.nodes]).tests
