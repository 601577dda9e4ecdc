"""Large graphs and long orderings can be read and changed."""

import re
from itertools import combinations

import pytest
from playwright.sync_api import expect

from lwfcore import random_chain_graph, sample_gaussian
from lwfcore.graph import moral_graph
from lwfcore.io.scenarios import to_link
from lwfcore.scenario import Scenario
from tests.browser.test_your_data import with_mpc

GRAPH = random_chain_graph(100, 3, seed=1)
SCREENS = [(390, 844), (820, 1180), (1920, 1080), (1280, 720)]
# vis-network paints on a canvas, so this asks it where each node is on the screen, and how large its label is there.
PAINTED = """(surface) => {
    const [{ network }, { left, top }] = [surface, surface.getBoundingClientRect()];
    const scale = network.getScale();
    return network.body.nodeIndices.map((id) => network.body.nodes[id]).map(({ x, y, shape, options }) => {
        const at = network.canvasToDOM({ x, y });
        const [w, h] = [shape.width * scale, shape.height * scale];
        const box = { x: left + at.x - w / 2, y: top + at.y - h / 2, width: w, height: h };
        return [options.label.replaceAll("\\n", ""), { ...box, font: options.font.size * scale }];
    });
}"""


def painted(tab):
    tab.page.locator(".surface canvas").wait_for()
    return dict(tab.settle().page.locator(".surface").evaluate(PAINTED))


def middle(box):
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def assert_readable(nodes, frame):
    spans = ("x", "width"), ("y", "height")
    for box in nodes.values():
        assert box["font"] >= 12
        assert all(frame[at] <= box[at] and box[at] + box[size] <= frame[at] + frame[size] for at, size in spans)
    for a, b in combinations(nodes.values(), 2):
        assert any(a[at] + a[size] <= b[at] or b[at] + b[size] <= a[at] for at, size in spans)


def explored(tab):
    """The explorer's nodes, all of which can be read."""
    nodes = painted(tab)
    assert_readable(nodes, tab.page.locator(".surface").bounding_box())
    return nodes


def close_up(tab):
    """The names in the player's close-up, all of which can be read."""
    canvas = tab.page.locator(".close").first
    font = float(canvas.locator("svg").get_attribute("font-size"))
    nodes = {n.get_attribute("data-name"): n.locator("rect").bounding_box() for n in canvas.locator(".node").all()}
    assert_readable({name: box | {"font": font} for name, box in nodes.items()}, canvas.bounding_box())
    return set(nodes)


@pytest.mark.slow
def test_a_long_ordering_is_read_and_changed_whole(visit):
    graph = random_chain_graph(30, 1, seed=1)
    tab = visit(f"Step_through?s={to_link(Scenario.of(graph))}", touch=True)
    order, chips, more = list(graph.nodes), tab.page.locator(".chip"), tab.page.locator(".more")
    for screen in SCREENS:
        shown = tab.resize(*screen).page.locator(".chip:visible")
        expect(more).to_have_text(f"+{30 - shown.count()} more")
        assert len({chip.bounding_box()["y"] for chip in shown.all()}) == 1
        more.tap()
        expect(shown).to_have_text(order)
        assert [cut for cut in tab.clipped() if "chip" in cut or "dialog" in cut or "sheet" in cut] == []
        tab.press("Done")
    assert tab.overflow() == 0

    more.press("Enter")
    for keys in ("x27", "1"):
        tab.page.keyboard.type(keys)
        tab.page.keyboard.press("Enter")
    order.insert(0, order.pop(26))
    expect(chips).to_have_text(order)
    tab.settle().swipe(middle(chips.nth(1).bounding_box()), middle(chips.last.bounding_box()))
    order.append(order.pop(1))
    expect(chips).to_have_text(order)
    assert tab.axe() == []

    dialog = tab.page.get_by_role("dialog")
    dialog.get_by_role("button", name="Type").click()
    expect(dialog.get_by_role("textbox")).to_have_value(", ".join(order))
    dialog.get_by_role("textbox").fill("x1, nobody")
    tab.press("Apply")
    expect(dialog.get_by_role("alert")).to_contain_text("nobody")
    expect(dialog.get_by_role("textbox")).to_have_value("x1, nobody")
    dialog.get_by_role("textbox").fill(", ".join(order[::-1]))
    tab.press("Apply")
    expect(chips).to_have_text(order[::-1])
    tab.page.keyboard.press("Escape")
    expect(more).to_be_focused()
    expect(visit(tab.settle().page.url).page.locator(".chip")).to_have_text(order[::-1])


