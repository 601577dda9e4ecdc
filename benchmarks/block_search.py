"""Block search's errors beside the other learners', and its time beside FLOP's: `python -m benchmarks.block_search`.

The seeds start at 20,000; the search was tuned on seeds below 100. It takes about twenty minutes on two cores, and
exits with 1 if block search errs more than the reference in some row, or misses a bound on its time or memory.
"""

import argparse
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from math import inf, log
from multiprocessing import get_context
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import lwfcore
from lwfcore import ChainGraph, Graph, Knowledge
from lwfcore.analysis.parallel import parallel_map
from lwfcore.graph import measures, pattern

FIRST_SEED = 20_000
RIVALS = [(algorithm, alpha) for algorithm in ("spc", "stable-mpc", "lcd") for alpha in (0.05, 0.005)]


class Case(NamedTuple):
    """A row of the table. `reference` is the mean SHD of a plain version of the search, on other graphs."""

    p: int
    degree: int
    blocks: int | None
    strength: str
    n: int
    data: str
    graphs: int
    reference: float = inf


CASES = [
    Case(50, 3, None, "paper", 2000, "Gaussian", 100, 7.3),
    Case(50, 3, None, "paper", 200, "Gaussian", 100, 21.0),
    Case(50, 3, 5, "paper", 2000, "Gaussian", 100, 6.7),
    Case(50, 3, 3, "strong", 2000, "Gaussian", 100, 2.6),
    Case(50, 3, 3, "strong", 200, "Gaussian", 100, 20.6),
    Case(12, 3, 3, "strong", 500, "Gaussian", 100, 3.3),
    Case(50, 6, 10, "strong", 1000, "Gaussian", 40, 2.8),
    Case(300, 3, None, "paper", 300, "Gaussian", 6),
    Case(20, 3, 4, "strong", 1000, "yes/no", 40, 3.2),
    Case(20, 3, 4, "strong", 500, "five-point items", 40, 2.8),
    Case(20, 3, 4, "strong", 1000, "three-level categories", 20),
    Case(20, 3, 4, "strong", 1000, "mixed", 20),
]


def draw(case: Case, seed: int) -> tuple[ChainGraph, pd.DataFrame]:
    """Items are Gaussian data cut at its quintiles. Mixed data has a quarter each of numbers, skewed numbers, items,
    and three labels cut likewise.
    """
    truth = lwfcore.random_chain_graph(case.p, case.degree, case.blocks, seed=seed)
    if levels := {"yes/no": 2, "three-level categories": 3}.get(case.data):
        return truth, lwfcore.sample_discrete(truth, case.n, case.strength, levels=levels, seed=seed)
    frame = lwfcore.sample_gaussian(truth, case.n, case.strength, seed=seed)
    for place, name in enumerate(frame if case.data != "Gaussian" else ()):
        column, kind = frame[name], place % 4 if case.data == "mixed" else 2
        cuts = pd.qcut(column, 5, labels=False), pd.qcut(column, 3, labels=list("bca")).astype(str)
        frame[name] = (column, np.exp(column / column.std()), *cuts)[kind]
    return truth, frame


def flop(frame: pd.DataFrame) -> tuple[Graph, float]:
    """FLOP's pattern with 10 restarts and the same price, and its seconds."""
    import flopsearch

    rows, names, start = frame.to_numpy(dtype=float), list(frame), perf_counter()
    found = np.asarray(flopsearch.flop(rows, log(rows.size) / log(len(rows)), restarts=10))
    seconds = perf_counter() - start
    edges = ([(names[u], names[v]) for u, v in np.argwhere(found == code)] for code in (1, 2))
    return pattern(Graph(names, *edges)), seconds


def errors(job: tuple[Case, int]) -> dict[Any, float]:
    """Each learner's SHD on one sample."""
    case, (truth, frame) = job[0], draw(*job)
    result = lwfcore.learn(frame, algorithm="block-search")
    known = lwfcore.learn(frame, algorithm="block-search", knowledge=Knowledge(blocks=truth.chain))
    graphs: dict[Any, Graph] = {
        each: lwfcore.learn(frame, algorithm=each[0], alpha=each[1], budget=5).pattern for each in RIVALS
    }
    graphs |= {"ours": result.pattern, "known": known.pattern} | (
        {"FLOP": flop(frame)[0]} if case.data == "Gaussian" else {}
    )
    return {name: measures(graph, truth).shd for name, graph in graphs.items()}


def accuracy() -> bool:
    print(f"{'p, N, k, strength, n, data':<58}graphs   best   FLOP  reference   block search  blocks known")
    met = True
    for case in CASES:
        table = pd.DataFrame(parallel_map(errors, [(case, FIRST_SEED + each) for each in range(case.graphs)]))
        means, row = table.mean().to_dict(), ", ".join(str(each or "uniform") for each in case[:6])
        met &= (good := means["ours"] <= case.reference)
        figures = f"{min(means[each] for each in RIVALS):7.1f}{means.get('FLOP', np.nan):7.1f}{case.reference:11.1f}"
        ours = f"{means['ours']:9.1f} ± {table['ours'].sem():.1f}{means['known']:14.1f}"
        print(f"{row:<58}{case.graphs:6}{figures}{ours}{'' if good else '  MISSED'}".replace("inf", "  -"), flush=True)
    return met


def seconds(frame: pd.DataFrame) -> float:
    start = perf_counter()
    if lwfcore.learn(frame, algorithm="block-search").partial:
        sys.exit(f"The run on {frame.shape[1]} variables came out partial.")
    return perf_counter() - start


def growth() -> tuple[float, float, float]:
    """In a fresh process: the mean seconds at p = 300 and at p = 1,000, with n = p, and the peak megabytes."""
    times = [
        [seconds(draw(Case(p, 3, None, "paper", p, "Gaussian", 0), FIRST_SEED + s)[1]) for p in (300, 1000)]
        for s in range(3)
    ]
    small, large = np.mean(times, axis=0)
    return (
        small,
        large,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10)),
    )


def speed() -> bool:
    met = True
    seconds(draw(CASES[5], 0)[1])
    for case in CASES[:8]:
        frames = [draw(case, FIRST_SEED + each)[1] for each in range(10 if case.p <= 50 else 2)]
        ours, theirs = np.mean([(seconds(frame), flop(frame)[1]) for frame in frames], axis=0)
        met &= (good := bool(ours <= 2 * theirs) or case.p < 50)
        row = ", ".join(str(each or "uniform") for each in case[:5])
        print(
            f"{row:<32}{ours:7.2f} s / FLOP {theirs:6.2f} s = {ours / theirs:5.2f}{'' if good else '  OVER 2'}",
            flush=True,
        )
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        small, large, peak = fresh.submit(growth).result()
    print(f"p = 1,000 / p = 300: {large:.1f} s / {small:.1f} s = {large / small:.1f} (at most 15), in {peak:.0f} MB")
    return met and large <= 15 * small and peak < 1024


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=["accuracy", "speed"], help="default: both")
    part = parser.parse_args().part
    sys.exit(int(not all([check() for check in (speed, accuracy) if part in (None, check.__name__)])))  # noqa: C419
