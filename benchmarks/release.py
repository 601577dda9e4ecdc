"""The speed of this checkout beside that of a git revision: `python -m benchmarks.release [REVISION]`.

Each side has a process of its own, with one BLAS thread. They take turns at each case, so both meet the same load, and
the figure is the median ratio of two runs that followed one another. Every round starts new processes. It takes about
three minutes, and exits with 1 if this checkout is over 10% slower at any case.
"""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

ROOT = Path(__file__).resolve().parents[1]
MOST_RATIO = 1.10
ROUNDS = 5
SECONDS_A_CASE = 1.5
"""In one round, for both sides together."""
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


def serve(tree: str, work: Callable[[str], Callable[[], object]]) -> None:
    """For each case on standard input, print the seconds that one run of it takes."""
    import lwfcore

    if not Path(lwfcore.__file__).is_relative_to(tree):
        sys.exit(f"lwfcore was imported from {lwfcore.__file__}, not from {tree}.")
    for line in sys.stdin:
        run = work(json.loads(line))
        start = perf_counter()
        run()
        print(perf_counter() - start, flush=True)


def start_side(tree: Path, module: str) -> subprocess.Popen[str]:
    """A process that takes lwfcore from the tree, and the module's `work` from this checkout."""
    code = f"from benchmarks.release import serve; from {module} import work; serve({str(tree)!r}, work)"
    command = [sys.executable, "-P", "-c", code]
    environment = os.environ | {"PYTHONPATH": f"{tree}{os.pathsep}{ROOT}", "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def timed(side: subprocess.Popen[str], case: str) -> float:
    assert side.stdin is not None and side.stdout is not None
    print(json.dumps(case), file=side.stdin, flush=True)
    return float(side.stdout.readline() or sys.exit(f"The run of {case} failed."))


def compare(
    trees: tuple[Path, Path], module: str, cases: Sequence[str], rounds: int = ROUNDS
) -> dict[str, list[tuple[float, float]]]:
    """For each case, pairs of times: one on each tree."""
    pairs: dict[str, list[tuple[float, float]]] = {case: [] for case in cases}
    for _ in range(rounds):
        with ExitStack() as stack:
            sides = [stack.enter_context(start_side(tree, module)) for tree in trees]
            for case, times in pairs.items():
                end = perf_counter() + SECONDS_A_CASE
                while perf_counter() < end:
                    seconds = {turn: timed(sides[turn], case) for turn in ((0, 1), (1, 0))[len(times) % 2]}
                    times.append((seconds[0], seconds[1]))
    return pairs


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("revision", nargs="?", default="d96e83f", help="default: d96e83f, the first release")
    return parser


@contextmanager
def beside(revision: str) -> Iterator[tuple[Path, Path]]:
    """This checkout, and a temporary copy of the revision."""
    archive = subprocess.run(["git", "archive", revision, "lwfcore", "assets"], cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode:
        sys.exit(2)
    with TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        yield ROOT, Path(folder).resolve()


def report(pairs: dict[str, list[tuple[float, float]]], revision: str) -> int:
    """Print the times, and return 1 if this checkout is too slow at any case."""
    print(f"{'case':<18}{'this checkout':>14}{revision:>14}{'ratio':>8}")
    ratios = {case: median(new / old for new, old in times) for case, times in pairs.items()}
    for case, ratio in ratios.items():
        new, old = (1000 * median(side) for side in zip(*pairs[case], strict=True))
        verdict = f"  OVER {MOST_RATIO:.2f}" if ratio > MOST_RATIO else ""
        print(f"{case:<18}{new:>11.1f} ms{old:>11.1f} ms{ratio:>8.2f}{verdict}")
    return int(max(ratios.values()) > MOST_RATIO)


def main() -> int:
    revision = parser_for(__doc__).parse_args().revision
    with beside(revision) as trees:
        pairs = compare(trees, "benchmarks.release", CASES)
    return report({case.replace(" ", ", p="): times for case, times in pairs.items()}, revision)


if __name__ == "__main__":
    sys.exit(main())
