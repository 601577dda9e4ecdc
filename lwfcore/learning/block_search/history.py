"""The best state so far, and the moves that led to it."""

from collections.abc import Sequence
from typing import NamedTuple

from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.block_search.score import Block, Boundaries, Score
from lwfcore.learning.block_search.search import Search

GAIN = 0.01
"""A state must be better by this much to count, since scores are fitted to about a tenth of it."""
MOST_POLISHED = 30
"""Larger components take long to fit, so they keep the edges that their nodes chose."""


class Record(NamedTuple):
    """A state that was the best so far, as what changed since the last such state."""

    boundaries: dict[int, tuple[int, int]]
    """The parents and the neighbours of each node that has new ones."""
    score: float
    unit: int = 0
    """The nodes that had just been moved, if any."""
    block: int = 0
    """The block that they were then in."""
    others: int = 0
    """How many other moves had been accepted since the last record."""


class History:
    """Watches a search."""

    def __init__(self, search: Search) -> None:
        self.search, self.records, self.polished = search, list[Record](), list[Record]()
        self.blocks: Sequence[Block] = ()
        self.best, self._moves = float("inf"), 0
        self.boundaries: dict[int, tuple[int, int]] = {}
        """Each node's parents and neighbours in the best graph."""
        self.note(0, 0)

    def note(self, unit: int, block: int) -> None:
        """Count a move, and keep the state if it is the best yet."""
        if self.search.total > self.best - GAIN:
            self._moves += bool(unit)
            return
        changed: dict[int, tuple[int, int]] = {}
        for new in set(self.search.blocks).difference(self.blocks):
            changed |= self._enter(new.boundaries, new.nodes)
        self.blocks, self.best = self.search.blocks, self.search.total
        self.records.append(Record(changed, self.best, unit, block, self._moves))
        self._moves = 0

    def polish(self, score: Score, rules: Rules) -> None:
        """Within a component, a node's own regression only estimates what an edge is worth. So try each edge that was
        chosen, in or out, by the exact score. In a small graph, try every pair.
        """
        visible, small = 0, len(self.boundaries) <= 8
        for block in self.blocks:
            visible |= block.nodes
            if not 1 < len(block.choices) <= MOST_POLISHED:
                continue
            edges, now, pairs = dict(block.boundaries), block.score, set()
            for each in block.choices:
                barred = (
                    rules.forbidden[each.node] | rules.required[each.node] | rules.no_parent[each.node] & ~block.nodes
                )
                nodes = members((visible if small else each.chosen) & ~barred & ~(1 << each.node))
                pairs |= {(min(u, each.node), max(u, each.node)) if u in edges else (u, each.node) for u in nodes}
            for u, v in (waiting := sorted(pairs)):
                tried = edges | {v: edges[v] ^ 1 << u} | ({u: edges[u] ^ 1 << v} if u in edges else {})
                if edges[v] >> u & 1 and not small and _clear(score, v, edges[v], u):
                    continue
                if (gain := now - score.exactly(tried)) > GAIN:
                    edges, now, self.best = tried, now - gain, self.best - gain
                    self.polished.append(Record(self._enter(edges, block.nodes), self.best))
                    waiting += sorted(pairs)

    def _enter(self, boundaries: Boundaries, nodes: int) -> dict[int, tuple[int, int]]:
        split = {v: (boundary & ~nodes, boundary & nodes) for v, boundary in boundaries.items()}
        changed = {v: both for v, both in split.items() if self.boundaries.get(v) != both}
        self.boundaries |= changed
        return changed


def _clear(score: Score, v: int, boundary: int, u: int) -> bool:
    """Whether an edge is worth so much in its node's own regression that the exact score can't disagree."""
    return score.regress.get(v, boundary ^ 1 << u).score - score.regress.get(v, boundary).score > score.regress.price
