"""The Plotly charts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from plotly.subplots import make_subplots

from lwfcore.analysis.order import Sweep
from lwfcore.analysis.study import MEASURES, Study
from lwfcore.checkpoints import checkpoint
from lwfcore.learning import ALGORITHMS
from lwfcore.phrases import brief_names
from pages.components.widgets import set_height

# Okabe and Ito's colours, which show on light and dark alike. A learner's place in the registry gives it its look.
COLOURS: tuple[str, ...] = ("#d55e00", "#2f8fcb", "#e69f00", "#cc79a7", "#8c8c8c", "#56b4e9", "#009e73", "#8a63d2")
COLOURS += ("#a6761d", "#1b9e9e", "#66a61e", "#7f8fd6", "#e7298a", "#b5a300")  # and more, for the other learners
_SYMBOLS = ("circle", "square", "triangle-up", "triangle-down", "x", "cross", "diamond", "star", "hexagon")
_SWEPT = {
    "unstable edges": "Edges that depend on the ordering",
    "unstable pairs": "Edges or arrows that depend on the ordering",
    "SHD": "SHD: pairs that are wrong",
    "TPR": "TPR: true edges found",
    "TDR": "TDR: found edges that are true",
}
_STUDIED = (
    "TPR: true edges found",
    "FPR: gaps given an edge",
    "TDR: found edges that are true",
    "ACC: pairs right",
    "SHD: pairs wrong in the pattern",
    "Run time, seconds",
)
_LEGEND_ABOVE = {"orientation": "h", "yref": "container", "y": 1, "yanchor": "top", "x": 0}


def show(figure: go.Figure, height: int | str, *, key: str) -> None:
    """Put a chart on the page. Its height is in CSS, or in pixels at 1280 x 720."""
    checkpoint()
    set_height(key, height if isinstance(height, str) else f"calc({height} * var(--px))")
    st.plotly_chart(figure, key=key, height="stretch", config={"displayModeBar": False})


def show_panels(figure: Callable[[bool], go.Figure], height: str, *, key: str) -> None:
    """A chart of several panels, which `figure(True)` stacks for a phone. screens.css shows the one that fits."""
    with st.container(key="wide-chart"):
        show(figure(False), f"min({height}, 75vw)", key=key)
    with st.container(key="narrow-chart"):
        stacked = figure(True)
        show(stacked, 60 + 240 * len(stacked.layout.annotations), key=f"{key}-stacked")


def styled(figure: go.Figure, top: int, **layout: object) -> go.Figure:
    """Finish a figure in the look that all share, with so many pixels above it."""
    checkpoint()
    figure.update_layout(layout, margin={"l": 5, "r": 5, "t": top, "b": 5}, font_size=14)
    figure.update_layout(legend={"font_size": 14, "title_text": ""})
    figure.update_layout(dragmode=False)  # so that a finger on the chart scrolls the page
    figure.update_annotations(font_size=15)
    checkpoint()
    return figure.update_xaxes(tickfont_size=13, automargin=True).update_yaxes(tickfont_size=13, automargin=True)


def correlations(correlation: pd.DataFrame) -> go.Figure:
    """A correlation matrix, with its figures while they fit."""
    matrix, places = correlation.to_numpy(), list(range(len(correlation)))
    heat = go.Heatmap(z=matrix, zmin=-1, zmax=1, colorscale="RdBu", hoverinfo="z", showscale=len(places) > 10)
    figure = go.Figure(heat.update(texttemplate="%{z:.2f}" if len(places) <= 10 else None))
    step = 1 + len(places) // 21
    ticks = {"tickvals": places[::step], "ticktext": list(literal(correlation.columns[::step]).values())}
    plain = {"showgrid": False, "zeroline": False}
    return styled(figure, 5, xaxis=ticks | plain, yaxis=ticks | plain | {"autorange": "reversed"})


def error_spread(errors: Mapping[str, Sequence[int]]) -> go.Figure:
    """For each algorithm, how many orderings give each number of errors."""
    figure = go.Figure()
    for index, (name, own) in enumerate(errors.items()):
        numbers, times = np.unique(own, return_counts=True)
        look = {"color": _look(ALGORITHMS[name].label)[0], "pattern_shape": "/" * index}
        figure.add_bar(
            x=numbers, y=times, name=ALGORITHMS[name].label, marker=look, width=0.4, offset=0.4 * (index - 1)
        )
    spread = np.ptp(np.concatenate(list(errors.values())))
    figure.update_xaxes(title="pairs that are wrong (SHD)", dtick=1 + int(spread) // 15).update_yaxes(title="orderings")
    return styled(figure, 30, legend=_LEGEND_ABOVE, showlegend=True)


def sweep_lines(sweep: Sweep, stacked: bool = False) -> go.Figure:
    """Order dependence above, and errors against the truth below. A band spans the samples."""
    frame = sweep.to_frame()
    shown = [column for column in _SWEPT if column in frame]
    cells = [(1, 1), (1, 4), (2, 1), (2, 3), (2, 5)]
    specs = [[{"colspan": 3}, None, None] * 2, [{"colspan": 2}, None] * 3][: 1 if len(shown) == 2 else 2]
    titles = [_SWEPT[column] for column in shown]
    if stacked:
        cells, figure = _stack(titles)
    else:
        figure = make_subplots(
            len(specs), 6, specs=specs, subplot_titles=titles, horizontal_spacing=0.05, vertical_spacing=0.25
        )
    for index, (label, rows) in enumerate(frame.groupby("algorithm", sort=False)):
        colour, symbol = _look(str(label))
        look = {
            "line": {"color": colour, "dash": "dash" if index else "solid"},
            "marker": {"symbol": symbol, "size": 9},
        }
        for column, (row, col) in zip(shown, cells, strict=False):
            checkpoint()
            points = rows.groupby(sweep.over)[column].agg(["min", "mean", "max"])
            x, y = [*points.index, *points.index[::-1]], [*points["max"], *points["min"][::-1]]
            band = go.Scatter(x=x, y=y, fill="toself", fillcolor=colour, opacity=0.2, mode="none", hoverinfo="skip")
            figure.add_trace(band.update(showlegend=False, legendgroup=label), row, col)
            series = go.Scatter(x=points.index, y=points["mean"], name=label, legendgroup=label, **look)
            figure.add_trace(series.update(showlegend=column == shown[0], cliponaxis=False), row, col)
    values = sorted(set(frame[sweep.over]))
    title = {"text": "α" if sweep.over == "alpha" else "n", "standoff": 4}
    figure.update_xaxes(type="log", tickvals=values, ticktext=[f"{value:g}" for value in values], title=title)
    return styled(figure.update_yaxes(rangemode="tozero"), 60, legend=_LEGEND_ABOVE)


def study_boxes(study: Study, stacked: bool = False) -> go.Figure:
    """A box plot of each measure, for each n and α, with a box for each algorithm and rule."""
    frame, design = study.to_frame(), study.design
    if stacked:
        cells, figure = _stack(_STUDIED)
    else:
        cells = [(row, col) for row in (1, 2) for col in (1, 2, 3)]
        figure = make_subplots(2, 3, subplot_titles=_STUDIED, horizontal_spacing=0.07, vertical_spacing=0.2)
    for (algorithm, rule), rows in frame.groupby(["algorithm", "complex_rule"], sort=False):
        label = ALGORITHMS[str(algorithm)].label
        (colour, symbol), name = _look(label), label if design.complex_rules == ("paper",) else f"{label}, {rule}"
        x = np.array([[f"α = {alpha:g}" for alpha in rows["alpha"]], [str(n) for n in rows["n"]]])
        box: dict[str, object] = {"type": "box", "x": x, "name": name, "legendgroup": name, "offsetgroup": name}
        box |= {"marker": {"color": colour, "symbol": symbol, "size": 4}, "line": {"width": 1.3}}
        box["fillcolor"] = "rgba(0,0,0,0)" if rule == "matched" else None
        for index, measure in enumerate(MEASURES):
            checkpoint()
            figure.add_trace(box | {"y": rows[measure].to_numpy(), "showlegend": not index}, *cells[index])
    seconds = [first * 10.0**power for power in range(-4, 4) for first in (1, 3)]
    figure.update_yaxes(type="log", tickvals=seconds, tickformat="~g", row=cells[-1][0], col=cells[-1][1])
    figure.update_xaxes(tickangle=0)
    return styled(figure, 60, boxmode="group", boxgap=0.2, boxgroupgap=0.15, legend=_LEGEND_ABOVE)


def _stack(titles: Sequence[str]) -> tuple[list[tuple[int, int]], go.Figure]:
    """The cells of a figure with one panel under another, and the figure."""
    figure = make_subplots(len(titles), 1, subplot_titles=titles, vertical_spacing=0.4 / len(titles))
    return [(row + 1, 1) for row in range(len(titles))], figure


def _look(label: str) -> tuple[str, str]:
    place = [learner.label for learner in ALGORITHMS.values()].index(label)
    return COLOURS[place % len(COLOURS)], _SYMBOLS[place % len(_SYMBOLS)]


def literal(names: Iterable[str], most: int = 24) -> dict[str, str]:
    """Plotly reads tags in any text, and would typeset what stands between dollar signs."""
    return {name: escape(short, quote=False).replace("$", "&#36;") for name, short in brief_names(names, most).items()}
