"""A search over rankings for the one whose pattern is nearest to the target: simulated annealing, scored locally."""

from collections.abc import Sequence
from random import Random

from lwfcore.graph.ranking import Problem, first_rankings

MOST_WORK = 3_000_000
"""Effort is counted in looks at an edge or a node, never by a clock, so that the answer is always the same."""
WORK_AN_EDGE = 14_000
COOLING_AN_EDGE = 3_000
"""The work that one fall from HOT to COLD needs. Small graphs get several."""
HOT, COLD = 0.4, 0.12
LARGEST_GROUP = 12

Edge = tuple[int, int]
Verdict = tuple[bool, Sequence[int]]


class _Ranking:
    """A chain graph, and the edges at which its pattern is wrong.

    Each arrow remembers the nodes that decide whether it is in a complex, so a move is scored where it happens.
    """

    def __init__(self, problem: Problem, ranks: list[float]) -> None:
        self.problem, self.ranks, self.work = problem, ranks, 0
        around = list(enumerate(problem.adjacent))
        self.parents = [{u for u in others if ranks[u] < ranks[w]} for w, others in around]
        self.level = [{u for u in others if ranks[u] == ranks[w]} for w, others in around]
        self.edges = [(u, w) for u, others in around for w in others if u < w]
        self.watching: list[set[Edge]] = [set() for _ in around]
        self.deciders: dict[Edge, Sequence[int]] = dict.fromkeys(self.edges, ())
        self.wrong: list[Edge] = []
        self.place: dict[Edge, int] = {}
        for edge in self.edges:
            self._record(edge, self._judge(edge))

    def try_move(self, group: Sequence[int], rank: float, tolerance: float) -> None:
        """Give a group of equal rank a new one, unless that adds more than `tolerance` wrong edges."""
        ranks, old = self.ranks, self.ranks[group[0]]
        low, high = min(old, rank), max(old, rank)
        turned = [(u, w) for u in group for w in self.problem.adjacent[u] if low <= ranks[w] <= high and w not in group]
        self._shift(group, rank, turned)
        affected = {(u, w) if u < w else (w, u) for u, w in turned}
        affected.update(*(self.watching[node] for edge in turned for node in edge))
        verdicts = [(edge, self._judge(edge)) for edge in affected]
        self.work += len(affected) + len(turned)
        if sum(wrong - (edge in self.place) for edge, (wrong, _) in verdicts) > tolerance:
            self._shift(group, old, turned)
            return
        for edge, verdict in verdicts:
            self._record(edge, verdict)

    def _shift(self, group: Sequence[int], rank: float, turned: list[Edge]) -> None:
        ranks, parents, level, old = self.ranks, self.parents, self.level, self.ranks[group[0]]
        for node in group:
            ranks[node] = rank
        for u, w in turned:
            other = ranks[w]
            if old == other:
                level[u].remove(w)
                level[w].remove(u)
            elif old < other:
                parents[w].remove(u)
            else:
                parents[u].remove(w)
            if rank == other:
                level[u].add(w)
                level[w].add(u)
            elif rank < other:
                parents[w].add(u)
            else:
                parents[u].add(w)

    def _judge(self, edge: Edge) -> Verdict:
        """Whether the pattern is wrong at an edge, and the nodes whose own edges decide that."""
        u, w = edge
        arrows, ranks = self.problem.arrows, self.ranks
        if ranks[u] == ranks[w]:
            return edge in arrows or (w, u) in arrows, ()
        if ranks[u] > ranks[w]:
            u, w = w, u
        if (w, u) in arrows:
            return True, ()
        in_complex, deciders = self._in_a_complex(u, w)
        return in_complex != ((u, w) in arrows), deciders

    def _in_a_complex(self, u: int, w: int) -> Verdict:
        """In a chain graph, u -> w is in a complex just when lines that avoid ad(u) lead to a parent outside ad(u)."""
        beside, parents = self.problem.beside[u], self.parents
        if not parents[w] <= beside:
            return True, (w,)
        came_from, queue = {w: w}, [w]
        for z in queue:
            self.work += 1
            for other in self.level[z]:
                if other in beside or other in came_from:
                    continue
                came_from[other] = z
                if not parents[other] <= beside:
                    path = [other]
                    while path[-1] != w:
                        path.append(came_from[path[-1]])
                    return True, path
                queue.append(other)
        return False, queue

    def _record(self, edge: Edge, verdict: Verdict) -> None:
        wrong, deciders = verdict
        if deciders != self.deciders[edge]:
            for node in self.deciders[edge]:
                self.watching[node].remove(edge)
            for node in deciders:
                self.watching[node].add(edge)
            self.deciders[edge] = deciders
        if wrong and edge not in self.place:
            self.place[edge] = len(self.wrong)
            self.wrong.append(edge)
        elif not wrong and edge in self.place:
            place, last = self.place.pop(edge), self.wrong.pop()
            if last != edge:
                self.wrong[place], self.place[last] = last, place


