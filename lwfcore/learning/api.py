"""`learn`: from data, or any independence test, to a pattern."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from inspect import signature
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

from lwfcore.arguments import check_keywords
from lwfcore.data import screen
from lwfcore.data.names import name_list, name_of, unique_names
from lwfcore.data.screening import screening_keywords
from lwfcore.errors import DataError, GraphError, SettingError
from lwfcore.graph import Graph, Knowledge
from lwfcore.independence import FunctionTest, IndependenceTest, choose_test
from lwfcore.independence.memo import Remembering
from lwfcore.learning.result import Result
from lwfcore.learning.settings import DEFAULT_BUDGET, Settings
from lwfcore.phrases import listing, sentence, shorten

if TYPE_CHECKING:
    from lwfcore.learning.likelihood.model import FittedModel

Data: TypeAlias = pd.DataFrame | np.ndarray | IndependenceTest | Callable[[Any, Any, tuple[Any, ...]], float | None]


def learn(
    data: Data,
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
    names: Sequence[Any] | None = None,
    penalty: float = 1.0,
    fdr: float | None = None,
    **screening: Any,
) -> Result:
    """Learn the pattern of an LWF chain graph (Javidian, Valtorta and Jamshidi 2020).

    Args:
        data: A DataFrame or an array with a column for each variable; an independence test such as `Oracle` or
            `FisherZ`; or a function `(u, v, S) -> p`.
        algorithm: A key of `ALGORITHMS`. The default's result doesn't depend on the order of the columns.
        alpha: The significance level: independent means p >= alpha.
        order: The paper's order(V), as a list of all the names. By default, the order of the columns.
        complex_rule: 'paper', or 'matched' to keep only the votes that the other end of a complex returns.
        test: For a table: 'auto', 'fisher-z', 'spearman', 'g-square', 'mixed' or 'nonlinear'.
        max_depth: The largest size of separating set to try.
        majority: MPC's two percentages, low and high.
        knowledge: Blocks, and required and forbidden edges.
        columns: For a table: 'numeric', 'ordinal', 'categorical' or 'ignore' for any column, to overrule the screening.
        missing: For a table: 'drop-rows', 'test-wise', or 'em' to use every row through an estimate.
        budget: Estimated seconds of work, past which the result is returned as partial.
        threads: How many threads answer large batches. The result is the same for any number.
        independence_graph: How LCD estimates its undirected graph: 'auto', 'full-order', 'iamb' or 'forward-bic'.
        names: The variables of an array (by default 0, 1, ...) or of a function (by default those of `order`).
        penalty: What plays alpha's part in a score. In 'block-search', an edge must gain penalty x (log n + log p).
        fdr: For the PC-like algorithms: drop the weakest edges, to hold the expected share of false ones under this.
        **screening: For a table: the other keywords of `lwfcore.data.screen`, such as `weights` and `missing_codes`.

    Returns:
        A `Result`. Its `pattern` is the learned graph, and its `warnings` say what to check before trusting that.

    Raises:
        DataError: If the data is of none of those kinds, can't be learned from, or doesn't suit the test.
        KnowledgeError: If the knowledge names a variable that is not in use.
        SettingError: If an option is unknown or outside its range, or the algorithm can't run on this data. Also if the
            budget is too small for a PC-like algorithm to test each pair once.

    >>> from lwfcore import ChainGraph, Oracle
    >>> learn(Oracle(ChainGraph(arrows=["AD", "BD", "BC"], lines=["DC"])), algorithm="opc").pattern
    <Graph A -> D, B -> D, B - C, C - D>
    """
    _check_keywords(learn, screening)
    known = knowledge or Knowledge()
    settings = Settings(
        algorithm, alpha, complex_rule, max_depth, majority, known, budget, threads, independence_graph, penalty, fdr
    )
    order = None if order is None else _ordered(order)
    is_function = callable(data) and not isinstance(data, IndependenceTest)
    data = _named(data, order if names is None and is_function else names)
    answering = as_test(data, test, columns, missing, **screening)
    if order is not None and isinstance(data, pd.DataFrame):
        left_out = set(unique_names(data.columns)[0]).difference(answering.names)
        order = [name for name in order if name_of(name) not in left_out]
    return learn_with(answering, settings, order)


def learn_with(test: IndependenceTest, settings: Settings, order: Sequence[str] | None = None) -> Result:
    """`learn`, for a test and settings that are already at hand.

    Args:
        test: The independence test, such as `as_test` returns.
        settings: The algorithm and its options.
        order: A list of all the names. By default, the test's own order.

    Returns:
        The `Result`.

    Raises:
        KnowledgeError, SettingError: As `learn` does.
    """
    return learn_all(test, [settings.algorithm], [test.names if order is None else order], settings)[0][0]


def learn_all(
    test: IndependenceTest, algorithms: Sequence[str], orders: Sequence[Sequence[str]], settings: Settings
) -> list[list[Result]]:
    """Run several algorithms under several orderings. The runs share their tests.

    Args:
        test: The independence test, such as `as_test` returns.
        algorithms: Keys of `ALGORITHMS`.
        orders: The orderings, each a list of all the names.
        settings: The options of every run. Its own `algorithm` is ignored, and its `fdr` is for the PC-like ones.

    Returns:
        For each algorithm, a list of its `Result` under each ordering.

    Raises:
        KnowledgeError, SettingError: As `learn` does.
    """
    each = {algorithm: settings.for_algorithm(algorithm) for algorithm in algorithms}
    settings.check_fdr(algorithms)
    settings.knowledge.check_names(test.names)
    checked = [check_order(order, test.names) for order in orders]
    if test.n is None and (needy := [own.method.label for own in each.values() if own.method.needs_data]):
        raise SettingError(
            f"{sentence(needy[0])} needs data, which the {test.name} test doesn't have; simulate some, or give a table."
        )
    for refusal in filter(None, (own.method.refusal(len(test.names)) for own in each.values())):
        raise SettingError(refusal)
    # A test that may be random is asked each query once, so that the run and its trace read the same answer.
    test = test if test.repeatable else Remembering(test, most=np.inf)
    results: dict[str, list[Result]] = {algorithm: [] for algorithm in algorithms}
    for name in dict.fromkeys(own.method.function for own in each.values() if checked):
        runs = [(order, own) for own in each.values() if own.method.function == name for order in checked]
        for (_, own), result in zip(runs, runs[0][1].method.run(test, runs), strict=True):
            if not isinstance(result, Result):
                raise SettingError(f"The learner {own.algorithm} must return a Result, not {type(result).__name__}.")
            results[own.algorithm].append(result)
    return [results[algorithm] for algorithm in algorithms]


def fit(
    graph: Graph,
    data: Data,
    *,
    names: Sequence[Any] | None = None,
    budget: float = DEFAULT_BUDGET,
    learned: bool = False,
    **screening: Any,
) -> "FittedModel":
    """Fit a chain graph to data as a Gaussian model: each edge's sign and size, and the deviance, df and BIC.

    Columns that the graph doesn't have are passed over, and a table loses no row to their gaps.

    Args:
        graph: A chain graph. A pattern stands for its largest chain graph.
        data: A DataFrame, an array, or a test that has data, such as `load` returns.
        names: The variables of an array. By default 0, 1, ...
        budget: The most estimated seconds of work.
        learned: Whether the graph was learned from these rows. It can then hardly fail the test of fit, and the verdict
            says so.
        **screening: For a table: `test` as for `learn`, and the keywords of `lwfcore.data.screen`.

    Returns:
        The fitted model. It has `effect(u, v)` and `to_frame()` for the edges, and `verdict`, `deviance`, `df`, `p` and
        `bic` for the whole graph.

    Raises:
        CycleError: If the graph is neither a chain graph nor the pattern of one.
        DataError: If the data can't be used.
        GraphError: If the graph is no `Graph`, has a node that the data lacks, or is too dense for the budget.
        SettingError: If an option is unknown or outside its range, or the test has no data or is the nonlinear one.
    """
    from lwfcore.learning.likelihood.fitting import fit_to_test, without_others

    _check_keywords(fit, screening, also=["test"])
    if not isinstance(graph, Graph):
        raise GraphError(f"fit takes a graph, such as result.nearest.graph, not a {type(graph).__name__}.")
    budget, data = Settings(budget=budget).budget, _named(data, names)
    if isinstance(data, pd.DataFrame) and screening.get("missing", "drop-rows") == "drop-rows":
        options = {key: value for key, value in screening.items() if key not in ("test", "missing")}
        whole = screen(data, missing="test-wise", **options)
        if any(column.missing and column.name not in graph.nodes for column in whole.variables):
            test = choose_test(without_others(whole, graph, drop_rows=True), screening.get("test", "auto"))
            return fit_to_test(graph, test, budget, learned)
    return fit_to_test(graph, as_test(data, **screening), budget, learned)


def _check_keywords(function: Callable[..., object], given: Iterable[str], also: Iterable[str] = ()) -> None:
    """Refuse a keyword that is neither the function's own nor one for screening."""
    if given:
        own = [name for name, each in signature(function).parameters.items() if each.kind is each.KEYWORD_ONLY]
        check_keywords(given, list(dict.fromkeys([*own, *also, *screening_keywords()])))


