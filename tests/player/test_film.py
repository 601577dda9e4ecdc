import json
import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import chain
from xml.etree import ElementTree

import pytest

from lwfcore import Graph, learn, random_chain_graph, sample_gaussian
from lwfcore import player as films
from lwfcore.classroom.examples import example
from lwfcore.classroom.exercises import exercise
from lwfcore.drawing.stills import step_figure, step_picture
from lwfcore.drawing.widgets import player_data, player_html
from lwfcore.graph import c_separated, pair
from lwfcore.learning import PC_ALGORITHMS, learn_with
from lwfcore.player import film
from lwfcore.player.frames import View
from lwfcore.scenario import Scenario
from tests.odd_graphs import ODD_GRAPH


def graphs_after_each_section(run):
    start = [(u, v, False) for u in run.nodes for v in run.nodes if u < v] if run.start is None else None
    edges = {pair(u, v): (u, v, directed) for u, v, directed in start or [(e.u, e.v, False) for e in run.start or ()]}
    found = {}
    for section in run.sections[:-1]:  # the summary only goes back to the pattern
        for edge in (edge for frame in section.frames for edge in frame.changes):
            edges[pair(edge.u, edge.v)] = edge.u, edge.v, edge.directed
            if edge.mark == "removed":
                del edges[pair(edge.u, edge.v)]
        arrows, lines = ([(u, v) for u, v, directed in edges.values() if directed == kind] for kind in (True, False))
        found[section.key] = Graph(run.nodes, arrows, lines)
    return found


def check_it_plays_to_the_result(result, run):
    graphs = graphs_after_each_section(run)
    assert (graphs["votes"], graphs["h-star"], graphs["pattern"]) == (result.skeleton, result.h_star, result.pattern)
    assert graphs["largest"] == (result.largest or result.pattern)


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("algorithm", [*PC_ALGORITHMS, "lcd"])
@pytest.mark.parametrize("seed", range(5))
def test_the_changes_add_up_to_the_result_and_every_test_is_a_step(algorithm, seed):
    graph = random_chain_graph(8, 3, seed=seed)
    result = learn(
        sample_gaussian(graph, 80, seed=seed), algorithm=algorithm, complex_rule=["paper", "matched"][seed % 2]
    )
    run = film(result, graph)
    check_it_plays_to_the_result(result, run)
    steps = [frame for frame in run.frames if frame.line in ("test", "remove")]
    tests = list(result.trace.skeleton_tests())
    assert [(*frame.pair, frame.given) for frame in steps] == [(t.u, t.v, t.given) for t in tests]
    assert [bool(f.wrong) for f in steps] == [
        t.answer.independent != c_separated(graph, t.u, t.v, t.given) for t in tests
    ]
    assert {frame.line for frame in run.frames} <= {key for key, _, _ in run.pseudocode}
    assert sum(bool(f.paper_row and f.views & View.PAPER) for f in run.frames) == len(list(result.trace.paper_table()))
    assert not run.notes


def test_a_sentence_gives_the_figures():
    scenario = example("long-complex")
    frames = film(learn_with(scenario.test(), scenario.settings())).frames
    p = scenario.test().ask("a", "b").p
    assert frames[2].sentence == f"Test a ⊥ b: p = {p:.2g} ≥ 0.05, so a – b is removed."


def test_uneventful_checks_fold_away():
    scenario = example("long-complex")
    result = learn_with(scenario.test(), scenario.settings())
    (votes,) = [section for section in film(result).sections if section.key == "votes"]
    folded = sum(int(frame.row[0].split()[0]) for frame in votes.frames if frame.views == View.FOLDED)
    assert folded == sum(frame.views == View.UNFOLDED for frame in votes.frames) > 0
    assert folded + len(result.trace.votes) == sum(len(poll.ballots) for poll in result.trace.polls())


@pytest.mark.parametrize("algorithm", ["opc", "stable-mpc"])
def test_a_long_run_says_what_it_leaves_out_and_still_ends_right(algorithm, monkeypatch):
    limits = {"MOST_TESTS": 60, "MOST_REMOVALS": 20, "MOST_ORDERED_REMOVALS": 20, "MOST_COMPLEX_TESTS": 50}
    for limit, value in limits.items():
        monkeypatch.setattr(films, limit, value)
    result = learn(sample_gaussian(random_chain_graph(14, 3, blocks=7), 300), algorithm=algorithm)
    run = film(result)
    check_it_plays_to_the_result(result, run)
    assert run.notes[:2] == ("Level 0 is shown as one step.", "Level 1 is shown as one step.")
    assert "those that change nothing are left out" in run.notes[2]
    assert run.notes[3].startswith("Of the complex phase's tests, only")


