"""The model string of R's bnlearn: each node in square brackets, with its parents after a bar."""

import re

from lwfcore.errors import FormatError
from lwfcore.io.graph_parts import checked_graph
from lwfcore.io.graphs.opened import OpenedGraph
from lwfcore.phrases import shorten

_FAMILY = re.compile(r'\[([^][|:"\n]+)(?:\|([^][|"\n]+))?\]\s*')
START = re.compile(rf'(?:\[1\] )?"?{_FAMILY.pattern}\[')


def from_model_string(text: str) -> OpenedGraph:
    """The DAG in a model string, bare or as R prints it.

    >>> from_model_string('[1] "[a][b][c|a:b]"').graph
    <Graph a -> c, b -> c>
    """
    text = text.strip().removeprefix("[1] ").strip('"')
    if rest := _FAMILY.sub("", text):
        raise FormatError(f"The bnlearn model string is broken at {shorten(rest)}; write it like [a][b][c|a:b].")
    families = _FAMILY.findall(text)
    nodes = dict.fromkeys(node for node, _ in families)
    if len(nodes) < len(families):
        raise FormatError("The bnlearn model string lists a node twice; give each one pair of brackets.")
    arrows = [(parent, node) for node, parents in families if parents for parent in parents.split(":")]
    if unknown := [parent for parent, _ in arrows if parent not in nodes]:
        raise FormatError(f"The bnlearn model string has the parent {shorten(unknown[0])!r} but no such node; add it.")
    remarks = () if arrows else ("The file was read as a bnlearn model string, with no edges.",)
    return OpenedGraph(checked_graph(nodes, arrows, []), "a bnlearn model string", remarks)
