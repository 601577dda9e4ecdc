"""Typed text: edges, lists of names and independence judgments, read and written.

All three share one way to write a name: bare, or in double quotes with backslash escapes.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from lwfcore.errors import FormatError
from lwfcore.graph import Graph, pair
from lwfcore.independence.scripted import Judgment
from lwfcore.io.graph_parts import MAX_CHARACTERS, checked_graph, ordered_edges
from lwfcore.phrases import count, shorten

MAX_JUDGMENTS = 10_000

_DASH = "[-–—−]"
QUOTED = r'"(?:[^"\\]|\\.)*+"|“[^“”]*+”'
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", '"': '"', "\\": "\\"}
_ESCAPED = {character: "\\" + letter for letter, character in _ESCAPES.items()}
_RESERVED = re.compile(r'[-–—−<>→←↔⟶⟵"“”#,;{}|⊥⫫∅]|^(?i:not)(?: |$)')


class _Token(NamedTuple):
    kind: str
    text: str


def _lexer(**signs: str) -> re.Pattern[str]:
    """A pattern with a group for each kind of sign. What lies between its matches is a bare name."""
    kinds = {"quoted": QUOTED, "comment": "#.*", "unclosed": '["“”]', **signs, "last": "$"}
    return re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in kinds.items()))


_EDGE_SIGNS = _lexer(
    end="[,;]",
    foreign=rf"<{_DASH}++>|↔|(?<=\s)o-++(?:>|o(?=\s))|<-++o(?=\s)",
    right=f"{_DASH}++>|[→⟶]",
    left=f"<{_DASH}++|[←⟵]",
    line=f"{_DASH}++",
    stray="[<>{}|]",
)
_NAME_SIGNS = _lexer(end="[,;]", skip="[{}∅]")
_JUDGMENT_SIGNS = _lexer(end=";", independent=r"_\|\|_|⊥⊥?|⫫", bar=r"\|", comma=",", skip="[{}∅]")


def quote_name(name: str) -> str:
    """A name as it must be typed: bare when that is safe, and otherwise in double quotes.

    >>> print(quote_name("blood pressure"), quote_name("IL-6"), quote_name('5" nail'))
    blood pressure "IL-6" "5\\" nail"
    """
    if name and name.isprintable() and name == " ".join(name.split()) and not _RESERVED.search(name):
        return name
    return '"' + "".join(map(_escape, name)) + '"'


def parse_edges(text: str) -> Graph:
    """Read a graph from typed edges.

    Args:
        text: Edges such as `a -> b`, `b <- a` and `a - b`, and lone nodes, split by new lines, semicolons or commas. A
            # starts a comment. A name that holds any of these signs goes in double quotes.

    Returns:
        A plain `Graph`, which may have cycles. `ChainGraph.of` checks that it has none.

    Raises:
        FormatError: If a line can't be read, a node is joined to itself or a pair in two ways, or the text is too long.

    >>> parse_edges("a -> b - c; d  # d stands alone")
    <Graph a -> b, b - c, d>
    """
    nodes: list[str] = []
    edges: dict[tuple[str, str], tuple[str, str, bool]] = {}
    for number, tokens in _items(text, _EDGE_SIGNS):
        _check_chain(number, tokens)
        nodes += (token.text for token in tokens[::2])
        for (_, u), sign, (_, v) in zip(tokens[::2], tokens[1::2], tokens[2::2], strict=False):
            edge = {"right": (u, v, True), "left": (v, u, True), "line": (*pair(u, v), False)}[sign.kind]
            if u == v:
                raise FormatError(f"Line {number} joins {_shown(u)} to itself; an edge needs two different nodes.")
            if edges.setdefault(pair(u, v), edge) != edge:
                raise FormatError(f"Line {number} joins {_shown(u)} and {_shown(v)} in a second way; keep one edge.")
    arrows = [(u, v) for u, v, directed in edges.values() if directed]
    return checked_graph(nodes, arrows, [(u, v) for u, v, directed in edges.values() if not directed])


def format_edges(graph: Graph) -> str:
    """Write a graph as `parse_edges` reads it.

    Args:
        graph: Any graph.

    Returns:
        One edge a line, in the graph's node order, and then the nodes that have no edge.

    >>> print(format_edges(Graph("abcd", arrows=[("a", "b")], lines=[("c", "b")])))
    a -> b
    b - c
    d
    """
    typed = {node: quote_name(node) for node in graph.nodes}
    edges = [f"{typed[u]} {'->' if directed else '-'} {typed[v]}" for u, v, directed in ordered_edges(graph)]
    return "\n".join(edges + [typed[node] for node in graph.nodes if not graph.adjacent[node]])


def to_edge_list(graph: Graph) -> str:
    """Write a graph as a file of typed edges.

    Args:
        graph: Any graph.

    Returns:
        The text of `format_edges`, after a comment that keeps odd names from passing for another format.

    >>> to_edge_list(Graph(arrows=[("a", "b")])).splitlines()
    ['# One edge a line; a name alone is a node with no edge.', 'a -> b']
    """
    return f"# One edge a line; a name alone is a node with no edge.\n{format_edges(graph)}\n"


def parse_names(text: str, known: Iterable[str] | None = None) -> tuple[str, ...]:
    """Read a typed list of names.

    Args:
        text: Names split by commas, semicolons or new lines.
        known: The only names to allow. With them, spaces split names too, where that gives known ones.

    Returns:
        The names, in the order in which they were typed.

    Raises:
        FormatError: If a name is repeated or not among the known ones, or the text is badly quoted or too long.

    >>> parse_names("age, blood pressure"), parse_names("d e a", known="abcde")
    (('age', 'blood pressure'), ('d', 'e', 'a'))
    """
    allowed = None if known is None else frozenset(known)
    names: dict[str, None] = {}
    for _, tokens in _items(_with_quotes(text, allowed) if allowed else text, _NAME_SIGNS):
        for name in (name for token in tokens for name in _words(token, allowed)):
            if allowed is not None and name not in allowed:
                raise FormatError(f"There is no variable named {_shown(name)}; check its spelling.")
            if name in names:
                raise FormatError(f"{_shown(name)} is listed twice; name it once.")
            names[name] = None
    return tuple(names)


def format_names(names: Iterable[str]) -> str:
    """Write names as `parse_names` reads them.

    Args:
        names: The names, in order.

    Returns:
        The names with commas between them, and in double quotes where they need those.
    """
    return ", ".join(map(quote_name, names))


def parse_judgments(text: str) -> tuple[Judgment, ...]:
    """Read typed judgments of independence.

    Args:
        text: One judgment a line, such as `a ⊥ d | b, c` or `a _||_ d`. A leading `not` judges the statement false.

    Returns:
        A `Judgment` for each, ready for `Scripted`.

    Raises:
        FormatError: If a line is no judgment or names a variable twice, or there are over 10,000 judgments.

    >>> [(str(j), j.independent) for j in parse_judgments("a _||_ d | b, c \\n not c ⊥ d")]
    [('a ⊥ d | {b, c}', True), ('c ⊥ d', False)]
    """
    judgments: list[Judgment] = []
    for number, tokens in _items(text, _JUDGMENT_SIGNS):
        if len(judgments) == MAX_JUDGMENTS:
            raise FormatError(f"There are more than {count(MAX_JUDGMENTS, 'judgment')}; use fewer.")
        judgments.append(_judgment(number, tokens))
    return tuple(judgments)


def format_judgments(judgments: Iterable[Judgment]) -> str:
    """Write judgments as `parse_judgments` reads them.

    Args:
        judgments: The judgments, in order.

    Returns:
        The text, with one judgment a line.
    """
    lines = []
    for judgment in judgments:
        line = f"{'' if judgment.independent else 'not '}{quote_name(judgment.u)} ⊥ {quote_name(judgment.v)}"
        lines.append(f"{line} | {format_names(judgment.given)}" if judgment.given else line)
    return "\n".join(lines)


def _items(text: str, signs: re.Pattern[str]) -> Iterator[tuple[int, list[_Token]]]:
    """The tokens of each item that isn't empty, with the number of its line."""
    if len(text) > MAX_CHARACTERS:
        raise FormatError(f"The text is longer than {count(MAX_CHARACTERS, 'character')}; shorten it.")
    for number, line in enumerate(text.removeprefix("\ufeff").splitlines(), 1):
        for is_end, item in groupby(_tokens(number, line, signs), lambda token: token.kind == "end"):
            if not is_end:
                yield number, list(item)


