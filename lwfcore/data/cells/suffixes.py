"""What follows the numbers of a column: one unit, multipliers such as k and M, or flags such as p for provisional."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from lwfcore.data.cells.numerals import Form

_POWERS = {"k": 3, "K": 3, "m": 6, "M": 6, "mn": 6, "MM": 6, "Mio": 6, "Mio.": 6, "million": 6}
_POWERS |= {"b": 9, "B": 9, "bn": 9, "Bn": 9, "Mrd": 9, "Mrd.": 9, "billion": 9, "T": 12, "tn": 12, "trillion": 12}
_LETTER_FLAG = re.compile(r"[bcdefinprsuz]{1,3}")
"""Eurostat's: break in series, estimated, provisional and so on."""
_SIGN_FLAG = re.compile(r"\*+|[†‡]|[(\[]\w+[)\]]")


@dataclass(frozen=True)
class Suffixes:
    """How to read the letters and signs around a column's numbers."""

    unit: str = ""
    """The one unit or currency to drop."""
    powers: dict[str, int] = field(default_factory=dict)
    """The power of ten that each multiplier stands for."""
    flags: tuple[str, ...] = ()

    def unit_of(self, form: Form) -> str:
        """A cell's currency and unit, without any multiplier or flag."""
        is_other = form.suffix in self.powers or form.suffix in self.flags
        return form.currency if is_other else form.unit


def read_suffixes(forms: Iterable[tuple[Form, int]]) -> Suffixes:
    """From each form in a column, with its number of cells."""
    forms = list(forms)
    powers = _multipliers([form for form, _ in forms])
    meanings = Suffixes("", powers, () if powers else _flags(forms))
    units: Counter[str] = Counter()
    for form, cells in forms:
        units[meanings.unit_of(form)] += cells
    bare = units.pop("", 0)
    unit = max(sorted(units), key=units.__getitem__, default="")
    is_currency = not any(letter.isalpha() or letter in "%‰" for letter in unit)
    # A word must be on most numbers, or '5 kg' among grams would be read as 5.
    return Suffixes(unit if is_currency or units[unit] > bare else "", meanings.powers, meanings.flags)


def _multipliers(forms: list[Form]) -> dict[str, int]:
    """One letter on every number changes only the scale, and may be a unit: K is also kelvin, and m metres."""
    scaled = [form for form in forms if form.suffix in _POWERS]
    powers = {form.suffix: _POWERS[form.suffix] for form in scaled}
    others = {form.suffix for form in forms} - powers.keys()
    if not powers or len(others - {""}) > 1:
        return {}
    if len(set(powers.values())) > 1 or any(form.currency for form in scaled):
        return powers
    if "" not in others or powers.keys() <= {"m", "b"}:
        return {}
    is_plain_multiplier = all(len(form.suffix) > 1 or form.suffix == "k" or not form.spaced for form in scaled)
    is_a_grade = powers.keys() <= {"B", "T"} and not any(form.mark for form in scaled)  # as in flat 12B
    return powers if is_plain_multiplier and not is_a_grade else {}


def _flags(forms: list[tuple[Form, int]]) -> tuple[str, ...]:
    """Letters are flags if they stand apart from the number, and no one of them is on nearly all: that is a unit."""
    signs = {form.suffix for form, _ in forms if _SIGN_FLAG.fullmatch(form.suffix)}
    letters: Counter[str] = Counter()
    for form, cells in forms:
        if _LETTER_FLAG.fullmatch(form.suffix) and (form.spaced or form.mark):
            letters[form.suffix] += cells
    bare = sum(cells for form, cells in forms if not form.suffix)
    is_a_unit = len(letters) == 1 and letters.total() > bare
    return tuple(sorted(signs if is_a_unit or not bare else signs | letters.keys()))
