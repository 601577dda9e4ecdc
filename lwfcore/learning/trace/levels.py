"""A level of skeleton recovery as a phase of the trace, read test by test from the run's record of removals."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice
from math import comb

from lwfcore.checkpoints import cached_property
from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.trace.events import Names, SkeletonTest, TableRow

BATCH = 4096
Set = tuple[int, ...]


@dataclass(frozen=True)
class Visit:
    """An ordered pair whose turn comes while its edge is still there."""

    u: int
    v: int
    adjacency: Set
    """ad(u) as the algorithm reads it, in the order."""
    found: Set | None

    def tried(self, size: int) -> Iterator[Set]:
        """The sets that the algorithm tests at this visit."""
        for given in combinations([node for node in self.adjacency if node != self.v], size):
            yield given
            if given == self.found:
                return

    def count_tried(self, size: int) -> int:
        """How many they are, without listing them."""
        total, others = comb(len(self.adjacency) - 1, size), len(self.adjacency) - 1
        if self.found is None:
            return total
        own = self.adjacency.index(self.v)
        places = (place - (place > own) for place in map(self.adjacency.index, self.found))
        return total - sum(comb(others - 1 - place, size - rank) for rank, place in enumerate(places))


@dataclass(frozen=True, eq=False)
class Level:
    """One turn of the loop in line 2 of Algorithm 2. Iterating gives its tests. Nodes are places in `names`."""

    test: IndependenceTest
    alpha: float
    names: Sequence[str]
    order: Ints
    stable: bool
    exempt: Bools | None
    size: int
    start: Bools
    end: Bools
    removals: Ints | None = None
    """A row (u, v, *S) for each edge that went. Level 0 needs none."""
    offered: Callable[[], dict[tuple[int, int], Set]] = dict
    """For each ordered pair, the first separating subset of ad(u) as it was at the start."""
    cliques: Sequence[Names] = ()
    """Where LCD searches cliques side by side, the clique of each node."""

    @property
    def key(self) -> str:
        """Levels that have one key are shown as one."""
        return f"{'cliques' if self.cliques else 'level'}-{self.size}"

    def __iter__(self) -> Iterator[SkeletonTest]:
        return self.tests()

    @cached_property
    def count(self) -> int:
        """How many tests the algorithm makes."""
        if self.size:
            return sum(visit.count_tried(self.size) for visit in self._visits())
        tested = self.start if self.exempt is None else self.start & ~self.exempt
        return int(tested.sum()) - int((self.start & ~self.end).sum()) // 2  # an edge that stays is tested twice

    @cached_property
    def removing_tests(self) -> tuple[SkeletonTest, ...]:
        """The tests that removed edges. They are kept, since every explanation of a difference reads them."""
        return tuple(self.tests(removals_only=True))

    def tests(self, *, removals_only: bool = False) -> Iterator[SkeletonTest]:
        """The tests in the order in which the algorithm makes them."""
        visits = (visit for visit in self._visits() if visit.found is not None or not removals_only)
        tried = ((each, s) for each in visits for s in ([each.found or ()] if removals_only else each.tried(self.size)))
        last: tuple[Set, Names] = ((), ())
        while batch := list(islice(tried, BATCH)):
            queries = [(self.names[visit.u], self.names[visit.v], self._named(given)) for visit, given in batch]
            answers = self.test.ask_all(queries, self.alpha)
            for (visit, given), (u, v, members), answer in zip(batch, queries, answers, strict=True):
                if bool(answer.independent) != (removed := given == visit.found):  # rounding, with p right at alpha
                    answer = replace(answer, independent=removed)
                last = last if visit.adjacency is last[0] else (visit.adjacency, self._named(visit.adjacency))
                clique = self.cliques[visit.u] if self.cliques else ()
                yield SkeletonTest(self.size, u, v, last[1], members, answer, clique)

    def table(self) -> Iterator[TableRow]:
        """The paper's table. Besides the removals, it shows the tests that OPC lost to the order."""
        offered = self.offered()
        for visit in self._visits():
            u, v, removed = visit.u, visit.v, visit.found is not None
            if (given := visit.found if removed else offered.get((u, v), offered.get((v, u)))) is not None:
                sets, within = (self._named(visit.adjacency), self._named(given)), set(visit.adjacency) >= set(given)
                yield TableRow(self.size, self.names[u], self.names[v], *sets, within, removed)

    def _visits(self) -> Iterator[Visit]:
        rows = [] if self.removals is None else self.removals.tolist()
        found, live, order = {(u, v): tuple(given) for u, v, *given in rows}, self.start.copy(), self.order
        for u in order.tolist():
            adjacency = tuple(order[(self.start if self.stable else live)[u, order]].tolist())
            for v in order[(live[u] if self.exempt is None else live[u] & ~self.exempt[u])[order]].tolist():
                given = found.get((u, v)) if self.size else (None if self.end[u, v] else ())
                yield Visit(u, v, adjacency, given)
                if given is not None:
                    live[u, v] = live[v, u] = False
                    adjacency = adjacency if self.stable else tuple(node for node in adjacency if node != v)

    def _named(self, nodes: Set) -> Names:
        return tuple(sorted((self.names[node] for node in nodes), key=self.test.index.__getitem__))
