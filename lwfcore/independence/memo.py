"""A test that remembers its answers, for runs that ask much the same questions, and for tests that may be random."""

from collections.abc import Iterable
from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lwfcore.independence.base import Floats, IndependenceTest, Ints

MOST_ANSWERS = 4_000_000
"""About 64 MB. Past this, further answers are computed but not kept."""


class Relay(IndependenceTest):
    """A test that passes its queries on to another, and so has that one's scale, limits and costs."""

    def __init__(self, inner: IndependenceTest, names: Iterable[str]) -> None:
        super().__init__(names)
        self.inner, self.max_size = inner, inner.max_size

    def cutoff(self, alpha: float, size: int) -> float:
        return self.inner.cutoff(alpha, size)

    def strength(self, evidence: Floats, size: int) -> Floats:
        return self.inner.strength(evidence, size)

    def seconds_per_query(self, size: int) -> float:
        return self.inner.seconds_per_query(size)

    def seconds_per_batch(self, size: int) -> float:
        return self.inner.seconds_per_batch(size)


class Remembering(Relay):
    """Passes each distinct query on to another test just once, however u, v and the members of S are arranged."""

    def __init__(self, inner: IndependenceTest, most: float = MOST_ANSWERS) -> None:
        super().__init__(inner, inner.names)
        self.name, self.statistic_name, self.n = inner.name, inner.statistic_name, inner.n
        self.notes, self.most = inner.notes, most
        self.computed = 0
        """How many queries were passed on."""
        self._known: dict[int, tuple[NDArray[Any], Floats]] = {}  # for each size of set: sorted keys, and evidence
        self._lock = Lock()

    @property
    def original(self) -> IndependenceTest:
        return self.inner.original

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_lock": None}  # a lock can't be pickled

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=Lock())

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        size, keys = given.shape[1], self._keys(u, v, given)
        with self._lock:
            known, evidence = self._known.get(size, (keys[:0], np.empty(0)))
            places = np.searchsorted(known, keys)
            new = known.take(places, mode="clip") != keys if len(known) else np.ones(len(keys), dtype=bool)
            answers = evidence.take(places, mode="clip") if len(known) else np.empty(len(keys))
            if new.any():
                fresh, first, which = np.unique(keys[new], return_index=True, return_inverse=True)
                rows = np.flatnonzero(new)[first]
                found = self.inner.evidence_of_rows(u[rows], v[rows], given[rows])
                answers[new] = found[which]
                self.computed += len(rows)
                if self.computed <= self.most:
                    self._known[size] = np.insert(known, places[rows], fresh), np.insert(evidence, places[rows], found)
        return answers

    def statistics(self, u: Ints, v: Ints, given: Ints) -> Floats:
        return self.inner.statistics(u, v, given)

    def _keys(self, u: Ints, v: Ints, given: Ints) -> NDArray[Any]:
        """One comparable value for each query: a number in base p if that fits, and otherwise its bytes."""
        p, digits = len(self.names), [np.minimum(u, v), np.maximum(u, v), *np.sort(given, axis=1).T]
        if p ** len(digits) >= 1 << 63:
            return np.column_stack(digits).astype(np.int32).view(f"V{4 * len(digits)}")[:, 0]
        keys = digits[0].astype(np.int64)
        for digit in digits[1:]:
            keys = keys * p + digit
        return keys
