"""Order dependence, and errors against the truth, as alpha or n changes."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import pandas as pd

from lwfcore.analysis.order.orderings import Census, random_orders, run_orders
from lwfcore.arguments import check_choice, check_whole
from lwfcore.graph import ChainGraph, measures
from lwfcore.independence import IndependenceTest
from lwfcore.independence.memo import Remembering
from lwfcore.learning import ALGORITHMS, Settings, as_test
from lwfcore.learning.api import Data
from lwfcore.scenario import MOST_SEED, Scenario

ALPHAS = (0.001, 0.005, 0.01, 0.05, 0.1, 0.2)
SIZES = (25, 50, 100, 200, 500, 2000)
ORDERINGS = 20
SAMPLES = 5


@dataclass(frozen=True)
class Sweep:
    """The points of a sweep so far.

    Attributes:
        over: What is varied: 'alpha' or 'n'.
        rows: A dict for each value and algorithm. `to_frame` describes its figures.
        done: How many points have been run.
        total: How many points the whole sweep has.
    """

    over: str
    rows: tuple[dict[str, object], ...]
    done: int
    total: int

    def to_frame(self) -> pd.DataFrame:
        """A row for each value and algorithm.

        'unstable edges' are found under some orderings only. 'unstable pairs' differ between orderings in any way,
        arrows included. TPR, TDR and SHD are means over the orderings, and are there when the truth is known.
        """
        return pd.DataFrame(list(self.rows))


def sweep_alpha(
    data: Data,
    algorithms: Sequence[str] = ("opc", "spc"),
    settings: Settings | None = None,
    *,
    truth: ChainGraph | None = None,
    alphas: Sequence[float] = ALPHAS,
    orderings: int = ORDERINGS,
) -> Iterator[Sweep]:
    """Run the same orderings on the same data at each alpha.

    Args:
        data: A table or an independence test, as for `learn`.
        algorithms: Keys of `ALGORITHMS`.
        settings: The options of every run. Its own `algorithm` and `alpha` are ignored.
        truth: The true graph. With it, the rows have TPR, TDR and SHD too.
        alphas: The significance levels.
        orderings: How many random orderings to run at each, from 1 to 5,000.

    Yields:
        The `Sweep` so far, after each alpha.

    Raises:
        DataError: If the data can't be learned from.
        GraphError: While iterating, if the truth has other nodes than the data.
        KnowledgeError, SettingError: While iterating, as `census` does.
    """
    test = Remembering(as_test(data))
    points = ((alpha, test, replace(settings or Settings(), alpha=alpha)) for alpha in alphas)
    return _sweep(Sweep("alpha", (), 0, len(alphas)), points, algorithms, truth, orderings)


def sweep_n(
    scenario: Scenario,
    algorithms: Sequence[str] = ("opc", "spc"),
    *,
    sizes: Sequence[int] = SIZES,
    orderings: int = ORDERINGS,
) -> Iterator[Sweep]:
    """Run the same orderings on ever more rows from a scenario's model.

    Args:
        scenario: The true graph, the seed and the settings, such as `example` returns. If it has no sample of its own,
            Gaussian rows are drawn.
        algorithms: Keys of `ALGORITHMS`.
        sizes: The numbers of rows, each from 4 to 20,000.
        orderings: How many random orderings to run at each, from 1 to 5,000.

    Yields:
        The `Sweep` so far, after each number of rows.

    Raises:
        SettingError: While iterating, if an argument is outside its range, or an algorithm can't run.
    """
    source = scenario.source if scenario.simulated else "gaussian"
    points = ((n, replace(scenario, n=n, source=source).test(), scenario.settings_for(algorithms)) for n in sizes)
    return _sweep(Sweep("n", (), 0, len(sizes)), points, algorithms, scenario.graph, orderings)


def sweep_samples(
    scenario: Scenario,
    over: str = "alpha",
    algorithms: Sequence[str] = ("opc", "spc"),
    *,
    samples: int = SAMPLES,
    orderings: int = ORDERINGS,
) -> Iterator[Sweep]:
    """Repeat `sweep_alpha` or `sweep_n`, at its default points, on several samples from a scenario's graph.

    Args:
        scenario: As for `sweep_n`. The samples have its own seed and those that follow.
        over: What to vary: 'alpha' or 'n'.
        algorithms: Keys of `ALGORITHMS`.
        samples: How many samples to draw, from 1 to 1,000.
        orderings: How many random orderings to run at each point, from 1 to 5,000.

    Yields:
        The `Sweep` so far, after each point. Each row also has its 'sample', counted from 0.

    Raises:
        SettingError: While iterating, if an argument is outside its range, or an algorithm can't run.
    """
    check_choice("sweep", over, ("alpha", "n"))
    check_whole("The number of samples", samples, 1, 1000)
    rows: tuple[dict[str, object], ...] = ()
    source = scenario.source if scenario.simulated else "gaussian"
    for sample in range(samples):
        own = replace(scenario, source=source, seed=(scenario.seed + sample) % (MOST_SEED + 1))
        if over == "n":
            steps = sweep_n(own, algorithms, orderings=orderings)
        else:
            steps = sweep_alpha(
                own.test(), algorithms, own.settings_for(algorithms), truth=own.graph, orderings=orderings
            )
        earlier = rows
        for step in steps:
            rows = (*earlier, *(row | {"sample": sample} for row in step.rows))
            yield Sweep(over, rows, sample * step.total + step.done, samples * step.total)


def _sweep(
    sweep: Sweep,
    points: Iterable[tuple[float, IndependenceTest, Settings]],
    algorithms: Sequence[str],
    truth: ChainGraph | None,
    orderings: int,
) -> Iterator[Sweep]:
    for value, test, settings in points:
        found = deque(run_orders(test, algorithms, random_orders(test.names, orderings, 0), settings), maxlen=1)[0]
        rows = ({sweep.over: value} | _summary(found, algorithm, truth) for algorithm in found.patterns)
        sweep = replace(sweep, rows=(*sweep.rows, *rows), done=sweep.done + 1)
        yield sweep


def _summary(found: Census, algorithm: str, truth: ChainGraph | None) -> dict[str, object]:
    patterns = Counter(found.patterns[algorithm])
    row: dict[str, object] = {
        "algorithm": ALGORITHMS[algorithm].label,
        "unstable edges": len(found.unstable_edges(algorithm)),
        "unstable pairs": sum(len({g.edge(*ends) for g in patterns}) > 1 for ends in found.edge_counts(algorithm)),
        "partial runs": found.partial[algorithm],
    }
    if truth is not None:
        scores, weights = [measures(graph, truth) for graph in patterns], list(patterns.values())
        row |= {name.upper(): fmean([getattr(s, name) for s in scores], weights) for name in ("tpr", "tdr", "shd")}
    return row
