from playwright.sync_api import expect

from tests.paths import DATA


def join(tab, u, v):
    tab.node(u).click()
    tab.node(v).click()
    tab.settle()


def test_drawing_a_graph(visit):
    tab = visit("Build")
    typed, mouse = tab.page.get_by_role("textbox", name="Edges"), tab.page.mouse
    tab.click("New graph", "Start from three nodes")
    join(tab, "a", "c")
    join(tab, "b", "c")
    box = tab.page.locator(".canvas").first.bounding_box()
    mouse.dblclick(box["x"] + 60, box["y"] + box["height"] - 40)
    tab.press("– Line")
    join(tab, "c", "d")
    expect(typed).to_have_value("a -> c\nb -> c\nc - d")

    tab.node("d").dblclick()
    tab.page.keyboard.type("<b>*d*")
    tab.page.keyboard.press("Enter")
    expect(tab.node("<b>*d*").locator("text")).to_have_text("<b>*d*")

    tab.click_edge(tab.page.locator('.edge[data-name="a → c"]'))
    tab.click("Reverse")
    assert "c → a" in tab.edges()
    tab.click("– Line")
    assert "a – c" in tab.edges()
    tab.node("b").click()
    tab.page.keyboard.press("Delete")
    expect(tab.node("b")).to_have_count(0)
    tab.click("Undo", "Undo")
    assert tab.edges() == {"c → a", "b → c", "<b>*d* – c"}

    before, other = tab.node("a").bounding_box(), tab.node("b").bounding_box()
    tab.node("a").hover()
    mouse.down()
    mouse.move(before["x"] + before["width"] / 2 + 90, before["y"] + before["height"] / 2 + 40, steps=4)
    mouse.up()
    tab.settle()
    assert abs(tab.node("a").bounding_box()["x"] - before["x"] - 90) < 4
    assert tab.node("b").bounding_box() == other


def test_quick_edits_all_arrive(visit):
    tab = visit("Build")
    tab.page.get_by_role("button", name="Add node").evaluate("button => [1, 2, 3].forEach(() => button.click())")
    expect(tab.page.locator(".canvas .node")).to_have_count(8)
    assert len({tab.node(name).get_attribute("transform") for name in "fgh"}) == 3


def test_a_cycle_is_refused_and_shown(visit):
    tab = visit("Build")
    before = tab.edges()
    join(tab, "d", "a")
    expect(tab.page.locator(".status")).to_contain_text("a → b → d → a is a partially directed cycle")
    assert tab.page.locator(".edge[data-mark=cycle]").count() == 3
    tab.page.locator(".canvas").first.click(position={"x": 9, "y": 9})
    expect(tab.page.locator(".edge[data-mark=cycle]")).to_have_count(0)
    assert tab.edges() == before


def test_typing_draws_and_a_mistake_loses_nothing(visit):
    tab = visit("Build")
    tab.fill("Edges", "a -> b; b - z")
    assert tab.edges() == {"a → b", "b – z"}
    tab.fill("Edges", "a -> b; b - z; z -> a")
    expect(tab.page.get_by_role("alert").filter(has_text="partially directed cycle")).to_be_visible()
    expect(tab.page.get_by_role("textbox", name="Edges")).to_have_value("a -> b; b - z; z -> a")
    assert tab.edges() == {"a → b", "b – z"}
    tab.click("New graph")
    tab.upload("graph-file", DATA / "formats" / "result-v1.json")
    assert tab.edges() == {"rain → crop", "sun → crop", "crop – price"}


def test_judgments_are_typed_and_a_mistake_loses_nothing(visit):
    tab = visit("Build")
    tab.click("Data")
    expect(tab.page.get_by_text("a ⊥ d | {b, c, e} and a ⊥ e | {b, c}.")).to_be_visible()
    tab.fill("Judgments", "a _||_ d | b, c\na ⊥ z")
    expect(tab.page.get_by_role("alert")).to_contain_text("names z")
    expect(tab.page.get_by_role("textbox", name="Judgments")).to_have_value("a _||_ d | b, c\na ⊥ z")
    tab.fill("Judgments", "a _||_ d | b, c\na ⊥ e | b, c, d")
    tab.click("Order dependence")
    expect(tab.page.locator(".heading").first).to_have_text("OPC: Same skeleton; same complexes.")
    expect(tab.page.get_by_text("Why do they differ?")).to_have_count(0)


def test_orderings_are_dragged_reversed_and_typed(visit):
    tab = visit("Order_dependence")
    second = tab.page.locator(".st-key-order-2")
    chips, verdict = second.locator(".chip"), tab.page.locator(".heading").first
    chips.nth(1).drag_to(chips.nth(3), target_position={"x": 26, "y": 10})
    expect(chips).to_have_text(list("deacb"))
    expect(verdict).to_have_text("OPC: Same skeleton; same complexes.")
    second.get_by_text("Reorder").click()
    second.get_by_text("Reverse").click()
    expect(chips).to_have_text(list("bcaed"))
    tab.settle()
    second.get_by_text("Type").click()
    tab.page.keyboard.type("d c e a\n")
    expect(second.get_by_role("alert")).to_contain_text("lacks b")
    tab.page.keyboard.type(" b\n")
    expect(chips).to_have_text(list("dceab"))
    expect(verdict).to_contain_text("Skeletons differ in 1 edge")
