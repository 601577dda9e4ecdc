"""The three steps of every algorithm: skeleton, votes, pattern."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np

from lwfcore.graph import Pair, pair
from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Ints
from lwfcore.learning.budget import Budget, OverBudgetError, TooManyRowsError, duration
from lwfcore.learning.majority import majority_votes
from lwfcore.learning.orientation import Graphs, Orientation, orient, unoriented
from lwfcore.learning.pooling import VotePool
from lwfcore.learning.settings import ALGORITHMS, Settings
from lwfcore.learning.skeleton import Search, find_skeletons
from lwfcore.learning.votes import Votes, no_votes, votes_cost

ORIENTATION_SHARE = 0.25
"""Building H* and its pattern may take this much on top of the budget."""
EDGE_SECONDS = 1.5e-5
"""What that costs for each edge, before any path is searched."""


@dataclass(frozen=True, eq=False)
class Run:
    """The compact record of a run, from which its `Result` and `Trace` are read."""

    test: IndependenceTest
    settings: Settings
    search: Search
    votes: Votes
    orientation: Orientation

    @cached_property
    def order(self) -> tuple[str, ...]:
        """The ordering, by name."""
        return tuple(self.test.names[node] for node in self.search.order)

    @cached_property
    def nonempty_sets(self) -> Mapping[Pair, tuple[str, ...]]:
        """The separating sets other than the empty one, with members in the order of the data's columns."""
        names = self.test.names
        rows = chain.from_iterable(rows.tolist() for rows in self.search.separations)
        return {pair(names[u], names[v]): tuple(names[s] for s in sorted(given)) for u, v, *given in rows}

    def separating_set(self, u: str, v: str) -> tuple[str, ...] | None:
        """S_uv, or None for a pair that no test separated."""
        return () if self.search.apart[self.test.index[u], self.test.index[v]] else self.nonempty_sets.get(pair(u, v))


def run_all(
    test: IndependenceTest, algorithms: Sequence[str], orders: Sequence[Ints], settings: Settings
) -> list[list[Run]]:
    """Run each algorithm under each ordering, doing only once what the runs have in common."""
    kinds = sorted({ALGORITHMS[algorithm].stable for algorithm in algorithms})
    searches = find_skeletons(test, [(order, stable) for stable in kinds for order in orders], settings)
    complex_phase = ComplexPhase(test, searches)
    runs = []
    for algorithm in algorithms:
        own = replace(settings, algorithm=algorithm)
        runs.append([complex_phase.finish(search, own) for search in searches if search.stable == own.method.stable])
    return runs


class ComplexPhase:
    """Votes and orientation, remembering whatever doesn't depend on the ordering."""

    def __init__(self, test: IndependenceTest, searches: Sequence[Search]) -> None:
        self.test, self.searches = test, searches
        self._pool: VotePool | None = None
        self._graphs: Graphs = {}
        self._polled: dict[tuple[str, bytes], tuple[Votes, Orientation]] = {}

    def finish(self, search: Search, settings: Settings) -> Run:
        """The run that a finished search leads to."""
        if settings.method.voting == "found":
            return Run(self.test, settings, search, *self._vote(search, settings))
        key = settings.algorithm, np.packbits(search.adjacency).tobytes()
        if key not in self._polled:
            self._polled[key] = self._vote(search, settings)
        return Run(self.test, settings, search, *self._polled[key])

    def _vote(self, search: Search, settings: Settings) -> tuple[Votes, Orientation]:
        budget, names = replace(search.budget), self.test.names
        # Orienting has a share of its own, so that votes which were paid for are not lost for want of it.
        orienting = Budget(settings.budget * ORIENTATION_SHARE)
        try:
            if not orienting.spend(cost := EDGE_SECONDS * np.count_nonzero(search.adjacency) / 2):
                votes = no_votes(f"orienting so many edges would take {duration(cost)}")
                return votes, unoriented(names, search.adjacency)
            if settings.method.voting == "found":
                votes = self._votes_of_found_sets(search, settings, budget)
            else:
                votes = majority_votes(self.test, search.adjacency, settings, budget)
        except TooManyRowsError:
            votes = no_votes("the votes would not fit in the memory that the budget allows")
        try:
            return votes, orient(names, search.adjacency, votes, settings, orienting, self._graphs)
        except OverBudgetError:
            return no_votes("there are too many paths to search"), unoriented(names, search.adjacency)

    def _votes_of_found_sets(self, search: Search, settings: Settings, budget: Budget) -> Votes:
        if not budget.spend(cost := votes_cost(self.test, search)):
            return no_votes(f"that would take {duration(cost)}")
        self._pool = self._pool or VotePool(self.test, self.searches, settings)
        return self._pool.votes_of(search)
