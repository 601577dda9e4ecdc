import io
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from PIL import Image
from playwright.sync_api import expect

from lwfcore.drawing.interactive import to_pyvis_html
from lwfcore.drawing.layout import layout
from lwfcore.drawing.marks import MARKS
from lwfcore.drawing.picture import Edge, Node, Picture, draw
from lwfcore.drawing.png import MAX_EDGES, MAX_SIDE, to_png
from lwfcore.drawing.scene import scene_of
from lwfcore.drawing.sizes import label_of
from lwfcore.drawing.svg import to_svg
from lwfcore.drawing.tikz import to_tikz
from lwfcore.errors import GraphError
from lwfcore.graph import Graph
from tests.odd_graphs import ODD_GRAPH, SEEDED, graphs

SVG = "{http://www.w3.org/2000/svg}"
WRITERS = [to_svg, to_png, to_tikz, to_pyvis_html]


@pytest.fixture(scope="module")
def odd_picture():
    """Odd names, every mark, and labels that are odd too."""
    pairs = list(dict.fromkeys([*sorted(ODD_GRAPH.pairs), *combinations(sorted(ODD_GRAPH.nodes), 2)]))
    marks, labels = dict(zip(pairs, MARKS, strict=False)), {pairs[0]: "</script><b>$x_1%"}
    return draw(ODD_GRAPH, layout(ODD_GRAPH), marks, node_marks={"02": "given", "2": "faint"}, labels=labels)


@pytest.mark.parametrize("step", [(150, 0), (0, 100), (140, 90)])
@pytest.mark.parametrize("middle", ["b", "long name"])
def test_an_edge_bends_round_a_node_and_ends_at_the_border(step, middle):
    nodes = tuple(Node(name, step[0] * place, step[1] * place) for place, name in enumerate(["a", middle, "c"]))
    scene = scene_of(Picture(nodes, (Edge("a", "c", True), Edge("a", middle))))
    bent, straight = scene.routes
    assert not any(scene.outlines[middle].holds(bent.shaft.at(t / 100), 2) for t in range(101))
    assert scene.outlines["c"].holds(bent.head[0], 1.5) and not scene.outlines["c"].holds(bent.head[0])
    assert (straight.bend, straight.head) == (0, ())


def test_badges_of_crossing_edges_do_not_cover_each_other():
    nodes = (Node("a", 0, 0), Node("b", 150, 0), Node("c", 0, 150), Node("d", 150, 150))
    first, second = scene_of(Picture(nodes, (Edge("a", "d", mark="extra"), Edge("b", "c", mark="missing")))).tags
    assert abs(first.centre - second.centre) >= 18


def test_svg_holds_only_shapes_and_literal_text(odd_picture):
    root = ElementTree.fromstring(to_svg(odd_picture))
    assert {e.tag.removeprefix(SVG) for e in root.iter()} == {"svg", "g", "rect", "path", "polygon", "text", "title"}
    shown = {element.text or "" for element in root.iter(SVG + "text")}
    assert shown >= {*map(label_of, ODD_GRAPH.nodes), "</script><b>$x_1%"}
    assert shown >= {text for mark in MARKS.values() for text in (mark.label, mark.badge)}
    assert len(root.findall(f"{SVG}g[@class='edge']/{SVG}polygon")) == len(ODD_GRAPH.arrows)


def test_the_legend_lists_only_the_marks_in_use():
    picture = draw(Graph("ab"), {"a": (0, 0), "b": (100, 0)}, {("a", "b"): "missing"}, node_marks={"a": "given"})
    assert [(key.mark, key.on_node) for key in scene_of(picture).legend] == [("given", True), ("missing", False)]
    assert f'stroke="{MARKS["missing"].light}" stroke-width="2.5" stroke-dasharray="2 6"' in to_svg(picture)


def test_png_shows_marks_on_white():
    picture = Picture((Node("a", 0, 0), Node("b", 100, 0)), (Edge("a", "b", mark="test"),))
    image = Image.open(io.BytesIO(to_png(picture))).convert("RGBA")
    middle = (50 - scene_of(picture).corner) * 3
    assert image.getpixel((0, 0)) == (255, 255, 255, 255)
    assert bytes(image.getpixel((middle.real, middle.imag))[:3]).hex() == MARKS["test"].light[1:]


def test_png_has_glyphs_for_other_scripts():
    assert len({to_png(Picture((Node(name, 0, 0),), ())) for name in "жюαβאע"}) == 6


def test_png_is_bounded():
    nodes = (Node("a", 0, 0), Node("b", 9e6, 0))
    assert max(Image.open(io.BytesIO(to_png(Picture(nodes, (Edge("a", "b"),))))).size) <= MAX_SIDE
    with pytest.raises(GraphError, match="as SVG"):
        to_png(Picture(nodes, (Edge("a", "b"),) * (MAX_EDGES + 1)))


@pytest.mark.parametrize("write", WRITERS)
def test_nodes_on_one_spot_are_drawn_and_a_broken_picture_is_refused(write):
    assert write(Picture((Node("a", 0, 0), Node("b", 0, 0)), (Edge("a", "b", True, "extra", "1"),)))
    for picture in (
        Picture((Node("a", float("nan"), 0),), ()),
        Picture((Node("a", 0, 0, "sparkly"),), ()),
        Picture((Node("a", 0, 0),), (Edge("a", "b"),)),
    ):
        with pytest.raises(GraphError):
            write(picture)


@pytest.mark.slow
@settings(SEEDED, max_examples=40)
@given(graphs(most=4))
def test_any_names_give_well_formed_svg_and_tikz(graph):
    picture = draw(graph, {node: (100 * place, 0) for place, node in enumerate(graph.nodes)})
    shown = [element.text or "" for element in ElementTree.fromstring(to_svg(picture)).iter(SVG + "text")]
    assert shown == [label_of(node) for node in graph.nodes]
    tikz = to_tikz(picture).replace(r"\{", "").replace(r"\}", "")
    assert tikz.count("{") == tikz.count("}")
    assert sum(line.startswith(r"  \node") for line in tikz.splitlines()) == len(graph.nodes)


def test_html_draws_offline_and_runs_no_name(browser, odd_picture, tmp_path):
    path = tmp_path / "graph.html"
    path.write_text(to_pyvis_html(odd_picture), encoding="utf-8")
    page, events = browser.new_page(), []
    for event in ("request", "pageerror", "dialog", "console"):
        page.on(event, lambda happened: events.append(getattr(happened, "url", happened)))
    page.goto(path.as_uri())
    assert page.evaluate("nodes.map(n => n.label.trim())") == [label_of(node) for node in ODD_GRAPH.nodes]
    assert page.evaluate("edges.get().filter(e => e.arrows.to.enabled).length") == len(ODD_GRAPH.arrows)
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.mouse.move(**page.evaluate("network.canvasToDOM(network.getPosition(1))"), steps=3)
    expect(page.locator(".vis-tooltip")).to_have_text(ODD_GRAPH.nodes[1])
    assert page.locator("img, b").count() == 0
    assert page.locator("#legend svg").count() == len(MARKS) - 1
    page.close()
    assert events == [path.as_uri()]


def test_an_edge_bends_round_a_wide_node_whose_centre_lies_beyond_its_end():
    wide = "Systolic blood pressure at baseline visit"
    scene = scene_of(draw(Graph([wide], arrows=["ab"]), {"a": (0, 0), "b": (86, 160), wide: (215, 80)}))
    assert not any(scene.outlines[wide].holds(scene.routes[0].shaft.at(step / 50)) for step in range(51))
