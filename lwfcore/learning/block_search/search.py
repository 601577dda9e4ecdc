"""The move: take some nodes out of their block, and put them in the best place, inside any block or between two."""

from collections.abc import Iterable, Iterator, Sequence
from math import log
from random import Random
from typing import Any, NamedTuple

from lwfcore.learning.bitsets import members
from lwfcore.learning.block_search.regression import Regression
from lwfcore.learning.block_search.rules import Rules
from lwfcore.learning.block_search.score import Block, Score, components

TIE = 0.003
"""Scores this close count as tied, even at temperature 0, so that equivalent graphs get visited."""
Changes = tuple[int, Block, Any] | None
"""The blocks that chose again as the unit passed them: (its place, the new block, the earlier changes)."""


class Place(NamedTuple):
    """Where a unit might go: into the block at `first` if `inside`, or else before any from `first` to `last`."""

    rise: float
    first: int
    last: int
    inside: bool
    block: Block
    changes: Changes


class Search:
    """Ordered blocks, and so a chain graph. A list of blocks is never changed, so an earlier state can be kept."""

    def __init__(self, score: Score, rules: Rules, blocks: Sequence[Block], seed: int = 0) -> None:
        self.score, self.rules, self.random = score, rules, Random(seed)
        self.blocks, self.total = blocks, sum(block.score for block in blocks)
        self.reach = 3.0
        """The walk to other places turns back once the score has risen by this many prices."""

    def move(self, unit: int, temperature: float, *, lines: bool = True) -> Place | None:
        """Move a set of nodes of one block. At a temperature T, a place's chance falls e-fold as the score rises by T.

        Without `lines` it joins no other block. Returns the place, or None if nothing changed.
        """
        blocks, before, at = self.blocks, 0, 0
        while not (home := blocks[at]).nodes & unit:
            before, at = before | home.nodes, at + 1
        self.score.regress.budget.charge(8e-5 + len(blocks) * (1e-7 + 2e-10 * len(self.rules.units)))
        if unit & ~home.nodes:
            return None
        places = [*self._walk(unit, at, before, 1, lines), *self._walk(unit, at, before, -1, lines)]
        if unit != home.nodes:
            places.append(Place(0.0, at, at, True, home, None))
        random, scale = self.random.random, max(temperature, TIE)
        noisy = [place.rise + scale * log(-log(random() or 0.5)) for place in places]  # the Gumbel-max trick
        while True:
            place = places[best := noisy.index(min(noisy))]
            moved = self._arranged(place, at, unit == home.nodes)
            if place.block is home and place.changes is None:
                self.blocks = moved
                return None
            rise = sum([block.score for block in moved]) - self.total
            rise += sum([self.score.make_exact(block) for block in _changed(place) if block.estimated])
            if rise < place.rise + TIE:
                self.blocks, self.total = moved, self.total + rise
                return place
            noisy[best] += rise - place.rise  # it won on an estimate, and must stand again on its exact score
            places[best] = place._replace(rise=rise)

    def merge(self) -> None:
        """Join each block to an earlier one wherever that gives an equivalent graph (Studený's feasible merging), and
        let the nodes choose again. An edge that only stood in for a long complex then goes, which single moves would
        reach only through many ties in a row.
        """
        blocks, rules, visible = list[Block](), self.rules, list[int]()
        for lower in self.blocks:
            parents, at = lower.chosen & ~lower.nodes, len(blocks) - 1
            needed = parents
            for v in lower.boundaries:
                needed |= rules.earlier[v] & ~lower.nodes
            while parents and not blocks[at].nodes & needed:
                at -= 1
            upper = blocks[at] if parents else lower
            feasible = parents & upper.nodes and not any(rules.apart[v] & upper.nodes for v in lower.boundaries)
            if feasible and all(parents & ~upper.boundaries[v] == 1 << v for v in members(parents & upper.nodes)):
                joined = self.score.choose(upper.choices + lower.choices, visible[at] | lower.nodes, rules)
                self.score.make_exact(joined)
                if joined.score < upper.score + lower.score + TIE:
                    blocks[at] = joined
                    visible[at:] = [nodes | lower.nodes for nodes in visible[at:]]
                    continue
            blocks.append(lower)
            visible.append(lower.nodes | (visible[-1] if visible else 0))
        self.blocks, self.total = blocks, sum(block.score for block in blocks)

    def units(self, nodes: int = -1) -> list[int]:
        """What a sweep moves, shuffled: single nodes, whole blocks, and either side of some lines that are bridges."""
        tied, found = self.rules.units, dict[int, None]()
        for block in (block for block in self.blocks if block.nodes & nodes):
            found |= dict.fromkeys([tied[v] for v in members(block.nodes & nodes)] + [block.nodes])
            if len(block.choices) > 3:
                joined = self._joined(block)
                u = self._shuffled(joined)[0]
                for v in members(joined[u] & block.nodes & ~tied[u]):
                    cut = joined | {u: joined[u] ^ 1 << v, v: joined[v] ^ 1 << u}
                    found |= dict.fromkeys(components(cut, block.nodes))
        return self._shuffled(found)

    def split(self) -> None:
        """Split each block into its chain components."""
        parts = list[int]()
        for block in self.blocks:
            parts += (
                self._shuffled(components(self._joined(block), block.nodes)) if block.choices[1:] else [block.nodes]
            )
        if len(parts) > len(self.blocks):
            self.arrange(parts)

    def arrange(self, parts: Sequence[int], afresh: int = 0) -> None:
        """Put the nodes in these blocks. Only the blocks that this matters to choose again, and those with `afresh`."""
        old, choices, visible = {}, dict[int, Regression](), 0
        for block in self.blocks:
            old[block.nodes] = block, (visible := visible | block.nodes)
            choices |= {each.node: each for each in block.choices}
        blocks, visible = [], 0
        for part in parts:
            block, was_visible = old.get(part, (block, -1))
            visible |= part
            if was_visible < 0 or (visible ^ was_visible) & block.cares or part & afresh:
                block = self.score.choose([choices[v] for v in members(part)], visible, self.rules)
                self.score.make_exact(block)
            blocks.append(block)
        self.blocks, self.total = blocks, sum(block.score for block in blocks)

    def _shuffled(self, items: Iterable[int]) -> list[int]:
        """By `random()` alone, the one method whose stream Python promises to keep."""
        return sorted(items, key=lambda _: self.random.random())

    def _joined(self, block: Block) -> dict[int, int]:
        return {v: boundary | self.rules.units[v] for v, boundary in block.boundaries.items()}

    def _walk(self, unit: int, at: int, before: int, step: int, lines: bool) -> Iterator[Place]:
        """The places on one side of the unit's block. Only where it passes a block that cares about it, or that it
        cares about, can the score change, so a stretch between two such blocks is one place.
        """
        blocks, rules, choose, home = self.blocks, self.rules, self.score.choose, self.blocks[at]
        tied = barred = apart = 0
        for v in members(unit):
            tied, apart = tied | rules.required[v], apart | rules.apart[v]
            barred |= (rules.later if step > 0 else rules.earlier)[v]
        changes: Changes = None
        own, rise, visible, start = home, -home.score, before | unit, at
        if rest := home.nodes ^ unit:  # it first steps out of its block
            if barred & rest:
                return
            left = choose(
                [each for each in home.choices if rest >> each.node & 1], before | rest | unit * (step < 0), rules
            )
            visible |= rest if step > 0 else 0
            own = choose([each for each in home.choices if unit >> each.node & 1], visible, rules)
            rise, changes, start = rise + left.score, (at, left, None), at + (step > 0)
        end, cares, reach = (
            len(blocks) if step > 0 else -1,
            own.cares | tied | barred,
            self.reach * self.score.regress.price,
        )
        for index in range(at + step, end, step):
            block = blocks[index]
            if not (block.cares & unit or cares & block.nodes):
                visible ^= block.nodes
                continue
            yield Place(rise + own.score, start, index + (step < 0), False, own, changes)
            both, visible = visible | block.nodes, visible ^ block.nodes
            mutual = (block.cares & unit and own.cares & block.nodes) or tied & block.nodes
            if lines and mutual and not apart & block.nodes:
                joined = choose(own.choices + block.choices, both, rules)
                yield Place(rise - block.score + joined.score, index, index, True, joined, changes)
            if barred & block.nodes:
                return
            if block.cares & unit or tied & block.nodes:
                passed = choose(block.choices, both ^ unit * (step > 0), rules)
                rise, changes = rise + passed.score - block.score, (index, passed, changes)
            if cares & block.nodes:
                own = choose(own.choices, visible, rules)
            cares, start = own.cares | tied | barred, index + (step > 0)
            if rise + own.score > reach:
                return
        yield Place(rise + own.score, start, max(end, 0), False, own, changes)

    def _arranged(self, place: Place, at: int, whole: bool) -> list[Block]:
        blocks, changes = list(self.blocks), place.changes
        while changes:
            index, blocks[index], changes = changes
        if place.inside:
            blocks[index := place.first] = place.block
        else:
            low, high = sorted((place.first, place.last))
            blocks.insert(index := low + int(self.random.random() * (high - low + 1)), place.block)
        if whole:
            del blocks[at + (index <= at and not place.inside)]
        return blocks


def _changed(place: Place) -> Iterator[Block]:
    yield place.block
    changes = place.changes
    while changes:
        _, block, changes = changes
        yield block
