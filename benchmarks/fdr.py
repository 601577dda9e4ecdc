"""What `fdr=0.05` gains in false edges and costs in missed ones, with the default algorithm.

Run it with `python -m benchmarks.fdr`. It exits with 1 if over 5% of edges are false, or noise gives an edge a table.
"""

import numpy as np
import pandas as pd

from lwfcore import FisherZ, learn
from lwfcore.analysis.study import Design
from lwfcore.analysis.study.runs import draw
from lwfcore.graph import measures

Q, GRAPHS, TABLES, SEED = 0.05, 200, 20, 2009
SETTINGS = (("paper", 200), ("paper", 2000), ("strong", 300))


def sparse_graphs() -> pd.DataFrame:
    """The mean share of false edges, share of true edges missed, and SHD, at p = 50 and N = 2."""
    rows = []
    for strength, n in SETTINGS:
        for repetition in range(GRAPHS):
            truth, correlation = draw(Design(p=50, degree=2, strength=strength, seed=SEED), repetition, n)
            for fdr in (None, Q):
                found = learn(FisherZ(correlation, n, truth.nodes), fdr=fdr).pattern
                false = len(found.pairs - truth.pairs) / max(1, len(found.pairs))
                missed = len(truth.pairs - found.pairs) / len(truth.pairs)
                rows.append((strength, n, fdr or 0, false, missed, measures(found, truth).shd))
    runs = pd.DataFrame(rows, columns=["strength", "n", "fdr", "false", "missed", "SHD"])
    return runs.groupby(["strength", "n", "fdr"]).agg(["mean", "sem"])


def noise_edges(fdr: float | None) -> float:
    """The mean number of edges in 44 rows of 400 independent columns."""
    tables = np.random.default_rng(SEED).normal(size=(TABLES, 44, 400))
    return float(np.mean([len(learn(table, fdr=fdr).pattern.pairs) for table in tables]))


def main() -> int:
    """Print both parts."""
    means, left = sparse_graphs(), noise_edges(Q)
    print(means.round(4).to_string())
    print(f"\nEdges in noise: {noise_edges(None):g} without fdr, and {left:g} with it.")
    return int(means.xs(Q, level="fdr")["false", "mean"].max() > Q or left >= 1)


if __name__ == "__main__":
    raise SystemExit(main())
