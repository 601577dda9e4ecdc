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
    """One test's answer. `independent` is None if it is untestable; an oracle has no statistic and no p-value."""

    independent: bool | None
    statistic: float | None = None
    p: float | None = None
    strength: float | None = None
    """-log p, which stays finite where p underflows."""


class Origin(NamedTuple):
    """The file that a test's data came from, and the keywords of `load` that say how it was read."""

    name: str
    options: Mapping[str, Any]


class IndependenceTest(ABC):
    """Answers "is u independent of v given S?" for whole arrays of queries, with variables as indices into `names`.

    A test gives each query its *evidence* of dependence: a number that is at most `cutoff` just when p >= alpha, and
    NaN if the query is untestable. By default it is -log p. A new test needs only `evidence_of_rows`.
    """

    name: str = "custom"
    statistic_name: str | None = None
    """What `statistics` returns, such as 'z'. None for a test that has no statistic."""
    spread: float = 1.0
    """For a z statistic: the standard error of its correlation under the null, as a multiple of Pearson's."""
    n: int | None = None
    """The number of rows used."""
    notes: tuple[str, ...] = ()
    """Sentences on what was left out or guessed on the way from the table to this test."""
    own_notes: tuple[str, ...] = ()
    """Those of the notes that are about this test, not the data."""
    dataset: Dataset | None = None
    """The screened table that it was chosen for, and `requested` the name by which it was asked for."""
    requested: str = "auto"
    screening: Mapping[str, Any] = {}
    """The arguments of `learn` that decided which rows and columns it has, such as `missing`."""
    origin: Origin | None = None
    repeatable: bool = False
    """Whether a query always gets the same answer. Unless a user's own class says so, its answers are recorded."""
    max_size: float = inf
    """Conditioning sets larger than this are all untestable."""
    threaded: bool = False
    """Whether its large batches are answered sooner on several threads. If not, threads are used only on request."""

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
        """-log p for each piece of evidence."""
        return evidence

    def statistics(self, u: Ints, v: Ints, given: Ints) -> Floats:
        """The test statistic of each query, for display."""
        return np.full(len(u), np.nan)

    def coded(self) -> tuple[Floats, Ints] | None:
        """For a likelihood: the correlations of the data's columns, with categories one-hot, and each one's width."""
        return None

    def seconds_per_query(self, size: int) -> float:
        """A fixed model of a query's cost. Budgets use it rather than a clock, so that results are repeatable."""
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
        """Answer one query, by name."""
        single = not isinstance(given, Iterable) or (isinstance(given, str) and given in self.index)
        names = [as_name(name) for name in (u, v, *([given] if single else given))]
        for name in names:
            if name not in self.index:
                raise SettingError(f"There is no variable named {shorten(str(name))}.")
        if len(set(names)) < len(names):
            raise SettingError("A test needs two different variables, and a set that holds neither.")
        return self.ask_all([(names[0], names[1], names[2:])], alpha)[0]

    def ask_all(self, queries: Sequence[tuple[str, str, Sequence[str]]], alpha: float) -> list[Answer]:
        """Answer many queries by name, in one batch for each size of set."""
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
