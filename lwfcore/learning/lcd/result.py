"""What a run of LCD returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lwfcore.graph import ChainGraph, Pair, pair
from lwfcore.independence.base import Ints
from lwfcore.learning.lcd.independence_graph import Estimate
from lwfcore.learning.lcd.tree import JunctionTree
from lwfcore.learning.result import Result


@dataclass(frozen=True, eq=False, repr=False)
class LcdResult(Result):
    """A `Result` with LCD's decomposition. The junction tree separates the pairs that share no clique."""

    estimate: Estimate
    tree: JunctionTree

    @cached_property
    def independence_graph(self) -> ChainGraph:
        """The undirected graph that was estimated first, before triangulation."""
        edges = np.argwhere(np.triu(self.estimate.graph)).tolist()
        return ChainGraph(self.nodes, lines=[(self.nodes[u], self.nodes[v]) for u, v in edges])

    @cached_property
    def cliques(self) -> tuple[tuple[str, ...], ...]:
        """The cliques of the junction tree."""
        return tuple(map(self._named, self.tree.cliques))

    @property
    def notes(self) -> tuple[str, ...]:
        """The notes of any result, and where the independence graph came from."""
        return (*super().notes, self.estimate.note)

    def separating_set(self, u: str, v: str) -> tuple[str, ...] | None:
        """S_uv, or None for a pair that neither a test nor the junction tree separated."""
        found, a, b = super().separating_set(u, v), self.test.index[u], self.test.index[v]
        return found if a == b or self.tree.together[a, b] else self._separators[self.tree.cut_between(a, b)]

    @cached_property
    def separating_sets(self) -> Mapping[Pair, tuple[str, ...]]:
        """S_uv for every separated pair. For many variables, `separating_set` is much cheaper."""
        nodes, cut_between = self.nodes, self.tree.cut_between
        far = np.argwhere(np.triu(~self.tree.together, 1)).tolist()
        by_tree = {pair(nodes[u], nodes[v]): self._separators[cut_between(u, v)] for u, v in far}
        return by_tree | dict(super().separating_sets)

    def to_dict(self, *, chain_graph: bool = False) -> dict[str, Any]:
        """The result as plain data, with the method that gave the independence graph."""
        return super().to_dict(chain_graph=chain_graph) | {"independence_graph": self.estimate.method}

    @cached_property
    def _separators(self) -> list[tuple[str, ...]]:
        return list(map(self._named, self.tree.separators))

    def _named(self, nodes: Ints) -> tuple[str, ...]:
        return tuple(map(self.nodes.__getitem__, np.sort(nodes).tolist()))
