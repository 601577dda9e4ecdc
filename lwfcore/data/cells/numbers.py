"""Read a column of text as numbers."""

import re
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lwfcore.data.cells.arrays import Bools, Floats, Ints, among, flags, matching
from lwfcore.data.cells.durations import SPELLED_DURATION
from lwfcore.data.cells.numerals import AS_SHAPE, Form, form_of, form_of_cell
from lwfcore.data.cells.suffixes import Suffixes, read_suffixes
from lwfcore.data.cells.text import MISSING_IN_NUMBERS, USUAL_MARKS

_SAMPLE = 200
_DOUBTFUL = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")
_SERIAL = r"^[A-Za-z][\w./ -]*\d{3}$|^\d{3,}[-/]?[A-Z]$"
_MANY_VALUES = 12
STRAY_SHARE = 0.02
"""Up to this share of a column's numbers, cells of text are only slips."""
_FLAGGED_GAP = r"^: ?[a-z]{1,3}$"


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column as numbers, with what is needed to settle its decimal mark and to report on it."""

    values: Floats
    """NaN where a cell is missing or stray. A doubtful cell is read as if its mark were the decimal one."""
    points: int = 0
    """How many cells were seen that make sense only with a decimal point."""
    commas: int = 0
    doubtful: dict[str, Ints] = field(default_factory=dict)
    """The positions of cells like 1.234 and of cells like 1,234, under their mark."""
    strays: Ints = field(default_factory=lambda: np.empty(0, np.intp))
    """The positions of text that is neither a number nor a mark for a missing value."""
    marks: Ints = field(default_factory=lambda: np.empty(0, np.intp))
    """The positions of marks such as a dash or 'none', which may mean missing, and of the word for infinity."""
    suffixes: Suffixes = field(default_factory=Suffixes)
    partly_bare: bool = False
    """Whether some numbers other than 0 lack the unit."""
    grouped: bool = False
    """Whether some surely have thousands separators."""


def as_numbers(cells: pa.Array, exact: Bools | None = None) -> Numbers | None:
    """The numbers of a column that is numeric but for a few cells, or None if it is a column of text.

    >>> as_numbers(pa.array(["$1,200.50", "($3.00)", "n/a", "see note", "$7"])).values.tolist()
    [1200.5, -3.0, nan, nan, 7.0]
    >>> as_numbers(pa.array(["1", "2", "3+", "3+", "1"])) is None
    True
    """
    if (plain := _plain(cells, exact)) is not None:
        return plain
    sample = cells.take(np.arange(0, len(cells), len(cells) // _SAMPLE + 1)).to_pylist()
    present = [cell for cell in sample if cell.lower() not in MISSING_IN_NUMBERS]
    if len(present) > 20 and sum(form_of_cell(cell) is not None for cell in present) < len(present) / 4:
        return None
    numbers = read_numbers(cells, exact)
    found = numbers.values[~np.isnan(numbers.values)]
    strays = len(numbers.strays)
    if not len(found):
        return None if strays or pc.count_distinct(cells).as_py() > 1 else numbers
    if any(map(str.isalpha, numbers.suffixes.flags)) and len(np.unique(found)) <= _MANY_VALUES:
        return None  # 2, 2 b and 3 are rather stages than flagged measurements
    few_strays = strays <= max(1, STRAY_SHARE * len(found))
    if not few_strays and _are_of_a_kind(cells.take(numbers.strays), found):
        return None
    return numbers if strays < len(found) and (few_strays or len(np.unique(found)) > _MANY_VALUES) else None


def _are_of_a_kind(strays: pa.Array, found: Floats) -> bool:
    """Whether the text shows what the numbers are: tickets, as PC 17599 does, or durations, as 1h 20m does."""
    if matching(strays, f"^(?:{SPELLED_DURATION})$").mean() > 0.8:
        return len(strays) > 1 and bool(matching(strays, r"\d\D+\d").any())
    are_serial = matching(strays, _SERIAL).mean() > 0.5
    return bool(are_serial and not (found % 1).any() and len(np.unique(found)) > len(found) / 2)


def read_numbers(cells: pa.Array, exact: Bools | None = None) -> Numbers:
    """Every number in trimmed cells. Those marked `exact` were stored as numbers, so their point is a decimal one."""
    cells = _with_ascii_digits(cells)
    data, starts = _buffers(cells)
    groups = _by_form(data, starts)
    suffixes = read_suffixes((form, len(where)) for _, form, where in groups)
    values = np.full(len(cells), np.nan)
    decimals, doubtful = np.zeros(len(cells), "S1"), np.zeros(len(cells), bool)
    partly_bare, read = False, np.zeros(len(cells), bool)
    for shape, form, where in groups:
        if (unit := suffixes.unit_of(form)) in ("", suffixes.unit):
            values[where], leading_zero = _fill(form, shape, data, starts[where], suffixes.powers.get(form.suffix, 0))
            read[where], decimals[where], doubtful[where] = True, form.mark, form.doubtful & ~leading_zero
            partly_bare = partly_bare or (unit != suffixes.unit and bool(values[where].any()))
    if exact is not None:
        decimals[exact] = b""
    values[np.isinf(values)] = np.nan
    strays, marks = _strays_and_marks(cells, np.flatnonzero(~read))
    points, commas = (int(np.count_nonzero((decimals == mark) & ~doubtful)) for mark in (b".", b","))
    doubts = {mark: where for mark in ".," if len(where := np.flatnonzero(doubtful & (decimals == mark.encode())))}
    grouped = any(form.grouped and read[where[0]] for _, form, where in groups)
    return Numbers(values, points, commas, doubts, strays, marks, suffixes, partly_bare, grouped)


def _strays_and_marks(cells: pa.Array, unread: Ints) -> tuple[Ints, Ints]:
    """Sort out the cells that are no numbers. Those that are empty, or NA and the like, are in neither lot."""
    unread = unread[~among(cells.take(unread), USUAL_MARKS)]
    texts = pc.utf8_lower(cells.take(unread))
    is_mark = among(texts, MISSING_IN_NUMBERS) | matching(texts, _FLAGGED_GAP)
    return unread[~is_mark], unread[is_mark]


def _plain(cells: pa.Array, exact: Bools | None) -> Numbers | None:
    """The usual case: every cell is a number as a program writes it, and nothing is in doubt."""
    head = cells[:30]
    try:
        head.cast(pa.float64())  # a cast that fails is slow, so try a few cells first
        values = cells.cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    if np.isinf(values).any():
        return None
    if exact is not None:
        return Numbers(values) if exact.all() else None
    if any("." in cell and not _DOUBTFUL.fullmatch(cell) for cell in head.to_pylist()):
        return Numbers(values, points=1)
    return None if (_buffers(cells)[0] == ord(".")).any() else Numbers(values)


def _with_ascii_digits(cells: pa.Array) -> pa.Array:
    if flags(pc.string_is_ascii(cells)).all():
        return cells
    wide = pc.match_substring_regex(cells, "[０-９]")
    return pc.replace_with_mask(cells, wide, pc.utf8_normalize(cells.filter(wide), "NFKC"))


def _buffers(cells: pa.Array) -> tuple[np.ndarray, np.ndarray]:
    """The bytes of all cells, and where each cell starts and the last one ends."""
    _, offsets, data = cells.buffers()
    starts = np.frombuffer(offsets, np.int32)[cells.offset : cells.offset + len(cells) + 1]
    return np.frombuffer(data or b"", np.uint8)[starts[0] : starts[-1]], starts - starts[0]


def _strings(data: bytes | np.ndarray, starts: np.ndarray) -> pa.Array:
    return pa.Array.from_buffers(pa.string(), len(starts) - 1, [None, pa.py_buffer(starts), pa.py_buffer(data)])


def _by_form(data: np.ndarray, starts: np.ndarray) -> list[tuple[str, Form, Ints]]:
    """Each shape that is a number, with its form and the positions of its cells."""
    shapes = _strings(data.tobytes().translate(AS_SHAPE), starts).dictionary_encode()
    codes = shapes.indices.to_numpy().astype(np.min_scalar_type(len(shapes.dictionary)))
    order = np.argsort(codes, kind="stable")
    bounds = np.concatenate([[0], np.cumsum(np.bincount(codes))])
    forms = ((code, shape, form_of(shape)) for code, shape in enumerate(shapes.dictionary.to_pylist()))
    return [(shape, form, order[bounds[code] : bounds[code + 1]]) for code, shape, form in forms if form]


def _fill(form: Form, shape: str, data: np.ndarray, starts: np.ndarray, power: int) -> tuple[Floats, Bools]:
    """The values of cells of one shape, by copying their digits into its template; and which start with 0."""
    exponent = f"e{power}" if power and "e" not in form.template else ""  # exact, where a product would be rounded
    template = np.frombuffer((form.template + exponent).encode(), np.uint8)
    sources = np.flatnonzero(np.frombuffer(shape.encode(), np.uint8) == ord("9"))
    targets = np.flatnonzero(template[: len(form.template)] == ord("9"))
    text = np.tile(template, (len(starts), 1))
    for target, source in zip(targets, sources, strict=True):
        text[:, target] = data[source:][starts]
    numbers = _strings(text.ravel(), np.arange(len(starts) + 1, dtype=np.int32) * np.int32(len(template)))
    values = numbers.cast(pa.float64()).to_numpy()
    return values if exponent or not power else values * 10.0**power, data[sources[0] :][starts] == ord("0")
