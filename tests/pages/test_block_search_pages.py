"""Block search and fitted models, as the pages show them."""

import re

import pytest

from lwfcore import ChainGraph, fit, learn, load, random_chain_graph, sample_gaussian, sensitivity
from lwfcore.io.scenarios import to_link
from lwfcore.report.figures import TRACK_RECORD
from lwfcore.scenario import Scenario
from tests.paths import DATA, ROOT, shared_file

MESSY = DATA / "messy"
VIEWS = ("summary", "compare", "columns", "knowledge", "stability", "reference", "export")


def uploaded(session, name="clean.csv"):
    return session.open("Your data").upload(name, (MESSY / name).read_bytes())


def labels(session, *kinds):
    return {widget.label for kind in kinds for widget in getattr(session.app, kind)}


def test_your_data_opens_on_block_search_with_only_its_own_settings(session):
    said = uploaded(session).said()
    assert "n = 200 · 3 edges · Block search is ours, not the paper's." in said
    assert "It was chosen to fit these rows" in said and not session.said("good")
    assert "fisher" not in said.lower()
    assert labels(session, "number_input", "text_input") == {"Penalty", "Budget, seconds", "Encoding"}
    assert "0 edges" in session.set("number_input", "Penalty", 500.0).said()
    assert "The graph fits badly" in session.said("warning")
    assert "penalty must be above 0" in session.set("number_input", "Penalty", 0.0).said("error")
    assert "fisher-z · 3 edges" in session.set("selectbox", "Algorithm", "stable-mpc").said()
    assert labels(session, "number_input") & {"α", "Penalty"} == {"α"}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mixed.csv", "yes-no.csv", "wide.csv", "total.csv", "missing.csv", "odd-names.csv"])
def test_a_messy_table_has_every_view(session, name):
    uploaded(session, name)
    for view in VIEWS:
        assert not session.open("Your data", view=view).said("error")


@pytest.mark.slow
def test_a_pattern_of_no_chain_graph_is_shown_as_the_nearest_one(session):
    session.open("Your data").set("selectbox", "Algorithm", "stable-mpc")
    session.upload("sachs.tsv", shared_file("real/sachs.tsv").read_bytes())
    assert "so this is the nearest chain graph" in session.said()
    assert "nearest" not in session.set("selectbox", "Algorithm", "block-search").said()


@pytest.mark.slow
def test_time_order_is_the_first_next_step(session):
    renamed = (MESSY / "clean.csv").read_bytes().replace(b"rain", b"age")
    session.open("Your data").upload("clean.csv", renamed).click("Put your variables in time order")
    assert session.widget_data("blocks")["blocks"] == [], "a suggestion is never applied unasked"
    session.click("Use this order")
    session.open("Your data", view="summary").set("selectbox", "The evidence on", "crop")
    assert "age → crop is assumed by you" in session.set("selectbox", "and", "age").said("info")
    assert "1 assumed by you" in session.said()
    assert "Put your variables in time order" not in labels(session, "button")


@pytest.mark.slow
def test_the_table_of_checks_is_the_librarys_and_agrees_with_the_picture(session):
    uploaded(session).set("selectbox", "Read numbers", "spearman").open("Your data", view="stability")
    found = sensitivity(learn(load(MESSY / "clean.csv", test="spearman"), algorithm="block-search"))
    table = session.app.dataframe[0].value
    assert table["halves"].tolist() == found.to_frame()["halves"].tolist()
    board = session.widget_data("learned")
    heads = sum(edge[2] for edge in board["panels"][0]["picture"]["edges"])
    assert heads == table["edge"].str.contains("→").sum() == len(found.firm_arrows) == 2
    assert TRACK_RECORD["block-search"] in session.said()