def _tokens(number: int, line: str, signs: re.Pattern[str]) -> Iterator[_Token]:
    start = 0
    for match in signs.finditer(line):
        if words := line[start : match.start()].split():
            yield _Token("bare", " ".join(words))
        start, kind = match.end(), str(match.lastgroup)
        if kind == "unclosed":
            raise FormatError(f"Line {number} has a quotation mark with no partner; put one at each end of the name.")
        if kind == "quoted":
            yield _Token(kind, _unquote(number, match[0]))
        elif kind not in ("comment", "skip", "last"):
            yield _Token(kind, match[0])


def _escape(character: str) -> str:
    if character in _ESCAPED or character.isprintable():
        return _ESCAPED.get(character, character)
    return f"\\u{ord(character):04x}" if ord(character) <= 0xFFFF else f"\\U{ord(character):08x}"


def _unquote(number: int, quoted: str) -> str:
    def unescape(match: re.Match[str]) -> str:
        if match[1] in _ESCAPES:
            return _ESCAPES[match[1]]
        code = int(match[1][1:], 16)
        if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
            raise FormatError(f"Line {number} has the escape {match[0]}, which is no character; remove it.")
        return chr(code)

    if len(quoted) == 2:
        raise FormatError(f"Line {number} has an empty name; put a name between the quotation marks.")
    return re.sub(r'\\([nrt"\\]|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})', unescape, quoted[1:-1])


