"""What became of each column."""

from lwfcore.data.dataset import HEAVY_SKEW, Column, Kind
from lwfcore.data.table import WorkingTable


def column_reports(table: WorkingTable) -> tuple[Column, ...]:
    """One for every column, in the table's order."""
    selection = table.selection
    gaps = dict(zip(table.names, table.extent.gaps.tolist(), strict=True))
    figures = zip(selection.names, selection.few_levels.tolist(), selection.skewness.tolist(), strict=True)
    report = {}
    for name, few, skewness in figures:
        if name in selection.labels:
            report[name] = Column(name, "categorical", missing=gaps[name], labels=selection.labels[name])
            continue
        answers, choice = tuple(table.answers.get(name, ())), table.choices.get(name)
        ordinal = choice != "numeric" and (bool(answers) or choice == "ordinal" or few > 2)
        skewed = abs(skewness) > HEAVY_SKEW and not few
        report[name] = Column(name, "numeric", True, "", gaps[name], few > 0, skewed, answers, ordinal)
    for name, reason in table.left_out.items():
        kind: Kind = "categorical" if name in table.labels else "numeric"
        report[name] = Column(name, kind, False, reason, gaps[name])
    return tuple(report[name] for name in table.names)
