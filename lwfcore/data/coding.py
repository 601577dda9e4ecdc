"""Turn columns of any type into floats: numbers as they are, labels as codes, dates as days."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.cells import Bools, among, label_of
from lwfcore.data.censoring import are_limits, stand_in
from lwfcore.data.codes import blank_numbers, declared_codes, worded_codes
from lwfcore.data.dates import days, days_of_text
from lwfcore.data.decimals import choose_decimal_mark, stray_notes
from lwfcore.data.encoded import Encoded
from lwfcore.data.labels import encode_labels
from lwfcore.data.names import quote
from lwfcore.data.options import Screening
from lwfcore.data.parsing import Numbers, as_numbers, read_numbers
from lwfcore.errors import DataError
from lwfcore.phrases import shorten

_MOST_LIMITS = 200


def encode(frame: pd.DataFrame, names: list[str], options: Screening) -> Encoded:
    """A copy of the frame as floats, with the types, levels and missing codes that the user set."""
    chosen = dict.fromkeys(options.merge_rare, "categorical") | dict.fromkeys(options.levels, "ordinal")
    chosen = {name: choice for name, choice in (chosen | dict(options.columns)).items() if name != options.weights}
    choices = {position: chosen[name] for position, name in enumerate(names) if name in chosen} if chosen else {}
    dtypes = frame.dtypes.tolist()
    plain = {dtype for dtype in set(dtypes) if isinstance(dtype, np.dtype) and dtype.kind in "iuf"}
    is_plain = plain.issuperset(dtypes)
    values = frame.to_numpy(dtype=float, copy=True) if is_plain else np.empty(frame.shape, order="F")
    table = Encoded(values, names, options, choices, set(choices))
    limits = {} if is_plain else _encode_each(table, frame)
    for position in range(len(names)) if options.missing_codes else ():
        if position not in table.labels and position not in table.answers:
            blank_numbers(table, position, options.codes_of(names[position]), "declared-code")
    for position, cells in limits.items():
        _fill_limits(table, position, cells)
    for position, choice in choices.items():
        if choice == "categorical" and position not in table.labels:
            _as_categories(table, position)
        elif choice in ("ordinal", "numeric") and names[position] in options.levels and position not in table.answers:
            encode_labels(table, position, _cells(pd.Series(values[:, position], dtype="category"))[0], True)
    return table


def _encode_each(table: Encoded, frame: pd.DataFrame) -> Mapping[int, pa.Array]:
    """Fill in the columns. Gives the cells of those that have detection limits, which need the final numbers."""
    parsed: dict[str, Numbers] = {}
    limits: dict[int, pa.Array] = {}
    for position, (_, series) in enumerate(frame.items()):
        numbers = _encode_column(table, position, series, limits)
        if numbers is not None:
            table.values[:, position] = numbers.values
            if table.choices.get(position) != "ignore":
                parsed[table.names[position]] = numbers
    place = {name: position for position, name in enumerate(table.names)}
    decided, _, notes = choose_decimal_mark(parsed)
    for name, values in decided.items():
        table.values[:, place[name]] = values

    def describe(name: str, row: int) -> tuple[str, str]:
        return _text(frame.iat[row, place[name]]), f"index {shorten(str(frame.index[row]))}"

    table.notes = sorted(table.notes) + notes + stray_notes(parsed, describe)
    return limits


def _encode_column(table: Encoded, position: int, series: pd.Series, limits: dict[int, pa.Array]) -> Numbers | None:
    """Fill in one column, unless it is text that holds numbers: those are returned, to be read together."""
    dtype, out = series.dtype, table.values[:, position]
    if dtype.kind in "iuf":
        out[:] = series.astype(float).to_numpy(na_value=np.nan)
    elif dtype.kind == "m":
        out[:] = series.dt.total_seconds().to_numpy(dtype=float, na_value=np.nan)
    elif isinstance(dtype, pd.PeriodDtype):
        out[:] = np.where(series.isna(), np.nan, series.array.asi8)
        table.dates.add(position)
    elif dtype.kind == "M":
        out[:] = days(series.astype("datetime64[us]") if isinstance(dtype, pd.ArrowDtype) else series)
        table.dates.add(position)
    elif isinstance(dtype, pd.CategoricalDtype):
        return _encode_categorical(table, position, series)
    else:
        cells, exact = _cells(series)
        if (coded := _declared(table, position, cells)) is not None:
            cells = pc.if_else(coded, "", cells)
        if table.choices.get(position) != "categorical":
            is_listed = table.names[position] in table.options.levels
            numbers = as_numbers(cells, exact) if is_listed else _numbers(table, position, cells, exact, limits)
            if numbers is not None and not (is_listed and (len(numbers.strays) or numbers.unit)):
                return numbers
        encode_labels(table, position, cells)
        return _force_numbers(table, position, cells)
    return None


def _encode_categorical(table: Encoded, position: int, series: pd.Series) -> Numbers | None:
    """Its type is declared, so no label of it is taken for a gap, a date or another's spelling."""
    table.declared.add(position)
    name, choice = table.names[position], table.choices.get(position)
    labels = pa.array([_text(label) or "(blank)" for label in series.cat.categories], pa.string())
    if (coded := _declared(table, position, labels)) is not None:
        series, labels = series.cat.remove_categories(series.cat.categories[coded]), labels.filter(~coded)
    codes = series.cat.codes.to_numpy()
    is_listed, are_numbers = name in table.options.levels, series.cat.categories.dtype.kind in "iuf"
    wants_numbers = choice == "numeric" or (choice == "ordinal" and not series.cat.ordered)
    has_order = series.cat.ordered or (choice == "ordinal" and not _in_sorted_order(labels))
    if are_numbers and not is_listed and (wants_numbers or name == table.options.weights):
        table.values[:, position] = series.astype(float).to_numpy(na_value=np.nan)
    elif not is_listed and choice != "categorical" and has_order:
        table.values[:, position] = np.where(codes < 0, np.nan, codes)
        table.answers[position] = labels.to_pylist()
    else:
        cells = pa.concat_arrays([labels, pa.array([""])]).take(np.where(codes < 0, len(labels), codes.astype(np.intp)))
        encode_labels(table, position, cells, is_category=True)
        return _force_numbers(table, position, cells)
    return None


