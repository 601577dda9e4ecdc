"""The algorithms, and the settings of a run."""

from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Literal

from lwfcore.data.checks import check_choice, check_whole
from lwfcore.errors import SettingError
from lwfcore.graph import Knowledge
from lwfcore.phrases import shorten


@dataclass(frozen=True)
class Algorithm:
    """An algorithm is a choice of skeleton phase and a choice of voting rule."""

    label: str
    stable: bool
    """Whether a level reads the adjacency sets as they were at its start."""
    voting: Literal["found", "conservative", "majority"]
    """Who votes: the one separating set that was found, or all separating sets."""

    @property
    def order_independent(self) -> bool:
        """Whether the whole result is the same under every ordering (the paper's Theorem 4)."""
        return self.stable and self.voting != "found"


ALGORITHMS = {
    "opc": Algorithm("OPC", False, "found"),
    "spc": Algorithm("SPC", True, "found"),
    "cpc": Algorithm("CPC", False, "conservative"),
    "mpc": Algorithm("MPC", False, "majority"),
    "stable-cpc": Algorithm("stable CPC", True, "conservative"),
    "stable-mpc": Algorithm("stable MPC", True, "majority"),
    "lcd": Algorithm("LCD", False, "found"),
}
PC_ALGORITHMS = tuple(name for name in ALGORITHMS if name != "lcd")
COMPLEX_RULES = ("paper", "matched")
INDEPENDENCE_GRAPHS = ("auto", "full-order", "iamb", "forward-bic")
DEFAULT_BUDGET = 20.0


@dataclass(frozen=True)
class Settings:
    """Everything that decides a run, other than the test and the ordering. `learn` describes each."""

    algorithm: str = "stable-mpc"
    alpha: float = 0.05
    complex_rule: str = "paper"
    max_depth: int | None = None
    majority: tuple[float, float] = (30, 60)
    knowledge: Knowledge = field(default_factory=Knowledge)
    budget: float = DEFAULT_BUDGET
    threads: int | None = None
    independence_graph: str = "auto"

    def __post_init__(self) -> None:
        check_choice("algorithm", self.algorithm, tuple(ALGORITHMS))
        check_choice("complex rule", self.complex_rule, COMPLEX_RULES)
        check_choice("independence graph", self.independence_graph, INDEPENDENCE_GRAPHS)
        if not (isinstance(self.alpha, Real) and 0 < self.alpha < 1):
            raise SettingError(f"alpha must lie between 0 and 1, not at {shorten(repr(self.alpha))}.")
        if self.max_depth is not None:
            check_whole("max_depth", self.max_depth, 0)
        object.__setattr__(self, "majority", _percentages(self.majority))
        if not isinstance(self.knowledge, Knowledge):
            raise SettingError(f"The knowledge must be an lwfcore.Knowledge, not a {type(self.knowledge).__name__}.")
        if not (isinstance(self.budget, Real) and self.budget > 0):
            raise SettingError(f"The budget must be a number of seconds above 0, not {shorten(repr(self.budget))}.")
        if self.threads is not None:
            check_whole("threads", self.threads, 1)

    @property
    def method(self) -> Algorithm:
        """The algorithm's parts."""
        return ALGORITHMS[self.algorithm]

    @property
    def thresholds(self) -> tuple[float, float]:
        """(low, high): a witness votes at a share up to low, and is unsure between the two."""
        return (0, 100) if self.method.voting == "conservative" else self.majority


def _percentages(majority: Any) -> tuple[float, float]:
    with suppress(TypeError, ValueError):
        low, high = majority
        if 0 <= low <= high <= 100:
            return low, high
    raise SettingError(f"majority must be two percentages, low then high, not {shorten(repr(majority))}.")
