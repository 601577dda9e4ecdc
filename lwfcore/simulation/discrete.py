"""Categorical data from an LWF chain graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from string import ascii_uppercase

import numpy as np
import pandas as pd
from numpy.random import Generator

from lwfcore.arguments import check_choice, check_whole
from lwfcore.errors import SettingError
from lwfcore.graph import ChainGraph
from lwfcore.graph.largest import member
from lwfcore.simulation.gaussian import STRENGTHS
from lwfcore.simulation.graphs import Seed, generator, row_generator
from lwfcore.simulation.potts import Component, Floats, Ints, Potential

MOST_LEVELS = len(ascii_uppercase)
MOST_STATES = 1 << 20
ROWS_AT_ONCE = 512


@dataclass(frozen=True, eq=False)
class DiscreteBlock:
    """One chain component. An arrow runs from a place in the graph's order to a place among the members."""

    members: list[int]
    component: Component
    arrows: tuple[Potential, ...]

    def field(self, x: Ints) -> Floats:
        """What the arrows add to each level of each member, given the parents' levels in x (one row a variable)."""
        levels, rows = self.component.levels, np.arange(x.shape[1])
        field = np.zeros((len(self.members), levels, len(rows)))
        for arrow in self.arrows:
            field[arrow.second, (x[arrow.first] + arrow.shift) % levels, rows] += arrow.weight
        return field


@dataclass(frozen=True, eq=False)
class DiscreteModel:
    """For each chain component, p(x | parents) is proportional to the product of its lines' and arrows' potentials.

    Moving every variable up one level, cyclically, changes no potential. So each variable is exactly uniform.

    Attributes:
        names: The variables, in the order of the graph's nodes.
        labels: The levels, which are the same for every variable.
        blocks: The distribution of each chain component given its parents, which come in earlier blocks.
    """

    names: tuple[str, ...]
    labels: tuple[str, ...]
    blocks: tuple[DiscreteBlock, ...]

    def sample(self, n: int, rng: Generator) -> pd.DataFrame:
        """Draw n rows of labels with the NumPy generator `rng`. From the same seed, a larger n extends the sample."""
        check_whole("The number of rows", n, 1)
        x = np.zeros((-(-n // ROWS_AT_ONCE), len(self.names), ROWS_AT_ONCE), dtype=np.uint8)
        for rows in x:
            for block in self.blocks:
                rows[block.members] = block.component.draw(block.field(rows), rng)
        labels = pd.array(self.labels, dtype="str")
        return pd.DataFrame({name: labels.take(x[:, place].ravel()[:n]) for place, name in enumerate(self.names)})

    def joint(self) -> Floats:
        """The exact probability of every state of a small model, with an axis for each variable."""
        levels, p = len(self.labels), len(self.names)
        if levels**p > MOST_STATES:
            raise SettingError(f"The joint table would have over {MOST_STATES:,} cells; use fewer variables or levels.")
        x, joint = np.indices((levels,) * p, sparse=True), np.ones((levels,) * p)
        for block in self.blocks:
            own, scores = [x[place] for place in block.members], np.zeros(joint.shape)
            for line in block.component.lines:
                scores += line.table(levels)[own[line.first], own[line.second]]
            for arrow in block.arrows:
                scores += arrow.table(levels)[x[arrow.first], own[arrow.second]]
            weights = np.exp(scores)
            joint *= weights / weights.sum(axis=tuple(block.members), keepdims=True)
        return joint


def discrete_model(graph: ChainGraph, strength: str = "strong", *, levels: int = 2, seed: Seed = 0) -> DiscreteModel:
    """Draw a model's potentials. Each edge favours one pairing of its ends' levels by a factor exp(weight).

    'paper' draws each weight as Uniform(0.5/m, 1.5/m) in a component of m nodes, like the Gaussian setting of that
    name. 'strong' is for teaching: weights don't shrink with m, only at nodes with so many edges that they would
    otherwise be all but determined.

    Args:
        graph: The chain graph whose independences the model has.
        strength: 'strong' or 'paper'.
        levels: How many values each variable takes, from 2 to 26.
        seed: A whole number from 0, or a NumPy `SeedSequence`.

    Returns:
        A `DiscreteModel`, which draws rows and gives its exact joint probabilities.

    Raises:
        CycleError: If the graph has a partially directed cycle. For a pattern, take `largest_chain_graph` first.
        SettingError: If another argument is outside its range.
    """
    check_choice("strength", strength, STRENGTHS)
    check_whole("The number of levels", levels, 2, MOST_LEVELS)
    graph, rng = member(graph, any_will_do=False), generator(seed)
    place = {name: index for index, name in enumerate(graph.nodes)}
    blocks = tuple(_block(graph, members, place, strength, int(levels), rng) for members in graph.chain)
    return DiscreteModel(graph.nodes, ("no", "yes") if levels == 2 else tuple(ascii_uppercase[:levels]), blocks)


def sample_discrete(
    graph: ChainGraph, n: int, strength: str = "strong", *, levels: int = 2, seed: Seed = 0
) -> pd.DataFrame:
    """Draw a model of categories and n rows from it. The model depends on the seed alone, not on n.

    Args:
        graph: The chain graph whose independences the model has.
        n: The number of rows, at least 1.
        strength: 'strong' or 'paper'. `discrete_model` describes both.
        levels: How many values each variable takes, from 2 to 26.
        seed: A whole number from 0, or a NumPy `SeedSequence`.

    Returns:
        A DataFrame with a column for each node. Two levels are 'no' and 'yes', and more are letters from 'A'.

    Raises:
        CycleError: If the graph has a partially directed cycle. For a pattern, take `largest_chain_graph` first.
        SettingError: If another argument is outside its range.

    >>> sorted(sample_discrete(ChainGraph(arrows=["ab"]), 100, levels=3, seed=1)["b"].unique())
    ['A', 'B', 'C']
    """
    return discrete_model(graph, strength, levels=levels, seed=seed).sample(n, row_generator(seed))


def _block(
    graph: ChainGraph, members: Sequence[str], place: dict[str, int], strength: str, levels: int, rng: Generator
) -> DiscreteBlock:
    def potential(first: int, second: int, *ends: str) -> Potential:
        if strength == "paper":
            weight = rng.uniform(0.5, 1.5) / len(members)
        else:
            edges = max(len(graph.parents[end]) + len(graph.neighbours[end]) for end in ends)
            weight = rng.uniform(1.2, 1.7) * (levels / 2) ** 0.2 / sqrt(max(1, edges / 2))
        return Potential(first, second, weight, int(rng.integers(levels)))

    local = {name: index for index, name in enumerate(members)}
    lines, arrows = [], []
    for node in members:
        for other in sorted(graph.neighbours[node], key=place.__getitem__):
            if local[other] < local[node]:
                lines.append(potential(local[other], local[node], other, node))
        for parent in sorted(graph.parents[node], key=place.__getitem__):
            arrows.append(potential(place[parent], local[node], node))
    return DiscreteBlock(
        [place[node] for node in members], Component(len(members), levels, tuple(lines)), tuple(arrows)
    )
