"""IC, MbLWF, CKES and ASP. test_knowledge.py and test_budget.py have more on them."""

import json
import sys
from dataclasses import replace
from itertools import combinations, permutations, product
from math import log
from random import Random

import numpy as np
import pytest

from lwfcore import (
    ALGORITHMS,
    ChainGraph,
    FisherZ,
    Graph,
    Judgment,
    Knowledge,
    Oracle,
    Scripted,
    learn,
    random_chain_graph,
    sample_discrete,
    sample_gaussian,
)
from lwfcore.analysis.evidence import edge_evidence
from lwfcore.analysis.order import cascade, census, compare
from lwfcore.analysis.study import Design, run_study
from lwfcore.classroom.course.lesson_files import built_in
from lwfcore.classroom.course.pack import part_screen
from lwfcore.cli import main
from lwfcore.errors import SettingError
from lwfcore.graph import c_separated, markov_blanket, pattern
from lwfcore.io.traces import full_table, write_table
from lwfcore.learning import as_test, ckes
from lwfcore.player import film
from tests.paths import DATA
from tests.player.test_film import graphs_after_each_section
from tests.sessions import Session

BLANKETS = ["mblwf", "mblwf-gs", "mblwf-iamb"]
OTHERS = ["ic", *BLANKETS, "ckes", "asp"]
LONG = ChainGraph("abcd", ["ac", "bd"], ["cd"])


def queries(nodes):
    for u, v in combinations(nodes, 2):
        rest = [w for w in nodes if w not in (u, v)]
        yield from ((u, v, given) for size in range(len(rest) + 1) for given in combinations(rest, size))


def noisy(seed, p=5, n=60):
    truth = random_chain_graph(p, 2.5, seed=seed)
    return truth, sample_gaussian(truth, n, seed=seed)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", ["ic", *BLANKETS, "asp"])
def test_with_the_oracle_it_gives_the_true_pattern_in_any_ordering(algorithm):
    for seed in range(40):
        p = 4 + seed % (3 if algorithm == "asp" else 5)
        truth = random_chain_graph(p, 2 + seed % 2, seed=500 + seed)
        result = learn(Oracle(truth), algorithm=algorithm, order=Random(seed).sample(truth.nodes, p))
        assert (result.pattern, result.partial) == (pattern(truth), False), seed
        assert all(c_separated(truth, *ends, given) for ends, given in result.separating_sets.items())
        if algorithm in BLANKETS:
            assert all(set(result.blankets[t]) == markov_blanket(truth, t) for t in truth.nodes)


@pytest.mark.slow_after(10)
@pytest.mark.parametrize("seed", range(30))
def test_ckes_states_no_false_independence_even_with_a_hidden_variable(seed):
    """With a variable left out, no chain graph need be faithful to the rest."""
    truth = random_chain_graph(6, 2.8, seed=seed)
    seen, oracle = Random(seed).sample(truth.nodes, 6 - seed % 2), Oracle(truth)
    found = learn(lambda *query: float(oracle.ask(*query).independent), algorithm="ckes", order=seen).h_star
    every = list(queries(seen))
    stated, true = (test.ask_all(every, 0.5) for test in (Oracle(ChainGraph.of(found)), oracle))
    assert all(fact.independent for claim, fact in zip(stated, true, strict=True) if claim.independent)


@pytest.mark.slow
def test_ckes_draws_every_member_of_a_class_and_no_other_graph(classes):
    for shared, members in Random(0).sample(list(classes.items()), 25):
        rng = Random(0)
        drawn = {each for _ in range(1 + len(members)) for each in ckes._members(members[0], rng)}
        assert drawn == set(members), shared


@pytest.mark.slow
def test_ckes_ends_on_answers_that_contradict_each_other():
    for seed in range(20):
        rng = Random(seed)
        result = learn(lambda *_, rng=rng: rng.random(), names=list("abcde"), algorithm="ckes", alpha=0.5)
        assert not result.partial
        assert not result.h_star.has_cycle


