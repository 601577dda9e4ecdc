"""A ranking under search, with its distance from the target kept up to date."""

from collections.abc import Sequence

from lwfcore.graph.equivalence import far_heads
from lwfcore.graph.model import trace_back
from lwfcore.graph.nearest.ranking import SearchSpace

Edge = tuple[int, int]
Verdict = tuple[bool, Sequence[int]]


class Candidate:
    """A chain graph, and the edges at which its pattern is wrong.

    Each arrow remembers the nodes that decide whether it is in a complex, so a move is scored where it happens.
    """

    def __init__(self, space: SearchSpace, ranks: list[float]) -> None:
        self.space, self.ranks, self.work = space, ranks, 0
        around = list(enumerate(space.adjacent))
        self.parents = [{u for u in others if ranks[u] < ranks[w]} for w, others in around]
        self.neighbours = [{u for u in others if ranks[u] == ranks[w]} for w, others in around]
        self.near = [{u, *others} for u, others in around]
        self.edges = [(u, w) for u, others in around for w in others if u < w]
        self.dependents: list[set[Edge]] = [set() for _ in around]
        """For each node, the edges to check again when one of its own edges changes."""
        self.depends_on: dict[Edge, Sequence[int]] = dict.fromkeys(self.edges, ())
        self.wrong: list[Edge] = []
        self.place: dict[Edge, int] = {}
        for edge in self.edges:
            self._record(edge, self._check(edge))

    def try_move(self, group: Sequence[int], rank: float, tolerance: float) -> bool:
        """Give a group of equal rank a new one, unless that adds more than `tolerance` wrong edges."""
        ranks, old = self.ranks, self.ranks[group[0]]
        low, high = min(old, rank), max(old, rank)
        turned = [(u, w) for u in group for w in self.space.adjacent[u] if low <= ranks[w] <= high and w not in group]
        self._set_rank(group, rank, turned)
        affected = {(u, w) if u < w else (w, u) for u, w in turned}
        affected.update(*(self.dependents[node] for edge in turned for node in edge))
        verdicts = [(edge, self._check(edge)) for edge in affected]
        self.work += len(affected) + len(turned)
        if sum(wrong - (edge in self.place) for edge, (wrong, _) in verdicts) > tolerance:
            self._set_rank(group, old, turned)
            return False
        for edge, verdict in verdicts:
            self._record(edge, verdict)
        return True

    def _set_rank(self, group: Sequence[int], rank: float, turned: list[Edge]) -> None:
        ranks, parents, neighbours, old = self.ranks, self.parents, self.neighbours, self.ranks[group[0]]
        for node in group:
            ranks[node] = rank
        for u, w in turned:
            other = ranks[w]
            if old == other:
                neighbours[u].remove(w)
                neighbours[w].remove(u)
            elif old < other:
                parents[w].remove(u)
            else:
                parents[u].remove(w)
            if rank == other:
                neighbours[u].add(w)
                neighbours[w].add(u)
            elif rank < other:
                parents[w].add(u)
            else:
                parents[u].add(w)

    def _check(self, edge: Edge) -> Verdict:
        """Whether the pattern is wrong at an edge, and the nodes whose own edges decide that."""
        u, w = edge
        arrows, ranks = self.space.arrows, self.ranks
        if ranks[u] == ranks[w]:
            return edge in arrows or (w, u) in arrows, ()
        if ranks[u] > ranks[w]:
            u, w = w, u
        if (w, u) in arrows:
            return True, ()
        wanted, near_u = (u, w) in arrows, self.near[u]
        if not self.parents[w] <= near_u:  # the two commonest cases need no search
            return not wanted, (w,)
        if self.neighbours[w] <= near_u:
            self.work += 1
            return wanted, [w]
        came_from: dict[int, int | None] = {w: None}
        for z in far_heads(came_from, near_u, self.parents.__getitem__, self.neighbours.__getitem__):
            path = trace_back(came_from, z)
            self.work += 1 + [*came_from].index(path[-2])  # the nodes whose lines were followed
            return not wanted, [*reversed(path)]
        self.work += len(came_from)
        return wanted, [*came_from]

    def _record(self, edge: Edge, verdict: Verdict) -> None:
        wrong, depends_on = verdict
        if depends_on != self.depends_on[edge]:
            for node in self.depends_on[edge]:
                self.dependents[node].remove(edge)
            for node in depends_on:
                self.dependents[node].add(edge)
            self.depends_on[edge] = depends_on
        if wrong and edge not in self.place:
            self.place[edge] = len(self.wrong)
            self.wrong.append(edge)
        elif not wrong and edge in self.place:
            place, last = self.place.pop(edge), self.wrong.pop()
            if last != edge:
                self.wrong[place], self.place[last] = last, place
