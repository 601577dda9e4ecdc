"""The learners side by side on one sample: what each asks, what it gets wrong, and whether the ordering matters."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb

from lwfcore.graph import Graph, measures
from lwfcore.independence import IndependenceTest
from lwfcore.independence.memo import Remembering
from lwfcore.learning import LcdResult, Settings, learn_all, learn_with


@dataclass(frozen=True)
class Showing:
    """How one learner did."""

    tests: int
    """How many different tests it computed. Like `errors`, this is for the first ordering."""
    errors: int
    """The pairs at which the pattern is wrong: the SHD."""
    answers: int
    """How many different patterns the orderings gave."""
    partial: bool


def showing(test: IndependenceTest, truth: Graph, settings: Settings, orders: Sequence[Sequence[str]]) -> Showing:
    """Run a learner under some orderings.

    >>> from lwfcore import ChainGraph, Oracle
    >>> truth = ChainGraph(arrows=["ac", "bd"], lines=["cd"])
    >>> showing(Oracle(truth), truth, Settings("ic"), [truth.nodes]).tests, every_test(4)
    (24, 24)
    """
    counter = test if settings.method.scored else Remembering(test)
    if settings.method.order_independent and settings.method.shares_work:  # one search then serves every ordering
        results = learn_all(counter, [settings.algorithm], orders, settings)[0]
    else:
        results = [learn_with(counter, settings, orders[0])]
        results += learn_all(test, [settings.algorithm], orders[1:], settings)[0]
    first, names = results[0], test.names
    if isinstance(first, LcdResult) and first.estimate.method == "full-order":  # one matrix inverse answered these
        rest = ((u, v, [w for w in names if w not in (u, v)]) for u, v in combinations(names, 2))
        counter.ask_all(list(rest), settings.alpha)
    tests, patterns = counter.computed if isinstance(counter, Remembering) else 0, {each.pattern for each in results}
    return Showing(tests, measures(first.pattern, truth).shd, len(patterns), first.partial)


def every_test(p: int) -> int:
    """How many tests there are on p variables: each pair, given each set of the others."""
    return comb(p, 2) << (p - 2)
