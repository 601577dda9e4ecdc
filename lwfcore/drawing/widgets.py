"""The browser's widgets (assets/js): their code, the data that they draw, and the player as one HTML file."""

import html
import json
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from string import Template
from typing import Any

from lwfcore.drawing.marks import MARKS
from lwfcore.drawing.modules import linked
from lwfcore.drawing.picture import Edge, Node, Picture, Positions, draw
from lwfcore.drawing.slides import Panel, Slide
from lwfcore.graph import Graph, pattern
from lwfcore.phrases import distinct_names, shorten
from lwfcore.player import Film
from lwfcore.resources import read_asset

_LONGEST_LABEL = 54
"""Three of the canvas's lines. A longer name that starts like another keeps the part that differs."""
_PLAYER = ("table", "summary", "closeup", "track", "scrubber", "quiz", "place", "player")
_SCRIPTS = {
    "choices": ("dom", "choices"),
    "minimap": ("dom", "minimap"),
    "board": ("dom", "geometry", "canvas", "cursor", "board"),
    "editor": ("dom", "geometry", "canvas", "cursor", "editor"),
    "explorer": ("dom", "geometry", "canvas", "search", "around", "explorer"),
    "ordering": ("dom", "search", "overview", "ordering"),
    "player": ("dom", "geometry", "canvas", *_PLAYER),
    "share": ("dom", "share"),
    "blocks": ("dom",),
    "keeper": ("dom",),
    "stage": ("dom", "geometry", "canvas"),
    "charts": ("dom",),
    "course": ("dom", "geometry", "canvas", "cursor"),
    "site": ("dom", "geometry", "canvas", "cursor"),
}
_MODULES = {
    "blocks": ("analyst/blocks",),
    "keeper": ("analyst/keeper",),
    "player": ("stage/film", "player/menu"),
    "stage": ("stage/slides",),
    "charts": ("stage/charts",),
    "course": ("course/dashboard",),
    "site": ("course/site",),
}
"""The ES modules that each program has on top of its plain scripts."""


@cache
def script(widget: str) -> str:
    """A widget's JavaScript, which defines `mount(root, data, send)`. There is no build step: the files are joined."""
    marks = json.dumps({key: vars(mark) for key, mark in MARKS.items()})
    parts = [f"const MARKS = {marks};", *(read_asset(f"js/{name}.js") for name in _SCRIPTS[widget])]
    if widget in _MODULES:
        parts.append(linked(*_MODULES[widget]))
    return "\n".join(parts)


@cache
def style(widget: str) -> str:
    """The CSS that all widgets share, and a widget's own if it has any."""
    shared = read_asset("css/widgets.css")
    if widget in ("player", "stage"):
        shared += read_asset("css/screen.css")
    try:
        return shared + read_asset(f"css/{widget}.css")
    except FileNotFoundError:
        return shared


def picture_data(picture: Picture) -> dict[str, Any]:
    """A picture as the canvas reads it. Edges refer to nodes by number, and a fitted one says how it looks."""
    number = {node.name: index for index, node in enumerate(picture.nodes)}
    short = distinct_names(number, _LONGEST_LABEL)

    def plain(node: Node) -> dict[str, Any]:
        fields = {"name": node.name, "x": node.x, "y": node.y, "mark": node.mark}
        label = node.shown(short[node.name])
        return fields if label == shorten(node.name, _LONGEST_LABEL) else fields | {"label": label}

    return {
        "nodes": list(map(plain, picture.nodes)),
        "edges": [(number[e.u], number[e.v], int(e.directed), e.mark, e.label, *_fitted(e)) for e in picture.edges],
        "marks": sorted(picture.edge_marks),
        "remarks": picture.remarks,
        **({"blocks": [[number[name] for name in block] for block in picture.blocks]} if picture.blocks else {}),
    }


def panel_data(panel: Panel) -> dict[str, Any]:
    """A panel as a board or the stage reads it."""
    return vars(panel) | {"picture": picture_data(panel.picture)}


def slide_data(slide: Slide) -> dict[str, Any]:
    """A slide as the stage reads it."""
    panels, table = list(map(panel_data, slide.panels)), slide.table and vars(slide.table)
    return {"title": slide.title, "words": slide.words, "panels": panels, "table": table}


def _fitted(edge: Edge) -> tuple[object, ...]:
    return (edge.sign, edge.look.width, int(edge.assumed)) if edge.sign or edge.assumed else ()


def player_data(
    films: Sequence[Film], titles: Sequence[str], positions: Positions, truth: Graph | None = None
) -> dict[str, Any]:
    """One film, or two to play in lockstep, as the player reads them. The user's place is kept under `place`."""
    told = [(film.order, [(frame.sentence, frame.question) for frame in film.frames]) for film in films]
    whole = any(section.key == "pattern" for section in films[0].sections)
    goal = truth and (pattern(truth) if whole else truth.skeleton())
    return {
        "place": sha256(ascii(told).encode()).hexdigest()[:16],
        "films": [film.to_dict() | {"title": title} for film, title in zip(films, titles, strict=True)],
        "nodes": picture_data(draw(Graph(films[0].nodes), positions))["nodes"],
        "truth": None if truth is None else picture_data(draw(truth, positions)),
        "truePattern": None if goal is None else picture_data(draw(goal, positions))["edges"],
    }


def player_html(data: dict[str, Any], title: str) -> str:
    """A page that holds the player and its film, and needs no server and no network."""
    fields = {
        "TITLE": html.escape(title),
        "STYLE": style("player"),
        "SCRIPT": script("player"),
        "DATA": json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
    }
    return Template(read_asset("player.html")).substitute(fields)
