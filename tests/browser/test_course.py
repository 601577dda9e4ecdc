"""A lesson and an exercise, each to its end, by touch on a phone and by keyboard alone."""

import json

import pytest
from playwright.sync_api import expect

from lwfcore.classroom.lessons import LESSONS
from lwfcore.classroom.practice import questions
from lwfcore.classroom.practice.answers import Answers
from tests.browser.test_screens import PHONE, SIZES, keys, middle


def button(tab, name):
    return tab.page.locator(".st-key-question").get_by_role("button", name=name, exact=True)


def heading(tab):
    return tab.page.get_by_role("heading", level=2)


def feedback(tab):
    return tab.page.locator(".feedback")


class Finger:
    def __init__(self, tab):
        self.tab = tab

    def press(self, target, most=None):
        target.tap()
        self.tab.settle()

    def node(self, name):
        self.press(self.tab.node(name))

    def move(self, name, place):
        chips = self.tab.page.locator(".chip")
        chips.first.evaluate("chip => chip.scrollIntoView({ block: 'center' })")
        self.tab.swipe(middle(chips.filter(has_text=name)), middle(chips.nth(place)))


class Keyboard:
    def __init__(self, tab):
        self.tab = tab

    def press(self, target, most=60):
        self.tab.tab_to(target, most + 1)
        keys(self.tab, "Enter")

    def node(self, name):
        canvas = self.tab.page.locator(".canvas").first
        self.tab.tab_to(canvas.get_by_role("listbox"))
        self.tab.page.keyboard.press("Home")
        for _ in range(8):
            if canvas.locator(".cursor").get_attribute("data-name") == name:
                return keys(self.tab, "Enter")
            self.tab.page.keyboard.press("ArrowRight")
        raise AssertionError(name)

    def move(self, name, place):
        chips = self.tab.page.locator(".chip")
        self.tab.tab_to(chips.filter(has_text=name))
        keys(self.tab, *["ArrowLeft"] * (chips.all_inner_texts().index(name) - place))


def start(visit, path, way):
    return way(visit(path, size=PHONE, touch=True) if way is Finger else visit(path))


@pytest.mark.parametrize("way", [Finger, Keyboard])
def test_a_lesson_to_its_end(visit, way):
    hand = start(visit, "Lessons?lesson=separation", way)
    tab = hand.tab
    hand.press(button(tab, "All six"))
    expect(feedback(tab)).to_contain_text("Not yet")
    hand.press(button(tab, "Both jabs and both flus"))
    hand.press(button(tab, "Next part"), most=0)
    expect(heading(tab)).to_have_text("Conditioning can connect")
    expect(heading(tab)).to_be_in_viewport()
    hand.press(button(tab, "Check"))
    expect(feedback(tab)).to_contain_text("Not yet")
    for nodes in (("my flu", "my day off"), ("my flu", "your jab")):
        for node in nodes:
            hand.node(node)
        hand.press(button(tab, "Check"))
        expect(feedback(tab)).to_contain_text("Right.")
        hand.press(button(tab, "Next part"), most=0)
    expect(heading(tab)).to_have_text("Complexes and the pattern")
    tab.page.go_back()
    expect(heading(tab)).to_have_text("Finding a separator")
    tab.page.reload()
    expect(feedback(tab)).to_contain_text("Right.")
    expect(tab.page.get_by_role("combobox", name="Lesson")).to_have_value("2. What a chain graph says ✓")


