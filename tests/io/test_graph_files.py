import csv
import io
import json
import shutil
import subprocess

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lwfcore import ChainGraph, Oracle, learn
from lwfcore.errors import FormatError, SettingError
from lwfcore.escaping import from_percent_text
from lwfcore.graph import Graph
from lwfcore.io.exports import EXPORTS, export
from lwfcore.io.graphs import open_graph, read_graph, to_dot, to_graphml, to_matrix_csv, to_tetrad
from lwfcore.io.graphs.decoding import MAX_BYTES
from tests.odd_graphs import ODD_GRAPH, SEEDED, graphs, is_one_sentence, texts
from tests.paths import DATA, shared_file

READABLE = ["edges", "matrix", "pcalg", "json", "tetrad", "dot", "graphml"]
ABC = Graph(arrows=[("a", "b")], lines=[("b", "c")])
SAMPLE = Graph(
    ["diet", "blood pressure", "größe", "IL-6", "02"],
    arrows=[("diet", "blood pressure"), ("IL-6", "größe")],
    lines=[("blood pressure", "größe")],
)


def assert_round_trips(graph):
    for key in READABLE:
        for filename in ("", "graph" + EXPORTS[key].suffix):
            read = open_graph(export(key, graph), filename, convention=None if filename else EXPORTS[key].convention)
            assert not read.remarks
            read = read.graph
            assert read == graph
            assert key == "edges" or read.nodes == graph.nodes


@pytest.mark.parametrize("graph", [ODD_GRAPH, Graph(), Graph(["0"]), Graph(["0 1", "1 0"]), Graph(["Graph Nodes:"])])
def test_odd_graphs_round_trip(graph):
    assert_round_trips(graph)


@pytest.mark.slow
@SEEDED
@given(graphs())
def test_any_graph_round_trips(graph):
    assert_round_trips(graph)


@pytest.mark.parametrize("key", READABLE)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_each_sample_file_opens_however_it_was_saved(key, encoding, end):
    text = (DATA / "formats" / f"sample{EXPORTS[key].suffix}").read_text(encoding="utf-8")
    graph = open_graph(text.replace("\n", end).encode(encoding), convention=EXPORTS[key].convention).graph
    assert (graph, graph.nodes) == (SAMPLE, SAMPLE.nodes)


@pytest.mark.parametrize(
    "text",
    [
        '"a" "b" "c"\n"a" 0 1 0\n"b" 0 0 1\n"c" 0 1 0\n',
        "  a b c\na 0 1 0\nb 0 0 1\nc 0 1 0",
        "node;a;b;c\nc;0;1;0\na;0;1;0\nb;0;0;1",
        ";a;b;c\na;0,0;1,0;0,0\nb;0,0;0,0;1,0\nc;0,0;1,0;0,0",
        "\ta\tb\tc\n0\t0.0\t1.0\t0.0\n1\t0.0\t0.0\t1.0\n2\t0.0\t1.0\t0.0",
        "a, b, c\nFALSE, TRUE, FALSE\nFALSE, FALSE, TRUE\nFALSE, TRUE, FALSE\n\n",
        '{"arrows": [["a", "b"]], "lines": [["c", "b"]], "largest": null, "notes": [], "n": 5}',
        "Graph Nodes:\na,(b),c\n\nGraph Edges:\n1. b <-- a dd nl\n2. b --- c\n\nGraph Attributes:\nBIC: 1",
    ],
)
def test_files_as_other_programs_write_them(text):
    assert open_graph(text.encode()).graph == ABC


def test_a_matrix_without_names():
    assert read_graph(b"0 1\n0 0", convention="lcd") == Graph(arrows=[("x1", "x2")])


