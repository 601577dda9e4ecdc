"""A graph as JSON. A learning result has the same keys and more, so it reads as its pattern."""

import json
from typing import Any

from lwfcore.errors import FormatError
from lwfcore.graph import Graph
from lwfcore.io.graph_parts import checked_graph
from lwfcore.io.json_text import fits, json_text
from lwfcore.phrases import shorten

FORMAT_VERSION = 1


def to_json(graph: Graph) -> str:
    """Write a graph as JSON.

    Args:
        graph: Any graph.

    Returns:
        The text of a JSON object, with one key a line.

    >>> print(to_json(Graph(arrows=[("a", "b")])), end="")
    {
      "format_version": 1,
      "nodes": ["a", "b"],
      "arrows": [["a", "b"]],
      "lines": []
    }
    """
    return json_text({"format_version": FORMAT_VERSION, "nodes": graph.nodes, **graph.to_dict()})


def from_json(text: str) -> Graph:
    """The graph in a JSON object. Where `nodes` is given, the edges must keep to it."""
    fields = _fields(text)
    nodes, arrows, lines = (fields.get(key, []) for key in ("nodes", "arrows", "lines"))
    for key, pairs in (("arrows", arrows), ("lines", lines)):
        if not fits(pairs, [(str, str)]):
            raise FormatError(f'In the JSON file, "{key}" must be a list of pairs of names, such as [["a", "b"]].')
    if not fits(nodes, [str]):
        raise FormatError('In the JSON file, "nodes" must be a list of names in quotes, such as ["a", "b"].')
    if len(set(nodes)) < len(nodes):
        raise FormatError('In the JSON file, "nodes" lists a name twice; give each node its own name.')
    graph = checked_graph(nodes, [(u, v) for u, v in arrows], [(u, v) for u, v in lines])
    if "nodes" in fields and len(graph.nodes) > len(nodes):
        raise FormatError(f'An edge names {shorten(graph.nodes[len(nodes)])}, which "nodes" lacks; add it there.')
    return graph


def _fields(text: str) -> dict[str, Any]:
    try:
        fields = json.loads(text)
    except json.JSONDecodeError as error:
        raise FormatError(f"The JSON is broken at line {error.lineno}, column {error.colno}; mend it.") from None
    except (ValueError, RecursionError):
        raise FormatError("The JSON holds a huge number or is nested too deeply; export the graph again.") from None
    version = fields.get("format_version", FORMAT_VERSION) if isinstance(fields, dict) else FORMAT_VERSION
    if type(version) is not int or version < 1:
        raise FormatError(f'In the JSON file, "format_version" must be a whole number, such as {FORMAT_VERSION}.')
    if version > FORMAT_VERSION:
        raise FormatError(
            f"The file has format version {shorten(str(version))}, newer than the {FORMAT_VERSION} that this lwfcore "
            "reads; upgrade lwfcore."
        )
    if not isinstance(fields, dict) or not fields.keys() & {"arrows", "lines"}:
        raise FormatError('The JSON file holds no graph; it needs the keys "nodes", "arrows" and "lines".')
    return fields
