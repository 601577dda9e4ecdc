"""`learn`: from data, or any independence test, to a pattern."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from lwfcore.data import screen
from lwfcore.data.checks import check_choice
from lwfcore.data.names import name_list, name_of, unique_names
from lwfcore.errors import DataError, SettingError
from lwfcore.graph import Knowledge
from lwfcore.independence import IndependenceTest, choose_test
from lwfcore.independence.base import Ints
from lwfcore.learning.lcd import learn_by_decomposition
from lwfcore.learning.result import Result
from lwfcore.learning.run import run_all
from lwfcore.learning.settings import ALGORITHMS, DEFAULT_BUDGET, Settings
from lwfcore.phrases import shorten


def learn(
    data: pd.DataFrame | IndependenceTest,
    *,
    algorithm: str = "stable-mpc",
    alpha: float = 0.05,
    order: Sequence[str] | None = None,
    complex_rule: str = "paper",
    test: str = "auto",
    max_depth: int | None = None,
    majority: tuple[float, float] = (30, 60),
    knowledge: Knowledge | None = None,
    columns: Mapping[str, str] | None = None,
    missing: str = "drop-rows",
    budget: float = DEFAULT_BUDGET,
    threads: int | None = None,
    independence_graph: str = "auto",
) -> Result:
    """Learn the pattern of an LWF chain graph (Javidian, Valtorta and Jamshidi 2020).

    Args:
        data: A table with a column for each variable, or an independence test such as `Oracle` or `FisherZ`.
        algorithm: A key of `ALGORITHMS`. The default's result doesn't depend on the order of the columns.
        alpha: The significance level: independent means p >= alpha.
        order: The paper's order(V), as a list of all the names. By default, the order of the columns.
        complex_rule: 'paper', or 'matched' to keep only the votes that the other end of a complex returns.
        test: For a table: 'auto', 'fisher-z', 'spearman', 'g-square' or 'mixed'.
        max_depth: The largest size of separating set to try.
        majority: MPC's two percentages, low and high.
        knowledge: Blocks, and required and forbidden edges.
        columns: For a table: 'numeric', 'categorical' or 'ignore' for any column, to overrule the screening.
        missing: For a table: 'drop-rows' or 'test-wise'.
        budget: Estimated seconds of work, past which the result is returned as partial.
        threads: How many threads answer large batches. The result is the same for any number.
        independence_graph: How LCD estimates its undirected graph: 'auto', 'full-order', 'iamb' or 'forward-bic'.

    >>> from lwfcore import ChainGraph, Oracle
    >>> learn(Oracle(ChainGraph(arrows=["AD", "BD", "BC"], lines=["DC"])), algorithm="opc").pattern
    <Graph A -> D, B -> D, B - C, C - D>
    """
    known = knowledge or Knowledge()
    settings = Settings(algorithm, alpha, complex_rule, max_depth, majority, known, budget, threads, independence_graph)
    answering = as_test(data, test, columns, missing)
    if order is not None:
        every = unique_names(data.columns)[0] if isinstance(data, pd.DataFrame) else []
        left_out = set(every).difference(answering.names)
        order = [name for name in map(name_of, _ordered(order)) if name not in left_out]
    return learn_with(answering, settings, order)


def learn_with(test: IndependenceTest, settings: Settings, order: Sequence[str] | None = None) -> Result:
    """`learn`, for a test and settings that are already at hand."""
    return learn_all(test, [settings.algorithm], [test.names if order is None else order], settings)[0][0]


def learn_all(
    test: IndependenceTest, algorithms: Sequence[str], orders: Sequence[Sequence[str]], settings: Settings
) -> list[list[Result]]:
    """For each algorithm, its result under each ordering. The runs share their tests."""
    for algorithm in algorithms:
        check_choice("algorithm", algorithm, tuple(ALGORITHMS))
    settings.knowledge.check_names(test.names)
    places, results = [_places(test, order) for order in orders], dict[str, Sequence[Result]]()
    if "lcd" in algorithms:
        results["lcd"] = learn_by_decomposition(test, places, replace(settings, algorithm="lcd"))
    if pc_like := [algorithm for algorithm in algorithms if algorithm != "lcd"]:
        for algorithm, runs in zip(pc_like, run_all(test, pc_like, places, settings), strict=True):
            results[algorithm] = [Result(run) for run in runs]
    return [list(results[algorithm]) for algorithm in algorithms]


def as_test(
    data: pd.DataFrame | IndependenceTest,
    test: str = "auto",
    columns: Mapping[str, str] | None = None,
    missing: str = "drop-rows",
) -> IndependenceTest:
    """The independence test for a table, after screening its columns. A test is returned as it is."""
    if isinstance(data, pd.DataFrame):
        return choose_test(screen(data, columns=columns, missing=missing), test)
    if not isinstance(data, IndependenceTest):
        raise DataError(f"The data must be a pandas DataFrame or an independence test, not a {type(data).__name__}.")
    if test not in ("auto", data.name):
        raise SettingError(
            f"The {shorten(str(test))} test needs rows of data; what was given can only answer as {data.name}."
        )
    if columns or missing != "drop-rows":
        raise SettingError("columns and missing apply to a DataFrame, not to a test; give them to lwfcore.load.")
    return data


def check_order(order: Sequence[str], names: Collection[str]) -> None:
    """Refuse an ordering that doesn't list each variable once."""
    order, known = _ordered(order), set(names)
    if len(order) == len(known) and known == set(order):
        return
    if unknown := [str(name) for name in order if name not in known]:
        verb = "is" if len(unknown) == 1 else "are"
        raise SettingError(f"The order names {name_list(unknown)}, which {verb} not among the variables in use.")
    lacking = name_list(known.difference(order))
    if repeated := [name for name, times in Counter(order).items() if times > 1]:
        also = f", and lacks {lacking}" if lacking else ""
        raise SettingError(f"The order lists {name_list(repeated)} more than once{also}.")
    raise SettingError(f"The order must list every variable, and it lacks {lacking}.")


def _ordered(order: Iterable[str]) -> list[str]:
    if isinstance(order, str | set | frozenset) or not isinstance(order, Iterable):
        raise SettingError(f"The order must be a list of names, not {shorten(repr(order))}.")
    return list(order)


def _places(test: IndependenceTest, order: Sequence[str]) -> Ints:
    check_order(order, test.names)
    return np.array([test.index[name] for name in order], dtype=np.intp)
