"""The shapes that every picture format shares: nodes' outlines, edges' curves, and the places of badges and labels.

Points are complex numbers, x + iy, with y downwards.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from lwfcore.drawing.marks import MARKS, Mark
from lwfcore.drawing.picture import Edge, Node, Picture
from lwfcore.drawing.sizes import RADIUS, half_width, label_of, text_width
from lwfcore.drawing.stress import Points, Reals
from lwfcore.errors import GraphError
from lwfcore.phrases import distinct_names, shorten

SMALL_FONT, BADGE_RADIUS = 13, 9.0
_FARTHEST = 1e7
_BENDS = np.array([sign * size for size in range(16, 161, 12) for sign in (1, -1)], dtype=float)
_LEAST_ANGLE = 0.35
"""In radians, between a curved edge and a straight one at the same node."""
_MOST_PARTING = 60
_MOST_COMPARISONS = 3e7
"""Past this many pairs of an edge and an obstacle, nothing is steered round anything."""


@dataclass(frozen=True)
class Outline:
    """A node's rounded box."""

    centre: complex
    half_width: float
    corner: float
    label: str
    node: Node

    def holds(self, point: complex, margin: float = 0) -> bool:
        """Whether a point lies inside, or within `margin` of the border."""
        offset = point - self.centre
        across, down = abs(offset.real) - self.half_width + self.corner, abs(offset.imag) - RADIUS + self.corner
        return math.hypot(max(across, 0), max(down, 0)) < self.corner + margin


@dataclass(frozen=True)
class Curve:
    """A quadratic Bézier curve."""

    start: complex
    control: complex
    end: complex

    def at(self, t: float) -> complex:
        """The point at t, from 0 to 1."""
        return (1 - t) ** 2 * self.start + 2 * t * (1 - t) * self.control + t * t * self.end

    def between(self, s: float, t: float) -> "Curve":
        """The part from s to t."""
        control = (1 - s) * (1 - t) * self.start + (s + t - 2 * s * t) * self.control + s * t * self.end
        return Curve(self.at(s), control, self.at(t))


@dataclass(frozen=True)
class Route:
    """An edge as it is drawn."""

    edge: Edge
    whole: Curve
    """From centre to centre."""
    bend: float
    """How far the control point lies to the right of the way from u to v, as a share of that way's length."""
    shaft: Curve
    """From the first node's border to the arrowhead, or to the second node's border."""
    head: tuple[complex, ...]
    """The arrowhead's tip and other corners. A line has none."""


@dataclass(frozen=True)
class Tag:
    """An edge's badge, or its label."""

    centre: complex
    half_width: float
    text: str
    mark: Mark
    is_badge: bool


def outlines_of(picture: Picture) -> dict[str, Outline]:
    """Each node's outline, after checking that the picture can be drawn."""
    outlines, short = {}, distinct_names(node.name for node in picture.nodes)
    for node in picture.nodes:
        if not (abs(node.x) < _FARTHEST and abs(node.y) < _FARTHEST):
            raise GraphError(f"{shorten(node.name)} has no usable position; lay the graph out again.")
        corner = 4 if node.mark == "given" else RADIUS
        label = label_of(node.shown(short[node.name]), 60)
        outlines[node.name] = Outline(complex(node.x, node.y), half_width(label), corner, label, node)
    if unplaced := {end for edge in picture.edges for end in (edge.u, edge.v)} - outlines.keys():
        raise GraphError(f"An edge ends at {shorten(min(unplaced))}, which the picture lacks; add that node.")
    if unknown := {*(node.mark for node in picture.nodes), *picture.edge_marks} - MARKS.keys():
        raise GraphError(f"There is no mark named {shorten(min(unknown))}; use a key of MARKS.")
    return outlines


def routes_of(picture: Picture, outlines: dict[str, Outline]) -> list[Route]:
    """Each edge's course, the marked ones last so that they are drawn on top."""
    centres = np.array([outline.centre for outline in outlines.values()], dtype=complex)
    half_widths = np.array([outline.half_width for outline in outlines.values()])
    steer = len(picture.edges) * len(outlines) <= _MOST_COMPARISONS
    edges = sorted(picture.edges, key=lambda edge: (edge.mark not in ("faint", "absent"), edge.mark != "plain"))
    # From the later name to the earlier, so that an edge bends to the same side whichever way it points.
    ends = [(outlines[max(edge.u, edge.v)].centre, outlines[min(edge.u, edge.v)].centre) for edge in edges]
    bends = [_bend(start, end, centres, half_widths) if steer else 0.0 for start, end in ends]
    if len(edges) <= _MOST_PARTING:
        bends = _parted(ends, bends, list(outlines.values()))
    routes = []
    for edge, backwards in zip(edges, bends, strict=True):
        tail, head, bend = outlines[edge.u], outlines[edge.v], backwards if edge.u > edge.v else 0 - backwards
        whole = _curve(tail.centre, head.centre, bend)
        routes.append(Route(edge, whole, bend, *_trimmed(edge, whole, tail, head)))
    return routes


