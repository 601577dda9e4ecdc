import os
import subprocess
import sys
from functools import cache
from itertools import combinations, product
from random import Random

import networkx as nx
import pandas as pd
import pytest

from lwfcore import learn, random_chain_graph
from lwfcore.errors import KnowledgeError
from lwfcore.graph import (
    ChainGraph,
    Graph,
    Knowledge,
    differing_pairs,
    largest_chain_graph,
    nearest_chain_graph,
    obstacles,
    pattern,
)
from tests.paths import ROOT, shared_file


def marked(nodes, pairs, marks):
    arrows = [ends[::mark] for ends, mark in zip(pairs, marks, strict=True) if mark]
    return Graph(nodes, arrows, [ends for ends, mark in zip(pairs, marks, strict=True) if not mark])


def random_target(rng, p, edges):
    nodes = [f"v{i}" for i in range(p)]
    pairs = rng.sample(list(combinations(nodes, 2)), edges)
    return pattern(marked(nodes, pairs, rng.choices([1, -1, 0], [2, 2, 1], k=edges)))


@cache
def rankings(p):
    return [ranks for ranks in product(range(p), repeat=p) if len(set(ranks)) == max(ranks) + 1]


def all_chain_graphs(target, knowledge):
    """Every obedient chain graph on a skeleton, from every ranking of its nodes."""
    pairs, block, found = sorted(target.pairs), knowledge.block_of, set()
    for ranks in rankings(len(target.nodes)):
        rank = dict(zip(target.nodes, ranks, strict=True))
        if all(rank[u] < rank[v] for u in block for v in block if block[u] < block[v]):
            found.add(tuple((rank[u] < rank[v]) - (rank[u] > rank[v]) for u, v in pairs))
    graphs = (marked(target.nodes, pairs, marks) for marks in found)
    return [graph for graph in graphs if not knowledge.violations(graph)]


def random_knowledge(rng, target):
    while True:
        first, second, *rest = (ends[:: rng.choice([1, -1])] for ends in rng.sample(sorted(target.pairs), 4))
        block = {name: rng.choice([0, 1, None, None, None]) for name in target.nodes}
        try:
            return Knowledge(
                blocks=[[name for name in block if block[name] == index] for index in (0, 1)],
                required_arrows=[first][: rng.randrange(2)],
                required_lines=[second][: rng.random() < 0.3],
                forbidden_arrows=rest[: rng.randrange(3)],
                arrows_within_blocks=rng.random() < 0.5,
            )
        except KnowledgeError:
            continue


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("seed", range(30))
def test_equals_brute_force(seed):
    rng = Random(seed)
    target = random_target(rng, 5, rng.randint(5, 8))
    while seed % 5 and largest_chain_graph(target) is not None:
        target = random_target(rng, 5, rng.randint(5, 8))
    found = nearest_chain_graph(target)
    distances = [len(differing_pairs(pattern(graph), target)) for graph in all_chain_graphs(target, Knowledge())]
    assert len(found.changed) == min(distances)
    assert list(found.changed) == differing_pairs(pattern(found.graph), target)
    assert found.graph == largest_chain_graph(found.graph)
    assert (found.graph.pairs, found.graph.nodes, found.known) == (target.pairs, target.nodes, ())


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("seed", range(60))
def test_equals_brute_force_under_knowledge(seed):
    rng = Random(seed)
    target = random_target(rng, 5, rng.randint(4, 7))
    knowledge = random_knowledge(rng, target)
    graphs = all_chain_graphs(target, knowledge)
    if not graphs:
        with pytest.raises(KnowledgeError, match=r"On this skeleton|allows no edge"):
            nearest_chain_graph(target, knowledge)
        return
    found = nearest_chain_graph(target, knowledge)
    assert found.graph in graphs
    assert len(found.changed) == min(len(differing_pairs(pattern(graph), target)) for graph in graphs)
    assert len(found.graph.lines) == max(len(g.lines) for g in graphs if pattern(g) == pattern(found.graph))


@pytest.mark.parametrize("seed", range(20))
def test_a_true_pattern_gives_its_largest_graph(seed):
    truth = random_chain_graph(30, 4, seed=seed)
    found = nearest_chain_graph(pattern(truth))
    assert (found.graph, found.changed) == (largest_chain_graph(truth), ())
    assert obstacles(pattern(truth)) == ()


@pytest.mark.slow
def test_sachs_is_at_most_four_edges_away():
    target = learn(pd.read_csv(shared_file("real/sachs.tsv"), sep="\t")).pattern
    assert 1 <= len(nearest_chain_graph(target).changed) <= 4
    assert max(len(obstacle.pairs) for obstacle in obstacles(target)) <= 6


@pytest.mark.slow
def test_a_long_cycle_is_broken_once():
    ring = [f"v{i}" for i in range(100)]
    target = Graph(
        arrows=[*zip(ring, ring[1:] + ring[:1], strict=True), *((x + name, name) for x, name in product("xy", ring))]
    )
    assert len(nearest_chain_graph(target).changed) == 1
    (obstacle,) = obstacles(target)
    assert len(obstacle.pairs) == 100
    assert "(100 edges in all)" in obstacle.sentence


