"""A picture as SVG, with no script, link or outside resource."""

from collections.abc import Iterator
from html import escape

from lwfcore.drawing.geometry import BADGE_RADIUS, SMALL_FONT, Outline, Route, Tag
from lwfcore.drawing.marks import MARKS, Mark
from lwfcore.drawing.picture import Picture
from lwfcore.drawing.scene import HOLLOW_WIDTH, INK, NODE_FILL, PAPER, SAMPLE_WIDTH, Key, Scene, node_style, scene_of
from lwfcore.drawing.sizes import FONT_SIZE, RADIUS, label_of
from lwfcore.phrases import count

FONTS = "Helvetica, Arial, 'DejaVu Sans', sans-serif"
_BOX_COLOUR = "#8a94a2"


def to_svg(picture: Picture) -> str:
    """The picture on a light background, with a legend of the marks that it uses.

    >>> from lwfcore.drawing.picture import Node
    >>> "a &lt; b</text>" in to_svg(Picture((Node("a < b", 0, 0),), ()))
    True
    """
    return scene_svg(scene_of(picture))


def scene_svg(scene: Scene) -> str:
    """A scene as an SVG document."""
    corner, size = scene.corner, scene.size
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{size.real:.0f}" height="{size.imag:.0f}" '
            f'viewBox="{_xy(corner)} {_xy(size)}" font-family="{FONTS}" role="img" '
            f'aria-label="A graph of {count(len(scene.outlines), "node")}">',
            _box(corner + size / 2, size / 2 + 1 + 1j, 0, f'fill="{PAPER}"'),
            *scene_shapes(scene),
            "</svg>\n",
        ]
    )


def scene_shapes(scene: Scene) -> Iterator[str]:
    """A scene's elements, from the bottom up."""
    yield from (_block(number, *corners) for number, corners in enumerate(scene.boxes, 1))
    yield from map(_edge, scene.routes)
    yield from map(_node, scene.outlines.values())
    yield from map(_tag, scene.tags)
    yield from map(key_shapes, scene.legend)


def key_svg(key: Key) -> str:
    """One entry of a legend, as an SVG element of its own."""
    size = key.right - key.left + 24j + 8
    box = f'width="{size.real:.0f}" height="{size.imag:.0f}" viewBox="{_xy(key.left - 12j)} {_xy(size)}"'
    return f'<svg {box} font-family="{FONTS}">{key_shapes(key)}</svg>'


def _block(number: int, corner: complex, far: complex) -> str:
    box = _box((corner + far) / 2, (far - corner) / 2, 4, f'fill="none" stroke="{_BOX_COLOUR}"')
    return f'<g class="block">{box}{_text(corner + 11 + 12j, str(number), SMALL_FONT, INK)}</g>'


def _edge(route: Route) -> str:
    mark, shaft = route.edge.look, route.shaft
    course = f"M{_xy(shaft.start)} " + (f"Q{_xy(shaft.control)} " if route.bend else "L") + _xy(shaft.end)
    return f'<g class="edge"><path d="{course}" fill="none" {_stroke(mark, mark.width)}/>{_head(route.head, mark)}</g>'


def _head(corners: tuple[complex, ...], mark: Mark) -> str:
    outline = f'fill="{PAPER}" stroke="{mark.light}" stroke-width="{HOLLOW_WIDTH}" stroke-linejoin="round"'
    paint = outline if mark.hollow else f'fill="{mark.light}"'
    return f'<polygon points="{" ".join(map(_xy, corners))}" {paint}/>' if corners else ""


def _node(outline: Outline) -> str:
    paint = f'fill="{NODE_FILL}" {_stroke(*node_style(outline.node.mark))}'
    box = _box(outline.centre, complex(outline.half_width, RADIUS), outline.corner, paint)
    title = f"<title>{escape(label_of(outline.node.name, 500))}</title>"
    return f'<g class="node">{title}{box}{_text(outline.centre, outline.label, FONT_SIZE, INK)}</g>'


def _tag(tag: Tag) -> str:
    half = complex(tag.half_width, BADGE_RADIUS)
    if tag.is_badge:
        box = _box(tag.centre, half, BADGE_RADIUS, f'fill="{PAPER}" stroke="{tag.mark.light}" stroke-width="1.5"')
    else:
        box = _box(tag.centre, half, 4, f'fill="{PAPER}" fill-opacity="0.9"')
    return box + _text(tag.centre, tag.text, SMALL_FONT, tag.mark.light if tag.is_badge else INK)


def key_shapes(key: Key) -> str:
    """One entry of a legend, in its place."""
    mark, middle = MARKS[key.mark], key.left + SAMPLE_WIDTH / 2
    if key.remark:
        sample = ""
    elif key.on_node:
        paint = f'fill="{NODE_FILL}" {_stroke(*node_style(key.mark))}'
        sample = _box(middle, 13 + 9j, 2 if key.mark == "given" else 9, paint)
    else:
        sample = f'<path d="M{_xy(key.left)} h{SAMPLE_WIDTH:g}" {_stroke(mark, mark.width)}/>{_head(key.head, mark)}'
        sample += _tag(Tag(middle, BADGE_RADIUS, mark.badge, mark, True)) if mark.badge else ""
    return f'<g class="key">{sample}{_text(key.text_left, key.text, SMALL_FONT, INK, "start")}</g>'


def _stroke(mark: Mark, width: float) -> str:
    dash = f' stroke-dasharray="{" ".join(map(str, mark.dash))}"' if mark.dash else ""
    return f'stroke="{mark.light}" stroke-width="{width:g}"{dash}'


def _box(centre: complex, half: complex, corner: float, paint: str) -> str:
    start = centre - half
    size = f'width="{2 * half.real:.1f}" height="{2 * half.imag:.1f}"'
    return f'<rect x="{start.real:.1f}" y="{start.imag:.1f}" {size} rx="{corner:g}" {paint}/>'


def _text(at: complex, text: str, size: float, colour: str, anchor: str = "middle") -> str:
    """Text centred on a height by its baseline, since editors disagree about `dominant-baseline`."""
    place = f'x="{at.real:.1f}" y="{at.imag + 0.33 * size:.1f}"'
    return f'<text {place} font-size="{size}" text-anchor="{anchor}" fill="{colour}">{escape(text)}</text>'


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"
