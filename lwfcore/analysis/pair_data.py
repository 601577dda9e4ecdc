"""The data behind a pair of variables, before and after conditioning, ready to plot."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lwfcore.analysis.evidence import Evidence
from lwfcore.data import Column, Dataset
from lwfcore.data.cells.arrays import Floats
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.errors import DataError
from lwfcore.learning import Result

MOST_ROWS = 5_000
MOST_GROUPS = 8
"""A category with more labels shows its commonest, and the others as one."""
MOST_TERMS = 200


@dataclass(frozen=True, eq=False)
class View:
    """One panel. A scatter has points and a curve; a box has a group's code in `x`.

    A mosaic has each group's width in `x`, and a row of shares for each group in `y`.
    """

    x: Floats
    y: Floats
    curve: tuple[Floats, Floats] | None = None


@dataclass(frozen=True, eq=False)
class PairData:
    """A pair as it is, and with the conditioning set's part taken out."""

    kind: Literal["scatter", "box", "mosaic"]
    names: tuple[str, str]
    """Across, then up."""
    labels: tuple[tuple[str, ...], tuple[str, ...]]
    """The label of each code on either axis, or none for numbers."""
    scales: tuple[tuple[str, ...], tuple[str, ...]]
    """The answers that an axis counts from 0, if it holds the ranks of words."""
    before: View
    after: View | None
    """None if the set is empty, or leaves too few rows."""
    rows: int
    sampled: bool
    jittered: bool = False


def conditioning_set(result: Result, u: str, v: str, evidence: Evidence) -> tuple[str, ...]:
    """The set of the test that decided the pair. A score makes no tests, so it is the boundary of the later end."""
    if evidence.basis != "score":
        return evidence.given or ()
    graph = result.nearest.graph
    place = {node: number for number, component in enumerate(graph.chain) for node in component}
    later = [end for end in (u, v) if place[end] == max(place[u], place[v])]
    return tuple(sorted({node for end in later for node in graph.parents[end] | graph.neighbours[end]} - {u, v}))


def pair_data(dataset: Dataset, u: str, v: str, given: Sequence[str] = (), *, degree: int = 1) -> PairData:
    """Conditioning is by regression on the set: on its labels, and on its numbers up to the power `degree`."""
    columns = {column.name: column for column in dataset.variables}
    if (columns[u].kind, columns[v].kind) == ("numeric", "categorical"):
        u, v = v, u
    values = dataset.values[:, [dataset.names.index(name) for name in (u, v, *given)]]
    values, rng = values[~np.isnan(values).any(axis=1)], np.random.default_rng(0)
    if len(values) < LEAST_ROWS:
        raise DataError(f"Fewer than {LEAST_ROWS} rows hold all of these variables, so there is nothing to plot.")
    if sampled := len(values) > MOST_ROWS:
        values = values[rng.choice(len(values), MOST_ROWS, replace=False)]
    (x, across), (y, up), n = _axis(values[:, 0], columns[u]), _axis(values[:, 1], columns[v]), len(values)
    axes = (across, up), (() if across else columns[u].labels, () if up else columns[v].labels)
    terms = _terms(values[:, 2:], [columns[name] for name in given], degree)
    if terms is not None and terms.shape[1] > min(MOST_TERMS, n - LEAST_ROWS):
        terms = None
    if columns[u].kind == "numeric":
        before = View(_jittered(x, rng), _jittered(y, rng), smooth(x, y))
        after = None
        if terms is not None:
            left = [each - terms @ np.linalg.lstsq(terms, each - each.mean())[0] for each in (x, y)]
            after = View(_jittered(left[0], rng), _jittered(left[1], rng), smooth(*left))
        return PairData("scatter", (u, v), *axes, before, after, n, sampled, _few(x) or _few(y))
    groups = _indicators(x)
    if columns[v].kind == "numeric":
        after = None if terms is None else View(x, _adjusted(y, groups, terms))
        return PairData("box", (u, v), *axes, View(x, y), after, n, sampled)
    after = None if terms is None else _mosaic(groups, _adjusted(_indicators(y), groups, terms))
    return PairData("mosaic", (u, v), *axes, _mosaic(groups, _indicators(y)), after, n, sampled)


