"""What an SPSS, Stata or SAS file declares about its variables: missing values, value labels and their order."""

import re
from collections import Counter
from itertools import compress
from typing import Any

import pandas as pd
import pyarrow as pa

from lwfcore.data.cells.codes import worded_codes
from lwfcore.data.cells.scales import scale_places
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import name_list
from lwfcore.io.tables.table import ReadOptions
from lwfcore.io.tables.times import time_format

_MOST_UNLABELLED = 10
_SAS_OWN_FORMAT = re.compile(r"(?:BESTD?|COMMAX?|DOLLARX?|EUROX?|PERCENTN?|NUMX|NL[A-Z]+|[DEFZ])?[\d.]*", re.IGNORECASE)


def apply_labels(
    frame: pd.DataFrame, meta: Any, is_sas: bool, options: ReadOptions
) -> tuple[pd.DataFrame, list[Finding]]:
    """The frame with what pyreadstat's `meta` declares, and findings on that."""
    gapped, labelled, formatted = [], [], []
    for name in frame:
        column = frame[name]
        for span in [] if options.keep_missing else meta.missing_ranges.get(name, []):
            column = column.mask(column.between(span["lo"], span["hi"]))
        if column.count() < frame[name].count():
            gapped.append(name)
        labels = {} if options.keep_codes else meta.variable_value_labels.get(name, {})
        if labels and (categories := _categories(column, labels, meta.variable_measure.get(name))) is not None:
            column = categories
            labelled.append(name)
        elif column.dtype == object:  # Stata's whole numbers with gaps
            typed, known = column.convert_dtypes(), column.notna()
            column = typed.astype(float) if typed.dtype.kind in "iuf" else typed.astype("str").where(known, None)
        if is_sas and column.dtype == float and _names_value_labels(meta.original_variable_types[name]):
            formatted.append(name)
        frame[name] = column
    notes = []
    if gapped:
        said = f"Values that the file declares missing count as missing in {name_list(gapped)}; they can be kept."
        notes.append(Finding(said, "declared-missing", gapped, [Remedy("Keep them as values", {"keep_missing": True})]))
    if labelled:
        said = f"The file's value labels were read in place of the codes of {name_list(labelled)}."
        notes.append(Finding(said, "value-labels", labelled, [Remedy("Read the codes", {"keep_codes": True})]))
    if formatted:
        said = (
            f"SAS keeps the value labels of {name_list(formatted)} in a catalogue outside this file, so the codes "
            "were read as numbers; use them as categories if they have no order."
        )
        remedy = Remedy("Use them as categories", {"columns": dict.fromkeys(formatted, "categorical")})
        notes.append(Finding(said, "value-labels", formatted, [remedy], warns=True))
    return frame, notes


def _names_value_labels(sas_format: str | None) -> bool:
    """Whether a format is none of SAS's own."""
    return not _SAS_OWN_FORMAT.fullmatch(sas_format or "") and time_format(sas_format, "xport") is None


def _categories(column: pd.Series, labels: dict[Any, str], measure: str | None) -> pd.Series | None:
    """The column as labels in the order of their codes; or None for a measurement with a few labelled values."""
    codes = sorted(column.dropna().unique())
    bare = sum(code not in labels for code in codes)
    if bare == len(codes) or bare > (_MOST_UNLABELLED if measure in ("nominal", "ordinal") else 0):
        return None
    texts = {code: str(code).removesuffix(".0") for code in codes}
    names = {code: labels.get(code) or text for code, text in texts.items()}
    times = Counter(names.values())
    names = {code: name if times[name] == 1 else f"{name} ({texts[code]})" for code, name in names.items()}
    labelled, texts_in_order = column.map(names), list(names.values())
    is_answer = ~worded_codes(pa.array(texts_in_order, pa.string()), ordered=True)
    places = scale_places(list(compress(texts_in_order, is_answer)))
    if measure == "ordinal" or places is None or len(set(places)) < 3:
        return labelled.astype(pd.CategoricalDtype(texts_in_order, ordered=measure == "ordinal"))
    if is_answer.all() and places in (sorted(places), sorted(places, reverse=True)):
        return labelled.astype(pd.CategoricalDtype(texts_in_order, ordered=True))
    return labelled  # as text, for screening to put in order and to say what becomes of "Don't know"
