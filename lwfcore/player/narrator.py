"""What the parts of a film share: the run, the truth to check it against, and the words for an answer."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise

from lwfcore.checkpoints import cached_property
from lwfcore.graph import ChainGraph, Graph, Pair, differing_pairs, open_path, pattern
from lwfcore.graph.equivalence import complexes_of_arrow
from lwfcore.independence import Answer, Oracle
from lwfcore.learning import Result
from lwfcore.learning.pc_like.result import PcResult
from lwfcore.phrases import against_alpha, braces

Query = tuple[str, str, tuple[str, ...]]
MOST_COMPLEXES = 50


@dataclass(frozen=True)
class Narrator:
    """A run that is being turned into frames."""

    result: Result
    truth: ChainGraph | None
    skeleton_only: bool = False
    explained: set[Pair] = field(default_factory=set)
    """The pairs for which the film so far shows a wrong test."""
    unread: set[Pair] = field(default_factory=set)
    """The extra edges whose tests were too many to search for a wrong one."""

    @cached_property
    def _oracle(self) -> Oracle | None:
        return None if self.truth is None or isinstance(self.result.test, Oracle) else Oracle(self.truth)

    @property
    def found(self) -> Graph:
        """Where the film ends."""
        return self.result.skeleton if self.skeleton_only else self.result.pattern

    @cached_property
    def true_pattern(self) -> Graph:
        """What the result should be. Without a truth, nothing speaks against the result itself."""
        if self.truth is None:
            return self.found
        return self.truth.skeleton() if self.skeleton_only else pattern(self.truth)

    @cached_property
    def errors(self) -> dict[Pair, str]:
        """Each pair at which the result departs from the true pattern, as 'missing', 'extra' or 'turned'."""
        found, true = self.found, self.true_pattern
        return {
            ends: "missing" if not found.edge(*ends) else "turned" if true.edge(*ends) else "extra"
            for ends in differing_pairs(found, true)
        }

    def witnesses(self, u: str, w: str) -> list[str]:
        """Nodes that should vote for u -> w: the far ends of its true complexes."""
        if (u, w) not in self.true_pattern.arrows:
            return []
        return sorted({found[-1] for found in islice(complexes_of_arrow(self.true_pattern, u, w), MOST_COMPLEXES)})

    @cached_property
    def suspect_ballots(self) -> set[tuple[str, str, str]]:
        """The ballots (u, v, w) that may be behind a wrong direction."""
        turned = {way for ends, kind in self.errors.items() if kind == "turned" for way in (ends, ends[::-1])}
        cast = {(u, v, w) for u, w, v in self.result.trace.votes if (u, w) in turned}
        return cast | {(u, v, w) for u, w in turned for v in self.witnesses(u, w) if not self.result.pattern.edge(u, v)}

    @property
    def has_figures(self) -> bool:
        """Whether the test gives p-values."""
        return self.result.test.has_p_values

    @property
    def vote_alpha(self) -> float:
        """The level at which the complex phase tests."""
        return self.result.vote_alpha if isinstance(self.result, PcResult) else self.result.settings.alpha

    def mistakes(self, queries: Sequence[Query], answers: Sequence[Answer]) -> list[str]:
        """For each answer, a sentence if the true graph contradicts it, and otherwise ''."""
        if self._oracle is None:
            return [""] * len(queries)
        truths = self._oracle.ask_all(queries, 0.5)
        return [
            f"In the true graph, {braces(given)} does{' not' * (not true.independent)} separate {u} and {v}."
            if answer.independent not in (None, true.independent)
            else ""
            for (u, v, given), answer, true in zip(queries, answers, truths, strict=True)
        ]

    def says(self, answer: Answer, alpha: float | None = None) -> str:
        """An answer, as the middle of a sentence. Unless given, the level is the run's α."""
        if answer.independent is None:
            return "it is untestable"
        if answer.p is not None and answer.strength is not None:
            return against_alpha(answer.p, answer.strength, alpha or self.result.settings.alpha)
        return "judged independent" if answer.independent else "judged dependent"

    def figures(self, answer: Answer | None) -> tuple[str, ...]:
        """An answer's cells in a table."""
        if answer is None or answer.p is None:
            return ("",) * len(self.figure_columns)
        statistic = () if answer.statistic is None else (f"{answer.statistic:.2f}",)
        return *statistic, f"{answer.p:.2g}" if answer.p >= 1e-4 else "< 0.0001"

    @property
    def figure_columns(self) -> tuple[str, ...]:
        """The headings of those cells."""
        return tuple(filter(None, (self.result.test.statistic_name, "p" * self.has_figures)))

    def separation_reason(self, u: str, v: str, given: Sequence[str]) -> str:
        """Why the true graph does or doesn't separate a pair, or '' without a truth."""
        if self.truth is None:
            return ""
        path = open_path(self.truth, u, v, given)
        known = f"Once {braces(given)} is known" if given else "With nothing else known"
        if path is None:
            return f"{known}, the true graph leaves no open path between {u} and {v}."
        if len(path) == 2 and self.truth.edge(u, v):
            return f"{u} and {v} are joined in the true graph, so no set separates them."
        words = f"{known}, the path {' – '.join(path)} is open in the true graph"
        for a, b in pairwise(path):
            if not self.truth.edge(a, b):
                return f"{words}, where {a} and {b} count as joined since their arrows meet."
        return f"{words}."
