"""The closing lesson's view: the learners side by side, on one sample."""

from typing import cast

import streamlit as st

from lwfcore.analysis.order.orderings import random_orders
from lwfcore.classroom.comparing import Showing, every_test, showing
from lwfcore.classroom.lessons import Step
from lwfcore.independence import FisherZ
from lwfcore.learning import ALGORITHMS
from lwfcore.scenario import Scenario
from lwfcore.simulation import random_chain_graph, sample_gaussian
from pages.components.subject import Subject
from pages.components.text import line, say, table

ORDERINGS = 30
WIDER = 30
IDEAS = {
    "ic": "Test each pair given every set",
    "opc": "Test only sets of adjacent nodes",
    "stable-mpc": "Freeze those sets, and let every set vote",
    "lcd": "Split the nodes into small groups",
    "mblwf": "First find the few nodes that shield each one",
    "ckes": "Add and remove edges, one at a time",
    "asp": "Find the graph that fits all tests best",
    "block-search": "Score whole graphs, with no tests (ours)",
}


def learners_view(step: Step, subject: Subject) -> None:
    """A row for each learner, and what becomes of the tests with more variables."""
    scenario = cast(Scenario, subject.plan)
    line(f"· {subject.description} · α = {scenario.alpha:g}", lead="One sample")
    with st.container(key="learners"):
        head = "Learner", "Idea", "Tests", "Errors", f"Answers in {ORDERINGS} orderings"
        table(head, ((ALGORITHMS[name].label, *_cells(subject, scenario, name)) for name in step.algorithms))
    opc = subject.cache.get("wider", subject.key, lambda: _wider(scenario)).tests
    say(
        f"IC would ask {every_test(WIDER):,} tests. On a sample like this one, OPC asks {opc:,}.",
        "info",
        lead=f"With {WIDER} variables,",
    )


def _cells(subject: Subject, scenario: Scenario, name: str) -> tuple[object, ...]:
    if refusal := ALGORITHMS[name].refusal(len(scenario.nodes)):
        return f"{IDEAS[name]}. {refusal}", "–", "–", "–"
    orders, settings = [scenario.order, *random_orders(scenario.nodes, ORDERINGS - 1, 0)], scenario.settings(name)
    key = subject.run_key(name, scenario.order)
    found = subject.cache.get("showing", key, lambda: showing(subject.test(), scenario.graph, settings, orders))
    return IDEAS[name], found.tests, found.errors, found.answers


def _wider(scenario: Scenario) -> Showing:
    """OPC on more variables, with as many rows, and as many edges at a node."""
    graph = random_chain_graph(WIDER, 2 * len(scenario.graph.pairs) / len(scenario.nodes), seed=scenario.seed)
    test = FisherZ(sample_gaussian(graph, scenario.n, seed=scenario.seed).corr(), scenario.n, graph.nodes)
    return showing(test, graph, scenario.settings("opc"), [graph.nodes])
