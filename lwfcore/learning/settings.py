"""The algorithms, and the settings of a run."""

from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Literal

from lwfcore.errors import SettingError
from lwfcore.graph import Knowledge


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
            raise SettingError(f"alpha must lie between 0 and 1, not at {self.alpha!r}.")
        if self.max_depth is not None and not (isinstance(self.max_depth, Integral) and self.max_depth >= 0):
            raise SettingError(f"max_depth must be a whole number from 0 up, not {self.max_depth!r}.")
        if len(self.majority) != 2 or not 0 <= self.majority[0] <= self.majority[1] <= 100:
            raise SettingError(f"majority must be two percentages, low then high, not {self.majority!r}.")
        if not (isinstance(self.budget, Real) and self.budget > 0):
            raise SettingError(f"The budget must be a number of seconds above 0, not {self.budget!r}.")
        if self.threads is not None and not (isinstance(self.threads, Integral) and self.threads >= 1):
            raise SettingError(f"threads must be a whole number from 1 up, not {self.threads!r}.")

    @property
    def method(self) -> Algorithm:
        """The algorithm's parts."""
        return ALGORITHMS[self.algorithm]

    @property
    def thresholds(self) -> tuple[float, float]:
        """(low, high): a witness votes at a share up to low, and is unsure between the two."""
        return (0, 100) if self.method.voting == "conservative" else self.majority


def check_choice(what: str, value: object, choices: tuple[str, ...]) -> None:
    """Refuse a value that isn't one of the choices, and list them."""
    if value not in choices:
        raise SettingError(f"The {what} must be one of {', '.join(choices)}, not {value!r}.")
