import gc
import os

import pytest

from tests.driving import CHROMIUM, QUIET, Tab, serving

# Idle BLAS threads spin, which slows parallel tests several times over.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)  # at the default, a seventh of the tests' time goes on collecting
# A test's pages are closed before optimising their scripts, or collecting their garbage, could pay.
BRIEF = "--js-flags=--no-opt --no-maglev --min-semi-space-size=64 --single-threaded-gc"


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium isn't on PATH; install it, or set CHROMIUM")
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


@pytest.fixture
def visit(browser, server):
    """Open a page in a fresh context. Any JavaScript error, outside request or server traceback fails the test.

    `size=(width, height)` and `touch=True` choose the screen.
    """
    (address, log), tabs = server, []
    logged = len(log.read_text())

    def open_tab(path="", theme="light", **screen):
        tabs.append(Tab(browser, theme, **screen))
        return tabs[-1].open(path if "://" in path else f"{address}/{path}")

    yield open_tab
    problems = [problem for tab in tabs for problem in tab.problems]
    for tab in tabs:
        tab.context.close()
    assert problems == []
    assert "Traceback" not in log.read_text()[logged:]
