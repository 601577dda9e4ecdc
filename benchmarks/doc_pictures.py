"""Draw the SVG pictures in docs/pictures from the library's own answers: `python -m benchmarks.doc_pictures`."""

from dataclasses import replace
from html import escape
from itertools import combinations
from pathlib import Path

import lwfcore
from lwfcore.classroom.examples import example
from lwfcore.drawing.picture import Picture, draw
from lwfcore.drawing.results import held_picture, rival_marks
from lwfcore.drawing.scene import INK, PAPER, scene_of
from lwfcore.drawing.svg import FONTS, scene_svg
from lwfcore.graph import pattern
from lwfcore.learning import LcdResult

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"
TITLE_HEIGHT, GAP = 34, 40
SMALL = lwfcore.ChainGraph(arrows=["ac", "bd", "de"], lines=["cd"])
"""The graph in the examples of block-search.md and sensitivity.md."""
IN_BLOCKS = {"a": (0, 0), "b": (0, 110), "c": (140, 0), "d": (140, 110), "e": (280, 55)}

Panels = dict[str, Picture]
"""Pictures by their titles, from left to right."""


def graph_and_pattern() -> Panels:
    scenario = example("long-complex")
    learnable = pattern(scenario.graph)
    marks = dict.fromkeys(learnable.arrows, "complex")
    return {
        "A chain graph": draw(scenario.graph, scenario.positions),
        "Its pattern": draw(learnable, scenario.positions, marks),
    }


def two_skeletons() -> Panels:
    scenario = example("example-1")
    first, second = (lwfcore.learn(scenario.test(), algorithm="opc", order=order).skeleton for order in scenario.orders)
    return {
        f"Ordering {', '.join(order)}": draw(own, scenario.positions, rival_marks(own, other))
        for order, own, other in zip(scenario.orders, (first, second), (second, first), strict=True)
    }


def lcd_cliques() -> Panels:
    scenario = example("long-complex")
    result = lwfcore.learn(lwfcore.Oracle(scenario.graph), algorithm="lcd")
    assert isinstance(result, LcdResult)
    moral = result.independence_graph
    cliques = lwfcore.Graph(moral.nodes, lines={ends for each in result.cliques for ends in combinations(each, 2)})
    return {
        "The true graph": draw(scenario.graph, scenario.positions),
        "1. Its moral graph": draw(
            moral, scenario.positions, dict.fromkeys(moral.pairs - scenario.graph.pairs, "moral")
        ),
        f"2. Split into {len(result.cliques)} cliques": draw(cliques, scenario.positions),
    }


def blocks() -> Panels:
    return {"A chain graph in three blocks": replace(draw(SMALL, IN_BLOCKS), blocks=(("a", "b"), ("c", "d"), ("e",)))}


def held_directions() -> Panels:
    result = lwfcore.learn(lwfcore.sample_gaussian(SMALL, n=500, seed=1), algorithm="block-search")
    places = {"a": (0, 0), "b": (0, 190), "c": (150, 70), "d": (150, 190), "e": (340, 0)}
    return {
        "As learned": draw(result.nearest.graph, places),
        "After the checks": held_picture(result, places, lwfcore.sensitivity(result))[1],
    }


PICTURES = {
    "pattern.svg": graph_and_pattern,
    "two-skeletons.svg": two_skeletons,
    "lcd-cliques.svg": lcd_cliques,
    "blocks.svg": blocks,
    "held-directions.svg": held_directions,
}


def side_by_side(panels: Panels) -> str:
    """One SVG document, with each picture under its title."""
    parts, left, height = [], 0, 0
    for title, picture in panels.items():
        scene = scene_of(picture)
        heading = f'<text x="16" y="24" font-size="16" font-weight="bold" fill="{INK}">{escape(title)}</text>'
        body = f'<g transform="translate(0 {TITLE_HEIGHT})">{scene_svg(scene)}</g>'
        parts.append(f'<g transform="translate({left} 0)">{heading}\n{body}</g>')
        left, height = left + round(scene.size.real) + GAP, max(height, round(scene.size.imag) + TITLE_HEIGHT)
    size = f'width="{left - GAP}" height="{height}" viewBox="0 0 {left - GAP} {height}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="{FONTS}">'
    return "\n".join([opening, f'<rect width="100%" height="100%" fill="{PAPER}"/>', *parts, "</svg>\n"])


if __name__ == "__main__":
    for name, make in PICTURES.items():
        (FOLDER / name).write_text(side_by_side(make()), encoding="utf-8", newline="\n")
