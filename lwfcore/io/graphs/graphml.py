"""GraphML, for networkx, igraph and the like."""

import re
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr

from lwfcore.errors import FormatError
from lwfcore.escaping import from_percent_text, percent_text
from lwfcore.graph import Graph, Pair
from lwfcore.io.graph_parts import ordered_edges
from lwfcore.io.graphs.opened import (
    OpenedGraph,
    about_opposites,
    about_zero_weights,
    few,
    from_links,
    is_zero,
    lacking,
    node_names,
)
from lwfcore.phrases import shorten

START = re.compile(r"(?s)(?=<).*?<graphml\b")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="name" for="node" attr.name="name" attr.type="string"/>
  <key id="kind" for="edge" attr.name="kind" attr.type="string"/>
  <graph edgedefault="directed">
"""


def to_graphml(graph: Graph) -> str:
    """Write a graph as GraphML.

    A line is two opposite edges, as networkx refuses mixed graphs. A node's `name` repeats its id, since igraph names
    its vertices by that.

    Args:
        graph: Any graph.

    Returns:
        The text of a directed graph, whose edges have the `kind` 'arrow' or 'line'.

    >>> import networkx as nx
    >>> Graph.from_networkx(nx.parse_graphml(to_graphml(Graph(arrows=[("a", "b")], lines=[("b", "c")]))))
    <Graph a -> b, b - c>
    """
    names = {node: percent_text(node, lambda sign: bool(_NOT_XML.match(sign))) for node in graph.nodes}
    ids = {node: quoteattr(name) for node, name in names.items()}
    texts = {node: escape(name, {"\r": "&#13;", "\n": "&#10;"}) for node, name in names.items()}
    elements = [f'<node id={ids[node]}><data key="name">{texts[node]}</data></node>' for node in graph.nodes]
    for u, v, directed in ordered_edges(graph):
        kind = f'<data key="kind">{"arrow" if directed else "line"}</data>'
        for source, target in [(u, v)] if directed else [(u, v), (v, u)]:
            elements.append(f"<edge source={ids[source]} target={ids[target]}>{kind}</edge>")
    return _HEAD + "".join(f"    {element}\n" for element in elements) + "  </graph>\n</graphml>\n"


def from_graphml(text: str) -> OpenedGraph:
    """The graph in a GraphML file. An undirected edge is a line, and so are two opposite edges."""
    root = _root(text)
    keys = {key.get("id"): key.get("attr.name") or "" for key in root.iterfind("{*}key")}

    def data(element: ElementTree.Element) -> dict[str, str]:
        return {keys.get(each.get("key"), "").lower(): each.text or "" for each in element.iterfind("{*}data")}

    nodes = {node.get("id", ""): data(node) | _yed_label(node) for node in root.iterfind(".//{*}node")}
    names, remarks = _names(nodes, escaped="kind" in keys.values())
    directed = root.findall("{*}graph")[0].get("edgedefault") != "undirected"
    links: list[Pair] = []
    lines: list[Pair] = []
    unread: set[str] = set()
    zeros = 0
    for edge in root.iterfind(".//{*}edge"):
        if unknown := [end for end in (edge.get("source", ""), edge.get("target", "")) if end not in names]:
            raise FormatError(f"An edge of the GraphML file ends at {shorten(unknown[0])!r}, which is no node; add it.")
        u, v, fields = names[edge.attrib["source"]], names[edge.attrib["target"]], data(edge)
        if is_zero(fields.get("weight", "")):
            zeros += 1
            continue
        at_u, at_v = _heads(edge, fields, directed, (u, v))
        (links if at_u or at_v else lines).append((v, u) if at_u else (u, v))
        unread |= {key for key, value in fields.items() if key and (key != "kind" or value not in ("arrow", "line"))}
    graph = from_links(names.values(), links, lines)
    remarks += [f"These attributes of the edges were passed over: {few(sorted(unread))}."] * bool(unread)
    return OpenedGraph(graph, "GraphML", (*remarks, *about_zero_weights(zeros), *about_opposites(graph, links)))


def _root(text: str) -> ElementTree.Element:
    if "<!ENTITY" in text:
        raise FormatError("The GraphML file defines entities, which are not read; save it again without them.")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise FormatError(f"The GraphML is broken at line {error.position[0]}; export it again.") from None
    if (graphs := len(root.findall("{*}graph"))) != 1:
        raise FormatError(f"The GraphML file holds {graphs} graphs; save one to a file.")
    if root.find(".//{*}hyperedge") is not None:
        raise FormatError("The GraphML file has a hyperedge, which chain graphs lack; change or drop it.")
    return root


def _yed_label(node: ElementTree.Element) -> dict[str, str]:
    label = node.findtext("{*}data//{*}NodeLabel", "").strip()
    return {"label": label} if label else {}


def _names(nodes: dict[str, dict[str, str]], escaped: bool) -> tuple[dict[str, str], list[str]]:
    """Each node's `name`, if all have their own, and otherwise its label or id."""
    names = {node: fields["name"] for node, fields in nodes.items() if fields.get("name")}
    remarks: list[str] = []
    if len(set(names.values())) < len(nodes):
        labels = {node: fields.get("name") or fields.get("label", "") for node, fields in nodes.items()}
        names, remarks = node_names(nodes, labels)
    plain = {node: from_percent_text(name) for node, name in names.items()}
    return (plain if escaped and len(set(plain.values())) == len(names) else names), remarks


def _heads(edge: ElementTree.Element, fields: dict[str, str], directed: bool, ends: Pair) -> tuple[bool, bool]:
    """Whether there is an arrowhead at the source, and whether at the target. yEd's say more than `directed` does."""
    if (arrows := edge.find(".//{*}Arrows")) is not None:
        shapes = arrows.get("source", "none"), arrows.get("target", "none")
    else:
        directed = edge.get("directed", str(directed)).lower() in ("true", "1") and fields.get("kind") != "line"
        shapes = "none", "standard" if directed else "none"
    said = [*shapes, *(fields.get(key, "").lower() for key in ("kind", "type", "edge_type"))]
    if any("circle" in word or word in ("o->", "<-o", "o-o", "o--", "--o") for word in said):
        raise lacking("an edge with a circle", *ends)
    if "none" not in shapes or {"bidirected", "<->"}.intersection(said):
        raise lacking("a bidirected edge", *ends)
    return shapes[0] != "none", shapes[1] != "none"
