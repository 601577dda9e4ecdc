"""`lwfcore learn`."""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

from lwfcore.cli.output import check_writable, write
from lwfcore.cli.remedies import add_screening, remedy_lines, screening_of
from lwfcore.data.findings import warnings_among
from lwfcore.data.names import check_known
from lwfcore.errors import DataError, SettingError
from lwfcore.graph import Graph, Knowledge, pair
from lwfcore.independence import TESTS
from lwfcore.io.analyses import Choices, as_read, checksum
from lwfcore.io.exports import EXPORTS, REPORT, export
from lwfcore.io.loading import prepare, read_bytes
from lwfcore.io.tables import SEPARATORS, ReadOptions, read_table
from lwfcore.io.tables.limits import MAX_FILE_BYTES
from lwfcore.io.text import format_edges, parse_names
from lwfcore.learning import (
    ALGORITHMS,
    COMPLEX_RULES,
    INDEPENDENCE_GRAPHS,
    PC_ALGORITHMS,
    Result,
    Sensitivity,
    Settings,
    learn_with,
    sensitivity,
)
from lwfcore.phrases import listing

_RULES = {
    "--require-arrow": ("required_arrows", "the arrow A -> B"),
    "--require-line": ("required_lines", "the line A - B"),
    "--require-edge": ("required_edges", "an edge of any kind"),
    "--forbid-edge": ("forbidden_edges", "no edge at all"),
    "--forbid-arrow": ("forbidden_arrows", "no arrow A -> B; the line and B -> A stay open"),
}
_KEPT = {
    "bookkeeping": "the columns that Qualtrics or SurveyMonkey adds",
    "previews": "responses marked as previews, tests or spam",
    "blanks": "the blanks under a cell that is merged down",
    "codes": "SPSS's or Stata's codes, in place of their labels",
    "missing": "the values that an SPSS file declares missing",
    "titles": "the rows above the data, and repeats of the header, as data",
    "footers": "the rows below the data, such as totals, as data",
    "ragged": "rows that have too many cells, read from the left",
    "row-names": "a first column that has no name, as a column",
}
_OF_OUTPUT = ("output", "format", "chain_graph", "sensitivity", "outcome", "save_analysis", "save_knowledge")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's options."""
    add = parser.add_argument
    others = "; ".join(f"{name} ({each.purpose})" for name, each in ALGORITHMS.items() if each.purpose)
    ours = " ".join(each.summary for each in ALGORITHMS.values() if each.ours)
    add("file", help="text such as CSV, a workbook, or SPSS, Stata, SAS or Parquet data; - for standard input")
    add(
        "--algorithm",
        choices=ALGORITHMS,
        default="stable-mpc",
        metavar="NAME",
        help=f"default: stable-mpc. The paper's: {', '.join(PC_ALGORITHMS)}. Others: {others}. {ours}",
    )
    add("--alpha", type=float, default=0.05, help="the significance level; default: 0.05")
    add("--penalty", type=float, default=1.0, help="alpha's part in a score: higher is sparser; default: 1")
    add("--order", metavar="a,b,c", help="every variable once; default: the columns' order")
    add("--complex-rule", choices=COMPLEX_RULES, default="paper", help="default: paper")
    add("--test", choices=TESTS, default="auto", help="default: auto")
    add("--max-depth", type=int, help="the largest size of separating set to try")
    add("--fdr", type=float, metavar="Q", help="hold the expected share of false edges under Q; for PC-like algorithms")
    add("--budget", type=float, default=Settings.budget, help="estimated seconds before a partial result; default: 20")
    add("--threads", type=int, help="the result is the same for any number")
    add("--independence-graph", choices=INDEPENDENCE_GRAPHS, default="auto", help="for lcd")
    add = parser.add_argument_group("output").add_argument
    add(
        "--format",
        choices=["text", REPORT, *EXPORTS],
        default="text",
        help="default: text; report is one HTML file to hand in; matrix is lcd's, pcalg its transpose",
    )
    add("--chain-graph", action="store_true", help="give the nearest chain graph, as knowledge and block-search do")
    add("--sensitivity", action="store_true", help="learn again under changes, and say which edges and arrows hold")
    add("--outcome", metavar="NAME", help="the variable that the report has a section on")
    add("--analysis", metavar="FILE", help="take every choice from a saved analysis, in place of the flags")
    add("--save-analysis", metavar="FILE", help="write every choice, and none of the data, to this file")
    add("--output", "-o", metavar="FILE", help="default: standard output")
    add = parser.add_argument_group("reading (each is detected unless given)").add_argument
    add("--n", type=int, help="the number of rows behind a matrix")
    add("--sheet", help="the name of a workbook's sheet")
    add("--encoding", help="such as utf-8 or cp1252")
    add("--separator", help=f"one character, or {', '.join(SEPARATORS)}")
    add("--decimal", choices=[".", ","], metavar="MARK", help="a point or a comma")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row holds names")
    add("--layout", choices=["rows", "matrix"])
    add("--header-rows", type=int, metavar="N", help="how many rows the header takes, below any titles")
    for name, kept in _KEPT.items():
        add(f"--keep-{name}", action="store_true", help=f"keep {kept}")
    add_screening(parser)
    add = parser.add_argument_group("knowledge (blocks and rules can be repeated)").add_argument
    add("--knowledge", dest="knowledge_file", metavar="FILE", help="Tetrad's knowledge, which the flags below add to")
    add("--save-knowledge", metavar="FILE", help="write all the knowledge as a file for Tetrad")
    add("--block", action="append", default=[], metavar="a,b", help="the next block; arrows point to later ones")
    add("--arrows-within-blocks", action="store_true", help="otherwise an edge within a block is a line")
    for flag, (field, meaning) in _RULES.items():
        add(flag, dest=field, action="append", default=[], nargs=2, metavar=("A", "B"), help=meaning)


