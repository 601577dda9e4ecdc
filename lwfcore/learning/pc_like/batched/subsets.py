"""Cutting "every subset of every adjacency set" into grids that a test can answer at once."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, combinations, islice
from math import comb
from typing import TypeVar

import numpy as np

from lwfcore.checkpoints import checkpoint
from lwfcore.independence.base import Bools, IndependenceTest, Ints
from lwfcore.independence.batches import slices

CELLS = 1 << 17
"""The most queries in one grid: few enough to stay in the processor's cache, and enough to hide Python's overhead."""
PADDING = 6000
"""Python's overhead on one batch, in queries."""
THREADED_SECONDS = 0.1
"""Work estimated below this is done sooner on one thread."""
MOST_THREADS = 4

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Subsets:
    """g nodes that have up to d neighbours each, and c ways to pick a subset of k of them."""

    owners: Ints
    """Shape (g,)."""
    degrees: Ints
    """Shape (g,), falling."""
    neighbours: Ints
    """Shape (g, d). A row is padded beyond its owner's degree."""
    picks: Ints
    """Shape (c, k): places in a row of `neighbours`, in lexicographic order."""
    outside: Bools
    """Shape (d, c): whether that neighbour is outside that subset."""

    def members(self) -> list[Ints]:
        """The k members of each subset, as arrays of shape (g, 1, c)."""
        return [self.neighbours.take(column, axis=1)[:, None, :] for column in self.picks.T]

    def proper(self) -> Bools:
        """Shape (g, d, c): whether that is a real neighbour, outside a subset of real neighbours."""
        shape = len(self.owners), *self.outside.shape
        if self.degrees[-1] == shape[1]:
            return np.broadcast_to(self.outside, shape)
        real = np.arange(shape[1]) < self.degrees[:, None]
        return self.outside & real[:, :, None] & real.take(self.picks[:, -1], axis=1)[:, None, :]


def degrees_of(adjacency: Bools) -> Ints:
    """The sum of each row, counted eight cells at a time."""
    return np.bitwise_count(np.packbits(adjacency, axis=1)).sum(axis=1, dtype=np.intp)


def edges_of(adjacency: Bools) -> tuple[Ints, Ints]:
    """The row and column of each true cell, in order. Several times quicker than `np.nonzero`."""
    return np.divmod(np.flatnonzero(adjacency), max(1, adjacency.shape[1]))


def subsets(adjacency: Bools, owners: Ints, order: Ints, size: int) -> Iterator[Subsets]:
    """Every subset of one size of each owner's adjacency set that leaves a neighbour out, lexicographically by the
    order. With a query for each subset and neighbour, a batch has about `CELLS` queries at most.
    """
    owners, degrees, lists = neighbour_lists(adjacency, owners, order, size + 1)
    for group, degree in _similar_degrees(degrees, size):
        most = max(1, CELLS // degree)
        for picks, outside in picks_of(degree, size, most):
            for part in slices(group.stop, most // len(picks), group.start):
                yield Subsets(owners[part], degrees[part], lists[part, :degree], picks, outside)


def neighbour_lists(adjacency: Bools, owners: Ints, order: Ints, least: int) -> tuple[Ints, Ints, Ints]:
    """The owners that have at least so many neighbours, by falling degree; their degrees; and a row of neighbours for
    each, in the order and padded with zeros.
    """
    degrees = degrees_of(adjacency[owners])
    by_degree = np.argsort(-degrees, kind="stable")[: np.count_nonzero(degrees >= least)]
    owners, degrees = owners[by_degree], degrees[by_degree]
    lists = np.zeros((len(owners), degrees.max(initial=0)), dtype=np.intp)
    lists[np.arange(lists.shape[1]) < degrees[:, None]] = order[edges_of(adjacency[owners].take(order, axis=1))[1]]
    return owners, degrees, lists


def same_degree(degrees: Ints) -> Iterator[tuple[slice, int]]:
    """Each run of one degree among falling degrees, and that degree."""
    start = 0
    for degree, count in reversed(list(enumerate(np.bincount(degrees).tolist()))):
        if count:
            yield slice(start, start + count), degree
            start += count


def count_subsets(degrees: Ints, size: int, width: Callable[[int], int]) -> int:
    """The number of queries, if `width(degree)` are asked of each subset of one size of each adjacency set."""
    counts = enumerate(np.bincount(degrees).tolist())
    return sum(count * comb(degree, size) * width(degree) for degree, count in counts if count)


def threads_for(test: IndependenceTest, requested: int | None) -> int:
    """How many threads answer the test's large batches."""
    return requested or (min(MOST_THREADS, os.cpu_count() or 1) if test.threaded else 1)


def in_parallel(
    work: Callable[[Item], Outcome], items: Iterable[Item], seconds: float, threads: int
) -> Iterator[Outcome]:
    """`map`, on several threads if the work is long enough. Outcomes keep their order, so threads change no result."""
    if threads == 1 or seconds < THREADED_SECONDS:
        for item in items:
            checkpoint()
            yield work(item)
        return
    waiting = iter(items)
    with ThreadPoolExecutor(threads) as pool:
        while wave := list(islice(waiting, 16 * threads)):
            checkpoint()
            yield from pool.map(work, wave)


def picks_of(degree: int, size: int, most: int) -> Iterator[tuple[Ints, Bools]]:
    """The subsets of one size of range(degree), at most so many at a time, as `Subsets` holds them."""
    total = comb(degree, size)
    if total <= most and total * degree <= CELLS:
        yield _all_picks(degree, size)
        return
    remaining = combinations(range(degree), size)
    for part in slices(total, most):
        yield _next_picks(remaining, part.stop - part.start, degree, size)


def _similar_degrees(degrees: Ints, size: int) -> list[tuple[slice, int]]:
    """Runs of owners, each with the degree to pad them to. Padding is worth it while it costs less than a batch."""
    groups: list[tuple[slice, int]] = []
    waste = 0
    for run, degree in same_degree(degrees):
        if groups:
            last, padded = groups[-1]
            waste += (run.stop - run.start) * (comb(padded, size) * padded - comb(degree, size) * degree)
            if waste <= PADDING:
                groups[-1] = slice(last.start, run.stop), padded
                continue
        groups.append((run, degree))
        waste = 0
    return groups


@lru_cache(maxsize=512)
def _all_picks(degree: int, size: int) -> tuple[Ints, Bools]:
    return _next_picks(combinations(range(degree), size), comb(degree, size), degree, size)


def _next_picks(remaining: Iterator[tuple[int, ...]], count: int, degree: int, size: int) -> tuple[Ints, Bools]:
    picks = np.fromiter(chain.from_iterable(islice(remaining, count)), np.intp, count * size).reshape(count, size)
    outside = np.ones((degree, count), dtype=bool)
    outside[picks.T, np.arange(count)] = False
    return picks, outside
