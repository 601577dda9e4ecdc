"""The grammar of DOT (https://graphviz.org/doc/info/lang.html), with the further edge signs of DAGitty.

pydot reads neither DAGitty nor a large file in good time: its parser is exponential in the depth of braces.
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from lwfcore.errors import FormatError
from lwfcore.io.graph_parts import check_size
from lwfcore.phrases import shorten

Attributes = dict[str, str]
SPACE = r"(?:\s|//[^\r\n]*+|#[^\r\n]*+|/\*(?s:.*?)\*/)*+"
_MOST_DEPTH = 50
_TOKEN = re.compile(
    SPACE + r'(?:(?P<quoted>"(?:[^"\\]|\\(?s:.))*+")|(?P<edge><->|<-@|@->|@-@|@--|--@|->|<-|--)'
    r"|(?P<html><(?:[^<>]|<[^<>]*+>)*+>)|(?P<word>(?<![\w.])-[\d.]++|(?:[\w.]|[^\0-\x7f\s])++)"
    r"|(?P<mark>[][{}=;,:+])|(?P<end>\Z)|(?P<stray>.))"
)


class Edge(NamedTuple):
    """An edge as it is written, with the defaults that apply to it."""

    u: str
    sign: str
    v: str
    attributes: Attributes


class Parsed:
    """One graph's `kind` (its keyword), `nodes` with their attributes, and `edges`.

    >>> parsed = Parsed("digraph { edge [dir=none]; a -> {b c} }")
    >>> parsed.kind, list(parsed.nodes), parsed.edges[1]
    ('digraph', ['a', 'b', 'c'], Edge(u='a', sign='->', v='c', attributes={'dir': 'none'}))
    """

    def __init__(self, text: str) -> None:
        self.nodes: dict[str, Attributes] = {}
        self.edges: list[Edge] = []
        self._text, self._tokens = text, _TOKEN.finditer(text)
        self._next = next(self._tokens)
        self._skip("strict")
        self.kind = self._name().lower()
        if not self._at("{"):
            self._name()
        self._block({}, 0)
        self._skip(";")
        if self._next.lastgroup != "end":
            raise self._error("the end of the file, after one graph,")

    def _block(self, defaults: Attributes, depth: int) -> list[str]:
        """The statements between braces. Returns the nodes that they name."""
        if depth > _MOST_DEPTH:
            raise FormatError(f"The graph's braces are nested over {_MOST_DEPTH} deep; flatten it.")
        self._expect("{")
        defaults, members = dict(defaults), dict[str, None]()
        while not self._skip("}"):
            if self._skip("edge"):
                defaults |= self._attributes()
            elif self._skip("node") or self._skip("graph"):
                self._attributes()
            elif not (self._skip(";") or self._skip(",")):
                members |= dict.fromkeys(self._statement(defaults, depth))
        return list(members)

    def _statement(self, defaults: Attributes, depth: int) -> Iterator[str]:
        """A chain of nodes or blocks with edges between them, and then the attributes."""
        groups, signs = [self._group(defaults, depth)], []
        while self._next.lastgroup == "edge":
            signs.append(self._take())
            groups.append(self._group(defaults, depth))
        attributes = self._attributes()
        for tails, sign, heads in zip(groups, signs, groups[1:], strict=False):
            check_size(0, len(self.edges) + len(tails) * len(heads))
            self.edges += (Edge(u, sign, v, defaults | attributes) for u, v in product(tails, heads))
        for node in () if signs else groups[0]:
            self.nodes[node] |= attributes
        return (node for group in groups for node in group)

    def _group(self, defaults: Attributes, depth: int) -> list[str]:
        """The nodes at one end of an edge: a block's, or a list's. A setting such as `rankdir=LR` has none."""
        if self._skip("subgraph") and not self._at("{"):
            self._name()
        if self._at("{"):
            return self._block(defaults, depth + 1)
        names = [self._node()]
        if self._skip("="):
            self._name()
            return []
        while self._skip(",") and self._next.lastgroup in ("word", "quoted"):
            names.append(self._node())
        for name in names:
            self.nodes.setdefault(name, {})
        check_size(len(self.nodes))
        return names

    def _node(self) -> str:
        name = self._name()
        while self._skip(":"):  # a port, which only says where an edge is drawn
            self._name()
        return name

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._skip("["):
            while not self._skip("]"):
                if not (self._skip(",") or self._skip(";")):
                    key = self._name()
                    attributes[key] = self._name() if self._skip("=") else ""
        return attributes

    def _name(self) -> str:
        kind = self._next.lastgroup
        if kind not in ("word", "quoted", "html"):
            raise self._error("a name")
        if kind != "quoted":
            return self._take() if kind == "word" else re.sub("<[^<>]*>", "", self._take()[1:-1])
        parts = [self._take()[1:-1]]
        while self._skip("+") and self._next.lastgroup == "quoted":
            parts.append(self._take()[1:-1])
        escapes = {'\\"': '"', "\\\n": "", "\\\r\n": ""}
        return re.sub(r"\\(?:\r\n|(?s:.))", lambda found: escapes.get(found[0], found[0]), "".join(parts))

    def _peek(self) -> str:
        return self._next[str(self._next.lastgroup)]

    def _take(self) -> str:
        text, self._next = self._peek(), next(self._tokens)
        return text

    def _at(self, word: str) -> bool:
        return self._peek().lower() == word

    def _skip(self, word: str) -> bool:
        return self._at(word) and bool(self._take())

    def _expect(self, mark: str) -> None:
        if not self._skip(mark):
            raise self._error(mark)

    def _error(self, wanted: str) -> FormatError:
        if self._next.lastgroup == "end":
            return FormatError("The graph ends too soon; check that its braces and brackets are closed.")
        line = len(self._text[: self._next.start(str(self._next.lastgroup)) + 1].splitlines())
        found = shorten(self._peek())
        return FormatError(f"Line {line} has {found} where {wanted} should be; put odd names in double quotes.")
