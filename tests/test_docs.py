"""The docs' code runs and prints what they say, and their links lead somewhere.

A `text` block straight after a `python` or `sh` block holds all that it prints, with `...` for any text. A block with
none after it must print nothing. Of an `sh` block, the `lwfcore learn` and `lwfcore study` lines are run.
"""

import re
import shlex
import shutil
from importlib import import_module
from urllib.parse import parse_qsl, urlsplit

import pytest

from lwfcore.classroom.course.lesson_files import built_in
from lwfcore.cli import main
from pages.components.frame import PAGES
from tests.paths import DATA, ROOT
from tests.sessions import Session

DOCS = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(path, language):
    """Each block of code, with what it is said to print."""
    block = rf"^```{language}\n(.*?)^```\n(?:\n*```text\n(.*?)^```$)?"
    return re.findall(block, path.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def matches(printed, said):
    """Whether the output is as the docs say, apart from spaces at the ends of lines."""
    printed, said = (re.sub(" +$", "", text, flags=re.MULTILINE).rstrip("\n") for text in (printed, said))
    return re.fullmatch(".*?".join(map(re.escape, said.split("..."))), printed, re.DOTALL) is not None


def assert_prints(code, said, capsys):
    printed = capsys.readouterr().out
    assert matches(printed, said), f"The example\n\n{code}\nprints\n\n{printed}\nbut the docs say\n\n{said}"


@pytest.mark.parametrize(
    ("said", "right"),
    [("p = 0.41\nb", True), ("p = 0.4...\nb\n", True), ("p...", True), ("p = 0.41", False), ("", False), ("b", False)],
)
def test_the_whole_output_must_match(said, right):
    assert matches("p = 0.41 \nb\n", said) == right


def links(path):
    return re.findall(r"\]\(([^)]+)\)", path.read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def scratch_checkout(tmp_path, monkeypatch):
    for folder in ("messy", "surveys"):
        shutil.copytree(DATA / folder, tmp_path / "tests" / "data" / folder)
    shutil.copytree(ROOT / "docs", tmp_path / "docs", ignore=shutil.ignore_patterns("pictures", "*.md"))
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow_after(3)
@pytest.mark.parametrize("path", [path for path in DOCS if examples(path, "python")], ids=lambda path: path.name)
def test_python_examples(path, capsys):
    names = {}
    for code, said in examples(path, "python"):
        exec(compile(code, path.name, "exec"), names)
        assert_prints(code, said, capsys)
    assert any(getattr(value, "__module__", "").startswith("lwfcore") for value in names.values())


COMMANDS = [
    pytest.param(commands, said, id=commands[0])
    for path in DOCS
    for code, said in examples(path, "sh")
    if (commands := re.findall(r"^(?:\.venv/bin/)?lwfcore ((?:learn|study).*)", code, re.MULTILINE))
]


@pytest.mark.slow_after(2)
@pytest.mark.parametrize(("commands", "said"), COMMANDS)
def test_commands(commands, said, capsys):
    for command in commands:
        assert main(shlex.split(command)) == 0
    assert_prints("\n".join([*commands, ""]), said, capsys)


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_no_command_has_a_sign_that_windows_powershell_refuses(path):
    blocks = [code for language in ("sh", "powershell") for code, _ in examples(path, language)]
    assert [code for code in blocks if "&&" in code or "||" in code] == []


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_links_between_pages(path):
    for file, _, anchor in (link.partition("#") for link in links(path) if "://" not in link):
        target = path.parent / file if file else path
        assert target.exists(), file
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.slow
def test_the_lesson_plan_s_links_open_what_they_name():
    addresses = [urlsplit(link) for link in links(ROOT / "docs" / "lesson-plan.md") if "://" in link]
    assert len(addresses) > 10
    for address in addresses:
        title, asked = address.path[1:].replace("_", " ") or "Home", dict(parse_qsl(address.query))
        assert title in PAGES
        if "lesson" in asked:
            assert asked["part"] in [part.id for part in built_in()[asked["lesson"]].parts]
        if title == "Lessons":  # the browser follows its links
            continue
        session = Session().open(title, **asked)
        assert not session.said("error")
        for name in asked.keys() & {"view"}:
            assert session.app.query_params[name] in (asked[name], [asked[name]])


def test_the_list_of_public_names_is_whole():
    listed = (ROOT / "docs" / "library.md").read_text(encoding="utf-8").partition("## Public names")[2]
    for path in (ROOT / "lwfcore").rglob("__init__.py"):
        module = import_module(".".join(path.parent.relative_to(ROOT).parts))
        row = next((line for line in listed.splitlines() if line.startswith(f"| `{module.__name__}`")), "")
        assert [name for name in getattr(module, "__all__", ()) if f"`{name}`" not in row] == []
