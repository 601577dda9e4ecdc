"""`lwfcore course`, and the dashboard's downloads of the same."""

import shutil
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from lwfcore.classroom.course.lesson_files import built_in
from lwfcore.classroom.course.site import Course, scorm_package
from lwfcore.classroom.examples import example
from lwfcore.cli import main
from lwfcore.errors import SettingError
from lwfcore.io.scenarios import to_json
from tests.packs import pack_in
from tests.paths import DATA
from tests.sessions import Session

SMALL = ["--lessons", "story", "--exercises", "none"]


@pytest.fixture(autouse=True)
def lecturer_s_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine").mkdir()
    shutil.copy(DATA / "formats" / "lesson-v1.toml", tmp_path / "mine")
    for key in ("appendix-a", "high-dimensional"):
        (tmp_path / f"{key}.json").write_text(to_json(example(key)), encoding="utf-8")


def test_a_course_has_just_what_was_chosen(tmp_path, capsys):
    choice = ["--lessons", "2,story", "--own-lessons", "mine", "--scenario", "appendix-a.json"]
    assert main(["course", "-o", "new/site", *choice]) == 0
    pack = pack_in(tmp_path / "new" / "site")
    assert [lesson["key"] for lesson in pack["lessons"]] == ["separation", "story", "garden"]
    assert [(offer["title"], offer["own"]) for offer in pack["offered"]] == [("Appendix A", True)]
    assert "Wrote 3 lessons and 1 exercise" in capsys.readouterr().out
    assert main(["course", "-o", "new/site", *SMALL]) == 0, "an earlier export can be replaced"
    assert pack_in(tmp_path / "new" / "site")["offered"] == []


def test_a_package_s_manifest_lists_its_files_and_keeps_its_title():
    options = ["--lessons", "1", "--scenario", "appendix-a.json", "--title", "A & <B> $x"]
    assert main(["course", "--scorm", "-o", "c.zip", *options]) == 0
    with zipfile.ZipFile("c.zip") as package:
        manifest = ElementTree.fromstring(package.read("imsmanifest.xml"))
        assert {file.get("href") for file in manifest.findall(".//{*}file")} | {"imsmanifest.xml"} == set(
            package.namelist()
        )
    assert manifest.findtext(".//{*}schemaversion") == "1.2"
    assert manifest.findtext(".//{*}title") == "A & <B> $x"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "mine", *SMALL], "holds other files"),
        (["-o", "appendix-a.json", *SMALL], "Can't write to"),
        (["-o", "out", "--scorm"], "name it out.zip"),
        (["-o", "out", "--lessons", "10"], "number from 1 to 9"),
        (["-o", "out", "--lessons", "none", "--exercises", "none"], "would be empty"),
        (["-o", "out", "--own-lessons", "nowhere"], "no folder nowhere"),
        (
            ["-o", "out", "--scenario", "high-dimensional.json"],
            "high-dimensional.json: An exercise takes a graph of up",
        ),
        (
            ["-o", "out", "--scenario", "mine/lesson-v1.toml"],
            "lesson-v1.toml: This file is damaged or isn't a scenario",
        ),
    ],
)
def test_a_bad_request_is_refused_and_writes_nothing(arguments, message, tmp_path, capsys):
    before = set(tmp_path.rglob("*"))
    assert main(["course", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert set(tmp_path.rglob("*")) == before


def test_two_lessons_with_one_key_are_refused(tmp_path, capsys):
    shutil.copy(tmp_path / "mine" / "lesson-v1.toml", tmp_path / "mine" / "other.toml")
    assert main(["course", "-o", "out", *SMALL, "--own-lessons", "mine"]) == 2
    assert "other.toml: Its 'key', garden, is also that of lesson-v1.toml" in capsys.readouterr().err


def test_a_course_whose_progress_would_not_fit_is_refused():
    lessons = [replace(built_in()["story"], key=f"a-long-key-for-lesson-{number}") for number in range(120)]
    with pytest.raises(SettingError, match=r"can take 4,\d\d\d characters, and SCORM 1.2 keeps 4,096"):
        scorm_package(Course(lessons, []))


def test_make_an_exercise_says_what_is_left_out_and_why_a_graph_will_not_do():
    session = Session().open("Build")
    session.set("text_area", "Edges", "a -> c; b -> c").click("Make an exercise")
    assert "can't support them: separation by two nodes" in session.said()
    session.open("Build", example="high-dimensional").click("Make an exercise")
    assert "up to 6 nodes, and this has 100" in session.said("error")
    assert session.kept["scenario"] == example("high-dimensional")
