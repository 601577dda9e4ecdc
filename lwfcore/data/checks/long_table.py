"""Long tables, in which one column says what was measured and another holds every value."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from lwfcore.data.cells.text import missing_text
from lwfcore.data.dataset import LEAST_ROWS, check_columns
from lwfcore.data.encoding import cells_of, sorted_codes
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.meanings import names_an_id, names_an_owner, words_of
from lwfcore.data.names import check_known, name_list, quote, unique_names
from lwfcore.data.options import Option, Screening
from lwfcore.data.proposals import Proposals
from lwfcore.data.remedies import EVERY_ROW
from lwfcore.data.table import WorkingTable
from lwfcore.errors import DataError, SettingError
from lwfcore.phrases import count, shorten

OPTIONS = (Option("pivot", "columns", "a long table's column of names, then that of values, then its keys"),)
_NAMES = re.compile(
    r"measure(ment)?s?|var(iable)?s?|param(eter|cd)?s?|tests?|analytes?|indicators?|metrics?|items?|questions?"
    r"|attributes?|traits?|features?|markers?|assays?|sensors?|series|key|name"
)
_VALUES = re.compile(r"values?|val|valuenum|aval|results?|readings?|wert|valeur|valor|valore|waarde")
_MOST_COLUMNS = 30
_MOST_NAMES = 500
_MOST_IN_PAIRS = 6


def reshape(frame: pd.DataFrame, _: Screening, settings: Mapping[str, Any]) -> tuple[pd.DataFrame, Finding] | None:
    """The table with a column for each name. Another column stays if it has one value for each of the new rows."""
    if not (pivot := settings["pivot"]):
        return None
    if len(pivot) < 3:
        raise SettingError("pivot needs 3 columns or more: the names, the values, and a key such as the patient.")
    frame = frame.set_axis(unique_names(frame.columns.tolist())[0], axis=1)
    check_known(pivot, list(frame.columns))
    names, values, *keys = pivot
    cells = cells_of(frame[names])[0]
    codes, labels = sorted_codes(pc.if_else(missing_text(cells), "", cells))
    check_columns(len(labels))
    named = ~np.isnan(codes)
    long = frame[named].reset_index(drop=True)
    texts = {name: cells_of(long[name])[0].to_numpy(zero_copy_only=False) for name in long if name != values}
    others = pd.DataFrame(texts).drop(columns=names)
    rows = others.groupby(keys).ngroup().to_numpy()
    varying = [name for name, most in others.groupby(rows).nunique().max().items() if most > 1]
    wide, averaged = _spread(long[values], rows, codes[named].astype(np.intp))
    first = long.iloc[np.unique(rows, return_index=True)[1]].drop(columns=[names, values, *varying])
    wide = pd.concat([first.reset_index(drop=True), wide.set_axis(labels.to_pylist(), axis=1)], axis=1)
    words = (
        f"The table was pivoted: each {shorten(names)} is a column, and each {name_list(keys)} one of "
        f"{count(len(wide), 'row')}."
    )
    if averaged:
        words += f" {count(averaged, 'cell')} had several values, and got their mean."
    if varying:
        words += f" Left out, having no one value for such a row: {name_list(varying)}."
    if not named.all():
        words += f" Left out, having no {shorten(names)}: {count(int((~named).sum()), 'row')}."
    return wide, Finding(words, "pivoted", pivot)


def _spread(values: pd.Series, rows: np.ndarray, columns: np.ndarray) -> tuple[pd.DataFrame, int]:
    """The values by row and column, and how many cells hold a mean."""
    cells = values.groupby([rows, columns])
    several = int((cells.count() > 1).sum())
    if several and values.dtype.kind not in "iuf":
        raise DataError(
            f"{shorten(str(values.name))} holds text, and has several values for {count(several, 'cell')} of the "
            "pivoted table; add a column that tells them apart."
        )
    return (cells.mean() if several else cells.first()).unstack().reset_index(drop=True), several


def propose(table: WorkingTable) -> Proposals:
    """Warn of a table that looks long."""
    is_settled = table.settings["pivot"] or table.options.weights or "subject" in table.choices.values()
    if is_settled or not 3 <= len(table.in_use()) <= _MOST_COLUMNS:
        return
    for names, values in _candidates(table):
        if keys := _keys(table, names, values):
            yield _warning(table, names, values, keys)
            return


def _is_named(pattern: re.Pattern[str], name: str) -> bool:
    return any(map(pattern.fullmatch, words_of(name)))


def _candidates(table: WorkingTable) -> Iterator[tuple[str, str]]:
    """Columns of names and of values. Their own names say so, or the values are on another scale for each name."""
    in_use = sorted(name for name in table.in_use() if not names_an_owner(name))
    numbers = [name for name in in_use if table.holds_numbers(name) and not names_an_id(name)]
    named = [name for name in in_use if _is_named(_VALUES, name) and (name in numbers or name in table.came_as_text)]
    if len(named or numbers) != 1:
        return
    (values,) = named or numbers
    texts = [name for name in in_use if name != values and 2 <= len(table.labels.get(name, ())) <= _MOST_NAMES]
    for names in sorted(texts, key=lambda name: not _is_named(_NAMES, name)):
        if _is_named(_NAMES, names) or (values in numbers and _sets_the_scale(table, names, values)):
            yield names, values


def _sets_the_scale(table: WorkingTable, names: str, values: str) -> bool:
    """Whether the name accounts for most of how the values rank."""
    ranks = pd.Series(table.column(values)).rank()
    return bool(ranks.groupby(table.column(names)).transform("mean").var() > 0.7 * ranks.var())


def _keys(table: WorkingTable, names: str, values: str) -> list[str]:
    """The fewest columns under which each name has one value. Failing that, an identifier, under which it has more."""
    rest = sorted(set(table.in_use()) - {names, values})
    frame = pd.DataFrame({name: table.column(name) for name in (names, *rest)}).dropna(subset=names)
    labels = frame[names].nunique()
    rest = [name for name in rest if len(frame[[names, name]].drop_duplicates()) > labels]  # so no units
    rest.sort(key=lambda name: not names_an_owner(name))
    owners = [name for name in rest if names_an_owner(name)]
    tries = [*combinations(rest, 1), *combinations(rest[:_MOST_IN_PAIRS], 2), tuple(rest)]
    unique = (list(keys) for keys in tries if keys and not frame.duplicated([names, *keys]).any())
    is_said = _is_named(_NAMES, names) and _is_named(_VALUES, values)
    for keys in unique:
        if _fills_two_columns(table, names, values, keys) and (is_said or any(map(names_an_owner, keys))):
            return keys
    can_average = is_said and table.holds_numbers(values) and values not in table.came_as_text
    return owners[:1] if can_average and owners and _fills_two_columns(table, names, values, owners[:1]) else []


def _filled(table: WorkingTable, names: str, values: str, keys: Sequence[str]) -> tuple[int, pd.DataFrame]:
    """How many rows the pivoted table has, and the distinct pairs of a row and a name that have a value."""
    frame = pd.DataFrame({name: table.column(name) for name in (names, values, *keys)}).dropna(subset=names)
    groups = frame.groupby(list(keys), dropna=False)
    pairs = pd.DataFrame({"row": groups.ngroup(), "name": frame[names]})[frame[values].notna()]
    return groups.ngroups, pairs.drop_duplicates()


def _fills_two_columns(table: WorkingTable, names: str, values: str, keys: Sequence[str]) -> bool:
    rows, pairs = _filled(table, names, values, keys)
    return bool(rows >= 2 * LEAST_ROWS and (pairs["name"].value_counts() > rows / 2).sum() >= 2)


def _warning(table: WorkingTable, names: str, values: str, keys: list[str]) -> Finding:
    labels = table.labels[names]
    words = (
        f"This looks like a long table: the column {table.brief(names)} names {count(len(labels), 'variable')}, such "
        f"as {quote(labels[0].as_py())}, and the column {table.brief(values)} holds their values. Pivot the table to "
        "get a graph of those variables."
    )
    rows, pairs = _filled(table, names, values, keys)
    complete = (pairs["row"].value_counts() == len(labels)).sum()
    gaps = EVERY_ROW.arguments if complete < 0.9 * rows and table.options.missing == "drop-rows" else {}
    remedy = Remedy(f"Make a column of each {table.brief(names)}", {"pivot": [names, values, *keys], **gaps})
    return Finding(words, "long-table", [names, values, *keys], [remedy], warns=True)
