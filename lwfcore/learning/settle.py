"""The bookkeeping of a level: going through its ordered pairs in the order, and removing edges."""

from collections import defaultdict

import numpy as np

from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.scan import Findings


def settle(findings: Findings, order: Ints, stable: bool, required: Bools | None) -> Findings:
    """The findings that the algorithm acts on, in its order: each edge's first usable separating set, and the
    untestable queries that it meets.

    The one difference between the algorithms is here: OPC can't use a set with a member that u has just lost.
    """
    if required is not None:
        findings = findings.select(np.flatnonzero(~required[findings.queries[:, 0], findings.queries[:, 1]]))
    rank = np.argsort(order)
    turn = rank[findings.queries[:, 0]] * len(order) + rank[findings.queries[:, 1]]
    rows = np.argsort(turn, kind="stable")
    findings = findings.select(rows)
    if not stable:
        return findings.select(_original(findings, turn[rows]))
    separating = np.flatnonzero(findings.separates)
    used = ~findings.separates
    used[separating[first_of_each_edge(findings.queries[separating], len(order))]] = True
    return findings.select(np.flatnonzero(used))


def first_of_each_edge(rows: Ints, p: int) -> Ints:
    """Among rows (u, v, ...), the place of the first that has each edge, whichever way round."""
    u, v = rows[:, 0].astype(np.intp), rows[:, 1].astype(np.intp)
    return np.unique(np.minimum(u, v) * p + np.maximum(u, v), return_index=True)[1]


def _original(findings: Findings, turn: Ints) -> Ints:
    starts = np.flatnonzero(np.diff(turn, prepend=-1))
    bounds, width = [*starts.tolist(), len(turn)], findings.queries.shape[1]
    queries, untestable = findings.queries.ravel().data, findings.untestable.data
    lost: defaultdict[int, set[int]] = defaultdict(set)
    used: list[int] = []
    for u, v, start, stop in zip(*findings.queries[starts, :2].T.tolist(), bounds, bounds[1:], strict=False):
        if v in (gone := lost[u]):
            continue
        for row in range(start, stop):
            if gone.isdisjoint(queries[row * width + 2 : (row + 1) * width]):
                used.append(row)
                if not untestable[row]:
                    gone.add(v)
                    lost[v].add(u)
                    break
    return np.array(used, dtype=np.intp)
