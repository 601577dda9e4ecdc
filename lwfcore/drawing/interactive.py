"""A picture as one HTML file that works offline, in which nodes can be dragged. pyvis writes it."""

import json
import re
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from lwfcore.drawing.geometry import SMALL_FONT, Outline, outlines_of, routes_of
from lwfcore.drawing.marks import Mark
from lwfcore.drawing.picture import Edge, Picture
from lwfcore.drawing.scene import HOLLOW_WIDTH, INK, NODE_FILL, PAPER, legend_of, node_style
from lwfcore.drawing.sizes import FONT_SIZE, RADIUS, label_of
from lwfcore.drawing.svg import key_svg

if TYPE_CHECKING:
    from pyvis.network import Network

_OPTIONS = {
    "physics": {"enabled": False},
    "layout": {"improvedLayout": False},
    "nodes": {"font": {"size": FONT_SIZE, "color": INK}, "margin": {"top": 11, "bottom": 11, "left": 8, "right": 8}},
    "edges": {"font": {"size": SMALL_FONT + 1, "strokeWidth": 6}, "arrowStrikethrough": False},
}

# pyvis's own page fetches Bootstrap and can turn tooltips into HTML, so it fills this one instead.
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<title>Graph</title>
<link rel="icon" href="data:,">
<style>{% include 'lib/vis-9.1.2/vis-network.css' %}</style>
<style>
body { margin: 0; height: 100vh; display: flex; flex-direction: column; background: {{ bgcolor }}; }
#graph { flex: 1; min-height: 0; overflow: hidden; }
#legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 2px 12px; padding: 8px; }
</style>
<script>{% include 'lib/vis-9.1.2/vis-network.min.js' %}</script>
</head>
<body>
<div id="graph"></div>
<div id="legend">{{ legend }}</div>
<script>
var nodes = new vis.DataSet({{ nodes|tojson }});
var edges = new vis.DataSet({{ edges|tojson }});
var network = new vis.Network(document.getElementById("graph"), {nodes: nodes, edges: edges}, {{ options }});
network.once("afterDrawing", function () { network.fit({maxZoomLevel: 2}); });
</script>
</body>
</html>
"""


def to_pyvis_html(picture: Picture) -> str:
    """A page that holds its own scripts, and that forbids itself every request.

    >>> to_pyvis_html(Picture((), ()))[:15]
    '<!DOCTYPE html>'
    """
    network, legend = network_of(picture), "".join(map(key_svg, legend_of(picture, 0, 0)))
    network.template = network.templateEnv.from_string(_PAGE, {"legend": legend})
    return without_source_map(network.generate_html(notebook=True))  # "notebook" is how pyvis takes another template


def network_of(picture: Picture, *, routed: bool = True) -> "Network":
    """A picture's nodes, by number, and its edges, both in its own order. If `routed`, edges curve round nodes."""
    from pyvis.network import Network

    outlines = outlines_of(picture)
    ids = {name: index for index, name in enumerate(outlines)}
    bends = {route.edge: route.bend for route in routes_of(picture, outlines)} if routed else {}
    network = Network(directed=True, cdn_resources="in_line", bgcolor=PAPER)
    network.set_options(json.dumps(_OPTIONS))
    for name, outline in outlines.items():
        network.add_node(ids[name], **_node(outline))
    for edge in picture.edges:
        network.add_edge(ids[edge.u], ids[edge.v], **edge_options(edge, bends.get(edge, 0)))
    return network


def without_source_map(code: str) -> str:
    """The code without its pointer to a file that pyvis doesn't ship."""
    return re.sub(r"^//# sourceMappingURL=\S+?\.map", "", code, flags=re.MULTILINE)


def _node(outline: Outline) -> dict[str, Any]:
    mark, width = node_style(outline.node.mark)
    colours = {"background": NODE_FILL, "border": mark.light}
    return {
        "label": outline.label or " ",
        "title": label_of(outline.node.name, 500),
        "shape": "box",
        "x": outline.centre.real,
        "y": outline.centre.imag,
        "color": colours | {"highlight": colours},
        "borderWidth": width,
        "widthConstraint": {"minimum": 2 * RADIUS - 16},
        "shapeProperties": {"borderRadius": outline.corner, "borderDashes": list(mark.dash) or False},
    }


def edge_options(edge: Edge, bend: float = 0) -> dict[str, Any]:
    """How vis-network is to draw an edge."""
    mark = edge.look
    curve = {"type": "curvedCCW" if bend > 0 else "curvedCW", "roundness": abs(bend)}
    return {
        "arrows": {"to": {"enabled": edge.directed, "scaleFactor": 0.6} | _hollow(mark)},
        "color": {"color": mark.light, "highlight": mark.light},
        "width": mark.width,
        # vis-network rounds the ends of dashes, which would close the gaps of a wide edge.
        "dashes": [size + mark.width * (place % 2) for place, size in enumerate(mark.dash)] or False,
        "label": f"{mark.badge} {label_of(edge.label)}".strip(),
        "font": {"color": mark.light if mark.badge else INK},
        "smooth": curve | {"enabled": bool(bend)},
    }


def _hollow(mark: Mark) -> dict[str, Any]:
    """The options for a hollow arrowhead. vis-network fills all of its own, so this one is an image."""
    if not mark.hollow:
        return {}
    image = (
        '<svg xmlns="http://www.w3.org/2000/svg" width="64" height="72" viewBox="0 0 16 18">'
        f'<path d="M8 2L15 17H1Z" fill="{PAPER}" stroke="{mark.light}" stroke-width="{HOLLOW_WIDTH}"/></svg>'
    )
    size = {"imageWidth": 12 + mark.width, "imageHeight": 14 + mark.width}
    return {"type": "image", "src": f"data:image/svg+xml,{quote(image)}", **size}
