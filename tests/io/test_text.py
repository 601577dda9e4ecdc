import pytest
from hypothesis import given
from hypothesis import strategies as st

from lwfcore.errors import FormatError
from lwfcore.graph import Graph
from lwfcore.independence.scripted import Judgment
from lwfcore.io.graph_parts import MAX_CHARACTERS, MAX_NODES
from lwfcore.io.text import (
    MAX_JUDGMENTS,
    format_edges,
    format_judgments,
    format_names,
    parse_edges,
    parse_judgments,
    parse_names,
)
from tests.odd_graphs import ODD_GRAPH, SEEDED, graphs, is_one_sentence, names, texts


@pytest.mark.parametrize(
    "text",
    [
        "a -> b\nb - c",
        "a->b-c",
        "b <- a; c -- b",
        "a --> b, b --- c,",
        "a → b – c",
        "c — b ← a # a comment, -> with signs",
        '\ufeff"a" -> “b”\r\n\r\nb - c; a -> b; c - b',
    ],
)
def test_every_spelling_gives_the_same_graph(text):
    assert parse_edges(text) == Graph(arrows=[("a", "b")], lines=[("b", "c")])


def test_names_keep_their_order_spaces_and_letters():
    graph = parse_edges('alone\nblood  pressure <- größe - "IL-6 #2"; it\'s; "C:\\data"')
    assert graph.nodes == ("alone", "blood pressure", "größe", "IL-6 #2", "it's", "C:\\data")


def test_cycles_are_left_to_the_caller():
    assert parse_edges("a -> b - c - a").partially_directed_cycle() == ("a", "b", "c")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a <-> b", "chain graphs lack"),
        ("a ↔ b", "chain graphs lack"),
        ("a o-> b", "chain graphs lack"),
        ("a o-o b", "chain graphs lack"),
        ("a ->", "each side"),
        ("- b", "each side"),
        ("a -> - b", "each side"),
        ("a => b", "stray >"),
        ("a -> {b c}", "stray {"),
        ('"a -> b', "no partner"),
        ('"a" b', "no edge before b"),
        ('"" -> b', "empty name"),
        ('"\\ud800"', "no character"),
        ("a -> a", "itself"),
        ("y -> x", "second way"),
        ("x - y", "second way"),
    ],
)
def test_a_bad_edge_is_refused_by_line(line, cause):
    with pytest.raises(FormatError, match=f"^Line 3 .*{cause}"):
        parse_edges(f"x -> y\n\n{line}")


def test_edges_are_written_in_node_order():
    graph = Graph("zcba", arrows=[("a", "c")], lines=[("b", "c")])
    assert format_edges(graph) == "c - b\na -> c\nz"


@pytest.mark.parametrize("text", ["b, a c, d", "b\na c\nd", '{b, "a c", d}', 'b "a c" d'])
def test_names(text):
    assert parse_names(text, known=["a", "c", "a c", "b", "d"]) == ("b", "a c", "d")


def test_spaces_split_only_known_names():
    assert parse_names("b a, IL-6") == ("b a", "IL-6")
    assert parse_names("b a", known="ab") == ("b", "a")
    assert parse_names(" ∅ ") == ()


@pytest.mark.parametrize(
    ("text", "cause"), [("a z b", "named z;"), ("y z", "named y z;"), ('"a b"', "named a b;"), ("a b a", "a is listed")]
)
def test_bad_names_are_refused_by_name(text, cause):
    with pytest.raises(FormatError, match=cause):
        parse_names(text, known="ab")


def test_judgments():
    text = 'a ⊥ d | b, c\na_||_d|{b,c}\nNot c ⫫ d | ∅ # false\n"not" ⊥ notes; not "x y" ⊥ z'
    assert parse_judgments(text) == (
        *[Judgment("a", "d", ("b", "c"))] * 2,
        Judgment("c", "d", independent=False),
        Judgment("not", "notes"),
        Judgment("x y", "z", independent=False),
    )


@pytest.mark.parametrize("line", ["a", "not", "a ⊥", "a, b ⊥ c", "a ⊥ b | c | d", "a ⊥ b | a", "a ⊥ b ⊥ c"])
def test_a_bad_judgment_is_refused_by_line(line):
    with pytest.raises(FormatError, match=r"^Line 2 "):
        parse_judgments(f"x ⊥ y\n{line}")


def test_sizes_are_bounded():
    for parse in (parse_edges, parse_names, parse_judgments):
        with pytest.raises(FormatError, match="longer than"):
            parse("a" * (MAX_CHARACTERS + 1))
    with pytest.raises(FormatError, match="nodes"):
        parse_edges(",".join(map(str, range(MAX_NODES + 1))))
    with pytest.raises(FormatError, match="judgments"):
        parse_judgments("a ⊥ b\n" * (MAX_JUDGMENTS + 1))


def test_odd_names_round_trip():
    assert parse_edges(format_edges(ODD_GRAPH)) == ODD_GRAPH


@SEEDED
@given(graphs())
def test_edges_and_names_round_trip(graph):
    assert parse_edges(format_edges(graph)) == graph
    assert parse_names(format_names(graph.nodes)) == parse_names(format_names(graph.nodes), graph.nodes) == graph.nodes


@SEEDED
@given(st.lists(names, min_size=2, max_size=4, unique=True), st.booleans())
def test_judgments_round_trip(variables, independent):
    judgments = (Judgment(*variables[:2], tuple(variables[2:]), independent),) * 2
    assert parse_judgments(format_judgments(judgments)) == judgments


@pytest.mark.parametrize(
    ("parse", "write"), [(parse_edges, format_edges), (parse_names, format_names), (parse_judgments, format_judgments)]
)
@SEEDED
@given(text=texts)
def test_any_text_is_read_or_refused(parse, write, text):
    try:
        result = parse(text)
    except FormatError as error:
        assert is_one_sentence(error)
    else:
        assert parse(write(result)) == result


@pytest.mark.parametrize("name", ["#", "item #1", "weight {kg}", "a;b", "two  spaces", '5" nail'])
def test_a_known_name_needs_no_quotes_in_a_list(name):
    assert parse_names(f"{name}, item", [name, "item"]) == (name, "item")