def _shown(name: str) -> str:
    return shorten(quote_name(name[:100]))


def _is_name(token: _Token) -> bool:
    return token.kind in ("bare", "quoted")


def _check_chain(number: int, tokens: list[_Token]) -> None:
    """Refuse all but names and edge signs in turn, with a name at each end."""
    for token in tokens:
        if token.kind == "foreign":
            raise FormatError(f"Line {number} has {shorten(token.text)}, an edge that chain graphs lack; use -> or -.")
        if token.kind == "stray":
            raise FormatError(f"Line {number} has a stray {token.text}; write a -> b or a - b, and quote odd names.")
    for place, token in enumerate(tokens):
        if _is_name(token) and place % 2:
            raise FormatError(f"Line {number} has no edge before {_shown(token.text)}; add ->, - or a comma.")
        if not _is_name(token) and (place % 2 == 0 or place == len(tokens) - 1):
            raise FormatError(f"Line {number} needs a name on each side of {shorten(token.text)}, as in a -> b.")


def _with_quotes(text: str, known: frozenset[str]) -> str:
    """Quote each item that is a known name as it stands, so that the # of `item #1` starts no comment."""

    def quoted(item: re.Match[str]) -> str:
        name = item[0].strip()
        return quote_name(name) if name in known and not item["quoted"] else item[0]

    return re.sub(rf"[ \t]*+(?P<quoted>{QUOTED})|[^,\n]+", quoted, text)


def _words(token: _Token, known: frozenset[str] | None) -> list[str]:
    """A bare name that is unknown may be several known ones with spaces between them."""
    if token.kind == "bare" and known and token.text not in known and known.intersection(token.text.split()):
        return token.text.split()
    return [token.text]


def _judgment(number: int, tokens: list[_Token]) -> Judgment:
    word, _, rest = tokens[0].text.partition(" ")
    denied = tokens[0].kind == "bare" and word.lower() == "not"
    if denied:
        tokens = [_Token("bare", rest), *tokens[1:]] if rest else tokens[1:]
    shape = "".join("n" if _is_name(token) else token.kind[0] for token in tokens)
    if not re.fullmatch("nin(b(n(cn)*)?)?", shape):  # name, independent, bar, comma
        raise FormatError(f"Line {number} is not a judgment; write it like a ⊥ d | b, c or not a _||_ d.")
    u, v, *given = names = [token.text for token in tokens if _is_name(token)]
    if len(set(names)) < len(names):
        raise FormatError(f"Line {number} names a variable twice; a judgment names each once.")
    return Judgment(u, v, tuple(given), not denied)
