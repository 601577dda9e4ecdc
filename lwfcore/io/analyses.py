"""A saved analysis: every choice about a table, with the table's checksum and none of its data."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import Any, Self

from lwfcore.arguments import changed_fields, check_choice, check_keywords
from lwfcore.data import Screening
from lwfcore.data.checks import check_options
from lwfcore.data.names import name_list
from lwfcore.errors import FormatError, LwfError
from lwfcore.graph import Knowledge
from lwfcore.independence import TESTS, IndependenceTest
from lwfcore.io.json_text import fits, json_text
from lwfcore.io.tables import ReadOptions, Table, read_table
from lwfcore.learning import Settings
from lwfcore.phrases import shorten

FORMAT, FORMAT_VERSION = "lwfcore-analysis", 1
MOST_BYTES = 5_000_000
_SHAPES = {"table": str, "sha256": str, "columns": [str], "reading": dict, "test": str, "screening": dict}
_SHAPES |= {"settings": dict, "order": [str]}


@dataclass(frozen=True)
class Choices:
    """All that turns a table into a report."""

    table: str
    """The file's name, without its folder."""
    sha256: str
    """Empty for a built-in example."""
    columns: tuple[str, ...] = ()
    """The table's names when it was saved, by which a change in them is noticed."""
    reading: ReadOptions = field(default_factory=ReadOptions)
    test: str = "auto"
    screening: Mapping[str, Any] = field(default_factory=dict)
    """The keywords of `screen` that are set."""
    settings: Settings = field(default_factory=Settings)
    order: tuple[str, ...] = ()
    outcome: str | None = None

    def to_json(self) -> str:
        """The file's text."""
        settings = self.settings.to_dict() | {"penalty": float(self.settings.penalty)}
        settings["independence_graph"] = self.settings.independence_graph
        own = vars(self) | {"reading": changed_fields(self.reading), "settings": settings}
        return json_text({"format": FORMAT, "format_version": FORMAT_VERSION, **own})

    @classmethod
    def from_json(cls, content: str | bytes) -> Self:
        """Open such a file."""
        fields = _fields(content)
        try:
            check_choice("test", fields["test"], TESTS)
            read = {"reading": _record(ReadOptions, fields["reading"]), "settings": _settings(fields["settings"])}
            read |= {"screening": _screening(fields["screening"]), "outcome": fields.get("outcome")}
        except LwfError as error:
            raise FormatError(f"This analysis can't be opened. {error}") from None
        names: dict[str, Any] = {name: tuple(fields[name]) for name in ("columns", "order")}
        return cls(fields["table"], fields["sha256"], test=fields["test"], **names, **read)

    def fitted_to(self, content: bytes, name: str) -> tuple[Self, Table, list[str]]:
        """The choices that still apply to a table, the table as they read it, and sentences on what doesn't fit."""
        if checksum(content) == self.sha256:
            return self, read_table(content, name, self.reading), []
        choices, notes = (
            self,
            [f"{shorten(name)} is not the table that the analysis was saved with, so its results may differ."],
        )
        try:
            table = read_table(content, name, self.reading)
        except LwfError as error:
            choices, table = replace(self, reading=ReadOptions()), read_table(content, name)
            notes.append(f"The saved way of reading it no longer works, and was dropped: {error}")
        if gone := [column for column in self.columns if column not in table.frame.columns]:
            choices = choices._without(gone)
            notes.append(f"It lacks {name_list(gone)}, so any choice about those was dropped.")
        if new := [column for column in table.frame.columns if column not in self.columns]:
            notes.append(f"It also has {name_list(new)}, about which nothing was chosen.")
        return choices, table, notes

    def _without(self, gone: Collection[str]) -> Self:
        screening = {name: _kept(name, value, gone) for name, value in self.screening.items()}
        screening = {name: value for name, value in screening.items() if value}
        if "subject" not in screening:
            screening.pop("repeats", None)
        knowledge = self.settings.knowledge
        return replace(
            self,
            reading=replace(self.reading, as_written=screening.get("as_written", ())),
            screening=screening,
            settings=replace(self.settings, knowledge=knowledge.about(knowledge.names - set(gone))),
            order=tuple(name for name in self.order if name not in gone),
            outcome=None if self.outcome in gone else self.outcome,
        )


def checksum(content: bytes) -> str:
    """Of a table's bytes."""
    return sha256(content).hexdigest()


def as_read(test: IndependenceTest, settings: Settings, order: Collection[str]) -> tuple[Settings, tuple[str, ...]]:
    """The settings and the ordering that a learner reads. Those that name a column which is left out pass over it."""
    settings = replace(settings, knowledge=settings.knowledge.about(test.names))
    order = tuple(dict.fromkeys([*(name for name in order if name in test.index), *test.names]))
    if not settings.method.scored:
        return replace(settings, penalty=Settings.penalty).for_algorithm(settings.algorithm), order
    read = {name: getattr(settings, name) for name in ("algorithm", "knowledge", "budget", "penalty")}
    return Settings(**read), test.names if settings.method.order_independent else order


def _kept(option: str, value: Any, gone: Collection[str]) -> Any:
    """What is left of an option's value without some columns."""
    if isinstance(value, Mapping):
        return {column: each for column, each in value.items() if column not in gone}
    if isinstance(value, list):
        left = [column for column in value if column not in gone]
        return left if left == value or option != "pivot" else []  # a pivot's columns have their roles by their places
    return None if value in gone and option not in ("missing", "repeats") else value


def _fields(content: str | bytes) -> dict[str, Any]:
    try:
        fields = json.loads(content) if len(content) <= MOST_BYTES else None
        json.dumps(fields, ensure_ascii=False, allow_nan=False).encode()  # half a character can't be shown or saved
    except (ValueError, RecursionError):
        raise FormatError("This file is damaged or isn't a saved analysis: it doesn't hold valid JSON.") from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise FormatError(f"This file isn't a saved analysis: its 'format' should be '{FORMAT}'.")
    if (version := fields.get("format_version")) != FORMAT_VERSION:
        is_newer = isinstance(version, int) and version > FORMAT_VERSION
        problem = "was saved by a newer release; upgrade lwfcore to open it" if is_newer else "has no valid version"
        raise FormatError(f"This analysis {problem}.")
    for key, shape in (_SHAPES if fields.get("outcome") is None else _SHAPES | {"outcome": str}).items():
        if not fits(fields.get(key), shape):
            raise FormatError(f"This analysis can't be opened. Its '{key}' is missing or has the wrong form.")
    return fields


def _record(kind: Any, fields: Mapping[str, Any]) -> Any:
    check_keywords(fields, list(kind.__dataclass_fields__))
    return kind(**fields)


def _settings(fields: Mapping[str, Any]) -> Settings:
    if not isinstance(known := fields.get("knowledge") or {}, dict):
        raise FormatError("Its 'knowledge' has the wrong form.")
    settings: Settings = _record(Settings, {**fields, "knowledge": _record(Knowledge, known)})
    return settings


def _screening(fields: Mapping[str, Any]) -> dict[str, Any]:
    options = check_options()
    shared = Screening.checked(**{name: value for name, value in fields.items() if name not in options})
    own = {name: options[name].checked(value) for name, value in fields.items() if name in options}
    return {name: getattr(shared, name) for name in fields if name not in options} | own
