"""How often the 95% intervals cover: `python -m benchmarks.intervals`.

An edge's target is the size that the same graph would get from the exact covariances. So on a learned graph an interval
is not blamed for a wrong edge, only for missing what it estimates.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean

import numpy as np
import pandas as pd

from lwfcore import ChainGraph, FisherZ, fit, learn, random_chain_graph, sensitivity
from lwfcore.graph import pair
from lwfcore.simulation import gaussian_model

FIRST_SEED, P, DEGREE, BLOCKS = 5000, 12, 3, 4
LEAST, MOST = 0.93, 0.97


def samples(strength: str, n: int, graphs: int) -> Iterator[tuple[ChainGraph, FisherZ, FisherZ]]:
    """Each graph, with a sample's correlations and the exact ones."""
    for seed in range(FIRST_SEED, FIRST_SEED + graphs):
        graph = random_chain_graph(P, DEGREE, BLOCKS, seed=seed)
        model = gaussian_model(graph, strength, seed=seed)
        rows = model.sample(n, np.random.default_rng([seed, n]))
        yield graph, FisherZ(rows.corr(), n, graph.nodes), FisherZ(model.covariance(), 10**6, graph.nodes)


def covered(graph: ChainGraph, sample: FisherZ, exact: FisherZ) -> dict[tuple[str, str], bool]:
    """Whether each edge's interval holds its target."""
    fitted, target = fit(graph, sample), fit(graph, exact)
    return {
        (u, v): fitted.interval(u, v).low <= target.effect(u, v).size <= fitted.interval(u, v).high
        for u, v in fitted.effects
    }


def on_true_graphs(strength: str, n: int, graphs: int) -> dict[str, list[bool]]:
    """For arrows and for lines."""
    hits = defaultdict(list)
    for graph, sample, exact in samples(strength, n, graphs):
        for ends, hit in covered(graph, sample, exact).items():
            hits["arrows" if ends in graph.arrows else "lines"].append(hit)
    return hits


def on_learned_graphs(algorithm: str, strength: str, n: int, graphs: int) -> dict[str, list[bool]]:
    """For all edges, and apart for those that held and those in doubt."""
    hits: dict[str, list[bool]] = {"all": [], "held": [], "in doubt": []}
    for _, sample, exact in samples(strength, n, graphs):
        result = learn(sample, algorithm=algorithm)
        held = sensitivity(result).firm_edges
        for ends, hit in covered(result.nearest.graph, sample, exact).items():
            hits["all"].append(hit)
            hits["held" if pair(*ends) in held else "in doubt"].append(hit)
    return hits


def with_labels(labels: int, shift: float, n: int, repeats: int) -> list[bool]:
    """For a number whose mean rises by `shift` with each of some equally common labels."""
    rng, graph = np.random.default_rng([FIRST_SEED, labels, n]), ChainGraph(arrows=[("x", "y")])
    between = shift**2 * (labels**2 - 1) / 12
    target, hits = np.sqrt(between / (1 + between)), []
    for _ in range(repeats):
        codes = rng.integers(labels, size=n)
        rows = pd.DataFrame(
            {"x": [f"label {chr(97 + code)}" for code in codes], "y": shift * codes + rng.normal(size=n)}
        )
        low, high = fit(graph, rows, columns={"x": "categorical"}, test="mixed").interval("x", "y")
        hits.append(bool(low <= target <= high))
    return hits


def shares(hits: dict[str, list[bool]]) -> str:
    """As one line."""
    return ", ".join(f"{name} {fmean(each):.1%} of {len(each):,}" for name, each in hits.items() if each)


if __name__ == "__main__":
    settings = [(strength, n) for strength in ("strong", "paper") for n in (100, 500)]
    is_calibrated = True
    for strength, n in settings:
        hits = on_true_graphs(strength, n, 400)
        is_calibrated &= all(LEAST <= fmean(each) <= MOST for each in hits.values())
        print(f"True graphs, {strength}, n = {n}: {shares(hits)}", flush=True)
    for labels in (2, 3, 6):
        by_shift = {f"shift {shift}": with_labels(labels, shift, 200, 2000) for shift in (0.15, 0.6)}
        print(f"A number by {labels} labels, n = 200: {shares(by_shift)}", flush=True)
    for algorithm in ("block-search", "stable-mpc"):
        for strength, n in settings:
            print(
                f"{algorithm}, {strength}, n = {n}: {shares(on_learned_graphs(algorithm, strength, n, 100))}",
                flush=True,
            )
    sys.exit(not is_calibrated)
