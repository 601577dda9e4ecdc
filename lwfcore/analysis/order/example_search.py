"""A bounded search for a small simulated case whose answer depends on the ordering."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lwfcore.analysis.order.orderings import random_orders
from lwfcore.arguments import check_choice, check_whole
from lwfcore.classroom.editing import tidy
from lwfcore.classroom.exercises import lettered
from lwfcore.graph import differing_pairs
from lwfcore.learning import learn_all, learn_with
from lwfcore.scenario import MOST_SEED, Scenario
from lwfcore.simulation.graphs import generator, random_chain_graph

GOALS = {"skeleton": "OPC's skeleton depends on the ordering", "complexes": "SPC's complexes depend on the ordering"}
TRIES = 300
ORDERINGS = 12
FEWEST_ROWS = 25


@dataclass(frozen=True)
class Hunt:
    """How far a search for an example has come.

    Attributes:
        done: How many samples have been tried.
        total: The most that will be.
        found: The scenario, once one is found. Its two orderings disagree.
    """

    done: int
    total: int
    found: Scenario | None = None


def find_example(
    goal: str = "skeleton", *, base: Scenario | None = None, seed: int = 0, tries: int = TRIES, keep_n: bool = False
) -> Hunt:
    """Try seeded samples, each under a dozen orderings, until two orderings disagree as the goal asks.

    Args:
        goal: 'skeleton' for a case where OPC's skeleton varies, or 'complexes' for one where SPC's arrows do.
        base: A scenario whose graph and alpha are used. Without one, the graphs are random, with 6 nodes.
        seed: The seed from which the samples' seeds are drawn.
        tries: The most samples to try.
        keep_n: Whether every sample has the n of `base`. Otherwise that takes turns with 100, 50 and 25 rows, since
            tests err more on few.

    Returns:
        The search at its end. Its `found` is None if no sample showed a disagreement.

    Raises:
        SettingError: If the goal is unknown, or `tries` is not a whole number from 1 to a million.

    >>> found = find_example("complexes").found
    >>> found.algorithm, len(found.nodes)
    ('spc', 6)
    """
    return deque(find_example_steps(goal, base=base, seed=seed, tries=tries, keep_n=keep_n), maxlen=1)[0]


def find_example_steps(
    goal: str = "skeleton", *, base: Scenario | None = None, seed: int = 0, tries: int = TRIES, keep_n: bool = False
) -> Iterator[Hunt]:
    """`find_example`, yielding after each sample. Stop iterating to stop the work.

    Args:
        goal, base, seed, tries, keep_n: As for `find_example`.

    Yields:
        The search so far.

    Raises:
        SettingError: As `find_example` does.
    """
    check_choice("goal", goal, tuple(GOALS))
    check_whole("The number of tries", tries, 1, 1_000_000)
    for done, sample_seed in enumerate(generator(seed).integers(MOST_SEED // 1000, size=tries).tolist(), start=1):
        if base is None:
            graph = lettered(random_chain_graph(6, 2.8, 3, seed=sample_seed))
            scenario = Scenario.of(graph, dict.fromkeys(graph.nodes, (0, 0)), n=100, seed=sample_seed)
        else:
            n = base.n if keep_n else min(base.n, (base.n, 100, 50, FEWEST_ROWS)[(done - 1) % 4])
            scenario = replace(base, n=n, seed=sample_seed, source=base.source if base.simulated else "gaussian")
        found = _disagreement(scenario, goal) if base or _teachable(scenario) else None
        yield Hunt(done, tries, tidy(found) if found and not base else found)  # only a hit is worth laying out
        if found:
            return


def _teachable(scenario: Scenario) -> bool:
    """No node stands alone, and the skeleton is nearly right, so that one error stands out."""
    learned = learn_with(scenario.test(), scenario.settings("spc")).pattern
    return all(scenario.graph.adjacent.values()) and len(learned.pairs ^ scenario.graph.pairs) <= 2


def _disagreement(scenario: Scenario, goal: str) -> Scenario | None:
    algorithm = "opc" if goal == "skeleton" else "spc"
    orders = [scenario.nodes, *random_orders(scenario.nodes, ORDERINGS, scenario.seed)]
    first, *others = learn_all(scenario.test(), [algorithm], orders, scenario.settings(algorithm))[0]
    if goal == "skeleton":
        others = [other for other in others if other.pattern.pairs != first.pattern.pairs]
    else:
        others = [other for other in others if other.pattern != first.pattern]
    if not others:
        return None
    nearest = min(others, key=lambda other: len(differing_pairs(first.pattern, other.pattern)))
    return replace(
        scenario,
        title="A found example",
        orders=(first.order, nearest.order),
        algorithm=algorithm,
        compared=("opc", "spc") if goal == "skeleton" else ("spc", "stable-mpc"),
    )
