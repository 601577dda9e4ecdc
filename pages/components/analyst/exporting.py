"""Ways out of the Your data page: files, Python, and the teaching pages."""

import json
from dataclasses import fields
from functools import partial
from typing import Any

import streamlit as st

from lwfcore.drawing.effects import model_of
from lwfcore.drawing.picture import Picture
from lwfcore.io.exports import EXPORTS, export
from lwfcore.io.graphs import CONVENTIONS
from lwfcore.phrases import count
from lwfcore.player import MOST_NODES
from lwfcore.scenario import Plan, rounded
from pages.components import controls
from pages.components.analyst.graph import shown, shows_chain_graph
from pages.components.analyst.settings import Analysis, chosen_settings
from pages.components.cache import Cache
from pages.components.frame import PAGES
from pages.components.subject import TABLE, Subject, use_table
from pages.components.text import say


def export_view(analysis: Analysis) -> Picture:
    """A button for each format, and the Python that repeats the run."""
    (graph, picture), chain_graph = shown(analysis), shows_chain_graph(analysis)
    with st.container(horizontal=True, gap="xsmall"):
        for key, kind in EXPORTS.items():
            content, hint = partial(export, key, graph, picture), CONVENTIONS.get(kind.convention or "")
            controls.download(kind.label, content, f"graph{kind.suffix}", kind.mime, help=hint)
        whole = partial(analysis.result.to_dict, chain_graph=chain_graph)
        controls.download("Whole result, JSON", lambda: json.dumps(whole()), "result.json", "application/json")
    if graph.arrows:
        say("The pictures are as on show. The other files have every arrow as learned, the open ones too.", "quiet")
    st.caption("The same run in Python")
    st.code(python_lines(analysis, chain_graph), language="python", wrap_lines=True)
    return picture


def python_lines(analysis: Analysis, chain_graph: bool) -> str:
    """Code that gives the graph on show, and its fit. Settings at their defaults are left out."""
    source, result = analysis.source, analysis.result
    reading = _changed(source.options) | _changed(source.screening) | source.check_options
    reading |= {} if source.test == "auto" else {"test": source.test}
    load = f"data = lwfcore.load({', '.join([repr(source.name), *_keywords(reading)])})"
    if source.built_in is not None:
        names = list(result.nodes)
        load = (
            f"from lwfcore.classroom.examples import published_matrix\n\nnames = {names!r}\n"
            f"matrix = published_matrix({source.built_in!r}).matrix.loc[names, names]\n"
            f"data = lwfcore.FisherZ(matrix, {result.n}, names)"
        )
    main = "algorithm", result.settings.method.parameter
    settings = {name: getattr(result.settings, name) for name in main} | _changed(result.settings)
    settings |= {"order": list(result.order)} if result.order != result.nodes else {}
    arguments = _keywords({name: value for name, value in settings.items() if name != "knowledge"})
    if result.settings.knowledge:
        known = {
            name: sorted(v) if isinstance(v, frozenset) else v
            for name, v in _changed(result.settings.knowledge).items()
        }
        arguments.append(f"knowledge=lwfcore.Knowledge({', '.join(_keywords(known))})")
    graph = "result.nearest.graph" if chain_graph else "result.pattern"
    lines = ["import lwfcore", load, f"result = lwfcore.learn(data, {', '.join(arguments)})", f"print({graph})"]
    if chain_graph and model_of(result) is not None:
        lines += [f"model = lwfcore.fit({graph}, data, learned=True)", 'print(model, model.to_frame(), sep="\\n")']
    lines.append("print(lwfcore.sensitivity(result).to_frame())")
    return "\n".join(lines)


def teaching_links(analysis: Analysis) -> None:
    """Take the table to Step through or Order dependence."""
    result = analysis.result
    too_large = len(result.nodes) > MOST_NODES
    hint = f"Those pages take up to {MOST_NODES} variables." if too_large else None
    for label, title in (("Step through it", "Step through"), ("Does the order matter?", "Order dependence")):
        if st.button(label, disabled=too_large, help=hint):
            use_table(_as_subject(analysis))
            st.switch_page(PAGES[title])


def _as_subject(analysis: Analysis) -> Subject:
    result, settings = analysis.result, chosen_settings()
    plan = Plan(
        analysis.source.name,
        result.nodes,
        rounded(result.nodes, analysis.positions),
        (result.order, result.order[::-1]),
        alpha=settings.alpha,
        algorithm=settings.algorithm,
        complex_rule=settings.complex_rule,
        max_depth=settings.max_depth,
        penalty=settings.penalty,
        fdr=settings.fdr,
    )
    about = f"your table: {count(len(result.nodes), 'variable')}, n = {result.n:,}"
    about += ", without your knowledge" if result.settings.knowledge else ""
    return Subject(TABLE, plan, analysis.source.key, about, lambda: result.test, Cache(4), result.test.name)


def _changed(record: Any) -> dict[str, Any]:
    """The fields of a dataclass that differ from a default one's."""
    default = type(record)()
    return {f.name: value for f in fields(record) if (value := getattr(record, f.name)) != getattr(default, f.name)}


def _keywords(values: dict[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in values.items()]
