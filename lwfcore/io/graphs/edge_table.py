"""An edge list in two columns, as networkx, igraph, bnlearn's `arcs` and spreadsheets write one."""

import csv
import re
import unicodedata
from collections import Counter
from itertools import islice

from lwfcore.errors import FormatError
from lwfcore.io.graph_parts import MAX_EDGES, check_size
from lwfcore.io.graphs.opened import OpenedGraph, about_opposites, about_zero_weights, few, from_links, is_zero
from lwfcore.io.graphs.typed import SIGN, without_quotes
from lwfcore.phrases import shorten

_HEADERS = {
    *(("from", "to"), ("source", "target"), ("parent", "child"), ("cause", "effect"), ("tail", "head")),
    *(("src", "dst"), ("node1", "node2")),
}
_NAMELESS = {("v1", "v2"), ("x1", "x2")}
"""R's headers for columns without names. Unquoted, they are more likely an edge."""
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?", re.IGNORECASE)
_CODE = re.compile(r"[=~\[\]\\\u2500-\u257f]|\(['\"]|:$|^[-*]$|(?:\S++ ){8}")
_NETWORKX_WEIGHT = re.compile(r"^(\S++) (\S++) \{.{0,200}?'weight': (?:np\.\w+\()?([-+.\w]++)", re.MULTILINE)
_DATA = "so it is a table of data, not an edge list or an adjacency matrix; open it on Your data"


def has_header(text: str) -> bool:
    """Whether the first row names the two ends, as "from" and "to" do, and the rest is no matrix of such nodes."""
    header, *body = _rows(text, most=3) or [[]]
    is_matrix = bool(body) and body[0][0] in header and all(map(_NUMBER.fullmatch, body[0][1:]))
    return _ends(header) is not None and not is_matrix and not SIGN.search(" ".join(header))


def is_edge_table(text: str, suffix: str) -> bool:
    """Whether the text is two columns of names, and isn't better read as typed edges such as `a-b, b-c`."""
    lines = without_quotes(text)
    if any(map(SIGN.search, lines)):
        return False
    rows = _without_row_names(_rows(text))
    if not rows or not all(len(row) == 2 and all(row) for row in rows):
        return False
    listed = suffix != "csv" and re.search("[,;]", lines[0])
    return not (listed and (len(rows) == 1 or all(re.search("[-–—−]", cell) for row in rows for cell in row)))


def from_edge_table(text: str) -> OpenedGraph:
    """An arrow from the first name of each row to the second. A pair that is listed both ways is a line.

    >>> from_edge_table("IL-6 CRP\\nCRP TNF\\nTNF CRP").graph
    <Graph IL-6 -> CRP, CRP - TNF>
    """
    rows = _without_row_names(_rows(text))
    check_size(0, len(rows) // 2)
    header, *body = rows
    nodes: list[str] = []
    if ends := _ends(header):
        links = _named_columns(header, body, ends)
        remarks = [f"Each row was read as an arrow from its “{header[ends[0]]}” to its “{header[ends[1]]}”."]
        nodes = list(dict.fromkeys(node for link in links for node in link))
        if "weight" in (names := [name.lower() for name in header]):
            links = [link for link, row in zip(links, body, strict=True) if not is_zero(row[names.index("weight")])]
            remarks += ["The weights were passed over.", *about_zero_weights(len(body) - len(links))]
    else:
        headed = _is_unnamed_header(rows, text)
        links = [(u, v) for u, v in (body if headed else rows)]
        _refuse_others(links)
        first = " → ".join(map(shorten, links[0]))
        remarks = [f"Two columns were read as an edge list, first to second, starting with {first}."]
        if zeros := {(u, v) for u, v, weight in _NETWORKX_WEIGHT.findall(text) if is_zero(weight)}:
            nodes = list(dict.fromkeys(node for link in links for node in link))
            links = [link for link in links if link not in zeros]
            remarks += about_zero_weights(len(zeros))
    graph = from_links(nodes, links)
    return OpenedGraph(graph, "an edge list", (*remarks, *about_opposites(graph, links), *_about_twins(graph.nodes)))


def _about_twins(nodes: tuple[str, ...]) -> list[str]:
    """A remark on names that may be one, typed in two ways."""
    forms = {node: unicodedata.normalize("NFKC", node).casefold().rstrip(".") for node in nodes}
    times = Counter(forms.values())
    twins = sorted((node for node in nodes if times[forms[node]] > 1), key=forms.__getitem__)
    return [f"These names are nearly alike, but are separate nodes: {few(twins)}."] if twins else []


def _rows(text: str, most: int = 2 * MAX_EDGES + 2) -> list[list[str]]:
    """The cells, without comments and the attributes that networkx adds in braces. No rows if quotes don't pair."""
    kept = (
        line for line in text.splitlines() if line.strip(" \t,;") and not line.lstrip().startswith(("#", "%", "sep="))
    )
    lines = [re.sub(r" \{(?:\}$|'.*)", "", line.strip(" ").rstrip("\t,;")) + "\n" for line in islice(kept, most)]
    unquoted = re.sub('"[^"]*"', "", lines[0]) if lines else ""
    separator = next((sign for sign in "\t,;" if sign in unquoted), " ")
    try:
        return [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=separator, skipinitialspace=True)]
    except csv.Error:
        return []


