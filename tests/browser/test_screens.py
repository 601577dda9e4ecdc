"""Any screen, any hand."""

import json
import math

import pytest
from playwright.sync_api import expect

from lwfcore import Graph
from lwfcore.classroom.examples import example
from lwfcore.drawing.geometry import outlines_of, routes_of
from lwfcore.drawing.picture import Node, Picture, draw
from lwfcore.drawing.widgets import picture_data, script, style
from pages.components.analyst.steps import DETAILS

PHONE = (390, 844)
SIZES = [(1280, 720), (1920, 1080), (820, 1180), PHONE]
BACKGROUNDS = {"light": "rgb(255, 255, 255)", "dark": "rgb(14, 17, 23)"}
VIEWS = {
    "": [],
    "Lessons?view=lecturers": [],
    "Build": ["Data", "Structure", "Separation"],
    "Step_through": [],
    "Order_dependence": ["Lockstep", "Census", "Find an example", "Sweeps"],
    "Your_data": ["1 Columns", "2 Time order", "4 Report", *DETAILS.values()],
    "Study": ["Means"],
}

IN_BARS = "[class*=st-key-bar] .stPopover button"
MENUS = {"Build": ".stPopover button", "Step_through": IN_BARS, "Your_data": IN_BARS, "Study": IN_BARS}


def views(tab, path):
    """Show each of a page's views in turn, once its job has ended."""
    yield "first view"
    for view in VIEWS[path]:
        if view in DETAILS.values():
            tab.click("More")
        if path == "Order_dependence":
            tab.view(view)
        else:
            tab.page.get_by_role("button" if view in DETAILS.values() else "radio", name=view, exact=True).click()
        tab.settle()
        expect(tab.page.get_by_role("button", name="Stop", exact=True)).to_have_count(0)
        tab.settle()
        yield view


def clipped_in_menus(tab, path):
    faults = []
    for menu in tab.page.locator(MENUS[path]).filter(visible=True).all():
        menu.click()
        expect(tab.page.get_by_test_id("stPopoverBody")).to_be_visible()
        faults += [(menu.inner_text(), fault) for fault in tab.settle().clipped()]
        tab.page.keyboard.press("Escape")
        expect(tab.page.get_by_test_id("stPopoverBody")).to_have_count(0)
    return faults


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def keys(tab, *presses):
    for key in presses:
        tab.page.keyboard.press(key)
    tab.settle()


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("path", VIEWS)
def test_nothing_is_clipped_a_projector_never_scrolls_and_axe_finds_nothing_serious(visit, path):
    themes = sorted(BACKGROUNDS, reverse=len(path) % 2 == 0)
    tab, faults = visit(path, themes[0]), []
    expect(tab.page.locator(".canvas .node, .js-plotly-plot .box, .stDownloadButton").first).to_be_visible()
    expect(tab.page.locator(".st-key-here")).to_have_text(path.partition("?")[0].replace("_", " ") or "Home")
    expect(tab.page.get_by_role("heading", level=1)).to_have_count(1)
    for view in views(tab, path):
        for size in SIZES[::-1]:
            faults += [(view, size, fault) for fault in tab.resize(*size).clipped()]
            if size[0] > 1000 and tab.overflow():
                faults.append((view, size, f"scrolls by {tab.overflow()}"))
            if view == "first view" and path in MENUS:
                faults += [(view, size, fault) for fault in clipped_in_menus(tab, path)]
        for theme in themes:
            tab.page.emulate_media(color_scheme=theme)
            expect(tab.page.get_by_test_id("stApp")).to_have_css("background-color", BACKGROUNDS[theme])
            faults += [(view, theme, fault) for fault in tab.settle().axe()]
        themes.reverse()
    assert faults == []


def test_the_checks_see_faults_inside_a_widget(visit):
    tab = visit("")
    spoil = "(element, style) => { element.style = style; }"
    tab.page.locator("figcaption span").last.evaluate(spoil, "width: 30px; color: #eee")
    assert tab.clipped() == ['"the true graph" is cut by span.']
    assert [fault.split(":")[0] for fault in tab.axe()] == ["color-contrast"]


