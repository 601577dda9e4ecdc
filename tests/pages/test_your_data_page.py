import io

import pandas as pd
import pytest

from lwfcore import fit, sensitivity
from pages.components.cache import SHARED
from tests.paths import DATA

MESSY = DATA / "messy"
VIEWS = ("summary", "compare", "columns", "knowledge", "stability", "reference", "export")


@pytest.fixture
def page(session):
    return session.open("Your data").set("selectbox", "Algorithm", "stable-mpc")


def upload(page, name):
    return page.upload(name, (MESSY / name).read_bytes())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("constant.csv", ["4 variables, n = 200", "year"]),
        ("rescaled-copy.csv", ["4 variables, n = 200", "rain_inches"]),
        ("missing.csv", ["n = 192"]),
        ("stray-text.csv", ["n = 199", "line "]),
        ("empty-column.csv", ["n = 200", "remark"]),
        ("yes-no.csv", ["g-square"]),
        ("mixed.csv", ["mixed · 3 edges"]),
        ("wide.csv", ["40 variables, n = 12", "power"]),
        ("same-name.csv", ["3 edges", "renamed"]),
        ("no-header.csv", ["n = 200", "3 edges"]),
        ("r-write-table.txt", ["4 variables, n = 200"]),
    ],
)
def test_a_messy_table_gives_a_result_and_its_notes_in_every_view(page, name, said):
    assert all(words in upload(page, name).said() for words in said), page.said()
    for view in VIEWS:
        assert not page.open("Your data", view=view).said("error")


def test_the_page_offers_to_leave_out_a_total(page):
    assert "determine one another" in upload(page, "total.csv").said("warning")
    assert "4 variables, n = 200, fisher-z · 3 edges" in page.click("Leave total out").said()


@pytest.mark.slow
def test_an_identifier_can_be_taken_back_in(page):
    upload(page, "identifiers.csv").open("Your data", view="columns")
    assert page.app.dataframe[0].value["Used"].tolist()[-2:] == ["no: identifier"] * 2
    assert "5 variables" in page.set("selectbox", "Use", "id").set("selectbox", "How", "numeric").said()


def test_a_matrix_asks_for_n(page):
    upload(page, "correlation.csv").set("number_input", "This is a matrix. How many rows (n) did it come from?", 200)
    assert "4 variables, n = 200, fisher-z · 3 edges" in page.said()


@pytest.mark.slow
def test_a_sheet_is_chosen(page):
    book, clean = io.BytesIO(), pd.read_csv(MESSY / "clean.csv")
    with pd.ExcelWriter(book) as writer:
        clean.to_excel(writer, sheet_name="all", index=False)
        clean.head(90).to_excel(writer, sheet_name="early", index=False)
    assert "n = 200" in page.upload("farm.xlsx", book.getvalue()).said()
    assert "n = 90" in page.set("selectbox", "Sheet", "early").said()


@pytest.mark.slow
def test_a_new_upload_starts_afresh_and_a_bad_one_loses_nothing(page):
    upload(page, "clean.csv").set("selectbox", "Outcome", "price").click("It comes last in time")
    page.open("Your data", view="knowledge")
    assert "at least 4 rows" in upload(page, "three-rows.csv").said("error")
    page.set("selectbox", "Table", "clean.csv")
    assert page.widget_data("blocks")["blocks"][-1] == ["price"]
    assert "40 variables" in upload(page, "wide.csv").said()
    assert page.widget_data("blocks")["blocks"] == []


@pytest.mark.slow
def test_a_test_that_does_not_suit_can_be_changed_back(page):
    assert "rain" in upload(page, "clean.csv").set("selectbox", "Test", "g-square").said("error")
    assert not page.set("selectbox", "Test", "spearman").said("error")


@pytest.mark.slow
def test_contradictory_knowledge_is_refused_by_name(page):
    upload(page, "clean.csv").open("Your data", view="knowledge").click("Add")
    page.set("selectbox", "Rule", "forbidden_edges").click("Add")
    assert "rain → sun is required" in page.said("error")
    assert "4 edges" in page.said()


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("name", ["identifiers.csv", None])
def test_the_python_lines_repeat_the_run(page, name, monkeypatch, capsys):
    if name:
        upload(page, name).set("selectbox", "Test", "spearman").set("selectbox", "Algorithm", "opc")
    page.set("number_input", "α", 0.3).open("Your data", view="knowledge").click("Add").open("Your data", view="export")
    monkeypatch.chdir(MESSY)
    exec(page.app.code[-1].value, names := {})
    shown = page.kept["sources"][page.kept["source-name"]].cache._kinds["tested"].popitem()[1][1][0]
    assert names["result"].to_dict() | {"notes": []} == shown.to_dict() | {"notes": []}
    model = fit(shown.nearest.graph, shown.test, learned=True)
    checks = sensitivity(shown).to_frame()
    assert capsys.readouterr().out == f"{shown.nearest.graph}\n{model}\n{model.to_frame(intervals=True)}\n{checks}\n"


@pytest.mark.slow
def test_an_upload_stays_out_of_the_shared_cache(page):
    page.upload("private.csv", (MESSY / "clean.csv").read_bytes().replace(b"rain", b"secret"))
    page.click("OPC beside SPC")
    for title, view in (("Order dependence", "census"), ("Order dependence", "sweeps"), ("Step through", "")):
        assert "private.csv" in page.open(title, view=view).finish("census").finish("sweep").said()
    assert "secret" not in repr(SHARED._kinds)
