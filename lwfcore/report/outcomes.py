"""An outcome's own part of the graph: in sentences, as a picture, and as a regression."""

from dataclasses import replace

from lwfcore.data.names import quote
from lwfcore.drawing.blocks import layout_in_blocks
from lwfcore.drawing.picture import Picture
from lwfcore.drawing.results import held_picture
from lwfcore.errors import DataError
from lwfcore.graph import pair
from lwfcore.learning.checking.outcome import Outcome
from lwfcore.learning.likelihood.intervals import Interval
from lwfcore.learning.likelihood.regression import Regression, Term, regress
from lwfcore.phrases import listing
from lwfcore.report.edges import Edges
from lwfcore.report.figures import GIVEN_GRAPH, Table, with_interval

MOST_NAMED = 25
MOST_DRAWN = 12
"""Up to this many nodes, the picture has all that leads to the outcome. With more, only its own edges."""


def groups(edges: Edges, outcome: Outcome) -> list[tuple[str, str]]:
    """Each group of variables that isn't empty, as a lead and a list. The first is always there."""
    name = edges.names[outcome.name]
    listed = {
        f"Linked directly to {name}:": outcome.direct,
        "Linked only through others:": outcome.indirect,
        f"Only following from {name}:": outcome.later,
        f"With no path that leads to {name}:": outcome.apart,
    }
    return [
        (lead, f"{listing((edges.names[each] for each in names), most=MOST_NAMED) or 'nothing'}.")
        for place, (lead, names) in enumerate(listed.items())
        if names or not place
    ]


def caution(edges: Edges, outcome: Outcome) -> str:
    """What the groups don't show."""

    def links(names: list[str]) -> str:
        if len(names) == len(outcome.direct) > 1:
            return "All its links"
        return f"The {'links' if names[1:] else 'link'} with {listing(edges.names[name] for name in names)}"

    sentences = []
    if doubtful := [name for name in outcome.direct if pair(name, outcome.name) in edges.found.doubtful_edges]:
        sentences.append(f"{links(doubtful)} failed some check, and so {'are' if doubtful[1:] else 'is'} in doubt.")
    if level := [name for name in outcome.direct if edges.graph.edge(name, outcome.name) == "-"]:
        sentences.append(f"{links(level)} could run either way.")
    return " ".join(
        [*sentences, "A missing link means that these rows showed too little of it, not that there is none."]
    )


def outcome_picture(edges: Edges, outcome: Outcome) -> Picture:
    """The outcome with what is linked to it, laid out afresh."""
    kept = {outcome.name, *outcome.direct}
    is_whole = len(kept) + len(outcome.indirect) <= MOST_DRAWN
    kept.update(outcome.indirect if is_whole else ())
    graph = edges.found.graph.subgraph(kept)
    if not is_whole:
        own = ([ends for ends in each if outcome.name in ends] for each in (graph.arrows, graph.lines))
        graph = type(graph)(graph.nodes, *own)
    positions = layout_in_blocks(graph, edges.result.settings.knowledge.about(kept).blocks)
    picture = held_picture(edges.result, positions, edges.found, part=graph)[1]
    nodes = tuple(replace(node, mark="outcome") if node.name == outcome.name else node for node in picture.nodes)
    remarks = () if is_whole else ("Only the outcome's own edges are drawn",)
    return replace(picture, nodes=nodes, remarks=(*picture.remarks, *remarks))


def regression_table(edges: Edges, outcome: Outcome) -> Table | None:
    """The outcome on those linked directly to it, or None if there are none. A table with no rows says why."""
    if not outcome.direct:
        return None
    title = f"The regression of {edges.names[outcome.name]}"
    try:
        fitted = regress(edges.result.test, outcome.name, outcome.direct)
    except DataError as error:
        return Table(title, (), [], str(error))
    labels = list(dict.fromkeys(term.outcome_label for term in fitted.terms))
    scale, rows = 100 if labels[0] else 1, []
    for term in fitted.terms:
        figures = with_interval(scale * term.estimate, Interval(scale * term.low, scale * term.high))
        rows.append((term.outcome_label, _step(edges, fitted, term), *figures))
    head = "Share of", "For", "Difference", "95% interval"
    first = 0 if len(labels) > 1 else 1
    return Table(title, head[first:], [row[first:] for row in rows], _note(edges, fitted, labels))


def _step(edges: Edges, fitted: Regression, term: Term) -> str:
    name, labels = edges.names[term.predictor], edges.column(term.predictor).labels
    if term.label:
        return f"{name} = {quote(term.label)}, against {quote(term.reference)}"
    if labels:
        return f"{name}, a step towards {quote(labels[-1])}"
    return f"{name}, {'one SD' if fitted.is_standardised else 'one unit'} more"


def _note(edges: Edges, fitted: Regression, labels: list[str]) -> str:
    name, own_labels = edges.names[fitted.outcome], edges.column(fitted.outcome).labels
    if labels[0]:
        which = quote(labels[0]) if len(labels) == 1 else "each label"
        what = f"the share of {name} = {which}, in percentage points"
    elif own_labels:
        what = f"{name}, in steps towards {quote(own_labels[-1])}"
    else:
        what = f"{name}, in {'standard deviations (SD)' if fitted.is_standardised else 'its own units'}"
    explained = "" if fitted.explained is None else f", R² = {fitted.explained:.2f}"
    return (
        f"The mean difference in {what}, between rows that are alike in the other predictors (least squares, "
        f"n = {fitted.n:,}{explained}). It is not the effect of changing a predictor. {GIVEN_GRAPH}"
    )
