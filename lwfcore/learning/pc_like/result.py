"""The result of a run with a skeleton phase and votes, and its trace."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any, Self

import numpy as np

from lwfcore.checkpoints import cached_property
from lwfcore.graph import Graph, Pair, pair
from lwfcore.independence import IndependenceTest
from lwfcore.learning import findings
from lwfcore.learning.pc_like.batched import scan
from lwfcore.learning.pc_like.fdr import StepUp
from lwfcore.learning.pc_like.pattern import Orientation
from lwfcore.learning.pc_like.records import Skeleton, Votes
from lwfcore.learning.pc_like.skeleton import pair_matrix, with_edges
from lwfcore.learning.result import Result
from lwfcore.learning.settings import Settings
from lwfcore.learning.trace import EdgeVerdict, Phase, Step, in_order
from lwfcore.learning.trace.levels import Level
from lwfcore.learning.trace.voting import Voting


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PcResult(Result):
    """It keeps only which set removed which edge, and who voted for what. The trace is read from that."""

    search: Skeleton
    votes: Votes
    orientation: Orientation
    step_up: StepUp | None = None
    """What `fdr` then made of the skeleton that `search` came to."""

    @classmethod
    def of(
        cls,
        test: IndependenceTest,
        settings: Settings,
        order: tuple[str, ...],
        search: Skeleton,
        votes: Votes,
        orientation: Orientation,
        **more: Any,
    ) -> Self:
        """The result that the three phases came to."""
        more |= {"search": search, "votes": votes, "orientation": orientation, "start": "complete"}
        more |= {"ambiguous": orientation.ambiguous, "conflicts": orientation.conflicts}
        stops, untestable = tuple(filter(None, (search.stopped, votes.stopped))), search.untestable + votes.untestable
        # Only here is a max_depth sure to give the same graph. It would also bound the sets of CPC's and MPC's votes,
        # of LCD's cliques and of forbidden pairs, which the budget stops at sizes of their own.
        if search.stopped and votes.taken and settings.algorithm in ("opc", "spc") and not settings.knowledge.forbidden:
            stops = (findings.partial([search.stopped], settings, len(search.removals)),)
        return cls(test, settings, order, orientation.h_star, untestable=untestable, partial_notes=stops, **more)

    @cached_property
    def pattern(self) -> Graph:
        """The answer: the skeleton, with an arrow just where it is part of a complex."""
        return self.orientation.pattern

    @property
    def vote_alpha(self) -> float:
        """The significance level of the complex phase's tests: α, unless the step-up rule has lowered it."""
        return self.step_up.level if self.step_up else self.settings.alpha

    @property
    def _final(self) -> Skeleton:
        return self.step_up.skeleton if self.step_up else self.search

    @cached_property
    def nonempty_sets(self) -> Mapping[Pair, tuple[str, ...]]:
        """The separating sets that tests found, other than the empty one. Members are in the order of the columns."""
        names, rows = self.nodes, chain.from_iterable(rows.tolist() for rows in self._final.separations)
        return {pair(names[u], names[v]): tuple(names[s] for s in sorted(given)) for u, v, *given in rows}

    @cached_property
    def separating_sets(self) -> Mapping[Pair, tuple[str, ...]]:
        """S_uv for every separated pair. For many variables, `separating_set` is much cheaper."""
        marginal = np.argwhere(np.triu(self._final.marginal)).tolist()
        return {pair(self.nodes[u], self.nodes[v]): () for u, v in marginal} | dict(self.nonempty_sets)

    @property
    def _held_untested(self) -> bool:
        """An edge that was tested alone and given each neighbour has evidence, though some larger set was singular."""
        return self.n is None or self.search.untestable > self.search.untestable_late

    def _by_chance(self) -> Sequence[str]:
        return findings.by_chance(self.test, self.settings, len(self.pattern.pairs))

    def _separating_set(self, u: str, v: str) -> tuple[str, ...] | None:
        return (
            () if self._final.marginal[self.test.index[u], self.test.index[v]] else self.nonempty_sets.get(pair(u, v))
        )

    def _phases(self) -> Sequence[Phase | Level | Voting]:
        forbidden = in_order(self.settings.knowledge.forbidden, self.order)
        steps = [Step(f"Your knowledge allows no edge between {u} and {v}.", ((u, None, v),)) for u, v in forbidden]
        known = [Phase("Your knowledge", steps)] if steps else []
        h_star = Phase("Complexes: H*", self._edge_verdicts, key="h-star")
        rule = [self.step_up.phase(self.asked)] if self.step_up else []
        return [*known, *self._skeleton_phases(), *rule, self._voting(), h_star]

    def _skeleton_phases(self) -> Sequence[Phase | Level]:
        return levels_of(self.search, self.asked, self.settings)

    def _voting(self) -> Voting:
        """A pair that no test separated, as LCD's tree leaves some, has no set to vote with."""
        votes, found = self.votes, partial(PcResult._separating_set, self)
        cast = votes.rows, votes.strength, self.orientation.counts
        settings = replace(self.settings, alpha=self.vote_alpha)
        return Voting(self.asked, settings, self.order, self.h_star, found, cast, votes.depth, votes.taken)

    def _edge_verdicts(self) -> Iterator[EdgeVerdict]:
        """How each edge that had votes, doubts or a known direction stands in H*."""
        support, ambiguous = self.orientation.support, set(self.ambiguous)
        for u, w in in_order(self.h_star.arrows | self.h_star.lines, self.order):
            forward, backward = support.get((u, w)), support.get((w, u))
            if (u, w) in self.h_star.arrows and forward is None:
                yield EdgeVerdict(u, w, "knowledge", forward, backward)
            elif (u, w) in self.h_star.arrows:
                yield EdgeVerdict(u, w, "arrow" if backward is None else "conflict", forward, backward)
            elif forward is not None or (u, w) in ambiguous:
                yield EdgeVerdict(u, w, "ambiguous" if forward is None else "tie", forward, backward)


def levels_of(skeleton: Skeleton, test: IndependenceTest, settings: Settings, least: int = 0) -> list[Level]:
    """The levels for the trace. Putting back what each removed gives H as it was at its start."""
    levels, end = list[Level](), skeleton.adjacency
    level = partial(Level, test, settings.alpha, test.names, skeleton.order, skeleton.stable, skeleton.exempt)
    for size, removed in reversed(list(enumerate(skeleton.removals, 1))):
        start = with_edges(end.copy(), removed, True)
        offered = partial(scan.first_separating_sets, test, start, skeleton.order, size, settings)
        levels.insert(0, level(size, start, end, removed, offered))
        end = start
    if least == 0 and len(skeleton.order) > 1:
        levels.insert(0, level(0, end | skeleton.marginal & ~pair_matrix(test, settings.knowledge.forbidden), end))
    return levels
