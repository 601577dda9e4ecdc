"""A picture as PNG: its SVG, rendered by resvg, which needs no system library."""

from dataclasses import replace
from pathlib import Path

from lwfcore.drawing.picture import Picture
from lwfcore.drawing.scene import PAPER, scene_of
from lwfcore.drawing.svg import scene_svg
from lwfcore.errors import GraphError

MAX_SIDE = 4000
"""The most pixels across or down."""
MAX_EDGES = 10_000
_FONT = Path(__file__).parent / "fonts" / "DejaVuSans.ttf"


def to_png(picture: Picture) -> bytes:
    """The picture at three pixels a unit, or fewer if it is large.

    The packaged font covers Latin, Greek, Cyrillic, Arabic and Hebrew; other scripts use the system's fonts.

    >>> to_png(Picture((), ()))[1:4]
    b'PNG'
    """
    import resvg_py

    if len(picture.edges) > MAX_EDGES:
        raise GraphError(f"A PNG can show at most {MAX_EDGES:,} edges; save this graph as SVG instead.")
    scene = scene_of(picture)
    zoom = min(3, (MAX_SIDE - 2) / max(scene.size.real, scene.size.imag))
    size = complex(max(scene.size.real, 2 / zoom), max(scene.size.imag, 2 / zoom))  # never thinner than a pixel
    svg = scene_svg(replace(scene, size=size), fonts="'DejaVu Sans'")
    width = round(size.real * zoom)  # older releases of resvg-py zoom only by whole numbers
    return resvg_py.svg_to_bytes(svg, background=PAPER, width=width, font_files=[str(_FONT)])
