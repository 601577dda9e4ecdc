"""Columns that came as a pandas Categorical, which declares its labels and perhaps their order."""

import numpy as np

from lwfcore.data.edits import Recode
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.table import WorkingTable


def propose(table: WorkingTable) -> Proposals:
    """Read each as ranks if it has an order, as numbers if the user wants its numbers, and otherwise as its labels."""
    yield Change({name: _reading(table, name) for name in table.categoricals if name not in table.left_out})


def _reading(table: WorkingTable, name: str) -> Recode:
    dtype, labels, choice = table.categoricals[name], table.labels[name], table.choices.get(name)
    is_listed = name in table.options.levels
    wants_numbers = choice == "numeric" or (choice == "ordinal" and not dtype.ordered) or name == table.options.weights
    if wants_numbers and not is_listed and dtype.categories.dtype.kind in "iuf":
        return Recode(table.by_label(name, np.array(labels.to_pylist(), dtype=float)))
    # pandas sorts the categories unless it is given an order, so only another order says anything.
    has_order = dtype.ordered or (choice == "ordinal" and not labels.equals(labels.sort()))
    if has_order and not is_listed and choice != "categorical":
        return Recode(table.column(name), answers=labels.to_pylist())
    occurs = table.label_counts(name) > 0
    return Recode(table.by_label(name, np.cumsum(occurs, dtype=float) - 1), labels=labels.filter(occurs).to_pylist())
