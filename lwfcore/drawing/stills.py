"""One step of a film as a figure, with its sentence."""

from dataclasses import replace
from html import escape
from itertools import combinations

from lwfcore.drawing.picture import Edge, Node, Picture, Positions
from lwfcore.drawing.scene import INK, scene_of
from lwfcore.drawing.sizes import label_of, text_width
from lwfcore.drawing.svg import scene_svg
from lwfcore.drawing.tikz import to_tikz
from lwfcore.graph import pair
from lwfcore.player import Film

_FONT, _LINE, _NARROWEST = 15, 20, 420


def step_picture(film: Film, number: int, positions: Positions, *, asking: bool = False) -> Picture:
    """A frame as the player draws it. With `asking`, as it stands before the frame's question is answered."""
    frames = film.frames
    frame, start = frames[number], combinations(film.nodes, 2) if film.start is None else film.start
    edges = {pair(*edge[:2]): Edge(*edge) for edge in start}
    for change in (change for earlier in frames[: number + (not asking)] for change in earlier.changes):
        edges[pair(change.u, change.v)] = Edge(*change)
    edges = {ends: edge for ends, edge in edges.items() if edge.mark != "removed"}
    if frame.pair and (tested := edges.get(pair(*(frame.lit[0] if frame.lit else frame.pair)[:2]))):
        edges[pair(tested.u, tested.v)] = Edge(tested.u, tested.v, tested.directed, "test")
    if not asking:
        lit = (*(frame.changes if frame.pair or frame.row else ()), *frame.lit)
        edges |= {pair(edge.u, edge.v): Edge(*edge) for edge in lit}
    marked = {"given": frame.given, "moved": frame.moved, "test": frame.pair}
    marks = {name: mark for mark, names in marked.items() for name in names}
    nodes = (Node(name, *positions[name], marks.get(name, "plain")) for name in film.nodes)
    return Picture(tuple(nodes), tuple(edges[ends] for ends in sorted(edges)))


def step_figure(film: Film, number: int, positions: Positions, form: str, *, asking: bool = False) -> str:
    """A frame as 'svg', with its sentence under it, or as 'tex', with its sentence in a comment."""
    frame, picture = film.frames[number], step_picture(film, number, positions, asking=asking)
    words = f"{frame.sentence} A wrong judgment. {frame.wrong}" if frame.wrong else frame.sentence
    words = label_of(" ".join((frame.question.prompt if asking and frame.question else words).split()), 2000)
    return _captioned(picture, words) if form == "svg" else f"% {words}\n{to_tikz(picture)}"


def _captioned(picture: Picture, words: str) -> str:
    scene = scene_of(picture)
    width, lines = max(scene.size.real, _NARROWEST), [""]
    for word in words.split():
        if lines[-1] and text_width(f"{lines[-1]} {word}", _FONT) > width - 2 * _LINE:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    corner = scene.corner - (width - scene.size.real) / 2
    roomy = replace(scene, corner=corner, size=complex(width, scene.size.imag + _LINE * (len(lines) + 0.5)))
    x, top = corner.real + width / 2, corner.imag + scene.size.imag + _FONT
    spans = (f'<tspan x="{x:.1f}" y="{top + _LINE * n:.1f}">{escape(line)}</tspan>' for n, line in enumerate(lines))
    caption = f'<text class="caption" font-size="{_FONT}" text-anchor="middle" fill="{INK}">{" ".join(spans)}</text>'
    return scene_svg(roomy).removesuffix("</svg>\n") + f"{caption}\n</svg>\n"
