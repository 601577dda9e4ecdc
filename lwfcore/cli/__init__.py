"""The `lwfcore` command."""

import argparse
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import NoReturn

from lwfcore import __version__
from lwfcore.errors import OUT_OF_MEMORY, LwfError, SettingError

COMMANDS = {
    "app": "Start the dashboard.",
    "learn": "Learn a chain graph from a table or a matrix.",
    "study": "Run the paper's simulation study, or one of your own.",
    "course": "Export the lessons and exercises as a web site, or as a SCORM package.",
    "worksheet": "Print an exercise's questions, or their key.",
    "mark": "Mark a folder of students' answers.",
}
"""Each is a module of this package, with `add_arguments` and `run`."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise SettingError(f"{message[0].upper()}{message[1:]}; see {self.prog} --help.")


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="lwfcore", description="Learn LWF chain graphs from data, and see how it is done.")
    parser.add_argument("--version", action="version", version=f"lwfcore {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose)
        if name in arguments:  # only the command that is asked for is imported
            module = import_module(f"lwfcore.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser.parse_args(arguments)


@contextmanager
def _safe_imports() -> Iterator[None]:
    """Keep the server and workers that we start from importing the current folder's files, such as a `random.py`."""
    before = os.environ.get("PYTHONSAFEPATH")
    os.environ["PYTHONSAFEPATH"] = "1"
    try:
        yield
    finally:
        if before is None:
            del os.environ["PYTHONSAFEPATH"]
        else:
            os.environ["PYTHONSAFEPATH"] = before


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Bad input exits with 2, and one sentence on standard error."""
    # Arrow's own allocator reserves a gigabyte of addresses, which a memory cap such as `ulimit -v` counts.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        options = _parse(sys.argv[1:] if arguments is None else arguments)
        with _safe_imports():
            options.run(options)
    except LwfError as error:
        print(f"lwfcore: {' '.join(str(error).splitlines())}", file=sys.stderr)
        return 2
    except MemoryError:
        print(f"lwfcore: {OUT_OF_MEMORY}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has gone; Python must not try to flush to it on exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0
