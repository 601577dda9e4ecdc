"""Pictures as PNG and PDF: their SVG, rendered by resvg, which needs no system library."""

import io
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from lwfcore.checkpoints import checkpoint
from lwfcore.drawing.picture import Picture
from lwfcore.drawing.scene import PAPER, scene_of
from lwfcore.drawing.svg import FONTS, scene_svg
from lwfcore.errors import GraphError

MAX_SIDE = 4000
"""The most pixels across or down."""
MAX_EDGES = 10_000
SLIDE_WIDTH = 1920
_FONT = Path(__file__).parent / "fonts" / "DejaVuSans.ttf"


def to_png(picture: Picture) -> bytes:
    """The picture at three pixels a unit, or fewer if it is large.

    The packaged font covers Latin, Greek, Cyrillic, Arabic and Hebrew; other scripts use the system's fonts.

    >>> to_png(Picture((), ()))[1:4]
    b'PNG'
    """
    if len(picture.edges) > MAX_EDGES:
        raise GraphError(f"A PNG can show at most {MAX_EDGES:,} edges; save this graph as SVG instead.")
    scene = scene_of(picture)
    zoom = min(3, (MAX_SIDE - 2) / max(scene.size.real, scene.size.imag))
    size = complex(max(scene.size.real, 2 / zoom), max(scene.size.imag, 2 / zoom))  # never thinner than a pixel
    return rendered(scene_svg(replace(scene, size=size)), round(size.real * zoom))


def rendered(svg: str, width: int = SLIDE_WIDTH) -> bytes:
    """One of our SVG documents as a PNG, so many pixels wide."""
    import resvg_py

    in_our_font = svg.replace(FONTS, "'DejaVu Sans'", 1)
    return resvg_py.svg_to_bytes(in_our_font, background=PAPER, width=width, font_files=[str(_FONT)])


def pdf_of(slides: Iterable[str]) -> bytes:
    """A PDF with a page for each SVG document. The pages are images, so they look the same on any machine."""
    from PIL import Image

    pages = []
    for svg in slides:
        checkpoint()
        pages.append(Image.open(io.BytesIO(rendered(svg))))
    file = io.BytesIO()
    for number, page in enumerate(pages):  # one at a time, since a decoded page takes 8 MB
        page.convert("RGB").save(file, "PDF", resolution=144, quality=90, append=number > 0)
        page.close()
    return file.getvalue()
