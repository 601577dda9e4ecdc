import os
import subprocess
import sys
from itertools import combinations, pairwise

import pytest
from hypothesis import given, settings

from lwfcore.drawing.layout import layout
from lwfcore.drawing.picture import draw
from lwfcore.drawing.scene import scene_of
from lwfcore.drawing.sizes import RADIUS, half_width
from lwfcore.graph import Graph
from lwfcore.io.text import parse_edges
from lwfcore.simulation.graphs import random_chain_graph
from tests.odd_graphs import ODD_GRAPH, SEEDED, graphs
from tests.paths import ROOT

LONG = [f"variable {number}" for number in range(14)]
SHAPES = {
    "complete": Graph(lines=combinations(LONG[:7], 2)),
    "complete, with arrows": Graph(arrows=combinations(LONG[:6], 2)),
    "path of lines": Graph(lines=pairwise(LONG)),
    "path of arrows": Graph(arrows=pairwise(LONG)),
    "star": Graph(arrows=[("hub", name) for name in LONG]),
    "no edge": Graph(LONG),
    "odd names": ODD_GRAPH,
    **{f"random {p}, {seed}": random_chain_graph(p, 2.5, seed=seed) for p in (8, 12, 30) for seed in range(4)},
    "random 100": random_chain_graph(100, 2, seed=0),
    "random 500": random_chain_graph(500, 3, seed=0),
}


def overlapping(at):
    widths = {node: half_width(node) for node in at}
    return [
        (u, v)
        for u, v in combinations(at, 2)
        if abs(at[u][1] - at[v][1]) < 2 * RADIUS and abs(at[u][0] - at[v][0]) < widths[u] + widths[v]
    ]


def crossings(graph, at):
    def side(a, b, c):
        return (at[b][0] - at[a][0]) * (at[c][1] - at[a][1]) - (at[b][1] - at[a][1]) * (at[c][0] - at[a][0])

    return sum(
        side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
        for (a, b), (c, d) in combinations(graph.pairs, 2)
    )


@pytest.mark.slow_after(7)
@pytest.mark.parametrize("name", SHAPES)
def test_arrows_point_down_nodes_stand_apart_and_the_shape_fits_a_screen(name):
    graph = SHAPES[name]
    at = layout(graph)
    assert tuple(at) == graph.nodes
    assert all(at[u][1] < at[w][1] for u, w in graph.arrows)
    assert not overlapping(at)
    width, height = map(max, zip(*at.values(), strict=True))
    assert 0.99 < width / height < 1.51


@pytest.mark.slow_after(4)
@pytest.mark.parametrize("seed", range(12))
def test_no_edge_of_a_classroom_graph_needs_to_bend(seed):
    graph = random_chain_graph(5 + seed, 2.5, seed=seed)
    assert not any(route.bend for route in scene_of(draw(graph, layout(graph))).routes)


@pytest.mark.parametrize(
    "text",
    ["a-b-c-d-a", "a-b-c-a; c-d-e-c", "b->a<-c; b->d->e<-c", "A->D<-B->C-D", "a-b-c-d-e-b-d; a-c", "a->b->c->a; c-d"],
)
def test_textbook_graphs_have_no_crossing(text):
    graph = parse_edges(text)
    assert crossings(graph, layout(graph)) == 0


def test_a_chain_component_lies_in_a_layer():
    at = layout(parse_edges("a -> b - c - d - e <- f"))
    assert len({at[node][1] for node in "bcde"}) == 1


def test_the_smallest_graphs():
    assert layout(Graph()) == {}
    assert layout(Graph("a")) == {"a": (0, 0)}
    assert layout(parse_edges("a - b")) == {"a": (0, 0), "b": (100, 0)}


@pytest.mark.slow
@settings(SEEDED, max_examples=60)
@given(graphs(most=7))
def test_any_graph_is_laid_out_whatever_the_order_of_its_nodes(graph):
    at = layout(graph)
    assert not overlapping(at)
    assert all(x >= 0 and y >= 0 for x, y in at.values())
    assert at == layout(Graph(graph.nodes[::-1], sorted(graph.arrows), sorted(graph.lines)))


@pytest.mark.slow
def test_the_hash_seed_changes_nothing():
    code = "from lwfcore.drawing.layout import *; from lwfcore.io.text import *; print(layout(parse_edges({!r})))"
    text = "a->b->c->a; c-d-e-f-d; g->e; h->i<-j; k-l; m"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    result = subprocess.run([sys.executable, "-c", code.format(text)], env=environment, cwd=ROOT, capture_output=True)
    assert result.stdout.decode().strip() == str(layout(parse_edges(text)))