def anneal(problem: Problem) -> list[float]:
    """The best ranking met on a seeded walk from the best start. Every step obeys the knowledge."""
    starts = (_Ranking(problem, _spread(ranks)) for ranks in first_rankings(problem))
    state, rng = min(starts, key=lambda start: len(start.wrong)), Random(0)
    best, fewest = list(state.ranks), len(state.wrong)
    if all(problem.later[u].get(w) or problem.later[w].get(u) or w in _tied(problem, u) for u, w in state.edges):
        return best
    total = min(MOST_WORK, WORK_AN_EDGE * len(state.edges))
    cooling = total // max(1, total // (COOLING_AN_EDGE * len(state.edges)))
    state.work, next_spread = 0, 0
    while fewest > 1 and state.work < total:  # had 0 been possible, a start would have reached it
        if state.work >= next_spread:
            state.ranks, next_spread = _spread(state.ranks), state.work + 100 * len(best)
        temperature = HOT * (COLD / HOT) ** (state.work % cooling / cooling)
        group = _pick_group(state, rng)
        state.work += 4 + len(group)
        if len(group) <= LARGEST_GROUP and (rank := _pick_rank(state, group, rng)) is not None:
            state.try_move(group, rank, rng.expovariate(1 / temperature))
        if len(state.wrong) < fewest:
            best, fewest = list(state.ranks), len(state.wrong)
    return best


def _spread(ranks: Sequence[float]) -> list[float]:
    """The same ranking in whole numbers, so that there is room between any two."""
    place = {rank: float(index) for index, rank in enumerate(sorted(set(ranks)))}
    return [place[rank] for rank in ranks]


def _tied(problem: Problem, node: int) -> set[int]:
    return problem.ties.nodes[problem.ties.graph["mapping"][node]]["members"]


def _pick_group(state: _Ranking, rng: Random) -> list[int]:
    """A node at or near a wrong edge, sometimes with nodes that lines join to it."""
    draw, problem = rng.random, state.problem
    edge = state.wrong[int(draw() * len(state.wrong))]
    node = edge[draw() < 0.5]
    while draw() < 0.55:
        node = problem.adjacent[node][int(draw() * len(problem.adjacent[node]))]
    group = [node]
    if state.level[node] and draw() < 0.4:
        size = LARGEST_GROUP if draw() < 0.5 else 2 + int(draw() * 3)
        for member in group:
            group += [other for other in state.level[member] if other not in group][: size - len(group)]
    if any(problem.later[member] for member in group):
        group = list(set[int]().union(*(_tied(problem, member) for member in group)))
    return group


def _pick_rank(state: _Ranking, group: list[int], rng: Random) -> float | None:
    """A rank that the knowledge allows: that of a node beside the group, or one between two such."""
    ranks, problem = state.ranks, state.problem
    floors = [(ranks[u], strict) for w in group for u, strict in problem.earlier[w].items() if u not in group]
    ceilings = [(ranks[w], strict) for u in group for w, strict in problem.later[u].items() if w not in group]
    low = max(floors)[0] if floors else -1.0
    high = min(ceilings)[0] if ceilings else float(len(ranks))
    around = {ranks[w] for u in group for w in problem.adjacent[u] if w not in group}
    stops = sorted({low, high, *(rank for rank in around if low < rank < high)})
    index, draw = int(rng.random() * (2 * len(stops) - 1)), rng.random()
    if index % 2 == 0 and stops[index // 2] not in around:
        index = min(max(index, 1), 2 * len(stops) - 3) if len(stops) > 1 else 0
    below, above = stops[index // 2], stops[(index + 1) // 2]
    rank = below + draw * (above - below)
    barred = rank == ranks[group[0]] or (rank, True) in floors or (rank, True) in ceilings
    return None if barred or not low <= rank <= high else rank
