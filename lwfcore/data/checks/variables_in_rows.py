"""Tables that have their variables in rows."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from lwfcore.data.dataset import LEAST_ROWS, MOST_COLUMNS
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.meanings import PERSON, names_an_id
from lwfcore.data.names import name_list, name_of
from lwfcore.data.options import Screening
from lwfcore.data.proposals import Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import count, shorten

_VARIABLE = re.compile(
    r"(gene|probe|protein|transcript|metabolite|analyte|otu|taxon|feature|variable|indicator|measure|marker)s?"
    r"([\W_]?(id|name|symbol))?|symbol|id_ref",
    re.IGNORECASE,
)
_OBSERVATION = re.compile(rf"(?:{PERSON}|sample|gsm|srr|cell|mouse|obs|case|donor)[\W_]?\d", re.IGNORECASE)


def reshape(frame: pd.DataFrame, options: Screening, _: Mapping[str, Any]) -> tuple[pd.DataFrame, Finding] | None:
    """The table turned over, under the names in its index or its first column."""
    if not options.transpose:
        return None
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
    return frame.loc[:, keep].T, Finding(f"{words}.", "transposed", remarks)


def _holds_numbers(column: pd.Series) -> bool:
    return bool(column.dropna().astype(str).str.match(r"[-<>]?\d").mean() > 0.5)


def propose(table: WorkingTable) -> Proposals:
    """Warn if the rows have names like those of variables, or the columns like those of observations."""
    rows = len(table.values)
    first_labels = {
        name: labels[0].as_py()
        for name, labels in table.labels.items()
        if len(labels) > 0.9 * rows and not table.holds_dates(name)
    }
    if table.index.dtype.kind == "O":
        first_labels[name_of(table.index.name)] = min(map(name_of, table.index))
    numbers = [name for name in table.names if name not in table.labels]
    is_settled = table.options.transpose or table.options.weights or table.settings["pivot"]
    if not first_labels or is_settled or len(numbers) < max(LEAST_ROWS, 0.8 * len(table.names)):
        return
    are_samples = sum(bool(_OBSERVATION.match(name)) for name in numbers) > len(numbers) / 2
    are_series = len({re.sub(r"\d+", "", name) for name in numbers}) <= len(numbers) / 3
    is_wide = len(numbers) > rows
    for name, label in sorted(first_labels.items()):
        if _VARIABLE.fullmatch(name):
            is_turned = is_wide or are_series
        else:
            is_turned = is_wide and not names_an_id(name) and not _OBSERVATION.match(label)
        if is_turned or are_samples:
            yield _warning(table, name, len(numbers))
            return


def _warning(table: WorkingTable, name: str, columns: int) -> Finding:
    rows = len(table.values)
    advice, remedies = "transpose the table", [Remedy("Transpose the table", {"transpose": True})]
    if rows > MOST_COLUMNS:
        advice, remedies = f"keep at most {MOST_COLUMNS:,} rows and {advice}", []
    words = (
        f"The variables may be in the {count(rows, 'row')}, which {shorten(name) or 'the index'} names, but "
        f"the graph is of the {count(columns, 'column')}; if so, {advice}."
    )
    return Finding(words, "variables-in-rows", [name] if name in table.position else [], remedies, warns=True)
