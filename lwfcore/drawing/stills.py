"""Steps of a film as figures and slides, with their sentences."""

from dataclasses import replace
from html import escape
from itertools import combinations

from lwfcore.drawing.picture import Edge, Node, Picture, Positions
from lwfcore.drawing.scene import INK, scene_of
from lwfcore.drawing.sizes import label_of, wrapped
from lwfcore.drawing.slides import Panel, Slide, Table
from lwfcore.drawing.svg import scene_svg
from lwfcore.drawing.tikz import to_tikz
from lwfcore.graph import pair
from lwfcore.player import Film
from lwfcore.player.frames import Frame

_FONT, _LINE, _NARROWEST = 15, 20, 420
MOST_ROWS = 3


def step_picture(film: Film, number: int, positions: Positions, *, asking: bool = False) -> Picture:
    """A frame as the player draws it, of the nodes in `positions`. With `asking`, before its test is answered."""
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
    nodes = (Node(name, *positions[name], marks.get(name, "plain")) for name in film.nodes if name in positions)
    return Picture(tuple(nodes), tuple(edges[ends] for ends in sorted(edges) if positions.keys() >= set(ends)))


def step_rows(film: Film, number: int, *, asking: bool = False) -> Table | None:
    """A frame's row after the last few in its section that changed something, in the paper's columns if it can."""
    for section in film.sections:
        if number < len(section.frames):
            break
        number -= len(section.frames)
    frame, earlier = section.frames[number], section.frames[:number]
    if frame.paper_row:
        columns, rows = section.paper_columns, [each.paper_row for each in (*earlier, frame) if each.paper_row]
    else:
        columns, rows = section.columns, [*(each.row for each in earlier if each.tone), frame.row]
    if len(columns) < 2 or len(rows[-1]) != len(columns):
        return None
    if asking:
        rows[-1] = (*rows[-1][:-1], "")
    return Table(columns, tuple(row for row in rows[-MOST_ROWS:] if len(row) == len(columns)))


def changing_steps(film: Film) -> list[int]:
    """The first frame, each that changes an edge, and the last."""
    frames = film.frames
    return [number for number, frame in enumerate(frames) if frame.changes or number in (0, len(frames) - 1)]


def step_slide(film: Film, number: int, positions: Positions, title: str) -> Slide:
    """A frame as a slide."""
    panel = Panel(step_picture(film, number, positions))
    return Slide(title, _words(film.frames[number]), (panel,), step_rows(film, number))


def step_figure(film: Film, number: int, positions: Positions, form: str, *, asking: bool = False) -> str:
    """A frame as 'svg', with its sentence under it, or as 'tex', with its sentence in a comment."""
    frame, picture = film.frames[number], step_picture(film, number, positions, asking=asking)
    words = label_of(" ".join((frame.question.prompt if asking and frame.question else _words(frame)).split()), 2000)
    return _captioned(picture, words) if form == "svg" else f"% {words}\n{to_tikz(picture)}"


def _words(frame: Frame) -> str:
    return f"{frame.sentence} A wrong judgment. {frame.wrong}" if frame.wrong else frame.sentence


def _captioned(picture: Picture, words: str) -> str:
    scene = scene_of(picture)
    width = max(scene.size.real, _NARROWEST)
    lines = wrapped(words, width - 2 * _LINE, _FONT)
    corner = scene.corner - (width - scene.size.real) / 2
    roomy = replace(scene, corner=corner, size=complex(width, scene.size.imag + _LINE * (len(lines) + 0.5)))
    x, top = corner.real + width / 2, corner.imag + scene.size.imag + _FONT
    spans = (f'<tspan x="{x:.1f}" y="{top + _LINE * n:.1f}">{escape(line)}</tspan>' for n, line in enumerate(lines))
    caption = f'<text class="caption" font-size="{_FONT}" text-anchor="middle" fill="{INK}">{" ".join(spans)}</text>'
    return scene_svg(roomy).removesuffix("</svg>\n") + f"{caption}\n</svg>\n"
