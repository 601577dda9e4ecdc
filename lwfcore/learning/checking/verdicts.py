"""What the checks showed of each edge and direction, as sets, a table and sentences."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

import pandas as pd

from lwfcore.checkpoints import cached_property
from lwfcore.data.findings import Finding
from lwfcore.errors import GraphError
from lwfcore.graph import Graph, Pair, pair
from lwfcore.graph.merging import with_most_lines
from lwfcore.graph.names import Name, as_name
from lwfcore.learning.checking.changes import HALVES, STRICTER, STRICTEST, Change
from lwfcore.learning.findings import more_budget
from lwfcore.learning.result import Result
from lwfcore.learning.settings import Settings
from lwfcore.phrases import count, distinct_names, listing, shorten

Direction = Literal["held", "assumed", "open"]


@dataclass(frozen=True)
class Check:
    """In how many of a change's runs each edge and each arrow came back."""

    change: Change
    edges: Counter[Pair]
    arrows: Counter[Pair]
    finished: bool

    def undoes_edge(self, ends: Pair) -> bool:
        """Whether it showed an edge not to hold."""
        return self.finished and self.change.judges_edges and self.edges[pair(*ends)] < self.change.needed

    def undoes_arrow(self, ends: Pair) -> bool:
        """Whether it showed an arrow not to hold."""
        return self.finished and self.arrows[ends] < self.change.needed


def arrows_of(result: Result) -> frozenset[Pair]:
    """The arrows that a result's pattern implies, whatever the user knows."""
    return result.pattern.arrows if result.largest is None else result.largest.arrows


def assumed_arrows(result: Result) -> frozenset[Pair]:
    """The arrows that the knowledge dictates, and those that would be lines without it."""
    if not (knowledge := result.settings.knowledge):
        return frozenset()
    graph = result.nearest.graph
    dictated = {ends for ends in graph.arrows if knowledge.options(*ends) == {"->"}}
    return frozenset(dictated | (graph.arrows - with_most_lines(graph).arrows))


