"""Chain graphs on a fixed skeleton, as ranks: an edge is an arrow to the higher rank, or a line between equal ones."""

from collections import deque
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

import networkx as nx

from lwfcore.graph.knowledge import Knowledge
from lwfcore.graph.model import ChainGraph, Graph

SMOOTHING_ROUNDS = 30


class Problem:
    """A target pattern and knowledge that its skeleton can obey. Nodes are numbered in the order of their names.

    The numbers after the nodes' stand for the boundaries between blocks, which have ranks too.
    """

    def __init__(self, target: Graph, knowledge: Knowledge) -> None:
        self.target, self.names = target, sorted(target.nodes)
        place: dict[str | int, int] = {name: node for node, name in enumerate(self.names)}
        self.adjacent = [sorted(place[other] for other in target.adjacent[name]) for name in self.names]
        self.beside = [{node, *others} for node, others in enumerate(self.adjacent)]
        self.arrows = {(place[u], place[w]) for u, w in target.arrows}
        self.block = [knowledge.block_of.get(name, -1) for name in self.names]
        place.update({block: len(self.names) + 1 + block for block in range(-1, len(knowledge.blocks))})
        self.order = nx.DiGraph()
        self.order.add_nodes_from(range(len(place)))
        for u, v, strict in knowledge.precedence(target.pairs).edges(data="strict"):
            self.order.add_edge(place[u], place[v], strict=strict)
        self.later: list[dict[int, bool]] = [{} for _ in place]
        """For each node, those that the knowledge puts no earlier than it, and whether strictly later."""
        self.earlier: list[dict[int, bool]] = [{} for _ in place]
        for u, v, strict in self.order.edges(data="strict"):
            self.later[u][v] = self.earlier[v][u] = strict
        self.ties = nx.condensation(self.order)
        """The groups that the knowledge puts on one rank."""

    def graph(self, ranks: Sequence[float]) -> ChainGraph:
        """The chain graph of a ranking."""
        rank = dict(zip(self.names, ranks, strict=False))
        arrows = [(u, w) if rank[u] < rank[w] else (w, u) for u, w in self.target.pairs if rank[u] != rank[w]]
        return ChainGraph(self.target.nodes, arrows, [(u, w) for u, w in self.target.pairs if rank[u] == rank[w]])


def peel_layers(problem: Problem, nodes: Iterable[int]) -> tuple[list[set[int]], set[int]]:
    """Layers of an induced subgraph from the last one back, and the nodes left when no layer can come next.

    None are left just when the subgraph can keep its arrows, obey the knowledge and gain no complex.
    """
    left, layers = set(nodes), []
    before = {w: [u for u in problem.adjacent[w] if u in left and _precedes(problem, u, w)] for w in left}
    waiting = dict.fromkeys(left, 0)
    for tails in before.values():
        for u in tails:
            waiting[u] += 1
    ready = {node for node in left if not waiting[node]}
    blocks = sorted((node for node in left if problem.block[node] >= 0), key=problem.block.__getitem__)
    while ready:
        while blocks and blocks[-1] not in left:
            blocks.pop()
        open_blocks = (-1, problem.block[blocks[-1]]) if blocks else (-1,)
        layer = _last_layer(problem, left, {node for node in ready if problem.block[node] in open_blocks})
        if not layer:
            break
        layers.append(layer)
        left -= layer
        ready -= layer
        for u in (u for w in layer for u in before[w]):
            waiting[u] -= 1
            if not waiting[u]:
                ready.add(u)
    return layers, left


def first_rankings(problem: Problem) -> list[list[float]]:
    """Rankings to start a search from, all obedient. They have the target as their pattern if any such ranking does."""
    layers, core = peel_layers(problem, range(len(problem.names)))
    if not core:
        return [_obedient(problem, layers)]
    orders = _by_height(problem, core), _sinks_first(problem, core)
    return [_obedient(problem, layers + rest) for rest in ([core], *([{node} for node in order] for order in orders))]


def _obedient(problem: Problem, layers: list[set[int]]) -> list[float]:
    """The ranks of layers that are listed from the last one back, each raised as far as the knowledge demands."""
    wish: dict[int, float] = {}
    for place, layer in enumerate(reversed(layers)):
        wish.update(dict.fromkeys(layer, float(place)))
    ranks, step = [0.0] * len(problem.order), 0.5 / len(problem.order)
    for group in nx.topological_sort(problem.ties):
        members = problem.ties.nodes[group]["members"]
        floors = (ranks[u] + step * strict for w in members for u, strict in problem.earlier[w].items())
        rank = max([min(wish.get(node, 0.0) for node in members), *floors])
        for node in members:
            ranks[node] = rank
    return ranks


def _precedes(problem: Problem, u: int, w: int) -> bool:
    return (u, w) in problem.arrows or problem.later[u].get(w, False)


def _last_layer(problem: Problem, left: set[int], layer: set[int]) -> set[int]:
    """Cut the candidates down until every edge from the other nodes left can point into them."""

    def misfit(w: int) -> bool:
        entering = [u for u in problem.adjacent[w] if u in left and u not in layer and (u, w) not in problem.arrows]
        return any(u in problem.later[w] or _joins_a_complex(problem, u, w, left, layer) for u in entering)

    size = -1
    while size != len(layer):
        size, queue = len(layer), deque(layer)
        while queue:
            if (w := queue.popleft()) in layer and misfit(w):
                layer.remove(w)
                queue.extend(problem.adjacent[w])
    return layer


def _joins_a_complex(problem: Problem, u: int, w: int, left: set[int], layer: set[int]) -> bool:
    beside, seen, queue = problem.beside[u], {w}, [w]
    for z in queue:
        for other in problem.adjacent[z]:
            if other in left and other not in beside and other not in seen:
                if other not in layer:
                    return True
                seen.add(other)
                queue.append(other)
    return False


def _by_height(problem: Problem, nodes: set[int]) -> list[int]:
    """The nodes from the highest down, once each has settled a step above its parents and below its children."""
    steps = {
        w: [(u, _precedes(problem, u, w) - _precedes(problem, w, u)) for u in problem.adjacent[w] if u in nodes]
        for w in sorted(nodes)
    }
    height = dict.fromkeys(steps, 0.0)
    for _ in range(SMOOTHING_ROUNDS):
        for w, around in steps.items():
            height[w] = sum(height[u] + step for u, step in around) / (len(around) + 0.1)
    return sorted(steps, key=lambda node: -round(height[node], 6))


def _sinks_first(problem: Problem, nodes: set[int]) -> list[int]:
    """The nodes from the last one back, by the greedy rule of Eades, Lin and Smyth (1993) for reversing few arrows."""
    parents = {w: {u for u in problem.adjacent[w] if u in nodes and _precedes(problem, u, w)} for w in nodes}
    children = {u: {w for w in problem.adjacent[u] if w in nodes and u in parents[w]} for u in nodes}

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
