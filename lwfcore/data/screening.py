"""Choose the columns and rows of a table that a test can use."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lwfcore.data.dataset import Column, Dataset
from lwfcore.errors import DataError


def screen(frame: pd.DataFrame, *, columns: Mapping[str, str] | None = None, missing: str = "drop-rows") -> Dataset:
    """The usable part of a table."""
    report, kept = [], []
    for label, series in frame.items():
        name, choice = str(label), (columns or {}).get(str(label))
        numeric = pd.api.types.is_numeric_dtype(series) and choice != "categorical"
        values = series.to_numpy(float) if numeric else pd.factorize(series, sort=True)[0].astype(float)
        values = np.where(series.isna(), np.nan, values)
        levels = series.nunique()
        reason = "your choice" if choice == "ignore" else "constant" if levels < 2 else ""
        few = numeric and levels <= 5 and bool(np.nansum(values % 1) == 0)
        report.append(Column(name, "numeric" if numeric else "categorical", not reason, reason, few_values=few))
        if not reason:
            kept.append(values)
    if len(kept) < 2:
        raise DataError("The table needs at least 2 usable columns.")
    table = np.column_stack(kept)
    if missing == "drop-rows":
        table = table[~np.isnan(table).any(axis=1)]
    if len(table) < 5:
        raise DataError("The table needs at least 5 rows.")
    return Dataset(table, tuple(report))