@pytest.fixture(scope="module")
def classes():
    """Every chain graph on four nodes, by its pattern."""
    found, pairs = {}, list(combinations("abcd", 2))
    for kinds in product(range(4), repeat=6):
        arrows = [ends if kind == 1 else ends[::-1] for ends, kind in zip(pairs, kinds, strict=True) if kind in (1, 2)]
        graph = Graph("abcd", arrows, [ends for ends, kind in zip(pairs, kinds, strict=True) if kind == 3])
        if not graph.has_cycle:
            found.setdefault(pattern(graph), []).append(graph)
    return found


@pytest.mark.slow
def test_the_cost_of_asp_is_the_least_over_all_200_classes(classes):
    every = list(queries("abcd"))
    stated = {shared: [c_separated(members[0], *query) for query in every] for shared, members in classes.items()}
    assert len(set(map(tuple, stated.values()))) == 200
    costs = []
    for seed in range(40):
        rng = Random(seed)
        if seed % 2:
            flipped = [true != (rng.random() < 0.25) for true in rng.choice(list(stated.values()))]
            test = Scripted("abcd", [Judgment(*query, said) for query, said in zip(every, flipped, strict=True)])
        else:
            test = FisherZ(noisy(seed, 4, 40)[1].corr().to_numpy(), 40, "abcd")
        answers, result = test.ask_all(every, 0.2), learn(test, algorithm="asp", alpha=0.2)
        weights = np.array([1 if each.p is None else min(100, 1 + int(abs(log(each.p / 0.2)))) for each in answers])
        wrong = {shared: np.array(says) != [each.independent for each in answers] for shared, says in stated.items()}
        cost = {shared: weights[where].sum() for shared, where in wrong.items()}
        assert result.cost == cost[result.pattern] == min(cost.values())
        assert len(result.pattern.pairs) == min(len(shared.pairs) for shared in cost if cost[shared] == result.cost)
        assert set(result.overruled) == {every[place] for place in np.flatnonzero(wrong[result.pattern])}
        costs.append(result.cost)
    assert np.count_nonzero(costs) > 30


def test_the_player_shows_the_answer_that_asp_overrules():
    result = learn(Scripted("abcd", [Judgment("c", "d", ("a",))], Oracle(LONG)), algorithm="asp")
    (section,) = [each for each in film(result, LONG).sections if each.key == "overruled"]
    total, overruled = section.frames
    assert total.sentence == "The graph overrules 1 answer, at a total cost of 1. No chain graph costs less."
    assert (
        overruled.sentence == "Test c ⊥ d | {a}: judged independent, but the best graph connects them, at a cost of 1."
    )
    assert (overruled.pair, overruled.given, bool(overruled.wrong)) == (("c", "d"), ("a",), True)
    assert result.pattern == LONG


@pytest.mark.slow
def test_asp_gives_its_best_graph_so_far_when_the_budget_ends():
    test = as_test(noisy(1, 6, 200)[1])
    first, again, longer = (learn(test, algorithm="asp", budget=budget) for budget in (0.02, 0.02, 0.15))
    assert first.partial
    assert first.to_dict() == again.to_dict()
    assert longer.cost < first.cost


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", OTHERS)
def test_the_ordering_changes_just_what_the_registry_says(algorithm):
    skeletons, patterns = [], []
    for seed in range(6):
        frame = noisy(seed, {"ic": 6, "asp": 5}.get(algorithm, 8))[1]
        orders = [Random(each).sample(list(frame), frame.shape[1]) for each in range(4)]
        found = {learn(frame[order], algorithm=algorithm, alpha=0.3).pattern for order in orders}
        skeletons.append(len({each.pairs for each in found}))
        patterns.append(len(found))
    changes = "skeleton" if max(skeletons) > 1 else "complexes" if max(patterns) > 1 else "nothing"
    assert changes == ALGORITHMS[algorithm].order_changes


