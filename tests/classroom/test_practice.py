import csv
import io
import json
import subprocess
import sys
from codecs import BOM_UTF8
from collections import Counter
from itertools import combinations, permutations

import pytest

from lwfcore.classroom.examples import example
from lwfcore.classroom.exercises import exercise
from lwfcore.classroom.practice import numbered
from lwfcore.classroom.practice.answers import Answers
from lwfcore.classroom.reasons import wrong_answers
from lwfcore.cli import main
from lwfcore.errors import FormatError
from lwfcore.graph import c_separated, complexes
from lwfcore.io.text import format_edges
from tests.packs import answers_file, by_hand
from tests.paths import DATA


def questions(number):
    return numbered(number).questions


SAMPLE = DATA / "formats" / "answers-v1.json"


@pytest.mark.slow
def test_each_of_thirty_students_gets_an_exercise_of_their_own():
    exercises = [exercise(seed) for seed in range(1, 31)]
    assert len({(scenario.graph, scenario.order) for scenario in exercises}) == 30
    assert all(complexes(scenario.graph) for scenario in exercises)


def test_released_numbers_keep_their_graphs():
    for number, edges in json.loads((DATA / "released" / "exercises.json").read_text()).items():
        assert format_edges(exercise(int(number)).graph) == edges


@pytest.mark.slow
def test_no_fixed_strategy_scores_above_60_percent():
    """The best fixed answer to each question, by place or by wording, chosen with hindsight over 100 exercises."""
    wins, exercises = [Counter() for _ in questions(0)], range(1000, 1100)
    for number in exercises:
        for tally, question in zip(wins, questions(number), strict=True):
            assert question.judge(question.solution).right
            assert question.judge(question.solution).figures
            options = list(question.options)
            if question.kind == "choice":
                tally.update([options.index(question.solution), question.solution])
                continue
            tries = {"as is": options, "reversed": options[::-1], "sorted": sorted(options)}
            tries["last first"] = options[-1:] + options[:-1]
            if question.kind == "set":
                tries = {"none": [], "all": options} | {place: [node] for place, node in enumerate(options)}
            tally.update(name for name, answer in tries.items() if question.judge(answer).right)
    assert sum(max(tally.values()) for tally in wins) / len(wins) / len(exercises) <= 0.6


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("number", range(1, 9))
def test_marks_agree_with_working_by_hand(number):
    asked, graph = questions(number), exercise(number).graph
    for question in asked[-2:]:
        edge = frozenset(question.prompt[:-1].split()[-3::2])
        for order in list(permutations(question.options))[::61]:
            assert question.judge(list(order)).right == (
                (edge in by_hand(question, order)) == ("keeps" in question.prompt)
            )
        assert not question.judge(list(question.options)).right
    u, v = (word.rstrip(",") for word in asked[2].prompt.split()[5:8:2])
    separators = [set(s) for n in range(5) for s in combinations(asked[2].options, n) if c_separated(graph, u, v, s)]
    for size in range(5):
        for s in map(set, combinations(asked[2].options, size)):
            assert asked[2].judge(sorted(s)).right == (s in separators and not any(t < s for t in separators))


def test_the_sample_file_opens_whole():
    answers = Answers.from_json(SAMPLE.read_bytes())
    assert answers.marks == [True] * 9 + [False, True, None]
    assert (answers.exercise.number, answers.student, answers.attempt) == (17, "Seat 17", 1)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format_version": 3}, "newer release"),
        ({"exercise": 18}, "other questions"),
        ({"exercise": -1}, "'exercise'"),
        ({"answers": []}, "list of 12"),
        ({"answers": [["a"]] * 12}, "answer 1 "),
        ({"answers": [None] * 11 + [list("aabcde")]}, "answer 12 "),
        ({"answers": [None] * 11 + [[["a"]]]}, "answer 12 "),
    ],
)
def test_a_damaged_file_is_refused_by_its_cause(change, cause):
    with pytest.raises(FormatError, match=cause):
        Answers.from_json(json.dumps(json.loads(SAMPLE.read_bytes()) | change))


def test_a_folder_is_marked_past_a_bad_file(tmp_path, capsys):
    (tmp_path / "late").mkdir()
    (tmp_path / "late" / "one.JSON").write_bytes(SAMPLE.read_bytes())
    (tmp_path / "cut.json").write_bytes(SAMPLE.read_bytes()[:-9])
    solved = answers_file(numbered(3), [question.solution for question in questions(3)], "=1+1")
    (tmp_path / "two.json").write_text(solved, encoding="utf-8-sig")
    assert main(["mark", str(tmp_path)]) == 0
    printed = capsys.readouterr()
    cut, one, two = csv.DictReader(io.StringIO(printed.out))
    assert (cut["score"], cut["note"]) == ("", "It is damaged, or isn't JSON.")
    assert (one["score"], one["q10"], one["q12"]) == ("10", "0", "")
    assert (two["student"], two["score"], two["out of"]) == ("'=1+1", "12", "12")
    assert "1 file could not be marked" in printed.err
    assert main(["mark", str(tmp_path / "nowhere")]) == 2


@pytest.mark.slow
def test_marks_in_a_file_start_with_the_mark_that_excel_needs_and_in_a_pipe_do_not(tmp_path):
    answers = tmp_path / "answers.json"
    answers.write_text(json.dumps(json.loads(SAMPLE.read_bytes()) | {"student": "José"}))
    command = [sys.executable, "-m", "lwfcore", "mark", answers]
    piped = subprocess.check_output(command)
    assert piped.startswith(b"file,student,")
    assert "José".encode() in piped

    assert main(["mark", str(answers), "-o", str(tmp_path / "named.csv")]) == 0
    assert (tmp_path / "named.csv").read_bytes() == BOM_UTF8 + piped
    for runs in (1, 2):  # as with the shell's > and then >>
        with (tmp_path / "redirected.csv").open("ab") as file:
            subprocess.check_call(command, stdout=file)
        assert (tmp_path / "redirected.csv").read_bytes() == BOM_UTF8 + piped * runs


def test_a_worksheet_has_no_answers_and_its_key_has_all(tmp_path, capsys):
    assert main(["worksheet", "17", "18"]) == 0
    sheet = capsys.readouterr().out
    assert all(question.prompt in sheet for number in (17, 18) for question in questions(number))
    assert "nswer:" not in sheet
    assert main(["worksheet", "17", "--key", "-o", str(tmp_path / "key.html")]) == 0
    key = (tmp_path / "key.html").read_text(encoding="utf-8")
    assert key.count("nswer: ") == 12 < key.count("<svg")
    assert main(["worksheet", "-1"]) == 2


def test_what_example_1s_fallback_gets_wrong_is_listed():
    judged, unlisted = wrong_answers(example("example-1"))
    assert list(map(str, judged)) == ["c ⊥ e | {a, b, d}"]
    assert list(map(str, unlisted)) == ["a ⊥ d | {b, c, e}", "a ⊥ e | {b, c}"]
