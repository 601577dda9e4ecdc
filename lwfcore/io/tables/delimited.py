"""Find the separator of a text table, and split it into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile, islice, pairwise

from lwfcore.checkpoints import checkpoint
from lwfcore.data.cells.dates import are_dates
from lwfcore.data.cells.numerals import is_number
from lwfcore.errors import DataError
from lwfcore.io.tables import limits
from lwfcore.io.tables.grid import FileRow, Grid, build_grid

_PRIORS = {"\t": 1.0, ";": 0.99, ",": 0.98, "|": 0.97, " ": 0.8}
_SEP_LINE = re.compile(rb'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_UNSPLIT = re.compile(r'[;\t|"]|,(?! )|,$|\d +[-+.]?\d')


def split_text(text: bytes, separator: str | None) -> tuple[Grid, str]:
    """The cells of UTF-8 text, and the separator between them.

    >>> grid, separator = split_text(b"a;b\\n1,5;2,5\\n", None)
    >>> grid.row(1), separator
    (['1,5', '2,5'], ';')
    """
    if declared := _SEP_LINE.match(text):
        text, separator = text[declared.end() :], separator or declared[1].decode()
    separator = separator or _sniff(text)
    line_ends = max(text.count(b"\n"), text.count(b"\r"))
    limits.check_cells(line_ends + max(line_ends, 0 if separator == " " else text.count(separator.encode())))
    return build_grid(_rows(text, separator), "line"), separator


def _line_blocks(text: bytes) -> Iterator[list[str]]:
    stream = io.TextIOWrapper(io.BytesIO(text), "utf-8")
    while block := stream.read(2**18):
        block += (rest := stream.readline(limits.MAX_LINE_LENGTH))
        if len(rest) == limits.MAX_LINE_LENGTH:
            raise DataError(f"The file has a line of over {limits.MAX_LINE_LENGTH // limits.MB} MB, so it is no table.")
        yield io.StringIO(block).readlines()


def _reader(lines: Iterable[str], separator: str, strict: bool = False) -> "csv._reader":  # type: ignore[name-defined]
    if separator == " ":
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _rows(text: bytes, separator: str) -> Iterator[FileRow]:
    reader = _reader(chain.from_iterable(_line_blocks(text)), separator)
    line, spans_lines = 1, False
    try:
        for row in reader:
            if row:
                yield line, row, ()
                spans_lines |= reader.line_num > line
            line = reader.line_num + 1
    except csv.Error:
        raise _open_quote(line) from None
    if spans_lines:
        _check_quotes(text, separator)


def _check_quotes(text: bytes, separator: str) -> None:
    """A cell that runs over several lines may be meant, or be a stray quote that swallows rows."""
    reader = _reader(chain.from_iterable(_line_blocks(text)), separator, strict=True)
    while True:
        line = reader.line_num + 1
        try:
            row = next(reader, None)
        except csv.Error:
            if reader.line_num > line:
                raise _open_quote(line) from None
            continue
        if row is None:
            return
        if reader.line_num > line and separator != " " and any(_holds_rows(c, separator, len(row)) for c in row):
            raise _open_quote(line)


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    inner = cell.split("\n")[1:-1]
    return width > 2 and bool(inner) and all(line.count(separator) == width - 1 for line in inner)


def _open_quote(line: int) -> DataError:
    return DataError(f"A cell on line {line} opens a quote that isn't closed, or is far too long; mend that line.")


def _sniff(text: bytes) -> str:
    """The separator that gives rows of one width and cells that look whole.

    The standard sniffer goes by how often characters occur, which decimal commas and title rows mislead.
    """
    head = [line for line in islice(chain.from_iterable(islice(_line_blocks(text), 8)), 2000) if line.strip()][:120]
    lines = list(dropwhile(lambda line: line.startswith(("#", "```")), head)) or head
    scores = {separator: prior * _score(lines, separator) for separator, prior in _PRIORS.items()}
    return max(scores, key=scores.__getitem__) if any(scores.values()) else ","


def _score(lines: list[str], separator: str) -> float:
    checkpoint()
    rows: list[list[str]] = []
    try:
        rows.extend(_reader(lines, separator))
    except csv.Error:
        rows = rows or [line.split(separator) for line in lines]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    growing = sum(abs(len(after) - len(before)) == 1 for before, after in pairwise(rows))  # a triangular matrix
    regular = max(max(widths.values()), growing if len(widths) > len(rows) / 2 else 0)
    cells = [cell.strip() for row in rows for cell in row[:12]]
    first = next(index for index, row in enumerate(rows) if len(row) > 1)
    splits_the_header = first == 0 or not any(is_number(cell.strip()) for cell in rows[first][:12])
    score = regular / len(rows) * sum(map(_wholeness, cells)) / len(cells)
    return score if splits_the_header or growing > 1 else 0.7 * score


def _wholeness(cell: str) -> float:
    cell = cell[:50]
    if "\t" in cell:
        return 0.1
    if is_number(cell):
        return 1
    return 0.1 if _UNSPLIT.search(cell) and not are_dates([cell]) else 0.9
