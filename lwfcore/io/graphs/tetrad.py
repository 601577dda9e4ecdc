"""Tetrad's text format. It has no quoting, so spaces and separators in names are written as in a URL."""

import re

from lwfcore.errors import FormatError
from lwfcore.escaping import from_percent_text, percent_text
from lwfcore.graph import Graph, Pair
from lwfcore.io.graph_parts import checked_graph, ordered_edges
from lwfcore.phrases import shorten

NODES_HEADING, _EDGES_HEADING = "Graph Nodes:", "Graph Edges:"
_EDGE = re.compile(r"(?:\d+\.\s+)?(\S+)\s+([-<o]-[->o])\s+(\S+)(?:\s.*)?")


def to_tetrad(graph: Graph) -> str:
    """The graph as Tetrad saves one.

    >>> to_tetrad(Graph(arrows=[("a", "b")], lines=[("b", "c d")])).splitlines()
    ['Graph Nodes:', 'a;b;c%20d', '', 'Graph Edges:', '1. a --> b', '2. b --- c%20d']
    """
    ids = {node: percent_text(node, lambda sign: sign in " ;,()" or not sign.isprintable()) for node in graph.nodes}
    edges = (
        f"{number}. {ids[u]} {'-->' if directed else '---'} {ids[v]}\n"
        for number, (u, v, directed) in enumerate(ordered_edges(graph), 1)
    )
    return f"{NODES_HEADING}\n{';'.join(ids.values())}\n\n{_EDGES_HEADING}\n{''.join(edges)}"


def from_tetrad(text: str) -> Graph:
    """The graph in Tetrad's text. Notes after an edge, and the sections after the edges, are passed over."""
    rows = [row.strip() for row in text.splitlines()]
    if _EDGES_HEADING not in rows:
        raise FormatError(f'The Tetrad file has no line "{_EDGES_HEADING}"; add it after the nodes.')
    start = rows.index(_EDGES_HEADING)
    nodes = _nodes(" ".join(rows[:start]).strip().removeprefix(NODES_HEADING))
    arrows: list[Pair] = []
    lines: list[Pair] = []
    for number, row in enumerate(rows[start + 1 :], start + 2):
        if edge := _EDGE.fullmatch(row):
            (lines if edge[2] == "---" else arrows).append(_ends(number, edge, nodes))
        elif row.endswith(":"):
            break
        elif row:
            raise FormatError(f"Line {number} of the Tetrad file is no edge; write it like 1. a --> b.")
    return checked_graph(nodes, arrows, lines)


def _nodes(listed: str) -> dict[str, None]:
    """The names, without the brackets that mark a latent variable."""
    names = [from_percent_text(re.sub(r"^\((.+)\)$", r"\1", name)) for name in re.findall(r"[^;,\s]+", listed)]
    if len(set(names)) < len(names):
        raise FormatError("The Tetrad file lists a node twice; give each node its own name, without spaces.")
    return dict.fromkeys(names)


def _ends(number: int, edge: re.Match[str], nodes: dict[str, None]) -> Pair:
    u, sign, v = from_percent_text(edge[1]), edge[2], from_percent_text(edge[3])
    if sign not in ("-->", "<--", "---"):
        raise FormatError(f"Line {number} has {sign}, an edge that chain graphs lack; use --> or ---.")
    for name in (u, v):
        if name not in nodes:
            raise FormatError(f"Line {number} names {shorten(name)}, which is not among the nodes; add it there.")
    return (v, u) if sign == "<--" else (u, v)
