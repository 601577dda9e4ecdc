"""The sentences that say what screening left out, and what it found."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from lwfcore.data.cells import as_number
from lwfcore.data.dataset import Column
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import name_list, quote
from lwfcore.phrases import count, listing, shorten

Seen = Mapping[str, Mapping[str, Sequence[str]]]
_WHY = {
    "constant": ("it is constant", "they are constant"),
    "identifier": ("it looks like an identifier or a row counter", "they look like identifiers or row counters"),
    "date": ("it holds dates or times", "they hold dates or times"),
    "mostly empty": ("it is mostly empty", "they are mostly empty"),
    "your choice": ("you chose so", "you chose so"),
    "same within subjects": ("it doesn't vary within a subject", "they don't vary within a subject"),
    "varies within subjects": ("its categories have no mean", "their categories have no mean"),
}
_READ_AS = {
    "ordinal": "The answers in {columns} were read in order, as in {first}.",
    "declared-code": "As you declared, {cells} counted as missing in {columns}.",
    "unlisted-code": "In {columns}, {cells} counted as missing, having no place among the levels.",
    "missing-code": "In {columns}, {cells} counted as missing, being a usual code for no answer.",
    "possible-code": "These look like codes for missing values but were read as numbers: {pairs}; declare them if so.",
    "na-label": "In {columns}, “NA” was read as a label like the others, and not as missing.",
    "possible-label": "In {columns}, “NA” counted as missing, but it may be a label like the others; keep it if so.",
    "detection-limit": "In {columns}, values such as {cells} were kept as the lowest or highest, past the limit.",
    "duration": "The durations in {columns} were read as seconds, taking 1:30 for a minute and a half{unread}.",
    "tick-box": "In {columns}, a label or a blank was read as ticked or not.",
}
_EVERY_ROW = Remedy("Use every row (EM)", {"missing": "em"})
_TEST_WISE = Remedy("Drop gaps test by test", {"missing": "test-wise"})
_MOST_NOTES = 4
_DECIMAL = re.compile(r"-?\d+\.[\d.]+")


def reading_notes(seen: Seen, declared: Mapping[str, Sequence[object]], used: set[str]) -> list[str]:
    """One finding for each way in which cells were read. `declared` are the user's missing codes."""
    notes: list[str] = []
    for kind, template in _READ_AS.items():
        if names := sorted(found := seen.get(kind, {})):
            cells = listing(map(quote, sorted({cell for name in names for cell in found[name]})), most=4)
            words = template.format(
                columns=name_list(names),
                cells=cells,
                first=" < ".join(map(quote, found[names[0]][:11])),
                pairs=listing(f"{listing(found[name])} in {shorten(name)}" for name in names),
                unread=cells and f"; {cells} counted as missing",
            )
            remedies = _other_readings(kind, names, seen, declared)
            if kind in ("tick-box", "duration") and len(used.difference(names)) >= 2:
                remedies = [Remedy(f"Leave out {name_list(names, 2)}", {"columns": dict.fromkeys(names, "ignore")})]
            notes.append(Finding(words, kind, names, remedies, warns=kind.startswith("possible")))
    return notes


def _other_readings(kind: str, names: list[str], seen: Seen, declared: Mapping[str, Sequence[object]]) -> list[Remedy]:
    def codes(name: str, *kinds: str) -> list[object]:
        """A list of a column's own ends the search for codes in it, so it must hold those that were found."""
        cells = sorted({cell for each in kinds for cell in seen.get(each, {}).get(name, ())})
        numbers = [
            cell if (number := as_number(cell)) is None else number if number % 1 else int(number) for cell in cells
        ]
        return [*declared.get(name, ()), *numbers]

    if kind == "ordinal":
        return [Remedy("Use as categories", {"columns": dict.fromkeys(names, "categorical")})]
    drop = Remedy(
        "Count them as missing", {"missing_codes": {name: codes(name, kind, "missing-code") for name in names}}
    )
    if kind == "missing-code":
        return [
            Remedy("Keep them as values", {"missing_codes": {name: codes(name, "declared-code") for name in names}})
        ]
    kept = {name: codes(name, "missing-code", "declared-code") for name in names}
    keep = Remedy("Keep them as values", {"missing_codes": kept})
    return {
        "possible-code": [drop, keep],
        "possible-label": [keep, drop],
        "na-label": [drop],
        "detection-limit": [drop],
    }.get(kind, [])


