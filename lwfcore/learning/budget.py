"""The work budget. Dense data makes these algorithms exponential, so each step is priced before it starts."""

from dataclasses import dataclass

from lwfcore.checkpoints import checkpoint

ROWS_PER_SECOND = 1_000_000
"""For each second of the budget, a step may hold this many rows of results in memory (about 10 to 30 MB)."""
LEAST_KEPT_ROWS = 1_000_000


class TooManyRowsError(Exception):
    """A step found more than the budget lets it keep. The learner catches this and returns a partial result."""


class OverBudgetError(Exception):
    """Work that is paid for as it goes has used up the budget. The learner catches this too."""


@dataclass
class Budget:
    """Seconds of work as the test's own cost model counts them. No clock is read, so a run always stops alike."""

    seconds: float
    spent: float = 0.0

    @property
    def rows(self) -> float:
        """How many rows a step may keep."""
        return max(LEAST_KEPT_ROWS, self.seconds * ROWS_PER_SECOND)

    def spend(self, cost: float, share: float = 1.0) -> bool:
        """Pay for a step if that keeps the total within `share` of the budget, and say whether it did."""
        checkpoint()
        if self.spent + cost > self.seconds * share:
            return False
        self.spent += cost
        return True

    def charge(self, cost: float) -> None:
        """Pay as the work goes."""
        if not self.spend(cost):
            raise OverBudgetError


def duration(seconds: float) -> str:
    """A rough length of time in words.

    >>> duration(0.0123), duration(42), duration(4000), duration(1e12)
    ('about 0.01 seconds', 'about 42 seconds', 'about 67 minutes', 'years')
    """
    if seconds < 0.1:
        return f"about {seconds:.1g} seconds"
    for unit, length, most in (("seconds", 1, 120), ("minutes", 60, 120), ("hours", 3600, 48), ("days", 86400, 730)):
        if seconds < length * most:
            return f"about {seconds / length:.{0 if seconds >= 10 * length else 1}f} {unit}"
    return "years"
