"""What a check found: what was seen, in which columns, what was done, and the other choices."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Self


class Remedy(NamedTuple):
    """Another choice than the one that was made, which a `Finding` offers.

    Attributes:
        label: The words for a button, such as 'Use region as categories'.
        arguments: Keywords of `lwfcore.load` and `learn`, to `merge` into those already given.
    """

    label: str
    arguments: Mapping[str, Any]

    def merge(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The keywords already `given`, with this remedy applied. A mapping, such as `columns`, is added to.

        >>> Remedy("Leave a out", {"columns": {"a": "ignore"}}).merge({"columns": {"b": "numeric"}})
        {'columns': {'b': 'numeric', 'a': 'ignore'}}
        """
        own = self.arguments.items()
        return {**given, **{k: {**(given.get(k) or {}), **v} if isinstance(v, Mapping) else v for k, v in own}}


class Finding(str):
    """A note that knows what it is about. It is the sentence itself, so it goes wherever a note does.

    Each argument but the sentence is kept as an attribute of the same name.

    Args:
        sentence: The note's text.
        kind: A short key for what was found, such as 'identifier'.
        columns: The names of the columns that it is about.
        remedies: The other choices, each a `Remedy`.
        warns: Whether the graph may be wrong unless the user acts.

    >>> note = Finding("id numbers the rows, so it is left out.", kind="identifier", columns=["id"])
    >>> note.upper()[:2], note.columns, note.warns
    ('ID', ('id',), False)
    """

    kind: str
    columns: tuple[str, ...]
    remedies: tuple[Remedy, ...]
    warns: bool

    def __new__(
        cls,
        sentence: str,
        kind: str = "",
        columns: Iterable[str] = (),
        remedies: Iterable[Remedy] = (),
        warns: bool = False,
    ) -> Self:
        made = super().__new__(cls, sentence)
        made.kind, made.columns, made.remedies, made.warns = kind, tuple(columns), tuple(remedies), warns
        return made

    def with_remedies(self, remedies: Iterable[Remedy]) -> "Finding":
        """The same finding with these remedies in place of its own."""
        return Finding(self, self.kind, self.columns, remedies, self.warns)


def as_findings(notes: Iterable[str], kind: str, warns: bool = False) -> tuple[Finding, ...]:
    """Notes as findings. Those that are plain text, as a user's own test or learner may give, get this kind."""
    return tuple(note if isinstance(note, Finding) else Finding(note, kind, warns=warns) for note in notes)


def warnings_among(notes: Iterable[str]) -> tuple[Finding, ...]:
    """Those of some notes to act on."""
    return tuple(note for note in notes if isinstance(note, Finding) and note.warns)
