"""Graph files that other programs write: each opens as what it means, or is refused by name."""

import json
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwfcore import Knowledge, export, random_chain_graph
from lwfcore.errors import FormatError, SettingError
from lwfcore.graph import Graph
from lwfcore.io.graphs import open_graph, read_graph, to_tetrad_knowledge
from lwfcore.io.text import parse_edges
from tests.odd_graphs import SEEDED, is_one_sentence
from tests.paths import DATA, ROOT

SAMPLES = DATA / "graph-files"
FARM = "rain -> crop <- sun"
RIGHT = {
    "bnlearn-model.txt": (FARM, ""),
    "causal-learn-matrix.csv": ("x1 -> x3 <- x2", "causal-learn"),
    "dagitty.txt": (FARM, ""),
    "from-to.csv": (FARM, "arrow from its “from”"),
    "hyphens.txt": ('TNF -> "IL-6" -> CRP', "first to second"),
    "networkx.edgelist": (FARM, "first to second"),
    "pcalg-amat.csv": (FARM, "read as pcalg's"),
    "plain.dot": (FARM, ""),
    "tetrad-bootstrap.txt": (FARM, "bootstrapped"),
    "tetrad-edges-only.txt": (FARM, ""),
}


def assert_opens(content, filename, edges, note):
    opened = open_graph(content, filename)
    assert opened.graph == parse_edges(edges)
    assert note in " ".join(opened.notes) if note else not opened.notes


def graphml(edges, keys="", default="directed"):
    nodes = '<node id="a"/><node id="b"/><node id="c"/>'
    return f'<graphml xmlns:y="y">{keys}<graph edgedefault="{default}">{nodes}{edges}</graph></graphml>'


@pytest.mark.parametrize("name", RIGHT)
@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_each_sample_opens(name, encoding, end):
    assert_opens((SAMPLES / name).read_text().replace("\n", end).encode(encoding), name, *RIGHT[name])


def test_the_one_other_sample_is_lavaan_s():
    (path,) = (path for path in SAMPLES.iterdir() if path.name not in RIGHT)
    with pytest.raises(FormatError, match="lavaan"):
        read_graph(path.read_bytes(), path.name)


def test_a_matrix_says_its_convention_and_can_be_switched():
    content, farm = (SAMPLES / "pcalg-amat.csv").read_bytes(), parse_edges(FARM)
    with pytest.warns(UserWarning, match=r"read as lcd's, A\[i, j\] = 1 means i → j"):
        assert read_graph(content, "amat.csv") == parse_edges("rain <- crop -> sun")
    with warnings.catch_warnings(action="error"):
        assert read_graph(content, convention="pcalg") == farm
    assert open_graph(content).read_as("pcalg").graph == farm
    assert open_graph(content, "pcalg.csv", convention="lcd").graph != farm
    assert export("pcalg", Graph(["rain", "sun", "crop"], farm.arrows)) == content
    assert read_graph(FARM.encode(), convention="pcalg") == farm
    with pytest.raises(SettingError, match="use lcd or pcalg"):
        read_graph(content, convention="igraph")


