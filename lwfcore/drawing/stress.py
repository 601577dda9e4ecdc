"""A first placement of a connected graph: stress majorisation (Gansner, Koren and North 2004), arrows held downwards.

Points are complex numbers, x + iy, and an edge's ideal length is 1.
"""

from dataclasses import dataclass
from itertools import combinations

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from lwfcore.checkpoints import cached_property, checkpoint

Points = NDArray[np.complex128]
Reals = NDArray[np.floating]
Indices = NDArray[np.intp]

_MOST_MAJORISED = 2_500
"""A larger piece keeps its starting points, since majorising it takes about a gigabyte."""


@dataclass(frozen=True)
class Piece:
    """A connected graph on the nodes 0, 1, ... `arrows` and `lines` have a row for each edge."""

    half_widths: Reals
    arrows: Indices
    lines: Indices

    def __len__(self) -> int:
        return len(self.half_widths)

    @cached_property
    def edges(self) -> Indices:
        """The arrows, then the lines."""
        return np.concatenate([self.arrows, self.lines])

    @cached_property
    def corners(self) -> Indices:
        """A row (u, v, w), with u < w, for each two edges that meet at v."""
        around = (np.flatnonzero(row == 1) for row in self.distances)
        rows = [(u, v, w) for v, ends in enumerate(around) for u, w in combinations(ends, 2)]
        return np.array(rows, dtype=np.intp).reshape(-1, 3)

    @cached_property
    def distances(self) -> NDArray[np.float32]:
        """The number of edges on a shortest path between each two nodes."""
        from scipy.sparse import csgraph, csr_matrix

        links = csr_matrix((np.ones(len(self.edges)), tuple(self.edges.T)), shape=(len(self), len(self)))
        return np.asarray(csgraph.shortest_path(links, directed=False, unweighted=True), dtype=np.float32)

    @cached_property
    def drops(self) -> NDArray[np.float32]:
        """At [w, u], the fewest rows by which w must stand below u, or minus infinity if it needn't."""
        order = nx.DiGraph(self.arrows.tolist())
        drops = np.full((len(self), len(self)), -np.inf, dtype=np.float32)
        # Reversed depth-first finishing order is topological, but for one arrow of each directed cycle.
        for node in reversed(list(nx.dfs_postorder_nodes(order))):
            if parents := list(order.pred[node]):
                drops[node] = drops[parents].max(axis=0) + 1  # a parent that closes a cycle is still at minus infinity
            drops[node, node] = 0
        np.fill_diagonal(drops, 0)
        return drops

    @cached_property
    def depth(self) -> int:
        """The number of arrows on the longest path that is drawn downwards."""
        return int(self.drops.max())


def spread(piece: Piece, starts: int) -> Points:
    """Several placements, a row each, from fixed starting points."""
    size, distances = len(piece), piece.distances
    x, y = _starts(distances, starts)
    if size > _MOST_MAJORISED:
        return np.asarray(x + 1j * y, dtype=np.complex128)
    pulls = 1 / np.where(distances > 0, distances, np.float32(np.inf))
    weights = pulls * pulls
    total = weights.sum(axis=1)
    inverse = np.linalg.inv(np.diag(total) - weights + np.float32(1 / size))
    gap = min(1.0, 1.1 * size**0.5 / max(piece.depth, 1))
    for step in range(30 if size <= 400 else max(4, 12_000 // size + 6)):
        checkpoint()
        across, down = x[:, :, None] - x[:, None, :], y[:, :, None] - y[:, None, :]
        ratio = pulls / np.sqrt(across * across + down * down + np.float32(1e-6))
        x = np.einsum("sij,sij->si", ratio, across) @ inverse
        y = np.einsum("sij,sij->si", ratio, down) @ inverse
        if piece.depth:
            y = downwards(piece, _levelled(piece, y) if step % 2 else y, gap)
    return np.asarray(x + 1j * y, dtype=np.complex128)


def downwards(piece: Piece, y: Reals, gap: float) -> Reals:
    """Heights near y at which every arrow drops by `gap`: the mean of pushing heads down and of pushing tails up."""
    drops = piece.drops * np.float32(gap)
    return np.asarray((y[..., None, :] + drops).max(axis=-1) + (y[..., :, None] - drops).min(axis=-2)) / 2


def _levelled(piece: Piece, y: Reals) -> Reals:
    """Draw the ends of each line towards one height, so that a chain component lies in a layer."""
    ends, others = np.concatenate([piece.lines, piece.lines[:, ::-1]]).T
    pull = np.zeros_like(y)
    np.add.at(pull.T, ends, (y[:, others] - y[:, ends]).T)
    share = len(piece.arrows) / len(piece.edges)
    return y + pull * (min(0.5, share) / np.bincount(ends, minlength=len(piece)).clip(1)).astype(y.dtype)


def _starts(distances: NDArray[np.float32], starts: int) -> tuple[Reals, Reals]:
    """Classical scaling from a few pivots (Brandes and Pich 2006), turned and shaken differently for each start."""
    size, rng = len(distances), np.random.default_rng(0)
    squares = distances[:, :: max(1, size // 40)].astype(float) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes = squares @ rng.normal(size=(squares.shape[1], 2))
    for _ in range(12):  # power iteration, since the signs that an eigensolver picks vary between machines
        axes = squares @ (squares.T @ axes)
        axes[:, 0] /= np.linalg.norm(axes[:, 0])
        axes[:, 1] -= axes[:, 0] * (axes[:, 0] @ axes[:, 1])
        axes[:, 1] /= np.linalg.norm(axes[:, 1]) + 1e-3
    points = (axes[:, 0] + 1j * axes[:, 1]) * size**0.5 * distances.mean() / 2
    turns = np.exp(2j * np.pi * 0.382 * np.arange(starts))[:, None]
    shake = np.linspace(0.1, 1.2, starts)[:, None] * (rng.normal(size=(starts, size, 2)) @ np.array([1, 1j]))
    shaken = points * turns + shake
    return shaken.real.astype(np.float32), shaken.imag.astype(np.float32)
