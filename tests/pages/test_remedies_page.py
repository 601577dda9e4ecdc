"""Warnings, remedies and the Columns view on Your data."""

import numpy as np
import pandas as pd
import pytest

from lwfcore.data.findings import Finding, Remedy
from lwfcore.learning import Result
from tests.paths import DATA

SURVEYS = DATA / "surveys"


def uploaded(session, path):
    return session.open("Your data").upload(path.name, path.read_bytes())


def exported(page, folder, monkeypatch):
    code = page.open("Your data", view="export").app.code[-1].value
    monkeypatch.chdir(folder)
    exec(code, names := {})
    result = names["result"]
    assert f"{len(result.nodes)} variables, n = {result.n}" in page.said()
    assert f"· {len(result.pattern.pairs)} edge" in page.said()
    return result


def offer(monkeypatch, **arguments):
    finding = Finding("Something is odd.", remedies=[Remedy("Mend it", arguments)], warns=True)
    monkeypatch.setattr(Result, "warnings", (finding,))


@pytest.mark.slow
def test_a_remedy_is_applied_exported_and_undone(session, monkeypatch):
    page = uploaded(session, SURVEYS / "12-u-shape-missed.csv")
    warned = page.said("warning")
    assert "Applied: Use the nonlinear test" in page.click("Use the nonlinear test").said()
    assert exported(page, SURVEYS, monkeypatch).test.name == "nonlinear"
    assert page.click("Undo").open("Your data", view="summary").said("warning") == warned
    assert page.widget("selectbox", "Algorithm").value == "block-search"


@pytest.mark.slow
def test_a_remedy_may_set_any_kind_of_argument_and_undo_keeps_later_choices(session, monkeypatch):
    offer(monkeypatch, separator=",", columns={"sun": "ignore"}, test="spearman", penalty=2.0)
    page = uploaded(session, DATA / "messy" / "clean.csv").click("Mend it")
    result = exported(page, DATA / "messy", monkeypatch)
    assert (result.nodes, result.test.name, result.settings.penalty) == (("rain", "crop", "price"), "spearman", 2)
    page.open("Your data", view="columns").set("selectbox", "How", "ignore").click("Undo")
    assert exported(page, DATA / "messy", monkeypatch).nodes == ("sun", "crop", "price")


@pytest.mark.slow
def test_a_remedy_that_fails_loses_nothing_and_says_why(session, monkeypatch):
    offer(monkeypatch, columns={"absent": "ignore"}, penalty=2.0)
    page = uploaded(session, DATA / "messy" / "clean.csv").click("Mend it")
    assert "nothing has changed. There is no column" in page.said("error")
    assert "4 variables, n = 200 · 3 edges" in page.said()
    assert page.widget("number_input", "Penalty").value == 1


@pytest.mark.slow
def test_gaps_that_cost_over_a_tenth_bring_em_until_undone(session, tmp_path, monkeypatch):
    frame = pd.read_csv(DATA / "messy" / "clean.csv")
    frame.mask(np.random.default_rng(3).random(frame.shape) < 0.08).to_csv(tmp_path / "gaps.csv", index=False)
    page = uploaded(session, tmp_path / "gaps.csv")
    assert "Applied: Use every row" in page.said()
    assert exported(page, tmp_path, monkeypatch).n == 200
    assert "Applied" not in page.click("Undo").run().said()
    assert exported(page, tmp_path, monkeypatch).n < 180


@pytest.mark.slow
def test_codes_are_declared_and_a_subject_is_chosen(session, monkeypatch):
    page = uploaded(session, SURVEYS / "05c-repeated-measures.csv").open("Your data", view="columns")
    page.set("text_input", "Values that mean missing in every column", "999, -999")
    page.set("selectbox", "Subject: whose row it is", "subject_id")
    assert exported(page, SURVEYS, monkeypatch).n == len(pd.read_csv(SURVEYS / "05c-repeated-measures.csv")) // 10
    assert "-999" in page.app.code[-1].value


@pytest.mark.slow
@pytest.mark.slow_after(1)
@pytest.mark.parametrize("name", ["mixed.csv", "yes-no.csv", "clean.csv"])
def test_any_column_can_be_marked_ordinal(session, name):
    page = uploaded(session, DATA / "messy" / name).open("Your data", view="columns")
    for place, column in enumerate(page.widget("selectbox", "Use").options):
        assert not page.set("selectbox", "Use", column).set("selectbox", "How", "ordinal").said("error")
        assert page.app.dataframe[0].value["Type"][place] == "ordinal"


@pytest.mark.slow
def test_a_matrix_says_that_it_has_nothing_to_plot(session):
    page = session.open("Your data")
    first, second, *_ = page.widget("selectbox", "and").options
    assert "no rows to plot" in page.set("selectbox", "The evidence on", first).set("selectbox", "and", second).said()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "button", "shape"),
    [
        ("04-several-answers-in-a-cell.csv", "Make a column of each answer", (250, 7)),
        pytest.param("05-repeating-forms.csv", r"Make one row of each record\_id", (120, 5), marks=pytest.mark.slow),
        pytest.param("08-long-format.csv", "Make a column of each measure", (150, 4), marks=pytest.mark.slow),
    ],
)
def test_a_button_reshapes_the_table(session, monkeypatch, file, button, shape):
    page = uploaded(session, DATA / "uploads" / file).click(button)
    assert page.said("warning") == ""
    result = exported(page, DATA / "uploads", monkeypatch)
    assert (result.n, len(result.nodes)) == shape


@pytest.mark.slow
def test_a_pivot_is_chosen_one_column_at_a_time(session):
    page = uploaded(session, DATA / "uploads" / "08-long-format.csv").open("Your data", view="columns")
    label = "Pivot: a long table's column of names, then that of values, then its keys"
    assert "pivot needs 3 columns" in page.set("multiselect", label, ["measure"]).said()
    assert "4 variables, n = 150" in page.set("multiselect", label, ["measure", "value", "patient"]).said()


@pytest.mark.slow
def test_a_guess_of_the_reader_is_undone_by_its_button(session, tmp_path, monkeypatch):
    frame = pd.read_csv(DATA / "messy" / "clean.csv").assign(ward=np.resize(["east", "west", "east", "west", "?"], 200))
    frame.to_csv(tmp_path / "wards.csv", index=False)
    page = uploaded(session, tmp_path / "wards.csv").click("Keep as written")
    assert exported(page, tmp_path, monkeypatch).test.dataset.columns[-1].labels == ("?", "east", "west")