@pytest.mark.slow
def test_the_order_of_nodes_and_the_hash_seed_change_nothing():
    target = random_target(Random(1), 9, 18)
    knowledge = {"blocks": [["v1"], ["v5", "v7"]], "forbidden_arrows": sorted(target.arrows)[:2]}
    found = nearest_chain_graph(target, Knowledge(**knowledge))
    assert len(found.changed) > 1
    code = (
        "from lwfcore.graph import *\n"
        f"g = Graph({target.nodes[::-1]}, {set(target.arrows)}, {set(target.lines)})\n"
        f"print(nearest_chain_graph(g, Knowledge(**{knowledge})), obstacles(g))"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7", "PYTHONUTF8": "1"}
    other = subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=environment, capture_output=True, check=True)
    assert other.stdout.decode().strip() == f"{found} {obstacles(target)}"


def test_what_came_from_knowledge_is_marked():
    target = Graph(lines=["ab", "bc", "ac", "cd", "de"])
    found = nearest_chain_graph(target, Knowledge(required_arrows=["ab"], required_edges=["de"]))
    assert len(found.graph.arrows) == 2
    assert set(found.known) == {tuple(sorted(arrow)) for arrow in found.graph.arrows} | {("d", "e")}
    overruled = nearest_chain_graph(Graph(arrows=["ab", "cb"]), Knowledge(forbidden_arrows=["ab"]))
    assert (overruled.changed, overruled.known) == ((("a", "b"), ("b", "c")), (("a", "b"),))


def test_no_path_leads_back_to_an_earlier_block():
    found = nearest_chain_graph(Graph(lines=["ax", "xb"]), Knowledge(blocks=[["a"], ["b"]]))
    assert found.graph in (ChainGraph(arrows=["ax"], lines=["xb"]), ChainGraph(arrows=["xb"], lines=["ax"]))


@pytest.mark.parametrize(
    ("knowledge", "words"),
    [
        (Knowledge(required_arrows=["ab", "bc"], forbidden_arrows=["ac"]), "cycle through a, b and c"),
        (Knowledge(forbidden_edges=["ba"]), "no edge between a and b"),
        (Knowledge(required_edges=["ad"]), "requires an edge between a and d"),
        (Knowledge(blocks=[["z"]]), "names z"),
    ],
)
def test_knowledge_that_the_skeleton_cannot_obey(knowledge, words):
    with pytest.raises(KnowledgeError, match=words):
        nearest_chain_graph(Graph("abcd", lines=["ab", "bc", "ac"]), knowledge)


def test_empty_input():
    assert nearest_chain_graph(Graph()).graph == Graph()
    assert nearest_chain_graph(Graph("ab"), Knowledge(blocks=[["b"], ["a"]])).graph == Graph("ab")
    assert obstacles(Graph()) == ()


def test_obstacles_exist_just_when_no_chain_graph_has_the_pattern():
    pairs, rng = list(combinations("abcd", 2)), Random(0)
    small = [
        marked("abcd", chosen, marks)
        for chosen in (pairs[1:], pairs[1:-1], pairs[:4])
        for marks in product([1, -1, 0], repeat=len(chosen))
    ]
    for target in small + [random_target(rng, 8, rng.randint(7, 14)) for _ in range(200)]:
        assert (obstacles(target) == ()) == (largest_chain_graph(target) is not None), target


def can_be_completed(part):
    """Whether lines can become arrows so as to give a chain graph, with none of them in a complex."""
    lines = sorted(part.lines)
    for marks in product([0, 1, -1], repeat=len(lines)):
        turned = marked(part.nodes, lines, marks)
        graph = Graph(part.nodes, part.arrows | turned.arrows, turned.lines)
        if pattern(graph).arrows <= part.arrows and not graph.partially_directed_cycle():
            return True
    return False


def test_each_obstacle_is_impossible_and_needs_all_its_nodes():
    rng, kinds = Random(0), set()
    ring = Graph(arrows=["ab", "bc", "cd", "da", "xa", "yb", "zc", "wd"])
    for target in (ring, *(random_target(rng, 7, 10) for _ in range(40))):
        for obstacle in (each for each in obstacles(target) if "in no complex" not in each.sentence):
            nodes = set().union(*obstacle.pairs)
            assert target.pairs.issuperset(obstacle.pairs)
            assert nx.is_connected(nx.Graph(obstacle.pairs))
            assert all(name in obstacle.sentence for name in nodes)
            assert not can_be_completed(target.subgraph(nodes))
            assert all(can_be_completed(target.subgraph(nodes - {name})) for name in nodes)
            kinds.add(obstacle.sentence.split()[1])
    assert kinds == {"arrows", "cycle"}


def test_a_cycle_that_can_be_broken_is_no_obstacle():
    target = Graph(arrows=["AD", "BD"], lines=["BC", "DC"])
    assert target.partially_directed_cycle()
    assert obstacles(target) == ()


def test_an_arrow_in_no_complex():
    (obstacle,) = obstacles(Graph(arrows=["ba"]))
    assert obstacle.pairs == (("a", "b"),)
    assert obstacle.sentence == "The arrow b → a is in no complex, so a pattern has a line there."


def test_a_complex_with_an_arrow_across_it_is_none():
    target = Graph(arrows=["ua", "vc", "ac"], lines=["ab", "bc"])
    assert pattern(target) == target
    assert largest_chain_graph(target) is None
    assert [obstacle.sentence for obstacle in obstacles(target)] == [
        "The arrow u → a is in no complex: u → a – b – c ← v is not one, since a → c cuts across it."
    ]
