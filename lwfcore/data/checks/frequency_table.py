"""Frequency tables, in which a row stands for as many rows as one of its columns says."""

import re
from math import prod

import numpy as np
import pandas as pd

from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.edits import RepeatRows
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.meanings import names_a_quantity, words_of
from lwfcore.data.proposals import Change, Guess, Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.errors import DataError
from lwfcore.phrases import count

MOST_CELLS = 55_000_000
_COUNT = re.compile(r"freq(uency|s)?|counts?|n|f(req)?[\W_]?(weight|wt)s?|n[\W_]?obs", re.IGNORECASE)
_COUNTED = re.compile(
    r"people|persons|cases|patients|respondents|subjects|students|individuals|total|number|num|n|cnt|count|tally|obs"
    r"|anzahl|häufigkeit|effectifs?|nombre|frecuencia|frequenza|aantal"
)
_MEASURED = re.compile(r"yields?|scores?|rates?|strength|output|response|height|weight|y")
_MOST_LEVELS = 30
_MOST_FACTORS = 16


def names_a_count(name: str) -> bool:
    """Whether a column's name says that it counts rows."""
    return bool(_COUNT.fullmatch(name))


def propose(table: WorkingTable) -> Proposals:
    """Repeat each row as often as the user's weights say, or the counts of what is plainly a frequency table."""
    if (name := table.options.weights) is not None:
        if fault := _fault(table, name):
            raise DataError(f"{table.brief(name)} can't be the weights, as {fault}.")
        yield Change({name: RepeatRows()}, Finding(f"{_describe(table, name)}.", "weights", [name]))
    elif "subject" not in table.choices.values() and not table.warned_of() and (found := _find_counts(table)):
        yield _weigh_or_warn(table, *found)


def _weigh_or_warn(table: WorkingTable, name: str, sure: bool) -> Guess | Finding:
    keep = Remedy(f"Use {table.brief(name)} as a variable", {"columns": {name: "numeric"}})
    fault = _fault(table, name)
    if sure and not fault:
        return Guess("weights", {name: RepeatRows()}, lambda _: _describe(table, name), lambda _: keep)
    words = f"{table.brief(name)} was used as a variable, but this may be a frequency table that it holds the counts of"
    advice = f"it can't be the weights, as {fault}" if fault else "if so, use it as weights"
    weigh = [] if fault else [Remedy(f"Use {table.brief(name)} as weights", {"weights": name})]
    return Finding(f"{words}; {advice}.", "weights", [name], [*weigh, keep], warns=True)


def _describe(table: WorkingTable, name: str) -> str:
    rows, total = count(len(table.values), "row"), int(table.known(name).sum())
    words = f"{table.brief(name)} was read as counts, so {rows} stand for {total:,}"
    if gaps := table.gaps(name):
        words += f"; it is missing in {count(gaps, 'row')}, which count for nothing"
    return words


def _fault(table: WorkingTable, name: str) -> str:
    weights = table.known(name)
    if not table.holds_numbers(name):
        return "it doesn't hold numbers"
    if (weights < 0).any() or (weights % 1).any():
        return "a weight counts rows, and must be a whole number from 0 up; sampling weights are not supported"
    if (total := weights.sum()) < LEAST_ROWS:
        return f"it adds up to {total:.0f}, and at least {LEAST_ROWS} rows are needed"
    if total > (most := MOST_CELLS // len(table.names)):
        return f"it adds up to more than the {most:,} rows that a table of this width may have"
    return ""


def _find_counts(table: WorkingTable) -> tuple[str, bool] | None:
    """The column of counts beside columns that list combinations of a few values, and whether that is sure."""
    used = table.in_use()
    if not 3 <= len(used) <= _MOST_FACTORS:
        return None
    if sum(len(pd.unique(table.column(name)[:200])) > _MOST_LEVELS for name in used) > 1:
        return None
    levels = {name: len(pd.unique(table.column(name))) for name in used}
    free = [name for name in used if table.holds_numbers(name) and not table.is_declared(name)]
    named = [name for name in free if names_a_count(name)]
    widest = [name for name in free if levels[name] == max(levels.values())]
    if len(candidates := named or widest) != 1:
        return None
    (name,) = candidates
    factors = {other: size for other, size in levels.items() if other != name}
    rows, cells, weights = len(table.values), prod(factors.values()), table.known(name)
    are_counts = not ((weights < 0).any() or (weights % 1).any()) and weights.sum() > rows
    if max(factors.values()) > _MOST_LEVELS or cells > 4 * rows or not are_counts:
        return None
    if rows > cells or pd.DataFrame({other: table.column(other) for other in factors}).duplicated().any():
        return (name, False) if re.fullmatch("freq|f.*(weight|wt)s?", name.lower()) else None
    if named and rows > max(factors.values()):
        return name, True
    is_crossed = rows == cells and sum(size > 1 for size in factors.values()) > 1
    return (name, False) if is_crossed and _may_count_rows(name, weights) else None


def _may_count_rows(name: str, values: np.ndarray) -> bool:
    """An experiment's results are crossed like counts too. But they have other names, and seldom vary tenfold."""
    words = words_of(name)
    if any(map(_COUNTED.fullmatch, words)):
        return True
    is_measured = names_a_quantity(name) or any(map(_MEASURED.fullmatch, words))
    return not is_measured and bool(values.max() > 10 * values.min())
