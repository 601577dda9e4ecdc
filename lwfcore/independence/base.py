"""The interface of an independence test: many queries in, one array out."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import inf, isnan, log
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lwfcore.checkpoints import cached_property
from lwfcore.data.dataset import Dataset
from lwfcore.errors import SettingError
from lwfcore.graph.names import as_name
from lwfcore.phrases import shorten

Ints = NDArray[np.integer]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]


@dataclass(frozen=True)
class Answer:
    """One test's answer. An oracle has no statistic, p-value or strength, so those are None.

    Attributes:
        independent: Whether the two variables were judged independent. None if the query is untestable.
        statistic: The test statistic, such as z.
        p: The p-value.
        strength: -log p, which stays finite where p underflows.
    """

    independent: bool | None
    statistic: float | None = None
    p: float | None = None
    strength: float | None = None


class Origin(NamedTuple):
    """The file that a test's data came from, and the keywords of `load` that say how it was read."""

    name: str
    options: Mapping[str, Any]


class IndependenceTest(ABC):
    """Answers "is u independent of v given S?" for whole arrays of queries, with variables as indices into `names`.

    A test gives each query its *evidence* of dependence: a number that is at most `cutoff` just when p >= alpha, and
    NaN if the query is untestable. By default it is -log p. A new test needs only `evidence_of_rows`.

    To put one query by name, use `ask`.

    Args:
        names: The variables. They are kept as a tuple of text, in the attribute `names`.

    Attributes:
        name: The kind of test, such as 'fisher-z'.
        statistic_name: What `statistics` returns, such as 'z'. None for a test that has no statistic.
        spread: For a z statistic: the standard error of its correlation under the null, as a multiple of Pearson's.
        n: The number of rows used, or None without data.
        notes: Sentences on what was left out or guessed on the way from the table to this test.
        own_notes: Those of the notes that are about this test, not the data.
        dataset: The screened table that it was chosen for, if any.
        requested: The name by which it was asked for, such as 'auto'.
        screening: The arguments of `learn` that decided which rows and columns it has, such as `missing`.
        origin: The file that `load` read its data from, and how it was read. None if there was no file.
        repeatable: Whether a query always gets the same answer. Unless a user's own class says so, its answers are
            recorded.
        max_size: Conditioning sets larger than this are all untestable.
        threaded: Whether its large batches are answered sooner on several threads. If not, threads are used only on
            request.
    """

    name: str = "custom"
    statistic_name: str | None = None
    spread: float = 1.0
    n: int | None = None
    notes: tuple[str, ...] = ()
    own_notes: tuple[str, ...] = ()
    dataset: Dataset | None = None
    requested: str = "auto"
    screening: Mapping[str, Any] = {}
    origin: Origin | None = None
    repeatable: bool = False
    max_size: float = inf
    threaded: bool = False

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(map(as_name, names))

    def __init_subclass__(cls) -> None:
        cls.repeatable = vars(cls).get("repeatable", cls.__module__.startswith("lwfcore."))

    @property
    def original(self) -> "IndependenceTest":
        """The test itself, from behind any record of its answers."""
        return self

    @property
    def has_p_values(self) -> bool:
        """False for a test whose evidence is on a scale of its own, with no `strength` to turn it into p."""
        kind, base = type(self.original), IndependenceTest
        return self.statistic_name is not None or kind.cutoff is base.cutoff or kind.strength is not base.strength

    @abstractmethod
    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        """The evidence for m queries, from arrays of shapes (m,), (m,) and (m, |S|). May run on several threads."""

    def evidence(self, u: Ints, v: Ints, given: Sequence[Ints], where: Bools) -> Floats:
        """The evidence for a grid of queries: u, v and each member of S broadcast to the shape of `where`.

        The learner asks in this form, so that a test can share work along an axis. Entries outside `where` need not be
        proper queries, and what is returned for them is never read.
        """
        u, v, *members = (np.broadcast_to(part, where.shape)[where] for part in (u, v, *given))
        evidence = np.zeros(where.shape)
        if len(u):
            sets = np.stack(members, axis=1) if members else np.empty((len(u), 0), dtype=np.intp)
            evidence[where] = self.evidence_of_rows(u, v, sets)
        return evidence

    def evidence_along(self, v: Ints, given: Ints, u: Ints, w: Ints, where: Bools) -> Floats:
        """The grid that votes ask for: u against v given S + w, for m sets (v, S) and e edges (u, w).

        The shapes are (m,) and (m, |S|), then (e,) and (e,), and (m, e) for `where` and the evidence.
        """
        return self.evidence(u, v[:, None], [*given.T[:, :, None], w], where)

    def cutoff(self, alpha: float, size: int) -> float:
        """The greatest evidence that still counts as independence, given a set of this size."""
        return -log(alpha)

    def strength(self, evidence: Floats, size: int) -> Floats:
        """-log p for each piece of evidence, given a set of this size."""
        return evidence

    def statistics(self, u: Ints, v: Ints, given: Ints) -> Floats:
        """The test statistic of each query, for display. The arguments are as for `evidence_of_rows`."""
        return np.full(len(u), np.nan)

    def coded(self) -> tuple[Floats, Ints] | None:
        """For a likelihood: the correlations of the data's columns, with categories one-hot, and each one's width."""
        return None

    def seconds_per_query(self, size: int) -> float:
        """A query's cost with a set of this size. Budgets use this fixed model, not a clock, so that results repeat."""
        return 1e-5

    def seconds_per_batch(self, size: int) -> float:
        """The same model's cost of one call, however few queries it holds."""
        return 1e-4 * (size + 2)

    @cached_property
    def index(self) -> dict[str, int]:
        """Each variable's place in `names`."""
        return {name: place for place, name in enumerate(self.names)}

    def places(self, names: Iterable[str]) -> Ints:
        """The places of some variables."""
        return np.array([self.index[name] for name in names], dtype=np.intp)

    def ask(self, u: str, v: str, given: Iterable[str] = (), *, alpha: float = 0.05) -> Answer:
        """Answer one query, by name.

        Args:
            u, v: The two variables.
            given: The conditioning set S, as one name or several.
            alpha: The significance level: independent means p >= alpha.

        Returns:
            The `Answer`, with the verdict and the figures behind it.

        Raises:
            SettingError: If a name is no variable, or comes twice among u, v and S.
        """
        single = not isinstance(given, Iterable) or (isinstance(given, str) and given in self.index)
        names = [as_name(name) for name in (u, v, *([given] if single else given))]
        for name in names:
            if name not in self.index:
                raise SettingError(f"There is no variable named {shorten(str(name))}.")
        if len(set(names)) < len(names):
            raise SettingError("A test needs two different variables, and a set that holds neither.")
        return self.ask_all([(names[0], names[1], names[2:])], alpha)[0]

    def ask_all(self, queries: Sequence[tuple[str, str, Sequence[str]]], alpha: float) -> list[Answer]:
        """Answer many queries (u, v, S) by name, in order, at the level alpha. Unlike `ask`, it checks no names."""
        places: dict[int, list[int]] = {}
        for place, (_, _, given) in enumerate(queries):
            places.setdefault(len(given), []).append(place)
        answers: dict[int, Answer] = {}
        for batch in places.values():
            rows = [[self.index[name] for name in (u, v, *given)] for u, v, given in map(queries.__getitem__, batch)]
            answers.update(zip(batch, self._answers(np.array(rows, dtype=np.intp), alpha), strict=True))
        return [answers[place] for place in range(len(queries))]

    def _answers(self, rows: Ints, alpha: float) -> list[Answer]:
        u, v, given = rows[:, 0], rows[:, 1], rows[:, 2:]
        evidence = self.evidence_of_rows(u, v, given)
        independent = (evidence <= self.cutoff(alpha, given.shape[1])).tolist()
        if not self.has_p_values:
            return [Answer(None if isnan(e) else i) for e, i in zip(evidence.tolist(), independent, strict=True)]
        strength = self.strength(evidence, given.shape[1])
        statistics = self.statistics(u, v, given).tolist() if self.statistic_name else [None] * len(u)
        columns = statistics, np.exp(-strength).tolist(), strength.tolist()
        return [Answer(None) if isnan(row[3]) else Answer(*row) for row in zip(independent, *columns, strict=True)]
