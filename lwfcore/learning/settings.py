"""The settings of a run."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from math import erfc, sqrt
from numbers import Real
from statistics import NormalDist
from typing import Any, Self

from lwfcore.arguments import check_choice, check_whole
from lwfcore.errors import SettingError
from lwfcore.graph import Knowledge
from lwfcore.learning.registry import ALGORITHMS, PC_ALGORITHMS, Learner
from lwfcore.phrases import listing, shorten

COMPLEX_RULES = ("paper", "matched")
INDEPENDENCE_GRAPHS = ("auto", "full-order", "iamb", "forward-bic")
DEFAULT_BUDGET = 20.0
MOST_PENALTY = 1000
LEAST_FDR = 1e-300
"""Below this, the step-up rule's thresholds would round to 0."""


@dataclass(frozen=True)
class Settings:
    """Everything that decides a run, other than the test and the ordering. Each field is a keyword of `learn` too.

    Attributes:
        algorithm: A key of `ALGORITHMS`.
        alpha: The significance level, between 0 and 1. Independent means p >= alpha.
        complex_rule: 'paper', or 'matched' to keep only the votes that the other end of a complex returns.
        max_depth: The largest size of separating set to try, or None for no limit.
        majority: MPC's two percentages, low and high.
        knowledge: Blocks, and required and forbidden edges.
        budget: Estimated seconds of work, past which the result is returned as partial.
        threads: How many threads answer large batches. The result is the same for any number.
        independence_graph: How LCD estimates its undirected graph: 'auto', 'full-order', 'iamb' or 'forward-bic'.
        penalty: What plays alpha's part in a score. It is above 0 and at most 1,000.
        fdr: For the PC-like algorithms: the most that the expected share of false edges may be, or None.

    Raises:
        SettingError: If a value is outside its range.
    """

    algorithm: str = "stable-mpc"
    alpha: float = 0.05
    complex_rule: str = "paper"
    max_depth: int | None = None
    majority: tuple[float, float] = (30, 60)
    knowledge: Knowledge = field(default_factory=Knowledge)
    budget: float = DEFAULT_BUDGET
    threads: int | None = None
    independence_graph: str = "auto"
    penalty: float = 1.0
    fdr: float | None = None

    def __post_init__(self) -> None:
        check_choice("algorithm", self.algorithm, tuple(ALGORITHMS))
        check_choice("complex rule", self.complex_rule, COMPLEX_RULES)
        check_choice("independence graph", self.independence_graph, INDEPENDENCE_GRAPHS)
        if not (isinstance(self.alpha, Real) and 0 < self.alpha < 1):
            raise SettingError(f"alpha must lie between 0 and 1, not at {shorten(repr(self.alpha))}.")
        if not (isinstance(self.penalty, Real) and 0 < self.penalty <= MOST_PENALTY):
            raise SettingError(f"The penalty must be above 0 and at most 1,000, not {shorten(repr(self.penalty))}.")
        if self.fdr is not None:
            if not (isinstance(self.fdr, Real) and LEAST_FDR <= self.fdr < 1):
                given = shorten(repr(self.fdr))
                raise SettingError(f"fdr is a share between 0 and 1, such as 0.05, or none at all; not {given}.")
            object.__setattr__(self, "fdr", float(self.fdr))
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
    def method(self) -> Learner:
        """The algorithm's entry in the registry."""
        return ALGORITHMS[self.algorithm]

    @property
    def thresholds(self) -> tuple[float, float]:
        """(low, high): a witness votes at a share up to low, and is unsure between the two."""
        return (0, 100) if self.method.voting == "conservative" else self.majority

    def for_algorithm(self, algorithm: str) -> Self:
        """The same for another learner. Only the PC-like ones keep `fdr`."""
        return replace(self, algorithm=algorithm, fdr=self.fdr if algorithm in PC_ALGORITHMS else None)

    def stricter(self, times: float) -> Self:
        """The same, but an edge needs so many times the evidence: the penalty, or the χ² that alpha stands for.

        >>> round(Settings().stricter(2).alpha, 4), Settings("block-search").stricter(2).penalty
        (0.0056, 2.0)
        """
        if times == 1:
            return self
        if self.method.scored:
            return replace(self, penalty=min(self.penalty * times, MOST_PENALTY))
        z = NormalDist().inv_cdf(max(float(self.alpha), LEAST_FDR) / 2) * sqrt(times)
        return replace(self, alpha=min(max(erfc(-z / sqrt(2)), LEAST_FDR), 1 - 1e-15))

    def check_fdr(self, algorithms: Sequence[str]) -> None:
        """Raise `SettingError` if `fdr` is set and none of these learners takes it."""
        if self.fdr is not None and algorithms and set(algorithms).isdisjoint(PC_ALGORITHMS):
            raise SettingError(
                f"fdr is for the PC-like algorithms ({', '.join(PC_ALGORITHMS)}), not for {listing(algorithms)}; "
                "leave it out, or choose one of those."
            )

    def depth(self, largest: Any) -> int:
        """The largest size of set to try, where there are sets of up to this size."""
        return int(largest if self.max_depth is None else min(largest, self.max_depth))

    def to_dict(self) -> dict[str, Any]:
        """The settings that can change a result, as JSON holds them. `knowledge` has the arguments of `Knowledge`."""
        return {
            "algorithm": self.algorithm,
            "alpha": float(self.alpha),
            "complex_rule": self.complex_rule,
            "max_depth": None if self.max_depth is None else int(self.max_depth),
            "majority": list(map(float, self.majority)),
            "budget": min(float(self.budget), 1e300),  # JSON has no infinity
            "knowledge": json.loads(json.dumps(asdict(self.knowledge), default=sorted)) if self.knowledge else None,
            **({} if self.fdr is None else {"fdr": self.fdr}),
            **({"penalty": float(self.penalty)} if self.method.scored else {}),
        }


def _percentages(majority: Any) -> tuple[float, float]:
    with suppress(TypeError, ValueError):
        low, high = majority
        if 0 <= low <= high <= 100:
            return low, high
    raise SettingError(f"majority must be two percentages, low then high, not {shorten(repr(majority))}.")
