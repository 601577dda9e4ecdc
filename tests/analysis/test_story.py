"""A difference told as slides says only what the runs and the truth bear out."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from lwfcore import Graph
from lwfcore.analysis.order import cascade, census, compare, find_example
from lwfcore.analysis.order.cascades import against_the_truth
from lwfcore.analysis.order.close_up import close_up
from lwfcore.analysis.order.story import Take, story
from lwfcore.classroom.editing import rename_node
from lwfcore.classroom.examples import example
from lwfcore.drawing.geometry import outlines_of, routes_of
from lwfcore.drawing.picture import Edge, draw
from lwfcore.drawing.slide_svg import slide_svg
from lwfcore.graph import c_separated, pair
from lwfcore.learning import learn_with
from lwfcore.player import film

LABELS = ("order 1", "order 2")


def runs_of(scenario, algorithm):
    return [learn_with(scenario.test(), scenario.settings(algorithm), order) for order in scenario.orders]


def takes(scenario, algorithm):
    runs = zip(runs_of(scenario, algorithm), LABELS, strict=True)
    return tuple(Take(run, film(run, scenario.graph), label, f"{algorithm}, {label}") for run, label in runs)


def stories(scenario):
    first, second = (takes(scenario, name) for name in scenario.compared)
    for ends in compare(first[0].result, first[1].result).pairs:
        yield ends, story(first, ends, scenario.positions, scenario.graph, second)


@pytest.mark.slow_after(2)
@pytest.mark.parametrize(("goal", "seed"), [(goal, seed) for seed in range(4) for goal in ("skeleton", "complexes")])
def test_any_difference_has_a_story_that_shows_both_results_and_every_cause(goal, seed):
    scenario = find_example(goal, seed=seed).found
    runs, told = runs_of(scenario, scenario.compared[0]), list(stories(scenario))
    assert told
    for ends, slides in told:
        drawn = [{pair(e.u, e.v) for e in panel.picture.edges if e.mark != "absent"} for panel in slides[1].panels]
        assert drawn == [run.pattern.pairs for run in runs]
        words = " ".join(slide.words for slide in slides).lower()
        assert all(
            link.text.removeprefix("so ").lower() in words for link in cascade(*runs, *ends, truth=scenario.graph)
        )
        assert not [slide.words for slide in slides if re.match(r"[A-F] ", slide.words)], "a name was capitalised"
        assert "wrong test" in words or "Was a test wrong?" in [slide.title for slide in slides]


def test_runs_that_agree_are_told_so_and_the_last_verdict_can_go_either_way():
    perfect = example("flu")
    slides = story(takes(perfect, "opc"), None, perfect.positions, perfect.graph)
    assert [slide.words for slide in slides[1:]] == [
        "Both runs give the same pattern.",
        "Yes: this is the true pattern.",
    ]
    assert next(stories(example("example-1")))[1][-1].words.startswith("No: c – e is missing.")


def test_a_name_stays_text_on_a_slide():
    _, slides = next(stories(rename_node(example("example-1"), "e", "<b>&e")))
    for slide in slides:
        assert "<b>&e" in ElementTree.fromstring(slide_svg(slide)).itertext()


@pytest.mark.slow
def test_in_the_large_example_each_chain_names_a_wrong_answer_or_says_that_it_has_none():
    scenario = example("high-dimensional")
    runs, kinds = runs_of(scenario, "opc"), set()
    for ends in compare(*runs).pairs:
        words = against_the_truth(*runs, *ends, scenario.graph)
        claims = re.findall(r"(x\d+) ⊥ (x\d+)(?: \| \{(.*?)\})? is (true|false)", words)
        for u, v, given, value in claims:
            assert c_separated(scenario.graph, u, v, re.findall(r"x\d+", given)) == (value == "true")
        assert bool(claims) != ("contradicts none" in words)
        links = cascade(*runs, *ends, truth=scenario.graph)
        assert claims or not any(link.wrong for link in links)
        kinds.add(bool(claims))
    assert kinds == {True, False}


def test_the_large_example_s_first_close_up_has_no_stray_node():
    scenario = example("high-dimensional")
    runs = runs_of(scenario, "opc")
    links = cascade(*runs, *(ends := compare(*runs).edges[0]))
    assert set(close_up(ends, links).nodes) == set(re.findall(r"x\d+", " ".join(link.text for link in links)))


def test_an_edge_bends_the_same_way_whichever_end_comes_first():
    scenario = example("example-1")
    picture = draw(Graph(scenario.nodes), scenario.positions)
    both = [replace(picture, edges=(edge,)) for edge in (Edge("a", "e"), Edge("e", "a"))]
    first, second = (routes_of(each, outlines_of(each))[0].whole.control for each in both)
    assert first == pytest.approx(second)
    assert first.real != 0


@pytest.mark.slow
def test_home_s_sample_is_as_the_page_describes_it():
    scenario = example("diaries")
    found = census(scenario.test(), ["opc", "spc"])
    assert [outcome.count for outcome in found.outcomes("opc", skeletons=True)] == [60, 60]
    assert [outcome.graph for outcome in found.outcomes("spc")] == [scenario.graph]
    others = (census(replace(scenario, seed=seed).test(), ["opc"]) for seed in range(100, 130))
    assert sum(bool(each.unstable_edges("opc")) for each in others) < 15


@pytest.mark.slow
@pytest.mark.parametrize("name", ["stable-mpc", "lcd", "block-search", "ic", "mblwf", "ckes"])
def test_a_difference_between_unlike_learners_is_told_with_or_without_the_truth(name):
    samples = (replace(example("long-complex"), n=30, seed=seed) for seed in range(20))
    scenario = next(each for each in samples if compare(runs_of(each, "opc")[0], runs_of(each, name)[0]).pairs)
    runs = takes(scenario, "opc")[0], replace(takes(scenario, name)[0], label=name)
    differing = compare(runs[0].result, runs[1].result).pairs
    for ends in differing:
        with_truth, without = (story(runs, ends, scenario.positions, truth) for truth in (scenario.graph, None))
        assert all(ElementTree.fromstring(slide_svg(slide)) is not None and slide.words for slide in with_truth)
        assert f"but {name} has" in without[0].words
        assert "true" not in " ".join(slide.words for slide in without)
