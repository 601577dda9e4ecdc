"""The recipes of docs/hosting.md. test_hurry.py holds that no edit is lost under them."""

import hashlib
import re

import pytest
from playwright.sync_api import expect

from lwfcore import ChainGraph
from lwfcore.io import scenarios
from lwfcore.io.graphs import read_graph
from lwfcore.scenario import Scenario
from tests.browser.test_your_data import MESSY, SAME, in_menu, uploaded
from tests.driving import edge_names


@pytest.mark.parametrize("host", ["behind_nginx", "like_the_cloud"])
def test_a_visitor_draws_an_edge_uploads_a_table_gets_its_graph_and_downloads_it(visit, request, host, tmp_path):
    address, _ = request.getfixturevalue(host)
    tab = visit(f"{address}/Build")
    tab.click("New graph", "Start from three nodes")
    tab.node("a").click()
    tab.node("b").click()
    expect(tab.page.get_by_role("textbox", name="Edges")).to_have_value("a -> b\nc")
    assert tab.open(tab.settle().page.url).edges() == {"a → b"}

    # Past nginx's default limit of 1 MB, and past what it would hold in memory.
    header, *rows = (MESSY / "clean.csv").read_text(encoding="utf-8").splitlines()
    padded = [f"{header},remark", *(f"{row},{number} {'x' * 12_000}" for number, row in enumerate(rows))]
    (table := tmp_path / "long.csv").write_text("\n".join(padded), encoding="utf-8")
    assert table.stat().st_size > 2**21
    tab.click("Your data")
    in_menu(tab, "Settings", "Algorithm", "stable MPC")
    assert uploaded(tab, table).edges() == SAME

    tab.click("4 Report", "Other formats")
    graph = read_graph(tab.download(tab.text("Tetrad text")).path().read_bytes())
    assert edge_names(graph.arrows, graph.lines) == SAME
    assert all(url.startswith((address, "data:", "blob:")) for url in tab.sent if isinstance(url, str))


def test_a_link_near_the_longest_opens_through_nginx(visit, behind_nginx):
    names = [hashlib.sha256(bytes([number])).hexdigest()[:40] for number in range(174)]
    link = scenarios.to_link(Scenario.of(ChainGraph(nodes=names), source="oracle"))
    assert len(link) > 0.95 * scenarios.LONGEST_LINK
    tab = visit(f"{behind_nginx[0]}/Build?s={link}")
    expect(tab.page.get_by_role("textbox", name="Edges")).to_have_value(re.compile(names[-1]))