@pytest.mark.parametrize(
    ("text", "edges", "note"),
    [
        ('/* x */ strict Digraph "g" {}', "", ""),
        ("graph { a -- b -- c // d\n rankdir=LR }", "a - b - c", ""),
        ('digraph { {a b} -> "c" + "d":n; e, f [shape=box] }', "a -> cd <- b; e; f", ""),
        ("digraph { subgraph s { edge [dir=none] a -> b } b -> c; d -> c [dir=back] }", "a - b -> c -> d", ""),
        ("digraph { a -> b -> a }", "a - b", "opposite arrows"),
        ("digraph { a -> b [style=invis] b -> c }", "a; b -> c", "1 invisible edge"),
        ("digraph { a -> b [style=dashed] }", "a -> b", "dashed"),
        ('digraph { bp [label="Blood pressure"] bp -> b }', "bp -> b", "not their labels"),
        ("digraph { 0 [label=<<b>a</b>>] 1 [name=b] 0 -> 1 [dir=both, arrowtail=none] }", "a -> b", "their labels"),
        ('digraph g { "a" -> "b" [arrowtail=none, arrowhead=none]; }', "a - b", ""),
        ("digraph { a -> b [arrowtail=normal] }", "a -> b", "no arrowtail without dir"),
        ("digraph { edge [arrowtail=diamond]; a -> b; b -> c }", "a -> b -> c", "no arrowtail without dir"),
        ('pdag { a <- {b "c d"} b -- x.1 [beta=-.4] }', "b -> a <- c d; b - x.1", ""),
        ("dag{u[latent] u->a}", "u -> a", "Latent variables became ordinary ones: u"),
        ("mag { a -> b }", "a -> b", "MAG"),
        ('[1] "[a][b c|a]"', "a -> b c", ""),
        ("[a]\n[b|a]\n", "a -> b", ""),
        ("Graph Edges:\n1. a --- b\n2. c <-- b", "a - b -> c", ""),
        ("Graph Nodes:\n(u);a\n\nGraph Edges:\n1. u --> a", "u -> a", "Latent"),
        ("0 -1 0\n1 0 -1\n0 -1 0", "x1 -> x2 - x3", "causal-learn"),
        ("0.0e+00 -1.0e+00\n1.0e+00 0.0e+00", "x1 -> x2", "causal-learn"),
        ("a;b\n0,0;-1,0\n1,0;0,0", "a -> b", "causal-learn"),
        ("a,b,c\n0,2,0\n3,0,3\n0,3,0", "a -> b - c", "PAG"),
        ("# made by networkx\na b {}\nb c {'weight': 2}", "a -> b -> c", "first to second"),
        ("0 1\n1 2", "0 -> 1 -> 2", "first to second"),
        ("from,to\n1,2\n2,3", "1 -> 2 -> 3", "from"),
        (",from,to\nfrom,0,1\nto,0,0", "from -> to", "convention"),
        ("Target;Source;Weight\nb;a;0,5", "a -> b", "weights"),
        ("Target;Source;Weight\nb;a;0,5\na;b;0,0", "a -> b", "A weight of 0 is no edge"),
        ("a b {'weight': 0.5}\nb c {'weight': np.float64(0.0)}", "a -> b, c", "A weight of 0 is no edge"),
        ("\n".join(nx.generate_graphml(nx.DiGraph([("a", "b", {"weight": 0})]))), "a, b", "A weight of 0 is no edge"),
        ("digraph { a -> b [weight=0] }", "a -> b", "keeps 1 edge of weight 0"),
        ("from,to,weight\na,b,-1\nb,c,0", "a -> b, c", "A weight of 0 is no edge"),
        ('"from" "to"\n"1" "a b" "c"\n"2" "c" "a b"', "a b - c", "opposite arrows"),
        ('"","V1","V2"\n"1","a","b"', "a -> b", "starting with a → b"),
        ("sep=;\n;from;to;\nfirst;a;b;\n;;;\n", "a -> b", "from"),
        ('from,to\n"a\nb",c', '"a\\nb" -> c', "from"),
        ("a crop\nb Crop", "a -> crop; b -> Crop", "separate nodes: crop and Crop"),
        ("0,1\na,b\nb,c", "a -> b -> c", "starting with a → b"),
        ("x1 x2\nx2 x3", "x1 -> x2 -> x3", "starting with x1 → x2"),
        ("IL-6 CRP\nTNF IL-6", 'TNF -> "IL-6" -> CRP', "first to second"),
        ("blood pressure\tage", "blood pressure -> age", "first to second"),
        ("a-b, b-c\nc-d, d-e", "a - b - c - d - e", "hyphen"),
        ("IL-6 -> CRP", "IL - 6 -> CRP", "hyphen was read as a line in IL-6"),
        ("a <- log(b)", "log(b) -> a", "check these names"),
        ("a, b", "a; b", "no edge at a and b"),
        ("1. a -> b", "1. a -> b", "check these names: 1. a"),
        ('# mine\nweight (kg) -> blood pressure - "IL-6"', 'weight (kg) -> blood pressure - "IL-6"', ""),
        ("# The pattern learned by SPC.\nblood pressure\nheart rate", "blood pressure; heart rate", ""),
        (graphml('<edge source="a" target="b"/>', default="undirected"), "a - b; c", ""),
        (graphml('<edge source="a" target="b"/><edge source="b" target="c" directed="false"/>'), "a -> b - c", ""),
        (graphml('<edge source="a" target="b"><data><y:Arrows source="delta"/></data></edge>'), "b -> a; c", ""),
    ],
)
def test_a_file_opens_as_its_program_means_it(text, edges, note):
    assert_opens(text.encode(), "", edges, note)


