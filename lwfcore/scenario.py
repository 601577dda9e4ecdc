"""A scenario: a true graph, where its independence answers come from, and the settings to learn it with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import isfinite
from typing import Any, Self

import numpy as np
import pandas as pd

from lwfcore.arguments import check_choice, check_whole
from lwfcore.checkpoints import cached_property
from lwfcore.data import Column, Dataset
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.drawing.layout import layout
from lwfcore.drawing.picture import Positions
from lwfcore.errors import GraphError, SettingError
from lwfcore.graph import ChainGraph, Graph
from lwfcore.independence import FisherZ, IndependenceTest, Judgment, Oracle, Scripted, choose_test
from lwfcore.learning import ALGORITHMS, PC_ALGORITHMS, Settings, check_order
from lwfcore.phrases import count, shorten
from lwfcore.simulation import STRENGTHS, sample_discrete, sample_gaussian

SOURCES = ("gaussian", "discrete", "oracle", "scripted")
FALLBACKS = ("oracle", "dependent")
MOST_NODES = 300
MOST_EDGES = 2000
MOST_JUDGMENTS = 500
LONGEST_NAME = 100
MOST_N = 20_000
MOST_SEED = 2**31 - 1
BUDGET = 5.0
"""Seconds of work for one run of a scenario. Pages rerun at every click, so this is below the library's default."""


@dataclass(frozen=True)
class Plan:
    """How to learn from some variables, and where to draw them. An uploaded table has a plan but no true graph."""

    title: str
    nodes: tuple[str, ...]
    places: tuple[tuple[float, float], ...]
    """Each node's position."""
    orders: tuple[tuple[str, ...], tuple[str, ...]]
    played: int = 0
    """Which of the two orderings the player shows."""
    alpha: float = 0.05
    algorithm: str = "opc"
    compared: tuple[str, str] = ("opc", "spc")
    complex_rule: str = "paper"
    max_depth: int | None = None
    penalty: float = 1.0
    fdr: float | None = None

    def __post_init__(self) -> None:
        if len(self.places) != len(self.nodes) or not all(isfinite(x) and abs(x) < 1e6 for p in self.places for x in p):
            raise SettingError("Each node needs one position, with both coordinates within a million of 0.")
        if len(self.orders) != 2 or len(self.compared) != 2 or self.played not in (0, 1):
            raise SettingError("A scenario has two orderings, plays one of them, and compares two algorithms.")
        for order in self.orders:
            check_order(order, self.nodes)
        for algorithm in (self.algorithm, *self.compared):
            check_choice("algorithm", algorithm, tuple(ALGORITHMS))
        self.settings()

    @property
    def positions(self) -> Positions:
        """Each node's position, by name."""
        return dict(zip(self.nodes, self.places, strict=True))

    @property
    def order(self) -> tuple[str, ...]:
        """The ordering that the player shows."""
        return self.orders[self.played]

    def settings(self, algorithm: str | None = None) -> Settings:
        """The learner's settings."""
        own: dict[str, Any] = {"budget": BUDGET, "penalty": self.penalty, "fdr": self.fdr}
        name = algorithm or self.algorithm
        return Settings(name, self.alpha, self.complex_rule, self.max_depth, **own).for_algorithm(name)

    def settings_for(self, algorithms: Sequence[str]) -> Settings:
        """The settings for several learners at once: with `fdr`, if any of them takes it."""
        return self.settings(next((name for name in PC_ALGORITHMS if name in algorithms), "lcd"))

    def with_order(self, which: int, order: Sequence[str]) -> Self:
        """The same, with the first (0) or second (1) ordering replaced."""
        first, second = self.orders
        return replace(self, orders=(first, tuple(order)) if which else (tuple(order), second))


