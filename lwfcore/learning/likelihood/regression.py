"""One variable's least-squares regression on others, in the table's own units, with 95% intervals."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from lwfcore.data import Column, Dataset
from lwfcore.errors import DataError
from lwfcore.independence import IndependenceTest
from lwfcore.independence.base import Floats
from lwfcore.learning.likelihood.moments import moments_of
from lwfcore.phrases import shorten

MOST_TERMS = 200
"""Of the predictors' columns times the outcome's."""


class Term(NamedTuple):
    """One coefficient."""

    outcome_label: str
    """Where the outcome is a category: the label whose share is predicted."""
    predictor: str
    label: str
    """Where the predictor is a category: the label that is set against `reference`."""
    reference: str
    estimate: float
    low: float
    high: float


@dataclass(frozen=True)
class Regression:
    """A category's share is fitted by least squares too, with intervals that allow for uneven spread (HC3)."""

    outcome: str
    terms: tuple[Term, ...]
    n: int
    """The rows that have all its variables."""
    explained: float | None
    """R², unless the outcome is a category."""
    is_standardised: bool = False
    """A matrix has no rows, so its coefficients are in standard deviations."""


def regress(test: IndependenceTest, outcome: str, predictors: Sequence[str]) -> Regression:
    """Regress on the data behind a test.

    Raises:
        DataError: If the rows are too few, or the predictors determine one another.

    >>> from lwfcore import FisherZ
    >>> round(regress(FisherZ([[1, 0.6], [0.6, 1]], 100, "xy"), "y", ["x"]).terms[0].estimate, 2)
    0.6
    """
    test = test.original
    if test.dataset is None:
        return _of_matrix(test, outcome, predictors)
    return _of_rows(test.dataset, outcome, predictors)


def _of_rows(dataset: Dataset, outcome: str, predictors: Sequence[str]) -> Regression:
    (own, *columns), each_values = zip(*map(dataset.labelled, (outcome, *predictors)), strict=True)
    values = np.column_stack(each_values)
    values = values[~np.isnan(values).any(axis=1)]
    _check_size(outcome, len(values), sum(max(1, _width(column) - 1) for column in columns), max(1, _width(own)))
    coded = [_coded(column, values[:, place]) for place, column in enumerate(columns, 1)]
    design = np.column_stack([each for terms in coded for each in terms.values()])
    design -= design.mean(axis=0)
    scales = np.linalg.norm(design, axis=0)
    if not scales.size or not scales.all() or np.linalg.matrix_rank(design / scales, tol=1e-7) < len(scales):
        raise DataError(f"The predictors of {shorten(outcome)} determine one another, so it has no one regression.")
    weights = np.linalg.pinv(design / scales) / scales[:, None]
    leverage, free = 1 / len(design) + np.einsum("ij,ji->i", design, weights), len(design) - len(scales) - 1
    terms, explained = list[Term](), None
    for outcome_label, response in _responses(own, values[:, 0]).items():
        estimates = weights @ (response := response - response.mean())
        residuals = response - design @ estimates
        if own.kind == "categorical":
            variances = weights**2 @ (residuals / np.maximum(1 - leverage, 1e-9)) ** 2
        else:
            variances = (weights**2).sum(axis=1) * (residuals @ residuals) / free
            explained = 1 - float(residuals @ residuals) / max(float(response @ response), 1e-300)
        terms += _terms(outcome_label, [name for each in coded for name in each], estimates, variances, free)
    return Regression(outcome, tuple(terms), len(values), explained)


def _of_matrix(test: IndependenceTest, outcome: str, predictors: Sequence[str]) -> Regression:
    moments = moments_of(test).select([test.index[name] for name in (outcome, *predictors)])
    if moments.widths.max() > 1:
        raise DataError(f"A regression of {shorten(outcome)} on categories needs the table's rows.")
    _check_size(outcome, moments.n, len(predictors), 1)
    inverse, across = np.linalg.inv(moments.correlation[1:, 1:]), moments.correlation[0, 1:]
    estimates, free = inverse @ across, moments.n - len(predictors) - 1
    explained = float(across @ estimates)
    variances = inverse.diagonal() * max(0, 1 - explained) / free
    terms = _terms("", [(name, "", "") for name in predictors], estimates, variances, free)
    return Regression(outcome, tuple(terms), moments.n, explained, is_standardised=True)


def _check_size(outcome: str, rows: int, terms: int, responses: int) -> None:
    if rows < terms + 3:
        raise DataError(f"Too few rows have {shorten(outcome)} and all its predictors for a regression.")
    if terms * responses > MOST_TERMS:
        raise DataError(f"The regression of {shorten(outcome)} would have over {MOST_TERMS} terms.")


def _width(column: Column) -> int:
    return len(column.labels) if column.kind == "categorical" else 0


def _coded(column: Column, values: Floats) -> dict[tuple[str, str, str], Floats]:
    """A number as it is. Each label against the first of two, or against the commonest of more."""
    if column.kind != "categorical":
        return {(column.name, "", ""): values}
    codes, counts = np.unique(values.astype(int), return_counts=True)
    base = codes[0] if len(codes) <= 2 else codes[counts.argmax()]
    others = (code for code in codes if code != base or len(codes) == 1)
    return {(column.name, column.labels[code], column.labels[base]): 1.0 * (values == code) for code in others}


def _responses(column: Column, values: Floats) -> dict[str, Floats]:
    if column.kind != "categorical":
        return {"": values}
    shares = {label: 1.0 * (values == code) for code, label in enumerate(column.labels)}
    return dict(list(shares.items())[1:]) if len(shares) == 2 else shares


def _terms(
    outcome_label: str, names: Sequence[tuple[str, str, str]], estimates: Floats, variances: Floats, free: int
) -> list[Term]:
    reaches = stdtrit(free, 0.975) * np.sqrt(variances)
    figures = zip(names, estimates.tolist(), reaches.tolist(), strict=True)
    return [Term(outcome_label, *name, value, value - reach, value + reach) for name, value, reach in figures]
