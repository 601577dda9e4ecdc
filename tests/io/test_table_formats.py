"""SPSS, Stata, SAS, Parquet, .xls and .ods files, and what workbooks hide.

The files in data/binary hold the first 12 rows of messy/clean.csv and a farm, written by xlwt, odfpy and ReadStat.
"""

import datetime
import decimal
import io
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from lwfcore import learn, load
from lwfcore.errors import DataError, SettingError
from lwfcore.io.tables import ReadOptions, limits, read_table, sheet_names
from tests.io.test_table_surveys import finding, qualtrics, saved, undone
from tests.paths import DATA

CLEAN = pd.read_csv(DATA / "messy" / "clean.csv")
WRITERS = {
    "sav": pyreadstat.write_sav,
    "zsav": lambda frame, path, **options: pyreadstat.write_sav(frame, path, compress=True, **options),
    "por": pyreadstat.write_por,
    "dta": pyreadstat.write_dta,
    "old.dta": lambda frame, path: frame.to_stata(path, write_index=False, version=114),
    "xpt": pyreadstat.write_xport,
    "v5.xpt": lambda frame, path: pyreadstat.write_xport(frame, path, file_format_version=5),
    "parquet": lambda frame, path: frame.to_parquet(path),
}
NAMES = {"sav": "SPSS", "por": "SPSS", "dta": "Stata", "xpt": "SAS", "parquet": "Parquet"}


@pytest.fixture
def written(tmp_path):
    def write(kind, frame=CLEAN, **options):
        WRITERS[kind](frame, path := tmp_path / "table", **options)
        return path.read_bytes()

    return write


def farms(kind):
    return (DATA / "binary" / f"farms.{kind}").read_bytes()


