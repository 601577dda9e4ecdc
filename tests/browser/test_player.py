import re

from playwright.sync_api import expect

from lwfcore.classroom.examples import example
from lwfcore.learning import learn_with
from tests.driving import edge_names

TABLE_2 = [
    ["(c, e)", "{a, b, d, e}", "{a, b, d}", "Yes", "Yes"],
    ["(e, a)", "{a, b, d}", "{b, c, d}", "No", "No"],
    ["(a, e)", "{b, c, e}", "{b, c, d}", "No", "No"],
]


def sentence(tab):
    return tab.page.locator(".sentence").first


def test_stepping_both_ways_keeps_everything_in_step_without_the_server(visit):
    tab = visit("Step_through")
    page, complete, sent = tab.page, tab.edges(), len(tab.sent)
    tab.press("Next change")
    expect(sentence(tab)).to_have_text("Test d ⊥ a | {b, c}: judged independent, so d – a is removed.")
    expect(page.locator(".row.current")).to_contain_text("(d, a)")
    expect(page.locator(".code .current")).to_have_text("remove u – v and keep S")
    expect(page.locator(".sets.current")).to_have_text("db, c, e")
    assert [tab.node(name).get_attribute("data-mark") for name in "abcde"] == [
        "test",
        "given",
        "given",
        "test",
        "plain",
    ]
    assert complete - tab.edges() == {"a – d"}
    page.keyboard.press("ArrowLeft")
    assert tab.edges() == complete
    page.keyboard.press("ArrowRight")
    assert complete - tab.edges() == {"a – d"}

    page.locator(".stretch", has_text="Level 3").click()
    page.locator(".row", has_text="(c, e)").click()
    expect(sentence(tab)).to_contain_text("A wrong judgment. In the true graph, {a, b, d} does not separate c and e.")
    page.keyboard.press("End")
    expect(page.locator(".code .current")).to_contain_text("largest")
    assert len(tab.edges()) == 7
    page.keyboard.press("Home")
    assert tab.edges() == complete

    page.get_by_label("Speed").select_option(label="30×")
    tab.press("Play")
    expect(page.locator(".counter")).to_have_text(re.compile(r"Step (\d\d+) of"))
    tab.press("Pause")
    assert len(tab.sent) == sent


def test_spc_shows_frozen_sets_and_the_keys_come_back_after_a_click(visit):
    tab = visit("Step_through")
    tab.choose("Algorithm", "SPC")
    tab.page.keyboard.press("ArrowRight")
    expect(sentence(tab)).to_contain_text("Level 0")
    tab.page.keyboard.press("Home")
    tab.click("Order 2")
    expect(sentence(tab)).to_contain_text("SPC starts")
    for _ in range(3):
        tab.page.keyboard.press("Shift+ArrowRight")
    expect(sentence(tab)).to_contain_text("e – a is removed")
    expect(tab.page.locator(".sets.current > span")).to_have_text(["a, b, c, d", "b, d"])


def test_a_practice_answer_is_marked_and_explained(visit):
    tab = visit("Step_through?example=appendix-a")
    tab.press("Predict first")
    tab.press("Next question")
    expect(sentence(tab)).to_contain_text("The next test is A ⊥ B.")
    tab.page.keyboard.press("ArrowRight")
    assert "A – B" in tab.edges()
    assert tab.rows() == []
    tab.press("It stays")
    expect(sentence(tab)).to_contain_text(
        "Not quite. Test A ⊥ B: judged independent, so A – B is removed. In the moral"
    )
    tab.press("Next question")
    tab.press("It stays")
    expect(sentence(tab)).to_contain_text("Right.")
    expect(tab.page.locator(".counter")).to_contain_text("1 of 2 right")

    tab.click("Practice")
    tab.fill("Your number", 17)
    tab.click("Start the exercise")
    expect(tab.text("Exercise 17")).to_be_visible()
    linked = visit("Step_through?exercise=17")
    expect(linked.text("Next question")).to_be_visible()
    assert linked.edges(place=1) == tab.edges(place=1)


