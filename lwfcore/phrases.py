"""Small pieces of English that messages, notes and the player's sentences share."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from math import inf, log, log10

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def count(number: int, noun: str, plural: str | None = None) -> str:
    """A number with its noun.

    >>> count(1, "row"), count(1200, "row"), count(2, "complex", "complexes")
    ('1 row', '1,200 rows', '2 complexes')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def many(number: int) -> str:
    """A count that may be astronomical.

    >>> many(1200), many(3 * 10**400)
    ('1,200', 'more than 10⁴⁰⁰')
    """
    return f"{number:,}" if number < 10**15 else f"more than 10{str(int(log10(number))).translate(_RAISED)}"


def listing(items: Iterable[str], most: int = 8) -> str:
    """Items as a sentence lists them, cut short after `most`.

    >>> listing("abc"), listing("abcde", most=2)
    ('a, b and c', 'a, b and 3 more')
    """
    shown = list(items)
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def braces(names: Iterable[str]) -> str:
    """A set as the paper writes it.

    >>> braces("bc"), braces([])
    ('{b, c}', '∅')
    """
    shown = list(names)
    return "{" + ", ".join(shown) + "}" if shown else "∅"


def brief_set(names: Sequence[str], most: int = 8) -> str:
    """A set that may be long.

    >>> brief_set("abcdefghij")
    '{a, b, c, … 7 more}'
    """
    return braces(names if len(names) <= most else (*names[:3], f"… {len(names) - 3} more"))


def sentence(text: str) -> str:
    """Text with a capital at its start, and the rest as it is."""
    return text[:1].upper() + text[1:]


def statement(u: str, v: str, given: Iterable[str]) -> str:
    """An independence statement.

    >>> statement("a", "d", "bc"), statement("a", "d", ())
    ('a ⊥ d | {b, c}', 'a ⊥ d')
    """
    shown = list(given)
    return f"{u} ⊥ {v} | {braces(shown)}" if shown else f"{u} ⊥ {v}"


def p_value(p: float, strength: float) -> str:
    """A p-value to two figures. `strength` is -log p, which still serves where p underflows.

    >>> p_value(0.4123, 0.886), p_value(3.14e-9, 19.58), p_value(0.0, 1000)
    ('p = 0.41', 'p = 3.1e-09', 'p < 1e-434')
    """
    return f"p = {p:.2g}" if p > 1e-300 or strength == inf else f"p < 1e-{int(strength / log(10))}"


def against_alpha(p: float, strength: float, alpha: float) -> str:
    """A p-value beside alpha, with as many figures as it takes to tell them apart.

    >>> against_alpha(0.41, 0.89, 0.05), against_alpha(0.04996, 3.0, 0.05)
    ('p = 0.41 ≥ 0.05', 'p = 0.04996 < 0.05')
    """
    if p <= 1e-300 and strength < inf:
        return p_value(p, strength)
    shown = next(text for figures in range(2, 18) if (float(text := f"{p:.{figures}g}") >= alpha) == (p >= alpha))
    return f"p = {shown} {'≥' if p >= alpha else '<'} {alpha:g}"


def brief_names(names: Iterable[str], most: int = 16) -> dict[str, str]:
    """Short forms for narrow places. A long name loses its middle, unless that is what tells it from another.

    >>> list(brief_names(["age", "hours a week of sport", "hours a week of sleep"]).values())
    ['age', 'hours a…of sport', 'hours a…of sleep']
    >>> list(brief_names(["How good is the food at this hotel?", "How good is the pool at this hotel?"]).values())
    ['…food…', '…pool…']
    """
    half = most // 2
    cut = {name: name if len(name) <= most else f"{name[: half - 1]}…{name[-half:]}" for name in names}
    times = Counter(cut.values())
    return _numbered(cut | distinct_names([name for name in cut if times[cut[name]] > 1], most))


def distinct_names(names: Iterable[str], most: int = 40) -> dict[str, str]:
    """Each name on one line and cut short. Long names that start alike keep the part that differs.

    >>> asked = "How satisfied were you, all things considered, with the {} during your stay?"
    >>> list(distinct_names([asked.format("food"), asked.format("pool"), "age"]).values())
    ['How satisfied…food…', 'How satisfied…pool…', 'age']
    """
    lines = {name: " ".join(name.split()) for name in names}
    long = sorted({line for line in lines.values() if len(line) > most})
    short = _differing_parts(long, most)
    cut = _numbered({line: short[line] for line in long})
    return {name: cut.get(line, line) for name, line in lines.items()}


def _differing_parts(lines: Sequence[str], most: int) -> dict[str, str]:
    """Sorted lines that share their first half of the room lose the words that they all have at either end."""
    short = {line: shorten(line, most) for line in lines}
    for _, found in groupby(lines, lambda line: line[: max(most // 2, 1)]):
        alike = list(found)
        if len(alike) == 1 or max(map(len, alike)) <= most or most < 6:
            continue
        start = _whole_words(_shared_start(alike))
        end = _whole_words(_shared_start([line[len(start) :][::-1] for line in alike]), or_letters=False)
        parts = {line: line[len(start) : len(line) - len(end)] for line in alike}
        lead = _whole_words(start[: most * 2 // 5]).rstrip() if most > 20 else ""
        tail = "…" if end else ""
        inner = _differing_parts(sorted(parts.values()), most - len(lead) - 1 - len(tail))
        short |= {line: re.sub("…+", "…", f"{lead}…{inner[part]}{tail}") for line, part in parts.items()}
    return short


def _shared_start(lines: Sequence[str]) -> str:
    first, last = min(lines), max(lines)
    return first[: next((at for at, letter in enumerate(first) if letter != last[at]), len(first))]


def _whole_words(text: str, or_letters: bool = True) -> str:
    """The text up to its last break between words. With no such break, it is all of it or nothing."""
    words = re.match(r".*[ _\[(]", text)
    if words:
        return words[0]
    return text if or_letters else ""


def _numbered(short: dict[str, str]) -> dict[str, str]:
    times = Counter(short.values())
    return {name: f"{cut} #{n}" if times[cut] > 1 else cut for n, (name, cut) in enumerate(short.items(), 1)}


def shorten(text: str, most: int = 40) -> str:
    """A user's text on one line, short enough to quote in a message."""
    line = " ".join(text.split())
    return line if len(line) <= most else line[: most - 1] + "…"
