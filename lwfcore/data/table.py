"""A table on its way through screening. Checks look at it, and only the edits that they propose change it."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from lwfcore.checkpoints import cached_property
from lwfcore.data.cells.arrays import Bools, Floats, Ints
from lwfcore.data.cells.dates import are_dates
from lwfcore.data.findings import Finding
from lwfcore.data.moments import is_constant, rescale_extremes
from lwfcore.data.names import name_list
from lwfcore.data.options import Screening
from lwfcore.data.relations import Relations, sample_rows
from lwfcore.data.selection import Selection
from lwfcore.errors import DataError
from lwfcore.phrases import listing

AS_WRITTEN = "as written"
"""The choice for a column of which nothing is guessed."""


class Extent(NamedTuple):
    """Each column's least and greatest value, and its number of gaps."""

    low: Floats
    high: Floats
    gaps: Ints


@dataclass(eq=False)
class WorkingTable:
    """Every column as floats: numbers as they are, and text as the codes of its labels. NaN is missing."""

    names: list[str]
    values: Floats
    index: pd.Index
    """What the rows were called."""
    options: Screening
    settings: Mapping[str, Any]
    """The value of each check's own `Option`, by name."""
    choices: dict[str, str] = field(default_factory=dict)
    """What the user made of a column: a type, 'subject', or `AS_WRITTEN`."""
    labels: dict[str, pa.Array] = field(default_factory=dict)
    """The labels of each column of text, by code."""
    answers: dict[str, list[str]] = field(default_factory=dict)
    """The labels of each column that holds ranks, from lowest to highest."""
    categoricals: dict[str, pd.CategoricalDtype] = field(default_factory=dict)
    """The columns that came as a pandas Categorical. Their labels are declared, and are not guessed at."""
    exact: dict[str, Bools] = field(default_factory=dict)
    """In a column that mixes text and numbers, the cells that were numbers, whose point is surely a decimal one."""
    dates: set[str] = field(default_factory=set)
    """The columns that came as dates, and hold days."""
    came_as_text: set[str] = field(default_factory=set)
    blanked_codes: dict[str, list[str]] = field(default_factory=dict)
    """The codes that were made missing in each column."""
    left_out: dict[str, str] = field(default_factory=dict)
    """The reason for each column that is no longer in use."""
    kept_rows: Bools | None = None
    """The rows in use, once any are dropped."""
    row_numbers: Ints | None = None
    """Each row's place in the table that was given, from 1. None once rows have been combined."""
    findings: list[Finding] = field(default_factory=list)

    @cached_property
    def position(self) -> dict[str, int]:
        """Each column's place in `values`."""
        return {name: position for position, name in enumerate(self.names)}

    def column(self, name: str) -> Floats:
        """A column's values, or its codes."""
        return self.values[:, self.position[name]]

    def known(self, name: str) -> Floats:
        """A column without its gaps."""
        column = self.column(name)
        return column[np.isfinite(column)]

    def in_use(self) -> list[str]:
        """The columns that haven't been left out."""
        return [name for name in self.names if name not in self.left_out]

    def text_columns(self) -> list[str]:
        """The columns in use whose labels are open to reading, as numbers, dates or gaps."""
        texts = self.labels.keys() - self.left_out.keys() - self.categoricals.keys()
        return sorted(name for name in texts if self.choices.get(name) != AS_WRITTEN)

    def convertible(self) -> list[str]:
        """The columns in use whose labels may become ranks or numbers: open text, and any that the user wants so."""
        wanted = {name for name in self.labels if self.choices.get(name) in ("numeric", "ordinal")}
        return sorted(wanted.union(name for name in self.text_columns() if name not in self.choices))

    def holds_numbers(self, name: str) -> bool:
        """Whether a column holds plain numbers, and no labels, ranks or dates."""
        return name not in self.labels and name not in self.answers and name not in self.dates

    def holds_dates(self, name: str) -> bool:
        """Whether a column holds dates or times, as such or as text."""
        if name in self.labels:
            labels = self.labels[name]
            return are_dates(labels[:: len(labels) // 100 + 1].to_pylist())
        return name in self.dates

    def is_declared(self, name: str) -> bool:
        """Whether the user has said what a column is."""
        return name in self.choices or name in self.categoricals

    def label_counts(self, name: str) -> Ints:
        """How many rows have each label."""
        return np.bincount(self.known(name).astype(np.intp), minlength=len(self.labels[name]))

    def rows_with(self, name: str, labels: Bools) -> Bools:
        """The rows that have one of the labels marked."""
        return np.append(labels, False)[self._codes(name)]

    def by_label(self, name: str, values: Floats) -> Floats:
        """The column that a value for each label makes."""
        return np.append(values, np.nan)[self._codes(name)]

    def cells(self, name: str) -> pa.Array:
        """A column of text, spelled out, with an empty cell for each gap."""
        return pa.concat_arrays([self.labels[name], pa.array([""])]).take(self._codes(name))

    def _codes(self, name: str) -> Ints:
        column = self.column(name)
        return np.where(np.isnan(column), len(self.labels[name]), column).astype(np.intp)

    def name_list(self, names: Iterable[str], most: int = 8) -> str:
        """Some columns as a sentence lists them."""
        return name_list(names, most, among=self.names)

    def brief(self, name: str) -> str:
        """One column as a sentence names it."""
        return self.name_list([name])

    def warned_of(self) -> set[str]:
        """The columns that a warning is about already."""
        return {name for finding in self.findings if finding.warns for name in finding.columns}

    @cached_property
    def extent(self) -> Extent:
        """Over all the rows. On the way, infinities become gaps, and columns of an extreme size are scaled."""
        values = self.values
        low, high, gaps = values.min(axis=0), values.max(axis=0), np.zeros(len(self.names), np.intp)
        for position in np.flatnonzero(~(np.isfinite(low) & np.isfinite(high))).tolist():
            column = values[:, position]
            absent = ~np.isfinite(column)
            column[absent], gaps[position] = np.nan, absent.sum()
            low[position], high[position] = np.fmin.reduce(column), np.fmax.reduce(column)
        rescale_extremes(values, low, high)
        return Extent(low, high, gaps)

    def gaps(self, name: str) -> int:
        """How many of a column's values are missing."""
        return int(self.extent.gaps[self.position[name]])

    def where(self, marked: Bools) -> list[str]:
        """The columns in use among those marked by position, in the order of their names."""
        names = (self.names[position] for position in np.flatnonzero(marked).tolist())
        return sorted(name for name in names if name not in self.left_out)

    def constant(self) -> Bools:
        """Which columns have one value or none."""
        return is_constant(self.extent.low, self.extent.high)

    def mostly_empty(self) -> Bools:
        """Which columns lack over half of their values."""
        return self.extent.gaps > len(self.values) / 2

    @cached_property
    def sample(self) -> Ints:
        """Enough rows to see a relation in. Their order plays no part in choosing them."""
        return sample_rows({name: self.column(name) for name in self.in_use()})

    @cached_property
    def relations(self) -> Relations:
        """Among the columns in use, but for text that differs in most rows."""
        names = [name for name in self.in_use() if len(self.labels.get(name, ())) <= len(self.values) / 2]
        return Relations({name: self.column(name) for name in names}, self.labels)

    def related_to(self, column: Floats, skip: Collection[str], is_categorical: bool = False) -> str | None:
        """The column in use, but for those to `skip`, that is most clearly related to some values, if any is."""
        return self.relations.strongest(column, is_categorical, {*skip, *self.left_out})

    @cached_property
    def selection(self) -> Selection:
        """The rows and columns in use."""
        names = self.in_use()
        if len(names) < 2:
            reasons = (f"{self.brief(name)} ({self.left_out[name]})" for name in self.names if name in self.left_out)
            raise DataError(
                f"A graph needs at least 2 usable columns, and the table has {len(names) or 'none'} after leaving out "
                f"{listing(reasons, most=5)}; add columns, or set the type of one to take it back in."
            )
        complete = self.kept_rows is not None or not self.extent.gaps[[self.position[name] for name in names]].any()
        values = self._values_of(names)
        labels = {
            name: _renumber(values[:, index], self.labels[name])
            for index, name in enumerate(names)
            if name in self.labels
        }
        return Selection(names, values, labels, complete)

    def numbers_of_rows_in_use(self) -> Ints | None:
        """The `row_numbers` of the selection."""
        if self.row_numbers is None or self.kept_rows is None:
            return self.row_numbers
        return self.row_numbers[self.kept_rows]

    def _values_of(self, names: list[str]) -> Floats:
        if self.kept_rows is None:
            is_whole = not self.left_out and all(self.label_counts(name).all() for name in self.labels)
            return self.values if is_whole else self.values[:, [self.position[name] for name in names]]
        kept = np.empty((int(self.kept_rows.sum()), len(names)), order="F")
        for index, name in enumerate(names):
            kept[:, index] = self.column(name)[self.kept_rows]
        rescale_extremes(kept, kept.min(axis=0), kept.max(axis=0))
        return kept

    def forget(self, *figures: str) -> None:
        """Drop what an edit has made out of date."""
        for figure in figures:
            vars(self).pop(figure, None)


def _renumber(codes: Floats, labels: pa.Array) -> tuple[str, ...]:
    """The labels that occur, with the gaps that the others leave in the codes closed in place."""
    known = ~np.isnan(codes)
    whole = codes[known].astype(np.intp)
    occurs = np.bincount(whole, minlength=len(labels)) > 0
    if not occurs.all():
        codes[known] = (np.cumsum(occurs) - 1)[whole]
    return tuple(labels.filter(occurs).to_pylist())
