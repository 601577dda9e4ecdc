"""The exported course, from a disk and with the network off."""

import json
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from lwfcore import Graph
from lwfcore.classroom.course.lesson_files import built_in
from lwfcore.classroom.practice import numbered, on_own_graph
from lwfcore.classroom.practice.answers import Answers
from lwfcore.cli import main
from lwfcore.io.scenarios import to_json
from lwfcore.scenario import Scenario
from tests.browser.test_player import TABLE_2
from tests.paths import DATA
from tests.students import PHONE, PROJECTOR, Finger, Keyboard, Mouse, wrong_answer

PARTS = [(key, part) for key, lesson in built_in().items() for part in lesson.parts]


def student(offline, site, query="", way=Mouse, **options):
    screen = {"size": PHONE, "touch": True} if way is Finger else {}
    return way(offline(f"{(site / 'index.html').as_uri()}?{query}", **screen | options))


def handed_in(hand, name):
    hand.use(hand.course.get_by_role("textbox", name="Your name"))
    hand.tab.page.keyboard.type(name)
    with hand.tab.page.expect_download() as download:
        hand.press("Download your answers")
    assert name.replace(" ", "-") in download.value.suggested_filename, "or a class's files would overwrite each other"
    return download.value.path().read_bytes()


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("way", [Finger, Keyboard])
def test_the_whole_course_and_an_exercise(offline, site, way):
    hand = student(offline, site, way=way)
    for key, part in PARTS:
        hand.solve(key, part)
    box = hand.course.get_by_role("textbox", name="Your number")
    box.tap() if way is Finger else hand.tab.tab_to(box)
    hand.tab.page.keyboard.press("Control+a")
    hand.tab.page.keyboard.type("17\n")
    for place, question in enumerate(numbered(17).questions, 1):
        expect(hand.heading).to_have_text(f"Question {place} of 12")
        hand.answer(question, wrong_answer(question) if place == 1 else question.solution)
        if place == 6:
            hand.tab.page.reload()
        expect(hand.feedback).to_contain_text("Not quite" if place == 1 else "Right.")
        hand.go_on()
    expect(hand.heading).to_have_text("Exercise 17: 11 of 12 right")
    answers = Answers.from_json(handed_in(hand, "Seat 17"))
    assert (answers.student, answers.marks) == ("Seat 17", [False] + [True] * 11)
    hand.press("Contents")
    expect(hand.course.locator("dialog .lessons button", has_text="✓")).to_have_count(len(PARTS) + 11)
    assert all(url.startswith((site.as_uri(), "blob:")) for url in hand.tab.sent)


@pytest.mark.slow
@pytest.mark.parametrize(("size", "theme"), [(PROJECTOR, "light"), (PHONE, "dark")])
def test_axe_finds_nothing_serious_and_nothing_is_cut_off(offline, site, size, theme):
    """On the first part of each view, answered, and on each kind of screen in Practice."""
    firsts = {(part.view, part.table): f"lesson={key}&part={part.id}" for key, part in reversed(PARTS)}
    hand, faults = student(offline, site, size=size, theme=theme), []
    for query in [*firsts.values(), "view=practice", *(f"exercise=17&question={number}" for number in (3, 12, 13))]:
        hand.tab.page.goto(f"{(site / 'index.html').as_uri()}?{query}")
        expect(hand.course.locator(".stage, .sheet")).to_be_visible()
        if "lesson" in query:
            hand.course.locator(".answers button").first.click()
        faults += [(query, fault) for fault in hand.tab.axe() + hand.tab.clipped()]
    hand.press("Contents")
    hand.course.get_by_text("Glossary").click()
    expect(hand.course.get_by_text("Joined by an edge.")).to_be_visible()
    assert faults + hand.tab.axe() + hand.tab.clipped() == []


def test_a_wrong_answer_gets_a_hint_and_a_goal_is_judged_on_what_is_shown(offline, site):
    hand = student(offline, site, "lesson=separation")
    hand.press("All six")
    expect(hand.feedback).to_contain_text("Not yet. Go backwards along arrows")
    expect(hand.course.locator(".node[data-mark=faint]")).to_have_count(0)
    hand.press("Both jabs and both flus")
    expect(hand.course.locator(".node[data-mark=faint]")).to_have_count(2)
    hand.press("Next part", "Next", "Check")
    expect(hand.feedback).to_contain_text("Not yet")
    hand.node("my flu")
    expect(hand.feedback).to_be_empty()
    expect(hand.course.locator(".sentence")).to_contain_text("The empty set separates my jab from your jab")
    hand.tab.page.go_back()
    expect(hand.heading).to_have_text("2.2 Join the parents")


def test_a_click_on_an_edge_turns_it_and_the_pattern_follows(offline, site):
    hand = student(offline, site, "lesson=equivalence")
    tab, before = hand.tab, hand.tab.edges()
    tab.page.mouse.click(*tab.point_on(tab.page.locator('.edge[data-name="a → b"]')))
    assert tab.edges() == before - {"a → b"} | {"b → a"}
    assert {"b → a", "f → a"} <= tab.edges(place=1)
    hand.press("Reset")
    assert tab.edges() == before


