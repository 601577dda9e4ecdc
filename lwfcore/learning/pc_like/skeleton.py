"""Skeleton recovery: Algorithm 2 (OPC) to its line 10, and Algorithm 3 (SPC). Line numbers are Algorithm 2's."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations, count
from math import comb

import numpy as np

from lwfcore import phrases
from lwfcore.errors import SettingError
from lwfcore.graph import Pair
from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.budget import Budget, TooManyRowsError, duration
from lwfcore.learning.pc_like.batched import scan
from lwfcore.learning.pc_like.batched.scan import Independences
from lwfcore.learning.pc_like.batched.subsets import degrees_of
from lwfcore.learning.pc_like.records import Skeleton
from lwfcore.learning.settings import Settings

SKELETON_SHARE = 0.8
"""The part of the budget that this phase may use. The rest is kept for the votes."""
Run = tuple[tuple[str, ...], bool]
"""An ordering, and whether the algorithm is stable."""


def recover_skeletons(test: IndependenceTest, runs: Sequence[Run], settings: Settings) -> dict[Run, Skeleton]:
    """The skeleton of each run. They go through the levels together, so that they share their tests."""
    complete = ~np.eye(len(test.names), dtype=bool)  # line 1
    first = level_0(test, runs[0][0], complete, settings, Budget(settings.budget))  # which no ordering can change
    skeletons = {run: _copy(first, test, run) for run in dict.fromkeys(runs)}
    run_levels(test, list(skeletons.values()), settings)
    for skeleton in skeletons.values():
        separate_forbidden(test, skeleton, sorted(settings.knowledge.forbidden), settings)
    return skeletons


def run_levels(test: IndependenceTest, skeletons: list[Skeleton], settings: Settings) -> None:
    """Take skeletons through the levels from 1, until each has no larger set to try or can't afford it."""
    for size in count(1):  # line 2, where the size of S is called i
        skeletons = [each for each in skeletons if each.stopped is None and _goes_on(each, test, size, settings)]
        if not skeletons:
            return
        shared = scan.shared_scan(test, [each.adjacency for each in skeletons], size, settings)
        for skeleton in skeletons:
            h = skeleton.adjacency.copy()
            try:  # the scan is told of `stable` only so that it can skip tests that the algorithm won't read
                batches = scan.level_batches(test, h, skeleton.order, size, skeleton.stable, settings, shared)
                used = [remove_edges(h, batch, skeleton.stable) for batch in scan.without(batches, skeleton.exempt)]
            except TooManyRowsError:
                skeleton.stopped = _stopped(size, "its results would not fit in the memory that the budget allows")
                continue
            skeleton.adjacency = h
            skeleton.removals.append(np.concatenate([part.queries[part.separates] for part in used], dtype=np.intp))
            skeleton.untestable += (untestable := sum(part.untestable_on(h) for part in used))
            skeleton.untestable_late += untestable if size > 1 else 0


def remove_edges(h: Bools, tests: Independences, stable: bool) -> Independences:
    """Lines 3 to 9: go through a level's ordered pairs, and remove from H each edge that a set separates.

    The tests have been asked already, for every subset of the adjacency sets as they were. This loop meets those that
    didn't come out dependent, in the algorithm's order, and returns the ones that the algorithm would have made.
    """
    ad = [row.data for row in h]  # a live view of H: ad[u][v] says whether v is in ad_H(u)
    a = list(map(bytes, ad)) if stable else ad  # here OPC and SPC differ: SPC reads a frozen copy, the paper's a_H
    made, members, separates = [], tests.members(), tests.separates.data
    for u, v, first, last in tests.pairs():  # line 4
        if ad[u][v]:
            for row in range(first, last):  # line 5, with a row for each S
                for member in members:
                    if not a[u][member[row]]:
                        break  # S is not within a_H(u), so the algorithm can't try it
                else:
                    made.append(row)  # line 6: the row holds S_uv
                    if separates[row]:
                        ad[u][v] = ad[v][u] = False  # line 7
                        break
    return tests.select(np.array(made, dtype=np.intp))


