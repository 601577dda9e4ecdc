"""Imports point one way, and the settings that keep the dashboard private are in place."""

import ast
import subprocess
import sys
import tomllib
from functools import cache

import networkx as nx
import pytest

from tests.paths import ROOT

LAYERS = [
    "errors",
    "checkpoints",
    "phrases",
    "arguments",
    "escaping",
    "latex",
    "resources",
    "graph",
    "data",
    "independence",
    "simulation",
    "learning",
    "player",
    "drawing",
    "scenario",
]
LAYERS += ["io", "report", "classroom", "analysis", "notebook", "cli", "__main__", "__init__"]
"""Each part is a layer of its own, and imports only from those before it."""


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@cache
def module_graph():
    """Which module imports which, inside functions too."""
    paths = [*(ROOT / "lwfcore").rglob("*.py"), *(ROOT / "pages" / "components").rglob("*.py")]
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path for path in paths}
    graph = nx.DiGraph()
    for module, path in modules.items():
        names = (name if name in modules else name.rpartition(".")[0] for name in imports_of(path))
        graph.add_edges_from((module, name) for name in names if name in modules)
    return graph


@pytest.mark.parametrize("part", LAYERS)
def test_a_part_imports_nothing_above_it(part):
    paths = [*(ROOT / "lwfcore").glob(f"{part}.py"), *(ROOT / "lwfcore" / part).rglob("*.py")]
    assert paths
    for path in paths:
        for top, *rest in (name.split(".") for name in imports_of(path)):
            assert top not in ("streamlit", "pages"), path
            assert top != "lwfcore" or rest == ["__version__"] or rest[0] in LAYERS[: LAYERS.index(part) + 1], path


def test_no_files_import_each_other_in_a_circle():
    assert [part for part in nx.strongly_connected_components(module_graph()) if len(part) > 1] == []


@pytest.mark.parametrize("part", ["learning", "learning.pc_like", "graph", "io", "data"])
def test_the_parts_of_a_package_import_one_way(part):
    package = f"lwfcore.{part}"
    depth = package.count(".") + 1
    inside = [[name.split(".")[depth] for name in ends] for ends in module_graph().edges if _within(package, ends)]
    assert inside
    assert nx.is_directed_acyclic_graph(nx.DiGraph([(a, b) for a, b in inside if a != b]))


def _within(package, names):
    return all(name.startswith(package + ".") for name in names)


def test_every_part_has_a_layer():
    assert {path.stem for path in (ROOT / "lwfcore").iterdir()} - {"__pycache__", "py"} == set(LAYERS)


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
