"""What the parts of a film share: the run, the truth to check it against, and the words for an answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from lwfcore.graph import ChainGraph, open_path
from lwfcore.independence import Answer, Oracle
from lwfcore.learning import Result
from lwfcore.phrases import against_alpha, braces

Query = tuple[str, str, tuple[str, ...]]


@dataclass(frozen=True)
class Narrator:
    """A run that is being turned into frames."""

    result: Result
    truth: ChainGraph | None

    @cached_property
    def _oracle(self) -> Oracle | None:
        return None if self.truth is None or isinstance(self.result.test, Oracle) else Oracle(self.truth)

    @property
    def has_figures(self) -> bool:
        """Whether the test gives p-values."""
        return self.result.test.has_p_values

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

    def says(self, answer: Answer) -> str:
        """An answer, as the middle of a sentence."""
        if answer.independent is None:
            return "it is untestable"
        if answer.p is not None and answer.strength is not None:
            return against_alpha(answer.p, answer.strength, self.result.settings.alpha)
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
        avoids = f" avoids {braces(given)}" if given else ""
        if path is None:
            return (
                f"In the moral graph of the true ancestral set, no path{avoids and ' that'}{avoids} joins {u} to {v}."
            )
        if len(path) == 2 and self.truth.edge(u, v):
            return f"{u} and {v} are adjacent in the true graph, so no set separates them."
        return f"In the moral graph of the true ancestral set, the path {' – '.join(path)}{avoids or ' joins them'}."
