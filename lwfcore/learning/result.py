"""What a run returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lwfcore import phrases
from lwfcore.graph import ChainGraph, Graph, Nearest, Pair, largest_chain_graph, nearest_chain_graph, pair
from lwfcore.independence import IndependenceTest
from lwfcore.learning.run import Run
from lwfcore.learning.settings import Settings
from lwfcore.learning.trace import Trace

FORMAT_VERSION = 1


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A learned pattern, with all that led to it. Whatever costs time is worked out when first read."""

    run: Run

    @property
    def test(self) -> IndependenceTest:
        """The test that answered the queries."""
        return self.run.test

    @property
    def settings(self) -> Settings:
        """The algorithm, alpha and the other settings."""
        return self.run.settings

    @property
    def nodes(self) -> tuple[str, ...]:
        """The variables, in the order of the data's columns."""
        return self.test.names

    @property
    def order(self) -> tuple[str, ...]:
        """The ordering that the run used."""
        return self.run.order

    @property
    def n(self) -> int | None:
        """The number of rows used, or None without data."""
        return self.test.n

    @property
    def pattern(self) -> Graph:
        """The answer: the skeleton, with an arrow just where it is part of a complex."""
        return self.run.orientation.pattern

    @property
    def h_star(self) -> Graph:
        """The skeleton as the votes oriented it, before the pattern step."""
        return self.run.orientation.h_star

    @cached_property
    def skeleton(self) -> ChainGraph:
        """The learned adjacencies."""
        return self.pattern.skeleton()

    @property
    def ambiguous(self) -> tuple[Pair, ...]:
        """The edges with no vote either way and an unsure witness (CPC and MPC only)."""
        return self.run.orientation.ambiguous

    @property
    def conflicts(self) -> tuple[Pair, ...]:
        """The edges with votes both ways."""
        return self.run.orientation.conflicts

    @cached_property
    def largest(self) -> ChainGraph | None:
        """The largest chain graph with this pattern, or None if no chain graph has it."""
        return largest_chain_graph(self.pattern)

    @cached_property
    def nearest(self) -> Nearest:
        """A chain graph on the learned skeleton that obeys the knowledge, as near to the pattern as can be found."""
        return nearest_chain_graph(self.pattern, self.settings.knowledge)

    @property
    def partial(self) -> bool:
        """Whether the budget cut the run short. The notes say where."""
        return bool(self.partial_notes)

    @property
    def partial_notes(self) -> tuple[str, ...]:
        """Those of the notes that say so."""
        return tuple(filter(None, (self.run.search.stopped, self.run.votes.stopped)))

    @property
    def untestable(self) -> int:
        """How many queries could not be answered, leaving an edge in place or a vote uncast."""
        return self.run.search.untestable + self.run.votes.untestable

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on all that was left out, guessed, untestable or cut short."""
        return (*self.test.notes, *self.run_notes)

    @property
    def run_notes(self) -> tuple[str, ...]:
        """Those of the notes that are about the run, not the data: what was untestable or cut short."""
        untestable = (
            f"{phrases.many(self.untestable)} of the queries were untestable (too few rows for the set, a singular "
            "matrix, or no degrees of freedom); none of them removed an edge or cast a vote."
        )
        return (*([untestable] if self.untestable else []), *self.partial_notes)

    def separating_set(self, u: str, v: str) -> tuple[str, ...] | None:
        """S_uv, or None for a pair that no test separated."""
        self.pattern.known((u, v))
        return self.run.separating_set(u, v)

    @cached_property
    def separating_sets(self) -> Mapping[Pair, tuple[str, ...]]:
        """S_uv for every separated pair. For many variables, `separating_set` is much cheaper."""
        apart = np.argwhere(np.triu(self.run.search.apart)).tolist()
        return {pair(self.nodes[u], self.nodes[v]): () for u, v in apart} | dict(self.run.nonempty_sets)

    @cached_property
    def trace(self) -> Trace:
        """Every step of the run."""
        return Trace(self.run)

    @property
    def tests_per_level(self) -> tuple[int, ...]:
        """How many tests the algorithm makes at each level of the skeleton phase."""
        return self.trace.tests_per_level

    def to_dict(self, *, chain_graph: bool = False) -> dict[str, Any]:
        """The result as plain data, ready for JSON. It holds `nearest` too if asked, or if there is knowledge."""
        settings = self.settings
        fields = {
            "format_version": FORMAT_VERSION,
            "nodes": list(self.nodes),
            **self.pattern.to_dict(),
            "ambiguous": list(map(list, self.ambiguous)),
            "conflicts": list(map(list, self.conflicts)),
            "largest": None if self.largest is None else self.largest.to_dict(),
            "n": self.n,
            "notes": list(self.notes),
            "partial": self.partial,
            "test": self.test.name,
            "algorithm": settings.algorithm,
            "alpha": float(settings.alpha),
            "complex_rule": settings.complex_rule,
            "max_depth": None if settings.max_depth is None else int(settings.max_depth),
        }
        if chain_graph or settings.knowledge:
            marked = {"changed": list(map(list, self.nearest.changed)), "known": list(map(list, self.nearest.known))}
            fields["chain_graph"] = self.nearest.graph.to_dict() | marked
        return fields

    def __repr__(self) -> str:
        return f"<Result of {self.settings.method.label}: {self.pattern!r}>"