def run(options: argparse.Namespace) -> None:
    """Read, learn and print."""
    outputs = {"--output": options.output, "--save-knowledge": options.save_knowledge}
    _check_outputs(outputs | {"--save-analysis": options.save_analysis}, options)
    if options.outcome is not None and options.format != REPORT and options.save_analysis is None:
        raise SettingError("--outcome is for the report; add --format report.")
    if options.format == "png" and options.output is None and sys.stdout.isatty():
        raise SettingError("A PNG picture can't be shown here; give a file with --output.")
    content = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if options.file == "-" else read_bytes(options.file)
    result, choices = _learn(options, content) if options.analysis is None else _learn_as_saved(options, content)
    write(_content(options, result, choices.outcome), options.output)
    if options.save_analysis is not None:
        write(choices.to_json().encode(), options.save_analysis)
    if options.save_knowledge is not None:
        from lwfcore.io.graphs import lost_in_tetrad, to_tetrad_knowledge

        write(to_tetrad_knowledge(result.settings.knowledge).encode(), options.save_knowledge)
        _tell(lost_in_tetrad(result.settings.knowledge))


def _check_outputs(outputs: dict[str, str | None], options: argparse.Namespace) -> None:
    for output, source in product(outputs.values(), (options.file, options.knowledge_file)):
        check_writable(output, source)
    named = {**outputs, "--analysis": options.analysis}
    for (first, one), (second, other) in combinations([each for each in named.items() if each[1]], 2):
        if Path(str(one)).resolve() == Path(str(other)).resolve():
            raise SettingError(f"{first} and {second} name one file; give each its own.")


def _content(options: argparse.Namespace, result: Result, outcome: str | None) -> bytes:
    """What is written. Notes that have no place in it go to standard error."""
    if options.format == REPORT:
        content = export(REPORT, result, outcome=outcome)
        _tell(_with_remedies(result, result.warnings, result.warnings))
        return content
    found = sensitivity(result) if options.sensitivity else None
    notes = [] if options.format == "json" else _notes(result, found)
    if options.format == "text":
        return _as_text(result, options.chain_graph or result.gives_chain_graph, notes).encode()
    content = _exported(options, result, found)
    _tell([*notes, *_about_format(options.format)])
    return content


def _exported(options: argparse.Namespace, result: Result, found: Sensitivity | None) -> bytes:
    """The verdicts go into JSON, and into pictures."""
    if found is None:
        return export(options.format, result, chain_graph=options.chain_graph)
    if options.format == "json":
        plain = result.to_dict(chain_graph=options.chain_graph) | {"sensitivity": found.to_dict()}
        return (json.dumps(plain, ensure_ascii=False) + "\n").encode()
    from lwfcore.drawing.blocks import layout_in_blocks
    from lwfcore.drawing.results import held_picture

    picture = held_picture(result, layout_in_blocks(found.graph, result.settings.knowledge.blocks), found)[1]
    return export(options.format, result, picture, chain_graph=options.chain_graph)


def _tell(notes: Iterable[str]) -> None:
    sys.stderr.writelines(f"{note}\n" for note in notes)


def _about_format(key: str) -> list[str]:
    """A matrix can't say which way its arrows point."""
    if (convention := EXPORTS[key].convention) is None:
        return []
    from lwfcore.io.graphs import CONVENTIONS

    other = next(name for name, kind in EXPORTS.items() if kind.convention and name != key)
    return [f"The matrix is {convention}'s: {CONVENTIONS[convention]}. --format {other} gives its transpose."]


