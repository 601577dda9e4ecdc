"""Read a column of labels: as ranks where they have an order, as durations, or as categories."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.cells import Bools, Floats, Ints, among, missing_text, na_as_label, usual_spellings
from lwfcore.data.codes import is_code, worded_codes
from lwfcore.data.dates import are_dates, seconds_of_text
from lwfcore.data.encoded import Encoded
from lwfcore.data.names import quote
from lwfcore.data.scales import MOST_ANSWERS, band_places, listed_places, scale_places
from lwfcore.errors import DataError
from lwfcore.phrases import listing, shorten

_MOST_SPELLINGS = 2_000


def encode_labels(table: Encoded, position: int, cells: pa.Array, is_category: bool = False) -> None:
    """Fill in a column from its text. The labels of a Categorical are taken as they are."""
    found = cells.dictionary_encode()
    codes, distinct = found.indices.to_numpy(), found.dictionary
    counts = np.bincount(codes)
    name, choice = table.names[position], table.choices.get(position)
    absent = among(distinct, [""]) if is_category else _absent(table, position, distinct, counts)
    values = None
    if name in table.options.levels and choice in ("ordinal", "numeric"):
        values = _listed_ranks(table, position, distinct, absent)
    elif choice in ("ordinal", "numeric") or (choice is None and not is_category):
        values = _scale_ranks(table, position, distinct, absent, counts)
        if values is None and (seconds := seconds_of_text(name, distinct.filter(~absent))) is not None:
            values = np.full(len(distinct), np.nan)
            values[~absent] = seconds
            table.see("duration", position, distinct.filter(~absent).to_numpy(zero_copy_only=False)[np.isnan(seconds)])
    if values is None:
        if choice is None and not is_category and len(distinct) <= _MOST_SPELLINGS:
            absent |= _refusals(table, position, distinct, ordered=False)
        if not is_category:
            distinct = _merge_spellings(table, position, distinct, absent, counts)
        labels = distinct.filter(~absent).unique().sort()
        values = pc.index_in(distinct, value_set=labels).cast(pa.float64()).fill_null(np.nan).to_numpy()
        table.labels[position] = texts = labels.to_numpy(zero_copy_only=False)
        if (not is_category or choice in ("numeric", "ordinal")) and choice != "categorical" and are_dates(texts):
            table.dates.add(position)
    table.values[:, position] = values[codes]


def _absent(table: Encoded, position: int, distinct: pa.Array, counts: Ints) -> Bools:
    """The marks for a missing value. Among codes such as EU, NA is one only for want of a reason to keep it."""
    absent, name = missing_text(distinct), table.names[position]
    is_na = among(distinct, ["NA"]) & ~absent
    if is_na.any() and table.options.finds_codes(name) and position not in table.choices:
        if na_as_label(distinct) == "surely":
            table.see("na-label", position, ["NA"])
            return absent
        if counts[is_na][0] >= counts.sum() / 20:
            table.see("possible-label", position, ["NA"])
        return absent | is_na
    return absent


def _refusals(table: Encoded, position: int, distinct: pa.Array, ordered: bool) -> Bools:
    if not table.options.finds_codes(table.names[position]):
        return np.zeros(len(distinct), bool)
    if (found := worded_codes(distinct, ordered)).any():
        table.see("missing-code", position, distinct.filter(found).to_pylist())
    return found


def _scale_ranks(table: Encoded, position: int, distinct: pa.Array, absent: Bools, counts: Ints) -> Floats | None:
    if len(distinct) > MOST_ANSWERS:
        return None
    name, choice = table.names[position], table.choices.get(position)
    present = ~absent & ~(worded_codes(distinct, ordered=True) & table.options.finds_codes(name))
    labels = distinct.filter(present).to_pylist()
    places = scale_places(labels)
    if places is None and choice == "ordinal" and not are_dates(labels):
        places = band_places(labels)
    if places is None or len(set(places)) < (3 if choice is None else 2):
        return None
    _refusals(table, position, distinct, ordered=True)
    ranks = np.full(len(distinct), np.nan)
    ranks[present] = np.unique(places, return_inverse=True)[1]
    commonest = {place: label for place, _, label in sorted(zip(places, counts[present], labels, strict=True))}
    table.answers[position] = list(commonest.values())
    table.see("ordinal", position, table.answers[position])
    return ranks


def _listed_ranks(table: Encoded, position: int, distinct: pa.Array, absent: Bools) -> Floats:
    name, labels = table.names[position], distinct.to_pylist()
    levels: Sequence[str] = table.options.levels_of(name)
    places = listed_places(labels, levels)
    unlisted = sorted(label for label, at, gone in zip(labels, places, absent, strict=True) if at is None and not gone)
    finds = table.options.finds_codes(name)
    if (odd := next((label for label in unlisted if not (finds and is_code(label))), None)) is not None:
        raise DataError(
            f"{shorten(name)} holds {quote(odd)}, which is not among its levels; add it to them or to the codes."
        )
    if unlisted:
        table.see("unlisted-code", position, unlisted)
    table.answers[position] = levels
    return np.array(places, dtype=float)


def _merge_spellings(table: Encoded, position: int, distinct: pa.Array, absent: Bools, counts: Ints) -> pa.Array:
    if len(distinct) > _MOST_SPELLINGS:
        return distinct
    if not (changes := usual_spellings(distinct.filter(~absent).to_pylist(), counts[~absent].tolist())):
        return distinct
    merged = listing((f"{quote(old)} as {quote(new)}" for old, new in sorted(changes.items())), most=4)
    if table.choices.get(position) != "ignore":
        name = shorten(table.names[position])
        table.notes.append(f"In {name}, spellings of one label were merged, reading {merged}.")
    return pa.array([changes.get(label, label) for label in distinct.to_pylist()], pa.string())
