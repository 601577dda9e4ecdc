"""A census of 100 orderings beside the same runs made one by one: `python -m benchmarks.census`."""

import time
from collections.abc import Callable

from lwfcore import learn, random_chain_graph, sample_gaussian
from lwfcore.analysis.order import census
from lwfcore.learning import as_test

ALGORITHMS = ("opc", "spc")


def best_of_three(work: Callable[[], object]) -> float:
    """Seconds."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def compare(strength: str, seed: int) -> None:
    """The separate runs get a ready-made test, so they too compute the correlation matrix only once."""
    test = as_test(sample_gaussian(random_chain_graph(50, 3, seed=seed), 200, strength, seed=seed))
    found = census(test, ALGORITHMS, orderings=100)

    def separately() -> object:
        return {name: tuple(learn(test, algorithm=name, order=o).pattern for o in found.orders) for name in ALGORITHMS}

    if separately() != found.patterns:
        raise SystemExit("The census and the separate runs disagree.")
    together, apart = best_of_three(lambda: census(test, ALGORITHMS, orderings=100)), best_of_three(separately)
    print(f"{strength:6} graph {seed}: census {together:.2f} s, separately {apart:.2f} s, ratio {together / apart:.2f}")


if __name__ == "__main__":
    print("p = 50, N = 3, n = 200, OPC and SPC under 100 orderings. The target ratio is 0.5 or less.")
    for preset in ("paper", "strong"):
        for graph_seed in range(3):
            compare(preset, graph_seed)
