"""Blocks in time order, laid out as boxes in sequence from left to right (after Cox and Wermuth 1996)."""

from collections.abc import Sequence
from itertools import pairwise
from math import ceil, sqrt
from statistics import fmean

from lwfcore.drawing.layout import layout
from lwfcore.drawing.picture import Picture
from lwfcore.drawing.sizes import half_width
from lwfcore.graph import Graph

_ROW, _GAP, _BETWEEN = 105.0, 45.0, 125.0
_SWEEPS = 4


def layout_in_blocks(graph: Graph, blocks: Sequence[Sequence[str]]) -> dict[str, tuple[float, float]]:
    """Each node's (x, y). The nodes in no block stand under the boxes. With no blocks, it is the usual layout.

    >>> at = layout_in_blocks(Graph(arrows=["ab"], lines=["bc"]), [["a"], ["b", "c"]])
    >>> at["a"][0] < at["b"][0] == at["c"][0]
    True
    """
    if not blocks:
        return layout(graph)
    rows = [sorted(block) for block in blocks]
    for _ in range(_SWEEPS):
        for row in rows:
            _sort_by_neighbours(row, rows, graph)
    tallest = max(4, ceil(sqrt(2 * len(graph.nodes))))
    height = _ROW * max(2, min(tallest, max(map(len, rows))) - 1)
    positions, left = dict[str, tuple[float, float]](), 0.0
    for number, row in enumerate(rows):
        left = _place_block(positions, row, left, height, tallest) + _BETWEEN
        if len(row) == 1:  # lone nodes take turns above and below, so that no arrow runs along them all
            positions[row[0]] = positions[row[0]][0], height * (0.7 if number % 2 else 0.3)
    free = sorted(set(graph.nodes) - positions.keys())
    return positions | _below(free, left - _BETWEEN, height + 1.2 * _ROW)


def _sort_by_neighbours(row: list[str], rows: list[list[str]], graph: Graph) -> None:
    """Put each node of a block near the height of those that it is joined to, which uncrosses edges."""
    heights = {name: (place + 0.5) / len(each) for each in rows for place, name in enumerate(each)}
    row.sort(key=lambda name: fmean(heights[near] for near in {name, *graph.adjacent[name]} & heights.keys()))


def _place_block(
    positions: dict[str, tuple[float, float]], names: list[str], left: float, height: float, tallest: int
) -> float:
    """Returns where the block ends. Three nodes or more zigzag, so that the lines between them pass no other."""
    across = 1 if len(names) < 3 else max(2, ceil(len(names) / tallest))
    half = max(map(half_width, names))
    step = 2 * half + _GAP if len(names) > tallest else max(half + _GAP, 1.4 * _ROW)
    for place, name in enumerate(names):
        positions[name] = left + half + step * (place % across), height * place / max(1, len(names) - 1)
    return left + 2 * half + step * (across - 1)


def _below(names: list[str], width: float, top: float) -> dict[str, tuple[float, float]]:
    step = 2 * max(map(half_width, names), default=0) + _GAP
    across = max(1, min(len(names), max(int(width / step), ceil(sqrt(len(names))))))
    start = (width - step * (across - 1)) / 2
    return {name: (start + step * (n % across), top + 0.8 * _ROW * (n // across)) for n, name in enumerate(names)}


def stand_apart(picture: Picture, blocks: Sequence[Sequence[str]]) -> bool:
    """Whether a picture's blocks run from left to right, so that boxes can be drawn round them."""
    across = {node.name: node.x for node in picture.nodes}
    return all(max(map(across.__getitem__, a)) < min(map(across.__getitem__, b)) for a, b in pairwise(blocks))
