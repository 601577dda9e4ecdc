"""A file of typed edges. Nearly any text parses as those, so one that may be something else is noted or refused."""

import re

from lwfcore.errors import FormatError
from lwfcore.io.graphs.foreign import ADVICE
from lwfcore.io.graphs.opened import OpenedGraph, few
from lwfcore.io.text import QUOTED, parse_edges

NAME = "typed edges"
OURS = re.compile(r"# (?:One edge a line;|The (?:pattern|chain graph) learned by )")
"""How the export and `lwfcore learn` start a file."""
SIGN = re.compile(r"[-–—−]>|<[-–—−]|[→←⟶⟵]|(?<=[^\s,;]) +[-–—−]++ |(?<=\w)--++(?=\w)")
"""An edge that can't be the hyphen in a name or the minus of a number."""

_QUOTES = re.compile(f'({QUOTED}|".*)|#.*')
_HYPHEN = re.compile(r"(?<![^\s,;<>–—−-])[^\s,;<>–—−-]++[-–—−][^\s,;<>–—−-]+")
_UNLIKE_A_NAME = re.compile(r"[=~\[\]\\$*:@+/]|\w\(|^\d+\.(?:\d| )|[.!?]$|(?:\S+ ){4}")


def without_quotes(text: str) -> list[str]:
    """The lines that hold anything, less their comments, and with one letter for each quoted name."""
    lines = (_QUOTES.sub(lambda found: "q" if found[1] else "", line) for line in text.splitlines())
    return [line for line in lines if line.strip()]


def from_typed(text: str) -> OpenedGraph:
    """The graph, with a remark on each thing that another kind of file would also have given."""
    lines = without_quotes(text)
    with_edges = sum(bool(SIGN.search(line)) for line in lines)
    unknown = FormatError(f"The file is text, but no graph that we know; {ADVICE}.")
    try:
        graph = parse_edges(text)
    except FormatError as error:
        raise (error if 2 * with_edges >= len(lines) else unknown) from None
    bare = {" ".join(part.split()) for line in lines for part in re.split(r"[-–—−→←⟶⟵<>,;]", line)}
    odd = [node for node in graph.nodes if node in bare and _UNLIKE_A_NAME.search(node[:200])]
    lone = [node for node in graph.nodes if not graph.adjacent[node]]
    phrases = not with_edges and any(" " in node for node in bare.intersection(graph.nodes))
    if not lines or phrases or (odd and 2 * with_edges < len(lines)):
        raise unknown
    hyphens = [found[0] for line in lines for found in _HYPHEN.finditer(line)]
    doubts = {
        "A hyphen was read as a line in {}; put a name in double quotes if it holds one.": hyphens,
        "The file was read as typed edges; check these names: {}.": odd,
        "The file was read as typed edges, with no edge at {}.": lone,
    }
    return OpenedGraph(graph, NAME, tuple(doubt.format(few(names)) for doubt, names in doubts.items() if names))