def test_the_downloaded_player_works_offline(visit, tmp_path):
    tab = visit("Step_through")
    tab.click("Order 2", "Download")
    tab.download(tab.text(re.compile("as one file"))).save_as(tmp_path / "run.html")
    table = tab.download(tab.page.get_by_role("button", name="Markdown").first).path().read_text(encoding="utf-8")
    assert "| 3 | (e, a) | {a, b, d} | {b, c, d} | No | No |" in table.replace("\\", "")
    offline = visit((tmp_path / "run.html").as_uri())
    offline.press("Paper's table")
    offline.page.locator(".stretch", has_text="Level 3").click()
    assert offline.rows() == TABLE_2
    assert offline.sent == [(tmp_path / "run.html").as_uri()]


def test_the_lessons(visit):
    tab = visit()
    page = tab.page

    def on():
        assert tab.overflow() == 0
        page.get_by_role("button", name="Next", exact=True).click()
        tab.settle()

    tab.click("Start the lessons")
    expect(tab.text("∅ separates {a} from {b}:")).to_be_visible()
    on()
    on()
    expect(page.get_by_text("the path a – b – d is open")).to_be_visible()
    tab.choose("S", "b")
    page.keyboard.press("Escape")
    expect(tab.text("{c, b} separates {a} from {d}:")).to_be_visible()
    on()
    tab.click_edge(page.locator('.edge[data-name="d – e"]').first)
    expect(page.get_by_text("c → e ← d.")).to_be_visible()
    on()
    assert tab.edges(place=2) - tab.edges(place=1) == {"B → C"}
    on()
    for _ in range(8):
        tab.press("Next change")
    expect(sentence(tab)).to_contain_text("B → C becomes a line")
    on()
    on()
    assert [row[0] for row in tab.rows(0)] == ["(e, a)", "(e, c)", "(c, e)"]
    assert tab.rows(1) == TABLE_2
    expect(page.locator(".row.current")).to_contain_text(["(e, c)", "(e, a)"])
    tab.press("Back")
    expect(page.locator(".row.current")).to_contain_text(["(e, a)", "(c, e)"])
    on()
    expect(sentence(tab)).to_contain_text("frozen")
    on()
    expect(tab.text("80 of 120 orderings")).to_be_visible()
    on()
    expect(page.get_by_text("{e} is tried first")).to_be_visible()
    on()
    expect(tab.text("30 of 120 orderings")).to_be_visible()
    page.get_by_role("radio", name="paper").click()
    expect(tab.text("120 of 120 orderings")).to_be_visible()
    on()
    assert ["(c, d)", "e", "{e} ✓  {b} ✗", "50%", "unsure"] in tab.rows()
    on()
    expect(page.locator(".edge[data-mark=ambiguous]")).to_have_count(3)
    assert "lesson=complexes&part=4" in page.url


def test_the_python_is_shown_beside_the_pseudocode_and_follows_the_step(visit):
    tab = visit("Step_through?example=example-1")
    tab.press("Python")
    tab.press("Next change")
    assert "ad[u].remove(v)" in "".join(tab.page.locator(".python .current").all_inner_texts())
    assert tab.page.locator(".python .current i").all_inner_texts() == ["6", "7"]
    assert tab.page.locator(".code .current").inner_text() == "remove u – v and keep S"
    assert tab.overflow() == 0


def test_lcd_plays_beside_opc_to_both_results(visit):
    tab = visit("Order_dependence?example=long-complex&view=lockstep")
    tab.choose("with", "LCD")
    tab.click("OPC and LCD, order 1")
    assert len(tab.edges(place=0)) == len(tab.edges(place=1)) == 15
    tab.page.keyboard.press("End")
    scenario = example("long-complex")
    for place, algorithm in enumerate(("opc", "lcd")):
        result = learn_with(scenario.test(), scenario.settings(algorithm), scenario.orders[0])
        graph = result.largest or result.pattern
        assert tab.edges(place=place) == edge_names(graph.arrows, graph.lines)