def test_a_small_change_does_not_restyle_the_whole_page(visit, browser):
    """A plot makes hundreds as it is drawn. One rule with :has() can make each as dear as the whole page."""
    page = visit("Build").page
    browser.start_tracing(page=page, categories=["devtools.timeline"])
    page.locator(".line").first.evaluate("line => line.appendChild(document.createElement('span')).offsetWidth")
    events = json.loads(browser.stop_tracing())["traceEvents"]
    restyled = [event["args"]["elementCount"] for event in events if event["name"] == "UpdateLayoutTree"]
    assert 0 < max(restyled) < page.locator(".stApp div").count() / 2


def test_a_phone_has_one_row_of_navigation_and_large_graphs(visit):
    tab = visit("Order_dependence", size=PHONE, touch=True)
    assert tab.page.locator(".st-key-nav").bounding_box()["height"] < 55
    assert all(canvas.bounding_box()["width"] > 320 for canvas in tab.page.locator(".canvas").all())
    tab.click("Order dependence")
    targets = tab.page.locator(".st-key-all-pages a, .chip, .widget button, [role=radio]").filter(visible=True)
    assert min(target.bounding_box()["height"] for target in targets.all()) >= 40
    tab.click("Step through")
    expect(tab.page.locator(".sentence")).to_be_visible()
    expect(tab.page.get_by_test_id("stPopoverBody")).to_have_count(0)
    assert tab.page.locator(".st-key-nav").bounding_box()["height"] < 55


def test_drawing_by_touch(visit):
    tab = visit("Build", size=PHONE, touch=True)
    status = tab.page.locator(".status")
    expect(status).to_contain_text("Tap two nodes")
    tab.page.get_by_role("button", name="Add node").tap()
    tab.node("f").tap()
    expect(status).not_to_contain_text("Esc")
    tab.page.get_by_role("button", name="Rename").tap()
    tab.page.keyboard.type("rain\n")
    tab.node("rain").tap()
    tab.node("a").tap()
    assert "rain → a" in tab.settle().edges()
    tab.page.touchscreen.tap(*tab.point_on(tab.page.locator('.edge[data-name="rain → a"]')))
    tab.page.get_by_role("button", name="Reverse").tap()
    assert "a → rain" in tab.settle().edges()

    x, y = middle(tab.node("e"))
    tab.swipe((x, y), (x + 60, y - 40))
    assert math.dist(middle(tab.node("e")), (x + 60, y - 40)) < 4
    box = tab.page.locator(".canvas").first.bounding_box()
    corner = box["x"] + 12, box["y"] + box["height"] - 12
    tab.swipe(corner, (corner[0], corner[1] - 150))
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") > 50


def test_reordering_by_touch_across_lines(visit):
    tab = visit("Build", size=PHONE, touch=True)
    tab.click("New graph", "Start from three nodes")
    tab.fill("Edges", "precipitation -> temperature; temperature -> harvest; harvest - fertiliser; fertiliser -> price")
    tab.click("Does the order matter?")
    chips = tab.page.locator(".st-key-order-1 .chip")
    first, *rest = chips.all_inner_texts()
    assert middle(chips.last)[1] > middle(chips.first)[1] + 30
    tab.swipe(middle(chips.first), middle(chips.last))
    expect(chips).to_have_text([*rest, first])
    expect(tab.page.locator(".st-key-grid figcaption span").first).to_have_text(", ".join([*rest, first]))


def test_drawing_by_keyboard(visit):
    tab = visit("Build")
    canvas = tab.page.locator(".canvas").first.get_by_role("listbox")
    tab.tab_to(tab.page.get_by_role("button", name="Add node"))
    keys(tab, "Enter")
    tab.tab_to(canvas)
    keys(tab, "ArrowRight", "Enter", "f", "Space")
    assert "b → f" in tab.edges()
    x, y = middle(tab.node("f"))
    tab.page.keyboard.down("Shift")
    keys(tab, "ArrowDown", "ArrowDown")
    tab.page.keyboard.up("Shift")
    tab.settle()
    assert math.dist(middle(tab.node("f")), (x, y + 40)) < 4
    keys(tab, "Control+z")
    assert math.dist(middle(tab.node("f")), (x, y)) < 4
    keys(tab, "F2", "z", "Enter")
    assert "b → z" in tab.edges()
    keys(tab, "ArrowRight", "Enter")
    expect(canvas.get_by_role("option", selected=True)).to_have_attribute("data-name", "a → b")
    keys(tab, "Delete")
    assert "a → b" not in tab.edges()
    expect(canvas).to_be_focused()


