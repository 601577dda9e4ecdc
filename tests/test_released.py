"""Every name, argument, flag and address of each release still works. Things may be added, never taken away."""

import inspect
import json
import re
import shutil
from ast import literal_eval
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from urllib.parse import parse_qsl, urlsplit

import pytest

from lwfcore.classroom.examples import example
from pages.components.frame import PAGES
from tests import released
from tests.paths import DATA, ROOT
from tests.sessions import Session

LINES = (DATA / "released" / "names.txt").read_text(encoding="utf-8").splitlines()
_, *_SECTIONS = re.split(r"^## (.*)\n", (DATA / "released" / "examples.md").read_text(encoding="utf-8"), flags=re.M)
EXAMPLES = dict(zip(_SECTIONS[::2], _SECTIONS[1::2], strict=True))


def promised(kind):
    lines = [line.removeprefix(f"{kind} ") for line in LINES if line.startswith(f"{kind} ")]
    assert lines
    return lines


def each(kind):
    return pytest.mark.parametrize("line", promised(kind), ids=lambda line: re.split(r"\(| [\[{]|(?<=\?s)=", line)[0])


def split(line):
    path, bracket, rest = line.partition("(")
    return *path.rsplit(".", 1), bracket + rest


def assert_takes(function, signature):
    """Every call that the released signature allowed still means the same."""
    was = inspect.signature(eval(f"lambda {signature[1:-1]}: None")).parameters
    now = released.parameters(function).parameters
    for place, (name, old) in enumerate(was.items()):
        assert name in now
        assert now[name].kind == old.kind or (
            old.kind == old.KEYWORD_ONLY and now[name].kind == old.POSITIONAL_OR_KEYWORD
        ), name
        assert old.kind > old.POSITIONAL_OR_KEYWORD or list(now).index(name) == place, name
        if old.default is not old.empty:
            assert now[name].default is not old.empty if old.default is ... else now[name].default == old.default, name
    for name in now.keys() - was.keys():
        new = now[name]
        assert new.default is not new.empty or new.kind in (new.VAR_POSITIONAL, new.VAR_KEYWORD), name


@each("name")
def test_names(line):
    path, name, signature = split(line)
    module = import_module(path)
    value = getattr(module, name)
    assert name in getattr(module, "__all__", [name])
    if signature:
        assert_takes(value, signature)


@each("holds")
def test_choices(line):
    path, choices = line.split(" ", 1)
    assert set(literal_eval(choices)) <= set(resolve_name(path))


@each("member")
def test_members(line):
    path, name, signature = split(line)
    owner = resolve_name(path) if "." in path else released.instances()[path]
    assert name in released.members(owner) if inspect.isclass(owner) else hasattr(owner, name)
    if signature:
        assert_takes(released.method(owner, name) if inspect.isclass(owner) else getattr(owner, name), signature)
    else:
        assert released.method(owner, name) is None


@each("flag")
def test_flags(line):
    command, flag, takes = line.split(" ", 2)
    was, now = literal_eval(takes), released.flags(command)[flag]
    choices = now.pop("choices")
    assert choices is None or set(was["choices"]) <= set(choices)
    assert now == {"values": None, "type": None, "repeats": False, "required": False} | {
        key: value for key, value in was.items() if key != "choices"
    }


@pytest.mark.slow_after(15)
@each("address")
def test_addresses(line):
    address = urlsplit(line)
    paths = {"/" + Path(script).stem.partition("_")[2]: title for title, script in PAGES.items()}
    assert (ROOT / PAGES[paths[address.path]]).exists()
    asked = dict(parse_qsl(address.query))
    if not asked or asked.keys() & {
        "lesson",
        "exercise",
    }:
        return  # the browser follows those, in tests/browser/test_course_homes.py
    session = Session().open(paths[address.path], **asked)
    assert not session.said("error")
    for name in asked.keys() & {"view"}:
        assert session.app.query_params[name] in (asked[name], [asked[name]])
    for name in asked.keys() & {"example"}:
        assert name not in session.app.query_params  # a page takes these out of the address as it follows them
    if "step" in asked:  # it goes to the player, which keeps it in the browser's address from then on
        shown = [json.loads(json.loads(each.proto.json or '"{}"')) for each in session.app.get("bidi_component")]
        assert [data["asked"]["at"] for data in shown if "films" in data] == [[int(asked["step"])]]
    if asked.keys() & {"example", "s"}:
        assert session.kept["scenario"].graph == example(asked.get("example", "appendix-a")).graph


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("page", EXAMPLES)
def test_the_released_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(DATA / "messy", tmp_path / "tests" / "data" / "messy")
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.findall(r"^```python\n(.*?)^```", EXAMPLES[page], re.DOTALL | re.MULTILINE):
        exec(compile(block, page, "exec"), names)
    assert len(names) > 1


@pytest.mark.parametrize(
    "changed",
    ["a, c=1, *, d=2", "b, a=0, *, d=2", "a, b=2, *, d=2", "a, b, *, d=2", "a, *, b=1, d=2", "a, b=1, *, d=2, e"],
)
def test_a_changed_signature_is_noticed(changed):
    assert_takes(lambda a=0, b=1, d=2, *, e=3: None, "(a, b=1, *, d=2)")
    with pytest.raises(AssertionError):
        assert_takes(eval(f"lambda {changed}: None"), "(a, b=1, *, d=2)")
