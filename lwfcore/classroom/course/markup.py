"""A lesson's words as blocks of styled runs. Nothing in them is ever read as HTML."""

import re
from itertools import groupby
from typing import Any

from lwfcore.classroom.glossary import first_uses

Block = dict[str, Any]
"""A paragraph or a list's `item`, with its `runs`. A run is its text, its style, and the term that it uses, if any."""
_MARKED = re.compile(
    r"\\(?P<escaped>[\\*])"
    r"|(?<![\w*])\*\*(?P<b>[^\s*](?:.*?\S)??)\*\*(?![\w*])"
    r"|(?<![\w*])\*(?P<i>[^\s*](?:[^*]*?[^\s*])?)\*(?![\w*])"
)


def marked_up(text: str, explained: set[str] | None = None) -> list[Block]:
    """Read **bold**, *italics*, paragraphs and lists. A term's first use is marked, and it is added to `explained`.

    >>> marked_up("An **edge** of 2*3*4 <b>")[0]["runs"]
    [('An ', '', ''), ('edge', 'b', 'edge'), (' of 2*3*4 <b>', '', '')]
    """
    blocks, explained = [], set() if explained is None else explained
    for paragraph in filter(str.strip, re.split(r"\n\s*\n|\n(?=- )", text.strip())):
        letters = _styled(" ".join(paragraph.removeprefix("- ").split()))
        terms = [""] * len(letters)
        for term, use in first_uses("".join(letter for letter, _ in letters)).items():
            if term not in explained:
                terms[use.start() : use.end()] = [term] * len(use[0])
                explained.add(term)
        groups = groupby(zip(letters, terms, strict=True), lambda each: (each[0][1], each[1]))
        runs = [("".join(letter for (letter, _), _ in group), *look) for look, group in groups]
        blocks.append({"item": paragraph.startswith("- "), "runs": runs})
    return blocks


def literal(text: str, *, item: bool = False) -> Block:
    """Words that may hold a node's name, and so are shown just as they are."""
    return {"item": item, "runs": [(text, "", "")]}


def _styled(text: str, style: str = "") -> list[tuple[str, str]]:
    """Each letter that is shown, with its style: '', 'b', 'i' or 'bi'."""
    letters, end = [], 0
    for found in _MARKED.finditer(text):
        letters += [(letter, style) for letter in text[end : found.start()]]
        kind = found.lastgroup or ""
        letters += [(found[kind], style)] if kind == "escaped" else _styled(found[kind], style + kind)
        end = found.end()
    return letters + [(letter, style) for letter in text[end:]]
