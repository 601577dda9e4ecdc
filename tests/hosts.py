"""The recipes of docs/hosting.md, followed on loopback."""

import os
import re
import shlex
import shutil
import sys
from contextlib import contextmanager

from tests.driving import DEPARTMENT, free_port, running
from tests.paths import ROOT

RECIPES = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
# Community Cloud also forces browser.gatherUsageStats, which stays off here so that the tests contact nobody.
FORCED_BY_THE_CLOUD = [
    "--client.showErrorDetails=false",
    "--runner.fastReruns=true",
    "--server.runOnSave=true",
    "--server.enableXsrfProtection=true",
]
# No folder for temporary files can be written, so a table that nginx tried to keep on disk would not get through.
SITE = """
daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
    access_log off;
    client_body_temp_path gone;
    proxy_temp_path gone;
    fastcgi_temp_path gone;
    scgi_temp_path gone;
    uwsgi_temp_path gone;
    server {{
        listen 127.0.0.1:{port};
        {recipe}
    }}
}}
"""


@contextmanager
def behind_nginx(folder, log):
    """The address that students type, and the dashboard's process. Only the host name and the ports are changed."""
    inner, outer = free_port(), free_port()
    recipes = RECIPES.replace("8501", str(inner)).replace("https://stats.example.edu", f"http://{DEPARTMENT}:{outer}")
    _, *arguments = shlex.split(re.search("^lwfcore app .*--public-url.*", recipes, re.MULTILINE)[0])
    address = arguments[-1]
    site = SITE.format(port=outer, recipe=re.search("```nginx\n(.*?)```", recipes, re.DOTALL)[1])
    (folder / "nginx.conf").write_text(site, encoding="utf-8")

    installed = os.environ.get("LWFCORE_COMMAND")
    dashboard = [installed, *arguments] if installed else [sys.executable, "-m", "lwfcore", *arguments]
    nginx = [NGINX, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
    with (
        running(dashboard, address.replace(f"{DEPARTMENT}:{outer}", f"127.0.0.1:{inner}"), log, folder) as process,
        running(nginx, address.replace(DEPARTMENT, "127.0.0.1"), log, folder),
    ):
        (folder / "gone").rmdir()
        yield address, process


@contextmanager
def like_the_cloud(folder, log):
    """The address and process of a copy of the repository, edited as the recipe says, and started by Streamlit."""
    for part in ("pages", "lwfcore", "assets", ".streamlit"):
        shutil.copytree(ROOT / part, folder / part)
    shutil.copy2(ROOT / "app.py", folder)
    first, second = re.search(r"delete the lines that set `(\w+)` and `(\w+)`", RECIPES).groups()
    settings = folder / ".streamlit" / "config.toml"
    settings.write_text(re.sub(f"(?m)^({first}|{second}) = .*\n", "", settings.read_text(encoding="utf-8")))

    port = free_port()
    on_loopback = [f"--server.port={port}", "--server.address=127.0.0.1"]
    unattended = ["--server.headless=true", "--logger.hideWelcomeMessage=true"]
    command = [sys.executable, "-m", "streamlit", "run", "app.py", *on_loopback, *unattended, *FORCED_BY_THE_CLOUD]
    with running(command, f"http://127.0.0.1:{port}", log, folder) as process:
        yield f"http://{DEPARTMENT}:{port}", process
