"""How a graph and a result show themselves in Jupyter: HTML with no script, in the notebook's own text colour."""

from collections.abc import Callable, Iterable
from heapq import nsmallest
from html import escape

from lwfcore.drawing.layout import layout
from lwfcore.drawing.picture import Picture, Positions, draw
from lwfcore.drawing.results import checked_unasked, fit_notes, usual_picture
from lwfcore.drawing.scene import scene_of
from lwfcore.drawing.sizes import label_of
from lwfcore.drawing.svg import scene_svg
from lwfcore.graph import Graph
from lwfcore.learning import Result
from lwfcore.phrases import count

MOST_NODES, MOST_EDGES = 200, 600
"""A larger graph is slow to lay out and too dense to read, so it is described instead."""
_FIRST_EDGES = 12
_TALLEST = 560
"""In pixels. A larger picture shrinks, but to no less than half; past that it scrolls."""
_WARNING = "border-left: 4px solid #d98e04; padding: 2px 8px; margin: 4px 0"


def graph_html(graph: Graph) -> str:
    """The graph's picture, or for a large one its counts and first edges."""
    return _figure(graph, lambda positions: draw(graph, positions), "graph")


def result_html(result: Result) -> str:
    """A heading, the warnings, the pattern or block search's fitted graph, and the other notes folded away."""
    warnings = result.warnings
    partial = " (partial)" * result.partial
    parts = [_texts(f'<div style="{_WARNING}">⚠ {{}}</div>', warnings)]
    scored = bool(result.settings.method.scored)
    graph = result.nearest.graph if scored else result.pattern
    parts.append(_figure(graph, lambda positions: usual_picture(result, positions, scored), "result"))
    found = checked_unasked(result)
    parts.append(_texts("<div>{}</div>", [*([found.summary] if found else []), *fit_notes(result)]))
    if result.settings.knowledge and not scored:
        parts.append("<div>This is the pattern; <code>result.nearest.graph</code> obeys your knowledge.</div>")
    if notes := [note for note in result.notes if note not in warnings]:
        summary = f'<summary style="cursor: pointer">{count(len(notes), "note")}</summary>'
        parts.append(f"<details>{summary}<ul>{_texts('<li>{}</li>', notes)}</ul></details>")
    return f"<div>{_texts('<div><strong>{}</strong></div>', [result.headline + partial])}{''.join(parts)}</div>"


def _texts(template: str, texts: Iterable[str]) -> str:
    """Each text in the template, escaped. The classes stop MathJax from reading two dollar signs as a formula."""
    literal = '<span class="tex2jax_ignore mathjax_ignore">{}</span>'
    return "".join(template.format(literal.format(escape(label_of(text, 2000)))) for text in texts)


def _figure(graph: Graph, picture: Callable[[Positions], Picture], name: str) -> str:
    edges = len(graph.arrows) + len(graph.lines)
    if len(graph.nodes) > MOST_NODES or edges > MOST_EDGES:
        first = nsmallest(_FIRST_EDGES, graph.arrows)
        first += nsmallest(_FIRST_EDGES - len(first), graph.lines)
        listed = ", ".join([label_of(graph.spell(ends), 90) for ends in first] + ["…"] * (edges > len(first)))
        counts = f"{count(len(graph.nodes), 'node')} and {count(edges, 'edge')} are too many to draw here."
        advice = f'<div><code>lwfcore.export("edges", {name})</code> lists them all, and "svg" draws them.</div>'
        return _texts("<div>{}</div>", filter(None, [counts, listed])) + advice
    scene = scene_of(picture(layout(graph)))
    width = scene.size.real * min(1, _TALLEST / scene.size.imag)
    fit = f"width: {width:.0f}px; min-width: {scene.size.real / 2:.0f}px; max-width: 100%; height: auto"
    svg = scene_svg(scene).replace("<svg ", f'<svg style="display: block; border-radius: 6px; {fit}" ', 1)
    box = f"max-height: {_TALLEST + 2}px; overflow: auto; margin: 6px 0"
    return f'<div class="tex2jax_ignore mathjax_ignore" style="{box}">{svg}</div>'
