"""Starting the dashboard on someone else's machine."""

import shutil
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

import pytest

from lwfcore.cli import app
from tests.driving import serving
from tests.paths import ROOT

COMMANDS = {
    "lwfcore": [shutil.which("lwfcore", path=Path(sys.executable).parent)],
    "python -m lwfcore": [sys.executable, "-m", "lwfcore"],
}


@pytest.fixture
def homework(tmp_path):
    """A student's folder, whose own scripts have the names of libraries."""
    for name in ("random", "argparse", "numpy", "streamlit", "pages", "app", "joblib"):
        (tmp_path / f"{name}.py").write_text(f"open('ran.txt', 'a').write('{name} ')\n")
    yield tmp_path
    assert [path.read_text() for path in tmp_path.glob("ran.txt")] == []


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_the_dashboard_starts_among_a_student_s_scripts_with_no_warning(command, homework):
    with serving(homework / "log", COMMANDS[command], homework):
        assert "Warning" not in (homework / "log").read_text()


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_a_study_s_workers_start_there_too(command, homework):
    study = "study --p 6 --n 100 --alpha 0.05 --repetitions 4 --algorithms opc spc --workers 2"
    done = subprocess.run([*COMMANDS[command], *study.split()], cwd=homework, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def flags(**options):
    return app.flags(Namespace(**{"room": False, "no_browser": True, "public_url": None} | options), 8501)


@pytest.mark.parametrize(("room", "address"), [(False, "127.0.0.1"), (True, "0.0.0.0")])
def test_only_room_opens_the_dashboard_to_others(room, address):
    assert f"--server.address={address}" in flags(room=room)


def test_a_public_address_adds_its_name_and_its_path_and_still_listens_on_loopback():
    given = flags(public_url="https://Stats.example.edu:8443/teaching/graphs/")
    names = [flag.partition("=")[2] for flag in given if "allowedHosts" in flag]
    assert names == ["localhost", "127.0.0.1", "stats.example.edu"]
    assert {"--server.address=127.0.0.1", "--server.baseUrlPath=teaching/graphs"} <= set(given)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("module", "name", "risk"),
    [
        ("streamlit.runtime.scriptrunner.script_runner", "_execing", "An edit may be lost"),
        ("starlette.formparsers", "spool_max_size", "Uploads may be written to a temporary file"),
        ("streamlit.web.server.server_util", "get_external_ip", "The server may ask an outside service"),
    ],
    ids=["edits", "uploads", "address"],
)
def test_a_name_that_a_library_has_changed_gets_a_warning_at_start(module, name, risk):
    renamed = f"""
import inspect, {module} as module
exec(inspect.getsource(module).replace("{name}", "another_name"), vars(module))
from pages.components.patches import serve
serve()"""
    done = subprocess.run([sys.executable, "-c", renamed, "version"], cwd=ROOT, capture_output=True, text=True)
    (warning,) = done.stderr.splitlines()
    assert warning.startswith(f"Warning: {risk}")
    assert name in warning
