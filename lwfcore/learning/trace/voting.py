"""The tests of complex recovery as a phase of the trace, read from the run's record of votes."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice
from math import comb

from lwfcore.checkpoints import cached_property
from lwfcore.graph import Graph, Pair
from lwfcore.independence import Answer, IndependenceTest
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.learning.settings import Settings
from lwfcore.learning.trace.events import Ballot, Check, Names, Poll

BATCH = 256


@dataclass(frozen=True, eq=False)
class Voting:
    """Lines 12 to 14 of Algorithm 2. Iterating gives a `Poll` for each ordered non-adjacent pair."""

    test: IndependenceTest
    settings: Settings
    order: Names
    graph: Graph
    """Any graph on the skeleton."""
    separating_set: Callable[[str, str], Names | None]
    record: tuple[Ints, Floats, Bools]
    """A row (u, w, v) for each vote, its strength, and whether it counts."""
    depth: int | None
    """For CPC and MPC, the largest size of set that had a say."""
    taken: bool
    key = "votes"

    def __iter__(self) -> Iterator[Poll]:
        return self.polls()

    @cached_property
    def votes(self) -> dict[tuple[str, str, str], tuple[float, bool]]:
        """Each vote (u, w, v), with its strength and whether it counts."""
        names, columns = self.test.names, (column.tolist() for column in self.record)
        return {(names[u], names[w], names[v]): (s, counts) for (u, w, v), s, counts in zip(*columns, strict=True)}

    @cached_property
    def most_tests(self) -> int:
        """An upper bound on the number of tests."""
        degrees = [len(nodes) for nodes in self.graph.adjacent.values() if self.taken]
        if self.depth is None:
            return sum(degree * (len(degrees) - 1 - degree) for degree in degrees)
        sets = [sum(comb(degree, size) for size in range(min(degree, self.depth) + 1)) for degree in degrees]
        total = sum(sets)
        return sum(
            (degree + 1) * (own * len(sets) + total) for degree, own in zip(degrees, sets, strict=True) if degree
        )

    def polls(self, pairs: Iterable[Pair] | None = None) -> Iterator[Poll]:
        """The polls of the given pairs, or of all that have an edge to ask about and a set to ask with."""
        waiting = self._pairs() if pairs is None else iter(pairs)
        while batch := list(islice(waiting, BATCH if self.depth is None else 16)):
            sets = {ends: self._candidates(*ends) for ends in batch}
            first = self._ask([(u, v, given) for u, v in batch for given in sets[u, v]])
            if self.depth is None:
                separating = {ends: [s for s in [self.separating_set(*ends)] if s is not None] for ends in batch}
            else:
                separating = {(u, v): [s for s in sets[u, v] if first[u, v, s].independent] for u, v in batch}
            ad = self._ad
            second = self._ask(
                [(u, v, (*s, w)) for u, v in batch for s in separating[u, v] for w in ad[u] if w not in s]
            )
            for u, v in batch:
                checks = {w: tuple(Check(s, second.get((u, v, (*s, w)))) for s in separating[u, v]) for w in ad[u]}
                ballots = tuple(self._decided(Ballot(u, v, w, checks[w], "no vote")) for w in ad[u])
                yield Poll(u, v, tuple(Check(s, first[u, v, s]) for s in sets[u, v]), ballots)

    @cached_property
    def _ad(self) -> dict[str, list[str]]:
        rank = {name: place for place, name in enumerate(self.order)}
        return {u: sorted(nodes, key=rank.__getitem__) for u, nodes in self.graph.adjacent.items()}

    def _pairs(self) -> Iterator[Pair]:
        adjacent, tails = self.graph.adjacent, (u for u in self.order if self.taken and self._ad[u])
        pairs = ((u, v) for u in tails for v in self.order if v != u and v not in adjacent[u])
        return (ends for ends in pairs if self.depth is not None or self.separating_set(*ends) is not None)

    def _candidates(self, u: str, v: str) -> list[Names]:
        sizes = () if self.depth is None else range(min(self.depth, max(len(self._ad[u]), len(self._ad[v]))) + 1)
        found = (given for size in sizes for end in (u, v) for given in combinations(self._ad[end], size))
        return list(dict.fromkeys(tuple(sorted(given, key=self.test.index.__getitem__)) for given in found))

    def _ask(self, queries: list[tuple[str, str, Names]]) -> dict[tuple[str, str, Names], Answer]:
        return dict(zip(queries, self.test.ask_all(queries, self.settings.alpha), strict=True))

    def _decided(self, ballot: Ballot) -> Ballot:
        if vote := self.votes.get((ballot.u, ballot.w, ballot.v)):
            return replace(ballot, outcome="vote", strength=vote[0], counts=vote[1])
        total = ballot.holding + ballot.breaking
        if self.depth is None:
            return replace(ballot, outcome="untestable") if ballot.checks and not total else ballot
        unsure = total == 0 or 100 * ballot.holding < self.settings.thresholds[1] * total
        return replace(ballot, outcome="unsure") if unsure else ballot
