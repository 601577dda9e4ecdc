"""What each way in imports and sets. Times are in benchmarks/startup.py."""

import json
import os
import subprocess
import sys

import pytest

import lwfcore
from tests.paths import DATA, ROOT

CLEAN = str(DATA / "messy" / "clean.csv")
POOL = "ARROW_DEFAULT_MEMORY_POOL"
ONLY_FOR_OTHER_WORK = {
    *("lwfcore.analysis", "lwfcore.drawing", "lwfcore.simulation", "lwfcore.io.graphs"),
    *("chardet", "joblib", "plotly", "pyreadstat", "python_calamine", "pyvis", "resvg_py", "streamlit"),
}


def fresh(code):
    """The last line that some code prints in a new interpreter, as JSON."""
    environment = {name: value for name, value in os.environ.items() if name not in (POOL, "OPENBLAS_NUM_THREADS")}
    command = [sys.executable, "-c", f"import json, os, sys\n{code}"]
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


def imported_by(*arguments):
    return set(
        fresh(f"""
from lwfcore.cli import main
try:
    status = main({arguments!r})
except SystemExit as exit:
    status = exit.code
assert status == 0
print(json.dumps(list(sys.modules)))""")
    )


@pytest.mark.parametrize("arguments", ["--help", "--version", "app --help"])
def test_help_imports_no_library(arguments):
    assert not imported_by(*arguments.split()) & {"numpy", "pandas", "networkx", "lwfcore.graph", *ONLY_FOR_OTHER_WORK}


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [["--help"], [CLEAN], [CLEAN, "--format", "json"]], ids=["help", "text", "json"])
def test_learning_imports_nothing_that_draws_or_reads_other_formats(arguments):
    assert not imported_by("learn", *arguments) & ONLY_FOR_OTHER_WORK


@pytest.mark.slow
def test_a_small_run_imports_neither_networkx_nor_scipy():
    assert not imported_by("learn", CLEAN) & {"networkx", "scipy"}


@pytest.mark.slow
def test_using_the_library_sets_no_environment_variable():
    before, after = fresh(f"""
before = dict(os.environ)
from lwfcore import *
import lwfcore.cli, lwfcore.analysis.order, lwfcore.analysis.study
export("svg", learn(load({CLEAN!r})))
print(json.dumps([before, dict(os.environ)]))""")
    assert after == before


@pytest.mark.slow
def test_the_command_uses_the_system_s_allocator():
    assert "system" in fresh(f"""
from lwfcore.cli import main
main(["learn", {CLEAN!r}])
import pyarrow
print(json.dumps([pyarrow.default_memory_pool().backend_name]))""")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this cap")
def test_the_library_works_under_a_2_gb_cap():
    assert fresh(f"""
import resource
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each of its threads reserves addresses too
import lwfcore
print(json.dumps(lwfcore.learn(lwfcore.load({CLEAN!r})).to_dict()["lines"]))""") == [["crop", "price"]]


@pytest.mark.slow
def test_a_bare_import_loads_nothing_and_reaches_everything():
    loaded, listed = fresh("""
import lwfcore
said = [[name for name in sys.modules if name.startswith(("lwfcore.", "numpy"))], dir(lwfcore)]
lwfcore.io.tables.ReadOptions, lwfcore.io.loading.load, lwfcore.data.screen, lwfcore.graph.pattern
lwfcore.learning.Settings, lwfcore.simulation.STRENGTHS, lwfcore.independence.TESTS, lwfcore.errors.DataError
print(json.dumps(said))""")
    assert loaded == []
    assert {*lwfcore.__all__, "graph", "__version__"} <= set(listed)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="module 'lwfcore' has no attribute 'lern'"):
        lwfcore.lern  # noqa: B018
    assert not hasattr(lwfcore.io, "tabels")