def test_a_guessed_encoding_is_noted():
    assert_opens("größe -> b".encode("cp1252"), "", "größe -> b", "if größe looks wrong")


def test_graphml_from_networkx_and_igraph():
    made = nx.DiGraph([("n0", "n1", {"weight": 2})])
    nx.set_node_attributes(made, {"n0": "50%25", "n1": "b"}, "name")
    assert_opens("\n".join(nx.generate_graphml(made)).encode(), "", "50%25 -> b", "passed over: weight")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("dag { a <-> b }", "a and b are joined by a bidirected edge"),
        ("pag { a @-> b }", "circle"),
        ("dag { a -> b -> a }", "joined twice"),
        ("digraph { a -> b [dir=both] }", "bidirected"),
        ("digraph { a -> b [arrowtail=odot, arrowhead=normal] }", "circle"),
        ("digraph { a -> b [arrowhead=tee] }", "tee"),
        ("digraph {\nIL-6 -> b }", "Line 2 has - where a name should be"),
        ("digraph { a -> b", "ends too soon"),
        ("digraph { a } digraph { b }", "after one graph"),
        pytest.param("digraph " + "{" * 5000, "nested", id="nested"),
        pytest.param("dag { {X} -> {X} }".replace("X", " ".join(map(str, range(400)))), "100,000 edges", id="dense"),
        ("1. a <-> b", "bidirected"),
        ("1. a o-o b", "circle"),
        ("0,2,0\n1,0,-1\n0,1,0", "circle in causal-learn's"),
        ("0,1,0\n1,0,-1\n0,1,0", "bidirected edge in causal-learn's"),
        ("0,2,0\n1,0,0\n0,0,0", "circle in pcalg's"),
        ("0,-1,0\n0,0,1\n0,0,0", "-1 in row x1, column x2"),
        ("[a][b|c]", "parent 'c'"),
        ("[a][b|a", "broken"),
        ("[a][a]", "twice"),
        ("from,to,strength,direction\na,b,0.1,0.5", r"further columns \(strength and direction\)"),
        ("from,to\na,b\nc", "Row 3"),
        ("a b 0.5\nb c 2", "weights"),
        ("height,weight\n1.8,70\n1.6,55", "table of data"),
        ("age,sex\n31,m\n45,f\n50,f", "table of data"),
        ("smokes,sex\n" + "yes,m\nno,f\n" * 3, "table of data"),
        (graphml('<edge source="a" target="z"/>'), "'z', which is no node"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml("<edge>"), "broken at line 1"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]>' + graphml(""), "entities"),
        (
            graphml('<edge source="a" target="b"><data key="k">&lt;-></data></edge>', '<key id="k" attr.name="type"/>'),
            "bidirected",
        ),
        ("/knowledge\naddtemporal\n1 a b", "Tetrad's knowledge, not a graph"),
        ("model <- '\n # latent\n f =~ a + b\n'", "lavaan"),
        ("graph TD\n a --> b", "Mermaid"),
        ("network unknown {\n}", "BIF"),
        ("graph [\n node [ id 0 ]\n]", "GML"),
        ("*Vertices 2\n1 a", "Pajek"),
        ("20\na b\n1.0\n.5 1.0", "covariance"),
        ("a E @1.0,2.0\nb O @0,1\n\na b", "DAGitty's old"),
        ('g <- dagitty("dag { a -> b }")', "R or Python code"),
        ('{"directed": true, "multigraph": false, "nodes": []}', "networkx's JSON"),
        ("Rain and sun make the crop grow.", "no graph that we know"),
        ("b <- 2 * a + rnorm(n)", "R or Python code"),
        ("g.add_edge('a', 'b')\ng.add_edge('b', 'c')", "more like code"),
        ("a: b\nb: c", "more like code"),
        ('"""A title."""', "no edge list or adjacency matrix"),
        ("a -> b\nb ->", "Line 2 needs a name"),
    ],
)
def test_a_file_is_refused_by_name(text, cause):
    with pytest.raises(FormatError, match=cause) as caught:
        read_graph(text.encode())
    assert is_one_sentence(caught.value)


