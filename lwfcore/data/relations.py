"""Whether something about the rows is related to the columns. That is how a guess is known to matter."""

from collections.abc import Collection, Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd

from lwfcore.data.cells.arrays import Floats, Ints

ALPHA = 0.01
"""The chance of finding a relation where there is none, over all the columns together."""
_ENOUGH_ROWS = 4_000
_MOST_CELLS = 4_000_000
_COMMONEST = 12
_CLIP = 2.5


class Relations:
    """Correlations with each column of numbers, and with each common label, on rows that their order doesn't choose.

    >>> dose = np.arange(30.0)
    >>> relations = Relations({"pain": np.sqrt(dose), "ward": dose % 3}, categorical={"ward"})
    >>> relations.strongest(dose), relations.strongest(dose, skip={"pain"})
    ('pain', None)
    """

    def __init__(self, columns: Mapping[str, Floats], categorical: Collection[str] = ()) -> None:
        self._rows = sample_rows(columns)
        parts = {name: features_of(columns[name][self._rows], name in categorical) for name in sorted(columns)}
        self._owners = np.array([name for name, part in parts.items() for _ in range(part.shape[1])], dtype=object)
        features = np.hstack([np.empty((len(self._rows), 0)), *parts.values()])
        self._scores, self._known = clipped_scores(features), np.isfinite(features).astype(float)

    def strongest(self, column: Floats, is_categorical: bool = False, skip: Collection[str] = ()) -> str | None:
        """The column that is most clearly related to this one, if any is beyond chance. NaN leaves a row out."""
        wanted = np.array([owner not in skip for owner in self._owners], dtype=bool)
        if not wanted.any():
            return None
        features = features_of(column[self._rows], is_categorical)
        scores, known = clipped_scores(features), np.isfinite(features).astype(float)
        rows = known.T @ self._known
        # The other column's variance is taken as 1, as it was before clipping, so a rare label can't match by luck.
        r = scores.T @ self._scores / np.sqrt(np.maximum((scores * scores).T @ self._known * rows, 1e-9))
        z = np.arctanh(np.minimum(np.abs(r), 0.999)) * np.sqrt(np.maximum(rows - 3, 0)) * wanted
        bar = NormalDist().inv_cdf(1 - ALPHA / (2 * max(len(z), 1) * int(wanted.sum())))
        return str(self._owners[z.max(axis=0).round(6).argmax()]) if z.max(initial=0) > bar else None


def clipped_scores(values: Floats) -> Floats:
    """Each column's standard scores, with outliers pulled in, and 0 for a gap."""
    known = np.isfinite(values)
    rows = np.maximum(known.sum(axis=0), 1)
    filled = np.where(known, values, 0)
    filled /= np.maximum(np.abs(filled).max(axis=0, initial=0), 1e-300)  # so that the squares can be summed
    centred = (filled - filled.sum(axis=0) / rows) * known
    scores = np.clip(centred / np.sqrt((centred * centred).sum(axis=0) / rows + 1e-300), -_CLIP, _CLIP)
    return np.asarray((scores - scores.sum(axis=0) / rows) * known)


def features_of(column: Floats, is_categorical: bool) -> Floats:
    """A column of numbers as it is. For categories, a column of 0 and 1 for each of the commonest."""
    if not is_categorical:
        return column[:, None]
    known = np.isfinite(column)
    codes, counts = np.unique(column[known], return_counts=True)
    commonest = codes[np.argsort(-counts, kind="stable")[: 1 if len(codes) == 2 else _COMMONEST]]
    return np.where(known[:, None], column[:, None] == commonest, np.nan)


def sample_rows(columns: Mapping[str, Floats]) -> Ints:
    """Every so many rows, once they are sorted by a hash of what they hold."""
    rows = max(map(len, columns.values()), default=0)
    enough = min(_ENOUGH_ROWS, _MOST_CELLS // max(len(columns), 1))
    if rows <= enough:
        return np.arange(rows)
    keys = np.zeros(rows, np.uint64)
    for name in sorted(columns):
        keys = keys * np.uint64(31) + pd.util.hash_array(columns[name])
    return np.argsort(keys)[np.linspace(0, rows - 1, enough).astype(np.intp)]