def test_the_ordering_does_not_break_a_tie_of_asp():
    """Any one of the three edges may go, at the same cost."""
    said = [Judgment("a", "b", ("c",)), Judgment("a", "c", ("b",)), Judgment("b", "c", ("a",))]
    results = [learn(Scripted(order, said), algorithm="asp") for order in permutations("abc")]
    assert len({result.pattern for result in results}) == 1
    assert (results[0].cost, len(results[0].pattern.pairs)) == (2, 2)


def test_ic_leaves_a_line_where_two_complexes_disagree():
    result = learn(Scripted("abcd", [Judgment(*ends) for ends in ("ac", "bd", "ad")]), algorithm="ic")
    assert (result.h_star, result.conflicts) == (Graph(arrows=["ab", "dc"], lines=["bc"]), (("b", "c"),))


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", OTHERS)
def test_the_steps_add_up_to_the_result_and_report_the_tests_as_they_were(algorithm):
    for seed in range(4):
        truth, frame = noisy(seed, 5 if algorithm == "asp" else 7)
        known = Knowledge(blocks=[["x1"], ["x2", "x3"]], forbidden_edges=[("x1", "x4")], required_edges=[("x4", "x5")])
        result = learn(
            frame, algorithm=algorithm, alpha=0.2, knowledge=known if seed % 2 and algorithm != "ckes" else None
        )
        run = film(result, truth)
        graphs = graphs_after_each_section(run)
        assert (list(graphs.values())[-3], graphs["pattern"]) == (result.h_star, result.pattern)
        assert {each.line for each in run.frames} <= {key for key, _, _ in run.pseudocode}
        for each in (each for each in run.frames if each.sentence.startswith("Test ") and each.pair):
            answer = result.test.ask(*each.pair, each.given, alpha=0.2)
            assert ("≥" in each.sentence) == answer.independent
            assert bool(each.wrong) == (answer.independent != c_separated(truth, *each.pair, each.given))
            assert " joins " not in each.sentence if answer.independent else " leaves " not in each.sentence
        assert write_table(full_table(result), "csv").count("\nstep,") > 1


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", OTHERS)
def test_each_difference_and_each_pair_has_an_account(algorithm):
    for seed in range(3):
        frame = noisy(seed, 5 if algorithm == "asp" else 7)[1]
        test, backwards = as_test(frame), list(frame)[::-1]
        result = learn(test, algorithm=algorithm, alpha=0.3)
        for name in (algorithm, "opc", "mblwf-iamb"):
            other = learn(test, algorithm=name, alpha=0.3, order=backwards)
            differences = compare(result, other)
            for ends in (*differences.pairs, *differences.separating_sets):
                assert all(link.text for link in cascade(result, other, *ends))
        for ends in combinations(frame, 2):
            evidence = edge_evidence(result, *ends)
            assert evidence.adjacent == (ends in result.pattern.pairs)
            assert "LCD" not in evidence.sentence
            assert algorithm == "ckes" or "No step" not in evidence.sentence


@pytest.mark.parametrize("algorithm", OTHERS)
def test_an_untestable_query_is_counted_and_decides_nothing(algorithm):
    mute = learn(lambda *_: None, names=list("abc"), algorithm=algorithm)
    assert mute.pattern == Graph("abc", lines=[] if algorithm == "ckes" else ["ab", "ac", "bc"])
    assert "untestable" in mute.warnings[0]
    if algorithm == "ic":
        alone = learn(lambda u, v, s: None if s else float(u + v == "ac"), names=list("abc"), algorithm=algorithm)
        assert alone.pattern == Graph(lines=["ab", "bc"])


