"""A ranking under search, with its distance from the target kept up to date."""

from collections.abc import Sequence

from lwfcore.graph.ranking import Problem

Edge = tuple[int, int]
Verdict = tuple[bool, Sequence[int]]


class Candidate:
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

    def try_move(self, group: Sequence[int], rank: float, tolerance: float) -> bool:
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
            return False
        for edge, verdict in verdicts:
            self._record(edge, verdict)
        return True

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
