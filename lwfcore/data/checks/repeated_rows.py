"""Rows that stand more often than chance allows, as after a join or a file pasted in twice."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lwfcore.checkpoints import checkpoint
from lwfcore.data.cells.arrays import Bools, Floats
from lwfcore.data.dataset import LEAST_ROWS
from lwfcore.data.edits import ReplaceRows
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.options import Option
from lwfcore.data.proposals import Proposals
from lwfcore.data.remedies import replace_rows
from lwfcore.data.selection import Selection
from lwfcore.data.table import WorkingTable
from lwfcore.data.wording import rows_named

OPTIONS = (Option("drop_repeats", "switch", "leave out copies of rows, beyond those that chance gives"),)
_LEAST_REPEATED, _LEAST_SHARE = 5, 0.02
_TIMES_CHANCE = 10
_LEAST_FOR_A_MULTIPLE = 12
"""So many different rows all stand an even number of times by a chance of 1 in 4,000."""


def propose(table: WorkingTable) -> Proposals:
    """Leave the copies out on request. Whether to warn of them is for the learner to find, since it takes a graph."""
    if not table.settings["drop_repeats"]:
        return
    if (copies := copied_rows(table.selection)) is None:
        yield Finding("No row is repeated more than chance allows, so none was left out for that.", "no-repeats")
        return
    words = f"Left out as copies of other rows: {rows_named(table.numbers_of_rows_in_use(), copies)}."
    undo = Remedy("Keep every row", {"drop_repeats": False})
    yield from replace_rows(table, ReplaceRows(~copies), Finding(words, "repeats-out", remedies=[undo]))


def copied_rows(selection: Selection) -> Bools | None:
    """The rows to leave out. Where rows also repeat by chance, but each a multiple of k times, one in k stays."""
    values = selection.values
    keys = sum((_hashes(values[:, at], at) for at in range(values.shape[1])), np.zeros(len(values), np.uint64))
    kinds = pd.factorize(keys)[0]
    times = np.bincount(kinds)
    repeated = int((times > 1).sum())
    if repeated < _LEAST_REPEATED or len(times) > (1 - _LEAST_SHARE) * len(values) or len(times) < LEAST_ROWS:
        return None
    earlier = pd.Series(kinds).groupby(kinds).cumcount().to_numpy()
    is_first = earlier == 0
    all_follow = selection.dependent_sets and selection.few_levels.any()  # near misses can't occur, so say nothing
    if not all_follow and _is_beyond_chance(values[is_first], keys[is_first], repeated):
        return np.asarray(~is_first)
    multiple = int(np.gcd.reduce(times))
    return earlier % multiple > 0 if multiple > 1 and len(times) >= _LEAST_FOR_A_MULTIPLE else None


def _is_beyond_chance(rows: Floats, keys: NDArray[np.uint64], repeated: int) -> bool:
    """Where chance makes rows alike, it also makes near misses, which differ in one column. Those say how many."""
    for at, column in enumerate(rows.T):
        checkpoint()
        own = _hashes(column, at)
        near_misses, agree = _pairs(keys - own), _pairs(own)
        differ = len(rows) * (len(rows) - 1) / 2 - agree
        if _TIMES_CHANCE * near_misses * agree > repeated * differ:
            return False
    return True


def _pairs(keys: NDArray[np.uint64]) -> float:
    times = np.bincount(pd.factorize(keys)[0]).astype(float)
    return float(times @ (times - 1) / 2)


def _hashes(column: Floats, place: int) -> NDArray[np.uint64]:
    """Numbers that add up to a row's key. Adding 0 makes -0 the same as 0."""
    return np.asarray(pd.util.hash_array(pd.util.hash_array(column + 0.0) + np.uint64(place)))
