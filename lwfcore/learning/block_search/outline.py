"""Block search in outline: order the nodes by the data, anneal over ordered blocks, and check the best graph."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lwfcore.graph import Knowledge, pair
from lwfcore.independence import IndependenceTest
from lwfcore.independence.memo import Remembering
from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.history import History
from lwfcore.learning.block_search.prices import unit_price
from lwfcore.learning.block_search.regression import regressions
from lwfcore.learning.block_search.result import BlockResult
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.block_search.score import Score
from lwfcore.learning.block_search.search import Search
from lwfcore.learning.block_search.start import blocks_like, first_blocks, in_own_order
from lwfcore.learning.block_search.strata import Dropped, strata_of, unsupported_edges
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.likelihood.moments import moments_of
from lwfcore.learning.settings import Settings


class Cooling(NamedTuple):
    """A round of annealing. Its first and last temperatures, and its reach, are in prices."""

    sweeps: int
    hot: float
    cool: float
    reach: float


BRIEF, QUICK, DEEP = Cooling(2, 0.5, 0.3, 3), Cooling(14, 0.7, 0.3, 3), Cooling(18, 0.6, 0.35, 12)
LAST_SWEEPS = 3
SMALL_GRAPH_NODES, MOST_ROUNDS = 90, 6
"""A graph of p nodes is annealed 90 / p times, within 1 and 6: a small one can afford to start again."""
SMALL_GRAPH_SECONDS = 0.4
"""It starts again only until this much is spent, so that a small dense table still opens at once."""
SEARCH_SHARE, CHECK_SHARE = 0.8, 0.1
"""The check within strata also gets what the search has left. The rest is for reading and writing."""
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


def learn_again(start: BlockResult, test: IndependenceTest, settings: Settings) -> BlockResult:
    """A short search on data that is much like a result's, from that result's blocks."""
    return _learn(test.original, settings, start)


def _learn(test: IndependenceTest, settings: Settings, start: BlockResult | None = None) -> BlockResult:
    moments = in_own_order(moments_of(test))
    price, budget = settings.penalty * unit_price(moments), Budget(settings.budget * SEARCH_SHARE)
    budget.seconds *= min(1, WIDE / len(moments.correlation)) ** 0.5
    budget.spent = 2.5e-7 * moments.correlation.size  # on the matrix
    score, rules = Score(regressions(moments, price, budget)), Rules.of(settings.knowledge, moments.names)
    if start is None:
        history, hurried = _run(Search(score, rules, first_blocks(score, rules)), _anneal)
    else:
        history, hurried = _run(Search(score, rules, blocks_like(start.blocks, start.moments, score, rules)), _warm)
    spent = min(budget.spent, budget.seconds)
    budget.seconds, budget.spent = budget.seconds - spent + settings.budget * CHECK_SHARE, 0
    dropped, final = list[Dropped](), history
    try:
        if strata := strata_of(test, moments, budget):
            dropped.extend(unsupported_edges(strata, history.boundaries, rules, score.regress))
    except OverBudgetError:
        hurried = True
    if dropped:
        fixed = _skeleton_rules(history, dropped, settings.knowledge, moments.names)
        final, cut_short = _run(Search(score, fixed, blocks_like(history.blocks, moments, score, fixed)), _warm)
        hurried |= cut_short
    result = BlockResult.of(test, settings, moments, price, history, dropped, final, partial=hurried)
    return replace(result, spent=spent + min(budget.spent, budget.seconds))


def _run(search: Search, improve: Callable[[Search, History, Budget], bool]) -> tuple[History, bool]:
    """A search's history, and whether the budget cut it short."""
    history = History(search)
    try:
        hurried = improve(search, history, search.score.regress.budget)
        history.polish(search.score, search.rules)
    except OverBudgetError:
        hurried = True
    return history, hurried


def _skeleton_rules(history: History, dropped: Sequence[Dropped], known: Knowledge, names: Sequence[str]) -> Rules:
    """Rules that leave only the directions to choose, of the edges that passed the check."""
    ends = history.boundaries.items()
    kept = {pair(names[u], names[v]) for v, (parents, lines) in ends for u in members(parents | lines)}
    kept -= {pair(names[each.u], names[each.v]) for each in dropped}
    rules = Rules.of(replace(known, required_edges=frozenset(kept)), names)
    rules.forbidden[:] = [(1 << len(names)) - 1 & ~joined for joined in rules.required]
    return rules


def _warm(search: Search, history: History, budget: Budget) -> bool:
    """One short round from a state that is good already."""
    return _cool(search, history, BRIEF, budget)


def _anneal(search: Search, history: History, budget: Budget) -> bool:
    """Heat and cool, and then go downhill from the best state. Says whether the budget cut the cooling short."""
    for _ in range(2):
        _sweep(search, history, 0, lines=False)  # which is BOSS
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
