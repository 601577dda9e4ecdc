"""The records of a trace. Members of a set stand in the order of the data's columns."""

from dataclasses import dataclass
from typing import Literal

from lwfcore.graph import Complex
from lwfcore.independence import Answer

Names = tuple[str, ...]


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
    """What the witness v says of the edge u - w."""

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
