import csv
import json

import pytest
from playwright.sync_api import expect

from lwfcore import fit, learn, load, sensitivity
from lwfcore.io.graphs import read_graph
from tests.driving import edge_names
from tests.paths import DATA, shared_file

MESSY = DATA / "messy"
SAME = {"rain → crop", "sun → crop", "crop – price"}


def uploaded(tab, path):
    tab.upload("table-file", path)
    expect(tab.page.locator(".line").first).to_contain_text(path.name)
    return tab.settle()


def in_menu(tab, menu, label, option):
    tab.click(menu)
    tab.choose(label, option)
    tab.page.keyboard.press("Escape")
    return tab.settle()


def with_mpc(visit):
    return in_menu(visit("Your_data"), "Settings", "Algorithm", "stable MPC")


def test_a_csv_gives_a_graph_with_evidence_stability_and_files(visit):
    tab = uploaded(with_mpc(visit), MESSY / "clean.csv")
    assert tab.edges() == SAME
    tab.click_edge(tab.page.locator('.edge[data-name="sun → crop"]'))
    expect(tab.page.locator(".say.info")).to_contain_text("the weakest of its")
    tab.click("More", "What each check showed")
    assert tab.spreadsheet(tab.text("Download CSV"))["direction"].tolist() == ["open", "held", "held"]
    tab.click("4 Report", "Other formats")
    assert len(read_graph(tab.download(tab.text("Tetrad text")).path().read_bytes()).pairs) == 3
    assert tab.download(tab.text("PNG picture")).path().read_bytes().startswith(b"\x89PNG")

    expect(tab.page.get_by_role("button", name="Add files")).to_be_visible()  # the way to upload another
    tab.click("OPC beside SPC")
    expect(tab.page.locator(".line").first).to_contain_text("clean.csv")
    stranger = visit(tab.page.url)
    expect(stranger.page.locator(".line").first).to_contain_text("Example 1")
    stranger.click("Your data", "Open")
    stranger.page.get_by_role("combobox", name="Table").click()
    expect(stranger.page.get_by_role("option")).to_have_text(
        ["Mathematics marks", "Anxiety and anger", "Friends' ambitions"]
    )


def test_odd_names_stay_text_on_every_page(visit):
    names = next(csv.reader((MESSY / "odd-names.csv").read_text(encoding="utf-8").splitlines()))
    tab = uploaded(with_mpc(visit), MESSY / "odd-names.csv")
    assert tab.edges() == edge_names([names[:3:2], names[1:3]], [names[2:]])
    tab.click_edge(tab.page.locator(".edge[data-name^='<img']"))
    expect(tab.page.locator(".say.info")).to_contain_text(names[1])
    expect(tab.page.locator(".say.info")).to_contain_text(names[2])
    tab.click("More", "Step through it")
    tab.press("Next change")
    expect(tab.page.locator(".sentence")).to_contain_text(f"Test {names[0]} ⊥ {names[1]}")
    expect(tab.page.locator(".chip")).to_have_text(names)
    tab.click("Order dependence")
    expect(tab.page.locator(".st-key-grid .node text", has_text="<img src=x").first).to_be_visible()
    assert tab.page.locator("img[src=x]").count() == 0


def test_sachs_draws_the_expected_graph_and_meets_its_reference(visit):
    runs = json.loads(shared_file("cases/sachs.json").read_text())["runs"]
    run = next(r for r in runs if (r["algorithm"], r["alpha"], r["complex_rule"]) == ("stable-mpc", 0.05, "paper"))
    tab = uploaded(with_mpc(visit), shared_file("real/sachs.tsv"))
    in_menu(tab, "More", "Show", "Pattern")
    expect(tab.page.get_by_text("No chain graph has this pattern")).to_be_visible()
    assert tab.edges() == edge_names(run["arrows"], run["lines"])
    in_menu(tab, "More", "Show", "Nearest chain graph")
    assert 1 <= tab.page.locator(".edge[data-mark=changed]").count() <= 5
    tab.click("More", "Against a reference graph")
    tab.upload("reference", shared_file("real/sachs.graph.txt"))
    expect(tab.page.locator(".edge[data-mark=missing]")).to_have_count(8)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    ("name", "summary", "edge"),
    [
        ("auto-mpg.tsv", "8 variables, n = 392, fisher-z", {"mpg", "weight"}),
        ("cites.cov.txt", "7 variables, n = 164, fisher-z", {"CITES", "PUBS"}),
        ("college-plans.tsv", "5 variables, n = 10,318, g-square", {"cp", "pe"}),
        ("hitters.tsv", "20 variables, n = 322, mixed", {"League", "NewLeague"}),
    ],
)
def test_public_data_needs_no_editing(visit, name, summary, edge):
    path = shared_file(f"real/{name}")
    tab = uploaded(with_mpc(visit), path)
    expect(tab.page.locator(".line").first).to_contain_text(summary)
    assert edge in [set(drawn.split()[::2]) for drawn in tab.edges()]

    in_menu(tab, "Settings", "Algorithm", "block search (ours)")
    expect(tab.page.get_by_text("held in every check").first).to_be_visible()
    missing = "em" if name == "hitters.tsv" else "drop-rows"  # 59 of its 322 players have no salary
    found = sensitivity(learn(load(path, missing=missing), algorithm="block-search"))
    assert {name for name in tab.edges() if "→" in name} == edge_names(found.firm_arrows, [])
    assert len(tab.edges()) == len(found.graph.pairs)
    assert tab.overflow() == 0


