"""The arrays that hold a column, and the way from Arrow's masks to NumPy's."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def flags(mask: pa.Array) -> Bools:
    """An Arrow mask as a NumPy one."""
    return np.asarray(mask.to_numpy(zero_copy_only=False), dtype=bool)


def among(cells: pa.Array, texts: Iterable[str]) -> Bools:
    """Which cells are one of these texts."""
    return flags(pc.is_in(cells, value_set=pa.array(list(texts), cells.type)))


def matching(cells: pa.Array, pattern: str, ignore_case: bool = False) -> Bools:
    """Which cells hold a match of a regular expression."""
    return flags(pc.match_substring_regex(cells, pattern, ignore_case=ignore_case))
