"""Where a graph's nodes go.

Each connected piece is spread out with its arrows downwards (`stress`), set in rows, and improved node by node
(`repair`). The pieces are then packed on shelves. Effort follows the graph's size, never the clock.
"""

import numpy as np

from lwfcore.drawing.repair import STEP, cost, repair
from lwfcore.drawing.sizes import RADIUS, half_width
from lwfcore.drawing.stress import Piece, Points, Reals, downwards, spread
from lwfcore.graph import Graph

_EDGE, _GAP = 100.0, 50.0
_ROW, _FINE_ROW, _TIGHTEST_ROW = 85.0, 56.0, 48.0
_ASPECT = 4 / 3
_EFFORT = 6.5e4
"""The work that repair may do on a small graph, in the units of `_sweeps`."""


def layout(graph: Graph) -> dict[str, tuple[float, float]]:
    """Place a graph's nodes for drawing. The result depends on the names and edges, never on their order.

    Args:
        graph: Any graph. It may have partially directed cycles.

    Returns:
        Each node's (x, y), by name. y grows downwards.

    >>> at = layout(Graph(arrows=[("a", "c"), ("b", "d")], lines=[("c", "d")]))
    >>> at["a"][1] == at["b"][1] < at["c"][1] == at["d"][1]
    True
    """
    if not graph.nodes:
        return {}
    groups = sorted(map(sorted, graph.skeleton().components), key=lambda g: (-len(g), g))
    pieces = [_piece(graph, names) for names in groups]
    total = len(graph.nodes)
    points = _shaped(_packed(pieces, [_placed(piece, total) for piece in pieces]))
    at = dict(zip((name for names in groups for name in names), points.round(1).tolist(), strict=True))
    return {name: (at[name].real, at[name].imag) for name in graph.nodes}


def _piece(graph: Graph, names: list[str]) -> Piece:
    place = {name: index for index, name in enumerate(names)}
    arrows = sorted((place[u], place[w]) for u in names for w in graph.children[u])
    lines = sorted((place[u], place[w]) for u in names for w in graph.neighbours[u] if u < w)
    rows = (np.array(edges, dtype=np.intp).reshape(-1, 2) for edges in (arrows, lines))
    return Piece(np.array([half_width(name) for name in names]), *rows)


