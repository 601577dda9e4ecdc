"""Scripted judgments: a test whose mistakes are chosen by hand, as in the paper's examples."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lwfcore.errors import SettingError
from lwfcore.graph.names import Name, as_name, one_or_more
from lwfcore.independence.base import Floats, Ints
from lwfcore.independence.oracle import Oracle, Verdicts
from lwfcore.phrases import statement


@dataclass(frozen=True)
class Judgment:
    """The statement "u is independent of v given S", judged true or false.

    Attributes:
        u, v: The two variables.
        given: The set S. Text given for it is one name.
        independent: Whether the statement is judged true.
    """

    u: str
    v: str
    given: tuple[str, ...] = ()
    independent: bool = True

    def __post_init__(self) -> None:
        given = one_or_more(self.given)
        vars(self).update(u=as_name(self.u), v=as_name(self.v), given=() if given == ("",) else given)

    @property
    def names(self) -> tuple[str, ...]:
        """Every variable that it mentions."""
        return (self.u, self.v, *self.given)

    def __str__(self) -> str:
        return statement(self.u, self.v, self.given)


class Scripted(Verdicts):
    """A test that answers from a list of judgments, so that its mistakes can be chosen.

    Args:
        names: The variables.
        judgments: The answers, each a `Judgment`. The order of u and v, and that within S, don't matter.
        fallback: The oracle that answers all other queries. Without one, their answer is "dependent".

    Raises:
        SettingError: If a judgment names an unknown variable or one twice, two judgments contradict each other, or the
            fallback has other variables.

    >>> test = Scripted("abc", [Judgment("a", "c", ("b",))])
    >>> test.ask("c", "a", ["b"]).independent, test.ask("c", "a").independent
    (True, False)
    """

    name = "scripted"

    def __init__(self, names: Iterable[Name], judgments: Iterable[Judgment], fallback: Oracle | None = None) -> None:
        super().__init__(map(as_name, names))
        if fallback is not None and set(fallback.names) != set(self.names):
            raise SettingError("The judgments and their oracle must have the same variables.")
        self.judgments, self.fallback = tuple(judgments), fallback
        self._script: dict[tuple[frozenset[int], frozenset[int]], bool] = {}
        self._mentioned = np.zeros((len(self.names), len(self.names)), dtype=bool)
        for judgment in self.judgments:
            self._add(judgment)

    def _add(self, judgment: Judgment) -> None:
        for name in judgment.names:
            if name not in self.index:
                raise SettingError(f"The judgment {judgment} names {name}, which is not a variable.")
        if len(set(judgment.names)) < len(judgment.names):
            raise SettingError(f"The judgment {judgment} names a variable twice.")
        u, v, *given = (self.index[name] for name in judgment.names)
        if self._script.setdefault((frozenset((u, v)), frozenset(given)), judgment.independent) != judgment.independent:
            raise SettingError(f"{judgment} is judged both true and false; keep one of the two.")
        self._mentioned[u, v] = self._mentioned[v, u] = True

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        if self.fallback is None:
            evidence = np.ones(len(u))
        else:
            place = np.array([self.fallback.index[name] for name in self.names])
            evidence = self.fallback.evidence_of_rows(place[u], place[v], place[given])
        for row in np.flatnonzero(self._mentioned[u, v]):
            key = frozenset((int(u[row]), int(v[row]))), frozenset(given[row].tolist())
            if key in self._script:
                evidence[row] = not self._script[key]
        return evidence

    def seconds_per_query(self, size: int) -> float:
        return 3e-7 + (self.fallback.seconds_per_query(size) if self.fallback else 0)
