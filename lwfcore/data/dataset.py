"""A table once it has been screened: the usable columns as numbers, and a report on every column."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from lwfcore.checkpoints import cached_property
from lwfcore.data.cells.arrays import Floats, Ints
from lwfcore.data.findings import Finding
from lwfcore.data.moments import varies
from lwfcore.data.selection import Selection
from lwfcore.errors import DataError

Kind = Literal["numeric", "categorical"]
LEAST_ROWS = 4
"""With fewer, Fisher's z can't answer even a query with the empty set."""
MOST_COLUMNS = 5_000
HEAVY_SKEW = 2.0


def check_columns(width: int) -> None:
    """Refuse a table that is too wide."""
    if width > MOST_COLUMNS:
        raise DataError(f"The table has {width:,} columns and the limit is {MOST_COLUMNS:,}; keep only those you need.")


@dataclass(frozen=True)
class Column:
    """What screening found out about one column.

    Attributes:
        name: The column's name.
        kind: 'numeric' or 'categorical'.
        used: Whether it is among the variables to learn from.
        reason: Why it was left out: 'constant', 'identifier', 'date', 'copy', 'mostly empty', 'your choice', 'weights',
            'bookkeeping', 'subject', 'same within subjects' or 'varies within subjects'. Empty for a column in use.
        missing: How many of its values are missing.
        few_values: Whether it is a numeric column of a few whole values, which could as well be categories.
        skewed: Whether it is a numeric column that is heavily skewed.
        labels: For a categorical column in use, the label of each code. For ranks, the answers from lowest to highest.
        ordinal: Whether it is a numeric column of answers in an order. Words have become their ranks, from 0, and
            numbers are as they were.
    """

    name: str
    kind: Kind
    used: bool = True
    reason: str = ""
    missing: int = 0
    few_values: bool = False
    skewed: bool = False
    labels: tuple[str, ...] = ()
    ordinal: bool = False


@dataclass(frozen=True, eq=False)
class Dataset:
    """The columns in use, with one row for each row in use. `screen` makes one from a DataFrame.

    Attributes:
        values: An array of shape (n, p), with NaN where a value is missing. A categorical column holds codes from 0, in
            the order of its `labels`. A column of a size beyond 1e±100 is multiplied by a power of two, so that its
            squares can be summed.
        columns: Every column of the table, in its order. Those that are `used` are the columns of `values`.
        notes: What screening found, and what it did about it.
        dependent_sets: Sets of columns that determine one another, such as a total and its parts.
        correlation: Pearson's correlations of `values`, if screening had to compute them anyway.
        screening: The arguments that repeat the screening, fit for JSON: `columns`, `missing` and any others set.
        row_numbers: Each row's place in the table that was screened, from 1. None if rows were combined.
    """

    values: NDArray[np.float64]
    columns: tuple[Column, ...]
    notes: tuple[Finding, ...] = ()
    dependent_sets: tuple[tuple[str, ...], ...] = ()
    correlation: NDArray[np.float64] | None = None
    screening: Mapping[str, Any] = field(default_factory=dict)
    row_numbers: Ints | None = None

    def labelled(self, name: str) -> tuple[Column, Floats]:
        """A column and its values. One of just two numbers, such as 1 and 2, comes as a category with those labels."""
        place = self.names.index(name)
        column, values = self.variables[place], self.values[:, place]
        low, high = np.nanmin(values, initial=np.inf), np.nanmax(values, initial=-np.inf)
        if column.kind == "categorical" or low >= high or ((values > low) & (values < high)).any():
            return column, values
        labels = tuple(column.labels[int(each)] if column.labels else f"{each:g}" for each in (low, high))
        return replace(column, kind="categorical", labels=labels), (values - low) / (high - low)

    @cached_property
    def variables(self) -> tuple[Column, ...]:
        """The columns in use."""
        return tuple(column for column in self.columns if column.used)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of the columns in use."""
        return tuple(column.name for column in self.variables)

    @cached_property
    def selection(self) -> Selection:
        """The same values, as the checks look at them."""
        labels = {column.name: column.labels for column in self.variables if column.kind == "categorical"}
        return Selection(list(self.names), self.values, labels, not np.isnan(self.values).any())

    def with_rows(self, values: Floats, *, screened_again: bool = False) -> "Dataset | None":
        """The table with other rows, or None if there are under four rows, or under two columns vary in them.

        A constant column is left out, since its tests would be untestable and keep all its edges.

        Args:
            values: The other rows, with the same columns and codes as the table's own `values`.
            screened_again: Whether to check the columns again for skew and for having few values.
        """
        if len(values) < LEAST_ROWS or (kept := varies(values)).sum() < 2:
            return None
        columns = tuple(column for column, stays in zip(self.variables, kept, strict=True) if stays)
        other = Dataset(values if kept.all() else values[:, kept], columns, screening=self.screening)
        if not screened_again:
            return other
        figures = zip(columns, other.selection.few_levels.tolist(), other.selection.skewness.tolist(), strict=True)
        return replace(other, columns=tuple(_described_again(*each) for each in figures))


def _described_again(column: Column, few: int, skewness: float) -> Column:
    if column.kind == "categorical":
        return column
    ordinal = column.ordinal and (few > 0 or not column.few_values)
    return replace(column, few_values=few > 0, skewed=abs(skewness) > HEAVY_SKEW and not few, ordinal=ordinal)
