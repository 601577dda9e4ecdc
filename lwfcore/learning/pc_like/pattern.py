"""From votes to H* (lines 11 and 15 of Algorithm 2), and from H* to the pattern (line 19)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isclose

import numpy as np

from lwfcore.graph import Graph, Knowledge, Pair, pair, pattern
from lwfcore.graph.equivalence import Lookup, complex_between
from lwfcore.independence.base import Bools, Ints
from lwfcore.learning.budget import Budget
from lwfcore.learning.pc_like.records import Votes
from lwfcore.learning.settings import Settings

TIE = 1e-9
"""Strengths this close count as equal. Rounding differs with the order of a set's members, and must decide nothing."""
STEP_SECONDS = 2e-7
"""Following one line in the search for a complex."""
VOTE_SECONDS = 3e-6
"""Setting up that search for one vote."""

Marked = tuple[tuple[Pair, ...], tuple[Pair, ...]]
"""The arrows and the lines of an H*."""
Graphs = dict[Marked, tuple[Graph, Graph]]
"""Each H* that some run has come to, with its pattern. Many orderings come to the same one."""


@dataclass(frozen=True, eq=False)
class Orientation:
    """What the votes came to."""

    h_star: Graph
    pattern: Graph
    support: Mapping[Pair, float]
    """For each arrow that has a vote which counts, the strongest one."""
    conflicts: tuple[Pair, ...]
    ambiguous: tuple[Pair, ...]
    counts: Bools
    """For each vote, whether it counts: knowledge and the matched rule drop some."""


def orient(
    names: Sequence[str], adjacency: Bools, votes: Votes, settings: Settings, budget: Budget, graphs: Graphs
) -> Orientation:
    """Build H* from the votes (twice, under the matched rule), and take its pattern.

    Raises `OverBudgetError` if the search for complexes outruns the budget.
    """
    knowledge, counts = settings.knowledge, np.ones(len(votes.rows), dtype=bool)
    if knowledge and len(counts):
        arrows, which = np.unique(votes.rows[:, 0] * len(names) + votes.rows[:, 1], return_inverse=True)
        counts = np.array(["->" in knowledge.options(*ends) for ends in _named(names, arrows)])[which]
    edges, support = _edges(names, adjacency), _support(names, votes, counts)
    unsure = {pair(names[u], names[w]) for u, w in votes.unsure}
    ambiguous = [(u, w) for u, w in unsure if (u, w) not in support and (w, u) not in support]
    ambiguous = [ends for ends in ambiguous if len(knowledge.options(*ends)) > 1] if knowledge else ambiguous
    if settings.complex_rule == "matched" and support:
        counts[counts] = _matched(names, votes.rows[counts], Graph(names, *_h_star(edges, support, knowledge)), budget)
        support = _support(names, votes, counts)
    conflicts = sorted((u, w) for u, w in support if u < w and (w, u) in support)
    if (marked := _h_star(edges, support, knowledge)) not in graphs:
        h_star = Graph(names, *marked)
        graphs[marked] = h_star, pattern(h_star, _metered(h_star, budget))  # line 19
    return Orientation(*graphs[marked], support, tuple(conflicts), tuple(sorted(ambiguous)), counts)


def unoriented(names: Sequence[str], adjacency: Bools) -> Orientation:
    """The skeleton with every edge as a line, for a run that can't afford to look for complexes."""
    skeleton = Graph(names, (), _edges(names, adjacency))
    return Orientation(skeleton, skeleton, {}, (), (), np.empty(0, dtype=bool))


def _edges(names: Sequence[str], adjacency: Bools) -> list[Pair]:
    cells = np.flatnonzero(adjacency)
    return list(_named(names, cells[cells // len(names) < cells % len(names)]))


def _named(names: Sequence[str], cells: Ints) -> Iterator[Pair]:
    """The pairs that cells of a flattened adjacency matrix stand for."""
    u, w = np.array(names, dtype=object).take(np.divmod(cells, max(1, len(names))))
    return zip(u, w, strict=True)


def _metered(h_star: Graph, budget: Budget) -> Lookup:
    """H*'s lines, at a charge for each look. Searches go by name, so their total doesn't depend on the ordering."""

    def lines(node: str) -> frozenset[str]:
        budget.charge(STEP_SECONDS * (6 + len(neighbours := h_star.neighbours[node])))
        return neighbours

    return lines


def _support(names: Sequence[str], votes: Votes, counts: Bools) -> dict[Pair, float]:
    arrows = (votes.rows[:, 0] * len(names) + votes.rows[:, 1])[counts]
    voted = np.zeros(len(names) ** 2, dtype=bool)
    voted[arrows] = True
    cells, strongest = np.flatnonzero(voted), np.zeros(len(voted))
    np.maximum.at(strongest, arrows, votes.strength[counts])
    return dict(zip(_named(names, cells), strongest[cells].tolist(), strict=True))


def _h_star(edges: list[Pair], support: Mapping[Pair, float], knowledge: Knowledge) -> Marked:
    """Line 15: an edge goes the way of its strongest single vote. With no vote, or a tie, it stays a line."""
    arrows, lines = [], []
    for u, w in edges:
        forward, backward = support.get((u, w), -1.0), support.get((w, u), -1.0)
        if knowledge.names and "-" not in (options := knowledge.options(u, w)):
            arrows.append((u, w) if "->" in options else (w, u))
        elif isclose(forward, backward, rel_tol=TIE):
            lines.append((u, w))
        else:
            arrows.append((u, w) if forward > backward else (w, u))
    return tuple(arrows), tuple(lines)


def _matched(names: Sequence[str], rows: Ints, h_star: Graph, budget: Budget) -> Bools:
    """Keep v's vote for u -> w only if u votes for some v -> z that would form a complex with it.

    If z = w they do. Otherwise lines must join w to z, so only votes that meet in one component need a search.
    """
    p, (u, w, v) = len(names), rows.T
    part = np.array([h_star.component_of[name] for name in names])[w]
    meeting = np.flatnonzero(_among((u * p + v) * p + part, (v * p + u) * p + part))
    kept, (u, w, v) = np.zeros(len(rows), dtype=bool), rows[meeting].T
    kept[meeting] = direct = _among((u * p + v) * p + w, (v * p + u) * p + w)
    needed = _among(u * p + v, (v * p + u)[~direct])
    budget.charge(VOTE_SECONDS * (np.count_nonzero(needed) + np.count_nonzero(~direct)))
    heads: dict[Pair, list[str]] = {}
    for ends, head in zip(_named(names, (u * p + v)[needed]), w[needed].tolist(), strict=True):
        heads.setdefault(ends, []).append(names[head])
    lines, doubtful = _metered(h_star, budget), zip(_named(names, (u * p + v)[~direct]), w[~direct], strict=True)
    kept[meeting[~direct]] = [
        bool(complex_between(h_star, a, names[b], c, heads[c, a], lines)) for (a, c), b in doubtful
    ]
    return kept


def _among(keys: Ints, others: Ints) -> Bools:
    """`np.isin`, which is several times slower on large keys."""
    others = np.append(np.sort(others), -1)
    return others[np.searchsorted(others[:-1], keys)] == keys
