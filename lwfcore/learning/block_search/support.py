"""How firmly the data holds an edge: what the score loses when the search must do without it, or turn it."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.block_search.score import Block, Score
from lwfcore.learning.block_search.search import Search

ROUNDS = 3
WEAK = 0.5
"""In prices. Even the clearest complex loses only one price when turned, since one more edge can stand in for it."""


class Support(NamedTuple):
    """Each loss is that of the best graph that a short search finds, or infinite if the knowledge allows none."""

    without: float
    turned: float | None = None
    """For an arrow, the loss with the opposite arrow in its place."""
    line: float | None = None
    """For an arrow, the loss with a line in its place."""
    weak: bool = False
    """Whether one of those two is less than half the price of an edge."""


def support_of(score: Score, rules: Rules, blocks: Sequence[Block], u: int, v: int, arrow: bool) -> Support:
    """The support of the edge u - v, or u -> v, in the graph of these blocks."""
    a, b, without = 1 << u, 1 << v, inf
    if not rules.required[u] & b:
        barred = rules.copy()
        barred.forbid(u, v)
        without = _loss(score, barred, blocks, [[block.nodes for block in blocks]], a | b, 1)
    if not arrow:
        return Support(without)
    turned, line = rules.copy(), rules.copy()
    for each in (turned, line):
        each.required[u] |= b
        each.required[v] |= a
        each.put_before(b, a, strictly=each is turned)
    line.put_before(a, b, strictly=False)
    for node in members(both := rules.units[u] | rules.units[v]):
        line.units[node] = both
    starts = list(_rearranged(blocks, rules, u, v))
    losses = [_loss(score, each, blocks, starts, a | b, ROUNDS) for each in (turned, line)]
    losses[0] = inf if rules.no_parent[u] & b else losses[0]
    return Support(without, losses[0], losses[1], min(losses) < WEAK * score.regress.price)


def _loss(
    score: Score, rules: Rules, blocks: Sequence[Block], starts: list[list[int]], ends: int, rounds: int
) -> float:
    """Take the best start that obeys the rules, and move the nodes near the edge, and then those near what changed."""
    searches = []
    for parts in filter(rules.allow, starts):
        searches.append(search := Search(score, rules, blocks))
        search.arrange(parts, afresh=ends)
    if not searches:
        return inf
    search, known = min(searches, key=lambda search: search.total), set(blocks)
    lowest = search.total
    for _ in range(rounds):
        near = ends
        for block in (block for block in search.blocks if block not in known or block.nodes & ends):
            for each in block.choices:
                near |= 1 << each.node | each.chosen
        for unit in search.units(near):
            search.move(unit, 0)
            lowest = min(lowest, search.total)
    return max(0.0, lowest - sum(block.score for block in blocks))


def _rearranged(blocks: Sequence[Block], rules: Rules, u: int, v: int) -> Iterator[list[int]]:
    """Ways to bring v before u, or level with it: moving either node, its block, or v with the ancestors in between."""
    parts = [block.nodes for block in blocks]
    first, last = (next(at for at, part in enumerate(parts) if part >> node & 1) for node in (u, v))
    ancestors, needed = list[int](), blocks[last].cares
    for block in reversed(blocks[first + 1 : last]):
        if block.nodes & needed:
            ancestors.insert(0, block.nodes)
            needed |= block.cares
    moves = [(unit, first, list[int]()) for unit in (rules.units[v], parts[last])] + [(parts[last], first, ancestors)]
    moves += [(unit, last, []) for unit in (rules.units[u], parts[first])]
    for unit, at, brought in dict.fromkeys((unit, at, tuple(brought)) for unit, at, brought in moves):
        rest = [0 if part in brought else part & ~unit for part in parts]
        for middle in ([unit, rest[at]], [rest[at], unit], [unit | rest[at]]):
            yield list(filter(None, [*rest[:at], *brought, *middle, *rest[at + 1 :]]))
