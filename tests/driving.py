"""Starting the dashboard on loopback, and driving it with Chromium. The benchmarks use this too."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from codecs import BOM_UTF8
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import pytest

from tests.paths import ROOT

CHROMIUM = os.environ.get("CHROMIUM") or next(
    filter(None, map(shutil.which, ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"])), None
)
DEPARTMENT = "dashboard.test"
"""A host name other than localhost, which the browser takes to loopback."""
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
QUIET += [
    "--disable-gpu",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP {DEPARTMENT} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
HEALTH = "/_stcore/health"
OURS = ".stBidiComponent, .stHtml, .stMarkdown, .stPageLink"
VIOLATIONS = "async (ours) => (await axe.run({ include: [ours] }, { resultTypes: ['violations'] })).violations"
CHARTS_FIT = """() => [...document.querySelectorAll(".stPlotlyChart")].every((chart) =>
    !chart.offsetWidth || Math.abs(chart.querySelector(".main-svg")?.clientWidth - chart.offsetWidth) < 2)"""


def require(found, message):
    """Skip a test whose program is missing. In CI, which installs them all, fail it."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running(arguments, address, log, folder=ROOT, **environment):
    """The process of a server, once a dashboard answers at `address`."""
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with log.open("a") as output:
        process = subprocess.Popen(arguments, cwd=folder, stdout=output, stderr=output, env=os.environ | environment)
    try:
        for _ in range(600):
            assert process.poll() is None, log.read_text()
            with suppress(OSError), direct.open(address + HEALTH, timeout=5):
                break
            time.sleep(0.1)
        else:
            raise AssertionError(f"Nothing answers at {address}.\n{log.read_text()}")
        yield process
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(10)
        process.kill()


@contextmanager
def serving(log, command=(sys.executable, "-m", "lwfcore"), folder=ROOT, **environment):
    """The address and process of a dashboard on a free port."""
    port = free_port()
    address, arguments = f"http://127.0.0.1:{port}", [*command, "app", "--no-browser", "--port", str(port)]
    with running(arguments, address, log, folder, **environment) as process:
        yield address, process


def until(condition, seconds):
    end = time.monotonic() + seconds
    while not (met := condition()) and time.monotonic() < end:
        time.sleep(0.2)
    return met


