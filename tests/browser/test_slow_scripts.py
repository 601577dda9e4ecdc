"""A browser that is slower than the server: a widget is sent several things before its script has loaded."""

from playwright.sync_api import expect

# Streamlit loads a widget's script from a blob. The board's gets an address that a test can hold up.
BOARD_FROM_AN_ADDRESS = """
    const addressOf = URL.createObjectURL;
    window.Blob = class extends Blob {
        constructor(parts, options) {
            super(parts, options);
            if (String(parts?.[0]).includes("st-bidi-lwf_board")) window.board = { blob: this, script: parts[0] };
        }
    };
    URL.createObjectURL = (blob) => (blob === window.board?.blob ? `${location.origin}/board.js` : addressOf(blob));
"""


def test_a_graph_that_starts_late_is_the_latest_one(new_tab, server):
    tab, requests = new_tab(), []
    tab.page.add_init_script(BOARD_FROM_AN_ADDRESS)
    tab.page.route("**/board.js", lambda request: requests.append(request))
    tab.page.goto(f"{server[0]}/Your_data")
    tab.page.get_by_role("combobox", name="Outcome", exact=True).click()
    names = tab.page.get_by_role("option").all_inner_texts()[1:]
    tab.page.keyboard.press("Escape")
    for name in names:
        tab.page.get_by_role("combobox", name="Outcome", exact=True).click()
        tab.page.get_by_role("option", name=name, exact=True).click()
        expect(tab.page.locator(".st-key-pane-work")).to_contain_text(f"Linked directly to {name}:")
    expect(tab.page.locator(".canvas")).to_have_count(0)

    requests[0].fulfill(body=tab.page.evaluate("board.script"), content_type="text/javascript")
    marked = tab.settle().page.locator(".canvas .node[data-mark=outcome]")
    assert [node.get_attribute("data-name") for node in marked.all()] == [names[-1]]
