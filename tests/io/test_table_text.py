"""Text tables as people save them."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwfcore.data import screen
from lwfcore.errors import DataError, LwfError, SettingError
from lwfcore.io.tables import ReadOptions, limits, read_table

MESSY = Path(__file__).parents[1] / "data" / "messy"
FRAMES = {name: pd.read_csv(MESSY / f"{name}.csv")[:40] for name in ("clean", "mixed", "yes-no")}
CLEAN = FRAMES["clean"]
TEXT = CLEAN.to_csv(index=False)
NAN = np.nan


def read(text, **options):
    return read_table(text.encode(), options=ReadOptions(**options))


def said(table):
    return " ".join(table.notes)


def column(cells, separator="\t", **options):
    """The values and notes of cells read beside a column of labels."""
    table = read(f"k{separator}x\n" + "".join(f'a{separator}"{cell}"\n' for cell in cells), **options)
    return table.frame.x.to_numpy(), said(table)


def below_header(text, line):
    return text.replace("\n", f"\n{line}\n", 1)


def savetxt(frame):
    np.savetxt(out := io.StringIO(), frame.to_numpy(), fmt="%s", header=" ".join(frame))
    return out.getvalue()


SILENT = {
    "semicolons and decimal commas": lambda f: f.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": lambda f: f.to_csv(index=False, decimal=","),
    "tabs and decimal commas": lambda f: f.to_csv(index=False, sep="\t", decimal=","),
    "spaces and decimal commas": lambda f: f.to_csv(index=False, sep=" ", decimal=","),
    "bars": lambda f: f.to_csv(index=False, sep="|"),
    "aligned": lambda f: f.to_string(index=False),
    "old Mac": lambda f: f.to_csv(index=False, lineterminator="\r"),
    "doubled returns": lambda f: f.to_csv(index=False, lineterminator="\r\r\n"),
    "sep line": lambda f: "\ufeffsep=;\r\n" + f.to_csv(index=False, sep=";"),
    "padded and quoted": lambda f: f.to_csv(index=False, quoting=1).replace(",", " , "),
    "empty rows and columns": lambda f: "\n,,\n" + "".join(f",{row},,\n\n" for row in f.to_csv(index=False).split()),
    "trailing separator in the data": lambda f: f.to_csv(index=False).replace("\n", ",\n").replace(",\n", "\n", 1),
    "Unicode minus": lambda f: f.to_csv(index=False).replace("-", "−"),
    "code fence": lambda f: f"```csv\n{f.to_csv(index=False)}```\n",
    "NumPy": savetxt,
    "names in single quotes": lambda f: f.rename(columns=repr).to_csv(index=False),
}
NOTED = {
    "title": lambda f: "Harvest, 2024\n\n" + f.to_csv(index=False),
    "padded title": lambda f: "Harvest;;;\nSource;a survey;;\n2024;;;\n;;;\n" + f.to_csv(index=False, sep=";"),
    "title of four words": lambda f: "Harvest of the year\n\n" + f.to_csv(index=False, sep=" "),
    "comments": lambda f: "# one, two, three, four\n# five\n" + f.to_csv(index=False),
    "groups": lambda f: "weather,weather,market,market\n" + f.to_csv(index=False),
    "units": lambda f: below_header(f.to_csv(index=False), "(mm),(h),(t/ha),[EUR]"),
    "footer": lambda f: f.to_csv(index=False) + "\nSource: a survey, 2024\n(40 rows),,,\n",
    "total": lambda f: f.to_csv(index=False) + "Total,1.5,2.5,3.5\n",
    "header again": lambda f: f[:20].to_csv(index=False) + f[20:].to_csv(index=False),
    "pandas": lambda f: f.to_csv(),
    "R": lambda f: f.rename(index="r{}".format).to_csv(sep=" ", index_label=False, quoting=2),
    "R with tabs": lambda f: f.to_csv(sep="\t", index_label=False),
    "row too long": lambda f: f[:9].to_csv(index=False) + "1,2,3,4,5\n" + f[9:].to_csv(index=False, header=False),
}


@pytest.mark.slow_after(29)
@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("variant", [*SILENT, *NOTED])
def test_variants_give_the_same_frame(frame, variant):
    content = (SILENT | NOTED)[variant](FRAMES[frame]).encode()
    table = read_table(content)
    pd.testing.assert_frame_equal(table.frame.reset_index(drop=True), FRAMES[frame])
    assert bool(table.notes) == (variant in NOTED)
    pd.testing.assert_frame_equal(read_table(content, options=table.detected).frame, table.frame)


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize(("separator", "decimal"), [(",", "."), (";", ","), ("\t", ","), (" ", ",")])
def test_no_header(frame, separator, decimal):
    table = read(FRAMES[frame].to_csv(index=False, header=False, sep=separator, decimal=decimal))
    assert table.frame.to_numpy().tolist() == FRAMES[frame].to_numpy().tolist()
    assert table.detected == ReadOptions("utf-8", separator, table.detected.decimal, False, None, "rows")


@pytest.mark.parametrize(
    "names", ["0,1,2,3", "2019,2020,2021,2022", "x,10,20,50", "na,k,ca,mg", "#,m,s,g", "1a,2a,3b,4b"]
)
def test_names_that_look_like_something_else(names):
    table = read(TEXT.replace("rain,sun,crop,price", names))
    assert (list(table.frame), len(table.frame)) == (names.split(","), 40)


def test_the_header_can_be_set():
    assert list(read("5,3\n1,2\n4,4\n7,1\n", header=True).frame) == ["5", "3"]
    assert read("a,b\nc,d\ne,f\n", header=False).frame.shape == (3, 2)


def test_first_rows_that_are_partly_missing_are_data():
    table = read(below_header(TEXT, "NA,NA,NA,NA\n1.5,,,\noops,1.5,2.5,3.5"))
    assert len(table.frame) == 43
    assert table.notes == ("Text among numbers was read as missing: “oops” (line 4, column rain).",)


def test_rows_of_units_and_questions_under_the_names():
    for line in ["mm,h,t,EUR", "How much rain fell?,How long was it sunny?,What did you harvest?,What did it fetch?"]:
        pd.testing.assert_frame_equal(read(below_header(TEXT, line)).frame, CLEAN)


def test_repeated_names_take_their_group():
    table = read("before,,after,\n" + TEXT.replace("rain,sun,crop,price", "low,high,low,high"))
    assert list(table.frame) == ["before low", "before high", "after low", "after high"]


def test_a_total_without_a_label():
    table = read(TEXT + ",".join(f"{total:.3f}" for total in CLEAN.sum()))
    pd.testing.assert_frame_equal(table.frame, CLEAN)
    assert "line 42, which holds the sums" in said(table)


def test_a_category_called_total_is_no_footer():
    assert len(read("kind,x\n" + "total,1.5\npartial,2.5\ntotal,3.5\n" * 3).frame) == 9


def test_short_rows_are_padded_and_named():
    table = read(below_header(TEXT, "1.5,2.5,3.5"))
    np.testing.assert_array_equal(table.frame.iloc[0], [1.5, 2.5, 3.5, NAN])
    assert "too few cells on line 2" in said(table)


def test_a_short_row_between_spaces_is_skipped_as_its_gap_could_be_anywhere():
    table = read(below_header(TEXT, "1.5,,2.5,3.5").replace(",", " "))
    pd.testing.assert_frame_equal(table.frame, CLEAN)
    assert "Skipped line 2" in said(table)


def test_lines_are_counted_as_in_the_file():
    table = read('Title\n\nnote,x\n"two\nlines",1.5\n\nb,2.5\nc,oops\nd,3.5\n')
    assert table.frame.note[0] == "two\nlines"
    assert "“oops” (line 8, column x)" in said(table)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234.5", "12,345", "1,23,456", "-1,234,567"], [1234.5, 12345, 123456, -1234567]),
        (["1.234,5", "12.345", "0,125", "1.234.567"], [1234.5, 12345, 0.125, 1234567]),
        (["1 234,5", "12\u00a0345", "1\u202f000,125"], [1234.5, 12345, 1000.125]),
        (["1'234.5", "12’345"], [1234.5, 12345]),
        (["$1,200.50", "-$3", "$-4", "($5.25)", "$ (6)", "7"], [1200.5, -3, -4, -5.25, -6, 7]),
        (["1,5 €", "-2 €", "€3"], [1.5, -2, 3]),
        (["12.5%", "-3 %", "0"], [12.5, -3, 0]),
        (["(1.5)", "2.5-", "–3", "+4", "５．５", "5."], [-1.5, -2.5, -3, 4, 5.5, 5]),
        (["1,5E-03", "2e5", "1D2", ",5"], [0.0015, 2e5, 100, 0.5]),
        (["1.5", "NA", "#DIV/0!", "-", "?", ".", "*", "NULL", "None", "-Inf", "1e999", ""], [1.5, *[NAN] * 11]),
    ],
)
def test_number_formats(cells, values):
    found, notes = column(cells)
    np.testing.assert_array_equal(found, values)
    assert "read as" not in notes


def test_one_unit_is_dropped_and_another_is_stray():
    values, notes = column(["12 kg", "3.5kg", "300 g", "4 kg"])
    np.testing.assert_array_equal(values, [12, 3.5, NAN, 4])
    assert "“kg” in x" in notes
    assert "“300 g” (line 4, column x)" in notes


@pytest.mark.parametrize("odd", ["5x", "5%", "~0.1", "1.2.3", "1,23,4.5", "10²", "3-4"])
def test_an_odd_cell_among_plain_numbers_is_never_read_as_one(odd):
    values, notes = column(["0.5", "1.5", odd, "2.5"])
    assert np.isnan(values[2])
    assert odd in notes


@pytest.mark.parametrize("cells", [["1", "2", "3+"], ["1st", "2nd", "3rd"], ["2-door", "4-door"], ["18-24", "25-34"]])
def test_labels_with_digits_stay_text(cells):
    assert column(cells * 5)[0].tolist() == cells * 5


@pytest.mark.parametrize(
    ("cells", "separator", "guess", "other"),
    [
        (["1.234", "2.500"], ",", [1.234, 2.5], ","),
        (["1,234", "2,500"], ",", [1234, 2500], ","),
        (["1,234", "2,500"], ";", [1.234, 2.5], "."),
        (["1.234", "987"], ";", [1234, 987], "."),
        (["1,234", "987"], "\t", [1234, 987], ","),
    ],
)
def test_a_doubtful_mark_is_never_a_silent_guess(cells, separator, guess, other):
    values, notes = column(cells, separator)
    assert values.tolist() == guess
    assert "set the decimal mark" in notes
    values, notes = column(cells, separator, decimal=other)
    assert values[0] == {1.234: 1234, 1234: 1.234}[guess[0]]
    assert notes == ("In x, the separators of thousands were taken out." if values[0] == 1234 else "")


@pytest.mark.parametrize("name", ["Max", "Min", "Sum", "Count"])
def test_a_last_row_is_a_summary_only_if_its_numbers_are(name):
    people = CLEAN.assign(name=[f"Person {letter}" for letter in range(len(CLEAN))])[["name", *CLEAN]]
    people.iloc[-1, 0] = name
    table = read(people.to_csv(index=False))
    assert (len(table.frame), table.notes) == (len(CLEAN), ())
    summary = ",".join(f"{value:.4f}" for value in CLEAN[:-1].agg(name.lower()))
    assert len(read(f"{people[:-1].to_csv(index=False)}{name},{summary}\n").frame) == len(CLEAN) - 1


def test_other_columns_settle_the_mark():
    table = read("a;b\n1.234;0,5\n2.500;1,5\n3.000;2,5\n")
    assert table.frame.a.tolist() == [1234, 2500, 3000]
    assert table.notes == ("In a, the separators of thousands were taken out.",)


def test_a_mark_that_the_cells_contradict_gets_a_note():
    table = read(TEXT, decimal=",")
    pd.testing.assert_frame_equal(table.frame, CLEAN)
    assert "make sense only with a decimal point" in said(table)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *[(name, "größe,雨,цена,x") for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        ("cp1252", "größe,höhe,preis €,x"),
        ("cp1252", "a °C,b µm,c €,x"),
        ("cp1252", "größe,m³/h,vol_m³h,x"),
        ("cp1250", "wiek,płeć,dochód,x"),
        ("cp1251", "Возраст,Пол,Доход,x"),
        ("gbk", "年龄,性别,收入,x"),
        ("cp932", "降水量,日照,収穫,価格"),
        ("cp949", "강수량,일조,수확,가격"),
    ],
)
def test_encodings(encoding, names):
    content = TEXT.replace("rain,sun,crop,price", names).encode(encoding)
    table = read_table(content)
    pd.testing.assert_frame_equal(table.frame, CLEAN.set_axis(names.split(","), axis=1))
    assert ("set the encoding" in said(table)) != encoding.startswith("utf")
    assert read_table(content, options=ReadOptions(encoding=encoding)).notes == ()


def test_a_stray_byte_in_utf8():
    table = read_table(TEXT.replace("rain", "größe").encode().replace(b"sun", b"ann\xe9e"))
    assert list(table.frame)[:2] == ["größe", "année"]
    assert "not valid UTF-8" in said(table)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b" \n,,\n", "is empty"),
        (b"a,b,c\n", "no rows of data"),
        (b"a\n1\n2\n", "set the separator"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), r"old \.xls"),
        (np.random.default_rng(0).bytes(3000), "not a text table"),
        (b"<!DOCTYPE html><table>", "HTML"),
        (b'[{"a": 1, "b": 2}]', "JSON"),
        (TEXT.replace(".", ",").encode(), "has 4 names but the rows have 8 cells"),
        (TEXT.replace(",", " ").replace("rain", "rain fall").encode(), "has 5 names but the rows have 4 cells"),
        (below_header(TEXT, '1,2,3,"4').encode(), "line 2 opens a quote"),
        (below_header(TEXT, '1,2,3,"4\n5,6,7,8\n5,6,7,9"').encode(), "line 2 opens a quote"),
        ((TEXT + "1,2,3,4,5,6\n" * 9).encode(), "4 columns, but not on lines 42, 43"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, message):
    with pytest.raises(DataError, match=message):
        read_table(content)


@pytest.mark.parametrize(
    "options",
    [{"encoding": "klingon"}, {"encoding": "hex"}, {"separator": "ab"}, {"decimal": ";"}, {"layout": "x"}, {"n": 2.5}],
)
def test_bad_options(options):
    with pytest.raises(SettingError):
        read(TEXT, **options)


def test_options_that_settle_what_is_not_detected():
    pd.testing.assert_frame_equal(read(TEXT.replace(",", ":"), separator=":").frame, CLEAN)
    with pytest.raises(DataError, match="not valid “ascii”"):
        read("é" + TEXT, encoding="ascii")


@pytest.mark.slow
def test_two_thousand_columns():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(6, 2000)).round(2)).add_prefix("g")
    pd.testing.assert_frame_equal(read(frame.to_csv(index=False)).frame, frame)


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("io.tables.limits.MAX_FILE_BYTES", 100, "file is over the limit"),
        ("data.dataset.MOST_COLUMNS", 3, "4 columns and the limit is 3"),
        ("io.tables.limits.MAX_CELLS", 100, "limit of 100 cells"),
    ],
)
@pytest.mark.parametrize("separator", ", ")
def test_limits(monkeypatch, limit, value, message, separator):
    monkeypatch.setattr(f"lwfcore.{limit}", value)
    with pytest.raises(DataError, match=message):
        read(TEXT.replace(",", separator))


def test_an_endless_line_is_refused():
    with pytest.raises(DataError, match="line of over 4 MB"):
        read("1 " * 3 * limits.MB)


PIECES = st.sampled_from(
    [*',;\t |"#-.%$()', "", "1", "0", "2", "1.0", "0.5", "1,234", "1e308", "a", "b", "NA", "é", "Total", "n=9", "12:30"]
)
GRIDS = st.builds(
    lambda rows, separator: "\n".join(map(separator.join, rows)),
    st.integers(1, 5).flatmap(lambda k: st.lists(st.lists(PIECES, min_size=k - 1, max_size=k), max_size=9)),
    st.sampled_from(",;\t "),
)
OPTIONS = st.builds(
    ReadOptions,
    encoding=st.sampled_from([None, None, None, "utf-8", "utf-16", "cp1252", "utf-7", "idna"]),
    separator=st.sampled_from([None, None, ",", " "]),
    decimal=st.sampled_from([None, ","]),
    header=st.sampled_from([None, None, True, False]),
    layout=st.sampled_from([None, None, "rows", "matrix"]),
)


@pytest.mark.slow
@settings(derandomize=True, deadline=None, database=None, max_examples=400)
@given((GRIDS | st.text()).map(str.encode) | st.binary(), st.none() | OPTIONS)
def test_any_bytes_give_a_dataset_or_one_sentence(content, options):
    try:
        table = read_table(content, options=options)
        assert table.frame.columns.is_unique
        notes = table.notes if table.is_matrix else table.notes + screen(table.frame).notes
    except LwfError as error:
        notes = (str(error),)
    assert all(len(note.splitlines()) == 1 and note.endswith(".") for note in notes)


@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("title", ["", "Survey results\n\n"])
def test_awkward_cells_survive_a_round_trip(separator, title):
    frame = pd.DataFrame(
        {
            "# visits": np.resize(["#1", "#2", "a, b"], 12),
            "Total": np.resize([NAN, 0.5, -1250.25, 3], 12),
            "rate, %": [f"Name {i}; Jr" for i in range(12)],
            "remark": ["seen twice", *[None] * 11],
        }
    )
    text = frame.to_csv(index=False, sep=separator, decimal=",", na_rep="NA" * (separator == " "))
    pd.testing.assert_frame_equal(read(title + text).frame, frame)
