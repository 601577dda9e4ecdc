"""What a study varies, and the paper's four settings."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product
from numbers import Real
from typing import Any

from lwfcore.arguments import check_choice, check_whole
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.errors import SettingError
from lwfcore.learning import Settings
from lwfcore.phrases import shorten
from lwfcore.simulation import STRENGTHS
from lwfcore.simulation.graphs import check_degree

MOST_VARIABLES = 2_000
MOST_CELLS = 20_000_000
MOST_RUNS = 100_000


@dataclass(frozen=True)
class Design:
    """Each repetition draws a graph and a model, and runs every combination of size, alpha, algorithm and rule.

    Attributes:
        p: The number of variables.
        degree: The paper's N: the expected number of edges at a node.
        sizes: The numbers of rows to learn from.
        alphas: The significance levels.
        repetitions: How many random graphs to draw.
        algorithms: Keys of `ALGORITHMS`.
        complex_rules: 'paper', 'matched' or both.
        strength: How strong the edges are: 'paper' or 'strong'.
        seed: What the graphs and samples are drawn from.
        independence_graph: How LCD estimates its undirected independence graph.
        penalty: For block search, which ignores alpha and the complex rule.
        fdr: The false discovery rate for the PC-like algorithms. The others run without it.

    Raises:
        SettingError: If a value is out of range, a list is empty, or the study would have over 100,000 runs.

    >>> Design(p=20, sizes=(100, 1000), alphas=(0.05,), algorithms=("opc", "spc"), repetitions=10).runs
    40
    """

    p: int = 50
    degree: float = 3
    sizes: tuple[int, ...] = (200, 2000)
    alphas: tuple[float, ...] = (0.05, 0.005)
    repetitions: int = 30
    algorithms: tuple[str, ...] = ("opc", "spc", "lcd")
    complex_rules: tuple[str, ...] = ("paper",)
    strength: str = "paper"
    seed: int = 0
    independence_graph: str = "auto"
    penalty: float = 1.0
    fdr: float | None = None

    def __post_init__(self) -> None:
        for name in ("sizes", "alphas", "algorithms", "complex_rules"):
            object.__setattr__(self, name, _listed(name.replace("_", " "), getattr(self, name)))
        check_whole("The number of variables p", self.p, 2, MOST_VARIABLES)
        check_degree(self.p, self.degree)
        for n in self.sizes:
            check_whole(f"With {self.p} variables the sample size n", n, LEAST_ROWS, MOST_CELLS // self.p)
        check_whole("The number of repetitions", self.repetitions, 1, MOST_RUNS)
        check_whole("A seed", self.seed, 0)
        check_choice("strength", self.strength, STRENGTHS)
        if self.runs > MOST_RUNS:
            raise SettingError(f"A study can have {MOST_RUNS:,} runs, not {self.runs:,}; use fewer repetitions.")
        for refusal in filter(None, (each.method.refusal(self.p) for each in self.settings())):
            raise SettingError(refusal)
        Settings(fdr=self.fdr).check_fdr(self.algorithms)

    @property
    def runs(self) -> int:
        """How many runs the study has."""
        each = len(self.sizes) * len(self.alphas) * len(self.algorithms) * len(self.complex_rules)
        return int(self.repetitions) * each

    def settings(self) -> list[Settings]:
        """The runs that are made on each sample."""
        shared = Settings(threads=1, independence_graph=self.independence_graph, penalty=self.penalty, fdr=self.fdr)
        return [
            replace(shared, alpha=alpha, complex_rule=rule).for_algorithm(algorithm)
            for alpha, algorithm, rule in product(self.alphas, self.algorithms, self.complex_rules)
        ]


def _listed(what: str, values: Any) -> tuple[Any, ...]:
    listed = tuple(values) if isinstance(values, Iterable) and not isinstance(values, str) else (values,)
    if not listed:
        raise SettingError(f"The list of {what} is empty; choose at least one.")
    if not all(isinstance(value, Real | str) for value in listed):
        raise SettingError(f"The {what} must be a plain list, not {shorten(repr(values))}.")
    return tuple(dict.fromkeys(listed))


PRESETS = {
    f"p{p}-n{degree}": Design(p, degree, sizes, independence_graph=method)
    for p, sizes, method in ((50, (200, 2000), "iamb"), (300, (100, 200, 300), "forward-bic"))
    for degree in (2, 3)
}
"""The paper's four settings, each with the independence graph that it gave LCD."""
