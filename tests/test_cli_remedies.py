"""Every remedy is a flag that can be pasted."""

import argparse
import shlex
from dataclasses import fields

import pytest

from lwfcore import learn, load
from lwfcore.cli import main
from lwfcore.cli.learn import add_arguments
from lwfcore.cli.remedies import as_flags, remedy_lines, screening_of
from lwfcore.data import Screening
from lwfcore.data.checks import check_options
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.screening import screening_keywords
from lwfcore.io.tables import ReadOptions
from lwfcore.io.text import parse_edges
from lwfcore.learning import Settings
from tests.paths import DATA

ODD = ["IL-6", "a, b", "it's $HOME `x`", 'a "b" \\', "x=1", "-z", "#1", "two\nlines", " é ", "not", "99", "a;b"]


def parsed(flags):
    add_arguments(parser := argparse.ArgumentParser())
    return parser.parse_args(["table.csv", *shlex.split(flags)])


def test_every_option_has_a_flag():
    given = vars(parsed(""))
    assert {field.name for record in (Screening, ReadOptions) for field in fields(record)} - given.keys() == {"columns"}
    defaults = {name: option.default for name, option in check_options().items()}
    assert {"weights": None, "subject": None} | screening_of(parsed(""), []) == vars(Screening()) | defaults


@pytest.mark.parametrize("name", ODD)
@pytest.mark.parametrize("transpose", [False, True])
def test_flags_give_back_the_arguments(name, transpose):
    arguments = {
        "columns": {name: "ordinal", "plain": "ignore"},
        "missing": "em",
        "levels": {name: ODD},
        "missing_codes": {"*": ["-9", name], name: []},
        "weights": name,
        "subject": name,
        "repeats": "centre",
        "transpose": transpose,
        "merge_rare": (name, "plain"),
        **{key: [name, "plain"] for key in ("as_written", "merge_case", "pivot", "split")},
        "records": name,
        **dict.fromkeys(("drop_repeats", "drop_wild_rows", "serial", "only_sorted"), transpose),
    }
    assert arguments.keys() == set(screening_keywords())
    assert len(as_flags(arguments).splitlines()) == 1
    assert screening_of(parsed(as_flags(arguments)), ["other"] if transpose else [*ODD, "plain"]) == arguments


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("path", sorted((DATA / "surveys").glob("*.csv")), ids=lambda path: path.stem)
def test_a_pasted_remedy_does_what_the_argument_does(path, capsys):
    result = learn(load(path, columns={}), budget=1)
    assert main(["learn", str(path), "--budget", "1"]) == 0
    printed = capsys.readouterr().out
    assert printed.count("# Warning: ") == len(result.warnings)
    for remedy in (remedy for note in result.notes for remedy in getattr(note, "remedies", ())):
        flags = as_flags(remedy.arguments)
        assert f"#   {remedy.label}: {flags}\n" in printed
        assert main(["learn", str(path), "--budget", "1", *shlex.split(flags)]) == 0
        reading = remedy.merge({"budget": 1})
        settings = {field.name: reading.pop(field.name) for field in fields(Settings) if field.name in reading}
        expected, graph = learn(load(path, **reading), **settings), parse_edges(capsys.readouterr().out)
        assert (set(graph.nodes), graph.pairs) == (set(expected.nodes), expected.pattern.pairs)


def test_a_remedy_names_the_flag_that_it_replaces():
    note = Finding("Odd.", remedies=[Remedy("Leave a out", {"columns": {"a": "ignore"}})])
    assert list(remedy_lines(note, {"a": "numeric"})) == ["  Leave a out, in place of --numeric a: --ignore a"]


def test_other_formats_warn_on_standard_error(capsys):
    assert main(["learn", str(DATA / "surveys" / "12-u-shape-missed.csv"), "--format", "dot"]) == 0
    out, err = capsys.readouterr()
    assert "Warning: " in err
    assert "--test nonlinear" in err
    assert "Warning" not in out


@pytest.mark.parametrize(("flags", "said"), [("--levels a,b", "name first"), ("--weights rain,sun", "one column")])
def test_a_bad_flag_gets_a_sentence(flags, said, capsys):
    assert main(["learn", str(DATA / "messy" / "clean.csv"), *flags.split()]) == 2
    assert said in capsys.readouterr().err
