"""The built-in scenarios and published matrices, read from assets/."""

import tomllib
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pandas as pd

from lwfcore.arguments import check_choice
from lwfcore.drawing.picture import Positions
from lwfcore.graph import ChainGraph
from lwfcore.io.text import parse_edges, parse_judgments, parse_names
from lwfcore.resources import read_asset
from lwfcore.scenario import Scenario
from lwfcore.simulation import random_chain_graph, streams

_EXAMPLES = tomllib.loads(read_asset("examples.toml"))
_MATRICES = tomllib.loads(read_asset("matrices.toml"))
EXAMPLES: dict[str, str] = {key: entry["title"] for key, entry in _EXAMPLES.items()}
"""Each example's title, by its key."""
MATRICES: dict[str, str] = {key: entry["title"] for key, entry in _MATRICES.items()}


@dataclass(frozen=True, eq=False)
class PublishedMatrix:
    """A correlation or covariance matrix from the literature."""

    title: str
    credit: str
    n: int
    matrix: pd.DataFrame
    story: str = ""
    """What was asked, and of whom."""
    positions: Positions = field(default_factory=dict)
    """Where its variables are best drawn, if that is known."""


@cache
def example(key: str) -> Scenario:
    """A built-in scenario.

    Args:
        key: Its name, such as 'example-1' or 'flu'. `EXAMPLES` in this module lists them all.

    Returns:
        The scenario. It has the true `graph`, two `orders`, and `test()` and `settings()` to learn with.

    Raises:
        SettingError: If there is no example of that name.

    >>> example("example-1").orders[1]
    ('d', 'c', 'e', 'a', 'b')
    """
    check_choice("example", key, tuple(EXAMPLES))
    entry = _EXAMPLES.get(_EXAMPLES[key].get("like"), {}) | _EXAMPLES[key]
    settings = {name: value for name, value in entry.items() if name in Scenario.__dataclass_fields__}
    settings["judgments"] = parse_judgments(entry.get("judgments", ""))
    if "orders" in entry:
        settings["orders"] = tuple(map(parse_names, entry["orders"]))
    if "random" in entry:
        made = Scenario.of(random_chain_graph(**entry["random"]), **settings)
    else:
        edges = parse_edges(entry["edges"])
        made = Scenario.of(ChainGraph(sorted(edges.nodes), edges.arrows, edges.lines), entry["positions"], **settings)
    if streams.changed(*[made.source] * made.simulated, *["graph"] * ("random" in entry)):
        words = "The sample here is not the one that this example was made with, so it may not show what it should."
        return made.with_warning(f"{words} {streams.cause()}")
    return made


def about(key: str) -> str:
    """One sentence on what an example shows."""
    return str(_EXAMPLES[key]["about"])


def published_matrix(key: str) -> PublishedMatrix:
    """A built-in correlation or covariance matrix from the literature.

    Args:
        key: Its name, such as 'marks'. `MATRICES` in this module lists them all.

    Returns:
        A `PublishedMatrix`, with its `title` and `credit`. Give its `matrix` and `n` to `FisherZ` to learn from it.

    Raises:
        SettingError: If there is no matrix of that name.
    """
    check_choice("matrix", key, tuple(MATRICES))
    entry = _MATRICES[key]
    names = entry["names"]
    matrix = np.zeros((len(names), len(names)))
    matrix[np.tril_indices(len(names))] = np.concatenate(entry["rows"])
    matrix += np.tril(matrix, -1).T
    frame = pd.DataFrame(matrix, names, names)
    positions = {name: (x, y) for name, (x, y) in entry.get("positions", {}).items()}
    return PublishedMatrix(entry["title"], entry["credit"], entry["n"], frame, entry.get("story", ""), positions)
