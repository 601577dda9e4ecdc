"""Running a study."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import astuple, replace
from functools import cache, partial
from itertools import product
from time import perf_counter

import numpy as np

from lwfcore.analysis.parallel import parallel_map
from lwfcore.analysis.study.design import Design
from lwfcore.analysis.study.results import Row, Study
from lwfcore.graph import ChainGraph, measures
from lwfcore.independence import FisherZ
from lwfcore.independence.base import Floats
from lwfcore.independence.columns import pearson
from lwfcore.learning import Settings, learn_with
from lwfcore.learning.registry import in_workers
from lwfcore.simulation import gaussian_model, random_chain_graph


def run_study(design: Design, *, workers: int | None = None, dask: str | None = None) -> Generator[Study, None, None]:
    """Give the study so far each time that a sample's runs finish. Close the generator to stop.

    Each repetition has its own seed, so all but the run times are the same on any workers.

    Args:
        design: What to run.
        workers: How many processes share the work. By default that follows the number of cores.
        dask: The address of a Dask scheduler, to run there instead.

    Yields:
        The study so far.

    Raises:
        SettingError: If `workers` is not a whole number from 1, or the scheduler can't be used.

    >>> *_, study = run_study(Design(p=8, sizes=(500,), repetitions=3, algorithms=("spc",)), workers=1)
    >>> study.done, study.summary()["runs"].tolist()
    (6, [3, 3])
    """
    samples = list(product(range(1, design.repetitions + 1), design.sizes))
    return _grow(design, parallel_map(in_workers(partial(_run_sample, design)), samples, workers=workers, dask=dask))


def draw(design: Design, repetition: int, n: int) -> tuple[ChainGraph, Floats]:
    """A repetition's true graph, and the correlations of its first n rows."""
    for_graph, for_model, for_rows = np.random.SeedSequence(int(design.seed), spawn_key=(repetition,)).spawn(3)
    graph = random_chain_graph(design.p, design.degree, seed=for_graph)
    rows = gaussian_model(graph, design.strength, seed=for_model).sample(n, np.random.default_rng(for_rows))
    return graph, pearson(rows.to_numpy())


def _grow(design: Design, outcomes: Generator[list[Row], None, None]) -> Generator[Study, None, None]:
    study = Study(design)
    with closing(outcomes):
        for rows in outcomes:
            study = Study(design, (*study.rows, *rows))
            yield study


def _run_sample(design: Design, sample: tuple[int, int]) -> list[Row]:
    repetition, n = sample
    truth, correlation = draw(design, repetition, n)
    rows, figures = [], {}
    for settings in design.settings():
        same = replace(settings, alpha=0.05, complex_rule="paper") if settings.method.scored else settings
        if same not in figures:  # a learner with a penalty gives one result for every alpha
            _warm_up(same)
            test, start = FisherZ(correlation, n, truth.nodes), perf_counter()
            result = learn_with(test, same)
            learned, seconds = result.pattern, perf_counter() - start
            figures[same] = *astuple(measures(learned, truth)), seconds, result.partial
        cell = repetition, design.p, design.degree, n, settings.alpha, settings.algorithm, settings.complex_rule
        rows.append(Row._make((*cell, *figures[same])))
    return rows


@cache
def _warm_up(settings: Settings) -> None:
    """A process's first run pays for imports, which must not count against whichever algorithm comes first."""
    learn_with(FisherZ(0.5 + 0.5 * np.eye(4), 1000, "abcd"), settings)
