"""A table as LaTeX that fits the width of the text and runs over as many pages as it needs, without any package."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from lwfcore.latex import latex_group, latex_text, latex_width, letters

_TEXT_WIDTH, _PADDING = 345.0, 3.0
"""In points: the narrowest text of LaTeX's standard classes, and the space on each side of a rule."""
_EMS = {10: 10.2, 9: 9.4, 8: 8.7, 7: 8.1}
"""The sizes of type, and a little over the em of each in points. Computer Modern grows wider as it gets smaller."""
_LONGEST_WORD, _EASY_WIDTH = 5.5, 9.0
"""In ems: the longest word that is kept whole at the cost of other columns, and a column that is wide enough."""
_MOST_LINES = 24
"""Of a table that is kept in one piece, and of a row."""
_BREAK = r"\penalty100{}"
_JOINT = re.compile(r"(?<=\w[_./-])(?=\w)|(?<=[a-z])(?=[A-Z])")
_PAGED = r"""% Each row is a box, so that a page can end after any. Box 2 is the heading, which starts each page.
\def\lwfput{\par\penalty0
  \ifinner\else\ifdim\dimexpr\pagetotal+\ht0+\dp0+\ht2+\dp2>\pagegoal\newpage\let\lwftop\lwfheading\fi\fi
  \lwftop\let\lwftop\relax\noindent\box0\par\nointerlineskip}%
\def\lwfheading{\noindent\copy2\par\nobreak\nointerlineskip}\let\lwftop\lwfheading\parskip=0pt"""
Cells = Sequence[str]


def latex_table(heading: Cells, rows: Sequence[Cells], note: str = "") -> str:
    r"""The table, with a note under it. Columns that are empty in every row are left out.

    A short table is one `tabular`, which can go in a float.

    >>> print(latex_table(["u", "v", "S"], [["a", "", "{b}"]]).splitlines()[-3])
    a & \{b\} \tabularnewline
    """
    used = [place for place in range(len(heading)) if not rows or any(row[place] for row in rows)]
    size, widths = _measure([(heading[place], Counter(row[place] for row in rows)) for place in used])
    wrap, columns = cache(_wrapped), list(zip(used, widths, strict=True))
    table = [[wrap(row[place], width) for place, width in columns] for row in (heading, *rows)]
    heights = [max(map(len, row)) for row in table]
    rule = r"\hline" if max(heights[1:], default=1) > 1 else ""
    head, *body = (part for row in table for part in _parts(row))
    shares = "|".join(rf"p{{{width * _EMS[size] / _TEXT_WIDTH:.3f}\linewidth}}" for width in widths)
    begin, end = rf"\begin{{tabular}}{{@{{}}{shares}@{{}}}}", r"\end{tabular}"
    lines = [
        rf"\par\fontsize{{{size}}}{{{size + 2}}}\selectfont\hyphenpenalty=10000 \exhyphenpenalty=100",
        rf"\tabcolsep={_PADDING / _TEXT_WIDTH:.4f}\linewidth\def\arraystretch{{1.15}}%",
    ]
    if sum(heights) <= _MOST_LINES:
        lines += [rf"\noindent{begin}", rf"{head} \tabularnewline\hline"]
        lines += [*(rf"{row} \tabularnewline{rule}" for row in body), rf"{end}\par"]
    else:
        lines += [_PAGED, rf"\def\lwfrow{{\setbox0\hbox\bgroup{begin}}}%"]
        lines += [rf"\def\lwfend{{\tabularnewline{rule}{end}\egroup\lwfput}}%"]
        lines += [rf"\lwfrow {head} \tabularnewline\hline{end}\egroup\setbox2\box0"]
        lines += (rf"\lwfrow {row} \lwfend" for row in body)
    if note:
        lines += [r"\medskip\raggedright", *(f"{line}%" for line in _wrapped(note, 30)), r"\par"]
    return latex_group("Needs no package.", lines)


def _measure(columns: list[tuple[str, Counter[str]]]) -> tuple[int, list[float]]:
    """The largest type in which the columns are easy to read, or else the smallest; and their widths in its ems."""
    words = [{word for cell in (title, *cells) for word in cell.split()} for title, cells in columns]
    longest = [max(map(latex_width, column), default=1) for column in words]
    widest = [max([word, *map(latex_width, cells)]) for word, (_, cells) in zip(longest, columns, strict=True)]
    whole = [max(width, latex_width(title)) for width, (title, _) in zip(widest, columns, strict=True)]
    room = _TEXT_WIDTH - 2 - (2 * _PADDING + 0.4) * (len(columns) - 1)
    size = next((size for size, em in _EMS.items() if sum(min(w, _EASY_WIDTH) for w in widest) * em <= room), min(_EMS))
    # Widths in proportion to the square root of each column's amount of text give the fewest lines.
    texts = [sum(latex_width(cell) * times for cell, times in cells.items()) for _, cells in columns]
    shares, even = [(1 + text) ** 0.5 for text in texts], [1.0] * len(columns)
    widths = [0.0] * len(columns)
    least = [min(word, _LONGEST_WORD) for word in longest]
    spare = [1.5 * word for word in least]  # which keeps the words whole in one of two columns, too
    for wishes, rates in ((least, even), (widest, shares), (spare, even), (whole, even)):
        widths = _filled(widths, wishes, rates, room / _EMS[size])
    return size, widths


def _filled(widths: list[float], wishes: list[float], rates: list[float], room: float) -> list[float]:
    """The widths, each raised towards its wish at its own rate until the room is used up."""

    def raised(level: float) -> list[float]:
        return [max(width, min(wish, level * rate)) for width, wish, rate in zip(widths, wishes, rates, strict=True)]

    low, high = 0.0, 2 * room
    for _ in range(40):
        level = (low + high) / 2
        low, high = (level, high) if sum(raised(level)) <= room else (low, level)
    return raised(low)


def _wrapped(text: str, width: float) -> list[str]:
    """The text as LaTeX, in lines that end in a space or a place to break. TeX breaks it anew, into no more lines."""
    lines, taken = [""], 0.0
    for word in text.split():
        for piece, ending in _pieces(word, width):
            if lines[-1] and taken + latex_width(piece) > width + 1e-6:
                lines.append("")
                taken = 0
            lines[-1] += latex_text(piece) + ending
            taken += latex_width(piece) + (latex_width("i") if ending == " " else 0)
    return lines


def _pieces(word: str, width: float) -> Iterator[tuple[str, str]]:
    """A word in pieces that fit the width, each with what follows it. It is cut after punctuation where it can be."""
    pieces = []
    for part in [word] if latex_width(word) <= width else _JOINT.split(word):
        pieces.append("")
        for letter in letters(part):
            if pieces[-1] and latex_width(pieces[-1] + letter) > width:
                pieces.append("")
            pieces[-1] += letter
    return zip(pieces, [*[_BREAK] * (len(pieces) - 1), " "], strict=True)


def _parts(row: list[list[str]]) -> Iterator[str]:
    """A row's source; or, if it could be taller than a page, that of several rows."""
    for start in range(0, max(map(len, row)), _MOST_LINES):
        cells = ("".join(lines[start : start + _MOST_LINES]).rstrip() for lines in row)
        yield " & ".join(rf"\raggedright {cell}" if re.search(r" |penalty|.-|dash", cell) else cell for cell in cells)
