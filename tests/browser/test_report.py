"""From an upload, through blocks and an outcome, to the report; and again after a reload."""

from playwright.sync_api import expect

from lwfcore.cli import main
from tests.browser.test_your_data import uploaded
from tests.report.test_report import STUDENTS, WAVES, run_code
from tests.students import CONTROLS, middle


def report(tab):
    tab.click("4 Report")
    return tab.download(tab.text("Download the report")).path().read_text(encoding="utf-8")


def test_the_whole_path_survives_a_reload(visit, new_tab, tmp_path, monkeypatch):
    tab = visit("Your_data")
    assert tab.page.locator(CONTROLS).filter(visible=True).filter(has_not_text="Skip to main content").count() <= 22
    assert {"→", "–"} <= {sign for name in tab.edges() for sign in name}
    expect(tab.page.get_by_text("ours")).to_have_count(1)

    uploaded(tab, STUDENTS).click("Put your variables in time order")
    expect(tab.page.locator(".blocks rect")).to_have_count(0)
    tab.click("Use this order")
    tab.page.mouse.move(*middle(tab.page.get_by_role("button", name="mark", exact=True)))
    tab.page.mouse.down()
    tab.page.mouse.move(*middle(tab.page.get_by_role("group", name="Later")), steps=5)
    tab.page.mouse.up()
    expect(tab.page.locator(".blocks rect")).to_have_count(4)
    expect(tab.page.locator(".edge[data-mark=knowledge]")).to_have_count(0)
    tab.click("Read the graph")
    tab.choose("Outcome", "stress_t1")
    expect(tab.page.locator(".st-key-pane-work")).to_contain_text("Linked directly to stress_t1: sex and sleep_t1.")
    assert tab.edges() == {"sex → stress_t1", "sleep_t1 – stress_t1", "age → sleep_t1"}
    first = report(tab)
    tab.download(tab.text("Save analysis")).save_as(tmp_path / "analysis.json")

    tab.page.reload()
    expect(tab.page.locator(".say.info")).to_contain_text("Upload students.csv again.")
    assert "female" not in tab.page.evaluate("JSON.stringify([sessionStorage, localStorage])")
    assert report(uploaded(tab, STUDENTS)) == first

    monkeypatch.chdir(STUDENTS.parent)
    result = run_code(first)
    assert list(map(set, result.settings.knowledge.blocks)) == list(map(set, WAVES.blocks))
    flags = ["--analysis", str(tmp_path / "analysis.json"), "--format", "report", "-o", str(tmp_path / "report.html")]
    assert main(["learn", STUDENTS.name, *flags]) == 0
    assert (tmp_path / "report.html").read_text(encoding="utf-8") == first

    page = new_tab(is_offline=True).page
    page.goto((tmp_path / "report.html").as_uri())
    listed = page.get_by_role("table", name="The edges").locator("td:first-child").all_inner_texts()
    assert {frozenset(edge.split()[:3:2]) for edge in listed} == set(map(frozenset, result.nearest.graph.pairs))


def test_blocks_are_built_by_keyboard_and_one_that_contradicts_a_rule_is_taken_back(visit):
    tab = uploaded(visit("Your_data?view=knowledge"), STUDENTS)
    tab.click("Rules for single edges, and Tetrad's files", "Add")  # age must point to sex
    for names, heading in ((["sex", "mark"], "What came first"), (["age"], "Later")):
        for name in (*names, heading):
            tab.page.get_by_role("button", name=name, exact=True).press("Enter")
        tab.settle()
    expect(tab.page.get_by_role("alert")).to_contain_text("age → sex is required")
    expect(tab.page.get_by_role("group", name="Block 1").locator(".name")).to_have_text(["sex", "mark"])
    expect(tab.page.get_by_role("group", name="In no block")).to_contain_text("age")
