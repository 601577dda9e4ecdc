"""Chain graphs on a fixed skeleton, as ranks: an edge is an arrow to the higher rank, or a line between equal ones."""

from heapq import heappop, heappush
from itertools import count

from lwfcore.graph.knowledge import Knowledge
from lwfcore.graph.largest import terminal_sets
from lwfcore.graph.model import Graph

SMOOTHING_ROUNDS = 30


class SearchSpace:
    """A target pattern and knowledge that its skeleton can obey. Nodes are numbered in the order of their names.

    The numbers after the nodes' stand for the boundaries between blocks, which have ranks too.
    """

    def __init__(self, target: Graph, knowledge: Knowledge) -> None:
        self.target, self.knowledge, self.names = target, knowledge, sorted(target.nodes)
        place = {name: node for node, name in enumerate([*self.names, *range(-1, len(knowledge.blocks))])}
        self.adjacent = [sorted(place[other] for other in target.adjacent[name]) for name in self.names]
        self.arrows = {(place[u], place[w]) for u, w in target.arrows}
        self.later: list[dict[int, bool]] = [{} for _ in place]
        """For each node, those that the knowledge puts no earlier than it, and whether strictly later."""
        self.earlier: list[dict[int, bool]] = [{} for _ in place]
        self.tied = {node: {node} for node in place.values()}
        """For each node, those that the knowledge puts on its rank. Each node is listed after the earlier ones."""
        if knowledge:
            import networkx as nx  # slow to import

            for u, v, strict in knowledge.precedence(target.pairs).edges(data="strict"):
                self.later[place[u]][place[v]] = self.earlier[place[v]][place[u]] = strict
            order = nx.condensation(nx.DiGraph(dict(enumerate(map(list, self.later)))))
            ties = (order.nodes[tie]["members"] for tie in nx.topological_sort(order))
            self.tied = {node: tie for tie in ties for node in tie}

    def precedes(self, u: int, w: int) -> bool:
        """Whether the target or the knowledge asks for u -> w."""
        return (u, w) in self.arrows or self.later[u].get(w, False)


def first_rankings(space: SearchSpace) -> list[list[float]]:
    """Rankings that obey the knowledge, to start from. They have the target as their pattern if any such one does."""
    rank, stuck = terminal_sets(space.target, space.names, space.knowledge)
    rest = {node for node, name in enumerate(space.names) if name in stuck}
    above = len(rest) - min(rank.values(), default=0)
    settled = {node: above + rank[name] for node, name in enumerate(space.names) if name in rank}
    orders = ([], _by_height(space, rest), _sinks_first(space, rest)) if rest else ([],)
    # The nodes in no terminal set come first: on one rank, or in either of two likely orders.
    return [_raised_to_obey(space, settled | dict(zip(reversed(order), count()))) for order in orders]


def _raised_to_obey(space: SearchSpace, wanted: dict[int, int]) -> list[float]:
    """The wanted ranks, each raised as far as the knowledge demands."""
    ranks, step = [0.0] * len(space.tied), 0.5 / len(space.tied)
    for tie in (tie for node, tie in space.tied.items() if node == next(iter(tie))):  # each tie once
        floors = (ranks[u] + step * strict for w in tie for u, strict in space.earlier[w].items())
        rank = max([min(wanted.get(node, 0.0) for node in tie), *floors])
        for node in tie:
            ranks[node] = rank
    return ranks


def _by_height(space: SearchSpace, nodes: set[int]) -> list[int]:
    """The nodes from the highest down, once each has settled a step above its parents and below its children."""
    steps = {
        w: [(u, space.precedes(u, w) - space.precedes(w, u)) for u in space.adjacent[w] if u in nodes]
        for w in sorted(nodes)
    }
    height = dict.fromkeys(steps, 0.0)
    for _ in range(SMOOTHING_ROUNDS):
        for w, around in steps.items():
            height[w] = sum(height[u] + step for u, step in around) / (len(around) + 0.1)
    return sorted(steps, key=lambda node: -round(height[node], 6))


def _sinks_first(space: SearchSpace, nodes: set[int]) -> list[int]:
    """The nodes from the last one back, by the greedy rule of Eades, Lin and Smyth (1993) for reversing few arrows."""
    parents = {w: {u for u in space.adjacent[w] if u in nodes and space.precedes(u, w)} for w in nodes}
    children = {u: {w for w in space.adjacent[u] if w in nodes and u in parents[w]} for u in nodes}

    def urgency(node: int) -> tuple[bool, int, int]:
        return bool(parents[node] and children[node]), len(children[node]) - len(parents[node]), node

    heap, last, first = sorted(map(urgency, nodes)), list[int](), list[int]()
    while heap:
        entry = heappop(heap)
        if (node := entry[2]) in parents and entry == urgency(node):
            (last if parents[node] or not children[node] else first).append(node)
            for other in parents.pop(node) | children.pop(node):
                parents[other].discard(node)
                children[other].discard(node)
                heappush(heap, urgency(other))
    return last + first[::-1]
