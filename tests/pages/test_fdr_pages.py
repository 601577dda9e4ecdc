import pytest

from lwfcore.io.scenarios import from_link
from tests.paths import DATA
from tests.sessions import Session

LABEL = "False discovery rate (fdr)"


@pytest.mark.slow
def test_the_teaching_pages_state_it_link_it_and_keep_it_across_learners():
    session = Session().open("Step through", example="seaside").set("selectbox", LABEL, 0.05)
    assert "· fdr = 0.05" in session.said() and from_link(session.kept["link"]).fdr == 0.05
    assert "fdr" not in session.set("selectbox", "Algorithm", "lcd").said()
    session.open("Order dependence").set("selectbox", "Compare", "lcd")
    assert "fdr = 0.05 (not for LCD)" in session.said() and not session.said("error")
    assert not session.open("Order dependence", view="census").finish("census").said("error")
    assert "fdr" not in session.set("selectbox", LABEL, "off").said()


def test_a_largest_set_from_a_link_can_be_taken_off():
    session = Session().open("Step through", s=(DATA / "formats" / "link-v3.txt").read_text().strip())
    assert "sets of up to 3" in session.said()
    assert "sets of up to" not in session.set("selectbox", "Largest set (max_depth)", "no limit").said()


@pytest.mark.slow
def test_your_data_states_it_and_exports_it():
    session = Session().open("Your data", view="export").upload("clean.csv", (DATA / "messy/clean.csv").read_bytes())
    session.set("selectbox", "Algorithm", "spc").set("selectbox", LABEL, 0.05)
    assert "· fdr = 0.05" in session.said() and "fdr=0.05" in session.app.code[0].value
    for other in ("lcd", "block-search"):
        assert not session.set("selectbox", "Algorithm", other).said("error")
        assert "fdr" not in session.app.code[0].value
    assert "· fdr = 0.05" in session.set("selectbox", "Algorithm", "opc").click("Step through it").said()


@pytest.mark.slow
def test_the_study_states_it():
    session = Session().open("Study").set("selectbox", LABEL, 0.05).set("number_input", "Repetitions", 1)
    assert "fdr = 0.05 (not for LCD)" in session.click("Run it: 12 runs").finish("study").said()
