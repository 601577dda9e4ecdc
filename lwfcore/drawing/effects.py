"""What a picture says of a fitted model: each edge's sign and size."""

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from lwfcore.drawing.picture import Edge, Picture
from lwfcore.errors import LwfError
from lwfcore.independence import IndependenceTest, choose_test
from lwfcore.learning import Result, fit

if TYPE_CHECKING:
    from lwfcore.learning.likelihood.model import Effect, FittedModel

MOST_LABELLED = 16
"""With more edges than this, figures would hide them, so width and dash alone show size and sign."""
MOST_FITTED = 1000
"""The most variables for which a result is fitted unasked."""
_models = WeakKeyDictionary[Result, "FittedModel | None"]()


def model_of(result: Result) -> "FittedModel | None":
    """A result's chain graph, fitted to its data. None if it has no data, or is too large or dense to fit."""
    if result not in _models:
        model = None
        if result.n and len(result.nodes) <= MOST_FITTED:
            with suppress(LwfError):
                model = fit(result.nearest.graph, _linear(result.test), learned=True)
        _models[result] = model
    return _models[result]


def _linear(test: IndependenceTest) -> IndependenceTest:
    """A fit sees only straight lines, so after the nonlinear test it reads the rows in the usual way."""
    if test.dataset is None or test.requested != "nonlinear":
        return test
    return choose_test(test.dataset, "auto")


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
    nodes = tuple(replace(n, counts=model.ones.get(n.name, "")) if n.name in signed else n for n in picture.nodes)
    remarks = [f"{'Numbers are' if labelled else 'Widths show'} partial correlations"] if edges else []
    if any(node.counts for node in nodes):
        remarks.append("A sign is for the label after =")
    return replace(picture, nodes=nodes, edges=edges, remarks=(*picture.remarks, *remarks))
