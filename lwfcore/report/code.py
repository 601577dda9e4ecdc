"""The Python that repeats a run."""

from typing import Any

from lwfcore.arguments import changed_fields
from lwfcore.data import Screening
from lwfcore.drawing.effects import model_of
from lwfcore.independence import FisherZ, IndependenceTest
from lwfcore.learning import Result

MOST_WRITTEN_OUT = 30
"""A matrix that came from no file is written out, if it has up to this many variables."""


def python_lines(result: Result, *, chain_graph: bool = True) -> str:
    """Code that gives the graph, its fit and its checks. Settings at their defaults are left out."""
    method, knowledge = result.settings.method, result.settings.knowledge
    settings = {name: getattr(result.settings, name) for name in ("algorithm", method.parameter)}
    settings |= changed_fields(result.settings)
    if result.order != result.nodes:
        settings["order"] = list(result.order)
    arguments = _keywords({name: value for name, value in settings.items() if name != "knowledge"})
    if knowledge:
        known = {name: sorted(v) if isinstance(v, frozenset) else v for name, v in changed_fields(knowledge).items()}
        arguments.append(f"knowledge=lwfcore.Knowledge({', '.join(_keywords(known))})")
    graph = "result.nearest.graph" if chain_graph else "result.pattern"
    lines = ["import lwfcore", *_data(result.test), f"result = lwfcore.learn(data, {', '.join(arguments)})"]
    lines.append(f"print({graph})")
    if chain_graph and model_of(result) is not None and result.test.requested != "nonlinear":
        lines.append(f"model = lwfcore.fit({graph}, data, learned=True)")
        lines.append('print(model, model.to_frame(intervals=True), sep="\\n")')
    lines.append("print(lwfcore.sensitivity(result).to_frame())")
    return "\n".join(lines)


def chosen_screening(test: IndependenceTest) -> dict[str, Any]:
    """The keywords of `screen` that were not left as they are by default."""
    usual = vars(Screening())
    return {name: value for name, value in test.screening.items() if value != usual.get(name)}


def _data(test: IndependenceTest) -> list[str]:
    screening = chosen_screening(test)
    if test.dataset is not None and test.requested != "auto":
        screening["test"] = test.requested
    if test.origin is not None:
        arguments = [repr(test.origin.name), *_keywords({**test.origin.options, **screening})]
        return [f"data = lwfcore.load({', '.join(arguments)})"]
    if test.dataset is not None:
        call = f"data = lwfcore.learning.as_test({', '.join(['frame', *_keywords(screening)])})"
        return ["# frame is the DataFrame that was given.", call]
    if type(test) is FisherZ and len(test.names) <= MOST_WRITTEN_OUT and (coded := test.coded()):
        rows = "".join(f"    {row},\n" for row in coded[0].round(9).tolist())
        return [f"matrix = [\n{rows}]", f"data = lwfcore.FisherZ(matrix, {test.n}, {list(test.names)!r})"]
    return [f"# data is the {type(test).__name__} test that was given."]


def _keywords(values: dict[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in values.items()]
