"""What a check may yield: a `Change`, a `Guess`, or a bare `Finding` that changes nothing."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from lwfcore.data.edits import Edit
from lwfcore.data.findings import Finding, Remedy


@dataclass(frozen=True)
class Change:
    """What the user or the file asked for, or what loses nothing."""

    edits: Mapping[str, Edit]
    """By column, in the order in which to apply them."""
    finding: Finding | None = None


@dataclass(frozen=True)
class Guess:
    """A change that could be wrong. The runner reports it with its undo, and warns if it matters.

    Each function is given the columns that one finding is about.
    """

    kind: str
    edits: Mapping[str, Edit]
    """By column."""
    describe: Callable[[list[str]], str]
    """What was done, as a sentence without its full stop."""
    undo: Callable[[list[str]], Remedy] | None = None
    """By default, the columns are taken as written."""
    doubtful: Collection[str] = ()
    """The columns for which the table gives no second reason."""
    alternatives: Callable[[list[str]], Sequence[Remedy]] = lambda _: ()
    """Remedies to offer before the undo."""
    instead: Callable[[Mapping[str, str]], Finding] | None = None
    """For a costly guess, the warning to give in its place where it is doubtful and matters. It is given each such
    column, with another that it is related to."""


Proposals: TypeAlias = Iterator[Change | Guess | Finding]
