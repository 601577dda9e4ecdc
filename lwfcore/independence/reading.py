"""How a screened table's columns and gaps are read. The tests and the likelihood both go by this."""

import numpy as np

from lwfcore.data.dataset import Column, Dataset
from lwfcore.data.findings import Finding, Remedy
from lwfcore.independence.base import Bools
from lwfcore.independence.em import affordable_steps
from lwfcore.phrases import count

TOO_LARGE_FOR_EM = "An EM estimate would take too long for so many columns and gaps."


def is_ordinal(column: Column) -> bool:
    """Whether its values are answers in an order: declared so, or a few whole numbers."""
    return column.kind == "numeric" and (column.few_values or getattr(column, "ordinal", False))


def skewed_counts(dataset: Dataset) -> list[str]:
    """The heavily skewed columns that hold only whole numbers."""
    skewed = ((place, column) for place, column in enumerate(dataset.variables) if column.skewed)
    return [column.name for place, column in skewed if column.kind == "numeric" and is_whole(dataset, place)]


def is_whole(dataset: Dataset, place: int) -> bool:
    """Whether a column holds only whole numbers."""
    return not (dataset.values[:8, place] % 1 > 0).any() and not (dataset.values[:, place] % 1 > 0).any()


def has_gaps(dataset: Dataset) -> bool:
    """Whether any value in use is missing."""
    possible = dataset.correlation is None or any(column.missing for column in dataset.variables)
    return possible and bool(np.isnan(dataset.values).any())


def uses_em(dataset: Dataset, is_category: Bools, notes: list[str]) -> bool:
    """Whether a table with gaps gets an EM estimate. If it was asked for but is out of reach, a note says so."""
    if dataset.screening.get("missing") != "em":
        return False
    if not (affordable := bool(affordable_steps(dataset.values, is_category))):
        notes.append(Finding(TOO_LARGE_FOR_EM, "em"))
    return affordable


def em_note(dataset: Dataset, discount: str) -> Finding:
    """That every row is used, and how the gaps are allowed for."""
    return Finding(
        f"All {count(len(dataset.values), 'row')} are used, through an EM estimate of the correlations; {discount}. "
        "That assumes that a gap doesn't depend on the value that is missing.",
        "em",
        sorted(column.name for column in dataset.variables if column.missing),
        [Remedy("Drop gaps test by test", {"missing": "test-wise"})],
    )
