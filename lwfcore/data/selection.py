"""The rows and columns that are still in, and the figures that several checks need of them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lwfcore.checkpoints import cached_property
from lwfcore.data.cells.arrays import Floats, Ints
from lwfcore.data.dependence import SPARE_ROWS, dependent_sets
from lwfcore.data.moments import moments, pairwise_moments

FEW_VALUES = 7
_SAMPLE = 24
_MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class Selection:
    """Column i of `values` is `names[i]`."""

    names: list[str]
    values: Floats
    labels: Mapping[str, tuple[str, ...]]
    """The labels that occur in each categorical column, by code."""
    complete: bool
    """Whether no value is missing."""

    @cached_property
    def by_name(self) -> list[int]:
        """The columns in the order of their names, which their order in the table can't change."""
        return sorted(range(len(self.names)), key=self.names.__getitem__)

    @cached_property
    def _moments(self) -> tuple[Floats, Floats]:
        return moments(self.values) if self.complete else pairwise_moments(self.values)

    @property
    def correlation(self) -> Floats:
        """Pearson's, each pair on the rows that it shares."""
        return self._moments[0]

    @property
    def skewness(self) -> Floats:
        """Each column's, on the values that it has."""
        return self._moments[1]

    @cached_property
    def few_levels(self) -> Ints:
        """For each column of numbers that could as well be categories, how many values it has; otherwise 0."""
        few = few_levels(self.values)
        few[[index for index, name in enumerate(self.names) if name in self.labels]] = 0
        return few

    @cached_property
    def dependent_sets(self) -> tuple[tuple[str, ...], ...]:
        """Among numbers and two-label columns, since the codes of other categories don't add up to anything."""
        values, correlation = self.values, self.correlation
        order = [index for index in self.by_name if len(self.labels.get(self.names[index], ())) <= 2]
        if not self.complete:
            values = values[~np.isnan(values).any(axis=1)]
            if len(values) < len(order) + SPARE_ROWS:
                return ()
            order = [index for index in order if np.ptp(values[:, index])]
            correlation = moments(values)[0]
        sets = dependent_sets(values, correlation, order)
        return tuple(sorted(tuple(sorted(self.names[index] for index in members)) for members in sets))


def few_levels(values: Floats) -> Ints:
    """For a column that repeats a few values that are whole, or would be in other units, how many; otherwise 0.

    >>> few_levels(np.array([[0, 0.1, 0.1], [1, 0.2, 2**0.5], [1, 0.4, 3.0]] * 2)).tolist()
    [2, 3, 0]
    """
    sample = np.sort(values[:: len(values) // _SAMPLE + 1], axis=0)
    few = np.zeros(values.shape[1], np.intp)
    for position in np.flatnonzero(np.count_nonzero(sample[1:] > sample[:-1], axis=0) < FEW_VALUES):
        column = values[:, position]
        known = column[~np.isnan(column)]
        levels = pd.unique(known)
        if 2 <= len(levels) <= min(FEW_VALUES, len(known) / 2) and _on_a_grid(levels):
            few[position] = len(levels)
    return few


def _on_a_grid(levels: Floats) -> bool:
    if (levels % 1 == 0).all() and np.abs(levels).max() < 2**53:
        return True
    steps = np.outer(np.arange(1, _MOST_STEPS + 1), (levels - levels.min()) / np.ptp(levels))
    return bool((np.abs(steps - np.rint(steps)) < 1e-5).all(axis=1).any())