def test_picking_an_edge_by_keyboard_keeps_the_place(visit):
    tab = visit("Your_data")
    canvas = tab.page.locator(".canvas").get_by_role("listbox")
    tab.tab_to(canvas)
    keys(tab, "ArrowRight", "ArrowRight")
    name = canvas.locator(".cursor").get_attribute("data-name")
    keys(tab, "Enter")
    expect(canvas.get_by_role("option", selected=True)).to_have_attribute("data-name", name)
    expect(canvas).to_be_focused()
    expect(canvas.locator(".cursor")).to_have_attribute("data-name", name)


def test_picking_a_node_by_keyboard_keeps_the_place_and_the_keys(new_tab):
    def board(mark):
        picture = Picture((Node("a", 0, 0), Node("b", 100, 0, mark)), ())
        return {"panels": [{"picture": picture_data(picture)}], "columns": 1, "clicks": "node"}

    page = new_tab().page
    code = f"<style>{style('board')}</style><script>{script('board')}</script>"
    page.set_content(f'<meta charset="utf-8">{code}<div class="widget" style="height: 300px"></div>')
    start = """(data) => {
        window.update = mount(document.querySelector(".widget"), data, (events) => (window.sent = events));
        addEventListener("keydown", (event) => (window.leaked ||= event.key !== "Tab" && !event.defaultPrevented));
    }"""
    page.evaluate(start, board("plain"))
    expect(page.get_by_role("option")).to_have_count(2)
    for key in ("Tab", "ArrowRight", "Space"):
        page.keyboard.press(key)
    page.evaluate("data => update(data)", board("given"))
    expect(page.get_by_role("option", selected=True)).to_have_accessible_name("b, conditioning set")
    page.keyboard.press("Enter")
    assert page.evaluate("[sent.map(({ node }) => node), leaked]") == [["b", "b"], False]


def test_picking_a_panel_by_keyboard(visit):
    tab = visit("Order_dependence?view=census")
    expect(tab.page.get_by_role("button", name="Stop", exact=True)).to_have_count(0)
    tab.settle().tab_to(tab.page.locator(".panel").get_by_role("button").last)
    keys(tab, "Space")
    expect(tab.text("View: Side by side")).to_be_visible()


def test_a_panel_names_its_edges_and_an_absent_one_has_no_badge_and_the_same_course(visit):
    without, with_it = visit("Order_dependence").page.locator(".st-key-grid .panel").all()[:2]
    assert "a – e (absent here)" in without.get_by_role("listbox").get_attribute("aria-label")
    expect(without.locator(".badge")).to_have_count(0)
    courses = [panel.locator('.edge[data-name="a – e"] .stroke').get_attribute("d") for panel in (without, with_it)]
    assert courses[0] == courses[1]


def test_on_a_phone_no_node_hides_an_edge_s_figure(visit):
    badges = visit("Your_data", size=PHONE, touch=True).page.locator(".canvas .badge text")
    expect(badges).to_have_count(9)
    hidden = """(text) => {
        const { left, right, top, height } = text.getBoundingClientRect();
        const at = (x) => text.getRootNode().elementsFromPoint(x, top + height / 2);
        return [left + 1, right - 1].flatMap(at).some((each) => each.matches(".node rect"));
    }"""
    assert [badge.text_content() for badge in badges.all() if badge.evaluate(hidden)] == []


def test_edges_into_one_node_keep_apart(visit):
    tab = visit("Step_through")
    near_e = """(path) => {
        const { x, y } = path.getPointAtLength(path.getTotalLength() - 25);
        return [x, y];
    }"""
    canvas = tab.page.locator(".canvas").first
    for size in SIZES[:2]:
        tab.resize(*size)
        points = [canvas.locator(f'.edge[data-name="{u} – e"] .stroke').evaluate(near_e) for u in "abc"]
        assert min(math.dist(points[0], other) for other in points[1:]) > 10


def test_edges_into_one_node_keep_apart_in_an_export():
    scenario = example("example-1")
    picture = draw(Graph(scenario.nodes, lines=[*scenario.graph.pairs, ("a", "e")]), scenario.positions)
    ends = {route.edge.u: route.shaft.end for route in routes_of(picture, outlines_of(picture)) if route.edge.v == "e"}
    assert min(abs(ends["a"] - ends[other]) for other in "bcd") > 7
