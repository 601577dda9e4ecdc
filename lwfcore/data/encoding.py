"""From a DataFrame to a working table, with nothing lost and nothing guessed."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.cells.arrays import Bools, Floats, among
from lwfcore.data.cells.dates import days
from lwfcore.data.options import Screening
from lwfcore.data.table import WorkingTable


def encode(frame: pd.DataFrame, names: list[str], options: Screening, settings: Mapping[str, Any]) -> WorkingTable:
    """A copy of the frame as floats: numbers as they are, dates as days, time spans as seconds, text as codes."""
    is_plain = all(isinstance(dtype, np.dtype) and dtype.kind in "iuf" for dtype in set(frame.dtypes.tolist()))
    values = frame.to_numpy(dtype=float, copy=True) if is_plain else np.empty(frame.shape, order="F")
    table = WorkingTable(names, values, frame.index, options, settings)
    if not is_plain:
        for name, (_, series) in zip(names, frame.items(), strict=True):
            table.column(name)[:] = _encode_column(table, name, series)
    return table


def _encode_column(table: WorkingTable, name: str, series: pd.Series) -> Floats:
    dtype = series.dtype
    if dtype.kind in "iuf":
        return np.asarray(series.astype(float).to_numpy(na_value=np.nan))
    if dtype.kind == "m":
        return np.asarray(series.dt.total_seconds().to_numpy(dtype=float, na_value=np.nan))
    if isinstance(dtype, pd.PeriodDtype):
        table.dates.add(name)
        return np.where(series.isna(), np.nan, series.array.asi8)
    if dtype.kind == "M":
        table.dates.add(name)
        return days(series.astype("datetime64[us]") if isinstance(dtype, pd.ArrowDtype) else series)
    if isinstance(dtype, pd.CategoricalDtype):
        table.categoricals[name] = dtype
        texts = pa.array([_text(label) or "(blank)" for label in dtype.categories], pa.string())
        table.labels[name] = texts.unique()
        return np.append(places_among(texts, table.labels[name]), np.nan)[series.cat.codes.to_numpy()]
    table.came_as_text.add(name)
    cells, exact = cells_of(series)
    if exact is not None:
        table.exact[name] = exact
    codes, table.labels[name] = sorted_codes(cells)
    return codes


def sorted_codes(cells: pa.Array) -> tuple[Floats, pa.Array]:
    """Each cell's code, NaN if it is empty, and the labels. They are sorted, so the order of the rows plays no part."""
    found = cells.dictionary_encode()
    labels = found.dictionary.filter(~among(found.dictionary, [""])).sort()
    return places_among(found.dictionary, labels)[found.indices.to_numpy()], labels


def places_among(texts: pa.Array, labels: pa.Array) -> Floats:
    """Each text's place among some labels, or NaN."""
    return np.asarray(pc.index_in(texts, value_set=labels).cast(pa.float64()).fill_null(np.nan).to_numpy())


def cells_of(series: pd.Series) -> tuple[pa.Array, Bools | None]:
    """A column as trimmed text, and which cells were no text to begin with."""
    if isinstance(series.dtype, pd.StringDtype) and series.dtype.storage == "pyarrow":
        cells = pa.chunked_array(pa.array(series)).combine_chunks().cast(pa.string()).fill_null("")
        return pc.utf8_trim_whitespace(cells), None
    if series.dtype.kind == "b":
        codes, labels = pd.factorize(series)
        return pa.array([*map(_text, labels), ""], pa.string()).take(np.where(codes < 0, len(labels), codes)), None
    items = series.to_numpy(dtype=object)
    texts = ["" if absent else _text(item) for item, absent in zip(items, pd.isna(items), strict=True)]
    exact = np.array([not isinstance(item, str) for item in items])
    return pa.array(texts, pa.string()), exact if exact.any() else None


def _text(item: object) -> str:
    if isinstance(item, int) and item.bit_length() > 1024:
        return "inf"
    return str(item).encode(errors="replace").decode().strip()
