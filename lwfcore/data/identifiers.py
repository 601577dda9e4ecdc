"""Columns that say which row, or whose, it is."""

import re

import numpy as np
import pandas as pd

from lwfcore.data.cells import Floats, Ints
from lwfcore.data.encoded import Encoded

PERSON = "subject|subj|participant|respondent|patient|person|individual|pid|ppt"
_GROUP = "family|household|hh|school|class|cluster|clinic|litter|animal|mouse|rat|chick|student|child|user|customer"
_NUMBER = r"[\W_]?(?:id|no\.?|nr|num|number|code|#)"
_NAMES_AN_OWNER = re.compile(
    rf"(?i:(?:.*[\W_])?id|id[\W_].*|(?:{PERSON})(?:{_NUMBER})?|(?:{_GROUP}){_NUMBER}|usubjid)|.*[a-z](?:Id|ID)"
)
_NAMES_A_GROUP = re.compile(_GROUP, re.IGNORECASE)
_NAMES_A_PERSON = re.compile(PERSON, re.IGNORECASE)
_NAMES_A_ROW = re.compile(
    rf"(?:.*[\W_])?(?:nr|key|index)|no\.?|#|(?:row|obs|case|record|serial|sample|ticket)(?:{_NUMBER})?|row[\W_]?names?"
    r"|seqn|unnamed: \d+|\.\.\.\d+",
    re.IGNORECASE,
)
_MANY = 12


def names_an_id(name: str) -> bool:
    """Whether a column's name says that it tells rows or their owners apart."""
    return bool(_NAMES_AN_OWNER.fullmatch(name[-60:]) or _NAMES_A_ROW.fullmatch(name[-60:]))


def identifiers(table: Encoded, gaps: Ints) -> list[int]:
    """The columns that number or name the rows, or the subjects that the rows belong to."""
    values = table.values
    steps = np.diff(values[:12], axis=0)
    ordered = np.asarray(~((steps >= 0).any(axis=0) & (steps <= 0).any(axis=0)))
    whole = ~(values[:3] != np.rint(values[:3])).all(axis=0)
    found = []
    for position in {*np.flatnonzero(ordered | whole).tolist(), *table.labels} - table.answers.keys():
        if position in table.labels:
            levels, rows = len(table.labels[position]), len(values) - gaps[position]
            is_identifier = levels == rows or (levels > max(rows / 2, _MANY) and position not in table.declared)
        else:
            is_identifier = ordered[position] and _counts_rows(table.known(position))
            is_identifier = is_identifier or _numbers_rows(table, position)
        if is_identifier or subjects_in(table, position):
            found.append(position)
    return found


def subjects_in(table: Encoded, position: int) -> int:
    """How many subjects a column tells apart, if its name and its values both say that it does; otherwise 0."""
    name = table.names[position][-60:]
    is_owner = _NAMES_AN_OWNER.fullmatch(name)
    if position in table.declared or not (is_owner or _NAMES_A_GROUP.fullmatch(name)):
        return 0
    column = table.known(position)
    if not len(column) or (column % 1).any():
        return 0
    counts = np.bincount(pd.factorize(column)[0])
    in_runs = np.count_nonzero(np.diff(column)) < 1.1 * len(counts)
    if not in_runs and column.min() == 1 and np.mean(np.diff(column) == 1) > 0.5 and counts[0] > 3 * np.median(counts):
        return 0  # it counts within groups of many sizes, as birth order does
    if not is_owner:  # "household" may as well hold its size
        return len(counts) if len(counts) > _MANY and in_runs and counts.max() < len(column) / 6 else 0
    numbered = all(re.search(r"\d", label) for label in table.labels.get(position, ())[:_MANY])
    is_few_people = len(counts) >= 5 and numbered and in_runs and _NAMES_A_PERSON.match(name)
    return len(counts) if len(counts) > _MANY or len(counts) == len(column) or is_few_people else 0


def _numbers_rows(table: Encoded, position: int) -> bool:
    """Distinct whole numbers under a name for them. R calls row names X, but so might a measurement be called."""
    name = table.names[position][-60:]
    if not (name in ("X", "X.1") or _NAMES_A_ROW.fullmatch(name)):
        return False
    column = table.known(position)
    if not len(column) or (column % 1).any() or len(pd.unique(column)) < len(column):
        return False
    return name not in ("X", "X.1") or bool(len(column) >= 20 and column.min() >= 0 and column.max() <= 4 * len(column))


def _counts_rows(column: Floats) -> bool:
    """Whether it moves one way in equal steps, with gaps where rows were taken out. A sorted measurement doesn't."""
    if len(column) < 3:
        return False
    steps = np.diff(column) * np.sign(column[-1] - column[0])
    step = steps.min()
    if step <= 1e-12 * steps.max():
        return False
    multiples = steps / step
    single = np.abs(multiples - 1) < 1e-4
    on_grid = (np.abs(multiples - np.rint(multiples)) < 1e-4 * multiples).all()
    return bool(single.all() or (len(column) >= 20 and on_grid and single.mean() >= 0.7))
