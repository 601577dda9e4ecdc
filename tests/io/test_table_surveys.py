"""Exports from Qualtrics and SurveyMonkey."""

import csv
import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from lwfcore import learn, load
from lwfcore.errors import DataError, SettingError
from lwfcore.io.tables import ReadOptions, read_table
from tests.paths import DATA

SURVEYS = DATA / "surveys"
RNG = np.random.default_rng(1)
ANSWERS = [[int(RNG.integers(18, 80)), str(RNG.choice(["Thé", "Café"])), int(RNG.integers(1, 6))] for _ in range(40)]
FORMS = ["utf-8 ,", "utf-8-sig ;", "utf-16 \t", "utf-16-le ,", "cp1252 ;", "xlsx"]


def saved(rows, form="utf-8 ,", merged=()):
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([None if cell == "" else cell for cell in row])
        for cells in merged:
            book.active.merge_cells(cells)
        book.save(out := io.BytesIO())
        return out.getvalue()
    encoding, separator = form.split(" ")
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def finding(table, kind):
    (found,) = (note for note in table.notes if getattr(note, "kind", "") == kind)
    return found


def undone(content, kind):
    return read_table(content, options=ReadOptions(**finding(read_table(content), kind).remedies[0].merge({}))).frame


def qualtrics(header_rows=3, status=("IP Address", "Survey Preview", "Spam")):
    names = ["StartDate", "Status", "IPAddress", "Progress", "Duration (in seconds)", "Finished", "ResponseId"]
    texts = [
        "Start Date",
        "Response Type",
        "IP Address",
        "Progress",
        "Duration (in seconds)",
        "Finished",
        "Response ID",
    ]
    names += ["LocationLatitude", "Q1", "Q2", "Q3"]
    texts += ["Location Latitude", "How old are you?", "Tea, or\ncoffee?", "How well; do you sleep?"]
    ids = [json.dumps({"ImportId": name, "timeZone": "Europe/Oslo"}) for name in names]
    kinds = [status[1], status[2], *[status[0]] * 38]
    rows = [
        [f"2024-03-01 10:{i:02}:00", kind, f"192.0.2.{i}", 100, 60 + i * i, "True", f"R_{i}x", 59.91 + i / 7, *answers]
        for i, (kind, answers) in enumerate(zip(kinds, ANSWERS, strict=True))
    ]
    return [names, texts, ids][:header_rows] + rows


def monkey():
    names = ["Respondent ID", "Collector ID", "Start Date", "IP Address", "Your age?", "Your drink?", "Rate these", ""]
    parts = ["", "", "", "", "Open-Ended Response", "Response", "Sleep", "Mood"]
    rows = [[11800 + i * i, 4001, "03/01/2024 10:00 AM", "192.0.2.1", *row, i % 4] for i, row in enumerate(ANSWERS)]
    return [names, parts, *rows]


def test_01_a_second_header_row_is_no_respondent():
    path, control = SURVEYS / "01-second-header-row-read-as-data.csv", SURVEYS / "01-control.csv"
    pd.testing.assert_frame_equal(read_table(path.read_bytes()).frame, read_table(control.read_bytes()).frame)
    assert learn(load(path)).pattern == learn(load(control)).pattern
    assert set(undone(path.read_bytes(), "header-rows").iloc[0]) == {"Response"}


def test_02_names_come_from_the_first_of_three_rows():
    test = load(SURVEYS / "02-qualtrics-three-header-rows.csv")
    assert (test.names, test.n) == (("sleep", "rested", "focus"), 120)


@pytest.mark.slow_after(8)
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("header_rows", [2, 3])
@pytest.mark.parametrize("title", [[], [["Sleep study"], []]])
def test_qualtrics(form, header_rows, title):
    table = read_table(saved(title + qualtrics(header_rows), form))
    assert list(table.frame) == ["Q1", "Q2", "Q3"]
    assert table.frame.to_numpy().tolist() == ANSWERS[2:]
    assert not any(getattr(note, "warns", False) for note in table.notes)


@pytest.mark.parametrize("status", [("IP Address", "Survey Test", "Spam"), (0, 1, 8)])
def test_each_step_can_be_undone(status):
    content = saved(qualtrics(status=status))
    table = read_table(content)
    assert len(table.frame) == 38
    assert undone(content, "previews").shape == (40, 3)
    assert undone(content, "bookkeeping").shape == (38, 11)
    assert len(undone(content, "header-rows")) == 40
    pd.testing.assert_frame_equal(read_table(content, options=table.detected).frame, table.frame)


