"""A graph as JSON. A learning result has the same keys and more, so it reads as its pattern."""

import json
from typing import Any

from lwfcore.errors import FormatError
from lwfcore.graph import Graph, Pair
from lwfcore.io.graph_parts import checked_graph
from lwfcore.phrases import shorten

FORMAT_VERSION = 1


def to_json(graph: Graph) -> str:
    """The graph as a JSON object with one key a line.

    >>> print(to_json(Graph(arrows=[("a", "b")])), end="")
    {
      "format_version": 1,
      "nodes": ["a", "b"],
      "arrows": [["a", "b"]],
      "lines": []
    }
    """
    fields = {"format_version": FORMAT_VERSION, "nodes": graph.nodes, **graph.to_dict()}
    entries = (f'  "{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in fields.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def from_json(text: str) -> Graph:
    """The graph in a JSON object. Where `nodes` is given, the edges must keep to it."""
    fields = _fields(text)
    nodes, arrows, lines = fields.get("nodes", []), _pairs(fields, "arrows"), _pairs(fields, "lines")
    if not _is_names(nodes):
        raise FormatError('In the JSON file, "nodes" must be a list of names in quotes, such as ["a", "b"].')
    if len(set(nodes)) < len(nodes):
        raise FormatError('In the JSON file, "nodes" lists a name twice; give each node its own name.')
    graph = checked_graph(nodes, arrows, lines)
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


def _pairs(fields: dict[str, Any], key: str) -> list[Pair]:
    pairs = fields.get(key, [])
    if not isinstance(pairs, list) or not all(_is_names(ends) and len(ends) == 2 for ends in pairs):
        raise FormatError(f'In the JSON file, "{key}" must be a list of pairs of names, such as [["a", "b"]].')
    return [(u, v) for u, v in pairs]


def _is_names(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(name, str) for name in value)