def _learn(options: argparse.Namespace, content: bytes) -> tuple[Result, Choices]:
    given = vars(options)
    reading = ReadOptions(
        **{field: given[field] for field in ReadOptions.__dataclass_fields__ if field != "as_written"}
    )
    table = read_table(content, Path(options.file).name, reading)
    noted = [name for note in table.notes for name in note.columns]  # the reader may have left some out
    names = list(dict.fromkeys([*table.frame.columns, *noted]))
    screening = screening_of(options, names)
    if screening["as_written"]:  # it takes the header to tell where a name ends, so this is a second reading
        table = read_table(content, Path(options.file).name, replace(reading, as_written=screening["as_written"]))
    if table.is_matrix and table.n is None:
        raise DataError("This is a correlation or covariance matrix, so give n, its number of rows, with --n.")
    prepared = prepare(table, options.test, **screening)
    test = prepared.test
    if prepared.dataset:  # a table that was reshaped has other names
        names = list(dict.fromkeys([*(column.name for column in prepared.dataset.columns), *noted]))
    knowledge = _knowledge(options, names, test.names)
    settings = Settings(
        knowledge=knowledge, **{key: given[key] for key in Settings.__dataclass_fields__ if key in given}
    )
    order = None if options.order is None else [n for n in parse_names(options.order, names) if n in test.index]
    result = learn_with(test, settings, order)
    if options.outcome is not None:
        check_known([options.outcome], test.names)
    of_table = table.name, checksum(content), tuple(table.frame.columns), table.asked, options.test
    chosen = {name: value for name, value in screening.items() if value}
    return result, Choices(*of_table, chosen, settings, tuple(order or ()), options.outcome)


def _learn_as_saved(options: argparse.Namespace, content: bytes) -> tuple[Result, Choices]:
    add_arguments(parser := argparse.ArgumentParser())
    usual = vars(parser.parse_args([f"--analysis={options.analysis}", "--", options.file]))
    if clashing := [name for name in usual if name not in _OF_OUTPUT and getattr(options, name) != usual[name]]:
        flag = clashing[0].replace("_", "-")
        raise SettingError(f"--analysis holds every choice, so it can't go with another, such as that of {flag}.")
    choices, table, misfits = Choices.from_json(read_bytes(options.analysis)).fitted_to(
        content, Path(options.file).name
    )
    _tell(f"Warning: {misfit}" for misfit in misfits)
    test = prepare(table, choices.test, **choices.screening).test
    if choices.outcome not in (None, *test.names):
        _tell([f"Warning: The outcome, {choices.outcome}, is no longer among the variables in use."])
    outcome = options.outcome or (choices.outcome if choices.outcome in test.names else None)
    now = replace(choices, table=table.name, sha256=checksum(content), columns=tuple(table.frame), outcome=outcome)
    return learn_with(test, *as_read(test, choices.settings, choices.order)), now


def _knowledge(options: argparse.Namespace, names: Sequence[str], used: Sequence[str]) -> Knowledge:
    """The file's knowledge, with the flags' blocks after its own, and their rules added."""
    known = Knowledge()
    if options.knowledge_file is not None:
        from lwfcore.io.graphs import open_knowledge

        known, notes = open_knowledge(read_bytes(options.knowledge_file), used)
        _tell(notes)
    return Knowledge(
        blocks=[*known.blocks, *(parse_names(block, names) for block in options.block)],
        arrows_within_blocks=options.arrows_within_blocks or known.arrows_within_blocks,
        **{field: [*getattr(known, field), *getattr(options, field)] for field, _ in _RULES.values()},
    )


def _notes(result: Result, asked: Sensitivity | None) -> list[str]:
    """The verdicts, the notes, and then the warnings, each with its remedies as flags."""
    notes: list[str] = list(result.notes)
    warnings, lines = result.warnings, []
    if asked or result.settings.method.scored:
        from lwfcore.drawing.results import checked_unasked, fit_notes, verdict_notes  # late, for a quick start

        notes[:0] = fit_notes(result)
        if found := asked or checked_unasked(result):
            lines += verdict_notes(found)
            notes += found.notes
            warnings += warnings_among(found.notes)
        else:
            lines.append("The directions are unchecked, since the graph is large; --sensitivity checks them.")
    if asked:
        unsettled = asked.doubtful_edges | {pair(*ends) for ends in asked.graph.arrows - asked.firm_arrows}
        lines += [asked.why(*ends) for ends in sorted(unsettled) if not asked.partial]
    return [*lines, *_with_remedies(result, sorted(notes, key=warnings.__contains__), warnings)]


def _with_remedies(result: Result, notes: Sequence[str], warnings: Sequence[str]) -> Iterator[str]:
    for note in notes:
        yield f"Warning: {note}" if note in warnings else note
        yield from remedy_lines(note, result.test.screening.get("columns", {}))


def _as_text(result: Result, chain_graph: bool, notes: Sequence[str]) -> str:
    """An edge list, with all else as comments, so that it loads as a graph."""
    graph: Graph = result.nearest.graph if chain_graph else result.pattern
    comments = [f"The {'chain graph' if chain_graph else 'pattern'} learned by {result.headline}."]
    marked = {"Ambiguous": result.ambiguous, "Votes both ways": result.conflicts}
    if chain_graph:
        marked |= {"Changed from the pattern": result.nearest.changed, "From your knowledge": result.nearest.known}
    comments += [f"{what}: {listing(map(graph.spell, pairs), most=20)}." for what, pairs in marked.items() if pairs]
    comments += notes
    if not chain_graph and result.largest is None:
        comments.append("--chain-graph gives the nearest chain graph that can be found.")
    lines = [f"# {' '.join(comment.splitlines())}" for comment in comments]
    return "\n".join([*lines, format_edges(graph), ""])