def _in_sorted_order(labels: pa.Array) -> bool:
    """pandas sorts the categories unless it is given an order, so only another order says anything."""
    return bool(labels.equals(labels.sort()))


def _declared(table: Encoded, position: int, cells: pa.Array) -> Bools | None:
    """Which cells hold one of the user's codes, if any does."""
    codes = table.options.codes_of(table.names[position])
    if not codes or not (coded := declared_codes(cells, codes)).any():
        return None
    table.see("declared-code", position, cells.filter(coded).unique().to_pylist())
    return coded


def _numbers(
    table: Encoded, position: int, cells: pa.Array, exact: Bools | None, limits: dict[int, pa.Array]
) -> Numbers | None:
    """The numbers in text, if it is numeric once refusals and detection limits are set aside."""
    numbers = as_numbers(cells, exact)
    if numbers is not None and not len(numbers.strays):
        return numbers
    texts = (cells if numbers is None else cells.take(numbers.strays)).unique()
    words = texts.filter(worded_codes(texts, ordered=True) & table.options.finds_codes(table.names[position]))
    beyond = texts.filter(are_limits(texts))
    if not len(words) + len(beyond) or len(beyond) > _MOST_LIMITS:
        return numbers
    aside = among(cells, [*words.to_pylist(), *beyond.to_pylist()])
    rest = as_numbers(pc.if_else(aside, "", cells), exact)
    if rest is None or np.isnan(rest.values).all():
        return numbers
    if len(words):
        table.see("missing-code", position, words.to_pylist())
    if len(beyond):
        limits[position] = pc.if_else(among(cells, beyond.to_pylist()), cells, None)
    return rest


def _fill_limits(table: Encoded, position: int, cells: pa.Array) -> None:
    if len(measured := table.known(position)):
        found = cells.dictionary_encode()
        labels, where = found.dictionary.to_pylist(), found.indices.fill_null(-1).to_numpy()
        table.values[where >= 0, position] = np.array([stand_in(label, measured) for label in labels])[
            where[where >= 0]
        ]
        table.see("detection-limit", position, labels)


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


def _force_numbers(table: Encoded, position: int, cells: pa.Array) -> Numbers | None:
    """Labels that the user wants as numbers or in order: dates become days, and two labels become 0 and 1."""
    name, choice = table.names[position], table.choices.get(position)
    if choice not in ("numeric", "ordinal") or position not in table.labels:
        return None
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
    if len(labels) > 2 and choice == "ordinal":
        raise DataError(
            f"The order of the answers in {shorten(name)}, such as {quote(labels[-1])}, is not known; "
            "give its levels from lowest to highest."
        )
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
    table.labels[position] = [label_of(level) for level in levels.tolist()]
