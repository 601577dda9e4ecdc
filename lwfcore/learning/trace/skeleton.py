"""The skeleton phase of a run, unfolded test by test from the run's record of removals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice
from math import comb, inf

import numpy as np

from lwfcore.independence.base import Bools
from lwfcore.learning.run import Run
from lwfcore.learning.scan import scan
from lwfcore.learning.skeleton import pair_matrix
from lwfcore.learning.trace.records import Names, SkeletonTest, TableRow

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


def count_levels(run: Run) -> int:
    """How many levels the run went through."""
    return len(run.search.removals) + (len(run.order) > 1)


def level_start(run: Run, level: int) -> Bools:
    """H as it was when a level began."""
    adjacency = run.search.adjacency.copy()
    for removed in run.search.removals[max(0, level - 1) :]:
        adjacency[removed[:, 0], removed[:, 1]] = adjacency[removed[:, 1], removed[:, 0]] = True
    if level == 0:
        adjacency |= run.search.apart & ~pair_matrix(run.test, run.settings.knowledge.forbidden)
    return adjacency


def visits(run: Run, level: int) -> Iterator[Visit]:
    """A level's visits in order. An edge that knowledge requires is never visited."""
    search, start = run.search, level_start(run, level)
    required = pair_matrix(run.test, run.settings.knowledge.required)
    found = {(u, v): tuple(given) for u, v, *given in search.removals[level - 1].tolist()} if level else {}
    live = start.copy()
    for u in search.order.tolist():
        adjacency = tuple(search.order[(start if search.stable else live)[u, search.order]].tolist())
        for v in search.order[(live[u] & ~required[u])[search.order]].tolist():
            given = found.get((u, v)) if level else (() if search.apart[u, v] else None)
            yield Visit(u, v, adjacency, given)
            if given is not None:
                live[u, v] = live[v, u] = False
                adjacency = adjacency if search.stable else tuple(node for node in adjacency if node != v)


def count_tests(run: Run, level: int) -> int:
    """How many tests the algorithm makes at a level."""
    if level:
        return sum(visit.count_tried(level) for visit in visits(run, level))
    tested = level_start(run, 0) & ~pair_matrix(run.test, run.settings.knowledge.required)
    return int(tested.sum()) - int((tested & run.search.apart).sum()) // 2


def skeleton_tests(run: Run, level: int, *, removals_only: bool = False) -> Iterator[SkeletonTest]:
    """The tests of a level, in the order in which the algorithm makes them."""
    names = run.test.names

    def queries() -> Iterator[tuple[str, str, Names, Names]]:
        last: tuple[Set, Names] = ((), ())
        for visit in visits(run, level):
            if removals_only and visit.found is None:
                continue
            if visit.adjacency is not last[0]:
                last = visit.adjacency, named(names, visit.adjacency)
            for given in [visit.found or ()] if removals_only else visit.tried(level):
                yield names[visit.u], names[visit.v], last[1], named(names, given)

    waiting = queries()
    while batch := list(islice(waiting, BATCH)):
        answers = run.test.ask_all([(u, v, given) for u, v, _, given in batch], run.settings.alpha)
        yield from (SkeletonTest(level, *query, answer) for query, answer in zip(batch, answers, strict=True))


def paper_table(run: Run, level: int) -> Iterator[TableRow]:
    """The paper's table for a level. Besides the removals, it shows the tests that OPC lost to the order."""
    names, offered = run.test.names, first_offered(run, level)
    for visit in visits(run, level):
        u, v = visit.u, visit.v
        given = visit.found if visit.found is not None else offered.get((u, v), offered.get((v, u)))
        if given is not None:
            within, shown = set(visit.adjacency).issuperset(given), named(names, visit.adjacency)
            yield TableRow(level, names[u], names[v], shown, named(names, given), within, visit.found is not None)


def first_offered(run: Run, level: int) -> dict[tuple[int, int], Set]:
    """For each ordered pair, the first separating subset of ad(u) as it was at the level's start."""
    if level == 0:
        return {}
    settings = replace(run.settings, budget=inf)
    findings = scan(run.test, level_start(run, level), run.search.order, level, settings, first_only=True)
    rows = np.flip(findings.queries[findings.separates], axis=0).tolist()
    return {(u, v): tuple(given) for u, v, *given in rows}


def named(names: Sequence[str], nodes: Sequence[int]) -> Names:
    """A set of nodes by name, in the order of the data's columns."""
    return tuple(names[node] for node in sorted(nodes))
