"""The steps of LCD: independence graph, junction tree, local skeletons, global tests, votes, pattern."""

from collections.abc import Sequence

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.budget import Budget
from lwfcore.learning.lcd.independence_graph import Estimate, estimate_graph
from lwfcore.learning.lcd.local import STOPPED, search_cliques
from lwfcore.learning.lcd.result import LcdResult
from lwfcore.learning.lcd.tree import junction_tree
from lwfcore.learning.run import ComplexPhase
from lwfcore.learning.settings import Settings
from lwfcore.learning.skeleton import pair_matrix, run_levels, separate_forbidden, start_search

GRAPH_SHARE = 0.25
"""The part of the budget that the independence graph may use."""
LOCAL_SHARE = 0.35
"""The part that the searches within cliques may use."""


def learn_by_decomposition(test: IndependenceTest, orders: Sequence[Ints], settings: Settings) -> list[LcdResult]:
    """LCD's result under each ordering. The independence graph doesn't depend on the ordering, and is shared."""
    budget = Budget(settings.budget * GRAPH_SHARE)
    estimate = estimate_graph(test, settings, budget)
    return [_learn(test, order, settings, estimate, Budget(settings.budget, budget.spent)) for order in orders]


def _learn(test: IndependenceTest, order: Ints, settings: Settings, estimate: Estimate, budget: Budget) -> LcdResult:
    required = pair_matrix(test, settings.knowledge.required)
    tree = junction_tree(estimate.graph | required, order)
    search = start_search(test, order, tree.together, settings, required, budget)
    certain: Bools | None = required
    if len(tree.cliques) > 1:  # with one clique, the global tests are the local ones
        local = Budget(settings.budget * LOCAL_SHARE)
        certain = search_cliques(test, search, tree, settings, required, local)
        budget.spent += local.spent
    run_levels(test, [search], settings, required if certain is None else required | certain)
    forbidden = np.argwhere(np.triu(pair_matrix(test, settings.knowledge.forbidden) & tree.together))
    separate_forbidden(test, search, forbidden.tolist(), settings)
    stops = estimate.stopped, STOPPED if certain is None else None, search.stopped
    search.stopped = " ".join(filter(None, stops)) or None
    return LcdResult(ComplexPhase(test, [search]).finish(search, settings), estimate, tree)
