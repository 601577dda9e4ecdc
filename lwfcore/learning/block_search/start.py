"""Where a search starts: an order of the nodes that the data decides, or the blocks of an earlier search."""

from collections.abc import Iterable, Mapping, Sequence
from math import inf

import numpy as np

from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.block_search.score import Block, Score
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.likelihood.moments import Moments


def first_blocks(score: Score, rules: Rules) -> list[Block]:
    """Each node in a block of its own, if the knowledge allows."""
    units = dict.fromkeys(rules.units[v] for v in np.argsort(rules.start, kind="stable").tolist())
    return _choose(units, {}, score, rules)


def blocks_like(blocks: Sequence[Block], moments: Moments, score: Score, rules: Rules) -> list[Block]:
    """The blocks of a search on other moments, in which each node chooses again from what it had chosen."""
    place = {name: node for node, name in enumerate(score.regress.moments.names)}

    def here(nodes: int) -> int:
        return sum(1 << place[name] for node in members(nodes) if (name := moments.names[node]) in place)

    parts = list(filter(None, (here(block.nodes) for block in blocks)))
    if sum(parts).bit_count() < len(place) or not rules.allow(parts):
        return first_blocks(score, rules)
    chosen = {moments.names[each.node]: here(each.chosen) for block in blocks for each in block.choices}
    return _choose(parts, {node: chosen[name] for name, node in place.items()}, score, rules)


def _choose(parts: Iterable[int], chosen: Mapping[int, int], score: Score, rules: Rules) -> list[Block]:
    """Blocks of these nodes. Past the budget, nodes choose only what they must."""
    blocks, visible, regress, spent = [], 0, score.regress, False
    for part in parts:
        visible |= part
        try:
            if not spent:
                choices = [regress.get(v, chosen.get(v, 0)) for v in members(part)]
                score.make_exact(block := score.choose(choices, visible, rules))
        except OverBudgetError:
            spent, regress.budget.spent = True, inf  # so that the run ends here, and is marked as partial
        if spent:
            budget, regress.budget = regress.budget, Budget(inf)
            block = score.block(tuple(regress.get(v, rules.required[v] & visible) for v in members(part)))
            score.make_exact(block)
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
