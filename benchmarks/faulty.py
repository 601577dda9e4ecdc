"""Simulated tables with a known graph, clean or with one of the faults that real tables have."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from lwfcore import ChainGraph

ROWS = {"clean": 2000, "clean, few rows": 500, "wild rows": 2000, "serial rows": 500}
ROWS |= {"measurement error": 5000, "hidden causes": 5000}
NODES, DEGREE, HIDDEN = 15, 3, 5


def faulty_table(fault: str, seed: int) -> tuple[ChainGraph, pd.DataFrame]:
    """A random DAG with coefficients of 0.3 to 0.8, of either sign, and a sample.

    Wild rows are 1% of noise with SD 10. Serial rows have AR(1) errors with 0.8. Measurement error leaves a reliability
    of 0.8. Each of five hidden causes acts on two nodes.
    """
    rng, n = np.random.default_rng(seed), ROWS[fault]
    sizes = rng.uniform(0.3, 0.8, (NODES, NODES)) * rng.choice([-1, 1], (NODES, NODES))
    slopes = np.triu(sizes * (rng.random((NODES, NODES)) < DEGREE / (NODES - 1)), 1)
    errors = rng.normal(size=(n, NODES))
    if fault == "serial rows":
        errors = lfilter([0.6], [1, -0.8], errors, axis=0)
    for _ in range(HIDDEN if fault == "hidden causes" else 0):
        errors[:, rng.choice(NODES, 2, replace=False)] += rng.normal(size=(n, 1)) * rng.uniform(0.3, 0.8, 2)
    values = errors @ np.linalg.inv(np.eye(NODES) - slopes)
    if fault == "wild rows":
        values[rng.choice(n, n // 100, replace=False)] = rng.normal(0, 10, (n // 100, NODES))
    if fault == "measurement error":
        values += rng.normal(size=values.shape) * values.std(axis=0) / 2
    names = [f"x{each}" for each in rng.permutation(NODES)]
    return ChainGraph(names, [(names[u], names[v]) for u, v in np.argwhere(slopes)]), pd.DataFrame(
        values, columns=names
    )
