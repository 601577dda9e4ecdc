"""The goals that a task can set: whether what the student has set up meets one."""

from collections.abc import Callable
from dataclasses import dataclass

from lwfcore.classroom.course.dials import State
from lwfcore.classroom.course.lessons import Part
from lwfcore.classroom.sampling import one_test, repeats
from lwfcore.graph import c_separated
from lwfcore.learning import learn_with

RARE = 4
"""Errors in all the repeats."""


@dataclass(frozen=True)
class Goal:
    """A goal's check, the views in which it can be set, and the fields that it reads."""

    reached: Callable[[Part, State], bool]
    views: tuple[str, ...]
    needs: tuple[str, ...] = ()


def _connects(part: Part, state: State) -> bool:
    u, v = part.ends
    return set(state.given).isdisjoint(part.avoid) and not c_separated(state.scenario.graph, u, v, state.given)


def _separates(part: Part, state: State) -> bool:
    (u, v), graph, given = part.ends, state.scenario.graph, set(state.given)
    spare = any(c_separated(graph, u, v, given - {node}) for node in given)
    return given.isdisjoint(part.avoid) and c_separated(graph, u, v, given) and not spare


def _misses(part: Part, state: State) -> bool:
    found = one_test(state.scenario, part.tests[state.test])
    return found.answer.independent is True and not found.true


def _both_rare(part: Part, state: State) -> bool:
    return all(repeats(state.scenario, test).wrong.sum() <= RARE for test in part.tests)


def _keeps(part: Part, state: State) -> bool:
    scenario = state.scenario
    return learn_with(scenario.test(), scenario.settings(), scenario.order).pattern.edge(*part.edge) is not None


GOALS = {
    "connects": Goal(_connects, ("separation",)),
    "separates": Goal(_separates, ("separation",)),
    "misses": Goal(_misses, ("test",)),
    "both-rare": Goal(_both_rare, ("errors",)),
    "keeps": Goal(_keeps, ("steps", "compare"), ("edge",)),
    "removes": Goal(lambda part, state: not _keeps(part, state), ("steps", "compare"), ("edge",)),
}
