from lwfcore.io.scenarios import from_link
from tests.paths import DATA
from tests.sessions import Session

LABEL = "False discovery rate (fdr)"


def test_the_teaching_pages_state_it_link_it_and_keep_it_across_learners():
    session = Session().open("Step through", example="seaside").set("number_input", LABEL, 0.05)
    assert "· fdr = 0.05" in session.said() and from_link(session.kept["link"]).fdr == 0.05
    assert "between 0 and 1" in session.set("number_input", LABEL, 5.0).said("error")
    assert "fdr" not in session.set("selectbox", "Algorithm", "lcd").said()
    session.open("Order dependence").set("selectbox", "Compare", "lcd")
    assert "fdr = 0.05 (not for LCD)" in session.said() and not session.said("error")
    assert not session.open("Order dependence", view="census").finish("census").said("error")


def test_your_data_states_it_and_exports_it():
    session = Session().open("Your data", view="export").upload("clean.csv", (DATA / "messy/clean.csv").read_bytes())
    session.set("selectbox", "Algorithm", "spc").set("number_input", LABEL, 0.05)
    assert "· fdr = 0.05" in session.said() and "fdr=0.05" in session.app.code[0].value
    for other in ("lcd", "block-search"):
        assert not session.set("selectbox", "Algorithm", other).said("error")
        assert "fdr" not in session.app.code[0].value
    assert "· fdr = 0.05" in session.set("selectbox", "Algorithm", "opc").click("Step through it").said()


def test_the_study_states_it():
    assert "fdr = 0.05 (not for LCD)" in Session().open("Study").set("number_input", LABEL, 0.05).said()
