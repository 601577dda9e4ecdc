"""From votes to H*, and from H* to the pattern."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isclose

import numpy as np

from lwfcore.graph import Graph, Knowledge, Pair, pair, pattern
from lwfcore.graph.equivalence import complex_between
from lwfcore.independence.base import Bools, Floats, Ints
from lwfcore.learning.settings import Settings
from lwfcore.learning.votes import Votes

TIE = 1e-9
"""Strengths this close count as equal. Rounding differs with the order of a set's members, and must decide nothing."""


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


def orient(names: Sequence[str], adjacency: Bools, votes: Votes, settings: Settings) -> Orientation:
    """Build H* from the votes (twice, under the matched rule), and take its pattern."""
    edges = [(names[u], names[w]) for u, w in np.argwhere(adjacency).tolist() if u < w]
    knowledge, counts = settings.knowledge, np.ones(len(votes.rows), dtype=bool)
    if knowledge:
        allowed = np.zeros_like(adjacency)
        allowed[adjacency] = ["->" in knowledge.options(names[u], names[w]) for u, w in np.argwhere(adjacency)]
        counts = allowed[votes.rows[:, 0], votes.rows[:, 1]]
    support = _support(names, votes.rows[counts], votes.strength[counts])
    h_star = _h_star(names, edges, support, knowledge)
    unsure = {pair(names[u], names[w]) for u, w in votes.unsure}
    ambiguous = [(u, w) for u, w in unsure if (u, w) not in support and (w, u) not in support]
    ambiguous = [ends for ends in ambiguous if len(knowledge.options(*ends)) > 1] if knowledge else ambiguous
    if settings.complex_rule == "matched":
        counts[counts] = _matched(names, votes.rows[counts], h_star)
        support = _support(names, votes.rows[counts], votes.strength[counts])
        h_star = _h_star(names, edges, support, knowledge)
    conflicts = sorted((u, w) for u, w in support if u < w and (w, u) in support)
    return Orientation(h_star, pattern(h_star), support, tuple(conflicts), tuple(sorted(ambiguous)), counts)


def _support(names: Sequence[str], rows: Ints, strength: Floats) -> dict[Pair, float]:
    p = len(names)
    arrows, which = np.unique(rows[:, 0] * p + rows[:, 1], return_inverse=True)
    strongest = np.zeros(len(arrows))
    np.maximum.at(strongest, which, strength)
    return {(names[a // p], names[a % p]): s for a, s in zip(arrows.tolist(), strongest.tolist(), strict=True)}


def _h_star(names: Sequence[str], edges: list[Pair], support: Mapping[Pair, float], knowledge: Knowledge) -> Graph:
    """An edge goes the way of its strongest single vote. With no vote, or a tie, it stays a line."""
    arrows, lines = [], []
    for u, w in edges:
        forward, backward = support.get((u, w), -1.0), support.get((w, u), -1.0)
        if knowledge.names and "-" not in (options := knowledge.options(u, w)):
            arrows.append((u, w) if "->" in options else (w, u))
        elif isclose(forward, backward, rel_tol=TIE):
            lines.append((u, w))
        else:
            arrows.append((u, w) if forward > backward else (w, u))
    return Graph(names, arrows, lines)


def _matched(names: Sequence[str], rows: Ints, h_star: Graph) -> Bools:
    """Keep v's vote for u -> w only if u votes for some v -> z that would form a complex with it."""
    p, (u, _, v) = len(names), rows.T
    answered = np.flatnonzero(np.isin(u * p + v, v * p + u))
    mutual = [(names[a], names[b], names[c]) for a, b, c in rows[answered].tolist()]
    heads: dict[Pair, set[str]] = {}
    for tail, head, witness in mutual:
        heads.setdefault((tail, witness), set()).add(head)
    kept = np.zeros(len(rows), dtype=bool)
    kept[answered] = [complex_between(h_star, a, b, c, heads[c, a]) is not None for a, b, c in mutual]
    return kept
