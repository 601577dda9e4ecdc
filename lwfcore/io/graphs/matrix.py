"""Adjacency matrices. They differ in the pair (A[i, j], A[j, i]) that they have for an edge:

                  i -> j    i - j
lcd               1, 0      1, 1
pcalg             0, 1      1, 1
causal-learn     -1, 1     -1, -1     1 is an arrowhead, and 2 a circle
pcalg, of a PAG   2, 3      3, 3      2 is an arrowhead, and 1 a circle
"""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from lwfcore.errors import FormatError
from lwfcore.escaping import from_spreadsheet_text, spreadsheet_text
from lwfcore.graph import Graph, Pair
from lwfcore.io.graph_parts import MAX_NODES, check_size
from lwfcore.io.graphs.opened import OpenedGraph, from_links, lacking
from lwfcore.phrases import count, shorten

_ENTRY = re.compile(r"\s*(?:(?P<number>-?[01]|[23])(?:[.,]0*)?(?:e\+?0+)?|(?P<true>true)|false)\s*", re.IGNORECASE)
_MARKS = {"causal-learn's matrix": (-1, 1, 2), "pcalg's matrix of a PAG": (3, 2, 1)}
"""The entries for a tail, an arrowhead and a circle."""
_ADVICE = "give a square matrix of 0s and 1s, or one edge a line as in a -> b"


def to_matrix_csv(graph: Graph) -> str:
    """Write a graph as the adjacency matrix of R's lcd package.

    In R, read it with `as.matrix(read.csv(f, row.names = 1, check.names = FALSE))`.

    Args:
        graph: Any graph.

    Returns:
        CSV text with row and column names. Row u has 1 in column v if u -> v or u - v.

    >>> print(to_matrix_csv(Graph(arrows=[("a", "b")], lines=[("b", "c")])), end="")
    "","a","b","c"
    "a",0,1,0
    "b",0,0,1
    "c",0,1,0
    """
    cells = {node: '"' + spreadsheet_text(node).replace('"', '""') + '"' for node in graph.nodes}
    rows = [",".join(['""', *cells.values()])]
    for node in graph.nodes:
        onward = graph.children[node] | graph.neighbours[node]
        rows.append(",".join([cells[node], *("1" if other in onward else "0" for other in graph.nodes)]))
    return "\n".join(rows) + "\n"


def to_pcalg_csv(graph: Graph) -> str:
    """Write a graph as pcalg's `amat.cpdag`, which is the transpose of lcd's matrix.

    Args:
        graph: Any graph.

    Returns:
        CSV text with row and column names. Row v has 1 in column u if u -> v or u - v.

    >>> to_pcalg_csv(Graph(arrows=[("a", "b")])).splitlines()
    ['"","a","b"', '"a",0,0', '"b",1,0']
    """
    return to_matrix_csv(Graph(graph.nodes, [(v, u) for u, v in graph.arrows], graph.lines))


