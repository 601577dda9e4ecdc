"""Every way to save a graph, in one table for the pages and the command."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lwfcore.drawing.interactive import to_pyvis_html
from lwfcore.drawing.layout import layout
from lwfcore.drawing.picture import Picture, draw
from lwfcore.drawing.png import to_png
from lwfcore.drawing.svg import to_svg
from lwfcore.drawing.tikz import to_tikz
from lwfcore.errors import SettingError
from lwfcore.graph import Graph
from lwfcore.io.graphs import to_dot, to_edge_list, to_graphml, to_json, to_matrix_csv, to_tetrad
from lwfcore.phrases import listing, shorten


@dataclass(frozen=True)
class Export:
    """A file format. `write` takes a `Picture` if `needs_picture`, and otherwise a `Graph`."""

    label: str
    suffix: str
    """How a file's name ends, with the dot."""
    mime: str
    needs_picture: bool
    write: Callable[[Any], str | bytes]


EXPORTS = {
    "svg": Export("SVG picture", ".svg", "image/svg+xml", True, to_svg),
    "png": Export("PNG picture", ".png", "image/png", True, to_png),
    "html": Export("Interactive HTML", ".html", "text/html", True, to_pyvis_html),
    "edges": Export("Edge list", ".edges.txt", "text/plain", False, to_edge_list),
    "matrix": Export("Adjacency matrix for R", ".csv", "text/csv", False, to_matrix_csv),
    "json": Export("JSON", ".json", "application/json", False, to_json),
    "graphml": Export("GraphML", ".graphml", "application/graphml+xml", False, to_graphml),
    "dot": Export("Graphviz DOT", ".dot", "text/vnd.graphviz", False, to_dot),
    "tikz": Export("TikZ for LaTeX", ".tex", "application/x-tex", True, to_tikz),
    "tetrad": Export("Tetrad text", ".tetrad.txt", "text/plain", False, to_tetrad),
}


def export(key: str, graph: Graph, picture: Picture | None = None) -> bytes:
    """A file's content in the format `EXPORTS[key]`. Without a picture, one is laid out where the format needs it.

    >>> export("svg", Graph(arrows=[("a", "b")]))[:4]
    b'<svg'
    """
    if key not in EXPORTS:
        raise SettingError(f"There is no format named {shorten(key)}; the formats are {listing(EXPORTS, most=20)}.")
    chosen = EXPORTS[key]
    content = chosen.write((picture or draw(graph, layout(graph))) if chosen.needs_picture else graph)
    return content if isinstance(content, bytes) else content.encode(errors="backslashreplace")
