"""What every learner returns."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from importlib import import_module
from typing import Any, Literal, Self

import pandas as pd

from lwfcore.checkpoints import cached_property
from lwfcore.data.findings import Finding, as_findings, warnings_among
from lwfcore.graph import ChainGraph, Graph, Nearest, Pair, largest_chain_graph, nearest_chain_graph, pair, pattern
from lwfcore.graph.names import as_name
from lwfcore.independence import IndependenceTest
from lwfcore.learning import findings
from lwfcore.learning.curves import missed_curves
from lwfcore.learning.interactions import missed_interactions
from lwfcore.learning.registry import imported
from lwfcore.learning.settings import Settings
from lwfcore.learning.symptoms import Symptom, row_findings, symptoms
from lwfcore.learning.trace import Phase, Trace
from lwfcore.learning.trace.levels import Level
from lwfcore.learning.trace.voting import Voting
from lwfcore.phrases import count

FORMAT_VERSION = 1


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A learned pattern, with all that led to it. Whatever costs time is worked out when first read.

    Start with `pattern` for the graph, `warnings` for what to check, and `trace` for the steps. The fields below are
    what a learner gives to make one.

    Attributes:
        asked: The test as the learner got it. A user's own test comes with a record of its answers.
        settings: The algorithm and its options.
        order: The ordering of the variables that the run used.
        h_star: The graph that the learner arrived at, before the pattern step. For the paper's algorithms, H*.
        phases: The decisions that led from `start` to that graph.
        start: The graph that the learner started from: 'empty' or 'complete'.
        ambiguous: The edges with no vote either way and an unsure witness (CPC and MPC only).
        conflicts: The edges with votes both ways.
        untestable: How many queries could not be answered, leaving an edge in place or a vote uncast.
        partial_notes: Sentences on where the budget cut the run short.
        learner_notes: Sentences on the choices that the learner made.
        spent: The estimated seconds of its budget that the run used, if the learner says.
    """

    asked: IndependenceTest
    settings: Settings
    order: tuple[str, ...]
    h_star: Graph
    phases: Sequence[Phase] = ()
    _: KW_ONLY
    start: Literal["empty", "complete"] = "empty"
    ambiguous: tuple[Pair, ...] = ()
    conflicts: tuple[Pair, ...] = ()
    untestable: int = 0
    partial_notes: tuple[str, ...] = ()
    learner_notes: tuple[str, ...] = ()
    spent: float | None = None

    def __post_init__(self) -> None:
        if self.partial_notes:
            object.__setattr__(self, "partial_notes", (findings.partial(self.partial_notes, self.settings),))

    @property
    def test(self) -> IndependenceTest:
        """The test that answered the queries."""
        return self.asked.original

    @property
    def run(self) -> Self:
        """A result is the record of its own run."""
        return self

    @property
    def nodes(self) -> tuple[str, ...]:
        """The variables, in the order of the data's columns."""
        return self.test.names

    @property
    def n(self) -> int | None:
        """The number of rows used, or None without data."""
        return self.test.n

    @cached_property
    def pattern(self) -> Graph:
        """The answer: the skeleton, with an arrow just where it is part of a complex."""
        return pattern(Graph(self.nodes, self.h_star.arrows, self.h_star.lines))

    @cached_property
    def skeleton(self) -> ChainGraph:
        """The learned adjacencies."""
        return self.pattern.skeleton()

    @cached_property
    def largest(self) -> ChainGraph | None:
        """The largest chain graph with this pattern, or None if no chain graph has it."""
        return largest_chain_graph(self.pattern)

    @cached_property
    def nearest(self) -> Nearest:
        """A chain graph on the learned skeleton that obeys the knowledge, as near to the pattern as can be found."""
        return nearest_chain_graph(self.pattern, self.settings.knowledge)

    @property
    def gives_chain_graph(self) -> bool:
        """Whether it is shown as `nearest.graph`, as it is under a score or knowledge, and not as its pattern."""
        return bool(self.settings.knowledge or self.settings.method.scored)

    @property
    def partial(self) -> bool:
        """Whether the budget cut the run short. The notes say where."""
        return bool(self.partial_notes)

    @property
    def notes(self) -> tuple[Finding, ...]:
        """Sentences on all that was left out, guessed, untestable, cut short or missed."""
        no_member = [findings.no_chain_graph(self.test)] if self.n and self.largest is None else []
        run = as_findings(self.run_notes, "run", warns=True)
        learner = as_findings((*self.checks, *self.learner_notes, *no_member), "learner")
        return (*self._data_notes, *run, *learner)

    @property
    def warnings(self) -> tuple[Finding, ...]:
        """Those of the notes to act on, since the graph may be wrong otherwise."""
        run = as_findings(self.run_notes, "run", warns=True)  # a learner's plain words on its run are warnings
        return tuple(dict.fromkeys(warnings_among((*self.notes, *self.checks, *run))))

    @property
    def run_notes(self) -> tuple[str, ...]:
        """Those of the notes that are about the run, not the data: what was untestable or cut short."""
        untestable = [findings.untestable(self.untestable, self.test, self._held_untested)] if self.untestable else []
        return (*untestable, *self.partial_notes)

    @cached_property
    def checks(self) -> tuple[str, ...]:
        """Those of the notes that take a second look: at the rows, at what the learner can't see, and at chance."""
        rows = row_findings(self, self.symptoms) if self.symptoms else []
        has_codes = any(each.kind == "possible-code" for each in warnings_among(self.test.notes))
        if warnings_among(rows) or has_codes:  # either one feigns curves, whose remedy would make things worse
            return (*rows, *self._by_chance())
        run = self.test, self.pattern, self.settings
        return (*rows, *missed_curves(*run), *missed_interactions(*run), *self._by_chance())

    @cached_property
    def symptoms(self) -> list[Symptom]:
        """The signs that the table's rows are not independent draws, whether or not they change the graph."""
        return list(symptoms(self.test.dataset)) if self.test.dataset else []

    def separating_set(self, u: str, v: str) -> tuple[str, ...] | None:
        """S_uv, the set that separated u and v, or None if no test did. An unknown name raises `GraphError`."""
        self.pattern.known((u, v))
        return self._separating_set(as_name(u), as_name(v))

    @cached_property
    def separating_sets(self) -> Mapping[Pair, tuple[str, ...]]:
        """S_uv for every separated pair. For many variables, `separating_set` is much cheaper."""
        return {pair(test.u, test.v): test.given for test in self.trace.skeleton_tests(removals_only=True)}

    @cached_property
    def nonempty_sets(self) -> Mapping[Pair, tuple[str, ...]]:
        """The separating sets that tests found, other than the empty one."""
        return {ends: given for ends, given in self.separating_sets.items() if given}

    @cached_property
    def trace(self) -> Trace:
        """Every step of the run."""
        return Trace(self._phases(), self.order, self.h_star, self.pattern)

    @property
    def tests_per_level(self) -> tuple[int, ...]:
        """How many tests the algorithm makes at each level of the skeleton phase."""
        return self.trace.tests_per_level

    @property
    def headline(self) -> str:
        """One line on the run and its result."""
        size = f"{count(len(self.nodes), 'variable')}, {count(len(self.pattern.pairs), 'edge')}"
        return f"{self.settings.method.label} with {self._described}: {size}"

    def again(self, test: IndependenceTest, settings: Settings, *, afresh: bool = False) -> "Result":
        """Learn from data that is much like this result's, under the same ordering.

        Args:
            test: The test on the other data. It may lack some of the variables.
            settings: The settings of the new run.
            afresh: Whether to start from nothing. Otherwise a learner that can do so starts from this result.
        """
        method = settings.method
        if len(test.names) < len(self.nodes):
            settings = replace(settings, knowledge=settings.knowledge.about(test.names))
        if method.restart and not afresh and settings.algorithm == self.settings.algorithm:
            return imported(method.restart)(self, test, settings)
        return method.run(test, [(tuple(name for name in self.order if name in test.index), settings)])[0]

    def to_frame(self) -> pd.DataFrame:
        """The pattern's edges, one to a row."""
        return self.pattern.to_frame()

    def adjacency_matrix(self) -> pd.DataFrame:
        """The pattern as a matrix: 1 in row u and column v for u -> v, and both ways for a line."""
        return self.pattern.adjacency_matrix()

    def to_dict(self, *, chain_graph: bool = False) -> dict[str, Any]:
        """The result and its settings as plain data, for JSON.

        Args:
            chain_graph: Whether to add `nearest`, under the key 'chain_graph'. Under knowledge it is always added.
        """
        plain = {
            "format_version": FORMAT_VERSION,
            "nodes": list(self.nodes),
            **self.pattern.to_dict(),
            "ambiguous": list(map(list, self.ambiguous)),
            "conflicts": list(map(list, self.conflicts)),
            "largest": None if self.largest is None else self.largest.to_dict(),
            "n": self.n,
            "notes": list(self.notes),
            "warnings": list(self.warnings),
            "partial": self.partial,
            "test": self.test.requested if self.settings.method.scored and self.test.dataset else self.test.name,
            "order": list(self.order),
            **self.test.screening,
            **self.settings.to_dict(),
        }
        if chain_graph or self.settings.knowledge:
            marked = {"changed": list(map(list, self.nearest.changed)), "known": list(map(list, self.nearest.known))}
            plain["chain_graph"] = self.nearest.graph.to_dict() | marked
        return plain

    @property
    def _described(self) -> str:
        settings, size = self.settings, [f"n = {self.n}"] if self.n else []
        if settings.method.scored:
            return ", ".join([f"penalty = {settings.penalty:g}", *size])
        figures = [f"alpha = {settings.alpha:g}"] if self.test.has_p_values else []
        if settings.fdr is not None and self.test.has_p_values:
            figures.append(f"fdr = {settings.fdr:g}")
        return ", ".join([self.test.name, *figures, *size])

    @property
    def _data_notes(self) -> tuple[Finding, ...]:
        """The notes on the table and its test, less those on a test that a score doesn't use, or on feigned skew."""
        unused = self.test.own_notes if self.settings.method.scored else ()
        wild = {name for each in warnings_among(self.checks) if each.kind == "wild-rows" for name in each.columns}
        notes = as_findings((note for note in self.test.notes if note not in unused), "test")
        return tuple(note for note in notes if note.kind != "skewed" or not wild.issuperset(note.columns))

    @property
    def _held_untested(self) -> bool:
        """Whether an edge may stand only because its queries were untestable."""
        return True

    def _by_chance(self) -> Sequence[str]:
        return ()

    def _phases(self) -> Sequence[Phase | Level | Voting]:
        return self.phases

    def _separating_set(self, u: str, v: str) -> tuple[str, ...] | None:
        return self.separating_sets.get(pair(u, v))

    def __repr__(self) -> str:
        warnings = "".join(f"\nWarning: {warning}" for warning in self.warnings)
        return f"<Result of {self.headline}{', partial' * self.partial}>\n{self.pattern!r}{warnings}"

    def _repr_html_(self) -> str:
        return import_module("lwfcore.notebook").result_html(self)  # by name, since drawing is a layer above
