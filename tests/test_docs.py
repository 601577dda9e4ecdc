"""The docs' code runs, and their links lead somewhere."""

import re
import shlex
import shutil
from urllib.parse import parse_qsl, urlsplit

import pytest

from lwfcore.cli import main
from pages.components.frame import PAGES
from tests.paths import DATA, ROOT
from tests.sessions import Session

DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", path.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def links(path):
    return re.findall(r"\]\(([^)]+)\)", path.read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def scratch_checkout(tmp_path, monkeypatch):
    shutil.copytree(DATA / "messy", tmp_path / "tests" / "data" / "messy")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("path", [path for path in DOCS if blocks(path, "python")], ids=lambda path: path.name)
def test_python_examples_run(path):
    names = {}
    for block in blocks(path, "python"):
        exec(compile(block, path.name, "exec"), names)
    assert any(getattr(value, "__module__", "").startswith("lwfcore") for value in names.values())


COMMANDS = [
    line.partition("lwfcore ")[2]
    for path in DOCS
    for line in "".join(blocks(path, "sh")).splitlines()
    if re.match(r"(\.venv/bin/)?lwfcore (learn|study)", line)
]


@pytest.mark.parametrize("command", COMMANDS)
def test_commands_run(command):
    assert main(shlex.split(command)) == 0


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_links_between_pages(path):
    for file, _, anchor in (link.partition("#") for link in links(path) if "://" not in link):
        target = path.parent / file if file else path
        assert target.exists(), file
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_lesson_plan_s_links_open_what_they_name():
    addresses = [urlsplit(link) for link in links(ROOT / "docs" / "lesson-plan.md")]
    assert len(addresses) > 10
    for address in addresses:
        title, asked = address.path[1:].replace("_", " ") or "Home", dict(parse_qsl(address.query))
        assert title in PAGES
        session = Session().open(title, **asked)
        assert not session.said("error")
        for name in asked.keys() & {"lesson", "part", "view"}:
            assert session.app.query_params[name] in (asked[name], [asked[name]])
