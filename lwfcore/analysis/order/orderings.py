"""The census: one data set under many orderings, and how many different answers come out."""

from collections import Counter, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import permutations
from math import factorial
from typing import Any

import pandas as pd

from lwfcore.arguments import check_choice, check_whole
from lwfcore.graph import Graph, Pair, differing_pairs, pair, pattern
from lwfcore.independence import IndependenceTest
from lwfcore.independence.memo import Remembering
from lwfcore.learning import ALGORITHMS, Settings, as_test, learn_all
from lwfcore.learning.api import Data
from lwfcore.simulation.graphs import generator

ALL_UP_TO = 6
"""With this many variables or fewer, every ordering is run."""
MOST_ORDERINGS = 5000
Order = tuple[str, ...]


@dataclass(frozen=True)
class Outcome:
    """One distinct result of a census.

    Attributes:
        graph: The pattern, or the skeleton.
        count: How many orderings give it.
        order: The first ordering that does.
    """

    graph: Graph
    count: int
    order: Order


@dataclass(frozen=True, eq=False)
class Census:
    """Each algorithm's pattern under each ordering run so far.

    A method's `algorithm` is the key of one that was run, such as 'opc'. Any other raises `SettingError`.

    Attributes:
        orders: The orderings that have been run.
        patterns: For each algorithm, its pattern under each of those orderings.
        total: How many orderings were asked for.
        partial: For each algorithm, how many runs the budget cut short.
    """

    orders: tuple[Order, ...]
    patterns: Mapping[str, tuple[Graph, ...]]
    total: int
    partial: Counter[str] = field(default_factory=Counter)

    @property
    def done(self) -> int:
        """How many orderings have been run."""
        return len(self.orders)

    @property
    def sampled(self) -> bool:
        """Whether some orderings were not run, so that the counts of distinct results are lower bounds."""
        return self.done < factorial(len(self.orders[0]))

    def outcomes(self, algorithm: str, *, skeletons: bool = False) -> list[Outcome]:
        """An algorithm's distinct patterns, commonest first. With `skeletons`, its distinct skeletons instead."""
        first: dict[object, tuple[Graph, Order]] = {}
        counts: Counter[object] = Counter()
        for order, graph in zip(self.orders, self.of(algorithm), strict=True):
            key = graph.pairs if skeletons else graph
            first.setdefault(key, (graph, order))
            counts[key] += 1
        found = ((*first[key], number) for key, number in counts.most_common())
        return [Outcome(graph.skeleton() if skeletons else graph, number, order) for graph, order, number in found]

    def edge_counts(self, algorithm: str) -> Counter[Pair]:
        """For each edge, in how many orderings it is found."""
        return Counter(ends for graph in self.of(algorithm) for ends in graph.pairs)

    def unstable_edges(self, algorithm: str) -> list[Pair]:
        """The edges that some orderings find and others don't."""
        return sorted(ends for ends, number in self.edge_counts(algorithm).items() if number < self.done)

    def edge_table(self, algorithm: str) -> pd.DataFrame:
        """Edges by orderings, as `Graph.edge` writes them, with '' for none. Edges that vary most come first."""
        rows = {ends: [""] * self.done for ends in sorted(self.edge_counts(algorithm))}
        for column, graph in enumerate(self.patterns[algorithm]):
            for ends in graph.lines:
                rows[ends][column] = "-"
            for u, w in graph.arrows:
                rows[pair(u, w)][column] = "->" if u < w else "<-"

        def steadiness(ends: Pair) -> tuple[bool, int]:
            return "" not in rows[ends], max(Counter(rows[ends]).values())

        index = sorted(rows, key=steadiness)
        return pd.DataFrame([rows[ends] for ends in index], pd.Index(index, tupleize_cols=False), range(self.done))

    def errors(self, algorithm: str, truth: Graph) -> list[int]:
        """For each ordering, at how many pairs its pattern differs from the true one: the SHD."""
        true = pattern(truth)
        wrong = {graph: len(differing_pairs(graph, true)) for graph in set(self.of(algorithm))}
        return [wrong[graph] for graph in self.of(algorithm)]

    def table(self) -> pd.DataFrame:
        """The paper's Table 3, as measured: how many distinct skeletons and patterns each algorithm gave."""
        rows = {
            ALGORITHMS[algorithm].label: (len({graph.pairs for graph in patterns}), len(set(patterns)))
            for algorithm, patterns in self.patterns.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=["skeletons", "patterns"])

    def of(self, algorithm: str) -> tuple[Graph, ...]:
        """One algorithm's patterns."""
        check_choice("algorithm", algorithm, tuple(self.patterns))
        return self.patterns[algorithm]


