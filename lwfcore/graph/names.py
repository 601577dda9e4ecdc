"""Read the names and edges that a user gives to a graph or to background knowledge."""

from collections.abc import Iterable, Mapping, Sequence, Set
from numbers import Integral
from typing import Any

from lwfcore.errors import LwfError
from lwfcore.phrases import shorten

Name = str | int
Names = Name | Iterable[Name]
Edges = Iterable[Sequence[Name]]
Pair = tuple[str, str]


def as_name(label: Any) -> str:
    """A whole number, such as an array's column, stands for its digits. Anything else is left for the caller to check.

    >>> as_name(3), as_name("x")
    ('3', 'x')
    """
    return str(label) if type(label) is not str and isinstance(label, Integral) and type(label) is not bool else label


def one_or_more(names: Names) -> tuple[str, ...]:
    """One name or several, as a tuple. Text is one name."""
    return tuple(map(as_name, [names] if isinstance(names, str) or not isinstance(names, Iterable) else names))


def read_list(values: Any, error: type[LwfError]) -> tuple[Any, ...]:
    """The items of anything that has items."""
    try:
        return tuple(values)
    except TypeError:
        raise error(f"This takes lists of names or of pairs, not {shorten(repr(values))}.") from None


def read_names(values: Any, error: type[LwfError]) -> list[str]:
    """Names as text."""
    names = [name if type(name) is str else as_name(name) for name in read_list(values, error)]
    for name in names:
        if not isinstance(name, str) or not name:
            raise error(f"A name must be text that isn't empty, or a whole number, not {shorten(repr(name))}.")
    return names


def read_edges(listed: Sequence[str], error: type[LwfError], **arguments: Any) -> list[list[Pair]]:
    """The pairs of names in each argument. `listed` holds the names that were given apart from any edge.

    Text such as "AD" is short for ("A", "D"), but never where it could as well be one name. So it must be no name
    itself. Unless both its characters are listed, it must also be two letters or two digits, unlike "x1", and not be
    part of a dict, or of a tuple of two that share no node, which look like an edge themselves.
    """
    found: list[list[Any]] = []
    short: list[tuple[str, str, bool]] = []
    for key, values in arguments.items():
        found.append(edges := [*read_list(values, error)])
        for place, edge in enumerate(edges):
            if type(edge) is tuple and len(edge) == 2 and type(edge[0]) is type(edge[1]) is str and all(edge):
                continue
            if isinstance(edge, Set) and key.endswith("arrows"):
                raise error(f"A set has no order; give each of the {key} as (tail, head).")
            if isinstance(edge, Mapping | bytes) or len(ends := read_names(edge, error)) != 2:
                raise error(_no_pair(edge, key))
            if isinstance(edge, str):
                like_an_edge = isinstance(values, Mapping) or _two_unrelated(values)
                short.append((edge, key, like_an_edge or not (edge.isalpha() or edge.isdigit())))
            edges[place] = tuple(map(str, ends))
    names = set(listed).union(*(edge for edges in found for edge in edges)) if short else ()
    for text, key, doubtful in short:
        if text in names or (doubtful and not (text[0] in listed and text[1] in listed)):
            raise error(_no_pair(text, key))
    return found


def _two_unrelated(values: Any) -> bool:
    return isinstance(values, tuple) and len(values) == 2 and set(str(values[0])).isdisjoint(str(values[1]))


def _no_pair(edge: object, key: str) -> str:
    return f"An edge must be a pair of names, not {shorten(repr(edge))}; write a list of pairs, as in {key}=[(u, v)]."
