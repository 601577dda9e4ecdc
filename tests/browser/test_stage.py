"""What a lecturer shows: calm first screens, the stage, and pictures for slides."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

from PIL import Image
from playwright.sync_api import expect

from tests.driving import require
from tests.students import CONTROLS

SKELETON = {"a – b", "a – c", "b – c", "b – d", "b – e", "c – d", "d – e"}
SMALLEST_TEXT = """(screen) => Math.min(...[...screen.querySelectorAll("h2, .words, figcaption, td, dd, .node text")]
    .filter((each) => each.checkVisibility()).map((each) => parseFloat(getComputedStyle(each).fontSize)))"""


def controls(tab):
    """All that can be pressed or typed in, but for the graphs themselves."""
    found = tab.page.locator(f":is({CONTROLS}, [role=slider]):not(svg)").filter(visible=True)
    return found.filter(has_not_text="Skip to main content").count()


def saved(tab, label, place=0):
    return tab.download(tab.page.get_by_role("button", name=label, exact=True).nth(place)).path()


def words_in(svg):
    return " ".join(" ".join(ElementTree.parse(svg).getroot().itertext()).split())


def test_no_first_screen_has_more_than_22_controls(visit):
    tab = visit("")
    counts = {"Home": controls(tab)}
    for title in ("Build", "Step through", "Order dependence"):
        tab.click(title)
        expect(tab.page.locator(".canvas .node").first).to_be_visible()
        counts[title] = controls(tab)
    assert all(10 < count <= 22 for count in counts.values()), counts


def test_home_shows_order_dependence_and_example_1_is_told_with_page_down_alone(visit):
    tab = visit("")
    page, screen = tab.page, tab.page.locator(".screen")
    true, opc, spc = (tab.edges(place=place) for place in range(3))
    assert "energy – mood" in true
    assert (opc, spc) == (true | {"energy – sleep"}, true)
    page.locator(".chip", has_text="sleep").drag_to(page.locator(".chip").first)
    assert [tab.settle().edges(place=place) for place in range(3)] == [true] * 3

    told, sent = [], len(tab.sent)
    for number in range(1, 12):
        page.keyboard.press("PageDown")
        expect(screen.locator(".count")).to_have_text(f"{number} of 11")
        graphs = [tab.edges(".screen .canvas", place) for place in range(screen.locator(".canvas").count())]
        told.append((screen.locator("h2").inner_text(), screen.locator(".words").inner_text(), graphs))
        assert screen.evaluate(SMALLEST_TEXT) >= 720 / 24
    assert screen.evaluate("screen => screen.matches(':fullscreen')")
    assert told[1][1:] == (
        "Order 1 has no a – e, but order 2 has a – e. Both have lost the true edge c – e.",
        [SKELETON, SKELETON | {"a – e"}],
    )
    assert [title.partition(" (")[0] for title, _, _ in told[2:9]] == (
        ["OPC, order 1"] + ["OPC, order 2"] * 3 + ["The outcome"] + ["SPC, order 2"] * 2
    )
    assert "{b, c, d} is never tried for e – a" in told[5][1]
    assert told[9][2] == [SKELETON, SKELETON]
    assert told[10][1] == "No: c – e is missing. Stable is not the same as right."
    assert tab.axe() == []
    page.keyboard.press("PageUp")
    expect(screen.locator(".count")).to_have_text("10 of 11")
    page.keyboard.press("Escape")
    expect(screen).to_have_count(0)
    assert tab.sent[sent:] == []


def test_one_key_presents_the_player_and_its_steps_are_saved(visit):
    require(shutil.which("pdfinfo"), "Poppler isn't installed")
    tab = visit("Step_through")
    page, screen = tab.page, tab.page.locator(".screen")
    for key in ("p", *["PageDown"] * 4):  # levels 0, 1 and 2 open, and then an edge goes
        page.keyboard.press(key)
    expect(screen.locator(".words")).to_have_text("Test d ⊥ a | {b, c}: judged independent, so d – a is removed.")
    expect(screen.locator("td")).to_have_text(["(d, a)", "{a, b, c, e}", "{b, c}", "removed"])
    assert screen.evaluate(SMALLEST_TEXT) >= 720 / 24
    page.keyboard.press("p")
    expect(page.locator(".row.current")).to_contain_text("removed")

    tab.press("More")
    assert Image.open(saved(tab, "PNG")).width == 1400
    tab.click("Save and share")
    pdf = tab.download(tab.text("The run's changes, as 7 PDF pages")).path()
    assert re.search(r"Pages: +7\n", subprocess.run(["pdfinfo", pdf], capture_output=True, text=True).stdout)


def test_the_lab_presents_the_scenario_on_show_and_saves_its_views(visit):
    tab = visit("Order_dependence?example=seaside")
    tab.page.keyboard.press("p")
    expect(tab.page.locator(".screen .words")).to_contain_text("The true graph")
    for _ in range(2):
        tab.page.keyboard.press("PageDown")
    expect(tab.page.locator(".screen dd").first).to_be_visible()  # with real names, the row stands upright
    assert tab.page.locator(".screen").evaluate(SMALLEST_TEXT) >= 720 / 26
    tab.page.keyboard.press("End")
    expect(tab.page.locator(".screen h2")).to_have_text("Is it right?")
    assert "sunburn" in "".join(tab.edges(".screen .canvas"))
    tab.press("Close")

    first_cause = " ".join(tab.page.locator(".cascade .text").first.inner_text().split())
    tab.click("Save and share")
    assert "SPC, order 2" in words_in(saved(tab, "SVG"))
    assert first_cause in words_in(saved(tab, "SVG", 1))
    assert Image.open(saved(tab, "PNG", 1)).size == (1920, 1080)
    assert saved(tab, "The slides of Present, as PDF").read_bytes().startswith(b"%PDF")
    tab.page.keyboard.press("Escape")
    tab.view("Census")
    expect(tab.text("16 of 24 orderings")).to_be_visible()
    tab.settle().click("Save and share")
    assert "over all 24 orderings" in words_in(saved(tab, "SVG"))
