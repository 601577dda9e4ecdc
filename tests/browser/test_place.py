"""The place is kept through a reload, a change of page, a shared link and Back."""

import re

from playwright.sync_api import expect


def words(tab):
    tab.page.locator(".sentence").first.wait_for()
    return tab.page.locator(".sentence, .counter, .player [aria-pressed=true]").all_text_contents()


def reload(tab):
    tab.page.reload()
    tab.page.locator(".sentence").first.wait_for()
    tab.settle()


def entries(tab):
    return tab.page.evaluate("history.length")


def test_a_reload_that_misses_the_last_write_to_the_address_keeps_the_last_step(visit):
    tab, addresses = visit("Step_through"), []
    for _ in range(2):
        before = tab.page.url
        tab.press("Next change")
        tab.page.wait_for_function("before => location.href !== before", arg=before)
        addresses.append(tab.settle().page.url)
    seen = words(tab)
    tab.page.evaluate("address => history.replaceState(history.state, '', address)", addresses[0])
    reload(tab)
    assert words(tab) == seen


def test_a_reload_and_another_page_keep_the_step_the_view_and_the_answers(visit):
    tab = visit("Step_through?example=appendix-a")
    sent, before = len(tab.sent), entries(tab)
    for label in ("More", "Paper's table", "More", "Predict first", "Next question", "It is removed", "Next question"):
        tab.press(label)
    seen = words(tab)
    assert "Question 2 of" in seen[0]
    assert (len(tab.sent), entries(tab)) == (sent, before)
    reload(tab)
    assert words(tab) == seen
    tab.click("Build")
    assert "step=" not in tab.page.url
    tab.click("Step through")
    assert words(tab) == seen
    tab.press("Start again")
    expect(tab.page.locator(".counter")).to_have_text(re.compile(r"Step 1 of \d+ · \d+ questions"))


def test_the_link_carries_the_step_and_wins_over_a_kept_place(visit):
    for path in ("Step_through", "Order_dependence?view=lockstep"):
        tab = visit(path)
        for _ in range(4):
            tab.press("Next change")
        seen = words(tab)
        tab.click("Save and share")
        link = tab.page.get_by_label("Link", exact=True).input_value()
        assert link == tab.page.url
        other = visit(link)
        assert words(other) == seen
        other.page.keyboard.press("End")
        expect(other.page).not_to_have_url(link)
        assert words(other.open(link)) == seen


def test_a_damaged_step_is_named_and_the_player_still_opens(visit):
    tab = visit("Step_through?step=3x")
    expect(tab.page.get_by_role("alert")).to_contain_text("its 'step' should be a whole number")
    expect(tab.page.locator(".counter")).to_contain_text("Step 1 of")


def test_the_player_works_where_storage_is_blocked(visit):
    tab = visit("Step_through")
    tab.page.evaluate("() => { Storage.prototype.getItem = Storage.prototype.setItem = () => { throw Error('no'); }; }")
    tab.click("Play order 2")
    tab.press("Forward")
    expect(tab.page.locator(".counter")).to_contain_text("Step 2 of")


def test_back_undoes_one_action_and_loading_is_none(visit):
    tab = visit("Step_through?example=example-1")
    assert entries(tab) == 2  # the blank page, and this
    tab.press("Next change")
    first = words(tab)
    tab.click("Play order 2")
    tab.page.keyboard.press("End")
    second = words(tab)
    tab.click("Order dependence")
    tab.view("Census")
    assert entries(tab) == 5
    tab.page.go_back()
    expect(tab.text("View: Side by side")).to_be_visible()
    for seen in (second, first):
        tab.settle().page.go_back()
        expect(tab.page.locator(".sentence")).to_have_text(seen[0])
        assert words(tab) == seen
    tab.settle().page.go_back()
    assert tab.page.url == "about:blank"
