"""The user's say in screening. Every remedy that a finding offers for a table is one of these."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Screening:
    """The keywords of `screen`, which `learn` and `load` pass on."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """'numeric', 'ordinal', 'categorical' or 'ignore', by name. A column that is set here is not second-guessed."""
    missing: str = "drop-rows"
    """'drop-rows', 'test-wise', or 'em' to use every row through an estimate of the correlations."""
    levels: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """A column's answers from lowest to highest, which makes it ordinal."""
    missing_codes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """The values that mean "missing" in a column, or under '*' in all. An empty list says that there are none."""
    weights: str | None = None
    """The column that says how many rows each row stands for."""
    subject: str | None = None
    """The column that says whose repeated measures a row holds."""
    repeats: str = "mean"
    """With `subject`: 'mean' for one row a subject, or 'centre' to take each subject's mean out."""
    transpose: bool = False
    """Whether the variables are in rows."""
    merge_rare: Sequence[str] = ()
    """The columns whose rare labels become one."""
