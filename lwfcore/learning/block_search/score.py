"""From a block to its edges, and their part of the score: -2 log-likelihood, plus a price for each edge."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.regression import MOST_KEPT, Regression, Regressions
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.likelihood.component import fit_component

Boundaries = Mapping[int, int]
"""For each node of a block, its parents and neighbours."""
Core = tuple[tuple[int, int], ...]
"""The same for nodes that must be fitted together, since their lines and parents close a chordless cycle."""
TOLERANCE = 1e-3
HOPE = 1.0
"""An estimate is lowered by this much, so that a near miss is scored exactly."""


@dataclass(eq=False, slots=True)
class Block:
    """Nodes that stand level, each with the nodes that it chose from its own block and earlier ones."""

    nodes: int
    choices: tuple[Regression, ...]
    chosen: int
    cares: int
    """The nodes that its own chose or would choose. Where any other node stands makes no difference to it."""
    boundaries: Boundaries
    score: float
    estimated: Sequence[tuple[Core, float]] = ()
    """The parts of that score which are still estimates."""


class Score:
    """Makes blocks, and remembers them and the fits of their cores."""

    def __init__(self, regress: Regressions, fits: dict[Core, float] | None = None) -> None:
        self.regress, self._fits = regress, {} if fits is None else fits
        """Searches may share `fits`. It only saves time, whereas a core in `_exact` is no longer estimated."""
        self._blocks: dict[tuple[Regression, ...], Block] = {}
        self._exact: dict[Core, float] = {}

    def choose(self, choices: Sequence[Regression], visible: int, rules: Rules) -> Block:
        """The block in which these nodes choose again among the `visible` ones: their own, and all that are earlier."""
        select = self.regress.select
        if len(choices) == 1:
            v = choices[0].node
            one = select(choices[0], visible & ~(rules.forbidden[v] | rules.no_parent[v]), rules.required[v])
            return self._blocks.get((one,)) or self.block((one,))
        earlier, chosen = visible ^ sum([1 << each.node for each in choices]), []
        for each in sorted(choices, key=_NODE):
            barred = rules.forbidden[v := each.node] | rules.no_parent[v] & earlier
            allowed, required = visible & ~barred, rules.required[v]
            stands = each.settled and (each.chosen | each.wanted | required) & allowed == each.chosen
            chosen.append(each if stands else select(each, allowed, required))
        return self._blocks.get(key := tuple(chosen)) or self.block(key)

    def block(self, choices: tuple[Regression, ...]) -> Block:
        """A chosen node in an earlier block is a parent. Two nodes of the block get a line if each chose the other."""
        if len(self._blocks) >= MOST_KEPT:
            self._blocks.clear()
        nodes, every, wanted, boundaries = 0, 0, 0, {}
        for each in choices:
            nodes, every, wanted = nodes | 1 << each.node, every | each.chosen, wanted | each.wanted
            boundaries[each.node] = each.chosen
        block = Block(nodes, choices, every, every | wanted, boundaries, choices[0].score)
        if len(choices) > 1:
            for v, chosen in boundaries.items():
                boundaries[v] ^= sum([1 << u for u in members(chosen & nodes) if not boundaries[u] >> v & 1])
            block.score, cores = self._take_apart(boundaries)
            block.score += sum([self._exact.get(core, 0) for core in cores])
            block.estimated = [(core, self._estimate(core)) for core in cores if core not in self._exact]
            block.score += sum([estimate for _, estimate in block.estimated])
        self._blocks[choices] = block
        return block

    def make_exact(self, block: Block) -> float:
        """Fit what was estimated, and return by how much the block's score rose."""
        rise = sum([self._fit(core) - estimate for core, estimate in block.estimated])
        block.score, block.estimated = block.score + rise, ()
        return rise

    def exactly(self, boundaries: Boundaries) -> float:
        """The score of any block's edges."""
        score, cores = self._take_apart(boundaries)
        return score + sum(map(self._fit, cores))

    def in_cores(self, block: Block) -> int:
        """How many of a block's nodes must be fitted together."""
        return sum(map(len, self._take_apart(block.boundaries)[1]))

    def _take_apart(self, boundaries: Boundaries) -> tuple[float, list[Core]]:
        """Take off each node whose boundary is complete, as a plain regression. Give their score, and what is left."""
        self.regress.budget.charge(1e-5 * len(boundaries))
        left, nodes, score, waiting = dict(boundaries), sum([1 << v for v in boundaries]), 0.0, list(boundaries)
        for v in waiting:
            if (boundary := left.get(v)) is None:
                continue
            neighbours = members(boundary & nodes)
            for u in neighbours:
                if boundary & ~left[u] != 1 << u:
                    break
            else:  # parents count as joined to each other, so the boundary is complete
                score += self.regress.get(v, left.pop(v)).score
                nodes ^= 1 << v
                for u in neighbours:
                    left[u] ^= 1 << v
                waiting += neighbours
        return score, [tuple([(v, left[v]) for v in members(part)]) for part in components(left, nodes)] if left else []

    def _estimate(self, core: Core) -> float:
        """A core's score from each node's own regression, whose slopes are nearly the rows of the fitted precision."""
        moments, fits = self.regress.moments, [self.regress.get(v, boundary) for v, boundary in core]
        at = {column: place for place, column in enumerate(moments.columns_of([v for v, _ in core]))}
        self.regress.budget.charge(1e-5 * len(at) + 3e-11 * len(at) ** 3)
        precision = np.zeros((len(at), len(at)))
        for fit in fits:
            for row, own in enumerate(moments.columns[fit.node], -len(moments.columns[fit.node])):
                entries = precision[at[own]].data
                for column, entry in zip(fit.columns, fit.precision[row].data, strict=True):
                    if column in at:
                        entries[at[column]] = entry
        sign, log_det = np.linalg.slogdet(precision)
        if sign <= 0:  # the regressions disagree so much that they estimate nothing
            return self._fit(core)
        return self._price(core) - moments.n * float(log_det) - HOPE

    def _fit(self, core: Core) -> float:
        if core not in self._fits:
            moments, boundaries = self.regress.moments, {v: members(boundary) for v, boundary in core}
            fitted = fit_component(moments, boundaries, TOLERANCE, self.regress.budget.charge)
            self._fits[core] = moments.n * fitted.log_det + self._price(core)
        return self._exact.setdefault(core, self._fits[core])

    def _price(self, core: Core) -> float:
        return self.regress.price_of(core, sum([1 << v for v, _ in core]))


_NODE = attrgetter("node")


def components(joined: Boundaries, nodes: int) -> Iterable[int]:
    """The connected parts of a set of nodes.

    >>> [bin(part) for part in components({0: 0b100, 1: 0, 2: 0b1}, 0b111)]
    ['0b101', '0b10']
    """
    while nodes:
        part = new = nodes & -nodes
        while new:
            reached = 0
            for node in members(new):
                reached |= joined[node]
            part |= (new := reached & nodes & ~part)
        yield part
        nodes ^= part
