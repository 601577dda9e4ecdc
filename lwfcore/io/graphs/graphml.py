"""GraphML, for networkx, igraph and the like."""

import re
from xml.sax.saxutils import quoteattr

from lwfcore.escaping import percent_text
from lwfcore.graph import Graph
from lwfcore.io.graph_parts import ordered_edges

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="kind" for="edge" attr.name="kind" attr.type="string"/>
  <graph edgedefault="directed">
"""


def to_graphml(graph: Graph) -> str:
    """A directed graph whose edges have a `kind`. A line is two opposite edges, as networkx refuses mixed graphs.

    >>> import networkx as nx
    >>> Graph.from_networkx(nx.parse_graphml(to_graphml(Graph(arrows=[("a", "b")], lines=[("b", "c")]))))
    <Graph a -> b, b - c>
    """
    ids = {node: quoteattr(percent_text(node, lambda sign: bool(_NOT_XML.match(sign)))) for node in graph.nodes}
    elements = [f"<node id={ids[node]}/>" for node in graph.nodes]
    for u, v, directed in ordered_edges(graph):
        kind = f'<data key="kind">{"arrow" if directed else "line"}</data>'
        for source, target in [(u, v)] if directed else [(u, v), (v, u)]:
            elements.append(f"<edge source={ids[source]} target={ids[target]}>{kind}</edge>")
    return _HEAD + "".join(f"    {element}\n" for element in elements) + "  </graph>\n</graphml>\n"
