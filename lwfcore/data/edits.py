"""What a check may propose to do to a column. Each edit knows how to apply itself, and whether it matters."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np
import pyarrow as pa

from lwfcore.data.cells.arrays import Bools, Floats, among
from lwfcore.data.cells.text import label_of
from lwfcore.data.encoding import places_among
from lwfcore.data.selection import Selection
from lwfcore.data.table import WorkingTable

_FIGURES = ("extent", "sample", "relations", "selection")


class Edit(ABC):
    """A change to a table, on account of one of its columns."""

    @abstractmethod
    def apply(self, table: WorkingTable, name: str) -> None:
        """Make the change. Only the runner calls this."""

    def matters_to(self, table: WorkingTable, name: str, skip: Collection[str]) -> str | None:
        """A column, other than those to `skip`, that is related to what this removes or changes."""
        return table.related_to(table.column(name), skip, is_categorical=name in table.labels)


@dataclass(frozen=True)
class LeaveOut(Edit):
    """Stop using a column."""

    reason: str

    def apply(self, table: WorkingTable, name: str) -> None:
        table.left_out[name] = self.reason
        table.forget("selection")


@dataclass(frozen=True)
class Declare(Edit):
    """Record what the user says that a column is."""

    choice: str

    def apply(self, table: WorkingTable, name: str) -> None:
        table.choices[name] = self.choice


@dataclass(frozen=True, eq=False)
class Blank(Edit):
    """Make some of a column's values missing. A label that only they had goes too."""

    rows: Bools
    codes: Sequence[str] = ()
    """The values that they had, if those stand for "missing" wherever they occur in the column."""

    @classmethod
    def of_labels(cls, table: WorkingTable, name: str, marked: Bools) -> Self:
        """For the rows that have one of the labels marked."""
        return cls(table.rows_with(name, marked), table.labels[name].filter(marked).to_pylist())

    def apply(self, table: WorkingTable, name: str) -> None:
        table.blanked_codes.setdefault(name, []).extend(self.codes)
        if name not in table.labels:
            table.column(name)[self.rows] = np.nan
        else:
            had = table.label_counts(name) > 0
            table.column(name)[self.rows] = np.nan
            stays = ~had | (table.label_counts(name) > 0)
            table.column(name)[:] = table.by_label(name, np.cumsum(stays, dtype=float) - 1)
            table.labels[name] = table.labels[name].filter(stays)
        table.forget(*_FIGURES)

    def matters_to(self, table: WorkingTable, name: str, skip: Collection[str]) -> str | None:
        return table.related_to(self.rows.astype(float), skip)


@dataclass(frozen=True, eq=False)
class Recode(Edit):
    """Give a column other values: numbers, the ranks of `answers`, or the codes of `labels`."""

    values: Floats
    labels: Sequence[str] | None = None
    answers: Sequence[str] | None = None

    @classmethod
    def as_labels(cls, table: WorkingTable, name: str) -> Self:
        """For a column of numbers, each of which becomes a label."""
        column = table.column(name)
        levels = np.unique(table.known(name))
        codes = np.where(np.isfinite(column), np.searchsorted(levels, column), np.nan)
        return cls(codes, labels=[label_of(level) for level in levels.tolist()])

    def apply(self, table: WorkingTable, name: str) -> None:
        table.column(name)[:] = self.values
        table.labels.pop(name, None)
        table.answers.pop(name, None)
        table.dates.discard(name)
        if self.labels is not None:
            table.labels[name] = pa.array(self.labels, pa.string())
        if self.answers is not None:
            table.answers[name] = list(self.answers)
        table.forget(*_FIGURES)


@dataclass(frozen=True)
class MergeLabels(Edit):
    """Read some labels as others. One that is new comes last."""

    changes: Mapping[str, str]

    def apply(self, table: WorkingTable, name: str) -> None:
        old = table.labels[name].to_pylist()
        new = [self.changes.get(label, label) for label in old]
        labels = pa.array(dict.fromkeys([*(label for label in old if label not in self.changes), *new]), pa.string())
        table.column(name)[:] = table.by_label(name, places_among(pa.array(new, pa.string()), labels))
        table.labels[name] = labels
        table.forget(*_FIGURES)

    def matters_to(self, table: WorkingTable, name: str, skip: Collection[str]) -> str | None:
        """It matters if the rows of a label differ from the rows of the one that it joins."""
        labels = table.labels[name]
        for old, new in sorted(self.changes.items()):
            contrast = np.where(among(labels, [old, new]), among(labels, [old]), np.nan)
            if other := table.related_to(table.by_label(name, contrast), skip):
                return other
        return None


class RepeatRows(Edit):
    """Repeat each row as often as a column says, and stop using that column."""

    def apply(self, table: WorkingTable, name: str) -> None:
        weights = table.column(name)
        times = np.where(np.isfinite(weights), weights, 0).astype(np.intp)
        table.values = np.repeat(table.values.T, times, axis=1).T
        table.row_numbers = None if table.row_numbers is None else np.repeat(table.row_numbers, times)
        table.left_out[name] = "weights"
        table.forget(*_FIGURES)


@dataclass(frozen=True, eq=False)
class CombineRows(Edit):
    """Put other rows in place of each subject's, and stop using the column of subjects."""

    values: Floats
    averaged: Sequence[str]
    """A mean of ranks, or of two labels, is a number like any other."""

    def apply(self, table: WorkingTable, name: str) -> None:
        table.values, table.row_numbers = self.values, None
        table.left_out[name] = "subject"
        for other in self.averaged:
            table.labels.pop(other, None)
            table.answers.pop(other, None)
        table.forget(*_FIGURES)


@dataclass(frozen=True, eq=False)
class KeepRows(Edit):
    """Use only some rows, which have no gaps in the columns in use."""

    rows: Bools

    def apply(self, table: WorkingTable, name: str) -> None:
        table.kept_rows = self.rows
        table.forget("selection")


@dataclass(frozen=True, eq=False)
class ReplaceRows(Edit):
    """Keep some of the rows in use, perhaps with other numbers in some columns."""

    rows: Bools
    numbers: Mapping[str, Floats] = field(default_factory=dict)
    """By column, for every row in use."""

    def applied_to(self, selection: Selection) -> Floats:
        """The values that it would leave."""
        values = selection.values[self.rows]
        for at, name in enumerate(selection.names):
            if name in self.numbers:
                values[:, at] = self.numbers[name][self.rows]
        return values

    def apply(self, table: WorkingTable, name: str) -> None:
        in_use = np.arange(len(table.values)) if table.kept_rows is None else np.flatnonzero(table.kept_rows)
        for other, column in self.numbers.items():
            table.column(other)[in_use] = column
            table.answers.pop(other, None)
        stays = np.ones(len(table.values), bool)
        stays[in_use] = self.rows
        table.values = np.asfortranarray(table.values[stays])
        table.kept_rows = None if table.kept_rows is None else table.kept_rows[stays]
        table.row_numbers = None if table.row_numbers is None else table.row_numbers[stays]
        table.forget(*_FIGURES)
