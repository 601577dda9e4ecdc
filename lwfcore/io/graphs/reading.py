"""Read a graph file of any format that we know, telling which from its content."""

import codecs
import re
from contextlib import suppress

from lwfcore.errors import FormatError
from lwfcore.graph import Graph
from lwfcore.io.graphs.json_format import from_json
from lwfcore.io.graphs.matrix import from_matrix
from lwfcore.io.graphs.tetrad import NODES_HEADING, from_tetrad
from lwfcore.io.tables.decoding import unicode_encoding
from lwfcore.io.text import parse_edges

MAX_BYTES = 10_000_000
"""Enough for the adjacency matrix of 2,200 nodes."""

_ADVICE = "use an edge list, an adjacency matrix, JSON or Tetrad's text"
_WRITTEN_ONLY = re.compile(r'<|%.*tikz|(?:strict\s+)?(?:di)?graph\b[\w\s"]*\{', re.IGNORECASE)
_NUMBER = re.compile(r'"?(?:-?\d[\d.]*(?:e[-+]?\d+)?|true|false)"?', re.IGNORECASE)


def read_graph(content: bytes, filename: str = "") -> Graph:
    """The graph in an edge list, an adjacency matrix, JSON or Tetrad's text. Cycles are the caller's to check.

    The file's name only settles doubtful cases.

    >>> read_graph(b"a -> b - c") == read_graph(b",a,b,c\\na,0,1,0\\nb,0,0,1\\nc,0,1,0")
    True
    """
    if len(content) > MAX_BYTES:
        raise FormatError(f"The file is larger than {MAX_BYTES // 10**6} MB, the most for a graph; use a smaller one.")
    text, suffix = _decoded(content), filename.lower().rpartition(".")[2]
    start = text.lstrip()[:1000]
    if not start:
        raise FormatError(f"The file is empty; {_ADVICE}.")
    if start.startswith("{") or (start.startswith("[") and suffix == "json"):
        return from_json(text)
    if start.startswith(NODES_HEADING):
        return from_tetrad(text)
    if _is_table(text, suffix):
        return from_matrix(text)
    if _WRITTEN_ONLY.match(start):
        raise FormatError(f"GraphML, DOT, TikZ, SVG and HTML can be saved but not opened; {_ADVICE}.")
    if re.search("[\x00-\x08\x0e-\x1b]", text):
        raise FormatError(f"The file is not text; {_ADVICE}.")
    return parse_edges(text)


def _decoded(content: bytes) -> str:
    if not content.startswith((b"PK\x03\x04", b"\x89PNG", b"%PDF")):
        encoding = "utf-8" if content.startswith(codecs.BOM_UTF8) else unicode_encoding(content) or "cp1252"
        with suppress(UnicodeError):
            return content.decode(encoding).removeprefix("\ufeff")
    raise FormatError(f"The file is not text; {_ADVICE}, saved as UTF-8.")


def _is_table(text: str, suffix: str) -> bool:
    """Whether the text is rows of cells. Typed edges would take those for lists of lone nodes, and say nothing."""
    text = text.strip()
    if text.startswith('""'):
        return True
    head, tail = text[:100_000].splitlines()[:2], text[-100_000:].splitlines()[-2:]
    if len(head) < 2 or text.startswith("#"):
        return False
    ends = [re.split(r"[,;\s]+", line[-200:].strip())[-2:] for line in tail]
    if all(len(cells) == 2 and all(map(_NUMBER.fullmatch, cells)) for cells in ends):
        return True
    if re.search(r"->|<-|[→←]|\s[-–]++\s" if suffix in ("csv", "tsv") else "[-–—−→←⟶⟵]", text):
        return False
    return all(re.search(r"[,;\t]", line.strip()) for line in head + tail)
