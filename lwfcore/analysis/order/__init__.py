"""The order-dependence lab: find it, measure it, explain it."""

from lwfcore.analysis.order.comparison import Comparison, compare
from lwfcore.analysis.order.example_search import GOALS, Hunt, find_example, find_example_steps
from lwfcore.analysis.order.explanation import Explanation, explain
from lwfcore.analysis.order.orderings import Census, Outcome, census, census_steps
from lwfcore.analysis.order.sweeps import Sweep, sweep_alpha, sweep_n

__all__ = [
    "GOALS",
    "Census",
    "Comparison",
    "Explanation",
    "Hunt",
    "Outcome",
    "Sweep",
    "census",
    "census_steps",
    "compare",
    "explain",
    "find_example",
    "find_example_steps",
    "sweep_alpha",
    "sweep_n",
]
