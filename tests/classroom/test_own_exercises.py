"""Exercises on a lecturer's own graph, and the files that students hand in for them."""

import csv
import io
import json

import pytest

from lwfcore import Graph, random_chain_graph
from lwfcore.classroom.examples import example
from lwfcore.classroom.practice import KINDS, on_own_graph, read_numbers
from lwfcore.classroom.practice.answers import Answers
from lwfcore.classroom.practice.worksheet import as_html
from lwfcore.cli import main
from lwfcore.errors import FormatError, GraphError, SettingError
from lwfcore.io.scenarios import to_link
from lwfcore.io.text import parse_edges
from lwfcore.scenario import Scenario
from tests.paths import DATA

SAMPLE = DATA / "formats" / "answers-v2.json"


def on(edges):
    return on_own_graph(Scenario.of(parse_edges(edges)))


def assert_can_be_answered(exercise):
    assert len(exercise.questions) + len(exercise.left_out) == len(KINDS)
    for question in exercise.questions:
        assert question.judge(question.solution).right
        if question.kind == "choice":
            assert [question.judge(option).right for option in question.options].count(True) == 1


@pytest.mark.parametrize(
    ("edges", "kept", "left_out"),
    [
        ("a -> b", "equivalence of two graphs", "separation by one node"),
        ("a, b, c", "separation by one node", "counting the pattern's arrows"),
        ("a - b - c - a", "reading one test", "finding a separator"),
        ("a -> c <- b", "finding a separator", "separation by two nodes"),
    ],
)
def test_a_kind_that_the_graph_cannot_support_is_left_out(edges, kept, left_out):
    exercise = on(edges)
    assert left_out in exercise.left_out and kept not in exercise.left_out
    assert_can_be_answered(exercise)


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("seed", range(20))
def test_any_small_graph_gives_questions_that_can_be_answered(seed):
    p = 2 + seed % 5
    assert_can_be_answered(on_own_graph(Scenario.of(random_chain_graph(p, (p - 1) * (1 + seed // 5) / 4, seed=seed))))


def test_a_graph_of_the_wrong_size_is_told_so():
    with pytest.raises(GraphError, match="up to 6 nodes, and this has 7"):
        on("a - b - c - d - e - f - g")
    with pytest.raises(GraphError, match="two nodes or more"):
        on("a")


def test_names_stay_text_on_paper():
    scenario = Scenario.of(Graph(arrows=[("<img src=x>", "b"), ("a&b", "b")]), title="<script>")
    for key in (False, True):
        page = as_html([on_own_graph(scenario)], key=key)
        assert "&lt;img src=x&gt;" in page and "<img" not in page and "<script" not in page


def test_the_sample_file_is_marked_with_no_other_file_beside_an_old_one(tmp_path, capsys):
    for name in ("one", "two"):
        (tmp_path / f"{name}.json").write_bytes(SAMPLE.read_bytes())
    (tmp_path / "other.json").write_bytes(SAMPLE.read_bytes().replace(b"Seat 17", b"Seat 18"))
    (tmp_path / "old.json").write_bytes((DATA / "formats" / "answers-v1.json").read_bytes())
    assert main(["mark", str(tmp_path)]) == 0
    old, again, one, _ = csv.DictReader(io.StringIO(capsys.readouterr().out))
    assert again["note"] == "2 files have this exercise and student."
    assert (old["exercise"], old["score"]) == ("17", "10")
    assert (one["exercise"], one["score"], one["q1"], one["note"]) == (on_own_graph(example("flu")).name, "11", "0", "")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"scenario": "junk"}, "Its 'scenario' gives no exercise"),
        ({"scenario": 7}, "Its 'scenario' is missing"),
        ({"scenario": to_link(example("appendix-a"))}, "other questions"),
    ],
)
def test_a_file_whose_graph_was_changed_is_not_marked(change, cause):
    with pytest.raises(FormatError, match=cause):
        Answers.from_json(json.dumps(json.loads(SAMPLE.read_bytes()) | change))


@pytest.mark.parametrize(
    ("text", "cause"), [("1-x", "numbers or ranges"), ("5-1", "backwards"), ("0-9999999999", "over 9")]
)
def test_a_bad_list_of_numbers_is_refused(text, cause):
    with pytest.raises(SettingError, match=cause):
        read_numbers(text, 9)
