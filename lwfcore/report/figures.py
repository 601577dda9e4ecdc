"""Figures as they are quoted, and what must be said with them."""

from math import floor, log10
from typing import NamedTuple

from lwfcore.learning import Result
from lwfcore.learning.likelihood.intervals import Interval

GIVEN_GRAPH = "The intervals take the graph as given, but it was chosen from the same rows, so they are too narrow."
TOO_NARROW = (
    f"{GIVEN_GRAPH} On graphs learned from simulated Gaussian data, 91% to 94% of them covered in place of 95%, and at "
    "edges in doubt only 78% to 92%."
)
"""docs/report.md has the method."""
NO_TEST_OF_FIT = "The nonlinear test chose the edges, so how well straight lines fit is no test of the graph."
TRACK_RECORD = {
    "block-search": (
        "A held arrow is a lead, not a proof. On clean simulated data, 99% of block search's held arrows were true. On "
        "real tables, 88% pointed forwards in time among those that the checks were tuned on, but only 59% on others."
    ),
    "stable-mpc": (
        "A held arrow is a lead, not a proof. On real tables, 85% of stable MPC's held arrows pointed forwards in time "
        "among those that the checks were tuned on, and 71% on others."
    ),
}
"""docs/sensitivity.md has the method."""


class Table(NamedTuple):
    """Text in rows, for a page, a report or LaTeX."""

    title: str
    head: tuple[str, ...]
    rows: list[tuple[str, ...]]
    note: str = ""


def track_record(algorithm: str) -> str:
    """How far a learner's held arrows can be trusted."""
    unmeasured = "A held arrow is a lead, not a proof. We have not measured how often this learner's are right."
    return TRACK_RECORD.get(algorithm, unmeasured)


def assumptions(result: Result) -> str:
    """What a graph rests on."""
    is_linear = result.settings.method.scored or result.test.name not in ("nonlinear", "g-square")
    relations = "straight-line relations" if is_linear else "a test that suits the data"
    return (
        f"The analysis assumes independent rows, {relations}, and independences that are just those of some chain "
        "graph. An arrow is causal only if, besides, no common cause is missing from the table. A missing edge means "
        "that these rows showed too little of it, and not that there is none."
    )


def number(value: float, places: int = 2) -> str:
    """With a true minus sign, and none on a zero.

    >>> number(-0.004), number(-1234.5, 0)
    ('0.00', '−1,234')
    """
    return f"{value:z,.{places}f}".replace("-", "−")


def between(interval: Interval, places: int = 2) -> str:
    """An interval's ends."""
    return f"{number(interval.low, places)} to {number(interval.high, places)}"


def with_interval(estimate: float, interval: Interval) -> tuple[str, str]:
    """An estimate and its interval, to the second digit of the interval's width.

    >>> with_interval(-0.006512, Interval(-0.00779, -0.00523))
    ('−0.0065', '−0.0078 to −0.0052')
    """
    width = interval.high - interval.low
    places = min(12, max(0, 1 - floor(log10(width)))) if width > 0 else 2
    return number(estimate, places), between(interval, places)
