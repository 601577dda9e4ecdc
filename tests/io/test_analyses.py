"""Saved analyses, in the command and on the page."""

import json
from itertools import product

import pandas as pd
import pytest

from lwfcore.cli import main
from lwfcore.errors import FormatError
from lwfcore.io.analyses import Choices
from lwfcore.io.tables import ReadOptions
from tests.paths import DATA, ROOT
from tests.sessions import Session

STUDENTS, SAMPLE = ROOT / "docs" / "students.csv", DATA / "formats" / "analysis-v1.json"
FLAGS = "--algorithm block-search --penalty 1.5 --block age,sex --block mark --ignore sleep_t1 --separator comma"
FLAGS += " --missing-codes age=99 --forbid-edge age stress_t2 --outcome mark --format report"


def changed(**fields):
    return json.dumps(json.loads(SAMPLE.read_bytes()) | fields).encode()


def opened(session, content):
    session.app.file_uploader(key="analysis-file").set_value(("analysis.json", content, "application/json"))
    return session.run()


def test_the_sample_file_gives_the_report_of_its_flags_and_holds_no_data(tmp_path, capsys):
    assert main(["learn", str(STUDENTS), *FLAGS.split(), "--save-analysis", str(tmp_path / "saved.json")]) == 0
    by_flags = capsys.readouterr().out
    assert Choices.from_json((tmp_path / "saved.json").read_bytes()) == Choices.from_json(SAMPLE.read_bytes())
    assert SAMPLE.stat().st_size < 1500 and b"female" not in SAMPLE.read_bytes()
    assert main(["learn", str(STUDENTS), "--analysis", str(SAMPLE), "--format", "report"]) == 0
    assert capsys.readouterr() == (by_flags, "") and "The outcome: mark" in by_flags


def test_a_changed_table_is_told_what_no_longer_fits(tmp_path, capsys):
    pd.read_csv(STUDENTS).rename(columns={"age": "years", "mark": "grade"}).to_csv(tmp_path / "new.csv", index=False)
    assert main(["learn", str(tmp_path / "new.csv"), "--analysis", str(SAMPLE)]) == 0
    out, err = capsys.readouterr()
    assert "new.csv is not the table that the analysis was saved with" in err
    assert "It lacks age and mark" in err and "It also has grade and years" in err
    assert "penalty = 1.5, n = 400: 6 variables" in out


def test_another_choice_beside_an_analysis_is_refused(capsys):
    assert main(["learn", str(STUDENTS), "--analysis", str(SAMPLE), "--alpha", "0.1"]) == 2
    assert "can't go with another, such as that of alpha" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"format": "lwfcore-analysis", "for', "damaged"),
        ((DATA / "formats" / "scenario-v3.json").read_bytes(), "isn't a saved analysis"),
        (changed(format_version=2), "newer release"),
        (changed(columns="age"), "Its 'columns' is missing or has the wrong form"),
        (changed(settings={"alpha": 7}), "alpha must lie between"),
        (changed(settings={"knowledge": {"blocks": [["a"], ["a"]]}}), "listed twice"),
        (changed(settings={"colour": 1}), "no option colour"),
        (changed(screening={"columns": ["age"]}), "column choices must map"),
        (changed(reading={"header_rows": "two"}), "whole number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_or_newer_file_is_refused_by_its_cause(content, cause):
    with pytest.raises(FormatError, match=cause):
        Choices.from_json(content)


@pytest.mark.slow
def test_the_page_waits_for_the_table_and_a_bad_file_leaves_the_work():
    session = opened(Session().open("Your data"), SAMPLE.read_bytes())
    assert "Upload students.csv again." in session.said("info")
    said = session.upload("renamed.csv", STUDENTS.read_bytes()).said()
    assert "Your choices are back." in said and "6 variables" in said and "Linked directly to mark" in said
    saved = Choices.from_json(session.widget_data("keeper")["text"])
    assert saved == Choices.from_json(changed(table="renamed.csv", screening=dict(saved.screening)))
    assert saved.screening == {"columns": {"sleep_t1": "ignore"}, "missing_codes": {"age": ["99"]}}
    assert "newer release" in opened(session, changed(format_version=2)).said("error")
    assert Choices.from_json(session.widget_data("keeper")["text"]) == saved
    assert "7 variables" in session.click("Go without them").said()


@pytest.mark.slow
def test_the_page_says_what_no_longer_fits():
    shorter = pd.read_csv(STUDENTS).drop(columns="age").to_csv(index=False).encode()
    patient = SAMPLE.read_bytes().replace(b'"budget": 20.0', b'"budget": 9000')
    session = opened(Session().open("Your data").upload("students.csv", shorter), patient)
    assert "that is now 600 seconds" in session.said("warning")
    assert "It lacks age" in session.said("warning") and "5 variables" in session.said()


def test_no_value_of_the_wrong_kind_gives_anything_but_a_format_error():
    fields, refused = json.loads(SAMPLE.read_bytes()), 0
    fields["reading"] |= dict.fromkeys(ReadOptions.__dataclass_fields__)
    tables = [fields, fields["reading"], fields["screening"], fields["settings"], fields["settings"]["knowledge"]]
    fields["reading"].update({name: False for name in fields["reading"] if name.startswith("keep_")})
    assert Choices.from_json(json.dumps(fields))
    for table in tables:
        for (name, right), wrong in product(list(table.items()), [None, -1, "x", [], [[1, {}]], {"a": {}}]):
            table[name] = wrong
            try:
                Choices.from_json(json.dumps(fields)).to_json()
            except FormatError:
                refused += 1
            table[name] = right
    assert refused > 200