def rezipped(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return out.getvalue()


def test_14a_stata_is_read():
    path = DATA / "surveys" / "14a-stata-114.dta"
    pd.testing.assert_frame_equal(read_table(path.read_bytes()).frame, pd.read_stata(path))
    assert learn(load(path)).pattern == learn(pd.read_stata(path)).pattern


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_is_known_by_its_content(written, kind):
    table = read_table(content := written(kind), "named wrongly.csv")
    pd.testing.assert_frame_equal(table.frame.rename(columns=str.lower), CLEAN)
    assert table.notes == sheet_names(content) == ()
    with pytest.raises(SettingError, match="only from text or a workbook"):
        read_table(content, options=ReadOptions(layout="matrix"))


@pytest.mark.parametrize("kind", WRITERS)
def test_a_file_that_is_cut_short_or_too_large_is_refused(written, kind, monkeypatch):
    content = written(kind)
    with pytest.raises(DataError, match=f"{NAMES[kind.split('.')[-1].lstrip('z')]} .*damaged"):
        read_table(content[: len(content) // 2 | 1])
    monkeypatch.setattr(limits, "MAX_CELLS", 100)
    with pytest.raises(DataError, match="limit of 100 cells"):
        read_table(content)


@pytest.mark.parametrize(("kind", "text"), [("zsav", "x" * 200), ("parquet", "x" * 200)], ids=["zsav", "parquet"])
def test_a_small_file_that_unpacks_to_too_much(written, kind, text, monkeypatch):
    content = written(kind, pd.DataFrame({"a": [text] * 2000, "b": 1.0}))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100_000)
    assert len(content) < 20_000
    with pytest.raises(DataError, match="unpacks to over the limit"):
        read_table(content)


def test_spss_labels_and_missing_values(written):
    codes = {"mood": [3, 1, 2, 9], "region": [2, 1, 1, 3], "age": [20, 90, -1, 35], "pain": [1, 2, 3, 3]}
    content = written(
        "sav",
        pd.DataFrame(codes, dtype=float).assign(town=["Å", "", "X", "B"]),
        variable_value_labels={
            "mood": {1: "Low", 2: "Fair", 3: "High", 9: "Refused"},
            "region": {1: "NA", 2: "EU", 3: "EU"},
            "age": {90: "90 or over"},
            "pain": {1: "None", 3: "Worst"},
        },
        variable_measure={"mood": "ordinal", "region": "nominal", "age": "scale", "pain": "ordinal"},
        missing_ranges={"mood": [9], "age": [{"lo": -9, "hi": -1}], "town": ["X"]},
    )
    expected = {
        "mood": pd.Categorical(["High", "Low", "Fair", None], ["Low", "Fair", "High"], ordered=True),
        "region": pd.Categorical(["EU (2)", "NA", "NA", "EU (3)"], ["NA", "EU (2)", "EU (3)"]),
        "age": [20, 90, None, 35],
        "pain": pd.Categorical(["None", "2", "Worst", "Worst"], ["None", "2", "Worst"], ordered=True),
        "town": ["Å", None, None, "B"],
    }
    pd.testing.assert_frame_equal(read_table(content).frame, pd.DataFrame(expected))
    assert undone(content, "value-labels").region.tolist() == codes["region"]
    assert undone(content, "declared-missing").mood.tolist() == ["High", "Low", "Fair", "Refused"]


def test_stata_labels_and_missing_values(written):
    frame = pd.DataFrame({"smokes": [0, 1, "a", 1], "kids": pd.array([2, None, 0, 1], "Int32")})
    labels = {"smokes": {0: "No", 1: "Yes", "a": "Refused"}}
    content = written("dta", frame, variable_value_labels=labels, missing_user_values={"smokes": ["a"]})
    expected = pd.DataFrame({"smokes": pd.Categorical(["No", "Yes", None, "Yes"]), "kids": [2, None, 0, 1]})
    pd.testing.assert_frame_equal(read_table(content).frame, expected)


def test_spss_dates_are_dates_and_durations_are_seconds(written):
    frame = pd.DataFrame({"day": [datetime.date(2024, 1, 2)] * 2, "took": [1503.0, 90_000.0]})
    found = read_table(written("sav", frame, variable_format={"took": "TIME8"})).frame
    assert found.to_dict("list") == {"day": [pd.Timestamp("2024-01-02")] * 2, "took": [1503, 90_000]}


def test_one_date_out_of_range_costs_only_its_cell(written):
    frame = pd.DataFrame({"day": [13_923_532_800.0, 9e15], "x": [1.0, 2.0]})
    table = read_table(written("sav", frame, variable_format={"day": "DATE11"}))
    assert table.frame["day"].tolist() == [pd.Timestamp("2024-01-02"), pd.NaT]
    assert finding(table, "date-out-of-range").columns == ("day",)


@pytest.mark.parametrize("encoding", ["latin1", "latin-1", "latin_1", "ISO-8859-1", "cp1252", "mac_roman", "utf8"])
@pytest.mark.parametrize("kind", ["sav", "dta"])
def test_any_name_of_an_encoding_will_do(written, kind, encoding):
    assert read_table(written(kind), options=ReadOptions(encoding=encoding)).frame.shape == CLEAN.shape


@pytest.mark.parametrize("form", ["TIMEAMPM8.", "HHMM5.", "MMSS8.", "E8601TM8.", "YYMMDD10.", "MONYY7."])
def test_sas_formats_for_times_are_no_value_labels(written, form):
    table = read_table(written("xpt", CLEAN.assign(woke=np.arange(len(CLEAN)) * 60.0), variable_format={"woke": form}))
    assert table.notes == ()
    assert table.frame["woke"].dtype.kind == ("M" if "YY" in form else "f")


def test_the_workbook_part_may_have_another_path():
    CLEAN.to_excel(content := io.BytesIO(), index=False)
    with zipfile.ZipFile(content) as source, zipfile.ZipFile(moved := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            copy.writestr(name.replace("xl/", "book/"), source.read(name).replace(b"xl/", b"book/"))
    pd.testing.assert_frame_equal(read_table(moved.getvalue()).frame, CLEAN)


def test_qualtrics_as_spss(written):
    names, *rows = qualtrics(1, status=(0, 1, 8))
    frame = pd.DataFrame(rows, columns=names).rename(columns={"Duration (in seconds)": "Duration__in_seconds_"})
    labels = {"Status": {0: "IP Address", 1: "Survey Preview", 8: "Spam"}}
    assert read_table(written("sav", frame, variable_value_labels=labels)).frame.shape == (38, 3)


def test_sas_names_the_labels_that_it_lacks():
    table = read_table(farms("sas7bdat"))
    pd.testing.assert_frame_equal(table.frame, CLEAN[:12].assign(farm=np.repeat([1.0, 2.0], 6)))
    note = finding(table, "value-labels")
    assert note.warns and note.columns == ("farm",)
    assert "farm" in load(DATA / "binary" / "farms.sas7bdat", **note.remedies[0].merge({})).names


def test_parquet_keeps_its_types(written):
    size = pd.Categorical(["S", "L", "S"], ["S", "L"], ordered=True)
    frame = pd.DataFrame({"size": size, "town": ["a", None, "b"]}, index=pd.Index(["x", "y", "z"], name="who"))
    table = read_table(written("parquet", frame.assign(price=[decimal.Decimal("1.5")] * 3, tags=[[1], [2], []])))
    pd.testing.assert_frame_equal(table.frame, frame.assign(price=1.5))
    assert table.notes == ("Left out, as their cells hold lists or records: tags.",)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks_with_merged_cells(kind):
    expected = CLEAN[:12].assign(farm=["Hill"] * 6 + ["Dale"] * 6)
    rows = [[""] * 6, *(["", *row] for row in [list(expected), *expected.to_numpy().tolist()])]
    content = saved(rows, "xlsx", ["F3:F8", "F9:F14"]) if kind == "xlsx" else farms(kind)
    pd.testing.assert_frame_equal(read_table(content).frame, expected)
    assert undone(content, "merged-cells").farm.count() == 2
    with pytest.raises(DataError, match="workbook could not be read, and may be damaged"):
        read_table(content[: len(content) // 2])


def test_formulas_with_no_saved_value_are_named():
    xlsx = saved([["a", "b", "sum"], *([i, i * i % 7, f"=A{i}+B{i}"] for i in range(2, 12))], "xlsx")
    ods = rezipped(farms("ods"), b"<table:covered-table-cell/>", b'<table:table-cell table:formula="of:=1+1"/>')
    for content, cells in [(xlsx, "C2, C3, C4 and 7 more"), (ods, "E3, E4, E5 and 7 more")]:
        note = finding(read_table(content), "unsaved-formulas")
        assert note.warns and cells in note
    worked_out = rezipped(rezipped(xlsx, b"<v />", b"<v>5</v>"), b"<v></v>", b"<v>5</v>")
    assert read_table(worked_out).notes == ()


def test_a_small_workbook_that_spans_or_repeats_too_much(monkeypatch):
    stray = rezipped(saved([["a", "b"], [1, 2]], "xlsx"), b'r="B2"', b'r="CA1000000"')
    repeated = rezipped(farms("ods"), b"<table:table-row>", b'<table:table-row table:number-rows-repeated="1000000">')
    for content in (stray, repeated):
        with pytest.raises(DataError, match="over the limit"):
            read_table(content)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 200_000)
    with pytest.raises(DataError, match="unpacks to over the limit"):
        read_table(saved([["x" * 5000, row] for row in range(100)], "xlsx"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\x1c\0\0\0\0\0\0\0ENCRYPTEDSAV\x15" + bytes(99), "SPSS file with a password"),
        (b"PARE\x20\0\0\0" + bytes(99) + b"PARE", "encrypted Parquet"),
        (b"\xd0\xcf\x11\xe0" + bytes(99) + "EncryptedPackage".encode("utf-16-le"), "workbook has a password"),
        (
            rezipped(
                farms("ods"),
                b"</manifest:manifest>",
                b"<manifest:file-entry><manifest:encryption-data/></manifest:file-entry></manifest:manifest>",
            ),
            "password",
        ),
        (b"**COMPRESSED** **COMPRESSED**", "PROC CPORT"),
        (farms("sas7bdat")[:2000], "SAS file could not be read, and may be damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, message):
    with pytest.raises(DataError, match=message):
        read_table(content)
