"""What a run keeps of its two phases: which set removed which edge, and who voted for what.

"Vote" and "witness" are our words. Where line 15 of Algorithm 2 would orient u -> w on account of the pair (u, v), we
say that the witness v *votes* for u -> w, and orient only once all votes are in.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.learning.budget import Budget, TooManyRowsError

VoteRows = tuple[Ints, Floats]
"""Rows (u, w, v) and their strengths. A strength of NaN marks an untestable query, which is no vote."""
VOTE_ROWS = 8
"""A vote, with what orienting makes of it, takes the memory of this many of the budget's rows."""


@dataclass(eq=False)
class Skeleton:
    """One run's skeleton phase: its state while it goes on, and its record afterwards. Nodes are the test's indices."""

    order: Ints
    stable: bool
    budget: Budget
    adjacency: Bools
    """The paper's H, as it is now."""
    marginal: Bools
    """The pairs that the empty set separates. They are most pairs, so they are a matrix and not rows."""
    exempt: Bools | None
    """The edges that the levels don't test, such as those that knowledge requires."""
    untestable: int = 0
    """The untestable queries on edges that then stayed."""
    removals: list[Ints] = field(default_factory=list)
    """For each level from 1, a row (u, v, *S) for each edge that went, in the order in which they went."""
    other_sets: list[Ints] = field(default_factory=list)
    """Rows of that form for pairs that were separated outside the levels: forbidden ones, or in LCD's cliques."""
    stopped: str | None = None
    """Why the budget ended the search early, as a sentence."""
    untestable_late: int = 0
    """Those of the untestable queries that were asked with a set of two or more."""

    @property
    def separations(self) -> list[Ints]:
        """Every non-empty separating set, as arrays of rows (u, v, *S)."""
        return self.removals + self.other_sets


@dataclass(frozen=True, eq=False)
class Votes:
    """All the votes of a run. Nodes are the test's indices."""

    rows: Ints = field(default_factory=lambda: np.empty((0, 3), dtype=np.intp))
    """A row (u, w, v) for each vote of v for u -> w."""
    strength: Floats = field(default_factory=lambda: np.empty(0))
    unsure: frozenset[tuple[int, int]] = frozenset()
    """The (u, w) of which some witness is unsure."""
    untestable: int = 0
    depth: int | None = None
    """For CPC and MPC, the largest size of set that was tried."""
    stopped: str | None = None
    """Why the budget cut the votes short, as a sentence."""
    taken: bool = True
    """False if the budget allowed no votes at all."""


def gather(pieces: Iterable[VoteRows], budget: Budget) -> VoteRows:
    """Join the pieces, as long as they fit in memory."""
    none = Votes()
    rows, strengths, room = [none.rows], [none.strength], budget.rows / VOTE_ROWS
    for some, strength in pieces:
        rows.append(some)
        strengths.append(strength)
        if (room := room - len(some)) < 0:
            raise TooManyRowsError
    return np.concatenate(rows), np.concatenate(strengths)


def counted(found: VoteRows) -> Votes:
    """Tell the votes from the untestable queries."""
    rows, strength = found
    if (testable := ~np.isnan(strength)).all():
        return Votes(rows, strength)
    return Votes(rows[testable], strength[testable], untestable=len(rows) - int(testable.sum()))


def no_votes(reason: str) -> Votes:
    """What a run is left with when it can't afford the complex phase."""
    return Votes(
        taken=False,
        stopped=f"The result is partial: complexes were not looked for, since {reason}, so every edge is shown as a "
        "line. Raise the budget, or lower alpha.",
    )
