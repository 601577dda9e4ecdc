"""Answers that several columns share, on a scale that we don't list. The data can tell their order, in any language."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from math import sqrt
from typing import NamedTuple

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
_LEAST_SHARE = 0.6
"""On a scale, one scoring of the answers carries this much of the χ² that is beyond chance."""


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
        if len(names) > 1 and len(names) + len(answers) > 5:  # two columns of three answers line up by luck
            yield sorted(answers), names


def _codes(table: WorkingTable, name: str, answers: list[str]) -> Floats:
    places = np.array([answers.index(label) for label in table.labels[name].to_pylist()], float)
    return table.by_label(name, places)[table.sample]


def _scores(columns: Sequence[Floats], size: int) -> Floats | None:
    """The scores that correspondence analysis gives the answers, if they hold most of how the columns are related."""
    df = (size - 1) ** 2
    tables = (_residuals(first, second, size) for first, second in permutations(columns, 2))
    related = [table for table in tables if (table.residuals**2).sum() > df + _CLEAR * sqrt(2 * df)]
    if not related or not (rows := np.sum([table.own for table in related], axis=0)).all():
        return None
    weighted = np.hstack([table.residuals * np.sqrt(table.own / rows)[:, None] for table in related])
    scores = np.linalg.eigh(weighted @ weighted.T)[1][:, -1] / np.sqrt(rows)
    in_scores = sum((_axis(scores, t.own) @ t.residuals @ _axis(scores, t.other)) ** 2 - 1 for t in related)
    in_all = sum((table.residuals**2).sum() - df for table in related)
    return scores if in_scores > _LEAST_SHARE * in_all else None


class _Crossed(NamedTuple):
    """Pearson's residuals of two columns' table, whose squares add up to χ², and each column's counts."""

    residuals: Floats
    own: Floats
    other: Floats


def _residuals(first: Floats, second: Floats, size: int) -> _Crossed:
    cells = first * size + second
    counts = np.bincount(cells[~np.isnan(cells)].astype(np.intp), minlength=size * size).reshape(size, size)
    own, other = counts.sum(axis=1).astype(float), counts.sum(axis=0).astype(float)
    expected = np.outer(own, other) / max(int(counts.sum()), 1)
    return _Crossed((counts - expected) / np.sqrt(np.maximum(expected, 1)), own, other)


def _axis(scores: Floats, counts: Floats) -> Floats:
    """The scores as a unit vector in the space of the residuals."""
    centred = (scores - np.average(scores, weights=counts)) * np.sqrt(counts)
    return centred / max(float(np.linalg.norm(centred)), 1e-12)
