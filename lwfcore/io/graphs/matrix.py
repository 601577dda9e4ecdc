"""The adjacency matrix of R's lcd: A[i, j] = 1 and A[j, i] = 0 for i -> j, and both are 1 for i - j."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from lwfcore.errors import FormatError
from lwfcore.escaping import from_spreadsheet_text, spreadsheet_text
from lwfcore.graph import Graph, Pair
from lwfcore.io.graph_parts import MAX_NODES, check_size, checked_graph
from lwfcore.phrases import count, shorten

_ENTRY = re.compile(r"\s*(?:(?P<one>1(?:[.,]0*)?(?:e\+?0+)?|true)|0(?:[.,]0*)?(?:e\+?0+)?|false)\s*", re.IGNORECASE)
_ADVICE = "give a square matrix of 0s and 1s, or one edge a line as in a -> b"


def to_matrix_csv(graph: Graph) -> str:
    """The matrix with row and column names, for `as.matrix(read.csv(f, row.names = 1, check.names = FALSE))`.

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


def from_matrix(text: str) -> Graph:
    """The graph in a matrix with any common separator, with or without names. Nameless nodes are x1, x2, ..."""
    columns, row_names, entries = _parts(_rows(text))
    if len(set(columns)) < len(columns):
        raise FormatError("Two columns of the matrix have the same name; give each node its own.")
    if set(row_names) != set(columns):
        if row_names not in ([str(start + place) for place in range(len(columns))] for start in (0, 1)):
            raise FormatError("The matrix's rows and columns have different names; give them the same ones.")
        row_names = columns  # the row numbers that R and pandas add
    links: set[Pair] = set()
    for name, row in zip(row_names, entries, strict=True):
        links.update((name, other) for other in _ones(name, row, columns))
        check_size(len(columns), len(links) // 2)
    arrows = sorted((u, v) for u, v in links if (v, u) not in links)
    return checked_graph(columns, arrows, sorted((u, v) for u, v in links if u <= v and (v, u) in links))


def _rows(text: str) -> list[list[str]]:
    """The cells, split by whichever separator comes last, since a matrix ends in numbers."""
    last = re.sub(r"(?<=;[01]),0+", "", text.rstrip()[-200:].rpartition("\n")[2])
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
    if widths <= {size + 1} and len(header) in (size, size + 1):
        columns = list(map(from_spreadsheet_text, header[len(header) - size :]))
        return columns, [from_spreadsheet_text(row[0]) for row in body], [row[1:] for row in body]
    if widths == {size} and len(header) == size:
        columns = list(map(from_spreadsheet_text, header))
        return columns, columns, body
    if len(widths) > 1:
        raise FormatError(f"The table's rows differ in length, so it is no adjacency matrix; {_ADVICE}.")
    height = f"over {MAX_NODES:,} rows" if size > MAX_NODES else count(size, "row")
    raise FormatError(f"A table of {height} and {count(len(header), 'column')} is no adjacency matrix; {_ADVICE}.")


def _ones(name: str, row: list[str], columns: list[str]) -> Iterator[str]:
    """The columns in which a row has a 1."""
    for column, cell in zip(columns, row, strict=True):
        if cell == "0":
            continue
        if not (entry := _ENTRY.fullmatch(cell)):
            place = f"row {shorten(name)}, column {shorten(column)}"
            raise FormatError(f"The matrix has {shorten(cell) or 'an empty cell'} in {place}; {_ADVICE}.")
        if entry["one"]:
            yield column
