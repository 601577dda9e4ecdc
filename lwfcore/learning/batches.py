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

from lwfcore.independence.base import Bools, Ints

CELLS = 1 << 16
"""The most queries in one grid: few enough to stay in the processor's cache, and enough to hide Python's overhead."""
THREADED_SECONDS = 0.02
"""Work estimated below this is done sooner on one thread."""
MOST_THREADS = 4

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Subsets:
    """g nodes that have d neighbours each, and c ways to pick a subset of k of them."""

    owners: Ints
    """Shape (g,)."""
    neighbours: Ints
    """Shape (g, d)."""
    picks: Ints
    """Shape (c, k): places in a row of `neighbours`, in lexicographic order."""
    outside: Bools
    """Shape (d, c): whether that neighbour is outside that subset."""

    def members(self) -> list[Ints]:
        """The k members of each subset, as arrays of shape (g, 1, c)."""
        return [self.neighbours.take(column, axis=1)[:, None, :] for column in self.picks.T]


def subsets(
    adjacency: Bools, owners: Ints, order: Ints, size: int, width: Callable[[int], int] = lambda degree: degree
) -> Iterator[Subsets]:
    """Every subset of one size of each owner's adjacency set, lexicographically by the order.

    The caller will ask `width(degree)` queries of each subset; batches are cut to about `CELLS` queries.
    """
    rows = adjacency.take(owners, axis=0).take(order, axis=1)
    degrees = np.count_nonzero(rows, axis=1)
    by_degree = np.argsort(degrees, kind="stable")
    owners, neighbours = owners[by_degree], order[np.flatnonzero(rows[by_degree]) % len(order)]
    first = start = 0
    for degree, count in enumerate(np.bincount(degrees).tolist()):
        if count and degree >= size:
            group = owners[first : first + count]
            lists = neighbours[start : start + count * degree].reshape(count, degree)
            most = max(1, CELLS // max(1, width(degree)))
            for picks, outside in _picks(degree, size, most):
                for part in slices(count, most // len(picks)):
                    yield Subsets(group[part], lists[part], picks, outside)
        first, start = first + count, start + count * degree


def count_subsets(degrees: Ints, size: int, width: Callable[[int], int]) -> int:
    """The number of queries in all the batches that `subsets` would give."""
    counts = enumerate(np.bincount(degrees).tolist())
    return sum(count * comb(degree, size) * width(degree) for degree, count in counts if count)


def slices(length: int, step: int) -> Iterator[slice]:
    """Consecutive slices of at most `step` (and at least 1) that cover a length."""
    step = max(1, step)
    return (slice(start, min(length, start + step)) for start in range(0, length, step))


def in_parallel(
    work: Callable[[Item], Outcome], items: Iterable[Item], seconds: float, threads: int | None
) -> Iterator[Outcome]:
    """`map`, on several threads if the work is long enough. Outcomes keep their order, so threads change no result."""
    threads = threads or min(MOST_THREADS, os.cpu_count() or 1)
    if threads == 1 or seconds < THREADED_SECONDS:
        yield from map(work, items)
        return
    waiting = iter(items)
    with ThreadPoolExecutor(threads) as pool:
        while wave := list(islice(waiting, 16 * threads)):
            yield from pool.map(work, wave)


def _picks(degree: int, size: int, most: int) -> Iterator[tuple[Ints, Bools]]:
    total = comb(degree, size)
    if total <= most and total * degree <= CELLS:
        yield _all_picks(degree, size)
        return
    remaining = combinations(range(degree), size)
    for part in slices(total, most):
        yield _next_picks(remaining, part.stop - part.start, degree, size)


@lru_cache(maxsize=512)
def _all_picks(degree: int, size: int) -> tuple[Ints, Bools]:
    return _next_picks(combinations(range(degree), size), comb(degree, size), degree, size)


def _next_picks(remaining: Iterator[tuple[int, ...]], count: int, degree: int, size: int) -> tuple[Ints, Bools]:
    picks = np.fromiter(chain.from_iterable(islice(remaining, count)), np.intp, count * size).reshape(count, size)
    outside = np.ones((degree, count), dtype=bool)
    outside[picks.T, np.arange(count)] = False
    return picks, outside
