"""The course on the Lessons page, on a static host and in a learning management system."""

import json
import re
import shutil
import zipfile
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from lwfcore.classroom.course.lesson_files import built_in
from lwfcore.classroom.course.site import Course, longest_record
from lwfcore.classroom.examples import example
from lwfcore.classroom.practice import numbered, on_own_graph
from lwfcore.cli import main
from tests.driving import edge_names, require
from tests.paths import DATA, ROOT
from tests.students import CONTROLS, PHONE, PROJECTOR, Mouse, wrong_answer
from tests.test_released import promised

RUNTIME = ROOT / "node_modules" / "scorm-again" / "dist" / "scorm12.min.js"
SYSTEM = """<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script src="scorm12.min.js"></script>
<script>
window.API = new Scorm12API({ logLevel: 4 });
API.loadFromJSON(JSON.parse(decodeURIComponent(location.search.slice(1))));
</script><iframe title="Course" src="package/index.html" style="width: 1200px; height: 680px"></iframe>"""
TOPICS = {
    "story": ["Arrows and lines", "What a missing edge says", "What a line means"],
    "separation": ["Keep what leads up to it", "Conditioning can connect", "Finding a separator"],
    "equivalence": ["Complexes and the pattern", "The largest chain graph", "From votes to the pattern"],
    "perfect": ["Removing edges", "Perfect tests agree"],
    "test": ["Looking at the residuals", "Two kinds of error", "One error, two answers"],
    "skeleton": ["One wrong test", "One error hides a good test", "SPC freezes the sets", "Every ordering"],
    "arrows": ["Votes", "From votes to the pattern"],
    "complexes": ["Which set comes first", "Two ways to count", "Let every set have a say", "The end of order"],
    "real": ["What an arrow is worth", "Other ways to learn"],
}
LINKS = {f"Lessons?lesson={key}&part={n}": each for key in TOPICS for n, each in enumerate(TOPICS[key], 1)}
LINKS |= {"Step_through?exercise=7": "Question 1 of 12", "Step_through?exercise=17&question=8": "Question 8 of 12"}
"""Every released link to the course, and the heading of what it showed."""


class QuietFiles(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def hosting(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietFiles, directory=folder)) as server:
        Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def test_released_links_open_the_same_topic_on_a_static_host(new_tab, site):
    assert {line[1:] for line in promised("address") if re.search("lesson=|exercise=", line)} <= LINKS.keys()
    hand = Mouse(new_tab())
    with hosting(site.parent) as address:
        for link, topic in LINKS.items():
            hand.tab.page.goto(f"{address}/site/{link}")
            expect(hand.heading).to_contain_text(topic)


def layout_faults(hand, size):
    """What keeps a screen from showing one idea: its picture, its task and its answers, with few controls."""
    tab, main_area = hand.tab, hand.tab.page.get_by_test_id("stMain")
    main_area.evaluate("main => main.scrollTo(0, 0)")
    picture, task = (hand.course.locator(name).first.bounding_box() for name in (".stage .panel", ".task"))
    task_end, faults = task["y"] + task["height"], tab.clipped()
    controls = tab.page.locator(CONTROLS).filter(visible=True).filter(has_not_text="Skip to main content").count()
    limits = {"the picture's end": (picture["y"] + picture["height"], size[1])}
    if size == PHONE:
        limits |= {"the task's end": (task_end, 2 * size[1]), "picture to answers": (task_end - picture["y"], size[1])}
    else:
        limits |= {"the task's end": (task_end, size[1]), "controls": (controls, 18), "scrolling": (tab.overflow(), 0)}
    return faults + [f"{what}: {value} > {most}" for what, (value, most) in limits.items() if value > most]


@pytest.mark.slow
def test_on_the_lessons_page_every_screen_fits_and_released_links_work(visit):
    hand, faults = Mouse(visit("Lessons?lesson=equivalence&part=3")), []
    expect(hand.heading).to_contain_text("From votes to the pattern")
    hand.tab.open(hand.tab.page.url.partition("Lessons")[0] + "Step_through?exercise=17&question=8")
    expect(hand.heading).to_have_text("Question 8 of 12")
    for size in (PROJECTOR, PHONE):
        hand.tab.resize(*size)
        hand.press("Contents", "1")
        for screens in (12, sum(len(lesson.parts) for lesson in built_in().values())):
            for _ in range(screens):
                faults += [(size, hand.heading.inner_text(), fault) for fault in layout_faults(hand, size)]
                hand.press("Next")
            hand.press("Contents", "1.1 Arrows and lines")
        hand.tab.page.go_back()
        hand.course.get_by_role("textbox").fill("17")
        hand.press("Start the exercise")
    assert faults + hand.tab.axe() == []


@pytest.mark.slow
def test_on_the_lessons_page_a_click_sends_nothing_and_the_user_s_graph_stays(visit):
    tab = visit("?example=appendix-a")
    hand = Mouse(tab)
    tab.click("Start the lessons")
    expect(hand.heading).to_have_text("1.1 Arrows and lines")
    sent = len(tab.settle().sent)
    for key in ("story", "separation"):
        for part in built_in()[key].parts:
            hand.solve(key, part)
    hand.press("Contents", "Do an exercise", "Start the exercise", "Yes", "Next question")
    assert tab.settle().sent[sent:] == []

    tab.click("Build")
    assert tab.edges() == edge_names(example("appendix-a").graph.arrows, example("appendix-a").graph.lines)
    tab.click("Lessons")
    expect(hand.heading).to_have_text("Question 2 of 12")
    hand.press("Contents", "3.2 The largest chain graph")
    tab.page.mouse.click(*tab.point_on(tab.page.locator('.edge[data-name="A → D"]').first))
    changed = tab.edges()
    hand.press("Contents", "Open in Build")
    expect(tab.page.locator(".st-key-here")).to_have_text("Build")
    assert tab.settle().edges() == changed and "A → D" not in changed
    tab.page.go_back()
    expect(hand.heading).to_have_text("3.2 The largest chain graph")
    tab.click("Home", "Practice")
    hand.course.get_by_role("textbox").fill("4")
    hand.press("Start the exercise")
    expect(hand.course.locator(".prompt")).to_have_text(numbered(4).questions[0].prompt)


