"""Asking tests by name, for the learners that are written to be read rather than to be fast."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice

from lwfcore.graph import pair
from lwfcore.independence import Answer, IndependenceTest
from lwfcore.learning.budget import Budget
from lwfcore.learning.trace.events import Names
from lwfcore.phrases import against_alpha, statement

Query = tuple[str, str, Names]
BATCH = 512
QUERY_SECONDS = 1.5e-5
"""What handling a query by name adds to the test's own cost."""
CALL_SECONDS = 5e-5


class Asker:
    """Puts each query to a test once, and pays for it from a budget, so it may raise `OverBudgetError`."""

    def __init__(self, test: IndependenceTest, alpha: float, budget: Budget) -> None:
        self.test, self.alpha, self.budget = test, alpha, budget
        self._answers: dict[Query, Answer] = {}

    def __call__(self, u: str, v: str, given: Iterable[str]) -> Answer:
        """Is u independent of v, given these?"""
        query = u, v, tuple(given)
        return self.all([query])[query]

    def all(self, queries: Iterable[Query]) -> dict[Query, Answer]:
        """The answers to many queries, in their order."""
        answers, waiting = dict[Query, Answer](), iter(queries)
        while batch := {query: (*pair(*query[:2]), tuple(sorted(query[2]))) for query in islice(waiting, BATCH)}:
            new = [key for key in dict.fromkeys(batch.values()) if key not in self._answers]
            sizes = [len(given) for _, _, given in new]
            calls = sum(self.test.seconds_per_batch(size) + CALL_SECONDS for size in set(sizes))
            self.budget.charge(calls + sum(map(self.test.seconds_per_query, sizes)) + QUERY_SECONDS * len(batch))
            self._answers.update(zip(new, self.test.ask_all(new, self.alpha), strict=True))
            answers |= {query: self._answers[key] for query, key in batch.items()}
        return answers

    @property
    def untestable(self) -> int:
        """How many queries had no answer."""
        return sum(answer.independent is None for answer in self._answers.values())


def every_set(u: str, v: str, nodes: Sequence[str], largest: int) -> Iterator[Query]:
    """The queries of a pair given each subset of the other nodes, the smallest first.

    >>> [given for _, _, given in every_set("a", "b", "abcd", 2)]
    [(), ('c',), ('d',), ('c', 'd')]
    """
    others = [node for node in nodes if node not in (u, v)]
    return ((u, v, given) for size in range(largest + 1) for given in combinations(others, size))


def strength(answer: Answer) -> float:
    """How strong a dependence is, without the digits that rounding decides. With no p-values, all are alike."""
    return float(not answer.independent) if answer.strength is None else round(answer.strength, 9)


def tested(query: Query, answer: Answer, alpha: float) -> str:
    """A test and its answer, as the start of a sentence.

    >>> tested(("a", "d", ("b",)), Answer(True, 0.82, 0.41, 0.89), 0.05)
    'Test a ⊥ d | {b}: p = 0.41 ≥ 0.05'
    """
    says = {True: "judged independent", False: "judged dependent", None: "it is untestable"}[answer.independent]
    if answer.p is not None and answer.strength is not None:
        says = against_alpha(answer.p, answer.strength, alpha)
    return f"Test {statement(*query)}: {says}"