def census(
    data: Data,
    algorithms: Sequence[str] = ("opc", "spc"),
    settings: Settings | None = None,
    *,
    orderings: int = 100,
    seed: int = 0,
    names: Sequence[Any] | None = None,
) -> Census:
    """Learn from one data set under many orderings, to see how much the result depends on the ordering.

    Args:
        data: A table, an independence test or a function, as for `learn`.
        algorithms: Keys of `ALGORITHMS`.
        settings: The options of every run. Its own `algorithm` is ignored.
        orderings: How many random orderings to run, from 1 to 5,000. With up to 6 variables, all are run instead.
        seed: A whole number from 0, which chooses those orderings.
        names: The variables of an array (by default 0, 1, ...) or of a function.

    Returns:
        A `Census`. Its `table()` counts each algorithm's distinct results.

    Raises:
        SettingError: If `orderings` or the seed is outside its range.
        DataError, KnowledgeError, SettingError: As `learn` does.

    >>> from lwfcore.classroom.examples import example
    >>> found = census(example("example-1").test())
    >>> found.edge_counts("opc")["a", "e"], found.edge_counts("spc")["a", "e"], found.done
    (80, 0, 120)
    """
    return deque(census_steps(data, algorithms, settings, orderings=orderings, seed=seed, names=names), maxlen=1)[0]


def census_steps(
    data: Data,
    algorithms: Sequence[str] = ("opc", "spc"),
    settings: Settings | None = None,
    *,
    orderings: int = 100,
    seed: int = 0,
    names: Sequence[Any] | None = None,
) -> Iterator[Census]:
    """`census`, step by step. Stop iterating to stop the work.

    Args:
        data, algorithms, settings, orderings, seed, names: As for `census`.

    Yields:
        The `Census` so far, after each batch of orderings.

    Raises:
        DataError, KnowledgeError, SettingError: As `census` does. Those from the runs come only while iterating.
    """
    test = as_test(data, names=names)
    few = len(test.names) <= ALL_UP_TO
    orders = list(permutations(test.names)) if few else random_orders(test.names, orderings, seed)
    return run_orders(test, algorithms, orders, settings or Settings())


def run_orders(
    test: IndependenceTest, algorithms: Sequence[str], orders: Sequence[Order], settings: Settings
) -> Iterator[Census]:
    """A census of the given orderings. A batch shares its scans, and all batches share one memory of answers."""
    test = test if isinstance(test, Remembering) else Remembering(test)
    algorithms = [algorithms] if isinstance(algorithms, str) else list(dict.fromkeys(algorithms))
    distinct: dict[Graph, Graph] = {}
    found = Census((), dict.fromkeys(algorithms, ()), len(orders))
    while found.done < found.total:
        batch = orders[found.done : found.done + _batch_size(len(test.names), found.done)]
        patterns, partial = dict(found.patterns), found.partial.copy()
        for algorithm, results in zip(algorithms, learn_all(test, algorithms, batch, settings), strict=True):
            patterns[algorithm] += tuple(distinct.setdefault(result.pattern, result.pattern) for result in results)
            partial[algorithm] += sum(result.partial for result in results)
        found = replace(found, orders=(*found.orders, *batch), patterns=patterns, partial=partial)
        yield found


def random_orders(names: Sequence[str], number: int, seed: int) -> list[Order]:
    """Distinct random orderings, or all of them if there are no more than that."""
    check_whole("The number of orderings", number, 1, MOST_ORDERINGS)
    if factorial(min(len(names), 10)) <= number:
        return list(permutations(names))
    rng, orders = generator(seed), dict[Order, None]()
    while len(orders) < number:
        orders[tuple(names[place] for place in rng.permutation(len(names)).tolist())] = None
    return list(orders)


def _batch_size(p: int, done: int) -> int:
    """Small at first, so that progress shows soon, and small for many variables, as each run holds a p × p matrix."""
    return max(1, min(60 if done else 10, 200_000 // (p * p + 1)))
