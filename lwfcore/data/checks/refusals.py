"""Words that stand for no answer, such as 'Refused' and Stata's .a."""

import numpy as np
import pyarrow.compute as pc

from lwfcore.data.cells.arrays import Bools
from lwfcore.data.cells.codes import worded_codes
from lwfcore.data.cells.limits import are_limits
from lwfcore.data.cells.numbers import as_numbers
from lwfcore.data.checks.missing_codes import describe_codes
from lwfcore.data.checks.scales import places_of
from lwfcore.data.edits import Blank
from lwfcore.data.proposals import Guess, Proposals
from lwfcore.data.table import WorkingTable


def propose(table: WorkingTable) -> Proposals:
    """Make them missing. "Don't know" is no answer among numbers or on a scale, but is one among categories."""
    blanks = {}
    for name in table.text_columns():
        choice = table.choices.get(name)
        if choice in ("categorical", "subject") or name in table.options.levels or not table.options.finds_codes(name):
            continue
        words = worded_codes(table.labels[name], ordered=True)
        if words.any() and not _rest_has_an_order(table, name, words):
            words = worded_codes(table.labels[name], ordered=False)
        if words.any():
            blanks[name] = Blank.of_labels(table, name, words)
    yield Guess("missing-code", blanks, lambda names: describe_codes(table, names, blanks))


def _rest_has_an_order(table: WorkingTable, name: str, words: Bools) -> bool:
    labels = table.labels[name]
    if places_of(labels.filter(~words), table.choices.get(name)) is not None:
        return True
    aside = table.rows_with(name, words | are_limits(labels))
    numbers = as_numbers(pc.if_else(aside, "", table.cells(name)), table.exact.get(name))
    return numbers is not None and not np.isnan(numbers.values).all()
