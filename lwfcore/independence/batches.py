"""Arrange a batch of queries, so that work which they share is done once."""

from collections.abc import Iterator

import numpy as np

from lwfcore.independence.base import Ints


def row_keys(rows: Ints) -> Ints:
    """One number for each row of non-negative integers, equal just for equal rows and sorting as the rows do."""
    keys, bound = np.zeros(len(rows), dtype=np.int64), 1
    for column in rows.T:
        base = int(column.max(initial=0)) + 1
        if bound * base >= 1 << 63:
            keys, bound = np.unique(keys, return_inverse=True)[1], len(rows)
        keys *= base
        keys += column
        bound *= base
    return keys


def distinct(rows: Ints) -> tuple[Ints, Ints]:
    """The distinct rows in order, and each row's place among them.

    >>> [part.tolist() for part in distinct(np.array([[2, 1], [0, 5], [2, 1]]))]
    [[[0, 5], [2, 1]], [1, 0, 1]]
    """
    keys, place = np.unique(row_keys(rows), return_inverse=True)
    example = np.empty(len(keys), dtype=np.intp)
    example[place] = np.arange(len(rows))
    return rows[example], place


def distinct_queries(u: Ints, v: Ints, given: Ints) -> tuple[Ints, Ints]:
    """The distinct queries as rows (S..., u, v) with S sorted and u < v, and each query's place among them."""
    return distinct(np.column_stack([np.sort(given, axis=1), np.minimum(u, v), np.maximum(u, v)]))


def groups(rows: Ints) -> list[Ints]:
    """The places of equal rows, in one increasing array for each distinct row."""
    keys = row_keys(rows)
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(rows) else []


def slices(stop: int, step: int, start: int = 0) -> Iterator[slice]:
    """Consecutive slices of at most `step` (and at least 1) that cover a range."""
    step = max(1, step)
    return (slice(first, min(stop, first + step)) for first in range(start, stop, step))


def pieces(length: int, each: int, room: int) -> Iterator[slice]:
    """Cut `length` items of size `each` into runs that fit in `room`, with at least one item in a run."""
    return slices(length, room // max(1, each))
