"""Tetrad's text format. It has no quoting, so spaces and separators in names are written as in a URL."""

import re

from lwfcore.errors import FormatError
from lwfcore.escaping import from_percent_text, percent_text
from lwfcore.graph import Graph, Pair
from lwfcore.io.graph_parts import checked_graph, ordered_edges
from lwfcore.io.graphs.opened import OpenedGraph, about_latents
from lwfcore.phrases import shorten

NODES_HEADING, _EDGES_HEADING = "Graph Nodes:", "Graph Edges:"
_MARK = r"[-<o]-[->o]|\.\.\."
_EDGE = re.compile(rf"(?:\d+\.\s+)?(\S+)\s+({_MARK})\s+(\S+)(?:\s.*)?")
START = re.compile(rf"Graph (?:Nodes|Edges):|\d+\.[ \t]+\S+[ \t]+(?:{_MARK})[ \t]")


def to_tetrad(graph: Graph) -> str:
    """Write a graph as Tetrad saves one.

    Args:
        graph: Any graph.

    Returns:
        The file's text. Spaces and separators in names are written as in a URL.

    >>> to_tetrad(Graph(arrows=[("a", "b")], lines=[("b", "c d")])).splitlines()
    ['Graph Nodes:', 'a;b;c%20d', '', 'Graph Edges:', '1. a --> b', '2. b --- c%20d']
    """
    ids = {node: percent_text(node, lambda sign: sign in " ;,()" or not sign.isprintable()) for node in graph.nodes}
    edges = (
        f"{number}. {ids[u]} {'-->' if directed else '---'} {ids[v]}\n"
        for number, (u, v, directed) in enumerate(ordered_edges(graph), 1)
    )
    return f"{NODES_HEADING}\n{';'.join(ids.values())}\n\n{_EDGES_HEADING}\n{''.join(edges)}"


def from_tetrad(text: str) -> OpenedGraph:
    """The graph in Tetrad's text, or in its numbered edges alone. What follows an edge, or the edges, is passed over.

    >>> from_tetrad("1. a --> b [a --> b]:0.8000\\n2. b ... c [no edge]:0.9000").graph
    <Graph a -> b, c>
    """
    rows = [row.strip() for row in text.splitlines()]
    has_nodes = text.lstrip().startswith(NODES_HEADING)
    if has_nodes and _EDGES_HEADING not in rows:
        raise FormatError(f'The Tetrad file has no line "{_EDGES_HEADING}"; add it after the nodes.')
    start = rows.index(_EDGES_HEADING) + 1 if _EDGES_HEADING in rows else 0
    nodes, latent = _nodes(" ".join(rows[: start - 1]).strip().removeprefix(NODES_HEADING) if has_nodes else "")
    edges: dict[str, list[Pair]] = {"-->": [], "---": [], "...": []}
    for number, row in enumerate(rows[start:], start + 1):
        if edge := _EDGE.fullmatch(row):
            ends = _ends(number, edge, nodes if has_nodes else None)
            edges[edge[2].replace("<--", "-->")].append(ends)
            nodes |= dict.fromkeys(ends)
        elif row.endswith(":"):
            break
        elif row:
            raise FormatError(f"Line {number} of the Tetrad file is no edge; write it like 1. a --> b.")
    remarks = about_latents(latent)
    if re.search(r"\s\[[^][\s]++ [^][]*+\]:\d", text):
        remarks.append("The graph is bootstrapped: each pair has the edge that Tetrad chose, without its frequencies.")
    return OpenedGraph(checked_graph(nodes, edges["-->"], edges["---"]), "Tetrad's text", tuple(remarks))


def _nodes(listed: str) -> tuple[dict[str, None], list[str]]:
    """The names, and those that brackets mark as latent."""
    written = re.findall(r"[^;,\s]+", listed)
    names = [from_percent_text(re.sub(r"^\((.+)\)$", r"\1", name)) for name in written]
    if len(set(names)) < len(names):
        raise FormatError("The Tetrad file lists a node twice; give each node its own name, without spaces.")
    latent = [name for name, word in zip(names, written, strict=True) if re.fullmatch(r"\(.+\)", word)]
    return dict.fromkeys(names), latent


def _ends(number: int, edge: re.Match[str], nodes: dict[str, None] | None) -> Pair:
    u, sign, v = from_percent_text(edge[1]), edge[2], from_percent_text(edge[3])
    if sign not in ("-->", "<--", "---", "..."):
        kind = "a bidirected edge" if sign == "<->" else "an edge with a circle"
        raise FormatError(f"Line {number} has {sign}, {kind}, which chain graphs lack; use --> or ---.")
    for name in (u, v):
        if nodes is not None and name not in nodes:
            raise FormatError(f"Line {number} names {shorten(name)}, which is not among the nodes; add it there.")
    return (v, u) if sign == "<--" else (u, v)