@pytest.mark.slow
def test_a_large_graph_is_explored_and_edited_on_build(visit):
    tab = visit("Build", "dark")
    assert not tab.page.evaluate("'vis' in window")
    received = []
    tab.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(len(frame))))
    tab.open(f"{tab.page.url.split('?')[0]}?s={to_link(Scenario.of(GRAPH))}")
    hub = max(GRAPH.nodes, key=lambda node: len(GRAPH.adjacent[node]))
    for screen in SCREENS:
        assert len(explored(tab.resize(*screen))) == 1 + len(GRAPH.adjacent[hub])
    expect(tab.page.locator(".status")).to_contain_text("Narrowed to")
    assert (tab.overflow(), tab.axe()) == (0, [])

    tab.fill("Find a variable", "nobody")
    expect(tab.page.locator(".status")).to_contain_text("No variable")
    tab.fill("Find a variable", "X1")
    nodes = explored(tab)
    assert set(nodes) == {"x1", *GRAPH.adjacent["x1"]}
    tab.page.mouse.click(*middle(nodes[other := min(GRAPH.adjacent["x1"])]))
    tab.press("Markov blanket")
    assert set(explored(tab)) == {other, *moral_graph(GRAPH).adjacent[other]}
    tab.press("Whole graph")
    before = painted(tab)
    assert set(before) == set(GRAPH.nodes)
    tab.page.locator(".surface").press("+")
    assert painted(tab)["x1"]["font"] == pytest.approx(1.5 * before["x1"]["font"])

    tab.fill("Find a variable", "x1")
    tab.press("Neighbours")
    assert sum(size > 400_000 for size in received) == 1
    received.clear()
    tab.fill("Edges", tab.page.locator("textarea").input_value() + "\nx1 -> new")
    assert "new" in explored(tab)
    assert max(received) < 400_000  # vis-network is larger
    tab.click("Draw")
    assert "x1 → new" in tab.edges()


@pytest.mark.slow
def test_300_columns_are_explored_and_stepped_through(visit, tmp_path):
    table = sample_gaussian(random_chain_graph(300, 2, seed=2), 500, seed=1)
    table.columns = [f"Q{number:03}_<b>content_at_work_" for number in range(300)]
    table.to_csv(tmp_path / "survey.csv", index=False)
    tab = with_mpc(visit)
    tab.upload("table-file", tmp_path / "survey.csv")
    nodes = explored(tab)
    assert len(nodes) > 4
    assert set(nodes) < set(table.columns)
    assert tab.overflow() == 0

    edges, evidence = tab.page.get_by_label("Evidence for an edge"), tab.page.locator(".say.info")
    first, second = (re.split(" [→–] ", name) for name in edges.locator("option").all_inner_texts()[1:3])
    edges.press("ArrowDown")
    for name in first:
        expect(evidence).to_contain_text(name)
    ends = [middle(painted(tab)[name]) for name in second]
    tab.page.mouse.click(*(sum(both) / 2 for both in zip(*ends, strict=True)))
    for name in second:
        expect(evidence).to_contain_text(name)

    tab.click("More", "Step through it")
    expect(tab.page.locator(".beyond")).to_contain_text("A close-up of the next pair")
    assert len(close_up(tab)) >= 2
    sent = len(tab.settle().sent)
    for _ in range(4):
        tab.press("Next change")
    named = set(re.findall(r"Q\d+_<b>content_at_work_", tab.page.locator(".sentence").inner_text()))
    assert len(named) >= 3
    assert named < close_up(tab)
    tab.press_under_more("Whole graph")
    expect(tab.page.locator(".drawing .node[data-name]:visible")).to_have_count(300)
    assert tab.sent[sent:] == []
