"""Categories in disguise, as tick boxes or as small numbers, and categories with too many labels."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from lwfcore.data.cells import Floats, bare
from lwfcore.data.dataset import Column
from lwfcore.data.encoded import Encoded, Extent
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.moments import some_rows
from lwfcore.data.names import name_list
from lwfcore.phrases import count, listing, shorten

_TICKS = frozenset({"1", "x", "y", "yes", "true", "on", "checked", "selected", "ticked", "✓", "✔", "☑", "√"})
_NAMES_A_CATEGORY = re.compile(
    r"(.*[\W_])?(region|race|ethnicity|religion|occupation|country|marital([\W_]?status)?|species|colou?r|brand"
    r"|department|industry|id)([\W_]?code)?",
    re.IGNORECASE,
)
_LEAST_TIMES = 5
_MOST_KEPT = 11
_BATTERY = 20
"""More columns than this with the same few values are items of a questionnaire."""


def read_tick_boxes(table: Encoded, extent: Extent) -> bool:
    """Read columns of one label or a blank as ticked or not. Says whether there were any."""
    rows, boxes, doubtful = len(table.values), {}, {}
    for position in np.flatnonzero((extent.low == extent.high) & (extent.gaps > 0)).tolist():
        name, blanks = table.names[position], extent.gaps[position]
        if position in table.reasons or position in table.dates or position in table.answers:
            continue
        if position not in table.labels and extent.low[position] != 1:
            continue
        label = table.labels[position][int(extent.low[position])] if position in table.labels else "1"
        is_coded = any(name in table.seen.get(kind, ()) for kind in ("missing-code", "declared-code"))
        if table.choices.get(position) == "categorical":
            boxes[position] = label
        elif position not in table.declared and not is_coded and min(blanks, rows - blanks) >= 3:
            is_named = len(bare(label)) > 2 and bare(label) in bare(name)
            if is_named or (label.casefold() in _TICKS and blanks >= rows / 10):
                boxes[position] = label
            elif blanks >= rows / 10 and rows - blanks >= rows / 50:
                doubtful[position] = label
    if len(boxes) + len(doubtful) > 1:  # the options of one question come together
        boxes |= doubtful
    for position, label in boxes.items():
        table.values[:, position] = ~np.isnan(table.values[:, position])
        table.labels[position] = ("(blank)", label)
        table.see("tick-box", position)
    return bool(boxes)


def merge_rare(table: Encoded, position: int) -> None:
    """Keep a column's commonest labels, and make one of the rest."""
    labels, column = table.labels[position], table.values[:, position]
    known = np.isfinite(column)
    codes = column[known].astype(np.intp)
    counts = np.bincount(codes, minlength=len(labels))
    kept = [code for code in np.argsort(-counts, kind="stable")[:_MOST_KEPT].tolist() if counts[code] >= _LEAST_TIMES]
    if (rare := len(labels) - len(kept)) > 1:
        new_codes = np.full(len(labels), len(kept))
        new_codes[sorted(kept)] = range(len(kept))
        column[known] = new_codes[codes]
        table.labels[position] = [*(labels[code] for code in sorted(kept)), f"({rare:,} others)"]
        name = table.names[position]
        words = f"In {shorten(name)}, {count(rare, 'rare label')} became one, beside the {len(kept)} commonest."
        table.notes.append(Finding(words, "merged", [name]))


def many_level_warnings(columns: Sequence[Column], rows: int, merged: Sequence[str]) -> list[str]:
    """A warning on categories with so many labels that tests on them are slow and weak."""
    most = min(max(20, rows / 10), 50)
    wide = {each.name: len(each.labels) for each in columns if each.kind == "categorical" and len(each.labels) > most}
    if not (names := sorted(wide)):
        return []
    remedies = [Remedy("Merge rare labels", {"merge_rare": sorted({*merged, *names})})]
    if len(columns) - len(names) >= 2:
        remedies.append(Remedy(f"Leave out {name_list(names, 2)}", {"columns": dict.fromkeys(names, "ignore")}))
    words = (
        f"There are very many labels in {listing(f'{shorten(name)} ({wide[name]:,})' for name in names)}, which makes "
        "the tests slow and weak; merge the rare ones, or leave such columns out."
    )
    return [Finding(words, "many-levels", names, remedies, warns=True)]


def nominal_warnings(values: Floats, columns: Sequence[Column], declared: set[str]) -> list[str]:
    """A warning on a few whole numbers that may be codes without an order: by their name, or by another column."""
    coded = [at for at, each in enumerate(columns) if each.ordinal and not each.labels and each.name not in declared]
    if not coded:
        return []
    why = {columns[at].name: "by its name" for at in coded if _NAMES_A_CATEGORY.fullmatch(columns[at].name[-60:])}
    measures = [at for at, each in enumerate(columns) if each.kind == "numeric" and not each.few_values]
    if measures and len(values) >= 30:
        measures.sort(key=lambda at: columns[at].name)
        sample = some_rows(values)
        levels = {at: tuple(np.unique(sample[~np.isnan(sample[:, at]), at])) for at in coded}
        alike = Counter(levels.values())
        coded = [at for at in coded if alike[levels[at]] <= _BATTERY and len(levels[at]) > 2]
        scores = _tempered(sample[:, measures])
        for at in coded:
            if (other := _zigzag(sample[:, at], np.array(levels[at]), scores, len(coded))) is not None:
                why[columns[at].name] = f"{shorten(columns[measures[other]].name)} differs by it, but not in its order"
    if not (names := sorted(why)):
        return []
    words = (
        "These were read as numbers in order, but may be codes for categories, and edges may then be missed: "
        f"{listing((f'{shorten(name)} ({why[name]})' for name in names), 4)}; if so, use them as categories."
    )
    remedies = [
        Remedy(f"Use {name_list(names, 2)} as categories", {"columns": dict.fromkeys(names, "categorical")}),
        Remedy("Keep the order", {"columns": dict.fromkeys(names, "ordinal")}),
    ]
    return [Finding(words, "category-codes", names, remedies, warns=True)]


def _tempered(values: Floats) -> Floats:
    """Standard scores with outliers pulled in, and 0 for a gap."""
    known = ~np.isnan(values)
    rows = np.maximum(known.sum(axis=0), 1)
    centred = np.where(known, values - np.nansum(values, axis=0) / rows, 0)
    return np.asarray(np.clip(centred / np.sqrt((centred * centred).sum(axis=0) / rows + 1e-300), -2.5, 2.5))


def _zigzag(codes: Floats, levels: Floats, scores: Floats, candidates: int) -> int | None:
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
