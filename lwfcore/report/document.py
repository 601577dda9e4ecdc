"""The report: one HTML file with no script and no outside resource."""

from collections.abc import Iterable, Iterator
from html import escape
from string import Template

from lwfcore.data.findings import Finding, warnings_among
from lwfcore.drawing.blocks import layout_in_blocks
from lwfcore.drawing.picture import Picture
from lwfcore.drawing.results import held_picture
from lwfcore.drawing.svg import to_svg
from lwfcore.graph import pair
from lwfcore.io.latex_tables import latex_table
from lwfcore.learning import Result, Sensitivity, sensitivity
from lwfcore.learning.checking.changes import HALVES
from lwfcore.learning.checking.outcome import Outcome
from lwfcore.learning.findings import NO_CHAIN_GRAPH
from lwfcore.phrases import count, listing
from lwfcore.report import outcomes
from lwfcore.report.code import chosen_screening, python_lines
from lwfcore.report.edges import Edges
from lwfcore.report.figures import NO_TEST_OF_FIT, TOO_NARROW, Table, assumptions, track_record
from lwfcore.report.methods import methods, references
from lwfcore.resources import read_asset

MOST_FINDINGS = 12
MOST_DRAWN_NODES, MOST_DRAWN_EDGES = 60, 150
"""More can't be read on a page."""


def report(result: Result, found: Sensitivity | None = None, outcome: str | None = None) -> str:
    """The report on a result that had data. Its graph is checked first, unless `found` has the verdicts."""
    edges = Edges(result, found or sensitivity(result))
    part = None if outcome is None else Outcome.of(edges.found, outcome)
    regression = outcomes.regression_table(edges, part) if part else None
    tables = [table for table in (regression, edges.table()) if table and table.rows]
    warnings = list(dict.fromkeys([*result.warnings, *warnings_among(edges.found.notes)]))
    paragraph = methods(result, edges.found, is_fitted=edges.model is not None)
    sections = {
        "Warnings": _warnings(warnings),
        "The graph": _graph(edges),
        f"The outcome: {outcome}": _outcome(edges, part, regression) if part else (),
        "Findings": _findings(edges),
        "Limits": _limits(edges),
        "What was done to the data": _notes(edges, warnings),
        "Methods": [_paragraph(paragraph), "<h3>References</h3>", _list(references(paragraph))],
        "To repeat it": _code(result),
    }
    body = [f"<h2>{escape(title)}</h2>\n{text}" for title, parts in sections.items() if (text := "\n".join(parts))]
    body += map(_latex, tables)
    origin = result.test.origin
    title = f"A chain graph for {origin.name}" if origin else "A chain graph"
    return Template(read_asset("report.html")).substitute(TITLE=escape(title), BODY="\n".join(body))


def _warnings(warnings: list[Finding]) -> Iterator[str]:
    if warnings:
        yield _paragraph("These were not acted on, so the graph and its figures may be wrong.")
        yield _list(warnings, "warnings")


def _graph(edges: Edges) -> Iterator[str]:
    result, graph = edges.result, edges.found.graph
    size = f"{count(len(graph.nodes), 'variable')} and {count(len(graph.pairs), 'edge')}"
    yield _paragraph(f"The graph has {size}, from {count(result.n or 0, 'row')}. {edges.found.summary}")
    if len(graph.nodes) > MOST_DRAWN_NODES or len(graph.pairs) > MOST_DRAWN_EDGES:
        yield _paragraph("It is too large to draw on a page. The table of edges has all of it.")
        return
    picture = held_picture(result, layout_in_blocks(graph, result.settings.knowledge.blocks), edges.found)[1]
    yield _figure(picture, "An edge joins two variables whose association the other variables don't account for.")


def _outcome(edges: Edges, outcome: Outcome, regression: Table | None) -> Iterator[str]:
    for lead, names in outcomes.groups(edges, outcome):
        yield f"<p><b>{escape(lead)}</b> {escape(names)}</p>"
    yield _paragraph(outcomes.caution(edges, outcome))
    if 0 < len((picture := outcomes.outcome_picture(edges, outcome)).edges) < len(edges.ranked):
        yield _figure(picture, "The outcome's own part of the graph.")
    if regression:
        yield _table(regression)