def left_out_notes(columns: Sequence[Column], originals: Mapping[str, str], back: Mapping[str, str]) -> list[str]:
    """One finding for each reason. `originals` says what each copy repeats, and `back` how a column can return."""
    groups = defaultdict(list)
    for column in columns:
        if not column.used:
            groups[column.reason].append(column.name)

    def finding(words: str, reason: str, names: Sequence[str]) -> str:
        choices = {name: back[name] for name in sorted(names) if name in back}
        gaps = {"missing": "test-wise"} if reason == "mostly empty" else {}
        remedies = [Remedy(f"Take {name_list(choices, 2)} back in", {"columns": choices, **gaps})] if choices else []
        return Finding(words, reason.replace(" ", "-"), sorted(names), remedies)

    notes = [
        finding(f"{_were(names)} left out because {why[len(names) > 1]}.", reason, names)
        for reason, why in _WHY.items()
        if (names := groups[reason])
    ]
    pairs = {copy: (shorten(copy, 60), shorten(kept, 60)) for copy, kept in sorted(originals.items())}
    if len(pairs) > _MOST_NOTES:
        shown = listing(f"{copy} (of {kept})" for copy, kept in pairs.values())
        words = f"{count(len(pairs), 'column')} were left out because each is a copy of another: {shown}."
        return [*notes, finding(words, "copy", list(pairs))]
    return notes + [
        finding(f"{copy} was left out because it is a copy of {kept}, up to units, rounding or labels.", "copy", [name])
        for name, (copy, kept) in pairs.items()
    ]


def late_constant_notes(names: Sequence[str]) -> list[str]:
    """A warning on columns that vary, but not in the rows that dropping leaves."""
    if not names:
        return []
    words = (
        f"{_were(names)} left out because {'they are' if len(names) > 1 else 'it is'} constant in the complete rows, "
        "though not in the others; use every row to keep such columns."
    )
    return [Finding(words, "constant-in-complete-rows", sorted(names), [_EVERY_ROW, _TEST_WISE], warns=True)]


def _were(names: Sequence[str]) -> str:
    return f"{name_list(names)} {'were' if len(names) > 1 else 'was'}"


def header_notes(names: Sequence[str]) -> list[str]:
    """A warning when the names are a first row of data, as a reader that expects a header leaves them."""
    if all(map(_DECIMAL.fullmatch, names)):
        words = "The column names are all decimal numbers; if they are a row of data, read the file with no header."
        return [Finding(words, "header", warns=True)]
    return []


def at_fault(gaps: Mapping[str, int]) -> str:
    """The columns that have missing values, worst first, each with its count."""
    worst = sorted(gaps, key=lambda name: (-gaps[name], name))
    return listing(f"{shorten(name, 60)} ({gaps[name]:,})" for name in worst)


def missing_notes(gaps: Mapping[str, int], rows: int, rows_used: int, rule: str) -> list[str]:
    """What was done about missing values. Losing over a tenth of the rows is worth a warning."""
    if not (faults := at_fault(gaps)):
        return []
    if rule != "drop-rows":
        how = "no row was dropped" if rule == "em" else "each test uses the rows that are complete for its own columns"
        return [Finding(f"Values are missing in {faults}; {how}.", "gaps", sorted(gaps))]
    dropped = rows - rows_used
    verb = "was" if dropped == 1 else "were"
    words = f"{count(dropped, 'row')} of {rows:,} {verb} dropped for missing values in {faults}"
    if dropped <= rows / 10:
        return [Finding(f"{words}.", "gaps", sorted(gaps), [_EVERY_ROW])]
    words += "; use every row through an EM estimate, or drop rows test by test."
    return [Finding(words, "dropped-rows", sorted(gaps), [_EVERY_ROW, _TEST_WISE], warns=True)]


def dependence_notes(sets: Sequence[Sequence[str]], width: int, some_rows: bool) -> list[str]:
    """A warning for each set of columns that determine one another, perhaps only in `some_rows`."""
    where = " in the complete rows" if some_rows else ""
    notes: list[str] = []
    for names in sets[:_MOST_NOTES]:
        words = f"{name_list(names)} determine one another{where}, which makes the edges around them unreliable"
        remedies = [Remedy(f"Leave {shorten(name)} out", {"columns": {name: "ignore"}}) for name in names if width > 2]
        notes.append(Finding(f"{words}; leave one out.", "dependent-set", names, remedies[:8], warns=True))
    if rest := sets[_MOST_NOTES:]:
        words = f"The same holds for at least {count(len(rest), 'more set')} of columns."
        notes.append(Finding(words, "dependent-set", sorted({name for names in rest for name in names}), warns=True))
    return notes


def power_note(rows: int, columns: int) -> str:
    """A warning for a table with few rows."""
    words = (
        f"With only {count(rows, 'row')} for {count(columns, 'column')} the tests have little power, "
        "so a missing edge is weak evidence of independence."
    )
    return Finding(words, "few-rows", warns=True)
