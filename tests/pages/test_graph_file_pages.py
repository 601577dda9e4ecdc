import pytest

from lwfcore.io.text import parse_edges
from tests.paths import DATA

SAMPLES = DATA / "graph-files"
AMAT = (SAMPLES / "pcalg-amat.csv").read_bytes()
FARM = parse_edges("rain -> crop <- sun")


def send(session, key, content):
    session.app.file_uploader(key=key).set_value(("file.txt", content, "text/plain"))
    return session.run()


def your_data(session, view):
    return session.open("Your data", view=view).upload("clean.csv", (DATA / "messy" / "clean.csv").read_bytes())


def test_build_names_a_matrix_s_convention_and_switches_it(session):
    assert "read as lcd's" in send(session.open("Build"), "graph-file", AMAT).said("info")
    assert session.kept["scenario"].graph.arrows == {("crop", "rain"), ("crop", "sun")}
    assert "read as pcalg's" in session.set("button_group", "Convention", "pcalg").said("info")
    assert session.kept["scenario"].graph.arrows == FARM.arrows
    assert "lavaan" in send(session, "graph-file", (SAMPLES / "lavaan.txt").read_bytes()).said("error")
    assert session.kept["scenario"].graph.arrows == FARM.arrows
    assert "convention" not in session.click("Start from three nodes").said()


@pytest.mark.slow
def test_a_reference_matrix_can_be_switched(session):
    assert "patterns differ2" in send(your_data(session, "reference"), "reference", AMAT).said()
    assert "patterns differ0" in session.set("button_group", "Convention", "pcalg").said()


@pytest.mark.slow
def test_knowledge_opens_and_a_wrong_file_loses_nothing(session):
    send(your_data(session, "knowledge"), "knowledge-file", b"/knowledge\naddtemporal\n1 price snow\n2 crop")
    assert "also names snow" in session.said("info")
    assert "is about a and b" in send(session, "knowledge-file", b"addtemporal\n1 a b").said("error")
    assert "not Tetrad's knowledge" in send(session, "knowledge-file", AMAT).said("error")
    assert session.widget_data("blocks")["blocks"][1] == ["crop"]


@pytest.mark.slow
def test_a_file_s_many_rules_are_counted_and_removed_together(session):
    session.open("Your data").set("selectbox", "Algorithm", "stable-mpc")
    session.open("Your data", view="knowledge").upload("wide.csv", (DATA / "messy" / "wide.csv").read_bytes())
    assert "And 760 more pairs" in send(session, "knowledge-file", b"addtemporal\n1* *").said()
    assert "must have no edge" not in session.click("Remove all rules").said()
    assert len(session.widget_data("blocks")["blocks"][0]) == 40
