"""The learners: skeleton, votes and pattern, with a trace of every step."""

from lwfcore.learning.api import as_test, check_order, learn, learn_all, learn_with
from lwfcore.learning.lcd import LcdResult
from lwfcore.learning.result import Result
from lwfcore.learning.settings import ALGORITHMS, COMPLEX_RULES, INDEPENDENCE_GRAPHS, PC_ALGORITHMS, Settings
from lwfcore.learning.trace import Trace

__all__ = [
    "ALGORITHMS",
    "COMPLEX_RULES",
    "INDEPENDENCE_GRAPHS",
    "PC_ALGORITHMS",
    "LcdResult",
    "Result",
    "Settings",
    "Trace",
    "as_test",
    "check_order",
    "learn",
    "learn_all",
    "learn_with",
]
