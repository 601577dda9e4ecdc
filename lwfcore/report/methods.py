"""The paragraph on methods, and its references."""

import platform
from importlib.metadata import version

from lwfcore import __version__
from lwfcore.learning import Result, Sensitivity
from lwfcore.learning.checking.changes import HALVES
from lwfcore.learning.registry import PC_ALGORITHMS
from lwfcore.phrases import count, listing

REFERENCES = {
    "Andrews et al. 2023": (
        "Andrews, B., Ramsey, J., Sanchez-Romero, R., Camchong, J. and Kummerfeld, E. (2023). Fast scalable and "
        "accurate discovery of DAGs using the best order score search and grow-shrink trees. Advances in Neural "
        "Information Processing Systems 36."
    ),
    "Frydenberg 1990": (
        "Frydenberg, M. (1990). The chain graph Markov property. Scandinavian Journal of Statistics 17, 333–353."
    ),
    "Javidian et al. 2020": (
        "Javidian, M. A., Valtorta, M. and Jamshidi, P. (2020). Learning LWF chain graphs: an order independent "
        "algorithm."
    ),
    "Lauritzen and Wermuth 1989": (
        "Lauritzen, S. L. and Wermuth, N. (1989). Graphical models for associations between variables, some of which "
        "are qualitative and some quantitative. The Annals of Statistics 17, 31–57."
    ),
}


def methods(result: Result, found: Sensitivity, *, is_fitted: bool) -> str:
    """What was done, in the past tense."""
    libraries = listing(f"{name} {version(name.lower())}" for name in ("NumPy", "SciPy", "pandas"))
    sentences = [
        f"An LWF chain graph (Lauritzen and Wermuth 1989; Frydenberg 1990) on {count(len(result.nodes), 'variable')} "
        f"was learned from {count(result.n or 0, 'row')} by {_learner(result)}.",
        *_knowledge(result),
    ]
    if result.largest is None:
        changed = count(len(result.nearest.changed), "edge")
        sentences.append(
            f"No chain graph had the learned pattern, so the nearest found is shown; it differs at {changed}."
        )
    if is_fitted:
        sentences.append(
            "The sizes are partial correlations in the Gaussian model of that graph, fitted by maximum likelihood, "
            "with labels coded as 0 and 1. Their intervals come from its Fisher information, on Fisher's z scale."
        )
    if found.partial:
        sentences.append("The budget was too small to check the graph.")
    elif found.graph.pairs:
        sentences.append(_checks(found))
    sentences.append(f"The software was lwfcore {__version__} on Python {platform.python_version()}, with {libraries}.")
    return " ".join(sentences)


def references(paragraph: str) -> list[str]:
    """Those that a paragraph cites."""
    return [entry for cited, entry in REFERENCES.items() if cited in paragraph]


def _learner(result: Result) -> str:
    settings, method = result.settings, result.settings.method
    if settings.algorithm == "block-search":
        return (
            "block search, lwfcore's own extension to chain graphs of the score search BOSS (Andrews et al. 2023). "
            f"An edge of one parameter had to lower −2 log-likelihood by {settings.penalty:g} × (log n + log p)"
        )
    if method.scored:
        return f"{method.label}, with a penalty of {settings.penalty:g}"
    source = " (Javidian et al. 2020)" if settings.algorithm in PC_ALGORITHMS else ""
    limits = [f"α = {settings.alpha:g}"]
    if settings.fdr is not None:
        limits.append(f"a false discovery rate of {settings.fdr:g}")
    if settings.max_depth is not None:
        limits.append(f"sets of up to {settings.max_depth}")
    ordering = "" if method.order_independent else ". Its answer can depend on the order of the variables"
    return f"{method.label}{source}, using the {result.test.name} test with {listing(limits)}{ordering}"


def _knowledge(result: Result) -> list[str]:
    knowledge, sentences = result.settings.knowledge, []
    if knowledge.blocks:
        blocks = "; then ".join(listing(block, most=40) for block in knowledge.blocks)
        within = "arrows were allowed" if knowledge.arrows_within_blocks else "edges were taken to be lines"
        sentences.append(f"This order in time was assumed: {blocks}. Within a block, {within}.")
    forbidden = knowledge.forbidden_edges | knowledge.forbidden_arrows
    for verb, pairs in {"required": knowledge.required, "ruled out": forbidden}.items():
        if pairs:
            sentences.append(f"The analyst {verb} {count(len(pairs), 'edge or arrow', 'edges or arrows')}.")
    return sentences


def _checks(found: Sensitivity) -> str:
    def conditions(judges_edges: bool) -> str:
        changes = (check.change for check in found.checks if check.change.judges_edges == judges_edges)
        return listing(f"in at least {c.needed} of {c.runs} {c.when}" if c == HALVES else c.when for c in changes)

    return (
        f"The graph was then learned again under changes. An edge counts as held if it comes back {conditions(True)}. "
        f"An arrow must do the same, and also come back {conditions(False)}."
    )
