"""From columns of cells to columns of numbers or text, with findings on each way in which a cell was read."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.cells.arrays import Floats, Ints, among
from lwfcore.data.cells.codes import worded_codes
from lwfcore.data.cells.decimals import choose_decimal_mark
from lwfcore.data.cells.limits import are_limits
from lwfcore.data.cells.numbers import Numbers
from lwfcore.data.cells.text import USUAL_MARKS, missing_text
from lwfcore.data.conversions import (
    decimal_findings,
    describe_marks,
    describe_strays,
    has_many_strays,
    suffix_findings,
)
from lwfcore.data.encoding import sorted_codes
from lwfcore.data.findings import Finding
from lwfcore.data.relations import Relations
from lwfcore.data.remedies import as_written
from lwfcore.data.rule import MOST_LABELS, why_it_matters
from lwfcore.io.tables.grid import Grid
from lwfcore.io.tables.table import ReadOptions

_TEXT = pd.Series([""]).dtype
"""What pandas holds text in. Before pandas 3 that is object, and "str" would spell a missing value out as None."""


def read_columns(
    body: Grid, place: Mapping[str, int], found: Mapping[str, Numbers | pa.Array], options: ReadOptions
) -> tuple[dict[str, Any], str, list[Finding]]:
    """Each column for a DataFrame, the decimal mark, and findings. `place` says where each is in the grid."""

    def cells(name: str) -> pa.Array:
        return body.column(place[name])[0]

    def cell(name: str, row: int) -> tuple[str, str]:
        return body.row(row)[place[name]], body.where([row])

    written = [name for name in found if name in options.as_written]
    numeric = {name: each for name, each in found.items() if isinstance(each, Numbers) and name not in written}
    read = choose_decimal_mark(numeric, options.decimal, options.separator)
    columns: dict[str, Any] = dict(read.values)
    marks = {}
    for name, each in found.items():
        if name in written:
            columns[name] = _as_written(cells(name))
        elif name not in numeric:
            columns[name], marks[name] = as_text(each), _unusual_marks(each)
        elif len(each.strays) or len(each.marks):
            texts = cells(name)
            marks[name], strays = texts.take(each.marks).unique().to_pylist(), texts.take(each.strays)
            if (telling := are_limits(strays) | worded_codes(strays, ordered=True)).any():
                columns[name] = _with_words(read.values[name], texts, each.strays[telling])
                numeric[name] = replace(each, strays=each.strays[~telling])
    findings = [*decimal_findings(numeric, read, None), *suffix_findings(numeric, options.as_written)]
    if strayed := {name: each for name, each in numeric.items() if len(each.strays)}:
        words = f"{describe_strays(strayed, cell)}."
        if related := _related_to_strays(strayed, found, read.values):
            words += f" {why_it_matters(related, list(found))}"
        undo = [as_written(options.as_written, strayed)]
        findings.append(Finding(words, "stray-text", sorted(strayed), undo, warns=bool(related)))
    if marked := {name: each for name, each in sorted(marks.items()) if each}:
        undo = [as_written(options.as_written, marked)]
        findings.append(Finding(f"{describe_marks(marked)}.", "missing-mark", marked, undo))
    if len(body) > MOST_LABELS:
        findings = [_within_limits(finding, body, place) for finding in findings]
    return {name: columns[name] for name in found}, read.mark, findings


def as_text(cells: pa.Array) -> pd.api.extensions.ExtensionArray:
    """Text, with each mark for a missing value as a gap."""
    return pd.array(pc.if_else(missing_text(cells), None, cells), dtype=_TEXT)


def _as_written(cells: pa.Array) -> Floats | pd.api.extensions.ExtensionArray:
    """Only an empty cell is missing, and only what a program would write is a number."""
    cells = pc.if_else(pc.equal(cells, ""), None, cells)
    try:
        numbers = np.asarray(cells.cast(pa.float64()).to_numpy(zero_copy_only=False))
    except pa.ArrowInvalid:
        return pd.array(cells, dtype=_TEXT)
    return pd.array(cells, dtype=_TEXT) if np.isinf(numbers).any() else numbers


def _unusual_marks(cells: pa.Array) -> list[str]:
    marks = cells.filter(missing_text(cells)).unique()
    return list(marks.filter(~among(marks, USUAL_MARKS)).to_pylist())


def _with_words(values: Floats, cells: pa.Array, rows: Ints) -> pd.api.extensions.ExtensionArray:
    """Numbers as text, among cells such as <0.6 and 'Refused' whose meaning is for screening to settle."""
    written = pa.array(values, from_pandas=True).cast(pa.string())
    written = pc.replace_substring_regex(written, r"^(-?\d+\.\d{3})$", r"\10")  # 1.2340 can't be taken for 1,234
    return pd.array(pc.if_else(np.isin(np.arange(len(values)), rows), cells, written), dtype=_TEXT)


def _related_to_strays(
    strayed: Mapping[str, Numbers], found: Mapping[str, Numbers | pa.Array], values: Mapping[str, Floats]
) -> dict[str, str]:
    """Each column with more text than slips would explain, and another column that tells which rows have it."""
    if not (doubtful := sorted(name for name, numbers in strayed.items() if has_many_strays(numbers))):
        return {}
    codes = {name: sorted_codes(each)[0] for name, each in found.items() if not isinstance(each, Numbers)}
    relations, rows = Relations({**values, **codes}, codes), np.arange(len(values[doubtful[0]]))
    strays = {name: np.isin(rows, strayed[name].strays).astype(float) for name in doubtful}
    related = {name: relations.strongest(strays[name], skip={name}) for name in doubtful}
    return {name: other for name, other in related.items() if other}


def _within_limits(finding: Finding, body: Grid, place: Mapping[str, int]) -> Finding:
    """A finding without its remedy, if taking the columns as written would make more labels than a test can use."""
    if not any("as_written" in remedy.arguments for remedy in finding.remedies):
        return finding
    labels = 0
    for name in finding.columns:
        if (labels := labels + pc.count_distinct(body.column(place[name])[0]).as_py()) > MOST_LABELS:
            return finding.with_remedies(())
    return finding