def test_block_search_shows_signs_open_arrows_its_rival_and_its_moves(visit):
    path = shared_file("real/auto-mpg.tsv")
    result = learn(load(path), algorithm="block-search")
    graph, model = result.nearest.graph, fit(result.nearest.graph, result.test)
    tab = uploaded(visit("Your_data"), path)
    expect(tab.page.locator(".legend")).to_contain_text("No head: direction open")
    negative = sum(effect.size < 0 for effect in model.effects.values())
    expect(tab.page.locator(".edge[data-sign=negative] .stroke[stroke-dasharray]")).to_have_count(negative)
    tab.click("Every edge's size")
    expect(tab.page.locator("details[open] canvas").first).to_be_visible()
    table = tab.spreadsheet(tab.text("Download CSV"))
    assert list(table) == ["u", "edge", "v", "size", "coefficient", "low", "high", "firm", "direction"]
    held = int((table["direction"] == "held").sum())
    assert (len(table), held) == (len(graph.pairs), tab.page.locator(".panel .head").count())
    in_menu(tab, "More", "Show", "Chain graph")
    expect(tab.page.locator(".panel .head")).to_have_count(len(graph.arrows))
    expect(tab.page.locator(".edge[data-name][data-mark=open]")).to_have_count(len(graph.arrows) - held)

    tab.click("More", "Beside another learner")
    expect(tab.page.locator("figcaption")).to_contain_text([f"on {model.df} df", "Stable MPC"])
    places = [node.get_attribute("transform") for node in tab.page.locator('.node[data-name="mpg"]').all()]
    assert places == places[:1] * 2
    assert tab.page.locator(".edge[data-mark=own]").count() > 0
    assert tab.overflow() == 0

    tab.click("More", "Step through it", "Moves")
    tab.press("Forward")
    expect(tab.page.locator(".legend")).to_contain_text("moved")
    move, fall = tab.page.locator(".row.current [role=cell]").all_inner_texts()
    assert tab.page.locator(".sentence").inner_text().endswith(f"{move}. The score falls by {fall}.")
    for gone in ("conditioning set", "Paper's table", "Predict first", "ad(u), live", "fisher-z"):
        expect(tab.page.get_by_text(gone).filter(visible=True)).to_have_count(0)


def test_a_warning_stands_above_the_graph_and_its_button_mends_it(visit):
    tab = uploaded(visit("Your_data"), DATA / "surveys" / "12-u-shape-missed.csv")
    before, warning = tab.edges(), tab.page.locator(".st-key-warnings").bounding_box()
    graph = tab.page.locator(".panel").bounding_box()
    assert warning["y"] + warning["height"] < graph["y"] < graph["y"] + 350 < graph["y"] + graph["height"] < 720
    assert tab.overflow() == 0
    tab.click("Use the nonlinear test")
    expect(tab.page.locator(".edge[data-name]")).to_have_count(len(before) + 1)
    tab.click("Undo")
    expect(tab.page.locator(".st-key-warnings")).to_contain_text("Warning:")
    assert tab.edges() == before


def test_a_click_on_an_edge_plots_it_with_names_as_text(visit):
    tab = uploaded(visit("Your_data"), MESSY / "odd-names.csv")
    tab.click_edge(tab.page.locator(".edge[data-name^='<img']"))
    plot = tab.page.locator(".js-plotly-plot")
    expect(plot.locator(".annotation")).to_contain_text(["As observed", "Given"])
    expect(plot.locator(".point")).to_have_count(2 * 200)
    expect(plot.locator(".js-line")).to_have_count(2)
    expect(plot).to_contain_text("<img src=x")
    assert tab.page.locator("img[src=x]").count() == 0
    assert tab.overflow() == 0


def test_answers_are_put_in_order_by_hand(visit):
    tab = uploaded(visit("Your_data"), DATA / "surveys" / "03b-likert-words-no-ordinal-test.csv")
    tab.click("1 Columns")
    expect(tab.page.locator(".chip")).to_have_count(5)
    first, second, *rest = tab.page.locator(".chip").all_inner_texts()
    tab.page.locator(".chip").first.press("ArrowRight")
    tab.settle().click("4 Report")
    expect(tab.page.locator("code")).to_contain_text(repr([second, first, *rest]))
