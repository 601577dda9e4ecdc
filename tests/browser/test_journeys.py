"""Across pages: the shared scenario, links and files, the lab and the study."""

import re

import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from lwfcore import learn, random_chain_graph, sample_gaussian
from tests.browser.test_stage import saved, words_in
from tests.driving import edge_names


def test_a_random_graph_goes_from_build_to_traces_to_opc_beside_spc_and_into_a_link(visit):
    graph = random_chain_graph(7, 2.5, 3, seed=3)
    frame = sample_gaussian(graph, 80, seed=0)
    tab = visit("Build")
    tab.click("New graph")
    for label, value in (("p: variables", 7), ("N: expected edges at a node", 2.5), ("Graph seed", 3)):
        tab.fill(label, value)
    tab.click("Generate at random", "Data")
    tab.fill("n", 80)
    assert tab.edges() == edge_names(graph.arrows, graph.lines)
    pd.testing.assert_frame_equal(tab.spreadsheet(tab.text("Download CSV")), frame)

    tab.click("Step through")
    tab.fill("α", 0.2)
    tab.click("Your data", "Study", "Build", "Home", "Order dependence")
    tab.switch("Patterns")
    runs = [
        learn(frame, algorithm=name, alpha=0.2, order=o)
        for name in ("opc", "spc")
        for o in (graph.nodes, graph.nodes[::-1])
    ]
    for place, run in enumerate(runs):
        assert tab.edges(".st-key-grid .canvas", place) == edge_names(run.pattern.arrows, run.pattern.lines)

    tab.click("Step through")
    fresh = visit(tab.page.url)
    traces = []
    for each in (tab, fresh):
        each.click("Save and share")
        traces.append(
            each.download(each.page.get_by_role("button", name="CSV").last).path().read_text(encoding="utf-8")
        )
    assert traces[0] == traces[1]
    assert traces[0].count("\nskeleton,") == sum(runs[0].tests_per_level)


def test_a_scenario_is_saved_and_opened_and_damage_changes_nothing(visit, tmp_path):
    tab = visit("Build?example=example-2")
    tab.click("Save and share")
    tab.download(tab.text("Save the scenario")).save_as(tmp_path / "saved.json")
    (tmp_path / "cut.json").write_bytes((tmp_path / "saved.json").read_bytes()[:-20])
    other = visit(tab.page.url.replace("s=e", "s=x"))
    expect(other.page.get_by_role("alert")).to_contain_text("This link is damaged")
    other.click("Save and share")
    other.upload("scenario-file", tmp_path / "saved.json")
    assert other.edges() == tab.edges()
    other.upload("scenario-file", tmp_path / "cut.json")
    expect(other.page.get_by_role("alert").first).to_contain_text("This file is damaged")
    assert other.edges() == tab.edges()


def test_a_setting_in_a_closed_menu_follows_the_scenario(visit):
    tab = visit("Order_dependence")
    tab.switch("matched")
    tab.click("Examples", "Appendix A")
    tab.view("Census")
    tab.click("Settings")
    expect(tab.page.get_by_role("radio", name="paper")).to_be_checked()
    expect(tab.page.locator(".line").first).not_to_contain_text("matched")


def test_from_find_me_an_example_through_a_differing_edge_to_its_step(visit):
    tab = visit("Order_dependence")
    tab.view("Find an example")
    tab.click("Find me an example")
    expect(tab.page.locator(".line").first).to_contain_text("A found example")
    tab.settle()
    edge = tab.page.locator(".st-key-grid .edge[data-mark=differs]").last
    ends = set(edge.get_attribute("data-name").split(" – "))
    tab.click_edge(edge)
    links = [" ".join(text.split()) for text in tab.page.locator(".cascade li").all_inner_texts()]
    given, u, v = re.search(r"and ({.*}) is never tried for (\w) – (\w)", links[-2]).groups()
    (order,) = re.search(r"stays under order (\d)", links[-1]).groups()
    assert {u, v} == ends
    tab.page.locator(".cascade li").nth(len(links) - 2).get_by_role("button").click()
    expect(tab.page.locator(".sentence")).to_contain_text(f"would say {u} ⊥ {v} | {given}")
    expect(tab.page.locator(".row.current")).to_contain_text("not tried")
    expect(tab.page.locator(".st-key-chips b").first).to_have_text(f"Order {order}")
    expect(tab.page).to_have_url(re.compile(r"Step_through.*step=\d+"))
    tab.page.go_back()
    expect(tab.page.locator(".cascade li").first).to_be_visible()


@pytest.mark.slow
def test_the_census_loads_an_ordering_and_long_work_stops(visit):
    tab = visit("Order_dependence?view=census")
    expect(tab.text("40 of 120 orderings")).to_be_visible()
    tab.settle().click("40 of 120 orderings")
    expect(tab.page.locator(".st-key-order-2 .chip")).to_have_text(list("abdec"))
    tab.view("Sweeps")
    tab.click("Show the high-dimensional case")
    tab.view("Census")
    size = tab.page.get_by_role("spinbutton", name="Orderings")
    size.fill("1000")
    size.press("Enter")  # and don't wait for the page to be quiet, which a running census may never let it be
    expect(tab.page.get_by_text(re.compile(r"\d+ of 1,000 orderings"))).to_be_visible()
    expect(tab.page.locator(".heat li").first).to_be_visible()
    tab.text("Stop").click()
    expect(tab.page.get_by_text(re.compile(r"Stopped after \d+ of 1,000 orderings"))).to_be_visible()
    expect(tab.page.get_by_text(re.compile("A sample of"))).to_be_visible()


def test_a_study_is_saved_as_a_picture_and_another_fills_in_stops_and_downloads(visit):
    tab = visit("Study")
    expect(tab.page.locator(".js-plotly-plot:visible .boxlayer .trace")).to_have_count(3 * 6)
    tab.click("Save and share")
    assert "SHD: pairs wrong in the pattern" in words_in(saved(tab, "SVG"))
    tab.settle().click("Save and share")
    assert Image.open(saved(tab, "PNG")).size == (1920, 1080)
    tab.choose("Setting", "The paper's p = 300, N = 3")
    expect(tab.page.locator(".line").first).to_contain_text("Not run yet: 30 random graphs with p = 300")
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(0)
    tab.text("Run it: 540 runs").click()
    expect(tab.page.get_by_text(re.compile(r"^\d\d+ of 540 runs"))).to_be_visible()
    tab.click("Stop")
    expect(tab.page.locator(".js-plotly-plot:visible .boxlayer .trace")).to_have_count(3 * 6)
    runs = tab.spreadsheet(tab.text("Download CSV"))
    assert set(runs["p"]) == {300}
    expect(tab.text(f"Stopped after {len(runs)} of 540 runs.")).to_be_visible()
