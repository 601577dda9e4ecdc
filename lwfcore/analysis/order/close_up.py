"""The few nodes that explain a difference, and how to mark them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, pi, sin, tau

from lwfcore.analysis.order.cascades import Link
from lwfcore.drawing.picture import Positions
from lwfcore.drawing.sizes import half_width
from lwfcore.graph import Graph, Pair, pair
from lwfcore.learning.trace import SkeletonTest

MOST_NODES = 9


@dataclass(frozen=True)
class CloseUp:
    """What to draw of a difference."""

    nodes: tuple[str, ...]
    node_marks: tuple[dict[str, str], ...]
    """For each of the two runs: the ends, and its own conditioning sets, or if it has none, the other run's."""
    went_first: tuple[frozenset[Pair], ...]
    """For each of the two runs, the edges whose removal cost another its test."""

    def positions(self, graphs: Sequence[Graph]) -> Positions:
        """Places on a ring, with neighbours side by side. It fills a panel, however few of the nodes are joined."""
        import networkx as nx

        joined = nx.Graph()
        joined.add_nodes_from(self.nodes)
        lines = {ends for graph in graphs for ends in graph.subgraph(self.nodes).pairs}.union(*self.went_first)
        joined.add_edges_from(sorted(lines))
        in_turn = sorted(joined, key=joined.degree)  # a path is walked from one of its ends
        walked = dict.fromkeys(name for start in in_turn for name in nx.dfs_preorder_nodes(joined, start))
        angles = (pi + tau * place / len(walked) for place in range(len(walked)))
        across = 120 + 2 * max(map(half_width, walked))
        return {name: (round(across * cos(at)), round(110 * sin(at))) for name, at in zip(walked, angles, strict=True)}


def close_up(ends: Pair, links: Sequence[Link]) -> CloseUp:
    """The two ends, then the nodes of the cascade from the effect back to the cause, for as long as there is room."""
    removals = [(link.run, link.record) for link in links if link.removal and isinstance(link.record, SkeletonTest)]
    main = [link for link in reversed(links) if link.untried or all(link.record != test for _, test in removals)]
    met = [*ends, *(node for link in main for node in link.nodes)]
    met += [node for _, test in reversed(removals) for node in (test.u, test.v)]
    met += [node for _, test in removals[-1:] for node in test.given]
    nodes = tuple(dict.fromkeys(met))[:MOST_NODES]
    sets = [[node for link in main if link.run == which for node in link.given] for which in (0, 1)]
    marks = tuple(dict.fromkeys(sets[n] or sets[1 - n], "given") | dict.fromkeys(ends, "test") for n in (0, 1))
    gone = [(run, pair(test.u, test.v)) for run, test in removals if {test.u, test.v} <= set(nodes)]
    return CloseUp(nodes, marks, tuple(frozenset(edge for run, edge in gone if run == which) for which in (0, 1)))
