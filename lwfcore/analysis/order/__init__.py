"""The order-dependence lab: find it, measure it, explain it."""

from lwfcore.analysis.order.cascades import Link, cascade
from lwfcore.analysis.order.comparison import Comparison, compare
from lwfcore.analysis.order.example_search import GOALS, Hunt, find_example, find_example_steps
from lwfcore.analysis.order.explanation import Explanation, explain
from lwfcore.analysis.order.orderings import Census, Outcome, census, census_steps
from lwfcore.analysis.order.rules import Rule, find_rule
from lwfcore.analysis.order.sweeps import Sweep, sweep_alpha, sweep_n, sweep_samples

__all__ = [
    "GOALS",
    "Census",
    "Comparison",
    "Explanation",
    "Hunt",
    "Link",
    "Outcome",
    "Rule",
    "Sweep",
    "cascade",
    "census",
    "census_steps",
    "compare",
    "explain",
    "find_example",
    "find_example_steps",
    "find_rule",
    "sweep_alpha",
    "sweep_n",
    "sweep_samples",
]
