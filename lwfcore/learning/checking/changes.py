"""The changes that shouldn't matter. docs/sensitivity.md says why these were chosen."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lwfcore.data import Dataset
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.errors import DataError
from lwfcore.independence import FisherZ, IndependenceTest, choose_test
from lwfcore.independence.base import Floats, Ints
from lwfcore.learning.result import Result
from lwfcore.learning.symptoms import Symptom, after_remedy

Tests = Iterator[IndependenceTest | None]


@dataclass(frozen=True)
class Change:
    """One check. An edge or an arrow holds if it comes back in `needed` of its `runs`."""

    name: str
    when: str
    """How a sentence on what undid an edge ends."""
    runs: int = 1
    needed: int = 1
    evidence: float = 1
    """How many times the usual evidence an edge needs."""
    judges_edges: bool = True
    """If not, only directions are held to it."""
    afresh: bool = False
    """Whether a search starts from nothing. One that starts from the result can't show that the result was luck."""


STRICTER = Change("stricter", "when an edge needs twice the evidence", evidence=2, afresh=True)
STRICTEST = Change("strictest", "when an edge needs three times the evidence", evidence=3, judges_edges=False)
LOOSER = Change("looser", "when an edge needs only half the evidence", evidence=0.5, judges_edges=False)
HALVES = Change("halves", "random halves of the rows", runs=10, needed=6)
WITHOUT = {
    "wild-rows": Change("no wild rows", "without the few rows that lie far from the rest"),
    "serial-rows": Change("no serial rows", "once each row's likeness to the one before is taken out"),
    "repeated-rows": Change("no copies", "without the copies of rows"),
}


def changes_for(result: Result, seed: int) -> dict[Change, Tests]:
    """Those that a result's data allows, each with the data for its runs: a test, or None where too little is left."""
    test = result.test
    changes: dict[Change, Tests] = {STRICTER: iter([test]), STRICTEST: iter([test])}
    if result.settings.method.scored:  # a test at so loose an alpha only adds false edges, and is slow
        changes[LOOSER] = iter([test])
    for symptom in result.symptoms:
        changes[WITHOUT[symptom.kind]] = _without(test, symptom)
    if test.dataset is not None:
        name = test.requested if result.settings.method.scored else test.name  # which reads the numbers as before
        changes[HALVES] = _halves_of_rows(test.dataset, name, seed)
    elif isinstance(test, FisherZ):
        changes[HALVES] = _halves_of_matrix(test, seed)
    return changes


def _without(test: IndependenceTest, symptom: Symptom) -> Tests:
    mended = after_remedy(test, symptom)
    yield None if mended is None else mended[0]


def _halves_of_rows(dataset: Dataset, name: str, seed: int) -> Tests:
    """Each split gives two. Unlike rows drawn with replacement, halves make no dependence look stronger than it is."""
    rng, rows = np.random.default_rng(seed), _in_own_order(dataset)
    for _ in range(HALVES.runs // 2):
        for half in np.array_split(rng.permutation(rows), 2):
            test = None
            if (part := dataset.with_rows(dataset.values[half])) is not None:
                with suppress(DataError):
                    test = choose_test(part, name)
            yield test


def _in_own_order(dataset: Dataset) -> Ints:
    """The rows sorted by what they hold. Names settle only the columns that hold the same values."""
    by_content, by_name = np.zeros((2, len(dataset.values)), np.uint64)
    for at in dataset.selection.by_name:
        hashes = pd.util.hash_array(dataset.values[:, at] + 0.0)
        by_content += pd.util.hash_array(hashes + hashes.sum())
        by_name = by_name * np.uint64(31) + hashes
    return np.lexsort([by_name, by_content])


def _halves_of_matrix(test: FisherZ, seed: int) -> Tests:
    """The matrices that the halves of normal rows would have, given that the whole has this one."""
    rng, half = np.random.default_rng(seed), test.n // 2
    by_name = np.argsort(test.names)
    sizes, axes = np.linalg.eigh(np.nan_to_num(test.correlation)[np.ix_(by_name, by_name)])
    kept = np.flatnonzero(sizes > 1e-9)[-2 * (half - 1) :]
    root = (axes[:, kept] * np.sqrt(sizes[kept]))[np.argsort(by_name)]
    for _ in range(HALVES.runs // 2):
        if half < LEAST_ROWS:
            yield from (None, None)
            continue
        parts = [_wishart_root(len(kept), half - 1, rng) for _ in range(2)]
        whole = np.linalg.cholesky(sum(part @ part.T for part in parts))
        for part in parts:
            rows = root @ np.linalg.solve(whole, part)
            yield FisherZ(rows @ rows.T, half, test.names)


def _wishart_root(size: int, df: int, rng: np.random.Generator) -> Floats:
    """Bartlett's triangle, whose square is the scatter of `df` standard normal rows."""
    root = np.tril(rng.normal(size=(size, rank := min(size, df))), -1)
    root[np.diag_indices(rank)] = np.sqrt(rng.chisquare(df - np.arange(rank)))
    return root
