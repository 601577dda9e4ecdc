"""The graphs of the numbered exercises."""

from string import ascii_lowercase

from lwfcore.graph import ChainGraph, pattern
from lwfcore.scenario import Scenario
from lwfcore.simulation import streams
from lwfcore.simulation.graphs import generator, random_chain_graph


def exercise(seed: int) -> Scenario:
    """A small graph under the oracle, so that every step can be worked out by hand. Each seed gives its own.

    The graph has a complex, a line, and no node that stands alone.
    """
    rng = generator(seed)
    while True:
        graph = lettered(random_chain_graph(6, 2.3, int(rng.integers(3, 5)), seed=int(rng.integers(1 << 62))))
        if graph.lines and pattern(graph).arrows and len(graph.pairs) <= 8 and all(graph.adjacent.values()):
            orders = tuple(tuple(rng.permutation(graph.nodes).tolist()) for _ in range(2))
            return Scenario.of(graph, title=f"Exercise {seed}", source="oracle", orders=orders)


def warning() -> str:
    """A sentence if the exercises' numbers stand for other graphs here than elsewhere, or ''."""
    words = "The exercises here are not those that the same numbers give elsewhere, so keys and marks may not match."
    return f"{words} {streams.cause()}" if streams.changed("graph") else ""


def lettered(graph: ChainGraph) -> ChainGraph:
    """A graph of up to 26 nodes, renamed a, b, c and so on."""
    letter = dict(zip(graph.nodes, ascii_lowercase, strict=False))
    arrows, lines = ([(letter[u], letter[w]) for u, w in edges] for edges in (graph.arrows, graph.lines))
    return ChainGraph(letter.values(), arrows, lines)
