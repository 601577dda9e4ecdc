"""A slide as SVG, on a light page of 16 by 9. Places and sizes are complex numbers, as in `geometry`."""

from collections.abc import Iterator, Sequence
from html import escape
from math import ceil

from lwfcore.drawing.picture import Picture
from lwfcore.drawing.scene import INK, PAPER, legend_of, scene_of
from lwfcore.drawing.sizes import label_of, text_width, wrapped
from lwfcore.drawing.slides import STRIP_KEYS, HeatMap, Panel, Slide, Table
from lwfcore.drawing.svg import FONTS, key_shapes, scene_shapes

PAGE = 1280 + 720j
MOST_STRIPS = 16
_LEAST_FONT = 17
_MARGIN, _LINE_HEIGHT, _LEGEND_ZOOM = 36, 1.3, 1.45
_BOLDER = 1.2
"""How much wider bold text is."""
_QUIET, _RULE = "#566170", "#d5dae1"
_CELLS = {"none": PAPER, "line": "#9aa5b1", "forward": "#005a8c", "backward": "#e69f00"}


def slide_svg(slide: Slide) -> str:
    """The title and the sentence on top, the pictures under them, and any table to their right."""
    width = PAGE.real - 2 * _MARGIN
    title, top = _passage(slide.title, _MARGIN + 22j, width, 64, 30, is_bold=True)
    words, top = _passage(slide.words, complex(_MARGIN, top + 4), width, 112, 26)
    is_step = len(slide.panels) == 1 and not slide.panels[0].title  # whose nodes must stand still from page to page
    top = max(top, 170) if is_step else top
    corner, height = complex(_MARGIN, top + 12), PAGE.imag - top - 30
    beside = 0.55 * width if is_step else 0.36 * width if slide.table else 0
    body = complex(width - beside, height)
    shapes = [title, words, *(_heat_map(slide.heat_map, corner, body) if slide.heat_map else ())]
    shapes += _panels(slide.panels, corner, body) if slide.panels else ()
    shapes += _table(slide.table, corner + body.real + 20, complex(beside - 20, height), is_step) if slide.table else ()
    size = f'width="{PAGE.real:.0f}" height="{PAGE.imag:.0f}" viewBox="0 0 {PAGE.real:.0f} {PAGE.imag:.0f}"'
    label = escape(label_of(slide.title, 200))
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="{FONTS}" role="img" aria-label="{label}">'
    return "\n".join([opening, _rectangle(0j, PAGE, PAPER), *shapes, "</svg>\n"])


