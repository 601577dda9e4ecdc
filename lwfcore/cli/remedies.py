"""The flags that screen a table, and the way back from a remedy's arguments to flags that can be pasted."""

import argparse
import json
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from lwfcore.data import Screening
from lwfcore.data.cells.text import label_of
from lwfcore.data.checks import check_options
from lwfcore.data.options import MISSING_RULES
from lwfcore.errors import LwfError, SettingError
from lwfcore.io.text import parse_names, quote_name
from lwfcore.phrases import shorten

_USES = {
    "numeric": "use as numbers",
    "ordinal": "use as ordered answers",
    "categorical": "use as categories",
    "ignore": "leave out",
}
_COLUMN_FIRST = re.compile(r'\s*+("(?:[^"\\]|\\.)*+"|[^="]++)\s*+=(.*)', re.DOTALL)
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


def add_screening(parser: argparse.ArgumentParser) -> None:
    """Declare a flag for each field of `Screening`, and for each option of a check."""
    add = parser.add_argument_group("screening (those that take a list can be repeated)").add_argument
    lists: dict[str, Any] = {"action": "append", "default": []}
    for use, verb in _USES.items():
        add(f"--{use}", metavar="a,b", help=f"columns to {verb}", **lists)
    add("--levels", metavar="COLUMN=low,high", help="a column's answers in order, which makes it ordinal", **lists)
    add("--missing-codes", metavar="[COLUMN=]99,-9", help="values that mean missing; COLUMN= says none do", **lists)
    add("--merge-rare", metavar="a,b", help="columns whose rare labels become one", **lists)
    add("--missing", choices=MISSING_RULES, default=Screening.missing, help="default: drop-rows")
    add("--weights", metavar="COLUMN", help="how many rows each row stands for")
    add("--subject", metavar="COLUMN", help="whose repeated measures a row holds")
    add("--repeats", choices=["mean", "centre"], default=Screening.repeats, help="with --subject; default: mean")
    add("--transpose", action=argparse.BooleanOptionalAction, default=False, help="the variables are in rows")
    forms: dict[str, dict[str, Any]] = {
        "switch": {"action": argparse.BooleanOptionalAction, "default": False},
        "column": {"metavar": "COLUMN"},
        "columns": {"metavar": "a,b", **lists},
    }
    for name, option in check_options().items():
        add(f"--{name.replace('_', '-')}", help=option.help.replace("%", "%%"), **forms[option.takes])


def screening_of(options: argparse.Namespace, header: Sequence[str]) -> dict[str, Any]:
    """The keywords of `screen` that the flags set."""

    def listed(texts: Sequence[str]) -> list[str]:
        try:
            return [name for text in texts for name in parse_names(text, header)]
        except LwfError:  # the table may be reshaped, and have other names by then
            return [name for text in texts for name in parse_names(text)]

    def one(flag: str, text: str) -> str:
        found = [text] if text in header else listed([text])
        if len(found) != 1:
            raise SettingError(f"--{flag} takes one column, not {shorten(text)}.")
        return found[0]

    def by_column(flag: str, texts: Sequence[str], default: str = "") -> Iterator[tuple[str, list[str]]]:
        for text in texts:
            if match := _COLUMN_FIRST.fullmatch(text):
                yield default if match[1] == default else one(flag, match[1]), list(parse_names(match[2]))
            elif not default:
                raise SettingError(f"--{flag} needs the column's name first, as in --{flag} size=small,large.")
            else:
                yield default, list(parse_names(text))

    columns: dict[str, str] = {}
    for use in _USES:
        for name in listed(getattr(options, use)):
            if columns.setdefault(name, use) != use:
                raise SettingError(f"{name} is under both --{columns[name]} and --{use}; keep one.")
    given = {field: getattr(options, field) for field in ("missing", "repeats", "transpose")}
    given |= {flag: one(flag, text) for flag in ("weights", "subject") if (text := getattr(options, flag))}
    for name, option in check_options().items():
        value = getattr(options, name)
        if option.takes == "columns":
            given[name] = listed(value)
        else:
            given[name] = one(name, value) if option.takes == "column" and value else value
    return given | {
        "columns": columns,
        "levels": dict(by_column("levels", options.levels)),
        "missing_codes": dict(by_column("missing-codes", options.missing_codes, "*")),
        "merge_rare": tuple(listed(options.merge_rare)),
    }


def remedy_lines(note: str, columns: Mapping[str, str]) -> Iterator[str]:
    """Each remedy as the flags to add. A column takes one use, so any other that `columns` gives it has to go."""
    for label, arguments in getattr(note, "remedies", ()):
        uses = arguments.get("columns", {}).items()
        replaced = {name: columns[name] for name, use in uses if columns.get(name, use) != use}
        instead = f", in place of {as_flags({'columns': replaced})}" if replaced else ""
        yield f"  {label}{instead}: {as_flags(arguments)}"


def as_flags(arguments: Mapping[str, Any]) -> str:
    """A remedy's arguments for a POSIX shell.

    >>> print(as_flags({"columns": {"a": "ignore", "IL-6": "ignore"}, "missing_codes": {"*": [-9]}, "header": False}))
    --ignore 'a,"IL-6"' --missing-codes=-9 --no-header
    """
    words = []
    for flag, value in (pair for argument in arguments.items() for pair in _flags(*argument)):
        flag = flag.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            words.append(f"--{flag}{'=' if str(value).startswith('-') else ' '}{shlex.quote(str(value))}")
    return " ".join(words)


def _flags(name: str, value: Any) -> list[tuple[str, Any]]:
    if name == "columns":
        return [(use, _joined([n for n in value if value[n] == use])) for use in dict.fromkeys(value.values())]
    if isinstance(value, Mapping):
        return [(name, ("" if key == "*" else f"{_quoted(key)}=") + _joined(each)) for key, each in value.items()]
    option = check_options().get(name)
    if name in ("weights", "subject") or (option and option.takes == "column"):
        return [(name, "" if value is None else _quoted(value))]
    return [(name, _joined(value) if isinstance(value, list | tuple) else value)]


def _joined(values: Sequence[Any]) -> str:
    return ",".join(map(_quoted, values))


def _quoted(value: Any) -> str:
    text = value if isinstance(value, str) else label_of(value)
    quoted = text if _NUMBER.fullmatch(text) else quote_name(text)
    return json.dumps(text, ensure_ascii=False) if "=" in text and quoted == text else quoted
