"""Sets of nodes as the bits of an integer. Joining two cliques of a thousand nodes is then one quick operation."""

from functools import lru_cache

import numpy as np

from lwfcore.independence.base import Bools


def bitsets(adjacency: Bools) -> list[int]:
    """Each row of a matrix as a set.

    >>> bitsets(np.array([[False, True, True], [True, False, False]]))
    [6, 1]
    """
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(adjacency, axis=1, bitorder="little")]


@lru_cache(maxsize=4096)
def members(nodes: int) -> tuple[int, ...]:
    """The nodes of a set, from the lowest.

    >>> members(0b10110)
    (1, 2, 4)
    """
    found = []
    while nodes:
        lowest = nodes & -nodes
        found.append(lowest.bit_length() - 1)
        nodes ^= lowest
    return tuple(found)
