"""The speed of this checkout beside that of a git revision: `python -m benchmarks.release [REVISION]`.

Each side has a process of its own, with one BLAS thread. They take turns at each case, so both meet the same load, and
the best time of each counts. Every round starts new processes, and after the first two rounds a case is run again only
while its two times are over 10% apart, either way. It takes under three minutes, and exits with 1 if this checkout
stays over 10% slower at any case.
"""

import argparse
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache, partial
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

ROOT = Path(__file__).resolve().parents[1]
MOST_RATIO = 1.10
FULL_ROUNDS = 2
SECONDS_A_CASE = 1.5
"""In one round, for both sides together."""
DEADLINE = 150
"""No case is run again after this many seconds."""
CASES = [*(f"{name} {p}" for p in (50, 300, 1000) for name in ("spc", "opc", "stable-mpc", "lcd")), "G²", "census"]


@cache
def work(case: str) -> Callable[[], object]:
    """A case with its data made, in the terms of the first release so that any revision can run it."""
    import lwfcore
    from benchmarks.speed import categorical, gaussian
    from lwfcore.analysis.order import census
    from lwfcore.learning import as_test

    if case == "census":
        test = as_test(lwfcore.sample_gaussian(lwfcore.random_chain_graph(50, 3, seed=0), 200, "paper", seed=0))
        return partial(census, test, ("opc", "spc"), orderings=100)
    algorithm, _, p = case.partition(" ")
    frame, algorithm = (gaussian(int(p)), algorithm) if p else (categorical(), "spc")

    def learn() -> object:
        result = lwfcore.learn(frame, algorithm=algorithm)
        if result.partial:
            sys.exit(f"{case} came out partial.")
        return result.pattern

    return learn


def serve(tree: str) -> None:
    """For each case number on standard input, print the seconds that one run of it takes."""
    import lwfcore

    if not Path(lwfcore.__file__).is_relative_to(tree):
        sys.exit(f"lwfcore was imported from {lwfcore.__file__}, not from {tree}.")
    for line in sys.stdin:
        run = work(CASES[int(line)])
        start = perf_counter()
        run()
        print(perf_counter() - start, flush=True)


def start_side(tree: Path) -> subprocess.Popen[str]:
    """A process that takes lwfcore from the tree, and the cases from this checkout."""
    command = [sys.executable, "-P", "-c", f"from benchmarks.release import serve; serve({str(tree)!r})"]
    environment = os.environ | {"PYTHONPATH": f"{tree}{os.pathsep}{ROOT}", "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def timed(side: subprocess.Popen[str], case: str) -> float:
    assert side.stdin is not None and side.stdout is not None
    print(CASES.index(case), file=side.stdin, flush=True)
    return float(side.stdout.readline() or sys.exit(f"The run of {case} failed."))


def compare(trees: tuple[Path, Path]) -> dict[str, list[float]]:
    """For each case, the best time on each tree."""
    best = {case: [inf, inf] for case in CASES}
    deadline, rounds, cases = perf_counter() + DEADLINE, 0, CASES
    while cases and perf_counter() < deadline:
        with ExitStack() as stack:
            sides = [stack.enter_context(start_side(tree)) for tree in trees]
            for case in cases:
                if rounds and perf_counter() > deadline:
                    break
                turns, spent = [rounds % 2, 1 - rounds % 2], 0.0
                while spent < SECONDS_A_CASE:
                    for turn in turns:
                        spent += (seconds := timed(sides[turn], case))
                        best[case][turn] = min(best[case][turn], seconds)
                    turns.reverse()
        rounds += 1
        cases = [case for case, both in best.items() if rounds < FULL_ROUNDS or max(both) / min(both) > MOST_RATIO]
    return best


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision", nargs="?", default="d96e83f", help="default: d96e83f, the first release")
    revision = parser.parse_args().revision
    archive = subprocess.run(["git", "archive", revision, "lwfcore", "assets"], cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode:
        return 2
    with TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        best = compare((ROOT, Path(folder).resolve()))
    print(f"{'case':<18}{'this checkout':>14}{revision:>14}{'ratio':>8}")
    for case, (new, old) in best.items():
        verdict = f"  OVER {MOST_RATIO:.2f}" if new / old > MOST_RATIO else ""
        print(f"{case.replace(' ', ', p='):<18}{new * 1000:>11.1f} ms{old * 1000:>11.1f} ms{new / old:>8.2f}{verdict}")
    return int(any(new / old > MOST_RATIO for new, old in best.values()))


if __name__ == "__main__":
    sys.exit(main())
