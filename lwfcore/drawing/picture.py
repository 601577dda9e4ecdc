"""A picture of a graph as plain data, which the canvas and every exporter draw."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from lwfcore.drawing.marks import MARKS, Mark
from lwfcore.graph import Graph, Pair, pair
from lwfcore.phrases import shorten

Positions = Mapping[str, tuple[float, float]]
"""Each node's (x, y), with y downwards, in units in which neighbouring nodes stand about 100 apart."""


@dataclass(frozen=True)
class Node:
    """A node. `mark` is a key of `MARKS`; a 'given' node has square corners."""

    name: str
    x: float
    y: float
    mark: str = "plain"
    counts: str = ""
    """In a fitted model, the one of its two labels that a sign is for."""

    def shown(self, name: str) -> str:
        """Its label, given its name as it is cut short."""
        return f"{name} = {shorten(self.counts, 16)}" if self.counts else name


@dataclass(frozen=True)
class Edge:
    """The arrow u -> v if `directed`, else the line u - v."""

    u: str
    v: str
    directed: bool = False
    mark: str = "plain"
    label: str = ""
    sign: str = ""
    """In a fitted model, the mark 'positive', 'negative' or 'unsigned'."""
    size: float = 0.0
    """In a fitted model, from 0 to 1."""
    assumed: bool = False
    """Whether an arrow's direction is the user's own assumption."""
    headless: bool = False
    """Whether it is the graph's arrow u -> v, drawn as a line because its direction is open."""

    @property
    def marks(self) -> set[str]:
        """The legend's entries that explain this edge."""
        return {self.mark, *((self.sign, "size") if self.sign else ()), *(("assumed",) if self.assumed else ())}

    @property
    def look(self) -> Mark:
        """Its mark, with its sign's dash and its size's width. A mark with no badge keeps its width, to stand out."""
        look = MARKS[self.sign if self.sign and self.mark == "plain" else self.mark]
        if self.sign:
            width = round(1 + 5 * self.size, 1) if self.mark == "plain" or look.badge else look.width
            look = replace(look, width=width, dash=look.dash or MARKS[self.sign].dash)
        return replace(look, hollow=True) if self.assumed else look


@dataclass(frozen=True)
class Picture:
    """Nodes in their places, and the edges between them."""

    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]
    remarks: tuple[str, ...] = ()
    """Words that the legend ends with."""
    blocks: tuple[tuple[str, ...], ...] = ()
    """The nodes of each block in time order, around which a box is drawn."""

    @property
    def edge_marks(self) -> set[str]:
        """The legend's entries that explain the edges."""
        return {mark for edge in self.edges for mark in edge.marks}


def draw(
    graph: Graph,
    positions: Positions,
    marks: Mapping[Pair, str] | None = None,
    *,
    node_marks: Mapping[str, str] | None = None,
    labels: Mapping[Pair, str] | None = None,
) -> Picture:
    """Picture a graph. A marked pair that the graph doesn't join, such as a missing edge, is drawn as a line."""
    marked = {pair(*ends): mark for ends, mark in (marks or {}).items()}
    labelled = {pair(*ends): label for ends, label in (labels or {}).items()}
    edges = []
    for ends in sorted(graph.pairs | marked.keys()):
        u, v = reversed(ends) if graph.edge(*ends) == "<-" else ends
        edges.append(Edge(u, v, (u, v) in graph.arrows, marked.get(ends, "plain"), labelled.get(ends, "")))
    nodes = (Node(name, *positions[name], (node_marks or {}).get(name, "plain")) for name in graph.nodes)
    return Picture(tuple(nodes), tuple(edges))


def difference_marks(graph: Graph, reference: Graph) -> dict[Pair, str]:
    """Mark where a graph departs from a reference: extra, missing and turned edges."""
    marks = dict.fromkeys(graph.pairs - reference.pairs, "extra")
    marks |= dict.fromkeys(reference.pairs - graph.pairs, "missing")
    shared = graph.pairs & reference.pairs
    return marks | {ends: "turned" for ends in shared if graph.edge(*ends) != reference.edge(*ends)}
