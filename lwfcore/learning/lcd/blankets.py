"""IAMB (Tsamardinos, Aliferis and Statnikov 2003), for the Markov blankets of all nodes side by side."""

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.independence.batches import slices
from lwfcore.learning.budget import Budget
from lwfcore.learning.pc_like.batched.subsets import CELLS


def iamb(test: IndependenceTest, alpha: float, budget: Budget) -> tuple[Bools, Bools]:
    """The pairs of which one is in the other's blanket, and those left untestable.

    A blanket grows by the node that is most dependent given it, while there is one; then it sheds its weakest member,
    while that is independent given the rest.
    """
    p = len(test.names)
    blankets, unknown = np.zeros((p, p), dtype=bool), np.zeros((p, p), dtype=bool)
    growing = np.arange(p)
    for size in range(p - 1):
        budget.charge(len(growing) * p * test.seconds_per_query(size) + test.seconds_per_batch(size))
        parts = slices(len(growing), CELLS // p)
        growing = np.concatenate([_grow(test, growing[part], blankets, unknown, alpha) for part in parts])
        if not len(growing):
            break
    sizes = blankets.sum(axis=1)
    for size in range(int(sizes.max(initial=0)), 0, -1):
        owners = np.flatnonzero(sizes == size)
        budget.charge(len(owners) * size * test.seconds_per_query(size) + test.seconds_per_batch(size))
        for part in slices(len(owners), CELLS // size**2):
            sizes[_shrink(test, owners[part], blankets, alpha)] -= 1
    return blankets | blankets.T, unknown | unknown.T


def _grow(test: IndependenceTest, owners: Ints, blankets: Bools, unknown: Bools, alpha: float) -> Ints:
    """Add a node to each of some blankets of one size. Returns the owners whose blankets grew."""
    nodes, given = np.arange(len(blankets)), _listed(blankets, owners)
    outside = ~blankets[owners] & (owners[:, None] != nodes)
    evidence = test.evidence(owners[:, None], nodes, list(given.T[:, :, None]), outside)
    dependent = outside & (evidence > test.cutoff(alpha, given.shape[1]))
    grew, strongest = dependent.any(axis=1), np.where(dependent, evidence, -np.inf).argmax(axis=1)
    blankets[owners[grew], strongest[grew]] = True
    unknown[owners] = outside & np.isnan(evidence) & ~grew[:, None]
    return owners[grew]


def _shrink(test: IndependenceTest, owners: Ints, blankets: Bools, alpha: float) -> Ints:
    """Take a node out of each of some blankets of one size. Returns the owners whose blankets shrank."""
    listed = _listed(blankets, owners)
    size = listed.shape[1]
    rest = [np.roll(listed, shift, axis=1) for shift in range(1, size)]
    evidence = test.evidence(owners[:, None], listed, rest, np.ones(listed.shape, dtype=bool))
    independent = evidence <= test.cutoff(alpha, size - 1)
    shrank, weakest = independent.any(axis=1), np.where(independent, evidence, np.inf).argmin(axis=1)
    blankets[owners[shrank], listed[shrank, weakest[shrank]]] = False
    return owners[shrank]


def _listed(blankets: Bools, owners: Ints) -> Ints:
    return np.nonzero(blankets[owners])[1].reshape(len(owners), -1)
