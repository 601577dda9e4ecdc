"""Give every column a name of its own."""

from collections.abc import Iterable

from lwfcore.phrases import listing, shorten


def quote(text: str) -> str:
    """A user's text, set apart from the sentence around it."""
    shown = "".join(letter if letter.isprintable() else "\ufffd" for letter in shorten(text))
    return f"“{shown}”"


def name_list(names: Iterable[str], most: int = 8) -> str:
    """Column names as a sentence lists them, sorted so that a note doesn't depend on the column order."""
    return listing((shorten(name, 60) for name in sorted(names)), most)


def unique_names(labels: Iterable[object]) -> tuple[list[str], list[str]]:
    """Labels of any kind as distinct text, and notes on those that had to change.

    >>> unique_names(["rain", "rain", "", 7])[0]
    ['rain', 'rain_2', 'column_3', '7']
    """
    names = [label if type(label) is str and label.isascii() else name_of(label) for label in labels]
    taken = set(names)
    if len(taken) == len(names) and all(map(str.strip, names)):
        return names, []
    seen: dict[str, int] = {}
    blank, renamed = [], []
    for position, name in enumerate(names):
        if not name.strip():
            names[position] = _free(f"column_{position + 1}", taken)
            blank.append(names[position])
        elif name in seen:
            seen[name] += 1
            names[position] = _free(f"{name}_{seen[name]}", taken)
            renamed.append(f"the {shorten(name)} in column {position + 1} is now {shorten(names[position], 60)}")
        else:
            seen[name] = 1
    notes = [f"Columns without a name were named by their position: {listing(blank)}."] if blank else []
    if renamed:
        notes.append(f"Columns that share a name were renamed: {listing(renamed)}.")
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
