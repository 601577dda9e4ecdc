"""The votes of OPC and SPC for many runs at once. Orderings agree on most separating sets, and so on most votes."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.budget import Budget
from lwfcore.learning.settings import Settings
from lwfcore.learning.skeleton import Search
from lwfcore.learning.votes import Cast, Votes, counted, gather, marginal_votes, separated_votes


class VotePool:
    """Every vote that a separating set of any run casts on an edge of any run. Each run then takes its own."""

    def __init__(self, test: IndependenceTest, searches: Sequence[Search], settings: Settings) -> None:
        self._searches = searches
        union = np.logical_or.reduce([search.adjacency for search in searches])
        distinct, self._uses = _distinct_separations(searches)
        marginal = marginal_votes(test, searches[0].apart, union, settings)
        sources = [np.full(len(marginal[0]), -1)]

        def separated() -> Iterator[Cast]:
            for cast, rows in separated_votes(test, distinct, union, settings.alpha):
                sources.append(rows)
                yield cast

        self._rows, self._strength = gather(chain([marginal], separated()), Budget(settings.budget))
        self._sources = np.concatenate(sources)

    def votes_of(self, search: Search) -> Votes:
        """The votes of a run's own separating sets on its own edges."""
        if len(self._searches) == 1:
            return counted((self._rows, self._strength))
        used = self._uses[self._searches.index(search)][self._sources]
        own = np.flatnonzero(used & search.adjacency[self._rows[:, 0], self._rows[:, 1]])
        return counted((self._rows[own], self._strength[own]))


def _distinct_separations(searches: Sequence[Search]) -> tuple[list[Ints], Bools]:
    """The distinct rows (u, v, *S), in an array for each size; and for each run, which of them it has.

    The last column stands for the empty set, which every run has.
    """
    if len(searches) == 1:
        return searches[0].separations, np.empty((1, 0), dtype=bool)
    by_width: dict[int, list[tuple[int, Ints]]] = {}
    for number, search in enumerate(searches):
        for rows in search.separations:
            by_width.setdefault(rows.shape[1], []).append((number, rows))
    distinct, uses = [], []
    for parts in by_width.values():
        rows = np.concatenate([rows for _, rows in parts])
        runs = np.repeat([number for number, _ in parts], [len(rows) for _, rows in parts])
        rows = np.column_stack([np.sort(rows[:, :2], axis=1), np.sort(rows[:, 2:], axis=1)])
        order = np.lexsort(rows.T)
        new = np.diff(rows[order], axis=0, prepend=-1).any(axis=1)
        distinct.append(rows[order][new])
        uses.append(np.zeros((len(searches), len(distinct[-1])), dtype=bool))
        uses[-1][runs[order], np.cumsum(new) - 1] = True
    return distinct, np.column_stack([*uses, np.ones(len(searches), dtype=bool)])
