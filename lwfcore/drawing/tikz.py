"""A picture as TikZ, with named nodes and a style for each mark, so that it is easy to edit."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lwfcore.drawing.geometry import SMALL_FONT, Route, Tag
from lwfcore.drawing.marks import MARKS
from lwfcore.drawing.picture import Picture
from lwfcore.drawing.scene import HOLLOW_WIDTH, SAMPLE_WIDTH, Key, Scene, scene_of
from lwfcore.drawing.sizes import FONT_SIZE, RADIUS, half_width
from lwfcore.latex import latex_group, latex_text

_POINTS_PER_UNIT = 10 / FONT_SIZE
_WIDEST, _TALLEST = 340.0, 520.0
"""In points: the text of LaTeX's article class."""
_MOST_SPREAD = 6.0
_FIT_LABEL = (
    r"room/.store in=\lwfroom, room=\maxdimen, fitted/.style={execute at begin node={\setbox0\hbox\bgroup}, "
    r"execute at end node={\egroup\ifdim\wd0>\lwfroom\resizebox{\lwfroom}{!}{\box0}\else\box0\fi}}"
)
_FIT_PAGE = (
    r"\ifdim\wd0>\linewidth\setbox0\hbox{\resizebox{\linewidth}{!}{\box0}}\fi",
    r"\ifdim\ht0>.95\textheight\setbox0\hbox{\resizebox{!}{.95\textheight}{\box0}}\fi",
    r"\noindent\box0",
)
Place = Callable[[complex], str]
"""Turns a scene's point into TeX's points, with y upwards."""


def to_tikz(picture: Picture) -> str:
    r"""A `tikzpicture` that needs only the tikz package, and is shrunk if it would not fit on the page.

    A label is shrunk too, if the document's font makes it wider than the room that the picture left for it.

    >>> from lwfcore.drawing.picture import Edge, Node
    >>> to_tikz(Picture((Node("a", 0, 0), Node("b", 0, 100)), (Edge("a", "b", True),))).splitlines()[-6]
    '  \\draw[plain, ->] (n1) -- (n2);'
    """
    scene = scene_of(_spread(picture))
    unit = min(_POINTS_PER_UNIT, _WIDEST / scene.size.real, _TALLEST / scene.size.imag)
    ids = {name: f"n{number}" for number, name in enumerate(scene.outlines, 1)}

    def at(point: complex) -> str:
        offset = (point - scene.corner) * unit
        return f"({offset.real:.1f}, {-offset.imag:.1f})"

    commands = [
        *(_block(number, *corners, at) for number, corners in enumerate(scene.boxes, 1)),
        *_nodes(scene, ids, at),
        *(command for route in scene.routes for command in _edge(route, ids, at, unit)),
    ]
    commands += [_tag(tag, at) for tag in scene.tags]
    commands += [command for key in scene.legend for command in _key(key, at, unit)]
    styles = _styles({*(node.mark for node in picture.nodes), *picture.edge_marks}, unit)
    lines = [r"\setbox0\hbox\bgroup\begin{tikzpicture}[", *(f"    {style}," for style in styles), "  ]"]
    lines += [*(f"  {command};" for command in commands), r"\end{tikzpicture}\egroup", *_FIT_PAGE]
    return latex_group(r"Needs \usepackage{tikz}.", lines)


def _spread(picture: Picture) -> Picture:
    """The picture, stretched sideways if nodes overlap, as they do where long names took the places of short ones."""
    x, y, half = (
        np.array([(node.x, node.y, half_width(node.shown(node.name))) for node in picture.nodes]).reshape(-1, 3).T
    )
    stretch = 1.0
    for one in np.flatnonzero(np.isfinite(x + y) & (half > RADIUS)):
        apart, needed = np.abs(x - x[one]), half + half[one]
        over = (np.abs(y - y[one]) < 2 * RADIUS) & (apart < needed) & (apart * _MOST_SPREAD > needed)
        stretch = ((needed[over] + 2 * RADIUS) / apart[over]).max(initial=stretch)
    return replace(picture, nodes=tuple(replace(node, x=node.x * float(stretch)) for node in picture.nodes))


