"""Order dependence at 100 variables."""

import re

from playwright.sync_api import expect

from tests.browser.test_screens import PHONE, keys

FONTS = "canvases => canvases.map((svg) => Number(svg.getAttribute('font-size')))"


def test_a_large_lab_opens_on_one_difference_and_each_link_opens_its_step(visit):
    tab = visit("Order_dependence?example=high-dimensional")
    page, rows = tab.page, tab.page.locator(".st-key-differences button")
    for place in (0, 3):
        rows.nth(place).click()
        u, v = rows.nth(place).locator(".text").inner_text().split()[::2]
        expect(page.locator(".st-key-grid .edge[data-mark=differs]")).to_have_attribute("data-name", f"{u} – {v}")
        expect(page.locator(".st-key-grid .edge[data-mark=first]").first).to_be_attached()
        panels = page.locator(".st-key-grid .canvas")
        places = [[node.get_attribute("transform") for node in panel.locator(".node").all()] for panel in panels.all()]
        assert places == places[:1] * 4
        assert 3 <= len(places[0]) <= 9
        assert min(panels.locator(".scroller > svg").evaluate_all(FONTS)) >= 11
    assert (tab.overflow(), tab.clipped(), tab.axe()) == (0, [], [])
    assert page.locator(".edge:is([data-mark=extra], [data-mark=missing])").count() == 0
    tab.switch("Errors against the truth", "The whole graph")
    assert page.locator(".edge[data-mark=missing]").count() > 50
    tab.switch("The whole graph")
    assert tab.resize(*PHONE).clipped() == []
    tab.resize(1280, 720)

    links = page.locator(".cascade button")
    claim = re.search(r"says (.*)", " ".join(links.first.locator(".text").inner_text().split()))[1]
    tab.tab_to(links.first)
    keys(tab, "Enter")
    expect(page.locator(".sentence")).to_contain_text(f"Test {claim}")
    page.go_back()
    expect(rows.nth(3)).to_have_attribute("aria-current", "true")


def test_a_large_census_opens_on_its_heat_map_and_loads_the_best_and_worst(visit):
    tab = visit("Order_dependence?example=high-dimensional&view=census")
    page = tab.page
    expect(page.get_by_text(re.compile(r"It is right in \d+% of the fresh orderings"))).to_be_visible()
    expect(page.get_by_text("more than 10¹⁵⁷")).to_be_visible()
    expect(page.locator(".columns span")).to_have_text(["Pair u, v", re.compile("100 orderings"), "Has an edge"])
    assert page.locator(".heat small").first.inner_text() != "100%"
    assert (tab.settle().overflow(), tab.axe()) == (0, [])
    tab.click("Errors")
    least, most = re.search(r"from (\d+) to (\d+) pairs", page.locator(".st-key-bar-errors").inner_text()).groups()
    tab.click(re.compile("Load the best"))
    tab.switch("The whole graph")
    wrong = ".edge:is([data-mark=extra], [data-mark=missing], [data-mark=turned])"
    assert int(least) < int(most)
    assert page.locator(".st-key-grid .canvas").first.locator(wrong).count() > 0


def test_example_1s_rule_is_tried_by_dragging(visit):
    tab = visit("Order_dependence?example=example-1&view=census")
    tab.click("Heat map")
    expect(tab.page.get_by_text("OPC removes a – e exactly when c comes after both a and e.")).to_be_visible()
    expect(tab.page.get_by_text("OPC keeps a – e,")).to_be_visible()
    chips = tab.page.locator(".chip")
    chips.nth(1).drag_to(chips.nth(2))
    expect(tab.page.locator(".say.good")).to_have_text("Run in this order, OPC removes a – e, as the rule says.")
    tab.settle().click("Show why, side by side")
    expect(tab.page.locator(".cascade li").last).to_contain_text("stays under order 2")
