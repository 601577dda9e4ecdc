"""Driving the pages without a browser."""

import html
import json
import re

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

from pages.components.frame import PAGES
from tests.paths import ROOT


class Session:
    """One user's session, without a browser. Any exception on a page fails the test."""

    def __init__(self):
        self.app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        self.app._bidi_component_manager = BidiComponentManager()  # or each session would search every package for some

    @property
    def kept(self):
        return self.app.session_state["kept"]

    def open(self, title, **parameters):
        self.app.switch_page(PAGES[title])
        self.app.query_params = parameters
        return self.run()

    def run(self):
        self.app.run()
        if checks := self.kept.get("job-checks"):  # a browser would draw the page again when they end
            assert checks.finished.wait(120)
            self.app.run()
        assert not self.app.exception, [each.stack_trace for each in self.app.exception]
        return self

    def finish(self, job):
        """Wait for a job, and draw the page again."""
        if (running := self.kept.get(f"job-{job}")) is not None:
            assert running.finished.wait(120)
        return self.run()

    def widget(self, kind, label):
        return next(widget for widget in getattr(self.app, kind) if widget.label == label)

    def set(self, kind, label, value):
        self.widget(kind, label).set_value(value)
        return self.run()

    def click(self, label):
        self.widget("button", label).click()
        return self.run()

    def upload(self, name, content):
        self.app.file_uploader(key="table-file").set_value((name, content, "text/plain"))
        return self.run()

    def widget_data(self, key):
        """What one of our own widgets is given."""
        (widget,) = (each for each in self.app.get("bidi_component") if each.proto.id.endswith(f"-{key}"))
        return json.loads(json.loads(widget.proto.json))

    def said(self, tone=""):
        """The page's literal text, or just that of one tone."""
        bodies = (each.proto.body for each in self.app.get("html"))
        wanted = (body for body in bodies if not body.startswith("<style") and (not tone or f"say {tone}" in body))
        return " ".join(html.unescape(re.sub("<[^>]*>", "", body)) for body in wanted)
