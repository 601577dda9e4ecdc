"""The trace of a run: every test, vote and decision, as frozen records.

A run keeps only which set removed which edge, and who voted for what. The trace unfolds that record when it is read, so
it costs nothing otherwise, and it can't disagree with the result.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

from lwfcore.errors import SettingError
from lwfcore.graph import Pair
from lwfcore.learning.run import Run
from lwfcore.learning.trace import complexes, skeleton
from lwfcore.learning.trace.records import ArrowVerdict, Ballot, Check, EdgeVerdict, Poll, SkeletonTest, TableRow

__all__ = ["ArrowVerdict", "Ballot", "Check", "EdgeVerdict", "Poll", "SkeletonTest", "TableRow", "Trace"]


class Trace:
    """The steps of a run. The long phases come as iterators, since they may have millions."""

    def __init__(self, run: Run) -> None:
        if run.settings.algorithm == "lcd":
            raise SettingError("LCD has no step-by-step trace; choose one of the PC-like algorithms.")
        self._run = run
        self.levels = range(skeleton.count_levels(run))

    @cached_property
    def tests_per_level(self) -> tuple[int, ...]:
        """How many tests the algorithm makes at each level."""
        return tuple(skeleton.count_tests(self._run, level) for level in self.levels)

    @cached_property
    def complex_tests_bound(self) -> int:
        """At most how many tests the complex phase makes."""
        return complexes.count_complex_tests(self._run)

    def skeleton_tests(self, level: int | None = None, *, removals_only: bool = False) -> Iterator[SkeletonTest]:
        """The tests that the skeleton phase makes, at one level or at all."""
        for each in self._chosen(level):
            yield from skeleton.skeleton_tests(self._run, each, removals_only=removals_only)

    def paper_table(self, level: int | None = None) -> Iterator[TableRow]:
        """The rows of the paper's trace table, at one level or at all."""
        for each in self._chosen(level):
            yield from skeleton.paper_table(self._run, each)

    def polls(self, pairs: Iterable[Pair] | None = None) -> Iterator[Poll]:
        """The complex phase's tests and votes: for the given ordered non-adjacent pairs, or for all."""
        return complexes.polls(self._run, complexes.polled_pairs(self._run) if pairs is None else pairs, self.votes)

    @cached_property
    def votes(self) -> dict[tuple[str, str, str], tuple[float, bool]]:
        """Each vote (u, w, v) of v for u -> w, with its strength and whether it counts."""
        return complexes.cast_votes(self._run)

    @cached_property
    def edge_verdicts(self) -> tuple[EdgeVerdict, ...]:
        """How the votes make H*."""
        return tuple(complexes.edge_verdicts(self._run))

    @cached_property
    def arrow_verdicts(self) -> tuple[ArrowVerdict, ...]:
        """Why the pattern step keeps or drops each arrow of H*."""
        return tuple(complexes.arrow_verdicts(self._run))

    def _chosen(self, level: int | None) -> Iterable[int]:
        return [each for each in self.levels if level in (None, each)]
