"""A table as floats, with what is known of each column, on its way through screening."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lwfcore.data.cells import Floats, Ints
from lwfcore.data.moments import tame
from lwfcore.data.options import Screening


class Extent(NamedTuple):
    """Each column's least and greatest value, and its number of gaps."""

    low: Floats
    high: Floats
    gaps: Ints


@dataclass(eq=False)
class Encoded:
    """A whole table as floats. Columns are known by their position."""

    values: Floats
    names: list[str]
    options: Screening
    choices: dict[int, str]
    """The type that the user set."""
    declared: set[int] = field(default_factory=set)
    """The columns whose type is not to be guessed: Categoricals, and the user's choices."""
    labels: dict[int, Sequence[str]] = field(default_factory=dict)
    """The labels of each categorical column, by code."""
    answers: dict[int, Sequence[str]] = field(default_factory=dict)
    """The labels of each column that holds ranks, from lowest to highest."""
    dates: set[int] = field(default_factory=set)
    reasons: dict[int, str] = field(default_factory=dict)
    """Why a column is left out."""
    seen: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    """For each kind of finding, the cells that show it in each column, by name. One note covers a kind."""
    notes: list[str] = field(default_factory=list)

    def see(self, kind: str, position: int, cells: Sequence[str] = ()) -> None:
        """Record how a column was read, unless the user left it out."""
        if self.choices.get(position) != "ignore":
            self.seen.setdefault(kind, {}).setdefault(self.names[position], []).extend(cells)

    def known(self, position: int) -> Floats:
        """A column without its gaps."""
        column = self.values[:, position]
        return column[np.isfinite(column)]

    def measure(self) -> Extent:
        """The columns' extent. On the way, infinities become gaps, and columns of an extreme size are scaled."""
        values = self.values
        low, high, gaps = values.min(axis=0), values.max(axis=0), np.zeros(len(self.names), np.intp)
        for position in np.flatnonzero(~(np.isfinite(low) & np.isfinite(high))).tolist():
            column = values[:, position]
            absent = ~np.isfinite(column)
            column[absent], gaps[position] = np.nan, absent.sum()
            low[position], high[position] = np.fmin.reduce(column), np.fmax.reduce(column)
        tame(values, low, high)
        return Extent(low, high, gaps)
