"""The events of a trace, which any learner can give. Members of a set stand in the order of the data's columns."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from lwfcore.graph import Complex
from lwfcore.independence import Answer

Names = tuple[str, ...]


@dataclass(frozen=True)
class Step:
    """A decision in the learner's own words."""

    sentence: str
    edges: tuple[tuple[str, str | None, str], ...] = ()
    """What changes: (u, '->', v), (u, '-', v), or (u, None, v) for an edge that goes."""
    given: Names = ()
    """The nodes to highlight: the set of the test, if there was one."""
    answer: Answer | None = None
    """The answer of that test, which was of the first edge's ends, or of the pair that the step is `about`."""
    cells: tuple[str, ...] = ()
    """The step in short, for the player's table. For a search by a score: the move, and the fall in the score."""
    about: Names = ()
    """For a step that changes no edge, the pair that it concerns."""


@dataclass(frozen=True)
class SkeletonTest:
    """One test of the skeleton phase. The edge u - v goes if the answer is 'independent'."""

    level: int
    u: str
    v: str
    adjacency: Names
    """The adjacency set of u as the algorithm reads it: live for OPC, frozen for SPC."""
    given: Names
    answer: Answer
    clique: Names = ()
    """For LCD, the clique that is being searched by itself."""


@dataclass(frozen=True)
class TableRow:
    """A row of the paper's trace table: a visit to a pair that some set of this level could separate."""

    level: int
    u: str
    v: str
    adjacency: Names
    given: Names
    """The separating set that was found, or else the first that the level's start offered."""
    within: bool
    """Whether that set lies within the adjacency set, so that the algorithm can try it."""
    removed: bool


@dataclass(frozen=True)
class Check:
    """A set S, and the test that it led to. `answer` is None where no test was needed."""

    given: Names
    answer: Answer | None


@dataclass(frozen=True)
class Ballot:
    """What the non-adjacent pair (u, v) says of the edge u - w. We call v the *witness*, and its say a *vote*."""

    u: str
    v: str
    w: str
    checks: tuple[Check, ...]
    """Each separating set S of u and v, with the test given S + w; no test if S already holds w."""
    outcome: Literal["vote", "no vote", "unsure", "untestable"]
    strength: float | None = None
    counts: bool = False
    """Whether it is a vote that knowledge and the complex rule let stand."""

    @property
    def holding(self) -> int:
        """How many of the sets still separate with w added."""
        return sum(check.answer is None or check.answer.independent is True for check in self.checks)

    @property
    def breaking(self) -> int:
        """How many of the sets no longer separate with w added."""
        return sum(check.answer is not None and check.answer.independent is False for check in self.checks)


@dataclass(frozen=True)
class Poll:
    """The complex phase's visit to an ordered non-adjacent pair."""

    u: str
    v: str
    candidates: tuple[Check, ...]
    """For CPC and MPC, every subset of ad(u) and ad(v), with its test. Empty for OPC and SPC, which have S_uv."""
    ballots: tuple[Ballot, ...]


@dataclass(frozen=True)
class EdgeVerdict:
    """How an edge with votes, doubts or knowledge stands in H*. An arrow is u -> w."""

    u: str
    w: str
    outcome: Literal["arrow", "conflict", "tie", "ambiguous", "knowledge"]
    forward: float | None
    """The strongest vote for u -> w."""
    backward: float | None


@dataclass(frozen=True)
class ArrowVerdict:
    """Why the pattern step keeps or drops the arrow u -> w of H*."""

    u: str
    w: str
    complex: Complex | None
    """A complex that the arrow is in, or None if it becomes a line."""
    reason: str


Event = Step | SkeletonTest | TableRow | Poll | Ballot | EdgeVerdict | ArrowVerdict


@dataclass(frozen=True, eq=False)
class Phase:
    """A stretch of a run, which the player shows as one table. Iterating over it gives its events."""

    title: str
    events: Iterable[Event] | Callable[[], Iterable[Event]]
    """A list, or a function that lists them when they are wanted."""
    opening: str = ""
    """A sentence on what the phase does."""
    key: str = ""
    """Phases of two runs that have one key, or else one title, are played together."""
    columns: tuple[str, ...] = ()
    """The headings of its steps' cells."""

    def __iter__(self) -> Iterator[Event]:
        return iter(self.events() if callable(self.events) else self.events)
