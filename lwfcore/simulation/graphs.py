"""Random chain graphs, as in the paper's Appendix C."""

from numbers import Real

import numpy as np

from lwfcore.arguments import check_whole
from lwfcore.errors import SettingError
from lwfcore.graph import ChainGraph
from lwfcore.phrases import shorten

Seed = int | np.random.SeedSequence


def generator(seed: Seed) -> np.random.Generator:
    """The random stream of a seed."""
    if not isinstance(seed, np.random.SeedSequence):
        check_whole("A seed", seed, 0)
    return np.random.default_rng(seed)


def row_generator(seed: Seed) -> np.random.Generator:
    """A seed's stream for a sample's rows, apart from that for its model."""
    return np.random.default_rng(generator(seed).integers(1 << 62, size=2))


def check_degree(p: int, degree: float) -> None:
    """Refuse an expected degree that p variables can't have. A single variable has no pairs, so any will do."""
    if not (isinstance(degree, Real) and degree >= 0 and (degree <= p - 1 or p == 1)):
        given = shorten(repr(degree)).removesuffix(".0")
        raise SettingError(f"With {p} variables the expected degree N must be from 0 to {p - 1}, not {given}.")


def random_chain_graph(p: int, degree: float, blocks: int | None = None, *, seed: Seed = 0) -> ChainGraph:
    """A random chain graph on x1 ... xp, cut into blocks of about equal size.

    Edges within a block are lines, and the others point to the later block.

    Args:
        p: The number of variables.
        degree: The expected number of edges at a node, from 0 to p - 1. The paper calls it N.
        blocks: The number of blocks, from 1 to p. The paper calls it k. By default it is drawn at random.
        seed: A whole number from 0, or a NumPy `SeedSequence`.

    Returns:
        The graph. The same arguments give the same one.

    Raises:
        SettingError: If an argument is outside its range.

    >>> random_chain_graph(3, 2, blocks=2)
    <ChainGraph x1 -> x3, x2 -> x3, x1 - x2>
    """
    check_whole("The number of variables p", p, 1)
    check_degree(p, degree)
    if blocks is not None:
        check_whole(f"With {p} variables the number of blocks k", blocks, 1, p)
    rng = generator(seed)
    names = [f"x{j + 1}" for j in range(p)]
    edges = [(i, j) for j in range(1, p) for i in np.flatnonzero(rng.random(j) < degree / (p - 1)).tolist()]
    k = blocks or int(rng.integers(1, p + 1))
    arrows = [(names[i], names[j]) for i, j in edges if i * k // p != j * k // p]
    lines = [(names[i], names[j]) for i, j in edges if i * k // p == j * k // p]
    return ChainGraph(names, arrows, lines)