def _findings(edges: Edges) -> Iterator[str]:
    found = edges.found
    steady = [ends for ends in edges.ranked if pair(*ends) not in found.doubtful_edges and not found.partial]
    if steady:
        which = "The edges that" if len(steady) <= MOST_FINDINGS else f"The {MOST_FINDINGS} largest edges of those that"
        halves = f"One check asks only that an edge comes back in {HALVES.needed} of {HALVES.runs} {HALVES.when}."
        meaning = "Each edge is an association between rows that are alike in what is given."
        yield _paragraph(f"{which} no check undid. {halves} {meaning}")
        yield _list(edges.finding(*ends) for ends in steady[:MOST_FINDINGS])
    if doubtful := [edges.spelt(*ends) for ends in edges.ranked if pair(*ends) in found.doubtful_edges]:
        yield _paragraph(f"In doubt, since some check undid them: {listing(doubtful, most=MOST_FINDINGS)}.")
    if alone := [edges.names[name] for name in found.graph.nodes if not found.graph.adjacent[name]]:
        yield _paragraph(f"No edge was found at {listing(alone, most=MOST_FINDINGS)}.")
    if edges.ranked:
        yield _table(edges.table())


def _limits(edges: Edges) -> Iterator[str]:
    result = edges.result
    limits = [assumptions(result)]
    if edges.model and edges.ranked:
        limits += [TOO_NARROW, NO_TEST_OF_FIT if result.test.requested == "nonlinear" else edges.model.verdict]
    if edges.found.firm_arrows:
        limits.append(track_record(result.settings.algorithm))
    yield _list(limits)


def _notes(edges: Edges, warnings: list[Finding]) -> Iterator[str]:
    result, model = edges.result, edges.model
    notes = dict.fromkeys([*result.notes, *(model.notes if model else ()), *edges.found.notes])
    said = [note for note in notes if note not in warnings and note != NO_CHAIN_GRAPH]
    if chosen := [f"{name} = {value}" for name, value in chosen_screening(result.test).items()]:
        said.append(Finding(f"These options were set: {'; '.join(chosen)}."))
    yield _list(said) if said else _paragraph("Nothing, beyond what any warning says." if warnings else "Nothing.")


def _code(result: Result) -> Iterator[str]:
    if result.test.origin:
        yield _paragraph("Run this in the folder that holds the table.")
    yield f'<pre id="code">{escape(python_lines(result))}</pre>'


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def _list(items: Iterable[str], kind: str = "") -> str:
    return f'<ul class="{kind}">' + "".join(f"<li>{escape(item)}</li>" for item in items) + "</ul>"


def _figure(picture: Picture, caption: str) -> str:
    return f"<figure>{to_svg(picture)}<figcaption>{escape(caption)}</figcaption></figure>"


def _table(table: Table) -> str:
    """The rules are in the cells' own styles, which Word keeps when a table is pasted."""

    def row(tag: str, cells: Iterable[str], rules: str = "") -> str:
        style = f"padding: 2pt 5pt; text-align: left; {rules}".strip()
        return "<tr>" + "".join(f'<{tag} style="{style}">{escape(cell)}</{tag}>' for cell in cells) + "</tr>\n"

    if not table.rows:
        return _paragraph(table.note)
    below = "border-bottom: 1pt solid #000;"
    head = row("th", table.head, f"border-top: 1pt solid #000; {below}")
    body = "".join(row("td", cells) for cells in table.rows[:-1]) + row("td", table.rows[-1], below)
    return (
        f'<table style="border-collapse: collapse"><caption>{escape(table.title)}</caption>\n'
        f'<thead>{head}</thead><tbody>{body}</tbody></table>\n<p class="note">{escape(table.note)}</p>'
    )


def _latex(table: Table) -> str:
    summary, source = escape(f"{table.title}, as LaTeX"), escape(latex_table(table.head, table.rows, table.note))
    return f'<details><summary>{summary}</summary><pre class="latex">{source}</pre></details>'
