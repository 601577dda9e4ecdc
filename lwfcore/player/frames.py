"""The player's data: a run as a list of frames, each holding only what changes."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from enum import IntFlag
from typing import Any, NamedTuple

from lwfcore.learning.trace import ArrowVerdict, Ballot, EdgeVerdict, SkeletonTest, Step, TableRow
from lwfcore.phrases import brief_names


class View(IntFlag):
    """The views of the player in which a frame is a step."""

    PAPER = 1
    FOLDED = 2
    UNFOLDED = 4
    TESTS = FOLDED | UNFOLDED
    ALL = PAPER | TESTS


class Edge(NamedTuple):
    """The arrow u -> v if `directed`, else the line u - v, and the mark of the visual code that it is drawn with."""

    u: str
    v: str
    directed: bool = False
    mark: str = "plain"


@dataclass(frozen=True)
class Question:
    """What "predict first" asks before a frame."""

    prompt: str
    options: tuple[str, ...]
    answer: int
    why: str = ""
    """More than the frame's own sentence says."""


@dataclass(frozen=True)
class Frame:
    """One step."""

    sentence: str
    line: str
    """The key of the current line of pseudocode."""
    views: View = View.ALL
    row: tuple[str, ...] = ()
    paper_row: tuple[str, ...] = ()
    """The row in the paper's view, where that has other columns."""
    tone: str = ""
    """The mark that the row is tinted with."""
    pair: tuple[str, ...] = ()
    given: tuple[str, ...] = ()
    lit: tuple[Edge, ...] = ()
    """Edges that are drawn this way during this frame only."""
    changes: tuple[Edge, ...] = ()
    """Edges that are drawn this way from now on. The mark 'removed' takes one away."""
    wrong: str = ""
    """Why the test's answer is wrong, where the truth is known."""
    question: Question | None = None
    anchor: Hashable = None
    moved: tuple[str, ...] = ()
    """The nodes that a search has just moved."""


@dataclass(frozen=True)
class Finding:
    """An entry of the summary: an error with its cause, or just an edge of the result."""

    ends: tuple[str, str]
    mark: str
    """'missing', 'extra' or 'turned' for an error, and otherwise 'plain'."""
    words: str
    frame: int | None = None
    """The number of the frame that shows the cause."""
    cause: str = ""


@dataclass(frozen=True)
class Section:
    """A level of the skeleton phase, or a later phase: one table, and one stretch of the scrubber."""

    key: str
    title: str
    short: str
    frames: tuple[Frame, ...]
    columns: tuple[str, ...] = ()
    paper_columns: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class Film:
    """A run, ready for the player.

    Attributes:
        nodes: The variables, in the order of the data's columns.
        order: The run's ordering of them.
        stable: Whether the algorithm freezes the adjacency sets at the start of each level.
        pseudocode: Each line's key, indent and text.
        sections: The frames, in a section for each level or phase.
        start: The first frame's edges, or None for those of the complete graph.
        notes: Sentences on what a long run leaves out.
        python: For the paper's algorithms, each line of `textbook.py` as (pseudocode's key, paper's number, code).
        scored: Whether the run has no levels or votes, as a search by a score has none, and so no paper's table either.
    """

    nodes: tuple[str, ...]
    order: tuple[str, ...]
    stable: bool
    pseudocode: tuple[tuple[str, int, str], ...]
    sections: tuple[Section, ...]
    start: tuple[Edge, ...] | None = None
    notes: tuple[str, ...] = ()
    python: tuple[tuple[str, str, str], ...] = ()
    scored: bool = False

    @property
    def frames(self) -> list[Frame]:
        """All frames, in order."""
        return [frame for section in self.sections for frame in section.frames]

    def find(self, record: object) -> int | None:
        """The number of the frame that shows a record of the trace, or None if it isn't in the film."""
        wanted = anchor(record)
        return next((n for n, frame in enumerate(self.frames) if wanted and frame.anchor == wanted), None)

    def to_dict(self) -> dict[str, Any]:
        """The film as assets/js/track.js reads it. Nodes become numbers, and long names are cut in tables."""
        number = {name: index for index, name in enumerate(self.nodes)}

        def edges(some: tuple[Edge, ...]) -> list[tuple[int, int, int, str]]:
            return [(number[edge.u], number[edge.v], int(edge.directed), edge.mark) for edge in some]

        long_names = {name: short for name, short in brief_names(self.nodes, 12).items() if name != short}
        finder = re.compile("|".join(map(re.escape, sorted(long_names, key=len, reverse=True))))

        def cells(row: tuple[str, ...]) -> Sequence[str]:
            return [finder.sub(lambda found: long_names[found[0]], cell) for cell in row] if long_names else row

        def plain(frame: Frame) -> dict[str, Any]:
            fields = vars(frame) | {
                "views": int(frame.views),
                "pair": [number[name] for name in frame.pair],
                "given": [number[name] for name in frame.given],
                "moved": [number[name] for name in frame.moved],
                "row": cells(frame.row),
                "paper_row": cells(frame.paper_row),
                "lit": edges(frame.lit),
                "changes": edges(frame.changes),
                "question": frame.question and vars(frame.question),
                "anchor": None,
            }
            return {key: value for key, value in fields.items() if value}

        def plain_section(section: Section) -> dict[str, Any]:
            findings = [(each.mark, each.words, each.frame, each.cause) for each in section.findings]
            return vars(section) | {"frames": list(map(plain, section.frames)), "findings": findings}

        return vars(self) | {
            "brief": cells(self.nodes),
            "sections": list(map(plain_section, self.sections)),
            "start": None if self.start is None else edges(self.start),
        }


def anchor(record: object) -> Hashable:
    """What identifies a record's frame."""
    match record:
        case SkeletonTest(level, u, v, _, given) | TableRow(level, u, v, _, given):
            return "test", level, u, v, given, getattr(record, "clique", ())
        case Step():
            return record.sentence, record.edges
        case Ballot(u, v, w):
            return "ballot", u, v, w
        case EdgeVerdict(u, w) | ArrowVerdict(u, w):
            return type(record).__name__, u, w
    return None
