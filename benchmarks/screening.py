"""False alarms on clean simulated tables, and how the checks' cost grows with the rows.

Run it with `python -m benchmarks.screening [first seed]`. It exits with 1 if over 5% of the tables get a warning, if
one loses a row or a column, or if ten times the rows take more than about ten times as long.
"""

import sys
from collections import Counter
from collections.abc import Iterable
from time import process_time

import numpy as np
import pandas as pd

import lwfcore
from lwfcore.data import screen

KINDS = ("Gaussian", "skewed counts", "items", "categories", "mixed")
TABLES = 200
MOST_WARNED = 0.05
MOST_RATIO = 13
AGREEMENT = np.array(["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"])
COLOURS = np.array(["red", "green", "blue", "grey"])


def clean_table(kind: str, n: int, p: int, rng: np.random.Generator) -> pd.DataFrame:
    """Columns of one kind, or of all, that are made from a sparse linear Gaussian model."""
    latent = rng.normal(size=(p, n))
    for child in range(1, p):
        for parent in rng.choice(child, min(child, int(rng.integers(3))), replace=False):
            latent[child] += rng.choice([-1, 1]) * rng.uniform(0.3, 0.8) * latent[parent]
        latent[child] /= latent[child].std()
    kinds = rng.choice(KINDS[:4], p) if kind == "mixed" else [kind] * p
    return pd.DataFrame({f"v{j}": _column(kinds[j], latent[j], rng) for j in range(p)})


def _column(kind: str, z: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    if kind == "Gaussian":
        return (rng.uniform(-50, 200) + 10 ** rng.uniform(0, 2) * z).round(rng.integers(1, 4))
    if kind == "skewed counts":
        return rng.poisson(np.exp(rng.uniform(0, 3) + rng.uniform(0.5, 1.2) * z))
    levels = int(rng.choice([4, 5, 5, 7]) if kind == "items" else rng.integers(2, 5))
    codes = np.digitize(z, np.linspace(-1.6, 1.6, levels + 1)[1:-1] + rng.uniform(-0.4, 0.4))
    if kind == "categories":
        return np.asarray(rng.permutation(COLOURS)[codes])
    return AGREEMENT[codes] if levels == 5 and rng.random() < 0.5 else codes + 1


def false_alarms(seeds: Iterable[int], algorithm: str = "stable-mpc") -> tuple[dict[int, list[str]], list[int]]:
    """The kinds of warning for each seed that got any, and the seeds whose table lost a row or a column."""
    warned, cut = {}, []
    for seed in seeds:
        rng = np.random.default_rng(seed)
        n, p = int(rng.choice([60, 100, 200, 500, 1000, 3000])), int(rng.choice([3, 5, 8, 12, 20]))
        result = lwfcore.learn(clean_table(KINDS[seed % len(KINDS)], n, p, rng), algorithm=algorithm)
        if result.warnings:
            warned[seed] = [getattr(warning, "kind", "") for warning in result.warnings]
        if (result.n, len(result.test.names)) != (n, p):
            cut.append(seed)
    return warned, cut


def survey_table(n: int) -> pd.DataFrame:
    """A table that sets off the checks: codes, limits, ticks, durations, subjects, tickets and gaps."""
    rng = np.random.default_rng(0)
    level, seconds = rng.lognormal(size=n).round(2), rng.integers(600, 3600, n)
    return clean_table("mixed", n, 20, rng).assign(
        subject_id=np.arange(n) // 5,
        item=np.where(rng.random(n) < 0.03, 99, rng.integers(1, 6, n)),
        crp=np.where(level < 0.5, "<0.5", level.astype(str)),
        tea=np.where(rng.random(n) < 0.4, "Tea", ""),
        finish=[f"0:{each // 60}:{each % 60:02}" for each in seconds],
        ticket=[f"{'PC ' * (each % 4 == 0)}{each + 1000}" for each in rng.permutation(n).tolist()],
    )


def _seconds(frame: pd.DataFrame) -> float:
    times = []
    for _ in range(3):
        start = process_time()
        screen(frame)
        times.append(process_time() - start)
    return min(times)


def main() -> int:
    first = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000
    met = True
    for algorithm in ("stable-mpc", "block-search"):
        warned, cut = false_alarms(range(first, first + TABLES), algorithm)
        print(f"{algorithm}: {len(warned)} of {TABLES} clean tables got a warning; {len(cut)} lost a row or column")
        kinds = Counter((KINDS[seed % len(KINDS)], kind) for seed in warned for kind in warned[seed])
        for (table, kind), times in kinds.most_common():
            print(f"  {table}: {kind} x {times}")
        met &= len(warned) <= MOST_WARNED * TABLES and not cut
    ratios = []
    for name, make in {
        "clean, 20 columns": lambda n: clean_table("mixed", n, 20, np.random.default_rng(0)),
        "survey, 26 columns": survey_table,
    }.items():
        few, many = _seconds(make(30_000)), _seconds(make(300_000))
        ratios.append(many / few)
        print(f"{name}: {few:.2f} s for 30,000 rows and {many:.2f} s for 300,000, or {many / few:.1f} times as long")
    return int(not met or max(ratios) > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
