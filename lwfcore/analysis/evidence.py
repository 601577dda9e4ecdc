"""Why a pair of variables has an edge, or has none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import comb
from typing import Literal

import numpy as np

from lwfcore import phrases
from lwfcore.analysis.scored_pairs import account_of
from lwfcore.errors import SettingError
from lwfcore.graph import pair
from lwfcore.graph.names import as_name
from lwfcore.independence import Answer
from lwfcore.independence.base import Ints
from lwfcore.learning import LcdResult, Result
from lwfcore.learning.block_search.result import BlockResult
from lwfcore.learning.mblwf import BlanketResult
from lwfcore.learning.pc_like.batched.subsets import picks_of
from lwfcore.learning.pc_like.records import Skeleton
from lwfcore.learning.pc_like.result import PcResult

BATCH = 1 << 14
MOST_SECONDS = 5.0
"""Sets are looked through, size by size, up to this much work by the test's own cost model."""
SECONDS_TO_LIST = 5e-7
MOST_SHOWN = 8

Sides = tuple[list[int], list[int]]
"""The two ends' adjacency sets, each without the other end."""


@dataclass(frozen=True)
class Evidence:
    """What decided a pair."""

    adjacent: bool
    given: tuple[str, ...] | None
    """The set of an edge's weakest test, or a missing edge's separating set. None if no test decided."""
    answer: Answer | None
    tests: int
    """How many different sets an edge was tested with. A missing edge rests on 1 test, and knowledge on 0."""
    sentence: str
    basis: Literal["test", "knowledge", "untestable", "score"] = "test"
    untestable: int = 0
    """How many of those tests could not be answered."""


def edge_evidence(result: Result, u: str, v: str) -> Evidence:
    """An edge's weakest test, or a missing edge's separating set.

    The weakest test has the greatest p-value among all that the skeleton phase made of the pair, from both ends. For
    LCD the sets are the subsets of the final adjacency sets. Block search makes no tests, so its sentence gives the
    edge's size, or how near a missing one came.

    Args:
        result: The run, as `learn` returns it.
        u, v: The two variables, either way round.

    Returns:
        The evidence. Its `sentence` says it in words, and `adjacent` whether there is an edge. If a test decided,
        `given` is its set and `answer` its `Answer`.

    Raises:
        SettingError: If a name is no variable of the run, or u and v are the same.

    >>> from lwfcore import FisherZ, learn
    >>> result = learn(FisherZ([[1, 0.5, 0.3], [0.5, 1, 0.5], [0.3, 0.5, 1]], n=100, names="abc"))
    >>> edge_evidence(result, "a", "c").sentence
    'There is no edge between a and c, because the test of a ⊥ c | {b} finds them independent (p = 0.51).'
    >>> edge_evidence(result, "a", "b").given
    ('c',)
    """
    u, v = as_name(u), as_name(v)
    for name in (u, v):
        if name not in result.nodes:
            raise SettingError(f"There is no variable named {phrases.shorten(str(name))}.")
    if u == v:
        raise SettingError("An edge needs two different variables; pick another one.")
    knowledge, between = result.settings.knowledge, f"between {phrases.shorten(u)} and {phrases.shorten(v)}"
    if isinstance(result, BlockResult) and pair(u, v) not in knowledge.forbidden:
        return Evidence(result.pattern.edge(u, v) is not None, None, None, 0, account_of(result, u, v), "score")
    if pair(u, v) in knowledge.required:
        return Evidence(True, None, None, 0, f"The edge {between} is required by your knowledge.", "knowledge")
    if pair(u, v) in knowledge.forbidden:
        return Evidence(False, None, None, 0, f"Your knowledge allows no edge {between}.", "knowledge")
    if not isinstance(result, PcResult):
        step, adjacent = result.trace.last_step(u, v), result.pattern.edge(u, v) is not None
        sentence = (
            step.sentence if step else f"No step of the run {'removes the' if adjacent else 'adds an'} edge {between}."
        )
        return Evidence(adjacent, result.separating_set(u, v), step.answer if step else None, 0, sentence)
    return _of_an_edge(result, u, v, between) if result.pattern.edge(u, v) else _of_a_gap(result, u, v, between)


def _of_a_gap(result: PcResult, u: str, v: str, between: str) -> Evidence:
    given = result.separating_set(u, v) or ()
    answer = result.asked.ask(u, v, given, alpha=result.settings.alpha)
    test = f"the test of {_statement(u, v, given)}"
    if result.step_up and result.search.adjacency[result.test.index[u], result.test.index[v]]:
        sentence = (
            f"There is no edge {between}, because the step-up rule of fdr = {result.step_up.q:g} drops it: its weakest "
            f"test is that of {_statement(u, v, given)}{_figure(answer)}, above the rule's {result.vote_alpha:g}."
        )
        return Evidence(False, given, result.asked.ask(u, v, given, alpha=result.vote_alpha), 1, sentence)
    if isinstance(result, BlanketResult) and (owner := result.parted(u, v)):
        says = {True: "finds them independent", False: "finds them dependent", None: "can't be answered"}
        blanket = f"the Markov blanket of {phrases.shorten(owner)} lacks {phrases.shorten(v if owner == u else u)}"
        reason = f"{blanket}; given that blanket, {test} {says[answer.independent]}"
    elif answer.independent:
        reason = f"{test} finds them independent"
    else:
        verdict = "can't be answered" if answer.independent is None else "finds them dependent"
        reason = f"LCD's junction tree separates them, though {test} {verdict}"
    return Evidence(False, given, answer, 1, f"There is no edge {between}, because {reason}{_figure(answer)}.")


