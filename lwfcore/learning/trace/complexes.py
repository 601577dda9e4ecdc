"""The complex phase of a run, unfolded: each poll, each edge of H*, and each decision of the pattern step."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, islice
from math import comb

from lwfcore.graph import Graph, Pair
from lwfcore.graph.equivalence import complexes_of_arrow
from lwfcore.graph.model import reach, trace_back
from lwfcore.independence import Answer
from lwfcore.learning.run import Run
from lwfcore.learning.trace.records import ArrowVerdict, Ballot, Check, EdgeVerdict, Names, Poll

BATCH = 256
Vote = tuple[str, str, str]


def cast_votes(run: Run) -> dict[Vote, tuple[float, bool]]:
    """Each vote (u, w, v) of the run, with its strength and whether it counts."""
    names = run.test.names
    columns = run.votes.rows.tolist(), run.votes.strength.tolist(), run.orientation.counts.tolist()
    return {(names[u], names[w], names[v]): (s, counts) for (u, w, v), s, counts in zip(*columns, strict=True)}


def polled_pairs(run: Run) -> Iterator[Pair]:
    """The ordered non-adjacent pairs (u, v) in which u has an edge to ask about."""
    adjacent = run.orientation.h_star.adjacent
    for u in run.order if run.votes.taken else ():
        yield from ((u, v) for v in run.order if adjacent[u] and v != u and v not in adjacent[u])


def count_complex_tests(run: Run) -> int:
    """An upper bound on the tests of the complex phase."""
    degrees, depth = run.search.adjacency.sum(axis=1).tolist(), run.votes.depth
    if not run.votes.taken:
        return 0
    if depth is None:
        return sum(degree * (len(degrees) - 1 - degree) for degree in degrees)
    sets = [sum(comb(degree, size) for size in range(min(degree, depth) + 1)) for degree in degrees]
    total = sum(sets)
    return sum((degree + 1) * (own * len(sets) + total) for degree, own in zip(degrees, sets, strict=True) if degree)


def polls(run: Run, pairs: Iterable[Pair], votes: dict[Vote, tuple[float, bool]]) -> Iterator[Poll]:
    """The polls of the given pairs. Who voted is read from the run; the tests are asked again for their figures."""
    rank = {name: place for place, name in enumerate(run.order)}
    adjacent, waiting = run.orientation.h_star.adjacent, iter(pairs)
    while batch := list(islice(waiting, BATCH if run.votes.depth is None else 16)):
        sets = dict(zip(batch, (_candidates(run, u, v, rank) for u, v in batch), strict=True))
        first = _ask(run, [(u, v, given) for u, v in batch for given in sets[u, v]])
        if run.votes.depth is None:
            separating = {ends: [s for s in [run.separating_set(*ends)] if s is not None] for ends in batch}
        else:
            separating = {(u, v): [s for s in sets[u, v] if first[u, v, s].independent] for u, v in batch}
        second = _ask(
            run, [(u, v, (*s, w)) for u, v in batch for s in separating[u, v] for w in adjacent[u] if w not in s]
        )
        for u, v in batch:
            ballots = []
            for w in sorted(adjacent[u], key=rank.__getitem__):
                checks = tuple(Check(s, second.get((u, v, (*s, w)))) for s in separating[u, v])
                ballots.append(_ballot(run, Ballot(u, v, w, checks, "no vote"), votes.get((u, w, v))))
            yield Poll(u, v, tuple(Check(s, first[u, v, s]) for s in sets[u, v]), tuple(ballots))


def edge_verdicts(run: Run) -> Iterator[EdgeVerdict]:
    """How each edge that had votes, doubts or a known direction stands in H*."""
    orientation, ambiguous = run.orientation, set(run.orientation.ambiguous)
    h_star, support = orientation.h_star, orientation.support
    for u, w in _in_order(run, h_star.arrows | h_star.lines):
        forward, backward = support.get((u, w)), support.get((w, u))
        if (u, w) in h_star.arrows:
            verdict = EdgeVerdict(u, w, "arrow" if backward is None else "conflict", forward, backward)
            yield verdict if forward is not None else replace(verdict, outcome="knowledge")
        elif forward is not None or (u, w) in ambiguous:
            yield EdgeVerdict(u, w, "ambiguous" if forward is None else "tie", forward, backward)


def arrow_verdicts(run: Run) -> Iterator[ArrowVerdict]:
    """For each arrow of H*, the complex that keeps it, or what keeps it out of one."""
    h_star = run.orientation.h_star
    for u, w in _in_order(run, h_star.arrows):
        if (u, w) in run.orientation.pattern.arrows:
            found = next(complexes_of_arrow(h_star, u, w))
            yield ArrowVerdict(u, w, found, f"it is part of the complex {h_star.spell(found)}")
        else:
            yield ArrowVerdict(u, w, None, _why_no_complex(h_star, u, w))


def _candidates(run: Run, u: str, v: str, rank: dict[str, int]) -> list[Names]:
    if run.votes.depth is None:
        return []
    sides = [sorted(run.orientation.h_star.adjacent[end], key=rank.__getitem__) for end in (u, v)]
    sizes = range(min(run.votes.depth, max(map(len, sides))) + 1)
    found = (given for size in sizes for side in sides for given in combinations(side, size))
    return list(dict.fromkeys(tuple(sorted(given, key=run.test.index.__getitem__)) for given in found))


def _ask(run: Run, queries: list[tuple[str, str, Names]]) -> dict[tuple[str, str, Names], Answer]:
    return dict(zip(queries, run.test.ask_all(queries, run.settings.alpha), strict=True))


def _ballot(run: Run, ballot: Ballot, vote: tuple[float, bool] | None) -> Ballot:
    if vote is not None:
        return replace(ballot, outcome="vote", strength=vote[0], counts=vote[1])
    total = ballot.holding + ballot.breaking
    if run.votes.depth is None:
        return replace(ballot, outcome="untestable") if ballot.checks and not total else ballot
    unsure = total == 0 or 100 * ballot.holding < run.settings.thresholds[1] * total
    return replace(ballot, outcome="unsure") if unsure else ballot


def _in_order(run: Run, edges: Iterable[Pair]) -> list[Pair]:
    rank = {name: place for place, name in enumerate(run.order)}
    return sorted(edges, key=lambda edge: (rank[edge[0]], rank[edge[1]]))


def _why_no_complex(h_star: Graph, u: str, w: str) -> str:
    """Name the nearest arrow that might have been a partner, and the edge that spoils it."""
    came_from = reach([w], lambda node: sorted(h_star.neighbours[node]))
    rivals = [(v, z) for z in came_from for v in sorted(h_star.parents[z]) if v != u]
    if not rivals:
        return f"no arrow from another node points into {w}, or into a node that lines join to {w}"
    v, z = next(((v, z) for v, z in rivals if v not in h_star.adjacent[u]), rivals[0])
    path = trace_back(came_from, z)
    chords = [(u, v), *((u, node) for node in path[1:]), *((v, node) for node in path[:-1])]
    a, b = next((a, b) for a, b in chords if a == b or b in h_star.adjacent[a])
    spoiler = f"the path runs through {a} itself" if a == b else f"{a} and {b} are adjacent"
    return f"it is in no complex: {h_star.spell((u, *path, v))} is not one, since {spoiler}"
