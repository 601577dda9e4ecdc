"""A search over rankings for the one whose pattern is nearest to the target: simulated annealing, scored locally."""

from collections.abc import Iterator, Sequence
from random import Random

from lwfcore.graph.nearest.candidate import Candidate, Edge
from lwfcore.graph.nearest.ranking import SearchSpace, first_rankings

MOST_WORK = 3_000_000
"""Effort is counted in looks at an edge or a node, never by a clock, so that the answer is always the same."""
WORK_AN_EDGE = 14_000
WORK_A_LINE = 1_000
COOLING_AN_EDGE = 3_000
"""The work that one fall from HOT to COLD needs. Small graphs get several."""
HOT, COLD = 0.4, 0.12
LARGEST_GROUP = 12


def anneal(space: SearchSpace) -> list[float]:
    """The best ranking met on a seeded walk from the best start. Every step obeys the knowledge."""
    starts = (Candidate(space, _whole_ranks(ranks)) for ranks in first_rankings(space))
    state, rng = min(starts, key=lambda start: len(start.wrong)), Random(0)
    free = [edge for edge in state.edges if not _fixed_by_knowledge(space, *edge)]
    ranks = _fewest_wrong(state, rng, min(MOST_WORK, WORK_AN_EDGE * len(free)))
    if not any(space.later):  # without knowledge, merging components finds the most lines exactly
        return ranks
    open_edges = [(u, w) for u, w in free if (u, w) not in space.arrows and (w, u) not in space.arrows]
    total = min(MOST_WORK // 10, WORK_A_LINE * len(open_edges))
    return _most_lines(Candidate(space, ranks), open_edges, rng, total)


def _fewest_wrong(state: Candidate, rng: Random, total: int) -> list[float]:
    best, fewest = list(state.ranks), len(state.wrong)
    cooling = total // max(1, total // (1 + COOLING_AN_EDGE * len(state.edges)))
    moves = _moves(state, state.wrong, rng, total)
    while fewest > 1 and (move := next(moves, None)):  # had 0 been possible, a start would have reached it
        temperature = HOT * (COLD / HOT) ** (state.work % cooling / cooling)
        state.try_move(*move, rng.expovariate(1 / temperature))
        if len(state.wrong) < fewest:
            best, fewest = list(state.ranks), len(state.wrong)
    return best


def _most_lines(state: Candidate, edges: list[Edge], rng: Random, total: int) -> list[float]:
    """Walk on without adding a wrong edge, towards more lines."""
    best, score, lines = list(state.ranks), (-len(state.wrong), 0), 0
    for group, rank in _moves(state, edges, rng, total):
        around = [state.ranks[w] for u in group for w in state.space.adjacent[u] if w not in group]
        gain = around.count(rank) - around.count(state.ranks[group[0]])
        state.work += len(around) // 8
        if -gain <= rng.expovariate(1.0) * (1 - state.work / total) and state.try_move(group, rank, 0):
            lines += gain
            if (-len(state.wrong), lines) > score:
                best, score = list(state.ranks), (-len(state.wrong), lines)
    return best


def _moves(state: Candidate, edges: list[Edge], rng: Random, total: int) -> Iterator[tuple[list[int], float]]:
    """Groups near the edges, each with a rank to try, until the work is spent."""
    state.work = next_renumbering = 0
    while state.work < total:
        if state.work >= next_renumbering:
            state.ranks, next_renumbering = _whole_ranks(state.ranks), state.work + 100 * len(state.ranks)
        group = _pick_group(state, edges[int(rng.random() * len(edges))], rng)
        state.work += 4 + len(group)
        if len(group) <= LARGEST_GROUP and (rank := _pick_rank(state, group, rng)) is not None:
            yield group, rank


def _fixed_by_knowledge(space: SearchSpace, u: int, w: int) -> bool:
    return space.later[u].get(w, False) or space.later[w].get(u, False) or w in space.tied[u]


def _whole_ranks(ranks: Sequence[float]) -> list[float]:
    """The same ranking in whole numbers, so that there is room between any two."""
    place = {rank: float(index) for index, rank in enumerate(sorted(set(ranks)))}
    return [place[rank] for rank in ranks]


def _pick_group(state: Candidate, edge: Edge, rng: Random) -> list[int]:
    """A node at or near an edge, sometimes with nodes that lines join to it."""
    draw, space = rng.random, state.space
    node = edge[draw() < 0.5]
    while draw() < 0.55:
        node = space.adjacent[node][int(draw() * len(space.adjacent[node]))]
    group = [node]
    if state.neighbours[node] and draw() < 0.4:
        size = LARGEST_GROUP if draw() < 0.5 else 2 + int(draw() * 3)
        for member in group:
            group += [other for other in state.neighbours[member] if other not in group][: size - len(group)]
    if any(space.later[member] for member in group):
        group = list(set[int]().union(*(space.tied[member] for member in group)))
    return group


def _pick_rank(state: Candidate, group: list[int], rng: Random) -> float | None:
    """A rank that the knowledge allows: that of a node adjacent to the group, or one between two such."""
    ranks, space = state.ranks, state.space
    floors = [(ranks[u], strict) for w in group for u, strict in space.earlier[w].items() if u not in group]
    ceilings = [(ranks[w], strict) for u in group for w, strict in space.later[u].items() if w not in group]
    low = max(floors)[0] if floors else -1.0
    high = min(ceilings)[0] if ceilings else float(len(ranks))
    around = {ranks[w] for u in group for w in space.adjacent[u] if w not in group}
    stops = sorted({low, high, *(rank for rank in around if low < rank < high)})
    index, draw = int(rng.random() * (2 * len(stops) - 1)), rng.random()
    if index % 2 == 0 and stops[index // 2] not in around:
        index = min(max(index, 1), 2 * len(stops) - 3) if len(stops) > 1 else 0
    below, above = stops[index // 2], stops[(index + 1) // 2]
    rank = below + draw * (above - below)
    barred = rank == ranks[group[0]] or (rank, True) in floors or (rank, True) in ceilings
    return None if barred or not low <= rank <= high else rank