def level_0(
    test: IndependenceTest, order: Sequence[str], candidates: Bools, settings: Settings, budget: Budget
) -> Skeleton:
    """Line 2's first turn, which is the same for OPC and SPC: test each candidate pair given the empty set."""
    if not budget.spend(cost := np.count_nonzero(candidates) // 2 * test.seconds_per_query(0)):
        raise SettingError(  # without level 0 nothing at all is known, so the run is refused rather than partial
            f"Testing each pair of the {len(test.names):,} variables just once would take {duration(cost)}, which is "
            f"over the budget of {budget.seconds:g} seconds; raise the budget or leave out some columns."
        )
    knowledge = settings.knowledge
    required = pair_matrix(test, knowledge.required) if knowledge.required else None
    tested = candidates if required is None else candidates & ~required
    marginal, untestable = scan.scan_pairs(test, tested, settings.alpha)
    adjacency = candidates & ~marginal & ~pair_matrix(test, knowledge.forbidden)
    return Skeleton(test.places(order), False, budget, adjacency, marginal, required, 2 * untestable)  # from each end


def separate_forbidden(test: IndependenceTest, skeleton: Skeleton, pairs: Iterable[Pair], settings: Settings) -> None:
    """Look for a separating set of each pair that knowledge kept apart, so that it can vote like any other."""
    for u, v in map(test.places, pairs):
        sides = [skeleton.order[skeleton.adjacency[end, skeleton.order]].tolist() for end in (u, v)]
        largest = 0 if skeleton.marginal[u, v] else settings.depth(min(test.max_size, max(map(len, sides))))
        for size in range(1, largest + 1):
            cost = sum(comb(len(side), size) for side in sides) * (test.seconds_per_query(size) + 1e-5)
            if not skeleton.budget.spend(cost, SKELETON_SHARE):
                break
            rows = np.array([(u, v, *given) for side in sides for given in combinations(side, size)])
            separates = test.evidence_of_rows(rows[:, 0], rows[:, 1], rows[:, 2:]) <= test.cutoff(settings.alpha, size)
            if separates.any():
                skeleton.other_sets.append(rows[separates][:1])
                break


def pair_matrix(test: IndependenceTest, pairs: Iterable[Pair]) -> Bools:
    """Pairs of names as a symmetric matrix."""
    rows = np.array(list(map(test.places, pairs)), dtype=np.intp).reshape(-1, 2)
    return with_edges(np.zeros((len(test.names), len(test.names)), dtype=bool), rows, True)


def with_edges(adjacency: Bools, rows: Ints, present: bool) -> Bools:
    """Put in or take out the edges of rows (u, v, ...), in place."""
    adjacency[rows[:, 0], rows[:, 1]] = adjacency[rows[:, 1], rows[:, 0]] = present
    return adjacency


def _copy(first: Skeleton, test: IndependenceTest, run: Run) -> Skeleton:
    own = test.places(run[0]), run[1], replace(first.budget)
    return Skeleton(*own, first.adjacency, first.marginal, first.exempt, first.untestable)


def _goes_on(skeleton: Skeleton, test: IndependenceTest, size: int, settings: Settings) -> bool:
    degrees = degrees_of(skeleton.adjacency)
    if size > (last := settings.depth(degrees.max(initial=0) - 1)):
        return False
    if size > test.max_size:  # every query from here on is untestable, so they are counted rather than asked
        skeleton.untestable += sum(scan.count_queries(degrees, later) for later in range(size, last + 1))
        return False
    times = 2 if settings.fdr is not None and test.has_p_values else 1  # the step-up rule reads the tests again
    if not skeleton.budget.spend(cost := times * scan.scan_cost(test, degrees, size), SKELETON_SHARE):
        tests = phrases.many(scan.count_queries(degrees, size))
        skeleton.stopped = _stopped(size, f"its {tests} tests would take {duration(cost)}")
    return skeleton.stopped is None


def _stopped(size: int, reason: str) -> str:
    return (
        f"The result is partial: the skeleton phase stopped before level {size}, since {reason}. Some edges may "
        "therefore be spurious. Raise the budget, or lower alpha."
    )
