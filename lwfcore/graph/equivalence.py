"""Complexes, patterns and Markov equivalence (Frydenberg 1990).

A complex is an induced subgraph u -> w - ... - z <- v, where w and z may be one node. It is written here as the path
(u, w, ..., z, v).
"""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator

from lwfcore.graph.model import Graph, Pair, trace_back

Complex = tuple[str, ...]
Lookup = Callable[[str], Iterable[str]]


def complex_between(
    graph: Graph, u: str, w: str, v: str, heads: Collection[str], lines: Lookup | None = None
) -> Complex | None:
    """The shortest complex that u -> w would form with an arrow from v to one of `heads`, or None.

    The path runs over the graph's lines, or over `lines` if given.
    """
    beside_u, beside_v = graph.adjacent[u], graph.adjacent[v]
    if u == v or v in beside_u:
        return None
    if w in beside_v:
        return (u, w, v) if w in heads else None
    step = lines or graph.neighbours.__getitem__
    came_from: dict[str, str | None] = {w: None}
    queue = deque([w])
    while queue:
        node = queue.popleft()
        for other in sorted(step(node)):
            if other in came_from or other in beside_u:
                continue
            came_from[other] = node
            if other in heads:
                return (u, *trace_back(came_from, other), v)
            if other not in beside_v:
                queue.append(other)
    return None


def complexes_of_arrow(
    graph: Graph, u: str, w: str, parents: Lookup | None = None, lines: Lookup | None = None
) -> Iterator[Complex]:
    """A complex for each arrow that forms one with u -> w, nearest first.

    Only the arrows into nodes that lines lead to from w are looked at, never all pairs of arrows. `parents` and `lines`
    stand in for the graph's own, to ask what would be a complex under another orientation.
    """
    tails, step = parents or graph.parents.__getitem__, lines or graph.neighbours.__getitem__
    beside_u, seen, queue = graph.adjacent[u], {w}, deque([w])
    while queue:
        z = queue.popleft()
        for v in sorted(tails(z)):
            if v not in beside_u and (found := complex_between(graph, u, w, v, (z,), step)):
                yield found
        onward = [other for other in sorted(step(z)) if other not in seen and other not in beside_u]
        seen.update(onward)
        queue.extend(onward)


def complexes(graph: Graph) -> list[Complex]:
    """One complex for each pair of arrows that form one.

    >>> complexes(Graph(arrows=["ac", "bd"], lines=["cd"]))
    [('a', 'c', 'd', 'b')]
    """
    return sorted(found for u, w in graph.arrows for found in complexes_of_arrow(graph, u, w) if u < found[-1])


def complex_arrows(graph: Graph, lines: Lookup | None = None) -> set[Pair]:
    """The arrows that are part of some complex."""
    return {(u, w) for u, w in graph.arrows if _in_a_complex(graph, u, w, lines)}


def pattern(graph: Graph, lines: Lookup | None = None) -> Graph:
    """The graph with every arrow that is in no complex turned into a line. `lines` stands in for the graph's own.

    >>> pattern(Graph(arrows=["AD", "BD", "BC"], lines=["DC"]))
    <Graph A -> D, B -> D, B - C, C - D>
    """
    kept = complex_arrows(graph, lines)
    if len(kept) == len(graph.arrows) and type(graph) is Graph:
        return graph
    return Graph(graph.nodes, kept, [*graph.lines, *(graph.arrows - kept)])


def markov_equivalent(first: Graph, second: Graph) -> bool:
    """Whether two chain graphs state the same independences: they do just when they have one pattern."""
    return pattern(first) == pattern(second)


def _in_a_complex(graph: Graph, u: str, w: str, lines: Lookup | None) -> bool:
    beside_u = graph.adjacent[u]
    if any(v != u and v not in beside_u for v in graph.parents[w]):
        return True
    return bool(graph.neighbours[w]) and any(complexes_of_arrow(graph, u, w, lines=lines))
