import io
import subprocess
import sys
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from lwfcore import ChainGraph, Graph, Oracle, random_chain_graph, sample_discrete, sample_gaussian
from lwfcore.errors import CycleError, GraphError
from lwfcore.graph import (
    ancestral_set,
    c_separated,
    complexes,
    largest_chain_graph,
    markov_equivalent,
    measures,
    minimal_separator,
    moral_graph,
    nearest_chain_graph,
    obstacles,
    open_path,
    pattern,
)
from lwfcore.io.exports import export
from tests.paths import ROOT

SQUARE = ChainGraph(arrows=["ac", "bd"], lines=["cd"])


def all_graphs(nodes):
    pairs = list(combinations(nodes, 2))
    for kinds in product(range(4), repeat=len(pairs)):
        arrows = [ends if kind == 1 else ends[::-1] for ends, kind in zip(pairs, kinds, strict=True) if kind in (1, 2)]
        yield Graph(nodes, arrows, [ends for ends, kind in zip(pairs, kinds, strict=True) if kind == 3])


def queries(nodes):
    for u, v in combinations(nodes, 2):
        rest = [node for node in nodes if node not in (u, v)]
        yield from ((u, v, given) for size in range(len(rest) + 1) for given in combinations(rest, size))


@pytest.fixture(scope="module")
def classes():
    """The chain graphs on four nodes, grouped by the independences that they state, without the help of patterns."""
    found = {}
    for graph in all_graphs("abcd"):
        if graph.partially_directed_cycle() is None:
            chain = ChainGraph.of(graph)
            found.setdefault(tuple(c_separated(chain, *query) for query in queries("abcd")), []).append(chain)
    return list(found.values())


@pytest.mark.slow
def test_four_nodes_give_1688_chain_graphs_in_200_classes(classes):
    assert (sum(map(len, classes)), len(classes)) == (1688, 200)


@pytest.mark.slow
def test_a_class_is_just_the_graphs_with_one_pattern(classes):
    assert all(markov_equivalent(members[0], member) for members in classes for member in members)
    assert len({pattern(members[0]) for members in classes}) == 200


def test_the_largest_graph_of_each_class_is_its_one_member_with_the_most_lines(classes):
    for members in classes:
        most = max(len(member.lines) for member in members)
        (expected,) = [member for member in members if len(member.lines) == most]
        assert largest_chain_graph(pattern(members[0])) == expected
        assert {largest_chain_graph(member) for member in members} == {expected}


@pytest.mark.slow
def test_every_other_graph_on_four_nodes_is_the_pattern_of_none(classes):
    patterns = {pattern(members[0]) for members in classes}
    assert {graph for graph in all_graphs("abcd") if largest_chain_graph(graph) is not None} == patterns


@pytest.mark.parametrize("seed", range(20))
def test_the_largest_graph_of_a_bigger_pattern_is_equivalent_and_has_no_new_arrow(seed):
    graph = random_chain_graph(25, 3, seed=seed)
    largest = largest_chain_graph(pattern(graph))
    assert largest == largest_chain_graph(graph)
    assert markov_equivalent(graph, largest)
    assert pattern(graph).arrows <= largest.arrows <= graph.arrows


def test_a_cycle_is_named():
    with pytest.raises(CycleError, match="a → b – c → d – a is a partially directed cycle") as caught:
        ChainGraph(arrows=["ab", "cd", "xa"], lines=["bc", "da"])
    assert caught.value.cycle == tuple("abcd")


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ({"arrows": ["aa"]}, "join a to itself"),
        ({"arrows": ["ab", "ba"]}, "joined twice"),
        ({"arrows": ["ab"], "lines": ["ba"]}, "joined twice"),
        ({"nodes": [1.5]}, "must be text"),
        ({"nodes": [""]}, "isn't empty"),
    ],
)
def test_a_malformed_graph_is_refused(edges, message):
    with pytest.raises(GraphError, match=message):
        Graph(**edges)


def test_components_moral_graph_and_complexes():
    assert SQUARE.chain == (("a",), ("b",), ("c", "d"))
    assert ancestral_set(SQUARE, "c") == set("abcd")
    assert moral_graph(SQUARE).lines - SQUARE.pairs == {("a", "b")}
    assert complexes(SQUARE) == [tuple("acdb")]
    assert complexes(Graph(arrows=["ac", "bd", "ad"], lines=["cd"])) == [tuple("adb")]
    assert open_path(SQUARE, "a", "d", ["c"]) == tuple("abd")


