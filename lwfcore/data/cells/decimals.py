"""Decide whether 1.234 and 1,234 hold a decimal mark or a thousands separator."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lwfcore.data.cells.arrays import Floats
from lwfcore.data.cells.numbers import Numbers

OTHER_MARK = {".": ",", ",": "."}


class Decimals(NamedTuple):
    """How the columns of one table were read."""

    values: dict[str, Floats]
    mark: str
    """The table's decimal mark."""
    guessed: list[str]
    """The columns that would read as well with the other mark, where nothing in the table settles it."""
    mixed: list[str]
    """The columns that have both marks."""
    contrary: list[str]
    """The columns that make sense only with the other mark."""


def choose_decimal_mark(
    columns: Mapping[str, Numbers], decimal: str | None = None, separator: str | None = None
) -> Decimals:
    """A column's own cells decide first, then the mark that was set, then the other columns. After that, guess."""
    own = {name: _own_mark(numbers, decimal) for name, numbers in columns.items()}
    shown = [mark for mark in own.values() if mark]
    open_columns = {name: numbers for name, numbers in columns.items() if numbers.doubtful and not own[name]}
    mark = decimal or (max(".,", key=shown.count) if shown else _guess(open_columns, separator))
    is_settled = decimal or len(set(shown)) == 1
    mixed = [name for name, numbers in columns.items() if numbers.points and numbers.commas]
    return Decimals(
        {name: _with_mark(numbers, own[name] or mark) for name, numbers in columns.items()},
        mark,
        [] if is_settled else list(open_columns),
        mixed,
        [name for name in columns if own[name] == OTHER_MARK[mark] and name not in mixed],
    )


def _own_mark(numbers: Numbers, decimal: str | None) -> str:
    if numbers.points and numbers.commas:
        return decimal or ("." if numbers.points >= numbers.commas else ",")
    return "." if numbers.points else "," if numbers.commas else ""


def _guess(columns: Mapping[str, Numbers], separator: str | None) -> str:
    """The likelier decimal mark. Whole numbers among 1.234s suggest thousands, since 1.5 would have settled it."""
    written = {mark for numbers in columns.values() for mark in numbers.doubtful}
    if separator == "," or not written:
        return "."
    if len(written) == 2:
        return "," if separator == ";" else "."
    (mark,) = written
    if any(np.count_nonzero(np.abs(each.values) > 0) > len(each.doubtful[mark]) for each in columns.values()):
        return OTHER_MARK[mark]
    return "," if mark == "," and separator == ";" else "."


def _with_mark(numbers: Numbers, mark: str) -> Floats:
    thousands = numbers.doubtful.get(OTHER_MARK[mark])
    if thousands is None:
        return numbers.values
    values = numbers.values.copy()
    values[thousands] = np.rint(values[thousands] * 1000)
    return values
