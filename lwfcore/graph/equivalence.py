"""Complexes and patterns (Frydenberg 1990).

A complex is an induced subgraph u -> w - ... - z <- v, where w and z may be one node. It is written here as the path
(u, w, ..., z, v).
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Set

from lwfcore.graph.model import ChainGraph, Graph, Node, trace_back

Complex = tuple[str, ...]
Lookup = Callable[[str], Iterable[str]]


def far_heads(
    came_from: dict[Node, Node | None],
    near_u: Set[Node],
    parents: Callable[[Node], Set[Node]],
    lines: Callable[[Node], Iterable[Node]],
) -> Iterator[Node]:
    """The search for complexes with an arrow u -> w: each z, nearest first, at which one may end in z <- v.

    It follows lines from w, keeping clear of the nodes `near_u`, to those with a parent that is not near u either. In a
    chain graph, u -> w is in a complex just when there is such a z, with u and ad(u) as the nodes near u. `came_from`
    starts as {w: None}, and records the search as `reach` does.
    """
    queue = [*came_from]
    if not parents(queue[0]) <= near_u:
        yield queue[0]
    for node in queue:
        for z in lines(node):
            if z not in near_u and z not in came_from:
                came_from[z] = node
                queue.append(z)
                if not parents(z) <= near_u:
                    yield z


def complex_between(
    graph: Graph, u: str, w: str, v: str, heads: Collection[str], lines: Lookup | None = None
) -> Complex | None:
    """The shortest complex that u -> w would form with an arrow from v to one of `heads`, or None.

    The path runs over the graph's lines, or over `lines` if given.
    """
    near_u, near_v = graph.adjacent[u], graph.adjacent[v]
    if u == v or v in near_u:
        return None
    if w in near_v:
        return (u, w, v) if w in heads else None
    step = lines or graph.neighbours.__getitem__
    came_from: dict[str, str | None] = {w: None}
    for z in far_heads(
        came_from, near_u, lambda z: {v} if z in heads else set(), lambda z: () if z in near_v else sorted(step(z))
    ):
        if z != w:
            return (u, *trace_back(came_from, z), v)
    return None


def complexes_of_arrow(
    graph: Graph, u: str, w: str, parents: Lookup | None = None, lines: Lookup | None = None
) -> Iterator[Complex]:
    """A complex for each arrow that forms one with u -> w, nearest first.

    Only the arrows into nodes that lines lead to from w are looked at, never all pairs of arrows. `parents` and `lines`
    stand in for the graph's own, to ask what would be a complex under another orientation.
    """
    tails, step = parents or graph.parents.__getitem__, lines or graph.neighbours.__getitem__
    near_u = graph.adjacent[u]
    came_from: dict[str, str | None] = {w: None}
    for z in far_heads(came_from, near_u, lambda z: frozenset(tails(z)), lambda z: sorted(step(z))):
        for v in sorted(tails(z)):
            if v not in near_u and (found := complex_between(graph, u, w, v, (z,), step)):
                yield found


def pattern(graph: Graph, lines: Lookup | None = None) -> Graph:
    """The graph with every arrow that is in no complex turned into a line.

    Args:
        graph: Any graph. It may have partially directed cycles.
        lines: A function from a node to those that lines join it to. The search for complexes calls it in place of
            `graph.neighbours`. It is seldom needed.

    Returns:
        A plain `Graph` on the same skeleton, since a pattern need not be a chain graph.

    >>> pattern(Graph(arrows=["AD", "BD", "BC"], lines=["DC"]))
    <Graph A -> D, B -> D, B - C, C - D>
    """
    kept = {(u, w) for u, w in graph.arrows if _in_a_complex(graph, u, w, lines)}
    if len(kept) == len(graph.arrows) and type(graph) is Graph:
        return graph
    return Graph(graph.nodes, kept, [*graph.lines, *(graph.arrows - kept)])


def as_pattern(graph: Graph) -> Graph:
    """For a function that takes a pattern: a `ChainGraph` stands for its own, and any other graph is read as one."""
    return pattern(graph) if isinstance(graph, ChainGraph) else graph


def _in_a_complex(graph: Graph, u: str, w: str, lines: Lookup | None) -> bool:
    if len(graph.parents[w] - graph.adjacent[u]) > 1:  # u itself, and a v with u -> w <- v
        return True
    return bool(graph.neighbours[w]) and any(complexes_of_arrow(graph, u, w, lines=lines))
