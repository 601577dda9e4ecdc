"""Columns whose rare labels the user wants as one."""

import numpy as np

from lwfcore.data.edits import MergeLabels
from lwfcore.data.findings import Finding
from lwfcore.data.proposals import Change, Proposals
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import count

_LEAST_TIMES = 5
_MOST_KEPT = 11


def propose(table: WorkingTable) -> Proposals:
    """Keep a column's commonest labels, and make one of the rest."""
    for name in sorted(table.labels.keys() & set(table.options.merge_rare) - table.left_out.keys()):
        kept = common_labels(table, name)
        rare = set(table.labels[name].to_pylist()).difference(kept)
        if len(rare) > 1:
            merged = count(len(rare), "rare label")
            words = f"In {table.brief(name)}, {merged} became one, beside the {len(kept)} commonest."
            merge = MergeLabels(dict.fromkeys(rare, f"({len(rare):,} others)"))
            yield Change({name: merge}, Finding(words, "merged", [name]))


def common_labels(table: WorkingTable, name: str) -> list[str]:
    """The labels that merging would keep."""
    counts = table.label_counts(name)
    commonest = np.argsort(-counts, kind="stable")[:_MOST_KEPT]
    return list(table.labels[name].take(commonest[counts[commonest] >= _LEAST_TIMES]).to_pylist())
