"""What chance does to a test, and to a learned arrow: one sample close up, and many side by side."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lwfcore.classroom.examples import PublishedMatrix
from lwfcore.graph import ChainGraph, Pair, c_separated
from lwfcore.independence import Answer, FisherZ, Judgment
from lwfcore.independence.base import Bools, Floats
from lwfcore.learning import Settings, learn_with
from lwfcore.scenario import Scenario
from lwfcore.simulation import sample_gaussian
from lwfcore.simulation.graphs import generator

SAMPLES = 200
SURVEYS = 100


@dataclass(frozen=True, eq=False)
class OneTest:
    """A pair's two columns, as observed and as residuals; the test's answer; and whether the statement is true."""

    observed: Floats
    residuals: Floats
    answer: Answer
    true: bool


@dataclass(frozen=True, eq=False)
class Repeats:
    """The residuals' correlation in each of many samples, and whether the test errs on it."""

    correlations: Floats
    wrong: Bools
    true: bool


def one_test(scenario: Scenario, test: Judgment) -> OneTest:
    """A test on the scenario's own sample."""
    rows = scenario.data()[list(test.names)].to_numpy()
    answer = scenario.test().ask(test.u, test.v, test.given, alpha=scenario.alpha)
    return OneTest(rows[:, :2], _residuals(rows), answer, c_separated(scenario.graph, test.u, test.v, test.given))


def repeats(scenario: Scenario, test: Judgment) -> Repeats:
    """The same test on fresh samples from the scenario's model."""
    correlations, p = _repeated(scenario.graph, scenario.n, scenario.seed, test)
    true = c_separated(scenario.graph, test.u, test.v, test.given)
    return Repeats(correlations, (p >= scenario.alpha) != true, true)


def arrow_counts(data: PublishedMatrix, settings: Settings) -> Counter[Pair]:
    """How often each arrow is learned from Gaussian samples that have a matrix's size and correlations."""
    root, rng, found = np.linalg.cholesky(data.matrix.to_numpy()), generator(0), Counter[Pair]()
    for _ in range(SURVEYS):
        covariance = np.cov(root @ rng.standard_normal((len(root), data.n)))
        found.update(learn_with(FisherZ(covariance, data.n, list(data.matrix)), settings).pattern.arrows)
    return found


def correlation(points: Floats) -> float:
    """Of two columns."""
    return float(np.asarray(np.corrcoef(points.T))[0, 1])


@lru_cache(maxsize=64)
def _repeated(graph: ChainGraph, n: int, seed: int, test: Judgment) -> tuple[Floats, Floats]:
    frame = sample_gaussian(graph, n * SAMPLES, seed=seed)[list(test.names)]
    samples = frame.to_numpy().reshape(SAMPLES, n, -1)
    answers = (FisherZ(np.cov(rows.T), n, test.names).ask(test.u, test.v, test.given) for rows in samples)
    return np.array([correlation(_residuals(rows)) for rows in samples]), np.array([a.p for a in answers])


def _residuals(rows: Floats) -> Floats:
    """The first two columns, less their regression on the others."""
    design = np.column_stack([np.ones(len(rows)), rows[:, 2:]])
    return rows[:, :2] - design @ np.linalg.lstsq(design, rows[:, :2], rcond=None)[0]
