"""Every way to save a graph, in one table for the pages and the command."""

import json
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from lwfcore.errors import GraphError, SettingError
from lwfcore.graph import Graph
from lwfcore.learning import Result
from lwfcore.phrases import listing, shorten

if TYPE_CHECKING:
    from lwfcore.drawing.picture import Picture


@dataclass(frozen=True)
class Export:
    """A file format."""

    label: str
    suffix: str
    """How a file's name ends, with the dot."""
    mime: str
    writer: str
    """A function of lwfcore, imported when it is used. One in `drawing` takes a `Picture`, and any other a `Graph`."""
    convention: str | None = None
    """For a matrix, its key in `io.graphs.CONVENTIONS`."""


EXPORTS = {
    "svg": Export("SVG picture", ".svg", "image/svg+xml", "drawing.svg:to_svg"),
    "png": Export("PNG picture", ".png", "image/png", "drawing.png:to_png"),
    "html": Export("Interactive HTML", ".html", "text/html", "drawing.interactive:to_pyvis_html"),
    "edges": Export("Edge list", ".edges.txt", "text/plain", "io.graphs:to_edge_list"),
    "matrix": Export("Matrix for lcd", ".csv", "text/csv", "io.graphs:to_matrix_csv", "lcd"),
    "pcalg": Export("Matrix for pcalg", ".pcalg.csv", "text/csv", "io.graphs:to_pcalg_csv", "pcalg"),
    "json": Export("JSON", ".json", "application/json", "io.graphs:to_json"),
    "graphml": Export("GraphML", ".graphml", "application/graphml+xml", "io.graphs:to_graphml"),
    "dot": Export("Graphviz DOT", ".dot", "text/vnd.graphviz", "io.graphs:to_dot"),
    "tikz": Export("TikZ for LaTeX", ".tex", "application/x-tex", "drawing.tikz:to_tikz"),
    "tetrad": Export("Tetrad text", ".tetrad.txt", "text/plain", "io.graphs:to_tetrad"),
}


REPORT = "report"
"""It needs a result that had data, and so is not among the formats of a graph."""


def export(
    key: str,
    graph: Graph | Result,
    picture: "Picture | None" = None,
    *,
    chain_graph: bool = False,
    outcome: str | None = None,
) -> bytes:
    """A graph or a result as the content of a file.

    A result gives its pattern, or under knowledge its nearest chain graph. Block search always gives its chain graph,
    and in a picture, only the directions that hold have heads. A result's JSON is its `to_dict()`.

    Args:
        key: The format. Pictures are 'svg', 'png', 'html' and 'tikz'. Graph files are 'edges', 'matrix', 'pcalg',
            'json', 'graphml', 'dot' and 'tetrad'. 'report' gives a result's report as HTML.
        graph: A graph, or what `learn` returns.
        picture: For a picture format, the drawing to write. By default, one is laid out.
        chain_graph: Whether a result gives its nearest chain graph, even without knowledge.
        outcome: For a report, a variable that gets a section of its own.

    Returns:
        The file's bytes.

    Raises:
        GraphError: If `graph` is neither a graph nor a result.
        SettingError: If the format is unknown, or a report is asked of anything but a result that had data. Also if the
            outcome is no variable in use, or is given for another format.

    >>> export("svg", Graph(arrows=[("a", "b")]))[:4]
    b'<svg'
    """
    if not isinstance(key, str) or key not in (*EXPORTS, REPORT):
        formats = listing([*EXPORTS, REPORT], 20)
        raise SettingError(f"There is no format named {shorten(str(key))}; the formats are {formats}.")
    if key == REPORT:
        if not isinstance(graph, Result) or not graph.n:
            raise SettingError("A report needs what learn returns for a table or a matrix, and not a graph alone.")
        text: str = resolve_name("lwfcore.report.document:report")(graph, outcome=outcome)
        return text.encode(errors="backslashreplace")
    if outcome is not None:
        raise SettingError(f"Only a report has an outcome, and not the format {key}.")
    source, writer = graph, EXPORTS[key].writer
    if isinstance(graph, Result):
        if key == "json":
            return (json.dumps(graph.to_dict(chain_graph=chain_graph), ensure_ascii=False) + "\n").encode()
        chain_graph = chain_graph or graph.gives_chain_graph
        graph = graph.nearest.graph if chain_graph else graph.pattern
    if not isinstance(graph, Graph):
        raise GraphError(f"Only a graph or a result can be exported, not a {type(graph).__name__}.")
    if (drawn := writer.startswith("drawing")) and picture is None:
        from lwfcore.drawing.blocks import layout_in_blocks
        from lwfcore.drawing.layout import layout
        from lwfcore.drawing.picture import draw
        from lwfcore.drawing.results import usual_picture

        if isinstance(source, Result):
            picture = usual_picture(source, layout_in_blocks(graph, source.settings.knowledge.blocks), chain_graph)
        else:
            picture = draw(graph, layout(graph))
    content = resolve_name(f"lwfcore.{writer}")(picture if drawn else graph)
    return content if isinstance(content, bytes) else content.encode(errors="backslashreplace")