def tags_of(routes: list[Route], outlines: dict[str, Outline]) -> list[Tag]:
    """Badges and then labels, each near its edge's middle and as clear as it can be of nodes, heads and other tags."""
    wanted = [(route, badge, True) for route in routes if (badge := MARKS[route.edge.mark].badge)]
    wanted += [(route, label, False) for route in routes if (label := label_of(route.edge.label))]
    boxes = [(outline.centre, complex(outline.half_width, RADIUS)) for outline in outlines.values()]
    boxes += [(sum(route.head) / 3, 5 + 5j) for route in routes if route.head]
    taken = np.array(boxes + [(0, 0)] * len(wanted), dtype=complex)
    steer = 20 * len(wanted) * len(taken) <= _MOST_COMPARISONS
    tags = []
    for used, (route, text, is_badge) in enumerate(wanted, len(boxes)):
        half = complex(BADGE_RADIUS if is_badge else text_width(text, SMALL_FONT) / 2 + 3, BADGE_RADIUS)
        centre = _clearest(route.shaft, half, taken[:used], beside=not is_badge) if steer else route.shaft.at(0.5)
        taken[used] = centre, half
        tags.append(Tag(centre, half.real, text, route.edge.look, is_badge))
    return tags


def _bend(start: complex, end: complex, centres: Points, half_widths: Reals) -> float:
    """The gentlest bend that passes the nodes in the way, or that hides least of them."""
    length = abs(end - start)
    if length < 2 * RADIUS:
        return 0.0
    heading = (end - start) / length
    seen = (centres - start) / heading
    overhang = (half_widths - RADIUS) * abs(heading.real)  # a wide node can reach the edge from beyond its ends
    near = (seen.real + overhang > 1) & (seen.real - overhang < length - 1) & (centres != start) & (centres != end)
    near &= np.abs(seen.imag) < half_widths + _BENDS.max() / 2 + 8
    seen, straights = seen[near], half_widths[near] - RADIUS
    if not (np.abs(seen.imag) < RADIUS + 2 + straights * abs(heading.imag)).any():
        return 0.0
    bends = np.append(0, _BENDS[np.abs(_BENDS) < 0.8 * length])[:, None, None]
    spine = seen[:, None] + straights[:, None] * np.linspace(-1, 1, 7) / heading
    t = (spine.real / length).clip(0, 1)
    aside = spine.imag - 2 * t * (1 - t) * bends
    distance = np.hypot(aside / np.hypot(1, 2 * (1 - 2 * t) * bends / length), spine.real - t * length).min(axis=2)
    faults = (distance < RADIUS + 2).sum(axis=1) + (RADIUS + 9 - distance).clip(0).sum(axis=1) / 100
    return float(bends.ravel()[faults.round(6).argmin()] / length)


def _curve(start: complex, end: complex, bend: float) -> Curve:
    return Curve(start, start + (end - start) * (0.5 + 1j * bend), end)


def _parted(ends: list[tuple[complex, complex]], bends: list[float], outlines: list[Outline]) -> list[float]:
    """The bends, with each straight edge bowed away from a curved one that would run into a node along with it."""
    curved = [_curve(*pair, bend) for pair, bend in zip(ends, bends, strict=True) if bend]

    def crowding(curve: Curve) -> float:
        angles = (
            abs(cmath.phase((curve.control - node) * (other.control - node).conjugate()))
            for other in curved
            for node in {curve.start, curve.end} & {other.start, other.end}
        )
        return sum(max(0.0, _LEAST_ANGLE - angle) for angle in angles)

    def clear(curve: Curve) -> bool:
        others = (outline for outline in outlines if outline.centre not in (curve.start, curve.end))
        return not any(outline.holds(curve.at(step / 20), 4) for outline in others for step in range(1, 20))

    def bowed(start: complex, end: complex) -> float:
        if not crowding(_curve(start, end, 0)):
            return 0.0
        choices = [0.0, *(bend for bend in (0.12, -0.12) if clear(_curve(start, end, bend)))]
        return min(choices, key=lambda bend: crowding(_curve(start, end, bend)))

    return [bend or bowed(*pair) for pair, bend in zip(ends, bends, strict=True)]


def _trimmed(edge: Edge, whole: Curve, tail: Outline, head: Outline) -> tuple[Curve, tuple[complex, ...]]:
    first, last = _leaves(whole, tail, 0, 0), _leaves(whole, head, 1, 1)
    shown = whole.between(min(first, last), last)
    chord = abs(shown.end - shown.start)
    if not edge.directed or chord < 1e-6:
        return shown, ()
    size = min(9 + 1.6 * edge.look.width + 3 * edge.assumed, chord)
    shaft = shown.between(0, 1 - size / chord)
    back = shaft.end - shown.end
    return shown.between(0, 1 - 0.85 * size / chord), (shown.end, shaft.end + 0.42j * back, shaft.end - 0.42j * back)


def _leaves(curve: Curve, outline: Outline, inside: float, margin: float) -> float:
    """Where a curve crosses the border of the node at one of its ends, by bisection."""
    outside = 1 - inside
    for _ in range(16):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if outline.holds(curve.at(middle), margin) else (inside, middle)
    return outside


def _clearest(shaft: Curve, half: complex, taken: Points, *, beside: bool) -> complex:
    spots = np.array([shaft.at(t) for t in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8)])
    if beside:
        way = shaft.end - shaft.start
        aside = half.real + BADGE_RADIUS + 1 if abs(way.imag) > abs(way.real) else 2j * BADGE_RADIUS
        spots = np.concatenate([spots, spots - aside, spots + aside])
    offsets, reach = spots[:, None] - taken[:, 0], taken[:, 1] + half
    overlap = (reach.real - np.abs(offsets.real)).clip(0) * (reach.imag - np.abs(offsets.imag)).clip(0)
    return complex(spots[overlap.sum(axis=1).round(3).argmin()])