def _without_row_names(rows: list[list[str]]) -> list[list[str]]:
    """R and pandas number the rows, under an empty heading or none."""
    header, *body = rows or [[""]]
    names = header if header[0] else header[1:]
    if body and all(len(row) == len(names) + 1 and re.fullmatch(r"\d+|\[\d+,\]", row[0]) for row in body):
        return [names, *(row[1:] for row in body)]
    return rows


def _ends(header: list[str]) -> tuple[int, int] | None:
    """The places of the columns of tails and of heads."""
    names = [name.lower() for name in header]
    return next(((names.index(u), names.index(v)) for u, v in sorted(_HEADERS) if u in names and v in names), None)


def _is_unnamed_header(rows: list[list[str]], text: str) -> bool:
    """Whether the first row is the header that pandas or R makes up."""
    (u, v), *body = rows
    if (u, v) == ("0", "1"):
        return text.lstrip().startswith(",") or (bool(body) and not any(map(str.isdigit, body[0])))
    return text.lstrip().startswith('"') and (u.lower(), v.lower()) in _NAMELESS


def _named_columns(header: list[str], body: list[list[str]], ends: tuple[int, int]) -> list[tuple[str, str]]:
    """The links. Any column but a weight may say what kind of edge a row is, or that it is none."""
    others = [name or "one with no name" for place, name in enumerate(header) if place not in ends and (name or place)]
    if [name.lower() for name in others] not in ([], ["weight"]):
        raise FormatError(f"The edge list has further columns ({few(others)}); keep only the two that name the ends.")
    for number, row in enumerate(body, 2):
        if len(row) != len(header) or not all(row[end] for end in ends):
            raise FormatError(f"Row {number} of the edge list doesn't fit its header; give it a name for each end.")
    return [(row[ends[0]], row[ends[1]]) for row in body]


def _refuse_others(links: list[tuple[str, str]]) -> None:
    """Refuse two columns that have no header to vouch for them, and look like something else."""
    if not links:
        raise FormatError("The edge list has a header and no rows; add one for each edge.")
    cells = [cell for link in links for cell in link]
    if code := next((cell for cell in cells if _CODE.search(cell[:200])), None):
        raise FormatError(f"The file has {shorten(code)}, more like code than a name; head an edge list with from,to.")
    if measure := next((cell for cell in cells if _NUMBER.fullmatch(cell) and not cell.isdigit()), None):
        raise FormatError(f"The file's two columns hold numbers such as {shorten(measure)}, {_DATA}.")
    for column in zip(*links, strict=True):
        if len(column) > 2 and not column[0].isdigit() and all(map(str.isdigit, column[1:])):
            raise FormatError(f"The file has a column of numbers under {shorten(column[0])}, {_DATA}.")
    if 2 * len(set(links)) <= len(links) + 1 and len(links) > 2:
        raise FormatError(f"Many of the file's rows are repeats, {_DATA}.")
