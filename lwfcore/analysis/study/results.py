"""A study's runs so far, as tables."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from lwfcore.analysis.study.design import Design

MEASURES = ("TPR", "FPR", "TDR", "ACC", "SHD", "seconds")
CELL = ["n", "alpha", "algorithm", "complex_rule"]


class Row(NamedTuple):
    """One run. Repetitions count from 1, and `seconds` is the time from the correlation matrix to the pattern."""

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
    """A design, and the runs of it that have finished."""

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
