"""xlsx workbooks."""

import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from lwfcore.data import screen
from lwfcore.errors import DataError, SettingError
from lwfcore.io.tables import ReadOptions, limits, read_table, sheet_names

MIXED = pd.read_csv(Path(__file__).parents[1] / "data" / "messy" / "mixed.csv")[:30]
ROWS = [list(MIXED), *MIXED.to_numpy().tolist()]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


def test_the_first_sheet_with_a_table_is_read_and_another_can_be_chosen():
    content = workbook(Cover=[["Harvest"]], Data=ROWS, Short=ROWS[:9])
    table = read_table(content, "named wrongly.csv")
    pd.testing.assert_frame_equal(table.frame, MIXED)
    assert table.sheets == sheet_names(content) == ("Cover", "Data", "Short")
    assert table.notes == ("Of the 3 sheets, “Data” was read; set the sheet to read another.",)
    assert len(read_table(content, options=ReadOptions(sheet="Short")).frame) == 8
    with pytest.raises(SettingError, match="no sheet “Nope”"):
        read_table(content, options=ReadOptions(sheet="Nope"))


def test_titles_margins_and_a_total():
    rows = [["Harvest"], [], *([None, None, *row] for row in ROWS), [], [None, "Total", 1.5, 2.5, 3.5]]
    table = read_table(workbook(Data=rows))
    pd.testing.assert_frame_equal(table.frame, MIXED)
    assert table.notes == (
        "Skipped row 1 above the data (“Harvest”).",
        "Skipped row 35 below the data (“Total 1.5 2.5 3.5”).",
    )


def test_stored_numbers_are_never_in_doubt():
    rows = [["a", "b"], [1.234, "1,5"], [2.345, 2.125], [3.456, "#DIV/0!"], [4, "1,250"], [5.678, "oops"]]
    table = read_table(workbook(Data=rows))
    assert table.frame.fillna(0).to_dict("list") == {
        "a": [1.234, 2.345, 3.456, 4, 5.678],
        "b": [1.5, 2.125, 0, 1.25, 0],
    }
    assert table.notes == ("Text among numbers was read as missing: “oops” (row 6, column b).",)


def test_dates_and_truth_values():
    extra = [["day", "wet"], *([datetime.datetime(2024, 1, 1 + i), i % 3 == 0] for i in range(30))]
    data = screen(read_table(workbook(Data=[a + b for a, b in zip(ROWS, extra, strict=True)])).frame)
    assert (data.columns[4].reason, data.columns[5].labels) == ("date", ("False", "True"))


def test_what_pandas_writes():
    numeric = MIXED.iloc[:, :3]
    for frame in (numeric, numeric.cov()):
        frame.to_excel(out := io.BytesIO())
        table = read_table(out.getvalue())
        assert table.is_matrix == (frame is not numeric)
        pd.testing.assert_frame_equal(table.frame, frame)


def test_refusals(monkeypatch):
    content = workbook(Data=ROWS)
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as other:
        other.writestr("data.csv", "a,b")
    for bad, message in [(content[:900], "damaged"), (archive.getvalue(), "no xlsx"), (workbook(Data=[]), "empty")]:
        with pytest.raises(DataError, match=message):
            read_table(bad)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", len(content))
    for function in (read_table, sheet_names):
        with pytest.raises(DataError, match="unpacks to over the limit"):
            function(content)
