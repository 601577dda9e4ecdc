"""The votes of OPC and SPC for many runs at once. Orderings agree on most separating sets, and so on most votes."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.independence.batches import distinct
from lwfcore.learning.budget import Budget
from lwfcore.learning.pc_like.batched.found_sets import marginal_votes, separated_votes
from lwfcore.learning.pc_like.records import Skeleton, VoteRows, Votes, counted, gather
from lwfcore.learning.settings import Settings


class SharedVotes:
    """Every vote that a separating set of any run casts on an edge of any run. Each run then takes its own."""

    def __init__(self, test: IndependenceTest, skeletons: Sequence[Skeleton], settings: Settings) -> None:
        self._skeletons = skeletons
        union = np.logical_or.reduce([skeleton.adjacency for skeleton in skeletons])
        separations, self._uses = _distinct_separations(skeletons)
        marginal = marginal_votes(test, skeletons[0].marginal, union, settings)
        sources = [np.full(len(marginal[0]), -1)]

        def separated() -> Iterator[VoteRows]:
            for votes, rows in separated_votes(test, separations, union, settings.alpha):
                sources.append(rows)
                yield votes

        self._rows, self._strength = gather(chain([marginal], separated()), Budget(settings.budget))
        self._sources = np.concatenate(sources)

    def votes_of(self, skeleton: Skeleton) -> Votes:
        """The votes of a run's own separating sets on its own edges."""
        if len(self._skeletons) == 1:
            return counted((self._rows, self._strength))
        used = self._uses[self._skeletons.index(skeleton)][self._sources]
        own = np.flatnonzero(used & skeleton.adjacency[self._rows[:, 0], self._rows[:, 1]])
        return counted((self._rows[own], self._strength[own]))


def _distinct_separations(skeletons: Sequence[Skeleton]) -> tuple[list[Ints], Bools]:
    """The distinct rows (u, v, *S), in an array for each size; and for each run, which of them it has.

    The last column stands for the empty set, which every run has.
    """
    if len(skeletons) == 1:
        return skeletons[0].separations, np.empty((1, 0), dtype=bool)
    by_width: dict[int, list[tuple[int, Ints]]] = {}
    for number, skeleton in enumerate(skeletons):
        for rows in skeleton.separations:
            by_width.setdefault(rows.shape[1], []).append((number, rows))
    found, uses = [], []
    for parts in by_width.values():
        rows = np.concatenate([rows for _, rows in parts])
        runs = np.repeat([number for number, _ in parts], [len(rows) for _, rows in parts])
        unique, place = distinct(np.column_stack([np.sort(rows[:, :2], axis=1), np.sort(rows[:, 2:], axis=1)]))
        found.append(unique)
        uses.append(np.zeros((len(skeletons), len(unique)), dtype=bool))
        uses[-1][runs, place] = True
    return found, np.column_stack([*uses, np.ones(len(skeletons), dtype=bool)])
