"""`help()` is enough for each public function and class: it describes every argument, every field and the result."""

import inspect
import re
from dataclasses import dataclass
from importlib import import_module

import pytest

from lwfcore.data import Screening, screen
from lwfcore.data.screening import screening_keywords
from tests.paths import ROOT


def public():
    """The functions and classes under "Public names". tests/test_docs.py holds that table to each `__all__`."""
    table = (ROOT / "docs" / "library.md").read_text(encoding="utf-8").partition("## Public names")[2]
    found = {}
    for row in re.findall(r"^\| (`.*) \| (.*) \|$", table, re.MULTILINE):
        paths, names = (re.findall("`(.*?)`", cell) for cell in row)
        modules = [import_module(path, package=paths[0].rpartition(".")[0]) for path in paths]
        for name in names:
            value = next(getattr(module, name) for module in modules if hasattr(module, name))
            if inspect.isclass(value) or inspect.isroutine(value):
                found[value] = name
    return found


PUBLIC = public()


def described(value):
    """The names that start an entry of `Args:` or `Attributes:`, such as `u, v: ...`. Prose doesn't count."""
    text = inspect.cleandoc(value.__doc__ or "") + "\n"
    entries = "".join(re.findall(r"^(?:Args|Attributes):\n((?: .*\n)+)", text, re.MULTILINE))
    return set(re.findall(r"\w+", " ".join(re.findall(r"^ +((?:\**\w+, )*\**\w+): \S", entries, re.MULTILINE))))


def lacking(value):
    """What the help of a function or a class leaves out. A class may leave its inherited fields to a public base."""
    if inspect.isclass(value) and issubclass(value, Exception):
        return [] if value.__doc__ else ["a docstring"]
    signature, known = inspect.signature(value), described(value)
    for base in PUBLIC.keys() & getattr(value, "__mro__", ()):
        known |= described(base) & getattr(base, "__dataclass_fields__", {}).keys()
    missing = [name for name in signature.parameters if name not in known and not name.startswith("_")]
    if inspect.isclass(value):
        members = inspect.getmembers(value, lambda each: inspect.isroutine(each) or isinstance(each, property))
        return missing + [f"{name}()" for name, member in members if name[0] != "_" and not inspect.getdoc(member)]
    returns = signature.return_annotation not in (None, "None", signature.empty)
    says_what = re.search(r"^ *(Returns|Yields):\n +\S", value.__doc__ or "", re.MULTILINE)
    return [*missing, "Returns"] if returns and not says_what else missing


@pytest.mark.parametrize("value", PUBLIC, ids=PUBLIC.get)
def test_help_is_enough(value):
    assert lacking(value) == []


def test_the_whole_table_is_read():
    assert {"learn", "Graph", "example", "edge_evidence", "export", "layout"} <= set(PUBLIC.values())


def test_help_describes_every_keyword_of_screening():
    assert set(screening_keywords()) <= described(screen) | described(Screening)


def test_what_is_left_out_is_noticed():
    def function(u, v, graph, *, seed=0, **options) -> int:
        """Count something in the graph.

        Args:
            u, v: Two nodes of the graph, chosen by the seed.

        Raises:
            seed: This is no entry of Args.
        """

    @dataclass
    class Record:
        """A count and a total.

        Attributes:
            count: How many there are.
        """

        count: int
        total: int

        def share(self):
            return self.count / self.total

    assert lacking(function) == ["graph", "seed", "options", "Returns"]
    assert lacking(Record) == ["total", "share()"]
