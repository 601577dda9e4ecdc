"""Bootstrap stability: how often each edge and arrow comes back when the rows are drawn again."""

from collections import Counter
from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from types import MappingProxyType

import numpy as np
import pandas as pd

from lwfcore.analysis.parallel import parallel_map
from lwfcore.arguments import check_whole
from lwfcore.data import Dataset
from lwfcore.errors import DataError, GraphError
from lwfcore.graph import Pair, pair
from lwfcore.graph.names import as_name
from lwfcore.independence import choose_test
from lwfcore.learning import Settings, check_order, learn_with
from lwfcore.learning.registry import in_workers
from lwfcore.phrases import count, shorten

MOST_RESAMPLES = 100_000


@dataclass(frozen=True)
class Stability:
    """The patterns of the first `done` resamples, counted."""

    nodes: tuple[str, ...]
    done: int
    total: int
    edges: Mapping[Pair, int]
    """In how many patterns each pair is adjacent."""
    arrows: Mapping[Pair, int]
    partial: int = 0
    """How many runs the budget cut short."""
    constant: int = 0
    """In how many resamples some column came out constant, and so had no edges."""

    def edge(self, u: str, v: str) -> float:
        """The share of resamples in which u and v are adjacent."""
        return self.edges.get(pair(*self._known(u, v)), 0) / max(1, self.done)

    def arrow(self, u: str, w: str) -> float:
        """The share of resamples whose pattern has u -> w."""
        return self.arrows.get(self._known(u, w), 0) / max(1, self.done)

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on the resamples that were not like the rest."""
        notes = (
            (self.partial, "The budget cut the run short in {}, which may overstate some edges."),
            (self.constant, "In {} a column came out constant, and had no edges but required ones."),
        )
        return tuple(note.format(count(number, "resample")) for number, note in notes if number)

    def to_frame(self) -> pd.DataFrame:
        """A row for each pair that was ever adjacent, steadiest first. The last three shares add up to `edge`."""
        rows = []
        for (u, v), times in sorted(self.edges.items(), key=lambda item: (-item[1], item[0])):
            forward, backward = self.arrows.get((u, v), 0), self.arrows.get((v, u), 0)
            counts = times, forward, backward, times - forward - backward
            rows.append((u, v, *(number / self.done for number in counts)))
        return pd.DataFrame(rows, columns=["u", "v", "edge", "u -> v", "v -> u", "line"])

    def _known(self, u: str, v: str) -> Pair:
        for name in (ends := (as_name(u), as_name(v))):
            if name not in self.nodes:
                raise GraphError(f"There is no variable named {shorten(str(name))}.")
        return ends


@dataclass(frozen=True)
class _Resample:
    pairs: frozenset[Pair]
    arrows: frozenset[Pair]
    partial: bool
    constant: bool


def bootstrap(
    dataset: Dataset,
    settings: Settings,
    *,
    test: str = "auto",
    order: Sequence[str] | None = None,
    resamples: int = 100,
    seed: int = 0,
    workers: int | None = None,
    dask: str | None = None,
) -> Generator[Stability, None, None]:
    """Learn again from rows drawn with replacement, and give the counts so far after each resample.

    Each resample has its own seed, so the workers change nothing. Close the generator to stop. Repeated rows make weak
    dependences look stronger, so a pair that is not adjacent in the result will still have a share above 0.

    Args:
        dataset: The table, as `lwfcore.data.screen` returns it.
        settings: The algorithm and its options, such as `result.settings`.
        test: The name of the test, as for `learn`.
        order: A list of all the names. By default, the order of the columns.
        resamples: How many times to draw the rows, from 1 to 100,000.
        seed: A whole number from 0, which chooses the rows.
        workers: How many local processes to use; 1 works in this process. By default one for each core, up to 8.
        dask: The address of a Dask scheduler, to use instead of `workers`.

    Yields:
        The counts so far. Their `edge(u, v)` and `arrow(u, w)` give one share, and `to_frame()` gives them all.

    Raises:
        DataError: If the dataset is no `Dataset`, or doesn't suit the test.
        KnowledgeError: If the knowledge names a variable that is not in use.
        SettingError: If an option is outside its range. Also while iterating, if the algorithm can't run on this data,
            a worker dies, or the Dask cluster can't be used.

    >>> from lwfcore import ChainGraph, sample_gaussian
    >>> from lwfcore.data import screen
    >>> dataset = screen(sample_gaussian(ChainGraph(arrows=["ab"]), 500))
    >>> *_, last = bootstrap(dataset, Settings(), resamples=5, workers=1)
    >>> last.done, last.edge("a", "b"), last.arrow("a", "b")
    (5, 1.0, 0.0)
    """
    if not isinstance(dataset, Dataset):
        raise DataError(f"The bootstrap needs the rows of a screened table, not a {type(dataset).__name__}.")
    check_whole("The number of resamples", resamples, 1, MOST_RESAMPLES)
    check_whole("A seed", seed, 0)
    settings.knowledge.check_names(dataset.names)
    settings.check_fdr([settings.algorithm])
    order = check_order(dataset.names if order is None else order, dataset.names)
    name, rows = choose_test(dataset, test).name, replace(dataset, correlation=None)
    name = test if settings.method.scored else name  # to a likelihood, a test's name says how to read the numbers
    work = partial(_resample, rows, replace(settings, threads=1), name, order, int(seed))
    outcomes = parallel_map(in_workers(work), range(resamples), workers=workers, dask=dask)
    return _tally(outcomes, dataset.names, int(resamples))


def _tally(
    outcomes: Generator[_Resample, None, None], nodes: tuple[str, ...], total: int
) -> Generator[Stability, None, None]:
    edges, arrows, cut_short, constant = Counter[Pair](), Counter[Pair](), 0, 0
    with closing(outcomes):
        for done, outcome in enumerate(outcomes, 1):
            edges.update(outcome.pairs)
            arrows.update(outcome.arrows)
            cut_short, constant = cut_short + outcome.partial, constant + outcome.constant
            counts = MappingProxyType(dict(edges)), MappingProxyType(dict(arrows))
            yield Stability(nodes, done, total, *counts, cut_short, constant)


def _resample(
    dataset: Dataset, settings: Settings, test: str, order: tuple[str, ...], seed: int, number: int
) -> _Resample:
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(number,)))
    drawn = dataset.with_rows(dataset.values[rng.integers(len(dataset.values), size=len(dataset.values))])
    required = settings.knowledge.required
    if drawn is None:
        return _Resample(required, frozenset(), False, True)
    if constant := drawn.names != dataset.names:
        order = tuple(name for name in order if name in drawn.names)
        settings = replace(settings, knowledge=settings.knowledge.about(drawn.names))
    result = learn_with(choose_test(drawn, test), settings, order)
    return _Resample(result.pattern.pairs | required, result.pattern.arrows, result.partial, constant)
