"""The names of columns: each its own, and short enough for a sentence."""

from collections.abc import Collection, Iterable

from lwfcore.data.findings import Finding
from lwfcore.errors import SettingError
from lwfcore.phrases import distinct_names, listing, shorten

LONGEST_NAME = 60


def quote(text: str) -> str:
    """A user's text, set apart from the sentence around it."""
    shown = "".join(letter if letter.isprintable() else "\ufffd" for letter in shorten(text))
    return f"“{shown}”"


def name_list(names: Iterable[str], most: int = 8, among: Iterable[str] = ()) -> str:
    """Column names as a sentence lists them, sorted so that a note doesn't depend on the column order.

    A long name keeps the part that tells it from the others, and from those that it is `among`.
    """
    names = sorted(names)
    is_long = any(len(name) > LONGEST_NAME for name in names[:most])
    short = distinct_names([*names, *among] if is_long else names[:most], LONGEST_NAME)
    return listing((short.get(name, name) for name in names), most)


def check_known(named: Iterable[str], names: Collection[str]) -> None:
    """Refuse a name that is no column's."""
    if unknown := set(named).difference(names):
        raise SettingError(f"There is no column {quote(min(unknown))}; the columns are {name_list(names)}.")


def unique_names(labels: Iterable[object]) -> tuple[list[str], list[Finding]]:
    """Labels of any kind as distinct text, and notes on those that had to change.

    >>> unique_names(["rain", "rain", "", 7])[0]
    ['rain', 'rain_2', 'column_3', '7']
    """
    names = [label if type(label) is str and label.isascii() else name_of(label) for label in labels]
    taken = set(names)
    if len(taken) == len(names) and all(map(str.strip, names)):
        return names, []
    seen: dict[str, int] = {}
    blank, renamed = [], {}
    for position, name in enumerate(names):
        if not name.strip():
            names[position] = _free(f"column_{position + 1}", taken)
            blank.append(names[position])
        elif name in seen:
            seen[name] += 1
            names[position] = new = _free(f"{name}_{seen[name]}", taken)
            renamed[new] = f"the {shorten(name)} in column {position + 1} is now {shorten(new, LONGEST_NAME)}"
        else:
            seen[name] = 1
    notes = []
    if blank:
        notes.append(Finding(f"Columns without a name were named by their position: {listing(blank)}.", "names", blank))
    if renamed:
        words = f"Columns that share a name were renamed: {listing(renamed.values())}."
        notes.append(Finding(words, "names", renamed))
    return names, notes


def name_of(label: object) -> str:
    """A column's label as text."""
    if isinstance(label, tuple):
        return " ".join(filter(None, map(name_of, label)))
    if label is None or (isinstance(label, float) and label != label):
        return ""
    return str(label).encode(errors="replace").decode()


def _free(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    taken.add(name)
    return name
