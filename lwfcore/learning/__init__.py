"""The learners: skeleton, votes and pattern, with a trace of every step."""

from lwfcore.learning.api import as_test, check_order, learn, learn_all, learn_with
from lwfcore.learning.result import Result
from lwfcore.learning.settings import ALGORITHMS, COMPLEX_RULES, PC_ALGORITHMS, Settings
from lwfcore.learning.trace import Trace

__all__ = [
    "ALGORITHMS",
    "COMPLEX_RULES",
    "PC_ALGORITHMS",
    "Result",
    "Settings",
    "Trace",
    "as_test",
    "check_order",
    "learn",
    "learn_all",
    "learn_with",
]
