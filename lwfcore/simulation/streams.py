"""Whether a seed still draws what it drew. NumPy may change `Generator`'s streams in any release (its NEP 19).

A fingerprint is the checksum of a small, fixed draw by our own samplers. So it costs the same for any scenario, and no
edit outdates it. It reads only labels, and numbers to one decimal, which no machine's rounding changes.
"""

import zlib

import numpy as np

from lwfcore.graph import ChainGraph
from lwfcore.phrases import shorten
from lwfcore.simulation.discrete import sample_discrete
from lwfcore.simulation.gaussian import sample_gaussian
from lwfcore.simulation.graphs import generator, random_chain_graph

PINNED = {"gaussian": "1c6c4e7e", "discrete": "a7b2c0b8", "graph": "2cd5f35b"}
"""The fingerprints behind the examples, the exercises, and links that have none of their own."""
PINNED_NUMPY = "2.4.6"
"""A version that has them."""
ROWS = 4000
"""Enough to reach the tails of the normal distribution, which NumPy draws by another method."""


def fingerprint(kind: str) -> str:
    """Eight hex digits for the streams behind 'gaussian' samples, 'discrete' ones, or a random 'graph' and ordering.

    >>> fingerprint("gaussian") == PINNED["gaussian"]
    True
    """
    probe, rng = ChainGraph(arrows=["ab", "dc"], lines=["bc"]), generator(0)
    if kind == "gaussian":
        drawn = [np.floor(10 * sample_gaussian(probe, ROWS).to_numpy())]
    elif kind == "discrete":
        gibbs = rng.integers(2, size=100), np.floor(10 * rng.random(100, dtype=np.float32))  # for large components
        drawn = [sample_discrete(probe, 100).to_numpy() == "yes", *gibbs]
    else:
        edges = random_chain_graph(12, 4).adjacency_matrix().to_numpy()
        drawn = [edges, rng.integers(3, 5, size=20), rng.integers(1 << 62, size=20), rng.permutation(20)]
    return f"{zlib.crc32(b''.join(part.astype('<i8').tobytes() for part in drawn)):08x}"


def changed(*kinds: str) -> bool:
    """Whether any of these streams is no longer the pinned one."""
    return any(fingerprint(kind) != PINNED[kind] for kind in kinds)


def cause(original: str = PINNED_NUMPY) -> str:
    """Why a draw differs, and how to get the first one back, given the version of NumPy that made it."""
    if original == np.__version__:
        return f"This installation of NumPy {original} draws other random numbers from the same seed."
    return (
        f"NumPy {np.__version__}, which is installed here, draws other random numbers from the same seed; "
        f"NumPy {shorten(original)} gives the original."
    )
