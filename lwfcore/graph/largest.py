"""From a pattern to its equivalence class, through the member with the most lines: the largest chain graph."""

from collections.abc import Container, Iterable, Mapping

from lwfcore.errors import CycleError
from lwfcore.graph.equivalence import Complex, complexes_of_arrow, far_heads, pattern
from lwfcore.graph.knowledge import Knowledge
from lwfcore.graph.merging import with_most_lines
from lwfcore.graph.model import ChainGraph, Graph, Pair
from lwfcore.phrases import shorten


def largest_chain_graph(graph: Graph) -> ChainGraph | None:
    """The largest chain graph with a given pattern: the one that has the most lines.

    Args:
        graph: A `ChainGraph` stands for its own pattern. A plain `Graph` is read as a pattern, so a lone arrow gives
            None; use `ChainGraph.of` first if it is meant as a chain graph.

    Returns:
        That chain graph, or None if no chain graph has the pattern. `obstacles` then says why.

    >>> largest_chain_graph(Graph(arrows=["AD", "BD"], lines=["BC", "DC"]))
    <ChainGraph A -> D, B -> C, B -> D, C - D>
    """
    if not graph.arrows:
        largest = ChainGraph(graph.nodes)
        largest.lines = graph.lines  # shared, since a partial result on wide data may have millions
        return largest
    if isinstance(graph, ChainGraph):
        return with_most_lines(graph)
    rank, stuck = terminal_sets(graph, graph.nodes)
    return None if stuck or pattern(found := ranked(graph, rank)) != graph else with_most_lines(found)


def member(graph: Graph, *, any_will_do: bool = True) -> ChainGraph:
    """A chain graph to answer for this graph: itself if it is one, and otherwise the largest that has it as pattern.

    A pattern with a partially directed cycle is no member of its class. It is refused unless `any_will_do`.
    """
    if not graph.has_cycle:
        return ChainGraph.of(graph)
    if (largest := largest_chain_graph(graph)) is not None and any_will_do:
        return largest
    cycle = graph.partially_directed_cycle() or ()
    advice = "the answer depends on which one with this pattern is meant; take largest_chain_graph(graph)"
    if largest is None:
        advice = "none has this pattern; take nearest_chain_graph(graph).graph"
    spelled = shorten(graph.spell([*cycle, cycle[0]]), 200)
    raise CycleError(f"{spelled} is a partially directed cycle, so this is no chain graph, and {advice}.", cycle)


def markov_equivalent(first: Graph, second: Graph) -> bool:
    """Whether two chain graphs, or patterns, state the same independences.

    Args:
        first, second: The graphs to compare.

    Returns:
        True just when they have the same nodes and the same pattern.

    Raises:
        CycleError: If either is neither a chain graph nor the pattern of one.
    """
    return pattern(member(first)) == pattern(member(second))


def complexes(graph: Graph) -> list[Complex]:
    """One complex for each pair of arrows that form one.

    A complex is an induced subgraph u -> w - ... - z <- v, where w and z may be one node.

    Args:
        graph: Any graph. A pattern gives the complexes of its class, if it has one.

    Returns:
        A sorted list of the complexes, each as its path (u, w, ..., z, v).

    >>> complexes(Graph(arrows=["ac", "bd"], lines=["cd"]))
    [('a', 'c', 'd', 'b')]
    """
    graph = (graph.has_cycle and largest_chain_graph(graph)) or graph
    return sorted(found for u, w in graph.arrows for found in complexes_of_arrow(graph, u, w) if u < found[-1])


def terminal_sets(
    target: Graph, nodes: Iterable[str], knowledge: Knowledge | None = None
) -> tuple[dict[str, int], set[str]]:
    """Set aside an induced subgraph's terminal sets in turn, ranking them 0, -1, ...; give the ranks and the rest.

    A terminal set holds the nodes that can come last. There is no rest just when the subgraph can keep its arrows, obey
    the knowledge and gain no complex.
    """
    left, ranks, rank = set(nodes), dict[str, int](), 0
    children, barred, block = {u: target.children[u] for u in left}, set(), knowledge.block_of if knowledge else {}
    if knowledge:
        options = {(u, w): knowledge.options(u, w) for u in knowledge.names & left for w in target.adjacent[u]}
        barred = {arrow for arrow, allowed in options.items() if "->" not in allowed}
        for u in knowledge.names & left:
            children[u] |= {w for w in target.adjacent[u] if options[u, w] == {"->"}}
    childless = {u for u in left if left.isdisjoint(children[u])}
    while True:
        last = max(map(block.__getitem__, left.intersection(block)), default=0)
        if not (terminal := _terminal_set(target, left, {w for w in childless if block.get(w, last) == last}, barred)):
            return ranks, left
        ranks |= dict.fromkeys(terminal, rank)
        rank -= 1
        left -= terminal
        childless -= terminal
        childless |= {u for w in terminal for u in target.adjacent[w] & left if left.isdisjoint(children[u])}


def ranked(target: Graph, rank: Mapping[str, float]) -> Graph:
    """The chain graph on the same skeleton with arrows to the higher rank, and lines between equal ranks."""
    arrows = [(u, w) if rank[u] < rank[w] else (w, u) for u, w in target.pairs if rank[u] != rank[w]]
    return Graph(target.nodes, arrows, [(u, w) for u, w in target.pairs if rank[u] == rank[w]])


def _terminal_set(target: Graph, left: set[str], terminal: set[str], barred: Container[Pair]) -> set[str]:
    """Cut the candidates down, until the lines into them can be arrows that are not barred and form no complex."""
    lines = {w: terminal & target.neighbours[w] for w in terminal}
    parents = {w: (left & target.adjacent[w]) - terminal for w in terminal}

    def cannot_point(u: str, w: str) -> bool:
        came_from: dict[str, str | None] = {w: None}
        heads = far_heads(came_from, target.adjacent[u] | {u}, parents.__getitem__, lines.__getitem__)
        return (u, w) in barred or any(heads)

    size = -1
    while size != len(terminal):
        size, queue = len(terminal), list(terminal)
        for w in queue:
            if w in terminal and any(cannot_point(u, w) for u in parents[w] & target.neighbours[w]):
                terminal.remove(w)
                queue += lines[w]
                for other in lines[w]:
                    lines[other].remove(w)
                    parents[other].add(w)
    return terminal
