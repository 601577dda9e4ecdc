"""The one visual code. Pages, the player and every export draw from this table.

Colours follow Okabe and Ito's colour-blind safe palette, and each mark has its own dash or badge as well.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Mark:
    """How a marked edge or node looks, and what the legend calls it."""

    label: str
    light: str
    """The colour on a light background."""
    dark: str
    width: float = 3.5
    dash: tuple[int, ...] = ()
    badge: str = ""
    """A sign drawn on the middle of an edge."""
    hollow: bool = False
    """Whether an arrow's head is only an outline."""


MARKS = {
    "plain": Mark("", "#39424e", "#c5ccd6", width=2),
    "positive": Mark("positive", "#39424e", "#c5ccd6", width=2.5),
    "negative": Mark("negative", "#c44e00", "#ff8a4c", width=2.5, dash=(9, 4)),
    "unsigned": Mark("no sign: categories", "#6d7785", "#98a2b0", width=2.5, dash=(3, 3)),
    "size": Mark("wider is stronger", "#39424e", "#c5ccd6", width=6),
    "assumed": Mark("direction assumed by you", "#39424e", "#c5ccd6", width=2, hollow=True),
    "open": Mark("direction open", "#6d7785", "#98a2b0", width=2.5, badge="↔"),
    "doubtful": Mark("edge in doubt", "#6d7785", "#98a2b0", width=2.5, badge="?"),
    "faint": Mark("set aside", "#9aa3ae", "#667080", width=1.5, dash=(2, 5)),
    "test": Mark("under test", "#0072b2", "#56b4e9", width=5),
    "given": Mark("conditioning set", "#a86f00", "#f0b429"),
    "outcome": Mark("the outcome", "#0072b2", "#56b4e9"),
    "moved": Mark("moved", "#0072b2", "#56b4e9"),
    "picked": Mark("picked", "#0072b2", "#56b4e9", width=7),
    "removed": Mark("removed", "#c44e00", "#ff8a4c", dash=(7, 6), badge="✕"),
    "extra": Mark("extra", "#c44e00", "#ff8a4c", badge="+"),
    "missing": Mark("missing", "#6d7785", "#98a2b0", width=2.5, dash=(2, 6), badge="−"),
    "turned": Mark("other direction", "#0072b2", "#56b4e9", badge="↔"),
    "differs": Mark("differs", "#a8408a", "#e58fcb", width=5, badge="≠"),
    "absent": Mark("absent here", "#a3abb6", "#667080", width=2, dash=(2, 8)),
    "first": Mark("removed first", "#00795a", "#3ecf9f", width=2.5, dash=(7, 6), badge="✕"),
    "own": Mark("only in this graph", "#a8408a", "#e58fcb", width=2.5, dash=(12, 3, 3, 3)),
    "ambiguous": Mark("ambiguous: direction unsure", "#a86f00", "#f0b429", width=2.5, dash=(9, 5), badge="?"),
    "conflict": Mark("conflict: votes both ways", "#6b4423", "#d2a679", width=2.5, badge="!"),
    "complex": Mark("in a complex", "#00795a", "#3ecf9f", width=4),
    "vote": Mark("vote", "#00795a", "#3ecf9f", width=4, dash=(9, 5)),
    "knowledge": Mark("required by you", "#00795a", "#3ecf9f", badge="K"),
    "changed": Mark("changed", "#a8408a", "#e58fcb", badge="Δ"),
    "moral": Mark("added by moralising", "#00795a", "#3ecf9f", width=2.5, dash=(9, 5)),
    "path": Mark("open path", "#c44e00", "#ff8a4c", width=6),
    "moral-path": Mark("open path, on a line added by moralising", "#c44e00", "#ff8a4c", width=6, dash=(11, 6)),
    "obstacle": Mark("fits no chain graph", "#c44e00", "#ff8a4c", width=4, badge="↯"),
    "cycle": Mark("partially directed cycle", "#c44e00", "#ff8a4c", width=5, badge="↻"),
}
