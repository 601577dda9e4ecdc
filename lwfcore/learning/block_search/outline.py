"""Block search in outline: order the nodes by the data, anneal over ordered blocks, and polish the best graph."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf, log
from weakref import WeakKeyDictionary

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.memo import Remembering
from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.history import History
from lwfcore.learning.block_search.regression import Regressions
from lwfcore.learning.block_search.result import BlockResult
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.block_search.score import Block, Score
from lwfcore.learning.block_search.search import Search
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.likelihood.moments import Moments, moments_of
from lwfcore.learning.settings import Settings

SWEEPS = 20
HOT, COOL = 0.7, 0.3
"""The first and last temperatures, in prices."""
LEAST_MOVES = 1000
"""A small graph is annealed again and again until it has had about this many moves."""
ANNEALING_SHARE = 0.7
"""The cooling is hurried, if need be, so as to end when this part of the budget is spent."""
_censuses = WeakKeyDictionary[IndependenceTest, dict[Settings, BlockResult]]()


def learn(test: IndependenceTest, runs: Sequence[tuple[tuple[str, ...], Settings]]) -> list[BlockResult]:
    """The search never reads the ordering, so the runs on one test, and the batches of one census, share a result."""
    found, settings = _censuses.setdefault(test, {}) if isinstance(test, Remembering) else {}, runs[0][1]
    if settings not in found:
        found[settings] = _learn(test.original, settings)
    return [replace(found[settings], order=order) for order, _ in runs]


def _learn(test: IndependenceTest, settings: Settings) -> BlockResult:
    moments = in_own_order(moments_of(test))
    price, budget = settings.penalty * (log(moments.n) + log(len(moments.names))), Budget(settings.budget)
    score, rules = Score(Regressions(moments, price, budget)), Rules.of(settings.knowledge, moments.names)
    search = Search(score, rules, _first_blocks(score, rules))
    history, hurried = History(search), True
    try:
        for _ in range(2):
            _sweep(search, history, 0, lines=False)  # which is BOSS
        hurried = _anneal(search, history, budget)
        history.polish(score, rules)
    except OverBudgetError:
        hurried = True
    return BlockResult.of(test, settings, moments, price, history, partial=hurried)


def _anneal(search: Search, history: History, budget: Budget) -> bool:
    """Cool down, and then go downhill from the best state until two sweeps gain nothing. Says if time ran short."""
    regress, hurried = search.score.regress, False
    for _ in range(min(5, max(1, LEAST_MOVES // (SWEEPS * len(regress.moments.names))))):
        for sweep in range(SWEEPS):
            if (spent := budget.spent / budget.seconds / ANNEALING_SHARE) >= 1:
                hurried = True
                break
            _sweep(search, history, regress.price * HOT * (COOL / HOT) ** max(sweep / (SWEEPS - 1), spent))
        _descend(search, history)
    if search.total > history.best + 0.1:
        search.blocks, search.total = history.blocks, history.best
        _descend(search, history)
    return hurried


def _descend(search: Search, history: History) -> None:
    idle, lowest = 0, inf
    while idle < 2:
        lowest = min(lowest, search.total)
        _sweep(search, history, 0)
        idle = 0 if search.total < lowest - 0.1 else idle + 1


def _sweep(search: Search, history: History, temperature: float, *, lines: bool = True) -> None:
    for unit in search.units():
        if place := search.move(unit, temperature, lines=lines):
            history.note(unit, place.block.nodes)
    search.split()
    history.note(0, 0)


def _first_blocks(score: Score, rules: Rules) -> list[Block]:
    """Each node in a block of its own, if the knowledge allows. Past the budget, nodes choose only what they must."""
    blocks, visible, regress, spent = [], 0, score.regress, False
    for unit in dict.fromkeys(rules.units[v] for v in np.argsort(rules.start, kind="stable").tolist()):
        visible |= unit
        try:
            if not spent:
                score.make_exact(block := score.choose([regress(v, 0) for v in members(unit)], visible, rules))
        except OverBudgetError:
            spent = True
        if spent:
            budget, regress.budget = regress.budget, Budget(inf)
            score.make_exact(
                block := score.block(tuple(regress(v, rules.required[v] & visible) for v in members(unit)))
            )
            regress.budget = budget
        blocks.append(block)
    return blocks


def in_own_order(moments: Moments) -> Moments:
    """The variables in an order that the data alone decides: each next one is the most correlated with an earlier one.

    Names settle only those that the correlations can't tell apart. The last digits, which depend on the order of a
    sum, are rounded off.
    """
    np.round(moments.correlation, 11, out=moments.correlation)
    squares, starts, p = moments.correlation**2, np.cumsum(moments.widths) - moments.widths, len(moments.names)
    if len(squares) > p:
        squares = np.add.reduceat(np.add.reduceat(squares, starts), starts, axis=1)
    keys = [np.ones(p)]
    for _ in range(3):  # how correlated a variable is, then how correlated those are that it is correlated with, ...
        keys.append(squares @ keys[-1] / (squares @ keys[-1]).max())
    ranked = np.lexsort([np.argsort(np.argsort(moments.names)), *(-key.round(9) for key in keys[::-1])])
    order, nearest = [], np.zeros(p)
    for _ in range(p):
        order.append(int(ranked[place := nearest.argmax()]))
        nearest[place] = -inf
        np.maximum(nearest, squares[order[-1]].take(ranked).round(9), out=nearest, where=nearest >= 0)
    return moments.select(order)
