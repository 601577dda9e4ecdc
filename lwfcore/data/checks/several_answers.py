"""Cells that hold several answers, as a form saves "tick all that apply"."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from lwfcore.data.cells.arrays import matching
from lwfcore.data.cells.text import missing_text
from lwfcore.data.dataset import check_columns
from lwfcore.data.encoding import cells_of, sorted_codes
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import check_known, name_list, quote, unique_names
from lwfcore.data.options import Option, Screening
from lwfcore.data.proposals import Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.errors import DataError
from lwfcore.phrases import count, listing, shorten

OPTIONS = (Option("split", "columns", "columns with several answers in a cell, to make a column of each answer"),)
_SEPARATORS = (";", "|", "\n", ",", "+", "/")
_MOST_LABELS = 5_000
_MOST_ANSWERS = 40
_RARE = 3
"""An answer that fewer rows give, such as one typed under "Other", gets no column of its own."""


def reshape(frame: pd.DataFrame, _: Screening, settings: Mapping[str, Any]) -> tuple[pd.DataFrame, Finding] | None:
    """The table with a column of 0 and 1 for each answer. It is named after the answer, if that is clear enough."""
    if not (split := settings["split"]):
        return None
    frame = frame.set_axis(unique_names(frame.columns.tolist())[0], axis=1)
    check_known(split, list(frame.columns))
    ticks = {name: _ticks(name, frame[name]) for name in split}
    times = Counter([*frame.columns, *(answer for each in ticks.values() for answer in each)])
    check_columns(times.total() - len(split))
    for name, each in ticks.items():
        if any(times[answer] > 1 or len(answer) < 3 for answer in each):
            ticks[name] = each.add_prefix(f"{name}: ")
    wide = pd.concat([ticks[name] if name in ticks else frame[[name]] for name in frame], axis=1)
    made = [answer for name in sorted(ticks) for answer in ticks[name]]
    words = f"The answers in {name_list(split)} each became a column, with 1 for ticked: {name_list(made)}."
    return wide, Finding(words, "split", made)


def _ticks(name: str, series: pd.Series) -> pd.DataFrame:
    """An empty cell counts as nothing ticked, as it does for a tick box."""
    cells = cells_of(series)[0]
    codes, found = sorted_codes(pc.if_else(missing_text(cells), "", cells))
    labels = found.to_pylist()
    separator = _separator(labels) or next((sign for sign in _SEPARATORS if any(sign in each for each in labels)), None)
    if separator is None:
        raise DataError(f"{shorten(name)} can't be split, as no cell of it holds several answers.")
    lots = [*(_answers(label, separator) for label in labels), set()]
    rows = np.where(np.isnan(codes), len(labels), codes).astype(np.intp)
    times: Counter[str] = Counter()
    for lot, rows_with_it in zip(lots, np.bincount(rows, minlength=len(lots)).tolist(), strict=True):
        times.update(dict.fromkeys(lot, rows_with_it))
    rare = {answer for answer in times if times[answer] < _RARE}
    groups = {answer: {answer} for answer in sorted(times) if answer not in rare or len(rare) == 1}
    if len(rare) > 1:
        groups[f"({len(rare):,} rare answers)"] = rare
    check_columns(len(groups))
    ticked = {title: np.array([not group.isdisjoint(lot) for lot in lots], float) for title, group in groups.items()}
    return pd.DataFrame({title: each[rows] for title, each in ticked.items()}, index=series.index)


def _answers(label: str, separator: str) -> set[str]:
    return {part.strip() for part in label.split(separator)} - {""}


def _separator(labels: Sequence[str]) -> str | None:
    """The sign that parts the labels into fewer answers, which come alone and in different company."""
    for separator in _SEPARATORS:
        lots = [_answers(label, separator) for label in labels]
        times = Counter(answer for lot in lots for answer in lot)
        recurring = {answer for answer in times if times[answer] > 1}
        alone = recurring.intersection(answer for lot in lots if len(lot) == 1 for answer in lot)
        combinations = sum(len(lot & recurring) > 1 for lot in lots)
        sizes = {len(lot) for lot in lots}
        if 3 <= len(recurring) <= _MOST_ANSWERS and combinations >= 3 and (len(alone) >= 2 or len(sizes) > 2):
            return separator
    return None


def propose(table: WorkingTable) -> Proposals:
    """Warn of columns whose labels are combinations of a few answers."""
    found = {}
    for name in table.convertible():
        labels = table.labels[name]
        if name in table.choices or len(labels) > _MOST_LABELS or matching(labels, r"[;|\n,+/]").sum() < 3:
            continue
        if not table.holds_dates(name) and (separator := _separator(labels.to_pylist())):
            found[name] = next(label for label in labels.to_pylist() if len(_answers(label, separator)) > 1)
    if found:
        sizes = listing(count(len(table.labels[name]), "label") for name in found)
        words = (
            f"Cells of {table.name_list(found)} hold several answers, such as {quote(found[min(found)])}. Each "
            f"combination is a label of its own, which makes {sizes} and weak tests; make a column of each answer."
        )
        remedies = [
            Remedy("Make a column of each answer", {"split": sorted({*table.settings["split"], *found})}),
            Remedy("Keep the combinations", {"columns": dict.fromkeys(found, "categorical")}),
        ]
        yield Finding(words, "several-answers", found, remedies, warns=True)
