"""How much room a label and its node take, in the units of `Positions`."""

import unicodedata

from lwfcore.phrases import shorten

FONT_SIZE = 16
RADIUS = 19.0
"""A node is a circle of this radius, drawn out sideways into a pill when its label needs the room."""


def label_of(text: str, most: int = 40) -> str:
    """Text as a picture shows it: on one line, without control characters, and cut short if very long.

    >>> label_of("blood\\npressure")
    'blood pressure'
    """
    return "".join(map(_visible, shorten(text, most)))


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """A generous estimate of a label's width in any common sans-serif font."""
    return size * sum(map(_ems, text))


def wrapped(text: str, width: float, size: float) -> list[str]:
    """Text as lines of at most this width, broken between words."""
    lines = [""]
    for word in text.split():
        if lines[-1] and text_width(f"{lines[-1]} {word}", size) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines


def half_width(name: str) -> float:
    """Half the width of the node with this name."""
    width = text_width(label_of(name))
    return RADIUS if width <= 1.6 * RADIUS else width / 2 + 8


def _visible(character: str) -> str:
    return "�" if unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff" else character


def _ems(character: str) -> float:
    if unicodedata.combining(character):
        return 0
    if character in "iljI.,:;'|! ":
        return 0.3
    if character in 'ftr()[]-/"':
        return 0.41
    if character in "mwMW@%…—жшщюфыЖШЩЮФЫ" or unicodedata.east_asian_width(character) in "WF":
        return 1
    return 0.62 if character.islower() or character.isdigit() else 0.74
