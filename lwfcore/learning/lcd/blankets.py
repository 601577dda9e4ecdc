"""Growing and shrinking the Markov blankets of all nodes side by side.

IAMB (Tsamardinos, Aliferis and Statnikov 2003) and grow-shrink (Margaritis and Thrun 1999) differ in one line.
"""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools, Ints
from lwfcore.independence.batches import slices
from lwfcore.learning.budget import Budget
from lwfcore.learning.pc_like.batched.subsets import CELLS


@dataclass(eq=False)
class Blankets:
    """Each matrix has a row for each node's blanket."""

    members: Bools
    unknown: Bools
    """The nodes that are left out only because they could not be tested."""
    moves: list[Ints] = field(default_factory=list)
    """Rows (owner, node) for each node that joined or left, in turn."""

    @classmethod
    def empty(cls, p: int) -> Self:
        """Before any search."""
        return cls(np.zeros((p, p), dtype=bool), np.zeros((p, p), dtype=bool))

    def move(self, owners: Ints, nodes: Ints) -> None:
        """Have each node join its owner's blanket, or leave it."""
        self.members[owners, nodes] ^= True
        self.moves.append(np.column_stack([owners, nodes]))


def iamb(test: IndependenceTest, alpha: float, budget: Budget) -> tuple[Bools, Bools]:
    """The pairs of which one is in the other's blanket, and those left untestable."""
    found = shrink(test, grow(test, alpha, budget), alpha, budget)
    return found.members | found.members.T, found.unknown | found.unknown.T


def grow(test: IndependenceTest, alpha: float, budget: Budget, order: Ints | None = None) -> Blankets:
    """While some node is dependent given a blanket, add one: the strongest (IAMB), or the first in an `order`."""
    p = len(test.names)
    blankets, growing = Blankets.empty(p), np.arange(p)
    for size in range(p - 1):
        budget.charge(len(growing) * p * test.seconds_per_query(size) + test.seconds_per_batch(size))
        parts = slices(len(growing), CELLS // p)
        growing = np.concatenate([_grow(test, growing[part], blankets, alpha, order) for part in parts])
        if not len(growing):
            break
    return blankets


def shrink(test: IndependenceTest, blankets: Blankets, alpha: float, budget: Budget) -> Blankets:
    """Have each blanket shed its weakest member, while that is independent given the rest."""
    sizes = blankets.members.sum(axis=1)
    for size in range(int(sizes.max(initial=0)), 0, -1):
        owners = np.flatnonzero(sizes == size)
        budget.charge(len(owners) * size * test.seconds_per_query(size) + test.seconds_per_batch(size))
        for part in slices(len(owners), CELLS // size**2):
            sizes[_shrink(test, owners[part], blankets, alpha)] -= 1
    return blankets


def _grow(test: IndependenceTest, owners: Ints, blankets: Blankets, alpha: float, order: Ints | None) -> Ints:
    """Add a node to each of some blankets of one size. Returns the owners whose blankets grew."""
    nodes, given = np.arange(len(test.names)), _listed(blankets.members, owners)
    outside = ~blankets.members[owners] & (owners[:, None] != nodes)
    evidence = test.evidence(owners[:, None], nodes, list(given.T[:, :, None]), outside)
    dependent = outside & (evidence > test.cutoff(alpha, given.shape[1]))
    priority = evidence if order is None else -np.argsort(order)  # here IAMB and grow-shrink differ
    grew, chosen = dependent.any(axis=1), np.where(dependent, priority, -np.inf).argmax(axis=1)
    blankets.move(owners[grew], chosen[grew])
    blankets.unknown[owners] = outside & np.isnan(evidence) & ~grew[:, None]
    return owners[grew]


def _shrink(test: IndependenceTest, owners: Ints, blankets: Blankets, alpha: float) -> Ints:
    """Take a node out of each of some blankets of one size. Returns the owners whose blankets shrank."""
    listed = _listed(blankets.members, owners)
    size = listed.shape[1]
    rest = [np.roll(listed, shift, axis=1) for shift in range(1, size)]
    evidence = test.evidence(owners[:, None], listed, rest, np.ones(listed.shape, dtype=bool))
    independent = evidence <= test.cutoff(alpha, size - 1)
    shrank, weakest = independent.any(axis=1), np.where(independent, evidence, np.inf).argmin(axis=1)
    blankets.move(owners[shrank], listed[shrank, weakest[shrank]])
    return owners[shrank]


def _listed(blankets: Bools, owners: Ints) -> Ints:
    return np.nonzero(blankets[owners])[1].reshape(len(owners), -1)
