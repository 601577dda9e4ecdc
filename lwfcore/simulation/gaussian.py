"""Gaussian data from an LWF chain graph."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lwfcore.arguments import check_choice, check_whole
from lwfcore.graph import ChainGraph
from lwfcore.graph.largest import member
from lwfcore.independence.base import Bools, Floats
from lwfcore.simulation.graphs import Seed, generator, row_generator

STRENGTHS = ("strong", "paper")


@dataclass(frozen=True, eq=False)
class Block:
    """One chain component: X | parents ~ Normal(-K⁻¹ B parents, K⁻¹), with nodes as places in the graph's order."""

    members: list[int]
    parents: list[int]
    k: Floats
    b: Floats

    def fill(self, x: Floats) -> None:
        """Turn the members' rows of x from independent standard normals into the members' values."""
        root = np.linalg.inv(np.linalg.cholesky(self.k)).T  # K⁻¹ = root @ root.T
        x[self.members] = root @ (x[self.members] - root.T @ self.b @ x[self.parents])


@dataclass(frozen=True, eq=False)
class GaussianModel:
    """A Gaussian distribution that factorises over a chain graph, as a block for each component, parents first.

    Attributes:
        names: The variables, in the order of the graph's nodes.
        blocks: The distribution of each chain component given its parents.
    """

    names: tuple[str, ...]
    blocks: tuple[Block, ...]

    def sample(self, n: int, rng: np.random.Generator) -> pd.DataFrame:
        """Draw n rows with the NumPy generator `rng`. From the same seed, a larger n extends the same sample."""
        check_whole("The number of rows", n, 1)
        return pd.DataFrame(self._transform(rng.standard_normal((n, len(self.names))).T).T, columns=list(self.names))

    def covariance(self) -> pd.DataFrame:
        """The exact covariance matrix."""
        root = self._transform(np.eye(len(self.names)))
        return pd.DataFrame(root @ root.T, index=list(self.names), columns=list(self.names))

    def _transform(self, noise: Floats) -> Floats:
        """The linear map from independent standard normals (one row a variable) to the model's variables."""
        x = noise.copy()
        for block in self.blocks:
            block.fill(x)
        return x


def gaussian_model(graph: ChainGraph, strength: str = "strong", *, seed: Seed = 0) -> GaussianModel:
    """Draw a Gaussian model's parameters.

    Given its parents, a chain component has the precision matrix K and the mean -K⁻¹ B parents.

    The strength 'paper' draws each entry of K and B as ±Uniform(0.5/m, 1.5/m) in a component of m nodes, as R's lcd
    does, so edges in large components are faint. 'strong' is for teaching: entries don't shrink with m, and an arrow's
    weight is set against its parent's spread, so that long chains don't end in near-copies.

    Args:
        graph: The chain graph whose independences the model has.
        strength: 'strong' or 'paper'.
        seed: A whole number from 0, or a NumPy `SeedSequence`.

    Returns:
        A `GaussianModel`, which draws rows and gives its exact covariance matrix.

    Raises:
        CycleError: If the graph has a partially directed cycle. For a pattern, take `largest_chain_graph` first.
        SettingError: If the strength or the seed is not one of those above.
    """
    check_choice("strength", strength, STRENGTHS)
    graph, rng = member(graph, any_will_do=False), generator(seed)
    place = {name: index for index, name in enumerate(graph.nodes)}
    root = np.eye(len(place) if strength == "strong" else 0)  # each variable as a combination of the noises
    blocks = []
    for members in graph.chain:
        parents = sorted({parent for node in members for parent in graph.parents[node]}, key=place.__getitem__)
        lines = np.array([[other in graph.neighbours[node] for other in members] for node in members])
        arrows = np.array([[other in graph.parents[node] for other in parents] for node in members], dtype=bool)
        rows, columns = [place[node] for node in members], [place[node] for node in parents]
        if strength == "paper":
            blocks.append(Block(rows, columns, *_paper_entries(lines, arrows, rng)))
        else:
            k, b = _strong_entries(lines, arrows, rng)
            blocks.append(Block(rows, columns, k, b / np.linalg.norm(root[columns], axis=1)))
            blocks[-1].fill(root)
    return GaussianModel(graph.nodes, tuple(blocks))


def sample_gaussian(graph: ChainGraph, n: int, strength: str = "strong", *, seed: Seed = 0) -> pd.DataFrame:
    """Draw a model and n rows from it. The model depends on the seed alone, not on n.

    Args:
        graph: The chain graph whose independences the model has.
        n: The number of rows, at least 1.
        strength: 'strong' or 'paper'. `gaussian_model` describes both.
        seed: A whole number from 0, or a NumPy `SeedSequence`.

    Returns:
        A DataFrame with a column of numbers for each node.

    Raises:
        CycleError: If the graph has a partially directed cycle. For a pattern, take `largest_chain_graph` first.
        SettingError: If another argument is outside its range.

    >>> sample_gaussian(ChainGraph(arrows=["ab"]), 100, seed=1).shape
    (100, 2)
    """
    return gaussian_model(graph, strength, seed=seed).sample(n, row_generator(seed))


def _signed(mask: Bools, low: float, high: float, rng: np.random.Generator) -> Floats:
    entries = np.zeros(mask.shape)
    entries[mask] = rng.uniform(low, high, mask.sum()) * rng.choice([-1, 1], mask.sum())
    return entries


def _paper_entries(lines: Bools, arrows: Bools, rng: np.random.Generator) -> tuple[Floats, Floats]:
    m = len(lines)
    while True:
        upper = _signed(np.triu(lines), 0.5 / m, 1.5 / m, rng)
        k = np.eye(m) + upper + upper.T
        if m == 1 or np.linalg.eigvalsh(k)[0] > 0:
            return k, _signed(arrows, 0.5 / m, 1.5 / m, rng)


def _strong_entries(lines: Bools, arrows: Bools, rng: np.random.Generator) -> tuple[Floats, Floats]:
    upper = _signed(np.triu(lines), 0.35, 0.5, rng)
    off_diagonal = upper + upper.T
    # Shrink the lines just enough to keep K's least eigenvalue at 0.25.
    off_diagonal *= 0.75 / max(0.75, -np.linalg.eigvalsh(off_diagonal)[0])
    return np.eye(len(lines)) + off_diagonal, _signed(arrows, 0.5, 0.8, rng)