def from_matrix(text: str) -> OpenedGraph:
    """The graph in a matrix with any common separator, with or without names. Nameless nodes are x1, x2, ...

    A matrix of 0s and 1s is read as lcd's.
    """
    columns, row_names, entries = _parts(_rows(text))
    if len(set(columns)) < len(columns):
        raise FormatError("Two columns of the matrix have the same name; give each node its own.")
    if set(row_names) != set(columns):
        if row_names not in ([str(start + place) for place in range(len(columns))] for start in (0, 1)):
            raise FormatError("The matrix's rows and columns have different names; give them the same ones.")
        row_names = columns  # the row numbers that R and pandas add
    marks: dict[Pair, int] = {}
    for name, row in zip(row_names, entries, strict=True):
        marks.update(((name, other), mark) for other, mark in _nonzero(name, row, columns))
        check_size(len(columns), len(marks) // 2)
    if set(marks.values()) <= {1}:
        return OpenedGraph(from_links(columns, list(marks)), "a matrix", convention="lcd")
    return _from_marks(columns, marks)


def _from_marks(nodes: list[str], marks: dict[Pair, int]) -> OpenedGraph:
    """The graph in a matrix that has an entry for each end of an edge."""
    kind = "causal-learn's matrix" if -1 in marks.values() else "pcalg's matrix of a PAG"
    tail, head, circle = _MARKS[kind]
    for (u, v), mark in marks.items():
        if u == v or (v, u) not in marks or mark not in _MARKS[kind]:
            place = f"row {shorten(u)}, column {shorten(v)}"
            raise FormatError(f"The matrix has {mark} in {place}, which marks no end of an edge; {_ADVICE}.")
    for (u, v), mark in marks.items():
        if mark == circle or mark == marks[v, u] == head:
            raise lacking(f"{'an edge with a circle' if mark == circle else 'a bidirected edge'} in {kind}", u, v)
    # causal-learn's A[i, j] is the mark at i, and pcalg's the mark at j. A link leaves each tail.
    links = [(u, v) if tail == -1 else (v, u) for (u, v), mark in marks.items() if mark == tail]
    arrow = "-1 and A[j, i] = 1" if tail == -1 else "2 and A[j, i] = 3"
    return OpenedGraph(from_links(nodes, links), kind, (f"This was read as {kind}: A[i, j] = {arrow} mean i → j.",))


def _rows(text: str) -> list[list[str]]:
    """The cells, split by whichever separator comes last, since a matrix ends in numbers."""
    last = re.sub(r"(;-?[0-3]),0+", r"\1", text.rstrip()[-200:].rpartition("\n")[2])
    separator = found[1] if (found := re.search(r'([,;\t]) *"?[\w.+-]*"?$', last)) else " " if " " in last else ","
    if separator == " ":
        text = "\n".join(map(str.strip, text.splitlines()))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return list(islice(filter(None, reader), MAX_NODES + 2))
    except csv.Error:
        raise FormatError(f"Line {reader.line_num} has a stray quotation mark or a huge cell; {_ADVICE}.") from None


def _parts(rows: list[list[str]]) -> tuple[list[str], list[str], list[list[str]]]:
    """The column names, the row names and the entries."""
    header, *body = rows or [[]]
    size = len(body)
    if all(len(row) == len(rows) for row in rows) and all(map(_ENTRY.fullmatch, header)):
        names = [f"x{place + 1}" for place in range(len(rows))]
        return names, names, rows
    widths = {len(row) for row in body}
    if widths <= {size + 1} and len(header) in (size, size + 1) and (body or not any(header)):
        columns = list(map(from_spreadsheet_text, header[len(header) - size :]))
        return columns, [from_spreadsheet_text(row[0]) for row in body], [row[1:] for row in body]
    if widths == {size} and len(header) == size:
        columns = list(map(from_spreadsheet_text, header))
        return columns, columns, body
    if len(widths) > 1:
        raise FormatError(f"The table's rows differ in length, so it is no adjacency matrix; {_ADVICE}.")
    height = f"over {MAX_NODES:,} rows" if size > MAX_NODES else count(size, "row")
    shape = f"{height} and {count(len(header), 'column')}"
    raise FormatError(f"A table of {shape} is no edge list or adjacency matrix; if it is data, open it on Your data.")


def _nonzero(name: str, row: list[str], columns: list[str]) -> Iterator[tuple[str, int]]:
    """A row's entries other than 0, each with its column."""
    for column, cell in zip(columns, row, strict=True):
        if cell == "0":
            continue
        if not (entry := _ENTRY.fullmatch(cell)):
            place = f"row {shorten(name)}, column {shorten(column)}"
            raise FormatError(f"The matrix has {shorten(cell) or 'an empty cell'} in {place}; {_ADVICE}.")
        if mark := int(entry["number"] or bool(entry["true"])):
            yield column, mark