def test_a_lecturer_makes_an_exercise_and_downloads_it_in_every_form(visit, offline, tmp_path):
    tab, exercise = visit("Build?example=appendix-a"), on_own_graph(example("appendix-a"))
    tab.click("Make an exercise")
    tab.fill("Title", "Week 3")
    files = {name: tab.download(tab.text(f"Download {name}")).path() for name in ("the site", "the SCORM package")}
    sheet, key = (
        tab.download(tab.text(f"Download {name}")).path().read_text() for name in ("the worksheet", "its key")
    )
    assert "Answer:" in key and "Answer:" not in sheet and exercise.questions[0].prompt in sheet
    assert "imsmanifest.xml" in zipfile.ZipFile(files["the SCORM package"]).namelist()
    zipfile.ZipFile(files["the site"]).extractall(tmp_path)
    hand = Mouse(offline((tmp_path / "index.html").as_uri()))
    expect(hand.course.locator(".whereabouts")).to_have_text("Week 3")
    expect(hand.course.locator(".prompt")).to_have_text(exercise.questions[0].prompt)


@pytest.mark.slow
def test_the_link_to_an_own_exercise_opens_it_for_a_student(visit):
    tab, first = visit("Build?example=appendix-a"), on_own_graph(example("appendix-a")).questions[0]
    tab.click("Make an exercise", "Try it as a student")
    expect(tab.page.locator(".prompt")).to_have_text(first.prompt)
    expect(visit(tab.page.url).page.locator(".prompt")).to_have_text(first.prompt)


class System:
    """A page with scorm-again's runtime, which launches the package as Moodle would."""

    def __init__(self, tab, address):
        self.tab, self.address = tab, address

    def launch(self, saved=None, student="s1"):
        saved = saved or {"suspend_data": "", "core": {}}
        core = {name: saved["core"][name] for name in saved["core"].keys() & {"lesson_location", "lesson_status"}}
        cmi = {"suspend_data": saved["suspend_data"], "core": core | {"student_id": student}}
        self.tab.page.goto(f"{self.address}/system.html?{quote(json.dumps({'cmi': cmi}))}")
        return Mouse(self.tab, self.tab.page.frame_locator("iframe"))

    def leave(self):
        """Close the course, and give what the system has stored."""
        self.tab.page.locator("iframe").evaluate("frame => frame.remove()")
        assert self.tab.page.evaluate("API.isTerminated()")
        return self.tab.page.evaluate("API.renderCMIToJSONObject().cmi")


@pytest.fixture
def system(new_tab, tmp_path):
    """The runtime logs each call that SCORM 1.2 forbids as an error, which fails the test."""
    require(RUNTIME.exists(), "scorm-again isn't installed; run npm ci")
    package = tmp_path / "course.zip"
    assert (
        main(["course", "--scorm", "-o", str(package), "--lessons", "story", "complexes", "--exercises", "7,17"]) == 0
    )
    zipfile.ZipFile(package).extractall(tmp_path / "package")
    shutil.copy(RUNTIME, tmp_path)
    (tmp_path / "system.html").write_text(SYSTEM, encoding="utf-8")
    with hosting(tmp_path) as address:
        yield System(new_tab(), address)


def test_in_a_learning_management_system_it_resumes_and_reports_the_score(system):
    lessons = [built_in()[key] for key in ("story", "complexes")]
    first, second, *rest = [(lesson.key, part) for lesson in lessons for part in lesson.parts]
    hand = system.launch()
    hand.solve(*first)
    hand.solve(*second)
    saved = system.leave()
    core, most = saved["core"], 3 + 4 + 12
    assert (core["score"]["raw"], core["lesson_status"], core["exit"]) == (
        str(round(200 / most)),
        "incomplete",
        "suspend",
    )

    hand = system.launch(saved)
    for key, part in rest:
        hand.press("Next") if part.optional else hand.solve(key, part)
    exercise = numbered(int(hand.course.locator(".whereabouts", has_text="Exercise").inner_text().split()[1]))
    for place, question in enumerate(exercise.questions):
        if place == 5:
            hand = system.launch(system.leave())
        expect(hand.heading).to_have_text(f"Question {place + 1} of 12")
        hand.answer(question, wrong_answer(question) if place in (0, 11) else question.solution)
        hand.go_on()
    expect(hand.course).to_contain_text(f"Your score is {most - 2} of {most}")
    saved = system.leave()
    assert (saved["core"]["score"]["raw"], saved["core"]["lesson_status"]) == ("89", "completed")
    assert len(saved["suspend_data"]) <= longest_record(Course(lessons, [exercise]))


def test_students_are_dealt_different_exercises_and_the_sample_record_opens_whole(system):
    record = (DATA / "formats" / "scorm-v1.json").read_text(encoding="utf-8").strip()
    saved, headings = {"suspend_data": record, "core": {"lesson_location": "view=practice"}}, set()
    for student in ("s1", "s2"):
        hand = system.launch(saved, student)
        hand.press("Contents", "Marks")
        headings.add(hand.heading.inner_text() + " " + hand.course.locator(".sheet b").inner_text())
    assert headings == {
        "Exercise 7: 0 of 12 right Your score is 2 of 19:",
        "Exercise 17: 2 of 12 right Your score is 4 of 19:",
    }