def test_numbered_nodes_and_a_csv_suffix_do_not_hide_an_edge_list():
    assert read_graph(b"1 -> 2, 2 - 3\n3 - 4, 4 -> 5", "edges.csv").arrows == {("1", "2"), ("4", "5")}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "empty"),
        (b"PK\x03\x04", "not text"),
        (b"ab\x00\x01", "not text"),
        (b'{"format_version": 2, "nodes": []}', "version 2, newer"),
        (b'{"format_version": true}', "whole number"),
        (b'{"nodes": ["a"], "arrows": [["a", "b"]]}', "names b"),
        (b'{"nodes": ["a", "a"], "lines": []}', "twice"),
        (b'{"arrows": ["ab"]}', "pairs of names"),
        (b'{"arrows": [["a", "b"], ["b", "a"]]}', "joined twice"),
        (b'{"nodes": ["\\ud800"], "lines": []}', "broken character"),
        (b'{"a": 1}', "no graph"),
        (b'{"a": ', "line 1"),
        pytest.param(b'{"a":' + b"[" * 100_000, "nested", id="nested"),
        (b",a,b\na,0,0.5\nb,0,0", "0.5 in row a, column b"),
        (b",a,b\na,1,0\nb,0,0", "a to itself"),
        (b",a,b\na,0,1\nc,0,0", "different names"),
        (b",a,a\na,0,1\na,0,0", "same name"),
        (b"x,y,z\na,b,c\nb,c,d\nc,d,e\nd,e,f", "no edge list or adjacency matrix"),
        (b"Graph Nodes:\na;b\n\nGraph Edges:\n1. a o-> b", "Line 5 has o->"),
        (b"Graph Nodes:\na;b\n\nGraph Edges:\n1. a --> c", "names c"),
        (b"Graph Nodes:\na;b", "Graph Edges"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(FormatError, match=cause) as caught:
        read_graph(content)
    assert is_one_sentence(caught.value)


def test_a_large_file_is_refused():
    with pytest.raises(FormatError, match="larger than 10 MB"):
        read_graph(bytes(MAX_BYTES + 1))


@pytest.mark.parametrize("path", sorted((DATA / "messy").iterdir()), ids=lambda path: path.name)
def test_a_table_of_data_is_not_taken_for_a_graph(path):
    with pytest.raises(FormatError, match="matrix"):
        read_graph(path.read_bytes(), path.name)


@pytest.mark.parametrize("key", sorted(EXPORTS.keys() - READABLE))
def test_formats_that_are_only_written_are_refused(key):
    with pytest.raises(FormatError, match=r"not opened|not text"):
        read_graph(export(key, ABC), "graph" + EXPORTS[key].suffix)


@SEEDED
@given(
    st.sampled_from(READABLE),
    st.integers(0, 90) | st.integers(0, 600),
    st.integers(0, 90),
    st.binary(max_size=4) | texts.map(str.encode),
)
def test_a_damaged_file_is_read_or_refused(key, start, length, noise):
    content = export(key, ABC)
    try:
        graph = open_graph(content[:start] + noise + content[start + length :]).graph
    except FormatError as error:
        assert is_one_sentence(error)
    else:
        assert_round_trips(graph)


def test_sachs_is_written_as_tetrad_wrote_it():
    text = shared_file("real/sachs.graph.txt").read_text()
    graph = read_graph(text.encode())
    assert (len(graph.nodes), len(graph.arrows)) == (11, 20)

    def unnumbered(text):
        return sorted(line.split(". ")[-1] for line in text.strip().splitlines())

    assert unnumbered(to_tetrad(graph)) == unnumbered(text)


def test_no_cell_of_a_matrix_is_a_formula():
    for separator in ",;":
        rows = csv.reader(io.StringIO(to_matrix_csv(ODD_GRAPH), newline=""), delimiter=separator)
        assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]


def test_networkx_reads_graphml():
    read = nx.relabel_nodes(nx.parse_graphml(to_graphml(ODD_GRAPH)), from_percent_text)
    assert (Graph.from_networkx(read), tuple(read)) == (ODD_GRAPH, ODD_GRAPH.nodes)


def test_graphml_has_the_name_that_igraph_reads():
    assert dict(nx.parse_graphml(to_graphml(ABC)).nodes(data="name")) == {"a": "a", "b": "b", "c": "c"}


def test_dot_escapes_what_graphviz_would_interpret():
    assert '  "%5CN &lt;%22" [label="\\\\N &amp;lt;\\""];' in to_dot(Graph(['\\N &lt;"'])).splitlines()


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_shows_odd_names_as_they_are():
    drawn = json.loads(subprocess.run(["dot", "-Tjson"], input=export("dot", ODD_GRAPH), capture_output=True).stdout)
    shown = {step["text"] for node in drawn["objects"] for step in node.get("_ldraw_", []) if "text" in step}
    assert shown >= {name for name in ODD_GRAPH.nodes if name.isprintable()}
    assert (len(drawn["objects"]), len(drawn["edges"])) == (len(ODD_GRAPH.nodes), len(ODD_GRAPH.pairs))


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r_reads_the_matrix():
    code = 'A <- as.matrix(read.csv(file("stdin"), row.names=1, check.names=FALSE)); cat(t(A[letters[1:3], ]))'
    result = subprocess.run(["Rscript", "-e", code], input=export("matrix", ABC), capture_output=True)
    assert result.stdout == b"0 1 0 0 0 1 0 1 0"


def test_an_unknown_format_is_refused():
    with pytest.raises(SettingError, match="no format named pdf"):
        export("pdf", ABC)


def test_a_learning_result_opens_as_its_pattern():
    truth = ChainGraph(arrows=[("a", "c"), ("b", "d")], lines=[("c", "d")])
    assert read_graph(json.dumps(learn(Oracle(truth)).to_dict()).encode()) == truth
