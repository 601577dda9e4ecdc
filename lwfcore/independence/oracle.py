"""The oracle: a test that reads its answers off a known chain graph."""

import numpy as np

from lwfcore.graph import Graph, ancestral_set
from lwfcore.graph.largest import member
from lwfcore.independence.base import Floats, IndependenceTest, Ints
from lwfcore.independence.batches import pieces

CELLS = 1 << 20


class Verdicts(IndependenceTest):
    """A test that says only yes or no, whatever alpha is. Every dependence is equally strong."""

    def cutoff(self, alpha: float, size: int) -> float:
        return 0.5


class Oracle(Verdicts):
    """A test that makes no errors: two variables are independent just when a known graph c-separates them.

    Args:
        graph: The true chain graph. A pattern is answered for its class.

    Attributes:
        graph: The chain graph that gives the answers.

    Raises:
        CycleError: If the graph is neither a chain graph nor the pattern of one.

    >>> oracle = Oracle(Graph(arrows=["ac", "bc"]))
    >>> oracle.ask("a", "b").independent, oracle.ask("a", "b", ["c"]).independent
    (True, False)
    """

    name = "oracle"

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph.nodes)
        self.graph = graph = member(graph)
        # Instead of marrying a component's parents, join them all to a hub that exists when the component is in the
        # ancestral set. One matrix then serves every query, and a batch is searched by matrix products.
        index, p = self.index, len(graph.nodes)
        size = p + len(graph.components)
        self._links = np.eye(size, dtype=np.float32)
        self._ancestral = np.zeros((p, size), dtype=bool)
        links = [(index[u], index[w]) for u, w in graph.pairs]
        for a, b in links + [(index[u], p + graph.component_of[w]) for u, w in graph.arrows]:
            self._links[a, b] = self._links[b, a] = 1
        for node in graph.nodes:
            for other in ancestral_set(graph, node):
                self._ancestral[index[node], [index[other], p + graph.component_of[other]]] = True

    def evidence_of_rows(self, u: Ints, v: Ints, given: Ints) -> Floats:
        parts = pieces(len(u), len(self._links), CELLS)
        return np.concatenate([self._connected(u[part], v[part], given[part]) for part in parts] or [np.empty(0)])

    def seconds_per_query(self, size: int) -> float:
        return 5e-7 + 3e-8 * len(self._links) + 1e-10 * len(self._links) ** 2

    def _connected(self, u: Ints, v: Ints, given: Ints) -> Floats:
        rows = np.arange(len(u))
        allowed = self._ancestral[u] | self._ancestral[v] | self._ancestral[given].any(axis=1)
        allowed[rows[:, None], given] = False
        reached = np.zeros_like(allowed)
        reached[rows, u] = True
        connected = np.zeros(len(u))
        while len(rows):
            further = (reached.astype(np.float32) @ self._links > 0) & allowed
            arrived = further[np.arange(len(rows)), v[rows]]
            connected[rows[arrived]] = 1
            searching = ~arrived & (further != reached).any(axis=1)
            rows, reached, allowed = rows[searching], further[searching], allowed[searching]
        return connected
