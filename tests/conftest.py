import gc
import os
from collections import Counter
from pathlib import Path

import pytest
from filelock import FileLock

from tests.driving import CHROMIUM, QUIET, Tab, require, serving

# Idle BLAS threads spin, which slows parallel tests several times over.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# At their usual priority, a study's workers get a thirtieth of a core while other tests keep the machine busy.
os.environ.setdefault("LWFCORE_NICENESS", "1")
gc.set_threshold(50_000)  # at the default, a seventh of the tests' time goes on collecting
# A test's pages are closed before optimising their scripts, or collecting their garbage, could pay.
BRIEF = "--js-flags=--no-opt --no-maglev --min-semi-space-size=64 --single-threaded-gc --no-flush-bytecode"


@pytest.hookimpl(tryfirst=True)  # before -m chooses among them
def pytest_collection_modifyitems(items):
    """Mark each test that needs Chromium, and the later cases of those with `slow_after`."""
    cases = Counter()
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")
        if mark := item.get_closest_marker("slow_after"):
            cases[item.function] += 1
            if cases[item.function] > mark.args[0]:
                item.add_marker("slow")


@pytest.fixture(autouse=True)
def built_in_learners():
    """A learner that one test registers, or an example in the docs, is gone for the next."""
    from lwfcore.learning import ALGORITHMS

    before = dict(ALGORITHMS)
    yield
    if before != ALGORITHMS:
        ALGORITHMS.clear()
        ALGORITHMS.update(before)


@pytest.fixture(scope="session")
def site(tmp_path_factory, worker_id):
    """The folder that `lwfcore course` writes for every lesson and two exercises. The workers share one.

    LWFCORE_SITE may name one that is already written.
    """
    from lwfcore.cli import main

    if written := os.environ.get("LWFCORE_SITE"):
        return Path(written)
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "site"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            assert main(["course", "-o", str(folder), "--exercises", "7", "17"]) == 0
    return folder


@pytest.fixture(scope="session")
def browser():
    require(CHROMIUM, "Chromium isn't on PATH; install it, or set CHROMIUM")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=[*QUIET, BRIEF])


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """The checkout's dashboard, or the one that the command in LWFCORE_COMMAND starts from an empty folder."""
    folder, command = tmp_path_factory.mktemp("server"), os.environ.get("LWFCORE_COMMAND")
    with serving(folder / "log", *([[command], folder] if command else [])) as (address, _):
        yield address, folder / "log"


@pytest.fixture(scope="session")
def spare_tabs(browser):
    """Tabs that earlier tests have left, without touch and with. The dashboard loads in them at half the cost."""
    return {False: [], True: []}


@pytest.fixture
def visit(browser, spare_tabs, server):
    """Open a page as a new visitor. Any JavaScript error, outside request or server traceback fails the test.

    `size=(width, height)` and `touch=True` choose the screen.
    """
    (address, log), taken = server, {}
    logged = len(log.read_text())

    def open_tab(path="", theme="light", touch=False, **screen):
        tab = spare_tabs[touch].pop() if spare_tabs[touch] else Tab(browser.new_context(has_touch=touch))
        taken[tab] = touch
        tab.use_screen(theme, **screen)
        return tab.open(path if "://" in path else f"{address}/{path}")

    yield open_tab
    problems = [problem for tab in taken for problem in tab.problems]
    for tab, touch in reversed(taken.items()):
        if tab.page.is_closed():
            tab.context.close()
        else:
            tab.forget()
            spare_tabs[touch].append(tab)
    assert problems == []
    assert "Traceback" not in log.read_text()[logged:]


@pytest.fixture
def new_tab(browser):
    """A tab with no dashboard. Any JavaScript error or outside request fails the test."""
    tabs = []

    def open_tab(theme="light", touch=False, is_offline=False, **screen):
        context = browser.new_context(has_touch=touch, offline=is_offline, reduced_motion="reduce")
        tabs.append(tab := Tab(context, theme, **screen))
        return tab

    yield open_tab
    problems = [problem for tab in tabs for problem in tab.problems]
    for tab in tabs:
        tab.context.close()
    assert problems == []


@pytest.fixture
def offline(new_tab):
    """Open a file with the network off."""
    return lambda url, **options: new_tab(is_offline=True, **options).open(url)
