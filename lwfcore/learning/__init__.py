"""The learners. docs/architecture.md leads from each algorithm, line and theorem of the paper to its code."""

from importlib import import_module
from typing import TYPE_CHECKING

from lwfcore.learning.api import as_test, check_order, fit, learn, learn_all, learn_with
from lwfcore.learning.checking import Sensitivity, sensitivity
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
    "Sensitivity",
    "Settings",
    "Step",
    "Trace",
    "as_test",
    "check_order",
    "fit",
    "learn",
    "learn_all",
    "learn_with",
    "register",
    "sensitivity",
]

if TYPE_CHECKING:
    from lwfcore.learning.lcd import LcdResult
else:

    def __getattr__(name: str) -> object:
        """A learner is imported when it first runs, so that the command starts quickly."""
        if name != "LcdResult":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return import_module("lwfcore.learning.lcd").LcdResult
