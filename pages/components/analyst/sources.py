"""The tables that a session can learn from: its uploads, which no other session sees, and the built-in matrices."""

from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from lwfcore.classroom.examples import MATRICES, published_matrix
from lwfcore.data import Screening
from lwfcore.data.checks import check_options
from lwfcore.data.findings import Finding, Remedy
from lwfcore.graph import Knowledge
from lwfcore.io.graphs import OpenedGraph
from lwfcore.io.loading import Prepared, prepare
from lwfcore.io.tables import ReadOptions, Table, read_table
from lwfcore.learning import Result, Sensitivity, Settings
from pages.components import garbage, state
from pages.components.cache import Cache

OURS, PAPERS = "block-search", "stable-mpc"
OPENING = "friends"
SETTINGS = "table-settings"
LEAST_BUDGET, MOST_BUDGET = 1.0, 600.0
UPLOADS_KEPT = 2
"""The one before the latest stays, so that a bad upload costs nothing."""


@dataclass(eq=False)
class Source:
    """A table, with every choice that belongs to it alone."""

    name: str
    content: bytes | None = None
    built_in: str | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    test: str = "auto"
    screening: Screening = field(default_factory=Screening)
    check_options: dict[str, Any] = field(default_factory=dict)
    """Those of the checks' own options that are set."""
    missing_settled: bool = False
    """Whether the rule for missing values has been chosen, so that the page must not choose it."""
    applied: list[tuple[Remedy, dict[str, Any]]] = field(default_factory=list)
    """The remedies that were applied, each with the arguments as they were before it."""
    order: tuple[str, ...] = ()
    knowledge: Knowledge = field(default_factory=Knowledge)
    knowledge_notes: tuple[Knowledge, tuple[str, ...]] | None = None
    """The knowledge that a file gave, and the notes on reading it."""
    reference: OpenedGraph | None = None
    outcome: str | None = None
    pair: tuple[str | None, str | None] = (None, None)
    positions: dict[str, tuple[float, float]] = field(default_factory=dict)
    laid_out_for: tuple[tuple[str, ...], ...] = ()
    """The blocks that those positions are for."""
    cache: Cache = field(default_factory=lambda: Cache(1))
    checked: WeakKeyDictionary[Result, Sensitivity] = field(default_factory=WeakKeyDictionary)
    """The verdicts on each result whose checks have ended."""

    def __post_init__(self) -> None:
        if self.built_in is not None and not self.positions:
            self.positions = dict(published_matrix(self.built_in).positions)

    @property
    def key(self) -> tuple[object, ...]:
        """What identifies the test's answers. It holds the source's own cache, so no other table can share it."""
        return self.cache, self.options, self.test, repr(self.keywords)

    @property
    def keywords(self) -> dict[str, Any]:
        """Every keyword of `screen`, as it stands."""
        defaults = {name: option.default for name, option in check_options().items()}
        return vars(self.screening) | defaults | self.check_options

    def read_with(self, **options: Any) -> None:
        """Read the file another way. Its columns may then be others, so the choices about them start afresh."""
        self.options = replace(self.options, **options)
        if options.keys() != {"n"}:
            self.clear_choices()

    def clear_choices(self) -> None:
        """Forget all that was chosen about the columns and rows, but for the rule for missing values."""
        self.screening, self.check_options = Screening(missing=self.screening.missing), {}
        self.options = replace(self.options, as_written=())

    def screen_with(self, **options: Any) -> None:
        """Screen the table another way. A column that is taken as written is read so too."""
        own = self.check_options | {name: options[name] for name in options.keys() & check_options().keys()}
        self.check_options = {name: own[name] for name in check_options() if own.get(name)}
        self.screening = replace(self.screening, **{name: options[name] for name in options.keys() - own.keys()})
        self.options = replace(self.options, as_written=self.check_options.get("as_written", ()))
        self.missing_settled |= "missing" in options

    def table(self) -> Table:
        """The file's contents."""
        if self.built_in is not None:
            published = published_matrix(self.built_in)
            credit = Finding(f"The matrix is from {published.credit}.", "credit")
            return Table(published.matrix, True, published.n, (credit,))
        return self.cache.get("table", self.options, lambda: read_table(self.content or b"", self.name, self.options))

    def prepared(self) -> Prepared:
        """The screened table and its test."""
        return self.cache.get("prepared", self.key, lambda: prepare(self.table(), self.test, **self.keywords))


def sources() -> dict[str, Source]:
    """The session's tables by name, uploads first."""
    return state.kept("sources", {title: Source(title, built_in=key) for key, title in MATRICES.items()})


def current() -> Source:
    """The table on show."""
    return sources()[state.kept("source-name", MATRICES[OPENING])]


def chosen_settings() -> Settings:
    """The settings as the user left them, with those that the present learner doesn't read."""
    return state.kept(SETTINGS, Settings(OURS))


def take_upload(key: str) -> None:
    """Keep the file that an uploader holds, in memory, and show it."""
    if (file := st.session_state[key]) is None:
        return
    others = [source for source in sources().values() if source.name != file.name or source.built_in]
    uploads = [source for source in others if source.built_in is None][: UPLOADS_KEPT - 1]
    new = Source(file.name + " (uploaded)" * (file.name in MATRICES.values()), file.getvalue())
    state.keep("sources", {s.name: s for s in (new, *uploads, *(s for s in others if s.built_in))})
    state.keep("source-name", new.name)
    garbage.collect_soon()
