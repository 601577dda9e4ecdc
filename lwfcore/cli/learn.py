"""`lwfcore learn`."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

from lwfcore.cli.output import check_writable, write
from lwfcore.cli.printing import content_of, tell
from lwfcore.cli.remedies import add_screening, screening_of
from lwfcore.data.names import check_known
from lwfcore.errors import DataError, SettingError
from lwfcore.graph import Knowledge
from lwfcore.independence import TESTS
from lwfcore.io.analyses import Choices, as_read, checksum
from lwfcore.io.exports import EXPORTS, REPORT
from lwfcore.io.loading import prepare, read_bytes
from lwfcore.io.tables import SEPARATORS, ReadOptions, read_table
from lwfcore.io.tables.limits import MAX_FILE_BYTES
from lwfcore.io.text import parse_names
from lwfcore.learning import (
    ALGORITHMS,
    COMPLEX_RULES,
    INDEPENDENCE_GRAPHS,
    PC_ALGORITHMS,
    Result,
    Settings,
    learn_with,
)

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
        help=f"default: stable-mpc. The paper's: {', '.join(PC_ALGORITHMS)}. Others: {others}. {ours} "
        "We wrote ic, ckes, asp and mblwf without their papers' full text.",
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
    write(content_of(options, result, choices.outcome), options.output)
    if options.save_analysis is not None:
        write(choices.to_json().encode(), options.save_analysis)
    if options.save_knowledge is not None:
        from lwfcore.io.graphs import lost_in_tetrad, to_tetrad_knowledge

        write(to_tetrad_knowledge(result.settings.knowledge).encode(), options.save_knowledge)
        tell(lost_in_tetrad(result.settings.knowledge))


def _check_outputs(outputs: dict[str, str | None], options: argparse.Namespace) -> None:
    for output, source in product(outputs.values(), (options.file, options.knowledge_file)):
        check_writable(output, source)
    named = {**outputs, "--analysis": options.analysis}
    for (first, one), (second, other) in combinations([each for each in named.items() if each[1]], 2):
        if Path(str(one)).resolve() == Path(str(other)).resolve():
            raise SettingError(f"{first} and {second} name one file; give each its own.")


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
    tell(f"Warning: {misfit}" for misfit in misfits)
    test = prepare(table, choices.test, **choices.screening).test
    if choices.outcome not in (None, *test.names):
        tell([f"Warning: The outcome, {choices.outcome}, is no longer among the variables in use."])
    outcome = options.outcome or (choices.outcome if choices.outcome in test.names else None)
    now = replace(choices, table=table.name, sha256=checksum(content), columns=tuple(table.frame), outcome=outcome)
    return learn_with(test, *as_read(test, choices.settings, choices.order)), now


def _knowledge(options: argparse.Namespace, names: Sequence[str], used: Sequence[str]) -> Knowledge:
    """The file's knowledge, with the flags' blocks after its own, and their rules added."""
    known = Knowledge()
    if options.knowledge_file is not None:
        from lwfcore.io.graphs import open_knowledge

        known, notes = open_knowledge(read_bytes(options.knowledge_file), used)
        tell(notes)
    return Knowledge(
        blocks=[*known.blocks, *(parse_names(block, names) for block in options.block)],
        arrows_within_blocks=options.arrows_within_blocks or known.arrows_within_blocks,
        **{field: [*getattr(known, field), *getattr(options, field)] for field, _ in _RULES.values()},
    )
