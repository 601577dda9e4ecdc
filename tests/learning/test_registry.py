"""A learner from outside the package is one registry entry, and then runs everywhere."""

import inspect
import json
from itertools import combinations

import pytest

import lwfcore
from lwfcore.analysis.bootstrap import bootstrap
from lwfcore.analysis.evidence import edge_evidence
from lwfcore.analysis.order import census, explain
from lwfcore.analysis.study import Design, run_study
from lwfcore.cli import main
from lwfcore.data import screen
from lwfcore.io.traces import full_table, write_table
from lwfcore.learning import Learner, Phase, Result, Settings, Step, register
from lwfcore.player import film
from tests.paths import DATA
from tests.player.test_film import graphs_after_each_section
from tests.sessions import Session

FRAME = lwfcore.sample_gaussian(lwfcore.ChainGraph(arrows=["ab", "bc", "cd"]), 3000)


def first_parent(test, order, settings):
    """Give each variable one parent: the first before it in the order that it depends on."""
    arrows, steps = {}, []
    for u, v in combinations(order, 2):
        if v not in arrows and not (answer := test.ask(u, v, alpha=settings.alpha)).independent:
            arrows[v] = u
            steps.append(Step(f"{v} depends on {u}, so {u} becomes its parent.", ((u, "->", v),), answer=answer))
    graph = lwfcore.Graph(test.names, [(u, v) for v, u in arrows.items()])
    return Result(test, settings, order, graph, [Phase("Parents", steps)])


@pytest.fixture(autouse=True)
def registered(built_in_learners):
    register("toy", Learner("Toy", first_parent))


def test_it_runs_in_learn_and_the_command(capsys):
    assert len(inspect.getsourcelines(first_parent)[0]) < 30
    result = lwfcore.learn(FRAME, algorithm="toy", order=list("bacd"))
    assert result.h_star == lwfcore.Graph(arrows=["ba", "bc", "bd"])
    assert result.pattern == result.largest == lwfcore.Graph(lines=["ba", "bc", "bd"])
    assert edge_evidence(result, "d", "b").sentence == "d depends on b, so b becomes its parent."
    assert "d depends on b" in write_table(full_table(result), "md")
    assert main(["learn", str(DATA / "messy" / "clean.csv"), "--algorithm", "toy", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["algorithm"] == "toy"


def test_it_runs_in_the_census_and_is_explained():
    found = census(FRAME, ["spc", "toy"])
    assert found.table().loc[["SPC", "Toy"], "skeletons"].tolist() == [1, 4]  # a star around whichever comes first
    runs = [lwfcore.learn(FRAME, algorithm="toy", order=list(order)) for order in ("abcd", "bacd")]
    assert "d depends on a" in str(explain(*runs, "a", "d"))


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, 2])
def test_it_runs_in_the_study_and_the_bootstrap(workers):
    design = Design(p=6, degree=2, sizes=(300,), alphas=(0.05,), repetitions=3, algorithms=("toy", "spc"))
    *_, study = run_study(design, workers=workers)
    assert study.summary().set_index("algorithm")["runs"].to_dict() == {"toy": 3, "spc": 3}
    *_, stability = bootstrap(screen(FRAME), Settings("toy"), resamples=4, workers=workers)
    assert (stability.edge("a", "c"), stability.edge("b", "c")) == (1, 0)


def test_it_runs_in_the_player():
    result = lwfcore.learn(FRAME, algorithm="toy")
    run = film(result)
    assert run.frames[0].sentence == "Toy starts from a graph with no edges."
    assert run.frames[2].sentence == "b depends on a, so a becomes its parent."
    graphs = graphs_after_each_section(run)
    assert (graphs["Parents"], graphs["pattern"]) == (result.h_star, result.pattern)
    assert {frame.line for frame in run.frames} <= {key for key, _, _ in run.pseudocode}


@pytest.mark.slow
def test_the_pages_offer_it():
    session = Session().open("Step through", example="long-complex").set("selectbox", "Algorithm", "toy")
    assert (session.kept["scenario"].algorithm, session.said("error")) == ("toy", "")
    session.open("Order dependence").set("selectbox", "with", "toy")
    for view in ("compare", "lockstep", "census", "sweeps"):
        assert not session.open("Order dependence", view=view).finish("census").finish("sweep").said("error")
    assert "Toy" in session.open("Study").widget("multiselect", "Algorithms").options
    assert not session.open("Your data").set("selectbox", "Algorithm", "toy").said("error")


def test_a_learner_with_no_steps_still_plays_to_its_graph():
    graph = lwfcore.Graph("abcd", ["ab", "cb"], ["cd"])
    register("mute", Learner("Mute", lambda test, order, settings: Result(test, settings, order, graph)))
    assert graphs_after_each_section(film(lwfcore.learn(FRAME, algorithm="mute")))["pattern"] == graph


def test_mistakes_in_an_entry_are_named():
    with pytest.raises(lwfcore.LwfError, match=r"opc \(OPC\) has that name or label"):
        register("opc", Learner("Mine", first_parent))
    with pytest.raises(lwfcore.LwfError, match=r"spc \(SPC\) has that name or label"):
        register("mine", Learner("SPC", first_parent))
    register("toy", Learner("Toy", lambda test, order, settings: lwfcore.Graph("abcd")))
    with pytest.raises(lwfcore.LwfError, match="toy must return a Result, not Graph"):
        lwfcore.learn(FRAME, algorithm="toy")
    register("toy", Learner("Toy", first_parent, needs_data=True))
    with pytest.raises(lwfcore.LwfError, match="Toy needs data"):
        lwfcore.learn(lwfcore.Oracle(lwfcore.ChainGraph("ab")), algorithm="toy")


def strong_pairs(test, order, settings):
    """A toy score: join the pairs whose gain in likelihood is over a hundred times the penalty."""
    lines = [(u, v) for u, v in combinations(order, 2) if test.ask(u, v).strength > 100 * settings.penalty]
    return Result(test, settings, order, lwfcore.Graph(test.names, lines=lines))


@pytest.mark.slow
def test_a_second_learner_with_a_score_gets_its_penalty_json_and_label_from_its_entry():
    register("pairs", Learner("pair search", strong_pairs, "nothing", scored=True))
    result = lwfcore.learn(FRAME, algorithm="pairs", penalty=2)
    assert result.headline.startswith("pair search with penalty = 2, n = 3000")
    saved = result.to_dict()
    assert lwfcore.learn(FRAME, **{key: saved[key] for key in ("algorithm", "penalty", "test")}).to_dict() == saved
    assert saved["penalty"] == 2 and not any("Fisher" in note for note in saved["notes"])
    with pytest.raises(lwfcore.LwfError, match="Pair search needs data"):
        lwfcore.learn(lwfcore.Oracle(lwfcore.ChainGraph("ab")), algorithm="pairs")
    page = Session().open("Your data").set("selectbox", "Algorithm", "pairs").set("number_input", "Penalty", 3.0)
    assert {"pair search", "block search (ours)"} < set(page.widget("selectbox", "Algorithm").options)
    assert "algorithm='pairs', penalty=3.0" in page.open("Your data", view="export").app.code[-1].value
    assert not page.said("error")


def test_a_learner_may_need_data_and_still_have_an_alpha():
    register("toy", Learner("Toy", first_parent, needs_data=True, scored=False))
    assert "alpha = 0.05" in lwfcore.learn(FRAME, algorithm="toy").headline
    assert Learner("Toy", first_parent, needs_data=True).parameter == "penalty"
