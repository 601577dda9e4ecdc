"""Draw one chain component's categories, given what its parents contribute.

A *field* has shape (nodes, levels, rows), and holds the log-potential that each node gets from its arrows.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lwfcore.checkpoints import cached_property

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]

EXACT_CELLS = 1 << 14
"""Sampling is exact if variable elimination needs tables of at most this many cells in all."""
SWEEPS = 100


@dataclass(frozen=True)
class Potential:
    """An edge's factor: exp(weight) where the second node's level is the first's plus `shift`, cyclically; else 1."""

    first: int
    second: int
    weight: float
    shift: int

    def table(self, levels: int) -> Floats:
        """The log-potential, with a row for each level of the first node."""
        return self.weight * np.roll(np.eye(levels), self.shift, axis=1)


@dataclass(frozen=True, eq=False)
class Component:
    """The nodes 0 ... size - 1, joined by lines."""

    size: int
    levels: int
    lines: tuple[Potential, ...]

    @cached_property
    def cliques(self) -> list[list[int]] | None:
        """An order of elimination: each node, then its neighbours left, in that order. None if that costs too much."""
        graph, steps, cells = self._neighbours(), {}, 0
        while graph:
            node = min(graph, key=lambda node: len(graph[node]))
            steps[node] = others = graph.pop(node)
            cells += self.levels ** (len(others) + 1)
            if cells > EXACT_CELLS:
                return None
            for other in others:
                graph[other] = (graph[other] | others) - {node, other}
        turn = {node: index for index, node in enumerate(steps)}
        return [[node, *sorted(others, key=turn.__getitem__)] for node, others in steps.items()]

    def draw(self, field: Floats, rng: np.random.Generator) -> Ints:
        """Each node's level in each row: exactly if that is cheap, and otherwise by Gibbs sampling."""
        return self.gibbs(field, rng) if self.cliques is None else self._exact(self.cliques, field, rng)

    def gibbs(self, field: Floats, rng: np.random.Generator, sweeps: int = SWEEPS) -> Ints:
        """One chain for each row, from a uniform start. Nodes of one colour share no line, so they move together."""
        rows, each_level = field.shape[2], np.arange(self.levels)[:, None]
        x = rng.integers(self.levels, size=(self.size, rows))
        held = (x[:, None] == each_level).astype(np.float32)
        colours = [(nodes, field[nodes].astype(np.float32), pull) for nodes, pull in self._colours]
        for _ in range(sweeps):
            for nodes, own, pull in colours:
                scores = own + (pull @ held.reshape(-1, rows)).reshape(own.shape)
                scores -= scores.max(axis=1, keepdims=True)
                x[nodes] = drawn = _pick(np.exp(scores, out=scores).swapaxes(0, 1), rng)
                held[nodes] = drawn[:, None] == each_level
        return x

    def _exact(self, cliques: list[list[int]], field: Floats, rng: np.random.Generator) -> Ints:
        """Sum the nodes out one by one, then draw them in the reverse order, each given those already drawn."""
        rows, factors, tables = field.shape[2], [list(waiting) for waiting in self._line_factors], []
        for clique in cliques:
            scores = self._spread(field[clique[0]], clique[:1], clique)
            for nodes, factor in factors[clique[0]]:
                scores = scores + self._spread(factor, nodes, clique)
            peak = scores.max(axis=0)
            tables.append(np.exp(scores - peak))
            if clique[1:]:
                factors[clique[1]].append((clique[1:], peak + np.log(tables[-1].sum(axis=0))))
        x = np.empty((self.size, rows), dtype=np.intp)
        for clique, table in zip(reversed(cliques), reversed(tables), strict=True):
            x[clique[0]] = _pick(table[:, *x[clique[1:]], np.arange(rows)], rng)
        return x

    def _spread(self, factor: Floats, nodes: list[int], clique: list[int]) -> Floats:
        """A factor on some of a clique's nodes, with an axis for each node of the clique and one for the rows."""
        return factor.reshape(*(self.levels if node in nodes else 1 for node in clique), -1)

    @cached_property
    def _line_factors(self) -> list[list[tuple[list[int], Floats]]]:
        """For each node, the log-potentials of its lines to nodes that are eliminated later."""
        turn = {clique[0]: index for index, clique in enumerate(self.cliques or ())}
        factors: list[list[tuple[list[int], Floats]]] = [[] for _ in range(self.size)]
        for line in self.lines:
            nodes, table = [line.first, line.second], line.table(self.levels)
            if turn[line.first] > turn[line.second]:
                nodes, table = nodes[::-1], table.T
            factors[nodes[0]].append((nodes, table))
        return factors

    @cached_property
    def _colours(self) -> list[tuple[Ints, Floats]]:
        """Each colour's nodes, and the sparse matrix from all the one-hot levels to those nodes' log-potentials."""
        import networkx as nx  # both are slow to import, and seldom needed
        from scipy.sparse import csr_array

        level, width = np.arange(self.levels), self.size * self.levels
        first = np.concatenate([line.first * self.levels + level for line in self.lines])
        second = np.concatenate([line.second * self.levels + (level + line.shift) % self.levels for line in self.lines])
        weights = np.repeat([line.weight for line in self.lines], self.levels).astype(np.float32)
        one_way = csr_array((weights, (first, second)), shape=(width, width))
        pull, colour = one_way + one_way.T, nx.greedy_color(nx.Graph(self._neighbours()))
        classes = [np.array([node for node in colour if colour[node] == c]) for c in range(max(colour.values()) + 1)]
        return [(nodes, pull[(nodes[:, None] * self.levels + level).ravel()]) for nodes in classes]

    def _neighbours(self) -> dict[int, set[int]]:
        graph: dict[int, set[int]] = {node: set() for node in range(self.size)}
        for line in self.lines:
            graph[line.first].add(line.second)
            graph[line.second].add(line.first)
        return graph


def _pick(weights: NDArray[Any], rng: np.random.Generator) -> Ints:
    """Draw a place along the first axis, in proportion to the weights, which have single or double precision."""
    left = rng.random(weights.shape[1:], dtype=weights.dtype) * weights.sum(axis=0)
    place = np.zeros(left.shape, dtype=np.uint8)
    for weight in weights[:-1]:
        left -= weight
        place += left >= 0
    return place
