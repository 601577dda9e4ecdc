"""Decide whether 1.234 and 1,234 hold a decimal mark or a thousands separator, and report on what was read."""

from collections.abc import Callable, Mapping

import numpy as np

from lwfcore.data.cells import Floats
from lwfcore.data.names import name_list, quote
from lwfcore.data.parsing import Numbers
from lwfcore.phrases import count, listing, shorten

_WORD = {".": "point", ",": "comma"}
_OTHER = {".": ",", ",": "."}


def choose_decimal_mark(
    columns: Mapping[str, Numbers], decimal: str | None = None, separator: str | None = None
) -> tuple[dict[str, Floats], str, list[str]]:
    """The final values of each column, the table's decimal mark, and notes on every guess.

    A column's own cells decide first, then the mark that was set, then the other columns; only then is it a guess.
    """
    own = {name: _own_mark(numbers, decimal) for name, numbers in columns.items()}
    shown = [mark for mark in own.values() if mark]
    open_columns = {name: numbers for name, numbers in columns.items() if numbers.doubtful and not own[name]}
    mark = decimal or (max(".,", key=shown.count) if shown else _guess(open_columns, separator))
    notes = []
    if open_columns and not decimal and len(set(shown)) != 1:
        seen = min(written for numbers in open_columns.values() for written in numbers.doubtful)
        meaning = "a little over 1" if seen == mark else "1234"
        notes.append(
            f"In {name_list(open_columns)}, the {_WORD[seen]} could be a decimal mark or a thousands separator, and "
            f"1{seen}234 was read as {meaning}; if that is wrong, set the decimal mark to a {_WORD[_OTHER[mark]]}."
        )
    if mixed := [name for name, numbers in columns.items() if numbers.points and numbers.commas]:
        notes.append(f"Both decimal points and decimal commas occur in {name_list(mixed)}; each was read as written.")
    if others := [name for name in columns if own[name] == _OTHER[mark] and name not in mixed]:
        notes.append(
            f"The decimal mark is a {_WORD[mark]}, but the numbers in {name_list(others)} make sense only with a "
            f"decimal {_WORD[_OTHER[mark]]}, and were read with one."
        )
    values = {name: _with_mark(numbers, own[name] or mark) for name, numbers in columns.items()}
    return values, mark, notes + _unit_notes(columns)


def stray_notes(columns: Mapping[str, Numbers], describe: Callable[[str, int], tuple[str, str]]) -> list[str]:
    """A note that names the cells of text among numbers. `describe` gives a cell's text and where its row is."""
    total = sum(len(numbers.strays) for numbers in columns.values())
    if not total:
        return []
    first = sorted((turn, name, int(row)) for name in columns for turn, row in enumerate(columns[name].strays[:5]))
    cells = []
    for _, name, row in first[:5]:
        text, place = describe(name, row)
        cells.append(f"{quote(text)} ({place}, column {shorten(name)})")
    if total > len(cells):
        cells.append(count(total - len(cells), "more cell"))
    return [f"Text among numbers was read as missing: {listing(cells)}."]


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
        return _OTHER[mark]
    return "," if mark == "," and separator == ";" else "."


def _with_mark(numbers: Numbers, mark: str) -> Floats:
    thousands = numbers.doubtful.get(_OTHER[mark])
    if thousands is None:
        return numbers.values
    values = numbers.values.copy()
    values[thousands] = np.rint(values[thousands] * 1000)
    return values


def _unit_notes(columns: Mapping[str, Numbers]) -> list[str]:
    """Signs such as $ and % go without saying, unless only some numbers have them."""
    units = [
        f"{quote(numbers.unit)} in {shorten(name)}" + " (where some numbers lack it)" * numbers.partly_bare
        for name, numbers in sorted(columns.items())
        if numbers.partly_bare or any(map(str.isalpha, numbers.unit))
    ]
    return [f"Numbers were read without their unit: {listing(units)}."] if units else []