def _of_an_edge(result: PcResult, u: str, v: str, between: str) -> Evidence:
    ends = sorted((result.test.index[u], result.test.index[v]))
    weakest, tests, untestable, complete = _weakest(result, *ends)
    tried = f"{phrases.many(tests)} tests"
    if weakest is None:
        failed = "its one test could not" if tests == 1 else f"none of its {tried} could"
        sentence = f"The edge {between} stays only because {failed} be answered."
        return Evidence(True, None, None, tests, sentence, "untestable", untestable)
    given = tuple(result.nodes[node] for node in sorted(weakest))
    answer = result.asked.ask(u, v, given, alpha=result.settings.alpha)
    if answer.p is None:
        sentence = f"The edge {between} stays, because no set separates them in {tried if tests > 1 else 'its 1 test'}"
    else:
        which = "its one test" if tests == 1 else f"the weakest of its {tried}"
        sentence = f"For the edge {between}, {which} is that of {_statement(u, v, given)}{_figure(answer)}"
    if untestable:
        sentence += f"; {phrases.many(untestable)} of the tests could not be answered"
    if not complete:
        sentence += "; larger sets were too many to look through"
    elif result.search.stopped:
        sentence += "; the budget ended the search before larger sets were tried"
    return Evidence(True, given, answer, tests, sentence + ".", "test", untestable)


def _weakest(result: PcResult, u: int, v: int) -> tuple[list[int] | None, int, int, bool]:
    """The set with the greatest p-value, the number of sets, the untestable among them, and whether all were seen."""
    test, tests, untestable, seconds = result.asked, 0, 0, 0.0
    weakest: list[int] | None = None
    least = np.inf
    for size, sides in _levels(result, u, v):
        number = comb(len(sides[0]), size) + comb(len(sides[1]), size) - comb(len(set(sides[0]) & set(sides[1])), size)
        if size > test.max_size:
            tests, untestable = tests + number, untestable + number
            continue
        seconds += min(number, 10**15) * (test.seconds_per_query(size) + SECONDS_TO_LIST)
        if size and seconds > MOST_SECONDS:
            return weakest, tests, untestable, False
        for sets in _batches(sides, size):
            evidence = test.evidence_of_rows(np.full(len(sets), u), np.full(len(sets), v), sets)
            answered = np.flatnonzero(~np.isnan(evidence))
            tests, untestable = tests + len(sets), untestable + len(sets) - len(answered)
            if len(answered):
                strength = test.strength(evidence[answered], size)
                if weakest is None or strength.min() < least:
                    least, weakest = strength.min(), sets[answered[strength.argmin()]].tolist()
    return weakest, tests, untestable, True


def _levels(result: PcResult, u: int, v: int) -> Iterator[tuple[int, Sides]]:
    """Each size of set that the pair was tried with, and the adjacency sets as they were read then."""
    search = result.search
    yield 0, ([], [])
    recorded = [] if isinstance(result, LcdResult) else search.removals
    for size in range(1, len(recorded) + 1):
        yield size, (_as_read(search, u, v, recorded[size - 1 :]), _as_read(search, v, u, recorded[size - 1 :]))
    if isinstance(result, LcdResult) or not search.stopped:  # for the others, these are the sizes too large to test
        final = _as_read(search, u, v, []), _as_read(search, v, u, [])
        largest = result.settings.depth(max(map(len, final)))
        yield from ((size, final) for size in range(len(recorded) + 1, largest + 1))


def _as_read(search: Skeleton, u: int, v: int, levels: Sequence[Ints]) -> list[int]:
    """ad(u) without v at the pair's turn, given the removals from that level on: the final set, and what went later."""
    rank, nodes = np.argsort(search.order), set(np.flatnonzero(search.adjacency[u]).tolist())
    for later, removed in enumerate(levels):
        for a, b in removed[(removed[:, :2] == u).any(axis=1), :2].tolist():
            if later or search.stable or (rank[a], rank[b]) > (rank[u], rank[v]):
                nodes.update((a, b))
    return sorted(nodes - {u, v})


def _batches(sides: Sides, size: int) -> Iterator[Ints]:
    """The different subsets of one size of either side."""
    if size == 0:
        yield np.empty((1, 0), dtype=np.intp)
        return
    for side, seen in ((sides[0], []), (sides[1], sides[0])):
        for picks, _ in picks_of(len(side), size, BATCH):
            sets = np.array(side, dtype=np.intp)[picks]
            if len(fresh := sets[~np.isin(sets, seen).all(axis=1)]):
                yield fresh


def _statement(u: str, v: str, given: Sequence[str]) -> str:
    shown = [phrases.shorten(name) for name in given]
    if len(shown) > MOST_SHOWN:
        shown[MOST_SHOWN - 1 :] = [f"and {len(shown) - MOST_SHOWN + 1:,} more"]
    return phrases.statement(phrases.shorten(u), phrases.shorten(v), shown)


def _figure(answer: Answer) -> str:
    return "" if answer.p is None or answer.strength is None else f" ({phrases.p_value(answer.p, answer.strength)})"
