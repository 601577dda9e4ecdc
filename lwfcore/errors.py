"""The errors that bad input raises. Each message is one sentence, fit to show to a user as it is."""

from collections.abc import Sequence

OUT_OF_MEMORY = "This machine ran out of memory; keep fewer rows or columns, or lower max_depth."


class LwfError(ValueError):
    """Bad input of any kind.

    Every error in `lwfcore.errors` is a subclass, so catching this one catches them all. Its one argument is the
    message, which names the cause.
    """


class GraphError(LwfError):
    """A graph that is malformed, or a question about nodes that it lacks."""


class CycleError(GraphError):
    """A partially directed cycle where a chain graph is needed. `cycle` lists its nodes, each once."""

    def __init__(self, message: str, cycle: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.cycle = tuple(cycle)


class DataError(LwfError):
    """A table that can't be read, or can't be learned from."""


class FormatError(LwfError):
    """Typed text, a link or a saved file that can't be read."""


class SettingError(LwfError):
    """An option outside its range."""


class KnowledgeError(LwfError):
    """Background knowledge that contradicts itself or names unknown variables."""
