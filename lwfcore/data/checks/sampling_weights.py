"""A survey's sampling weights, which say how much each row should count, and measure nothing."""

import re

import numpy as np

from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.proposals import Proposals
from lwfcore.data.remedies import leave_out
from lwfcore.data.table import WorkingTable

_WEIGHT = r"(?:weights?|wts?|wgts?|wghts?|gewicht|poids|peso)"
_SAMPLING = re.compile(
    rf"(?:sampl(?:e|ing)|survey|svy|design|final|fnl|post[\W_]?strat\w*|psp|person|per|hh|household|case|p|d|an)"
    rf"[\W_]?{_WEIGHT}|wtssall|wtssps|wt(?:int|mec)\d\w*|ipw",
    re.IGNORECASE,
)
_ANY_WEIGHT = re.compile(rf"{_WEIGHT}(?:[\W_]?(?:\d+|final|var))?", re.IGNORECASE)
_BODY_WEIGHTS = (25, 350)
"""The means that people may have, in kilograms or pounds."""


def propose(table: WorkingTable) -> Proposals:
    """Warn of one that has become a node."""
    named = (name for name in table.selection.names if _SAMPLING.fullmatch(name) or _ANY_WEIGHT.fullmatch(name))
    if names := sorted(name for name in named if _is_sampling_weight(table, name)):
        words = (
            f"{table.name_list(names)} may hold a survey's sampling weights, but was used as a variable. The tests "
            "count every row alike, so the graph is of the sample; leave the weights out."
        )
        keep = Remedy("Keep it as a variable", {"columns": dict.fromkeys(names, "numeric")})
        yield Finding(words, "sampling-weights", names, [leave_out(table, names), keep], warns=True)


def _is_sampling_weight(table: WorkingTable, name: str) -> bool:
    """Plain `weight` needs a second reason: a mean of 1, or to be unrelated to a table of answers."""
    if table.is_declared(name) or not table.holds_numbers(name) or (values := table.known(name)).min() < 0:
        return False
    if _SAMPLING.fullmatch(name) or (abs(values.mean() - 1) < 0.1 and (values % 1).any()):
        return True
    selection = table.selection
    answers = int(np.count_nonzero(selection.few_levels)) + len(selection.labels)
    is_a_body = _BODY_WEIGHTS[0] < float(values.mean()) < _BODY_WEIGHTS[1]
    is_a_survey = answers > max(len(selection.names) / 2, 2)
    return is_a_survey and not is_a_body and table.related_to(table.column(name), {name}) is None