@dataclass(frozen=True, eq=False, repr=False)
class Sensitivity:
    """Which of a result's edges and directions held in every check. An edge is a sorted pair, an arrow (tail, head).

    Attributes:
        graph: The result's chain graph, or the nearest one if its pattern has none.
        firm_edges: The edges that held. One that the knowledge requires is never among them, as nothing could undo it.
        firm_arrows: The arrows that held, other than the assumed ones.
        assumed_arrows: The arrows whose direction comes from the knowledge.
        checks: For each change that was made, how often each edge and arrow came back.
        settings: The result's settings, with the budget that the checks had.
    """

    graph: Graph
    firm_edges: frozenset[Pair]
    firm_arrows: frozenset[Pair]
    assumed_arrows: frozenset[Pair]
    checks: tuple[Check, ...]
    settings: Settings

    @classmethod
    def of(cls, result: Result, checks: Sequence[Check], settings: Settings) -> Self:
        """The verdicts on a result. `settings` are its own, with the budget that the checks had."""
        graph, assumed = result.nearest.graph, assumed_arrows(result)
        edges = graph.pairs - result.settings.knowledge.required
        arrows = (graph.arrows & arrows_of(result)) - assumed
        if not all(check.finished for check in checks):
            edges = arrows = frozenset()
        firm_edges = frozenset(ends for ends in edges if not any(check.undoes_edge(ends) for check in checks))
        firm_arrows = frozenset(ends for ends in arrows if not any(check.undoes_arrow(ends) for check in checks))
        return cls(graph, firm_edges, firm_arrows, assumed, tuple(checks), settings)

    @property
    def partial(self) -> bool:
        """Whether the budget ended the checks, or the run itself. Nothing is then firm."""
        return not all(check.finished for check in self.checks)

    @cached_property
    def doubtful_edges(self) -> frozenset[Pair]:
        """The edges that some check undid."""
        edges = self.graph.pairs - self.settings.knowledge.required
        return frozenset(ends for ends in edges if any(check.undoes_edge(ends) for check in self.checks))

    @property
    def notes(self) -> tuple[Finding, ...]:
        """Sentences on the checks that could not be made."""
        if self.partial:
            words = "The budget is too small to check this graph, so no edge or direction counts as held; raise it."
            return (Finding(words, "unchecked", remedies=[more_budget(self.settings)], warns=True),)
        if all(check.change != HALVES for check in self.checks):
            return (Finding("This test has no rows to draw again, so only stricter settings were tried.", "unchecked"),)
        return ()

    @property
    def summary(self) -> str:
        """The verdicts, counted, in two sentences."""
        if self.partial or not self.graph.pairs:
            return self.notes[0] if self.partial else "The graph has no edges to check."
        edges, required = len(self.graph.pairs), len(self.settings.knowledge.required)
        words = f"{len(self.firm_edges):,} of {count(edges, 'edge')} held in every check"
        if required:
            words += f", and you required {required:,}"
        kinds = Counter[str](self.direction(*ends) for ends in self.graph.pairs)
        names = {"held": "held by the data", "assumed": "assumed by you", "open": "open"}
        parts = (f"{kinds[kind] or 'none'} {name}" for kind, name in names.items() if kinds[kind] or kind == "held")
        return f"{words}. Directions: {', '.join(parts)}."

    def direction(self, u: Name, v: Name) -> Direction:
        """Whether an edge's direction is 'held' by the data, 'assumed' by the user, or 'open'.

        u and v are its ends, either way round. A pair that has no edge raises `GraphError`.
        """
        ends = self._ends(u, v)
        if ends in self.assumed_arrows or self.settings.knowledge.options(*ends) == {"-"}:
            return "assumed"
        return "held" if ends in self.firm_arrows else "open"

    def why(self, u: Name, v: Name) -> str:
        """What the checks showed of the edge between u and v, in plain words. A pair with none raises `GraphError`."""
        ends = self._ends(u, v)
        return f"{self._why_edge(pair(*ends))} {self._why_direction(ends)}"

    def to_frame(self) -> pd.DataFrame:
        """A row for each edge: whether it is `firm`, its `direction`, and what became of it in each check."""
        frame = self.graph.to_frame()
        edges = list(zip(frame["u"], frame["v"], strict=True))
        frame["firm"] = pd.Series([pair(*ends) in self.firm_edges for ends in edges], dtype=bool)
        frame["direction"] = [self.direction(*ends) for ends in edges]
        for check in self.checks:
            frame[check.change.name] = [self._fate(check, ends) for ends in edges]
        return frame

    def to_dict(self) -> dict[str, Any]:
        """The verdicts as plain data, for JSON."""
        names = "firm_edges", "firm_arrows", "assumed_arrows"
        sets = {name: sorted(map(list, getattr(self, name))) for name in names}
        return sets | {"edges": self.to_frame().to_dict("records"), "partial": self.partial, "notes": list(self.notes)}

    def _ends(self, u: Name, v: Name) -> Pair:
        """An edge's ends, with an arrow's tail first."""
        a, b = as_name(u), as_name(v)
        if (edge := self.graph.edge(a, b)) is None:
            raise GraphError(f"The graph has no edge between {shorten(str(a))} and {shorten(str(b))}.")
        return (b, a) if edge == "<-" else (a, b)

    def _fate(self, check: Check, ends: Pair) -> str:
        """'held', 'edge lost' or 'arrow lost'; or 'untested' if the check had nothing to judge, or wasn't made."""
        tests_edge = check.change.judges_edges and pair(*ends) not in self.settings.knowledge.required
        tests_arrow = ends in self.graph.arrows and ends not in self.assumed_arrows
        if not (check.finished and (tests_edge or tests_arrow)):
            return "untested"
        if tests_edge and check.undoes_edge(ends):
            return "edge lost"
        return "arrow lost" if tests_arrow and check.undoes_arrow(ends) else "held"

    def _why_edge(self, ends: Pair) -> str:
        edge = f"The edge between {self._short[ends[0]]} and {self._short[ends[1]]}"
        if ends in self.settings.knowledge.required:
            return f"{edge} is there because you required it."
        if ends in self.firm_edges:
            return f"{edge} held in every check."
        if ends in self.doubtful_edges:
            failed = {check.change: check.edges[ends] for check in self.checks if check.undoes_edge(ends)}
            return f"{edge} is in doubt: it {_undone(failed)}."
        return f"{edge} could not be checked within the budget."

    def _why_direction(self, ends: Pair) -> str:
        arrow, kind = f"{self._short[ends[0]]} → {self._short[ends[1]]}", self.direction(*ends)
        if ends not in self.graph.arrows and kind == "assumed":
            return "That it has no direction is assumed by you."
        if ends not in self.graph.arrows:
            return "Its direction is open: the data doesn't say which of the two comes first."
        if kind == "assumed":
            return f"The direction {arrow} is assumed by you, and the data didn't test it."
        if kind == "held":
            return f"The direction {arrow} is held by the data: it came back in every check."
        if pair(*ends) in self.doubtful_edges:
            return f"So its direction is open too, though the learner chose {arrow}."
        if failed := {check.change: check.arrows[ends] for check in self.checks if check.undoes_arrow(ends)}:
            return f"Its direction is open. The learner chose {arrow}, but that arrow {_undone(failed)}."
        return f"Its direction is open. The graph has {arrow}, but the checks don't show that the data holds it."

    @cached_property
    def _short(self) -> dict[str, str]:
        return distinct_names(self.graph.nodes)

    def __repr__(self) -> str:
        return f"<Sensitivity: {self.summary}>"


def _undone(failed: Mapping[Change, int]) -> str:
    """What undid an edge or an arrow, from how often it came back under each change that it failed."""
    whens = [each.when for each in failed if each != HALVES and not (each == STRICTEST and STRICTER in failed)]
    parts = [f"goes {listing(whens)}"] if whens else []
    if HALVES in failed:
        times = f"only {failed[HALVES]}" if failed[HALVES] else "none"
        parts.append(f"comes back in {times} of {HALVES.runs} {HALVES.when}")
    return ", and ".join(parts)
