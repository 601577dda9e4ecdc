"""A user who is quicker than the server: no reply comes between one action and the next."""

import re
from contextlib import contextmanager
from functools import partial

import pytest
from playwright.sync_api import expect

from lwfcore.io import scenarios
from tests.driving import until


@contextmanager
def late_replies(tab, server):
    """The server takes each action as it comes, but the page is out of date."""
    with tab.replies_held():
        yield
        tab.page.wait_for_timeout(200)


@contextmanager
def a_stalled_server(tab, server):
    """The server gets all the actions at once."""
    server.suspend()
    try:
        yield
        tab.page.wait_for_timeout(200)
    finally:
        server.resume()


def join(tab, u, v):
    """By place, since a node may be renamed meanwhile."""
    for name in (u, v):
        tab.page.locator(".canvas .node").nth("abc".index(name)).click()


@pytest.mark.parametrize(
    ("host", "delay"),
    [
        ("own_server", late_replies),
        ("own_server", a_stalled_server),
        ("behind_nginx", a_stalled_server),
        ("like_the_cloud", a_stalled_server),
    ],
)
def test_no_edit_is_lost_to_a_slow_server(visit, request, host, delay):
    address, server = request.getfixturevalue(host)
    tab = visit(f"{address}/Build")
    tab.click("New graph", "Start from three nodes")
    hurried = partial(delay, tab, server)
    typed = tab.page.get_by_role("textbox", name="Edges")
    status = tab.page.locator(".status")
    status.evaluate("e => new MutationObserver(() => (e.said += e.textContent)).observe(e, { childList: true })")
    with hurried():
        join(tab, "a", "b")
        tab.press("Add node")
        tab.press("– Line")
        join(tab, "b", "c")
        tab.node("c").dblclick()
        tab.page.keyboard.type("crop\n")
        tab.press("→ Arrow")
        join(tab, "c", "a")
        join(tab, "a", "c")
    expect(typed).to_have_value("a -> b\na -> crop\nb - crop\nd")
    assert until(lambda: "Not drawn" in status.evaluate("e => e.said"), 30)

    with hurried():
        join(tab, "b", "a")
        tab.node("d").click()
    expect(status).to_contain_text(re.compile("Not drawn: .*b → a"))
    tab.node("a").click()
    expect(typed).to_have_value(re.compile("d -> a"))

    with hurried():
        typed.fill("rain -> crop\nsun -> crop")
        tab.page.get_by_role("link", name="Step through").click()
    expect(tab.page.locator(".st-key-here")).to_have_text("Step through")
    expect(tab.page.locator(".chip")).to_have_text(["crop", "rain", "sun"])

    algorithm = tab.page.get_by_role("combobox", name="Algorithm", exact=True)
    expect(algorithm).to_be_visible()  # its script comes from the server, which is about to stall
    with hurried():
        algorithm.click()
        tab.page.get_by_role("option", name=re.compile("^SPC")).click()
        for label in ("Reorder", "Reverse", "Done"):
            tab.press(label)
    tab.open(tab.settle().page.url)
    expect(tab.page.locator(".chip")).to_have_text(["sun", "rain", "crop"])
    expect(algorithm).to_have_value("SPC")


@pytest.mark.parametrize("delay", [late_replies, a_stalled_server])
def test_a_download_just_after_an_edit_has_the_edit(visit, own_server, delay):
    address, server = own_server
    tab = visit(f"{address}/Step_through")
    tab.click("Save and share", "Save and share")  # the browser fetches the script for a download when it shows one
    with tab.page.expect_download() as player, delay(tab, server):
        tab.text("Play order 2").click()
        tab.text("Save and share").click()
        tab.text(re.compile("as one file")).click()
    assert player.value.suggested_filename == "run-opc-order-2-dceab.html"
    assert "d, c, e, a, b" in player.value.path().read_text(encoding="utf-8")

    tab = visit(f"{address}/Build")
    tab.click("Save and share", "Save and share", "New graph", "Start from three nodes")
    with tab.page.expect_download() as saved, delay(tab, server):
        join(tab, "a", "b")
        tab.text("Save and share").click()
        tab.text("Save the scenario").click()
    assert set(scenarios.from_json(saved.value.path().read_bytes()).graph.arrows) == {("a", "b")}


def test_a_download_waits_for_its_browser_while_others_go_on(visit):
    tab, neighbour = visit("Build"), visit("Build")
    tab.click("Save and share")
    with tab.page.expect_download() as saved, tab.replies_held():
        tab.text("Save the scenario").click()
        neighbour.click("Structure", "Separation", "Structure")  # Streamlit clears its files as any run ends
    assert scenarios.from_json(saved.value.path().read_bytes()).graph.nodes == tuple("abcde")
