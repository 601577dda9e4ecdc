"""Local search on a placement: move one node at a time to where it crosses, hides and crowds the least."""

import numpy as np

from lwfcore.checkpoints import checkpoint
from lwfcore.drawing.sizes import RADIUS
from lwfcore.drawing.stress import Piece, Points, Reals

STEP = 25.0
"""Nodes move sideways by multiples of this."""

# What each fault costs, in crossings.
_THROUGH_NODE, _GRAZING, _CROWDING, _STRESS, _SLOPING_LINE, _SHARP_CORNER = 8.0, 2.5, 3.0, 0.8, 0.6, 3.0
_MARGIN, _ELBOW_ROOM = 14.0, 54.0
_CHOICES = 40
"""The places tried on each visit to a node."""


def cost(piece: Piece, points: Points) -> float:
    """How bad a whole placement looks."""
    u, v = piece.edges.T
    across, hidden = _seen_from(points[u], points[v], points, piece.half_widths)
    straddles = across[:, u] * across[:, v] < -1e-3
    crowded = _crowding(points[:, None] - points, piece.half_widths[:, None] + piece.half_widths)
    np.fill_diagonal(crowded, 0)
    apart = piece.distances > 0
    stress = _stress(np.abs(points[:, None] - points)[apart] / _unit(piece, points), piece.distances[apart])
    slopes = _slope(piece, points[piece.lines[:, 0]] - points[piece.lines[:, 1]])
    of_pairs = (straddles & straddles.T).sum() + crowded.sum() + stress.sum()
    return float(of_pairs / 2 + hidden.sum() + slopes.sum() + _sharpness(points[piece.corners]).sum())


def repair(piece: Piece, points: Points, pitch: float, sweeps: int) -> Points:
    """Improve a placement whose rows stand `pitch` apart. Arrows stay downwards, and nodes don't overlap."""
    points, unit = points.copy(), _unit(piece, points)
    columns = np.arange(points.real.min() - 2 * STEP, points.real.max() + 2 * STEP + 1, STEP)
    rows = np.arange(points.imag.min(), points.imag.max() + 1, pitch)
    rng = np.random.default_rng(0)
    for _ in range(sweeps):
        moved = False
        for node in range(len(piece)):
            checkpoint()
            places = _places(piece, points, node, columns, rows, rng)
            costs = _costs_at(piece, points, node, places, unit)
            best = int(costs.round(6).argmin())
            if costs[best] < costs[0] - 0.05:
                points[node], moved = places[best], True
        if not moved:
            break
    return points


def _places(piece: Piece, points: Points, node: int, columns: Reals, rows: Reals, rng: np.random.Generator) -> Points:
    """The node's own place, then free ones below its parents and above its children, mostly nearby."""
    top = points.imag[piece.drops[node] > 0].max(initial=-np.inf) + 1
    bottom = points.imag[piece.drops[:, node] > 0].min(initial=np.inf) - 1
    places = (columns + 1j * rows[(rows > top) & (rows < bottom), None]).ravel()
    adjacent = points[piece.distances[node] == 1]
    remote = np.minimum(np.abs(places - points[node]), np.abs(places - adjacent.mean()) + _ELBOW_ROOM)
    places = places[np.argsort((remote + STEP) * rng.uniform(0.1, 1, len(places)), kind="stable")[: 2 * _CHOICES]]
    offsets = places[:, None] - points
    room = piece.half_widths + piece.half_widths[node] + 12
    overlaps = (np.abs(offsets.real) < room) & (np.abs(offsets.imag) < 2 * RADIUS + 6)
    overlaps[:, node] = False
    return np.append(points[node], places[~overlaps.any(axis=1)][:_CHOICES])


def _costs_at(piece: Piece, points: Points, node: int, places: Points, unit: float) -> Reals:
    """The part of `cost` that involves one node, for each place that it might take."""
    widths, others = piece.half_widths, piece.distances[node] > 0
    ends = np.flatnonzero(piece.distances[node] == 1)
    u, v = piece.edges[(piece.edges != node).all(axis=1)].T
    own_across, own_hidden = _seen_from(places[:, None], points[ends], points, widths)
    own_hidden[:, :, node] = 0
    across, hidden = _seen_from(points[u], points[v], places, widths[node])
    ends_across = ((points[ends, None] - points[u]) * np.conj(points[v] - points[u])).imag
    crossings = (own_across[:, :, u] * own_across[:, :, v] < -1e-3) & (across.T[:, None] * ends_across < -1e-3)
    offsets = places[:, None] - points[others]
    shape = _crowding(offsets, widths[others] + widths[node])
    shape += _stress(np.abs(offsets) / unit, piece.distances[node, others])
    level = piece.lines[:, ::-1][piece.lines == node]
    slopes = _slope(piece, places[:, None] - points[level])
    total = crossings.sum(axis=(1, 2)) + own_hidden.sum(axis=(1, 2)) + hidden.sum(axis=0)
    corners = piece.corners[(piece.corners == node).any(axis=1)]
    sharp = _sharpness(np.where(corners == node, places[:, None, None], points[corners]))
    return np.asarray(total + shape.sum(axis=1) + slopes.sum(axis=1) + sharp.sum(axis=1))


def _seen_from(starts: Points, ends: Points, points: Points, half_widths: Reals) -> tuple[Reals, Reals]:
    """For each edge and point: how far to the edge's side the point lies, and the cost of the edge's passing it."""
    length = np.abs(ends - starts)[..., None] + 1e-9
    heading = (ends - starts)[..., None] / length
    seen = (points - starts[..., None]) * np.conj(heading)
    clearance = np.abs(seen.imag) - RADIUS - (half_widths - RADIUS) * np.abs(heading.imag)
    near = (clearance < _MARGIN) & (seen.real > 1) & (seen.real < length - 1)
    hidden, close = np.zeros(near.shape), clearance[near]
    hidden[near] = _GRAZING * (1 - close / _MARGIN) + _THROUGH_NODE * (close < 3)
    return seen.imag, hidden


def _crowding(offsets: Points, half_widths: Reals) -> Reals:
    gap = np.hypot(np.maximum(np.abs(offsets.real) - half_widths + 2 * RADIUS, 0), offsets.imag) - 2 * RADIUS
    return np.asarray(_CROWDING * (np.maximum(_ELBOW_ROOM - gap, 0) / 30) ** 2)


def _sharpness(corners: Points) -> Reals:
    """Edges that meet at less than about 25 degrees run together, and so do their arrowheads."""
    angles = np.angle((corners[..., 0] - corners[..., 1]) * np.conj(corners[..., 2] - corners[..., 1]))
    return np.asarray(_SHARP_CORNER * np.maximum(1 - np.abs(angles) / 0.45, 0) ** 2)


def _stress(lengths: Reals, distances: Reals) -> Reals:
    return _STRESS * (lengths / distances - 1) ** 2


def _slope(piece: Piece, offsets: Points) -> Reals:
    """Among arrows, lines read best when level."""
    return np.asarray(_SLOPING_LINE * bool(piece.depth) * np.sqrt(np.abs(offsets.imag) / 80))


def _unit(piece: Piece, points: Points) -> float:
    """The edge length that suits a placement's size."""
    apart = piece.distances > 0
    return float((np.abs(points[:, None] - points)[apart] / piece.distances[apart]).mean())
