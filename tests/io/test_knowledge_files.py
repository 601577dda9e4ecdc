import json
from contextlib import suppress
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lwfcore import Knowledge
from lwfcore.cli import main
from lwfcore.errors import FormatError, KnowledgeError, LwfError
from lwfcore.graph.knowledge import KINDS
from lwfcore.io.graphs import lost_in_tetrad, open_knowledge, read_graph, read_knowledge, to_tetrad_knowledge
from tests.odd_graphs import ODD_NAMES, SEEDED, is_one_sentence, names, texts
from tests.paths import DATA, shared_file

CLEAN = str(DATA / "messy" / "clean.csv")
SAVED = DATA / "formats" / "knowledge-v1.txt"
FARM = Knowledge(
    blocks=[["rain", "sun"], ["crop"]],
    required_lines=[("rain", "sun")],
    required_edges=[("crop", "price")],
    required_arrows=[("sun", "crop")],
    forbidden_edges=[("rain", "price")],
    forbidden_arrows=[("price", "sun")],
)


def tiers(*blocks, **rules):
    return Knowledge(blocks=map(list, blocks), arrows_within_blocks=True, **rules)


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_the_saved_sample_opens(encoding, end):
    with pytest.warns(UserWarning, match="may still be a line"):
        assert read_knowledge(SAVED.read_text().replace("\n", end).encode(encoding)) == FARM
    assert to_tetrad_knowledge(FARM) == SAVED.read_text()


@pytest.mark.parametrize(
    ("text", "known"),
    [
        ("/knowledge\naddtemporal\n\n2  c // last\n0  a\tb\n1\n\nforbiddirect\n\nrequiredirect", tiers("ab", "c")),
        ("addtemporal\n1* a b\n2 c", tiers("ab", "c", forbidden_edges=["ab"])),
        ("addtemporal\n1- a\n2 b\n3 c", tiers("a", "b", "c", forbidden_edges=["ac"])),
        ("addtemporal\n1 x*\n2 a", tiers(["x1", "x2"], "a")),
        ('/knowledge comma\naddtemporal\n1 a b, "c, d"', tiers(["a b", "c, d"])),
        ("forbiddirect\na b\nb a\nb c", Knowledge(forbidden_edges=["ab"], forbidden_arrows=["bc"])),
        ("requiredgroup\na b\nc\nREQUIREDIRECT\na b", Knowledge(required_arrows=["ac", "bc", "ab"])),
    ],
)
def test_tetrad_s_forms(text, known):
    assert open_knowledge(text.encode(), ["a", "x1", "x2"])[0] == known


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a -> b", "not Tetrad's knowledge"),
        ("", "not Tetrad's knowledge"),
        ("addtemporal\na b", "Line 2 is no tier"),
        ("addtemporal\n1 a\n2 a", "a is listed twice"),
        ("addtemporal\n1 x*", "wildcard x"),
        ("addtemporal\n1 a\ntierstructure b\n1 a", "second order of tiers"),
        ("addtemporal\n1 a\n2 b\nrequiredirect\nb a", "contradicts itself"),
        ("forbiddirect\na b c", "Line 2 has 3 names"),
        ("forbiddengroup\na b", "no line of heads"),
        ("// lwfcore 2: more\naddtemporal", "newer lwfcore"),
        pytest.param("addtemporal\n1* " + " ".join(map(str, range(500))), "100,000 pairs", id="dense"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(LwfError, match=cause) as caught:
        read_knowledge(text.encode())
    assert is_one_sentence(caught.value)


def assert_round_trips(known):
    assert open_knowledge(to_tetrad_knowledge(known).encode())[0] == known


def test_odd_names_round_trip():
    odd = [*ODD_NAMES, "addtemporal", "RequireDirect", "/knowledge", "a//b", "///", "x*", "comma"]
    assert_round_trips(Knowledge(blocks=[odd[:9], odd[9:]]))
    for kind in KINDS:
        assert_round_trips(Knowledge(**{kind: pairwise(odd)}))


@SEEDED
@given(st.lists(names, min_size=4, max_size=4, unique=True), st.booleans(), st.data())
def test_any_knowledge_round_trips(nodes, within, data):
    fields = {"blocks": [nodes[:2], nodes[2:3]], "arrows_within_blocks": within}
    for kind, (u, v, *_) in data.draw(st.lists(st.tuples(st.sampled_from(KINDS), st.permutations(nodes)))):
        with suppress(KnowledgeError):
            Knowledge(**(more := fields | {kind: [*fields.get(kind, ()), (u, v)]}))
            fields = more
    assert_round_trips(Knowledge(**fields))


@SEEDED
@given(st.integers(0, 210), st.integers(0, 30), texts)
def test_a_damaged_file_is_read_or_refused(start, length, noise):
    text = SAVED.read_text()
    try:
        known = open_knowledge((text[:start] + noise + text[start + length :]).encode())[0]
    except LwfError as error:
        assert is_one_sentence(error)
    else:
        assert_round_trips(known)


def test_what_tetrad_lacks_is_named():
    assert lost_in_tetrad(tiers("ab", "c", forbidden_edges=["ac"])) == []
    assert all(words in lost_in_tetrad(FARM)[0] for words in ("required lines", "no direction", "within a block"))
    assert "a%20b" in lost_in_tetrad(tiers(["a b"]))[0]


def test_auto_mpg_is_knowledge_and_no_graph():
    content = shared_file("real/auto-mpg.knowledge.txt").read_bytes()
    assert list(map(len, read_knowledge(content).blocks)) == [3, 1, 1, 1, 2]
    with pytest.raises(FormatError, match="Tetrad's knowledge"):
        read_graph(content)


def test_the_command_opens_adds_to_and_saves_knowledge(tmp_path, capsys):
    flags = ["--knowledge", str(SAVED), "--block", "price", "--save-knowledge", str(tmp_path / "k.txt")]
    assert main(["learn", CLEAN, "--format", "json", *flags]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["chain_graph"]["lines"] == [["rain", "sun"]]
    assert "Tetrad can't be told required lines" in printed.err
    saved = open_knowledge((tmp_path / "k.txt").read_bytes())[0]
    assert (saved.blocks, saved.required) == ((*FARM.blocks, ("price",)), FARM.required)


@pytest.mark.parametrize("flag", ["--output", "--save-knowledge"])
def test_the_command_does_not_overwrite_the_knowledge(flag, tmp_path):
    (path := tmp_path / "k.txt").write_bytes(SAVED.read_bytes())
    assert main(["learn", CLEAN, "--knowledge", str(path), flag, str(path)]) == 2
    assert path.read_bytes() == SAVED.read_bytes()


@pytest.mark.parametrize(("form", "said"), [("matrix", "i → j. --format pcalg"), ("pcalg", "j → i. --format matrix")])
def test_the_command_names_a_matrix_s_convention(form, said, capsys):
    assert main(["learn", CLEAN, "--format", form]) == 0
    assert said in capsys.readouterr().err
