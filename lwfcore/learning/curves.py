"""After a linear run: pairs that got no edge, though one is a clear curve in the other."""

from collections.abc import Callable
from functools import cache, partial
from math import log

import numpy as np

from lwfcore.data import Dataset
from lwfcore.data.findings import Finding, Remedy
from lwfcore.graph import Graph, Pair, pair
from lwfcore.independence import IndependenceTest, Nonlinear
from lwfcore.independence.base import Floats
from lwfcore.independence.batches import pieces
from lwfcore.independence.nonlinear import legendre, orthonormal
from lwfcore.learning.settings import Settings
from lwfcore.phrases import listing, shorten

FALSE_ALARMS = 0.002
"""The chance that a table of unrelated columns has a candidate."""
LEAST_SHARE = 0.03
"""A clear curve explains at least this much of the variance."""
LEAST_SAMPLE, MOST_SAMPLE, PRODUCTS = 200, 2000, 2e8
"""Within those bounds, the rows that are read times the square of the columns come to this."""
FEW_COLUMNS = 20
"""Up to this many, with no gaps, one test on them all serves every candidate."""
MOST_CANDIDATES, MOST_NEIGHBOURS, MOST_LABELS = 30, 8, 8


def missed_curves(test: IndependenceTest, pattern: Graph, settings: Settings) -> list[Finding]:
    """A warning that names such pairs, if there are any. The work is bounded however long the table is."""
    dataset, scores = test.dataset, bool(settings.method.scored)
    if dataset is None or (test.requested if scores else test.name) in ("g-square", "nonlinear"):
        return []
    values, most = dataset.values, int(np.clip(PRODUCTS / len(test.names) ** 2, LEAST_SAMPLE, MOST_SAMPLE))
    rows = np.random.default_rng(0).choice(len(values), min(len(values), MOST_SAMPLE), replace=False)
    level = log(len(test.names) * (len(test.names) - 1) / FALSE_ALARMS)
    candidates = _candidates(dataset, values[rows[:most]], level, pattern.pairs | settings.knowledge.forbidden)
    sample = values[rows] if candidates else values[:0]
    test_on = cache(partial(_nonlinear, dataset, sample))
    if not (missed := [ends for ends in candidates if _is_direct(dataset, test_on, ends, pattern, level)]):
        return []
    (u, v), others = missed[0], listing((f"{shorten(a)} with {shorten(b)}" for a, b in missed[1:]), 3)
    words = (
        f"{shorten(u)} and {shorten(v)} have no edge, but they are clearly related along a curve, which a linear "
        f"{'score' if scores else 'test'} can't see{f' (so too {others})' if others else ''}; use the nonlinear test"
        f"{', with an algorithm such as stable-mpc' * scores}."
    )
    remedy = Remedy("Use the nonlinear test", {"test": "nonlinear"} | ({"algorithm": "stable-mpc"} if scores else {}))
    return [Finding(words, "curve", dict.fromkeys(name for ends in missed for name in ends), [remedy], warns=True)]


def _candidates(dataset: Dataset, sample: Floats, level: float, settled: frozenset[Pair]) -> list[Pair]:
    """The pairs in which a U or an S in one's ranks predicts the other with p < exp(-level), the clearest first."""
    lines, owners, bends = [], [], np.zeros((2, len(dataset.names), len(sample)), dtype=np.float32)
    for place, (column, values) in enumerate(zip(dataset.variables, sample.T, strict=True)):
        if not (known := ~np.isnan(values)).any():
            continue
        if column.kind == "categorical":
            labels, counts = np.unique(values[known], return_counts=True)
            common = labels[np.argsort(-counts, kind="stable")[:MOST_LABELS]]
            own = [orthonormal([1.0 * (values[known] == label)], 1)[:, 0] for label in common]
        else:
            line, *curves = orthonormal(legendre(values[known], 3)[1:], 3).T
            own = [line]
            for bend, curve in zip(bends, curves, strict=False):
                bend[place, known] = curve
        for line in own:
            lines.append(np.zeros(len(sample), dtype=np.float32))
            lines[-1][known] = line
            owners.append(place)
    found, squares = dict[Pair, float](), bends * bends
    for part in pieces(len(lines), len(dataset.names), 1 << 20):
        line = np.array(lines[part]).T
        sums = (bends @ line) ** 2
        # Each sum is scaled by its own terms, so that gaps, rare values and uneven spread raise no alarm.
        chi_square = (sums / np.maximum(squares @ (line * line), 1e-9)).sum(axis=0)
        clear = (chi_square > 2 * level) & (sums.sum(axis=0) > LEAST_SHARE * len(sample) ** 2)
        room = len(found) + MOST_CANDIDATES * 2
        for u, v in np.argwhere(clear)[np.argsort(-chi_square[clear])]:
            a, b = dataset.names[u], dataset.names[owners[part.start + v]]
            if a != b and (ends := pair(a, b)) not in settled:
                found[ends] = max(found.get(ends, 0), round(float(chi_square[u, v]), 2))
            if len(found) == room:
                break
    return sorted(found, key=lambda ends: (-found[ends], ends))[:MOST_CANDIDATES]


def _is_direct(
    dataset: Dataset, test_on: Callable[[tuple[str, ...]], Nonlinear | None], ends: Pair, pattern: Graph, level: float
) -> bool:
    """Whether the nonlinear test finds the pair as clearly dependent given either one's neighbours, and given all."""
    narrow = {column.name for column in dataset.variables if len(column.labels) <= 4 * MOST_LABELS}
    sides = [sorted(narrow & pattern.adjacent[end])[:MOST_NEIGHBOURS] for end in ends]
    both, shared = sorted({*sides[0], *sides[1]}), dataset.correlation is not None and len(narrow) <= FEW_COLUMNS
    if not narrow >= {*ends} or (test := test_on(tuple(sorted(narrow if shared else [*ends, *both])))) is None:
        return False
    return all((test.ask(*ends, given).strength or 0) > level for given in (both, *sides, []))


def _nonlinear(dataset: Dataset, sample: Floats, names: tuple[str, ...]) -> Nonlinear | None:
    table = sample[:, [dataset.names.index(name) for name in names]]
    table = table[~np.isnan(table).any(axis=1)]
    labelled = [column.name for column in dataset.variables if column.kind == "categorical" and column.name in names]
    return Nonlinear(table, names, labelled) if len(table) else None
