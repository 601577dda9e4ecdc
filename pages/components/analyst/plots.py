"""The data behind a pair, before and after conditioning."""

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from lwfcore.analysis.evidence import Evidence
from lwfcore.analysis.pair_data import PairData, View, conditioning_set, pair_data
from lwfcore.errors import DataError
from lwfcore.phrases import count, listing, shorten
from pages.components.analyst.settings import Analysis
from pages.components.charts import COLOURS, literal, show
from pages.components.text import say

MOST_POINTS = 1500
_CURVE, _POINT = COLOURS[:2]
_FILLS = [COLOURS[place] for place in (1, 2, 6, 3, 4, 0, 5, 7)]
_PATTERNS = ("", "/", ".", "\\", "x", "-", "|", "+")


def pair_plot(analysis: Analysis, u: str, v: str, evidence: Evidence) -> None:
    """A scatter, box or mosaic plot, with a line on what it shows."""
    source, result = analysis.source, analysis.result
    if (dataset := source.prepared().dataset) is None:
        say("A matrix has no rows to plot. Upload the rows to see them.", "quiet")
        return
    given, degree = conditioning_set(result, u, v, evidence), 3 if result.test.name == "nonlinear" else 1
    try:
        data = source.cache.get(
            "plot", (source.key, u, v, given), lambda: pair_data(dataset, u, v, given, degree=degree)
        )
    except DataError as error:
        say(str(error), "quiet")
        return
    show(_figure(data, given), 250, key="pair-plot")
    say(_caption(data, given), "quiet")


def _caption(data: PairData, given: tuple[str, ...]) -> str:
    rows = f"A random {data.rows:,} of the rows" if data.sampled else count(data.rows, "row")
    if data.kind == "scatter":
        rows += f", {MOST_POINTS:,} of them drawn" * (data.rows > MOST_POINTS) + ", jittered" * data.jittered
        rows += ", with a smooth line"
    scales = {
        labels: [name for name, own in zip(data.names, data.scales, strict=True) if own == labels]
        for labels in data.scales
    }
    for labels, names in scales.items():
        if labels:
            rows += f". In {listing(names)}, 0 is “{shorten(labels[0])}” and {len(labels) - 1} “{shorten(labels[-1])}”"
    if data.after is not None:
        return f"{rows}. On the right, what a regression on {listing(given)} explains is taken out."
    return f"{rows}. " + (
        "There are too few to adjust for so large a set." if given else "The conditioning set is empty."
    )


def _figure(data: PairData, given: tuple[str, ...]) -> go.Figure:
    views = [data.before] if data.after is None else [data.before, data.after]
    condition = literal(given, 18)[given[0]] if len(given) == 1 else count(len(given), "variable")
    titles = ["As observed", f"Given {condition}"][: len(views)]
    figure = make_subplots(1, len(views), subplot_titles=titles, shared_yaxes=True, horizontal_spacing=0.04)
    names = list(literal(data.names).values())
    across, up = ([literal(labels, 16)[label] for label in labels] for labels in data.labels)
    for place, view in enumerate(views, 1):
        figure.add_traces(_traces(data.kind, view, up, first=place == 1), 1, place)
        if across:
            ticks = np.cumsum(view.x) - view.x / 2 if data.kind == "mosaic" else np.arange(len(across))
            figure.update_xaxes(tickvals=ticks, ticktext=across, row=1, col=place)
    figure.update_xaxes(title={"text": names[0], "standoff": 4}, zeroline=False).update_yaxes(zeroline=False)
    figure.update_yaxes(title={"text": names[1], "standoff": 4}, row=1, col=1)
    if data.kind == "mosaic":
        figure.update_yaxes(range=[0, 1], tickformat=".0%")
    margin = {"l": 5, "r": 5, "t": 24, "b": 5}
    return figure.update_layout(barmode="stack", showlegend=data.kind == "mosaic", hovermode=False, margin=margin)


def _traces(kind: str, view: View, up: list[str], *, first: bool) -> list[go.Scatter | go.Box | go.Bar]:
    if view.curve is not None:
        step = np.linspace(0, len(view.x) - 1, min(len(view.x), MOST_POINTS)).astype(int)
        dots = {"color": _POINT, "size": 5 if len(step) < 500 else 4, "opacity": 0.6 if len(step) < 500 else 0.35}
        return [
            go.Scatter(x=view.x[step], y=view.y[step], mode="markers", marker=dots),
            go.Scatter(x=view.curve[0], y=view.curve[1], mode="lines", line={"color": _CURVE, "width": 3}),
        ]
    if kind == "box":
        return [go.Box(x=view.x, y=view.y, boxmean=True, marker={"color": _POINT, "size": 4})]
    bars = {"x": np.cumsum(view.x) - view.x / 2, "width": np.maximum(view.x - 0.015, view.x / 2), "showlegend": first}
    return [
        go.Bar(y=shares, name=name, legendgroup=name, marker={"color": fill, "pattern": pattern}, **bars)
        for shares, name, fill, shape in zip(view.y.T, up, _FILLS, _PATTERNS, strict=False)
        for pattern in [{"shape": shape, "fillmode": "overlay", "fgopacity": 0.35, "solidity": 0.15}]
    ]