def _styles(used: set[str], unit: float) -> list[str]:
    """Text shrinks with its node, by `scale`; so a node's own sizes are given at full size."""
    shrink, full = max(unit / _POINTS_PER_UNIT, 0.005), _POINTS_PER_UNIT
    small = f"scale={shrink * SMALL_FONT / FONT_SIZE:.4f}, text=black, fitted"
    styles = [
        "x=1pt, y=1pt, >=stealth",
        _FIT_LABEL,
        f"vertex/.style={{fitted, draw, fill=black!4, text=black, scale={shrink:.4f}, inner sep=2pt, "
        f"minimum size={2 * RADIUS * full:.2f}pt, rounded corners={(RADIUS - 1) * unit:.2f}pt, "
        f"text height=7pt, text depth=2pt, {_room(1.7 * RADIUS)}}}",
        f"note/.style={{fill=white, inner sep=1pt, {small}}}",
        f"badge/.style={{circle, draw, fill=white, inner sep=0pt, minimum size=14pt, room=10pt, {small}}}",
    ]
    for name, mark in MARKS.items():
        if name in used:
            turns = (f"{'off' if place % 2 else 'on'} {size * unit:.2f}pt" for place, size in enumerate(mark.dash))
            dash = f", dash pattern={' '.join(turns)}" if mark.dash else ""
            look = f"draw={_colour(mark.light)}, line width={0.8 * mark.width * unit:.2f}pt{dash}"
            styles.append(f"{_style(name)}/.style={{{look}}}")
    return styles


def _block(number: int, corner: complex, far: complex, at: Place) -> str:
    return rf"\draw[black!45] {at(corner)} node[note, below right] {{{number}}} rectangle {at(far)}"


def _nodes(scene: Scene, ids: dict[str, str], at: Place) -> list[str]:
    commands = []
    for name, outline in scene.outlines.items():
        options = ["vertex", _style(outline.node.mark)]
        if outline.half_width > RADIUS:
            options.append(f"minimum width={1.8 * outline.half_width * _POINTS_PER_UNIT:.1f}pt")
            options.append(_room(2 * outline.half_width - 12))
        if outline.corner < RADIUS:
            options.append("sharp corners")
        elif outline.half_width == RADIUS:
            options.append("circle, inner sep=0pt")
        place = f"({ids[name]}) at {at(outline.centre)}"
        commands.append(rf"\node[{', '.join(options)}] {place} {{{latex_text(outline.label)}}}")
    return commands


def _edge(route: Route, ids: dict[str, str], at: Place, unit: float) -> list[str]:
    edge, course, hollow = route.edge, "--", route.edge.look.hollow and route.head
    curve = route.shaft if hollow else route.whole
    if route.bend:
        first, second = (at((end + 2 * curve.control) / 3) for end in (curve.start, curve.end))
        course = f".. controls {first} and {second} .."
    style = _style(edge.mark)
    if edge.sign:
        marked = "" if edge.mark == "plain" else f", {style}"
        style = f"{_style(edge.sign)}{marked}, line width={0.8 * edge.look.width * unit:.2f}pt"
    if hollow:
        return [rf"\draw[{style}] ({ids[edge.u]}) {course} {at(curve.end)}", _hollow(route.head, style, at, unit)]
    return [rf"\draw[{style}{', ->' if edge.directed else ''}] ({ids[edge.u]}) {course} ({ids[edge.v]})"]


def _hollow(corners: tuple[complex, ...], style: str, at: Place, unit: float) -> str:
    """An open arrowhead, as a triangle: TikZ's own would need a library."""
    paint = f"solid, fill=white, line join=round, line width={0.8 * HOLLOW_WIDTH * unit:.2f}pt"
    return rf"\draw[{style}, {paint}] {' -- '.join(map(at, corners))} -- cycle"


def _tag(tag: Tag, at: Place) -> str:
    room = _room(2 * tag.half_width - 3, SMALL_FONT)
    style = f"badge, draw={_colour(tag.mark.light)}" if tag.is_badge else f"note, {room}"
    return rf"\node[{style}] at {at(tag.centre)} {{{latex_text(tag.text)}}}"


def _key(key: Key, at: Place, unit: float) -> list[str]:
    mark, middle = MARKS[key.mark], key.left + SAMPLE_WIDTH / 2
    if key.remark:
        commands = []
    elif key.on_node:
        corners = "" if key.mark == "given" else f", rounded corners={8 * unit:.2f}pt"
        box = f"{at(middle - 13 - 9j)} rectangle {at(middle + 13 + 9j)}"
        commands = [rf"\draw[{_style(key.mark)}{corners}] {box}"]
    else:
        commands = [rf"\draw[{_style(key.mark)}] {at(key.left)} -- {at(key.left + SAMPLE_WIDTH)}"]
        commands += [_tag(Tag(middle, 0, mark.badge, mark, True), at)] if mark.badge else []
        commands += [_hollow(key.head, _style(key.mark), at, unit)] if key.head else []
    room = _room((key.right - key.text_left).real, SMALL_FONT)
    return [*commands, rf"\node[note, anchor=west, {room}] at {at(key.text_left)} {{{latex_text(key.text)}}}"]


def _room(width: float, font: float = FONT_SIZE) -> str:
    """The widest that a label may be, before its node is scaled."""
    return f"room={width * _POINTS_PER_UNIT * FONT_SIZE / font:.1f}pt"


def _style(mark: str) -> str:
    """A mark's style. TikZ has keys of its own named `missing` and the like."""
    return mark if mark == "plain" else f"{mark} look"


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"
