"""A few whole numbers that may be codes for categories, and have no order."""

import re
from collections import Counter

import numpy as np

from lwfcore.data.cells.arrays import Floats
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.meanings import names_a_quantity, names_an_order
from lwfcore.data.proposals import Proposals
from lwfcore.data.relations import clipped_scores
from lwfcore.data.table import WorkingTable
from lwfcore.phrases import listing

_CATEGORY = re.compile(
    r"(.*[\W_])?(region|race|ethnicity|religion|occupation|country|origin|nationality|language|party"
    r"|marital([\W_]?status)?|species|colou?r|brand|department|industry|id)([\W_]?code)?",
    re.IGNORECASE,
)
_BATTERY = 20
"""More columns than this with the same few values are items of a questionnaire."""
_LEAST_ROWS = 30


def propose(table: WorkingTable) -> Proposals:
    """Warn of one if its name says so, or if a measurement differs by it but not in its order."""
    selection = table.selection
    few = dict(zip(selection.names, selection.few_levels.tolist(), strict=True))
    coded = [name for name in few if few[name] > 2 and table.holds_numbers(name) and not table.is_declared(name)]
    why = {name: "by its name" for name in coded if _CATEGORY.fullmatch(name[-60:])}
    coded = [name for name in coded if not names_a_quantity(name) and not names_an_order(name)]
    measures = sorted(name for name in few if not few[name] and name not in table.labels) if coded else []
    if measures and len(selection.values) >= _LEAST_ROWS:
        for name, other in _out_of_order(table, coded, measures).items():
            why[name] = f"{table.brief(other)} differs by it, but not in its order"
    if names := sorted(why):
        words = (
            "These were read as numbers in order, but may be codes for categories, whose edges would then be missed or "
            f"wrongly signed: {listing((f'{table.brief(name)} ({why[name]})' for name in names), 4)}; if so, use them "
            "as categories."
        )
        remedies = [
            Remedy(f"Use {table.name_list(names, 2)} as categories", {"columns": dict.fromkeys(names, "categorical")}),
            Remedy("Keep the order", {"columns": dict.fromkeys(names, "ordinal")}),
        ]
        yield Finding(words, "category-codes", names, remedies, warns=True)


def _out_of_order(table: WorkingTable, coded: list[str], measures: list[str]) -> dict[str, str]:
    """Each coded column by which some measurement's means rise and fall, with that measurement."""
    rows = table.sample
    columns = {name: table.column(name)[rows] for name in coded}
    levels = {name: tuple(np.unique(column[~np.isnan(column)])) for name, column in columns.items()}
    alike = Counter(levels.values())
    coded = [name for name in coded if alike[levels[name]] <= _BATTERY and _could_be_codes(np.array(levels[name]))]
    scores = clipped_scores(np.column_stack([table.column(name)[rows] for name in measures]))
    found = {name: _least_linear(columns[name], np.array(levels[name]), scores, len(coded)) for name in coded}
    return {name: measures[index] for name, index in found.items() if index is not None}


def _could_be_codes(levels: Floats) -> bool:
    """Codes are digits, or are evenly spaced. Doses such as 0, 5, 10 and 50 are neither."""
    if len(levels) < 3:
        return False
    are_digits = np.isin(levels, range(10)).all()
    return bool(are_digits or np.allclose(np.diff(levels), levels[1] - levels[0], rtol=1e-4, atol=0))


def _least_linear(codes: Floats, levels: Floats, scores: Floats, candidates: int) -> int | None:
    """The column whose means by code stray furthest from a line, if that is most of their spread and is no chance."""
    members = (codes == levels[:, None]).astype(float)
    sizes, sums = members.sum(axis=1), members @ scores
    rows, means = sizes.sum(), sums / sizes[:, None]
    overall = sums.sum(axis=0) / rows
    between = sizes @ (means - overall) ** 2
    steps = levels - sizes @ levels / rows
    steps /= np.abs(steps).max()
    linear = (steps @ sums) ** 2 / (sizes @ steps**2)
    total = members.sum(axis=0) @ (scores - overall) ** 2
    # About chi-squared if the means lie on a line. The bar is Laurent and Massart's bound, for 1 table in 100.
    statistic = rows * (between - linear) / np.maximum(total - linear, 1e-9)
    df, surprise = len(levels) - 2, np.log(100 * candidates * scores.shape[1])
    rises = np.diff(means, axis=0)
    turns = (rises > 0).any(axis=0) & (rises < 0).any(axis=0)
    statistic[~turns | (between < 2 * linear)] = 0
    return int(statistic.argmax()) if statistic.max() > df + 2 * np.sqrt(df * surprise) + 2 * surprise else None
