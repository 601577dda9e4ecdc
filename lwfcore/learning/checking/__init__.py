"""How much of a result stands when things that shouldn't matter are changed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lwfcore.arguments import check_whole
from lwfcore.errors import SettingError
from lwfcore.graph import Pair
from lwfcore.learning.checking.changes import changes_for
from lwfcore.learning.checking.verdicts import Check, Sensitivity, arrows_of
from lwfcore.learning.result import Result

LENT_TO = 3
MOST_BUDGET = 1e300
"""An infinite one could not be shared out."""


class Progress(NamedTuple):
    """How many of the runs are done, and after the last, what they showed."""

    done: int
    total: int
    found: Sensitivity | None = None


def sensitivity(result: Result, *, seed: int = 0, budget: float | None = None) -> Sensitivity:
    """Learn again under changes that shouldn't matter, and say of each edge and direction whether it held.

    An edge must stay when it needs twice the evidence, and in most of 10 random halves of the rows. Where the table has
    wild, serial or repeated rows, it must stay without those too. An arrow must do the same, and also stay when an edge
    needs three times the evidence, and under a score, only half of it.

    Args:
        result: What any learner gave for a table or a matrix.
        seed: Chooses the halves. The order of the rows and of the columns plays no part in that.
        budget: Estimated seconds for all the runs together. By default, the result's own budget.

    Returns:
        The verdicts: `firm_edges`, `firm_arrows`, `assumed_arrows`, `why(u, v)` and `to_frame()`.

    Raises:
        SettingError: If the result comes from an oracle, or from anything else that has no data. Also if the seed or
            the budget is outside its range.

    >>> from lwfcore import ChainGraph, learn, sample_gaussian
    >>> frame = sample_gaussian(ChainGraph(arrows=["ac", "bc"]), 2000)
    >>> sorted(sensitivity(learn(frame, algorithm="block-search")).firm_arrows)
    [('a', 'c'), ('b', 'c')]
    """
    *_, last = sensitivity_steps(result, seed=seed, budget=budget)
    assert last.found is not None
    return last.found


def sensitivity_steps(result: Result, *, seed: int = 0, budget: float | None = None) -> Iterator[Progress]:
    """`sensitivity`, with its progress after each run."""
    if not isinstance(result, Result):
        raise SettingError(f"sensitivity takes what learn returns, not a {type(result).__name__}.")
    if not result.n:
        raise SettingError(f"The checks need data, which the {result.test.name} test doesn't have; simulate some.")
    check_whole("A seed", seed, 0)
    settings = result.settings if budget is None else replace(result.settings, budget=budget)
    changes = changes_for(result, int(seed))
    total, done = sum(change.runs for change in changes), 0
    checks, is_cut_short, left = [], result.partial, min(settings.budget, MOST_BUDGET)
    for change, tests in changes.items():
        edges, arrows = Counter[Pair](), Counter[Pair]()
        for test in tests if result.pattern.pairs and not is_cut_short else ():
            if test is not None:
                # A learner that says what it spent can be lent more than an even share, and gives the rest back.
                share = left / (total - done if result.spent is None else min(total - done, LENT_TO))
                changed = replace(settings, budget=share).stricter(change.evidence)
                again = result.again(test, changed, afresh=change.afresh)
                left -= share if again.spent is None else again.spent
                if is_cut_short := again.partial:  # a run that stops early stays near its start, and so proves nothing
                    break
                edges.update(again.pattern.pairs)
                arrows.update(arrows_of(again))
            done += 1
            yield Progress(done, total)
        checks.append(Check(change, edges, arrows, finished=not is_cut_short))
    yield Progress(total, total, Sensitivity.of(result, checks, settings))
