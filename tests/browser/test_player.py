import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from lwfcore.classroom.examples import example
from lwfcore.learning import ALGORITHMS, PC_ALGORITHMS, learn_with
from tests.driving import edge_names

TABLE_2 = [
    ["(c, e)", "{a, b, d, e}", "{a, b, d}", "Yes", "Yes"],
    ["(e, a)", "{a, b, d}", "{b, c, d}", "No", "No"],
    ["(a, e)", "{b, c, e}", "{b, c, d}", "No", "No"],
]
CLIPPED = """async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const parts = "html, button, .sentence, .legend, .code div, .scrubber, .counter, .row:not(.fold) > :last-child, li";
    const cut = (part) => part.scrollWidth > part.clientWidth + 1 || part.getBoundingClientRect().right > innerWidth;
    return [...document.querySelectorAll(parts)].filter(cut).map((part) => part.outerHTML.slice(0, 80));
}"""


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
    expect(page.locator(".code .current")).to_contain_text("return the pattern")
    assert len(tab.edges()) == 7
    page.keyboard.press("Home")
    assert tab.edges() == complete

    tab.press("More")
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
    tab.click("Play order 2")
    expect(sentence(tab)).to_contain_text("SPC starts")
    for _ in range(3):
        tab.page.keyboard.press("Shift+ArrowRight")
    expect(sentence(tab)).to_contain_text("e – a is removed")
    expect(tab.page.locator(".sets.current > span")).to_have_text(["a, b, c, d", "b, d"])


def test_a_practice_answer_is_marked_and_explained(visit):
    tab = visit("Step_through?example=appendix-a")
    tab.press_under_more("Predict first")
    tab.press("Next question")
    expect(sentence(tab)).to_contain_text("The next test is A ⊥ B.")
    tab.page.keyboard.press("ArrowRight")
    assert "A – B" in tab.edges()
    assert tab.rows() == []
    tab.press("It stays")
    expect(sentence(tab)).to_contain_text(
        "Not quite. Test A ⊥ B: judged independent, so A – B is removed. With nothing else known"
    )
    tab.press("Next question")
    tab.press("It stays")
    expect(sentence(tab)).to_contain_text("Right.")
    expect(tab.page.locator(".counter")).to_contain_text("1 of 2 right")


def test_predict_first_by_keyboard_alone_skips_no_question(visit):
    tab = visit("Step_through?example=appendix-a")
    keys, following = tab.page.keyboard, tab.page.get_by_role("button", name="Next question")
    tab.press_under_more("Paper's table")
    tab.press_under_more("Predict first")
    total = int(re.search(r"(\d+) questions", tab.page.locator(".counter").inner_text())[1])
    following.focus()
    for number in range(1, total + 1):
        for _ in range(3):
            keys.press("Enter")
        expect(sentence(tab)).to_contain_text(f"Question {number} of {total}.")
        expect(tab.page.locator(".options")).to_be_focused()
        for key in ("Tab", "Enter") if number % 2 else ("2",):
            keys.press(key)
        expect(following).to_be_focused()
    keys.press("Enter")
    expect(sentence(tab)).to_contain_text("No errors")
    expect(tab.page.locator(".counter")).to_contain_text(f"of {total} right")
    expect(tab.page.locator(".summary li")).to_have_count(len(example("appendix-a").graph.pairs))


def test_the_summary_and_the_rows_lead_to_their_steps_by_keyboard(visit):
    tab = visit("Order_dependence?view=lockstep")
    tab.page.keyboard.press("End")
    assert tab.edges(place=1) - tab.edges(place=0) == {"c – e"}
    tab.page.get_by_role("button", name="Show why a → e is extra.").press("Enter")
    expect(tab.page.locator(".sentence").last).to_contain_text("In the true graph, {b, c} does separate e and a.")
    tab.press_under_more("Paper's table")
    tab.page.locator(".stretch", has_text="Level 3").click()
    tab.page.locator(".row", has_text="(e, a)").first.click()
    tab.page.locator(".scroll").first.press("ArrowDown")
    expect(tab.page.locator(".row.current").first).to_contain_text("(e, c)")


@pytest.mark.parametrize(("path", "theme"), [("Step_through", "light"), ("Order_dependence?view=lockstep", "dark")])
def test_the_player_fits_every_screen_and_axe_finds_nothing_serious(visit, offline, tmp_path, path, theme):
    tab = visit(path)
    tab.click("Save and share")
    tab.download(tab.text(re.compile("as one file"))).save_as(tmp_path / "run.html")
    saved = offline((tmp_path / "run.html").as_uri(), theme=theme)
    page = saved.page
    for moves in (
        ["Shift+ArrowRight"] * 3,
        ["End"],
        ["Home", "Predict first", "Shift+ArrowRight"] * (theme == "light"),
    ):
        for move in moves:
            saved.press_under_more(move) if " " in move else page.keyboard.press(move)
        for width, height in ((390, 844), (820, 1180), (1920, 1080), (1280, 720)):
            page.set_viewport_size({"width": width, "height": height})
            assert page.evaluate(CLIPPED) == []
            moving = page.locator(".moves").bounding_box()
            assert moving["y"] + moving["height"] - page.locator(".pane .graphs").first.bounding_box()["y"] < height
        for scheme in ("light", "dark"):
            page.emulate_media(color_scheme=scheme)
            found = Axe().run(page).response["violations"]
            assert [each for each in found if each["impact"] in ("serious", "critical")] == []


