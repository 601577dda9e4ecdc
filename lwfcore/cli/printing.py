"""What `lwfcore learn` writes for a result, and says beside it."""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator, Sequence

from lwfcore.cli.remedies import remedy_lines
from lwfcore.data.findings import warnings_among
from lwfcore.graph import Graph, pair
from lwfcore.io.exports import EXPORTS, REPORT, export
from lwfcore.io.text import format_edges
from lwfcore.learning import (
    Result,
    Sensitivity,
    sensitivity,
)
from lwfcore.phrases import listing


def content_of(options: argparse.Namespace, result: Result, outcome: str | None) -> bytes:
    """What is written. Notes that have no place in it go to standard error."""
    if options.format == REPORT:
        content = export(REPORT, result, outcome=outcome)
        tell(_with_remedies(result, result.warnings, result.warnings))
        return content
    found = sensitivity(result) if options.sensitivity else None
    notes = [] if options.format == "json" else _notes(result, found)
    if options.format == "text":
        return _as_text(result, options.chain_graph or result.gives_chain_graph, notes).encode()
    content = _exported(options, result, found)
    tell([*notes, *_about_format(options.format)])
    return content


def tell(notes: Iterable[str]) -> None:
    """Print notes on standard error."""
    sys.stderr.writelines(f"{note}\n" for note in notes)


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


def _about_format(key: str) -> list[str]:
    """A matrix can't say which way its arrows point."""
    if (convention := EXPORTS[key].convention) is None:
        return []
    from lwfcore.io.graphs import CONVENTIONS

    other = next(name for name, kind in EXPORTS.items() if kind.convention and name != key)
    return [f"The matrix is {convention}'s: {CONVENTIONS[convention]}. --format {other} gives its transpose."]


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
