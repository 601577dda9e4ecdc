"""The events of a trace, which any learner can give. Members of a set stand in the order of the data's columns."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from lwfcore.graph import Complex
from lwfcore.independence import Answer

Names = tuple[str, ...]


@dataclass(frozen=True)
class Step:
    """A decision in the learner's own words.

    Attributes:
        sentence: What was decided, and why.
        edges: What changes: (u, '->', v), (u, '-', v), or (u, None, v) for an edge that goes.
        given: The nodes to highlight: the set of the test, if there was one.
        answer: The answer of that test, which was of the first edge's ends, or of the pair that the step is `about`.
        cells: The step in short, for the player's table. For a search by a score: the move, and the fall in the score.
        about: For a step that changes no edge, the pair that it concerns.
    """

    sentence: str
    edges: tuple[tuple[str, str | None, str], ...] = ()
    given: Names = ()
    answer: Answer | None = None
    cells: tuple[str, ...] = ()
    about: Names = ()


@dataclass(frozen=True)
class SkeletonTest:
    """One test of the skeleton phase. The edge u - v goes if the answer is 'independent'.

    Attributes:
        level: The size of the set.
        u, v: The ordered pair that is tested.
        adjacency: The adjacency set of u as the algorithm reads it: live for OPC, frozen for SPC.
        given: The set S that they are tested with.
        answer: What the test said.
        clique: For LCD, the clique that is being searched by itself.
    """

    level: int
    u: str
    v: str
    adjacency: Names
    given: Names
    answer: Answer
    clique: Names = ()


@dataclass(frozen=True)
class TableRow:
    """A row of the paper's trace table: a visit to a pair that some set of this level could separate.

    Attributes:
        level: The size of the sets that are tried.
        u, v: The ordered pair that is visited.
        adjacency: The adjacency set of u as the algorithm reads it.
        given: The separating set that was found, or else the first that the level's start offered.
        within: Whether that set lies within the adjacency set, so that the algorithm can try it.
        removed: Whether the visit removes the edge u - v.
    """

    level: int
    u: str
    v: str
    adjacency: Names
    given: Names
    within: bool
    removed: bool


@dataclass(frozen=True)
class Check:
    """A set S, and the test that it led to.

    Attributes:
        given: The set.
        answer: What the test said, or None where no test was needed.
    """

    given: Names
    answer: Answer | None


@dataclass(frozen=True)
class Ballot:
    """What the non-adjacent pair (u, v) says of the edge u - w. We call v the *witness*, and its say a *vote*.

    Attributes:
        u, v: The ordered non-adjacent pair.
        w: A node adjacent to u. A vote is for the arrow u -> w.
        checks: Each separating set S of u and v, with the test given S + w; no test if S already holds w.
        outcome: 'vote', 'no vote', 'unsure' or 'untestable'.
        strength: How strong the vote is: the smaller its p-value, the stronger. None if there is no vote.
        counts: Whether it is a vote that knowledge and the complex rule let stand.
    """

    u: str
    v: str
    w: str
    checks: tuple[Check, ...]
    outcome: Literal["vote", "no vote", "unsure", "untestable"]
    strength: float | None = None
    counts: bool = False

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
    """The complex phase's visit to an ordered non-adjacent pair.

    Attributes:
        u, v: The pair.
        candidates: For CPC and MPC, every subset of ad(u) and of ad(v), with its test. Empty for OPC and SPC, which use
            the separating set that they found.
        ballots: A `Ballot` for each node adjacent to u.
    """

    u: str
    v: str
    candidates: tuple[Check, ...]
    ballots: tuple[Ballot, ...]


@dataclass(frozen=True)
class EdgeVerdict:
    """How an edge with votes, doubts or knowledge stands in H*.

    Attributes:
        u, w: The edge's ends. An arrow is u -> w.
        outcome: One of these:
            'arrow': All the votes go one way.
            'conflict': Votes go both ways, and the strongest makes the arrow.
            'tie': The strongest votes each way are equal, so the edge stays a line.
            'ambiguous': There is no vote and a witness is unsure, so the edge stays a line.
            'knowledge': There is no vote, and the knowledge makes the arrow.
        forward: The strength of the strongest vote for u -> w, or None if no vote counts.
        backward: The same for w -> u.
    """

    u: str
    w: str
    outcome: Literal["arrow", "conflict", "tie", "ambiguous", "knowledge"]
    forward: float | None
    backward: float | None


@dataclass(frozen=True)
class ArrowVerdict:
    """Why the pattern step keeps or drops the arrow u -> w of H*.

    Attributes:
        u, w: The arrow's tail and head.
        complex: A complex that the arrow is in, or None if it becomes a line.
        reason: Why, in words.
    """

    u: str
    w: str
    complex: Complex | None
    reason: str


Event = Step | SkeletonTest | TableRow | Poll | Ballot | EdgeVerdict | ArrowVerdict


@dataclass(frozen=True, eq=False)
class Phase:
    """A stretch of a run, which the player shows as one table. Iterating over it gives its events.

    Attributes:
        title: Its heading.
        events: A list of its events, or a function that lists them when they are wanted.
        opening: A sentence on what the phase does.
        key: Phases of two runs that have one key, or else one title, are played together.
        columns: The headings of its steps' cells.
    """

    title: str
    events: Iterable[Event] | Callable[[], Iterable[Event]]
    opening: str = ""
    key: str = ""
    columns: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[Event]:
        return iter(self.events() if callable(self.events) else self.events)
