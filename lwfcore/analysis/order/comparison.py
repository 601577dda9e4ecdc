"""Two runs side by side."""

from dataclasses import dataclass

from lwfcore.graph import Pair, differing_pairs
from lwfcore.learning import Result
from lwfcore.phrases import count


@dataclass(frozen=True)
class Comparison:
    """The pairs at which two runs differ.

    Attributes:
        edges: The pairs that are adjacent in one run only.
        arrows: The pairs with an arrow of a complex in one run, and anything else in the other.
        separating_sets: The pairs that are separated in both runs, by different sets.
    """

    edges: tuple[Pair, ...]
    arrows: tuple[Pair, ...]
    separating_sets: tuple[Pair, ...]

    @property
    def pairs(self) -> tuple[Pair, ...]:
        """Where the patterns differ: edges first."""
        return tuple(dict.fromkeys(self.edges + self.arrows))

    @property
    def verdict(self) -> str:
        """One line: same skeleton? same complexes?"""
        skeleton = f"Skeletons differ in {count(len(self.edges), 'edge')}" if self.edges else "Same skeleton"
        complexes = f"complexes differ in {count(len(self.arrows), 'arrow')}" if self.arrows else "same complexes"
        return f"{skeleton}; {complexes}."


def compare(first: Result, second: Result) -> Comparison:
    """Compare two runs on the same variables.

    Args:
        first, second: The runs, as `learn` returns them.

    Returns:
        A `Comparison`. Its `verdict` sums it up in one line.

    Raises:
        GraphError: If only one of the runs has some variable.

    >>> from lwfcore import learn
    >>> from lwfcore.classroom.examples import example
    >>> scenario = example("example-1")
    >>> compare(*(learn(scenario.test(), algorithm="opc", order=order) for order in scenario.orders)).edges
    (('a', 'e'),)
    """
    a, b = first.pattern, second.pattern
    differing = differing_pairs(a, b)
    sets, others = first.nonempty_sets, second.nonempty_sets
    return Comparison(
        edges=tuple(sorted(a.pairs ^ b.pairs)),
        arrows=tuple(ends for ends in differing if {a.edge(*ends), b.edge(*ends)} != {"-", None}),
        separating_sets=tuple(sorted(ends for ends in sets.keys() & others.keys() if sets[ends] != others[ends])),
    )
