"""Block search in outline: order the nodes by the data, anneal over ordered blocks, and polish the best graph."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.memo import Remembering
from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.history import History
from lwfcore.learning.block_search.regression import regressions, unit_price
from lwfcore.learning.block_search.result import BlockResult
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.block_search.score import Block, Score
from lwfcore.learning.block_search.search import Search
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.likelihood.moments import Moments, moments_of
from lwfcore.learning.settings import Settings


class Cooling(NamedTuple):
    """A round of annealing. Its first and last temperatures, and its reach, are in prices."""

    sweeps: int
    hot: float
    cool: float
    reach: float


QUICK, DEEP = Cooling(14, 0.7, 0.3, 3), Cooling(18, 0.6, 0.35, 12)
LAST_SWEEPS = 3
SMALL_GRAPH_NODES, MOST_ROUNDS = 90, 6
"""A graph of p nodes is annealed 90 / p times, within 1 and 6: a small one can afford to start again."""
SMALL_GRAPH_SECONDS = 0.4
"""It starts again only until this much is spent, so that a small dense table still opens at once."""
SEARCH_SHARE = 0.8
"""The rest of the budget is for reading the data and writing out the graph."""
WIDE = 1000
"""With more columns than this, every step misses the cache and takes longer than it is priced at."""
ANNEALING_SHARE = 0.8
"""Once this part of the search's share is spent, the rest goes on the way downhill."""
_censuses = WeakKeyDictionary[IndependenceTest, dict[object, BlockResult]]()


def learn(test: IndependenceTest, runs: Sequence[tuple[tuple[str, ...], Settings]]) -> list[BlockResult]:
    """The search reads neither the ordering nor alpha, so the runs of one census or sweep share a result."""
    found, settings = _censuses.setdefault(test, {}) if isinstance(test, Remembering) else {}, runs[0][1]
    if (key := (settings.penalty, settings.knowledge, settings.budget)) not in found:
        found[key] = _learn(test.original, settings)
    return [replace(found[key], order=order, settings=own) for order, own in runs]


def _learn(test: IndependenceTest, settings: Settings) -> BlockResult:
    moments = in_own_order(moments_of(test))
    price, budget = settings.penalty * unit_price(moments), Budget(settings.budget * SEARCH_SHARE)
    budget.seconds *= min(1, WIDE / len(moments.correlation)) ** 0.5
    budget.spent = 2.5e-7 * moments.correlation.size  # on the matrix
    score, rules = Score(regressions(moments, price, budget)), Rules.of(settings.knowledge, moments.names)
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
    """Heat and cool, and then go downhill from the best state. Says whether the budget cut the cooling short."""
    rounds = min(MOST_ROUNDS, max(1, SMALL_GRAPH_NODES // len(search.rules.units)))
    hurried = _cool(search, history, QUICK, budget)
    for left in reversed(range(rounds - 1)):
        if not hurried and budget.spent < SMALL_GRAPH_SECONDS:
            deep = not left and _is_rugged(search.score, history)
            hurried = _cool(search, history, DEEP if deep else QUICK, budget)
    if rounds == 1 and not hurried and _is_rugged(search.score, history):
        hurried = _cool(search, history, DEEP, budget)
    search.blocks, search.total = history.blocks, history.best
    for _ in range(LAST_SWEEPS):
        _sweep(search, history, 0, merge=True)
    return hurried


def _cool(search: Search, history: History, cooling: Cooling, budget: Budget) -> bool:
    search.reach, hurried = cooling.reach, False
    for temperature in np.geomspace(cooling.hot, cooling.cool, cooling.sweeps).tolist():
        if hurried := budget.spent > ANNEALING_SHARE * budget.seconds:
            break
        _sweep(search, history, temperature * search.score.regress.price, merge=search.random.random() < 0.5)
    search.reach = QUICK.reach
    _sweep(search, history, 0, merge=True)
    return hurried


def _is_rugged(score: Score, history: History) -> bool:
    """Strong edges that close many chordless cycles put high walls between good graphs, which a quick round seldom
    crosses. That is taken to be so if an eighth of the nodes lie on such cycles, and a mean edge gains 15 prices.
    """
    edges = sum(2 * parents.bit_count() + lines.bit_count() for parents, lines in history.boundaries.values()) / 2
    strong = -history.best > 15 * score.regress.price * edges
    return strong and 8 * sum(map(score.in_cores, history.blocks)) >= len(history.boundaries)


def _sweep(search: Search, history: History, temperature: float, *, lines: bool = True, merge: bool = False) -> None:
    for unit in search.units():
        if place := search.move(unit, temperature, lines=lines):
            history.note(unit, place.block.nodes)
    if merge:
        search.merge()
    search.split()
    history.note(0, 0)


def _first_blocks(score: Score, rules: Rules) -> list[Block]:
    """Each node in a block of its own, if the knowledge allows. Past the budget, nodes choose only what they must."""
    blocks, visible, regress, spent = [], 0, score.regress, False
    for unit in dict.fromkeys(rules.units[v] for v in np.argsort(rules.start, kind="stable").tolist()):
        visible |= unit
        try:
            if not spent:
                score.make_exact(block := score.choose([regress.get(v, 0) for v in members(unit)], visible, rules))
        except OverBudgetError:
            spent, regress.budget.spent = True, inf  # so that the run ends here, and is marked as partial
        if spent:
            budget, regress.budget = regress.budget, Budget(inf)
            score.make_exact(
                block := score.block(tuple(regress.get(v, rules.required[v] & visible) for v in members(unit)))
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
