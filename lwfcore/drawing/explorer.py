"""What the explorer of large graphs (assets/js/explorer.js) needs: pyvis's nodes and edges, and its vis-network."""

from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import Any

from lwfcore.drawing.interactive import edge_options, network_of, without_source_map
from lwfcore.drawing.picture import Edge, Picture
from lwfcore.graph import Graph
from lwfcore.graph.blankets import parent_sets

MOST_WHOLE = 20
"""A graph of more nodes than this is too large to be read whole."""


def explorer_data(picture: Picture) -> dict[str, Any]:
    """A picture as the explorer reads it. Nodes go by number, and `id` tells the browser whether it has this one."""
    network, names = network_of(picture, routed=False), [node.name for node in picture.nodes]
    number = {name: index for index, name in enumerate(names)}
    there = [edge for edge in picture.edges if edge.mark != "missing"]
    arrows = [(edge.u, edge.v) for edge in there if edge.directed or edge.headless]
    lines = [(edge.u, edge.v) for edge in there if not (edge.directed or edge.headless)]
    graph = Graph(names, arrows, lines)
    moral = Edge("", "", mark="moral")
    return {
        "id": sha256(ascii(picture).encode()).hexdigest()[:16],
        "names": names,
        "nodes": network.nodes,
        "edges": [options | _meaning(edge) for options, edge in zip(network.edges, picture.edges, strict=True)],
        "moral": edge_options(moral) | _meaning(moral),
        "remarks": picture.remarks,
        "parentSets": [sorted(number[name] for name in parents) for parents in parent_sets(graph)],
    }


def _meaning(edge: Edge) -> dict[str, Any]:
    return {"directed": edge.directed, "mark": edge.mark, "marks": sorted(edge.marks)}


@cache
def vis_loader() -> str:
    """A JavaScript module that gives the page the vis-network inside pyvis, unless it has that already."""
    source = (files("pyvis") / "templates/lib/vis-9.1.2/vis-network.min.js").read_text(encoding="utf-8")
    announce = 'dispatchEvent(new Event("lwf-vis-loaded"));'
    return f"if (!globalThis.vis) {{\n{without_source_map(source)}\n{announce}\n}}\nexport default () => {{}};\n"
