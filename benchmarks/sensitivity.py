"""How often held arrows are right, and what the checks cost: `python -m benchmarks.sensitivity PART [FOLDER]`.

- `simulated`: on tables with a known graph, clean and with faults. The checks were chosen on seeds below 100.
- `tiers FOLDER`: on real tables. The folder has CSV files, and a tiers.json with each one's variables in time order.
  The checks were chosen mainly on the first, third, fifth and so on by name, so the halves are reported apart.
- `speed`: beside one search, at p = 50.

"Before" is the older rule, `support(u, v).weak`, which on real tables runs as it did in the release that used it.
It exits with 1 if a bound is missed.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np
import pandas as pd

import lwfcore
from benchmarks.block_search import CASES, FIRST_SEED, draw
from benchmarks.faulty import ROWS, faulty_table
from benchmarks.release import ROOT, beside
from lwfcore.analysis.parallel import parallel_map
from lwfcore.graph import Pair

SEEDS = range(40_000, 40_040)
LEAST_RIGHT = 0.85
LEAST_KEPT_CLEAN, LEAST_KEPT_REAL = 0.7, 0.5
UNBOUNDED = ("measurement error", "hidden causes")
RELEASE = "ee5fd7a"
MOST_TIMES, MOST_MEGABYTES = 5, 1024


Judge = Callable[[Pair], bool | None]
"""Whether an arrow is right, or None if that can't be told."""


def not_weak(result: Any, is_right: Judge) -> set[Pair]:
    return {ends for ends in result.largest.arrows if is_right(ends) is not None and not result.support(*ends).weak}


def counted(rules: Mapping[str, Collection[Pair]], is_right: Judge) -> dict[str, int]:
    return {
        f"{rule} {side}": sum(is_right(ends) is wanted for ends in arrows)
        for rule, arrows in rules.items()
        for side, wanted in (("right", True), ("wrong", False))
    }


def arrows_by_rule(result: Any) -> dict[str, Collection[Pair]]:
    held, other = lwfcore.sensitivity(result).firm_arrows, lwfcore.learn(result.test)
    rules = {"all": result.largest.arrows, "held": held, "open": result.largest.arrows - held}
    return rules | {"MPC all": other.pattern.arrows, "MPC held": lwfcore.sensitivity(other).firm_arrows}


def row(name: str, counts: "pd.Series[int]") -> float:
    """Print the counts, and return the share of held arrows that are right."""
    cells, shares = [], {}
    for rule in ("all", "before", "held", "open", "MPC all", "MPC held"):
        right, wrong = counts[f"{rule} right"], counts[f"{rule} wrong"]
        shares[rule] = right / max(right + wrong, 1)
        cells.append(f"{rule} {right:>3}:{wrong:<4}{shares[rule]:>4.0%}")
    print(f"{name:<20}", *cells, sep=" | ", flush=True)
    return shares["held"]


def _simulated(job: tuple[str, int]) -> dict[str, int]:
    truth, frame = faulty_table(*job)
    result, is_right = lwfcore.learn(frame, algorithm="block-search"), truth.arrows.__contains__
    rules, before = arrows_by_rule(result), not_weak(result, is_right)
    return counted(rules | {"before": before, "kept": before.intersection(rules["held"])}, is_right)


def simulated() -> bool:
    met = True
    for fault in ROWS:
        counts = pd.DataFrame(parallel_map(_simulated, [(fault, seed) for seed in SEEDS])).sum()
        met &= row(fault, counts) >= LEAST_RIGHT or fault in UNBOUNDED
        if fault.startswith("clean"):
            print(f"  {(kept := counts['kept right'] / counts['before right']):.0%} of the true ones from before stay")
            met &= kept >= LEAST_KEPT_CLEAN
    return met


