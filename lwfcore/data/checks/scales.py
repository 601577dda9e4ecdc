"""Answers that have an order: those of a common scale, and bands that the user wants in order."""

import numpy as np
import pyarrow as pa

from lwfcore.data.cells.bands import band_places
from lwfcore.data.cells.dates import are_dates
from lwfcore.data.cells.scales import MOST_ANSWERS, scale_places
from lwfcore.data.checks.spellings import merged_spellings
from lwfcore.data.edits import Recode
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import quote
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.table import WorkingTable

_SHOWN = 11


def propose(table: WorkingTable) -> Proposals:
    """Make ranks of them. Each rank keeps its commonest spelling."""
    edits, merged = {}, {}
    for name in table.convertible():
        if (places := places_of(table.labels[name], table.choices.get(name))) is not None:
            spellings = sorted(zip(places, table.label_counts(name), table.labels[name].to_pylist(), strict=True))
            commonest = {place: label for place, _, label in spellings}
            merged[name] = {label: commonest[place] for place, _, label in spellings if label != commonest[place]}
            ranks = np.unique(places, return_inverse=True)[1].astype(float)
            edits[name] = Recode(table.by_label(name, ranks), answers=list(commonest.values()))
    if edits:
        first = " < ".join(map(quote, (edits[min(edits)].answers or ())[:_SHOWN]))
        words = f"The answers in {table.name_list(edits)} were read in order, as in {first}."
        remedy = Remedy("Use as categories", {"columns": dict.fromkeys(edits, "categorical")})
        yield Change(edits, Finding(words, "ordinal", edits, [remedy]))
    yield from (merged_spellings(table, name, changes) for name, changes in merged.items() if changes)


def places_of(labels: pa.Array, choice: str | None) -> list[float] | None:
    """Each label's place in an order, if they have one. Unasked, that takes three answers of one scale."""
    if len(labels) > MOST_ANSWERS:
        return None
    texts = labels.to_pylist()
    places = scale_places(texts)
    if places is None and choice == "ordinal" and not are_dates(texts):
        places = band_places(texts)
    return places if places is not None and len(set(places)) >= (3 if choice is None else 2) else None
