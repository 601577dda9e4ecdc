"""Complex recovery: lines 11 to 19 of Algorithm 2, which every PC-like algorithm and LCD end with."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.learning.budget import Budget, OverBudgetError, TooManyRowsError, duration
from lwfcore.learning.pc_like.batched.found_sets import votes_cost
from lwfcore.learning.pc_like.batched.shared_votes import SharedVotes
from lwfcore.learning.pc_like.majority import majority_votes
from lwfcore.learning.pc_like.pattern import Graphs, Orientation, orient, unoriented
from lwfcore.learning.pc_like.records import Skeleton, Votes, no_votes
from lwfcore.learning.settings import Settings

ORIENTATION_SHARE = 0.25
"""Building H* and its pattern may take this much on top of the budget, so that votes once paid for are not lost."""
EDGE_SECONDS = 1.5e-5
"""What that costs for each edge, before any path is searched."""


class ComplexRecovery:
    """Complex recovery for some skeletons, which remembers whatever doesn't depend on the ordering."""

    def __init__(self, test: IndependenceTest, skeletons: Sequence[Skeleton]) -> None:
        self.test, self.skeletons = test, skeletons
        self._shared: SharedVotes | None = None
        self._graphs: Graphs = {}
        self._by_edges: dict[tuple[str, float, bytes], tuple[Votes, Orientation]] = {}

    def recover(self, skeleton: Skeleton, settings: Settings) -> tuple[Votes, Orientation]:
        """The votes on a skeleton's edges, and the H* and pattern that they make."""
        if settings.method.voting == "found":
            return self._recover(skeleton, settings)
        edges = np.packbits(skeleton.adjacency).tobytes()  # CPC and MPC read nothing else of the skeleton
        key = settings.algorithm, settings.alpha, edges
        if key not in self._by_edges:
            self._by_edges[key] = self._recover(skeleton, settings)
        return self._by_edges[key]

    def _recover(self, skeleton: Skeleton, settings: Settings) -> tuple[Votes, Orientation]:
        names, h, budget = self.test.names, skeleton.adjacency, Budget(settings.budget * ORIENTATION_SHARE)
        if not budget.spend(cost := EDGE_SECONDS * np.count_nonzero(h) / 2):
            return no_votes(f"orienting so many edges would take {duration(cost)}"), unoriented(names, h)
        try:
            votes = self._votes(skeleton, settings, replace(skeleton.budget))  # lines 12 to 14
        except TooManyRowsError:
            votes = no_votes("the votes would not fit in the memory that the budget allows")
        try:
            return votes, orient(names, h, votes, settings, budget, self._graphs)  # lines 15 and 19
        except OverBudgetError:
            return no_votes("there are too many paths to search"), unoriented(names, h)

    def _votes(self, skeleton: Skeleton, settings: Settings, budget: Budget) -> Votes:
        if settings.method.voting != "found":  # CPC and MPC ask every separating set, not just the one found
            return majority_votes(self.test, skeleton.adjacency, settings, budget)
        if not budget.spend(cost := votes_cost(self.test, skeleton)):
            return no_votes(f"that would take {duration(cost)}")
        self._shared = self._shared or SharedVotes(self.test, self.skeletons, settings)
        return self._shared.votes_of(skeleton)
