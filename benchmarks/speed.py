"""The whole run of `learn`, from a DataFrame, beside causal-learn's stable skeleton on the same data.

Run it with `python -m benchmarks.speed`. causal-learn takes about three minutes at p = 300, which `--quick` skips.
It exits with 1 if a target is missed. Graphs have N = 3, and alpha is 0.05.
"""

import argparse
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from time import perf_counter
from typing import Any

import numpy as np
import pandas as pd

import lwfcore
from lwfcore.simulation import sample_discrete

ROWS = {50: 2000, 300: 300, 1000: 1000, 3000: 1000}
SECONDS = 2.0
"""A quick run is repeated for this long, and its best time is taken."""


@cache
def gaussian(p: int) -> pd.DataFrame:
    return lwfcore.sample_gaussian(lwfcore.random_chain_graph(p, 3, seed=1), ROWS[p], "paper", seed=1)


def categorical() -> pd.DataFrame:
    return sample_discrete(lwfcore.random_chain_graph(30, 3, seed=1), 10_000, levels=3, seed=1)


def ours(frame: pd.DataFrame, algorithm: str, *, to_dict: bool = False, **options: Any) -> float:
    """The best time of a run, which must not be partial."""
    times: list[float] = []
    while sum(times) < SECONDS:
        start = perf_counter()
        result = lwfcore.learn(frame, algorithm=algorithm, **options)
        if to_dict:
            result.to_dict()
        times.append(perf_counter() - start)
        if result.partial:
            sys.exit(f"{algorithm} on {frame.shape[1]} variables came out partial.")
    return min(times)


def theirs(frame: pd.DataFrame, test: str) -> float:
    """The best time of causal-learn's stable skeleton. Prints how far that skeleton is from SPC's."""
    from causallearn.utils.cit import CIT
    from causallearn.utils.PCUtils.SkeletonDiscovery import skeleton_discovery

    data = (frame.apply(lambda column: column.factorize()[0]) if test == "gsq" else frame).to_numpy()
    times: list[float] = []
    while sum(times) < 2 * SECONDS:
        start = perf_counter()
        found = skeleton_discovery(data, 0.05, CIT(data, test), stable=True, show_progress=False)
        times.append(perf_counter() - start)
    edges = {tuple(sorted(frame.columns[ends])) for ends in np.argwhere(found.G.graph)}
    differing = edges ^ lwfcore.learn(frame, algorithm="spc").pattern.pairs
    print(f"  (causal-learn finds {len(edges)} edges; SPC differs from it on {len(differing)} pairs)")
    return min(times)


def peak_megabytes() -> float:
    """The most memory that a process holds while it makes the data at p = 1,000 and runs SPC, OPC and stable MPC."""
    for algorithm in ("spc", "opc", "stable-mpc"):
        lwfcore.learn(gaussian(1000), algorithm=algorithm).to_dict()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)


def shown(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"


def ratio(what: str, slow: float, fast: float, *, least: float = 0, most: float = np.inf) -> bool:
    """Print a ratio of two times beside its target, if it has one, and say whether it meets it."""
    met, target = least <= slow / fast <= most, f"at least {least:,}" if least else f"at most {most}"
    times = f"{shown(slow)} / {shown(fast)}"
    verdict = f"  ({target}x: {'met' if met else 'MISSED'})" if least or most < np.inf else ""
    print(f"{what:<42}{times:>22} = {slow / fast:>8,.1f}x{verdict}")
    return met


def targets(quick: bool) -> list[bool]:
    spc = {p: ours(gaussian(p), "spc") for p in (50, 300, 1000)}
    mpc = {p: ours(gaussian(p), "stable-mpc") for p in (50, 300)}
    met, levels = [], categorical()
    for p, least in {50: 150}.items() if quick else {50: 150, 300: 3000}.items():
        rival = theirs(gaussian(p), "fisherz")
        met.append(ratio(f"causal-learn / SPC, p = {p}", rival, spc[p], least=least))
        ratio(f"causal-learn / stable MPC, p = {p}", rival, mpc[p])
    rival = theirs(levels, "gsq")
    met.append(ratio("causal-learn / SPC, G² on 10,000 x 30", rival, ours(levels, "spc"), least=5))
    ratio("causal-learn / stable MPC, the same", rival, ours(levels, "stable-mpc"))
    return [
        *met,
        ratio("OPC / SPC, p = 300", ours(gaussian(300), "opc"), spc[300], most=3),
        ratio("stable MPC / SPC, p = 300", mpc[300], spc[300], most=30),
        ratio("SPC, p = 1,000 / p = 300", spc[1000], spc[300], most=20),
    ]


def other_times() -> None:
    print(f"\n{'p':>6}{'n':>6}  {'algorithm':<12}{'one thread':>12}{'two threads':>13}{'default, with to_dict':>23}")
    for p, n in ROWS.items():
        for algorithm in ("spc", "opc", "stable-mpc", "lcd") if p <= 1000 else ("spc", "opc"):
            one, two = (shown(ours(gaussian(p), algorithm, threads=threads)) for threads in (1, 2))
            whole = shown(ours(gaussian(p), algorithm, to_dict=True))
            print(f"{p:>6,}{n:>6,}  {algorithm:<12}{one:>12}{two:>13}{whole:>23}", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="skip causal-learn at p = 300")
    quick = parser.parse_args().quick
    with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
        peak = fresh.submit(peak_megabytes).result()
    print(f"Peak memory at p = 1,000: {peak:.0f} MB (under 1 GB: {'met' if peak < 1024 else 'MISSED'})")
    met = targets(quick)
    other_times()
    return 0 if peak < 1024 and all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
