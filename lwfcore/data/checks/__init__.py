"""The checks, one to a file, and the order in which they run.

A check's file has `propose(table)`, which yields what `lwfcore.data.proposals` describes. Each proposal is carried out
before the next is asked for. The file may also have `OPTIONS`, its own keywords, and `reshape(frame, options,
settings)`, which gives the frame in another shape with a finding, or None, before any check looks at it.
"""

from functools import cache
from importlib import import_module
from types import ModuleType

from lwfcore.data.options import Option

CHECKS = (
    # What the user and the file declare
    "choices",
    "declared_codes",
    "categoricals",
    # What the cells of text mean
    "missing_marks",
    "refusals",
    "numbers",
    "levels",
    "scales",
    "durations",
    "spellings",
    "set_types",
    # What shape the table has, and which columns only name its rows
    "form_bookkeeping",
    "variables_in_rows",
    "long_table",
    "several_answers",
    "identifiers",
    "counters",
    "frequency_table",
    # What the values mean
    "rare_labels",
    "tick_boxes",
    "missing_codes",
    "dates",
    # What a row is
    "repeating_forms",
    "repeated_measures",
    # What no test could use
    "mostly_empty",
    "constants",
    "matrix",
    "copies",
    "gaps",
    # Rows that are no independent draws, if the user says so
    "repeated_rows",
    "wild_rows",
    "serial_rows",
    # What is worth knowing about the rest
    "header",
    "sampling_weights",
    "category_codes",
    "many_labels",
    "suggested_order",
    "dependent_sets",
    "few_rows",
)


@cache
def checks() -> tuple[ModuleType, ...]:
    """The checks, in order."""
    return tuple(import_module(f"{__name__}.{name}") for name in CHECKS)


@cache
def check_options() -> dict[str, Option]:
    """The keywords that the checks declare, by name."""
    return {option.name: option for check in checks() for option in getattr(check, "OPTIONS", ())}
