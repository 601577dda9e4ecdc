"""A picture with everything placed, its legend included, ready to be written in any format."""

from dataclasses import dataclass, replace

from lwfcore.drawing.geometry import BADGE_RADIUS, SMALL_FONT, Outline, Route, Tag, outlines_of, routes_of, tags_of
from lwfcore.drawing.marks import MARKS, Mark
from lwfcore.drawing.picture import Picture
from lwfcore.drawing.sizes import RADIUS, label_of, text_width

INK, PAPER, NODE_FILL = "#1c2430", "#ffffff", "#f3f6fa"
HOLLOW_WIDTH = 1.6
"""The width of a hollow arrowhead's outline."""
SAMPLE_WIDTH = 44.0
"""The length of a legend's sample of a mark."""
_MARGIN, _LEGEND_ROW, _NARROWEST_LEGEND = 16.0, 26.0, 320.0


@dataclass(frozen=True)
class Key:
    """An entry of the legend, whose sample starts at `left`. `on_node` says that only nodes carry the mark."""

    left: complex
    mark: str
    on_node: bool
    remark: str = ""
    """Words that stand by themselves, with no sample."""

    @property
    def text(self) -> str:
        """Its words."""
        return self.remark or MARKS[self.mark].label

    @property
    def text_left(self) -> complex:
        """Where its words start."""
        return self.left if self.remark else self.left + SAMPLE_WIDTH + 8

    @property
    def head(self) -> tuple[complex, ...]:
        """The corners of its sample's arrowhead, if the mark is about heads."""
        corners = (0, -15 + 6j, -15 - 6j) if MARKS[self.mark].hollow else ()
        return tuple(self.left + SAMPLE_WIDTH + corner for corner in corners)

    @property
    def right(self) -> complex:
        """Where its words end."""
        return self.text_left + text_width(self.text, SMALL_FONT)


@dataclass(frozen=True)
class Scene:
    """All that is drawn, within the box that starts at `corner` and measures `size`."""

    outlines: dict[str, Outline]
    routes: list[Route]
    tags: list[Tag]
    legend: list[Key]
    corner: complex
    size: complex
    boxes: list[tuple[complex, complex]]
    """Two opposite corners of each block's box."""


def scene_of(picture: Picture, *, has_legend: bool = True) -> Scene:
    """Place a picture's edges, tags and legend."""
    outlines = outlines_of(picture)
    routes = routes_of(picture, outlines)
    tags = tags_of(routes, outlines)
    points = [o.centre + sign * complex(o.half_width, RADIUS) for o in outlines.values() for sign in (1, -1)]
    points += [tag.centre + sign * complex(tag.half_width, BADGE_RADIUS) for tag in tags for sign in (1, -1)]
    points += [route.shaft.at(step / 8) for route in routes if route.bend for step in range(9)]
    boxes = _boxes(picture, outlines)
    points += [corner for box in boxes for corner in box]
    corner, size = _box(points or [0j])
    under = corner + (size.imag + _LEGEND_ROW + 4) * 1j
    legend = legend_of(picture, under, max(size.real, _NARROWEST_LEGEND)) if has_legend else []
    corner, size = _box([corner, corner + size, *(key.right + BADGE_RADIUS * 1j for key in legend)])
    return Scene(outlines, routes, tags, legend, corner - _MARGIN * (1 + 1j), size + _MARGIN * (2 + 2j), boxes)


def legend_of(picture: Picture, start: complex, width: float) -> list[Key]:
    """A key for each mark in use and for each remark, in rows of at most `width`."""
    on_edges, on_nodes = picture.edge_marks, {node.mark for node in picture.nodes}
    used = [name for name, mark in MARKS.items() if mark.label and name in on_edges | on_nodes]
    entries = [Key(start, name, name not in on_edges) for name in used]
    entries += [Key(start, "plain", False, label_of(remark, 200)) for remark in picture.remarks]
    keys = entries[:1]
    for entry in entries[1:]:
        key = replace(entry, left=keys[-1].right + 18)
        if key.right.real > start.real + width:
            key = replace(key, left=complex(start.real, key.left.imag + _LEGEND_ROW))
        keys.append(key)
    return keys


def node_style(mark: str) -> tuple[Mark, float]:
    """The mark of a node's border, and that border's width."""
    return MARKS[mark], min(MARKS[mark].width, 4) if mark != "plain" else 1.6


def _boxes(picture: Picture, outlines: dict[str, Outline]) -> list[tuple[complex, complex]]:
    """They all have one height, with room at the top for a number."""
    blocks = [[outlines[name] for name in block] for block in picture.blocks]
    heights = [outline.centre.imag for block in blocks for outline in block]
    return [
        (
            complex(min(o.centre.real - o.half_width for o in block) - _MARGIN, min(heights) - RADIUS - 1.6 * _MARGIN),
            complex(max(o.centre.real + o.half_width for o in block) + _MARGIN, max(heights) + RADIUS + _MARGIN),
        )
        for block in blocks
    ]


def _box(points: list[complex]) -> tuple[complex, complex]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))
