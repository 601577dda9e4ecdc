"""A view as a slide: a title, a sentence, some pictures and the rows that matter. It is for the stage, or a file."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from lwfcore.drawing.picture import Picture

STRIP_KEYS = {"none": "no edge", "line": "u – v", "forward": "u → v", "backward": "u ← v"}
"""What each kind of cell in a heat map means."""
_KINDS = {"": "none", "-": "line", "->": "forward", "<-": "backward"}


@dataclass(frozen=True)
class Panel:
    """A picture with its caption."""

    picture: Picture
    title: str = ""
    note: str = ""
    heading: tuple[str, str] | None = None
    """For the first panel of a row: a line above the row, in a bold part and a plain one."""


@dataclass(frozen=True)
class Table:
    """A few rows. Without column headings, each row is a passage of text."""

    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


class Strip(NamedTuple):
    """A row of a heat map: a pair, its edge under each ordering ('', '-', '->' or '<-'), and a figure."""

    label: str
    edges: tuple[str, ...]
    note: str

    @property
    def runs(self) -> list[tuple[str, int]]:
        """Each stretch of like cells, as a key of `STRIP_KEYS` and its length."""
        return [(_KINDS[kind], len(list(run))) for kind, run in groupby(self.edges)]


@dataclass(frozen=True)
class HeatMap:
    """Strips, under headings for their labels, their cells and their figures."""

    columns: tuple[str, str, str]
    strips: tuple[Strip, ...]


@dataclass(frozen=True)
class Slide:
    """What one slide holds. Its panels share their nodes' places, and one legend."""

    title: str
    words: str = ""
    panels: tuple[Panel, ...] = ()
    table: Table | None = None
    heat_map: HeatMap | None = None