@pytest.mark.slow
@pytest.mark.parametrize("way", [Finger, Keyboard])
def test_an_exercise_to_its_end(visit, way):
    hand = start(visit, "Step_through?exercise=17", way)
    tab = hand.tab
    for place, question in enumerate(questions(17), 1):
        expect(heading(tab)).to_have_text(f"Question {place} of 12")
        if place == 2 and way is Keyboard:
            keys(tab, "Enter")  # one too many neither answers nor skips
            expect(heading(tab)).to_have_text("Question 2 of 12")
        if question.kind == "choice":
            wrong = next(option for option in question.options if option != question.solution)
            hand.press(button(tab, wrong if place == 1 else question.solution), most=4)
        else:
            for index, name in enumerate(question.solution):
                hand.node(name) if question.kind == "set" else hand.move(name, index)
            hand.press(button(tab, "Check"))
        expect(feedback(tab)).to_contain_text("Not quite" if place == 1 else "Right.")
        assert tab.clipped() == []
        if place == 1:
            expect(tab.page.locator(".edge[data-mark$=path]").first).to_be_attached()
        if place == 6:
            tab.page.reload()
            expect(feedback(tab)).to_contain_text("Right.")
        hand.press(button(tab, "Next question" if place < 12 else "See your marks"), most=60 if place == 6 else 0)
    expect(heading(tab)).to_have_text("Exercise 17: 11 of 12 right")
    hand.press(tab.page.get_by_role("textbox"))
    tab.page.keyboard.type("Seat 17\n")
    with tab.settle().page.expect_download() as download:
        hand.press(tab.page.get_by_role("button", name="Download your answers"))
    answers = Answers.from_json(download.value.path().read_bytes())
    assert (answers.student, answers.marks) == ("Seat 17", [False] + [True] * 11)


@pytest.mark.slow
def test_every_part_fits_a_projector_and_a_phone_with_its_answer_shown(visit):
    tab, faults = visit("Lessons"), []
    steps = [step for lesson in LESSONS.values() for step in lesson.steps]
    for step in steps:
        expect(heading(tab)).to_have_text(step.title)
        button(tab.settle(), step.answer or "Check").click()
        expect(feedback(tab)).to_contain_text(step.why if step.answer else step.hint)
        for size in (PHONE, SIZES[0]):
            faults += [(step.title, size, fault) for fault in tab.resize(*size).clipped()]
        faults += [(step.title, "scrolls", tab.overflow())] * bool(tab.overflow())
        if step is not steps[-1]:
            tab.page.get_by_role("button", name="Next", exact=True).click()
    assert faults == []
    button(tab, "On to Practice").click()
    expect(heading(tab)).to_have_text("Question 1 of 12")


def test_a_lesson_s_message_comes_with_bad_input_and_goes_with_the_next_click(visit):
    tab = visit("Lessons?lesson=skeleton&part=2&example=none")
    alert, order = tab.page.get_by_role("alert"), tab.page.locator(".chip")
    expect(alert).to_contain_text("none")
    tab.click("Reset")
    expect(alert).to_have_count(0)
    before = order.all_inner_texts()
    tab.press("Type")
    tab.page.keyboard.press("Control+a")
    tab.page.keyboard.type("a, b, zebra\n")
    expect(tab.page.locator(".st-key-problem-box")).to_contain_text("zebra")
    tab.click("Next", "Previous")
    expect(alert).to_have_count(0)
    expect(order).to_have_text(before)


def test_the_two_kinds_of_error_are_plotted_at_one_height(visit):
    charts = visit("Lessons?lesson=test&part=2").page.locator(".stPlotlyChart")
    expect(charts).to_have_count(2)
    assert charts.first.bounding_box()["height"] == charts.last.bounding_box()["height"]


def test_a_term_is_explained_on_a_tap(visit):
    tab = visit("Lessons", size=PHONE, touch=True)
    term, shown = tab.page.locator(".term", has_text="adjacent"), "term => getComputedStyle(term, '::after').content"
    assert term.evaluate(shown) == "none"
    term.tap()
    assert json.loads(term.evaluate(shown)) == "Joined by an edge."


def test_practice_outlasts_another_page_and_gives_way_to_the_player(visit):
    tab = visit("Step_through")
    tab.click("Practice")
    tab.fill("Your number", 17)
    tab.click("Start the exercise", "Yes", "Next question", "Lessons", "Step through")
    expect(heading(tab)).to_have_text("Question 2 of 12")
    expect(tab.page.get_by_role("radio", name="1 ✗")).to_be_visible()
    graph = tab.edges()
    tab.click("Play this graph", "True graph")
    assert tab.edges(place=1) == graph
    assert "exercise" not in tab.page.url
