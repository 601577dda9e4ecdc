"""What a run of LCD returns, and its trace."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import exp
from typing import Any

import numpy as np

from lwfcore.checkpoints import cached_property
from lwfcore.graph import ChainGraph, Pair, pair
from lwfcore.independence import Answer
from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.lcd.independence_graph import WORDS, Estimate
from lwfcore.learning.lcd.local import CliqueSearch
from lwfcore.learning.lcd.tree import JunctionTree
from lwfcore.learning.pc_like.records import Skeleton
from lwfcore.learning.pc_like.result import PcResult, levels_of
from lwfcore.learning.trace import Phase, Step
from lwfcore.learning.trace.levels import Level
from lwfcore.phrases import against_alpha, brief_set

_NO_EDGE = {
    "iamb": "Neither {} nor {} is in the other's Markov blanket",
    "forward-bic": "Forward selection by BIC never joins {} and {}",
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LcdResult(PcResult):
    """A `Result` with LCD's decomposition. The junction tree separates the pairs that share no clique.

    `independence_graph` and `cliques` give the decomposition by name. Beyond the fields of `Result` it has those below,
    which are the run's working records.

    Attributes:
        search: What the skeleton phase came to.
        votes: The votes of the complex phase.
        orientation: What the votes made of the skeleton.
        step_up: Always None, since LCD doesn't take `fdr`.
        estimate: The independence graph, and the method that gave it.
        tree: The junction tree.
        after_level_0: The skeleton after the tests with the empty set.
        searches: The searches within the cliques.
    """

    estimate: Estimate
    tree: JunctionTree
    after_level_0: Skeleton
    searches: Sequence[CliqueSearch]

    @cached_property
    def independence_graph(self) -> ChainGraph:
        """The undirected graph that was estimated first, before triangulation."""
        return ChainGraph(self.nodes, lines=self._pairs(self.estimate.graph))

    @cached_property
    def cliques(self) -> tuple[tuple[str, ...], ...]:
        """The cliques of the junction tree."""
        return tuple(map(self._named, self.tree.cliques))

    @cached_property
    def separating_sets(self) -> Mapping[Pair, tuple[str, ...]]:
        """S_uv for every separated pair. For many variables, `separating_set` is much cheaper."""
        by_tree = {pair(u, v): self._separating_set(u, v) or () for u, v in self._pairs(~self.tree.together)}
        return by_tree | dict(super().separating_sets)

    def to_dict(self, *, chain_graph: bool = False) -> dict[str, Any]:
        """The result as plain data, with the method that gave the independence graph."""
        return super().to_dict(chain_graph=chain_graph) | {"independence_graph": self.estimate.method}

    def _separating_set(self, u: str, v: str) -> tuple[str, ...] | None:
        a, b = self.test.index[u], self.test.index[v]
        if a == b or self.tree.together[a, b]:
            return super()._separating_set(u, v)
        return self._separators[self.tree.cut_between(a, b)]

    def _skeleton_phases(self) -> Sequence[Phase | Level]:
        estimating = f"Find an undirected graph whose separations hold in the data, by {WORDS[self.estimate.method]}."
        splitting = "Split that graph into overlapping cliques. Pairs that share no clique are never tested again."
        within = [level for search in self.searches for level in self._clique_levels(search)]
        return [
            Phase("Find the independence graph", self._removals, self.estimate.stopped or estimating, "graph"),
            Phase("Build the junction tree", self._triangulation, splitting, "tree"),
            *levels_of(self.after_level_0, self.asked, self.settings),
            *sorted(within, key=lambda level: level.size),  # so an edge goes with its smallest set, as it did
            *levels_of(self.search, self.asked, self.settings, least=1),
        ]

    def _removals(self) -> Iterator[Step]:
        forbidden, evidence = self.settings.knowledge.forbidden, self.estimate.evidence
        for u, v in (ends for ends in self._pairs(~self.estimate.graph) if pair(*ends) not in forbidden):
            reason, rest, answer = _NO_EDGE.get(self.estimate.method, "").format(u, v), tuple[str, ...](), None
            if evidence is not None:
                a, b = sorted(self.test.places((u, v)))
                strength = float(self.test.strength(evidence[a, b : b + 1], len(self.nodes) - 2)[0])
                answer = Answer(True, None, exp(-strength), strength) if self.test.has_p_values else Answer(True)
                says = against_alpha(answer.p, strength, self.settings.alpha) if answer.p else "judged independent"
                reason = f"Test {u} ⊥ {v} given all other variables: {says}"
                rest = tuple(name for name in self.nodes if name not in (u, v))
            yield Step(f"{reason}, so {u} – {v} is removed.", ((u, None, v),), rest, answer)

    def _triangulation(self) -> Iterator[Step]:
        knowledge = self.settings.knowledge
        for u, v in self._pairs(self.tree.together & ~self.estimate.graph):
            if pair(u, v) in knowledge.required:
                yield Step(f"Your knowledge requires {u} – {v}, so it is put back.", ((u, "-", v),))
            elif pair(u, v) not in knowledge.forbidden:
                yield Step(f"{u} – {v} is put back, so that no long cycle lacks a chord.", ((u, "-", v),))
        for number, clique in enumerate(self.cliques, 1):
            yield Step(f"Clique {number} of {len(self.cliques)} is {brief_set(clique)}.", given=clique)

    def _clique_levels(self, search: CliqueSearch) -> Iterator[Level]:
        names, cliques = [self.nodes[node] for node in search.nodes], [self.cliques[each] for each in search.cliques]
        for level in levels_of(search.skeleton, self.asked, self.settings, least=1):
            yield replace(level, names=names, cliques=cliques, offered=dict)

    def _pairs(self, matrix: Bools) -> list[Pair]:
        """The pairs of a symmetric matrix, in the order."""
        ordered = matrix[np.ix_(self.search.order, self.search.order)]
        return [(self.order[u], self.order[v]) for u, v in np.argwhere(np.triu(ordered, 1)).tolist()]

    @cached_property
    def _separators(self) -> list[tuple[str, ...]]:
        return list(map(self._named, self.tree.separators))

    def _named(self, nodes: Ints) -> tuple[str, ...]:
        return tuple(map(self.nodes.__getitem__, np.sort(nodes).tolist()))
