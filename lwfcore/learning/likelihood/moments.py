"""All that a Gaussian likelihood reads of the data: a correlation matrix, with several columns for a category."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from lwfcore.checkpoints import cached_property
from lwfcore.data import Dataset
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.names import name_list
from lwfcore.errors import DataError, SettingError
from lwfcore.independence import IndependenceTest, Mixed
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.independence.columns import pearson
from lwfcore.independence.em import estimate
from lwfcore.independence.mixed import marked
from lwfcore.independence.ranks import normal_scores, scored
from lwfcore.independence.reading import em_note, has_gaps, is_ordinal, uses_em
from lwfcore.phrases import count

RIDGE = 1e-7
"""The share of noise that is added to each column. A total beside its parts then has a finite likelihood."""


@dataclass(frozen=True, eq=False)
class Moments:
    """A number is one column of the matrix. A category of k labels is k - 1 columns, uncorrelated with each other."""

    names: tuple[str, ...]
    correlation: Floats
    widths: Ints
    n: int
    notes: tuple[str, ...] = ()
    rows: int | None = None
    """The rows used. Where gaps were estimated, `n` is less: the number of complete rows that they are worth."""

    @cached_property
    def columns(self) -> list[list[int]]:
        """Each variable's columns."""
        ends = np.cumsum(self.widths).tolist()
        return [list(range(start, end)) for start, end in zip([0, *ends], ends, strict=False)]

    def columns_of(self, variables: Sequence[int]) -> list[int]:
        """The columns of some variables, one after another."""
        return [column for variable in variables for column in self.columns[variable]]

    def select(self, variables: Sequence[int]) -> "Moments":
        """Some of the variables, in the given order."""
        columns, names = self.columns_of(variables), tuple(self.names[each] for each in variables)
        matrix = self.correlation[np.ix_(columns, columns)]
        return replace(self, names=names, correlation=matrix, widths=self.widths[list(variables)])


def moments_of(test: IndependenceTest) -> Moments:
    """The moments of the data behind a test.

    >>> from lwfcore import FisherZ
    >>> moments_of(FisherZ([[4, 1], [1, 1]], n=50, names="ab")).correlation.round(3).tolist()
    [[1.0, 0.5], [0.5, 1.0]]
    """
    test, notes = test.original, list[str]()
    if test.dataset is not None:
        matrix, widths, n, rows = _of_rows(test.dataset, test.requested, notes)
    elif (coded := test.coded()) is not None and test.n is not None:
        (matrix, widths), n, rows = coded, test.n, test.n
    else:
        raise SettingError(f"A likelihood needs data, which the {test.name} test doesn't have.")
    moments = Moments(test.names, np.nan_to_num(matrix), widths, n)  # a copy, in which a constant is unrelated to all
    matrix = moments.correlation
    np.fill_diagonal(matrix, 1)
    for columns in (columns for columns in moments.columns if len(columns) > 1):
        whiten = np.linalg.inv(np.linalg.cholesky(matrix[np.ix_(columns, columns)] + 1e-12 * np.eye(len(columns))))
        matrix[columns] = whiten @ matrix[columns]
        matrix[:, columns] = matrix[:, columns] @ whiten.T
    matrix *= 1 - RIDGE
    np.fill_diagonal(matrix, 1)
    if test.dataset is None and _repair(matrix):
        notes.append("No data has just these correlations (as rounding can cause), so the nearest possible are used.")
    return replace(moments, notes=tuple(notes), rows=rows)


def _of_rows(dataset: Dataset, test: str, notes: list[str]) -> tuple[Floats, Ints, int, int]:
    """The matrix, the widths, the effective number of rows, and the rows used."""
    values, is_category, gaps = read_rows(dataset, test, notes)
    if gaps:
        found = estimate(values, is_category)
        n = max(LEAST_ROWS, found.effective_rows)
        notes.append(em_note(dataset, f"the likelihood counts them as {count(n, 'complete row')}"))
        return found.correlation, found.widths, n, len(values)
    if is_category.any():
        categorical = [name for name, is_one in zip(dataset.names, is_category, strict=True) if is_one]
        return *Mixed(values, dataset.names, categorical).coded(), len(values), len(values)
    matrix = pearson(values) if values is not dataset.values or dataset.correlation is None else dataset.correlation
    return matrix, np.ones(len(dataset.names), dtype=np.intp), len(values), len(values)


def read_rows(dataset: Dataset, test: str, notes: list[str]) -> tuple[Floats, Bools, bool]:
    """The rows as a likelihood reads them, which columns are categories, and whether gaps remain for EM.

    'auto' takes normal scores of skewed and ordinal numbers. A named test says how to read every number.
    """
    if test == "nonlinear":
        raise SettingError(
            "Block search and fit see only linear relations, so they can't take the nonlinear test; "
            "use the auto test, or an algorithm that asks tests, such as stable-mpc."
        )
    values, columns, gaps = dataset.values, dataset.variables, has_gaps(dataset)
    categorical = [column.name for column in columns if column.kind == "categorical" or test == "g-square"]
    is_category = marked(dataset.names, categorical)
    if gaps and not (gaps := uses_em(dataset, is_category, notes)):
        if len(values := values[~np.isnan(values).any(axis=1)]) < LEAST_ROWS:
            raise DataError(f"A likelihood needs {LEAST_ROWS} complete rows; leave out the columns with most gaps.")
        notes.append(f"A likelihood can't drop gaps test by test, so it uses the {count(len(values), 'complete row')}.")
    ranked = [
        place
        for place, column in enumerate(columns)
        if column.kind == "numeric"
        and (test == "spearman" or (test == "auto" and (column.skewed or is_ordinal(column))))
    ]
    ranked = [
        place for place in ranked if len(pd.unique(values[~np.isnan(values[:, place]), place])) > 2
    ]  # else no change
    if ranked:
        values = scored(values, ranked, normal_scores)
        notes.append(
            f"These are used by their ranks, as normal scores: {name_list(columns[at].name for at in ranked)}."
        )
    return values, is_category, gaps


def _repair(matrix: Floats) -> bool:
    """Raise any negative eigenvalues, in place, and say whether there were some."""
    try:
        np.linalg.cholesky(matrix)
    except np.linalg.LinAlgError:
        values, vectors = np.linalg.eigh(matrix)
        matrix[:] = (vectors * np.maximum(values, 1e-3)) @ vectors.T
        matrix /= np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))
        return True
    return False
