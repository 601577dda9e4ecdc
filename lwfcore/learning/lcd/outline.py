"""The steps of LCD: independence graph, junction tree, local skeletons, global tests, complex recovery."""

from collections.abc import Sequence
from dataclasses import replace

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Ints
from lwfcore.learning.budget import Budget
from lwfcore.learning.lcd.independence_graph import Estimate, estimate_graph
from lwfcore.learning.lcd.local import STOPPED, search_cliques
from lwfcore.learning.lcd.result import LcdResult
from lwfcore.learning.lcd.tree import junction_tree
from lwfcore.learning.pc_like.complexes import ComplexRecovery
from lwfcore.learning.pc_like.skeleton import level_0, pair_matrix, run_levels, separate_forbidden
from lwfcore.learning.settings import Settings

GRAPH_SHARE = 0.25
"""The part of the budget that the independence graph may use."""
LOCAL_SHARE = 0.35
"""The part that the searches within cliques may use."""


def learn(test: IndependenceTest, runs: Sequence[tuple[tuple[str, ...], Settings]]) -> list[LcdResult]:
    """LCD's result under each ordering. The independence graph doesn't depend on the ordering, and is shared."""
    settings = runs[0][1]
    estimate = estimate_graph(test, settings, budget := Budget(settings.budget * GRAPH_SHARE))
    return [_learn(test, order, settings, estimate, Budget(settings.budget, budget.spent)) for order, _ in runs]


def learn_by_decomposition(test: IndependenceTest, orders: Sequence[Ints], settings: Settings) -> list[LcdResult]:
    """Run LCD under several orderings, which share one independence graph.

    Unlike `lwfcore.learn(data, algorithm="lcd")`, it doesn't check the orderings or the knowledge.

    Args:
        test: The independence test.
        orders: The orderings, each an array of all the indices into `test.names`.
        settings: The options. Its `algorithm` should be 'lcd'.

    Returns:
        An `LcdResult` for each ordering.

    Raises:
        SettingError: If 'forward-bic' is asked of a test that has no data, or the budget is too small to start.
    """
    return learn(test, [(tuple(test.names[node] for node in order), settings) for order in orders]) if orders else []


def _learn(
    test: IndependenceTest, order: tuple[str, ...], settings: Settings, estimate: Estimate, budget: Budget
) -> LcdResult:
    required, local = pair_matrix(test, settings.knowledge.required), Budget(settings.budget * LOCAL_SHARE)
    tree = junction_tree(estimate.graph | required, test.places(order))
    first = level_0(test, order, tree.together, settings, budget)
    skeleton = replace(first, adjacency=first.adjacency.copy(), removals=[], other_sets=[])
    searches, certain = search_cliques(test, skeleton, tree, settings, required, local)
    budget.spent += local.spent
    skeleton.exempt = required if certain is None else required | certain
    run_levels(test, [skeleton], settings)
    forbidden = (ends for ends in settings.knowledge.forbidden if tree.together[tuple(test.places(ends))])
    separate_forbidden(test, skeleton, sorted(forbidden), settings)
    stops = estimate.stopped, STOPPED if certain is None else None, skeleton.stopped
    skeleton.stopped = " ".join(filter(None, stops)) or None
    votes, orientation = ComplexRecovery(test, [skeleton]).recover(skeleton, settings)
    own = {"estimate": estimate, "tree": tree, "after_level_0": first, "searches": searches}
    return LcdResult.of(test, settings, order, skeleton, votes, orientation, learner_notes=(estimate.note,), **own)
