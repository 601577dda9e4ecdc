"""Values that stand for "missing": words such as 'Refused', and numbers such as 99."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.cells.arrays import Bools, flags, matching
from lwfcore.data.cells.text import as_number

_REFUSAL = (
    r"\.[a-z]|(i |i'd |i would )?(prefer|rather|choose) not (to )?(say|answer|respond|disclose|state)|refus(ed|al)"
    r"|(declined?|refused?) to (say|answer|state)|no (answer|response)|not (answered|stated|asked)"
)
_NO_OPINION = (
    r"(i )?(don'?t|do not) know|dk|not sure|unsure|no opinion|can'?t (say|choose)|not applicable"
    r"|(doesn'?t|does not) apply|skipped|declined|missing|unknown"
)
_LONG = [float(digit * width) for width in range(2, 10) for digit in "789"]
_LONG += [10.0**width - less for width in range(2, 10) for less in (2, 3)] + [99.9, 999.9, 9999.9, 99.99, 999.99]
HIGH_CODES = frozenset([7.0, 8.0, 9.0, *_LONG])
LOW_CODES = frozenset([*map(float, range(-9, 0)), *(-code for code in _LONG)])


def worded_codes(labels: pa.Array, ordered: bool) -> Bools:
    """Which labels are a refusal to answer. Among `ordered` answers, "don't know" has no place either.

    >>> worded_codes(pa.array([".a", "Prefer not to say", "Don't know", "No"]), ordered=False).tolist()
    [True, True, False, False]
    """
    words = f"{_REFUSAL}|{_NO_OPINION}" if ordered else _REFUSAL
    pattern = rf"^\(?({words})( / ({words}|n/?a))?[.)]?$".replace(" ", "[ _]*").replace("'", "['’]")
    return matching(labels, pattern, ignore_case=True)


def is_code(label: str) -> bool:
    """Whether a value that has no place on a scale is a usual code for "missing"."""
    number = as_number(label)
    if number in LOW_CODES or (number in HIGH_CODES and len(label) > 1):
        return True
    return bool(worded_codes(pa.array([label]), ordered=True)[0])


def listed_codes(labels: pa.Array, codes: Sequence[str]) -> Bools:
    """Which labels are among the user's codes, in any case."""
    texts = [*codes, *(f"{code}.0" for code in codes)]
    return flags(pc.is_in(pc.utf8_lower(labels), value_set=pc.utf8_lower(pa.array(texts, labels.type))))


def code_value(label: str) -> object:
    """A code as the user would write it in `missing_codes`: a number if it is one.

    >>> code_value("99"), code_value("99.9"), code_value(".a")
    (99, 99.9, '.a')
    """
    number = as_number(label)
    if number is None:
        return label
    return number if number % 1 else int(number)
