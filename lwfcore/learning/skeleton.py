"""Skeleton recovery: the first phase of the paper's Algorithms 2 (OPC) and 3 (SPC)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, count
from math import comb

import numpy as np
from scipy.special import binom

from lwfcore import phrases
from lwfcore.errors import SettingError
from lwfcore.graph import Pair
from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.batches import count_subsets, degrees_of
from lwfcore.learning.budget import Budget, TooManyRowsError, duration
from lwfcore.learning.scan import Findings, scan, scan_cost, scan_pairs
from lwfcore.learning.settings import Settings
from lwfcore.learning.settle import settle

SKELETON_SHARE = 0.8
"""The part of the budget that this phase may use. The rest is kept for the votes."""
WAVE = 1_000_000
"""About the most queries whose findings are all kept at once. Within `LEAST_FINDINGS`, any budget allows them."""


@dataclass(eq=False)
class Search:
    """One run's skeleton phase: its state while it goes on, and its record afterwards. Nodes are the test's indices."""

    order: Ints
    stable: bool
    budget: Budget
    adjacency: Bools
    """H as it is now."""
    apart: Bools
    """The pairs that the empty set separates. They are most pairs, so they are a matrix and not rows."""
    removals: list[Ints] = field(default_factory=list)
    """For each level from 1, a row (u, v, *S) for each edge that went, in the order in which they went."""
    forbidden: list[Ints] = field(default_factory=list)
    """Rows of the same form for the pairs that knowledge kept apart, where a separating set was found."""
    untestable: int = 0
    """The untestable queries on edges that then stayed."""
    stopped: str | None = None
    """Why the budget ended the search early, as a sentence."""

    @property
    def separations(self) -> list[Ints]:
        """Every non-empty separating set, as arrays of rows (u, v, *S)."""
        return self.removals + self.forbidden

    def remove(self, rows: Ints) -> None:
        """Take out the edges of rows (u, v, *S), and record their separating sets."""
        self.adjacency[rows[:, 0], rows[:, 1]] = self.adjacency[rows[:, 1], rows[:, 0]] = False
        self.removals.append(rows)

    def end_level(self, settled: Sequence[Findings]) -> None:
        """Act on the findings that a level settled on."""
        self.remove(np.concatenate([part.queries[part.separates] for part in settled], dtype=np.intp))
        for part in settled:
            self.untestable += int(part.untestable[self.adjacency[part.queries[:, 0], part.queries[:, 1]]].sum())


def find_skeletons(test: IndependenceTest, runs: Sequence[tuple[Ints, bool]], settings: Settings) -> list[Search]:
    """Run the skeleton phase for each (order, stable), level by level together, so that the runs share their tests."""
    if not runs:
        return []
    knowledge, complete = settings.knowledge, ~np.eye(len(test.names), dtype=bool)
    required = pair_matrix(test, knowledge.required) if knowledge.required else None
    first = start_search(test, runs[0][0], complete, settings, required, Budget(settings.budget))
    searches = [
        Search(order, stable, replace(first.budget), first.adjacency.copy(), first.apart, untestable=first.untestable)
        for order, stable in runs
    ]
    run_levels(test, searches, settings, required)
    for search in searches:
        forbidden = [(test.index[u], test.index[v]) for u, v in sorted(knowledge.forbidden)]
        separate_forbidden(test, search, forbidden, settings)
    return searches


def start_search(
    test: IndependenceTest, order: Ints, candidates: Bools, settings: Settings, required: Bools | None, budget: Budget
) -> Search:
    """OPC's search among the candidate pairs, as it stands after level 0."""
    _pay_for_level_0(test, int(np.count_nonzero(candidates)) // 2, budget)
    apart, untestable = scan_pairs(test, candidates if required is None else candidates & ~required, settings.alpha)
    adjacency = candidates & ~apart & ~pair_matrix(test, settings.knowledge.forbidden)
    return Search(order, False, budget, adjacency, apart, untestable=2 * untestable)  # once from each end


def run_levels(test: IndependenceTest, searches: list[Search], settings: Settings, required: Bools | None) -> None:
    """Take searches through the levels from 1, until each has no larger set to try or can't afford it."""
    going = searches
    for size in count(1):
        going = [search for search in going if search.stopped is None and _goes_on(search, test, size, settings)]
        if not going:
            return
        _run_level(test, going, size, settings, required)


def separate_forbidden(
    test: IndependenceTest, search: Search, pairs: Iterable[Sequence[int]], settings: Settings
) -> None:
    """Look for a separating set of each pair that knowledge kept apart, so that it can vote like any other."""
    for u, v in pairs:
        _separate(test, search, u, v, settings)


def pair_matrix(test: IndependenceTest, pairs: Iterable[Pair]) -> Bools:
    """Pairs of names as a symmetric matrix."""
    matrix = np.zeros((len(test.names), len(test.names)), dtype=bool)
    for u, v in pairs:
        matrix[test.index[u], test.index[v]] = matrix[test.index[v], test.index[u]] = True
    return matrix


def _pay_for_level_0(test: IndependenceTest, pairs: int, budget: Budget) -> None:
    """Without level 0 nothing at all is known, so a run that can't afford it is refused rather than partial."""
    if not budget.spend(cost := pairs * test.seconds_per_query(0)):
        raise SettingError(
            f"Testing each pair of the {len(test.names):,} variables just once would take {duration(cost)}, which is "
            f"over the budget of {budget.seconds:g} seconds; raise the budget or leave out some columns."
        )


def _goes_on(search: Search, test: IndependenceTest, size: int, settings: Settings) -> bool:
    degrees = degrees_of(search.adjacency)
    last = int(degrees.max(initial=0)) - 1
    last = last if settings.max_depth is None else min(last, settings.max_depth)
    if size > last:
        return False
    if size > test.max_size:  # every query from here on is untestable, so they are counted rather than asked
        search.untestable += sum(_queries(degrees, later) for later in range(size, last + 1))
        return False
    cost = scan_cost(test, degrees, size)
    if not search.budget.spend(cost, SKELETON_SHARE):
        search.stopped = _stopped(
            size, f"its {phrases.many(_queries(degrees, size))} tests would take {duration(cost)}"
        )
    return search.stopped is None


def _queries(degrees: Ints, size: int) -> int:
    return count_subsets(degrees, size, lambda degree: degree - size)


def _stopped(size: int, reason: str) -> str:
    return (
        f"The result is partial: the skeleton phase stopped before level {size}, since {reason}. Some edges may "
        f"therefore be spurious. Set max_depth to {size - 1} to accept that, or raise the budget, or lower alpha."
    )


def _run_level(
    test: IndependenceTest, searches: list[Search], size: int, settings: Settings, required: Bools | None
) -> None:
    shared = _shared_scan(test, searches, size, settings) if len(searches) > 1 else None
    for search in searches:
        if shared is not None:
            findings = shared.as_seen_by(search.adjacency, search.order)
            search.end_level([settle(findings, search.order, search.stable, required)])
            continue
        try:
            search.end_level(list(_own_scan(test, search, size, settings, required)))
        except TooManyRowsError:
            search.stopped = _stopped(size, "its findings would not fit in the memory that the budget allows")


def _own_scan(
    test: IndependenceTest, search: Search, size: int, settings: Settings, required: Bools | None
) -> Iterator[Findings]:
    """Scan and settle a level. OPC takes a large one in waves of nodes, so as not to test what earlier waves lost."""
    order, live = search.order, search.adjacency.copy()
    for owners in [order] if search.stable else _waves(order, degrees_of(live), size):
        findings = scan(test, live, order, size, settings, first_only=search.stable, owners=owners)
        yield (settled := settle(findings, order, search.stable, required))
        u, v = settled.queries[settled.separates, :2].T
        live[u, v] = live[v, u] = False


def _waves(order: Ints, degrees: Ints, size: int) -> list[Ints]:
    queries = np.cumsum(np.minimum(binom(degrees[order], size) * degrees[order], WAVE))
    return np.split(order, np.flatnonzero(np.diff(queries // WAVE)) + 1)


def _shared_scan(test: IndependenceTest, searches: list[Search], size: int, settings: Settings) -> Findings | None:
    """One scan of every edge that any run still has, unless separate scans would be cheaper."""
    union = np.logical_or.reduce([search.adjacency for search in searches])
    degrees, one = degrees_of(union), scan_cost(test, degrees_of(searches[0].adjacency), size)
    if _queries(degrees, size) > WAVE or scan_cost(test, degrees, size) > len(searches) * one:
        return None
    return scan(test, union, np.arange(len(union)), size, settings)


def _separate(test: IndependenceTest, search: Search, u: int, v: int, settings: Settings) -> None:
    sides = [search.order[search.adjacency[end, search.order]].tolist() for end in (u, v)]
    largest = 0 if search.apart[u, v] else min(test.max_size, max(map(len, sides)))
    for size in range(1, int(largest if settings.max_depth is None else min(largest, settings.max_depth)) + 1):
        cost = sum(comb(len(side), size) for side in sides) * (test.seconds_per_query(size) + 1e-5)
        if not search.budget.spend(cost, SKELETON_SHARE):
            return
        rows = np.array([(u, v, *given) for side in sides for given in combinations(side, size)])
        separates = test.evidence_of_rows(rows[:, 0], rows[:, 1], rows[:, 2:]) <= test.cutoff(settings.alpha, size)
        if separates.any():
            search.forbidden.append(rows[separates][:1])
            return