def smooth(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A local linear fit through the bulk of x, or the mean at each value if x has only a few."""
    if _few(x):
        grid = np.unique(x)
        return grid, np.array([y[x == value].mean() for value in grid])
    grid = np.linspace(np.quantile(x, 0.02), np.quantile(x, 0.98), 40)
    apart = (x - grid[:, None]) / x.std()
    reach = np.quantile(np.abs(apart), 0.5, axis=1, keepdims=True).clip(0.3)
    weights = (1 - (np.abs(apart) / (1.01 * reach)).clip(max=1) ** 3) ** 3  # loess's tricube, over half of the rows
    weights /= weights.sum(axis=1, keepdims=True)
    centre = (weights * apart).sum(axis=1, keepdims=True)
    slope = (weights * (apart - centre)) @ y / ((weights * (apart - centre) ** 2).sum(axis=1) + 1e-9)
    return grid, weights @ y - slope * centre[:, 0]


def _few(values: Floats) -> bool:
    return len(np.unique(values)) <= min(11, len(values) // 3)


def _jittered(values: Floats, rng: np.random.Generator) -> Floats:
    steps = np.diff(np.unique(values))
    return values + steps.min() * rng.uniform(-0.25, 0.25, len(values)) if len(steps) and _few(values) else values


def _axis(values: Floats, column: Column) -> tuple[Floats, tuple[str, ...]]:
    """Numbers as they are. A category's codes count the labels that are shown."""
    if column.kind == "numeric":
        return values, ()
    codes, counts = np.unique(values, return_counts=True)
    rest = len(codes) > MOST_GROUPS
    kept = np.sort(codes[np.argsort(-counts, kind="stable")[: MOST_GROUPS - rest]])
    places = np.where(np.isin(values, kept), np.searchsorted(kept, values), len(kept))
    return places.astype(float), (*(column.labels[int(code)] for code in kept), *["(others)"] * rest)


def _indicators(codes: Floats) -> Floats:
    return np.asarray(codes[:, None] == np.unique(codes), dtype=float)


def _terms(values: Floats, columns: Sequence[Column], degree: int) -> Floats | None:
    """The set as centred regressors. A few categories count by their combinations, as in a G² test."""
    if not columns:
        return None
    labelled = np.array([column.kind == "categorical" for column in columns])
    numbers = values[:, ~labelled] - values[:, ~labelled].mean(axis=0)
    numbers /= np.where(numbers.any(axis=0), numbers.std(axis=0), 1)
    strata = np.unique(values[:, labelled], axis=0, return_inverse=True)[1].ravel() if labelled.any() else np.zeros(1)
    codes = (
        [strata.astype(float)]
        if 0 < strata.max() < min(len(values) / 10, MOST_TERMS / 2)
        else list(values[:, labelled].T)
    )
    terms = np.column_stack([*(numbers**power for power in range(1, degree + 1)), *map(_indicators, codes)])
    return np.asarray(terms - terms.mean(axis=0))


def _adjusted(y: Floats, groups: Floats, terms: Floats) -> Floats:
    """y without the set's part, fitted beside the groups so that their own differences stay."""
    within = terms - groups @ (groups.T @ terms / groups.sum(axis=0)[:, None])
    return np.asarray(y - terms @ np.linalg.pinv(within.T @ within / len(y), 1e-9) @ (within.T @ y / len(y)))


def _mosaic(groups: Floats, answers: Floats) -> View:
    table = (groups.T @ answers).clip(0)
    return View(groups.mean(axis=0), table / table.sum(axis=1, keepdims=True))
