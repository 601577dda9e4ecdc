"""A check that is added as one file and one line reaches the library, the command and the page."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.paths import DATA, ROOT

pytestmark = pytest.mark.slow

CHECK = """
from lwfcore.data.edits import Recode
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.options import Option
from lwfcore.data.proposals import Change

OPTIONS = (Option("unsigned", "columns", "columns to lose their signs"),)


def propose(table):
    for name in table.settings["unsigned"]:
        yield Change({name: Recode(abs(table.column(name)))}, Finding(f"{name} lost its signs.", "unsigned", [name]))
    if table.known("rain").min() < 0:
        remedy = Remedy("Drop the signs", {"unsigned": ["rain"]})
        yield Finding("Rain can't be negative.", "negative", ["rain"], [remedy], warns=True)
"""
LIBRARY = """
import lwfcore

(warning,) = lwfcore.learn(lwfcore.load("table.csv")).warnings
after = lwfcore.load("table.csv", **warning.remedies[0].arguments)
print(warning, after.dataset.values[:, 0].min() >= 0)
"""
PAGE = """
from pathlib import Path
from tests.sessions import Session

page = Session().open("Your data").upload("table.csv", Path("table.csv").read_bytes())
print(page.said("warning"))
print("then", page.click("Drop the signs").said("warning"))
print(page.open("Your data", view="columns").widget("multiselect", "Unsigned: columns to lose their signs").value)
print(page.open("Your data", view="export").app.code[-1].value)
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Run Python in a copy of the project that has the check."""
    copy = tmp_path_factory.mktemp("project")
    for folder in ("lwfcore", "pages", "assets"):
        shutil.copytree(ROOT / folder, copy / folder)
    (copy / "tests").mkdir()
    for file in ("app.py", "tests/__init__.py", "tests/paths.py", "tests/sessions.py"):
        shutil.copy(ROOT / file, copy / file)
    header, *rows = (DATA / "messy" / "clean.csv").read_text().splitlines()
    (copy / "table.csv").write_text("\n".join([header, "-0.5,0,0,0", *rows]))
    (copy / "lwfcore/data/checks/negative_rain.py").write_text(CHECK)
    listed = copy / "lwfcore/data/checks/__init__.py"
    listed.write_text(listed.read_text().replace('    "few_rows",\n', '    "few_rows",\n    "negative_rain",\n'))

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(copy), "PYTHONUTF8": "1"}
        done = subprocess.run([sys.executable, *arguments], cwd=copy, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    return python


def test_in_the_library(run):
    assert run("-c", LIBRARY) == "Rain can't be negative. True\n"


def test_in_the_command(run):
    said = run("-m", "lwfcore", "learn", "table.csv")
    assert "Warning: Rain can't be negative." in said
    assert "--unsigned rain" in said
    said = run("-m", "lwfcore", "learn", "table.csv", "--unsigned", "rain")
    assert "rain lost its signs." in said
    assert "negative" not in said


def test_on_the_page(run):
    before, after = run("-c", PAGE).split("then", 1)
    assert "Rain can't be negative." in before
    assert "can't be negative" not in after
    assert "['rain']\n" in after
    assert "unsigned=['rain']" in after
