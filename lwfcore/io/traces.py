"""Trace tables, and writing them as CSV, Markdown and LaTeX."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from lwfcore.arguments import check_choice
from lwfcore.escaping import BYTE_ORDER_MARK, markdown_text, spreadsheet_text
from lwfcore.independence import Answer
from lwfcore.io.latex_tables import latex_table
from lwfcore.io.text import format_names
from lwfcore.latex import latex_width
from lwfcore.learning import Result
from lwfcore.learning.trace import ArrowVerdict, EdgeVerdict, Poll, SkeletonTest, Step
from lwfcore.phrases import braces, sentence

MOST_ROWS = 1_000_000
_SHORT_NAME = 3
"""In ems. In LaTeX, three columns of longer names would leave too little room for the rest."""
Row = tuple[str | int | float, ...]


@dataclass(frozen=True)
class TraceTable:
    """A heading, and rows that are made as they are read."""

    columns: tuple[str, ...]
    rows: Iterable[Row]


def paper_table(result: Result, level: int | None = None) -> TraceTable:
    """A run's trace table, as the paper prints it.

    Args:
        result: The run, as `learn` returns it.
        level: The one level of the skeleton phase to show. By default, all are shown.

    Returns:
        A table for `write_table`, with `columns` and `rows`. There are no rows if the run has no such level.
    """
    columns = ("Level", "Ordered pair (u, v)", "ad(u)", "S", "Is S ⊆ ad(u) \\ {v}?", "Is u – v removed?")
    rows = (
        (
            row.level,
            f"({row.u}, {row.v})",
            braces(row.adjacency),
            braces(row.given),
            _yes(row.within),
            _yes(row.removed),
        )
        for row in result.trace.paper_table(level)
    )
    return TraceTable(columns, tuple(rows))


def full_table(result: Result) -> TraceTable:
    """Every event of the run: its tests and steps, then every vote, H* and the pattern step."""
    columns = (
        "Phase",
        "Level",
        "u",
        "v",
        "w",
        "ad(u)",
        "S",
        result.test.statistic_name or "Statistic",
        "p",
        "Decision",
    )
    return TraceTable(columns, _all_rows(result))


def write_table(table: TraceTable, form: str, run: Result | None = None) -> str:
    """A table as text. Past a million rows it stops, with a last row that says so.

    Args:
        table: The table, such as `paper_table` returns.
        form: 'csv', 'md' for Markdown, or 'tex' for LaTeX.
        run: A run whose algorithm and ordering are to be stated. CSV has them in two more columns, filled in the first
            row, and the other forms in a line under the table.

    Returns:
        The text. CSV starts with a byte order mark, so that spreadsheets read it as UTF-8.

    Raises:
        SettingError: If the form is none of those.
    """
    check_choice("table format", form, tuple(WRITERS))
    rows = _bounded(table)
    if run is None:
        return WRITERS[form](table.columns, rows)
    algorithm, ordering = run.settings.method.label, format_names(run.order)
    if form == "csv":
        stated = ((*row, *(("", "") if number else (algorithm, ordering))) for number, row in enumerate(rows))
        return _csv((*table.columns, "Algorithm", "Ordering"), stated)
    note = f"{sentence(algorithm)}, with the ordering {ordering}."
    if form == "tex":
        return _latex(table.columns, rows, note)
    return f"{_markdown(table.columns, rows)}\n{markdown_text(note)}\n"


def _all_rows(result: Result) -> Iterator[Row]:
    for event in result.trace:
        match event:
            case Step(words, edges, given, answer, _, about):
                u, v = edges[0][::2] if len(edges) == 1 else about or ("", "")
                yield "step", "", u, v, "", "", braces(given) if given else "", *_figures(answer), words
            case SkeletonTest(level, u, v, adjacency, given, answer, clique):
                decision = {True: "removed", False: "stays", None: "untestable"}[answer.independent]
                phase = f"clique {braces(clique)}" if clique else "skeleton"
                yield phase, level, u, v, "", braces(adjacency), braces(given), *_figures(answer), decision
            case Poll():
                yield from _poll_rows(event)
            case EdgeVerdict(u, w, outcome):
                sign = "–" if outcome in ("tie", "ambiguous") else "→"
                yield "H*", "", u, "", w, "", "", "", "", f"{outcome}: {u} {sign} {w}"
            case ArrowVerdict(u, w, found, reason):
                yield "pattern", "", u, "", w, "", "", "", "", f"{'kept' if found else 'becomes a line'}: {reason}"


def _poll_rows(poll: Poll) -> Iterator[Row]:
    for check in poll.candidates:
        yield "sets", "", poll.u, poll.v, "", "", braces(check.given), *_figures(check.answer), _said(check.answer)
    for ballot in poll.ballots:
        start = ("", ballot.u, ballot.v, ballot.w, "")
        for check in ballot.checks:
            yield "test with w", *start, braces(check.given), *_figures(check.answer), _said(check.answer)
        vote = f"vote for {ballot.u} → {ballot.w}{'' if ballot.counts else ', dropped'}"
        yield "vote", *start, "", "", "", vote if ballot.outcome == "vote" else ballot.outcome


def _yes(value: bool) -> str:
    return "Yes" if value else "No"


def _said(answer: Answer | None) -> str:
    if answer is None:
        return "S holds w"
    return {True: "independent", False: "dependent", None: "untestable"}[answer.independent]


def _figures(answer: Answer | None) -> tuple[str | float, str | float]:
    if answer is None or answer.p is None:
        return "", ""
    return "" if answer.statistic is None else answer.statistic, answer.p


def _bounded(table: TraceTable) -> Iterator[Row]:
    rows = iter(table.rows)
    yield from islice(rows, MOST_ROWS)
    if next(rows, None) is not None:
        yield (
            f"Stopped after {MOST_ROWS:,} rows; result.trace in Python has the rest.",
            *[""] * len(table.columns[1:]),
        )


def _cells(row: Row, escape: Callable[[str], str], figures: int = 3) -> list[str]:
    return [escape(cell) if isinstance(cell, str) else f"{cell:.{figures}g}" for cell in row]


def _csv(columns: Row, rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows(_cells(row, spreadsheet_text, 8) for row in rows)
    return BYTE_ORDER_MARK + text.getvalue()


def _markdown(columns: Row, rows: Iterable[Row]) -> str:
    lines = [_cells(columns, markdown_text), ["---"] * len(columns), *(_cells(row, markdown_text) for row in rows)]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def _latex(columns: Row, rows: Iterable[Row], note: str = "") -> str:
    heading, *body = (_cells(row, str) for row in (columns, *rows))
    names = {name for row in body for name in row[2:5]} if heading[2:5] == ["u", "v", "w"] else ()
    if any(latex_width(name) > _SHORT_NAME for name in names):
        for row in (heading, *body):
            last = max((place for place in (2, 3, 4) if row[place]), default=1)
            row[2:5] = [", ".join(name or "–" for name in row[2 : last + 1])]
    return latex_table(heading, body, note)


WRITERS: dict[str, Callable[[Row, Iterable[Row]], str]] = {"csv": _csv, "md": _markdown, "tex": _latex}