def _judges(folder: Path) -> dict[Path, Judge]:
    """For each table, by name: whether an arrow points forwards in time."""

    def judge(tier: dict[str, int], ends: Pair) -> bool | None:
        tail, head = map(tier.get, ends)
        return None if tail is None or head is None or tail == head else tail < head

    known = json.loads((folder / "tiers.json").read_text(encoding="utf-8"))
    places = {name: {v: tier for tier, each in enumerate(known[name]) for v in each} for name in sorted(known)}
    return {folder / f"{name}.csv": partial(judge, tier) for name, tier in places.items()}


def _real(job: tuple[Path, Judge]) -> dict[str, int]:
    return counted(arrows_by_rule(lwfcore.learn(lwfcore.load(job[0]), algorithm="block-search")), job[1])


def print_before(folder: str) -> None:
    """For a process that has the release's lwfcore."""
    for path, judge in _judges(Path(folder)).items():
        result = lwfcore.learn(lwfcore.load(path), algorithm="block-search")
        print(json.dumps(counted({"before": not_weak(result, judge)}, judge)))


def _before(folder: Path) -> list[dict[str, int]]:
    code = f"from benchmarks.sensitivity import print_before; print_before({str(folder.resolve())!r})"
    with beside(RELEASE) as (_, release):
        environment = os.environ | {"PYTHONPATH": f"{release}{os.pathsep}{ROOT}"}
        printed = subprocess.check_output([sys.executable, "-P", "-c", code], env=environment, text=True)
    return list(map(json.loads, printed.splitlines()))


def tiers(folder: Path) -> bool:
    judges = _judges(folder)
    names, counts = [path.stem for path in judges], parallel_map(_real, list(judges.items()))
    table = pd.DataFrame([now | then for now, then in zip(counts, _before(folder), strict=True)], index=names)
    for name in names:
        row(name, table.loc[name])
    met = True
    for title, part in {"FIRST HALF": table[::2], "SECOND HALF": table[1::2], "ALL": table}.items():
        share, kept = row(title, part.sum()), part["held right"].sum() / part["before right"].sum()
        low, high = _interval(part)
        print(f"  95% interval over tables {low:.0%} to {high:.0%}; {kept:.0%} as many forward arrows as before")
        met &= share >= LEAST_RIGHT and kept >= LEAST_KEPT_REAL
    return met


def _interval(table: pd.DataFrame) -> Iterable[float]:
    """By drawing whole tables again, since the arrows of one table stand and fall together."""
    counts = table[["held right", "held wrong"]].to_numpy()
    sums = counts[np.random.default_rng(0).integers(len(counts), size=(10_000, len(counts)))].sum(axis=1)
    return np.quantile(sums[:, 0] / np.maximum(sums.sum(axis=1), 1), [0.025, 0.975])


def speed() -> bool:
    met = True
    for case in (case for case in CASES if case.p == 50):
        search = checks = 0.0
        for seed in range(FIRST_SEED, FIRST_SEED + 4):
            frame, start = draw(case, seed)[1], process_time()
            result = lwfcore.learn(frame, algorithm="block-search")
            middle, found = process_time(), lwfcore.sensitivity(result)
            search, checks = search + middle - start, checks + process_time() - middle
            met &= not found.partial
        met &= checks <= MOST_TIMES * search
        name = ", ".join(str(each or "uniform") for each in case[:5])
        print(f"{name:<32}checks {checks / 4:5.2f} s / search {search / 4:5.2f} s = {checks / search:.1f}", flush=True)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))
    print(f"Peak memory: {peak:.0f} MB")
    return met and peak < MOST_MEGABYTES


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=["simulated", "tiers", "speed"])
    parser.add_argument("folder", nargs="?", type=Path)
    given = parser.parse_args()
    if given.part == "tiers" and given.folder is None:
        parser.error("tiers needs the folder of the tables")
    met = tiers(given.folder) if given.part == "tiers" else {"simulated": simulated, "speed": speed}[given.part]()
    sys.exit(int(not met))
