"""The pages change nothing unasked, and show nothing stale."""

from dataclasses import replace

import pytest

from lwfcore.analysis.study import Design, conclusions
from lwfcore.classroom.examples import example
from lwfcore.io.scenarios import to_link
from pages.components.study import opening_study


@pytest.mark.slow
def test_a_search_keeps_n_says_what_it_changed_and_has_a_way_back(session):
    mine = replace(example("diaries"), seed=0)
    session.open("Order dependence", s=to_link(mine)).click("Search for some that disagree").finish("hunt")
    assert (session.kept["scenario"].n, session.kept["scenario"].graph) == (mine.n, mine.graph)
    assert "This is your graph with another sample, of the same size" in session.said("info")
    assert "Found at" not in session.click("Back to mine").said()
    assert session.kept["scenario"] == mine


def test_a_new_graph_keeps_the_n_that_the_user_typed_and_no_other(session):
    assert "n = 500" in session.open("Build", example="seaside", view="data").click("Start from three nodes").said()
    assert "n = 80" in session.set("number_input", "n", 80).click("Generate at random").said()


def test_a_sweep_asks_before_it_gives_example_1_data(session):
    session.open("Order dependence", view="sweeps")
    assert "come from no sample" in session.said("info")
    assert not session.app.get("plotly_chart")
    assert session.kept["scenario"] == example("example-1")
    said = session.click("Use simulated data").finish("sweep").said()
    assert "scripted" not in said
    assert "samples of Gaussian data" in said


@pytest.mark.slow
def test_a_study_s_plots_belong_to_the_setting_on_show(session):
    small = Design(p=6, degree=2, sizes=(100,), repetitions=1)
    session.open("Home").kept["design"] = small
    assert "Finished:" in session.open("Study").click("Run it: 6 runs").finish("study").said()
    assert "Not run yet:" in session.set("number_input", "Seed", 5).said()
    assert not session.app.get("plotly_chart")
    assert "Finished:" in session.set("number_input", "Seed", 0).said()
    assert session.app.get("plotly_chart")


@pytest.mark.slow
def test_the_opening_study_measures_every_claim_and_settles_half_of_those_on_errors():
    found = conclusions(opening_study())
    assert "not measured" not in [each.verdict for each in found]
    on_errors = [each.verdict for each in found if "run time" not in each.gist]
    assert sum(verdict in ("agrees", "differs") for verdict in on_errors) >= len(on_errors) / 2


def test_where_only_the_patterns_differ_a_button_shows_them(session):
    session.open("Order dependence", example="example-2").set("button_group", "Show", True)
    assert "These runs give one skeleton" in session.said()
    assert "Why do they differ at" in session.click("Show the patterns, which differ").said()
    assert session.widget("button_group", "Show").value is False
