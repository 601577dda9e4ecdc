from itertools import combinations, permutations, product

import networkx as nx
import pytest

from lwfcore import ChainGraph, Graph, random_chain_graph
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
    open_path,
    pattern,
)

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


def test_four_nodes_give_1688_chain_graphs_in_200_classes(classes):
    assert (sum(map(len, classes)), len(classes)) == (1688, 200)


def test_a_class_is_just_the_graphs_with_one_pattern(classes):
    assert all(markov_equivalent(members[0], member) for members in classes for member in members)
    assert len({pattern(members[0]) for members in classes}) == 200


def test_the_largest_graph_of_each_class_is_its_one_member_with_the_most_lines(classes):
    for members in classes:
        most = max(len(member.lines) for member in members)
        (expected,) = [member for member in members if len(member.lines) == most]
        assert largest_chain_graph(pattern(members[0])) == expected
        assert {largest_chain_graph(member) for member in members} == {expected}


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
        ({"nodes": [1]}, "must be text"),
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
