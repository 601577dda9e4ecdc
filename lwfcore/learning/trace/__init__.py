"""The trace of a run: the decisions that it made, as events in phases.

A trace never decides anything again. Which edge went and who voted are read from the run's record. A test is asked
again only for its figures, and one that may be random answers from the record that `learn` keeps of it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from lwfcore.checkpoints import cached_property
from lwfcore.graph import Graph, Pair
from lwfcore.graph.equivalence import complexes_of_arrow
from lwfcore.graph.model import reach, trace_back
from lwfcore.learning.trace.events import (
    ArrowVerdict,
    Ballot,
    Check,
    EdgeVerdict,
    Event,
    Phase,
    Poll,
    SkeletonTest,
    Step,
    TableRow,
)
from lwfcore.learning.trace.levels import Level
from lwfcore.learning.trace.voting import Voting

__all__ = [
    "ArrowVerdict",
    "Ballot",
    "Check",
    "EdgeVerdict",
    "Phase",
    "Poll",
    "SkeletonTest",
    "Step",
    "TableRow",
    "Trace",
]


class Trace:
    """The events of a run. Iterating gives them all in order, lazily, since there may be millions.

    `Result.trace` makes one.

    Args:
        phases: The run's phases, in order.
        order: The run's ordering of the variables.
        h_star: The graph that the phases arrive at.
        pattern: That graph's pattern.

    Attributes:
        phases: All that came before the pattern step.
        levels: The levels of the skeleton phase, as a range. A level is the size of the sets that are tried.
    """

    def __init__(
        self, phases: Sequence[Phase | Level | Voting], order: Sequence[str], h_star: Graph, pattern: Graph
    ) -> None:
        edges = ((u, h_star.edge(u, w), w) for u, w in chain(h_star.arrows, h_star.lines))
        self.phases = phases or [Phase("Result", [Step("The learner gives its graph in one step.", (*sorted(edges),))])]
        self._order, self._h_star, self._pattern = order, h_star, pattern
        self._levels = [phase for phase in phases if isinstance(phase, Level)]
        self._voting = [phase for phase in phases if isinstance(phase, Voting)]
        self.levels = range(max((level.size + 1 for level in self._levels), default=0))

    def __iter__(self) -> Iterator[Event]:
        return chain(*self.phases, self.arrow_verdicts)

    @cached_property
    def tests_per_level(self) -> tuple[int, ...]:
        """How many tests the algorithm makes at each level."""
        return tuple(sum(each.count for each in self._levels if each.size == size) for size in self.levels)

    @property
    def complex_tests_bound(self) -> int:
        """At most how many tests the complex phase makes."""
        return sum(voting.most_tests for voting in self._voting)

    def skeleton_tests(self, level: int | None = None, *, removals_only: bool = False) -> Iterator[SkeletonTest]:
        """The tests that the skeleton phase makes, in order.

        Args:
            level: Give only the tests with sets of this size. By default, give those of all levels.
            removals_only: Whether to give only the tests that remove an edge.
        """
        for phase in self.phases:
            if isinstance(phase, Level) and level in (None, phase.size):
                yield from phase.tests(removals_only=removals_only)
            elif isinstance(phase, Phase) and not callable(phase.events):
                tests = (test for test in phase if isinstance(test, SkeletonTest) and level in (None, test.level))
                yield from (test for test in tests if test.answer.independent or not removals_only)

    def paper_table(self, level: int | None = None) -> Iterator[TableRow]:
        """The rows of the paper's trace table, at one level or at all."""
        return chain.from_iterable(each.table() for each in self._levels if level in (None, each.size))

    def polls(self, pairs: Iterable[Pair] | None = None) -> Iterator[Poll]:
        """The complex phase's tests and votes: for the given ordered non-adjacent pairs, or for all."""
        return chain.from_iterable(voting.polls(pairs) for voting in self._voting)

    @property
    def votes(self) -> dict[tuple[str, str, str], tuple[float, bool]]:
        """Each vote (u, w, v) of v for u -> w, with its strength and whether it counts."""
        return self._voting[0].votes if self._voting else {}

    @cached_property
    def edge_verdicts(self) -> tuple[EdgeVerdict, ...]:
        """How the votes make H*."""
        events = chain.from_iterable(phase for phase in self.phases if phase.key == "h-star")
        return tuple(event for event in events if isinstance(event, EdgeVerdict))

    @cached_property
    def arrow_verdicts(self) -> tuple[ArrowVerdict, ...]:
        """For each arrow of H*, the complex that keeps it in the pattern, or what keeps it out of one."""
        return tuple(self._arrow_verdict(u, w) for u, w in in_order(self._h_star.arrows, self._order))

    def last_step(self, u: str, v: str) -> Step | None:
        """The last of the learner's own steps that changes the edge between two nodes, or else the first about them."""
        phases = (phase for phase in self.phases if isinstance(phase, Phase))
        steps = [step for phase in phases for step in phase if isinstance(step, Step)]
        changes = (step for step in reversed(steps) if any({a, b} == {u, v} for a, _, b in step.edges))
        return next(chain(changes, (step for step in steps if set(step.about) == {u, v})), None)

    def _arrow_verdict(self, u: str, w: str) -> ArrowVerdict:
        if (u, w) not in self._pattern.arrows:
            return ArrowVerdict(u, w, None, _why_no_complex(self._h_star, u, w))
        found = next(complexes_of_arrow(self._h_star, u, w))
        return ArrowVerdict(u, w, found, f"it is part of the complex {self._h_star.spell(found)}")


def in_order(pairs: Iterable[Pair], order: Sequence[str]) -> list[Pair]:
    """Ordered pairs as a run with this ordering comes to them."""
    rank = {name: place for place, name in enumerate(order)}
    return sorted(pairs, key=lambda ends: (rank[ends[0]], rank[ends[1]]))


def _why_no_complex(h_star: Graph, u: str, w: str) -> str:
    """Name the nearest arrow that might have been a partner, and the edge that spoils it."""
    came_from = reach([w], lambda node: sorted(h_star.neighbours[node]))
    rivals = [(v, z) for z in came_from for v in sorted(h_star.parents[z]) if v != u]
    if not rivals:
        return f"no arrow from another node points into {w}, or into a node that lines join to {w}"
    v, z = next(((v, z) for v, z in rivals if v not in h_star.adjacent[u]), rivals[0])
    path = trace_back(came_from, z)
    chords = [(u, v), *((u, node) for node in path[1:]), *((v, node) for node in path[:-1])]
    a, b = next((a, b) for a, b in chords if a == b or b in h_star.adjacent[a])
    spoiler = f"the path runs through {a} itself" if a == b else f"{a} and {b} are adjacent"
    return f"it is in no complex: {h_star.spell((u, *path, v))} is not one, since {spoiler}"