def test_bad_questions_are_refused():
    with pytest.raises(GraphError, match="no node named z"):
        c_separated(SQUARE, "a", "z")
    with pytest.raises(GraphError, match="must not overlap"):
        c_separated(SQUARE, "a", "b", ["a"])
    with pytest.raises(GraphError, match="No set separates them"):
        minimal_separator(SQUARE, "a", "c")


@pytest.mark.parametrize("seed", range(15))
def test_a_minimal_separator_separates_and_no_proper_subset_does(seed):
    graph = random_chain_graph(7, 2.5, seed=seed)
    for u, v in permutations(graph.nodes, 2):
        if graph.edge(u, v) is None:
            found = minimal_separator(graph, u, v)
            assert c_separated(graph, u, v, found)
            assert not any(c_separated(graph, u, v, s) for k in range(len(found)) for s in combinations(found, k))


@pytest.mark.parametrize("seed", range(5))
def test_on_a_dag_it_is_networkx_d_separation(seed):
    dag = random_chain_graph(6, 2.5, blocks=6, seed=seed)
    for u, v, given in queries(dag.nodes):
        assert c_separated(dag, u, v, given) == nx.is_d_separator(dag.to_networkx(), u, v, set(given))


def test_networkx_both_ways():
    graph = ChainGraph("z", SQUARE.arrows, SQUARE.lines)
    assert ChainGraph.from_networkx(graph.to_networkx()) == graph
    assert Graph.from_networkx(nx.path_graph(3)) == Graph(lines=["01", "12"])


def test_measures_compare_with_the_true_pattern():
    truth = ChainGraph(arrows=["ac", "bc", "cd"])
    scores = measures(Graph(arrows=["ac"], lines=["cd", "ab"]), truth)
    assert (scores.tpr, scores.fpr, scores.tdr, scores.acc, scores.shd) == pytest.approx(
        (2 / 3, 1 / 3, 2 / 3, 4 / 6, 2)
    )
    assert measures(pattern(truth), truth).shd == 0


@pytest.mark.parametrize(
    "arrows", [("rain", "sun"), [("a", "b", "c")], [(["a"], "b")], None, [("a\nb", "a\nb")], ["ab", "b\n", "\na"]]
)
def test_malformed_edges_are_refused_on_one_line(arrows):
    with pytest.raises(GraphError) as refusal:
        ChainGraph(arrows=arrows)
    assert "\n" not in str(refusal.value)


def answers(graph, asked):
    """All that the members of a class agree on."""
    apart = [(u, v) for u, v in permutations(sorted(graph.nodes), 2) if graph.edge(u, v) is None]
    return (
        [open_path(graph, *query) for query in asked],
        [answer.independent for answer in Oracle(graph).ask_all(asked, 0.05)],
        [minimal_separator(graph, u, v) for u, v in apart],
        moral_graph(graph),
        complexes(graph),
    )


@pytest.mark.slow
def test_a_pattern_answers_as_the_members_of_its_class(classes):
    asked = list(queries("abcd"))
    for members in classes:
        expected = answers(found := pattern(members[0]), asked)
        assert all(markov_equivalent(found, member) for member in members)
        assert all(answers(member, asked) == expected for member in (members if found.has_cycle else members[-1:]))


@pytest.mark.slow
def test_so_does_a_larger_pattern():
    graphs = [random_chain_graph(8, 3.5, seed=seed) for seed in range(60)]
    graphs = [graph for graph in graphs if pattern(graph).has_cycle]
    assert len(graphs) > 20
    for seed, graph in enumerate(graphs):
        asked = list(queries(graph.nodes))[seed::37]
        assert answers(pattern(graph), asked) == answers(graph, asked)


def test_the_pattern_of_appendix_a():
    found = pattern(ChainGraph(arrows=["AD", "BD", "BC"], lines=["DC"]))
    assert c_separated(found, "A", "B")
    for ask in (lambda g: ancestral_set(g, "B"), lambda g: sample_gaussian(g, 5), lambda g: sample_discrete(g, 5)):
        with pytest.raises(CycleError, match=r"B → D – C – B .* depends on which .* largest_chain_graph"):
            ask(found)


def test_a_path_over_a_patterns_lines_is_no_complex_if_an_arrow_cuts_across_it():
    graph = ChainGraph(arrows=["ua", "xa", "ac", "vc", "ab"], lines=["bc"])
    assert complexes(pattern(graph)) == complexes(graph) == [tuple("acv"), tuple("uax")]


@pytest.mark.parametrize(
    "ask",
    [
        Oracle,
        moral_graph,
        lambda graph: ancestral_set(graph, "a"),
        lambda graph: c_separated(graph, "a", "d"),
        lambda graph: minimal_separator(graph, "a", "d"),
        lambda graph: markov_equivalent(graph, graph.skeleton()),
    ],
)
def test_what_is_neither_a_chain_graph_nor_the_pattern_of_one_is_refused(ask):
    with pytest.raises(CycleError, match=r"a → b → c → a .* none has this pattern"):
        ask(Graph("abcd", arrows=["ab", "bc", "ca"]))