@dataclass(frozen=True, kw_only=True)
class Scenario(Plan):
    """All that the dashboard's pages share. It never holds data: samples are drawn again from the seed.

    >>> from lwfcore.learning import learn_with
    >>> scenario = Scenario.of(ChainGraph(arrows=["ac", "bc"]), source="oracle")
    >>> learn_with(scenario.test(), scenario.settings(), scenario.order).pattern
    <Graph a -> c, b -> c>
    """

    graph: ChainGraph
    source: str = "gaussian"
    n: int = 500
    seed: int = 0
    strength: str = "strong"
    judgments: tuple[Judgment, ...] = ()
    fallback: str = "oracle"
    """What a scripted test answers where no judgment applies."""
    redrawn: tuple[tuple[object, ...], str] | None = field(default=None, compare=False, repr=False)
    """The `test_key` that a `warning` is about, and its words. It is never saved."""

    def __post_init__(self) -> None:
        check_size(self.graph)
        if self.nodes != self.graph.nodes:
            raise SettingError("A scenario's nodes must be those of its graph, in the same order.")
        super().__post_init__()
        check_choice("data source", self.source, SOURCES)
        check_choice("strength", self.strength, STRENGTHS)
        check_choice("fallback", self.fallback, FALLBACKS)
        check_whole("n", self.n, LEAST_ROWS, MOST_N)
        check_whole("The seed", self.seed, 0, MOST_SEED)
        if len(self.judgments) > MOST_JUDGMENTS:
            raise SettingError(f"A scenario can hold {MOST_JUDGMENTS} judgments at most.")
        Scripted(self.nodes, self.judgments)

    @classmethod
    def of(cls, graph: Graph, positions: Positions | None = None, **settings: Any) -> Self:
        """A scenario on a graph. Unless given, it is laid out, and ordered forwards and backwards."""
        check_size(graph)
        places = rounded(graph.nodes, positions or layout(graph))
        defaults: dict[str, Any] = {"title": "Your graph", "orders": (graph.nodes, graph.nodes[::-1])}
        return cls(graph=ChainGraph.of(graph), nodes=graph.nodes, places=places, **(defaults | settings))

    @property
    def simulated(self) -> bool:
        """Whether the answers come from a sample, so that n, the seed and alpha matter."""
        return self.source in ("gaussian", "discrete")

    @cached_property
    def test_key(self) -> tuple[object, ...]:
        """Equal for two scenarios just when their tests answer alike."""
        detail = (self.n, self.seed, self.strength) if self.simulated else (self.judgments, self.fallback)
        return self.nodes, self.graph.arrows, self.graph.lines, self.source, detail

    @property
    def warning(self) -> str:
        """A sentence if its sample isn't the one that it was made with, or ''. An edit of the sample ends that."""
        return self.redrawn[1] if self.redrawn and self.redrawn[0] == self.test_key else ""

    def with_warning(self, words: str) -> Self:
        """The same, with that warning."""
        return replace(self, redrawn=(self.test_key, words))

    def data(self) -> pd.DataFrame:
        """The simulated sample."""
        if not self.simulated:
            raise SettingError("The oracle and scripted judgments have no data; choose a simulated source.")
        sample = sample_gaussian if self.source == "gaussian" else sample_discrete
        return sample(self.graph, self.n, self.strength, seed=self.seed)

    def test(self) -> IndependenceTest:
        """What answers the algorithm's queries. A sample isn't screened: every node of the graph must stay."""
        if self.source == "gaussian":
            return FisherZ(np.atleast_2d(np.cov(self.data().to_numpy(), rowvar=False)), self.n, self.nodes)
        if self.source == "discrete":
            codes = as_numbers(self.data()).to_numpy(dtype=float)
            return choose_test(Dataset(codes, tuple(Column(name, "categorical") for name in self.nodes)), "g-square")
        if self.source == "oracle":
            return Oracle(self.graph)
        return Scripted(self.nodes, self.judgments, Oracle(self.graph) if self.fallback == "oracle" else None)

    def describe(self) -> str:
        """One line on what the scenario is."""
        others = "the graph answers all other tests" if self.fallback == "oracle" else "all other tests say “dependent”"
        source = {
            "gaussian": f"Gaussian data, n = {self.n:,}, seed {self.seed}",
            "discrete": f"discrete data, n = {self.n:,}, seed {self.seed}",
            "oracle": "no data: an oracle reads each test's answer off the graph",
            "scripted": f"{count(len(self.judgments), 'scripted judgment')}; {others}",
        }[self.source]
        return f"{count(len(self.nodes), 'variable')}, {count(len(self.graph.pairs), 'edge')} · {source}"


def as_numbers(sample: pd.DataFrame) -> pd.DataFrame:
    """A simulated sample with any labels replaced by their codes, in the labels' sorted order."""
    if sample.select_dtypes("number").shape == sample.shape:
        return sample
    return sample.apply(lambda column: pd.factorize(column, sort=True)[0])


def check_size(graph: Graph) -> None:
    """Refuse a graph that is too large to draw, simulate and carry in a link."""
    if not 1 <= len(graph.nodes) <= MOST_NODES:
        raise GraphError(f"A scenario's graph needs from 1 to {MOST_NODES} nodes, and this has {len(graph.nodes):,}.")
    if len(graph.pairs) > MOST_EDGES:
        raise GraphError(f"A scenario's graph can have {MOST_EDGES:,} edges, and this has {len(graph.pairs):,}.")
    if len(longest := max(graph.nodes, key=len)) > LONGEST_NAME:
        raise GraphError(f"The name {shorten(longest)} is too long; keep it to {LONGEST_NAME} characters.")


def rounded(nodes: Sequence[str], positions: Mapping[str, tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """Positions as whole numbers, which keeps links short."""
    return tuple((round(positions[name][0]), round(positions[name][1])) for name in nodes)
