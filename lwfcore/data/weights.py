"""Frequency tables, in which a row stands for as many rows as one of its columns says."""

import re
from math import prod

import numpy as np
import pandas as pd

from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.encoded import Encoded
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.identifiers import names_an_id
from lwfcore.errors import DataError
from lwfcore.phrases import count, shorten

MOST_CELLS = 55_000_000
_NAMES_A_COUNT = re.compile(r"freq(uency|s)?|counts?|n|f(req)?[\W_]?(weight|wt)s?|n[\W_]?obs", re.IGNORECASE)
_MOST_LEVELS = 30
_MOST_FACTORS = 16


def apply_weights(table: Encoded) -> None:
    """Repeat each row as often as the user's weights say, or the counts of what is plainly a frequency table."""
    if table.options.weights is not None:
        position = table.names.index(table.options.weights)
        if fault := _fault(table, position):
            raise DataError(f"{shorten(table.names[position])} can't be the weights, as {fault}.")
        _expand(table, position, [])
    elif table.options.subject is None and (found := _find_counts(table)):
        position, sure = found
        name = table.names[position]
        keep = Remedy(f"Use {shorten(name)} as a variable", {"columns": {name: "numeric"}})
        if sure and not _fault(table, position):
            _expand(table, position, [keep])
            return
        words = f"{shorten(name)} was used as a variable, but this may be a frequency table that it holds the counts of"
        fault = _fault(table, position)
        advice = f"it can't be the weights, as {fault}" if fault else "if so, use it as weights"
        weigh = [] if fault else [Remedy(f"Use {shorten(name)} as weights", {"weights": name})]
        table.notes.append(Finding(f"{words}; {advice}.", "weights", [name], [*weigh, keep], warns=True))


def _fault(table: Encoded, position: int) -> str:
    weights = table.known(position)
    if position in table.labels or position in table.answers or position in table.dates:
        return "it doesn't hold numbers"
    if (weights < 0).any() or (weights % 1).any():
        return "a weight counts rows, and must be a whole number from 0 up; sampling weights are not supported"
    if (total := weights.sum()) < LEAST_ROWS:
        return f"it adds up to {total:.0f}, and at least {LEAST_ROWS} rows are needed"
    if total > (most := MOST_CELLS // len(table.names)):
        return f"it adds up to more than the {most:,} rows that a table of this width may have"
    return ""


def _expand(table: Encoded, position: int, remedies: list[Remedy]) -> None:
    name, weights = table.names[position], table.values[:, position]
    blank = ~np.isfinite(weights)
    free = (at for at in range(len(table.names)) if at not in table.choices and at not in table.declared)
    table.reasons |= {
        at: "identifier" for at in free if len(weights) > 5 and _names_rows(table, at)
    }  # before they repeat
    table.values = np.repeat(table.values.T, np.where(blank, 0, weights).astype(np.intp), axis=1).T
    table.reasons[position] = "weights"
    words = f"{shorten(name)} was read as counts, so {count(len(weights), 'row')} stand for {len(table.values):,}"
    words += f"; it is missing in {count(int(blank.sum()), 'row')}, which count for nothing." if blank.any() else "."
    table.notes.append(Finding(words, "weights", [name], remedies))


def _names_rows(table: Encoded, position: int) -> bool:
    """A saved frequency table often starts with a column of row names, which is none of its factors."""
    head = table.values[:2000, position]
    if (np.diff(head) == 1).all():
        return not _NAMES_A_COUNT.fullmatch(table.names[position])
    return names_an_id(table.names[position]) and len(pd.unique(head)) == len(head)


def _find_counts(table: Encoded) -> tuple[int, bool] | None:
    """The column of counts beside columns that list combinations of a few values, and whether that is sure."""
    used = [position for position in range(len(table.names)) if table.choices.get(position) != "ignore"]
    if not 3 <= len(used) <= _MOST_FACTORS:
        return None
    used = [position for position in used if not _names_rows(table, position)]
    if len(used) < 3:
        return None
    head = {position: len(pd.unique(table.values[:2000, position])) for position in used}
    free = [at for at in used if not any(at in each for each in (table.declared, table.labels, table.answers))]
    named = [position for position in free if _NAMES_A_COUNT.fullmatch(table.names[position])]
    widest = [position for position in free if head[position] == max(head.values())]
    if len(candidates := named or widest) != 1:
        return None
    (position,) = candidates
    others = [other for other in used if other != position]
    if any(head[other] > _MOST_LEVELS for other in others):
        return None
    rows, cells, weights = len(table.values), prod(head[other] for other in others), table.known(position)
    if cells > 4 * rows or (weights < 0).any() or (weights % 1).any() or weights.sum() <= rows:
        return None
    if rows <= cells and not pd.DataFrame(table.values[:, others]).duplicated().any():
        if named and rows > max(head[other] for other in others):
            return position, True
        return (position, False) if rows == cells and sum(head[other] > 1 for other in others) > 1 else None
    return (position, False) if re.fullmatch("freq|f.*(weight|wt)s?", table.names[position].lower()) else None
