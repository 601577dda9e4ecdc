"""A chain graph fitted to data: the sign and size of each edge, and how well the whole fits."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import log, sqrt
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lwfcore.checkpoints import cached_property
from lwfcore.data.findings import Finding
from lwfcore.data.names import name_list, quote
from lwfcore.errors import GraphError
from lwfcore.graph import ChainGraph, Graph, Pair, pair
from lwfcore.graph.largest import member
from lwfcore.graph.names import Name, as_name
from lwfcore.independence.base import Floats
from lwfcore.independence.tails import chi_square_strength
from lwfcore.learning.budget import Budget, OverBudgetError
from lwfcore.learning.likelihood.component import ComponentFit, fit_component
from lwfcore.learning.likelihood.intervals import Interval, Precision, interval_of, precisions
from lwfcore.learning.likelihood.moments import Moments
from lwfcore.phrases import count, p_value, shorten

CLOSE_FIT = 0.06
"""The RMSEA up to which a rejected model still counts as a close fit (Hu and Bentler 1999)."""


class Effect(NamedTuple):
    """What the model says of one edge."""

    size: float
    """The fitted partial correlation of its ends: for an arrow, given the rest of its head's boundary, and for a line,
    given the rest of its component and that one's parents. It has no sign if `coefficient` is None."""
    coefficient: float | None
    """How many standard deviations v moves with one of u, the rest of its boundary held fixed. None for a category of
    three labels or more; of two labels, the one in `FittedModel.ones` counts as 1."""


@dataclass(frozen=True, eq=False, repr=False)
class FittedModel:
    """A Gaussian chain graph model, fitted by maximum likelihood. Equivalent graphs have the same figures of fit."""

    graph: ChainGraph
    n: int
    effects: Mapping[Pair, Effect]
    """For each arrow (u, v), and each line with its ends sorted."""
    bic: float
    """-2 log-likelihood + log n for each parameter, less that of the graph with no edges. Lower is better."""
    df: int
    """How many parameters the graph has fewer than the complete graph."""
    deviance: float | None
    """-2 log-likelihood, less that of the complete graph. None where there are too few rows to fit that one."""
    strength: float | None
    """-log p of the test of this graph against the complete one, with Bartlett's correction."""
    rmsea: float | None
    """The misfit for each row and degree of freedom, which unlike p doesn't grow with n."""
    worst: tuple[str, str, float] | None
    """The pair whose correlation the model misses most, and by how much."""
    moments: Moments
    """What it was fitted to."""
    ones: Mapping[str, str] = field(default_factory=dict)
    """For each column of two labels, the one that counts as 1: a positive size means more of that."""
    notes: tuple[Finding, ...] = ()
    """What was done to the data."""
    learned: bool = False
    """Whether the graph was chosen to fit these same rows. It can then hardly fail the test, so gets no praise."""

    @property
    def p(self) -> float | None:
        """The p-value of that test."""
        return None if self.strength is None else float(np.exp(-self.strength))

    @property
    def fits_badly(self) -> bool:
        """Whether the data rejects the graph, and not by a little."""
        return self.p is not None and self.p < 0.05 and (self.rmsea or 0) > CLOSE_FIT

    @property
    def verdict(self) -> str:
        """How well the graph fits, in a sentence or two."""
        if self.df == 0:
            return "The graph joins every pair, so it fits any data and says nothing."
        if self.p is None or self.strength is None or self.worst is None:
            return "There are too few rows to test the graph's fit; its BIC can still be compared with another's."
        figures = f"deviance {self.deviance:,.{2 if self.df < 20 else 0}f} on {count(self.df, 'degree')} of freedom"
        if self.learned and not self.fits_badly:
            return f"The graph has {figures}. It was chosen to fit these rows, so that is no test of it."
        figures += f", {p_value(self.p, self.strength)}"
        if self.p >= 0.05:
            return f"The graph fits the correlations: {figures}."
        figures, (u, v, gap) = f"{figures}, RMSEA {self.rmsea:.3f}", self.worst
        if not self.fits_badly:
            return f"The graph fits the correlations closely, but not exactly: {figures}."
        missed = f"It is furthest off at the correlation of {shorten(u)} and {shorten(v)}, by {gap:.2f}."
        return f"The graph fits badly: {figures}. {missed}"

    def effect(self, u: Name, v: Name) -> Effect:
        """An edge's effect, with its ends either way round."""
        a, b = as_name(u), as_name(v)
        if (found := self.effects.get((a, b)) or self.effects.get((b, a))) is None:
            raise GraphError(f"The graph has no edge between {shorten(str(a))} and {shorten(str(b))}.")
        return found

    def interval(self, u: Name, v: Name) -> Interval:
        """The 95% interval of an edge's size. It takes the graph as given, so is too narrow for a learned one."""
        return interval_of(self.effect(u, v).size, self._precisions[pair(as_name(u), as_name(v))])

    @cached_property
    def _precisions(self) -> dict[Pair, Precision]:
        return precisions(self.graph, self.moments)

    def counts_as_one(self, *names: str) -> list[str]:
        """For each of these columns that has two labels, a phrase on which of them a sign is for."""
        return [
            f"{quote(self.ones[name])} counts as 1 in {name_list([name], among=self.graph.nodes)}"
            for name in names
            if name in self.ones
        ]

    def to_frame(self, *, intervals: bool = False) -> pd.DataFrame:
        """The graph's edges, with the size and the coefficient of each, and `coding` if any end has two labels.

        With `intervals`, `low` and `high` are the ends of each size's 95% interval.
        """
        edges = self.graph.to_frame()
        ends = list(zip(edges["u"], edges["v"], strict=True))
        frame = edges.join(pd.DataFrame([self.effect(u, v) for u, v in ends], columns=Effect._fields, dtype=float))
        if intervals:
            frame = frame.join(
                pd.DataFrame([self.interval(*each) for each in ends], columns=Interval._fields, dtype=float)
            )
        coding = ["; ".join(self.counts_as_one(u, v)) for u, v in ends]
        return frame.assign(coding=coding) if any(coding) else frame

    def __repr__(self) -> str:
        lost = "".join(f" {note}" for note in self.notes if note.kind == "passed-over")
        return f"<FittedModel, n = {self.n}, BIC {self.bic:,.1f}. {self.verdict}{lost}>"