def _panels(panels: Sequence[Panel], corner: complex, size: complex) -> Iterator[str]:
    """A grid in which every picture has the same scale and origin, above one legend."""
    pictures = [panel.picture for panel in panels]
    nodes = tuple(node for each in pictures for node in each.nodes if node.mark != "test")  # as on the pages' legends
    merged = Picture(nodes, tuple(edge for each in pictures for edge in each.edges))
    keys = legend_of(merged, 0j, (PAGE.real - 2 * _MARGIN) / _LEGEND_ZOOM)
    legend_height = _LEGEND_ZOOM * (26 + max((key.left.imag for key in keys), default=0))
    yield _placed(map(key_shapes, keys), corner + (size.imag - legend_height + 22) * 1j, _LEGEND_ZOOM)

    scenes = [scene_of(picture, has_legend=False) for picture in pictures]
    ends = [end for scene in scenes for end in (scene.corner, scene.corner + scene.size)]
    near, far = (complex(pick(end.real for end in ends), pick(end.imag for end in ends)) for pick in (min, max))

    def cell_of(columns: int) -> complex:
        return complex(size.real / columns, (size.imag - legend_height) / ceil(len(panels) / columns))

    def zoom_of(columns: int) -> float:
        return min(cell_of(columns).real / (far - near).real, (cell_of(columns).imag - 30) / (far - near).imag, 2.2)

    columns = {3: 3, 4: 2}.get(len(panels)) or max(range(len(panels), 0, -1), key=zoom_of)
    cell, zoom = cell_of(columns), zoom_of(columns)
    for place, (panel, scene) in enumerate(zip(panels, scenes, strict=True)):
        start = corner + complex(place % columns * cell.real, place // columns * cell.imag)
        caption = ": ".join(filter(None, (panel.title, panel.note)))
        middle = start + cell / 2 + 14j
        yield _label(caption, middle - 0.5j * zoom * (far - near).imag - 4j, cell.real - 16, 21, "middle", is_bold=True)
        yield _placed(scene_shapes(scene), middle - zoom * (near + far) / 2, zoom)


def _table(table: Table, corner: complex, size: complex, is_step: bool) -> Iterator[str]:
    """Where a step's rows would be too small to read, its own row stands upright in their place."""
    rows = [table.columns, *table.rows] if table.columns else list(table.rows)
    if not table.columns:
        yield _passage("\n".join(row[0] for row in rows), corner, size.real, size.imag, 26)[0]
        return
    needed = [max(_ems(row[column], row is rows[0]) for row in rows) + 0.6 for column in range(len(table.columns))]
    font = min(26, size.real / sum(needed), size.imag / (1.8 * len(rows)))
    if font < _LEAST_FONT and is_step:
        present = [f"{title}: {cell}" for title, cell in zip(rows[0], rows[-1], strict=True) if cell]
        yield _passage("\n".join(present).replace("?: ", "? "), corner + 40j, size.real, size.imag - 100, 26)[0]
        return
    for number, row in enumerate(rows):
        start = corner + 1.8j * font * (number + 1)
        yield _rectangle(start, size.real + 1j, _RULE)
        for column, cell in enumerate(row):
            left = size.real * sum(needed[:column]) / sum(needed)
            yield _label(cell, start + left - 0.55j * font, size.real, font, is_bold=not number)


def _heat_map(heat_map: HeatMap, corner: complex, size: complex) -> Iterator[str]:
    strips = heat_map.strips[:MOST_STRIPS]
    labels, cells, row = 0.2 * size.real, 0.62 * size.real, min(44, (size.imag - 70) / len(strips))
    rows = [heat_map.columns, *((strip.label, "", strip.note) for strip in strips)]
    for number, (label, middle, note) in enumerate(rows):
        line = corner + (20 + number * row) * 1j
        yield _label(label, line, labels - 8, 19, is_bold=not number)
        yield _label(middle, line + labels + cells / 2, cells, 19, "middle", is_bold=True)
        yield _label(note, line + size.real, size.real - labels - cells - 8, 19, "end", is_bold=not number)
    for number, strip in enumerate(strips, 1):
        start = corner + labels + (23 + (number - 0.7) * row) * 1j
        for kind, length in strip.runs:
            width = cells * length / len(strip.edges)
            yield _rectangle(start, complex(width, 0.8 * row), _CELLS[kind], _RULE)
            start += width
    for place, (kind, words) in enumerate(STRIP_KEYS.items()):
        start = corner + labels + place * cells / 4 + (size.imag - 22) * 1j
        yield _rectangle(start, 26 + 16j, _CELLS[kind], _QUIET) + _label(words, start + 32 + 14j, cells / 4, 18)


def _passage(
    text: str, corner: complex, width: float, height: float, font: float, *, is_bold: bool = False
) -> tuple[str, float]:
    """Paragraphs in the largest font up to `font` at which they fit, and the height at which they end."""
    while True:
        paragraphs = [wrapped(each, width / (_BOLDER if is_bold else 1), font) for each in text.split("\n") if each]
        line_count = sum(map(len, paragraphs)) + 0.5 * (len(paragraphs) - 1)
        if line_count * _LINE_HEIGHT * font <= height or font <= 6:
            break
        font -= 1
    lines, top = [], corner.imag
    for number, paragraph in enumerate(paragraphs):
        top += 0.5 * _LINE_HEIGHT * font if number else 0
        for line in paragraph:
            lines.append(_label(line, complex(corner.real, top + font), width, font, is_bold=is_bold))
            top += _LINE_HEIGHT * font
    return "\n".join(lines), top


def _label(text: str, at: complex, width: float, font: float, anchor: str = "start", *, is_bold: bool = False) -> str:
    """One line, in a smaller font if it would be too wide."""
    text = label_of(text, 400)
    font = min(font, width / max(_ems(text, is_bold), 1))
    weight = ' font-weight="bold"' if is_bold else ""
    place = f'x="{at.real:.1f}" y="{at.imag:.1f}" font-size="{font:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{INK}"{weight}>{escape(text)}</text>' if text else ""


def _ems(text: str, is_bold: bool) -> float:
    return text_width(text, _BOLDER if is_bold else 1)


def _rectangle(corner: complex, size: complex, fill: str, border: str = "none") -> str:
    box = f'x="{corner.real:.1f}" y="{corner.imag:.1f}" width="{size.real:.1f}" height="{size.imag:.1f}"'
    return f'<rect {box} fill="{fill}" stroke="{border}"/>'


def _placed(shapes: Iterator[str], origin: complex, zoom: float) -> str:
    return f'<g transform="translate({origin.real:.1f} {origin.imag:.1f}) scale({zoom:.3f})">{"".join(shapes)}</g>'
