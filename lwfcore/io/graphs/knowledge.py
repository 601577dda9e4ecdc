"""Tetrad's knowledge file: tiers, then forbidden and required arrows.

Tetrad has no lines, so it can't say all that `Knowledge` can. The rest is written in comments, which Tetrad passes over
and we read back.
"""

import csv
import re
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import combinations, islice, product

from lwfcore.errors import FormatError
from lwfcore.escaping import from_percent_text, percent_text
from lwfcore.graph import Knowledge, Pair, pair
from lwfcore.io.graph_parts import MAX_EDGES
from lwfcore.io.graphs.decoding import decoded
from lwfcore.io.graphs.opened import few
from lwfcore.phrases import count, shorten

FORMAT_VERSION = 1
"""Of our comments."""

_SECTIONS = ("addtemporal", "forbiddirect", "requiredirect", "forbiddengroup", "requiredgroup")
_ONLY_OURS = {
    "required_lines": "required lines",
    "required_edges": "required edges with no direction",
    "forbidden_arrows": "that a line is allowed where both arrows are forbidden",
}
_LINES_WITHIN = "lines_within_blocks"
_COMMENT = re.compile(r"// lwfcore (\d{1,9}): (.*)")
_TIER = re.compile(r"(\d{1,9})([-*]*)(?:\s+(.*))?")
Rows = list[tuple[int, str]]


def to_tetrad_knowledge(knowledge: Knowledge) -> str:
    """Write knowledge as Tetrad's knowledge file.

    Args:
        knowledge: The blocks and rules.

    Returns:
        The file's text. What Tetrad can't be told is in comments that lwfcore reads back; `lost_in_tetrad` names it.

    >>> known = Knowledge(blocks=[["a", "b"], ["c"]], forbidden_edges=[("a", "c")], arrows_within_blocks=True)
    >>> to_tetrad_knowledge(known).splitlines()
    ['/knowledge', 'addtemporal', '', '1 a b', '2 c', '', 'forbiddirect', 'a c', 'c a', '', 'requiredirect']
    """
    ours = _only_ours(knowledge)
    forbidden = {*knowledge.forbidden_edges, *((v, u) for u, v in knowledge.forbidden_edges)}
    forbidden |= knowledge.forbidden_arrows - ours["forbidden_arrows"]
    comments = [f"{kind} {_written(ends)}" for kind, edges in ours.items() for ends in sorted(edges)]
    comments += [_LINES_WITHIN] * (bool(knowledge.blocks) and not knowledge.arrows_within_blocks)
    rows = ["/knowledge", *(f"// lwfcore {FORMAT_VERSION}: {comment}" for comment in comments), "addtemporal", ""]
    rows += [f"{number} {_written(block)}" for number, block in enumerate(knowledge.blocks, 1)]
    rows += ["", "forbiddirect", *map(_written, sorted(forbidden))]
    rows += ["", "requiredirect", *map(_written, sorted(knowledge.required_arrows))]
    return "\n".join(rows) + "\n"


def lost_in_tetrad(knowledge: Knowledge) -> list[str]:
    """What Tetrad will not take from `to_tetrad_knowledge`'s file.

    Args:
        knowledge: The blocks and rules.

    Returns:
        Sentences on the rules that are lost and the names that are escaped. The list is empty if there are none.
    """
    lost = [_ONLY_OURS[kind] for kind, edges in _only_ours(knowledge).items() if edges]
    if not knowledge.arrows_within_blocks and any(len(block) > 1 for block in knowledge.blocks):
        lost.append("that edges within a block are lines")
    notes = [f"Tetrad can't be told {' or '.join(lost)}; only lwfcore reads that part of the file."] * bool(lost)
    if escaped := [written for name in sorted(knowledge.names) if (written := _written([name])) != name]:
        notes.append(f"Some names are escaped in the file, and Tetrad's data must have them so: {few(escaped)}.")
    return notes


