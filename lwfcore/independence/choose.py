"""From a screened table to the test that suits its columns."""

import numpy as np

from lwfcore.data.dataset import Dataset
from lwfcore.errors import SettingError
from lwfcore.independence.base import IndependenceTest
from lwfcore.independence.gaussian import FisherZ

TESTS = ("auto", "fisher-z", "spearman", "g-square", "mixed")


def choose_test(dataset: Dataset, test: str = "auto") -> IndependenceTest:
    """The named test on a table's columns."""
    if test not in ("auto", "fisher-z"):
        raise SettingError(f"The test must be auto or fisher-z, not {test!r}.")
    matrix = np.corrcoef(dataset.values, rowvar=False) if dataset.correlation is None else dataset.correlation
    chosen = FisherZ(matrix, len(dataset.values), dataset.names)
    chosen.notes = dataset.notes
    return chosen
