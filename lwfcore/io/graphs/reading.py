"""Read a graph file of any format that we know, telling which from its content."""

import re
import warnings
from dataclasses import replace

from lwfcore.errors import FormatError
from lwfcore.graph import Graph
from lwfcore.io.graphs import bnlearn, dot_reading, edge_table, graphml, tetrad, typed
from lwfcore.io.graphs.decoding import decoded
from lwfcore.io.graphs.foreign import ADVICE, refuse_foreign
from lwfcore.io.graphs.json_format import from_json
from lwfcore.io.graphs.matrix import from_matrix
from lwfcore.io.graphs.opened import OpenedGraph
from lwfcore.io.text import parse_edges

_READERS = (
    (tetrad.START, tetrad.from_tetrad),
    (dot_reading.START, dot_reading.from_dot),
    (graphml.START, graphml.from_graphml),
    (bnlearn.START, bnlearn.from_model_string),
)
"""The formats that their first lines give away."""
_NUMBER = re.compile(r'"?(?:-?\d[\d.]*(?:e[-+]?\d+)?|true|false)"?', re.IGNORECASE)


def open_graph(content: bytes, filename: str = "", *, convention: str | None = None) -> OpenedGraph:
    """The graph in a file, with notes on what was assumed.

    It reads typed edges, tables of edges, adjacency matrices, JSON, GraphML, DOT, DAGitty, Tetrad's text and bnlearn's
    model strings.

    Args:
        content: The file's bytes, from which the format is told.
        filename: The file's name, which only settles doubtful cases.
        convention: How to read a matrix of 0s and 1s. A[i, j] = 1 means i -> j under 'lcd', and j -> i under 'pcalg'.
            By default it is 'pcalg' if the file's name holds that word, and 'lcd' if not.

    Returns:
        An `OpenedGraph`. Its graph may have cycles; `ChainGraph.of` checks that it has none.

    Raises:
        FormatError: If the content can't be read as a graph, is too large, or has an edge that is no arrow or line.
        SettingError: If the convention is neither of those.

    >>> opened = open_graph(b",a,b\\na,0,1\\nb,0,0")
    >>> opened.graph, opened.convention, opened.read_as("pcalg").graph
    (<Graph a -> b>, 'lcd', <Graph b -> a>)
    """
    text, remarks = decoded(content)
    name = str(filename).lower()
    opened = _open(text, name.rpartition(".")[2])
    opened = replace(opened, remarks=(*opened.remarks, *remarks))
    return opened.read_as(("pcalg" if "pcalg" in name else "lcd") if convention is None else convention)


def read_graph(content: bytes, filename: str = "", *, convention: str | None = None) -> Graph:
    """The graph that `open_graph` finds.

    Each of its notes is issued as a Python warning, except the note on a convention that was given.

    Args:
        content, filename, convention: As for `open_graph`.

    Returns:
        The `Graph` alone, which may have cycles.

    Raises:
        FormatError, SettingError: As `open_graph` does.

    >>> read_graph(b"a -> b - c") == read_graph(b"pdag { a -> b -- c }")
    True
    """
    opened = open_graph(content, filename, convention=convention)
    for note in opened.notes if convention is None else opened.remarks:
        warnings.warn(note, stacklevel=2)
    return opened.graph


def _open(text: str, suffix: str) -> OpenedGraph:
    start = text.lstrip()[:20_000]
    if not start:
        raise FormatError(f"The file is empty; {ADVICE}.")
    if start.startswith('""') and not edge_table.has_header(start):  # as R and we write a matrix, whatever its names
        return _open_table(text)
    if start.startswith("{") and '"arrows"' in text:
        return OpenedGraph(from_json(text), "JSON")
    for pattern, reader in _READERS:
        if pattern.match(start):
            return reader(text)
    if re.search("[\x00-\x08\x0e-\x1b]", text):
        raise FormatError(f"The file is not text; {ADVICE}.")
    if typed.OURS.match(start):
        return OpenedGraph(parse_edges(text), typed.NAME)
    refuse_foreign(start)
    if start.startswith("{") or (start.startswith("[") and suffix == "json"):
        return OpenedGraph(from_json(text), "JSON")
    if edge_table.has_header(start):
        return edge_table.from_edge_table(text)
    if _is_table(text, suffix):
        return _open_table(text)
    if edge_table.is_edge_table(text, suffix):
        return edge_table.from_edge_table(text)
    return typed.from_typed(text)


def _open_table(text: str) -> OpenedGraph:
    """A matrix, or failing that, two columns."""
    try:
        return from_matrix(text)
    except FormatError:
        if not edge_table.is_edge_table(text, "csv"):
            raise
    return edge_table.from_edge_table(text)


def _is_table(text: str, suffix: str) -> bool:
    """Whether the text is rows of cells. Typed edges would take those for lists of lone nodes."""
    text = text.strip()
    head, tail = text[:100_000].splitlines()[:2], text[-100_000:].splitlines()[-2:]
    if len(head) < 2 or text.startswith("#"):
        return False
    ends = [re.split(r"[,;\s]+", line[-200:].strip())[-2:] for line in tail]
    if all(len(cells) == 2 and all(map(_NUMBER.fullmatch, cells)) for cells in ends):
        return True
    if re.search(typed.SIGN if suffix in ("csv", "tsv") else "[-–—−→←⟶⟵]", text):
        return False
    return all(re.search(r"[,;\t]", line.strip()) for line in head + tail)