def _placed(piece: Piece, total: int) -> Points:
    """The best placement that we find for one piece of a graph with `total` nodes."""
    size, edges = len(piece), len(piece.edges)
    if piece.depth == edges == size - 1:
        return _cascade(piece)
    if not piece.depth and piece.distances.max() == size - 1:
        return _snake(piece)
    if not piece.depth and size > 4 and edges > 0.75 * size * (size - 1) / 2:
        return _ring(piece)
    sweeps = _sweeps(piece, total)
    spreads = spread(piece, int(np.clip(10_000 / (size * total), 1, 12)))
    starts = [_in_rows(piece, points) for points in spreads]
    if not sweeps:
        return starts[0][0]
    starts.sort(key=lambda start: round(cost(piece, start[0]), 6))
    found = [repair(piece, *start, min(sweeps, 6)) for start in starts[: int(np.clip(sweeps // 4, 1, 5))]]
    if not piece.depth:
        found += _as_spread(piece, spreads)
    best = min(found, key=lambda points: round(cost(piece, points), 6))
    return _facing(piece, best)


def _sweeps(piece: Piece, total: int) -> int:
    """How often repair may visit each node of a piece. Larger graphs get more work in all, up to a point."""
    size, edges = len(piece), len(piece.edges)
    corners = (np.bincount(piece.edges.ravel()) ** 2).sum() / 2
    visit = 220 + edges + edges * (edges + size) / size + corners / 8
    return int(_EFFORT * np.clip(total / 26, 1, 12) ** 1.1 / (total * visit))


def _as_spread(piece: Piece, spreads: Points) -> list[Points]:
    """Placements left out of rows, which keeps their symmetry, where their nodes have room."""
    scale = max(_EDGE, 2 * float(piece.half_widths.mean()) + _GAP) * 1.1
    roomy = []
    for points in spreads:
        points = _turned(piece, points) * scale
        offsets = points[:, None] - points
        near = np.abs(offsets.real) < piece.half_widths[:, None] + piece.half_widths + 20
        if (near & (np.abs(offsets.imag) < _TIGHTEST_ROW)).sum() == len(piece):
            roomy.append(points)
    return roomy


def _facing(piece: Piece, points: Points) -> Points:
    """The mirror image in which names run from left to right, and if there are no arrows, downwards."""
    order = np.arange(len(piece)) - (len(piece) - 1) / 2
    x = points.real if order @ points.real > -1 else -points.real
    return np.asarray(x + 1j * (points.imag if piece.depth or order @ points.imag > -1 else -points.imag))


def _cascade(piece: Piece) -> Points:
    """A path of arrows runs straight down, or if it is long, zigzags down."""
    step = piece.drops.max(axis=1).astype(float)
    if len(piece) <= 4:
        return np.asarray(_ROW * 1j * step)
    return np.asarray(np.abs((step + 3) % 6 - 3) * (2 * piece.half_widths.max() + _GAP) + 1j * _TIGHTEST_ROW * step)


def _snake(piece: Piece) -> Points:
    """A path of lines runs along one row, or if it is long, to and fro."""
    size, step = len(piece), max(_EDGE, 2 * float(piece.half_widths.max()) + _GAP)
    across = size if size <= 5 else int(np.ceil((size * _ASPECT * _EDGE / step) ** 0.5))
    row, column = np.divmod(piece.distances[piece.distances.max(axis=1).argmax()].astype(int), across)
    return np.asarray(np.where(row % 2, across - 1 - column, column) * step + 1j * _EDGE * row)


def _ring(piece: Piece) -> Points:
    """Nearly complete graphs go round a circle, where no three nodes are in line."""
    size, widest = len(piece), float(piece.half_widths.max())
    clear = (RADIUS + 6) / (1 - float(np.cos(2 * np.pi / min(size, 12))))
    radius = max(_EDGE, clear, size * (widest + 12) / np.pi) + widest - RADIUS
    return np.asarray(-1j * radius * np.exp(2j * np.pi * np.arange(size) / size))


def _in_rows(piece: Piece, points: Points) -> tuple[Points, float]:
    """Scale a placement to the room that its nodes need, and set it in rows. Also gives the rows' pitch."""
    if not piece.depth:
        points = _turned(piece, points)
    size, wide = len(piece), float(piece.half_widths.mean())
    crowd = np.clip(len(piece.edges) / size, 1, 3) ** 0.9
    cell = max(_EDGE, 2 * wide + _GAP) * _EDGE * crowd
    side = (size**0.5 - 0.7) * (cell / _ASPECT) ** 0.5
    rows = max(piece.depth, round(side / (_ROW if size <= 12 else _FINE_ROW)))
    pitch = float(np.clip(side / max(rows, 1), _TIGHTEST_ROW, _EDGE))
    y = downwards(piece, _evened(points.imag) * rows, 1)
    y = np.floor(y - y.min() + 0.501)
    width = max(side, rows * pitch) * _ASPECT if np.ptp(points.real) > 0.3 or size > 5 else 0
    x = np.round(_evened(points.real) * width / STEP) * STEP
    for row in np.unique(y):
        members = np.flatnonzero(y == row)
        members = members[np.argsort(points.real[members], kind="stable")]
        x[members] = _parted(x[members], piece.half_widths[members])
    return x + 1j * pitch * y, pitch


def _turned(piece: Piece, points: Points) -> Points:
    """Turn a graph of lines so that it is wide, and its edges tend to be level or upright."""
    slopes = np.angle(points[piece.lines[:40, 0]] - points[piece.lines[:40, 1]])
    turns = np.concatenate([slopes, slopes + np.pi / 2])[:, None]
    turned, angles = points * np.exp(-1j * turns), slopes - turns
    wide = np.ptp(turned.real, axis=1) / (np.ptp(turned.real, axis=1) + np.ptp(turned.imag, axis=1))
    return np.asarray(turned[(8 * wide + np.cos(4 * angles).mean(axis=1)).round(3).argmax()])


def _evened(values: Reals) -> Reals:
    """Values scaled to run from 0 to 1, and drawn towards even spacing, the more so the more there are."""
    scaled = (values - values.min()) / (np.ptp(values) + 1e-9)
    ranks = values.argsort(kind="stable").argsort() / (len(values) - 1)
    share = np.clip((len(values) - 8) / 16, 0, 0.9)
    return np.asarray((1 - share) * scaled + share * ranks)


def _parted(x: Reals, half_widths: Reals) -> Reals:
    """Push the nodes of a row apart, keeping their order."""
    least = np.cumsum([0, *np.ceil((half_widths[1:] + half_widths[:-1] + 30) / STEP) * STEP])
    slack = x - least
    middle = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    return np.asarray(np.floor(middle / STEP + 0.01) * STEP + least)


def _packed(pieces: list[Piece], placements: list[Points]) -> Points:
    """Pack the pieces, at the width that lets the whole be shown largest."""
    corners, sizes = [], []
    for piece, points in zip(pieces, placements, strict=True):
        left, right = (points.real - piece.half_widths).min(), (points.real + piece.half_widths).max()
        corners.append(complex(left, points.imag.min()))
        sizes.append(complex(right - left + _GAP, np.ptp(points.imag) + _ROW))
    boxes = np.array(sizes)
    square = max(float(boxes.real @ boxes.imag) ** 0.5, boxes.real.max())
    tries = [_shelved(sizes, max(boxes.real.max(), square * factor)) for factor in np.linspace(0.9, 2, 12)]
    best = min(tries, key=lambda at: max((at + boxes).real.max() / _ASPECT, (at + boxes).imag.max()))
    return np.concatenate([points - corner + at for points, corner, at in zip(placements, corners, best, strict=True)])


def _shelved(sizes: list[complex], width: float) -> Points:
    """Each box's corner. Boxes fill a shelf from the left, and short ones stack up beside a tall one."""
    corners = []
    top = bottom = left = right = y = 0.0
    for size in sizes:
        if y + size.imag > bottom + 1 or left + size.real > width + 1:
            left, y = right, top
        if left + size.real > width + 1:
            left, right, top, y = 0, 0, bottom, bottom
        corners.append(complex(left, y))
        y += size.imag
        right, bottom = max(right, left + size.real), max(bottom, y)
    return np.array(corners)


def _shaped(points: Points) -> Points:
    """Start at (0, 0), and stretch to between square and 3:2, unless the nodes stand in one row or column."""
    x, y = points.real - points.real.min(), points.imag - points.imag.min()
    if min(x.max(), y.max()) < STEP:
        return np.asarray(x + 1j * y)
    aspect = x.max() / y.max()
    return np.asarray(x * max(1, 1 / aspect) + 1j * y * max(1, aspect / 1.5))
