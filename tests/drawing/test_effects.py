"""Signs, sizes and the three kinds of direction, in pictures and in words."""

import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from lwfcore import ChainGraph, FisherZ, Knowledge, Oracle, export, fit, learn, random_chain_graph, sample_gaussian
from lwfcore.analysis.evidence import edge_evidence
from lwfcore.cli import main
from lwfcore.drawing import effects, results
from lwfcore.drawing.layout import layout
from lwfcore.drawing.picture import draw
from lwfcore.io.graphs import read_graph

SVG = "{http://www.w3.org/2000/svg}"
# a -> c <- b, with b's effect negative and so small that the collider is barely seen.
COLLIDER = FisherZ([[1, 0, 0.6], [0, 1, -0.25], [0.6, -0.25, 1]], 64, "abc")


@pytest.fixture(scope="module")
def result():
    found = learn(COLLIDER, algorithm="block-search")
    assert found.nearest.graph.arrows == {("a", "c"), ("b", "c")}
    return found


@pytest.fixture(scope="module")
def assumed():
    clearer = FisherZ(COLLIDER.correlation, 640, "abc")
    return learn(clearer, algorithm="block-search", knowledge=Knowledge(blocks=[["a", "b"], ["c"]]))


def test_svg_shows_sign_size_and_assumption_without_colour(assumed):
    root = ElementTree.fromstring(export("svg", assumed))
    (positive, first), (negative, second) = root.findall(f"{SVG}g[@class='edge']")
    assert "stroke-dasharray" in negative.attrib and "stroke-dasharray" not in positive.attrib
    assert float(positive.get("stroke-width")) > float(negative.get("stroke-width"))
    assert first.get("fill") == second.get("fill") == "#ffffff"
    words = {"+0.62", "−0.31", "positive", "negative", "wider is stronger", "direction assumed by you"}
    assert words <= {text.text for text in root.iter(SVG + "text")}


def test_firm_arrows_have_solid_heads():
    three_parents = [[1, 0, 0, 0.5], [0, 1, 0, 0.5], [0, 0, 1, 0.5], [0.5, 0.5, 0.5, 1]]
    firm = learn(FisherZ(three_parents, 2000, "abdc"), algorithm="block-search")
    root = ElementTree.fromstring(export("svg", firm))
    assert [head.get("fill") for _, head in root.findall(f"{SVG}g[@class='edge']")] == ["#39424e"] * 3
    assert "Solid head: direction held by the data" in root.itertext()


def test_open_directions_have_no_heads_and_a_doubtful_edge_is_marked(result):
    root = ElementTree.fromstring(export("svg", result))
    assert [len(edge) for edge in root.findall(f"{SVG}g[@class='edge']")] == [1, 1]
    assert {"No head: direction open", "edge in doubt"} <= set(root.itertext())


def test_tikz_and_the_notebook_show_them_too(assumed):
    tikz = export("tikz", assumed).decode()
    assert tikz.count("-- cycle") == 3  # two arrows and the legend
    assert all(f"{style}/.style" in tikz for style in re.findall(r"\w+ look", tikz))
    assert all(words in assumed._repr_html_() for words in ("−0.31", "2 assumed by you", "no test of it"))


def test_html_draws_hollow_heads_offline(browser, assumed, tmp_path):
    (path := tmp_path / "graph.html").write_bytes(export("html", assumed))
    page, problems = browser.new_page(), []
    for event in ("pageerror", "console"):
        page.on(event, lambda happened: problems.append(happened))
    page.goto(path.as_uri())
    page.wait_for_timeout(300)
    drawn = page.evaluate("edges.map(e => [e.label, Boolean(e.dashes), e.arrows.to.type])")
    page.close()
    assert (drawn, problems) == ([["+0.62", False, "image"], ["−0.31", True, "image"]], [])


def test_a_large_graph_has_no_figures_and_a_category_no_sign():
    graph = random_chain_graph(30, 3, seed=1)
    picture = effects.with_effects(draw(graph, layout(graph)), fit(graph, sample_gaussian(graph, 300)))
    assert all(edge.sign and not edge.label for edge in picture.edges)
    codes = np.arange(90) % 3
    rows = pd.DataFrame({"k": np.array(list("pqr"))[codes], "x": codes + np.random.default_rng(0).normal(size=90)})
    assert b"no sign: categories" in export("svg", learn(rows, algorithm="block-search"))


def test_any_learners_chain_graph_is_fitted_if_it_had_data():
    assert b"negative" in export("svg", learn(COLLIDER), chain_graph=True)
    assert b"negative" not in export("svg", learn(COLLIDER))
    assert b"positive" not in export("svg", learn(Oracle(ChainGraph(arrows=["ab"]))), chain_graph=True)


def test_evidence_gives_an_edges_size_and_how_near_a_missing_one_came(result):
    assert edge_evidence(result, "c", "b").sentence == "b and c have a partial correlation of −0.31."
    gap = edge_evidence(learn(FisherZ([[1, 0.1], [0.1, 1]], 200, "ab"), algorithm="block-search"), "a", "b")
    assert not gap.adjacent
    assert f"has {-200 * np.log(1 - 0.01) / np.log(400):.0%} of the evidence that an edge needs" in gap.sentence


def test_the_command_gives_the_fit_without_praise_and_the_open_arrows(result, tmp_path, capsys, monkeypatch):
    (path := tmp_path / "matrix.csv").write_text(",a,b,c\na,1,0,0.6\nb,0,1,-0.25\nc,0.6,-0.25,1\n")
    command = ["learn", str(path), "--n", "64", "--algorithm", "block-search"]
    assert main(command) == 0
    text = capsys.readouterr().out
    assert "It was chosen to fit these rows, so that is no test of it." in text and "graph fits" not in text
    assert "# Open, though the learner chose an arrow: a → c and b → c." in text
    assert read_graph(text.encode()).arrows == result.nearest.graph.arrows
    monkeypatch.setattr(results, "MOST_CHECKED_EDGES", 1)
    assert main(command) == 0
    assert "The directions are unchecked" in capsys.readouterr().out
    assert main([*command, "--sensitivity"]) == 0
    assert "between b and c is in doubt" in capsys.readouterr().out