def other_kinds(seed):
    """A random graph, and random data, in many forms that aren't ours."""
    rng = np.random.default_rng(seed)
    pool = ["rain", "x1", "IL-6", "blood pressure", "Größe", "a.b", "V2", "7", "q_3"]
    names = [str(name) for name in rng.permutation(pool)[: rng.integers(2, 8)]]
    shape = random_chain_graph(len(names), 1, blocks=len(names), seed=seed)
    named = dict(zip(shape.nodes, names, strict=True))
    arrows = [(named[u], named[v]) for u, v in sorted(shape.arrows)] or [(names[0], names[1])]
    network = nx.DiGraph(arrows)
    size = rng.choice([1, 2, len(names), 30]), len(names)
    cells = [rng.normal(size=size), rng.integers(-1, 4, size), rng.integers(0, 2, size), rng.choice(pool, size)]
    for frame in (pd.DataFrame(values, columns=names) for values in cells):
        for separator in ",;\t ":
            yield frame.to_csv(sep=separator, index=rng.random() < 0.5, header=rng.random() < 0.7)
        yield from (frame.to_string(), frame.to_json(), frame.to_html(), str(frame.to_numpy()))
    for write in (nx.generate_gml, nx.generate_gexf, nx.generate_pajek, nx.generate_adjlist, nx.generate_network_text):
        yield "\n".join(write(network))
    yield json.dumps(nx.cytoscape_data(network))
    yield to_tetrad_knowledge(Knowledge(blocks=[names]))
    rows = ["{v} ~ {u}", "{u} ~~ 0.5*{v}", "{u}\tpp\t{v}", "{u}: {v}", "- {u}: [{v}]", "{u} causes {v}.", "{u} => {v}"]
    rows += ["{v} <- 2 * {u} + rnorm(n)", "g.add_edge('{u}', '{v}')", "{u}: {u} -> {v}", "{u} _||_ {v}", "{u}"]
    yield from ("\n".join(row.format(u=u, v=v) for u, v in arrows) for row in rows)
    yield "flowchart LR\n" + "\n".join(f"  {u} --> {v}" for u, v in arrows)


def assert_noted_or_refused(content, filename):
    try:
        assert open_graph(content, filename).notes, content
    except FormatError as error:
        assert is_one_sentence(error)


@pytest.mark.slow
@settings(SEEDED, max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from(["", "a.txt", "a.csv", "a.json"]))
def test_no_file_of_another_kind_opens_without_a_note(seed, filename):
    for text in other_kinds(seed):
        assert_noted_or_refused(text.encode(), filename)


def test_the_project_s_own_code_prose_and_tables_are_refused():
    patterns = ["docs/*.md", "assets/*/*.js", "lwfcore/io/graphs/*.py", "tests/data/surveys/*", "tests/data/binary/*"]
    for path in (path for pattern in patterns for path in ROOT.glob(pattern)):
        with pytest.raises(FormatError):
            open_graph(path.read_bytes(), path.name)