def open_knowledge(content: bytes, names: Iterable[str] | None = None) -> tuple[Knowledge, tuple[str, ...]]:
    """Read Tetrad's knowledge file.

    A tier is a block that allows arrows within it. A pair that is forbidden both ways has no edge.

    Args:
        content: The file's bytes.
        names: The variables. They are needed only if the file has a wildcard, such as `x*`.

    Returns:
        The `Knowledge`, and a tuple of notes on how it was read.

    Raises:
        FormatError: If the content is not such a file, is too large, or has a line or a wildcard that can't be read.
        KnowledgeError: If the file's rules contradict one another.

    >>> open_knowledge(b"/knowledge\\naddtemporal\\n1 a b\\n2 c")[0].blocks
    (('a', 'b'), ('c',))
    """
    text, notes = decoded(content)
    sections, comments = _sections(text)
    split = _Splitter(bool(re.match(r"\s*/knowledge.*comma", text, re.IGNORECASE)), names)
    blocks, apart = _tiers(sections["addtemporal"], split)
    required = _bounded(_arrows(sections["requiredirect"], sections["requiredgroup"], split))
    forbidden = _bounded(_arrows(sections["forbiddirect"], sections["forbiddengroup"], split))
    both_ways = {(u, v) for u, v in forbidden if (v, u) in forbidden}
    ours = _from_comments(comments)
    if forbidden - both_ways:
        notes.append("An arrow that is forbidden one way may still be a line here.")
    knowledge = Knowledge(
        blocks=blocks,
        arrows_within_blocks=bool(blocks) and all(text != _LINES_WITHIN for _, text in comments),
        required_arrows=required,
        forbidden_edges=(_bounded(apart) | both_ways),
        **ours | {"forbidden_arrows": ours["forbidden_arrows"] | (forbidden - both_ways)},
    )
    return knowledge, (*notes, *["The file holds no tiers or rules."] * (not knowledge))


def read_knowledge(content: bytes, names: Iterable[str] | None = None) -> Knowledge:
    """The knowledge that `open_knowledge` finds. Each of its notes is issued as a Python warning.

    Args:
        content, names: As for `open_knowledge`.

    Returns:
        The `Knowledge` alone.

    Raises:
        FormatError, KnowledgeError: As `open_knowledge` does.
    """
    knowledge, notes = open_knowledge(content, names)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return knowledge


def _only_ours(knowledge: Knowledge) -> dict[str, frozenset[Pair]]:
    """The rules that go in comments. Tetrad takes two forbidden arrows for no edge, where we allow a line."""
    arrows, apart = knowledge.forbidden_arrows, knowledge.forbidden_edges
    both_ways = frozenset((u, v) for u, v in arrows if (v, u) in arrows or pair(u, v) in apart)
    return {kind: getattr(knowledge, kind) for kind in _ONLY_OURS} | {"forbidden_arrows": both_ways}


def _written(names: Iterable[str]) -> str:
    """Names as in Tetrad's graph text, and without what starts a wildcard, a quotation, a comment or a section."""
    escaped = (percent_text(name, lambda sign: sign in ' ;,()*"' or not sign.isprintable()) for name in names)
    special = rf"/(?=/)|^(?={'|'.join(_SECTIONS)}|tierstructure|/knowledge)."
    return " ".join(re.sub(special, lambda found: f"%{ord(found[0]):02X}", name, flags=re.I) for name in escaped)


class _Splitter:
    """Turns a row into groups of names: one name, or all that a wildcard matches."""

    def __init__(self, commas: bool, names: Iterable[str] | None) -> None:
        self.commas, self.names = commas, None if names is None else list(names)

    def __call__(self, number: int, row: str) -> list[list[str]]:
        row = row if self.commas else " ".join(row.split())
        try:
            cells = next(csv.reader([row], delimiter="," if self.commas else " ", skipinitialspace=True, strict=True))
        except csv.Error:
            raise FormatError(f"Line {number} has a stray quotation mark or a huge name; mend it.") from None
        return [self._matches(number, cell.strip()) for cell in cells if cell.strip()]

    def flat(self, number: int, row: str) -> list[str]:
        return list(dict.fromkeys(name for group in self(number, row) for name in group))

    def _matches(self, number: int, cell: str) -> list[str]:
        if "*" not in cell:
            return [from_percent_text(cell)]
        if self.names is None:
            raise FormatError(f"Line {number} has the wildcard {shorten(cell)}; give the variables' names too.")
        pattern = re.sub(r"[?[]", r"[\g<0>]", cell)
        if not (found := [name for name in self.names if fnmatchcase(name, pattern)]):
            raise FormatError(f"Line {number} has the wildcard {shorten(cell)}, which no variable matches; mend it.")
        return found


