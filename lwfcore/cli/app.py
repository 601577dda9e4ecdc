"""`lwfcore app`."""

import argparse
import contextlib
import os
import re
import socket
import subprocess
import sys
from urllib.parse import SplitResult, urlsplit

from lwfcore.errors import SettingError
from lwfcore.resources import DASHBOARD

_SERVE = f"import sys; sys.path.append({str(DASHBOARD)!r}); from pages.components.patches import serve; serve()"
_PUBLIC_URL = r"https?://[a-z0-9.-]+(:[0-9]+)?(/[\w~-][\w.~-]*)*/?"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options."""
    parser.add_argument("--port", type=int, help="default: 8501, or the next one that is free")
    parser.add_argument("--room", action="store_true", help="let anyone on your network in, with no password")
    parser.add_argument("--public-url", metavar="URL", help="the address under which a proxy such as nginx offers it")
    parser.add_argument("--no-browser", action="store_true", help="don't open a browser")


def run(options: argparse.Namespace) -> None:
    """Serve until interrupted. Streamlit reads the safe settings from .streamlit/config.toml beside app.py."""
    port, public = _free_port(options.port), _public_url(options)
    path = public.path if public else ""
    print(f"The dashboard is at http://localhost:{port}{path} (Ctrl+C stops it).", flush=True)
    if public:
        print(f"Your proxy can offer it as {public.geturl()}.")
    if options.room:
        there = f"http://{socket.gethostname()}:{port}{path}"
        print(f"Others on your network can open {there}, or use this machine's IP address.")
    command = [sys.executable, "-c", _SERVE, "run", str(DASHBOARD / "app.py"), *flags(options, port)]
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, which costs every other session
    os.environ.setdefault("MALLOC_ARENA_MAX", "1")  # or glibc keeps freed memory in a heap for each few threads
    if sys.platform != "win32":
        sys.stdout.flush()
        os.execv(sys.executable, command)  # so that a signal to this process stops the server
    sys.exit(subprocess.call(command))


def flags(options: argparse.Namespace, port: int) -> list[str]:
    """Streamlit's options. Its welcome message is off, since making it looks up the machine's public address."""
    chosen = [
        f"--server.port={port}",
        f"--server.address={'0.0.0.0' if options.room else '127.0.0.1'}",
        "--logger.hideWelcomeMessage=true",
    ]
    public = _public_url(options)
    if options.room:
        chosen.append("--server.allowedHosts=*")  # students may know the machine by any name
    elif public:
        chosen += [f"--server.allowedHosts={name}" for name in ("localhost", "127.0.0.1", public.hostname)]
    if public:
        chosen.append(f"--server.baseUrlPath={public.path.strip('/')}")
    if options.no_browser or public:
        chosen.append("--server.headless=true")
    return chosen


def _public_url(options: argparse.Namespace) -> SplitResult | None:
    if options.public_url is None:
        return None
    if not re.fullmatch(_PUBLIC_URL, options.public_url, re.ASCII | re.IGNORECASE):
        raise SettingError(
            f"--public-url takes an address like https://stats.example.edu/chain-graphs, not '{options.public_url}'."
        )
    return urlsplit(options.public_url.rstrip("/"))


def _free_port(wanted: int | None) -> int:
    if wanted is not None and not 1 <= wanted <= 65535:
        raise SettingError(f"The port must be from 1 to 65535, not {wanted}.")
    for port in range(8501, 8601) if wanted is None else [wanted]:
        with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise SettingError(f"Port {port} is in use or not allowed; choose another with --port.")
