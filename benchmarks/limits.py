"""Dense data under a 2 GB cap on memory, with the default settings. Each run has a process of its own.

Run it on Linux with `python -m benchmarks.limits`. It exits with 1 if a run fails or takes over a minute, if ten
times the rows take more than about ten times as long, or if block search outlasts its budget.
"""

import os
import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from math import inf
from multiprocessing import get_context
from time import perf_counter
from typing import Any

import numpy as np
import pandas as pd

import lwfcore
from lwfcore.learning.settings import DEFAULT_BUDGET

CAP = 2 << 30
MOST_SECONDS = 60
MOST_RATIO = 12
Table = Callable[[int], pd.DataFrame]


def one_factor(n: int, p: int = 60, loading: float = 1.0) -> pd.DataFrame:
    rng = np.random.default_rng(1)
    return pd.DataFrame(rng.normal(size=(n, p)) + loading * rng.normal(size=(n, 1))).add_prefix("x")


def with_total(n: int) -> pd.DataFrame:
    frame = lwfcore.sample_gaussian(lwfcore.random_chain_graph(20, 3, seed=1), n, seed=1)
    return frame.assign(total=frame.iloc[:, :8].sum(axis=1))


def categories(n: int, loading: float) -> pd.DataFrame:
    """40 columns of one factor, each cut into 20 equal classes."""
    labels = [f"level {letter}" for letter in "abcdefghijklmnopqrst"]
    return one_factor(n, 40, loading).apply(lambda column: pd.qcut(column, 20, labels=labels).astype(str))


def capped_run(table: Table, n: int, options: dict[str, Any]) -> tuple[float, str]:
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    frame = table(n)
    start = perf_counter()
    found = lwfcore.learn(frame, **options).to_dict()
    seconds, peak = perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    edges = len(found["arrows"]) + len(found["lines"])
    said = "".join(f"\n      {warning}" for warning in found["warnings"] if "algorithm" in options)
    return seconds, f"{peak:>5} MB {edges:>10,} edges  {'partial' if found['partial'] else 'complete'}{said}"


def timed(what: str, table: Table, n: int, **options: Any) -> float:
    """Print how a run went, and return its seconds; infinity if it ran out of memory."""
    try:
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            seconds, outcome = fresh.submit(capped_run, table, n, options).result()
    except (MemoryError, BrokenProcessPool):
        seconds, outcome = inf, "OUT OF MEMORY"
    print(f"{what:<46} n = {n:>6,} {seconds:>7.2f} s {outcome}", flush=True)
    return seconds


def ten_times_the_rows(what: str, table: Table, **options: Any) -> bool:
    few, many = (timed(what, table, n, **options) for n in (5000, 50_000))
    print(f"    ten times the rows take {many / few:.1f} times as long")
    return max(few, many) < MOST_SECONDS and many / few <= MOST_RATIO


def main() -> int:
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # for the runs' processes, as the command does
    independent, noise = partial(categories, loading=0), partial(one_factor, p=100, loading=0)
    met = [
        ten_times_the_rows("60 columns of one hidden factor", one_factor),
        ten_times_the_rows("40 columns of 20 levels, strongly dependent", partial(categories, loading=3)),
        ten_times_the_rows("40 columns of 20 levels, independent", independent),
        # Those two runs keep different false edges, and so ask different tests. With none kept, only the rows differ.
        ten_times_the_rows("the same, alpha 1e-9", independent, alpha=1e-9),
        timed("100 columns of noise, alpha 0.99", noise, 1000, alpha=0.99) < MOST_SECONDS,
        timed("2,000 columns of one factor", partial(one_factor, p=2000), 1000) < MOST_SECONDS,
    ]
    for what, table, n in (
        ("60 columns of one hidden factor", one_factor, 5000),
        ("4,000 columns of noise", partial(noise, p=4000), 44),
        ("4,000 columns of one factor", partial(one_factor, p=4000), 44),
        ("2,000 columns of one factor", partial(one_factor, p=2000), 1000),
        ("a total beside its parts", with_total, 500),
        ("40 columns of 20 levels", partial(categories, loading=3), 5000),
    ):
        met.append(timed(f"block search: {what}", table, n, algorithm="block-search") < DEFAULT_BUDGET)
    print("Every limit holds." if all(met) else "A limit was MISSED.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
