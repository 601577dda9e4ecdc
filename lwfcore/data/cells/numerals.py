"""How one number may be written: its signs, thousands separators, decimal mark, currency and unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

AS_SHAPE = bytes.maketrans(b"012345678", b"999999999")
"""A cell's shape has a 9 for every digit. A column has few shapes, so the grammar runs a few times for each."""

_TYPOGRAPHY = str.maketrans("−–‐‑－＋．，％（）\u00a0\u202f\u2009’", "-----+.,%()   '")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９", "0123456789")
_CURRENCY = r"(?:[A-Z]{0,2}[$¢£¤¥\u20a0-\u20bf￥＄]|(?:USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD)(?= )|(?:kr|Rs|Fr)\.?|%)"
_UNIT = r"(?:[^\W\d_]|[°℃℉%‰/·$¢£¤¥\u20a0-\u20bf\u3380-\u33df]){1,12}\.?"
_FLAG = r"\*{1,3}|[†‡]|\([a-z]{1,3}\)|\[[a-z]{1,3}\]"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) *(?P<open>\(?) *(?P<currency>{_CURRENCY})? *(?P<inner>[-+(]?) *"
    r"(?P<digits>9(?:[9.,' ]*9)?\.?|[.,]9+)(?P<exponent>[eEdD][-+]?9+)?"
    rf" *(?P<after>[-)]?) *(?P<suffix>{_UNIT}|{_FLAG})? *(?P<close>\)?)"
)
_POINT = re.compile(r"(?:9*|9{1,3}(?:,999)+|9{1,2}(?:,99)+,999|9{1,3}(?:[ ']999)+)(?:\.9*)?")
_COMMA = re.compile(r"(?:9*|9{1,3}(?:\.999)+|9{1,3}(?:[ ']999)+)(?:,9+)?")
_LONGEST = 400
_WORDLESS = re.compile(r"[-+9.,; ]{1,400}")


@dataclass(frozen=True)
class Form:
    """What the shape of a cell says about the number in it."""

    template: str
    """The number as a program writes it, with a 9 where each of the cell's digits goes."""
    mark: str
    """The decimal mark that the cell has or implies, if any."""
    doubtful: bool
    """Like 1.234 or 1,234: unless it starts with 0, `mark` may as well separate thousands."""
    currency: str
    """What comes before the digits."""
    suffix: str
    """What comes after them: a unit, a multiplier or a flag."""
    spaced: bool
    """Whether a space sets the suffix apart."""
    grouped: bool
    """Whether the digits surely have thousands separators."""

    @property
    def unit(self) -> str:
        """The currency and the suffix together."""
        return self.currency + self.suffix


def form_of(shape: str) -> Form | None:
    """The form of a shape, or None if it is no number.

    >>> form_of("(9.999,99 €)")
    Form(template='-9999.99', mark=',', doubtful=False, currency='', suffix='€', spaced=True, grouped=True)
    >>> form_of("9,999").doubtful, form_of("99.99.9999")
    (True, None)
    """
    if "9" not in shape or len(shape) > _LONGEST:
        return None
    match = _NUMBER.fullmatch(" ".join(shape.translate(_TYPOGRAPHY).split()))
    if not match:
        return None
    signs = "".join(match.group("sign", "open", "inner", "after", "close"))
    digits, exponent = match["digits"], (match["exponent"] or "")[1:]
    point, comma = _POINT.fullmatch(digits), _COMMA.fullmatch(digits)
    suffix = match["suffix"] or ""
    follower = suffix[:1]
    goes_on = follower.isnumeric() or (match["after"] == "-" and follower.isalpha())  # 1½, 10², 4-door
    if signs not in ("", "+", "-", "()") or not (point or comma) or goes_on:
        return None
    mark = digits.strip("9 '") if point and comma else "." if point else ","
    whole, _, fraction = digits.partition(mark) if mark else (digits, "", "")
    template = "9" * whole.count("9") + ("." + fraction if fraction else "") + ("e" + exponent if exponent else "")
    if signs in ("-", "()"):
        template = "-" + template
    doubtful = bool(point and comma and mark and not exponent)
    spaced, grouped = f" {suffix}" in match[0], bool(whole.strip("9"))
    return Form(template, mark, doubtful, match["currency"] or "", suffix, spaced, grouped)


_remembered_form = lru_cache(maxsize=1024)(form_of)
"""Only for shapes without words, so that no text of an upload outlives it here."""


def form_of_cell(cell: str) -> Form | None:
    """The form of a cell, or None if it is no number."""
    if not cell.isascii():
        cell = cell.translate(_FULL_WIDTH)
    shape = cell.encode().translate(AS_SHAPE).decode()
    return _remembered_form(shape) if _WORDLESS.fullmatch(shape) else form_of(shape)


def is_number(cell: str) -> bool:
    """Whether a cell is a number, with at most a sign such as $ or %, or a unit set apart by a space.

    >>> [is_number(cell) for cell in ("1,5", "$-4.5", "12 kg", "1st", "x1", "")]
    [True, True, True, False, False, False]
    """
    form = form_of_cell(cell)
    return form is not None and (not form.unit.isalpha() or " " in cell or form.mark != "")
