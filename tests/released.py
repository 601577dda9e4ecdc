"""What a release promises, as lines of text. `python -m tests.released` prints those of its checkout.

After a release, add its new lines to tests/data/released/names.txt.
"""

import argparse
import dataclasses
import inspect
import pkgutil
import re
from ast import literal_eval
from functools import cache, cached_property  # noqa: TID251
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import lwfcore
from lwfcore.cli import main

HEADING = """\
# What the first release (d96e83f) promises. tests/test_released.py lets things be added, never removed or changed.
# A default of ... is one that is no literal. Members of a class are looked up on a real instance where there is one.
# Exempt: the constructors Result(run), LcdResult(run, estimate, tree) and Trace(run), and the attributes that hold
# those arguments, since their types were private."""
PRIVATE = {"Result": {"run"}, "LcdResult": {"run", "estimate", "tree"}, "Trace": {"run"}}
REFUSED = {"LcdResult": {"trace", "tests_per_level"}}  # these raised an error
MENTIONED = [  # in the docs' prose, or in the code that the dashboard exports
    "lwfcore.classroom.examples.published_matrix",
    "lwfcore.cli.main",
    "lwfcore.drawing.layout.layout",
    *(f"lwfcore.io.text.{verb}_{what}" for verb in ("parse", "format") for what in ("edges", "names", "judgments")),
]
COMMANDS = ("app", "learn", "study", "worksheet", "mark")


@cache
def instances():
    """By class name: objects as a user gets them, some of classes that no package exports."""
    from lwfcore.analysis import bootstrap, evidence, order
    from lwfcore.classroom.examples import example, published_matrix
    from lwfcore.data import screen
    from lwfcore.drawing.film import film
    from lwfcore.independence import choose_test
    from lwfcore.io.traces import paper_table

    graph = lwfcore.ChainGraph(arrows=["AD", "BD", "BC"], lines=["DC"])
    frame = lwfcore.sample_gaussian(graph, 500, "strong")
    rows, levels = screen(frame), screen(lwfcore.sample_discrete(graph, 200))
    result, other = (lwfcore.learn(frame, algorithm=name) for name in ("stable-mpc", "opc"))
    trace = lwfcore.learn(lwfcore.Oracle(graph)).trace
    poll = next(poll for poll in trace.polls() if poll.ballots)
    return {
        "Graph": result.pattern,
        "ChainGraph": graph,
        "Knowledge": lwfcore.Knowledge(),
        "IndependenceTest": result.test,
        "FisherZ": result.test,
        "Spearman": choose_test(rows, "spearman"),
        "GSquare": choose_test(levels, "g-square"),
        "Mixed": choose_test(levels, "mixed"),
        "Oracle": lwfcore.Oracle(graph),
        "Scripted": example("example-1").test(),
        "Result": result,
        "LcdResult": lwfcore.learn(frame, algorithm="lcd"),
        "Settings": result.settings,
        "Algorithm": lwfcore.ALGORITHMS["opc"],
        "Nearest": result.nearest,
        "Trace": result.trace,
        "SkeletonTest": next(iter(result.trace.skeleton_tests())),
        "TableRow": next(iter(result.trace.paper_table())),
        "Poll": poll,
        "Ballot": poll.ballots[0],
        "EdgeVerdict": trace.edge_verdicts[0],
        "ArrowVerdict": trace.arrow_verdicts[0],
        "TraceTable": paper_table(other),
        "Film": film(other),
        "Comparison": order.compare(result, other),
        "Census": order.census(frame, ["opc"], orderings=2),
        "Evidence": evidence.edge_evidence(result, "A", "D"),
        "Stability": list(bootstrap.bootstrap(rows, result.settings, resamples=2, workers=1))[-1],
        "Scenario": example("example-1"),
        "PublishedMatrix": published_matrix("marks"),
    }


def parameters(function):
    """A signature without its annotations."""

    def plain(parameter):
        default = parameter.default
        if default is not parameter.empty:
            try:
                default = literal_eval(repr(default))
            except (SyntaxError, ValueError):
                default = ...
        return parameter.replace(default=default, annotation=parameter.empty)

    return inspect.Signature(map(plain, inspect.signature(function).parameters.values()))


