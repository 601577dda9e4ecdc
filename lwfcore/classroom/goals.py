"""Checking a lesson's task against what the student has set up."""

from collections.abc import Callable
from dataclasses import dataclass

from lwfcore.classroom.lessons import Step
from lwfcore.classroom.sampling import one_test, repeats
from lwfcore.graph import c_separated
from lwfcore.learning import learn_with
from lwfcore.scenario import Scenario

RARE = 4
"""Errors in all the repeats."""


@dataclass(frozen=True)
class Attempt:
    """What is on screen: the scenario with its n, α and orderings, the nodes clicked, and the test chosen."""

    scenario: Scenario
    given: tuple[str, ...] = ()
    test: int = 0


def reached(step: Step, attempt: Attempt) -> bool:
    """Whether an attempt meets a step's goal."""
    return _GOALS[step.goal](step, attempt)


def _connects(step: Step, attempt: Attempt) -> bool:
    u, v = step.ends
    return set(attempt.given).isdisjoint(step.avoid) and not c_separated(attempt.scenario.graph, u, v, attempt.given)


def _separates(step: Step, attempt: Attempt) -> bool:
    (u, v), graph, given = step.ends, attempt.scenario.graph, set(attempt.given)
    spare = any(c_separated(graph, u, v, given - {node}) for node in given)
    return given.isdisjoint(step.avoid) and c_separated(graph, u, v, given) and not spare


def _misses(step: Step, attempt: Attempt) -> bool:
    found = one_test(attempt.scenario, step.tests[attempt.test])
    return found.answer.independent is True and not found.true


def _both_rare(step: Step, attempt: Attempt) -> bool:
    return all(repeats(attempt.scenario, test).wrong.sum() <= RARE for test in step.tests)


def _edge_stays(step: Step, attempt: Attempt) -> bool | None:
    """Under order 2, or None if that doesn't start as it must."""
    scenario, order = attempt.scenario, attempt.scenario.orders[1]
    if order[0] != step.first:
        return None
    return learn_with(scenario.test(), scenario.settings(), order).pattern.edge(*step.edge) is not None


_GOALS: dict[str, Callable[[Step, Attempt], bool]] = {
    "connects": _connects,
    "separates": _separates,
    "misses": _misses,
    "both-rare": _both_rare,
    "keeps": lambda step, attempt: _edge_stays(step, attempt) is True,
    "removes": lambda step, attempt: _edge_stays(step, attempt) is False,
}