def test_the_step_on_screen_is_saved_as_svg_and_tikz(visit):
    tab = visit("Step_through")
    tab.press("Next change")
    for label, ending in (("SVG", "svg"), ("TikZ", "tex")):
        tab.press("More")
        saved = tab.download(tab.text(label))
        assert re.fullmatch(rf"step-\d+-opc-order-1-deacb\.{ending}", saved.suggested_filename)
        assert "Test d ⊥ a | {b, c}: judged independent" in saved.path().read_text(encoding="utf-8")
    expect(sentence(tab)).to_contain_text("d – a is removed")


def test_the_downloaded_player_works_offline(visit, offline, tmp_path):
    tab = visit("Step_through")
    tab.click("Play order 2", "Save and share")
    tab.download(tab.text(re.compile("as one file"))).save_as(tmp_path / "run.html")
    saved = tab.download(tab.page.get_by_role("button", name="Markdown").first)
    table = saved.path().read_text(encoding="utf-8")
    assert saved.suggested_filename == "table-opc-order-2-dceab.md"
    assert table.endswith("OPC, with the ordering d, c, e, a, b.\n")
    assert "| 3 | (e, a) | {a, b, d} | {b, c, d} | No | No |" in table.replace("\\", "")
    player = offline((tmp_path / "run.html").as_uri())
    player.press_under_more("Paper's table")
    player.page.locator(".stretch", has_text="Level 3").click()
    player.page.locator(".row", has_text="(a, e)").click()
    assert player.rows() == TABLE_2
    assert player.sent == [(tmp_path / "run.html").as_uri()]


def test_tables_1_and_2_play_in_lockstep(visit):
    tab = visit("Order_dependence?example=example-1&view=lockstep")
    tab.page.locator(".stretch", has_text="Level 3").click()
    tab.page.locator(".row", has_text="(e, a)").first.click()
    assert [row[0] for row in tab.rows(0)] == ["(e, a)", "(e, c)", "(c, e)"]
    assert tab.rows(1) == [TABLE_2[0], *([pair, "", given, "", ""] for pair, _, given, _, _ in TABLE_2[1:])]
    expect(tab.page.locator(".row.later.toned")).to_have_count(0)
    expect(tab.page.locator(".row.current")).to_contain_text(["(e, a)", "(c, e)"])
    tab.press("Forward")
    expect(tab.page.locator(".row.current")).to_contain_text(["(e, c)", "(e, a)"])
    tab.press("Forward")
    assert tab.rows(1) == TABLE_2
    tab.press("Back")
    expect(tab.page.locator(".row.current")).to_contain_text(["(e, c)", "(e, a)"])


def test_the_python_is_shown_beside_the_pseudocode_and_follows_the_step(visit):
    tab = visit("Step_through?example=example-1")
    tab.press_under_more("Python")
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
    for place, algorithm in ((0, "opc"), (2, "lcd")):  # each has the true pattern beside it
        result = learn_with(scenario.test(), scenario.settings(algorithm), scenario.orders[0])
        assert tab.edges(place=place) == edge_names(result.pattern.arrows, result.pattern.lines)


def test_the_menu_gives_the_other_learners_their_purposes_and_each_fits_the_player(visit):
    tab = visit("Step_through")
    menu, options = tab.page.get_by_role("combobox", name="Algorithm", exact=True), tab.page.get_by_role("option")
    purpose = "option => getComputedStyle(option.firstChild, '::after').content"
    menu.click()
    options = options.and_(tab.page.locator("[data-key]"))
    expect(options).to_have_count(len(ALGORITHMS))
    assert [each.evaluate(purpose) == "none" for each in options.all()] == [
        name in PC_ALGORITHMS for name in ALGORITHMS
    ]
    menu.fill("IAMB")
    expect(options).to_have_count(1)
    assert ALGORITHMS["mblwf-iamb"].purpose in options.evaluate(purpose)
    options.click()
    for label in ("IC", "CKES", "ASP"):
        assert (tab.settle().clipped(), tab.overflow()) == ([], 0)
        tab.choose("Algorithm", label)
        expect(tab.page.get_by_text(f"{label} starts from").first).to_be_visible()
    assert (tab.clipped(), tab.overflow()) == ([], 0)
