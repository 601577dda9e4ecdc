"""The `lwfcore` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from lwfcore.cli import app, learn, study
from lwfcore.errors import OUT_OF_MEMORY, LwfError, SettingError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise SettingError(f"{message[0].upper()}{message[1:]}; see {self.prog} --help.")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Bad input exits with 2, and one sentence on standard error."""
    parser = _Parser(prog="lwfcore", description="Learn LWF chain graphs from data, and see how it is done.")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for module in (app, learn, study):
        command = commands.add_parser(module.__name__.rpartition(".")[2], help=module.HELP, description=module.HELP)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        options = parser.parse_args(arguments)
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
