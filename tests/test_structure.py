"""Imports point one way, and the settings that keep the dashboard private are in place."""

import ast
import subprocess
import sys
import tomllib

import pytest

from tests.paths import ROOT

LAYERS = [
    {"errors", "escaping", "phrases", "resources"},
    {"graph"},
    {"data"},
    {"independence"},
    {"learning", "simulation"},
    {"analysis", "classroom", "drawing", "io", "scenario"},
    {"cli", "__init__", "__main__"},
]
LAYER_OF = {name: height for height, names in enumerate(LAYERS) for name in names}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("part", sorted(LAYER_OF))
def test_a_part_imports_nothing_above_it(part):
    paths = [*(ROOT / "lwfcore").glob(f"{part}.py"), *(ROOT / "lwfcore" / part).rglob("*.py")]
    assert paths
    for path in paths:
        for top, *rest in (name.split(".") for name in imports_of(path)):
            assert top not in ("streamlit", "pages"), path
            assert top != "lwfcore" or LAYER_OF[rest[0]] <= LAYER_OF[part], (path, rest)


def test_every_part_has_a_layer():
    assert {path.stem for path in (ROOT / "lwfcore").iterdir()} - {"__pycache__", "py"} == set(LAYER_OF)


def test_the_library_loads_without_streamlit():
    code = "import sys, lwfcore, lwfcore.cli, lwfcore.analysis.order; print('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout == "False\n"


def test_streamlit_listens_on_localhost_and_reports_nothing():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["server"].items() >= {"address": "127.0.0.1", "showEmailPrompt": False}.items()
    assert config["browser"]["gatherUsageStats"] is False


def test_git_ignores_no_source_file():
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    command = ["git", "ls-files", "--others", "--ignored", "--exclude-standard", "app.py", "pages", "lwfcore", "assets"]
    ignored = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.splitlines()
    assert [path for path in ignored if path.endswith((".py", ".js", ".css", ".toml"))] == []