def test_the_track_record_on_the_page_is_that_of_the_docs():
    docs = (ROOT / "docs" / "sensitivity.md").read_text(encoding="utf-8")
    assert len(shares := re.findall(r"\d+%", TRACK_RECORD["block-search"])) >= 2
    assert all(f"**{share}**" in docs for share in shares)
    held = next(line for line in docs.splitlines() if line.startswith("| Stable MPC's, held"))
    assert re.findall(r"\d+%", held) == re.findall(r"\d+%", TRACK_RECORD["stable-mpc"])


@pytest.mark.slow
def test_checks_that_the_budget_cuts_short_hold_nothing_and_offer_more(session):
    rows = sample_gaussian(random_chain_graph(44, 3, seed=1), 300).to_csv(index=False).encode()
    session.open("Your data").set("number_input", "Budget, seconds", 1.0).upload("rows.csv", rows)
    assert "too small to check" in session.said("warning") and "held in every check" not in session.said()
    assert "Raise the budget to 10 seconds" in labels(session, "button")


@pytest.mark.slow
def test_the_python_lines_repeat_the_run_and_the_fit(session, monkeypatch):
    uploaded(session).set("selectbox", "Algorithm", "stable-mpc").set("number_input", "α", 0.3).set(
        "selectbox", "Algorithm", "block-search"
    )
    said = session.set("number_input", "Penalty", 2.0).set("selectbox", "Read numbers", "spearman").said()
    code = session.open("Your data", view="export").app.code[-1].value
    monkeypatch.chdir(MESSY)
    exec(code, names := {})
    assert "algorithm='block-search', penalty=2.0)" in code
    assert names["model"].verdict in said


@pytest.mark.slow
def test_the_graph_on_build_is_fitted_and_serves_as_a_reference(session):
    assert uploaded(session).open("Your data", view="reference").widget("button", "Use the graph on Build").disabled
    drawn = Scenario.of(ChainGraph(["sun"], arrows=[("rain", "crop"), ("crop", "price")]))
    session.open("Build", s=to_link(drawn), view="data").set("button_group", "Show", "fit")
    assert fit(drawn.graph, drawn.test()).verdict in session.said()
    session.open("Your data", view="reference").click("Use the graph on Build")
    data = load(MESSY / "clean.csv")
    gap = fit(drawn.graph, data).bic - fit(learn(data, algorithm="block-search").largest, data).bic
    assert f"BIC prefers the learned graph, by {gap:,.1f}. But that one was chosen to fit" in session.said()
    assert "Reference: The graph fits badly" in session.said("warning")
    assert not session.set("button_group", "Picture", "fitted").said("error")


@pytest.mark.slow
def test_a_reference_with_a_cycle_and_other_nodes_is_fitted_on_what_is_shared(session):
    rows = sample_gaussian(ChainGraph(arrows=["ab", "bc", "cd"]), 200).to_csv(index=False).encode()
    session.open("Your data", view="reference").upload("rows.csv", rows)
    session.app.file_uploader(key="reference").set_value(("cycle.txt", b"a -> b -> c -> a; c - z", "text/plain"))
    assert "both are compared and fitted without those" in session.run().said("warning")
    assert "Reference, nearest chain graph" in session.said()


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("title", ["Step through", "Order dependence"])
def test_without_data_a_page_offers_some(session, title):
    label = "Algorithm" if title == "Step through" else "with"
    session.open(title, example="example-1").set("selectbox", label, "block-search")
    assert "Block search needs data" in session.said("info")
    assert not session.said("error")
    assert "needs data" not in session.click("Use simulated data").said()
    assert "Gaussian data" in session.set("number_input", "Penalty", 3.0).said()
    assert "penalty = 3" in session.said()


@pytest.mark.slow
def test_the_study_takes_block_search_and_its_penalty(session):
    session.open("Study").set("checkbox", "With block search (ours)", True).set("number_input", "Penalty", 2.0)
    session.set("number_input", "p: variables", 5).set("number_input", "Repetitions", 1)
    said = session.click("Run it: 16 runs").finish("study").said()
    assert "penalty = 2" in said
    assert "Block search is ours, not the paper's." in said
