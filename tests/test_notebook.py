"""What a notebook shows."""

from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import lwfcore
from lwfcore.notebook import MOST_NODES, graph_html, result_html
from tests.paths import DATA

ODD = ["<script>alert(1)</script>", 'a"&{b}', "$x$ \x00", "<img src=x>"]


def parsed(html):
    root = ElementTree.fromstring(f"<body>{html}</body>")
    assert not {element.tag.rpartition("}")[2] for element in root.iter()} & {"script", "img", "style"}
    return root


def labels(root):
    return [element.text for element in root.findall(".//{*}text")]


def open_and_folded(result):
    root = parsed(result_html(result))
    folded = ["".join(item.itertext()) for item in root.findall(".//details//li")]
    for details in root.findall(".//details"):
        details.clear()
    return "".join(root.itertext()), folded


def learned(name, **options):
    return lwfcore.learn(lwfcore.load(DATA / "messy" / name), **options)


def test_a_graph_is_drawn():
    root = parsed(graph_html(lwfcore.Graph("abcd", arrows=["ab"], lines=["bc"])))
    assert labels(root) == list("abcd")
    assert len(root.findall(".//{*}g[@class='edge']")) == 2
    assert labels(parsed(graph_html(lwfcore.Graph()))) == []


@pytest.mark.parametrize("others", [0, MOST_NODES])
def test_names_stay_text(others):
    graph = lwfcore.Graph(map(str, range(others)), lines=combinations(ODD, 2))
    text = "".join(parsed(graph_html(graph)).itertext())
    assert ODD[0] in text
    assert ODD[1] in text


def test_a_large_graph_is_described():
    root = parsed(graph_html(lwfcore.Graph(lines=combinations((f"x{i:03}" for i in range(100)), 2))))
    text = "".join(root.itertext())
    assert not labels(root)
    assert "100 nodes and 4,950 edges" in text
    assert "x000 – x001, x000 – x002" in text
    assert 'lwfcore.export("edges", graph)' in text
    assert len(text) < 500


def test_a_result_shows_its_heading_and_warnings_and_folds_its_other_notes():
    result = learned("total.csv")
    in_sight, folded = open_and_folded(result)
    assert in_sight.startswith(result.headline)
    assert "determine one another" in in_sight
    assert "partial" not in in_sight
    assert folded == [note for note in result.notes if note not in result.warnings]
    assert labels(parsed(result_html(result)))[: len(result.nodes)] == list(result.nodes)


def test_a_partial_result_says_so_in_plain_sight():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(2000, 25)) + rng.normal(size=(2000, 1))).add_prefix("x")
    result = lwfcore.learn(frame, budget=1e-3)
    in_sight, _ = open_and_folded(result)
    assert result.partial
    assert "partial" in "".join(parsed(result_html(result)).find(".//strong").itertext()).lower()
    assert all(note in in_sight for note in result.partial_notes)


def test_a_result_marks_knowledge_and_keeps_names_in_notes_as_text():
    frame = pd.read_csv(DATA / "messy" / "clean.csv").assign(**{ODD[0]: 1})
    result = lwfcore.learn(frame, knowledge=lwfcore.Knowledge(required_edges=[("rain", "sun")]))
    text = "".join(parsed(result_html(result)).itertext())
    assert f"{ODD[0]} was left out" in text
    assert "required by you" in text
