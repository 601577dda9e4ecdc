import pytest

from lwfcore import Graph, LwfError
from lwfcore.classroom import editing
from lwfcore.classroom.examples import example
from lwfcore.errors import CycleError
from lwfcore.io.text import format_judgments, parse_edges
from lwfcore.scenario import Scenario

FIRST = example("example-1")


def test_a_renamed_node_is_renamed_everywhere():
    renamed = editing.rename_node(FIRST, "d", " the  d ")
    assert renamed.orders == (("the d", *"eacb"), ("the d", *"ceab"))
    assert format_judgments(renamed.judgments).splitlines()[:2] == ["a ⊥ the d | b, c", "a ⊥ e | b, c, the d"]
    assert renamed.positions["the d"] == FIRST.positions["d"]
    assert editing.rename_node(renamed, "the d", "d") == FIRST


def test_a_deleted_node_leaves_the_orderings_and_takes_its_judgments():
    smaller = editing.delete_node(FIRST, "e")
    assert smaller.orders == (tuple("dacb"), tuple("dcab"))
    assert smaller.judgments == FIRST.judgments[:1]
    assert smaller.places == FIRST.places[:4]


def test_a_graph_that_no_judgment_fits_gets_data():
    assert editing.with_graph(FIRST, parse_edges("x -> y")).source == "gaussian"
    assert editing.with_graph(FIRST, parse_edges("a -> b; c; d")).source == "scripted"


def test_a_new_node_gets_the_next_name_and_opposite_places():
    larger = editing.add_node(FIRST, 10.4, 20)
    assert (larger.orders, larger.positions["f"]) == ((tuple("deacbf"), tuple("fdceab")), (10, 20))
    assert editing.add_node(example("appendix-a"), 0, 0).nodes[-1] == "E"
    assert editing.add_node(Scenario.of(Graph(["x1", "x3"])), 0, 0).nodes[-1] == "x2"


def test_typing_keeps_the_places_of_the_nodes_that_remain():
    typed = editing.with_graph(FIRST, parse_edges("z -> e, a -> b, c, d"))
    assert {name: typed.positions[name] for name in "abcde"} == FIRST.positions
    assert len(set(typed.places)) == 6


def test_an_edge_is_switched_unless_it_would_close_a_cycle():
    assert editing.set_edge(FIRST, "e", "d", "->").graph.edge("d", "e") == "<-"
    assert editing.set_edge(FIRST, "d", "e", "-").graph.edge("d", "e") == "-"
    assert editing.set_edge(FIRST, "d", "e", None).graph.edge("d", "e") is None
    with pytest.raises(CycleError, match="a → b → e – a"):
        editing.set_edge(FIRST, "a", "e", "-")


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda: editing.rename_node(FIRST, "a", "b"), "already a node named b"),
        (lambda: editing.rename_node(FIRST, "a", " "), "isn't empty"),
        (lambda: editing.rename_node(FIRST, "a", "x" * 500), "too long"),
        (lambda: editing.delete_node(Scenario.of(Graph("a")), "a"), "at least one node"),
        (lambda: editing.move_node(FIRST, "z", 0, 0), "no node named z"),
        (lambda: editing.with_graph(FIRST, Graph()), "from 1 to 300 nodes"),
    ],
)
def test_an_impossible_edit_is_refused(edit, message):
    with pytest.raises(LwfError, match=message):
        edit()
