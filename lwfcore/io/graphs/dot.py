"""Graphviz's DOT language."""

from lwfcore.escaping import percent_text
from lwfcore.graph import Graph
from lwfcore.io.graph_parts import ordered_edges


def to_dot(graph: Graph) -> str:
    """Write a graph in Graphviz's DOT language.

    Args:
        graph: Any graph.

    Returns:
        The text of a digraph, in which a line is an edge with `dir=none`.

    >>> print(to_dot(Graph(lines=[("a", "b")])), end="")
    digraph {
      "a";
      "b";
      "a" -> "b" [dir=none];
    }
    """
    ids = {node: percent_text(node, lambda sign: sign in '"\\' or not sign.isprintable()) for node in graph.nodes}
    statements = [
        f'"{ids[node]}"' + ("" if set("%&").isdisjoint(ids[node]) else f' [label="{label_of(node)}"]')
        for node in graph.nodes
    ]
    for u, v, directed in ordered_edges(graph):
        statements.append(f'"{ids[u]}" -> "{ids[v]}"' + ("" if directed else " [dir=none]"))
    return "digraph {\n" + "".join(f"  {statement};\n" for statement in statements) + "}\n"


def label_of(name: str) -> str:
    """Graphviz reads both backslash escapes and HTML entities in a label."""
    escapes = {"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n"}
    return "".join(escapes.get(sign, sign if sign.isprintable() else " ") for sign in name)
