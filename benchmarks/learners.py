"""Every kind of learner on the same samples, and CKES with the oracle: `python -m benchmarks.learners`."""

from statistics import fmean
from time import process_time

from lwfcore import ALGORITHMS, Oracle, learn, random_chain_graph, sample_gaussian
from lwfcore.analysis.order.orderings import random_orders
from lwfcore.classroom.comparing import showing
from lwfcore.graph import c_separated, pattern
from lwfcore.learning import Settings, as_test, learn_with

LEARNERS = ("opc", "stable-mpc", "ic", "lcd", "mblwf", "mblwf-gs", "mblwf-iamb", "ckes", "asp", "block-search")
FIRST_SEED = 10_000
"""Nothing was tuned on the seeds from here on."""
ROWS, DEGREE, ORDERINGS = 1000, 2.5, 10


def compare(p: int, graphs: int) -> None:
    """Means over the graphs. The time is that of one run."""
    truths = [random_chain_graph(p, DEGREE, seed=FIRST_SEED + seed) for seed in range(graphs)]
    tests = [as_test(sample_gaussian(truth, ROWS, seed=FIRST_SEED + seed)) for seed, truth in enumerate(truths)]
    orders = random_orders(truths[0].nodes, ORDERINGS, FIRST_SEED)
    print(f"p = {p}, {graphs} graphs     tests    SHD  answers  partial  CPU seconds")
    for name in (name for name in LEARNERS if not ALGORITHMS[name].refusal(p)):
        found = [showing(test, truth, Settings(name), orders) for test, truth in zip(tests, truths, strict=True)]
        start = process_time()
        for test in tests[:10]:
            learn_with(test, Settings(name))
        seconds = (process_time() - start) / len(tests[:10])
        asked, errors, answers = (fmean(getattr(x, key) for x in found) for key in ("tests", "errors", "answers"))
        partial = sum(each.partial for each in found)
        print(f"{name:<18}{asked:9,.0f}{errors:7.1f}{answers:9.1f}{partial:9}{seconds:13.3f}", flush=True)


def ckes_with_the_oracle(p: int, graphs: int) -> None:
    """It states no false independence if each node is separated by its boundary from the nodes that don't follow it."""
    true = sound = 0
    for seed in range(FIRST_SEED, FIRST_SEED + graphs):
        truth = random_chain_graph(p, DEGREE, seed=seed)
        result = learn(Oracle(truth), algorithm="ckes", order=random_orders(truth.nodes, 1, seed)[0])
        graph, earlier, holds = result.nearest.graph, set[str](), []
        for component in graph.chain:
            earlier.update(component)
            for y in component:
                boundary = graph.parents[y] | graph.neighbours[y]
                holds += [c_separated(truth, y, x, boundary) for x in earlier - boundary - {y}]
        true, sound = true + (result.pattern == pattern(truth)), sound + all(holds)
    print(f"CKES with the oracle, p = {p}: of {graphs}, {true} true patterns, {sound} with no false independence")


def asp_proofs(p: int, budget: float, graphs: int) -> None:
    """How often the solver proves its graph the best within a budget."""
    seeds = range(FIRST_SEED, FIRST_SEED + graphs)
    frames = (sample_gaussian(random_chain_graph(p, DEGREE, seed=seed), ROWS, seed=seed) for seed in seeds)
    proved = sum(not learn(frame, algorithm="asp", budget=budget).partial for frame in frames)
    print(f"ASP, p = {p}, budget {budget:g}: {proved} of {graphs} proved the best", flush=True)


if __name__ == "__main__":
    for size in (5, 10, 20):
        ckes_with_the_oracle(size, 200)
    compare(6, 30)
    compare(20, 30)
    asp_proofs(6, 5, 30)
    asp_proofs(7, 20, 10)
