"""What a picture says of a fitted model: each edge's sign and size."""

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from lwfcore.drawing.picture import Edge, Picture
from lwfcore.errors import LwfError
from lwfcore.learning import Result, fit

if TYPE_CHECKING:
    from lwfcore.learning.likelihood.model import Effect, FittedModel

MOST_LABELLED = 16
"""With more edges than this, figures would hide them, so width and dash alone show size and sign."""
MOST_REMARKS = 8
"""With more columns of two labels, the legend would crowd out the picture."""
MOST_FITTED = 1000
"""The most variables for which a result is fitted unasked."""
_models = WeakKeyDictionary[Result, "FittedModel | None"]()


def model_of(result: Result) -> "FittedModel | None":
    """A result's chain graph, fitted to its data. None if it has no data, or is too large or dense to fit."""
    if result not in _models:
        model = None
        if result.n and len(result.nodes) <= MOST_FITTED:
            with suppress(LwfError):
                model = fit(result.nearest.graph, result.test, learned=True)
        _models[result] = model
    return _models[result]


def size_text(effect: "Effect") -> str:
    """An edge's size, with its sign if it has one.

    >>> from lwfcore.learning.likelihood.model import Effect
    >>> size_text(Effect(-0.456, -0.3)), size_text(Effect(0.456, None))
    ('−0.46', '0.46')
    """
    return f"{effect.size:{'' if effect.coefficient is None else '+'}.2f}".replace("-", "−")


def with_effects(picture: Picture, model: "FittedModel | None") -> Picture:
    """The picture of a model's graph, with the sign and size of each edge."""
    if model is None:
        return picture
    labelled = len(picture.edges) <= MOST_LABELLED

    def fitted(edge: Edge) -> Edge:
        effect = model.effect(edge.u, edge.v)
        sign = "unsigned" if effect.coefficient is None else "negative" if effect.size < 0 else "positive"
        return replace(edge, sign=sign, size=abs(effect.size), label=size_text(effect) if labelled else "")

    edges = tuple(map(fitted, picture.edges))
    signed = {end for edge in edges if edge.sign in ("positive", "negative") for end in (edge.u, edge.v)}
    remarks = model.counts_as_one(*sorted(signed))
    if len(remarks) > MOST_REMARKS:
        remarks = ["The table of edges says which of two labels counts as 1"]
    return replace(picture, edges=edges, remarks=(*picture.remarks, *remarks))
