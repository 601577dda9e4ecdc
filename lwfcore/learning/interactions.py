"""After a run that adds up effects: pairs that got no edge, though they are related within a column's labels."""

from itertools import combinations
from math import log, prod

import numpy as np

from lwfcore.data.findings import Finding
from lwfcore.data.names import name_list
from lwfcore.data.relations import sample_rows
from lwfcore.graph import Graph, pair
from lwfcore.independence import GSquare, IndependenceTest, Mixed
from lwfcore.independence.base import Floats
from lwfcore.independence.choose import ROWS_A_CELL
from lwfcore.independence.reading import is_ordinal
from lwfcore.learning.settings import Settings

FALSE_ALARMS = 0.002
"""The chance that a table of unrelated columns has a candidate."""
MOST_COLUMNS, MOST_LABELS, MOST_CANDIDATES = 30, 8, 30


def missed_interactions(test: IndependenceTest, pattern: Graph, settings: Settings) -> list[Finding]:
    """A warning that names the clearest such pair. It looks at threes of columns with a few values each."""
    dataset = test.dataset
    if dataset is None or not (settings.method.scored or test.name in ("mixed", "spearman", "fisher-z")):
        return []
    few = (each for each in dataset.variables if each.kind == "categorical" or is_ordinal(each))
    names = sorted(each.name for each in few if len(each.labels) <= MOST_LABELS)[:MOST_COLUMNS]
    if len(names) < 3:
        return []
    columns = {name: dataset.values[:, test.index[name]] for name in names}
    values = np.column_stack(list(columns.values()))[sample_rows(columns)]
    if not len(values := values[~np.isnan(values).any(axis=1)]):
        return []
    saturated = GSquare(values, names)
    levels = dict(zip(names, saturated.levels.tolist(), strict=True))

    def is_dense(*some: str) -> bool:
        return prod(levels[name] for name in some) * ROWS_A_CELL <= len(values)

    gaps = [ends for ends in combinations(names, 2) if ends not in pattern.pairs | settings.knowledge.forbidden]
    queries = [(u, v, w) for u, v in gaps for w in names if w not in (u, v) and is_dense(u, v, w)]
    if not queries:
        return []
    level = log(len(queries) / FALSE_ALARMS)
    for u, v, w in _candidates(saturated, values, queries, level):
        # A path through other columns could explain it, so it must stay given the neighbours of either end.
        sides = [sorted({w, *pattern.adjacent[end]}) for end in (u, v)]
        if not all(set(side) <= set(names) and is_dense(u, v, *side) for side in sides):
            continue
        if all((saturated.ask(u, v, side).strength or 0) > level for side in sides):
            a, b, c = (name_list([name], among=test.names) for name in (*pair(u, v), w))
            words = (
                f"{a} and {b} have no edge, but they are clearly related in a way that changes with {c}. This learner "
                f"adds effects up, and can't see that; to show it, combine {c} with one of the two in a single column."
            )
            return [Finding(words, "interaction", (u, v, w), warns=True)]
    return []


def _candidates(
    saturated: GSquare, values: Floats, queries: list[tuple[str, str, str]], level: float
) -> list[tuple[str, str, str]]:
    """The queries that G² rejects at this level, and the additive test doesn't come near rejecting. Clearest first."""
    places = np.array([saturated.places(query) for query in queries])
    strengths = saturated.evidence_of_rows(places[:, 0], places[:, 1], places[:, 2:])
    if not len(clear := np.flatnonzero(strengths > level)):
        return []
    additive = Mixed(values, saturated.names, saturated.names)
    seen = additive.evidence_of_rows(places[clear, 0], places[clear, 1], places[clear, 2:])
    unseen = clear[seen < level / 2]
    return [queries[at] for at in unseen[np.argsort(-strengths[unseen], kind="stable")][:MOST_CANDIDATES]]
