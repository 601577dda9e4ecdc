"""Answers that several columns share, on a scale that we don't list. The data can tell their order, in any language."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from math import sqrt

import numpy as np

from lwfcore.data.cells.arrays import Floats
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import quote
from lwfcore.data.proposals import Proposals
from lwfcore.data.table import WorkingTable

_LEAST_ANSWERS, _MOST_ANSWERS = 3, 11
_MOST_COLUMNS = 20
"""The order is found from this many of the columns."""
_CLEAR = 5
"""Two columns count if their χ² is this many standard deviations above chance."""
_SECOND_AXIS = 0.55
"""On a scale, the next best scoring of the answers carries less than this share of what the best one does."""


def propose(table: WorkingTable) -> Proposals:
    """Offer the order. It comes from the same rows as the graph will, so it is never applied unasked."""
    for answers, names in _shared_answers(table):
        codes = [_codes(table, name, answers) for name in names[:_MOST_COLUMNS]]
        if (scores := _scores(codes, len(answers))) is None:
            continue
        order = [answers[at] for at in np.argsort(scores.round(9), kind="stable")]
        order = min(order, order[::-1])
        words = (
            f"{table.name_list(names, 4)} share their answers, which were used as categories. The data suggests the "
            f"order {' < '.join(map(quote, order))}, or its reverse. With an order, their edges get signs."
        )
        offers = {"Use this order": order, "Use its reverse": order[::-1]}
        remedies = [Remedy(label, {"levels": dict.fromkeys(names, each)}) for label, each in offers.items()]
        yield Finding(words, "suggested-order", names, remedies)


def _shared_answers(table: WorkingTable) -> Iterator[tuple[list[str], list[str]]]:
    """Each set of answers, with the columns that have it or most of it."""
    if table.options.subject is not None or table.settings["serial"]:
        return
    open_ones = (name for name in sorted(table.selection.labels) if name not in table.choices)
    sets = {
        name: frozenset(table.labels[name].to_pylist())
        for name in open_ones
        if _LEAST_ANSWERS <= len(table.labels[name]) <= _MOST_ANSWERS
    }
    while sets:
        answers = max(sets.values(), key=len)
        names = [name for name, own in sets.items() if own <= answers]
        sets = {name: own for name, own in sets.items() if name not in names}
        if len(names) > 1:
            yield sorted(answers), names


def _codes(table: WorkingTable, name: str, answers: list[str]) -> Floats:
    places = np.array([answers.index(label) for label in table.labels[name].to_pylist()], float)
    return table.by_label(name, places)[table.sample]


def _scores(columns: Sequence[Floats], size: int) -> Floats | None:
    """The scores that correspondence analysis gives the answers, if one axis holds most of how the columns relate."""
    df, pairs = (size - 1) ** 2, 0
    related, rows = np.zeros((size, size)), np.zeros(size)
    for first, second in permutations(columns, 2):
        cells = first * size + second
        counts = np.bincount(cells[~np.isnan(cells)].astype(np.intp), minlength=size * size).reshape(size, size)
        own, other = counts.sum(axis=1), counts.sum(axis=0)
        expected = np.outer(own, other) / max(counts.sum(), 1)
        residuals = (counts - expected) / np.sqrt(np.maximum(expected, 1))
        if (residuals**2).sum() > df + _CLEAR * sqrt(2 * df):
            weighted = residuals * np.sqrt(own)[:, None]
            related, rows, pairs = related + weighted @ weighted.T, rows + own, pairs + 1
    if not pairs or not rows.all():
        return None
    sizes, axes = np.linalg.eigh(related / np.sqrt(np.outer(rows, rows)))
    second_best, best = sizes[-2:] - (size - 1)  # less what chance gives an axis
    return axes[:, -1] / np.sqrt(rows) if second_best < _SECOND_AXIS * best else None