@pytest.mark.parametrize(("algorithm", "largest"), [("ic", 2), ("ckes", 1), ("asp", 1)])
def test_max_depth_bounds_the_sets(algorithm, largest):
    """IC, like OPC, adds one node to a separating set to look for a complex."""
    oracle, sizes = Oracle(random_chain_graph(5, 2.5, seed=1)), set()

    def test(u, v, given):
        sizes.add(len(given))
        return float(oracle.ask(u, v, given).independent)

    learn(test, names=oracle.names, algorithm=algorithm, max_depth=1)
    assert max(sizes) == largest


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("algorithm", OTHERS)
def test_it_takes_every_kind_of_test_and_the_smallest_tables(algorithm):
    truth = ChainGraph(arrows=["ac", "bc"])
    numbers = sample_gaussian(truth, 2000, seed=1)
    for test in ("fisher-z", "spearman", "mixed", "nonlinear", "g-square"):
        frame = sample_discrete(truth, 4000, seed=1) if test == "g-square" else numbers
        assert learn(frame, algorithm=algorithm, test=test, alpha=0.01).pattern == truth, test
    for graph in (ChainGraph("a"), ChainGraph("ab"), ChainGraph(lines=["ab"])):
        result = learn(Oracle(graph), algorithm=algorithm)
        assert (result.pattern, result.partial) == (graph, False)
        assert "No errors" in film(result, graph).frames[-1].sentence


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", OTHERS)
def test_it_runs_in_the_command_the_census_and_the_study(algorithm, capsys):
    assert main(["learn", str(DATA / "messy" / "clean.csv"), "--algorithm", algorithm, "--format", "json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["algorithm"], printed["arrows"]) == (algorithm, [["rain", "crop"], ["sun", "crop"]])
    test = as_test(noisy(3, 4)[1])
    found = census(test, ["opc", algorithm])
    assert found.of(algorithm) == tuple(learn(test, algorithm=algorithm, order=order).pattern for order in found.orders)
    *_, study = run_study(Design(4, 2, (300,), (0.05,), 2, (algorithm,)), workers=1)
    assert study.summary()[["runs", "partial"]].to_numpy().tolist() == [[2, 0]]


@pytest.mark.parametrize(("algorithm", "most"), [("ic", 12), ("asp", 7)])
def test_past_its_size_it_is_refused_before_any_test(algorithm, most):
    words = f"takes at most {most} variables.* there are {most + 1}"
    with pytest.raises(SettingError, match=words):
        learn(lambda *_: 1 / 0, names=range(most + 1), algorithm=algorithm)
    with pytest.raises(SettingError, match=words):
        Design(p=most + 1, algorithms=("opc", algorithm))
    session = Session().open("Order dependence", example="high-dimensional").set("selectbox", "with", algorithm)
    assert f"at most {most} variables" in session.said("info")
    assert not session.said("error")


@pytest.mark.slow
def test_without_clingo_asp_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "clingo", None)
    with pytest.raises(SettingError, match="pip install clingo"):
        learn(Oracle(LONG), algorithm="asp")
    assert "pip install clingo" in Session().open("Step through").set("selectbox", "Algorithm", "asp").said("info")
    lesson = part_screen(replace(built_in()["real"].parts[-1], algorithms=("opc", "asp")))
    assert "pip install clingo" in lesson["stage"]["panels"][0]["rows"][1][1]


def test_ckes_refuses_knowledge():
    with pytest.raises(SettingError, match="CKES can't use knowledge"):
        learn(Oracle(LONG), algorithm="ckes", knowledge=Knowledge(required_edges=["ab"]))


@pytest.mark.slow
@pytest.mark.slow_after(1)
@pytest.mark.parametrize("algorithm", ["ic", "mblwf", "ckes", "asp"])
def test_the_pages_run_it(algorithm):
    session = Session().open("Step through", example="seaside").set("selectbox", "Algorithm", algorithm)
    assert not session.said("error")
    session.open("Order dependence").set("selectbox", "with", algorithm)
    for view in ("compare", "lockstep", "census"):
        assert not session.open("Order dependence", view=view).finish("census").said("error")
    assert ALGORITHMS[algorithm].summary in session.said()
    session.open("Your data").upload("clean.csv", (DATA / "messy" / "clean.csv").read_bytes())
    assert "3 edges" in session.set("selectbox", "Algorithm", algorithm).said()
    assert not session.open("Your data", view="compare").said("error")
