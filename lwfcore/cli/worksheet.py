"""`lwfcore worksheet`."""

import argparse
import sys

from lwfcore.arguments import check_whole
from lwfcore.classroom.exercises import warning
from lwfcore.classroom.practice import MOST_NUMBER, numbered
from lwfcore.classroom.practice.worksheet import as_html, as_text
from lwfcore.cli.output import check_writable, write


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options."""
    add = parser.add_argument
    add("numbers", type=int, nargs="+", metavar="NUMBER", help="an exercise's number, as typed under Practice")
    add("--key", action="store_true", help="give the answers and their reasons")
    add("--output", "-o", metavar="FILE", help="a name that ends in .html gives a page to print, with pictures")


def run(options: argparse.Namespace) -> None:
    """Write the worksheets, or their keys."""
    check_writable(options.output)
    for number in options.numbers:
        check_whole("An exercise's number", number, 0, MOST_NUMBER)
    if words := warning():
        print(f"Warning: {words}", file=sys.stderr)
    form = as_html if (options.output or "").lower().endswith((".html", ".htm")) else as_text
    write(form(list(map(numbered, options.numbers)), key=options.key).encode(), options.output)
