"""Random chain graphs, as in the paper's Appendix C."""

import numpy as np

from lwfcore.errors import SettingError
from lwfcore.graph import ChainGraph

Seed = int | np.random.SeedSequence


def generator(seed: Seed) -> np.random.Generator:
    """The random stream of a seed."""
    if not isinstance(seed, np.random.SeedSequence) and not (isinstance(seed, int | np.integer) and seed >= 0):
        raise SettingError(f"A seed must be a whole number from 0 up, not {seed}.")
    return np.random.default_rng(seed)


def random_chain_graph(p: int, degree: float, blocks: int | None = None, *, seed: Seed = 0) -> ChainGraph:
    """A graph on x1 ... xp with expected degree N = `degree`, cut into k = `blocks` equal blocks (random if None).

    Edges within a block are lines, and the others point to the later block.

    >>> random_chain_graph(3, 2, blocks=2)
    <ChainGraph x1 -> x3, x2 -> x3, x1 - x2>
    """
    if p < 1:
        raise SettingError(f"A graph needs at least 1 variable, not {p}.")
    if not 0 <= degree <= max(p - 1, 0) and not (p == 1 and degree >= 0):
        raise SettingError(f"With {p} variables the expected degree N must be from 0 to {p - 1}, not {degree:g}.")
    if blocks is not None and not 1 <= blocks <= p:
        raise SettingError(f"With {p} variables the number of blocks k must be from 1 to {p}, not {blocks}.")
    rng = generator(seed)
    names = [f"x{j + 1}" for j in range(p)]
    edges = [(i, j) for j in range(1, p) for i in np.flatnonzero(rng.random(j) < degree / (p - 1)).tolist()]
    k = blocks or int(rng.integers(1, p + 1))
    arrows = [(names[i], names[j]) for i, j in edges if i * k // p != j * k // p]
    lines = [(names[i], names[j]) for i, j in edges if i * k // p == j * k // p]
    return ChainGraph(names, arrows, lines)