class Tab:
    """A page in a browser context, which notes JavaScript errors, and requests that try to leave localhost."""

    def __init__(self, context, theme="light", size=(1280, 720)):
        self.context, self.page, self.problems, self.sent = context, context.new_page(), [], []
        self.sites = set()
        self.use_screen(theme, size)
        self.page.set_default_timeout(60_000)
        self.page.add_init_script(path=ROOT / "tests" / "replies.js")
        self.page.on("pageerror", lambda error: self.problems.append(f"JavaScript: {error}"))
        self.page.on("console", self._console)
        self.page.on("dialog", lambda dialog: (self.problems.append(f"Dialog: {dialog.message}"), dialog.dismiss()))
        self.page.on("request", self._request)
        self.page.on("websocket", self._socket)

    def use_screen(self, theme="light", size=(1280, 720)):
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.emulate_media(color_scheme=theme)

    def forget(self):
        """Become a stranger to every dashboard visited: no storage, cookies or history. Compiled scripts stay."""
        for site in list(self.sites):
            # A page writes to storage as it is left, so clear that from another of its site's addresses.
            self.page.goto(site + HEALTH)
            self.page.evaluate("() => { sessionStorage.clear(); localStorage.clear(); }")
        self.page.goto("about:blank")
        self.page.mouse.move(0, 0)
        self.context.clear_cookies()
        session = self.context.new_cdp_session(self.page)
        session.send("Page.resetNavigationHistory")
        session.detach()
        self.problems.clear()
        self.sent.clear()
        self.sites.clear()

    def _request(self, request):
        self.sent.append(request.url)
        if request.url.startswith("http") and not _local(request.url):
            self.problems.append(f"Left localhost: {request.url}")

    def _socket(self, connection):
        self.sites.add(connection.url.replace("ws", "http", 1).partition("/_stcore/")[0])
        connection.on("framesent", self.sent.append)
        if not _local(connection.url):
            self.problems.append(f"Left localhost: {connection.url}")

    def _console(self, message):
        # From a cold link, Streamlit finds its base address by trying /Page/_stcore/health, which is a 404.
        if message.type == "error" and "/_stcore/h" not in message.location.get("url", ""):
            self.problems.append(f"Console: {message.text}")

    def open(self, url):
        self.page.goto(url)
        self.page.wait_for_selector(".widget, .js-plotly-plot, .say, .st-key-nav")
        return self.settle() if url.startswith("http") else self

    def settle(self):
        """Wait until the server owes the page no reply and no verdicts, and every widget has started."""
        self.page.wait_for_function("settled()")
        return self

    @contextmanager
    def replies_held(self):
        """Within this the server hears of each action, and the page hears nothing back."""
        self.page.evaluate("replies.hold()")
        yield
        self.page.evaluate("replies.release()")

    def text(self, text):
        return self.page.get_by_text(text, exact=isinstance(text, str)).filter(visible=True).first

    def click(self, *texts):
        for text in texts:
            self.text(text).click()
            self.settle()

    def press(self, label):
        """Press one of the player's or the editor's buttons."""
        self.page.locator(".widget").get_by_role("button", name=label, exact=True).first.click()

    def press_under_more(self, label):
        """Press a button in the player's menu."""
        self.press("More")
        self.press(label)

    def view(self, name):
        """Go to a view of Order dependence."""
        self.click(re.compile("^View: "))
        self.page.get_by_role("button", name=re.compile(f"^{name} ?:")).click()
        self.settle()

    def switch(self, *labels):
        """Press things under Settings, and close it."""
        self.click("Settings", *labels)
        self.page.keyboard.press("Escape")
        self.settle()

    def fill(self, label, value):
        box = self.page.get_by_label(label, exact=True).and_(self.page.locator("input, textarea"))
        box.fill(str(value))
        box.press("Control+Enter" if box.evaluate("box => box.tagName") == "TEXTAREA" else "Enter")
        self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label, exact=True).click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()

    def upload(self, key, file):
        self.page.locator(f".st-key-{key} input[type=file]").set_input_files(file)
        self.page.wait_for_timeout(500)
        self.settle()

    def download(self, locator):
        with self.page.expect_download() as download:
            locator.click()
        return download.value

    def spreadsheet(self, locator):
        """Download a table. Excel on Windows reads it as UTF-8 only if it starts with a byte-order mark."""
        import pandas as pd

        path = self.download(locator).path()
        assert path.read_bytes().startswith(BOM_UTF8)
        return pd.read_csv(path)

    def node(self, name):
        return self.page.locator(f'.node[data-name="{name}"]').first

    def click_edge(self, edge):
        self.page.mouse.click(*self.point_on(edge))
        self.settle()

    def point_on(self, edge):
        """A point on the edge's own path: the middle of its bounding box may be off a curve."""
        point = """(path) => {
            const { x, y } = path.getPointAtLength(path.getTotalLength() * 0.45).matrixTransform(path.getScreenCTM());
            return [x, y];
        }"""
        return edge.locator(".stroke").evaluate(point)

    def swipe(self, start, end):
        """Draw a finger from one point to another."""
        session = self.context.new_cdp_session(self.page)
        for step in range(9):
            x, y = (a + (b - a) * step / 8 for a, b in zip(start, end, strict=True))
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.settle()

    def tab_to(self, locator, most=60):
        """Press Tab until this element has the focus."""
        element = locator.element_handle()
        for _ in range(most):
            if element.evaluate("element => element.matches(':focus')"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"{most} presses of Tab did not reach {locator}")

    def resize(self, width, height):
        self.page.set_viewport_size({"width": width, "height": height})
        self.settle()
        self.page.wait_for_function(CHARTS_FIT)
        return self

    def clipped(self):
        """A description of each text or control that is cut off, and of anything that scrolls sideways."""
        return self.page.evaluate((ROOT / "tests" / "clipped.js").read_text(encoding="utf-8"))

    def axe(self):
        """What axe-core finds serious or critical in our own markup."""
        from axe_playwright_python.base import AXE_SCRIPT

        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(AXE_SCRIPT)
        found = self.page.evaluate(VIOLATIONS, OURS if self.page.get_by_test_id("stApp").count() else "html")
        return [
            f"{rule['id']}: {node['html'][:160]}"
            for rule in found
            for node in rule["nodes"]
            if node["impact"] in ("serious", "critical")
        ]

    def edges(self, within=".canvas", place=0):
        """The edges that a canvas draws, as names such as 'a → b'."""
        canvas = self.page.locator(within).nth(place)
        canvas.locator(".node").first.wait_for()
        there = ".edge[data-name]:not([data-mark=removed], [data-mark=absent], [data-mark=missing], [data-mark=first])"
        return set(canvas.locator(there).evaluate_all("edges => edges.map((edge) => edge.dataset.name)"))

    def rows(self, place=0):
        cells = "rows => rows.map((row) => [...row.querySelectorAll('[role=cell]')].map((cell) => cell.textContent))"
        return self.page.locator(".table").nth(place).locator(".rows .row").evaluate_all(cells)

    def overflow(self):
        """By how many pixels the page would have to scroll."""
        return self.page.get_by_test_id("stMain").evaluate(
            "e => Math.max(e.scrollHeight - e.clientHeight, e.scrollWidth - e.clientWidth)"
        )


def edge_names(arrows, lines):
    """Edges as `Tab.edges` gives them."""
    return {f"{u} → {w}" for u, w in arrows} | {"{} – {}".format(*sorted(line)) for line in lines}


def _local(url):
    return urlsplit(url).hostname in ("127.0.0.1", "localhost", DEPARTMENT)
