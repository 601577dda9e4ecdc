"""Turn columns of any type into floats: numbers as they are, labels as codes, dates as days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.cells import Bools, Floats, missing_text, usual_spellings
from lwfcore.data.dates import are_dates, days, days_of_text
from lwfcore.data.decimals import choose_decimal_mark, stray_notes
from lwfcore.data.names import quote
from lwfcore.data.parsing import Numbers, as_numbers, read_numbers
from lwfcore.errors import DataError
from lwfcore.phrases import listing, shorten

_MOST_SPELLINGS = 2_000


@dataclass(eq=False)
class Encoded:
    """A whole table as floats. Columns are known by their position."""

    values: Floats
    labels: dict[int, Sequence[str]] = field(default_factory=dict)
    """The labels of each categorical column, by code."""
    dates: set[int] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)


def encode(frame: pd.DataFrame, names: Sequence[str], choices: Mapping[int, str]) -> Encoded:
    """A copy of the frame as floats, with the kind that the user chose for some columns."""
    dtypes = frame.dtypes.tolist()
    plain = {dtype for dtype in set(dtypes) if isinstance(dtype, np.dtype) and dtype.kind in "iuf"}
    if plain.issuperset(dtypes):
        table = Encoded(frame.to_numpy(dtype=float, copy=True))
    else:
        table = _encode_each(frame, names, choices)
    for position, choice in choices.items():
        if choice == "categorical" and position not in table.labels:
            _as_categories(table, position)
    return table


def _encode_each(frame: pd.DataFrame, names: Sequence[str], choices: Mapping[int, str]) -> Encoded:
    table = Encoded(np.empty(frame.shape, order="F"))
    parsed: dict[str, Numbers] = {}
    for position, (_, series) in enumerate(frame.items()):
        numbers = _encode_column(table, position, series, names[position], choices.get(position))
        if numbers is not None:
            table.values[:, position] = numbers.values
            if choices.get(position) != "ignore":
                parsed[names[position]] = numbers
    place = {name: position for position, name in enumerate(names)}
    decided, _, notes = choose_decimal_mark(parsed)
    for name, values in decided.items():
        table.values[:, place[name]] = values

    def describe(name: str, row: int) -> tuple[str, str]:
        return _text(frame.iat[row, place[name]]), f"index {shorten(str(frame.index[row]))}"

    table.notes = sorted(table.notes) + notes + stray_notes(parsed, describe)
    return table


def _encode_column(table: Encoded, position: int, series: pd.Series, name: str, choice: str | None) -> Numbers | None:
    """Fill in one column, unless it is text that holds numbers: those are returned, to be read together."""
    dtype, out = series.dtype, table.values[:, position]
    is_category = isinstance(dtype, pd.CategoricalDtype)
    if dtype.kind in "iuf" or (is_category and choice == "numeric" and series.cat.categories.dtype.kind in "iuf"):
        out[:] = series.astype(float).to_numpy(na_value=np.nan)
    elif dtype.kind == "m":
        out[:] = series.dt.total_seconds().to_numpy(dtype=float, na_value=np.nan)
    elif isinstance(dtype, pd.PeriodDtype):
        out[:] = np.where(series.isna(), np.nan, series.array.asi8)
        table.dates.add(position)
    elif dtype.kind == "M":
        out[:] = days(series.astype("datetime64[us]") if isinstance(dtype, pd.ArrowDtype) else series)
        table.dates.add(position)
    elif is_category and choice == "numeric" and series.cat.ordered:
        out[:] = np.where(series.isna(), np.nan, series.cat.codes)
    else:
        cells, exact = _cells(series)
        numbers = None if is_category or choice == "categorical" else as_numbers(cells, exact)
        if numbers is not None:
            return numbers
        _encode_labels(table, position, cells, name, choice)
        if choice == "numeric":
            return _force_numbers(table, position, cells, name)
    return None


def _cells(series: pd.Series) -> tuple[pa.Array, Bools | None]:
    """A column as trimmed text, and which cells were floats to begin with."""
    if isinstance(series.dtype, pd.StringDtype) and series.dtype.storage == "pyarrow":
        cells = pa.chunked_array(pa.array(series)).combine_chunks().cast(pa.string()).fill_null("")
        return pc.utf8_trim_whitespace(cells), None
    if isinstance(series.dtype, pd.CategoricalDtype) or series.dtype.kind == "b":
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


def _encode_labels(table: Encoded, position: int, cells: pa.Array, name: str, choice: str | None) -> None:
    found = cells.dictionary_encode()
    codes, distinct = found.indices.to_numpy(), found.dictionary
    absent = missing_text(distinct)
    if len(distinct) <= _MOST_SPELLINGS:
        present = distinct.filter(~absent).to_pylist()
        if changes := usual_spellings(present, np.bincount(codes)[~absent].tolist()):
            distinct = pa.array([changes.get(label, label) for label in distinct.to_pylist()], pa.string())
            merged = listing((f"{quote(old)} as {quote(new)}" for old, new in sorted(changes.items())), most=4)
            if choice != "ignore":
                table.notes.append(f"In {shorten(name)}, spellings of one label were merged, reading {merged}.")
    labels = distinct.filter(~absent).unique().sort()
    new_codes = pc.index_in(distinct, value_set=labels).cast(pa.float64()).fill_null(np.nan)
    table.values[:, position] = new_codes.to_numpy()[codes]
    table.labels[position] = labels.to_numpy(zero_copy_only=False)
    if are_dates(table.labels[position]):
        table.dates.add(position)


def _force_numbers(table: Encoded, position: int, cells: pa.Array, name: str) -> Numbers | None:
    """Text that the user wants as numbers: dates become days, and two labels become 0 and 1."""
    labels, out = table.labels.pop(position), table.values[:, position]
    if position in table.dates:
        table.dates.remove(position)
        day_of_code, notes = days_of_text(name, labels)
        known = ~np.isnan(out)
        out[known] = day_of_code[out[known].astype(np.intp)]
        table.notes += notes
        return None
    numbers = read_numbers(cells)
    if len(np.unique(numbers.values[~np.isnan(numbers.values)])) > 1:
        return numbers
    if len(labels) > 2:
        raise DataError(
            f"{shorten(name)} can't be numeric, as it holds text such as {quote(labels[-1])}; "
            "make it categorical or leave it out."
        )
    if len(labels) == 2:
        table.notes.append(f"In {shorten(name)}, {quote(labels[0])} counts as 0 and {quote(labels[1])} as 1.")
    return None


def _as_categories(table: Encoded, position: int) -> None:
    column = table.values[:, position]
    known = np.isfinite(column)
    levels, codes = np.unique(column[known], return_inverse=True)
    column[known] = codes
    table.labels[position] = [repr(level).removesuffix(".0") for level in levels.tolist()]
