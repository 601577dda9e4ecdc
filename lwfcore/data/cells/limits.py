"""Measurements beyond a limit of detection, such as <0.6 and >1000."""

import re

import numpy as np
import pyarrow as pa

from lwfcore.data.cells.arrays import Bools, Floats, matching
from lwfcore.data.cells.numbers import read_numbers

_SIGN = r"^[<>≤≥]=? *"
_BELOW = r"^(< *(lod|loq|lloq|dl|mdl)|bdl|blq|bloq|below (lod|loq|detection( limit)?)|not detected|undetectable)$"


def are_limits(cells: pa.Array) -> Bools:
    """Which cells say only that a value is beyond a limit.

    >>> are_limits(pa.array(["<0.6", "≥ 90", "<LOD", "<b>", "0.6"])).tolist()
    [True, True, True, False, False]
    """
    return matching(cells, rf"{_SIGN}-?[.,]?\d[\d., ]*[^\d]{{0,12}}$|{_BELOW}", ignore_case=True)


def stand_in(cell: str, measured: Floats) -> float:
    """Half a standard deviation beyond the limit, but not below half of a positive one.

    >>> stand_in("<0,6", np.array([0.7, 2.7])), stand_in(">3", np.array([0.7, 2.7]))
    (0.3, 3.5)
    """
    above = cell[0] in ">≥"
    edge = measured.max() if above else measured.min()
    number = read_numbers(pa.array([re.sub(_SIGN, "", cell)]))
    limit = edge if np.isnan(number.values[0]) else number.values[0]
    if number.doubtful and abs(edge) > 30 * abs(limit):  # 1,000 is a thousand if the values are nearer to that
        limit *= 1000
    step = np.sort(measured).std() / 2  # sorted, so that the order of the rows can't change even the rounding
    return float(limit + step if above else limit - (min(step, limit / 2) if limit > 0 else step))