def members(owner):
    """The public attributes of a class or an instance, with a dataclass's fields."""
    fields = [field.name for field in dataclasses.fields(owner)] if dataclasses.is_dataclass(owner) else []
    kind = owner if inspect.isclass(owner) else type(owner)
    inherited = {name for base in kind.__mro__ if base.__module__ == "builtins" for name in dir(base)}
    return sorted(name for name in {*dir(owner), *fields} - inherited if not name.startswith("_"))


def method(owner, name):
    """A member as a user calls it, without `self`; None if it is no method."""
    found = inspect.getattr_static(owner, name, None)
    if isinstance(found, cached_property) or not inspect.isroutine(found):
        return None
    return found.__get__(object()) if inspect.isclass(owner) and inspect.isfunction(found) else getattr(owner, name)


def flags(command):
    """By flag, what a command's option takes."""
    with patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=KeyboardInterrupt) as parse:
        main([command])
    (commands,) = parse.call_args.args[0]._subparsers._group_actions
    return {
        flag: {
            "default": action.default,
            "values": action.nargs,
            "type": action.type and action.type.__name__,
            "repeats": isinstance(action, argparse._AppendAction),
            "required": action.required,
            "choices": action.choices and list(action.choices),
        }
        for action in commands.choices[command]._actions
        for flag in action.option_strings or [action.dest]
        if action.dest != "help"
    }


def _call(function):
    return str(parameters(function)).replace("=Ellipsis", "=...")


def _python(docs):
    packages = ["lwfcore", *(each.name for each in pkgutil.walk_packages(lwfcore.__path__, "lwfcore.") if each.ispkg)]
    paths = {f"{package}.{name}" for package in packages for name in getattr(import_module(package), "__all__", ())}
    for module, names in re.findall(r"^from (lwfcore\S*) import (.*)", docs, re.MULTILINE):
        paths |= {f"{module}.{name}" for name in names.split(", ")}
    classes, seen = {}, set()
    for path in sorted({*paths, *MENTIONED}, key=lambda path: (path.rpartition(".")[0], path)):
        value = pkgutil.resolve_name(path)
        name = path.rpartition(".")[2]
        is_ours = getattr(value, "__module__", "").startswith("lwfcore") and callable(value)
        signed = is_ours and name not in PRIVATE and name != "LwfError" and value not in seen
        yield f"name {path}{_call(value) if signed else ''}"
        if is_ours:
            seen.add(value)
        if is_ours and inspect.isclass(value):
            classes.setdefault(name, (path, value))
        if isinstance(value, dict | tuple):
            yield f"holds {path} {list(value)}"
    for name in sorted({*classes, *instances()}):
        path, kind = classes.get(name, (name, None))
        path, owner = (name, instances()[name]) if name in instances() else (path, kind)
        names = members(kind) if name == "IndependenceTest" else members(owner)
        for member in sorted(set(names) - PRIVATE.get(name, set()) - REFUSED.get(name, set())):
            yield f"member {path}.{member}{_call(called) if (called := method(owner, member)) else ''}"


def _commands():
    for command in COMMANDS:
        for flag, takes in flags(command).items():
            stated = {key: value for key, value in takes.items() if value is not None and value is not False}
            yield f"flag {command} {flag} {stated | {'default': takes['default']}}"


def _addresses(docs):
    from lwfcore.classroom.course.lesson_files import built_in
    from lwfcore.classroom.examples import example
    from lwfcore.io.scenarios import to_link
    from pages.components.frame import PAGES

    for title, script in PAGES.items():
        yield f"address /{'' if title == 'Home' else Path(script).stem.partition('_')[2]}"
    for parameter, page, values in re.findall(r"^\| `(example|view)` \| (.*) \| (.*) \|$", docs, re.MULTILINE):
        path = "Build" if page == "Any" else page.replace(" ", "_")
        yield from (f"address /{path}?{parameter}={value}" for value in re.findall("`(.*?)`", values))
    yield from (f"address /Lessons?lesson={key}&part={each.parts[-1].id}" for key, each in built_in().items())
    yield from ("address /Step_through?exercise=7", "address /Step_through?step=3")
    yield f"address /Build?s={to_link(example('appendix-a'))}"


if __name__ == "__main__":
    text = "".join(path.read_text(encoding="utf-8") for path in [Path("README.md"), *Path("docs").glob("*.md")])
    print(HEADING, *_python(text), *_commands(), *_addresses(text), sep="\n")
