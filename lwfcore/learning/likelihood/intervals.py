"""95% intervals for the sizes of a fitted chain graph's edges, with the graph taken as given.

A size is a function of its component's concentration matrix, so its variance follows from that matrix's Fisher
information by the delta method. The interval is symmetric on the scale of Fisher's z. Where the edge's head has no
lines, it is exactly Fisher's interval for a partial correlation.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product
from math import atanh, sqrt, tanh
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from lwfcore.checkpoints import checkpoint
from lwfcore.graph import ChainGraph, Pair, pair
from lwfcore.independence.base import Floats
from lwfcore.learning.likelihood.component import ComponentFit, fit_component
from lwfcore.learning.likelihood.moments import Moments

Z = NormalDist().inv_cdf(0.975)
MOST_PARAMETERS = 1500
"""A component with more gets Fisher's intervals, which ignore its missing edges and so are a little too wide."""
_ALMOST_ONE = 1 - 1e-12


class Interval(NamedTuple):
    """The ends of a 95% interval."""

    low: float
    high: float


class Precision(NamedTuple):
    """How well an edge's size is known."""

    rows: int
    """n, less the columns that are held fixed, less 3."""
    share: float
    """Its variance, as a share of what it would be without the component's missing edges."""
    columns: int
    """How many columns its two ends have together."""


def precisions(graph: ChainGraph, moments: Moments) -> dict[Pair, Precision]:
    """For each edge, with its ends sorted."""
    place = {name: index for index, name in enumerate(moments.names)}
    found = {}
    for component in graph.chain:
        checkpoint()
        boundaries = {place[v]: sorted(place[u] for u in graph.parents[v] | graph.neighbours[v]) for v in component}
        for (u, v), precision in _of_component(moments, boundaries):
            found[pair(moments.names[u], moments.names[v])] = precision
    return found


def interval_of(size: float, precision: Precision) -> Interval:
    """The interval around a size. That of a category's size, which has no sign, is only approximate.

    >>> [round(end, 2) for end in interval_of(0.5, Precision(rows=97, share=1, columns=2))]
    [0.34, 0.63]
    """
    least = -1.0 if precision.columns == 2 else 0.0
    if precision.rows < 1:
        return Interval(least, 1.0)
    centre, reach = size, Z * sqrt(precision.share / precision.rows)
    if precision.columns > 2:  # each further column raises a canonical correlation by chance
        centre = sqrt(max(0, size**2 - (precision.columns - 2) * (1 - size**2) / precision.rows))
    z = atanh(max(-_ALMOST_ONE, min(_ALMOST_ONE, centre)))
    return Interval(max(least, tanh(z - reach)), max(size, tanh(z + reach)))


def _of_component(moments: Moments, boundaries: dict[int, list[int]]) -> Iterator[tuple[tuple[int, int], Precision]]:
    part = fit_component(moments, boundaries)
    information = _Information.of(part, boundaries) if len(boundaries) > 1 else None
    for v, boundary in boundaries.items():
        for u in (u for u in boundary if u not in boundaries or u < v):
            is_line, ends = u in boundaries, [*part.places[u], *part.places[v]]
            rest = {*boundary, *boundaries.get(u, ())} - {u, v}
            fixed = [column for each in sorted(rest) for column in part.places[each]]
            share = 1.0
            if information and len(ends) == 2:
                others = [column for column in range(len(part.covariance)) if column not in ends]
                share = information.share([*ends, *(others if is_line else fixed)])
            yield (u, v), Precision(moments.n - len(fixed) - 3, share, len(ends))


class _Information:
    """One row's Fisher information about the free entries (i, j) of a component's concentration matrix."""

    def __init__(self, covariance: Floats, free: Sequence[tuple[int, int]]) -> None:
        self.covariance = covariance
        self.i, self.j = i, j = np.array(free).T
        matrix = (
            covariance[np.ix_(i, i)] * covariance[np.ix_(j, j)] + covariance[np.ix_(i, j)] * covariance[np.ix_(j, i)]
        )
        self.factor = cho_factor(matrix)

    @classmethod
    def of(cls, part: ComponentFit, boundaries: dict[int, list[int]]) -> "_Information | None":
        """None if there are too many entries, or the columns are too near to determining one another."""
        parents = [u for u in part.places if u not in boundaries]
        joined = {(u, v) for v, boundary in boundaries.items() for u in (v, *boundary)}
        joined.update(combinations_with_replacement(parents, 2))
        free = {(min(ends), max(ends)) for u, v in joined for ends in product(part.places[u], part.places[v])}
        try:
            return cls(part.covariance, sorted(free)) if len(free) <= MOST_PARAMETERS else None
        except np.linalg.LinAlgError:
            return None

    def share(self, columns: list[int]) -> float:
        """For the partial correlation of the first two columns, given the others."""
        inverse = np.linalg.solve(self.covariance[np.ix_(columns, columns)], np.eye(len(columns), 2))
        scales = np.sqrt(inverse.diagonal())
        size = -inverse[0, 1] / scales.prod()
        x, y = (self.covariance[:, columns] @ inverse / scales).T
        i, j = self.i, self.j
        gradient = x[i] * y[j] + x[j] * y[i] + size * (x[i] * x[j] + y[i] * y[j])
        return min(1.0, float(gradient @ cho_solve(self.factor, gradient)) / max(1 - size**2, 1e-12) ** 2)
