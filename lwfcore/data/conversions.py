"""What there is to say once text has been read as numbers. The reader of files and the screening of frames share it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from lwfcore.data.cells.arrays import Floats
from lwfcore.data.cells.decimals import OTHER_MARK, Decimals
from lwfcore.data.cells.numbers import STRAY_SHARE, Numbers
from lwfcore.data.findings import Finding, Remedy
from lwfcore.data.names import name_list, quote
from lwfcore.data.remedies import as_written
from lwfcore.data.wording import quoted
from lwfcore.phrases import count, listing

_WORD = {".": "point", ",": "comma"}
_SHOWN = 5


def decimal_findings(columns: Mapping[str, Numbers], read: Decimals, written: Sequence[str] | None) -> list[Finding]:
    """Findings on the decimal mark. For a frame, `written` lists the columns taken as written; for a file, None."""
    mark, other = _WORD[read.mark], _WORD[OTHER_MARK[read.mark]]
    found = []
    if read.guessed:
        seen = min(sign for name in read.guessed for sign in columns[name].doubtful)
        meaning = "a little over 1" if seen == read.mark else "1234"
        if written is None:
            advice = f"set the decimal mark to a {other}"
            remedy = Remedy(f"Read with a decimal {other}", {"decimal": OTHER_MARK[read.mark]})
        else:
            advice, remedy = "give the column as numbers", as_written(written, read.guessed)
        words = (
            f"In {name_list(read.guessed)}, the {_WORD[seen]} could be a decimal mark or a thousands separator, and "
            f"1{seen}234 was read as {meaning}; if that is wrong, {advice}."
        )
        found.append(Finding(words, "decimal-mark", sorted(read.guessed), [remedy]))
    if read.mixed:
        words = f"Both decimal points and decimal commas occur in {name_list(read.mixed)}; each was read as written."
        found.append(Finding(words, "decimal-mark", sorted(read.mixed)))
    if read.contrary:
        words = (
            f"The decimal mark is a {mark}, but the numbers in {name_list(read.contrary)} make sense only with a "
            f"decimal {other}, and were read with one."
        )
        found.append(Finding(words, "decimal-mark", sorted(read.contrary)))
    if grouped := sorted(
        name for name in columns.keys() - read.guessed if _is_grouped(columns[name], read.values[name])
    ):
        words = f"In {name_list(grouped)}, the separators of thousands were taken out."
        found.append(Finding(words, "thousands", grouped))
    return found


def _is_grouped(numbers: Numbers, values: Floats) -> bool:
    """Whether it has cells such as 1,234,567, or cells such as 1,234 that were read as thousands."""
    return numbers.grouped or any(values[rows[0]] != numbers.values[rows[0]] for rows in numbers.doubtful.values())


def suffix_findings(columns: Mapping[str, Numbers], written: Sequence[str]) -> list[Finding]:
    """Findings on units, multipliers and flags."""
    units, multipliers, flags = {}, {}, {}
    for name, numbers in sorted(columns.items()):
        suffixes, column = numbers.suffixes, name_list([name], among=columns)
        if numbers.partly_bare:
            units[name] = f"{quote(suffixes.unit)} in {column} (where some numbers lack it)"
        elif suffixes.unit:
            units[name] = f"{quote(suffixes.unit)} in {column}"
        if suffixes.powers:
            sizes = (f"{quote(letter)} as {10**power:,}" for letter, power in sorted(suffixes.powers.items()))
            multipliers[name] = f"{listing(sizes)} in {column}"
        if suffixes.flags:
            flags[name] = suffixes.flags
    sentences: dict[str, tuple[Collection[str], str]] = {
        "unit": (units, f"Numbers were read without their unit: {listing(units.values())}."),
        "multiplier": (
            multipliers,
            f"Letters after numbers were read as multipliers: {listing(multipliers.values())}.",
        ),
        "flag": (flags, f"In {name_list(flags)}, the flags after numbers were taken off: {quoted(flags.values())}."),
    }
    return [
        Finding(words, kind, names, [as_written(written, names)]) for kind, (names, words) in sentences.items() if names
    ]


def describe_strays(columns: Mapping[str, Numbers], cell: Callable[[str, int], tuple[str, str]]) -> str:
    """That text among numbers was read as missing, with the first few cells. `cell` gives one's text and its place."""
    first = sorted((turn, name, int(row)) for name in columns for turn, row in enumerate(columns[name].strays[:_SHOWN]))
    cells = []
    for _, name, row in first[:_SHOWN]:
        text, place = cell(name, row)
        cells.append(f"{quote(text)} ({place}, column {name_list([name], among=columns)})")
    if more := sum(len(numbers.strays) for numbers in columns.values()) - len(cells):
        cells.append(count(more, "more cell"))
    return f"Text among numbers was read as missing: {listing(cells)}"


def has_many_strays(numbers: Numbers) -> bool:
    """Whether they are too many to be slips, so that they may mean something."""
    return len(numbers.strays) > max(1, STRAY_SHARE * len(numbers.values))


def describe_marks(marks: Mapping[str, Iterable[str]]) -> str:
    """That marks such as a dash were read as missing, from those of each column."""
    return f"In {name_list(marks)}, {quoted(marks.values())} counted as missing"