def _sections(text: str) -> tuple[dict[str, Rows], Rows]:
    """The numbered rows of each section, and of our comments."""
    sections: dict[str, Rows] = {name: [] for name in _SECTIONS}
    comments: Rows = []
    current = None
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if comment := _COMMENT.fullmatch(line):
            if int(comment[1]) > FORMAT_VERSION:
                raise FormatError(f"Line {number} was written by a newer lwfcore; upgrade lwfcore.")
            comments.append((number, comment[2]))
        row = line.partition("//")[0].strip()
        if row.lower() in sections:
            current = sections[row.lower()]
        elif row.lower().startswith("tierstructure"):
            raise FormatError(f"Line {number} starts a second order of tiers, and blocks have only one; drop it.")
        elif row and current is not None:
            current.append((number, row))
        elif row and not row.lower().startswith("/knowledge"):
            break
    if current is None:
        raise FormatError("The file is not Tetrad's knowledge, which starts with /knowledge and addtemporal.")
    return sections, comments


def _tiers(rows: Rows, split: _Splitter) -> tuple[list[list[str]], Iterator[Pair]]:
    """The blocks, and the pairs kept apart by a * (none within the tier) or a - (it causes only the next tier)."""
    tiers: dict[int, list[str]] = defaultdict(list)
    flags: dict[int, str] = defaultdict(str)
    for number, row in rows:
        if not (tier := _TIER.fullmatch(row)):
            raise FormatError(f"Line {number} is no tier; start it with the tier's number, as in 1 age sex.")
        tiers[int(tier[1])] += split.flat(number, tier[3] or "")
        flags[int(tier[1])] += tier[2]

    def apart() -> Iterator[Pair]:
        for index, names in tiers.items():
            if "*" in flags[index]:
                yield from combinations(names, 2)
            if "-" in flags[index]:
                yield from product(names, [name for later in tiers if later > index + 1 for name in tiers[later]])

    return [tiers[index] for index in sorted(tiers) if tiers[index]], apart()


def _arrows(direct: Rows, groups: Rows, split: _Splitter) -> Iterator[Pair]:
    """The arrows of a section with one a row, and of one with a row of tails and then a row of heads."""
    for number, row in direct:
        if len(ends := split(number, row)) != 2:
            raise FormatError(f"Line {number} has {count(len(ends), 'name')}; an arrow needs two, tail and head.")
        yield from ((u, v) for u in ends[0] for v in ends[1] if u != v or "*" not in row)
    if len(groups) % 2:
        raise FormatError(f"Line {groups[-1][0]} starts a group, but no line of heads follows; add one.")
    for tails, heads in zip(groups[::2], groups[1::2], strict=True):
        yield from ((u, v) for u, v in product(split.flat(*tails), split.flat(*heads)) if u != v)


def _bounded(pairs: Iterable[Pair]) -> set[Pair]:
    if len(taken := list(islice(pairs, MAX_EDGES + 1))) > MAX_EDGES:
        raise FormatError(f"The knowledge has rules for more than {count(MAX_EDGES, 'pair')}; use fewer.")
    return set(taken)


def _from_comments(comments: Sequence[tuple[int, str]]) -> dict[str, set[Pair]]:
    rules: dict[str, set[Pair]] = {kind: set() for kind in _ONLY_OURS}
    for number, text in comments:
        kind, *ends = text.split()
        if kind in rules and len(ends) == 2:
            rules[kind].add((from_percent_text(ends[0]), from_percent_text(ends[1])))
        elif text != _LINES_WITHIN:
            raise FormatError(f"Line {number} is a comment for lwfcore that it can't read; mend or drop it.")
    return rules