def as_test(
    data: Data,
    test: str = "auto",
    columns: Mapping[str, str] | None = None,
    missing: str = "drop-rows",
    *,
    names: Sequence[Any] | None = None,
    **screening: Any,
) -> IndependenceTest:
    """The independence test for a table, after screening its columns.

    Args:
        data: A DataFrame, an array, an independence test, or a function `(u, v, S) -> p`.
        test, columns, missing: For a table, as for `learn`.
        names: The variables of an array (by default 0, 1, ...) or of a function.
        **screening: For a table: the other keywords of `lwfcore.data.screen`.

    Returns:
        The test. One that was given as the data is returned as it is.

    Raises:
        DataError: If the data is of none of those kinds, can't be learned from, or doesn't suit the test.
        SettingError: If an option is bad or doesn't apply to this kind of data, or a function comes without names.
    """
    if isinstance(data := _named(data, names), pd.DataFrame):
        return choose_test(screen(data, columns=columns, missing=missing, **screening), test)
    if test not in ("auto", data.name):
        raise SettingError(
            f"The {shorten(str(test))} test needs rows of data; what was given can only answer as {data.name}."
        )
    if columns or screening or missing != "drop-rows":
        given = listing(screening) if screening else "columns and missing"
        verb, them = ("applies", "it") if len(screening) == 1 else ("apply", "them")
        raise SettingError(f"{given} {verb} to a DataFrame, not to a test; give {them} to lwfcore.load.")
    return data


