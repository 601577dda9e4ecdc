"""The maximum-likelihood fit of one chain component given its parents.

It is that of the undirected model on the component and its parents in which the parents are complete (Lauritzen 1996,
section 5.4), found by regressing each node on its boundary in turn (Wermuth and Scheidt 1977).
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np
from scipy.linalg.lapack import dgesv

from lwfcore.independence.base import Floats
from lwfcore.learning.likelihood.moments import Moments

MOST_ROUNDS = 300


@dataclass(frozen=True, eq=False)
class ComponentFit:
    """The fitted covariances of a component's parents and then its own nodes."""

    covariance: Floats
    places: Mapping[int, list[int]]
    """Each variable's columns in that matrix."""
    log_det: float
    """log det of the component's covariance given its parents. n times it is -2 log-likelihood, but for a constant."""


def fit_component(
    moments: Moments,
    boundaries: Mapping[int, Sequence[int]],
    tolerance: float = 1e-7,
    charge: Callable[[float], None] = lambda seconds: None,
) -> ComponentFit:
    """Fit the component whose nodes have these parents and neighbours, until n log det moves less than `tolerance`."""
    parents = sorted({u for boundary in boundaries.values() for u in boundary}.difference(boundaries))
    part = moments.select(variables := [*parents, *boundaries])
    places, observed = dict(zip(variables, part.columns, strict=True)), part.correlation
    fitted, steps, skipped = observed.copy(), [], sum(len(places[u]) for u in parents)
    for v, boundary in boundaries.items():
        own, given = slice(places[v][0], places[v][-1] + 1), np.array([c for u in boundary for c in places[u]], int)
        steps.append((own, given, observed[own].take(given, axis=1).T, observed[own, own]))
    size, log_det = len(fitted), -inf
    seconds = sum(2e-5 + 1e-9 * len(given) * (len(given) ** 2 / 10 + 3 * size) for _, given, _, _ in steps)
    for _ in range(MOST_ROUNDS):
        charge(seconds + 3e-11 * size**3)
        for own, given, target, variance in steps:
            rows = fitted.take(given, axis=0)  # W[v, :] becomes S[v, b] W[b, b]⁻¹ W[b, :]
            row = (dgesv(rows.take(given, axis=1), target)[2] if len(given) else target).T.dot(rows)
            row[:, own] = variance
            fitted[own], fitted[:, own] = row, row.T
        last, log_det = log_det, 2 * float(np.log(np.linalg.cholesky(fitted).diagonal()[skipped:]).sum())
        if moments.n * (log_det - last) < tolerance or len(steps) == 1:
            break
    return ComponentFit(fitted, places, log_det)
