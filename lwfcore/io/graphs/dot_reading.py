"""What the edges of a DOT or DAGitty file mean."""

import html
import re

from lwfcore.escaping import from_percent_text
from lwfcore.graph import Pair
from lwfcore.io.graph_parts import checked_graph
from lwfcore.io.graphs.dot import label_of
from lwfcore.io.graphs.dot_syntax import SPACE, Edge, Parsed
from lwfcore.io.graphs.opened import (
    OpenedGraph,
    about_latents,
    about_opposites,
    few,
    from_links,
    is_zero,
    lacking,
    node_names,
)
from lwfcore.phrases import count, shorten

START = re.compile(
    rf'{SPACE}(?:strict\s+)?(?:digraph|graph|dag|pdag|mag|pag)\b{SPACE}(?:[\w.]+|"[^"]*")?{SPACE}\{{', re.IGNORECASE
)
_ARROWHEAD = re.compile("[eo]?[lr]?(?:normal|vee|open|empty|halfopen)")


def from_dot(text: str) -> OpenedGraph:
    """The graph as Graphviz would draw it, or as DAGitty means it.

    >>> from_dot("digraph { a -> b; c -> b [dir=back]; c -> d [arrowhead=none] }").graph
    <Graph a -> b, b -> c, c - d>
    """
    parsed = Parsed(text)
    is_dot = parsed.kind in ("graph", "digraph")
    names, remarks = _names(parsed) if is_dot else ({node: node for node in parsed.nodes}, [])
    drawn = [edge for edge in parsed.edges if "invis" not in edge.attributes.get("style", "")]
    links: list[Pair] = []
    lines: list[Pair] = []
    for edge in drawn:
        u, v = names[edge.u], names[edge.v]
        at_u, at_v = _heads(edge, u, v)
        (links if at_u or at_v else lines).append((v, u) if at_u else (u, v))
    remarks += about_latents([names[node] for node, marks in parsed.nodes.items() if {"latent", "u"} & marks.keys()])
    if hidden := len(parsed.edges) - len(drawn):
        remarks.append(f"Left out: {count(hidden, 'invisible edge')}.")
    if styles := sorted({edge.attributes.get("style", "") for edge in drawn} & {"dashed", "dotted"}):
        remarks.append(f"The {few(styles)} edges were read like any other.")
    if tails := sum(_has_undrawn_tail(edge) for edge in drawn):
        remarks.append(f"Graphviz draws no arrowtail without dir, so that of {count(tails, 'edge')} was passed over.")
    if zeros := sum(is_zero(edge.attributes.get("weight", "")) for edge in drawn):
        remarks.append(
            f"In DOT a weight only guides the layout, so the graph keeps {count(zeros, 'edge')} of weight 0."
        )
    if parsed.kind in ("mag", "pag"):
        remarks.append(f"This is a {parsed.kind.upper()}, whose edges mean something else in a chain graph.")
    graph = (from_links if is_dot else checked_graph)(names.values(), links, lines)
    return OpenedGraph(graph, "DOT" if is_dot else "DAGitty", (*remarks, *about_opposites(graph, links)))


def _names(parsed: Parsed) -> tuple[dict[str, str], list[str]]:
    """Each node's name. `to_dot` shows by a node's label that its id is escaped."""
    labels = {node: marks["label"] for node, marks in parsed.nodes.items() if marks.get("label", r"\N") != r"\N"}
    meant = {node: from_percent_text(node) for node in labels}
    ours = {node: name for node, name in meant.items() if _shown(label_of(name)) == _shown(labels[node])}
    others = {node: marks["name"] for node, marks in parsed.nodes.items() if "name" in marks}  # igraph's
    others |= {node: _shown(label) for node, label in labels.items() if node not in ours}
    names, remarks = node_names(parsed.nodes, others)
    return (names | ours if len(set((names | ours).values())) == len(names) else names), remarks


def _shown(label: str) -> str:
    """A label on one line, as Graphviz prints it."""
    return html.unescape(re.sub(r"\\(.)", lambda found: " " if found[1] in "nlr" else found[1], label)).strip()


def _has_undrawn_tail(edge: Edge) -> bool:
    return edge.sign == "->" and "dir" not in edge.attributes and edge.attributes.get("arrowtail", "none") != "none"


def _heads(edge: Edge, u: str, v: str) -> tuple[bool, bool]:
    """Whether there is an arrowhead at u, and whether at v. Any other mark is refused."""
    if "@" in edge.sign:
        raise lacking(f"an edge with a circle ({edge.sign})", u, v)
    written = {"->": "forward", "<-": "back", "<->": "both", "--": "none"}[edge.sign]
    if written == "forward" and "dot" in edge.attributes.get("arrowtail", ""):
        written = "both"  # Graphviz draws no tail without dir, but Tetrad means its circle
    direction = edge.attributes.get("dir") or written
    ends = ("arrowtail", direction in ("back", "both")), ("arrowhead", direction in ("forward", "both"))
    shapes = [(edge.attributes.get(key) or "normal") if drawn else "none" for key, drawn in ends]
    for shape in shapes:
        if shape != "none" and not _ARROWHEAD.fullmatch(shape):
            raise lacking(f"an edge with {'a circle' if 'dot' in shape else 'the mark'} ({shorten(shape)})", u, v)
    if "none" not in shapes:
        raise lacking("a bidirected edge", u, v)
    return shapes[0] != "none", shapes[1] != "none"
