"""The learners. docs/architecture.md leads from each algorithm, line and theorem of the paper to its code."""

from lwfcore.learning.api import as_test, check_order, learn, learn_all, learn_with
from lwfcore.learning.lcd import LcdResult
from lwfcore.learning.registry import ALGORITHMS, PC_ALGORITHMS, Learner, register
from lwfcore.learning.result import Result
from lwfcore.learning.settings import COMPLEX_RULES, INDEPENDENCE_GRAPHS, Settings
from lwfcore.learning.trace import Phase, Step, Trace

__all__ = [
    "ALGORITHMS",
    "COMPLEX_RULES",
    "INDEPENDENCE_GRAPHS",
    "PC_ALGORITHMS",
    "LcdResult",
    "Learner",
    "Phase",
    "Result",
    "Settings",
    "Step",
    "Trace",
    "as_test",
    "check_order",
    "learn",
    "learn_all",
    "learn_with",
    "register",
]