def test_a_clicker_steps_through_table_2_and_on_to_the_next_part(offline, site):
    hand = student(offline, site, "lesson=skeleton&part=2")
    hand.press("Order 2")
    rows = hand.course.locator("tbody tr:not([aria-hidden])")
    for shown in range(1, len(TABLE_2) + 1):
        hand.tab.page.keyboard.press("PageDown")
        assert [row.locator("td").all_inner_texts() for row in rows.all()] == TABLE_2[:shown]
    hand.tab.page.keyboard.press("PageDown")
    expect(hand.heading).to_have_text("6.3 Choose the ordering")


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_a_removed_edge_fades_unless_motion_is_reduced(offline, site, motion):
    hand = student(offline, site, "lesson=perfect")
    hand.tab.page.emulate_media(reduced_motion=motion)
    hand.tab.edges()
    fading = """(button) => {
        button.click();
        return document.getAnimations().filter(({ effect }) => effect.target.matches(".edge")).length;
    }"""
    assert (hand.button("Next step").evaluate(fading) > 0) == (motion == "no-preference")
    expect(hand.course.locator(".ghost")).to_have_count(0)


def test_a_double_tap_on_an_answer_does_not_skip_its_feedback(offline, site):
    hand = student(offline, site, "lesson=story&part=2", Finger)
    hand.button("my jab ⊥ my day off | my flu").dblclick()
    expect(hand.feedback).to_contain_text("Once you know whether I have flu")


def test_a_term_is_explained_on_a_tap(offline, site):
    term = student(offline, site, way=Finger).course.locator(".term", has_text="adjacent")
    shown = "term => getComputedStyle(term, '::after').content"
    assert term.evaluate(shown) == "none"
    term.tap()
    assert json.loads(term.evaluate(shown)) == "Joined by an edge."


def test_answers_that_the_first_release_kept_survive(offline, site):
    sample = (DATA / "formats" / "answers-v1.json").read_text(encoding="utf-8")
    kept = json.loads((DATA / "formats" / "browser-v1.json").read_text(encoding="utf-8")) | {"exercise-17": sample}
    hand = student(offline, site, "exercise=17&question=13")
    hand.tab.page.evaluate("text => localStorage.setItem('lwfcore-answers-1', text)", json.dumps(kept))
    hand.tab.page.reload()
    expect(hand.heading).to_have_text("Exercise 17: 10 of 12 right")
    assert json.loads(handed_in(hand, "")) == json.loads(sample)
    hand.press("Contents")
    ticked = hand.course.locator("dialog section > ul:first-of-type button", has_text="✓").all_inner_texts()
    assert len(ticked) == sum(name.startswith("lesson") for name in kept) - 2, "all but the wrong and the missed one"
    assert not [label for label in ticked if label.startswith(("1.2", "2.4"))]


def test_starting_again_counts_the_attempt_and_a_bad_link_says_why(offline, site):
    hand = student(offline, site, "exercise=8")
    expect(hand.course.get_by_role("alert").first).to_have_text("This course has no exercise 8.")
    hand.press("Start the exercise", "Yes", "Contents", "Marks")
    hand.course.get_by_text("Try again").click()
    hand.press("Start again", "Contents", "Marks")
    answers = Answers.from_json(handed_in(hand, "José"))
    assert (answers.exercise.number, answers.attempt, answers.student, set(answers.given)) == (7, 2, "José", {None})


def test_with_storage_blocked_the_course_goes_on_and_says_so(offline, site):
    hand = student(offline, site)
    hand.tab.page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error(); }; }")
    hand.press("The line", "Next part", "Contents")
    expect(hand.course.get_by_role("alert")).to_contain_text("your answers go when you close it")
    expect(hand.button("1.1 Arrows and lines ✓")).to_be_visible()


def test_a_lecturer_s_text_and_names_stay_text_and_their_exercise_is_marked(offline, tmp_path):
    names = ["<img src=x onerror=alert(1)>", "</script>", "**b**", "$TITLE"]
    scenario = Scenario.of(Graph(arrows=list(pairwise(names))), title="<i>Mine</i>")
    (tmp_path / "mine.json").write_text(to_json(scenario), encoding="utf-8")
    lesson = (DATA / "formats" / "lesson-v1.toml").read_text(encoding="utf-8")
    (tmp_path / "1.toml").write_text(lesson.replace("Two causes", "</script><u>Two</u>"), encoding="utf-8")
    own = ["--own-lessons", str(tmp_path), "--scenario", str(tmp_path / "mine.json"), "--title", "<s>T</s>"]
    assert main(["course", "-o", str(tmp_path / "site"), "--lessons", "none", *own]) == 0
    hand = student(offline, tmp_path / "site")
    expect(hand.tab.page.get_by_role("heading", level=1)).to_have_text("<s>T</s>")
    expect(hand.heading).to_have_text("1.1 </script><u>Two</u>")
    expect(hand.course).to_contain_text("2*3*4 <b>stays</b> as it is.")
    hand.press("Next", "Next")
    questions = on_own_graph(scenario).questions
    for question in questions:
        expect(hand.course.locator(".prompt")).to_have_text(question.prompt)
        hand.answer(question, question.solution)
        expect(hand.tab.page.locator("img, u, s")).to_have_count(0)
        hand.go_on()
    expect(hand.heading).to_have_text(f"<i>Mine</i>: {len(questions)} of {len(questions)} right")
    assert Answers.from_json(handed_in(hand, "Seat 1")).marks == [True] * len(questions)
