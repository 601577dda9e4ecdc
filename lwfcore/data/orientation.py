"""Tables that have their variables in rows."""

import re
from collections.abc import Sequence

import pandas as pd

from lwfcore.data.dataset import LEAST_ROWS, MOST_COLUMNS
from lwfcore.data.encoded import Encoded
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.identifiers import PERSON, names_an_id
from lwfcore.data.names import name_list, name_of
from lwfcore.phrases import count, shorten

_VARIABLE = re.compile(
    r"(gene|probe|protein|transcript|metabolite|analyte|otu|taxon|feature|variable|indicator|measure|marker)s?"
    r"([\W_]?(id|name|symbol))?|symbol|id_ref",
    re.IGNORECASE,
)
_OBSERVATION = re.compile(rf"(?:{PERSON}|sample|gsm|srr|cell|mouse|obs|case|donor)[\W_]?\d", re.IGNORECASE)


def transposed(frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The table turned over, under the names in its index or its first column, and notes on it."""
    is_text = [dtype.kind not in "iufb" for dtype in frame.dtypes]
    first = name_of(frame.columns[0]) if is_text else ""
    if frame.index.dtype.kind in "iu" and is_text and (is_text[0] or names_an_id(first) or _VARIABLE.fullmatch(first)):
        labels = [int(label) if isinstance(label, float) and label % 1 == 0 else label for label in frame.iloc[:, 0]]
        frame, is_text = frame.iloc[:, 1:].set_axis(labels), is_text[1:]
    elif isinstance(frame.index, pd.RangeIndex):
        frame = frame.set_axis([f"row_{row + 1}" for row in range(len(frame))])
    keep = [not text or all(is_text) or _holds_numbers(frame.iloc[:, at]) for at, text in enumerate(is_text)]
    words = "The table was transposed, so its rows are the variables"
    if remarks := [name_of(name) for name, kept in zip(frame.columns, keep, strict=True) if not kept]:
        words += f"; the text in {name_list(remarks)} was left out"
    return frame.loc[:, keep].T, [Finding(f"{words}.", "transposed")]


def _holds_numbers(column: pd.Series) -> bool:
    return bool(column.dropna().astype(str).str.match(r"[-<>]?\d").mean() > 0.5)


def orientation_warnings(table: Encoded, index: pd.Index) -> list[str]:
    """A warning if the rows have names like those of variables, or the columns like those of observations."""
    rows = len(table.values)
    named: dict[str, Sequence[str]] = {
        table.names[at]: labels
        for at, labels in table.labels.items()
        if len(labels) > 0.9 * rows and at not in table.dates
    }
    if index.dtype.kind == "O" and len(index) == rows:
        named[name_of(index.name)] = [name_of(label) for label in index[:50]]
    if not named or table.options.transpose:
        return []
    numbers = [name for position, name in enumerate(table.names) if position not in table.labels]
    if len(numbers) < max(LEAST_ROWS, 0.8 * len(table.names)):
        return []
    are_samples = sum(bool(_OBSERVATION.match(name)) for name in numbers) > len(numbers) / 2
    are_series = len({re.sub(r"\d+", "", name) for name in numbers}) <= len(numbers) / 3
    for name, labels in sorted(named.items()):
        wide = len(numbers) > rows
        if _VARIABLE.fullmatch(name):
            turned = wide or are_series
        else:
            turned = wide and not names_an_id(name) and not _OBSERVATION.match(labels[0])
        if turned or are_samples:
            fits = rows <= MOST_COLUMNS
            words = (
                f"The variables may be in the {count(rows, 'row')}, which {shorten(name) or 'the index'} names, but "
                f"the graph is of the {count(len(numbers), 'column')}; if so, "
                f"{'' if fits else f'keep at most {MOST_COLUMNS:,} rows and '}transpose the table."
            )
            remedies = [Remedy("Transpose the table", {"transpose": True})] if fits else []
            return [Finding(words, "variables-in-rows", [name] if name in table.names else [], remedies, warns=True)]
    return []
