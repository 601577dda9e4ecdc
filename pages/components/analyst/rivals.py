"""Block search beside one of the paper's learners, on the same table."""

from dataclasses import replace

from lwfcore.drawing.effects import model_of
from lwfcore.drawing.picture import difference_marks, draw
from lwfcore.drawing.slides import Panel
from lwfcore.graph import differing_pairs
from lwfcore.learning import Result
from lwfcore.phrases import count, sentence
from pages.components import fits
from pages.components.analyst.graph import MOST_EDGES, graph_height
from pages.components.analyst.settings import Analysis, analyse
from pages.components.analyst.sources import OURS, PAPERS, chosen_settings
from pages.components.explorer import explorer, is_large
from pages.components.text import line, say
from pages.components.widgets import board


def compare_view(analysis: Analysis) -> None:
    """The two chain graphs in the same positions, with their differences and their fit. Large ones share a picture."""
    settings = chosen_settings()
    names = OURS, PAPERS if settings.algorithm == OURS else settings.algorithm
    results = [analyse(analysis.source, replace(settings, algorithm=name)).result for name in names]
    graphs, panels = [result.nearest.graph for result in results], []
    for result, graph, rival in zip(results, graphs, graphs[::-1], strict=True):
        differences = difference_marks(graph, rival).items()
        marks = {ends: "own" if mark == "extra" else mark for ends, mark in differences if mark != "missing"}
        model = model_of(result)
        note = count(len(graph.pairs), "edge") + " · can't be fitted" if model is None else fits.figures(model)
        note += " · fits badly" * bool(model and model.fits_badly)
        panels.append(Panel(draw(graph, analysis.positions, marks), _title(result), note))
    if max(len(graph.pairs) for graph in graphs) > MOST_EDGES:
        for panel in panels:
            say(f"{panel.note}. That is too many to draw.", lead=f"{panel.title}:")
    elif is_large(graphs[0].nodes):
        for panel, role in zip(panels, ("Drawn", "Marked against"), strict=True):
            line(panel.note, lead=f"{role}: {panel.title}.")
        picture = draw(graphs[0], analysis.positions, difference_marks(*graphs))
        explorer(picture, key="explored-rivals", height=graph_height(100))
    else:
        board(panels, key="rivals", height=graph_height(32), columns=2, stacked=True)
    differing = len(differing_pairs(*graphs))
    line(fits.BIC_NOTE, lead=f"They differ at {count(differing, 'pair')}." if differing else "The graphs are the same.")


def _title(result: Result) -> str:
    settings = result.settings
    if settings.method.scored:
        title = f"{sentence(settings.method.label)}, penalty {settings.penalty:g}"
    else:
        title = f"{sentence(settings.method.label)}, {result.test.name}, α = {settings.alpha:g}"
        title += "" if settings.fdr is None else f", fdr = {settings.fdr:g}"
    return title + ": the nearest chain graph" * (result.largest is None) + ", partial" * result.partial
