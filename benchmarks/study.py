"""The simulation study against reference figures, and the time that the paper's largest setting takes.

Run it with `python -m benchmarks.study`. It exits with 1 if a figure is more than three standard errors worse.
"""

import argparse
from collections import deque
from dataclasses import replace
from time import perf_counter

import pandas as pd

from lwfcore.analysis.study import PRESETS, Design, Row, Study, conclusions, run_study

GRAPHS = 100
MOST_ERRORS = 3
COLUMNS = [
    *((algorithm, "paper", measure) for algorithm in ("opc", "spc") for measure in ("TPR", "TDR", "SHD")),
    ("spc", "matched", "SHD"),
    *(("lcd", "paper", measure) for measure in ("TPR", "TDR", "SHD")),
]
REFERENCE = {
    (200, 0.05): (0.71, 0.87, 41.7, 0.70, 0.89, 40.9, 37.1, 0.75, 0.91, 47.9),
    (200, 0.005): (0.63, 0.91, 41.5, 0.63, 0.92, 41.8, 39.6, 0.65, 0.94, 54.9),
    (2000, 0.05): (0.84, 0.88, 31.2, 0.84, 0.90, 30.4, 25.7, 0.89, 0.91, 26.6),
    (2000, 0.005): (0.82, 0.91, 25.9, 0.81, 0.93, 25.4, 23.1, 0.88, 0.96, 19.5),
}
"""For each n and alpha, means over other graphs at p = 50, N = 3. LCD's are from R's lcd 0.7-3, with full order."""


def finish(design: Design, workers: int | None) -> tuple[Study, float]:
    """A whole study, and its seconds on the clock, with the start of the workers."""
    start = perf_counter()
    return deque(run_study(design, workers=workers), maxlen=1)[0], perf_counter() - start


def compare(workers: int | None) -> pd.DataFrame:
    """Each mean beside its reference, and by how many of its own standard errors it is worse."""
    design = replace(
        PRESETS["p50-n3"], repetitions=GRAPHS, complex_rules=("paper", "matched"), independence_graph="full-order"
    )
    summary = finish(design, workers)[0].summary().set_index(["n", "alpha", "algorithm", "complex_rule"])
    rows = []
    for (n, alpha), figures in REFERENCE.items():
        for (algorithm, rule, measure), reference in zip(COLUMNS, figures, strict=True):
            mean, error = summary.loc[(n, alpha, algorithm, rule), [measure, f"{measure}_se"]]
            worse = (mean - reference if measure == "SHD" else reference - mean) / error
            flag = "WORSE" if worse > MOST_ERRORS else ""
            rows.append((n, alpha, algorithm, rule, measure, reference, mean, error, worse, flag))
    names = ["n", "alpha", "algorithm", "rule", "measure", "reference", "mean", "se", "worse by (se)", "flag"]
    return pd.DataFrame(rows, columns=names)


def time_preset(workers: int | None) -> None:
    """Time the p = 300, N = 3 preset, and set the paper's conclusions beside it."""
    preset, rows = PRESETS["p300-n3"], list[Row]()
    for algorithms in (("opc", "spc"), ("lcd",)):
        study, seconds = finish(replace(preset, algorithms=algorithms), workers)
        partial = sum(row.partial for row in study.rows)
        print(f"p300-n3, {' + '.join(algorithms)}: {study.done} runs ({partial} partial) in {seconds:.1f} s")
        rows += study.rows
    for conclusion in conclusions(Study(preset, tuple(rows))):
        if conclusion.verdict != "not measured":
            print(f"\n{conclusion.claim} [{conclusion.verdict}]\n  {conclusion.measured}")


def main() -> int:
    """Print both parts."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workers", type=int, help="how many processes; by default one for each core")
    workers = parser.parse_args().workers
    table = compare(workers)
    worse = int((table["flag"] != "").sum())
    print(table.round(3).to_string(index=False))
    print(f"\n{worse} of {len(table)} figures are more than {MOST_ERRORS} standard errors worse.\n", flush=True)
    time_preset(workers)
    return int(worse > 0)


if __name__ == "__main__":
    raise SystemExit(main())
