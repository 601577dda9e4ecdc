"""The figures of docs/tests.md on whole runs: `python -m benchmarks.tables [auto] [gaps] [curves] [wide]`.

The seeds start at 10,000; the rules were tuned on seeds below 200.
"""

import sys
from dataclasses import replace

import numpy as np
import pandas as pd

import lwfcore
from lwfcore.data import screen
from lwfcore.graph.scores import differing_pairs
from lwfcore.independence import choose_test

SEEDS = range(10_000, 10_100)


def clean(kind: str, seed: int) -> tuple[lwfcore.ChainGraph, pd.DataFrame]:
    """5 to 15 columns and 100 to 3,000 rows."""
    rng = np.random.default_rng(seed)
    p, n = int(rng.integers(5, 16)), int(rng.choice([100, 200, 500, 1000, 3000]))
    truth = lwfcore.random_chain_graph(p, 2.5, seed=seed)
    if kind == "categories":
        return truth, lwfcore.sample_discrete(truth, n, levels=int(rng.integers(2, 6)), seed=seed)
    frame = lwfcore.sample_gaussian(truth, n, seed=seed).apply(lambda column: column / column.std())
    if kind == "counts":
        frame = frame.apply(lambda column: rng.poisson(np.exp(rng.uniform(-0.5, 2) + column)))
    if kind == "items":
        frame = frame.apply(lambda column: np.digitize(column + rng.normal() / 2, [-1.3, -0.5, 0.5, 1.3]))
    return truth, frame


def found(runs: list[tuple[lwfcore.ChainGraph, lwfcore.Result]]) -> str:
    """Recall and precision of the edges, over all runs."""
    hits, true, shown = np.sum([[*map(len, (t.pairs & r.pattern.pairs, t.pairs, r.pattern.pairs))] for t, r in runs], 0)
    return f"recall {hits / true:.2f}, precision {hits / shown:.2f}"


def auto() -> None:
    """Warnings on clean tables, and `auto` beside the plain test on the tables where it takes another."""
    for kind, plain in {
        "Gaussian": "fisher-z",
        "counts": "fisher-z",
        "items": "g-square",
        "categories": "g-square",
    }.items():
        runs = [(truth, frame, lwfcore.learn(frame)) for truth, frame in (clean(kind, seed) for seed in SEEDS)]
        print(kind, "warnings:", [getattr(note, "kind", "") for *_, result in runs for note in result.warnings])
        if other := [run for run in runs if run[2].test.name != plain]:
            before = found([(truth, lwfcore.learn(frame, test=plain)) for truth, frame, _ in other])
            print(f"  {len(other)} tables: auto {found([(t, r) for t, _, r in other])}; {plain} {before}")


def gaps() -> None:
    """Mean SHD with 15 columns and 400 rows, where each cell is missing with one chance, or more in some rows."""
    for lost, at_random in ((0.3, False), (0.55, False), (0.8, False), (0.55, True)):
        errors = []
        for seed in SEEDS[:30]:
            truth = lwfcore.random_chain_graph(15, 2.5, seed=seed)
            frame = lwfcore.sample_gaussian(truth, 400, seed=seed)
            chance = np.full(frame.shape, 1 - (1 - lost) ** (1 / 15))
            if at_random:  # only where the first two columns, which are complete, have a high sum
                total = (frame / frame.std()).iloc[:, :2].sum(axis=1).to_numpy()
                chance = 0.3 * np.outer(total > np.quantile(total, 1 - lost), np.arange(15) > 1)
            holed = frame.mask(np.random.default_rng([seed, 1]).random(frame.shape) < chance)
            kept = screen(holed, missing="test-wise")
            tables = screen(holed), kept, replace(kept, screening={"missing": "em"}), screen(frame)
            runs = [lwfcore.learn(choose_test(t), algorithm=a) for a in ("stable-mpc", "block-search") for t in tables]
            errors.append([len(differing_pairs(run.pattern, lwfcore.graph.pattern(truth))) for run in runs])
        print(lost, at_random, "drop-rows, test-wise, em, no gaps:", np.mean(errors, 0).round(1).reshape(2, 4).tolist())


def curves() -> None:
    """Ten columns and 500 rows, each a sum of lines, U shapes and waves in up to two earlier ones, with noise."""
    runs: dict[str, list[tuple[lwfcore.ChainGraph, lwfcore.Result]]] = {"auto": [], "nonlinear": []}
    for seed in SEEDS[:30]:
        rng, arrows = np.random.default_rng(seed), []
        frame = pd.DataFrame(rng.normal(size=(500, 10)), columns=list("abcdefghij"))
        for place, name in enumerate(frame):
            for parent in rng.choice(frame.columns[:place], min(place, int(rng.integers(1, 3))), replace=False):
                x = (frame[parent] - frame[parent].mean()) / frame[parent].std()
                frame[name] += (0.6 * x, abs(x), np.sin(2 * x))[rng.integers(3)]
                arrows.append((parent, name))
        for test, results in runs.items():
            results.append((lwfcore.ChainGraph(arrows=arrows), lwfcore.learn(frame, test=test)))
    for test, results in runs.items():
        print(test, found(results), "warned:", sum(bool(result.warnings) for _, result in results))


def wide() -> None:
    """The number of false edges that is foretold, and that found in five other tables of noise."""
    for n, p in ((20, 100), (50, 300), (100, 400)):
        for algorithm in ("spc", "opc", "lcd"):
            noise = (np.random.default_rng(seed).normal(size=(n, p)) for seed in SEEDS[:5])
            results = [lwfcore.learn(table, algorithm=algorithm) for table in noise]
            print(n, p, algorithm, results[0].checks[-1].split()[11], [len(each.pattern.pairs) for each in results])


if __name__ == "__main__":
    for part in (auto, gaps, curves, wide):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