def test_each_question_is_marked_by_what_the_run_did():
    scenario = replace(example("appendix-a"), algorithm="spc")
    frames = film(learn_with(scenario.test(), scenario.settings()), scenario.graph).frames
    answers = {frame.sentence: frame.question.options[frame.question.answer] for frame in frames if frame.question}
    assert answers["Test A ⊥ B: judged independent, so A – B is removed."] == "It is removed"
    for sentence, answer in answers.items():
        told = {"It is removed": "is removed", "It stays": " stays.|not tried", "No vote": "no vote"}
        told |= {"It stays an arrow": " stays: ", "It becomes a line": "becomes a line"}
        assert re.search(told.get(answer, answer.replace("A vote", "votes")), sentence)
    assert len(set(answers.values())) >= 6


@pytest.mark.slow
def test_no_fixed_way_of_answering_scores_over_60_percent():
    scenarios = [exercise(seed) for seed in range(100)]
    runs = [film(learn_with(each.test(), each.settings(), each.orders[0]), each.graph) for each in scenarios]
    asked = [[frame for frame in run.frames if frame.question] for run in runs]
    assert all(8 <= len(frames) <= 14 for frames in asked)
    places, wordings = defaultdict(Counter), defaultdict(Counter)
    for frame in chain(*asked):
        question = frame.question
        # The two votes differ only in whether the arrow starts at the node that is named first.
        roles = [re.sub(r". → .", "u → w" if f"{frame.pair[0]} →" in o else "w → u", o) for o in question.options]
        places[frozenset(roles)][question.answer] += 1
        wordings[frozenset(roles)][roles[question.answer]] += 1
    for tallies in (places, wordings):  # the best fixed choice for each kind of question
        assert sum(max(tally.values()) for tally in tallies.values()) <= 0.6 * sum(map(len, asked))
    assert all(max(tally.values()) <= 0.6 * tally.total() for kind, tally in places.items() if "No vote" in kind)


@pytest.mark.parametrize("algorithm", ["opc", "stable-mpc"])
def test_a_term_is_explained_where_it_first_appears(algorithm):
    sentences = [frame.sentence for frame in film(learn(example("appendix-a").test(), algorithm=algorithm)).frames]
    meanings = {"ad(u)": "stands for", "evel": "round", "⊥": "independent of", "H*": "is called", "complex": "is two"}
    meanings |= {"skeleton": "lines that are left", "pattern": "is called", "separate": "If so", "vote": "our word"}
    for term, meaning in meanings.items():
        assert meaning in next(sentence for sentence in sentences if term in sentence), term


def test_a_step_is_saved_with_its_marks_and_its_sentence():
    scenario = example("example-1")
    run = film(learn_with(scenario.test(), scenario.settings(), scenario.orders[0]), scenario.graph)
    number, frame = next((n, frame) for n, frame in enumerate(run.frames) if frame.changes)
    picture = step_picture(run, number, scenario.positions)
    assert [node.mark for node in picture.nodes] == ["test", "given", "given", "test", "plain"]
    assert {(edge.u, edge.v, edge.mark) for edge in picture.edges if edge.mark != "plain"} == {("d", "a", "removed")}
    assert len(step_picture(run, number + 1, scenario.positions).edges) == 9
    caption = ElementTree.fromstring(step_figure(run, number, scenario.positions, "svg"))[-1]
    assert "".join(caption.itertext()) == frame.sentence
    assert step_figure(run, number, scenario.positions, "tex").startswith(f"% {frame.sentence}\n")
    assert "removed" not in step_figure(run, number, scenario.positions, "tex", asking=True)


@pytest.mark.slow
def test_names_stay_text_in_a_saved_step():
    scenario = Scenario.of(ODD_GRAPH.skeleton(), source="oracle")
    run = film(learn_with(scenario.test(), scenario.settings()))
    for number in range(2, len(run.nodes) + 2):
        assert ElementTree.fromstring(step_figure(run, number, scenario.positions, "svg"))[-1].get("class") == "caption"
        assert step_figure(run, number, scenario.positions, "tex").splitlines()[1] == r"% Needs \usepackage{tikz}."


def test_names_cannot_break_out_of_the_downloaded_player():
    scenario = Scenario.of(ODD_GRAPH.skeleton(), source="oracle")
    data = player_data([film(learn_with(scenario.test(), scenario.settings()))], ["x"], scenario.positions)
    page = player_html(data, "</title><b>$DATA")
    embedded = page.partition('id="data">')[2].partition("</script>")[0]
    assert json.loads(embedded)["films"][0]["nodes"] == list(scenario.nodes)
    assert "<b>$DATA" not in page
    assert "&lt;b&gt;$DATA" in page