def check_order(order: Iterable[Any], names: Collection[str]) -> tuple[str, ...]:
    """Check that an ordering lists each variable once.

    Args:
        order: The ordering. A whole number stands for its digits.
        names: The variables.

    Returns:
        The ordering as a tuple of names.

    Raises:
        SettingError: If it lacks a variable, repeats one or names an unknown one, or if it is text or a set.
    """
    listed, known = tuple(_ordered(order)), set(names)
    listed = listed if all(type(name) is str for name in listed) else tuple(map(name_of, listed))
    if len(listed) == len(known) and known == set(listed):
        return listed
    if unknown := [name for name in listed if name not in known]:
        verb = "is" if len(unknown) == 1 else "are"
        raise SettingError(f"The order names {name_list(unknown)}, which {verb} not among the variables in use.")
    lacking = name_list(known.difference(listed))
    if repeated := [name for name, times in Counter(listed).items() if times > 1]:
        also = f", and lacks {lacking}" if lacking else ""
        raise SettingError(f"The order lists {name_list(repeated)} more than once{also}.")
    raise SettingError(f"The order must list every variable, and it lacks {lacking}.")


def _ordered(order: Iterable[Any]) -> list[Any]:
    if isinstance(order, str | set | frozenset) or not isinstance(order, Iterable):
        raise SettingError(f"The order must be a list of names, not {shorten(repr(order))}.")
    return list(order)


def _named(data: Data, names: Sequence[Any] | None) -> pd.DataFrame | IndependenceTest:
    """An array as a table, and a function as a test."""
    if isinstance(data, pd.DataFrame | IndependenceTest):
        if names is not None:
            raise SettingError("names is for an array or a function; a table or a test has names of its own.")
        return data
    if isinstance(data, np.ndarray):
        if data.ndim != (1 if data.dtype.names else 2):
            raise DataError(f"An array needs a column for each variable, and this has the shape {data.shape}.")
        frame = pd.DataFrame(data).infer_objects()
        if names is not None and len(names) != frame.shape[1]:
            raise SettingError(f"The array has {frame.shape[1]:,} columns, and names lists {len(names):,}.")
        return frame if names is None else frame.set_axis(list(names), axis=1)
    if not callable(data):
        kinds = "a pandas DataFrame, a NumPy array, an independence test or a function"
        raise DataError(f"The data must be {kinds}, not a {type(data).__name__}.")
    if names is None:
        raise SettingError("A function doesn't say what the variables are; give names, or FunctionTest(f, names).")
    return FunctionTest(data, names)
