"""How well fitted models fit, on a page."""

from collections.abc import Mapping

from lwfcore.learning.likelihood.model import FittedModel
from lwfcore.phrases import count
from pages.components.text import Tone, say, table

BIC_NOTE = "Arrows are as learned, unchecked. A lower BIC is better, but favours block search, which aims at it."


def verdict(model: FittedModel, lead: str = "") -> None:
    """A model's fit in a sentence, which stands out if it is bad."""
    tone: Tone = "warning" if model.fits_badly else "quiet" if model.p is None or model.learned else "good"
    say(model.verdict, tone, lead=lead)


def figures(model: FittedModel) -> str:
    """The figures by which two graphs are compared, on one line."""
    deviance = "" if model.deviance is None else f"deviance {_number(model.deviance)} on "
    return f"{count(len(model.graph.pairs), 'edge')} · {deviance}{model.df:,} df · BIC {_number(model.bic)}"


def figures_table(models: Mapping[str, FittedModel]) -> None:
    """Those figures for several models of the same variables."""
    rows = (
        (name, f"{len(model.graph.pairs):,}", _number(model.deviance), f"{model.df:,}", _number(model.bic))
        for name, model in models.items()
    )
    table(("On the same data", "Edges", "Deviance", "df", "BIC"), rows)


def _number(value: float | None) -> str:
    return "none" if value is None else f"{value:,.1f}".replace("-", "−")