def test_a_plain_graph_without_a_cycle_is_a_chain_graph():
    graph = Graph(arrows=["ab", "bc"])
    assert ancestral_set(graph, "b") == {"a", "b"}
    assert c_separated(graph, "a", "c", "b")


def test_a_chain_graph_stands_for_its_pattern(classes):
    for members in classes:
        graph = max(members, key=lambda member: len(member.arrows))
        nearest = nearest_chain_graph(graph)
        assert (nearest.graph, nearest.changed) == (largest_chain_graph(graph), ())
        assert (obstacles(graph), measures(graph, members[0]).shd) == ((), 0)


@pytest.mark.parametrize(
    "given",
    [
        {"arrows": ("x1", "x2")},
        {"arrows": ["x1", "x2"]},
        {"lines": ("BP", "HR")},
        {"arrows": {"BP": "HR"}},
        {"nodes": ["ab", "cd"], "arrows": ["ab", "cd"]},
        {"arrows": ["BP", "HR"], "lines": [("BP", "age")]},
        {"arrows": "ab"},
        {"arrows": [b"ab"]},
        {"lines": [{"from": "a", "to": "b"}]},
    ],
)
def test_text_that_may_be_a_name_is_not_split(given):
    with pytest.raises(GraphError, match=r"write a list of pairs, as in (arrows|lines)=\[\(u, v\)\]"):
        ChainGraph(**given)


def test_edges_that_can_mean_only_one_thing():
    assert Graph(arrows=["AD", "BD"]).arrows == Graph("ABD", ("AD", "BD")).arrows == {("A", "D"), ("B", "D")}
    assert Graph("x1", ["x1"]).arrows == {("x", "1")}
    assert Graph(lines=[{"a", "b"}]).lines == {("a", "b")}
    with pytest.raises(GraphError, match="no order"):
        Graph(arrows=[{"a", "b"}])


def test_a_whole_number_stands_for_its_digits():
    graph = ChainGraph(range(3), np.array([[0, 10], [1, 10]]), [(10, "2")])
    assert graph == ChainGraph("012", [("0", "10"), ("1", "10")], [("10", "2")])
    assert (graph.edge(10, 0), graph.spell([0, 10, 2]), graph.known(np.int8(2))) == ("<-", "0 → 10 – 2", {"2"})
    assert graph.subgraph([0, 10]).arrows == {("0", "10")}
    assert (c_separated(graph, 0, 1), c_separated(graph, [0], [1], 2)) == (True, False)
    assert (ancestral_set(graph, 0), minimal_separator(graph, 0, 2)) == ({"0"}, {"10"})
    with pytest.raises(GraphError, match="not True"):
        Graph([1, True])


def test_edges_and_matrix_as_frames():
    graph = Graph("zcba", arrows=["cb"], lines=["ba"])
    assert graph.to_frame().to_dict("list") == {"u": ["a", "c"], "edge": ["-", "->"], "v": ["b", "b"]}
    assert list(Graph().to_frame()) == ["u", "edge", "v"]
    exported = pd.read_csv(io.BytesIO(export("matrix", graph)), index_col=0)
    pd.testing.assert_frame_equal(graph.adjacency_matrix(), exported)


def test_a_large_graph_has_a_short_repr():
    assert repr(Graph(range(30))).count(",") == 29
    assert repr(Graph(["z"], [(10, i) for i in range(11, 50)], [(1, 2)])) == (
        "<Graph 10 -> 11, 10 -> 12, 10 -> 13, 10 -> 14, 10 -> 15, 10 -> 16, 10 -> 17, 10 -> 18, "
        "… (43 nodes, 39 arrows, 1 line)>"
    )


@pytest.mark.slow
def test_graphs_and_fishers_z_need_neither_networkx_nor_scipy():
    code = """
import sys, types
sys.modules["lwfcore"] = package = types.ModuleType("lwfcore")  # only the parts named below
package.__path__ = ["lwfcore"]
import lwfcore.simulation
from lwfcore.graph import *
from lwfcore.independence import FisherZ
found = pattern(ChainGraph(arrows=["AD", "BD", "BC"], lines=["DC"]))
largest_chain_graph(found).chain, nearest_chain_graph(found, Knowledge()), c_separated(found, "A", "B")
FisherZ([[1, 0.5], [0.5, 1]], 20, "ab").ask("a", "b")
print({"networkx", "scipy"} & set(sys.modules))
"""
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout == "set()\n"