def fit_model(graph: Graph, moments: Moments, budget: float) -> FittedModel:
    """Fit a chain graph, or the largest one that has a pattern, on its own variables among the moments'.

    >>> from lwfcore.learning.likelihood.moments import Moments
    >>> moments = Moments(tuple("abc"), np.array([[1, 0.5, 0.25], [0.5, 1, 0.5], [0.25, 0.5, 1]]), np.ones(3, int), 99)
    >>> fit_model(ChainGraph(arrows=["ab", "bc"]), moments, 1)
    <FittedModel, n = 99, BIC -47.8. The graph fits the correlations: deviance 0.00 on 1 degree of freedom, p = 1.>
    """
    graph, known = member(graph), {name: place for place, name in enumerate(moments.names)}
    if unknown := set(graph.nodes).difference(known):
        raise GraphError(f"The graph has a node {shorten(min(unknown))}, which is not among the variables in use.")
    moments = moments.select([known[name] for component in graph.chain for name in component])
    names, n, size, charge = moments.names, moments.n, len(moments.correlation), Budget(budget).charge
    place = {name: index for index, name in enumerate(names)}
    log_det, effects, fitted = 0.0, dict[Pair, Effect](), np.zeros((size, size))
    for component in graph.chain:
        boundaries = {place[v]: sorted(place[u] for u in graph.parents[v] | graph.neighbours[v]) for v in component}
        try:
            part = fit_component(moments, boundaries, charge=charge)
        except OverBudgetError:
            raise GraphError("The graph is too dense to fit within the budget; raise the budget.") from None
        log_det += part.log_det
        precision = np.linalg.inv(part.covariance)
        for u, v in ((names[u], names[v]) for v, boundary in boundaries.items() for u in boundary):
            if (u, v) in graph.arrows or (u, v) == pair(u, v):
                own = {each: part.places[each] for each in boundaries[place[v]]}
                effects[u, v] = _effect(part, precision, own, place[u], place[v], (u, v) in graph.arrows)
        _extend(fitted, moments, part, list(boundaries))
    parameters = sum(int(moments.widths[place[u]] * moments.widths[place[v]]) for u, v in graph.pairs)
    df, bic = (size**2 - int(moments.widths @ moments.widths)) // 2 - parameters, n * log_det + log(n) * parameters
    if n <= size + 1:
        return FittedModel(graph, n, effects, bic, df, None, None, None, None, moments)
    deviance = max(0.0, n * (log_det - float(np.linalg.slogdet(moments.correlation)[1])))
    if df == 0:
        return FittedModel(graph, n, effects, bic, df, deviance, None, None, None, moments)
    corrected = deviance * _bartlett(n, size)
    strength = float(chi_square_strength(np.array([corrected]), np.array([float(df)]))[0])
    gaps, owner = np.abs(fitted - moments.correlation), np.repeat(np.arange(len(names)), moments.widths)
    u, v = pair(*(names[owner[column]] for column in divmod(int(gaps.argmax()), size)))
    rmsea = sqrt(max(0, corrected - df) / (df * (n - 1)))
    return FittedModel(graph, n, effects, bic, df, deviance, strength, rmsea, (u, v, float(gaps.max())), moments)


def _effect(
    part: ComponentFit, precision: Any, boundary: Mapping[int, list[int]], u: int, v: int, arrow: bool
) -> Effect:
    a, b = part.places[u], part.places[v]
    if arrow:  # given the rest of v's boundary, so that a size doesn't depend on far-off parts of the component
        columns = [*b, *(column for each in boundary.values() for column in each)]
        precision = np.linalg.inv(part.covariance[np.ix_(columns, columns)])
        a, b = [columns.index(column) for column in a], list(range(len(b)))
    on_u, on_v, across = precision[np.ix_(a, a)], precision[np.ix_(b, b)], precision[np.ix_(a, b)]
    if across.size == 1:
        return Effect(float(-across.item() / sqrt(on_u.item() * on_v.item())), float(-across.item() / on_v.item()))
    squares = np.linalg.eigvals(np.linalg.solve(on_u, across) @ np.linalg.solve(on_v, across.T))
    return Effect(sqrt(max(0, squares.real.max())), None)  # the first canonical correlation


def _extend(fitted: Floats, moments: Moments, part: ComponentFit, own: list[int]) -> None:
    """Add a component to the model's correlations of all that come before it."""
    parents, new = moments.columns_of([u for u in part.places if u not in own]), moments.columns_of(own)
    k, inner = len(parents), part.covariance
    slopes = np.linalg.solve(inner[:k, :k], inner[:k, k:])
    fitted[new] = slopes.T @ fitted[parents]
    fitted[:, new] = fitted[new].T
    fitted[np.ix_(new, new)] = inner[k:, k:] + slopes.T @ (fitted[np.ix_(parents, parents)] - inner[:k, :k]) @ slopes


def _bartlett(n: int, size: int) -> float:
    """The factor that gives the deviance of independent columns its nominal mean, which few rows would inflate."""
    from scipy.special import digamma  # slow to import

    expected = n * float((digamma((n - 1) / 2) - digamma((n - 1 - np.arange(size)) / 2)).sum())
    return size * (size - 1) / 2 / expected
