"""A study's runs so far, as tables."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from lwfcore.analysis.study.design import Design

MEASURES = ("TPR", "FPR", "TDR", "ACC", "SHD", "seconds")
CELL = ["n", "alpha", "algorithm", "complex_rule"]


class Row(NamedTuple):
    """One run of a study.

    Attributes:
        repetition: Which random graph it was on, counted from 1.
        p, N, n, alpha, algorithm, complex_rule: Its settings, as in `Design`, where N is `degree`.
        TPR: The share of the true edges that it found.
        FPR: The share of the pairs with no true edge that it joined.
        TDR: The share of its edges that are true.
        ACC: The share of all pairs that it rightly joined or left apart.
        SHD: The number of pairs at which its pattern differs from the true one.
        seconds: The time from the correlation matrix to the pattern.
        partial: Whether the budget cut it short.
    """

    repetition: int
    p: int
    N: float
    n: int
    alpha: float
    algorithm: str
    complex_rule: str
    TPR: float
    FPR: float
    TDR: float
    ACC: float
    SHD: int
    seconds: float
    partial: bool


@dataclass(frozen=True)
class Study:
    """A design, and the runs of it that have finished.

    Attributes:
        design: What the study varies.
        rows: Its finished runs.
    """

    design: Design
    rows: tuple[Row, ...] = ()

    @property
    def done(self) -> int:
        """How many runs have finished."""
        return len(self.rows)

    @property
    def total(self) -> int:
        """How many there will be."""
        return self.design.runs

    def to_frame(self) -> pd.DataFrame:
        """One row for each run."""
        return pd.DataFrame(list(self.rows), columns=list(Row._fields)).astype(Row.__annotations__)

    def summary(self) -> pd.DataFrame:
        """For each n, alpha, algorithm and rule: `runs`, `partial`, and each mean with its standard error (`TPR_se`).

        A standard error is NaN until there are two runs.
        """
        columns = {"runs": ("repetition", "size"), "partial": ("partial", "sum")}
        for measure in MEASURES:
            columns |= {measure: (measure, "mean"), f"{measure}_se": (measure, "sem")}
        return self.to_frame().groupby(CELL, sort=False).agg(**columns).reset_index()