def test_nothing_but_previews_is_kept_with_a_warning():
    table = read_table(saved(qualtrics(status=["Survey Preview"] * 3)))
    assert len(table.frame) == 40 and finding(table, "previews").warns
    with pytest.raises(DataError, match="no responses"):
        read_table(saved(qualtrics()[:3]))


def test_an_older_qualtrics_export():
    texts = "ResponseID ResponseSet Name ExternalDataReference EmailAddress IPAddress Status StartDate EndDate Finished"
    rows = [[f"R_{i}", "Default", "", "", "", "192.0.2.1", 0, "", "", 1, *row] for i, row in enumerate(ANSWERS)]
    names = [*(f"V{n}" for n in range(1, 11)), "Q1", "Q2", "Q3"]
    frame = read_table(saved([names, [*texts.split(), "Age?", "Drink?", "Sleep?"], *rows])).frame
    assert frame.dropna(axis=1).to_numpy().tolist() == ANSWERS


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("first", [0, 4])
def test_surveymonkey(form, first):
    merged = [] if first else ["A1:A2", "B1:B2", "C1:C2", "D1:D2", "G1:H1"]
    frame = read_table(saved([row[first:] for row in monkey()], form, merged)).frame
    assert list(frame) == ["Your age?", "Your drink?", "Rate these - Sleep", "Rate these - Mood"]
    assert frame.iloc[:, :3].to_numpy().tolist() == ANSWERS


def test_bookkeeping_goes_under_one_header_row_too():
    names = ["respondent_id", "collector_id", "date_created", "ip_address", "age", "drink", "sleep", "mood"]
    frame = read_table(saved([names, *monkey()[2:]])).frame
    assert (list(frame), len(frame)) == (names[4:], 40)


@pytest.mark.parametrize(
    "rows",
    [
        [["Status", "Progress", "Finished", "StartDate"], *([1 + i % 2, i * i, i % 3, 7 * i % 5] for i in range(30))],
        [["first", "second"], *([["Response", "None seen"][i % k > 0] for k in (2, 3)] for i in range(30))],
    ],
)
def test_other_tables_with_the_same_words_stay_whole(rows):
    assert read_table(saved(rows)).frame.to_numpy().tolist() == rows[1:]


def test_a_question_named_status_stays():
    rows = [["age", "drink", "status"], ["Age?", "Drink?", "Married?"], ['{"ImportId":"QID1"}'] * 3, *ANSWERS]
    assert read_table(saved(rows)).frame.to_numpy().tolist() == ANSWERS


def test_header_rows_can_be_set():
    content = saved([["Survey"], ["age", "Habits", ""], ["Your age", "drink", "sleep"], ["a", "b", "c"], *ANSWERS])
    frame = read_table(content, options=ReadOptions(header_rows=3)).frame
    assert (list(frame), frame.to_numpy().tolist()) == (["age", "Habits - drink", "Habits - sleep"], ANSWERS)
    for bad in [{"header_rows": 0}, {"header_rows": 99}, {"header_rows": 2, "header": False}, {"keep_codes": "no"}]:
        with pytest.raises(SettingError):
            read_table(content, options=ReadOptions(**bad))


def test_choices_for_bookkeeping_columns(tmp_path):
    (path := tmp_path / "export.csv").write_bytes(saved(qualtrics()))
    assert load(path, columns={"Progress": "ignore"}).names == ("Q1", "Q2", "Q3")
    with pytest.raises(SettingError, match="left out as a survey's bookkeeping"):
        load(path, columns={"Progress": "numeric"})


@pytest.mark.slow_after(3)
@pytest.mark.parametrize(
    "path", [*sorted(SURVEYS.glob("*.csv")), *sorted(DATA.glob("messy/*.csv"))], ids=lambda p: p.stem
)
def test_samples_read_alike_in_other_encodings_and_separators(path):
    rows, expected = list(csv.reader(io.StringIO(path.read_text("utf-8")))), read_table(path.read_bytes()).frame
    for form in ["utf-16 \t", "utf-8-sig ;"]:
        pd.testing.assert_frame_equal(read_table(saved(rows, form)).frame, expected)


def test_load_says_which_options_apply():
    matrix = DATA / "messy" / "correlation.csv"
    with pytest.raises(SettingError, match="matrix, with no rows to screen; leave out weights"):
        load(matrix, n=200, weights="rain")
    assert load(matrix, n=200, transpose=False, repeats="mean", merge_rare=[]).n == 200
    with pytest.raises(SettingError, match="no option wieghts; did you mean weights"):
        load(matrix, wieghts="rain")
