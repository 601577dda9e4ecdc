"""The steps of LCD: independence graph, junction tree, local skeletons, global tests, votes, pattern."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Ints
from lwfcore.learning.budget import Budget
from lwfcore.learning.lcd.independence_graph import Estimate, estimate_graph
from lwfcore.learning.lcd.local import STOPPED, search_cliques
from lwfcore.learning.lcd.result import LcdResult
from lwfcore.learning.lcd.tree import junction_tree
from lwfcore.learning.run import ComplexPhase
from lwfcore.learning.settings import Settings
from lwfcore.learning.skeleton import pair_matrix, run_levels, separate_forbidden, start_search

GRAPH_SHARE = 0.3
"""The part of the budget that the independence graph may use."""
LOCAL_SHARE = 0.4
"""The part that the searches within cliques may use."""


def learn_by_decomposition(test: IndependenceTest, orders: Sequence[Ints], settings: Settings) -> list[LcdResult]:
    """LCD's result under each ordering. The independence graph doesn't depend on the ordering, and is shared."""
    budget = Budget(settings.budget * GRAPH_SHARE)
    estimate = estimate_graph(test, settings, budget)
    return [_learn(test, order, settings, estimate, Budget(settings.budget, budget.spent)) for order in orders]


def _learn(test: IndependenceTest, order: Ints, settings: Settings, estimate: Estimate, budget: Budget) -> LcdResult:
    knowledge = settings.knowledge
    required = pair_matrix(test, knowledge.required) if knowledge.required else None
    tree = junction_tree(estimate.graph if required is None else estimate.graph | required, order)
    search = start_search(test, order, tree.together, settings, required, budget)
    local_budget, finished = Budget(settings.budget * LOCAL_SHARE), True
    if len(tree.cliques) > 1:  # with one clique, the global tests are the local ones
        finished = search_cliques(test, search, tree.cliques, settings, required, local_budget)
    search.budget = replace(budget, spent=budget.spent + local_budget.spent)
    run_levels(test, [search], settings, required)
    forbidden = np.argwhere(np.triu(pair_matrix(test, knowledge.forbidden) & tree.together))
    separate_forbidden(test, search, forbidden.tolist(), settings)
    search.stopped = " ".join(filter(None, [estimate.stopped, None if finished else STOPPED, search.stopped])) or None
    return LcdResult(ComplexPhase(test, [search]).finish(search, settings), estimate, tree)
