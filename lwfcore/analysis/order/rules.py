"""The rule behind an unstable edge: the shortest statement over "x before y" that says what an ordering does to it."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, permutations
from typing import Any

import numpy as np

from lwfcore.analysis.order.cascades import cascade
from lwfcore.analysis.order.orderings import Census
from lwfcore.errors import SettingError
from lwfcore.graph import Graph, Pair, pair
from lwfcore.graph.names import as_name
from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Bools
from lwfcore.learning import ALGORITHMS, Settings, as_test, learn_all
from lwfcore.learning.api import Data
from lwfcore.phrases import sentence

MOST_NODES = 7
"""How many nodes a rule may draw on."""
PRICE = 0.02
"""In a sampled census, the share of orderings that one more comparison must put right, which keeps chance out."""
Clause = tuple[Pair, ...]
"""Comparisons (x, y), each read "x before y", of which at least one holds."""


@dataclass(frozen=True)
class Rule:
    """A condition on the ordering that says what an algorithm does to one pair. Printing it gives it in words.

    Attributes:
        algorithm: The algorithm's key.
        ends: The pair, in sorted order.
        edge: The edge that the pattern has there when the condition holds, as `Graph.edge` writes it. None is no edge.
        negated: If True, the condition says instead when the pattern does not have that edge.
        clauses: The condition, which holds if all its clauses do. A clause holds if x comes before y for at least one
            of its pairs (x, y).
        exact: Whether every ordering was run, and the rule is right in all.
        hit_rate: The share of orderings in which it is right: of all if all were run, and otherwise of the fresh ones.
            None if there were no fresh ones.
        base_rate: The hit rate there of always guessing the commoner outcome.
    """

    algorithm: str
    ends: Pair
    edge: str | None
    negated: bool
    clauses: tuple[Clause, ...]
    exact: bool
    hit_rate: float | None
    base_rate: float | None

    @property
    def nodes(self) -> tuple[str, ...]:
        """The nodes that it compares."""
        return tuple(dict.fromkeys(node for clause in self.clauses for before in clause for node in before))

    def holds(self, order: Sequence[str]) -> bool:
        """Whether an ordering meets the condition."""
        return all(any(order.index(x) < order.index(y) for x, y in clause) for clause in self.clauses)

    def happens(self, graph: Graph) -> bool:
        """Whether a pattern has the outcome."""
        return (graph.edge(*self.ends) == self.edge) != self.negated

    def outcome(self, happens: bool = True) -> str:
        """The outcome in words, such as 'removes a – e'. If `happens` is False, its opposite."""
        (u, v), has = self.ends, happens != self.negated
        if self.edge is None:
            return f"{'removes' if has else 'keeps'} {u} – {v}"
        spelt = {"->": f"{u} → {v}", "<-": f"{v} → {u}", "-": f"the line {u} – {v}"}[self.edge]
        return f"{'gives' if has else 'does not give'} {spelt}"

    def __str__(self) -> str:
        when = "exactly when" if self.exact else "when"
        return sentence(f"{ALGORITHMS[self.algorithm].label} {self.outcome()} {when} {_condition(self.clauses)}.")


def find_rule(
    data: Data,
    found: Census,
    algorithm: str,
    u: str,
    v: str,
    settings: Settings | None = None,
    *,
    fresh: Census | None = None,
    names: Sequence[Any] | None = None,
) -> Rule:
    """The shortest rule of up to four comparisons that fits a census of the data, or else the one that fits best.

    Args:
        data: The data that the census was run on.
        found: The census.
        algorithm: The key of one of its algorithms.
        u, v: A pair on which its orderings disagree.
        settings: The settings that the census was run with.
        fresh: For a sampled census, another with a different seed. The rule is tried on its new orderings.
        names: The variables of an array or of a function, as given to the census.

    Returns:
        The `Rule`, with how often it is right.

    Raises:
        GraphError: If u or v is no variable of the census.
        SettingError: If the census didn't run the algorithm, or all its orderings agree on the pair.

    >>> from lwfcore.analysis.order import census
    >>> from lwfcore.classroom.examples import example
    >>> test = example("example-1").test()
    >>> print(find_rule(test, census(test), "opc", "a", "e"))
    OPC removes a – e exactly when c comes after both a and e.
    """
    patterns, ends = found.of(algorithm), pair(as_name(u), as_name(v))
    patterns[0].known(ends)
    kinds = Counter(graph.edge(*ends) for graph in patterns)
    if len(kinds) == 1:
        raise SettingError(
            f"Every ordering that was run agrees on {ends[0]} and {ends[1]}, so there is no rule to find."
        )
    edge = None if None in kinds else max(kinds, key=lambda kind: (kind != "-", kinds[kind]))
    has = np.array([graph.edge(*ends) == edge for graph in patterns])
    nodes = found.orders[0]
    if len(nodes) > MOST_NODES:
        nodes = _suspects(
            as_test(data, names=names), found, (settings or Settings()).for_algorithm(algorithm), ends, has
        )
    negated, clauses = _search(found.orders, nodes, has, PRICE * found.done if found.sampled else 0.1)
    rule = Rule(algorithm, ends, edge, negated, clauses, False, None, None)
    trial = found if not found.sampled else fresh
    seen = set(found.orders) if found.sampled else set()
    runs = [run for run in zip(trial.orders, trial.of(algorithm), strict=True) if run[0] not in seen] if trial else []
    if not runs:
        return rule
    hits = float(np.mean([rule.holds(order) == rule.happens(graph) for order, graph in runs]))
    share = float(np.mean([rule.happens(graph) for _, graph in runs]))
    return replace(rule, exact=not found.sampled and hits == 1, hit_rate=hits, base_rate=max(share, 1 - share))


def _suspects(test: IndependenceTest, found: Census, settings: Settings, ends: Pair, has: Bools) -> tuple[str, ...]:
    """The ends, and the nodes that come up most in the cascades between orderings that disagree on them."""
    sides = [[found.orders[place] for place in np.flatnonzero(has == side)[:3]] for side in (True, False)]
    runs = [learn_all(test, [settings.algorithm], orders, settings)[0] for orders in sides]
    met: Counter[str] = Counter()
    for first in runs[0]:
        for second in runs[1]:
            with suppress(SettingError):  # a random test may make them agree this time
                met.update(node for link in cascade(first, second, *ends) for node in link.nodes)
    around = (
        node for graph in found.of(settings.algorithm)[:4] for end in ends for node in sorted(graph.adjacent[end])
    )
    return tuple(dict.fromkeys((*ends, *(node for node, _ in met.most_common()), *around)))[:MOST_NODES]


def _search(
    orders: Sequence[Sequence[str]], nodes: Sequence[str], has: Bools, price: float
) -> tuple[bool, tuple[Clause, ...]]:
    """Every "and" of two parts, each of one or two comparisons, for the outcome and for its opposite."""
    place = {node: np.array([order.index(node) for order in orders]) for node in nodes}
    before = {(x, y): place[x] < place[y] for x, y in permutations(sorted(nodes), 2)}
    parts: dict[bytes, tuple[tuple[Clause, ...], Bools]] = {}  # by truth table, so that the shortest form of each stays
    forms: list[tuple[tuple[Clause, ...], Bools]] = [(((one,),), holds) for one, holds in before.items()]
    forms += [(((a,), (b,)), before[a] & before[b]) for a, b in combinations(before, 2)]
    forms += [(((a, b),), before[a] | before[b]) for a, b in combinations(before, 2)]
    for clauses, holds in [((), np.ones_like(has)), *forms]:
        parts.setdefault(holds.tobytes(), (clauses, holds))
    shapes, table = [shape for shape, _ in parts.values()], np.array([holds for _, holds in parts.values()], np.float32)
    size = np.array([sum(map(len, shape)) for shape in shapes], np.float32)
    best = []
    for negated, wanted in ((False, has), (True, ~has)):
        # Where both parts hold, a wanted ordering is an error less and any other an error more.
        cost = wanted.sum() + (table * np.where(wanted, -1, 1).astype(np.float32)) @ table.T
        cost += price * (size[:, None] + size) + 0.001 * np.array([len(shape) == 1 for shape in shapes]) * size
        cost[0, 0] = np.inf
        first, second = np.unravel_index(cost.argmin(), cost.shape)
        best.append((round(float(cost[first, second]), 2), negated, shapes[first] + shapes[second]))
    return min(best)[1:]


def _condition(clauses: Sequence[Clause]) -> str:
    """In words. Two comparisons with one node on the same side are said together."""
    singles, words = [clause[0] for clause in clauses if len(clause) == 1], []
    while singles:
        one = singles.pop(0)
        other = next((each for each in singles if each[0] == one[0] or each[1] == one[1]), None)
        singles = [each for each in singles if each != other]
        words.append(_both(one, other, "both {} and {}") if other else f"{one[0]} comes before {one[1]}")
    words += [_both(*clause, "{} or {}") for clause in clauses if len(clause) == 2]
    return ", and ".join(words)


def _both(one: Pair, other: Pair, form: str) -> str:
    if one[0] == other[0]:
        return f"{one[0]} comes before {form.format(one[1], other[1])}"
    if one[1] == other[1]:
        return f"{one[1]} comes after {form.format(one[0], other[0])}"
    return f"either {one[0]} comes before {one[1]} or {other[0]} before {other[1]}"
